package density

import (
	"math"
	"slices"

	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/numeric"
)

// extreme is the size, and 1/extreme the smallness, from which a sum such as 1 + x²
// loses one of its terms.
const extreme = 1e7

// revival finds where a density that has died away, toward an extreme x, jumps back
// to life at a place that nobody typed. That is overflow or cancellation, as when
// x/√(1 + x²) becomes 0. The search runs toward sign·∞, or if inward toward sign·0.
// It returns the place of death, or NaN, and the log of the share of mass invented.
func (b *Table) revival(sign float64, inward bool) (death, invented float64) {
	var xs, levels []float64 // a level is the log of the mass in a factor of e
	best := negInf
	for i := range b.probes {
		if inward == (sign > 0) {
			i = len(b.probes) - 1 - i
		}
		x := b.probes[i]
		level := b.values[i] + fast.Log(math.Abs(x))
		if size := x * sign; inward && size > 0 && size < 1/extreme || !inward && size > extreme {
			xs, levels = append(xs, x), append(levels, level)
		} else if level < inf && math.Abs(x) <= extreme && math.Abs(x) >= 1/extreme {
			best = max(best, level)
		}
	}
	low, death := inf, math.NaN()
	for i := 3; i < len(xs); i++ {
		// The highest of three passes over the zeros of an oscillation.
		recent := slices.Max(levels[i-3 : i])
		if best = max(best, recent); recent > negInf || low == inf {
			low = min(low, recent)
		}
		if recent >= best-15 {
			low, death = inf, math.NaN()
			continue
		}
		if levels[i-1] == negInf && math.IsNaN(death) {
			death = xs[i-1]
		}
		if !(levels[i] > low+5) || best == negInf {
			continue
		}
		threshold := min(b.F.At(xs[i]), math.MaxFloat64) - 0.5
		for i > 1 && b.F.At(xs[i-1]) > threshold {
			i--
		}
		alive, dead := numeric.Bisect(func(x float64) bool { return b.F.At(x) > threshold }, xs[i], xs[i-1])
		if y := b.F.At(alive); y-b.F.At(dead) < 0.25 || y < -1e9 || numeric.Denormal(y) || b.Target.typed(alive) || b.Target.typed(dead) {
			break
		}
		if math.IsNaN(death) {
			death = dead
		}
		// Quadrature passes over infinite values.
		return death, slices.Max(append(slices.DeleteFunc(levels[i:], func(y float64) bool { return y == inf }), negInf)) - best
	}
	return math.NaN(), negInf
}

// typed reports whether x is a number that the user may have meant.
func (t *Target) typed(x float64) bool {
	return len(fault.Number(x)) <= 12 || slices.ContainsFunc(slices.Concat(t.Guesses, t.Points), func(y float64) bool { return math.Abs(y-x) <= 1e-9*math.Abs(x) })
}

// dropRevivals makes the density 0 wherever it has revived, and reports whether the
// table held enough of that mass to be wrong.
func (b *Table) dropRevivals(failed bool) (spoilt bool) {
	t := b.Target
	for i := range 4 {
		sign, inward, raw := float64(i%2*2-1), i >= 2, t.Raw
		death, invented := b.revival(sign, inward)
		if math.IsNaN(death) {
			continue
		}
		t.revived = true
		t.Raw = func(out, xs []float64) {
			raw(out, xs)
			for i, x := range xs {
				if x*sign >= 0 && x*sign < death*sign == inward {
					out[i] = negInf
				}
			}
		}
		if invented > -25 || failed {
			spoilt, t.death = true, death
		}
	}
	return spoilt
}
