package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/mimic"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
)

// exponentialFamily has the density rate·exp(−rate·x) for x ≥ 0. The ziggurat is
// from Marsaglia and Tsang (2000).
var exponentialFamily = law.Family{
	Type: "exponential", Title: "Exponential", Group: law.ContinuousFamily,
	Doc: "The wait for an event that comes at a constant rate.",
	Params: []law.Param{
		{Name: "rate", Also: "lambda", Doc: "events in unit time", Role: law.Rate, Kind: law.PositiveOrInfinite, Need: law.Defaulted, Default: 1, Slider: [2]float64{0.1, 5}},
	},
	Methods: []string{"ziggurat", law.Inversion, "inversion-complement"},
	Example: "exponential(rate = 1)",
	Names:   "Exp Expo",
	Calls: []string{
		"(mean scale theta beta mu): rate = 1/mean",
		"rexp(rate)",
		"exprnd random.exponential(mean scale = 1): rate = 1/mean",
		"stats.expon(*, scale = 1): rate = 1/scale",
	},
	Disputed: true,
	Density:  "(x >= 0) rate * exp(-rate * x)",
	R:        "rexp({N}, {rate})", SciPy: "stats.expon(scale=1 / {rate})", D3: "d3.randomExponential({rate})",
	Note: "SciPy and NumPy take the scale, which is 1/rate.",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		if v[0] > math.MaxFloat64 {
			return law.Declined()
		}
		return 1 / v[0] * kernel.Exponential(g)
	},
	Batch: kernel.BatchExponential,
	DrawR: func(g *rng.Gen, v *law.Values) float64 {
		if v[0] > math.MaxFloat64 {
			return law.Declined()
		}
		return mimic.RExponential(g) / v[0]
	},
	DrawNumPy: func(g *rng.Gen, v *law.Values) float64 { return mimic.NumPyExponential(g) / v[0] },
	Build: func(a *law.Args) *law.Dist {
		l := &exponentialLaw{rate: a.Num("rate")}
		if l.rate > math.MaxFloat64 {
			return law.PointMass(0)
		}
		if a.Method != "inversion-complement" {
			return tunedUnlessInverted(a, l, l)
		}
		return &law.Dist{Law: l, Sampler: law.Each(func(g *rng.Gen, t *trace.Log) float64 {
			u := g.Open()
			if t.Wants() {
				t.Step("u", u)
			}
			return l.Inverse(u, law.Upper)
		})}
	},
}

func init() { law.Register(&exponentialFamily) }

// halfLine is the support of a law on x ≥ 0.
type halfLine struct{}

func (halfLine) Support() (lo, hi float64) { return 0, math.Inf(1) }

type exponentialLaw struct {
	halfLine
	rate float64
}

func (l *exponentialLaw) PDF(x float64) float64    { return timesExp(l.rate, -l.rate*x) }
func (l *exponentialLaw) LogPDF(x float64) float64 { return fast.Log(l.rate) - l.rate*x }

func (l *exponentialLaw) Tail(x float64, side law.Side) float64 {
	return exponentialTail(l.rate*x, side == law.Upper)
}

func (l *exponentialLaw) LogTail(x float64, side law.Side) float64 {
	if side == law.Lower && l.rate*x < 0x1p-1022 {
		return fast.Log(l.rate) + fast.Log(x)
	}
	return exponentialLogTail(l.rate*x, side)
}

func (l *exponentialLaw) Inverse(p float64, side law.Side) float64 {
	return exponentialReach(p, side == law.Upper) / l.rate
}

func (l *exponentialLaw) Moments() (mean, variance float64) { return 1 / l.rate, 1 / l.rate / l.rate }

func (l *exponentialLaw) FromWord(w uint64) (float64, bool) {
	x, enough := kernel.ExponentialFromWord(w)
	return 1 / l.rate * x, enough
}

func (l *exponentialLaw) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	kernel.FillExponential(g, out, 1/l.rate, t)
}
