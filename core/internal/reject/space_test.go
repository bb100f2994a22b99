package reject_test

import (
	"math"
	"strings"
	"testing"

	"variate/core/internal/law"
	"variate/core/internal/lawtest"
)

func TestRejectionInSeveralDimensions(t *testing.T) {
	laplaces := "independent(components = [" + strings.Repeat("laplace(), ", 5) + "laplace()])"
	for _, c := range []struct {
		arguments, first  string
		bound, acceptance float64
	}{
		{`pdf = "exp(-(x1^2 - x1 x2 + x2^2)/1.5)", proposal = ` + wide, "normal()", 4 * math.Pi, math.Sqrt(0.75) / 2},
		{`pdf = "x1 x2^2", support = [0, 1], proposal = ` + square, "beta(alpha = 2, beta = 1)", 1, 1.0 / 6},
		{`pdf = "1", support = [[0, 1], [0, 0.5]], proposal = ` + square, "uniform()", 1, 0.5},
		{`pdf = "x1^2 + x2^2 < 1", proposal = ` + wide, `density(pdf = "sqrt(1 - x^2)", support = [-1, 1])`, 4 * math.Pi * math.Exp(0.25), math.Exp(-0.25) / 4},
		{`pdf = "x1 x2 x3", support = [0, 1], proposal = dirichlet(alpha = [1, 1, 1])`, "beta(alpha = 2, beta = 4)", 1.0 / 54, 0.45},
		{`logpdf = "-(x1^2 + x2^2 + x3^2 + x4^2 + x5^2 + x6^2)/2", proposal = ` + laplaces, "normal()", 64 * math.Exp(3), math.Pow(0.76017345, 6)},
	} {
		t.Run(c.arguments, func(t *testing.T) {
			d := law.From("rejection(" + c.arguments + ")")
			if bound := lawtest.Info(d, "bound"); bound < c.bound || bound > c.bound*1.0002 {
				t.Errorf("the bound is %v, want %v", bound, c.bound)
			}
			lawtest.Fits(t, law.From(c.first), lawtest.Column(lawtest.Draws(d, 50000, 1), d.Dim, 0))
			if got := lawtest.Info(d, "acceptance"); math.Abs(got-c.acceptance) > lawtest.Z*lawtest.Info(d, "acceptanceError") {
				t.Errorf("the acceptance is %v, want %v", got, c.acceptance)
			}
		})
	}
}

func TestUnitBalls(t *testing.T) {
	for dim, rate := range map[int]float64{1: 1, 2: 0.785398, 5: 0.164493, 10: 0.002490} {
		inside, box := strings.Join(law.Numbered(dim), "^2 + ")+"^2 <= 1", make([]any, dim)
		for j := range box {
			box[j] = []float64{-1, 1}
		}
		d := law.Make("region", "inside", inside, "box", box)
		if d.Info().Get("volume") != nil {
			t.Error("a volume before any draw")
		}
		xs := lawtest.Draws(d, 2000, 1)
		powers := make([]float64, 2000) // of the radius, which are uniform
		for i, x := range xs {
			powers[i/dim] += x * x
		}
		lawtest.CDF(t, powers, func(square float64) float64 { return min(1, math.Pow(square, float64(dim)/2)) })
		if got, want := lawtest.Info(d, "volume"), rate*math.Pow(2, float64(dim)); math.Abs(got-want) > lawtest.Z*lawtest.Info(d, "volumeError") {
			t.Errorf("in %v dimensions the volume is %v, want %v", dim, got, want)
		}
		accepts(t, d, 500, rate)
	}
}

func TestRegionOnALineIsAFullDistribution(t *testing.T) {
	d := law.From(`region(inside = "abs(x1) > 0.5", box = [[-1, 2]])`)
	lawtest.Close(t, "cdf", d.CDF(0), 0.25, 1e-12)
	lawtest.Close(t, "the quantile at the gap", d.Quantile(0.25), -0.5, 1e-12)
	lawtest.Fits(t, d, lawtest.Draws(d, 20000, 1))
}
