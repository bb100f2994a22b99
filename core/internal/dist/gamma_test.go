package dist

import (
	"fmt"
	"math"
	"testing"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
)

func TestGammaAndBetaHardValues(t *testing.T) {
	inf := math.Inf(1)
	for _, c := range []struct {
		what           string
		got, want, tol float64
	}{
		{"gamma(5) quantile", law.Make("gamma", "shape", 5.0).Quantile(1e-100), 2.605171084697e-20, 1e-12},
		{"gamma(1e7) cdf", law.Make("gamma", "shape", 1e7).CDF(9980000), 1.236407063722e-10, 1e-12},
		{"t(5) sf", law.Make("studentT", "df", 5.0).SF(1e5), 9.49016723539e-25, 1e-12},
		{"t(5) median", law.Make("studentT", "df", 5.0).Quantile(0.5), 0, 0},
		{"beta(1, 4) at 0", law.Make("beta", "alpha", 1.0, "beta", 4.0).PDF(0), 4, 0},
		{"beta(1, 4) at 1", law.Make("beta", "alpha", 1.0, "beta", 4.0).PDF(1), 0, 0},
		{"beta(2, ½) at 1", law.Make("beta", "alpha", 2.0, "beta", 0.5).PDF(1), inf, 0},
		{"gamma(1) at 0", law.Make("gamma", "shape", 1.0, "scale", 4.0).PDF(0), 0.25, 1e-15},
		{"chiSquared(1) at 0", law.Make("chiSquared", "df", 1.0).PDF(0), inf, 0},
		{"chi(1) at 0", law.Make("chi", "df", 1.0).PDF(0), math.Sqrt(2 / math.Pi), 1e-15},
		{"f(2, 7) at 0", law.Make("f", "df1", 2.0, "df2", 7.0).PDF(0), 1, 1e-15},
		{"betaPrime(1, 3) at 0", law.Make("betaPrime", "alpha", 1.0, "beta", 3.0).PDF(0), 3, 1e-15},
		{"levy at 0", law.Make("levy").PDF(0), 0, 0},
		{"lognormal at 0", law.Make("lognormal").PDF(0), 0, 0},
	} {
		lawtest.Close(t, c.what, c.got, c.want, c.tol)
	}
}

// The catalog's suite draws from each family's example; these reach the other
// branches of the samplers.
func TestGammaRelativesAtOtherParameters(t *testing.T) {
	for _, spec := range [][]any{
		{"gamma", "shape", 0.01, "scale", 1e200}, {"gamma", "shape", 0.002, "rate", 1e-310}, {"gamma", "shape", 1e15},
		{"gamma", "shape", 40.0, "scale", 3.0, "method", sumOfExponentials},
		{"chi", "df", 0.003}, {"chi", "df", 0.5}, {"inverseGamma", "shape", 0.002, "scale", 1e-200}, {"inverseGamma", "shape", 0.5},
		{"beta", "alpha", 0.01, "beta", 3.0, "method", "gamma-ratio"}, {"beta", "alpha", 0.4, "beta", 0.6, "method", "gamma-ratio"},
		{"betaPrime", "alpha", 0.002, "beta", 0.003}, {"betaPrime", "alpha", 0.3, "beta", 1e10},
		{"f", "df1", 0.01, "df2", 5.0}, {"f", "df1", 1e12, "df2", 1e13},
		{"studentT", "df", 0.004, "method", "scale-mixture"}, {"studentT", "df", 1e20, "location", 3.0, "scale", 2.0, "method", "scale-mixture"},
		{"levy", "location", -3.0, "scale", 0.1}, {"lognormal", "meanlog", -5.0, "sdlog", 200.0},
	} {
		t.Run(fmt.Sprint(spec), func(t *testing.T) {
			d := law.Make(spec[0].(string), spec[1:]...)
			lawtest.Fits(t, d, lawtest.Draws(d, 1e5, 1))
			lawtest.Batching(t, d)
			lawtest.Traced(t, d)
		})
	}
}

func TestBetaAtTinyShapes(t *testing.T) {
	for _, method := range betaFamily.Methods {
		d := law.Make("beta", "alpha", 1e-3, "beta", 1e-3, "method", method)
		xs := lawtest.Draws(d, 3e5, 1)
		lawtest.InSupport(t, d, xs)
		lawtest.Share(t, method+" in the middle", xs, 4.049e-4, func(x float64) bool { return x > 0.4 && x < 0.6 })
		for _, shapes := range [][2]float64{{1e-49, 1e-40}, {1e-49, 3e-49}, {1e-320, 3e-320}} {
			d = law.Make("beta", "alpha", shapes[0], "beta", shapes[1], "method", method)
			xs = lawtest.Draws(d, 1e4, 1)
			lawtest.InSupport(t, d, xs)
			lawtest.Share(t, fmt.Sprint(method, shapes), xs, shapes[0]/(shapes[0]+shapes[1]), func(x float64) bool { return x == 1 })
		}
	}
}

func TestGammaArguments(t *testing.T) {
	lawtest.Refuses(t, fault.BadArgument, func() { law.Make("gamma", "shape", 2.0, "rate", 2.0, "scale", 0.5) }, "rate or scale, not both")
	lawtest.Refuses(t, fault.BadArgument, func() { law.Make("gamma", "shape", 2.5, "method", sumOfExponentials) }, "whole shape")
	lawtest.Refuses(t, fault.Limit, func() { law.Make("gamma", "shape", 1e12, "method", sumOfExponentials) })
	if rate := law.Make("gamma", "shape", 2.0).Args.Spec().Get("rate"); rate != 1.0 {
		t.Errorf("the spec has rate %v, want 1", rate)
	}
}
