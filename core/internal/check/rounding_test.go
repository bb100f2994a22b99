package check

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

// printed rounds as a program that prints does.
func printed(format string) func(float64) float64 {
	return func(x float64) float64 {
		_, _ = fmt.Sscan(fmt.Sprintf(format, x), &x)
		return x
	}
}

func changed(xs []float64, f func(float64) float64) []float64 {
	for i, x := range xs {
		xs[i] = f(x)
	}
	return xs
}

func TestDetectRounding(t *testing.T) {
	for want, round := range map[string]func(float64) float64{
		"2 decimals": printed("%.2f"), "whole numbers": math.Round, "3 significant digits": printed("%.3g"), "7 significant digits": printed("%.7g"),
		"multiples of 0.25":      func(x float64) float64 { return math.Round(4*x) / 4 },
		"multiples of 0.0166667": func(x float64) float64 { return math.Round(60*x) / 60 },
		"1 decimal":              func(x float64) float64 { return float64(float32(math.Round(x/0.1) * 0.1)) },
		"multiples of 0":         func(x float64) float64 { return x },
	} {
		for _, spec := range []string{"normal(sd = 3)", "cauchy()", "exponential(rate = 0.3)"} {
			xs := changed(draws(spec, 3000, 1), round)
			order("x", xs)
			r, got := detectRounding(xs), "multiples of 0"
			if !r.exact() {
				got = r.String()
			}
			if got != want {
				t.Errorf("%s: got %s, want %s", spec, got, want)
			}
		}
	}
}

func TestRoundedSamplesKeepTheLevel(t *testing.T) {
	g := rng.Seeded(3)
	for _, c := range []struct {
		spec, format string
		resolution   any
	}{{"exponential()", "%.2f", 0.01}, {"normal()", "%.0f", 1.0}, {"gamma(shape = 2)", "%.1f", "auto"}, {"lognormal(sdlog = 2)", "%.1g", "auto"}, {"normal(mean = -9.9, sd = 0.4)", "%.2g", "auto"}} {
		d, options := law.From(c.spec), value.Of("resolution", c.resolution)
		const runs = 200
		var ks, chi int
		for range runs {
			xs := changed(lawtest.DrawsFrom(d, 1000, g), printed(c.format))
			if KS(xs, d, options).PValue < 0.3 {
				ks++
			}
			if ChiSquared(xs, d, options).PValue < 0.3 {
				chi++
			}
		}
		t.Log(c.spec, ks, chi)
		lawtest.Count(t, c.spec+": KS below 0.3", ks, runs, 0.3)
		lawtest.Count(t, c.spec+": chi-squared below 0.3", chi, runs, 0.3)
		xs := changed(lawtest.DrawsFrom(d, 1e5, g), printed(c.format))
		if p := min(KS(xs, d, options).PValue, ChiSquared(xs, d, options).PValue); !(p > lawtest.Alpha) {
			t.Errorf("a large rounded sample of %s gives p = %v", c.spec, p)
		}
	}
}

func TestRoundedSamplesStillShowFaults(t *testing.T) {
	d := law.From("gamma(shape = 2)")
	for _, resolution := range []any{0.1, "auto"} {
		xs, options := changed(draws("gamma(shape = 2.1)", 20000, 1), printed("%.1f")), value.Of("resolution", resolution)
		if p := max(KS(xs, d, options).PValue, ChiSquared(xs, d, options).PValue); p > 1e-4 {
			t.Errorf("a shape of 2.1 gives p = %v", p)
		}
	}
}

func TestResolutionOfTwoSamplesAndOfMiddles(t *testing.T) {
	xs, ys := changed(draws("normal()", 20000, 1), printed("%.1f")), draws("normal()", 20000, 2)
	if p := KS2(xs, ys, value.Of("resolution", "auto")).PValue; !(p > lawtest.Alpha) {
		t.Errorf("a rounded sample beside an exact one gives p = %v", p)
	}
	middles := changed(draws("uniform()", 20000, 3), func(x float64) float64 { return math.Floor(10*x)/10 + 0.05 })
	if p := KS(middles, law.From("uniform()"), value.Of("resolution", 0.1)).PValue; !(p > lawtest.Alpha) {
		t.Errorf("the middles of bins give p = %v", p)
	}
	for _, resolution := range []any{-1.0, inf, math.NaN(), "2", true, nil} {
		lawtest.Refuses(t, fault.BadArgument, func() { KS(xs, law.From("normal()"), value.Of("resolution", resolution)) }, "resolution")
	}
}

func TestAnAtomMayDifferInItsLastBits(t *testing.T) {
	for spec, f := range map[string]func(float64) float64{
		`transformed(base = binomial(n = 10, p = 0.5), map = "0.1 x", inverse = "10 y")`:               func(k float64) float64 { return k / 10 },
		`transformed(base = binomial(n = 10, p = 0.5), map = "0.1 x - 0.3", inverse = "10 (y + 0.3)")`: func(k float64) float64 { return (k - 3) / 10 },
		`transformed(base = binomial(n = 10, p = 0.5), map = "x/3", inverse = "3 y")`:                  func(k float64) float64 { return printed("%.15g")(k / 3) },
		"binomial(n = 10, p = 0.5)": func(k float64) float64 { return k * 0.1 / 0.1 },
	} {
		xs := changed(draws("binomial(n = 10, p = 0.5)", 5000, 1), f)
		want := ChiSquared(draws("binomial(n = 10, p = 0.5)", 5000, 1), law.From("binomial(n = 10, p = 0.5)"), nil)
		expect(t, spec, ChiSquared(xs, law.From(spec), nil).Result, want.Statistic, want.PValue)
		if r := ChiSquared(append(xs, f(4)+1e-9), law.From(spec), nil); r.PValue != 0 {
			t.Errorf("%s takes a value that is off by 1e-9", spec)
		}
	}
}
