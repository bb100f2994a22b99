package dist

import (
	"math"

	"variate/core/internal/law"
)

// cauchyFamily has the standard density 1/(π(1 + z²)), with no mean. Both methods
// are tan π(U − ½).
var cauchyFamily = law.Family{
	Type: "cauchy", Title: "Cauchy", Group: law.ContinuousFamily,
	Doc:     "A bell with tails so heavy that it has no mean.",
	Params:  []law.Param{locationParam, scaleParam},
	Methods: []string{blockInversion},
	Example: "cauchy(location = 0, scale = 1)",
	Calls:   []string{"rcauchy stats.cauchy(location, scale)"},
	Density: "1/(pi * scale * (1 + ((x - location)/scale)^2))",
	R:       "rcauchy({N}, {location}, {scale})", SciPy: "stats.cauchy(loc={location}, scale={scale})", D3: "d3.randomCauchy({location}, {scale})",
	Build: func(a *law.Args) *law.Dist {
		return cauchyBell.dist(a, func(location, scale float64) law.Sampler {
			return fromWords(1, func(out []float64, words []uint64) {
				for i, w := range words {
					v := aboutZero(w)
					out[i] = location + scale*(sinPi(v)/sinPi(0.5-math.Abs(v)))
				}
			})
		})
	},
}

func init() { law.Register(&cauchyFamily) }

var cauchyBell = bell{
	logPDF: func(z float64) float64 { return -2 * math.Log(math.SqrtPi*math.Hypot(1, z)) },
	beyond: func(z float64) float64 { return math.Atan(1/z) / math.Pi },
	reach:  func(p float64) float64 { return sinPi(0.5-p) / sinPi(p) },
	far: func(_, logZ float64) (logPDF, logBeyond float64) {
		logBeyond = -math.Log(math.Pi) - logZ
		return logBeyond - logZ, logBeyond
	},
	mean: math.NaN(), variance: math.NaN(),
}
