package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/mimic"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
)

// The gamma law has density rateᵃ·xᵃ⁻¹·exp(−rate·x)/Γ(a) for x > 0, where a is the
// shape. At a tiny shape much of the mass lies below the least double, and those
// draws are 0. A shape or scale of 0, or an infinite rate, gives the point mass at 0.
// The default method is that of Marsaglia and Tsang (2000).
var gammaFamily = law.Family{
	Type: "gamma", Title: "Gamma", Group: law.ContinuousFamily,
	Doc: "A positive, right-skewed quantity; at a whole shape, the wait for that many Poisson arrivals.",
	Params: []law.Param{
		{Name: "shape", Also: "alpha k", Doc: "shape", Kind: law.NonNegative, Slider: [2]float64{0.1, 20}},
		{Name: "rate", Also: "lambda", Doc: "rate, 1 unless scale is given", Role: law.Rate, Kind: law.PositiveOrInfinite, Need: law.Optional, Default: 1, Slider: [2]float64{0.1, 10}},
		{Name: "scale", Also: "sigma theta", Doc: "scale, in place of rate", Role: law.Scale, Kind: law.NonNegative, Need: law.Optional, Default: 1, Slider: [2]float64{0.1, 10}},
	},
	Methods: []string{marsagliaTsang, sumOfExponentials},
	Example: "gamma(shape = 3, rate = 2)",
	Names:   "Gam Ga G Γ",
	Calls: []string{
		"(shape a, rate beta b)",
		"(shape a, scale beta b)",
		"rgamma(shape, rate, *, scale)",
		"gamrnd random.gamma(shape, scale)",
		"stats.gamma(shape a, *, scale)",
	},
	Disputed: true,
	Density:  "(x >= 0) (rate/scale)^shape x^(shape - 1) exp(-x * rate/scale)/gamma(shape)",
	R:        "rgamma({N}, {shape}, rate = {rate}) | rgamma({N}, {shape}, scale = {scale})",
	SciPy:    "stats.gamma({shape}, scale=1/{rate}) | stats.gamma({shape}, scale={scale})",
	D3:       "d3.randomGamma({shape}, 1 / {rate}) | d3.randomGamma({shape}, {scale})",
	Note:     "Give rate or scale = 1/rate. R takes the rate first; SciPy, NumPy and d3-random take the scale.",
	Draw:     func(g *rng.Gen, v *law.Values) float64 { return drawGamma(g, v[0], v[2]/v[1]) },
	Batch:    kernel.BatchGamma,
	DrawR: func(g *rng.Gen, v *law.Values) float64 {
		if v[0] == 0 || v[2]/v[1] == 0 {
			return law.Declined()
		}
		return mimic.RGamma(g, v[0]) * v[2] / v[1]
	},
	DrawNumPy: func(g *rng.Gen, v *law.Values) float64 { return mimic.NumPyGamma(g, v[0]) * v[2] / v[1] },
	Build: func(a *law.Args) *law.Dist {
		if a.Has("scale") {
			return buildGamma(a, a.Num("shape"), 1, a.Num(a.OneOf("rate", "scale")))
		}
		if !a.Has("rate") {
			a.SetNum(a.Family.Index("rate"), 1)
		}
		return buildGamma(a, a.Num("shape"), a.Num("rate"), 1)
	},
}

func init() { law.Register(&gammaFamily) }

const (
	marsagliaTsang    = "marsaglia-tsang"
	sumOfExponentials = "sum-of-exponentials"
)

// buildGamma takes both a rate and a scale, one of them 1, because rounding a
// reciprocal would move the tails of a law with a huge shape.
func buildGamma(a *law.Args, shape, rate, scale float64) *law.Dist {
	if shape == 0 || scale == 0 || rate > math.MaxFloat64 {
		return law.PointMass(0)
	}
	l := &gammaLaw{kernel.NewGamma(shape, scale/rate), shape, rate, scale, nil}
	switch {
	case a.Method == sumOfExponentials:
		if shape != math.Floor(shape) {
			panic(fault.Arg("shape", "the method %v needs a whole shape, not %v; round it, or use the method %v", a.Method, shape, marsagliaTsang))
		}
		return &law.Dist{Law: l, Sampler: law.WithCost(2*shape, law.Each(l.bySum))}
	case scale/rate > math.MaxFloat64:
		return tunedUnlessInverted(a, l, gammaPower(shape, 1, -fast.Log(rate)))
	}
	return tunedUnlessInverted(a, l, &l.sampler)
}

