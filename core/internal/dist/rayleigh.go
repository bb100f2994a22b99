package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/law"
)

// rayleighFamily has the upper tail exp(−x²/(2·scale²)) for x ≥ 0.
var rayleighFamily = law.Family{
	Type: "rayleigh", Title: "Rayleigh", Group: law.ContinuousFamily,
	Doc:     "The length of a vector of two independent normals.",
	Params:  []law.Param{scaleParam},
	Methods: byExponential,
	Example: "rayleigh(scale = 1)",
	R:       "{scale} * sqrt(2 * rexp({N}))", SciPy: "stats.rayleigh(scale={scale})",
	Build: func(a *law.Args) *law.Dist {
		if a.Num("scale") == 0 {
			return law.PointMass(0)
		}
		return hazardDist(a, &rayleighLaw{scale: a.Num("scale")}, law.Upper)
	},
}

func init() { law.Register(&rayleighFamily) }

type rayleighLaw struct {
	halfLine
	scale float64
}

func (l *rayleighLaw) hazard(x float64) float64 { return x / l.scale * (x / l.scale) / 2 }
func (l *rayleighLaw) at(e float64) float64     { return l.scale * math.Sqrt(2*e) }

func (l *rayleighLaw) logHazard(x float64) float64 { return 2*logOver(x, l.scale) - math.Ln2 }

func (l *rayleighLaw) atAll(es []float64) {
	for i, e := range es {
		es[i] = l.at(e)
	}
}

func (l *rayleighLaw) LogPDF(x float64) float64 {
	return logOver(x, l.scale) - fast.Log(l.scale) - l.hazard(x)
}

func (l *rayleighLaw) Moments() (mean, variance float64) {
	return math.SqrtPi / math.Sqrt2 * l.scale, (2 - math.Pi/2) * l.scale * l.scale
}
