package derive_test

import (
	"math"
	"slices"
	"testing"

	_ "variate/core/internal/catalog"
	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
)

var (
	inf = math.Inf(1)
	nan = math.NaN()
)

// sampled checks the draws of d against want, and their batching and trace.
func sampled(t *testing.T, d, want *law.Dist) {
	t.Helper()
	lawtest.Fits(t, want, lawtest.Draws(d, 40000, 1))
	lawtest.Batching(t, d)
	lawtest.Traced(t, d)
}

// A built distribution must equal the named family that it is another route to,
// down to the given tail probability. The families are checked against mpmath.
func TestTwins(t *testing.T) {
	for _, c := range []struct {
		built, named string
		depth, tol   float64
	}{
		{"mixture(components = [gamma(shape = 2), gamma(shape = 2), normal()], weights = [1e308, 1e308, 0])", "gamma(shape = 2)", 1e-100, 1e-12},
		{"mixture(components = [uniform(max = 1), uniform(min = 1, max = 4)], weights = [1, 3])", "uniform(max = 4)", 1e-3, 1e-12},
		{"mixture(components = [poisson(lambda = 3)], method = 'inversion')", "poisson(lambda = 3)", 1e-50, 1e-12},
		{"scaleMixture(precision = gamma(shape = 2.5, rate = 2.5 * 4))", "studentT(df = 5, scale = 2)", 1e-100, 1e-9},
		{"scaleMixture(precision = gamma(shape = 0.5, rate = 0.5))", "cauchy()", 1e-50, 1e-9},
		{"scaleMixture(precision = gamma(shape = 1, rate = 1))", "studentT(df = 2)", 1e-50, 1e-9},
		{"scaleMixture(variance = exponential(rate = 1/18))", "laplace(scale = 3)", 1e-100, 1e-9},
		{"scaleMixture(variance = normal(mean = 4, sd = 0))", "normal(sd = 2)", 1e-100, 1e-9},
		{"transformed(base = normal(sd = 2), map = exp(x), inverse = log(y))", "lognormal(sdlog = 2)", 1e-100, 1e-10},
		{"transformed(base = normal(), map = m + s z, inverse = (x - m)/s, params = {m = 5, s = -2})", "normal(mean = 5, sd = 2)", 1e-100, 1e-10},
		{"transformed(base = gamma(shape = 3), map = 1/x, inverse = 1/y)", "inverseGamma(shape = 3)", 1e-100, 1e-10},
		{"transformed(base = gamma(shape = 2), map = 1/x, inverse = 1/y)", "inverseGamma(shape = 2)", 1e-100, 1e-10},
		{"transformed(base = uniform(), map = -log(u), inverse = exp(-x))", "exponential()", 1e-5, 1e-9},
		{"transformed(base = betaPrime(alpha = 2, beta = 3), map = x/(1+x), inverse = y/(1-y))", "beta(alpha = 2, beta = 3)", 1e-9, 1e-9},
		{"transformed(base = binomial(n = 9, p = 0.25), map = 9 - k, inverse = 9 - y)", "binomial(n = 9, p = 0.75)", 1e-9, 1e-12},
		{"inversion(quantile = -log(1 - u)/2)", "exponential(rate = 2)", 1e-5, 1e-8},
		{"inversion(quantile = tan(pi (u - 1/2)))", "cauchy()", 1e-5, 1e-8},
		{"inversion(quantile = (1 - u)^(-1/3))", "pareto(shape = 3)", 1e-4, 1e-7},
		{"inversion(quantile = ceil(log(1 - u)/log(0.7)))", "geometric(p = 0.3)", 1e-5, 1e-8},
		{"inversion(quantile = floor(4u))", "discreteUniform(min = 0, max = 3)", 1e-5, 1e-12},
		{"inversion(cdf = 1 - exp(-x^2), support = [0, Inf])", "weibull(shape = 2)", 1e-5, 1e-8},
		{"inversion(cdf = 1/(1 + exp(-x)))", "logistic()", 1e-5, 1e-8},
		{"inversion(cdf = 1/2 + atan(x)/pi)", "cauchy()", 1e-5, 1e-8},
		{"inversion(cdf = pnorm(x, 1e4, 0.01))", "normal(mean = 1e4, sd = 0.01)", 1e-5, 1e-8},
		{"inversion(cdf = min(max((x - 2)/3, 0), 1))", "uniform(min = 2, max = 5)", 1e-5, 1e-8},
		{"inversion(cdf = 1 - x^-2, support = [1, Inf])", "pareto(shape = 2)", 1e-5, 1e-8},
		{"inversion(cdf = 1 - 0.7^floor(x), support = [1, Inf])", "geometric(p = 0.3)", 1e-5, 1e-8},
		{"discrete(pmf = 4^k/k!, support = [0, Inf])", "poisson(lambda = 4)", 1e-100, 1e-10},
		{"discrete(pmf = 1000^k/k!, support = [0, Inf])", "poisson(lambda = 1000)", 1e-100, 1e-10},
		{"discrete(logpmf = k log(1e6) - lgamma(k + 1), support = [0, Inf])", "poisson(lambda = 1e6)", 1e-50, 1e-7},
		{"discrete(logpmf = k log(1e9) - lgamma(k + 1), support = [0, Inf])", "poisson(lambda = 1e9)", 1e-9, 1e-4},
		{"discrete(pmf = choose(2000, k) 3^k, support = [0, 2000])", "binomial(n = 2000, p = 0.75)", 1e-100, 1e-10},
		{"discrete(pmf = k^-2, support = [1, Inf])", "zipf(exponent = 2)", 1e-9, 1e-9},
		{"discrete(pmf = k^-1.1, support = [1, Inf])", "zipf(exponent = 1.1)", 0.2, 1e-9},
		{"discrete(pmf = k^-3.5, support = [1, Inf])", "zipf(exponent = 3.5)", 1e-15, 1e-9},
		{"discrete(pmf = 1/k, support = [1, 1e9])", "zipf(exponent = 1, n = 1e9)", 1e-3, 1e-9},
		{"discrete(logpmf = k log1p(-1e-7), support = [1, Inf])", "geometric(p = 1e-7)", 1e-50, 1e-9},
		{"discrete(pmf = 1, support = [-1e12, 3e12 + 0.5])", "discreteUniform(min = -1e12, max = 3e12)", 1e-3, 1e-9},
		{"independent(components = [beta(alpha = 2, beta = 5)])", "beta(alpha = 2, beta = 5)", 1e-9, 0},
		{"orderStatistics(base = normal(), n = 1)", "normal()", 1e-9, 0},
		{"model(source = 'x ~ gamma(shape = a)', params = {a = 2})", "gamma(shape = 2)", 1e-9, 0},
	} {
		t.Run(c.built, func(t *testing.T) {
			d, want := law.From(c.built), law.From(c.named)
			if d.Discrete() != want.Discrete() || (d.Nature == law.Continuous) != (want.Nature == law.Continuous) {
				t.Errorf("nature %v, want %v", d.Nature, want.Nature)
			}
			lo, hi := d.Support()
			wantLo, wantHi := want.Support()
			lawtest.Same(t, "support", []float64{lo + 0, hi + 0}, []float64{wantLo, wantHi})
			for _, p := range []float64{c.depth, math.Sqrt(c.depth) / 2, 0.13, 0.41} {
				for _, side := range []law.Side{law.Lower, law.Upper} {
					x := want.Inverse(p, side)
					if got := d.Inverse(p, side); !lawtest.Near(got, x, c.tol) {
						t.Errorf("quantile of %v (upper %v): got %v, want %v", p, side, got, x)
					}
					lawtest.Close(t, "tail", d.Tail(x, side), want.Tail(x, side), c.tol)
					lawtest.Close(t, "pdf", d.PDF(x), want.PDF(x), c.tol)
				}
			}
			mean, variance := d.Moments()
			wantMean, wantVariance := want.Moments()
			if math.Abs(mean) > 1e-9 || wantMean != 0 {
				lawtest.Close(t, "mean", mean, wantMean, c.tol)
			}
			lawtest.Close(t, "variance", variance, wantVariance, c.tol)
			sampled(t, d, want)
			lawtest.Same(t, "draws of its spec", lawtest.Draws(law.From(d.Args.Spec()), 20, 3), lawtest.Draws(d, 20, 3))
		})
	}
}