// drawGamma is the Draw of the families that buildGamma builds.
func drawGamma(g *rng.Gen, shape, scale float64) float64 {
	if shape == 0 || scale == 0 || scale > math.MaxFloat64 {
		return law.Declined()
	}
	return kernel.DrawGamma(g, shape, scale)
}

// underflowingShape is the shape below which a gamma draw may underflow, so that
// a function of it must be formed in logs. At this shape the chance is 1e-30.
const underflowingShape = 0.1

// gammaPower draws exp(logFactor)·Gᵖᵒʷᵉʳ in logs, for a gamma G of scale 1.
func gammaPower(shape, power, logFactor float64) law.Each {
	sampler := kernel.NewGamma(shape, 1)
	return func(g *rng.Gen, _ *trace.Log) float64 { return fast.Exp(logFactor + power*sampler.LogDraw(g)) }
}

// halfOf is the gamma shape that goes with df degrees of freedom.
func halfOf(df float64) float64 { return max(min(df, math.MaxFloat64)/2, math.SmallestNonzeroFloat64) }

// logPDFAtEdge is the log density at 0 of a law that starts as c·xᵃ⁻¹, given
// log c for a = 1.
func logPDFAtEdge(a, logC float64) float64 {
	if a == 1 {
		return logC
	}
	return math.Copysign(math.Inf(1), 1-a)
}

type gammaLaw struct {
	sampler            kernel.Gamma
	shape, rate, scale float64
	quick              *special.QuickGamma // made on first use
}

func (l *gammaLaw) bySum(g *rng.Gen, t *trace.Log) float64 {
	sum := 0.0
	for i := 0.0; i < l.shape; i++ {
		u := g.Open()
		e := -fast.Log(u)
		sum += e
		if t.Wants() {
			t.Step("u", u, "exponential", e, "sum", sum)
		}
	}
	return sum * l.scale / l.rate
}

func (l *gammaLaw) at(x float64) special.Gamma {
	return special.GammaAt(l.shape, special.Ratio(x, l.rate, l.scale))
}

func (*gammaLaw) Support() (lo, hi float64) { return 0, math.Inf(1) }

func (l *gammaLaw) LogPDF(x float64) float64 {
	if x == 0 {
		return logPDFAtEdge(l.shape, fast.Log(l.rate)-fast.Log(l.scale))
	}
	return l.at(x).LogKernel() - fast.Log(x)
}

func (l *gammaLaw) Tail(x float64, side law.Side) float64 { return l.at(x).Tail(side == law.Upper) }

func (l *gammaLaw) LogTail(x float64, side law.Side) float64 {
	return l.at(x).LogTail(side == law.Upper)
}

func (l *gammaLaw) Inverse(p float64, side law.Side) float64 {
	return special.GammaInverse(l.shape, p, side == law.Upper).Scaled(l.scale, l.rate)
}

func (l *gammaLaw) Moments() (mean, variance float64) {
	mean = l.shape * l.scale / l.rate
	return mean, mean * l.scale / l.rate
}

func (l *gammaLaw) Quickly(f law.Function, xs []float64) int {
	if !special.Ordinary(l.rate / l.scale) {
		return 0
	}
	if l.quick == nil {
		l.quick = special.NewQuickGamma(l.shape)
	}
	if f == law.PDF {
		return l.quick.Densities(xs, l.rate/l.scale)
	}
	return quickly(l, f, xs)
}

func (l *gammaLaw) quickPDF(x float64) float64 { return l.quick.Kernel(x*l.rate/l.scale) / x }

func (l *gammaLaw) quickTail(x float64, upper bool) float64 {
	return l.quick.Tail(x*l.rate/l.scale, upper)
}

func (l *gammaLaw) quickInverse(p float64, upper bool) float64 {
	return l.quick.Inverse(p, upper) * l.scale / l.rate
}
