package derive_test

import (
	"flag"
	"fmt"
	"math"
	"strings"
	"testing"

	"variate/core/internal/expect"
	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/rng"
)

var (
	firstSeed = flag.Uint64("first", 0, "the first seed of TestRandomCompositions")
	rounds    = flag.Uint64("rounds", 60, "its number of seeds")
)

// composer writes random specs. In its templates # stands for a positive number and
// @ for one of either sign.
type composer struct{ *rng.Gen }

func (c composer) pick(choices ...string) string {
	text := choices[int(c.Float()*float64(len(choices)))]
	for _, mark := range []string{"#", "@"} {
		for strings.Contains(text, mark) {
			x := math.Pow(10, (2*c.Float()-1)*(0.5+1.5*math.Floor(c.Float()+0.25)))
			if mark == "@" && c.Float() < 0.5 {
				x = -x
			}
			text = strings.Replace(text, mark, fmt.Sprintf("(%.2g)", x), 1)
		}
	}
	return text
}

func (c composer) spec(depth int) string {
	if depth == 0 {
		return c.pick("normal(mean = @, sd = #)", "uniform(min = -#, max = #)", "exponential(rate = #)", "gamma(shape = 0.1 + #, rate = #)",
			"beta(alpha = 0.5 + #, beta = 0.5 + #)", "studentT(df = 1 + #)", "cauchy(location = @)", "lognormal(sdlog = 1)", "laplace(location = @)",
			"pareto(shape = 0.5 + #)", "poisson(lambda = #)", "binomial(n = 12, p = 0.4)", "geometric(p = 1/(1 + #))",
			"categorical(weights = [#, #, #], values = [@, @, @])", `density(pdf = "exp(-abs(x - @)^1.5) + exp(-(x - @)^2)")`,
			`density(pdf = "x^# (1 - x)", support = [0, 1])`, `discrete(pmf = "#^k/k!", support = [0, Inf])`,
			`inversion(quantile = "# sqrt(-log(1 - u))")`, `inversion(cdf = "1 - 0.7 exp(-# x)", support = [0, Inf])`)
	}
	base := c.spec(depth - 1)
	switch u := c.Float(); {
	case u < 0.45:
		return fmt.Sprintf(`transformed(base = %s, map = "%s")`, base, c.pick("(x - @)^2", "abs(x - @)", "max(x, @)", "min(x, @)", "@ x + @", "atan(x/#)",
			"log(abs(x) + #)", "1/(x^2 + #)", "x/(1 + abs(x))", "x^3 - # x", "floor(x/#)", "x + (x > @)", "max(x - @, 0)^2", "sin(atan(x) * 5)", "sqrt(abs(x))",
			"1/(x - @ pi)", "x > @ ? x : -x/2", "asinh(x)", "x^2/(1 + x^2)"))
	case u < 0.55:
		return fmt.Sprintf(`transformed(base = %s, %s)`, base, c.pick(`map = "3 - 2x", inverse = "(3 - y)/2"`, `map = "asinh(x)", inverse = "sinh(y)"`, `map = "min(x, 50)", inverse = "y"`))
	case u < 0.75:
		return fmt.Sprintf("mixture(components = [%s, %s], weights = %s)", base, c.spec(int(c.Float()*float64(depth))), c.pick("[#, #]"))
	case u < 0.78 && depth == 1:
		return c.pick("scaleMixture(variance = gamma(shape = 1 + #, rate = #))", "scaleMixture(precision = gamma(shape = 1 + #, rate = #))", "scaleMixture(variance = poisson(lambda = #))")
	}
	lo, hi := -1.0, 1.0
	_ = fault.Catch(func() { // a base that is refused is refused again below
		d, p := law.From(base), math.Pow(c.Float(), 4)
		side := law.Side(c.Float() < 0.5)
		a, b := d.Inverse(p, side), d.Inverse(p*math.Floor(2*c.Float())/2, side)
		if lo, hi = min(a, b), max(a, b); lo == hi && d.Mass(lo) == 0 {
			hi = inf
		}
	})
	return strings.ReplaceAll(fmt.Sprintf("truncated(base = %s, min = %v, max = %v)", base, lo, hi), "+Inf", "Inf")
}

// Random builders, maps and typed laws, up to three deep. Each is checked against
// itself by routes that share no code: draws, tails, density and quadrature.
func TestRandomCompositions(t *testing.T) {
	checked := 0
	for seed := *firstSeed; seed < *firstSeed+*rounds; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			spec := composer{rng.Seeded(seed)}.spec(1 + int(seed%3))
			t.Log(spec)
			var d *law.Dist
			if fault.Catch(func() { d = law.From(spec) }) != nil || d.Warning() != "" {
				return
			}
			checked++
			if err := fault.Catch(func() { crossCheck(t, d) }); err != nil {
				t.Errorf("refused: %v", err)
			}
		})
	}
	if float64(checked) < 0.85*float64(*rounds) {
		t.Errorf("only %d of %d were built with no warning", checked, *rounds)
	}
}

