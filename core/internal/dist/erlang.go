package dist

import (
	"variate/core/internal/law"
	"variate/core/internal/rng"
)

// The Erlang law is the gamma law with a whole shape.
var erlangFamily = law.Family{
	Type: "erlang", Title: "Erlang", Group: law.ContinuousFamily,
	Doc: "The wait for a whole number of Poisson arrivals: a sum of exponentials.",
	Params: []law.Param{
		{Name: "shape", Also: "alpha k", Doc: "number of arrivals", Kind: law.Count, Slider: [2]float64{1, 20}},
		{Name: "rate", Also: "lambda", Doc: "arrivals per unit of time", Role: law.Rate, Kind: law.PositiveOrInfinite, Need: law.Defaulted, Default: 1, Slider: [2]float64{0.1, 10}},
	},
	Methods:  []string{marsagliaTsang, sumOfExponentials},
	Example:  "erlang(shape = 3, rate = 1)",
	Calls:    []string{"(shape, scale): rate = 1/scale"},
	Disputed: true,
	R:        "rgamma({N}, {shape}, rate = {rate})",
	SciPy:    "stats.erlang({shape}, scale=1/{rate})",
	D3:       "d3.randomGamma({shape}, 1 / {rate})",
	Note:     "Takes the rate; SciPy and d3-random take the scale, 1/rate.",
	Draw:     func(g *rng.Gen, v *law.Values) float64 { return drawGamma(g, v[0], 1/v[1]) },
	Build:    func(a *law.Args) *law.Dist { return buildGamma(a, a.Num("shape"), a.Num("rate"), 1) },
}

func init() { law.Register(&erlangFamily) }
