package derive_test

import (
	"math"
	"slices"
	"testing"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/numeric"
)

func TestAHistogramByHand(t *testing.T) {
	const spec = "piecewise(edges = [-5, 0, 1, 2, 4, 8, 9], weights = [0, 1, 0, 2, 1, 0]"
	d := law.From(spec + ")")
	lo, hi := d.Support()
	mean, variance := d.Moments()
	lawtest.Within(t, "support and moments", []float64{lo, hi, mean, variance}, []float64{0, 8, 3.125, 1.0/12 + 14.0/3 + 28.0/3 - 3.125*3.125}, 1e-15)
	lawtest.Same(t, "pdf", []float64{d.PDF(0), d.PDF(1), d.PDF(3), d.PDF(8), d.PDF(8.5)}, []float64{0.25, 0, 0.25, 0.0625, 0})
	lawtest.Same(t, "tails", []float64{d.CDF(1.5), d.CDF(3), d.SF(6), d.CDF(1e-300)}, []float64{0.25, 0.5, 0.125, 2.5e-301})
	lawtest.Same(t, "quantiles", []float64{d.Quantile(0.25), d.ISF(0.75), d.Quantile(0.5), d.ISF(0.125), d.Quantile(2.5e-301)}, []float64{1, 1, 3, 6, 1e-300})
	for _, method := range d.Args.Family.Methods {
		by := law.From(spec + `, method = "` + method + `")`)
		lawtest.Fits(t, d, lawtest.Draws(by, 100000, 1))
		lawtest.Batching(t, by)
		lawtest.Traced(t, by)
	}
	lawtest.Fails(t, "a wrong weight", func(t lawtest.T) {
		lawtest.Fits(t, d, lawtest.Draws(law.From("piecewise(edges = [0, 1, 2, 4, 8], weights = [1.08, 0, 2, 1])"), 100000, 1))
	})
	cut := law.Make("truncated", "base", d, "min", 0.5, "max", 3.0)
	mean, _ = cut.Moments()
	lawtest.Within(t, "truncated", []float64{cut.CDF(1.5), mean}, []float64{1. / 3, 0.25 + 5./3}, 1e-9)
}

// Masses that fall geometrically give an exponential law's tails at the edges.
func TestTenThousandBinsKeepBothTails(t *testing.T) {
	weights := make([]float64, 10000)
	for i := range weights {
		weights[i] = math.Exp(-float64(i) / 20)
	}
	d := law.Make("piecewise", "edges", numeric.Integers(0, 10001), "weights", weights)
	lawtest.Close(t, "sf", d.SF(8000), math.Exp(-400), 1e-13)
	lawtest.Close(t, "isf", d.ISF(math.Exp(-400)), 8000, 1e-13)
	lawtest.Fits(t, d, lawtest.Draws(d, 100000, 1))

	_, variance := law.Make("piecewise", "edges", numeric.Integers(1e15, 10001), "weights", slices.Repeat([]float64{1e308}, 10000)).Moments()
	lawtest.Close(t, "the variance far from 0", variance, 1e8/12, 1e-12)
}

func TestABadHistogramIsNamed(t *testing.T) {
	for parameters, words := range map[string]string{
		"edges = [0, 1], weights = [1, 2]":     "needs 3 numbers",
		"edges = [0, 1, 1], weights = [1, 2]":  "edges[2] = 1",
		"edges = [0, Inf], weights = [1]":      "edges[1]",
		"edges = [0, 1, 2], weights = [1, -2]": "weights[1]",
	} {
		lawtest.Refuses(t, fault.BadArgument, func() { law.From("piecewise(" + parameters + ")") }, words)
	}
}
