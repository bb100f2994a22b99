package truncate

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/special"
)

// conditional is the law of a base on [lo, hi]. It works in logs. A mass is a
// difference of the base's smaller tails, unless those cancel or underflow; then
// it is summed from the density.
type conditional struct {
	base       *law.Dist
	lo, hi     float64
	asked      [2]float64 // the bounds, before the support narrowed them
	start, end cut        // just outside lo, and at hi
	// latest is kept because a truncation of this one asks for both tails at a point,
	// which would double the work at each level.
	latest   cut
	logTotal float64
	shift    float64     // has been taken off every logarithm here
	normal   *normalTail // set for a normal base, unless the interval reaches far to both sides
	// A user's cdf or quantile function gives the upper tail only as 1 − F. A cdf
	// formula has an exact density to sum in its place; the others are rough.
	coarse, rough bool
	steep         bool // the total could be summed only above a floor

	mean, variance float64
	hasMoments     bool
	// reachable is the share of the mass that a mean over the base takes in, once known.
	reachable float64
}

// cut holds the logs of the base's two tails at x.
type cut struct{ x, below, above float64 }

func (c cut) tail(side law.Side) float64 {
	if side == law.Upper {
		return c.above
	}
	return c.below
}

const (
	// Tails whose logs are nearer than this lose too many digits in a difference.
	cancelling = 1.0 / 128
	// logUnderflow is the log of the least tail that a plain double is trusted with.
	logUnderflow = -690
	// logCoarse is the same for a tail that is known only as 1 − F.
	logCoarse = -11.5
	// Rounding a log density of this size moves the density by 1e-8.
	deepest = -1e8
)

// Windowed is a Law that can give one with the same density from lo to hi, whose tails
// cancel less there.
type Windowed interface {
	Window(lo, hi float64) law.Law
}

// newConditional returns nil where the interval holds no mass.
func newConditional(base *law.Dist, lo, hi float64) *conditional {
	if base.Nature == law.Integers {
		lo, hi = math.Ceil(lo), math.Floor(hi)
	}
	if own, ok := base.Law.(Windowed); ok {
		seen := *base
		seen.Law, base = own.Window(lo, hi), &seen
	}
	first, last := base.Support()
	w := &conditional{base: base, lo: max(lo, first), hi: min(hi, last), asked: [2]float64{lo, hi}}
	if w.lo > w.hi || w.lo == w.hi && (base.Nature == law.Continuous || !numeric.Finite(w.lo)) {
		return nil
	}
	if own, ok := base.Law.(law.Complemented); ok && base.Nature == law.Continuous {
		w.coarse, w.rough = true, !own.HasExactDensity()
	}
	outside := w.lo
	bell, _ := base.Structure.(law.Gaussian)
	switch {
	case base.Nature == law.Integers:
		outside = min(w.lo-1, math.Floor(numeric.NextDown(w.lo)))
	case base.Nature != law.Continuous:
		outside = numeric.NextDown(w.lo)
	case bell != nil:
		mean, sd := bell.MeanAndSD()
		if w.normal = newNormalTail(mean, sd, w.lo, w.hi); w.normal != nil {
			w.shift = w.normal.shift()
		}
	}
	w.start, w.end = w.cutAt(outside), w.cutAt(w.hi)
	w.latest = w.end
	switch w.logTotal = w.logMass(w.start, w.end, true); {
	case !(w.logTotal > -infinity):
		return nil
	case w.rough && w.start.above < 2*logCoarse, !w.coarse && w.unresolved():
		fault.Fail(fault.Limit, "min", "the base resolves this tail only to 1e-16, too coarsely to keep the part from %v to %v; give its cdf as a formula with no jump, or use density or discrete", w.lo, w.hi)
	case w.logTotal < deepest:
		fault.Fail(fault.Limit, "min", "the interval keeps a mass of about exp(%v), too far out to compute accurately; move it nearer the base's mass", math.Round(w.logTotal))
	case base.Nature == law.Atoms:
		if numeric.Finite(w.lo) {
			w.lo = w.Inverse(math.SmallestNonzeroFloat64, law.Lower)
		}
		if numeric.Finite(w.hi) {
			w.hi = w.Inverse(math.SmallestNonzeroFloat64, law.Upper)
		}
	}
	return w
}

