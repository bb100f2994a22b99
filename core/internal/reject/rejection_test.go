package reject_test

import (
	"math"
	"testing"

	_ "variate/core/internal/catalog"
	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
	"variate/core/internal/value"
)

const (
	linkage    = `pdf = "(2+θ)^69 (1-θ)^20 θ^11", support = [0, 1]`
	overflow   = `logpdf = "600v - 550 log(exp(v)+0.5) - 2 sqrt(exp(v)+0.5)"`
	squeezed   = `rejection(pdf = "dnorm(x)", proposal = laplace(), squeeze = "(1 - x^2/2)/sqrt(2 pi)")`
	normalTail = `density(logpdf = "-x^2/2", support = [1, Inf])`
	wide       = `multivariateNormal(mean = [0, 0], covariance = [[2, 0], [0, 2]])`
	square     = `independent(components = [uniform(), uniform()])`
)

// digits checks a figure that is given to six decimal places.
func digits(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 5e-7) {
		t.Errorf("%v is %v, want %v", what, got, want)
	}
}

// accepts traces n draws and checks the share of proposals that were accepted.
func accepts(t *testing.T, d *law.Dist, n int, rate float64) (log *trace.Log, proposals int) {
	t.Helper()
	log = d.Trace(rng.Seeded(3), make([]float64, n*d.Dim), 200)
	for _, wait := range log.Waits {
		proposals += int(wait)
	}
	lawtest.Count(t, "accepted proposals", n, proposals, rate)
	return log, proposals
}

func detail(err *fault.Error, name string) any {
	for _, d := range err.Details {
		if d.Name == name {
			return d.Value
		}
	}
	return nil
}

func number(step value.Object, key string) float64 { return step.Get(key).(float64) }

