package check

import (
	"math"

	"variate/core/internal/rng"
	"variate/core/internal/special"
)

// Named is the outcome of one test of a generator.
type Named struct {
	Name string
	Result
}

// Battery runs six classical tests (Knuth, volume 2, 3.3.2) on about 1.2 million
// of g's own uniforms. Each takes a bounded number, so a stuck generator fails
// and does not hang.
func Battery(g *rng.Gen) []Named {
	return []Named{
		{"frequency", serial(g, 1, 256)},
		{"serial-pairs", serial(g, 2, 64)},
		{"serial-triples", serial(g, 3, 16)},
		{"gaps", gaps(g)},
		{"runs", runs(g)},
		{"birthday-spacings", birthdays(g)},
	}
}

// trials is the number of outcomes that each test counts.
const trials = 1 << 16

// tally counts the outcomes of a trial, and tests them against their chances.
func tally(outcomes int, trial func() int, chance func(i int) float64) Result {
	counts := make([]float64, outcomes)
	for range trials {
		counts[trial()]++
	}
	return pearson(counts, trials, chance)
}

// place is the cell of the next point in a cube with so many cells a side.
func place(g *rng.Gen, dim int, side float64) (cell float64) {
	for range dim {
		cell = cell*side + math.Floor(g.Float()*side)
	}
	return cell
}

// serial counts points that do not overlap in the cells of a cube.
func serial(g *rng.Gen, dim int, side float64) Result {
	cells := math.Pow(side, float64(dim))
	return tally(int(cells), func() int { return int(place(g, dim, side)) }, func(int) float64 { return 1 / cells })
}

// gaps counts the uniforms that pass before one falls below 1/8.
func gaps(g *rng.Gen) Result {
	const p, longest = 0.125, 40
	return tally(longest+1, func() (gap int) {
		for gap < longest && g.Float() >= p {
			gap++
		}
		return gap
	}, func(gap int) float64 {
		if gap == longest {
			return math.Pow(1-p, longest)
		}
		return p * math.Pow(1-p, float64(gap))
	})
}

// runs counts the rises before a fall. The uniform that ends a run is dropped,
// which makes the runs independent.
func runs(g *rng.Gen) Result {
	const longest = 5
	return tally(longest+1, func() (rises int) {
		for last := g.Float(); rises < longest; rises++ {
			u := g.Float()
			if u <= last {
				break
			}
			last = u
		}
		return rises
	}, func(rises int) float64 {
		return [...]float64{1. / 2, 1. / 3, 1. / 8, 1. / 30, 1. / 144, 1. / 720}[rises]
	})
}

// birthdays is Marsaglia's test. Points fall in a square of 2^40 cells, numbered
// row by row; the number of repeats among the spacings of their sorted cells is
// nearly Poisson, and a lattice gives far too many.
func birthdays(g *rng.Gen) Result {
	const side = 1 << 20
	days := make([]float64, trials)
	for i := range days {
		days[i] = place(g, 2, side)
	}
	order("days", days)
	spacings := days[:trials-1]
	for i := range spacings {
		spacings[i] = days[i+1] - days[i]
	}
	order("spacings", spacings)
	repeats := 0.0
	for i, spacing := range spacings[1:] {
		if spacing == spacings[i] {
			repeats++
		}
	}
	if repeats == 0 {
		return Result{0, 1}
	}
	return Result{repeats, special.GammaTail(repeats, trials*trials*trials/(4*side*side), false)}
}
