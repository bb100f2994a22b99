package dist

import (
	"math"
	"math/bits"

	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/mimic"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
)

// discreteUniformFamily gives each whole number from min to max the same mass.
// The default multiplies 32 random bits by the number of values, and refuses the
// few products that would bias the result (Lemire, 2019). A wider range takes just
// enough bits, and refuses those that fall outside it.
var discreteUniformFamily = law.Family{
	Type: "discreteUniform", Title: "Discrete uniform", Group: law.DiscreteFamily,
	Doc: "Every whole number from min to max is equally likely, as on a fair die.",
	Params: []law.Param{
		{Name: "min", Also: "low", Doc: "least value", Kind: law.Integer, Slider: [2]float64{-10, 10}},
		{Name: "max", Also: "high", Doc: "greatest value", Kind: law.Integer, Slider: [2]float64{0, 50}},
	},
	Methods: []string{"lemire"},
	Example: "discreteUniform(min = 1, max = 6)",
	Names:   "DU DUnif",
	Calls:   []string{"U{} Unif{} Uniform{}(min, max)"},
	R:       "{min} - 1 + sample.int({max} - {min} + 1, {N}, replace = TRUE)",
	SciPy:   "stats.randint({min}, {max} + 1)", D3: "d3.randomInt({min}, {max} + 1)",
	Note:      "max is included; SciPy, NumPy and d3 leave their upper end out.",
	Draw:      func(g *rng.Gen, v *law.Values) float64 { return drawWhole(g, v, kernel.Index) },
	DrawR:     func(g *rng.Gen, v *law.Values) float64 { return drawWhole(g, v, mimic.RIndex) },
	DrawNumPy: func(g *rng.Gen, v *law.Values) float64 { return drawWhole(g, v, mimic.NumPyIndex) },
	Build: func(a *law.Args) *law.Dist {
		lo, hi := minAndMax(a)
		if lo == hi {
			return law.PointMass(lo)
		}
		l := &discreteUniformLaw{interval{lo, hi}, uint64(int64(hi)-int64(lo)) + 1}
		d := tunedUnlessInverted(a, l, l)
		d.Nature = law.Integers
		return d
	},
}

func init() { law.Register(&discreteUniformFamily) }

// drawWhole draws from min to max by a sampler of 0…n−1.
func drawWhole(g *rng.Gen, v *law.Values, below func(g *rng.Gen, n uint64) uint64) float64 {
	lo, hi := int64(v[0]), int64(v[1])
	if lo > hi {
		return law.Declined()
	}
	return float64(lo + int64(below(g, uint64(hi-lo)+1)))
}

type discreteUniformLaw struct {
	interval
	n uint64
}

func (l *discreteUniformLaw) PDF(float64) float64    { return 1 / float64(l.n) }
func (l *discreteUniformLaw) LogPDF(float64) float64 { return -math.Log(float64(l.n)) }

func (l *discreteUniformLaw) Tail(k float64, side law.Side) float64 {
	if side == law.Lower {
		return (k - l.lo + 1) / float64(l.n)
	}
	return (l.hi - k) / float64(l.n)
}

func (l *discreteUniformLaw) Inverse(p float64, side law.Side) float64 {
	return law.SearchWhole(l.Tail, l.lo, l.hi, p, side, l.inward(p, side))
}

// Quickly gives quantiles with no allowance for rounding, since each tail is the
// double nearest to its fraction.
func (l *discreteUniformLaw) Quickly(f law.Function, ps []float64) int {
	for i, p := range ps {
		if f != law.Quantile && f != law.ISF || !(p > 0 && p < 1) {
			return i
		}
		ps[i] = l.Inverse(p, f == law.ISF)
	}
	return len(ps)
}

func (l *discreteUniformLaw) Moments() (mean, variance float64) {
	return l.middle(), l.width() * (l.width() + 2) / 12
}

func (l *discreteUniformLaw) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	if l.n > 1<<32 {
		l.fillWide(g, out)
		return
	}
	biased := 1 << 32 % l.n
	for len(out) > 0 {
		out[0] = l.one(g, biased, t)
		out = out[1:]
		n := l.quick(g.Ahead(), out, biased)
		g.Skip(n)
		out = out[n:]
	}
}

func (l *discreteUniformLaw) one(g *rng.Gen, biased uint64, t *trace.Log) float64 {
	for range rng.MaxTries {
		w := g.Word()
		product := w >> 32 * l.n
		if k := l.lo + float64(product>>32); kernel.Verdict(t, product&math.MaxUint32 >= biased, k, rng.Unit(w), math.NaN()) {
			return k
		}
	}
	panic(rng.Stuck())
}

// quick makes draws from words up to the first that is refused.
func (l *discreteUniformLaw) quick(words []uint64, out []float64, biased uint64) int {
	lo, n := l.lo, l.n
	out = out[:min(len(words), len(out))]
	for i, w := range words[:len(out)] {
		product := w >> 32 * n
		if product&math.MaxUint32 < biased {
			return i
		}
		out[i] = lo + float64(int64(product>>32))
	}
	return len(out)
}

// fillWide draws as kernel.Below does. From the words that are ready it writes
// every proposal, and moves on only from those in range, which takes no branch.
func (l *discreteUniformLaw) fillWide(g *rng.Gen, out []float64) {
	lo, n, shift := int64(l.lo), l.n, bits.LeadingZeros64(l.n-1)&63
	for made := 0; made < len(out); {
		out[made] = float64(lo + int64(kernel.Below(g, n)))
		words, used := g.Ahead(), 0
		for made++; used < len(words) && made < len(out); used++ {
			k := words[used] >> shift
			out[made] = float64(lo + int64(k))
			made += int((k - n) >> 63)
		}
		g.Skip(used)
	}
}
