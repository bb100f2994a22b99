package catalog_test

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"variate/core/internal/law"
	"variate/core/internal/lawtest"
)

func TestEveryFamilyIsThere(t *testing.T) {
	for name := range strings.FieldsSeq(`uniform normal lognormal exponential gamma erlang beta chiSquared chi studentT f
		cauchy laplace logistic gumbel weibull frechet pareto lomax stable levy arcsine bates irwinHall betaPrime cosine
		inverseGamma inverseGaussian kumaraswamy noncentralChiSquared noncentralF noncentralT power rayleigh triangular
		vonMises skewNormal kolmogorov bernoulli binomial betaBinomial categorical discreteUniform geometric
		hypergeometric logSeries negativeBinomial poisson zipf`) {
		if !slices.ContainsFunc(namedFamilies(), func(f *law.Family) bool { return f.Type == name }) {
			t.Errorf("%s is missing", name)
		}
	}
}

func TestDeclarationsAreComplete(t *testing.T) {
	placeholder := regexp.MustCompile(`\{(\w+)\}`)
	eachFamily(t, func(t *testing.T, f *law.Family) {
		d := law.From(f.Example)
		if f.Title == "" || f.Doc == "" || d.Args.Family != f || d.Discrete() != (f.Group == law.DiscreteFamily) {
			t.Errorf("the title, doc, example or group is missing or wrong")
		}
		if f.Varying != "" && !slices.Contains(f.Methods, f.Varying) {
			t.Errorf("Varying is %q, which is not a method", f.Varying)
		}
		for _, p := range f.Params {
			if p.Doc == "" || p.Kind.Numeric() && !(p.Slider[0] < p.Slider[1] && p.Admits(p.Slider[0]) && p.Admits(p.Slider[1])) {
				t.Errorf("%s needs a doc, and a slider within its range", p.Name)
			}
		}
		for _, match := range placeholder.FindAllStringSubmatch(f.R+f.SciPy+f.D3, -1) {
			if match[1] != "N" && !slices.ContainsFunc(f.Params, func(p law.Param) bool { return p.Name == match[1] }) {
				t.Errorf("%s is not a parameter", match[0])
			}
		}
	})
}

// eachVariant runs test on every family, with each slider at its ends.
func eachVariant(t *testing.T, test func(t *testing.T, d *law.Dist)) {
	eachFamily(t, func(t *testing.T, f *law.Family) {
		for _, spec := range variants(f) {
			if d := build(spec); d != nil {
				t.Run(fmt.Sprint(spec), func(t *testing.T) { test(t, d) })
			}
		}
	})
}

func TestQuantilesInvertTheTails(t *testing.T) {
	eachVariant(t, func(t *testing.T, d *law.Dist) {
		for _, side := range []law.Side{law.Lower, law.Upper} {
			for _, p := range []float64{1e-11, 1e-5, 0.02, 0.25, 0.5, 0.6, 0.999} {
				x := d.Inverse(p, side)
				// The tail must pass p between these two places.
				before, after, slack := x-1, x, 0.0
				if !d.Discrete() {
					before, after, slack = x-1e-14*math.Abs(x)-1e-300, x+1e-14*math.Abs(x)+1e-300, 1e-8*p
				}
				first, second := d.Tail(before, side), d.Tail(after, side)
				if !(min(first, second) <= p+slack && p-slack <= max(first, second)) || d.Discrete() && first == p {
					t.Errorf("the inverse of %v (upper: %v) is %v, where the tail goes from %v to %v", p, side, x, first, second)
				}
				if d.Discrete() && second > 0 && second < 1 && d.Inverse(second, side) != x {
					t.Errorf("%v does not come back from its tail %v (upper: %v)", x, second, side)
				}
				lawtest.Close(t, "cdf + sf", d.CDF(x)+d.SF(x), 1, 1e-9)
			}
		}
	})
}

func TestTheDensityIsTheSlopeOfTheCDF(t *testing.T) {
	eachVariant(t, func(t *testing.T, d *law.Dist) {
		for _, p := range []float64{0.003, 0.13, 0.41, 0.57, 0.87} {
			x := d.Quantile(p)
			what := fmt.Sprint("the density at ", x)
			lawtest.Close(t, what, d.PDF(x), math.Exp(d.LogPDF(x)), 1e-12)
			if d.Discrete() {
				lawtest.Close(t, what, d.PDF(x), d.CDF(x)-d.CDF(x-1), 1e-10)
				continue
			}
			// Simpson's rule, unless the stretch is too short for doubles to divide.
			if y := d.Quantile(p * 1.0001); y-x > 1e-8*math.Abs(x) {
				lawtest.Close(t, what, (d.PDF(x)+4*d.PDF((x+y)/2)+d.PDF(y))/6, (d.CDF(y)-d.CDF(x))/(y-x), 1e-6)
			}
		}
	})
}

// expect is E f(X), from the masses, or else by the tanh-sinh rule over the quantile.
func expect(d *law.Dist, f func(x float64) float64) (sum float64) {
	if d.Discrete() {
		for k, last := d.Quantile(1e-30), d.ISF(1e-30); k <= last; k++ {
			sum += f(k) * d.PDF(k)
		}
		return sum
	}
	const step = 1. / 32
	for s := step / 2; s < 3.6; s += step {
		p := 1 / (1 + math.Exp(math.Pi*math.Sinh(s)))
		sum += step * math.Pi * math.Cosh(s) * p * (1 - p) * (f(d.Quantile(p)) + f(d.ISF(p)))
	}
	return sum
}

func TestTheMomentsAreThoseOfTheLaw(t *testing.T) {
	eachFamily(t, func(t *testing.T, f *law.Family) {
		d := law.From(f.Example)
		mean, variance := d.Moments()
		if !(variance < math.Inf(1)) {
			// Without a variance, a tail must fall no faster than x⁻².
			if far := max(d.ISF(1e-12), -d.Quantile(1e-12)); far < 1e5 {
				t.Errorf("the variance is %v, but the tails end by %v", variance, far)
			}
			return
		}
		const tolerance = 1e-4 // a kink in the quantile slows the rule
		lawtest.Close(t, "mean + sd", mean+math.Sqrt(variance), expect(d, func(x float64) float64 { return x })+math.Sqrt(variance), tolerance)
		lawtest.Close(t, "variance", variance, expect(d, func(x float64) float64 { return (x - mean) * (x - mean) }), tolerance)
	})
}
