package density

import (
	"math"
	"slices"

	"variate/core/internal/fault"
)

// farthest is the size of the outermost probes.
const farthest = 1e300

// standardProbes is made on first use.
var standardProbes []float64

// lineProbes covers the whole line. From 0.001 to 1e7 it takes round decimals at
// most 1% apart, since those are the places that people type; elsewhere it takes
// ever larger ratios.
func lineProbes() []float64 {
	if standardProbes != nil {
		return standardProbes
	}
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
	standardProbes = line
	return line
}

// probes lists the places where the search for mass looks, in order.
func (t *target) probes() []float64 {
	extra := slices.Concat(t.points, t.guesses, t.hunches, []float64{t.lo, t.hi})
	around := func(x, ratio float64) {
		for d, reach := 4*ulp(x), math.Abs(x); d < reach; d *= ratio {
			extra = append(extra, x-d, x+d)
		}
	}
	around(t.lo, 1.5)
	around(t.hi, 1.5)
	for _, x := range t.points[:min(len(t.points), 64)] {
		around(x, 4)
	}
	if finite(t.lo) && finite(t.hi) {
		extra = append(extra, grid(t.lo, t.hi, 1000)...)
	}
	line := lineProbes()
	return merge(line[countUpTo(line, t.lo):countUpTo(line, t.hi)], ordered(extra, t.lo, t.hi))
}

// grid returns n + 1 evenly spaced points from a to b.
func grid(a, b float64, n int) []float64 {
	xs := make([]float64, n+1)
	step := b/float64(n) - a/float64(n)
	for i := range n / 2 {
		xs[i], xs[n-i] = a+float64(i)*step, b-float64(i)*step
	}
	xs[n/2] = a/2 + b/2 // n is even
	return xs
}

// merge joins two sorted lists, without repeats.
func merge(a, b []float64) []float64 {
	all := make([]float64, 0, len(a)+len(b))
	for _, x := range b {
		n := countUpTo(a, x)
		all = append(append(all, a[:n]...), x)
		a = a[n:]
	}
	return slices.Compact(append(all, a...))
}

// comb looks much more finely for a point with mass, when the probes met none.
func (t *target) comb() (float64, bool) {
	const n = 1 << 16
	origin := min(max(0, t.lo), t.hi)
	for reach := 1.0; reach <= 1e8; reach *= 10 {
		lo, hi := max(t.lo, origin-reach), min(t.hi, origin+reach)
		if finite(t.hi-t.lo) && reach == 1e8 {
			lo, hi = t.lo, t.hi
		}
		xs := grid(lo, hi, n)
		for i, y := range t.raw.all(xs) {
			if finite(y) {
				return xs[i], true
			}
		}
	}
	return 0, false
}

// sweep passes a fine, even grid over the mass and its surroundings, now that their
// scale is known. It returns the points round any peak or gap that is new.
func (b *table) sweep() (found []float64) {
	const steps = 1 << 13
	t := b.target
	lo, hi := max(b.centre-4*b.spread, t.lo), min(b.centre+4*b.spread, t.hi)
	if len(b.knots) > maxPeaks/2 || t.whole || !finite(hi-lo) {
		return nil
	}
	xs := grid(lo, hi, steps)
	ys, step := b.f.all(xs), (hi-lo)/steps
	visible := b.typical() - 100
	for i := 1; i < steps && len(found) < 3*maxPeaks; i++ {
		before, y, after := ys[i-1], ys[i], ys[i+1]
		isPeak := y > visible && y > before && y >= after && y-min(before, after) > roundoff(y)
		if (isPeak || y == negInf && before > visible) && !slices.ContainsFunc(b.knots, func(x float64) bool { return math.Abs(x-xs[i]) <= 2*step }) {
			found = append(found, xs[i-1:i+2]...)
		}
	}
	return ordered(found, lo, hi)
}

