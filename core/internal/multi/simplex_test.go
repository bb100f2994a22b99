package multi

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/linalg"
)

func onSimplex(t lawtest.T, d *law.Dist) {
	t.Helper()
	lawtest.Holds(t, "sum", d, 1, 1e-14, func(x []float64) float64 {
		if slices.Min(x) < 0 {
			return -1
		}
		return sum(x)
	})
}

// winners checks how often each component is the largest.
func winners(t *testing.T, d *law.Dist, chances ...float64) {
	t.Helper()
	onSimplex(t, d)
	counts := make([]int, d.Dim)
	for x := range slices.Chunk(lawtest.Draws(d, 50000, 1), d.Dim) {
		counts[argmax(x)]++
	}
	lawtest.Cells(t, counts, chances, func(i int) string { return fmt.Sprint(d.Args.Spec(), " corner ", i) })
}

func column(d *law.Dist, j int) []float64 {
	return lawtest.Column(lawtest.Draws(d, 100000, 1), d.Dim, j)
}

func TestDirichlet(t *testing.T) {
	winners(t, from("dirichlet(alpha = [1e-4, 1e-4, 1e-4, 1e-4])"), 0.25, 0.25, 0.25, 0.25)
	winners(t, from("dirichlet(alpha = [1e-320, 0, 3e-320])"), 0.25, 0, 0.75)
	lawtest.Holds(t, "a share with alpha 0", from("dirichlet(alpha = [5, 9, 0, 8])"), 0, 0, func(x []float64) float64 { return x[2] })
	lawtest.Holds(t, "a share with huge alpha", from("dirichlet(alpha = [1e308, 1e308])"), 0.5, 1e-15, func(x []float64) float64 { return x[0] })
	for _, alpha := range [][]float64{{0.01, 0.02, 0.5}, {0.05, 2, 1}, {7, 2, 1}} {
		lawtest.Fits(t, law.Make("beta", "alpha", alpha[0], "beta", sum(alpha[1:])), column(law.Make("dirichlet", "alpha", alpha), 0))
	}
	lawtest.Close(t, "the density at an edge", math.Exp(from("dirichlet(alpha = [1, 4])").Vector.LogPDF([]float64{0, 1})), 4, 1e-14)
	// Stirling's formula gives the density of Beta(a, a) at ½ as 2√(a/π), to 1/8a.
	lawtest.Close(t, "the density at huge alpha", from("dirichlet(alpha = [1e14, 1e14])").Vector.LogPDF([]float64{0.5, 0.5}), math.Log(2e7/math.SqrtPi), 1e-13)
}

func TestGumbelSoftmax(t *testing.T) {
	for _, more := range []string{"1e-6", "1e-320", "1", "100", "1, hard = true"} {
		winners(t, from("gumbelSoftmax(logits = [1e4, -1e4, -Inf, 1e4 + log(3)], temperature = %s)", more), 0.25, 0, 0, 0.75)
	}
	winners(t, from("gumbelSoftmax(logits = [1e300, 1e300], temperature = 1)"), 0.5, 0.5)
	// With two components, the log odds are logistic.
	lawtest.CDF(t, column(from("gumbelSoftmax(logits = [1, 0], temperature = 2)"), 0), func(x float64) float64 {
		return 1 / (1 + math.Exp(1-2*math.Log(x/(1-x))))
	})
	for temperature, want := range map[float64]float64{0.5: math.Inf(1), 1: -1, 2: math.Inf(-1)} {
		d := from("gumbelSoftmax(logits = [1, 0], temperature = %v)", temperature)
		lawtest.Close(t, "the density at a corner", d.Vector.LogPDF([]float64{0, 1}), want, 1e-15)
	}
}

