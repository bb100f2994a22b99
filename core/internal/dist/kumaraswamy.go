package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/special"
)

// kumaraswamyFamily has the upper tail (1 − x^a)^b on [0, 1] (Kumaraswamy, 1980).
var kumaraswamyFamily = law.Family{
	Type: "kumaraswamy", Title: "Kumaraswamy", Group: law.ContinuousFamily,
	Doc: "A law on [0, 1] like the beta, with a cdf in closed form.",
	Params: []law.Param{
		{Name: "a", Doc: "shape at 0", Kind: law.Positive, Slider: [2]float64{0.1, 10}},
		{Name: "b", Doc: "shape at 1", Kind: law.Positive, Slider: [2]float64{0.1, 10}},
	},
	Methods: byExponential,
	Example: "kumaraswamy(a = 2, b = 5)",
	R:       "rbeta({N}, 1, {b})^(1 / {a})",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		return drawByHazard(g, (&kumaraswamyLaw{a: v[0], b: v[1]}).atAll)
	},
	Build: func(a *law.Args) *law.Dist {
		return hazardDist(a, &kumaraswamyLaw{interval{0, 1}, a.Num("a"), a.Num("b")}, law.Upper)
	},
}

func init() { law.Register(&kumaraswamyFamily) }

type kumaraswamyLaw struct {
	interval
	a, b float64
}

// logRest is log(1 − x^a).
func (l *kumaraswamyLaw) logRest(x float64) float64 { return special.Log1mExp(l.a * fast.Log(x)) }

func (l *kumaraswamyLaw) hazard(x float64) float64 { return -l.b * l.logRest(x) }

func (l *kumaraswamyLaw) logHazard(x float64) float64 {
	if power := l.a * fast.Log(x); power < -40 {
		return fast.Log(l.b) + power
	}
	return fast.Log(l.b) + fast.Log(-l.logRest(x))
}

func (l *kumaraswamyLaw) at(e float64) float64 {
	if e < 1e-20*l.b {
		return math.Exp(logOver(e, l.b) / l.a)
	}
	return math.Exp(special.Log1mExp(-e/l.b) / l.a)
}

func (l *kumaraswamyLaw) atAll(es []float64) {
	// The quick way rounds x^a, which a small a magnifies; a huge b underflows it.
	if l.a < 1./64 || l.b > 1e200 {
		exactlyAt(l.at, es)
		return
	}
	for i, e := range es {
		es[i] = -quickExpm1(-e / l.b)
	}
	powerAll(es, 1/l.a)
}

func (l *kumaraswamyLaw) LogPDF(x float64) float64 {
	return fast.Log(l.a) + fast.Log(l.b) + logPower(fast.Log(x), l.a-1) + logPower(l.logRest(x), l.b-1)
}

func (l *kumaraswamyLaw) Moments() (mean, variance float64) {
	// Below least, the two logarithms are in proportion to b but would cancel.
	const least = 1e-8
	t, b := min(1/l.a, 1e300), max(l.b, least)
	logMoment := func(t float64) float64 {
		if b < t {
			return special.LogGammaRatio(1, b) - special.LogGammaRatio(1+t, b)
		}
		return special.LogGammaRatio(1, t) - special.LogGammaRatio(1+b, t)
	}
	logMean := logMoment(t)
	bend := logMoment(2*t) - 2*logMean
	if t < 0.125 {
		bend = logGammaBend(1, t) - logGammaBend(1+b, t)
	}
	return momentsFromLogs(1, logMean*(l.b/b), bend*(l.b/b))
}