func TestWrongWeightIsSeen(t *testing.T) {
	right := law.From("mixture(components = [normal(), normal(mean = 4)], weights = [0.7, 0.3])")
	wrong := law.From("mixture(components = [normal(), normal(mean = 4)], weights = [0.68, 0.32])")
	sampled(t, right, right)
	lawtest.Fails(t, "a weight off by 0.02", func(t lawtest.T) { lawtest.Fits(t, right, lawtest.Draws(wrong, 40000, 1)) })
}

func TestValues(t *testing.T) {
	const (
		far      = "mixture(components = [normal(), normal(mean = 1000)], weights = [0.9999, 1e-4])"
		inflated = "mixture(components = [bernoulli(p = 0), exponential()], weights = [0.25, 0.75])"
		gapped   = "mixture(components = [uniform(), uniform(min = 2, max = 3)], weights = [0.9, 0.1])"
		tenths   = "transformed(base = poisson(lambda = 2), map = 0.1 k, inverse = 10 y)"
		falling  = "transformed(base = categorical(weights = [1, 1, 2], values = [0.5, 2, 3]), map = exp(-x), inverse = -log(y))"
		twoSided = "discrete(pmf = 0.5^abs(k), support = [-Inf, Inf])"
		lorentz  = "discrete(pmf = 1/(1 + k^2), support = [-Inf, Inf])"
		yule     = "discrete(pmf = gamma(k)/gamma(k + 3), support = [1, Inf])"
	)
	pdf, cdf, sf, quantile := (*law.Dist).PDF, (*law.Dist).CDF, (*law.Dist).SF, (*law.Dist).Quantile
	mean := func(d *law.Dist, _ float64) float64 { m, _ := d.Moments(); return m }
	variance := func(d *law.Dist, _ float64) float64 { _, v := d.Moments(); return v }
	for i, c := range []struct {
		spec    string
		f       func(*law.Dist, float64) float64
		x, want float64
	}{
		{far, quantile, 1 - 1e-6, 1002.326348}, {"mixture(components = [normal(mean = -9), normal(mean = 11)])", quantile, 0.5, 1},
		{inflated, pdf, 0, 0.25}, {inflated, pdf, 1, 0.75 / math.E}, {inflated, cdf, 0, 0.25}, {inflated, quantile, 0.2, 0},
		{inflated, quantile, 0.625, math.Ln2}, {inflated, variance, 0, 0.9375}, {gapped, quantile, 0.9, 1}, {gapped, quantile, 0.95, 2.5},
		{"mixture(components = [normal(), cauchy()])", mean, 0, nan},
		{"scaleMixture(variance = bernoulli(p = 0.25))", cdf, 0, 0.875}, {"scaleMixture(variance = bernoulli(p = 0.25))", quantile, 0.2, 0},
		{"scaleMixture(variance = poisson(lambda = 3))", variance, 0, 3}, {"scaleMixture(variance = exponential(rate = 0.5))", pdf, 0, 0.5},
		{"scaleMixture(precision = gamma(shape = 0.01))", mean, 0, nan},
		{"scaleMixture(variance = uniform())", pdf, 0, math.Sqrt(2 / math.Pi)},
		{tenths, pdf, 0.1 * math.Sqrt(9), 4 / 3.0 * math.Exp(-2)}, {tenths, cdf, 0.25, 5 * math.Exp(-2)}, {tenths, pdf, 0.25, 0}, {tenths, variance, 0, 0.02},
		{falling, quantile, 0.5, math.Exp(-3)}, {falling, cdf, 0.2, 0.75}, {falling, mean, 0, (math.Exp(-0.5) + math.Exp(-2) + 2*math.Exp(-3)) / 4},
		{"transformed(base = uniform(), map = sqrt(u), inverse = y^2)", pdf, 1, 2},
		{"transformed(base = poisson(lambda = 1e5), map = 2k, inverse = y/2)", variance, 0, 4e5},
		{twoSided, pdf, -2, 1.0 / 12}, {twoSided, variance, 0, 4}, {twoSided, cdf, -300, math.Pow(0.5, 299) / 3},
		{lorentz, pdf, 0, math.Tanh(math.Pi) / math.Pi}, {lorentz, cdf, -1e18, 1e-18 * math.Tanh(math.Pi) / math.Pi}, {lorentz, mean, 0, nan},
		{yule, sf, 1e5, 2 / (100001.0 * 100002)}, {yule, mean, 0, 2}, {yule, variance, 0, inf},
		{"discrete(pmf = mod(k, 2)/k^2, support = [1, Inf])", pdf, 1, 8 / (math.Pi * math.Pi)},
		{"discrete(pmf = (k == 0) + 3(k == 123456789), support = [0, Inf])", cdf, 5, 0.25},
		{"discrete(pmf = (k <= 2e7), support = [1, Inf])", mean, 0, 1e7 + 0.5},
		{"discrete(pmf = dnorm(k, 0, 3) + dnorm(k/7, -1e9, 1)/7, support = [-Inf, Inf])", cdf, -100, 0.5},
		{"discrete(pmf = (abs(k/1e3 - 1e3) < 0.0015), support = [0, Inf], points = [1e6])", pdf, 1e6, 1.0 / 3},
	} {
		t.Run(c.spec, func(t *testing.T) {
			if got := c.f(law.From(c.spec), c.x); !lawtest.Near(got, c.want, 1e-9) {
				t.Errorf("case %d at %v: got %v, want %v", i, c.x, got, c.want)
			}
		})
	}
	for _, spec := range []string{inflated, falling, lorentz, yule, "discrete(pmf = mod(k, 2)/k^1.2, support = [1, 1e12])"} {
		sampled(t, law.From(spec), law.From(spec))
	}
}

