package dist

import (
	"variate/core/internal/law"
	"variate/core/internal/rng"
)

// The chi-squared law is the gamma law with shape df/2 and scale 2. df need not be
// whole.
var chiSquaredFamily = law.Family{
	Type: "chiSquared", Title: "Chi-squared", Group: law.ContinuousFamily,
	Doc:     "The sum of the squares of df standard normals.",
	Params:  []law.Param{{Name: "df", Also: "nu", Doc: "degrees of freedom", Kind: law.NonNegative, Slider: [2]float64{0.5, 30}}},
	Methods: []string{marsagliaTsang},
	Example: "chiSquared(df = 4)",
	Names:   "chisq chi2 chisquare",
	Calls:   []string{"(df k n)", "rchisq chi2rnd stats.chi2 random.chisquare(df)"},
	Density: "(x >= 0) (x/2)^(df/2 - 1) exp(-x/2)/(2 gamma(df/2))",
	R:       "rchisq({N}, {df})",
	SciPy:   "stats.chi2({df})",
	D3:      "d3.randomGamma({df} / 2, 2)",
	Draw:    func(g *rng.Gen, v *law.Values) float64 { return drawGamma(g, v[0]/2, 2) },
	Build: func(a *law.Args) *law.Dist {
		if a.Num("df") == 0 {
			return law.PointMass(0)
		}
		return buildGamma(a, halfOf(a.Num("df")), 1, 2)
	},
}

func init() { law.Register(&chiSquaredFamily) }
