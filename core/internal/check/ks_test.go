package check

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/rng"
	"variate/core/internal/value"
)

func TestKolmogorovTail(t *testing.T) {
	for _, row := range stored(t).Tails {
		lawtest.Close(t, fmt.Sprint("n, d = ", row[:2]), kolmogorovTail(int(row[0]), row[1]), row[2], row[3])
	}
}

func TestKS(t *testing.T) {
	s := stored(t).Sample
	expect(t, "logistic", KS(s.X[:100], law.From("logistic()"), nil), s.KSOfFirst100[0], s.KSOfFirst100[1])
	expect(t, "infinities", KS([]float64{-inf, 0, 1, inf}, law.From("cauchy()"), nil), 0.25, 0.90625)
	expect(t, "ties", KS([]float64{0.5, 0.5}, law.From("uniform()"), nil), 0.5, 0.5)
	expect(t, "outside", KS([]float64{2, 3}, law.From("uniform()"), nil), 1, 0)
	for _, spec := range []string{"poisson(lambda = 4)", withAtom} {
		lawtest.Refuses(t, fault.Unsupported, func() { KS([]float64{1}, law.From(spec), nil) }, "chiSquaredTest")
	}
	for _, spec := range []string{"beta(alpha = 0.001, beta = 0.001)", "pareto(shape = 0.001, scale = 1)", withGap, `inversion(cdf = "x^2", support = [0, 1])`} {
		if p := KS(draws(spec, 20000, 1), law.From(spec), nil).PValue; !(p > lawtest.Alpha) {
			t.Errorf("%s fails its own draws with p = %v", spec, p)
		}
	}
	if p := KS(draws("normal(mean = 0.05)", 1e5, 1), law.From("normal()"), nil).PValue; p > lawtest.Alpha {
		t.Errorf("a shifted sample gives p = %v", p)
	}
}

func TestSkippingSpansFindsTheLargestGap(t *testing.T) {
	d, g := law.From("normal()"), rng.Seeded(5)
	for n := 1; n < 5000; n += 1 + n/9 {
		xs := lawtest.DrawsFrom(d, n, g)
		for i := 0; n%2 == 0 && i < n; i++ {
			xs[i] = math.Round(xs[i]*20) / 20
		}
		got, want := KS(xs, d, nil).Statistic, 0.0
		for i, x := range xs {
			want = max(want, float64(i+1)/float64(n)-d.CDF(x), d.CDF(x)-float64(i)/float64(n))
		}
		lawtest.Close(t, fmt.Sprint("D of ", n), got, want, 1e-12)
	}
}

func TestKS2(t *testing.T) {
	for _, c := range stored(t).Pairs {
		expect(t, fmt.Sprint(len(c.X), " and ", len(c.Y)), KS2(c.X, c.Y, nil), c.Statistic, c.PValue)
	}
	expect(t, "itself", KS2([]float64{1, 1, 2, 2}, []float64{1, 1, 2, 2}, nil), 0, 1)
	expect(t, "infinities", KS2([]float64{-inf, -inf}, []float64{inf, inf, inf}, nil), 1, 0.1)
	// R: fisher.test(matrix(c(20, 40, 1e6 - 20, 1e6 - 40), 2))
	rare := func(ones int) []float64 {
		return append(make([]float64, 1e6-ones), slices.Repeat([]float64{1}, ones)...)
	}
	expect(t, "rare values", KS2(rare(20), rare(40), nil), 2e-5, 0.0134879121413206)
}

// Past exactPairs the p-value is approximate; the lattice still gives the truth.
func TestKS2OfLargeSamples(t *testing.T) {
	const m, n = 21000, 27000
	for _, spec := range []string{"normal()", "bernoulli(p = 0.1)", "poisson(lambda = 4)", "poisson(lambda = 1e4)", "poisson(lambda = 1e7)", withAtom} {
		for seed := range uint64(2) {
			xs, ys := draws(spec, m, seed), draws(spec, n, seed+9)
			pooled := slices.Sorted(slices.Values(slices.Concat(xs, ys)))
			ends := make([]bool, m+n+1)
			for s := 1; s <= m+n; s++ {
				ends[s] = s == m+n || pooled[s] != pooled[s-1]
			}
			r := KS2(xs, ys, nil)
			want := crossing(m, n, ends, math.Round(r.Statistic*m*n)-0.5, 1, bothSides)
			lawtest.Close(t, spec, r.PValue, want, 0.03)
		}
	}
}

func TestOneSidedKS(t *testing.T) {
	table := stored(t)
	for _, row := range table.OneSidedTails {
		lawtest.Close(t, fmt.Sprint("n, d = ", row[:2]), sides{above: true}.tail(int(row[0]), row[1]), row[2], 1e-9)
	}
	for _, c := range table.OneSided {
		options := value.Of("alternative", c.Alternative)
		if c.Y == nil {
			expect(t, c.Alternative, KS(c.X, law.From("normal()"), options), c.Statistic, c.PValue)
		} else {
			expect(t, fmt.Sprint(c.Alternative, len(c.X), " and ", len(c.Y)), KS2(c.X, c.Y, options), c.Statistic, c.PValue)
		}
	}
	lawtest.Refuses(t, fault.BadArgument, func() { KS([]float64{1}, law.From("normal()"), value.Of("alternative", "up")) }, "greater")
}