func TestGeneralisedInverse(t *testing.T) {
	d := law.From("inversion(cdf = x < 0 ? 0 : x < 1 ? x/4 : x < 2 ? 0.5 : x < 3 ? 0.5 + (x - 2)^2/4 : 1)")
	for i := 1; i < 1000; i++ {
		u := float64(i) / 1000
		if x := d.Quantile(u); d.CDF(x) < u || d.CDF(math.Nextafter(x, -inf)) >= u {
			t.Fatalf("quantile(%v) = %v is not the least x with cdf(x) ≥ u", u, x)
		}
	}
	lo, hi := d.Support()
	mean, _ := d.Moments()
	lawtest.Same(t, "values", []float64{lo, hi, d.Quantile(0.3), d.Quantile(0.5), d.Quantile(0.8), d.PDF(1), d.PDF(0.5), d.PDF(1.5)},
		[]float64{0, 3, 1, 1, 3, 0.25, 0.25, 0})
	lawtest.Close(t, "mean", mean, 1.0/8+1.0/4+2.0/3+3.0/4, 1e-7)
	sampled(t, d, d)
	q := law.From("inversion(quantile = u < 0.5 ? u : max(u, 0.75) + 1)")
	lawtest.Same(t, "from a quantile", []float64{q.CDF(1), q.PDF(1), q.PDF(0.2), math.Round(q.PDF(1.75) * 1e12)}, []float64{0.5, 0, 1, 0.25e12})
}

