package dist

import (
	"fmt"
	"math"
	"testing"

	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/rng"
)

// No sample shows a table that leaves out a mass of 1e-9.
func TestAliasWeightsAreTheMassesAndLeaveOutNothing(t *testing.T) {
	chances := make([]float64, 900)
	for i := range chances {
		chances[i] = float64(i%97+1) / 100
	}
	for _, d := range []*law.Dist{
		law.Make("poisson", "lambda", 0.01), law.Make("poisson", "lambda", 300.0), law.Make("binomial", "n", 900.0, "p", 0.9),
		law.Make("negativeBinomial", "r", 0.5, "p", 0.1), law.Make("logSeries", "p", 0.9), law.Make("zipf", "exponent", 9.0),
		law.Make("hypergeometric", "population", 900.0, "successes", 300.0, "draws", 400.0),
		law.Make("betaBinomial", "n", 200.0, "alpha", 0.3, "beta", 4.0), law.Make("poissonBinomial", "p", chances),
		law.Make("skellam", "lambda1", 4.0, "lambda2", 2.5), law.Make("skellam", "lambda1", 0.0, "lambda2", 30.0),
		law.Make("skellam", "lambda1", 900.0, "lambda2", 100.0), law.Make("skellam", "lambda1", 1000.0, "lambda2", 1100.0),
	} {
		whole, ok := d.Law.(*countLaw)
		if !ok {
			whole = d.Law.(*countLawWithLogs).countLaw
		}
		weights, first := massTable(whole.counts, modestTable)
		total := 0.0
		for _, w := range weights {
			total += w
		}
		for i, w := range weights {
			if mass := d.PDF(first + float64(i)); !(math.Abs(w/total-mass) <= 1e-11*mass+0x1p-66) {
				t.Fatalf("%v: the table has %v at %v, want %v", d.Args.Spec(), w/total, first+float64(i), mass)
			}
		}
		if out := d.CDF(first-1) + d.SF(first+float64(len(weights)-1)); out > 0x1p-63 {
			t.Errorf("%v: the table leaves out %v", d.Args.Spec(), out)
		}
	}
}

// Rejection is right if it accepts just when u·envelope/density is under one level.
func TestVerdictsFollowTheDensityOverTheEnvelope(t *testing.T) {
	kolmogorov := law.Make("kolmogorov")
	lawtest.Close(t, "the mass below the seam", kolmogorovBelow, kolmogorov.CDF(kolmogorovSeam), 1e-14)
	for i, c := range []struct {
		d        *law.Dist
		key      string
		lo, hi   float64
		envelope func(x float64) float64
	}{
		{kolmogorov, "u", 0, kolmogorovSeam, func(x float64) float64 {
			return math.Exp(-(kolmogorovSeamY-0.5)*(kolmogorovSeam/x)*(kolmogorovSeam/x)) / (x * x * x)
		}},
		{kolmogorov, "u", kolmogorovSeam, 10, func(x float64) float64 { return x * math.Exp(-2*x*x) }},
		{law.Make("zipf", "exponent", 1.5, "n", 30.0, "method", "pareto-rejection"), "u2", 0, 30, func(k float64) float64 {
			return 1/math.Sqrt(k) - 1/math.Sqrt(k+1)
		}},
	} {
		highestAccepted, lowestRefused := 0.0, math.Inf(1)
		for _, step := range c.d.Trace(rng.Seeded(1), make([]float64, 5e4), 5e4).Steps {
			x := step.Get("proposal").(float64)
			switch level := step.Get(c.key).(float64) * c.envelope(x) / c.d.PDF(x); {
			case x <= c.lo || x > c.hi:
			case step.Get("accepted").(bool):
				highestAccepted = max(highestAccepted, level)
			default:
				lowestRefused = min(lowestRefused, level)
			}
		}
		if highestAccepted > lowestRefused {
			t.Errorf("case %d accepts at the level %v but refuses at %v", i, highestAccepted, lowestRefused)
		}
		lawtest.Close(t, fmt.Sprint("the levels of case ", i), highestAccepted, lowestRefused, 1e-3)
	}
}
