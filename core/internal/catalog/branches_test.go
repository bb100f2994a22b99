package catalog_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/rng"
)

// At these parameters most draws take a branch that is rare or unused at ordinary ones.
func TestRareBranchesFitWhereTheyAreCommon(t *testing.T) {
	for _, spec := range []string{
		"gamma(shape = 0.001, scale = 1e300)", "gamma(shape = 0.002, rate = 1e-310)", "studentT(df = 0.001, scale = 1e-300)",
		"beta(alpha = 0.001, beta = 0.003)", `beta(alpha = 0.001, beta = 0.003, method = "gamma-ratio")`, "beta(alpha = 1e-320, beta = 3e-320)",
		`beta(alpha = 1e-320, beta = 3e-320, method = "gamma-ratio")`, "betaPrime(alpha = 0.002, beta = 0.005)", "f(df1 = 0.01, df2 = 0.1)",
		"gamma(shape = 0.5)", "beta(alpha = 0.5, beta = 2)", "beta(alpha = 3, beta = 0.4)", "f(df1 = 1, df2 = 1)", "studentT(df = 1.5)",
		"chi(df = 0.002)", "inverseGamma(shape = 0.001, scale = 1e-300)", "nakagami(shape = 0.001, spread = 1e300)",
		"inverseGaussian(mean = 1e150, shape = 1e-100)", "noncentralT(df = 0.01, ncp = 1)", "noncentralF(df1 = 0.1, df2 = 0.01, ncp = 2)",
		"weibull(shape = 0.002, scale = 1e300)", "pareto(shape = 0.001, scale = 1e-300)", "lomax(shape = 0.001, scale = 1e-300)",
		"lomax(shape = 70)", "kumaraswamy(a = 0.01, b = 1e3)", "logLogistic(shape = 0.002, scale = 1e-300)",
		"logUniform(min = 1e-300, max = 1e300)", "gpd(shape = 1000, scale = 1e-300)", "gpd(shape = -12)", "gev(shape = 0.01)",
		"gev(shape = 15, location = 1, scale = 15)", "gev(shape = -15)", "gompertz(shape = 1e-310)", "gompertz(shape = 1e305, scale = 1e300)",
		"rice(nu = 1e200, scale = 3e200)", "discreteUniform(min = 0, max = 3221225471)", "zipf(exponent = 1, n = 1e6)",
		"skellam(lambda1 = 3000, lambda2 = 5000)", "skellam(lambda1 = 0, lambda2 = 900)", "skellam(lambda1 = 900, lambda2 = 100)",
	} {
		d := law.From(spec)
		t.Run(spec, func(t *testing.T) {
			lawtest.Fits(t, d, lawtest.Draws(d, 3e5, 8))
			lawtest.Batching(t, d) // which holds the plain form of a sampler to its quick loop
		})
	}
}

// With 3·2^30 values, a product that is not refused makes every third one twice as likely.
func TestLemireRefusesTheBiasedProducts(t *testing.T) {
	xs := lawtest.Draws(law.From("discreteUniform(min = 0, max = 3221225471)"), 1e5, 1)
	lawtest.Share(t, "multiples of 3", xs, 1./3, func(k float64) bool { return math.Mod(k, 3) == 0 })

	// 2^32 is 4 more than a multiple of 7, so of the least bits that give each value, 4 must be refused.
	const middle = 1<<63 + 1<<40
	seven, refused := law.From("discreteUniform(min = 0, max = 6)"), 0
	for k := range uint64(7) {
		word := (k<<32 + 6) / 7 << 32
		g := rng.Scripted(word, middle, 1)
		if lawtest.DrawsFrom(seven, 1, g); g.Word() == 1 {
			refused++
		}
	}
	if refused != 4 {
		t.Errorf("%d products are refused, want 4", refused)
	}
}

// The sum of 13 uniforms differs from the normal most in its tails, where the
// squeezes leave the verdict to the exact density.
func TestTheSumOfUniformsAcceptsWithItsExactChanceFarOut(t *testing.T) {
	d, normal := law.From("irwinHall(n = 13)"), law.From(fmt.Sprintf("normal(mean = 6.5, sd = %v)", math.Sqrt(13./12)))
	g, top := rng.Seeded(2), 1+0.35/13
	for tried := 0; tried < 300; {
		w := g.Word()
		x, enough := normal.OneWord.FromWord(w)
		if !enough || math.Abs(x-6.5) < float64(tried)/80 {
			continue
		}
		tried++
		for _, factor := range []float64{1 - 1e-8, 1 + 1e-8} {
			u := factor * d.PDF(x) / normal.PDF(x) / top
			if got := lawtest.DrawsFrom(d, 1, rng.Scripted(w, uint64(u*0x1p53)<<11))[0]; lawtest.Near(got, x, 1e-12) != (factor < 1) {
				t.Fatalf("the proposal %v, with u at %v of its chance, gives %v", x, factor, got)
			}
		}
	}
}

func TestPoissonBinomialAtSizeIsTheBinomialOfEqualChances(t *testing.T) {
	d, want := law.Make("poissonBinomial", "p", slices.Repeat([]float64{0.3}, 5000)), law.From("binomial(n = 5000, p = 0.3)")
	lawtest.Fits(t, want, lawtest.Draws(d, 1e6, 1))
	for _, k := range []float64{0, 1, 700, 1400, 1500, 2300, 2500, 4999} {
		for f := law.PDF; f <= law.LogSF; f++ {
			lawtest.Close(t, fmt.Sprint("function ", f, " at ", k), asCalled(d, f, k), asCalled(want, f, k), 1e-10)
		}
	}
	lawtest.Refuses(t, fault.BadArgument, func() { law.From("poissonBinomial(p = [0.5, 1.5])") }, "p[1]")
	lawtest.Refuses(t, fault.Limit, func() { law.Make("poissonBinomial", "p", make([]float64, 1<<18+1)) }, "limit")
}
