package check

import (
	"math"
	"slices"
	"testing"

	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/rng"
)

func kinds(findings []Finding) (list []string) {
	for _, f := range findings {
		list = append(list, f.Kind)
	}
	return list
}

func faulted(findings []Finding) bool {
	return slices.ContainsFunc(kinds(findings), func(kind string) bool { return kind != "rounded" && kind != "sorted" && kind != "too-few" })
}

// atMostAShare fails if count of runs is too many for a chance of share.
func atMostAShare(t *testing.T, what string, count, runs int, share float64) {
	t.Helper()
	if float64(count) > share*float64(runs) {
		lawtest.Count(t, what, count, runs, share)
	}
}

func TestDiagnoseSeldomBlamesARightSampler(t *testing.T) {
	g := rng.Seeded(1)
	total, runs := 0, 0
	for _, spec := range []string{"normal()", "exponential()", "cauchy()", "uniform(min = 0.004, max = 3.1416)", "normal(mean = 9.9, sd = 0.2)",
		"gamma(shape = 0.001)", "beta(alpha = 0.001, beta = 0.001)", "pareto(shape = 0.001, scale = 1)", "normal(mean = 1e6)", "normal(sd = 1e-20)",
		"poisson(lambda = 3)", "poisson(lambda = 1e12)", "bernoulli(p = 0.01)", "bernoulli(p = 0.5)", "zipf(exponent = 1.5)", "normal(sd = 0)",
		"categorical(weights = [1, 2, 3], values = [0.125, 0.3333333333333333, 2.5])", withGap, withAtom} {
		d := law.From(spec)
		for _, round := range []func(float64) float64{nil, rounding{step: 0.01}.round, rounding{digits: 3}.round} {
			if round != nil && (spec == "normal(sd = 1e-20)" || spec == "gamma(shape = 0.001)" || spec == "normal(mean = 1e6)" || d.Nature == law.Integers) {
				continue // all would round to one value, or none would change
			}
			alarms, before := 0, runs
			for _, n := range slices.Repeat([]int{1, 4, 20, 60, 400}, 40) {
				xs := lawtest.DrawsFrom(d, n, g)
				for i := 0; i < n && round != nil; i++ {
					xs[i] = round(xs[i])
				}
				if runs++; faulted(Diagnose(xs, d)) {
					alarms++
				}
			}
			atMostAShare(t, spec, alarms, runs-before, 0.01)
			total += alarms
		}
	}
	t.Logf("%d false alarms in %d", total, runs)
	atMostAShare(t, "all", total, runs, 0.004)
}

// Every slip that a family's roles allow is named, wherever it changes the law enough to see.
func TestDiagnoseNamesEachFamilysSlips(t *testing.T) {
	tried, missed := 0, 0
	for _, family := range law.Families() {
		if family.Group != law.ContinuousFamily && family.Group != law.DiscreteFamily {
			continue
		}
		spec := law.From(family.Example).Args.Spec()
		for _, p := range family.Params {
			if _, given := spec.Lookup(p.Name); given && p.Role != law.Shape && p.Role < law.LowerEnd && !p.Kind.Whole() {
				spec = with(spec, p.Name, 2.5+float64(p.Role)/10)
			}
		}
		d := law.From(spec)
		for _, s := range slips(spec) {
			source := build(s.spec)
			if source == nil {
				continue
			}
			xs := lawtest.Draws(source, 1000, uint64(tried))
			if ChiSquared(slices.Clone(xs), d, nil).PValue > lawtest.Alpha {
				continue
			}
			found := kinds(Diagnose(xs, d))
			if tried++; len(found) == 0 || found[0] != s.Kind && (s.cost < fittedCost || !slices.Contains(found, s.Kind)) {
				missed++
				t.Logf("%s: %v for %s", family.Type, found, s.Message)
			}
		}
	}
	if tried < 80 {
		t.Errorf("only %d slips were tried", tried)
	}
	atMostAShare(t, "slips that were not named first", missed, tried, 0.005)
}

func TestDiagnoseFailsAnSDOffByThreePercent(t *testing.T) {
	for _, spec := range []string{"normal()", "exponential()", "uniform()", "studentT(df = 3)", "beta(alpha = 2, beta = 5)"} {
		d := law.From(spec)
		mean, _ := d.Moments()
		for _, factor := range []float64{0.97, 1.03} {
			xs := draws(spec, 1e5, 1)
			for i, x := range xs {
				xs[i] = mean + factor*(x-mean)
			}
			if found := Diagnose(xs, d); !faulted(found) {
				t.Errorf("%s times %v passes", spec, factor)
			}
		}
	}
}

func TestMeanTestHoldsForRareScores(t *testing.T) {
	// R: ppois(5, 0.5, lower.tail = FALSE) is 1.4e-5, where the normal approximation gives 4e-15.
	if p := meanTest([]float64{0, 1}, []float64{1 - 5e-5, 5e-5}, 6e-4, 1e4); p < 1.4e-5/2 || p > 1.4e-5*2 {
		t.Errorf("six events for an expected half give p = %v", p)
	}
}

func TestFindRepeat(t *testing.T) {
	xs := draws("bernoulli(p = 0.5)", 5000, 1)
	if _, _, length := findRepeat(xs, 0.5); length > 0 {
		t.Errorf("fair coins repeat a block of %d", length)
	}
	copy(xs[3000:3100], xs[700:])
	if start, lag, length := findRepeat(xs, 0.5); lag != 2300 || length < 100 || math.Abs(float64(start-3000)) > 30 {
		t.Errorf("the copy is found at %d, %d back, for %d", start, lag, length)
	}
}
