package density

import (
	"cmp"
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/formula"
	"variate/core/internal/law"
	"variate/core/internal/value"
)

var (
	pdfParam     = law.Param{Name: "pdf", Doc: "density, up to a constant", Kind: law.Formula, Need: law.Optional}
	logpdfParam  = law.Param{Name: "logpdf", Doc: "log density, in place of pdf", Kind: law.Formula, Need: law.Optional}
	supportParam = law.Param{Name: "support", Doc: "[min, max]; by default the whole line", Kind: law.Interval, Need: law.Optional}
	pointsParam  = law.Param{Name: "points", Doc: "places where mass or a kink lies", Kind: law.Numbers, Need: law.Optional}
	paramsParam  = law.Param{Name: "params", Doc: "constants of the formulas", Kind: law.Constants, Need: law.Optional}
)

var families = [...]law.Family{{
	Type: "density", Title: "Own density, by numerical inversion", Group: law.OwnDensity,
	Doc:     "Any density, with no tuning: its quantile function is interpolated once, to a u-error of 1e-10.",
	Params:  []law.Param{pdfParam, logpdfParam, supportParam, pointsParam, paramsParam},
	Methods: []string{"numerical-inversion", law.Inversion},
	Example: `density(pdf = "x (1-x)^4", support = [0, 1])`,
	Build:   buildDensity,
}, {
	Type: "rejection", Title: "Own density, by rejection", Group: law.OwnDensity,
	Doc: "Draws from a proposal, each kept with chance pdf / (bound × the proposal's density).",
	Params: []law.Param{
		pdfParam, logpdfParam,
		{Name: "proposal", Doc: "distribution to propose from", Kind: law.Distribution},
		{Name: "bound", Doc: "M in pdf ≤ M × the proposal's density; found if left out", Kind: law.Positive, Need: law.Optional, Slider: [2]float64{0.01, 10}},
		{Name: "logBound", Doc: "log M, in place of bound", Kind: law.Real, Need: law.Optional, Slider: [2]float64{-5, 5}},
		{Name: "squeeze", Doc: "cheap lower bound on pdf", Kind: law.Formula, Need: law.Optional},
		{Name: "support", Doc: "[min, max], or one such pair for each component", Kind: law.Data, Need: law.Optional},
		pointsParam, paramsParam,
	},
	Methods: []string{"rejection"},
	Example: `rejection(pdf = "x (1-x)^4", support = [0, 1], proposal = uniform())`,
	Build:   buildRejection,
}, {
	Type: "adaptiveRejection", Title: "Own density, by adaptive rejection", Group: law.OwnDensity,
	Doc:     "A log-concave density, under a hull that tightens each time the density is evaluated.",
	Params:  []law.Param{pdfParam, logpdfParam, supportParam, pointsParam, paramsParam},
	Methods: []string{"adaptive-rejection"},
	Example: `adaptiveRejection(logpdf = "-x^2/2")`,
	Build:   buildAdaptive,
}, {
	Type: "ratioOfUniforms", Title: "Own density, by the ratio of uniforms", Group: law.OwnDensity,
	Doc: "shift + x2/x1, for a point that is uniform on 0 ≤ x1 ≤ √pdf(shift + x2/x1).",
	Params: []law.Param{
		pdfParam, logpdfParam, supportParam,
		{Name: "shift", Doc: "centre of the ratio; best near the mode", Kind: law.Real, Need: law.Defaulted, Slider: [2]float64{-5, 5}},
		{Name: "box", Doc: "{ a, bMinus, bPlus }; found if left out", Kind: law.Constants, Need: law.Optional},
		pointsParam, paramsParam,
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
		paramsParam,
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

func buildDensity(a *law.Args) *law.Dist {
	d := invert(readTarget(a))
	if a.Method == law.Inversion {
		d.Sampler = law.WithCost(1000, law.ByInversion(d))
	}
	return d
}

func readFormula(a *law.Args, name string, dim int) *formula.Formula {
	var variables []string
	if dim > 1 {
		variables = law.Numbered(dim)
	}
	return formula.Read(name, a.Value(name), a.Value("params"), variables...)
}

func curveOf(f *formula.Formula) curve {
	if f == nil {
		return nil
	}
	vars := make([][]float64, 1) // kept, since a variadic call would allocate it
	return func(out, xs []float64) {
		vars[0] = xs
		f.Eval(out, vars...)
	}
}

// readDensity reads pdf or logpdf. pdf is nil where the user gave the logarithm.
func readDensity(a *law.Args, dim int) (name string, pdf, logpdf *formula.Formula) {
	name = a.OneOf("pdf", "logpdf")
	f := readFormula(a, name, dim)
	if name == "pdf" {
		return name, f, f.Log()
	}
	return name, nil, f
}

// logNegative is log |f| at a point where f is negative, and otherwise NaN.
func logNegative(f *formula.Formula, point ...float64) float64 {
	if f == nil || f.Sign().At(point...) >= 0 {
		return math.NaN()
	}
	return f.LogAbs().At(point...)
}

// readSupport gives min and max for each of dim components.
func readSupport(a *law.Args, dim int) [][2]float64 {
	const name = "support"
	rows, _ := a.Value(name).([]any)
	if len(rows) > 0 {
		if _, flat := value.Extended(rows[0]); flat {
			rows = nil
		}
	}
	support := make([][2]float64, dim)
	for i := range support {
		support[i] = [2]float64{negInf, inf}
		if !a.Has(name) {
			continue
		}
		row := a.Value(name)
		if len(rows) == dim {
			row = rows[i]
		} else if len(rows) > 0 {
			panic(fault.Arg(name, "support has %v rows; give one for each of the proposal's %v components", len(rows), dim))
		}
		ends := value.Numbers(name, row, true)
		if len(ends) != 2 || ends[0] >= ends[1] {
			panic(value.Wrong(name, "[min, max] with min < max", row))
		}
		support[i] = [2]float64(ends)
	}
	return support
}

// maxPoints bounds the places that a user may name.
const maxPoints = 10000

func readTarget(a *law.Args) *target {
	name, pdf, logpdf := readDensity(a, 1)
	support := readSupport(a, 1)[0]
	t := &target{name: name, pdf: pdf, logpdf: logpdf, raw: curveOf(logpdf), lo: support[0], hi: support[1], points: a.Numbers("points")}
	if len(t.points) > maxPoints {
		panic(fault.New(fault.Limit, "points has %v entries; the limit is %v", len(t.points), maxPoints).For("points"))
	}
	for _, x := range t.points {
		if x < t.lo || x > t.hi {
			panic(fault.Arg("points", "the point %v is outside the support %v; leave it out", x, support[:]))
		}
	}
	numbers := cmp.Or(pdf, logpdf).Constants()
	t.guesses, numbers = guesses(numbers), numbers[:min(len(numbers), 12)]
	for _, p := range numbers { // for x - p - q and q x - p
		for _, q := range numbers {
			t.hunches = append(t.hunches, p+q, p-q, -p-q, p/q, -p/q)
		}
	}
	return t
}

// constants appends the numbers in plain data.
func constants(xs []float64, data any) []float64 {
	switch data := data.(type) {
	case float64:
		return append(xs, data)
	case []float64:
		return append(xs, data[:min(len(data), maxGuesses)]...)
	case []any:
		for _, item := range data {
			xs = constants(xs, item)
		}
	case value.Object:
		for _, f := range data {
			xs = constants(xs, f.Value)
		}
	}
	return xs
}

const maxGuesses = 200

// guesses lists the constants in data with either sign, and the places halfway
// between them. A narrow peak, a short step or a gap is nearly always at one.
func guesses(data any) []float64 {
	xs := constants(nil, data)
	xs = xs[:min(len(xs), maxGuesses)]
	for _, x := range xs {
		xs = append(xs, -x)
	}
	xs = ordered(xs, negInf, inf)
	for i := range len(xs) - 1 {
		xs = append(xs, xs[i]/2+xs[i+1]/2)
	}
	return xs
}
