package catalog_test

import (
	"fmt"
	"math"
	"testing"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/rng"
	"variate/core/internal/value"
)

// cheapDraw is the most steps that a draw may cost for a million to be made. Only
// inversion that searches over integrals or series costs more, and gets fewer.
const cheapDraw = 400

func TestAMillionDrawsFitTheLaw(t *testing.T) {
	eachMethod(t, func(t *testing.T, d *law.Dist) {
		n := 1_000_000
		if d.Cost() > cheapDraw {
			n = affordable(d, n)
		}
		xs := lawtest.Draws(d, n, 1)
		lawtest.Fits(t, d, xs)
		if mean, variance := d.Moments(); variance < math.Inf(1) {
			lawtest.Mean(t, "mean", xs, mean)
		}
	})
}

// The quantile is in turn checked to ten digits.
func TestInversionIsTheQuantileOfTheUniform(t *testing.T) {
	eachFamily(t, func(t *testing.T, f *law.Family) {
		d, g := law.From(with(law.ParseText(f.Example), "method", law.Inversion)), rng.Seeded(2)
		for _, x := range lawtest.Draws(d, 100, 2) {
			lawtest.Close(t, "draw", x, d.Quantile(g.Open()), 1e-10)
		}
	})
}

func TestDrawsFitAtTinyAndHugeParameters(t *testing.T) {
	eachFamily(t, func(t *testing.T, f *law.Family) {
		for _, spec := range variants(f, 1e-9, 1e-2, 1e3, 1e9) {
			for _, method := range f.Methods {
				if d := build(with(spec, "method", method)); d != nil && method != law.Inversion && affordable(d, 3e4) > 100 {
					t.Run(fmt.Sprint(d.Args.Spec()), func(t *testing.T) { lawtest.Fits(t, d, lawtest.Draws(d, affordable(d, 3e4), 3)) })
				}
			}
		}
	})
}

func TestEverySoundGeneratorGivesTheLaw(t *testing.T) {
	eachMethod(t, func(t *testing.T, d *law.Dist) {
		for _, algorithm := range rng.Algorithms()[1:] {
			t.Run(algorithm, func(t *testing.T) {
				fresh := func() *rng.Gen { return rng.Open(42.0, value.Of("algorithm", algorithm)) }
				lawtest.Fits(t, d, lawtest.DrawsFrom(d, affordable(d, 1e5), fresh()))
				if d.Args.Method != law.Inversion {
					lawtest.BatchingFrom(t, d, fresh)
				}
			})
		}
	})
}

func TestBatchingAndTracingChangeNothing(t *testing.T) {
	eachMethod(t, func(t *testing.T, d *law.Dist) {
		lawtest.Batching(t, d)
		lawtest.Traced(t, d)
	})
}

func TestASpecGivesTheSameDraws(t *testing.T) {
	eachMethod(t, func(t *testing.T, d *law.Dist) {
		lawtest.Same(t, "draws", lawtest.Draws(law.From(d.Args.Spec()), 20, 4), lawtest.Draws(d, 20, 4))
	})
}

func TestAStuckGeneratorGivesFiniteDrawsOrAnError(t *testing.T) {
	eachMethod(t, func(t *testing.T, d *law.Dist) {
		for _, state := range []float64{0, 1 << 31, 1<<32 - 1} {
			var xs []float64
			g := rng.Open(state, value.Of("algorithm", "lcg", "a", 1.0, "c", 0.0))
			if err := fault.Catch(func() { xs = lawtest.DrawsFrom(d, 5, g) }); err != nil && err.Code != fault.NoAcceptance {
				t.Errorf("stuck at %v: %s: %v", state, err.Code, err)
			}
			lawtest.InSupport(t, d, xs)
			for _, x := range xs {
				if math.IsInf(x, 0) {
					t.Fatalf("stuck at %v: a draw is %v", state, x)
				}
			}
		}
	})
}

