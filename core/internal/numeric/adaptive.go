package numeric

import (
	"math"

	"variate/core/internal/fast"
)

// adaptive is the state of an Improper integral. Sums are multiples of exp(shift).
type adaptive struct {
	Improper
	cuts, poles []float64
	shift       float64
	topNegative bool                    // F is so where it is largest
	window      func(x float64) float64 // multiplies F, if set

	tolerance            float64 // of a panel, as a share of the whole
	cellPanels           int     // the most for the cell between two cuts
	panels, panelsInCell int     // those left
	exhausted            bool

	size, squares float64   // of the terms, and of their doubts
	highest       Point     // the log of the largest term
	suspects      []float64 // where splitting ended at a peak
}

// piece is one application of the rule.
type piece struct {
	a, b             float64
	value, size, err float64
	noise            float64 // the share of size that the rounding of the logs explains
}

// termwise is the longest run of whole numbers that is added term by term.
const termwise = 1024

func (s *adaptive) term(x, logWidth float64) (term, log float64) {
	log, negative := s.F(x)
	if math.IsNaN(log) {
		return 0, negInf
	}
	if log+logWidth > s.shift+500 && log < inf {
		// The first look at a cell that spans many octaves overrates its small end.
		if size := log + min(logWidth, fast.Log(math.Abs(x)+float64(bit(s.Whole)))); size > s.highest.Y {
			s.highest = Point{x, size}
		}
	}
	if term = signOf(negative) * fast.Exp(log-s.shift+logWidth); s.window != nil {
		term *= s.window(x)
	}
	return term, log
}

// measure applies the Clenshaw–Curtis rule to (a, b].
func (s *adaptive) measure(a, b float64) piece {
	p, cost := piece{a: a, b: b}, 1
	first, last := s.inside(a, b)
	if s.Whole && b-a <= termwise && math.Abs(a) < 0x1p52 {
		for k := first; k <= last; k++ {
			term, _ := s.term(k, 0)
			p.value, p.size = p.value+term, p.size+math.Abs(term)
		}
		cost += int(b-a) / 64
	} else {
		if s.Whole {
			a = first
		}
		s.applyRule(&p, a, b, first, last)
	}
	s.panels, s.panelsInCell = s.panels-cost, s.panelsInCell-cost
	return p
}

func (s *adaptive) applyRule(p *piece, a, b, first, last float64) {
	rule, half := clenshawCurtis(), b/2-a/2
	var places, ys [nodes]float64
	logHalf, top, infinite := fast.Log(half), negInf, 0
	for j, node := range rule.node {
		x := a + half*(1+node)
		if s.Whole {
			x = math.Round(x)
		}
		x = min(max(x, first), last)
		term, log := s.term(x, logHalf)
		if places[j], ys[j] = (x-a)/half-1, term; log < inf {
			top = max(top, log)
		} else if infinite++; infinite == 1 && first < last {
			ys[j], s.suspects = 0, append(s.suspects, x) // a pole, unless there are more
		}
	}
	if grain := ULP(max(-a, b)); infinite < 2 && half > 128*grain && (s.Whole || half < 1e13*grain) {
		ys = interpolate(&places, &ys, &rule.node)
	}
	for j, y := range ys {
		p.value, p.size = p.value+rule.weight[j]*y, p.size+rule.weight[j]*math.Abs(y)
	}
	if infinite > 1 || p.size == 0 {
		return
	}
	p.err = math.Abs(dot(&rule.transform[panelOrder], &ys)) + math.Abs(dot(&rule.transform[panelOrder-1], &ys))
	p.noise = 4 * Epsilon * math.Abs(top)
	if s.Whole { // the Euler–Maclaurin formula
		p.value += (ys[0] + ys[panelOrder]) / (2 * half)
		for k := 2; k < nodes; k += 2 {
			p.value += dot(&rule.transform[k], &ys) * float64(k*k) / (6 * half) / half
		}
	}
}