func TestMomentsOutOfReachAreRefused(t *testing.T) {
	for _, spec := range []string{
		"transformed(base = gamma(shape = 0.001), map = log(x) sin(log(x)/9)^2 log(1 - log(x/100)))", // the base underflows
		"discrete(pmf = (mod(k, 7) == 0)/k^3, support = [1, Inf])",
	} {
		lawtest.Refuses(t, fault.Unsupported, func() { law.From(spec).Moments() }, "too far out")
	}
}

func TestEndsAndNatureOfACDF(t *testing.T) {
	if _, hi := law.From("inversion(cdf = pnorm(x)/2 + pnorm(x, 1e6)/2)").Support(); hi != inf {
		t.Errorf("a normal tail ends at %v", hi)
	}
	d := law.From("inversion(cdf = 1 - 1/(floor(x) + 1), support = [1, Inf])")
	if mean, _ := d.Moments(); d.Nature != law.Integers || mean != inf {
		t.Errorf("a long staircase has the nature %v and the mean %v", d.Nature, mean)
	}
}

func TestVectors(t *testing.T) {
	d := law.From(`independent(components = [exponential(rate = 2), mixture(weights = [1, 3], components = [
		multivariateNormal(mean = [0, 0], covariance = [[1, 0.5], [0.5, 1]]),
		independent(components = [normal(mean = 4), normal(mean = -4)])])])`)
	lawtest.Same(t, "mean", d.Vector.Mean(), []float64{0.5, 3, -3})
	lawtest.Same(t, "covariance", d.Vector.Covariance(), []float64{0.25, 0, 0, 0, 4, -2.875, 0, -2.875, 4})
	lawtest.Close(t, "density", d.DensityAt([]float64{0, 4, -4}, false), 2*(0.75+0.25*math.Exp(-32)/math.Sqrt(0.75))/(2*math.Pi), 1e-13)
	xs := lawtest.Draws(d, 40000, 1)
	lawtest.Fits(t, law.From("mixture(components = [normal(), normal(mean = -4)], weights = [1, 3])"), lawtest.Column(xs, 3, 2))
	lawtest.Batching(t, d)
	lawtest.Traced(t, d)
	sampled(t, law.From("transformed(base = independent(components = [normal(), normal()]), map = x1^2 + x2^2)"), law.From("chiSquared(df = 2)"))
}