func crossCheck(t *testing.T, d *law.Dist) {
	xs := lawtest.Draws(d, 1000, 1)
	lawtest.InSupport(t, d, xs)
	for _, p := range []float64{1e-6, 0.07, 0.43} {
		for _, side := range []law.Side{law.Lower, law.Upper} {
			x := d.Inverse(p, side)
			near := 1e-13*math.Abs(x) + 1e-300
			before, at, after := d.Tail(x-near, side), d.Tail(x, side), d.Tail(x+near, side)
			if min(before, after) > p*(1+1e-7) || max(before, after) < p*(1-1e-7) {
				t.Errorf("the inverse of %v (upper %v) is %v, where the tail goes from %v to %v", p, side, x, before, after)
			}
			lawtest.Close(t, "cdf + sf", at+d.Tail(x, !side), 1, 1e-8)
			if at > 1e-3 {
				lawtest.Close(t, "exp of the log tail", math.Exp(d.LogTail(x, side)), at, 1e-8)
			}
			lawtest.Share(t, fmt.Sprint("draws up to ", x), xs, d.CDF(x), func(y float64) bool { return y <= x })
			if p > 1e-3 {
				checkDensity(t, d, x, p, side)
			}
		}
	}
	x := d.Quantile(0.3)
	if d.Mass(x) > 0 || d.CDF(x+1e-14*math.Abs(x))-d.CDF(x) < 1e-10 {
		lawtest.Close(t, fmt.Sprint("the mean of x <= ", x), expect.Typed(d, fmt.Sprintf("x <= %v", x), nil), d.CDF(x), 1e-7)
	}
	mean, variance := d.Moments()
	if lo, hi := d.Support(); hi-lo < inf && !(mean >= lo-1e-9*math.Abs(lo) && mean <= hi+1e-9*math.Abs(hi) && variance <= (hi-lo)*(hi-lo)/3.99+1e-20*mean*mean) {
		t.Errorf("the mean is %v and the variance %v, on [%v, %v]", mean, variance, lo, hi)
	}
	if variance < inf && variance > 1e-12*mean*mean {
		lawtest.Close(t, "the mean square about mean + sd", expect.Typed(d, fmt.Sprintf("(x - (%v))^2", mean+math.Sqrt(variance)), nil), 2*variance, 1e-6)
		// Chebyshev's inequality, which needs no more of the tails than this.
		sum := 0.0
		for _, x := range xs {
			sum += x - mean
		}
		if math.Abs(sum) > 30*math.Sqrt(variance*float64(len(xs))) {
			t.Errorf("the draws have the mean %v, not %v", mean+sum/float64(len(xs)), mean)
		}
	}
}

// checkDensity compares an atom with the jump of the cdf, and a density with its slope.
func checkDensity(t *testing.T, d *law.Dist, x, p float64, side law.Side) {
	lawtest.Close(t, "exp of logpdf", math.Exp(d.LogPDF(x)), d.PDF(x), 1e-9)
	if mass := d.Mass(x); mass > 0 || d.Discrete() {
		// The jump also holds what a density beside the atom puts within rounding of it.
		beside := 0.0
		if !d.Discrete() {
			beside = d.CDF(x+1e-6) - d.CDF(x) + d.CDF(math.Nextafter(x, -inf)) - d.CDF(x-1e-6)
		}
		lawtest.Close(t, fmt.Sprint("the atom at ", x), d.PDF(x), d.CDF(x)-d.CDF(math.Nextafter(x, -inf)), 1e-7+beside/mass)
		return
	}
	y := d.Inverse(p*1.0001, side)
	if a, b := d.PDF(x), d.PDF(y); math.Abs(y-x) > 1e-8*math.Abs(x) && d.Mass(y) == 0 && math.Abs(a/b-1) < 0.01 {
		lawtest.Close(t, fmt.Sprint("the density at ", x), (a+4*d.PDF((x+y)/2)+b)/6, (d.CDF(y)-d.CDF(x))/(y-x), 1e-5)
	}
}

func TestDeepNestingIsQuick(t *testing.T) {
	calls := func(depth int) (n int) {
		d := law.Make("transformed", "base", "normal()", "inverse", "y", "map", lawtest.Function(func(x float64) float64 { n++; return x }))
		for range depth {
			d = law.Make("transformed", "base", d, "map", "x + 0.01", "inverse", "y - 0.01")
			d = law.Make("mixture", "components", []any{d, "normal()"})
			d = law.Make("truncated", "base", d, "min", -3.0, "max", 3.0)
		}
		lawtest.Draws(d, 10, 1)
		return n
	}
	if few, many := calls(10), calls(40); many > 6*few {
		t.Errorf("the innermost map is called %d times under 10 levels, and %d under 40", few, many)
	}
}