func TestDegenerateParametersGiveThePointMass(t *testing.T) {
	for text, want := range map[string]float64{
		"normal(mean = 3, sd = 0)": 3, "lognormal(meanlog = 0, sdlog = 0)": 1, "uniform(min = 2, max = 2)": 2,
		"studentT(df = 3, location = 1, scale = 0)": 1, "cauchy(location = -1, scale = 0)": -1, "laplace(scale = 0)": 0,
		"logistic(scale = 0)": 0, "gumbel(location = 2, scale = 0)": 2, "weibull(shape = 2, scale = 0)": 0,
		"frechet(shape = 2, scale = 0, location = 5)": 5, "pareto(shape = 1, scale = 0)": 0, "lomax(shape = 1, scale = 0)": 0,
		"rayleigh(scale = 0)": 0, "cosine(location = 4, scale = 0)": 4, "arcsine(min = 1, max = 1)": 1,
		"triangular(min = 1, mode = 1, max = 1)": 1, "bernoulli(p = 0)": 0, "bernoulli(p = 1)": 1,
		"binomial(n = 7, p = 0)": 0, "binomial(n = 7, p = 1)": 7, "binomial(n = 0, p = 0.5)": 0, "poisson(lambda = 0)": 0,
		"geometric(p = 1)": 1, "geometric(p = 1, start = 0)": 0, "negativeBinomial(r = 3, p = 1)": 0,
		"negativeBinomial(r = 0, p = 0.5)": 0, "logSeries(p = 0)": 1, "zipf(exponent = 2, n = 1)": 1,
		"betaBinomial(n = 0, alpha = 1, beta = 1)": 0, "discreteUniform(min = -3, max = -3)": -3,
		"categorical(weights = [0, 1, 0])": 1, "hypergeometric(population = 9, successes = 4, draws = 9)": 4,
		"hypergeometric(population = 0, successes = 0, draws = 0)": 0,
	} {
		for _, method := range law.From(text).Args.Family.Methods {
			d := law.From(with(law.ParseText(text), "method", method))
			mean, variance := d.Moments()
			lawtest.Same(t, text+" by "+method,
				append(lawtest.Draws(d, 2, 5), mean, d.Quantile(0.3), d.ISF(0.3), variance, d.PDF(want), d.CDF(want), d.CDF(want-0.5)),
				[]float64{want, want, want, want, want, 0, 1, 1, 0})
		}
	}
}

func TestTheChecksFailOnSlightlyWrongSamplers(t *testing.T) {
	// Each family's own draws, with one in thirty raised to the next if that is larger.
	eachFamily(t, func(t *testing.T, f *law.Family) {
		d := law.From(f.Example)
		xs := lawtest.Draws(d, affordable(d, 1e6), 6)
		for i := 0; i+1 < len(xs); i += 30 {
			xs[i] = max(xs[i], xs[i+1])
		}
		lawtest.Fails(t, "a lean to the right", func(t lawtest.T) { lawtest.Fits(t, d, xs) })
	})
	unchanged := func(x float64) float64 { return x }
	for _, c := range []struct {
		right, wrong string
		spoil        func(x float64) float64
	}{
		{"normal()", "normal(sd = 1.01)", unchanged},
		{"normal()", "studentT(df = 60)", unchanged},
		{"gamma(shape = 2.5)", "gamma(shape = 2.52)", unchanged},
		{"binomial(n = 100, p = 0.3)", "binomial(n = 100, p = 0.3005)", unchanged},
		{"exponential()", "exponential()", func(x float64) float64 { return math.Mod(x, 9) }},
		{"poisson(lambda = 10)", "poisson(lambda = 10)", func(k float64) float64 { return max(k, 1) }},
		{"poisson(lambda = 1e5)", "poisson(lambda = 1e5)", func(k float64) float64 { return 2 * math.Floor(k/2) }},
		{"uniform()", "uniform()", func(x float64) float64 { return x + 0*math.Sqrt(x-1e-5) }},
	} {
		xs := lawtest.Draws(law.From(c.wrong), 1e6, 7)
		for i, x := range xs {
			xs[i] = c.spoil(x)
		}
		lawtest.Fails(t, "spoilt "+c.wrong+" as "+c.right, func(t lawtest.T) { lawtest.Fits(t, law.From(c.right), xs) })
	}
}
