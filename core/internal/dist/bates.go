package dist

import (
	"variate/core/internal/law"
	"variate/core/internal/rng"
)

// The Bates law is that of the mean of n uniforms on [0, 1]: an Irwin–Hall
// variable over n.
var batesFamily = law.Family{
	Type: "bates", Title: "Bates", Group: law.ContinuousFamily,
	Doc:     "The mean of n uniforms on [0, 1].",
	Params:  []law.Param{uniformsParam},
	Methods: []string{sumOrEnvelope, sumOfUniforms},
	Example: "bates(n = 4)",
	R:       "replicate({N}, mean(runif({n})))",
	SciPy:   "stats.irwinhall({n}, scale=1 / {n})",
	D3:      "d3.randomBates({n})",
	Note:    "n must be whole; d3-random also takes fractions.",
	Draw:    func(g *rng.Gen, v *law.Values) float64 { return (&uniformSum{v[0], v[0]}).draw(g) },
	Build:   func(a *law.Args) *law.Dist { return buildUniformSum(a, a.Num("n")) },
}

func init() { law.Register(&batesFamily) }
