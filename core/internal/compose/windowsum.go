package compose

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/special"
)

// summer adds up a window's density, or its masses on the integers, in logs and by
// adaptive Clenshaw–Curtis panels.
type summer struct {
	*window
	splits int

	// Where unit is set, sums collects the kept law's moments of (x − centre)/unit.
	centre, unit float64
	sums         [3]float64
}

const (
	maxSplits = 3000
	// shortRun is the longest run of integers that is added term by term.
	shortRun = 128
)

func (w *window) summable() bool {
	return w.base.Nature == law.Continuous || w.base.Nature == law.Integers
}

// sound reports whether the panels met their tolerance.
func (s *summer) sound() bool { return s.splits < maxSplits }

// interval is the log mass of (a, b]. If fading, the density dies away towards the
// given side, perhaps long before the end; it is followed in ever longer strides.
func (s *summer) interval(a, b float64, side law.Side, fading bool) float64 {
	if !fading {
		return s.panel(a, b, 0)
	}
	near, far := a, min(b, math.MaxFloat64)
	if side == law.Lower {
		near, far = b, max(a, -math.MaxFloat64)
	}
	stride, sum := max(0x1p-20*math.Abs(near), 0x1p-1000), -infinity
	if s.base.Nature == law.Integers {
		stride = max(shortRun, math.Floor(0x1p-30*math.Abs(near)))
	}
	for ; near != far && finite(near); stride *= 2 {
		next := min(near+stride, far)
		if side == law.Lower {
			next = max(near-stride, far)
		}
		// A stride is cut short where the density falls steeply within it.
		if fall := s.logDensity(near, 0) - s.logDensity(next, 0); fall > 50 && finite(fall) && stride > s.leastStride(near) {
			stride = max(math.Ldexp(stride, -4), s.leastStride(near)/2)
			continue
		}
		part := s.panel(min(near, next), max(near, next), 0)
		if sum, near = special.LogAddExp(sum, part), next; !(part > sum-40) {
			break
		}
	}
	return sum
}

func (s *summer) leastStride(x float64) float64 {
	if s.base.Nature == law.Integers {
		return math.MaxFloat64 // a run is never cut short, since it is split down to single terms
	}
	return max(0x1p-48*math.Abs(x), 0x1p-1000)
}

// node is a point, by its distance from a panel's start, with its weights in the
// fine and the coarse rule.
type node struct{ offset, fine, coarse, log float64 }

// nodes lists those of (a, b], and reports whether their sum is exact.
func (s *summer) nodes(a, b float64, nodes []node) ([]node, bool) {
	whole, width := s.base.Nature == law.Integers, b-a
	if whole && width <= shortRun {
		for k := 1.0; k <= width; k++ {
			nodes = append(nodes, node{offset: k, fine: 1 / width})
		}
		return nodes, true
	}
	for j := range panelOrder + 1 {
		n := node{offset: width / 2 * (1 - math.Cos(math.Pi*float64(j)/panelOrder)), fine: numeric.Curtis(j, panelOrder) / 2}
		if j%2 == 0 {
			n.coarse = numeric.Curtis(j/2, panelOrder/2) / 2
		}
		if !whole {
			nodes = append(nodes, n)
			continue
		}
		// A sum is the integral of f − f″/24 from a + ½ to b + ½, and the parabola
		// through three neighbouring masses stands for f.
		k := min(max(math.Round(n.offset+0.5), 2), width-1)
		t := n.offset + 0.5 - k
		bend := t*t/2 - 1.0/24
		for i, share := range [3]float64{bend - t/2, 1 - 2*bend, bend + t/2} {
			nodes = append(nodes, node{offset: k + float64(i-1), fine: share * n.fine, coarse: share * n.coarse})
		}
	}
	return nodes, false
}

// panel is the log mass of (a, b].
func (s *summer) panel(a, b float64, depth int) float64 {
	var room [shortRun]node
	nodes, exact := s.nodes(a, b, room[:0])
	top, low := -infinity, infinity
	for i := range nodes {
		n := &nodes[i]
		if n.log = s.logDensity(a, n.offset); !(n.log < infinity) {
			n.log = -infinity // a pole, which splitting closes in on
		}
		top, low = max(top, n.log), min(low, n.log)
	}
	if top == -infinity || !s.sound() {
		return -infinity
	}
	var fine, coarse float64
	for _, n := range nodes {
		height := fast.Exp(n.log - top)
		fine, coarse = fine+n.fine*height, coarse+n.coarse*height
	}
	middle := a/2 + b/2
	if a > 0 && b > 8*a || b < 0 && a < 8*b {
		middle = atOrdinal(ordinal(a)/2 + ordinal(b)/2)
	}
	if s.base.Nature == law.Integers {
		middle = math.Floor(middle)
	}
	noise := 0x1p-50 * (math.Abs(top) + min(top-low, 1)*(math.Abs(a)/(b-a)))
	// The tolerance gives way from 1e-13 to 1e-10, in case the density is noisy.
	if !exact && !(math.Abs(fine-coarse) <= (math.Ldexp(1e-13, min(s.splits/8, 10))+noise)*fine) && depth < 50 && middle > a && middle < b {
		s.splits++
		return special.LogAddExp(s.panel(a, middle, depth+1), s.panel(middle, b, depth+1))
	}
	logWidth := fast.Log(b - a)
	for _, n := range nodes {
		if s.unit != 0 {
			// The root of a mass stays in range for as long as the mass times z² does.
			root, z := fast.Exp((n.log-s.logTotal+logWidth)/2), (a-s.centre+n.offset)/s.unit
			for j, term := range [3]float64{root * root, root * (root * z), root * z * (root * z)} {
				s.sums[j] += n.fine * term
			}
		}
	}
	return top + fast.Log(max(fine, 0)) + logWidth
}