// unresolved reports an interval so far out that the base's tails are all rounding.
func (w *conditional) unresolved() bool {
	coarse, ok := w.base.Law.(law.Coarse)
	beyond := func(log float64, side law.Side) bool {
		return log < 2*logCoarse && coarse.LeastTail(side) > 1e-20 && log < math.Log(1e-3*coarse.LeastTail(side)) && !w.soundDensity(side)
	}
	return ok && (beyond(w.start.above, law.Upper) || beyond(w.end.below, law.Lower))
}

// soundDensity reports a base built on a cdf formula, whose tail is given up early
// because its density can take over.
func (w *conditional) soundDensity(side law.Side) bool {
	coarse, ok := w.base.Law.(law.Coarse)
	return ok && w.base.Nature == law.Continuous && coarse.LeastTail(side) >= 1e-5
}

// leastTrusted is the log of the least tail that the base's cdf is good for.
func (w *conditional) leastTrusted(side law.Side) float64 {
	if w.coarse && !w.rough && side == law.Upper {
		return logCoarse
	}
	if !w.coarse && w.soundDensity(side) {
		return 2 * logCoarse
	}
	return logUnderflow
}

func (w *conditional) cutAt(x float64) cut {
	if w.shift != 0 {
		return w.normal.cutAt(x)
	}
	first, last := w.base.Support()
	logTail := func(side law.Side) float64 {
		if direct, ok := w.base.Law.(law.LogTailer); ok && x > first && x < last {
			return direct.LogTail(x, side)
		}
		p := w.base.Tail(x, side)
		log := fast.Log(p)
		if p < law.FarTail && !w.summable() {
			_ = fault.Catch(func() { log = w.base.LogTail(x, side) }) // a base that cannot tell has no mass there
		}
		return log
	}
	below := logTail(law.Lower)
	if below < -math.Ln2 {
		return cut{x, below, special.Log1mExp(below)}
	}
	return cut{x, below, logTail(law.Upper)}
}

// logDensity is that of the base at x + offset.
func (w *conditional) logDensity(x, offset float64) float64 {
	if w.shift != 0 {
		return w.normal.logDensity(x, offset)
	}
	return w.base.LogPDF(x + offset)
}

// logMass is that of (from, to]. If it is vital, as the total is, a value that
// cannot be known to several digits is an error.
func (w *conditional) logMass(from, to cut, vital bool) float64 {
	outer, inner, side := to.below, from.below, law.Lower
	if from.above < to.below {
		outer, inner, side = from.above, to.above, law.Upper
	}
	_, inLogs := w.base.Law.(law.LogTailer)
	lost := outer < w.leastTrusted(side) && !inLogs && w.summable()
	if from.x >= to.x {
		return -infinity
	}
	if (lost || outer-inner < cancelling) && w.summable() && (!w.rough || vital && from.above > logCoarse) {
		if s := w.logSum(); !w.steep || lost {
			if sum := s.Interval(from.x, to.x, bool(side), lost); s.Sound() {
				return sum
			}
		}
		if w.steep || outer-inner < 1e-7 {
			if sum, ok := w.aboveFloor(from.x, to.x); ok {
				w.steep = w.steep || vital
				return sum
			}
		}
	}
	difference := special.LogSubExp(outer, inner)
	if vital && w.lo == w.hi && w.base.Discrete() {
		return w.base.LogPDF(w.lo)
	} else if vital && w.lo == w.hi {
		return fast.Log(w.base.Mass(w.lo))
	}
	if vital && difference > -infinity && (outer-inner < 1e-7 || lost && difference < -720) {
		fault.Fail(fault.Limit, "min", "the mass from %v to %v is too small for this base's cdf to resolve; widen the interval", w.lo, w.hi)
	}
	return difference
}

// aboveFloor is the log mass of (a, b] for a density that plunges there, as exp(−1/x²)
// does at 0. A floor far below its top spares the panels from following it down.
func (w *conditional) aboveFloor(a, b float64) (log float64, ok bool) {
	floor := -infinity
	for _, x := range numeric.Grid(a, b, 32) {
		floor = max(floor, w.logDensity(x, 0)-70)
	}
	if !numeric.Finite(floor + (b - a)) {
		return 0, false
	}
	s := w.logSum()
	s.LogF = func(x, offset float64) float64 { return special.LogAddExp(w.logDensity(x, offset), floor) }
	log = s.Panel(a, b, 0)
	return log, s.Sound() && log > floor+fast.Log(b-a)+30
}

// logBeside is the log of the kept mass on one side of x.
func (w *conditional) logBeside(x float64, side law.Side) float64 {
	if w.latest.x != x {
		w.latest = w.cutAt(x)
	}
	if side == law.Upper {
		return w.logMass(w.latest, w.end, false)
	}
	return w.logMass(w.start, w.latest, false)
}

