package catalog_test

import (
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"variate/core/internal/law"
	"variate/core/internal/lawtest"
)

func asCalled(d *law.Dist, f law.Function, x float64) float64 {
	xs := []float64{x}
	d.Apply(f, xs)
	return xs[0]
}

func TestLogTailsAndQuickPathsHoldAtAnyParameters(t *testing.T) {
	eachFamily(t, func(t *testing.T, f *law.Family) {
		lawtest.Property(t, 100, func(t *rapid.T) {
			d := anyDist(t, f)
			if d == nil || beyondReach(d) {
				return
			}
			agree := func(what string, got, want float64) {
				if got != want && !(math.Abs(got-want) <= 1e-10*math.Abs(want)+law.FarTail) {
					t.Errorf("%s is %v, not %v", what, got, want)
				}
			}
			p := rapid.SampledFrom([]float64{0.4, 0.93, 1e-5, 1e-300}).Draw(t, "p")
			for _, x := range []float64{d.Quantile(p), d.ISF(p), anyNumber(t, &law.Param{Name: "x", Slider: [2]float64{0, 5}})} {
				at := fmt.Sprint(" at ", x)
				agree("exp(logcdf)"+at, math.Exp(d.LogCDF(x)), d.CDF(x))
				agree("exp(logsf)"+at, math.Exp(d.LogSF(x)), d.SF(x))
				agree("the callers' pdf"+at, asCalled(d, law.PDF, x), d.PDF(x))
				agree("the callers' cdf"+at, asCalled(d, law.CDF, x), d.CDF(x))
				agree("the callers' sf"+at, asCalled(d, law.SF, x), d.SF(x))
			}
			agree("the callers' quantile", asCalled(d, law.Quantile, p), d.Quantile(p))
			agree("the callers' isf", asCalled(d, law.ISF, p), d.ISF(p))
		})
	})
}

// plainLaw hides all that a law offers beyond law.Law.
type plainLaw struct{ law.Law }

func TestAFarTailIsAddedUpFromTheDensityAlone(t *testing.T) {
	for spec, xs := range map[string][]float64{
		"normal(mean = 3, sd = 2)":     {-100, 90, 1e4, -1e9},
		"gamma(shape = 3)":             {1e-120, 800, 1e7},
		"beta(alpha = 40, beta = 300)": {1e-12, 0.97},
		"studentT(df = 1.5)":           {-1e200, 1e290, 1e308},
		"poisson(lambda = 1e9)":        {0, 9.9e8, 1.002e9, 1e13},
		"binomial(n = 5000, p = 0.4)":  {0, 3, 4000, 4999},
		"geometric(p = 1e-9)":          {1e12},
	} {
		d := law.From(spec)
		plain := &law.Dist{Law: plainLaw{d.Law}, Nature: d.Nature}
		for _, x := range xs {
			side := law.Side(x > d.Quantile(0.5))
			if d.Tail(x, side) >= law.FarTail {
				t.Errorf("%v is not far out in %s", x, spec)
			}
			lawtest.Close(t, fmt.Sprint(spec, " at ", x), plain.LogTail(x, side), d.LogTail(x, side), 1e-11)
		}
	}
}

func TestEveryFarTailIsTheSumOfItsDensity(t *testing.T) {
	eachVariant(t, func(t *testing.T, d *law.Dist) {
		plain, centre := &law.Dist{Law: plainLaw{d.Law}, Nature: d.Nature}, d.Quantile(0.5)
		for _, side := range []law.Side{law.Lower, law.Upper} {
			edge := d.Inverse(1e-12, side)
			for _, x := range []float64{centre + 2*(edge-centre), centre + 30*(edge-centre), centre + 1e4*(edge-centre), edge * 1e-200, edge * 1e200} {
				if log := d.LogTail(x, side); log < -700 && log > -1e12 {
					lawtest.Close(t, fmt.Sprint("the log tail at ", x), log, plain.LogTail(x, side), 1e-10)
				}
			}
		}
	})
}

// Zolotarev's leading term, which is exact to rounding this far out.
func TestTheLightTailOfAStableLawNearAlphaOne(t *testing.T) {
	for _, y := range []float64{25, 100, 400} {
		lawtest.Close(t, "at alpha = 1", law.From("stable(alpha = 1, beta = 1)").LogCDF(-y), -2/math.Pi*math.Exp(math.Pi*y/2-1), 1e-10)
		for _, alpha := range []float64{1 - 1e-5, 1 + 1e-5} {
			cos := math.Sin(math.Pi / 2 * (1 - alpha))
			x := y - math.Sin(math.Pi/2*alpha)/cos
			want := -math.Abs((1-alpha)/cos) * math.Pow(math.Abs(x*cos)/alpha, alpha/(alpha-1))
			lawtest.Close(t, fmt.Sprint("at alpha = ", alpha), law.Make("stable", "alpha", alpha, "beta", -1.0).LogSF(x), want, 1e-9)
		}
	}
}

