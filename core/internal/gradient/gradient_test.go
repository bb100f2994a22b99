package gradient_test

import (
	"math"
	"strings"
	"testing"

	_ "variate/core/internal/catalog"
	"variate/core/internal/fault"
	"variate/core/internal/formula"
	"variate/core/internal/gradient"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/rng"
)

const draws = 40000

func estimate(of, spec, wrt string) *gradient.Result {
	return gradient.Estimate(formula.Read("of", of, nil), law.From(spec), wrt, draws, rng.Seeded(1))
}

func aims(t lawtest.T, what string, e gradient.Estimator, want float64) {
	t.Helper()
	if se := math.Sqrt(e.Variance / draws); e.Reason != "" || !(math.Abs(e.Estimate-want) <= lawtest.Z*se+1e-12) {
		t.Errorf("%s = %v ± %v (%s), want %v", what, e.Estimate, se, e.Reason, want)
	}
}

func TestAgainstExactDerivatives(t *testing.T) {
	const noPathwise, noScore = "pathwise", "score"
	for _, c := range []struct {
		of, spec, wrt string
		want          float64
		lacks, why    string
	}{
		{of: "x^2", spec: "normal(mean = 1.5)", wrt: "mean", want: 3},
		{of: "x^2", spec: "normal(mean = 1, sd = 3)", wrt: "sd", want: 6},
		{of: "x - 1e8", spec: "normal(mean = 1e8, sd = 1e-3)", wrt: "mean", want: 1},
		{of: "x", spec: "normal(sd = 1e-30)", wrt: "mean", want: 1},
		{of: "abs(x)", spec: "laplace(scale = 2)", wrt: "scale", want: 1},
		{of: "ifelse(x > 0, x, 0)", spec: "logistic()", wrt: "location", want: 0.5},
		{of: "1 / (1 + x^2)", spec: "cauchy(scale = 2)", wrt: "scale", want: -1. / 9},
		{of: "x", spec: "gumbel(location = 5, scale = 2)", wrt: "scale", want: 0.5772156649},
		{of: "x^2", spec: "studentT(df = 12)", wrt: "df", want: -0.02},
		{of: "x^2", spec: "exponential(rate = 2)", wrt: "rate", want: -0.5},
		{of: "x", spec: "lognormal(meanlog = 1, sdlog = 0.5)", wrt: "meanlog", want: math.Exp(1.125)},
		{of: "x", spec: "lognormal(meanlog = 1, sdlog = 0.5)", wrt: "sdlog", want: 0.5 * math.Exp(1.125)},
		{of: "x^2", spec: "gamma(shape = 2.5, rate = 2)", wrt: "shape", want: 1.5},
		{of: "log(x)", spec: "gamma(shape = 0.5)", wrt: "shape", want: math.Pi * math.Pi / 2},
		{of: "x", spec: "gamma(shape = 1e9)", wrt: "shape", want: 1},
		{of: "x", spec: "gamma(shape = 3, scale = 0.5)", wrt: "rate", want: -0.75},
		{of: "x", spec: "gamma(shape = 3)", wrt: "scale", want: 3},
		{of: "x", spec: "beta(alpha = 2, beta = 3)", wrt: "alpha", want: 0.12},
		{"x", "truncated(base = normal(), min = 0)", "min", 2 / math.Pi, noScore, "support moves"},
		{"x", "truncated(base = exponential(), max = 1)", "max", 1 / (math.E - 1) / (math.E - 1), noScore, "support moves"},
		{"x", "uniform(min = 1, max = 4)", "max", 0.5, noScore, "support moves"},
		{"x^2", "uniform(min = 0, max = 3)", "min", 1, noScore, "support moves"},
		{"x", "pareto(shape = 6, scale = 2)", "scale", 1.2, noScore, "support moves"},
		{"x", "normal(mean = 1e18)", "mean", 1, noScore, "narrow"},
		{"x^2", "poisson(lambda = 3)", "lambda", 7, noPathwise, "single points"},
		{"x", "binomial(n = 10, p = 0.999999)", "p", 10, noPathwise, "single points"},
		{"x > 0", "normal()", "mean", 0.3989422804, noPathwise, "jumps at x = 0,"},
		{"5x + 0.01 (x > 1.3)", "normal()", "mean", 5.0017137, noPathwise, "jumps at x = 1.3,"},
		{"x + (x > 5)", "normal()", "mean", 1, noPathwise, "jumps at x = 5,"},
		{"floor(x)", "exponential()", "rate", -math.E / (math.E - 1) / (math.E - 1), noPathwise, "jumps"},
	} {
		r := estimate(c.of, c.spec, c.wrt)
		for name, e := range map[string]gradient.Estimator{"pathwise": r.Pathwise, "score": r.Score} {
			what := strings.Join([]string{name, c.of, c.spec, c.wrt}, "; ")
			if name != c.lacks {
				aims(t, what, e, c.want)
			} else if !strings.Contains(e.Reason, c.why) {
				t.Errorf("%s: the reason is %q", what, e.Reason)
			}
		}
		if r.Warning != "" {
			t.Errorf("%s of %s: %s", c.of, c.spec, r.Warning)
		}
	}
}