// interpolate moves values from the places at which they could be taken, which are
// doubles or whole numbers, to the true nodes, by the barycentric formula.
func interpolate(places, ys, to *[nodes]float64) (moved [nodes]float64) {
	var weights [nodes]float64
	for j, x := range places {
		weights[j] = 1
		for k, other := range places {
			if k != j {
				weights[j] *= x - other
			}
		}
	}
	for i, x := range to {
		var above, below float64
		for j := 0; j < nodes && x != places[i]; j++ {
			w := 1 / (weights[j] * (x - places[j]))
			above, below = above+w*(ys[j]-ys[i]), below+w
		}
		if moved[i] = ys[i]; Finite(above / below) {
			moved[i] += above / below
		}
	}
	return moved
}

// refine splits p until it meets the tolerance, or splitting no longer helps.
func (s *adaptive) refine(p piece, noisy bool) float64 {
	middle, grain := Midpoint(p.a, p.b), ULP(max(-p.a, p.b))
	if s.Whole {
		middle = math.Floor(middle)
	}
	whole := max(s.size, 1)
	done := p.err <= s.tolerance*whole+(1e-12+p.noise)*p.size && (p.err == 0 || Finite(p.size)) || noisy || p.b-p.a <= 4*grain
	if !done && min(s.panels, s.panelsInCell) <= 0 {
		done, s.exhausted = true, true
	}
	if done {
		if p.err > 1e-11*whole && p.b-p.a < 0x1p12*grain && len(s.suspects) < 256 {
			s.suspects = append(s.suspects, s.summit(p.a, p.b))
		}
		if p.err != 0 && !Finite(p.size) {
			p = piece{err: inf}
		}
		s.size, s.squares = s.size+p.size, s.squares+p.err*p.err
		return p.value
	}
	left, right := s.measure(p.a, middle), s.measure(middle, p.b)
	// A jump or a kink leaves one half clean, and a smooth function both. Rounding
	// leaves neither.
	noisy = p.err < (1e5*s.tolerance+grain/(p.b-p.a))*p.size && min(left.err, right.err) > p.err/32
	if left.size < right.size {
		left, right = right, left
	}
	return s.refine(left, noisy) + s.refine(right, noisy)
}

// summit is the highest double near a stretch of a few of them.
func (s *adaptive) summit(a, b float64) float64 {
	lo, hi := Ordinal(a)-1<<12, Ordinal(b)+1<<12
	for hi-lo > 2 {
		if third := (hi - lo) / 3; s.log(AtOrdinal(lo+third)) < s.log(AtOrdinal(hi-third)) {
			lo += third
		} else {
			hi -= third
		}
	}
	return AtOrdinal(lo + 1)
}

// walk adds up the cells from one point to another, on either side of it. If it may,
// it stops before a cell that is too rough for its panels.
func (s *adaptive) walk(from, to float64, mayStop bool) (sum, reached float64) {
	for from != to && !s.swamped() {
		next := to
		if i := CountUpTo(s.cuts, from); to > from && i < len(s.cuts) {
			next = min(to, s.cuts[i])
		} else if i = CountUpTo(s.cuts, NextDown(from)); to < from && i > 0 {
			next = max(to, s.cuts[i-1])
		}
		a, b := min(from, next), max(from, next)
		first, last := s.inside(a, b)
		// A zero at an end says nothing of what lies between.
		atFirst, atLast := s.log(first), s.log(last)
		if first <= last && !(max(atFirst, atLast)+fast.Log(b-a) < s.shift-100 && min(atFirst, atLast) > negInf) {
			size, squares, before := s.size, s.squares, s.exhausted
			s.panelsInCell, s.exhausted = s.cellPanels, false
			part := s.refine(s.measure(a, b), false)
			if s.exhausted && mayStop && !(s.squares-squares < 1e-22*s.size*s.size) {
				s.size, s.squares = size, squares
				return sum, from
			}
			sum, s.exhausted = sum+part, s.exhausted || before
		}
		from = next
	}
	return sum, to
}
