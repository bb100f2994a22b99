package density_test

import (
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/rng"
	"variate/core/internal/value"
)

// The densities of named families, typed with any shape, place and scale, give
// the families' own probabilities.
func TestTypedFamilies(t *testing.T) {
	lawtest.Property(t, 60, func(t *rapid.T) {
		decades := func(label string, lo, hi float64) float64 {
			return math.Pow(10, lo+(hi-lo)*float64(rapid.Uint64().Draw(t, label)*0x9e3779b97f4a7c15>>11)/(1<<53))
		}
		a, b, s := decades("a", -1, 3), decades("b", -1, 3), math.Exp2(math.Round(math.Log2(decades("s", -6, 6))))
		m := s * math.Round(decades("m", -1, 3)-10)
		const z = "((x - m)/s)"
		pdf, support, same := "", []float64{m, math.Inf(1)}, (*law.Dist)(nil)
		switch rapid.IntRange(0, 4).Draw(t, "family") {
		case 0:
			pdf, same = "z^(a-1) ((m + s - x)/s)^(b-1)", law.Make("beta", "alpha", a, "beta", b)
			support[1] = m + s
		case 1:
			pdf, same = "z^(a-1) exp(-z)", law.Make("gamma", "shape", a)
		case 2:
			pdf, same = "z^(a-1) (1 + z)^(-a-b)", law.Make("betaPrime", "alpha", a, "beta", b)
		case 3:
			pdf, same = "(1 + z^2/a)^(-(a+1)/2)", law.Make("studentT", "df", a)
			support[0] = math.Inf(-1)
		default:
			pdf = "dnorm(z) + dnorm((z - a)/b)/b"
			same = law.Make("mixture", "components", []any{"normal()", law.Make("normal", "mean", a, "sd", b)}, "weights", []float64{1, 1})
			support[0] = math.Inf(-1)
		}
		if err := fault.Catch(func() {
			d := law.Make("density", "pdf", strings.ReplaceAll(pdf, "z", z), "support", support, "params", value.Of("a", a, "b", b, "m", m, "s", s))
			for _, u := range []float64{1e-6, 0.02, 0.5, 0.9, 1 - 1e-6} {
				x := m + s*same.Quantile(u)
				if got, want := d.CDF(x), same.CDF((x-m)/s); !(math.Abs(got-want) <= 1e-10) || lawtest.Info(d, "uError") > 1e-10 {
					t.Fatalf("%v with a %v, b %v, m %v, s %v: cdf(%v) is %v, not %v; info is %v", pdf, a, b, m, s, x, got, want, d.Info())
				}
			}
		}); err != nil {
			t.Fatalf("%v with a %v, b %v, m %v, s %v: %v", pdf, a, b, m, s, err)
		}
	})
}

func TestNarrowGenerators(t *testing.T) {
	same := law.From("beta(alpha = 2, beta = 5)")
	for _, algorithm := range []string{"r", "mt19937", "lcg"} {
		for _, start := range []string{"density(", "adaptiveRejection(", "ratioOfUniforms(", "rejection(proposal = uniform(), "} {
			d := law.From(start + `pdf = "x (1-x)^4", support = [0, 1])`)
			fresh := func() *rng.Gen { return rng.Open(1.0, value.Of("algorithm", algorithm)) }
			lawtest.Fits(t, same, lawtest.DrawsFrom(d, 30000, fresh()))
			lawtest.BatchingFrom(t, d, fresh)
		}
	}
}

// Rejection under too small a bound would draw from min(f, M·g). The checks that
// the other tests rely on can see that.
func TestChecksSeeAClippedPeak(t *testing.T) {
	clipped := law.From(`density(pdf = "min(dnorm(x), 1.2 exp(-abs(x))/2)")`)
	lawtest.Fails(t, "a bound of 1.2 for 1.315", func(t lawtest.T) {
		lawtest.Fits(t, law.From("normal()"), lawtest.Draws(clipped, 100000, 4))
	})
}
