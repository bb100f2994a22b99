package density

import (
	"math"
	"slices"
	"sync"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
)

// farthest is the size of the outermost probes.
const farthest = 1e300

// lineProbes covers the whole line. From 0.001 to 1e7 it takes round decimals at
// most 1% apart, since those are the places that people type; elsewhere it takes
// ever larger ratios.
var lineProbes = sync.OnceValue(func() []float64 {
	var xs []float64
	ladder := func(from, to, ratio float64) {
		for x := from; x < to; x *= ratio {
			xs = append(xs, x)
		}
	}
	ladder(0x1p-996, 0x1p-64, 16)
	ladder(0x1p-64, 1e-3, 1.25)
	for decade := 1.0; decade < 1e10; decade *= 10 {
		for digits := 100; digits < 1000; {
			xs = append(xs, float64(digits)*decade/1e5)
			digits += [10]int{1: 1, 2, 2, 2, 5, 5, 5, 5, 5}[digits/100]
		}
	}
	ladder(1e7, 0x1p64, 1.25)
	ladder(0x1p64, farthest, 16)
	line := make([]float64, 2*len(xs)+1)
	for i, x := range xs {
		line[len(xs)+1+i], line[len(xs)-1-i] = x, -x
	}
	return line
})

// probes lists the places where the search for mass looks, in order.
func (t *Target) probes() []float64 {
	extra := slices.Concat(t.Points, t.Guesses, t.derived, []float64{t.Lo, t.Hi})
	around := func(x, ratio float64) {
		for d, reach := 4*numeric.ULP(x), math.Abs(x); d < reach; d *= ratio {
			extra = append(extra, x-d, x+d)
		}
	}
	around(t.Lo, 1.5)
	around(t.Hi, 1.5)
	for _, x := range t.Points[:min(len(t.Points), 64)] {
		around(x, 4)
	}
	if numeric.Finite(t.Lo) && numeric.Finite(t.Hi) {
		extra = append(extra, numeric.Grid(t.Lo, t.Hi, 1000)...)
	}
	line := lineProbes()
	return numeric.Merge(line[numeric.CountUpTo(line, t.Lo):numeric.CountUpTo(line, t.Hi)], numeric.Sorted(extra, t.Lo, t.Hi))
}

// fineSearch looks much more finely for a point with mass, when the probes met none.
func (t *Target) fineSearch() (float64, bool) {
	const n = 1 << 16
	origin := min(max(0, t.Lo), t.Hi)
	for reach := 1.0; reach <= 1e8; reach *= 10 {
		lo, hi := max(t.Lo, origin-reach), min(t.Hi, origin+reach)
		if numeric.Finite(t.Hi-t.Lo) && reach == 1e8 {
			lo, hi = t.Lo, t.Hi
		}
		xs := numeric.Grid(lo, hi, n)
		for i, y := range t.Raw.All(xs) {
			if numeric.Finite(y) {
				return xs[i], true
			}
		}
	}
	return 0, false
}

// sweep passes a fine, even grid over the mass and its surroundings, now that their
// scale is known. It returns the points round any peak or gap that is new.
func (b *Table) sweep() (found []float64) {
	const steps = 1 << 13
	t := b.Target
	lo, hi := max(b.Centre-4*b.spread, t.Lo), min(b.Centre+4*b.spread, t.Hi)
	if len(b.knots) > numeric.MaxMaxima/2 || t.Whole || !numeric.Finite(hi-lo) {
		return nil
	}
	xs := numeric.Grid(lo, hi, steps)
	ys, step := b.F.All(xs), (hi-lo)/steps
	visible := b.Typical() - 100
	for i := 1; i < steps && len(found) < 3*numeric.MaxMaxima; i++ {
		before, y, after := ys[i-1], ys[i], ys[i+1]
		isPeak := y > visible && y > before && y >= after && y-min(before, after) > Roundoff(y)
		if (isPeak || y == negInf && before > visible) && !slices.ContainsFunc(b.knots, func(x float64) bool { return math.Abs(x-xs[i]) <= 2*step }) {
			found = append(found, xs[i-1:i+2]...)
		}
	}
	return numeric.Sorted(found, lo, hi)
}

// edge finds where f drops to 0, between in, where it is positive, and out. Of
// the two doubles that meet there it returns the rounder.
func edge(f numeric.Curve, in, out float64) float64 {
	in, out = numeric.Bisect(func(x float64) bool { return f.At(x) > negInf }, in, out)
	if len(fault.Number(in)) < len(fault.Number(out)) {
		return in
	}
	return out
}

// maxEdges bounds the edges that are found exactly at first. Quadrature meets the
// rest as it meets any jump.
const maxEdges = 500

// edges lists, in order, the places where f passes between 0 and positive.
func edges(f numeric.Curve, xs, ys []float64, most int) []float64 {
	var found []float64
	for i := 1; i < len(xs) && len(found) < most; i++ {
		switch before, after := ys[i-1] > negInf, ys[i] > negInf; {
		case before && !after:
			found = append(found, edge(f, xs[i-1], xs[i]))
		case after && !before:
			found = append(found, edge(f, xs[i], xs[i-1]))
		}
	}
	return found
}

// maxFeatures bounds the peaks, and the edges, of the closest search.
const maxFeatures = 1 << 14

// confirmed guards a density with many peaks or gaps, some of which the survey may
// have stepped over. It searches ever more closely until two tables agree, and
// returns the first of the two. A disagreement that is left counts as error.
func (b *Table) confirmed() *Table {
	const many = 12
	t := b.Target
	reach := min(16*b.spread, max(b.Centre-b.trusted[0], b.trusted[1]-b.Centre, 2*b.spread))
	lo, hi := max(b.Centre-reach, t.Lo), min(b.Centre+reach, t.Hi)
	features := 0
	for _, x := range b.knots {
		if x >= lo && x <= hi && max(b.F.At(max(numeric.NextDown(x), lo)), b.F.At(min(numeric.NextUp(x), hi))) > b.Typical()-25 {
			features++
		}
	}
	if features-len(t.Points) < many && b.found == nil || t.Whole || !numeric.Finite(hi-lo) {
		return b
	}
	for steps := 1 << 15; ; steps *= 4 {
		closer := &Table{Target: t, Quadrature: new(*b.Quadrature), closely: true, found: numeric.Merge(numeric.Grid(lo, hi, steps+2), numeric.Sorted(slices.Clone(b.knots), t.Lo, t.Hi))}
		closer.build()
		change := math.Abs(math.Expm1(b.LogIntegral() - closer.LogIntegral()))
		explained := uTolerance/2 + 3*(b.err+closer.err)
		// Beyond the grid, the closer search is no better than the first.
		agree := change <= explained || math.Abs(math.Expm1(b.logMass(lo, hi)-closer.logMass(lo, hi))) <= uTolerance/2
		if agree && b.err <= max(uTolerance, 1e3*closer.err) {
			if change > explained {
				b.overlooked = change
			}
			return b
		}
		if b = closer; steps >= 1<<19 || len(b.knots) >= maxFeatures {
			b.overlooked = change
			return b
		}
	}
}

// logMass is the log of the area from lo to hi under the density as it was given.
func (b *Table) logMass(lo, hi float64) float64 {
	upTo := func(x float64) float64 {
		i := max(numeric.CountUpTo(b.starts, x)-1, 0)
		return b.below[i] + b.Part(&b.Panels[i], x, law.Lower)
	}
	return b.Shift + math.Log(upTo(hi)-upTo(lo))
}
