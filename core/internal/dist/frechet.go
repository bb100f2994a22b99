package dist

import (
	"variate/core/internal/law"
	"variate/core/internal/rng"
)

// frechetFamily has the standard cdf exp(−z^−shape) for z > 0. Its moments of
// order shape and above are infinite.
var frechetFamily = law.Family{
	Type: "frechet", Title: "Fréchet", Group: law.ContinuousFamily,
	Doc:     "The limiting law of the largest of many heavy-tailed values.",
	Params:  []law.Param{shapeParam, scaleParam, locationParam},
	Methods: byExponential,
	Example: "frechet(shape = 5, scale = 1, location = 0)",
	R:       "{location} + {scale} / rweibull({N}, {shape})", SciPy: "stats.invweibull({shape}, loc={location}, scale={scale})",
	D3: "d3.randomWeibull(-{shape}, {location}, {scale})",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		if v[1] == 0 {
			return law.Declined()
		}
		return drawByHazard(g, (&weibullLaw{-v[0], v[2], v[1]}).atAll)
	},
	Build: func(a *law.Args) *law.Dist { return weibullDist(a, -a.Num("shape"), a.Num("location")) },
}

func init() { law.Register(&frechetFamily) }
