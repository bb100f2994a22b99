package check

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"testing"

	_ "variate/core/internal/catalog"
	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/numeric"
	"variate/core/internal/rng"
	"variate/core/internal/value"
)

var inf = math.Inf(1)

type truth struct {
	Tails [][4]float64
	Pairs []struct {
		X, Y              []float64
		Statistic, PValue float64
	}
	OneSidedTails [][3]float64
	OneSided      []struct {
		X, Y              []float64
		Alternative       string
		Statistic, PValue float64
	}
	Sample struct {
		X, KSOfFirst100, ChiSquared, Edges, Counts, Probabilities, Quantiles []float64
		Mean, SD, StandardError                                              float64
	}
}

func stored(t *testing.T) (table truth) {
	t.Helper()
	data, err := os.ReadFile("testdata/checks.json")
	if err != nil || json.Unmarshal(data, &table) != nil || len(table.Tails) == 0 {
		t.Fatal("cannot read the table", err)
	}
	return table
}

func draws(spec string, n int, seed uint64) []float64 { return lawtest.Draws(law.From(spec), n, seed) }

func expect(t *testing.T, what string, got Result, statistic, p float64) {
	t.Helper()
	lawtest.Close(t, what+": statistic", got.Statistic, statistic, 1e-12)
	lawtest.Close(t, what+": p", got.PValue, p, 1e-9)
}

func TestSort(t *testing.T) {
	for _, spec := range []string{"normal()", "cauchy()", "poisson(lambda = 3)", "gamma(shape = 0.001)", "normal(mean = 1, sd = 1e-12)"} {
		for _, n := range []int{1, 300, 50000} {
			for _, extra := range [][]float64{nil, {inf, -inf, 0, math.Copysign(0, -1), -5e-324, math.MaxFloat64}} {
				xs := append(draws(spec, n, 1), extra...)
				want := slices.Sorted(slices.Values(xs))
				if order("x", xs); !slices.Equal(xs, want) {
					t.Errorf("%d of %s are not sorted", n, spec)
				}
			}
		}
	}
}

func TestChiSquared(t *testing.T) {
	s := stored(t).Sample
	expect(t, "logistic", ChiSquared(s.X, law.From("logistic()"), nil).Result, s.ChiSquared[0], s.ChiSquared[1])
	// R: chisq.test(c(3, 8, 5, 4, 9, 1))
	var rolls []float64
	for face, count := range []int{3, 8, 5, 4, 9, 1} {
		rolls = append(rolls, slices.Repeat([]float64{float64(face + 1)}, count)...)
	}
	expect(t, "die", ChiSquared(rolls, law.From("discreteUniform(min = 1, max = 6)"), nil).Result, 9.2, 0.101347856330107)
	// R: pchisq(9.2, 3, lower.tail = FALSE)
	expect(t, "fitted", ChiSquared(rolls, law.From("discreteUniform(min = 1, max = 6)"), value.Of("fitted", 2.0)).Result, 9.2, 0.0267466361220885)
	lawtest.Refuses(t, fault.BadArgument, func() { ChiSquared(rolls, law.From("discreteUniform(min = 1, max = 6)"), value.Of("fitted", 5.0)) }, "no degree")
	expect(t, "point mass", ChiSquared([]float64{2, 2}, law.From("normal(mean = 2, sd = 0)"), nil).Result, 0, 1)
	lawtest.Refuses(t, fault.BadArgument, func() { ChiSquared(make([]float64, 9), law.From("normal()"), nil) }, "too few")
	lawtest.Refuses(t, fault.BadArgument, func() { ChiSquared(slices.Repeat([]float64{1}, 99), law.From("bernoulli(p = 1e-6)"), nil) }, "too few")
}

const (
	withGap  = "mixture(components = [uniform(), uniform(min = 2, max = 3)], weights = [1, 1])"
	withAtom = "mixture(components = [exponential(), normal(sd = 0)], weights = [3, 1])"
)