// peak is a local maximum.
type peak struct{ x, y float64 }

// maxPeaks bounds the local maxima that are climbed; the highest go first.
const maxPeaks = 200

// peaks finds the local maxima of f, highest first, from its values ys at the
// sorted xs. Rises as small as rounding are passed over.
func peaks(f curve, xs, ys []float64) []peak {
	lower := func(y, than float64) bool { return y < than && !(than-y <= 1e-10+1e-14*math.Abs(than) && than < inf) }
	var tops, heights []float64
	top, low, rising := 0, 0, true
	for i := 0; i <= len(ys); i++ {
		switch {
		case rising && (i == len(ys) || lower(ys[i], ys[top])):
			if ys[top] > negInf {
				tops, heights = append(tops, float64(top)), append(heights, ys[top])
			}
			low, rising = i, false
		case i == len(ys):
		case rising && (ys[i] > ys[top] || ys[i] == ys[top] && math.Abs(xs[i]) < math.Abs(xs[top])):
			top = i
		case !rising && ys[i] < ys[low]:
			low = i
		case !rising && lower(ys[low], ys[i]):
			top, rising = i, true
		}
	}
	slices.Sort(heights)
	var found []peak
	for _, index := range tops {
		i := int(index)
		if ys[i] < heights[max(len(heights)-maxPeaks, 0)] || len(found) == 2*maxPeaks {
			continue
		}
		left, right := i, i
		for left > 0 && !lower(ys[left], ys[i]) {
			left--
		}
		for right < len(xs)-1 && !lower(ys[right], ys[i]) {
			right++
		}
		p := climb(f, xs[left], peak{xs[i], ys[i]}, xs[right])
		at := 0
		for at < len(found) && found[at].y >= p.y {
			at++
		}
		found = slices.Insert(found, at, p)
	}
	return found
}

// climb closes in on the maximum of f in [a, b] from p, the best point so far. It
// tries a block of points at a time, and asks for no smoothness.
func climb(f curve, a float64, p peak, b float64) peak {
	const side = 8
	xs, ys := make([]float64, 2*side+1), make([]float64, 2*side+1)
	for range 40 {
		for i := range side + 1 {
			share := float64(i) / side
			xs[side-i], xs[side+i] = max(p.x-share*(p.x-a), a), min(p.x+share*(b-p.x), b)
		}
		f(ys, xs)
		best := side
		for i, y := range ys {
			if y > p.y {
				best, p = i, peak{xs[i], y}
			}
		}
		left, right := max(best-1, 0), min(best+1, 2*side)
		flat := p.y-min(ys[left], ys[right]) <= epsilon*max(1, math.Abs(p.y))
		if flat || p.y == inf || b-a <= side*ulp(p.x) {
			break
		}
		a, b = xs[left], xs[right]
	}
	return p
}

// edge finds where f drops to 0, between in, where it is positive, and out. Of
// the two doubles that meet there it returns the rounder.
func edge(f curve, in, out float64) float64 {
	for range 100 {
		mid := between(min(in, out), max(in, out))
		if mid == in || mid == out {
			break
		}
		if f.at(mid) > negInf {
			in = mid
		} else {
			out = mid
		}
	}
	if len(fault.Number(in)) < len(fault.Number(out)) {
		return in
	}
	return out
}

// maxEdges bounds the edges that are found exactly. Quadrature meets the rest as
// it meets any jump.
const maxEdges = 500

// edges lists, in order, the places where f passes between 0 and positive.
func edges(f curve, xs, ys []float64) []float64 {
	var found []float64
	for i := 1; i < len(xs) && len(found) < maxEdges; i++ {
		switch before, after := ys[i-1] > negInf, ys[i] > negInf; {
		case before && !after:
			found = append(found, edge(f, xs[i-1], xs[i]))
		case after && !before:
			found = append(found, edge(f, xs[i], xs[i-1]))
		}
	}
	return found
}
