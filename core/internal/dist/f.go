package dist

import (
	"variate/core/internal/law"
	"variate/core/internal/rng"
)

// The F law is that of (X1/df1)/(X2/df2) for independent chi-squared variables: a
// beta prime law with shapes df1/2 and df2/2, scaled by df2/df1.
var fFamily = law.Family{
	Type: "f", Title: "F", Group: law.ContinuousFamily,
	Doc: "The ratio of two independent estimates of one variance, as in the analysis of variance.",
	Params: []law.Param{
		{Name: "df1", Doc: "degrees of freedom of the numerator", Kind: law.PositiveOrInfinite, Slider: [2]float64{1, 50}},
		{Name: "df2", Doc: "degrees of freedom of the denominator", Kind: law.PositiveOrInfinite, Slider: [2]float64{1, 50}},
	},
	Methods: []string{marsagliaTsang},
	Example: "f(df1 = 5, df2 = 12)",
	Names:   "Fisher Snedecor",
	Calls:   []string{"rf frnd stats.f random.f(df1, df2)"},
	Density: "(x >= 0) (df1/df2)^(df1/2) x^(df1/2 - 1) exp(-(df1 + df2)/2 * log1p(df1 * x/df2) - lbeta(df1/2, df2/2))",
	R:       "rf({N}, {df1}, {df2})",
	SciPy:   "stats.f({df1}, {df2})",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		first, second := halfOf(v[0]), halfOf(v[1])
		return drawBetaPrime(g, first, second, first, second)
	},
	Build: func(a *law.Args) *law.Dist {
		first, second := halfOf(a.Num("df1")), halfOf(a.Num("df2"))
		return buildBetaPrime(a, first, second, first, second)
	},
}

func init() { law.Register(&fFamily) }
