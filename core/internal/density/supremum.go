package density

import (
	"math"
	"slices"

	"variate/core/internal/numeric"
)

// Depth is how far below its typical height a density is followed in the search
// for a bound. Beyond lies less mass than a double can hold.
const Depth = 690

// Slack is the excess over a log bound that rounding can explain.
func Slack(logBound float64) float64 { return 1e-7 + 64*numeric.Epsilon*math.Abs(logBound) }

// Places lists where on [lo, hi] to look for a bound: at the probes, and across
// every panel with mass, for the mass may be far narrower than the probes are apart.
func (b *Table) Places(lo, hi float64) []float64 {
	inner := slices.Clone(b.Target.Suspects)
	for i := range b.Panels {
		if p := &b.Panels[i]; p.PowerLaw == nil && p.Mass > 1e-9*b.Total {
			inner = append(inner, numeric.Grid(p.A, p.B, 4)...)
		} else {
			inner = append(inner, p.A)
		}
	}
	return numeric.Merge(b.probes[numeric.CountUpTo(b.probes, lo):numeric.CountUpTo(b.probes, hi)], numeric.Sorted(append(inner, lo, hi), lo, hi))
}

// Supremum finds the greatest value of log f + weight on [lo, hi]. Where there is
// none, y is +Inf and x is the place toward which it grows.
func (b *Table) Supremum(weight numeric.Curve, lo, hi float64) numeric.Point {
	t, typical := b.Target, b.Typical()
	floor := typical - Depth
	if typical > -670 && typical < 0 {
		floor = max(floor, -700) // below this a function's values are denormal
	}
	weighted := func(floor float64) numeric.Curve {
		return func(out, xs []float64) {
			t.Quiet(out, xs)
			for i, w := range weight.All(xs) {
				// One end point carries no mass, whatever the weight is there.
				if y := out[i] + w; out[i] > floor && (y < inf || y == inf && xs[i] > lo && xs[i] < hi) {
					out[i] = y
				} else {
					out[i] = negInf
				}
			}
		}
	}
	f := weighted(floor)
	xs := b.Places(lo, hi)
	found := numeric.Maxima(f, xs, f.All(xs))
	if len(found) == 0 {
		return numeric.Point{X: lo, Y: negInf}
	}
	top := found[0]
	if top.Y == inf {
		return top
	}
	for _, x := range slices.Concat([]float64{lo, hi, 0, top.X}, b.poles) {
		if whole := weighted(negInf); numeric.Finite(x) && (numeric.Pole(whole, x, 1, hi-x) != nil && x >= lo || numeric.Pole(whole, x, -1, x-lo) != nil && x <= hi) {
			return numeric.Point{X: x, Y: inf}
		}
	}
	centre, end, cut := b.Centre, b.hi, t.Cut[1]
	if top.X < centre {
		end, cut = b.lo, t.Cut[0]
	}
	atCut := cut && math.Abs(top.X-end) <= 1+1e-6*math.Abs(end)
	if t.Raw.At(top.X) > floor+20 && math.Abs(top.X) < 1e-3*farthest && !atCut {
		return top
	}
	// The greatest value is at the fringe of the search. Does it level off there?
	inward := []float64{centre + (top.X-centre)/2, centre + (top.X-centre)/4}
	if gap := top.X - end; !atCut && math.Abs(gap) < math.Abs(top.X-centre)/8 {
		inward = []float64{end + 2*gap, end + 4*gap}
	} else {
		end = math.Copysign(inf, top.X-centre)
	}
	if ys := f.All(inward); KeepsRising(top.Y, ys[0], ys[1]) {
		return numeric.Point{X: end, Y: inf}
	}
	return top
}

// KeepsRising reports whether values at distances that double, the outermost
// first, grow without limit.
func KeepsRising(outer, middle, inner float64) bool {
	return outer-middle > 1e-4+Slack(outer) && outer-middle > 0.75*(middle-inner) && middle > negInf
}

// Roundoff is the error to allow for in a log density of the given size.
func Roundoff(size float64) float64 { return 1e-8 + 64*numeric.Epsilon*math.Abs(size) }

// Knowing surveys the density afresh, with one more point where mass lies.
func (t *Target) Knowing(x float64) *Table {
	again := *t
	again.Points, again.coarse = append([]float64{x}, t.Points...), nil
	return again.Table()
}