// reach is the interval outside which each tail is negligible.
func (w *window) reach(negligible float64) (from, to float64) {
	return w.Inverse(negligible, law.Lower), w.Inverse(negligible, law.Upper)
}

// summedMoments integrates the density outwards from the median. It declines
// where that does not account for all the mass.
func (w *window) summedMoments() (mean, variance float64, ok bool) {
	s := summer{window: w, centre: w.Inverse(0.5, law.Lower)}
	near, far := w.reach(0.1)
	from, to := w.reach(1e-18)
	if from == to && w.base.Nature == law.Continuous && finite(w.logDensity(from, 0)) {
		return from, 0, true // the law is narrower than the doubles here
	}
	if s.unit = far - near; w.base.Nature == law.Integers {
		s.unit = max(s.unit, 1)
	} else if (s.unit == 0 || s.unit < 1e-20*(to-from)) && max(w.logDensity(w.lo, 0), w.logDensity(w.hi, 0)) == infinity {
		// Nearly all the mass is in a pole, which the centre must stay clear of.
		s.unit = min(w.hi-w.lo, 1)
		s.centre = min(max(s.centre, after(w.lo+0x1p-60*s.unit)), before(w.hi-0x1p-60*s.unit))
	}
	if s.unit = max(s.unit, 0x1p-52*math.Abs(s.centre)); !(s.unit > 0 && finite(s.unit)) {
		return 0, 0, false
	}
	lower, upper := s.half(w.start.x, from, law.Lower), s.half(w.hi, to, law.Upper)
	total := lower[0] + upper[0]
	offset := (lower[1] + upper[1]) / total
	rounding := 0x1p-50 * (math.Abs(w.logTotal) + math.Abs(s.centre)/s.unit)
	if !finite(offset) && total > 0 && finite(total) {
		return offset, math.Abs(offset), s.sound()
	}
	ok = s.sound() && math.Abs(total-1) < 1e-9+rounding
	return s.centre + offset*s.unit, ((lower[2]+upper[2])/total - offset*offset) * s.unit * s.unit, ok
}

// half is the moments between the centre and end, in strides that double. It
// stops where, past the reach of the mass, they no longer count. In a power tail
// they become geometric series, which are summed as such.
func (s *summer) half(end, reach float64, side law.Side) (sums [3]float64) {
	outward, last, ratio := excess(0, 1, side), [3]float64{}, 0.0
	for x, distance := s.centre, s.unit; x != end && s.sound(); distance *= 2 {
		next := s.centre + outward*distance
		if (next-end)*outward > 0 {
			next = end
		}
		s.sums, s.splits = [3]float64{}, 0
		s.panel(min(x, next), max(x, next), 0)
		for j, part := range s.sums {
			sums[j] += part
		}
		if x = next; (x-reach)*outward > 0 && s.sums[2] <= 1e-17*sums[2] && math.Abs(s.sums[1]) <= 1e-17*math.Abs(sums[1]) {
			return sums
		}
		previous := ratio
		ratio = s.sums[2] / last[2]
		if !finite(end) && (distance > 0x1p60*s.unit && math.Abs(ratio/previous-1) < 1e-12 || !finite(4*distance+s.centre)) {
			for j, part := range s.sums {
				if r := part / last[j]; r > 1-1e-9 {
					sums[j] = part * infinity
				} else if r > 0 {
					sums[j] += part * r / (1 - r)
				}
			}
			return sums
		}
		last = s.sums
	}
	// What the panels miss beside a pole lies at the pole.
	if s.base.Nature == law.Continuous && s.logDensity(end, 0) == infinity {
		missed, z := math.Exp(s.logBeside(s.centre, side)-s.logTotal)-sums[0], (end-s.centre)/s.unit
		sums = [3]float64{sums[0] + missed, sums[1] + missed*z, sums[2] + missed*z*z}
	}
	return sums
}
