package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
)

// The Irwin–Hall law is that of the sum of n uniforms on [0, 1]. Its cdf is
// Σ (−1)ᵏ·C(n, k)·(x − k)ⁿ/n! over k ≤ x. A few uniforms are simply added. For more,
// the sampler rejects from the normal law, with squeezes from Edgeworth's series
// (the idea is in Devroye, Non-Uniform Random Variate Generation, XIV.4).
var irwinHallFamily = law.Family{
	Type: "irwinHall", Title: "Irwin–Hall", Group: law.ContinuousFamily,
	Doc:     "The sum of n uniforms on [0, 1].",
	Params:  []law.Param{uniformsParam},
	Methods: []string{sumOrEnvelope, sumOfUniforms},
	Example: "irwinHall(n = 4)",
	R:       "replicate({N}, sum(runif({n})))",
	SciPy:   "stats.irwinhall({n})",
	D3:      "d3.randomIrwinHall({n})",
	Note:    "n must be whole; d3-random also takes fractions.",
	Draw:    func(g *rng.Gen, v *law.Values) float64 { return (&uniformSum{v[0], 1}).draw(g) },
	Build:   func(a *law.Args) *law.Dist { return buildUniformSum(a, 1) },
}

func init() { law.Register(&irwinHallFamily) }

var uniformsParam = law.Param{Name: "n", Also: "size", Doc: "number of uniforms", Kind: law.Natural, Slider: [2]float64{1, 30}}

const (
	sumOrEnvelope = "sum-or-envelope"
	sumOfUniforms = "sum-of-uniforms"
	mostAdded     = 12
)

// uniformSum is the law of the sum of n uniforms, divided by per.
type uniformSum struct{ n, per float64 }

func buildUniformSum(a *law.Args, per float64) *law.Dist {
	l := &uniformSum{a.Num("n"), per}
	var sampler law.Sampler = l
	if a.Method == sumOfUniforms {
		sampler = law.WithCost(l.n, law.Each(l.oneByOne))
	} else if l.n <= mostAdded {
		sums := fromWords(int(l.n), l.addWords)
		sampler = law.Block(func(g *rng.Gen, out []float64, t *trace.Log) {
			if sums.Fill(g, out, nil); t != nil {
				t.Step("sum", out[0]*per)
			}
		})
	}
	return solvedDist(a, &solved{l, 0, 1}, 2000, sampler)
}

func (l *uniformSum) oneByOne(g *rng.Gen, t *trace.Log) float64 {
	sum := 0.0
	for range int64(l.n) {
		u := g.Open()
		if sum += u; t.Wants() {
			t.Step("u", u, "sum", sum)
		}
	}
	return sum / l.per
}

// addWords adds the uniforms as whole numbers, which is exact.
func (l *uniformSum) draw(g *rng.Gen) float64 {
	if l.n > mostAdded {
		return drawOne(g, l.Fill)
	}
	var words [mostAdded]uint64
	for i := range int(l.n) {
		words[i] = g.Word()
	}
	l.addWords(g.Cell(), words[:])
	return g.Cell()[0]
}

func (l *uniformSum) addWords(out []float64, words []uint64) {
	n, unit := int(l.n), 0x1p-58/l.per
	for i := range out {
		var sum uint64
		for _, w := range words[i*n : i*n+n] {
			sum += w >> 6
		}
		out[i] = float64(int64(sum)) * unit
	}
}

// edgeworth bounds the ratio of the standardised density to the normal's, for
// n = 1/per > mostAdded: it is within slack of centre, and never above top. A test checks
// both for every small n; as n grows they tend to bounds on Hermite polynomials.
func edgeworth(per, z float64) (centre, slack, top float64) {
	z2 := z * z
	z4 := z2 * z2
	return 1 - (z4-6*z2+3)*per*0.05, (0.5 + z4*z4*0.002) * per * per, 1 + 0.35*per
}

// Fill draws by rejection, for n > mostAdded.
func (l *uniformSum) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	fillByRounds(out, t, func(out []float64) (accepted int) {
		var us [pairBlock]float64
		kernel.FillPairs(g, out, us[:])
		n, sd := l.n, math.Sqrt(l.n/12)
		for i, z := range out {
			centre, slack, top := edgeworth(1/n, z)
			height, gap := top*us[i], sd*math.Abs(z)
			out[accepted] = (n/2 + sd*z) / l.per
			if gap >= n/2 || height >= centre+slack {
				continue
			}
			if height > centre-slack {
				t.Evaluated(1)
				if height >= sd*fast.Exp(logUniformSum(n, n/2-gap, gap, false)-special.NormalLogPDF(z)) {
					continue
				}
			}
			accepted++
		}
		return accepted
	})
}

func (l *uniformSum) Support() (lo, hi float64) { return 0, l.n / l.per }

// folded reflects x into the lower half.
func (l *uniformSum) folded(x float64, cumulative bool) float64 {
	hi := l.n / l.per
	return logUniformSum(l.n, min(x, hi-x)*l.per, math.Abs(hi/2-x)*l.per, cumulative)
}

func (l *uniformSum) LogPDF(x float64) float64 { return l.folded(x, false) + fast.Log(l.per) }

func (l *uniformSum) smallTail(x float64) (float64, law.Side) {
	return l.folded(x, true), x > l.n/l.per/2
}

func (l *uniformSum) rough(z float64) float64 {
	firstTerm := fast.Exp((special.NormalLogCDF(-math.Abs(z)) + special.LogGamma(l.n+1)) / l.n)
	x := max(firstTerm, l.n/2-math.Abs(z)*math.Sqrt(l.n/12))
	if z > 0 {
		x = l.n - x
	}
	return x / l.per
}

func (l *uniformSum) Moments() (mean, variance float64) {
	return l.n / l.per / 2, l.n / l.per / l.per / 12
}
