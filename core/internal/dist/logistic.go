package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/law"
	"variate/core/internal/rng"
)

// logisticFamily has the standard cdf 1/(1 + exp(−z)). It is a normal whose sd is
// twice a Kolmogorov draw (Andrews and Mallows, 1974).
var logisticFamily = law.Family{
	Type: "logistic", Title: "Logistic", Group: law.ContinuousFamily,
	Doc:     "The law whose cdf is the logistic curve.",
	Params:  []law.Param{locationParam, scaleParam},
	Methods: []string{blockInversion, "scale-mixture"},
	Example: "logistic(location = 0, scale = 1)",
	Names:   "Logis",
	Calls:   []string{"rlogis stats.logistic random.logistic(location, scale)"},
	Density: "1/(4 scale * cosh((x - location)/(2 scale))^2)",
	R:       "rlogis({N}, {location}, {scale})", SciPy: "stats.logistic(loc={location}, scale={scale})", D3: "d3.randomLogistic({location}, {scale})",
	Build: func(a *law.Args) *law.Dist {
		return logisticBell.dist(a, func(location, scale float64) law.Sampler {
			if a.Method == "scale-mixture" {
				kolmogorov, k := law.Make("kolmogorov"), make([]float64, 1)
				return normalWithRandomSD(location, func(g *rng.Gen) float64 {
					kolmogorov.Fill(g, k)
					return 2 * k[0] * scale
				})
			}
			return fromWords(1, func(out []float64, words []uint64) {
				for i, w := range words {
					v := aboutZero(w)
					out[i] = (0.5 + v) / (0.5 - v)
				}
				fast.LogAll(out)
				stretchAll(out, location, scale)
			})
		})
	},
}

func init() { law.Register(&logisticFamily) }

var logisticBell = bell{
	logPDF: func(z float64) float64 { return -z - 2*math.Log1p(math.Exp(-z)) },
	beyond: func(z float64) float64 { return math.Exp(-z) / (1 + math.Exp(-z)) },
	reach: func(p float64) float64 {
		if p < 0.25 {
			return math.Log1p(-p) - fast.Log(p)
		}
		return math.Log1p((1 - 2*p) / p)
	},
	far:      func(z, _ float64) (logPDF, logBeyond float64) { return -z, -z },
	variance: math.Pi * math.Pi / 3,
}
