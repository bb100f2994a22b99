package reject

import (
	"math"
	"slices"

	"variate/core/internal/density"
	"variate/core/internal/numeric"
)

// bracketer finds the first knots of a hull. Adaptive rejection is for densities that
// are costly, so it spends some 150 values where a survey would spend 25,000.
type bracketer struct {
	*density.Target
	seen []knot // in order, without slopes
}

// look evaluates the density at those of xs that are new and inside the support,
// and reports whether there were any.
func (s *bracketer) look(xs ...float64) (fresh bool) {
	xs = slices.DeleteFunc(numeric.Sorted(xs, s.Lo, s.Hi), func(x float64) bool {
		i := after(s.seen, x)
		return x == s.Lo || x == s.Hi || i > 0 && s.seen[i-1].x == x
	})
	for i, y := range numeric.Curve(s.Eval).All(xs) {
		s.seen = slices.Insert(s.seen, after(s.seen, xs[i]), knot{xs[i], y, math.NaN()})
	}
	return len(xs) > 0
}

// after is the index of the first knot above x.
func after(knots []knot, x float64) int {
	i := len(knots)
	for i > 0 && knots[i-1].x > x {
		i--
	}
	return i
}

func (s *bracketer) best() (at int) {
	for i, k := range s.seen {
		if k.y > s.seen[at].y {
			at = i
		}
	}
	return at
}

// check refuses what has been seen unless it is concave.
func (s *bracketer) check() {
	top := s.seen[s.best()].y
	concave(s.Name, slices.DeleteFunc(slices.Clone(s.seen), func(k knot) bool { return numeric.Denormal(k.y) && k.y < top-30 }))
}

// start returns the mode, roughly, and a point on each side of it where the density
// has fallen a little or is about to end.
func (s *bracketer) start() []float64 {
	origin := min(max(0, s.Lo), s.Hi)
	xs := slices.Concat(s.Points[:min(len(s.Points), 32)], s.Guesses[:min(len(s.Guesses), 32)], []float64{origin})
	if numeric.Finite(s.Lo) && numeric.Finite(s.Hi) {
		xs = append(xs, numeric.Grid(s.Lo, s.Hi, 8)...)
	} else {
		for d := 0.25; d < 1e3; d *= 4 {
			xs = append(xs, origin-d, origin+d)
		}
	}
	if !s.look(xs...) || s.seen[s.best()].y == negInf {
		if b := s.Table(); !s.look(b.Mode, b.Centre, b.Inverse(0.5, false)) {
			panic(s.NoMass())
		}
	}
	for range 5000 {
		best := s.best()
		left, moreLeft := s.flank(best, -1)
		right, moreRight := s.flank(best, 1)
		mode := s.seen[best].x
		// A wall need only be near beside the width of the mass.
		more := slices.DeleteFunc([]float64{moreLeft, moreRight}, func(x float64) bool {
			return x < left && left-x < (right-left)/16 || x > right && x-right < (right-left)/16
		})
		if !s.look(more...) {
			s.patrol(mode, right-left)
			if mode == left || mode == right {
				mode = left/2 + right/2
			}
			return append(s.walls(), left, mode, right)
		}
	}
	panic(s.NoMass())
}

// walls lists the innermost points of zero density on each side.
func (s *bracketer) walls() (xs []float64) {
	for i := 1; i < len(s.seen); i++ {
		if p, q := s.seen[i-1], s.seen[i]; p.y == negInf && q.y > negInf {
			xs = append(xs, p.x)
		} else if q.y == negInf && p.y > negInf {
			xs = append(xs, q.x)
		}
	}
	return xs
}

// flank walks from the best point until the density has fallen. It returns where it
// stopped, and a point to look at before settling for that, or NaN.
func (s *bracketer) flank(best, direction int) (x, more float64) {
	const slight, steep = 0.4, 6.0
	top, i := s.seen[best], best
	for i+direction >= 0 && i+direction < len(s.seen) {
		inner, outer := s.seen[i], s.seen[i+direction]
		if fall := top.y - outer.y; fall > steep+density.Roundoff(top.y) {
			return inner.x, numeric.Midpoint(min(inner.x, outer.x), max(inner.x, outer.x))
		} else if fall > slight+density.Roundoff(top.y) {
			return outer.x, math.NaN()
		}
		i += direction
	}
	x, end := s.seen[i].x, s.Hi
	if direction < 0 {
		end = s.Lo
	}
	if numeric.Finite(end) {
		return x, x/2 + end/2
	}
	more = x + float64(direction)*(3*math.Abs(x)+1)
	if math.Abs(more) > 1e100 {
		s.check()
		panic(s.Diverges(": it does not fall off toward %v; mend it, or give a support", end))
	}
	return x, more
}

// patrol looks for a fault of concavity, closely over the mass and sparsely far
// out. Draws under the squeeze are never evaluated, so they would not show one.
func (s *bracketer) patrol(mode, width float64) {
	s.look(numeric.Grid(max(mode-2*width, s.Lo), min(mode+2*width, s.Hi), 48)...)
	s.check()
	for d := 2.5; d < 1e9; d *= 1 + min(d/8, 15) {
		s.look(mode-d*width, mode+d*width)
	}
	s.check()
}
