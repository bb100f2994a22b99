package derive

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/formula"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
)

// givenInverse is the user's inverse of a map. It spares a search wherever it does
// undo the map.
type givenInverse struct {
	*formula.Formula
	slope          func(y float64) float64
	median, spread float64    // of the map's values
	ends           [2]float64 // of the support, as the outermost quantiles suggest
}

// checkInverse tries the map and its inverse at quantiles of the base, from far in
// one tail to far in the other.
func (l *image) checkInverse(inverse *formula.Formula) {
	const reach = 32
	var xs, ys [2*reach + 1]float64
	for i := copy(xs[:], trialDraws(l.base, len(xs))); i < len(xs); i++ {
		z := float64(i - reach)
		odds := math.Exp(z/12 + z*z*z/1200)
		xs[i] = l.base.QuantileOf(odds/(1+odds), 1/(1+odds))
	}
	l.forward.Eval(ys[:], xs[:])
	g := &givenInverse{Formula: inverse, median: ys[reach], spread: math.Abs(ys[reach+12] - ys[reach-12])}
	falling, width := ys[0] > ys[2*reach], xs[reach+12]-xs[reach-12]
	first, last := l.base.Support()
	for i, y := range ys {
		x := xs[i]
		if math.IsNaN(y) {
			l.undefined(x)
		}
		if i > 0 && y != ys[i-1] && y < ys[i-1] != falling && math.Abs(y-ys[i-1]) > 1e-13*math.Abs(y) {
			fault.Refuse("map", "map turns round before x = %v, so it has no inverse; leave inverse out, or truncate the base", x)
		}
		// Far out, where the map has rounded to its limit, no inverse can undo it.
		back := inverse.At(y)
		undone := math.Abs(back-x) <= 1e-6*width+1e-12*math.Abs(x)
		rounded := back >= first && back <= last && math.Abs(l.forward.At(back)-y) <= 1e-14*math.Abs(y)
		if !undone && (i-reach)*(i-reach) < 24*24 && numeric.Finite(y) && (!rounded || ys[0] == ys[2*reach]) {
			fault.Refuse("inverse", "inverse does not undo map: map(%v) is %v, but inverse(%v) is %v", x, y, y, back)
		}
		// A flat stretch of the user's function begins abruptly, as rounding does not.
		if rounded && !undone && i > 0 && y == ys[i-1] && l.nature == law.Continuous && !l.forward.Symbolic() &&
			math.Abs(l.forward.At(back+1e-3*width)-l.forward.At(back-1e-3*width)) > 1e-9*math.Abs(ys[2*reach]-ys[0]) {
			l.nature = law.Mixed
		}
	}
	if inner, ok := l.base.Law.(law.Rough); ok {
		first, last = inner.RoughSupport()
	}
	if g.ends = [2]float64{l.roughLimit(first, ys[0], g.median), l.roughLimit(last, ys[2*reach], g.median)}; falling {
		g.ends[0], g.ends[1] = g.ends[1], g.ends[0]
	}
	g.slope, l.given = inverse.Slope(g.ends[0], g.ends[1], g.spread), g
}

// roughLimit is the map at an end of the base's support, near which it is y.
func (l *image) roughLimit(end, y, median float64) float64 {
	outward := y - median
	for _, x := range [2]float64{end, min(max(end, -1e150), 1e150)} {
		if limit := l.forward.At(x); limit == y || (limit-y)*outward >= 0 && (numeric.Finite(x) || limit != median) {
			return limit
		}
	}
	return math.Copysign(infinity, outward)
}

// RoughSupport implements law.Rough.
func (l *image) RoughSupport() (lo, hi float64) {
	if l.given == nil {
		return l.Support()
	}
	return l.given.ends[0], l.given.ends[1]
}

// RoughLogPDF implements law.Rough, by taking the inverse on trust.
func (l *image) RoughLogPDF(y float64) float64 {
	g := l.given
	if g == nil {
		return l.LogPDF(y)
	}
	density := l.base.RoughLogPDF(g.At(y))
	if !(density > -infinity) {
		return -infinity
	}
	if density += math.Log(math.Abs(g.slope(y))); math.IsNaN(density) && (y == g.ends[0] || y == g.ends[1]) {
		return l.RoughLogPDF(y + math.Copysign(max(1e-100, 1e-15*math.Abs(y)), g.median-y)) // the limit of 0·∞
	}
	return density
}

// undo is the given inverse at y, if that lies in p and does map to y.
func (l *image) undo(p *piece, y float64) (x float64, ok bool) {
	if l.given == nil || l.nature != law.Continuous {
		return 0, false
	}
	x = l.given.At(y)
	return x, x >= p.from && x <= p.to && math.Abs(l.forward.At(x)-y) <= 1e-9*(math.Abs(y)+min(l.given.spread, math.Abs(l.given.median)+1))
}
