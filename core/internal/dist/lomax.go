package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/law"
	"variate/core/internal/rng"
)

// lomaxFamily has the upper tail (1 + x/scale)^−shape for x ≥ 0.
var lomaxFamily = law.Family{
	Type: "lomax", Title: "Lomax", Group: law.ContinuousFamily,
	Doc:     "A Pareto law moved to start at 0.",
	Params:  []law.Param{shapeParam, scaleParam},
	Methods: byExponential,
	Example: "lomax(shape = 3, scale = 1)",
	R:       "{scale} * expm1(rexp({N}, {shape}))", SciPy: "stats.lomax({shape}, scale={scale})",
	Note: "NumPy calls this pareto.",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		if v[1] == 0 {
			return law.Declined()
		}
		return drawByHazard(g, (&lomaxLaw{shape: v[0], scale: v[1]}).atAll)
	},
	Build: func(a *law.Args) *law.Dist {
		if a.Num("scale") == 0 {
			return law.PointMass(0)
		}
		return hazardDist(a, &lomaxLaw{shape: a.Num("shape"), scale: a.Num("scale")}, law.Upper)
	},
}

func init() { law.Register(&lomaxFamily) }

type lomaxLaw struct {
	halfLine
	shape, scale float64
}

// logGrowth is log(1 + x/scale).
func (l *lomaxLaw) logGrowth(x float64) float64 {
	if z := x / l.scale; z < 1e300 {
		return math.Log1p(z)
	}
	return logOver(x, l.scale)
}

func (l *lomaxLaw) hazard(x float64) float64 { return l.shape * l.logGrowth(x) }

func (l *lomaxLaw) logHazard(x float64) float64 {
	if x < 1e-20*l.scale {
		return fast.Log(l.shape) + logOver(x, l.scale)
	}
	return fast.Log(l.shape) + fast.Log(l.logGrowth(x))
}

func (l *lomaxLaw) at(e float64) float64 {
	if e /= l.shape; e > 700 {
		return timesExp(l.scale, e)
	}
	return l.scale * math.Expm1(e)
}

func (l *lomaxLaw) atAll(es []float64) {
	if l.shape < leastQuickShape {
		exactlyAt(l.at, es)
		return
	}
	for i, e := range es {
		es[i] = l.scale * quickExpm1(e/l.shape)
	}
}

func (l *lomaxLaw) LogPDF(x float64) float64 {
	return logOver(l.shape, l.scale) - (l.shape+1)*l.logGrowth(x)
}

func (l *lomaxLaw) Moments() (mean, variance float64) { return powerTailMoments(l.shape, l.scale) }