func TestAQuantileAtTheHeightOfAStepIsThatStep(t *testing.T) {
	for spec, heights := range map[string][]float64{ // the cdf from the least value on
		"binomial(n = 2, p = 0.1)":                                  {0.81, 0.99},
		"binomial(n = 3, p = 0.3)":                                  {0.343, 0.784, 0.973},
		"binomial(n = 4, p = 0.5)":                                  {1. / 16, 5. / 16, 11. / 16, 15. / 16},
		"bernoulli(p = 0.9)":                                        {0.1},
		"categorical(weights = [0.7, 0.1, 0.1, 0.1])":               {0.7, 0.8, 0.9},
		"geometric(p = 0.1)":                                        {0.1, 0.19, 0.271, 0.3439},
		"negativeBinomial(r = 2, p = 0.6)":                          {0.36, 0.648, 0.8208},
		"hypergeometric(population = 10, successes = 4, draws = 3)": {1. / 6, 2. / 3, 29. / 30},
		"betaBinomial(n = 4, alpha = 1, beta = 1)":                  {0.2, 0.4, 0.6, 0.8},
		"zipf(exponent = 1, n = 4)":                                 {0.48, 0.72, 0.88},
		"discreteUniform(min = 1, max = 5)":                         {0.2, 0.4, 0.6, 0.8},
		"poisson(lambda = 2)":                                       {math.Exp(-2), 3 * math.Exp(-2), 5 * math.Exp(-2)},
	} {
		d := law.From(spec)
		first, _ := d.Support()
		for i, p := range heights {
			k := first + float64(i)
			got := [3]float64{asCalled(d, law.Quantile, p), asCalled(d, law.Quantile, p+1e-13), asCalled(d, law.ISF, math.Round((1-p)*3e4)/3e4)}
			if got[0] != k || got[1] != k+1 || got[2] != k && math.Abs(math.Remainder(p*3e4, 1)) < 1e-9 {
				t.Errorf("%s at %v: quantile, quantile just above and isf are %v; the step is at %v", spec, p, got, k)
			}
		}
	}
	if exact := law.From("binomial(n = 4, p = 0.5)"); asCalled(exact, law.Quantile, math.Nextafter(11./16, 1)) != 3 {
		t.Error("a step that is exact was taken to reach higher")
	}
}

func TestInfiniteDegreesOfFreedomGiveTheLimit(t *testing.T) {
	for spec, limit := range map[string]string{
		"studentT(df = Inf)":                       "normal()",
		"noncentralT(df = Inf, ncp = 2)":           "normal(mean = 2)",
		"f(df1 = 1, df2 = Inf)":                    "chiSquared(df = 1)",
		"f(df1 = 2, df2 = Inf)":                    "exponential()",
		"f(df1 = Inf, df2 = 2)":                    "inverseGamma(shape = 1)",
		"noncentralF(df1 = 1, df2 = Inf, ncp = 3)": "noncentralChiSquared(df = 1, ncp = 3)",
	} {
		d, want := law.From(spec), law.From(limit)
		for _, x := range []float64{0.01, 0.5, 1.5, 2, 3, 3.5, 5, 7, 9, 50, 3000} {
			for f := law.PDF; f <= law.LogSF; f++ {
				lawtest.Close(t, fmt.Sprint(spec, " function ", f, " at ", x), asCalled(d, f, x), asCalled(want, f, x), 1e-10)
			}
		}
		lawtest.Close(t, spec+" quantile", asCalled(d, law.Quantile, 0.975), want.Quantile(0.975), 1e-10)
		mean, variance := d.Moments()
		wantMean, wantVariance := want.Moments()
		lawtest.Close(t, spec+" mean", mean, wantMean, 1e-12)
		lawtest.Close(t, spec+" variance", variance, wantVariance, 1e-12)
	}
}

func TestNoncentralChiSquaredWithNoDegreesHasAnAtomAtZero(t *testing.T) {
	d := law.From("noncentralChiSquared(df = 0, ncp = 2000)")
	lawtest.Close(t, "logcdf(0)", d.LogCDF(0), -1000, 1e-15)
	lawtest.Close(t, "cdf(0)", law.From("noncentralChiSquared(df = 0, ncp = 2)").CDF(0), math.Exp(-1), 1e-15)
}
