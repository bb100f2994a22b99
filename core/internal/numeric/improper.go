package numeric

import (
	"math"
	"slices"

	"variate/core/internal/fast"
)

// Estimate is an integral or a sum. Each part is a multiple of exp(Shift), so that
// it neither overflows nor underflows. A Value that diverges is infinite, or NaN if
// it does so both ways, and has no Doubt.
type Estimate struct {
	Value float64
	Size  float64 // the same for the absolute value of the terms
	Doubt float64
	Shift float64
}

// Plus adds exp(logWeight) times o.
func (e Estimate) Plus(logWeight float64, o Estimate) Estimate {
	if o.Shift += logWeight; o.Shift > e.Shift && o.Size > 0 || e.Size == 0 {
		e, o = o, e
	}
	share := fast.Exp(min(o.Shift-e.Shift, 0))
	for i, part := range [3]float64{o.Value, o.Size, o.Doubt} {
		if Finite(part) {
			part *= share
		}
		*[3]*float64{&e.Value, &e.Size, &e.Doubt}[i] += part
	}
	return e
}

// Number is the Value as a plain number.
func (e Estimate) Number() float64 {
	if e.Value == 0 || !Finite(e.Value) {
		return e.Value
	}
	half := math.Exp(e.Shift / 2)
	return e.Value * half * half
}

// Within reports whether the Doubt is at most the given share of the Size.
func (e Estimate) Within(share float64) bool {
	return e.Doubt <= share*e.Size || math.IsNaN(e.Value)
}

// Improper is the integral of a function of either sign, or its sum over the whole
// numbers. The interval may be infinite, and the function may jump, oscillate and
// have poles. Panels are split adaptively (adaptive.go), and what lies beyond the
// reach of the doubles is extrapolated (limits.go).
type Improper struct {
	// F gives the log of the function's size, and its sign. NaN says that it cannot be
	// evaluated at x, as where it overflows.
	F      func(x float64) (log float64, negative bool)
	Lo, Hi float64
	Whole  bool
	// Cuts are where F may jump, peak or have a pole. Others are sought, but a
	// narrow feature that leaves no trace at any node is missed.
	Cuts []float64
	// Centre and Unit > 0 say roughly where F lives.
	Centre, Unit float64
}

// Integrate works harder, and then asks for less, until the panels suffice.
func (q Improper) Integrate() (best Estimate) {
	s := &adaptive{Improper: q}
	s.prepare()
	for i, effort := range [...]struct {
		panels    int
		tolerance float64
	}{{1 << 8, 1e-13}, {1 << 11, 1e-13}, {1 << 14, 1e-12}, {1 << 13, 1e-8}} {
		s.cellPanels, s.tolerance = effort.panels, effort.tolerance
		e := s.settled()
		if i == 0 || !Finite(e.Value) || e.Within(best.Doubt/best.Size) {
			best = e
		}
		if !s.exhausted || best.Within(1e4*effort.tolerance) || !Finite(best.Value) {
			break
		}
	}
	return best
}

func (s *adaptive) log(x float64) float64 {
	if s.Whole {
		x = math.Floor(x)
	}
	log, _ := s.F(x)
	return log
}

// inside returns the outermost points of the cell (a, b] at which F is asked. A jump
// or a pole at an end belongs to neither side.
func (s *adaptive) inside(a, b float64) (first, last float64) {
	if s.Whole {
		return a + 1, b
	}
	return NextUp(a), NextDown(b)
}

// prepare adds cuts at every scale and at the highest peaks, finds the poles among
// them, and takes a first guess at the size.
func (s *adaptive) prepare() {
	cuts := Ladder(append(slices.Clone(s.Cuts), 0, s.Centre, s.Lo, s.Hi), s.Centre, s.Unit, true)
	if s.Lo <= 0 && s.Hi >= 0 {
		cuts = Ladder(cuts, 0, max(math.Abs(s.Centre), s.Unit), false)
	}
	if s.Whole {
		for i, x := range cuts {
			cuts = append(cuts, math.Floor(x)-1)
			cuts[i] = math.Floor(x)
		}
		s.Lo--
	}
	cuts = Sorted(cuts, s.Lo, s.Hi)
	logs := make([]float64, len(cuts))
	for i, x := range cuts {
		if logs[i] = s.log(x); !s.Whole {
			logs[i] = higher(s.log(NextDown(x)), s.log(NextUp(x)))
		}
	}
	s.shift = negInf
	var peaks []float64
	for i, x := range cuts {
		left, right := max(i-1, 0), min(i+1, len(cuts)-1)
		gap := max(min(x-cuts[left], cuts[right]-x), ULP(x))
		if s.Whole {
			gap = max(gap, 1)
		}
		if logs[i] > logs[left] && logs[i] >= logs[right] && i < right && len(peaks) < 64 {
			x, logs[i] = s.climb(cuts[left], x, cuts[right])
			peaks, gap = append(peaks, x), min(gap, max(math.Abs(x), s.Unit*float64(bit(x == 0 || s.Whole))))
		}
		if size := logs[i] + fast.Log(gap); size > s.shift && size < inf {
			s.shift = size
			_, s.topNegative = s.F(x)
		}
	}
	if s.shift == negInf {
		s.shift = 0
	}
	s.cuts = cuts
	s.addCuts(append(append(peaks, 0), s.Cuts...))
}

