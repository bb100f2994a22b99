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
	Build:   func(a *law.Args) *law.Dist { return buildUniformSum(a, 1) },
}

func init() { law.Register(&irwinHallFamily) }

var uniformsParam = law.Param{Name: "n", Doc: "number of uniforms", Kind: law.Natural, Slider: [2]float64{1, 30}}

const (
	sumOrEnvelope = "sum-or-envelope"
	sumOfUniforms = "sum-of-uniforms"
	mostAdded     = 12
)

// uniformSum is the law of the sum of n uniforms, divided by per.
type uniformSum struct{ n, per float64 }

func buildUniformSum(a *law.Args, per float64) *law.Dist {
	l := &uniformSum{a.Num("n"), per}
	var sampler law.Sampler = law.Each(l.byEnvelope)
	if a.Method == sumOfUniforms {
		sampler = law.WithCost(l.n, law.Each(l.oneByOne))
	} else if l.n <= mostAdded {
		sampler = law.Block(l.bySums)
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

func (l *uniformSum) bySums(g *rng.Gen, out []float64, t *trace.Log) {
	if t != nil {
		out[0] = l.oneByOne(g, t)
		return
	}
	var block [240]float64
	for n := int(l.n); len(out) > 0; {
		count := min(len(out), len(block)/n)
		kernel.FillOpen(g, block[:count*n])
		for i := range out[:count] {
			sum := 0.0
			for _, u := range block[i*n : i*n+n] {
				sum += u
			}
			out[i] = sum / l.per
		}
		out = out[count:]
	}
}

// edgeworth bounds the ratio of the standardised density to the normal's, for
// n > mostAdded: it is within slack of centre, and never above top. A test checks
// both for every small n; as n grows they tend to bounds on Hermite polynomials.
func edgeworth(n, z float64) (centre, slack, top float64) {
	z2, per := z*z, 1/n
	z4 := z2 * z2
	return 1 - (z4-6*z2+3)*per*0.05, (0.5 + z4*z4*0.002) * per * per, 1 + 0.35*per
}

func (l *uniformSum) byEnvelope(g *rng.Gen, t *trace.Log) float64 {
	sd := math.Sqrt(l.n / 12)
	for range rng.MaxTries {
		z := kernel.Normal(g)
		centre, slack, top := edgeworth(l.n, z)
		height, room := top*g.Float(), l.n/2-sd*math.Abs(z)
		accepted := room > 0 && height < centre+slack
		if accepted && height > centre-slack {
			t.Evaluated(1)
			accepted = height < sd*fast.Exp(logUniformSum(l.n, room, sd*math.Abs(z), false)-special.NormalLogPDF(z))
		}
		x := (l.n/2 + sd*z) / l.per
		if t != nil {
			noteProposal(t, x, accepted)
		}
		if accepted {
			return x
		}
	}
	panic(rng.Stuck())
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
