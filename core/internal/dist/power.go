package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/law"
	"variate/core/internal/rng"
)

// powerFamily has the cdf x^shape on [0, 1].
var powerFamily = law.Family{
	Type: "power", Title: "Power", Group: law.ContinuousFamily,
	Doc:     "The law on [0, 1] whose cdf is a power of x.",
	Params:  []law.Param{shapeParam},
	Methods: byExponential,
	Example: "power(shape = 3)",
	R:       "rbeta({N}, {shape}, 1)", SciPy: "stats.powerlaw({shape})", D3: "d3.randomBeta({shape}, 1)",
	Draw: func(g *rng.Gen, v *law.Values) float64 { return drawByHazard(g, (&powerLaw{shape: v[0]}).atAll) },
	Build: func(a *law.Args) *law.Dist {
		return hazardDist(a, &powerLaw{interval{0, 1}, a.Num("shape")}, law.Lower)
	},
}

func init() { law.Register(&powerFamily) }

type powerLaw struct {
	interval
	shape float64
}

func (l *powerLaw) hazard(x float64) float64 { return -l.shape * fast.Log(x) }
func (l *powerLaw) at(e float64) float64     { return math.Exp(-e / l.shape) }
func (l *powerLaw) atAll(es []float64)       { expTimesAll(es, -1/l.shape) }

func (l *powerLaw) logHazard(x float64) float64 { return fast.Log(l.shape) + fast.Log(-fast.Log(x)) }

func (l *powerLaw) LogPDF(x float64) float64 {
	return fast.Log(l.shape) + logPower(fast.Log(x), l.shape-1)
}

func (l *powerLaw) Moments() (mean, variance float64) {
	mean = l.shape / (l.shape + 1)
	return mean, mean / (l.shape + 1) / (l.shape + 2)
}
