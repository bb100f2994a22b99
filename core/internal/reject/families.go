package reject

import (
	"variate/core/internal/density"
	"variate/core/internal/law"
)

var families = [...]law.Family{{
	Type: "rejection", Title: "Own density, by rejection", Group: law.OwnDensity,
	Doc: "Draws from a proposal, each kept with chance pdf / (bound × the proposal's density).",
	Params: []law.Param{
		density.PDFParam, density.LogPDFParam,
		{Name: "proposal", Doc: "distribution to propose from", Kind: law.Distribution},
		{Name: "bound", Doc: "M in pdf ≤ M × the proposal's density; found if left out", Kind: law.Positive, Need: law.Optional, Slider: [2]float64{0.01, 10}},
		{Name: "logBound", Doc: "log M, in place of bound", Kind: law.Real, Need: law.Optional, Slider: [2]float64{-5, 5}},
		{Name: "squeeze", Doc: "cheap lower bound on pdf", Kind: law.Formula, Need: law.Optional},
		{Name: "support", Doc: "[min, max], or one such pair for each component", Kind: law.Data, Need: law.Optional},
		density.PointsParam, law.ConstantsParam,
	},
	Methods: []string{"rejection"},
	Example: `rejection(pdf = "x (1-x)^4", support = [0, 1], proposal = uniform())`,
	Build:   buildRejection,
}, {
	Type: "adaptiveRejection", Title: "Own density, by adaptive rejection", Group: law.OwnDensity,
	Doc:     "A log-concave density, under a hull that tightens each time the density is evaluated.",
	Params:  []law.Param{density.PDFParam, density.LogPDFParam, density.SupportParam, density.PointsParam, law.ConstantsParam},
	Methods: []string{"adaptive-rejection"},
	Varying: "adaptive-rejection",
	Example: `adaptiveRejection(logpdf = "-x^2/2")`,
	Build:   buildAdaptive,
}, {
	Type: "ratioOfUniforms", Title: "Own density, by the ratio of uniforms", Group: law.OwnDensity,
	Doc: "shift + x2/x1, for a point that is uniform on 0 ≤ x1 ≤ √pdf(shift + x2/x1).",
	Params: []law.Param{
		density.PDFParam, density.LogPDFParam, density.SupportParam,
		{Name: "shift", Doc: "centre of the ratio; best near the mode", Kind: law.Real, Need: law.Defaulted, Slider: [2]float64{-5, 5}},
		{Name: "box", Doc: "{ a, bMinus, bPlus }; found if left out", Kind: law.Constants, Need: law.Optional},
		density.PointsParam, law.ConstantsParam,
	},
	Methods: []string{"ratio-of-uniforms"},
	Example: `ratioOfUniforms(pdf = "exp(-x^2/2)")`,
	Build:   buildRatio,
}, {
	Type: "region", Title: "Uniform on a region", Group: law.OwnDensity,
	Doc: "Uniform on the part of a box where a condition holds.",
	Params: []law.Param{
		{Name: "inside", Doc: "condition in x1…xd", Kind: law.Formula},
		{Name: "box", Doc: "[min, max] for each component", Kind: law.Matrix},
		law.ConstantsParam,
	},
	Methods: []string{"rejection"},
	Example: `region(inside = "x1^2 + x2^2 <= 1", box = [[-1, 1], [-1, 1]])`,
	Build:   buildRegion,
}}

func init() {
	for i := range families {
		law.Register(&families[i])
	}
}
