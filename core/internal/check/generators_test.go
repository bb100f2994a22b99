package check

import (
	"slices"
	"testing"

	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/rng"
	"variate/core/internal/value"
)

func TestHullDobellAgainstEveryPeriod(t *testing.T) {
	for m := uint64(2); m <= 72; m++ {
		for i := range m * m {
			k := rng.Congruence{A: i / m, C: i % m, M: m}
			period := uint64(1)
			for x := k.Step(0); x != 0 && period <= m; x = k.Step(x) {
				period++
			}
			if got := HullDobell(k); (got == [3]bool{true, true, true}) != (period == m) {
				t.Fatalf("%+v has period %d, but the conditions are %v", k, period, got)
			}
		}
	}
	const prime = 4294967291
	for k, want := range map[rng.Congruence][3]bool{
		{A: 6364136223846793005, C: 1442695040888963407}: {true, true, true},
		{A: 3, C: 2}:                            {false, true, false},
		{A: prime + 1, C: 1, M: prime * prime}:  {true, true, true},
		{A: prime + 1, C: 1, M: prime * 999983}: {true, false, true},
	} {
		if got := HullDobell(k); got != want {
			t.Errorf("%+v gives %v", k, got)
		}
	}
}

func lcg(seed, a, c, m float64) *rng.Gen {
	return rng.Open(seed, value.Of("algorithm", "lcg", "a", a, "c", c, "m", m))
}

func failures(g *rng.Gen) (names []string) {
	for _, test := range Battery(g) {
		if !(test.PValue > lawtest.Alpha) {
			names = append(names, test.Name)
		}
	}
	return names
}

func TestBattery(t *testing.T) {
	for _, name := range rng.Algorithms() {
		if failed := failures(rng.Open(1.0, value.Of("algorithm", name))); name != "lcg" && failed != nil {
			t.Errorf("%s fails %v", name, failed)
		}
	}
	if failed := failures(lcg(1, 65539, 0, 1<<31)); !slices.Equal(failed, []string{"serial-triples", "birthday-spacings"}) {
		t.Errorf("RANDU fails %v", failed)
	}
	if failed := failures(rng.Open(1.0, value.Of("algorithm", "lcg"))); !slices.Equal(failed, []string{"birthday-spacings"}) {
		t.Errorf("the default lcg fails %v", failed)
	}
	for _, g := range []*rng.Gen{lcg(0, 1, 0, 16), lcg(1, 5, 1, 16), lcg(0, 1, 1, 1<<32)} {
		if failed := failures(g); len(failed) != 6 {
			t.Errorf("a useless generator fails only %v", failed)
		}
	}
}

func TestBatteryIsCalibrated(t *testing.T) {
	const runs = 100
	low, g := map[string]int{}, rng.Seeded(1)
	for range runs {
		for _, test := range Battery(g) {
			low[test.Name] += int(1.5 - test.PValue)
		}
	}
	for name, count := range low {
		lawtest.Count(t, name+": p below a half", count, runs, 0.5)
	}
}

func TestWordsOfEveryGeneratorGiveTheRightLaw(t *testing.T) {
	gens := []*rng.Gen{lcg(1, 16807, 0, 1<<31-1), lcg(1, 25214903917, 11, 1<<48)}
	for _, name := range rng.Algorithms() {
		gens = append(gens, rng.Open(1.0, value.Of("algorithm", name)))
	}
	for _, g := range gens {
		for _, spec := range []string{"normal()", "exponential()", "poisson(lambda = 4)"} {
			d := law.From(spec)
			lawtest.Fits(t, d, lawtest.DrawsFrom(d, 300000, g))
		}
	}
}
