package reject_test

import (
	"math"
	"testing"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/rng"
	"variate/core/internal/value"
)

func bell(z float64) float64 { return math.Exp(-z * z / 2) }

type refusal struct {
	text  string
	code  fault.Code
	words string
}

func TestWhatIsNoDensityIsRefusedByEveryMethod(t *testing.T) {
	for _, c := range []refusal{
		{`pdf = "x exp(-x)"`, fault.BadArgument, "negative at -"},
		{`pdf = "exp(-x^2) (1 - x^2/4)"`, fault.BadArgument, "negative"},
		{`pdf = "sqrt(1 - x^2)", support = [-2, 2]`, fault.BadArgument, "NaN"},
		{`logpdf = "2 log(x) - x"`, fault.BadArgument, "NaN"},
		{`pdf = "0"`, fault.BadArgument, "points"},
		{`pdf = "x == 1"`, fault.BadArgument, "no mass"},
		{`pdf = "1"`, fault.NotIntegrable, "Infinity"},
		{`pdf = "exp(-x)"`, fault.NotIntegrable, "-Infinity"},
		{`pdf = "1", support = [1, 1]`, fault.BadArgument, "min < max"},
		{`pdf = "1", support = [0, 1], points = [2]`, fault.BadArgument, "outside"},
		{`pdf = "1", logpdf = "0"`, fault.BadArgument, "not both"},
	} {
		for _, start := range []string{"density(", "adaptiveRejection(", "ratioOfUniforms(", "rejection(proposal = cauchy(), "} {
			t.Run(start+c.text, func(t *testing.T) {
				lawtest.Refuses(t, c.code, func() { law.From(start + c.text + ")") }, c.words)
			})
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []refusal{
		{`density(pdf = "1/x", support = [0, 1])`, fault.NotIntegrable, "pole at 0"},
		{`density(pdf = "1/(1 - x)", support = [0, 1])`, fault.NotIntegrable, "pole at 1"},
		{`density(pdf = "1/abs(x^2 - 0.5)", support = [0, 1])`, fault.NotIntegrable, "pole at 0.707"},
		{`density(pdf = "1/(x (1 - log(x)))", support = [0, 1])`, fault.NotIntegrable, "pole at 0"},
		{`density(pdf = "1/(1 + abs(x))")`, fault.NotIntegrable, "1/|x|"},
		{`density(pdf = "1/(x log(x))", support = [2, Inf])`, fault.NotIntegrable, "slowly"},
		{`density(pdf = "exp(-x^2) + 1e-20")`, fault.NotIntegrable, "Infinity"},
		{`density(pdf = "exp(-(x - 1e15)^2)")`, fault.NotIntegrable, "too narrow"},

		{`rejection(pdf = "1/(1 + x^2)", proposal = normal())`, fault.Unbounded, "heavier tail"},
		{`rejection(pdf = "1/(1 + x^2)", proposal = normal(), bound = 100)`, fault.Unbounded, "heavier tail"},
		{`rejection(pdf = "1/(1 + x^2)", proposal = studentT(df = 1.1))`, fault.Unbounded, "Infinity"},
		{`rejection(pdf = "dnorm(x)", proposal = normal(sd = 0.999))`, fault.Unbounded, "Infinity"},
		{`rejection(pdf = "x exp(-x)", support = [0, Inf], proposal = exponential())`, fault.Unbounded, "Infinity"},
		{`rejection(pdf = "x^-0.5", support = [0, 1], proposal = uniform())`, fault.Unbounded, "toward 0"},
		{`rejection(pdf = "(x (1-x))^2", support = [0, 1], proposal = beta(alpha = 3, beta = 3.01))`, fault.Unbounded, "toward 1"},
		{`rejection(pdf = "k^-2", support = [1, Inf], proposal = zipf(exponent = 2.1))`, fault.Unbounded, "Infinity"},
		{`rejection(pdf = "dnorm(x)", proposal = exponential())`, fault.Unbounded, "misses part"},
		{`rejection(pdf = "dnorm(x)", proposal = uniform(min = -6, max = 6))`, fault.Unbounded, "misses part"},
		{`rejection(pdf = "1", support = [0, 2], proposal = mixture(components = [uniform(), uniform(min = 1.0001, max = 2)], weights = [1, 1]))`, fault.Unbounded, "misses part"},
		{`rejection(pdf = "0.5^k", support = [0, Inf], proposal = geometric(p = 0.2))`, fault.Unbounded, "as at 0;"},
		{`rejection(pdf = "k", support = [0, 3], proposal = categorical(weights = [1, 0, 1, 1]))`, fault.Unbounded, "as at 1;"},
		{`rejection(pdf = "x", support = [0, 1], proposal = uniform(min = 2, max = 3))`, fault.NoAcceptance, "misses the target"},
		{`rejection(pdf = "dnorm(x)", proposal = laplace(), bound = 1e9)`, fault.NoAcceptance, "1e-9"},
		{`rejection(pdf = "dnorm(x)", proposal = laplace(), logBound = 0)`, fault.BoundViolated, "exp(0.274208"},
		{`rejection(pdf = "dnorm(x)", proposal = laplace(), squeeze = "1 - x^2/2")`, fault.BoundViolated, "squeeze"},
		{`rejection(pdf = "dnorm(x) (abs(x) < 1)", proposal = laplace(), squeeze = "0.1 - x^2/20")`, fault.BoundViolated, "squeeze"},
		{`rejection(pdf = "1", support = [0, 1], proposal = categorical(weights = [1, 1], values = [0.5, 1]))`, fault.BadArgument, "whole"},
		{`rejection(pdf = "dnorm(x)", proposal = sum(base = cauchy(), n = 2))`, fault.Unsupported, "density"},

		{`rejection(pdf = "(1 + x1^2 + x2^2)^-2", proposal = ` + wide + ")", fault.Unbounded, "heavier tail"},
		{`rejection(pdf = "exp(-(x1^2 + x2^2)/4) (1 + x1^2)", proposal = ` + wide + ")", fault.Unbounded, "heavier tail"},
		{`rejection(pdf = "(1 + x1^2 + x2^2)^-1.5", proposal = independent(components = [cauchy(), cauchy()]))`, fault.Unbounded, "heavier tail"},
		{`rejection(pdf = "exp(-x1^2 - x2^2)", proposal = ` + square + ")", fault.Unbounded, "misses part"},
		{`rejection(pdf = "x1 > 5", proposal = ` + square + ")", fault.NoAcceptance, "misses the target"},
		{`rejection(pdf = "exp(-(x1^2 + x2^2)/2)", bound = 12.5, proposal = ` + wide + ")", fault.BoundViolated, "12.56"},
		{`rejection(pdf = "exp(-(x1^2 + x2^2)/2)", squeeze = "1 - (x1^2 + x2^2)/4", proposal = ` + wide + ")", fault.BoundViolated, "squeeze"},
		{`rejection(pdf = "x1", proposal = ` + wide + ")", fault.BadArgument, "negative"},
		{`rejection(pdf = "1", support = [[0, 1]], proposal = ` + square + ")", fault.BadArgument, "1 rows"},

		{`ratioOfUniforms(pdf = "(1 + abs(x))^-1.5")`, fault.Unbounded, "1/x²"},
		{`ratioOfUniforms(pdf = "(1 + abs(x))^-1.99")`, fault.Unbounded, "1/x²"},
		{`ratioOfUniforms(pdf = "exp(-(x - 1e8)^2/2)")`, fault.NoAcceptance, "shift to the mode, 100000000"},
		{`ratioOfUniforms(pdf = "exp(-x^2/2)", box = {a: 1, bMinus: -0.8, bPlus: 1})`, fault.BoundViolated, "bMinus"},
		{`ratioOfUniforms(pdf = "exp(-x^2/2)", box = {a: 1, bMinus: 0, bPlus: 1})`, fault.BoundViolated, "bMinus"},
		{`ratioOfUniforms(pdf = "exp(-x^2/2)", box = {a: 1, bPlus: 1})`, fault.BadArgument, "bMinus"},

		{`adaptiveRejection(pdf = "dnorm(x + 3) + dnorm(x - 3)")`, fault.NotLogConcave, "use density"},
		{`adaptiveRejection(pdf = "dnorm(x + 3) + dnorm(x - 3)", points = [2, 3, 4])`, fault.NotLogConcave, "use density"},
		{`adaptiveRejection(pdf = "dnorm(x) (1 + (x > 1))")`, fault.NotLogConcave, "near"},

		{`region(inside = "x1 > x2 + 2", box = [[0, 1], [0, 1]])`, fault.NoAcceptance, "inside"},
		{`region(inside = "x1^2 + x2^2 - 1", box = [[0, 1], [0, 1]])`, fault.BadArgument, "condition"},
		{`region(inside = "x1 < 1", box = [[0, 1], [2, 1]])`, fault.BadArgument, "box[1]"},
	} {
		t.Run(c.text, func(t *testing.T) { lawtest.Refuses(t, c.code, func() { law.From(c.text) }, c.words) })
	}
}

func TestStuckGeneratorEndsTheLoop(t *testing.T) {
	for _, spec := range []string{
		"rejection(" + linkage + ", proposal = uniform())", `region(inside = "x1 > 0.5", box = [[0, 1]])`,
		`ratioOfUniforms(pdf = "exp(-x^2/2)")`,
	} {
		g := rng.Open(0.0, value.Of("algorithm", "lcg", "a", 1.0, "c", 0.0))
		lawtest.Refuses(t, fault.NoAcceptance, func() { lawtest.DrawsFrom(law.From(spec), 1, g) }, "stuck")
	}
}

// Arithmetic that fails where it cannot matter is not held against a function.
func TestHarmlessFailuresOfArithmetic(t *testing.T) {
	whole, half := []float64{math.Inf(-1), math.Inf(1)}, []float64{0, math.Inf(1)}
	for name, c := range map[string]struct {
		pdf             lawtest.Function
		support         []float64
		integral, x, at float64
	}{
		"∞/∞ far out":   {func(x float64) float64 { return math.Exp(x) / math.Pow(1+math.Exp(x), 2) }, whole, 1, 0, 0.25},
		"x/0 at an end": {func(x float64) float64 { return x * x * x / (math.Exp(x) - 1) }, half, math.Pow(math.Pi, 4) / 15, 1, 1 / (math.E - 1)},
		"0/0 at an end": {func(x float64) float64 { return math.Exp(-1/x) / (x * x * x) }, half, 1, 0, 0},
		"0/0 inside":    {func(x float64) float64 { return x / math.Sinh(x) }, whole, math.Pi * math.Pi / 2, 0, 1},
		"rounding":      {func(x float64) float64 { return x*x - 0.2*x + 0.01 }, []float64{0, 1}, 0.73 / 3, 1, 0.81},
		"underflow":     {func(x float64) float64 { return bell(x - 12345.678) }, whole, math.Sqrt(2 * math.Pi), 12345.678, 1},
	} {
		d := law.Make("density", "pdf", c.pdf, "support", c.support)
		lawtest.Close(t, name+": the integral", math.Exp(lawtest.Info(d, "logIntegral")), c.integral, 1e-11)
		lawtest.Close(t, name+": the density", d.PDF(c.x)*c.integral, c.at, 1e-11)
		if lo, hi := d.Support(); lo != c.support[0] || hi != c.support[1] {
			t.Errorf("%v: the support is [%v, %v]", name, lo, hi)
		}
	}
}

func TestSpikeOnOtherMass(t *testing.T) {
	spike := func(x float64) float64 { return bell(x) + 1000*bell((x-7.4321)/1e-3) }
	for _, pdf := range []any{lawtest.Function(spike), "exp(-x^2/2) + 1e7 exp(-((x - pi - 1/3)/1e-7)^2/2)", "exp(-x^2/2) + 1e7 exp(-((3x - 20)/3e-7)^2/2)"} {
		d := law.Make("density", "pdf", pdf)
		lawtest.Close(t, "the integral", math.Exp(lawtest.Info(d, "logIntegral")), 2*math.Sqrt(2*math.Pi), 1e-8)
	}
}

func TestPointsFindWhatTheSearchCannot(t *testing.T) {
	pdf := lawtest.Function(func(x float64) float64 { return bell((x - 77777.7) / 1e-4) })
	lawtest.Refuses(t, fault.BadArgument, func() { law.Make("density", "pdf", pdf) }, "support", "points")
	for _, kind := range []string{"density", "adaptiveRejection"} {
		d := law.Make(kind, "pdf", pdf, "points", []float64{77777.7})
		lawtest.Fits(t, law.From("normal(mean = 77777.7, sd = 1e-4)"), lawtest.Draws(d, 20000, 1))
	}
}

// Endless oscillation cannot be resolved, and info must own up to it.
func TestRoughDensityReportsItsError(t *testing.T) {
	d := law.From(`density(pdf = "sin(x)^2/x^2")`)
	uError := lawtest.Info(d, "uError")
	if off := math.Abs(lawtest.Info(d, "logIntegral") - math.Log(math.Pi)); off > uError || uError > 1e-5 || d.Info().Get("warning") == nil {
		t.Errorf("the integral is out by %v, and info is %v", off, d.Info())
	}
}