func TestChiSquaredIsCalibrated(t *testing.T) {
	for _, spec := range []string{"normal()", "poisson(lambda = 4)", "poisson(lambda = 1e12)", "zipf(exponent = 1.5)", "bernoulli(p = 0.5)",
		"beta(alpha = 0.001, beta = 0.001)", "gamma(shape = 0.001)", "pareto(shape = 0.001, scale = 1)", withGap, withAtom} {
		d, g, low := law.From(spec), rng.Seeded(2), 0
		const runs = 100
		for range runs {
			if ChiSquared(lawtest.DrawsFrom(d, 600, g), d, nil).PValue < 0.5 {
				low++
			}
		}
		lawtest.Count(t, spec+": p below a half", low, runs, 0.5)
		if p := ChiSquared(lawtest.DrawsFrom(d, 100000, g), d, nil).PValue; !(p > lawtest.Alpha) {
			t.Errorf("%s fails its own draws with p = %v", spec, p)
		}
	}
}

func TestChiSquaredSeesFaults(t *testing.T) {
	noZeros := slices.DeleteFunc(draws("poisson(lambda = 10)", 3e6, 3), func(x float64) bool { return x == 0 })
	if p := ChiSquared(noZeros, law.From("poisson(lambda = 10)"), nil).PValue; p > lawtest.Alpha {
		t.Errorf("a value that is never drawn gives p = %v", p)
	}
	if p := ChiSquared(draws("normal(sd = 1.05)", 1e5, 3), law.From("normal()"), nil).PValue; p > lawtest.Alpha {
		t.Errorf("a wrong sd gives p = %v", p)
	}
	for spec, strays := range map[string][]float64{
		"poisson(lambda = 4)": {-1, 2.5, inf}, "categorical(weights = [1, 0, 1])": {1}, "exponential()": {-1e-9, inf},
		"normal()": {-inf}, withGap: {1.5, 1.001}, withAtom: {-1},
	} {
		for _, x := range strays {
			if r := ChiSquared(append(draws(spec, 5000, 4), x), law.From(spec), nil); r.PValue != 0 || r.Impossible != x {
				t.Errorf("%v among draws of %s gives %+v", x, spec, r)
			}
		}
	}
}

func TestSummary(t *testing.T) {
	want := stored(t).Sample
	s := Summarise(want.X)
	lawtest.Close(t, "mean", s.Mean, want.Mean, 1e-13)
	lawtest.Close(t, "sd", s.SD, want.SD, 1e-14)
	lawtest.Close(t, "standard error", s.StandardError, want.StandardError, 1e-14)
	for i, p := range want.Probabilities {
		lawtest.Close(t, fmt.Sprint("quantile ", p), s.Quantile(p), want.Quantiles[i], 1e-13)
	}
	nan := math.NaN()
	for _, c := range [][2][]float64{
		{{1e15 + 1, 1e15 + 2, 1e15 + 3}, {1e15 + 2, 1, 1e15 + 2}}, {{1e308, 1.7e308, 0.3e308}, {1e308, 0.7e308, 1e308}},
		{{1e-300, 2e-300, 3e-300}, {2e-300, 1e-300, 2e-300}}, {{0.1, 0.1, 0.1}, {0.1, 0, 0.1}}, {{-1e20, 3, 1e20}, {1, 1e20, 3}},
		{{5}, {5, nan, 5}}, {{1, inf}, {inf, nan, inf}}, {{-inf, 1, inf}, {nan, nan, 1}}, {{-1e308, 1e308}, {0, math.Sqrt2 * 1e308, 0}},
	} {
		s := Summarise(c[0])
		for i, got := range []float64{s.Mean, s.SD, s.Quantile(0.5)} {
			lawtest.Close(t, fmt.Sprint("figure ", i, " of ", c[0]), got, c[1][i], 1e-15)
		}
	}
	lawtest.Refuses(t, fault.BadArgument, func() { Summarise([]float64{1, nan}) }, "x[1] is NaN")
	lawtest.Refuses(t, fault.BadArgument, func() { Summarise(nil) }, "empty")
}

