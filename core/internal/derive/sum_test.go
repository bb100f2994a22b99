package derive_test

import (
	"math"
	"testing"

	_ "variate/core/internal/catalog"
	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
)

func TestASumHasTheLawOfItsClosedForm(t *testing.T) {
	for _, c := range [][2]string{
		{"base = exponential(rate = 2), n = 5", "gamma(shape = 5, rate = 2)"},
		{"base = bernoulli(p = 0.01), n = 600", "binomial(n = 600, p = 0.01)"},
		{"base = cauchy(), n = 0", "normal(sd = 0)"},
		{"components = [normal(mean = 1, sd = 3), normal(sd = 4)]", "normal(mean = 1, sd = 5)"},
		{`base = exponential(), n = "geometric(p = 0.2)"`, "exponential(rate = 0.2)"},
		{`base = logSeries(p = 0.5), n = "poisson(lambda = 3 log(2))"`, "negativeBinomial(r = 3, p = 0.5)"},
	} {
		d, same := law.From("sum("+c[0]+")"), law.From(c[1])
		lawtest.Fits(t, same, lawtest.Draws(d, 30000, 1))
		mean, variance := d.Moments()
		wantMean, wantVariance := same.Moments()
		lawtest.Within(t, c[0], []float64{mean, variance}, []float64{wantMean, wantVariance}, 1e-14)
		lawtest.Batching(t, d)
		lawtest.Traced(t, d)
		lawtest.Same(t, "draws from the spec", lawtest.Draws(law.From(d.Args.Spec()), 9, 1), lawtest.Draws(d, 9, 1))
	}
	lawtest.Fails(t, "a term too many", func(t lawtest.T) {
		lawtest.Fits(t, law.From("gamma(shape = 50)"), lawtest.Draws(law.From("sum(base = exponential(), n = 51)"), 30000, 1))
	})
}

func TestACompoundVector(t *testing.T) {
	d := law.From(`sum(base = multinomial(n = 1, weights = [1, 3]), n = "poisson(lambda = 8)")`)
	lawtest.Within(t, "covariance", d.Vector.Covariance(), []float64{2, 0, 0, 6}, 1e-14)
	lawtest.VectorMoments(t, lawtest.Draws(d, 20000, 1), d.Vector.Mean(), d.Vector.Covariance())
}

func TestASumsMissingMoments(t *testing.T) {
	for spec, want := range map[string][2]float64{
		"sum(components = [normal(), studentT(df = 2)])":        {0, math.Inf(1)},
		"sum(base = cauchy(), n = 2)":                           {math.NaN(), math.NaN()},
		`sum(base = exponential(), n = "zipf(exponent = 2.5)")`: {1.9473724663169567, math.Inf(1)},
	} {
		mean, variance := law.From(spec).Moments()
		lawtest.Close(t, spec, mean, want[0], 1e-12)
		lawtest.Close(t, spec, variance, want[1], 0)
	}
}

func TestABadSumIsNamed(t *testing.T) {
	for parameters, words := range map[string]string{
		"base = normal()":                                                         "needs n",
		"base = normal(), n = 2.5":                                                "whole number",
		`base = normal(), n = "exponential()"`:                                    "whole numbers from 0",
		"components = [normal()], n = 2":                                          "leave it out",
		"components = [normal(), sphere(dim = 2)]":                                "components[1]",
		"components = [normal()], base = uniform()":                               "not both",
		`base = normal(), n = "categorical(weights = [1, 9], values = [1, 1.5])"`: "n drew 1.5",
	} {
		lawtest.Refuses(t, fault.BadArgument, func() { lawtest.Draws(law.From("sum("+parameters+")"), 50, 1) }, words)
	}
	lawtest.Refuses(t, fault.Limit, func() { law.From("sum(base = normal(), n = 1e12)") })
	lawtest.Refuses(t, fault.Limit, func() {
		lawtest.Draws(law.From(`sum(base = normal(), n = "categorical(weights = [3, 1], values = [1, 1e15])")`), 200, 1)
	}, "too many")
}
