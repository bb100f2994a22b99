package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/law"
)

// gumbelFamily has the standard cdf exp(−exp(−z)), and is −log E for an
// exponential E.
var gumbelFamily = law.Family{
	Type: "gumbel", Title: "Gumbel", Group: law.ContinuousFamily,
	Doc:     "The limiting law of the largest of many light-tailed values.",
	Params:  []law.Param{locationParam, scaleParam},
	Methods: byExponential,
	Example: "gumbel(location = 0, scale = 1)",
	R:       "{location} - {scale} * log(rexp({N}))", SciPy: "stats.gumbel_r(loc={location}, scale={scale})", D3: "d3.randomWeibull(0, {location}, {scale})",
	Note: "This is the law of a maximum; SciPy's gumbel_l is its mirror image.",
	Build: func(a *law.Args) *law.Dist {
		l := &gumbelLaw{a.Num("location"), a.Num("scale")}
		if l.scale == 0 {
			return law.PointMass(l.location)
		}
		return hazardDist(a, l, law.Lower)
	},
}

func init() { law.Register(&gumbelFamily) }

type gumbelLaw struct{ location, scale float64 }

func (*gumbelLaw) Support() (lo, hi float64)  { return math.Inf(-1), math.Inf(1) }
func (l *gumbelLaw) hazard(x float64) float64 { return math.Exp(l.logHazard(x)) }
func (l *gumbelLaw) at(e float64) float64     { return l.location - l.scale*fast.Log(e) }

func (l *gumbelLaw) logHazard(x float64) float64 { return (l.location - x) / l.scale }

func (l *gumbelLaw) atAll(es []float64) {
	fast.LogAll(es)
	stretchAll(es, l.location, -l.scale)
}

func (l *gumbelLaw) LogPDF(x float64) float64 {
	logHazard := min(l.logHazard(x), math.MaxFloat64)
	return logHazard - math.Exp(logHazard) - fast.Log(l.scale)
}

func (l *gumbelLaw) Moments() (mean, variance float64) {
	const euler = 0.57721566490153286061
	return l.location + euler*l.scale, math.Pi * math.Pi / 6 * l.scale * l.scale
}
