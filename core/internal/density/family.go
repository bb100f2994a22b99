package density

import (
	"cmp"
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/formula"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/value"
)

// The parameters that every sampler of a density shares.
var (
	PDFParam     = law.Param{Name: "pdf", Doc: "density, up to a constant", Kind: law.Formula, Need: law.Optional}
	LogPDFParam  = law.Param{Name: "logpdf", Doc: "log density, in place of pdf", Kind: law.Formula, Need: law.Optional}
	SupportParam = law.Param{Name: "support", Doc: "[min, max]; by default the whole line", Kind: law.Interval, Need: law.Optional}
	PointsParam  = law.Param{Name: "points", Doc: "places where mass or a kink lies", Kind: law.Numbers, Need: law.Optional}
)

var family = law.Family{
	Type: "density", Title: "Own density, by numerical inversion", Group: law.OwnDensity,
	Doc:     "Any density, with no tuning: its quantile function is interpolated once, to a u-error of 1e-10.",
	Params:  []law.Param{PDFParam, LogPDFParam, SupportParam, PointsParam, law.ConstantsParam},
	Methods: []string{"numerical-inversion", law.Inversion},
	Example: `density(pdf = "x (1-x)^4", support = [0, 1])`,
	Build:   buildDensity,
}

func init() { law.Register(&family) }

func buildDensity(a *law.Args) *law.Dist {
	d := invert(ReadTarget(a))
	if a.Method == law.Inversion {
		d.Sampler = law.WithCost(1000, law.ByInversion(d))
	}
	return d
}

// ReadFormula reads the named argument as a function of dim variables.
func ReadFormula(a *law.Args, name string, dim int) *formula.Formula {
	var variables []string
	if dim > 1 {
		variables = law.Numbered(dim)
	}
	return formula.Read(name, a.Value(name), a.Value("params"), variables...)
}

// CurveOf evaluates a formula of one variable in blocks. It is nil if f is.
func CurveOf(f *formula.Formula) numeric.Curve {
	if f == nil {
		return nil
	}
	vars := make([][]float64, 1) // kept, since a variadic call would allocate it
	return func(out, xs []float64) {
		vars[0] = xs
		f.Eval(out, vars...)
	}
}

// ReadDensity reads pdf or logpdf. pdf is nil where the user gave the logarithm.
func ReadDensity(a *law.Args, dim int) (name string, pdf, logpdf *formula.Formula) {
	name = a.OneOf("pdf", "logpdf")
	f := ReadFormula(a, name, dim)
	if name == "pdf" {
		return name, f, f.Log()
	}
	return name, nil, f
}

// LogNegative is log |f| at a point where f is negative, and otherwise NaN.
func LogNegative(f *formula.Formula, point ...float64) float64 {
	if f == nil || f.Sign().At(point...) >= 0 {
		return math.NaN()
	}
	return f.LogAbs().At(point...)
}

// ReadSupport gives min and max for each of dim components.
func ReadSupport(a *law.Args, dim int) [][2]float64 {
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

// ReadTarget reads a density of one variable, with its support and points.
func ReadTarget(a *law.Args) *Target {
	name, pdf, logpdf := ReadDensity(a, 1)
	support := ReadSupport(a, 1)[0]
	t := &Target{Name: name, Pdf: pdf, Logpdf: logpdf, Raw: CurveOf(logpdf), Lo: support[0], Hi: support[1], Points: a.Numbers("points")}
	if len(t.Points) > maxPoints {
		panic(fault.New(fault.Limit, "points has %v entries; the limit is %v", len(t.Points), maxPoints).For("points"))
	}
	for _, x := range t.Points {
		if x < t.Lo || x > t.Hi {
			panic(fault.Arg("points", "the point %v is outside the support %v; leave it out", x, support[:]))
		}
	}
	numbers := cmp.Or(pdf, logpdf).Constants()
	t.Guesses, numbers = Guesses(numbers), numbers[:min(len(numbers), 12)]
	for _, p := range numbers { // for x - p - q and q x - p
		for _, q := range numbers {
			t.derived = append(t.derived, p+q, p-q, -p-q, p/q, -p/q)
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

// Guesses lists the constants in data with either sign, and the places halfway
// Midpoint them. A narrow peak, a short step or a gap is nearly always at one.
func Guesses(data any) []float64 {
	xs := constants(nil, data)
	xs = xs[:min(len(xs), maxGuesses)]
	for _, x := range xs {
		xs = append(xs, -x)
	}
	xs = numeric.Sorted(xs, negInf, inf)
	for i := range len(xs) - 1 {
		xs = append(xs, xs[i]/2+xs[i+1]/2)
	}
	return xs
}
