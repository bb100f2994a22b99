package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/special"
)

// weibullFamily has the upper tail exp(−(x/scale)^shape) for x ≥ 0.
var weibullFamily = law.Family{
	Type: "weibull", Title: "Weibull", Group: law.ContinuousFamily,
	Doc:     "A lifetime whose rate of failure is a power of age.",
	Params:  []law.Param{shapeParam, scaleParam},
	Methods: byExponential,
	Example: "weibull(shape = 1.5, scale = 1)",
	Names:   "Weib Wei",
	Calls:   []string{"(scale lambda, shape)", "rweibull(shape, scale)", "wblrnd(scale, shape)"},
	Density: "(x >= 0) shape/scale * (x/scale)^(shape - 1) exp(-(x/scale)^shape)",
	R:       "rweibull({N}, {shape}, {scale})", SciPy: "stats.weibull_min({shape}, scale={scale})", D3: "d3.randomWeibull({shape}, 0, {scale})",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		if v[1] == 0 {
			return law.Declined()
		}
		return drawByHazard(g, (&weibullLaw{v[0], 0, v[1]}).atAll)
	},
	Build: func(a *law.Args) *law.Dist { return weibullDist(a, a.Num("shape"), 0) },
}

func init() { law.Register(&weibullFamily) }

// weibullLaw is that of location + scale·E^(1/shape) for an exponential E: Weibull
// where the shape is positive, and Fréchet where it is negative.
type weibullLaw struct{ shape, location, scale float64 }

func weibullDist(a *law.Args, shape, location float64) *law.Dist {
	if a.Num("scale") == 0 {
		return law.PointMass(location)
	}
	return hazardDist(a, &weibullLaw{shape, location, a.Num("scale")}, shape > 0)
}

func (l *weibullLaw) Support() (lo, hi float64) { return l.location, math.Inf(1) }

// logZ is log((x − location)/scale).
func (l *weibullLaw) logZ(x float64) float64 {
	gap, rest := special.TwoSum(x, -l.location)
	if gap == 0 || gap > math.MaxFloat64 {
		return fast.Log(gap)
	}
	return logOver(gap, l.scale) + rest/gap
}

func (l *weibullLaw) logHazard(x float64) float64 { return l.shape * l.logZ(x) }

func (l *weibullLaw) hazard(x float64) float64 { return math.Exp(l.logHazard(x)) }
func (l *weibullLaw) at(e float64) float64 {
	return l.location + timesExp(l.scale, fast.Log(e)/l.shape)
}

func (l *weibullLaw) atAll(es []float64) {
	if math.Abs(l.shape) < leastQuickShape {
		exactlyAt(l.at, es)
		return
	}
	powerAll(es, 1/l.shape)
	stretchAll(es, l.location, l.scale)
}

func (l *weibullLaw) LogPDF(x float64) float64 {
	hazard := l.hazard(x)
	if hazard > math.MaxFloat64 {
		return -hazard
	}
	return logOver(math.Abs(l.shape), l.scale) + logPower(l.logZ(x), l.shape-1) - hazard
}

func (l *weibullLaw) Moments() (mean, variance float64) {
	t := 1 / l.shape
	if t <= -1 || t > 1e3 {
		return math.Inf(1), math.Inf(1)
	}
	bend := math.Inf(1)
	if t > -0.5 {
		bend = logGammaBend(1, t)
	}
	mean, variance = momentsFromLogs(l.scale, special.LogGammaRatio(1, t), bend)
	return l.location + mean, variance
}