func (w *conditional) Support() (lo, hi float64) { return w.lo, w.hi }

func (w *conditional) LogPDF(x float64) float64 { return w.logDensity(x, 0) - w.logTotal }

func (w *conditional) Mass(x float64) float64 {
	if x < w.lo || x > w.hi {
		return 0
	}
	if w.base.Discrete() {
		return math.Exp(w.LogPDF(x))
	}
	return math.Exp(fast.Log(w.base.Mass(x)) - w.logTotal)
}

func (w *conditional) Tail(x float64, side law.Side) float64 {
	return math.Exp(w.logBeside(x, side) - w.logTotal)
}

// LogFarTail implements law.FarTailer.
func (w *conditional) LogFarTail(x float64, side law.Side) float64 {
	return w.logBeside(x, side) - w.logTotal
}

func (w *conditional) Inverse(p float64, side law.Side) float64 {
	share, from := p, side
	if p > 0.5 {
		share, from = 1-p, !side
	}
	want := fast.Log(share) + w.logTotal
	guess, exact := w.throughBase(want, from)
	if w.base.Nature == law.Continuous {
		if !exact {
			guess, exact = w.newton(guess, want, from)
		}
		if exact {
			return guess
		}
		return numeric.Illinois(func(x float64) float64 { return law.Excess(w.logBeside(x, from), want, from) }, w.lo, w.hi)
	}
	// Logarithms blur an exact tie, such as a cdf of ½, by a few roundings.
	p -= law.Excess(0x1p-45*min(p, 1-p)+0x1p-52*p, 0, side)
	if w.base.Nature == law.Integers {
		if math.IsNaN(guess) {
			guess = w.fromEnds(want, from)
		}
		return law.SearchWhole(w.Tail, w.lo, w.hi, p, side, guess)
	}
	// Only the sign is of use on a staircase.
	gap := func(x float64) float64 { return math.Copysign(1, law.Excess(w.Tail(x, side), p, side)) }
	if exact && w.base.Nature == law.Mixed && w.base.Mass(guess) == 0 || numeric.Finite(guess) && gap(guess) > 0 && gap(numeric.NextDown(guess)) < 0 {
		return guess
	}
	return numeric.Illinois(gap, w.lo, w.hi)
}

// throughBase finds the point with the mass exp(want) on one side, by the base's
// own quantile, and reports whether that lost nothing. It is NaN if it lost all.
func (w *conditional) throughBase(want float64, side law.Side) (x float64, exact bool) {
	edge := w.start
	if side == law.Upper {
		edge = w.end
	}
	target := special.LogAddExp(edge.tail(side), want)
	if edge.tail(!side) < edge.tail(side) {
		side = !side
		target = special.LogSubExp(edge.tail(side), want)
	}
	share := math.Exp(want - max(target, edge.tail(side)))
	if !(target+w.shift > w.leastTrusted(side) && share > 1e-8) && !w.rough {
		return math.NaN(), false
	}
	return min(max(w.base.Inverse(min(math.Exp(target+w.shift), 1), side), w.lo), w.hi), share > cancelling || w.rough
}

// fromEnds guesses the same point from the density at an end.
func (w *conditional) fromEnds(want float64, side law.Side) float64 {
	near, far, inward := w.lo, w.hi, law.Excess(1, 0, side)
	if side == law.Upper {
		near, far = far, near
	}
	if x := near + inward*math.Exp(want-w.logDensity(near, 0)); numeric.Finite(x) && (far-x)*inward > 0 {
		return x
	}
	return far - inward*(w.logTotal-want)*math.Exp(-w.LogPDF(far))
}

// newton refines x by Newton's method on the log of the mass on one side.
func (w *conditional) newton(x, want float64, side law.Side) (float64, bool) {
	if math.IsNaN(x) {
		x = w.fromEnds(want, side)
		if edge := numeric.Finite(w.logDensity(x, 0)); edge && (x == w.lo || x == w.hi) {
			return x, true // the quantile is within rounding of the end
		}
	}
	for i := 0; i < 12 && x > w.lo && x < w.hi; i++ {
		got := w.logBeside(x, side)
		next := x - law.Excess(got, want, side)*math.Exp(got-w.logDensity(x, 0))
		if numeric.Finite(next) && math.Abs(got-want) < 1e-8 || next == x && numeric.Finite(w.logDensity(x, 0)) {
			return next, true
		}
		x = next
	}
	return x, false
}
