package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
)

// laplaceFamily has the standard density exp(−|z|)/2. It is a normal whose
// variance is exponential with mean 2·scale² (Andrews and Mallows, 1974).
var laplaceFamily = law.Family{
	Type: "laplace", Title: "Laplace", Group: law.ContinuousFamily,
	Doc:     "Two exponential tails, back to back.",
	Params:  []law.Param{locationParam, scaleParam},
	Methods: []string{blockInversion, "signed-exponential", "scale-mixture"},
	Example: "laplace(location = 0, scale = 1)",
	Names:   "Lap DoubleExponential",
	Calls:   []string{"stats.laplace random.laplace(location, scale)"},
	Density: "exp(-abs(x - location)/scale)/(2 scale)",
	R:       "{location} + {scale} * (rexp({N}) - rexp({N}))", SciPy: "stats.laplace(loc={location}, scale={scale})",
	Note: "The scale is 1/rate; the sd is √2 times it.",
	Build: func(a *law.Args) *law.Dist {
		return laplaceBell.dist(a, func(location, scale float64) law.Sampler {
			switch a.Method {
			case "signed-exponential":
				return signedExponential(location, scale)
			case "scale-mixture":
				return normalWithRandomSD(location, func(g *rng.Gen) float64 { return scale * math.Sqrt(-2*fast.Log(g.Open())) })
			}
			return fromWords(1, func(out []float64, words []uint64) {
				for i, w := range words {
					out[i] = 1 - 2*math.Abs(aboutZero(w))
				}
				fast.LogAll(out)
				for i, w := range words {
					out[i] = location + scale*math.Copysign(out[i], aboutZero(w))
				}
			})
		})
	},
}

func init() { law.Register(&laplaceFamily) }

var laplaceBell = bell{
	logPDF:   func(z float64) float64 { return -z - math.Ln2 },
	beyond:   func(z float64) float64 { return math.Exp(-z) / 2 },
	reach:    func(p float64) float64 { return -fast.Log(2 * p) },
	far:      func(z, _ float64) (logPDF, logBeyond float64) { return -z - math.Ln2, -z - math.Ln2 },
	variance: 2,
}

func signedExponential(location, scale float64) law.Sampler {
	return law.Each(func(g *rng.Gen, t *trace.Log) float64 {
		u1, u2 := g.Open(), g.Open()
		sign, e := math.Copysign(1, u1-0.5), -fast.Log(u2)
		if t.Wants() {
			t.Step("u1", u1, "u2", u2, "sign", sign, "exponential", e)
		}
		return location + scale*sign*e
	})
}
