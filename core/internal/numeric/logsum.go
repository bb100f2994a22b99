package numeric

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/special"
)

// LogSum adds up the exponential of LogF over an interval, or over its whole numbers,
// by adaptive Clenshaw–Curtis panels.
type LogSum struct {
	// LogF is the logarithm of the term at x + offset.
	LogF   func(x, offset float64) float64
	Whole  bool
	Splits int // of panels so far

	// Where Unit is set, Sums collects the moments of (x − Centre)/Unit under
	// exp(LogF − LogTotal).
	Centre, Unit, LogTotal float64
	Sums                   [3]float64
}

const (
	maxSumSplits = 3000
	// shortRun is the longest run of integers that is added term by term.
	shortRun = 128
)

// Sound reports whether the panels met their tolerance.
func (s *LogSum) Sound() bool { return s.Splits < maxSumSplits }

// Interval is the log mass of (a, b]. If fading, the density dies away towards the
// upper or the lower end, perhaps long before the end; it is followed in ever longer strides.
func (s *LogSum) Interval(a, b float64, upper bool, fading bool) float64 {
	if !fading {
		return s.Panel(a, b, 0)
	}
	near, far := a, min(b, math.MaxFloat64)
	if !upper {
		near, far = b, max(a, -math.MaxFloat64)
	}
	stride, sum := max(0x1p-20*math.Abs(near), 0x1p-1000), negInf
	if s.Whole {
		stride = max(shortRun, math.Floor(0x1p-30*math.Abs(near)))
	}
	for ; near != far && Finite(near); stride *= 2 {
		next := min(near+stride, far)
		if !upper {
			next = max(near-stride, far)
		}
		// A stride is cut short where the density falls steeply within it.
		if fall := s.LogF(near, 0) - s.LogF(next, 0); fall > 50 && Finite(fall) && stride > s.leastStride(near) {
			stride = max(math.Ldexp(stride, -4), s.leastStride(near)/2)
			continue
		}
		part := s.Panel(min(near, next), max(near, next), 0)
		if sum, near = special.LogAddExp(sum, part), next; !(part > sum-40) {
			break
		}
	}
	return sum
}

func (s *LogSum) leastStride(x float64) float64 {
	if s.Whole {
		return math.MaxFloat64 // a run is never cut short, since it is split down to single terms
	}
	return max(0x1p-48*math.Abs(x), 0x1p-1000)
}

// node is a point, by its distance from a panel's start, with its weights in the
// fine and the coarse rule.
type node struct{ offset, fine, coarse, log float64 }

// nodes lists those of (a, b], and reports whether their sum is exact.
func (s *LogSum) nodes(a, b float64, nodes []node) ([]node, bool) {
	whole, width := s.Whole, b-a
	if whole && width <= shortRun {
		for k := 1.0; k <= width; k++ {
			nodes = append(nodes, node{offset: k, fine: 1 / width})
		}
		return nodes, true
	}
	for j := range panelOrder + 1 {
		n := node{offset: width / 2 * (1 - math.Cos(math.Pi*float64(j)/panelOrder)), fine: Curtis(j, panelOrder) / 2}
		if j%2 == 0 {
			n.coarse = Curtis(j/2, panelOrder/2) / 2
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

// Panel is the log mass of (a, b].
func (s *LogSum) Panel(a, b float64, depth int) float64 {
	var room [shortRun]node
	nodes, exact := s.nodes(a, b, room[:0])
	top, low := negInf, inf
	for i := range nodes {
		n := &nodes[i]
		if n.log = s.LogF(a, n.offset); !(n.log < inf) {
			n.log = negInf // a pole, which splitting closes in on
		}
		top, low = max(top, n.log), min(low, n.log)
	}
	if top == negInf || !s.Sound() {
		return negInf
	}
	var fine, coarse float64
	for _, n := range nodes {
		height := fast.Exp(n.log - top)
		fine, coarse = fine+n.fine*height, coarse+n.coarse*height
	}
	middle := a/2 + b/2
	if a > 0 && b > 8*a || b < 0 && a < 8*b {
		middle = AtOrdinal(Ordinal(a)/2 + Ordinal(b)/2)
	}
	if s.Whole {
		middle = math.Floor(middle)
	}
	noise := 0x1p-50 * (math.Abs(top) + min(top-low, 1)*(math.Abs(a)/(b-a)))
	// The tolerance gives way from 1e-13 to 1e-10, in case the density is noisy.
	if !exact && !(math.Abs(fine-coarse) <= (math.Ldexp(1e-13, min(s.Splits/8, 10))+noise)*fine) && depth < 50 && middle > a && middle < b {
		s.Splits++
		return special.LogAddExp(s.Panel(a, middle, depth+1), s.Panel(middle, b, depth+1))
	}
	logWidth := fast.Log(b - a)
	for _, n := range nodes {
		if s.Unit != 0 {
			// The root of a mass stays in range for as long as the mass times z² does.
			root, z := fast.Exp((n.log-s.LogTotal+logWidth)/2), (a-s.Centre+n.offset)/s.Unit
			for j, term := range [3]float64{root * root, root * (root * z), root * z * (root * z)} {
				s.Sums[j] += n.fine * term
			}
		}
	}
	return top + fast.Log(max(fine, 0)) + logWidth
}