func TestBestBounds(t *testing.T) {
	laplace := func(rate float64) float64 { return math.Sqrt(2/math.Pi) * math.Exp(rate*rate/2) / rate }
	for _, c := range []struct {
		arguments, same   string
		bound, acceptance float64
	}{
		{`pdf = "x (1-x)^4", support = [0, 1], proposal = uniform()`, "beta(alpha = 2, beta = 5)", 0.08192, 0.406901},
		{`pdf = "x^(-1/2) (1-x)", support = [0, 1], proposal = power(shape = 0.5)`, "beta(alpha = 0.5, beta = 2)", 2, 2.0 / 3},
		{`pdf = "x^(-0.999) (1-x)", support = [0, 1], proposal = power(shape = 0.001)`, "beta(alpha = 0.001, beta = 2)", 1000, 1 / 1.001},
		{`pdf = "exp(-x^2/2)", proposal = cauchy()`, "normal()", 2 * math.Pi / math.Sqrt(math.E), 0.657745},
		{`pdf = "dnorm(x)", proposal = laplace()`, "normal()", laplace(1), 0.760173},
		{`pdf = "dnorm(x)", proposal = laplace(scale = 0.5)`, "normal()", laplace(2), 1 / laplace(2)},
		{`pdf = "dnorm(x)", support = [1, Inf], proposal = normal()`, normalTail, 1, 0.158655},
		{`pdf = "exp(-x^2/2)", support = [1, Inf], proposal = transformed(base = exponential(), map = "1 + x", inverse = "x - 1")`, normalTail, math.Exp(-0.5), 0.655680},
		// The supremum is at infinity.
		{`pdf = "1/(2 + x^2)", proposal = cauchy()`, "cauchy(scale = sqrt(2))", math.Pi, math.Sqrt(0.5)},
		{`pdf = "4^k/factorial(k)", support = [0, Inf], proposal = geometric(p = 0.2, start = 0)`, "poisson(lambda = 4)", 3125.0 / 24, math.Exp(4) * 24 / 3125},
		{`pdf = "k^-3", support = [1, Inf], proposal = zipf(exponent = 2)`, "zipf(exponent = 3)", math.Pi * math.Pi / 6, 0.730763},
		{`pdf = "choose(10, k)", proposal = discreteUniform(min = 0, max = 10)`, "binomial(n = 10, p = 0.5)", 2772, 1024.0 / 2772},
	} {
		t.Run(c.arguments, func(t *testing.T) {
			if err := fault.Catch(func() {
				d, same := law.From("rejection("+c.arguments+")"), law.From(c.same)
				if bound := lawtest.Info(d, "bound"); bound < c.bound || bound > c.bound*(1+1e-9) {
					t.Errorf("the bound is %v, want %v", bound, c.bound)
				}
				digits(t, "the acceptance", lawtest.Info(d, "acceptance"), c.acceptance)
				accepts(t, d, 20000, c.acceptance)
				lawtest.Fits(t, same, lawtest.Draws(d, 100000, 4))
				lo, _ := d.Support()
				lawtest.Close(t, "the least value", lo, same.Quantile(0), 0)
				x := same.Quantile(0.7)
				lawtest.Close(t, "cdf", d.CDF(x), same.CDF(x), 1e-9)
				lawtest.Close(t, "pdf", d.PDF(x), same.PDF(x), 1e-9)
			}); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestGeneticLinkage(t *testing.T) {
	d := law.From("rejection(" + linkage + ", proposal = uniform())")
	mean, variance := d.Moments()
	digits(t, "the mode", lawtest.Info(d, "mode"), 0.567598)
	digits(t, "log M", lawtest.Info(d, "logBound"), 42.067236)
	digits(t, "the acceptance", lawtest.Info(d, "acceptance"), 0.200706)
	digits(t, "the mean", mean, 0.560140)
	digits(t, "the sd", math.Sqrt(variance), 0.079154)
	lawtest.Moments(t, lawtest.Draws(d, 200000, 5), mean, variance)

	log, _ := accepts(t, d, 20000, 0.200706)
	lawtest.Fits(t, law.From("geometric(p = 0.200706)"), log.Waits)
}

func TestOverflowingDensityByEveryMethod(t *testing.T) {
	for _, spec := range []string{
		"density(" + overflow + ")", "adaptiveRejection(" + overflow + ")", "ratioOfUniforms(" + overflow + ")",
		"rejection(" + overflow + ", proposal = normal(mean = 7.8, sd = 0.3))",
	} {
		d := law.From(spec)
		mean, variance := d.Moments()
		digits(t, "the mean", mean, 7.818808)
		digits(t, "the sd", math.Sqrt(variance), 0.199789)
		lawtest.Moments(t, lawtest.Draws(d, 50000, 6), mean, variance)
	}
}

func TestSqueezeSavesEvaluations(t *testing.T) {
	d := law.From(squeezed)
	log, proposals := accepts(t, d, 100000, 0.760173)
	lawtest.Count(t, "proposals that skip the density", proposals-log.DensityCalls, proposals, 0.571843)
	plain := law.From(`rejection(pdf = "dnorm(x)", proposal = laplace())`)
	lawtest.Same(t, "draws with and without a squeeze", lawtest.Draws(d, 5000, 7), lawtest.Draws(plain, 5000, 7))
	for _, step := range log.Steps {
		x, height := number(step, "proposal"), number(step, "height")
		lawtest.Close(t, "the envelope", number(step, "envelope"), 1.315489*math.Exp(-math.Abs(x))/2, 1e-6)
		height *= math.Sqrt(2 * math.Pi)
		if step.Get("squeezed") != (height <= 1-x*x/2) || step.Get("accepted") != (height <= math.Exp(-x*x/2)) {
			t.Errorf("the step %v does not follow from its height", step)
		}
	}
}

func withBound(bound float64) *law.Dist {
	return law.Make("rejection", "pdf", "dnorm(x)", "proposal", "laplace()", "bound", bound)
}

func TestUsersBound(t *testing.T) {
	err := lawtest.Refuses(t, fault.BoundViolated, func() { withBound(1.2) }, "1.31549")
	digits(t, "the x that shows it", math.Abs(detail(err, "x").(float64)), 1)
	digits(t, "the acceptance under the bound that would do", lawtest.Info(withBound(detail(err, "bound").(float64)), "acceptance"), 0.760173)
	digits(t, "the acceptance under a rounded bound", lawtest.Info(withBound(1.315489), "acceptance"), 0.760173)
	lawtest.Refuses(t, fault.BoundViolated, func() { withBound(1.31548) })
	loose := withBound(10)
	lawtest.Close(t, "the bound", lawtest.Info(loose, "bound"), 10, 0)
	accepts(t, loose, 5000, 0.1)
}

// A spike that no search meets is still caught by the first proposal to land on it.
func TestEveryEvaluationIsChecked(t *testing.T) {
	const lo, hi = 0.31228, 0.31231
	for _, c := range []struct {
		spike float64
		more  []any
		code  fault.Code
	}{
		{5, nil, fault.BoundViolated},
		{0.1, []any{"squeeze", "0.5"}, fault.BoundViolated},
		{-1, nil, fault.BadArgument},
		{math.NaN(), nil, fault.BadArgument},
	} {
		pdf := lawtest.Function(func(x float64) float64 {
			if x > lo && x < hi {
				return c.spike
			}
			return 1
		})
		arguments := []any{"pdf", pdf, "support", []float64{0, 1}}
		methods := []*law.Dist{law.Make("rejection", append(append(c.more, "proposal", "uniform()"), arguments...)...)}
		if c.more == nil {
			methods = append(methods, law.Make("ratioOfUniforms", arguments...))
		}
		for _, d := range methods {
			err := lawtest.Refuses(t, c.code, func() { lawtest.Draws(d, 2e6, 8) })
			if x, _ := detail(err, "x").(float64); x < lo || x > hi {
				t.Errorf("%v: the error is at %v", err, x)
			}
			if bound, ok := detail(err, "bound").(float64); ok && bound < math.Sqrt(5) {
				t.Errorf("%v: that would not do", err)
			}
		}
	}
}

func TestRatioOfUniforms(t *testing.T) {
	for _, c := range []struct {
		arguments, same          string
		bMinus, bPlus, accepting float64
	}{
		{`pdf = "1/(1 + x^2)"`, "cauchy()", -1, 1, math.Pi / 4},
		{`pdf = "exp(-x^2/2)"`, "normal()", -0.857764, 0.857764, 0.730571},
		{`pdf = "exp(-(x - 1e4)^2/2)", shift = 1e4`, "normal(mean = 1e4)", -0.857764, 0.857764, 0.730571},
		{`pdf = "exp(-x)", support = [0, Inf]`, "exponential()", 0, 2 / math.E, math.E / 4},
		{`pdf = "exp(-x^2/2)", box = {a: 1, bMinus: -1, bPlus: 2}`, "normal()", -1, 2, math.Sqrt(2*math.Pi) / 6},
	} {
		d := law.From("ratioOfUniforms(" + c.arguments + ")")
		box := d.Info().Get("box").(value.Object)
		digits(t, "a", number(box, "a"), 1)
		digits(t, "bMinus", number(box, "bMinus"), c.bMinus)
		digits(t, "bPlus", number(box, "bPlus"), c.bPlus)
		digits(t, "the acceptance", lawtest.Info(d, "acceptance"), c.accepting)
		lawtest.Fits(t, law.From(c.same), lawtest.Draws(d, 100000, 9))
		accepts(t, d, 20000, c.accepting)
	}
	log, _ := accepts(t, law.From(`ratioOfUniforms(pdf = "1/(1 + x^2)")`), 1000, math.Pi/4)
	for _, step := range log.Steps {
		x1, x2 := number(step, "x1"), number(step, "x2")
		if step.Get("accepted") != (x1*x1+x2*x2 <= 1) || !lawtest.Near(number(step, "proposal"), x2/x1, 1e-14) {
			t.Errorf("the step %v is not that of the half disc", step)
		}
	}
}

func TestBatchingAndTracing(t *testing.T) {
	for _, spec := range []string{
		squeezed, "density(" + linkage + ")", "adaptiveRejection(" + linkage + ")", "ratioOfUniforms(" + linkage + ")",
		"rejection(" + linkage + ", proposal = uniform())",
		`rejection(pdf = "dnorm(x)", support = [1, 2], proposal = normal(method = "polar"))`,
		`rejection(pdf = "exp(-(x1^2 + x2^2)/2)", squeeze = "1 - (x1^2 + x2^2)/2", proposal = ` + wide + ")",
		`rejection(pdf = "dnorm(x)", proposal = adaptiveRejection(pdf = "exp(-abs(x))"))`,
		`region(inside = "x1 < x2", box = [[0, 1], [0, 2]])`,
	} {
		d := law.From(spec)
		lawtest.Batching(t, d)
		lawtest.Traced(t, d)
		lawtest.Same(t, "draws from its spec", lawtest.Draws(law.From(d.Args.Spec()), 50, 1), lawtest.Draws(d, 50, 1))
	}
}
