package truncate

import (
	"math"

	"variate/core/internal/expect"
	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
)

func (w *conditional) Moments() (mean, variance float64) {
	if !w.hasMoments {
		w.mean, w.variance = w.findMoments()
		w.hasMoments = true
	}
	return w.mean, w.variance
}

func (w *conditional) findMoments() (mean, variance float64) {
	if first, last := w.base.Support(); w.lo == first && w.hi == last {
		return w.base.Moments()
	}
	if w.lo == w.hi {
		return w.lo, 0
	}
	if _, built := w.base.Law.(expect.Composite); !built && !w.rough && w.summable() {
		if mean, variance, ok := w.summedMoments(); ok {
			return mean, variance
		}
	}
	if w.hi-w.lo < 1e-3*math.Abs(w.lo) {
		// Measured from 0, a small error in the mass would move the mean out of so narrow an interval.
		mean, variance = expect.Moments(w.dist(), expect.Function{At: func(x, _ float64) (y, logY float64) {
			return x - w.lo, math.Log(math.Abs(x - w.lo))
		}})
		return w.lo + mean, variance
	}
	return expect.Moments(w.dist(), expect.Identity)
}

func (w *conditional) dist() *law.Dist { return &law.Dist{Law: w, Nature: w.base.Nature} }

// Mean implements law.MeanOnly.
func (w *conditional) Mean() (mean float64) {
	if fault.Catch(func() { mean, _ = w.Moments() }) != nil {
		return min(max(expect.Mean(w.dist(), expect.Identity), w.lo), w.hi)
	}
	return mean
}

// Expect implements expect.Composite, by a base that does so itself or that has no
// density to go by.
func (w *conditional) Expect(g expect.Function) (e numeric.Estimate, ok bool) {
	if _, built := w.base.Law.(expect.Composite); !built && !w.rough && w.summable() {
		return e, false
	}
	if w.reachable == 0 {
		total := expect.Of(w.base, expect.One.Within(w.lo, w.hi))
		total.Shift -= w.logTotal
		w.reachable = total.Number() + math.SmallestNonzeroFloat64
	}
	if !(math.Abs(w.reachable-1) < 1e-9+64*numeric.ULP(min(math.Abs(w.lo), math.Abs(w.hi), 1e300))/(w.hi-w.lo)) {
		return e, false
	}
	e = expect.Of(w.base, g.Within(w.lo, w.hi))
	e.Shift -= w.logTotal
	e.Value /= w.reachable
	return e, true
}

// Landmarks implements expect.Landmarked.
func (w *conditional) Landmarks() []float64 {
	if own, ok := w.base.Law.(expect.Landmarked); ok {
		return own.Landmarks()
	}
	return nil
}

func (w *conditional) summable() bool {
	return w.base.Nature == law.Continuous || w.base.Nature == law.Integers
}

func (w *conditional) logSum() *numeric.LogSum {
	return &numeric.LogSum{LogF: w.logDensity, Whole: w.base.Nature == law.Integers}
}

// reach is the interval outside which each tail is negligible.
func (w *conditional) reach(negligible float64) (from, to float64) {
	return w.Inverse(negligible, law.Lower), w.Inverse(negligible, law.Upper)
}

// summedMoments integrates the density outwards from the median. It declines
// where that does not account for all the mass.
func (w *conditional) summedMoments() (mean, variance float64, ok bool) {
	s := w.logSum()
	s.Centre, s.LogTotal = w.Inverse(0.5, law.Lower), w.logTotal
	near, far := w.reach(0.1)
	from, to := w.reach(1e-18)
	if from == to && w.base.Nature == law.Continuous && numeric.Finite(w.logDensity(from, 0)) {
		return from, 0, true // the law is narrower than the doubles here
	}
	if s.Unit = far - near; w.base.Nature == law.Integers {
		s.Unit = max(s.Unit, 1)
	} else if (s.Unit == 0 || s.Unit < 1e-20*(to-from)) && max(w.logDensity(w.lo, 0), w.logDensity(w.hi, 0)) == infinity {
		// Nearly all the mass is in a pole, which the centre must stay clear of.
		s.Unit = min(w.hi-w.lo, 1)
		s.Centre = min(max(s.Centre, numeric.NextUp(w.lo+0x1p-60*s.Unit)), numeric.NextDown(w.hi-0x1p-60*s.Unit))
	}
	if s.Unit = max(s.Unit, 0x1p-52*math.Abs(s.Centre)); !(s.Unit > 0 && numeric.Finite(s.Unit)) {
		return 0, 0, false
	}
	lower, upper := w.half(s, w.start.x, from, law.Lower), w.half(s, w.hi, to, law.Upper)
	total := lower[0] + upper[0]
	offset := (lower[1] + upper[1]) / total
	rounding := 0x1p-50 * (math.Abs(w.logTotal) + math.Abs(s.Centre)/s.Unit)
	if !numeric.Finite(offset) && total > 0 && numeric.Finite(total) {
		return offset, math.Abs(offset), s.Sound()
	}
	ok = s.Sound() && math.Abs(total-1) < 1e-9+rounding
	return s.Centre + offset*s.Unit, ((lower[2]+upper[2])/total - offset*offset) * s.Unit * s.Unit, ok
}

// half is the moments between the centre and end, in strides that double. It
// stops where, past the reach of the mass, they no longer count. In a power tail
// they become geometric series, which are summed as such.
func (w *conditional) half(s *numeric.LogSum, end, reach float64, side law.Side) (sums [3]float64) {
	outward, last, ratio := law.Excess(0, 1, side), [3]float64{}, 0.0
	for x, distance := s.Centre, s.Unit; x != end && s.Sound(); distance *= 2 {
		next := s.Centre + outward*distance
		if (next-end)*outward > 0 {
			next = end
		}
		s.Sums, s.Splits = [3]float64{}, 0
		s.Panel(min(x, next), max(x, next), 0)
		for j, part := range s.Sums {
			sums[j] += part
		}
		if x = next; (x-reach)*outward > 0 && s.Sums[2] <= 1e-17*sums[2] && math.Abs(s.Sums[1]) <= 1e-17*math.Abs(sums[1]) {
			return sums
		}
		previous := ratio
		ratio = s.Sums[2] / last[2]
		if !numeric.Finite(end) && (distance > 0x1p60*s.Unit && math.Abs(ratio/previous-1) < 1e-12 || !numeric.Finite(4*distance+s.Centre)) {
			for j, part := range s.Sums {
				if r := part / last[j]; r > 1-1e-9 {
					sums[j] = part * infinity
				} else if r > 0 {
					sums[j] += part * r / (1 - r)
				}
			}
			return sums
		}
		last = s.Sums
	}
	// What the panels miss beside a pole lies at the pole.
	if w.base.Nature == law.Continuous && w.logDensity(end, 0) == infinity {
		missed, z := math.Exp(w.logBeside(s.Centre, side)-w.logTotal)-sums[0], (end-s.Centre)/s.Unit
		sums = [3]float64{sums[0] + missed, sums[1] + missed*z, sums[2] + missed*z*z}
	}
	return sums
}
