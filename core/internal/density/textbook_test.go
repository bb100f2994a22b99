package density_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/value"
)

// textbook gives each family's density or mass function as a book prints it, constant
// and all. In the spec, a and b are shapes, s a scale, m a place, p a chance and n a count.
var textbook = [][2]string{
	{"arcsine(min = m, max = m + s)", "1/(pi sqrt((x - m)(m + s - x)))"},
	{"bates(n = 2)", "2 - 4 abs(x - 1/2)"},
	{"bernoulli(p = p)", "p^x (1 - p)^(1 - x)"},
	{"beta(alpha = a, beta = b)", "gamma(a + b)/(gamma(a) gamma(b)) * x^(a - 1) (1 - x)^(b - 1)"},
	{"betaBinomial(n = n, alpha = a, beta = b)", "choose(n, x) beta(x + a, n - x + b)/beta(a, b)"},
	{"betaPrime(alpha = a, beta = b)", "x^(a - 1) (1 + x)^(-a - b)/beta(a, b)"},
	{"binomial(n = n, p = p)", "choose(n, x) p^x (1 - p)^(n - x)"},
	{"cauchy(location = m, scale = s)", "s/(pi (s^2 + (x - m)^2))"},
	{"chi(df = a)", "x^(a - 1) exp(-x^2/2)/(2^(a/2 - 1) gamma(a/2))"},
	{"chiSquared(df = a)", "x^(a/2 - 1) exp(-x/2)/(2^(a/2) gamma(a/2))"},
	{"cosine(location = m, scale = s)", "(1 + cos(pi (x - m)/s))/(2s)"},
	{"discreteUniform(min = -n, max = 2n)", "1/(3n + 1)"},
	{"erlang(shape = n, rate = s)", "s^n x^(n - 1) exp(-s x)/gamma(n)"},
	{"exponential(rate = s)", "s exp(-s x)"},
	{"f(df1 = a, df2 = b)", "sqrt((a x)^a b^b/(a x + b)^(a + b))/(x beta(a/2, b/2))"},
	{"frechet(shape = a, scale = s)", "a/s * (x/s)^(-1 - a) exp(-(x/s)^(-a))"},
	{"gamma(shape = a, scale = s)", "x^(a - 1) exp(-x/s)/(gamma(a) s^a)"},
	{"geometric(p = p)", "(1 - p)^(x - 1) p"},
	{"gumbel(location = m, scale = s)", "exp(-(x - m)/s - exp(-(x - m)/s))/s"},
	{"hypergeometric(population = 5n, successes = 2n, draws = n)", "choose(2n, x) choose(3n, n - x)/choose(5n, n)"},
	{"inverseGamma(shape = a, scale = s)", "s^a/gamma(a) * x^(-a - 1) exp(-s/x)"},
	{"inverseGaussian(mean = s, shape = a s)", "sqrt(a s/(2 pi x^3)) exp(-a s (x - s)^2/(2 s^2 x))"},
	{"irwinHall(n = 3)", "(x^2 - 3 max(x - 1, 0)^2 + 3 max(x - 2, 0)^2)/2"},
	{"kumaraswamy(a = a, b = b)", "a b x^(a - 1) (1 - x^a)^(b - 1)"},
	{"laplace(location = m, scale = s)", "exp(-abs(x - m)/s)/(2s)"},
	{"levy(location = m, scale = s)", "sqrt(s/(2 pi)) exp(-s/(2(x - m)))/(x - m)^(3/2)"},
	{"logSeries(p = p)", "-p^x/(x log(1 - p))"},
	{"logistic(location = m, scale = s)", "exp(-(x - m)/s)/(s (1 + exp(-(x - m)/s))^2)"},
	{"lognormal(meanlog = log(s), sdlog = sqrt(a))", "exp(-(log(x) - log(s))^2/(2a))/(x sqrt(2 pi a))"},
	{"lomax(shape = a, scale = s)", "a/s * (1 + x/s)^(-(a + 1))"},
	{"negativeBinomial(r = a, p = p)", "gamma(x + a)/(gamma(x + 1) gamma(a)) * p^a (1 - p)^x"},
	{"noncentralChiSquared(df = a, ncp = b)", "exp(-(x + b)/2)/2 * (x/b)^(a/4 - 1/2) besselI(sqrt(b x), a/2 - 1)"},
	{"normal(mean = m, sd = s)", "1/(s sqrt(2 pi)) * exp(-(x - m)^2/(2 s^2))"},
	{"pareto(shape = a, scale = s)", "a s^a/x^(a + 1)"},
	{"poisson(lambda = a n)", "(a n)^x exp(-a n)/gamma(x + 1)"},
	{"power(shape = a)", "a x^(a - 1)"},
	{"rayleigh(scale = s)", "x/s^2 * exp(-x^2/(2 s^2))"},
	{"skewNormal(location = m, scale = s, shape = a - b)", "2/s * dnorm((x - m)/s) pnorm((a - b)(x - m)/s)"},
	{"studentT(df = a)", "gamma((a + 1)/2)/(sqrt(a pi) gamma(a/2)) * (1 + x^2/a)^(-(a + 1)/2)"},
	{"triangular(min = m, mode = m + p s, max = m + s)", "x < m + p s ? 2(x - m)/(p s^2) : 2(m + s - x)/((1 - p) s^2)"},
	{"uniform(min = m, max = m + s)", "1/s"},
	{"vonMises(kappa = a)", "exp(a cos(x))/(2 pi besselI(a, 0))"},
	{"weibull(shape = a, scale = s)", "a/s * (x/s)^(a - 1) exp(-(x/s)^a)"},
	{"zipf(exponent = 1 + a, n = n)", "x^(-1 - a)"},
}

