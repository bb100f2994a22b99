package dist

import (
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
)

// The Lévy law is that of location + scale/Z² for a standard normal Z: an inverse
// gamma law of shape ½. With y = x − location > 0, its density is
// √(scale/2π)·y^(−3/2)·exp(−scale/2y). A scale of 0 gives the point mass.
var levyFamily = law.Family{
	Type: "levy", Title: "Lévy", Group: law.ContinuousFamily,
	Doc: "The time that Brownian motion takes to reach a level: stable, one-sided and with an infinite mean.",
	Params: []law.Param{
		locationParam,
		scaleParam,
	},
	Methods: []string{"ziggurat"},
	Example: "levy(location = 0, scale = 1)",
	R:       "{location} + {scale} / rnorm({N})^2",
	SciPy:   "stats.levy(loc={location}, scale={scale})",
	Build: func(a *law.Args) *law.Dist {
		l := &inverseGamma{shape: 0.5, location: a.Num("location"), scale: a.Num("scale"), divisor: 2}
		if l.scale == 0 {
			return law.PointMass(l.location)
		}
		return tunedUnlessInverted(a, l, law.Block(func(g *rng.Gen, out []float64, t *trace.Log) {
			kernel.FillNormal(g, out, 0, 1, t)
			for i, z := range out {
				if z == 0 {
					z = rng.Least
				}
				out[i] = l.location + l.scale/(z*z)
			}
		}))
	},
}

func init() { law.Register(&levyFamily) }