func TestOrderStatistics(t *testing.T) {
	d := law.From("orderStatistics(base = uniform(), n = 5)")
	xs := lawtest.Draws(d, 40000, 1)
	for j := range 5 {
		lawtest.Fits(t, law.Make("beta", "alpha", float64(j+1), "beta", float64(5-j)), lawtest.Column(xs, 5, j))
	}
	lawtest.Batching(t, d)
	lawtest.Traced(t, d)
	lawtest.Close(t, "density", d.DensityAt([]float64{.1, .2, .3, .4, .5}, false), 120, 1e-13)
	lawtest.Close(t, "density out of order", d.DensityAt([]float64{.2, .1, .3, .4, .5}, false), 0, 0)
	coins := law.From("orderStatistics(base = bernoulli(p = 0.5), n = 3)")
	lawtest.Close(t, "mass with ties", coins.DensityAt([]float64{0, 1, 1}, false), 0.375, 1e-13)
	lawtest.Close(t, "mean of the least coin", coins.Vector.Mean()[0], 0.125, 1e-10)
	lawtest.Close(t, "mean of the largest", law.From("orderStatistics(base = exponential(), n = 3)").Vector.Mean()[2], 11.0/6, 1e-10)
	long := lawtest.Draws(law.From("orderStatistics(base = normal(), n = 1e5)"), 1, 1)
	if lawtest.Fits(t, law.From("normal()"), long); !slices.IsSorted(long) {
		t.Error("the draws are not in order")
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		spec             string
		code             fault.Code
		parameter, words string
	}{
		{"mixture(components = [normal()], weights = [1, 2])", fault.BadArgument, "weights", "one weight for each"},
		{"mixture(components = [normal(), sphere(dim = 2)])", fault.BadArgument, "components", "components[1] has dimension 2"},
		{"scaleMixture(variance = normal())", fault.BadArgument, "variance", "positive"},
		{"scaleMixture(precision = poisson(lambda = 1))", fault.BadArgument, "precision", "positive"},
		{"scaleMixture(variance = transformed(base = normal(), map = x))", fault.BadArgument, "variance", "was drawn"},
		{"transformed(base = normal(), map = x^2, inverse = sqrt(y))", fault.BadArgument, "", "inverse"},
		{"transformed(base = normal(), map = exp(x), inverse = 2 log(y))", fault.BadArgument, "inverse", "does not undo"},
		{"transformed(base = normal(), map = log(x))", fault.BadArgument, "map", "not a number at -"},
		{"independent(components = [sphere(dim = 4000), sphere(dim = 100)])", fault.Limit, "components", "4096"},
		{"orderStatistics(base = sphere(dim = 2), n = 3)", fault.BadArgument, "base", "single numbers"},
		{"orderStatistics(base = normal(), n = 1e9)", fault.Limit, "n", "limit"},
		{"inversion(quantile = -log(u))", fault.BadArgument, "quantile", "not increasing"},
		{"inversion(quantile = u + sin(512 pi u)/50)", fault.BadArgument, "quantile", "not increasing"},
		{"inversion(quantile = sqrt(u - 0.5))", fault.BadArgument, "quantile", "NaN"},
		{"inversion(quantile = 2u, support = [0, 1])", fault.BadArgument, "quantile", "outside the support"},
		{"inversion(cdf = 1 - exp(-x))", fault.BadArgument, "cdf", "support"},
		{"inversion(cdf = exp(-x^2))", fault.BadArgument, "cdf", "not increasing"},
		{"inversion(cdf = x + sin(20x)/10 * x (1 - x) * 4, support = [0, 1])", fault.BadArgument, "cdf", "not increasing"},
		{"inversion(cdf = x/2, support = [0, 1])", fault.BadArgument, "cdf", "only reaches 0.5"},
		{"inversion(cdf = 2x, support = [0, 1])", fault.BadArgument, "cdf", "cdf(1) is 2"},
		{"inversion(cdf = 0.9 pnorm(x))", fault.BadArgument, "cdf", "tends to 0.9"},
		{"discrete(pmf = 1/k, support = [1, Inf])", fault.NotIntegrable, "pmf", "no finite sum"},
		{"discrete(pmf = 1.001^k, support = [1, Inf])", fault.NotIntegrable, "pmf", "no finite sum"},
		{"discrete(pmf = 1, support = [-Inf, 0])", fault.NotIntegrable, "pmf", "no finite sum"},
		{"discrete(pmf = 1/(k log(k)^2), support = [2, Inf])", fault.Limit, "pmf", "beyond"},
		{"discrete(pmf = 1 + sin(k), support = [0, 1e9])", fault.Limit, "pmf", "irregular"},
		{"discrete(pmf = 3 - k, support = [0, 5])", fault.BadArgument, "pmf", "pmf(4) is -1"},
		{"discrete(pmf = 1/k^2, support = [0, Inf])", fault.BadArgument, "pmf", "pmf(0) is Infinity"},
		{"discrete(pmf = 0, support = [0, Inf])", fault.BadArgument, "pmf", "no mass"},
		{"discrete(pmf = 1, support = [0.2, 0.8])", fault.BadArgument, "support", "whole number"},
	} {
		t.Run(c.spec, func(t *testing.T) {
			err := lawtest.Refuses(t, c.code, func() { lawtest.Draws(law.From(c.spec), 1000, 1) }, c.words)
			if c.parameter != "" && err.Parameter != c.parameter {
				t.Errorf("blames %q: %s", err.Parameter, err.Message)
			}
		})
	}
}