func TestTermsOfTheWorkedExample(t *testing.T) {
	r, xs := estimate("x^2", "normal(mean = 1)", "mean"), lawtest.Draws(law.From("normal(mean = 1)"), gradient.Kept, 1)
	for i, x := range xs {
		if r.Pathwise.Terms[i] != 2*x || math.Abs(r.Score.Terms[i]-x*x*(x-1)) > 1e-9*x*x {
			t.Fatalf("at %v the terms are %v and %v", x, r.Pathwise.Terms[i], r.Score.Terms[i])
		}
	}
	lawtest.Moments(t, r.Pathwise.Terms, 2, 4)
	lawtest.Close(t, "variance", r.Pathwise.Variance, 4, lawtest.Z*math.Sqrt(2./draws))
	lawtest.Fails(t, "a target 5% off", func(t lawtest.T) { aims(t, "pathwise", r.Pathwise, 2.1) })
}

// At shape 1, ∂X/∂shape is log x + γ + eˣE₁(x), which a continued fraction gives.
func TestImplicitDerivativeOfGamma(t *testing.T) {
	terms := estimate("x", "gamma(shape = 1)", "shape").Pathwise.Terms
	for i, x := range lawtest.Draws(law.From("gamma(shape = 1)"), 2000, 1) {
		rest := 0.0
		for k := 2000.0; k > 0; k-- {
			rest = k * k / (x + 2*k + 1 - rest)
		}
		if x > 0.1 {
			lawtest.Close(t, "∂X/∂shape", terms[i], math.Log(x)+0.5772156649015329+1/(x+1-rest), 1e-8)
		}
	}
}

func TestAMeanThatDoesNotExistIsFlagged(t *testing.T) {
	if estimate("x", "cauchy()", "location").Warning == "" {
		t.Errorf("no warning")
	}
}

func TestAPointMassHasNeitherEstimator(t *testing.T) {
	if r := estimate("x", "normal(sd = 0)", "mean"); r.Pathwise.Reason == "" || r.Score.Reason == "" {
		t.Errorf("the reasons are %q and %q", r.Pathwise.Reason, r.Score.Reason)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range [][4]string{
		{"x", "normal()", "men", `"mean"`},
		{"x", "binomial(n = 5, p = 0.5)", "n", "varies continuously"},
		{"x", "bernoulli(p = 1)", "p", "edge"},
		{"log(x)", "normal()", "mean", "of is NaN at the draw"},
	} {
		lawtest.Refuses(t, fault.BadArgument, func() { estimate(c[0], c[1], c[2]) }, c[3])
	}
	lawtest.Refuses(t, fault.Unsupported, func() { estimate("x", "sphere(dim = 2)", "dim") }, "vectors")
}

// The means of cos and sin are the parts of the characteristic function at 1.
func TestStable(t *testing.T) {
	const n = 4000 // its density is an integral
	for _, c := range []struct {
		of, spec, wrt string
		want          float64
	}{
		{"sin(x)", "stable(alpha = 1.5)", "location", 1 / math.E},
		{"cos(x)", "stable(alpha = 1.5)", "scale", -1.5 / math.E},
		{"sin(x)", "stable(alpha = 1.5)", "beta", -1 / math.E},
		{"cos(x)", "stable(alpha = 1.5, scale = 0.5)", "alpha", math.Exp(-math.Sqrt(0.125)) * math.Sqrt(0.125) * math.Ln2},
		{"sin(x)", "stable(alpha = 1, beta = 0.8, scale = 0.5)", "location", math.Exp(-0.5)},
	} {
		r := gradient.Estimate(formula.Read("of", c.of, nil), law.From(c.spec), c.wrt, n, rng.Seeded(1))
		for _, e := range []gradient.Estimator{r.Pathwise, r.Score} {
			if se := math.Sqrt(e.Variance / n); e.Reason != "" || !(math.Abs(e.Estimate-c.want) <= lawtest.Z*se) {
				t.Errorf("%v = %v ± %v (%s)", c, e.Estimate, se, e.Reason)
			}
		}
	}
	// Each pathwise term is the move of the same draw when the scale moves.
	at := func(scale float64) *law.Dist { return law.Make("stable", "alpha", 1.0, "beta", 0.8, "scale", scale) }
	terms := gradient.Estimate(formula.Read("of", "x", nil), at(0.5), "scale", 20, rng.Seeded(1)).Pathwise.Terms
	below, above := lawtest.Draws(at(0.5-1e-5), 20, 1), lawtest.Draws(at(0.5+1e-5), 20, 1)
	for i, term := range terms {
		lawtest.Close(t, "∂X/∂scale", term, (above[i]-below[i])/2e-5, 1e-6)
	}
	lawtest.Refuses(t, fault.Limit, func() {
		gradient.Estimate(formula.Read("of", "x", nil), at(1), "location", 1e7, rng.Seeded(1))
	}, "ask for fewer")
}
