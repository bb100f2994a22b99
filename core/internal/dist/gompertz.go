package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/rng"
	"variate/core/internal/special"
)

// gompertzFamily has the upper tail exp(−shape·(exp(x/scale) − 1)) for x ≥ 0.
var gompertzFamily = law.Family{
	Type: "gompertz", Title: "Gompertz", Group: law.ContinuousFamily,
	Doc: "A lifetime whose rate of death grows exponentially with age.",
	Params: []law.Param{
		{Name: "shape", Also: "eta c", Doc: "first rate of death, times the scale", Kind: law.Positive, Slider: [2]float64{0.001, 3}},
		scaleParam,
	},
	Methods: byExponential,
	Example: "gompertz(shape = 0.1, scale = 1)",
	R:       "{scale} * log1p(rexp({N}, {shape}))", SciPy: "stats.gompertz({shape}, scale={scale})",
	Note: "The rate of death at age x is (shape/scale)·exp(x/scale).",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		if v[1] == 0 {
			return law.Declined()
		}
		return drawByHazard(g, (&gompertzLaw{shape: v[0], scale: v[1]}).atAll)
	},
	Build: func(a *law.Args) *law.Dist {
		if a.Num("scale") == 0 {
			return law.PointMass(0)
		}
		return hazardDist(a, &gompertzLaw{shape: a.Num("shape"), scale: a.Num("scale")}, law.Upper)
	},
}

func init() { law.Register(&gompertzFamily) }

type gompertzLaw struct {
	halfLine
	shape, scale float64
}

func (l *gompertzLaw) hazard(x float64) float64 {
	if z := x / l.scale; z > 1e-300 && z < 700 {
		return l.shape * math.Expm1(z)
	}
	return math.Exp(l.logHazard(x))
}

func (l *gompertzLaw) logHazard(x float64) float64 {
	if z := x / l.scale; z > 1e-20 {
		return fast.Log(l.shape) + special.LogSubExp(z, 0)
	}
	return fast.Log(l.shape) + logOver(x, l.scale)
}

func (l *gompertzLaw) at(e float64) float64 {
	switch ratio := e / l.shape; {
	case ratio > 1e300:
		return l.scale * logOver(e, l.shape)
	case ratio < 1e-300:
		return special.Ratio(l.scale, e, l.shape).Float()
	default:
		return l.scale * math.Log1p(ratio)
	}
}

func (l *gompertzLaw) atAll(es []float64) {
	if !special.Ordinary(l.shape) {
		exactlyAt(l.at, es)
		return
	}
	stretchAll(es, 0, 1/l.shape)
	fast.Log1pAll(es)
	stretchAll(es, 0, l.scale)
}

func (l *gompertzLaw) LogPDF(x float64) float64 {
	return logOver(l.shape, l.scale) + min(x/l.scale, math.MaxFloat64) - l.hazard(x)
}

// Moments have no elementary form, and are integrated over the log of the hazard.
func (l *gompertzLaw) Moments() (mean, variance float64) {
	relative := gompertzLaw{shape: l.shape, scale: max(l.shape, 1)} // whose mean is from ½ to 750
	average := func(logF func(x float64) float64) float64 {
		sum := numeric.NewIntegral(func(y float64) float64 { return y - math.Exp(y) + logF(relative.at(math.Exp(y))) }, 1e-11)
		sum.Add(0, -50, 1)
		sum.Add(0, 5, 1)
		return math.Exp(sum.Log)
	}
	centre, unit := average(fast.Log), l.scale/relative.scale
	return centre * unit, average(func(x float64) float64 { return 2 * fast.Log(math.Abs(x-centre)) }) * unit * unit
}