// Each of them, typed into density or discrete, agrees with the family, warns, or says
// that a moment is out of reach. ROUNDS makes the run longer.
func TestTextbookDensities(t *testing.T) {
	rounds, _ := strconv.Atoi(cmp.Or(os.Getenv("ROUNDS"), "3"))
	random := rand.New(rand.NewPCG(1, 2))
	decades := func(lo, hi float64) float64 {
		x, _ := strconv.ParseFloat(strconv.FormatFloat(math.Pow(10, lo+(hi-lo)*random.Float64()), 'g', 3, 64), 64)
		return x
	}
	for range rounds {
		for _, c := range textbook {
			s := decades(-4, 4)
			params := value.Of("a", decades(-0.5, 2.3), "b", decades(-0.5, 2.3), "s", s, "m", s*math.Round(decades(0, 3)-30),
				"p", decades(-3, -0.005), "n", math.Round(decades(0, 3)))
			if err := fault.Catch(func() { compareTyped(t, c[0], c[1], params) }); err != nil {
				t.Errorf("%v with %v: %v", c[0], params, err)
			}
		}
	}
}

func compareTyped(t *testing.T, spec, formula string, params value.Object) {
	family := law.Make("model", "source", "y ~ "+spec, "params", params)
	lo, hi := family.Support()
	kind, key := "density", "pdf"
	if family.Discrete() {
		kind, key = "discrete", "pmf"
	}
	if !strings.Contains(formula, "x") {
		formula += " + 0x"
	}
	typed := law.Make(kind, key, formula, "support", []float64{lo, hi}, "params", params)
	tolerance := 1e-9
	if warning(typed) != "" {
		tolerance = 1e-4
	}
	agree := func(what string, got, want, size float64) {
		if !lawtest.Near(got, want, tolerance) && !(math.Abs(got-want) <= tolerance*size) {
			t.Errorf("%v with %v: %v is %v, not %v", spec, params, what, got, want)
		}
	}
	for _, side := range []law.Side{law.Lower, law.Upper} {
		for _, p := range []float64{1e-8, 0.01, 0.4} {
			// Beside a bound other than 0, the doubles are too coarse for a relative error.
			x := family.Inverse(p, side)
			agree(fault.Sprintf("the tail at %v", x), typed.Tail(x, side), family.Tail(x, side), 0.1)
		}
	}
	wantMean, wantVariance := family.Moments()
	if err := fault.Catch(func() {
		mean, variance := typed.Moments()
		if agree("the mean", mean, wantMean, family.Quantile(0.9)-family.Quantile(0.1)); !math.IsNaN(variance + wantVariance) {
			agree("the variance", variance, wantVariance, 0)
		}
	}); err != nil && (err.Code != fault.Unsupported || wantVariance < 1e100) {
		panic(err)
	}
}
