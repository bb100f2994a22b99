package reject

import (
	"math"

	"variate/core/internal/density"
	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/numeric"
)

// knot is an abscissa of a hull, with the log density there and its derivative,
// which is NaN where it is not known.
type knot struct{ x, y, slope float64 }

// segment is a stretch on which both hulls are straight.
type segment struct {
	a, b         float64
	upper, lower knot    // a point and the slope through it; lower.y may be −Inf
	fall         float64 // exp(−|slope|·(b − a)) − 1
	sure         float64 // the least ratio of the squeeze to the envelope
}

func (k knot) at(x float64) float64 { return k.y + k.slope*(x-k.x) }

// hull bounds a concave log density: above by its tangents (Gilks and Wild, 1992),
// and below by its chords. Where a derivative is not known, the next chord is
// extended in place of the tangent (Gilks, 1992).
type hull struct {
	xs       []float64 // of all the knots; this is what a generator remembers
	knots    []knot    // the first and last may have y = −Inf, and are then walls
	live     []knot    // without the walls
	segments []segment
	below    []float64         // the share of the envelope's mass before each segment
	guide    [hullGuide]uint16 // the segment that holds each of so many equal shares
	squeezed float64           // about the share of it that is under the squeeze
}

const hullGuide = 256

func chord(p, q knot) knot { return knot{p.x, p.y, (q.y - p.y) / (q.x - p.x)} }

func notConcave(name string, x float64) *fault.Error {
	return fault.New(fault.NotLogConcave, "%v is not log-concave near %v; use density, which takes any shape", name, x).For(name).With("x", x)
}

// concave returns the knots of positive density, and refuses any that lie below a
// chord or above a tangent.
func concave(name string, knots []knot) []knot {
	for len(knots) > 0 && knots[0].y == negInf {
		knots = knots[1:]
	}
	for len(knots) > 0 && knots[len(knots)-1].y == negInf {
		knots = knots[:len(knots)-1]
	}
	for i := 1; i < len(knots); i++ {
		p, q := knots[i-1], knots[i]
		if allowed := density.Roundoff(math.Abs(p.y) + math.Abs(q.y)); q.y == negInf || q.y > p.at(q.x)+allowed || p.y > q.at(p.x)+allowed {
			panic(notConcave(name, q.x))
		}
		if i+1 < len(knots) {
			r := knots[i+1]
			left, right := (r.x-q.x)/(r.x-p.x)*p.y, (q.x-p.x)/(r.x-p.x)*r.y
			if q.y < left+right-density.Roundoff(math.Abs(left)+math.Abs(right)) {
				panic(notConcave(name, q.x))
			}
		}
	}
	return knots
}

// newHull makes the hull of sorted knots on t's support, or nil if the envelope
// has no finite mass.
func newHull(t *density.Target, knots []knot) *hull {
	live := concave(t.Name, knots)
	n := len(live)
	if n < 2 {
		return nil
	}
	h := &hull{knots: knots, live: live, xs: make([]float64, len(knots)), segments: make([]segment, 0, 2*n)}
	lo, hi := t.Lo, t.Hi
	for i, k := range knots {
		if h.xs[i] = k.x; k.x < live[0].x {
			lo = k.x
		} else if k.x > live[n-1].x {
			hi = min(hi, k.x)
		}
	}
	// line is an upper bound beside knot i, on the side away from knot other.
	line := func(i, other int) knot {
		if k := live[i]; numeric.Finite(k.slope) || other < 0 || other >= n {
			return k
		}
		return chord(live[i], live[other])
	}
	none := knot{y: negInf}
	h.add(lo, live[0].x, line(0, 1), none)
	for i := range n - 1 {
		p, q, under := line(i, i-1), line(i+1, i+2), chord(live[i], live[i+1])
		cross := p.x + (q.x-p.x)*(under.slope-q.slope)/(p.slope-q.slope)
		switch {
		case !numeric.Finite(p.slope) || cross < p.x:
			cross = p.x
		case !(cross <= q.x): // q is not known, or the two are one line
			cross = q.x
		}
		h.add(p.x, cross, p, under)
		h.add(cross, q.x, q, under)
	}
	h.add(live[n-1].x, hi, line(n-1, n-2), none)
	if !h.weigh() {
		return nil
	}
	return h
}

func (h *hull) add(a, b float64, upper, lower knot) {
	if a < b {
		h.segments = append(h.segments, segment{a: a, b: b, upper: upper, lower: lower})
	}
}

// high is the end of s at which the envelope is higher.
func (s *segment) high() float64 {
	if s.upper.slope > 0 {
		return s.b
	}
	return s.a
}

// weigh finds the masses of the segments, and reports whether they are finite.
func (h *hull) weigh() bool {
	top := negInf
	for i := range h.segments {
		top = max(top, h.segments[i].upper.at(h.segments[i].high()))
	}
	h.below = make([]float64, len(h.segments)+1)
	for i := range h.segments {
		s := &h.segments[i]
		width, steepness := s.b-s.a, math.Abs(s.upper.slope)
		if steepness*width > 1e-14 {
			s.fall = math.Expm1(-steepness * width)
			width = -s.fall / steepness
		}
		mass := width * fast.Exp(s.upper.at(s.high())-top)
		if s.lower.y > negInf {
			gapA, gapB := s.lower.at(s.a)-s.upper.at(s.a), s.lower.at(s.b)-s.upper.at(s.b)
			s.sure = fast.Exp(min(gapA, gapB))
			h.squeezed += mass * fast.Exp(s.lower.at(s.high())-s.upper.at(s.high()))
		}
		h.below[i+1] = h.below[i] + mass
	}
	total := h.below[len(h.segments)]
	if !(total > 0 && total < inf) {
		return false
	}
	for i := range h.below {
		h.below[i] /= total
	}
	h.squeezed /= total
	for i := 1; i < hullGuide; i++ {
		at := h.guide[i-1]
		for h.below[at+1] <= float64(i)/hullGuide {
			at++
		}
		h.guide[i] = at
	}
	return true
}

// quantile is the point below which the envelope has the share u of its mass.
func (h *hull) quantile(u float64) (float64, *segment) {
	i := int(h.guide[int(u*hullGuide)])
	for h.below[i+1] <= u {
		i++
	}
	s := &h.segments[i]
	from, to := h.below[i], h.below[i+1]
	share := (u - from) / (to - from)
	if s.fall == 0 {
		return s.a + share*(s.b-s.a), s
	}
	if s.upper.slope > 0 {
		share = min((to-u)/(to-from), 1-numeric.Epsilon/2)
	}
	// This is log1p, with the rounding of the sum put right.
	small := share * s.fall
	sum := 1 + small
	x := s.high() + (fast.Log(sum)+(small-(sum-1))/sum)/s.upper.slope
	if x < s.a {
		return s.a, s
	}
	if x > s.b {
		return s.b, s
	}
	return x, s
}

// outline gives the corners of the upper hull, with an infinite end cut off where
// the envelope has fallen by e^20, and then the knots.
func (h *hull) outline() (xs, ys, points, heights []float64) {
	for i := range h.segments {
		s := &h.segments[i]
		for _, x := range [2]float64{s.a, s.b} {
			if !numeric.Finite(x) {
				x = s.high() - 20/s.upper.slope
			}
			y := s.upper.at(x)
			if last := len(xs) - 1; last < 0 || x != xs[last] || math.Abs(y-ys[last]) > density.Roundoff(y) {
				xs, ys = append(xs, x), append(ys, y)
			}
		}
	}
	for _, k := range h.live {
		points, heights = append(points, k.x), append(heights, k.y)
	}
	return xs, ys, points, heights
}
