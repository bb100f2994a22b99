package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/law"
	"variate/core/internal/rng"
)

// logUniformFamily has the density 1/(x·log(max/min)) from min to max.
var logUniformFamily = law.Family{
	Type: "logUniform", Title: "Log-uniform", Group: law.ContinuousFamily,
	Doc: "Every order of magnitude from min to max is equally likely.",
	Params: []law.Param{
		{Name: "min", Also: "low a", Doc: "lower end", Kind: law.Positive, Slider: [2]float64{0.01, 5}},
		{Name: "max", Also: "high b", Doc: "upper end", Kind: law.Positive, Slider: [2]float64{1, 100}},
	},
	Methods: []string{blockInversion},
	Example: "logUniform(min = 1, max = 10)",
	Names:   "Reciprocal",
	R:       "exp(runif({N}, log({min}), log({max})))", SciPy: "stats.loguniform({min}, {max})",
	Note: "min and max are the ends of X, not of log X.",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		if v[0] >= v[1] {
			return law.Declined()
		}
		(&logUniformLaw{interval{v[0], v[1]}, logOver(v[1], v[0])}).convert(g.Cell(), []uint64{g.Word()})
		return g.Cell()[0]
	},
	Build: func(a *law.Args) *law.Dist {
		lo, hi := minAndMax(a)
		if lo == hi {
			return law.PointMass(lo)
		}
		l := &logUniformLaw{interval{lo, hi}, logOver(hi, lo)}
		return tunedUnlessInverted(a, l, fromWords(1, l.convert))
	},
}

func init() { law.Register(&logUniformFamily) }

type logUniformLaw struct {
	interval
	span float64 // log(hi/lo)
}

func (l *logUniformLaw) convert(out []float64, words []uint64) {
	lo, hi, span := l.lo, l.hi, l.span
	if span > 700 {
		for i, w := range words {
			out[i] = min(timesExp(lo, span*rng.Unit(w)), hi)
		}
		return
	}
	for i, w := range words {
		x := lo * fast.Grow(fast.Reduce(span*rng.Unit(w)))
		if x > hi {
			x = hi
		}
		out[i] = x
	}
}

func (l *logUniformLaw) LogPDF(x float64) float64 { return -fast.Log(x) - fast.Log(l.span) }

func (l *logUniformLaw) Tail(x float64, side law.Side) float64 {
	if side == law.Lower {
		return logOver(x, l.lo) / l.span
	}
	return logOver(l.hi, x) / l.span
}

func (l *logUniformLaw) Inverse(p float64, side law.Side) float64 {
	if p, side = smallerTail(p, side); side == law.Lower {
		return timesExp(l.lo, p*l.span)
	}
	return timesExp(l.hi, -p*l.span)
}

// Moments use that variance/mean² is h·coth h − 1, for h half the span.
func (l *logUniformLaw) Moments() (mean, variance float64) {
	h := l.span / 2
	excess := h*(l.middle()/l.width()*2) - 1
	if s := h * h; h < 0.1 {
		excess = s * (1./3 - s*(1./45-s*(2./945-s*(1./4725-s*(2./93555)))))
	}
	mean = l.width() / l.span
	return mean, mean * math.Abs(excess) * mean
}