func TestHistogram(t *testing.T) {
	want := stored(t).Sample
	for _, options := range []value.Object{value.Of("bins", 7.0, "range", []float64{-3, 4.1}), value.Of("bins", want.Edges)} {
		h := Bin(want.X, options)
		lawtest.Same(t, "edges", h.Edges, want.Edges)
		lawtest.Same(t, "counts", h.Counts, want.Counts)
	}
	h := Bin([]float64{-inf, 0, 1, 2, 2, 3, 4, inf}, value.Of("bins", 2.0, "range", []float64{0, 2}))
	if got := fmt.Sprint(h); got != "{[0 1 2] [1 3] [0.125 0.375] 1 3}" {
		t.Errorf("got %s", got)
	}
	lawtest.Same(t, "edges of counts", Bin([]float64{0, 1, 1, 3}, nil).Edges, []float64{-0.5, 0.5, 1.5, 2.5, 3.5})
	lawtest.Same(t, "edges of a constant", Bin([]float64{2.5, 2.5}, nil).Edges, []float64{2, 3})
	if h := Bin(draws("exponential()", 1e5, 1), nil); h.Below+h.Above > 0 {
		t.Error("a light tail is cut")
	}
	if h := Bin(draws("cauchy()", 1e5, 1), nil); h.Below+h.Above > 5000 || slices.Max(h.Counts) > 1e4 {
		t.Errorf("Cauchy draws are binned from %v, with %d outside", h.Edges[0], h.Below+h.Above)
	}
	const most = math.MaxFloat64
	for _, xs := range [][]float64{{inf}, {most}, {-most, most}, {-most, 0, 1, most}, {1, numeric.NextUp(1)}, {0, 5e-324}, {1e300, 1e300}, {0, 1e14},
		draws("pareto(shape = 0.001, scale = 1)", 999, 1), draws("zipf(exponent = 1.2)", 999, 1), draws("beta(alpha = 0.001, beta = 0.001)", 999, 1)} {
		h := Bin(xs, nil)
		total := float64(h.Below + h.Above)
		for _, count := range h.Counts {
			total += count
		}
		value.Numbers("edges", h.Edges, false)
		value.Numbers("density", h.Density, true)
		if total != float64(len(xs)) || !rising(h.Edges) || len(h.Counts) > mostDefaultBins {
			t.Errorf("%.3g gives %.3g", xs[:min(len(xs), 4)], h.Edges)
		}
	}
	for _, options := range []value.Object{value.Of("bins", 0.0), value.Of("bins", "9"), value.Of("bins", []float64{1, 1}),
		value.Of("range", []float64{1, 1}), value.Of("range", []float64{0, inf}), value.Of("bins", 9.0, "range", []float64{1, numeric.NextUp(1)})} {
		lawtest.Refuses(t, fault.BadArgument, func() { Bin([]float64{1, 2}, options) }, options[0].Key)
	}
	lawtest.Refuses(t, fault.Limit, func() { Bin([]float64{1}, value.Of("bins", 1e9)) })
}

// counting is a law that counts the tails and quantiles asked of it.
type counting struct {
	law.Law
	tails, quantiles int
}

func (l *counting) Tail(x float64, side law.Side) float64 {
	l.tails++
	return l.Law.Tail(x, side)
}

func (l *counting) Inverse(p float64, side law.Side) float64 {
	l.quantiles++
	return l.Law.Inverse(p, side)
}

func TestCellsOfAWideLawCostFewTails(t *testing.T) {
	d := *law.From("hypergeometric(population = 1e8, successes = 4e7, draws = 1e7)")
	xs, counter := lawtest.Draws(&d, 1e5, 1), &counting{Law: d.Law}
	d.Law = counter
	if df := ChiSquared(xs, &d, nil).DF; counter.tails > 8*df || counter.quantiles > 5 {
		t.Errorf("%d cells took %d tails and %d quantiles", df+1, counter.tails, counter.quantiles)
	}
}

func TestQuantileNearIsTheQuantile(t *testing.T) {
	for _, spec := range []string{"poisson(lambda = 3)", "poisson(lambda = 1e6)", "zipf(exponent = 1.1)", "betaBinomial(n = 500, alpha = 0.2, beta = 0.2)"} {
		d, g := law.From(spec), rng.Seeded(1)
		for range 200 {
			u, from := g.Open(), d.Quantile(g.Open())
			lawtest.Same(t, spec, []float64{quantileNear(d, u, from, d.CDF(from))}, []float64{d.Quantile(u)})
		}
	}
}
