package dist

import "variate/core/internal/law"

// The chi-squared law is the gamma law with shape df/2 and scale 2. df need not be
// whole.
var chiSquaredFamily = law.Family{
	Type: "chiSquared", Title: "Chi-squared", Group: law.ContinuousFamily,
	Doc:     "The sum of the squares of df standard normals.",
	Params:  []law.Param{{Name: "df", Doc: "degrees of freedom", Kind: law.Positive, Slider: [2]float64{0.5, 30}}},
	Methods: []string{marsagliaTsang},
	Example: "chiSquared(df = 4)",
	R:       "rchisq({N}, {df})",
	SciPy:   "stats.chi2({df})",
	D3:      "d3.randomGamma({df} / 2, 2)",
	Build:   func(a *law.Args) *law.Dist { return buildGamma(a, halfOf(a.Num("df")), 1, 2) },
}

func init() { law.Register(&chiSquaredFamily) }