func TestStickBreaking(t *testing.T) {
	d := from("stickBreaking(alpha = 5, sticks = 10)")
	lawtest.Close(t, "what is left", d.Vector.Mean()[10], 0.161506, 3e-6)
	lawtest.Mean(t, "what is left", column(d, 10), math.Pow(5./6, 10))
	for _, c := range [][2]float64{{5, 0}, {1e20, 0}, {1, 0.5}, {1e20, 0.9}} {
		d = law.Make("stickBreaking", "alpha", c[0], "sticks", 2.0, "discount", c[1])
		lawtest.Fits(t, law.Make("beta", "alpha", 1-c[1], "beta", c[0]+c[1]), column(d, 0))
	}
	// A tiny remainder keeps its digits, where 1 − V would be 0.
	lawtest.Fits(t, from("beta(alpha = 0.02, beta = 1)"), column(from("stickBreaking(alpha = 0.02, sticks = 1)"), 1))
}

func TestExtremeParametersStayOnTheSimplex(t *testing.T) {
	size := rapid.Map(rapid.Float64Range(-323, 308), func(e float64) float64 { return math.Pow(10, e) })
	lawtest.Property(t, 300, func(t *rapid.T) {
		sizes := rapid.SliceOfN(size, 1, 6).Draw(t, "sizes")
		discount := rapid.SampledFrom([]float64{0, 1e-300, 0.5, 1 - 0x1p-53}).Draw(t, "discount")
		for _, d := range []*law.Dist{
			law.Make("dirichlet", "alpha", sizes),
			law.Make("gumbelSoftmax", "logits", append(scaled(sizes, -1), sizes[0], math.Inf(-1)), "temperature", size.Draw(t, "temperature")),
			law.Make("stickBreaking", "alpha", sizes[0], "sticks", 8.0, "discount", discount),
		} {
			onSimplex(t, d)
			if math.IsNaN(d.Vector.LogPDF(lawtest.Draws(d, 1, 1))) {
				t.Errorf("the density of %s is NaN", d.Args.Family.Type)
			}
		}
	})
}

func TestCounts(t *testing.T) {
	for _, c := range []struct {
		spec, second string
		total        float64
	}{
		{"multinomial(n = 9, weights = [3, 1, 0, 4])", "binomial(n = 9, p = 1/8)", 9},
		{"multinomial(n = 1e15, weights = [1, 3e-15])", "binomial(n = 1e15, p = 3e-15)", 1e15},
		{"multinomial(n = 500, weights = [1e308, 1e308, 0])", "binomial(n = 500, p = 0.5)", 500},
		{"multinomial(n = 0, weights = [1, 1])", "binomial(n = 0, p = 0.5)", 0},
		{"multivariateHypergeometric(counts = [40, 25, 0, 35], draws = 60)", "hypergeometric(population = 100, successes = 25, draws = 60)", 60},
		{"multivariateHypergeometric(counts = [4, 2], draws = 6)", "binomial(n = 2, p = 1)", 6},
		{"multivariateHypergeometric(counts = [0, 0], draws = 0)", "binomial(n = 0, p = 1)", 0},
	} {
		d, second := law.From(c.spec), law.From(c.second)
		lawtest.Holds(t, "total", d, c.total, 0, sum)
		lawtest.Fits(t, second, column(d, 1))
		mean, variance := second.Moments()
		lawtest.Within(t, c.spec, []float64{d.Vector.Mean()[1], d.Vector.Covariance()[d.Dim+1]}, []float64{mean, variance}, 1e-13)
		x := lawtest.Draws(d, 1, 1)
		if d.Dim == 2 {
			lawtest.Close(t, c.spec, math.Exp(d.Vector.LogPDF(x)), second.PDF(x[1]), 1e-12)
		}
		x[0]++
		lawtest.Close(t, "the wrong total", d.Vector.LogPDF(x), math.Inf(-1), 0)
	}
}

func TestSphereAndBall(t *testing.T) {
	lawtest.Holds(t, "length", from("sphere(dim = 7)"), 1, 1e-15, linalg.Norm)
	lawtest.Fits(t, from("uniform(min = -1, max = 1)"), column(from("sphere(dim = 3)"), 2))
	lawtest.Fits(t, from("power(shape = 5)"), lawtest.Each(lawtest.Draws(from("ball(dim = 5)"), 100000, 1), 5, linalg.Norm))
	for _, spec := range []string{"sphere(dim = 1)", "ball(dim = 1)"} {
		lawtest.Fits(t, law.From(spec), column(law.From(spec), 0))
	}
}
