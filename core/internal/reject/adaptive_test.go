package reject_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"variate/core/internal/density"
	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/rng"
)

var halfSquare = lawtest.Function(func(x float64) float64 { return -x * x / 2 })

func TestFirstDrawsOfAYoungHull(t *testing.T) {
	for _, logpdf := range []any{"-x^2/2", halfSquare} {
		d := law.Make("adaptiveRejection", "logpdf", logpdf)
		xs := make([]float64, 30000)
		for i := range xs {
			xs[i] = lawtest.Draws(d, 1, uint64(i))[0]
		}
		lawtest.Fits(t, law.From("normal()"), xs)
	}
}

func TestFewEvaluations(t *testing.T) {
	calls := 0
	d := law.Make("adaptiveRejection", "pdf", lawtest.Function(func(x float64) float64 {
		calls++
		return math.Exp(-x * x / 2)
	}))
	lawtest.Fits(t, law.From("normal()"), lawtest.Draws(d, 100000, 1))
	if calls >= 500 {
		t.Errorf("%v evaluations, set-up included", calls)
	}
}

func TestFlatAndStraightFunctions(t *testing.T) {
	for _, c := range []struct {
		logpdf lawtest.Function
		lo, hi float64
		same   string
	}{
		{func(float64) float64 { return 3 }, -1, 2, "uniform(min = -1, max = 2)"},
		{func(x float64) float64 { return -0.3 * x }, 0, math.Inf(1), "exponential(rate = 0.3)"},
		{func(x float64) float64 { return -math.Abs(x - 0.7) }, math.Inf(-1), math.Inf(1), "laplace(location = 0.7)"},
		{func(x float64) float64 { return math.Log(max(0, min(x, 1-x))) }, math.Inf(-1), math.Inf(1), "triangular(min = 0, mode = 0.5, max = 1)"},
		{func(x float64) float64 { return 1e9 - x*x/2 }, math.Inf(-1), math.Inf(1), "normal()"},
	} {
		d := law.Make("adaptiveRejection", "logpdf", c.logpdf, "support", []float64{c.lo, c.hi})
		lawtest.Fits(t, law.From(c.same), lawtest.Draws(d, 200000, 2))
	}
}

func TestRemovablePointIsNoGap(t *testing.T) {
	d := law.From(`adaptiveRejection(pdf = "x/sinh(x)")`)
	lawtest.Moments(t, lawtest.Draws(d, 100000, 1), 0, math.Pi*math.Pi/2)
}

func TestDrawsDependOnTheGeneratorAlone(t *testing.T) {
	fresh := func() *law.Dist { return law.Make("adaptiveRejection", "logpdf", halfSquare) }
	d, g := fresh(), rng.Seeded(1)
	want := lawtest.Draws(d, 600, 1)
	got := lawtest.DrawsFrom(d, 200, g)
	lawtest.Draws(d, 1000, 2)
	got = append(got, lawtest.DrawsFrom(d, 200, g)...)
	got = append(got, lawtest.DrawsFrom(fresh(), 200, rng.Restore(g.Save()))...)
	lawtest.Same(t, "draws across another generator and a saved state", got, want)
}

func TestTracedHullTightens(t *testing.T) {
	log := law.From(`adaptiveRejection(logpdf = "-x^2/2", points = [-1, 2])`).Trace(rng.Seeded(1), make([]float64, 200), 1000)
	lawtest.Same(t, "the first points", log.Steps[0].Get("points").([]float64), []float64{-1, 2})
	lawtest.Close(t, "where the tangents meet", log.Steps[0].Get("hull").([]float64)[2], 0.5, 1e-15)
	knots := 2
	for _, step := range log.Steps {
		x, height := number(step, "proposal"), number(step, "logHeight")
		if y := -x * x / 2; y > number(step, "upper") || y < number(step, "lower") ||
			step.Get("accepted") != (height <= y) || step.Get("squeezed") != (height <= number(step, "lower")) ||
			len(step.Get("points").([]float64)) != knots {
			t.Fatalf("the step %v does not follow from its hull of %v points", step, knots)
		}
		if step.Get("squeezed") == false {
			knots++
		}
	}
}

func TestAnyPlaceAndScale(t *testing.T) {
	lawtest.Property(t, 40, func(t *rapid.T) {
		scale := math.Pow(10, rapid.Float64Range(-12, 12).Draw(t, "log scale"))
		location := scale * math.Sinh(rapid.Float64Range(-12, 12).Draw(t, "place"))
		same := law.Make(rapid.SampledFrom([]string{"laplace", "logistic", "gumbel"}).Draw(t, "shape"), "location", location, "scale", scale)
		if err := fault.Catch(func() {
			d := density.New("base", same.LogPDF, math.Inf(-1), math.Inf(1))
			for _, u := range []float64{1e-30, 0.01, 0.6} {
				x := same.Quantile(u)
				lawtest.Close(t, "cdf", d.CDF(x), same.CDF(x), 1e-10)
			}
			lawtest.Fits(t, same, lawtest.Draws(d, 3000, 1))
			logpdf := lawtest.Function(same.LogPDF)
			lawtest.Fits(t, same, lawtest.Draws(law.Make("adaptiveRejection", "logpdf", logpdf), 3000, 1))
			lawtest.Fits(t, same, lawtest.Draws(law.Make("ratioOfUniforms", "logpdf", logpdf, "shift", location), 3000, 1))
		}); err != nil {
			t.Fatal(err)
		}
	})
}
