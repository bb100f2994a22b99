package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/law"
	"variate/core/internal/rng"
)

// paretoFamily has the upper tail (x/scale)^−shape for x ≥ scale. Its moments of
// order shape and above are infinite.
var paretoFamily = law.Family{
	Type: "pareto", Title: "Pareto", Group: law.ContinuousFamily,
	Doc:     "A power-law tail that starts at scale.",
	Params:  []law.Param{shapeParam, scaleParam},
	Methods: byExponential,
	Example: "pareto(shape = 3, scale = 1)",
	Calls:   []string{"(scale xm, shape)"},
	R:       "{scale} * exp(rexp({N}, {shape}))", SciPy: "stats.pareto({shape}, scale={scale})",
	D3:   "() => {scale} * d3.randomPareto({shape})()",
	Note: "Values start at scale. NumPy's pareto starts at 0, and is lomax here.",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		if v[1] == 0 {
			return law.Declined()
		}
		return drawByHazard(g, (&paretoLaw{v[0], v[1]}).atAll)
	},
	Build: func(a *law.Args) *law.Dist {
		if a.Num("scale") == 0 {
			return law.PointMass(0)
		}
		return hazardDist(a, &paretoLaw{a.Num("shape"), a.Num("scale")}, law.Upper)
	},
}

func init() { law.Register(&paretoFamily) }

type paretoLaw struct{ shape, scale float64 }

func (l *paretoLaw) Support() (lo, hi float64) { return l.scale, math.Inf(1) }
func (l *paretoLaw) hazard(x float64) float64  { return l.shape * logOver(x, l.scale) }
func (l *paretoLaw) at(e float64) float64      { return timesExp(l.scale, e/l.shape) }
func (l *paretoLaw) LogPDF(x float64) float64  { return logOver(l.shape, x) - l.hazard(x) }

func (l *paretoLaw) logHazard(x float64) float64 {
	return fast.Log(l.shape) + fast.Log(logOver(x, l.scale))
}

func (l *paretoLaw) atAll(es []float64) {
	if l.shape < leastQuickShape {
		exactlyAt(l.at, es)
		return
	}
	expTimesAll(es, 1/l.shape)
	stretchAll(es, 0, l.scale)
}

func (l *paretoLaw) Moments() (mean, variance float64) {
	excess, variance := powerTailMoments(l.shape, l.scale)
	return l.scale + excess, variance
}

// powerTailMoments are those of the Lomax law.
func powerTailMoments(shape, scale float64) (mean, variance float64) {
	mean, variance = math.Inf(1), math.Inf(1)
	if shape > 1 {
		mean = scale / (shape - 1)
	}
	if shape > 2 {
		variance = mean * mean * (shape / (shape - 2))
	}
	return mean, variance
}