// higher passes over a NaN.
func higher(a, b float64) float64 {
	if b > a || math.IsNaN(a) {
		return b
	}
	return a
}

// addCuts reports whether there was a new pole among them.
func (s *adaptive) addCuts(cuts []float64) bool {
	known := len(s.poles)
	beside := func(x, pole float64) bool { return math.Abs(x-pole) < 0x1p14*ULP(x)+0x1p-1010 }
	for _, x := range cuts {
		if beside(x, 0) {
			x = 0
		}
		if s.Whole || beside(x, s.Lo) || beside(x, s.Hi) || x < s.Lo || x > s.Hi || !s.singular(x, -1) && !s.singular(x, 1) {
			continue
		}
		// The flanks of a pole look like one too.
		near := slices.IndexFunc(s.poles, func(pole float64) bool { return beside(x, pole) })
		if near < 0 && len(s.poles) < 256 {
			s.poles = append(s.poles, x)
		} else if near >= 0 && (s.log(x) > s.log(s.poles[near]) || math.IsNaN(s.log(x))) {
			s.poles[near] = x
		}
	}
	slices.Sort(s.poles)
	// Cuts beside a pole would leave cells of too few doubles.
	poles := slices.Clone(s.poles)
	for i, end := range [2]float64{s.Lo, s.Hi} {
		if Finite(end) && !s.Whole && s.singular(end, signOf(i == 1)) {
			poles = append(poles, end)
		}
	}
	if s.Whole {
		for i, x := range cuts {
			cuts[i] = math.Floor(x)
		}
	}
	s.cuts = slices.DeleteFunc(Sorted(append(s.cuts, cuts...), s.Lo, s.Hi), func(x float64) bool {
		return slices.ContainsFunc(poles, func(pole float64) bool { return beside(x, pole) })
	})
	return len(s.poles) > known
}

// climb finds the peak between a and b that x is on.
func (s *adaptive) climb(a, x, b float64) (at, top float64) {
	if a >= 0 && b > 64*a || b <= 0 && a < 64*b { // by the logarithm of x, at first
		sign := signOf(b <= 0)
		ends := [2]float64{fast.Log(max(sign*a, 0x1p-1020)), fast.Log(max(sign*b, 0x1p-1020))}
		t, _ := Peak(func(t float64) float64 { return s.log(sign * math.Exp(t)) }, fast.Log(sign*x), 1e-3, min(ends[0], ends[1]), max(ends[0], ends[1]))
		if higher := sign * math.Exp(t); s.log(higher) > s.log(x) {
			x = higher
		}
	}
	if at, top = Peak(s.log, x, max(min(max(x-a, b-x), math.Abs(x)+s.Unit*float64(bit(x == 0)))/64, float64(bit(s.Whole))), a, b); s.Whole {
		at = math.Floor(at)
	}
	return at, top
}

// settled integrates again for as long as that shows new poles, or that the guess
// at the size was far out.
func (s *adaptive) settled() (e Estimate) {
	for range 6 {
		s.size, s.squares, s.exhausted, s.suspects, s.panels = 0, 0, false, nil, s.allowance()
		e, s.highest.Y = Estimate{Shift: s.shift}, negInf
		from := s.Lo
		for _, to := range append(slices.Clone(s.poles), s.Hi) {
			middle := s.middle(from, to)
			e.Value += s.towards(middle, from) + s.towards(middle, to)
			from = to
		}
		if s.highest.Y > s.shift+500 && !s.swamped() { // a peak that was overlooked has overflowed
			x, top := Peak(s.log, s.highest.X, max(1e-6*math.Abs(s.highest.X), float64(bit(s.Whole))), s.Lo, s.Hi)
			s.addCuts([]float64{x})
			s.shift, e = s.highest.Y+max(top-s.log(s.highest.X), 0), Estimate{Size: 1, Doubt: inf}
			continue
		}
		if !Finite(e.Value) {
			return Estimate{Value: e.Value, Size: inf}
		}
		if s.swamped() {
			return Estimate{Value: signOf(s.topNegative), Size: 1, Shift: s.shift}
		}
		e.Size, e.Doubt = s.size, 3*math.Sqrt(s.squares)
		again := s.addCuts(s.suspects)
		if s.size > 0 && (s.size < 1e-2 || s.size > 1e100) {
			s.shift, again = s.shift+fast.Log(s.size), true
		}
		if !again {
			break
		}
	}
	return e
}

// allowance is the most panels for one integration.
func (s *adaptive) allowance() int { return 16*s.cellPanels + 4*len(s.cuts) }

// swamped reports a size whose logarithm rounds away any width.
func (s *adaptive) swamped() bool { return math.Abs(s.shift) > 1e14 }

func signOf(negative bool) float64 {
	if negative {
		return -1
	}
	return 1
}

// middle is where the two halves of a stretch between poles meet.
func (s *adaptive) middle(a, b float64) (x float64) {
	switch {
	case Finite(a) && Finite(b):
		x = a/2 + b/2
	case Finite(a):
		x = max(s.Centre, a+max(s.Unit, 0x1p-20*math.Abs(a)))
	case Finite(b):
		x = min(s.Centre, b-max(s.Unit, 0x1p-20*math.Abs(b)))
	default:
		x = s.Centre
	}
	if s.Whole {
		return math.Floor(x)
	}
	return x
}
