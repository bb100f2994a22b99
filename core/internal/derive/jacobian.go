package derive

import (
	"math"

	"variate/core/internal/law"
	"variate/core/internal/numeric"
)

// logMass is that of the draws that map to y. Those are atoms of the base, or a flat
// stretch; a stretch that merely rounds to y does not count.
func (s *survey) logMass(y float64, inLogs bool) float64 {
	sum := 0.0
	total := s.logSum(func(p *piece) float64 {
		if !p.reaches(y) {
			return -infinity
		}
		a, b := s.crossing(p, numeric.NextDown(y)), s.crossing(p, y)
		if a, b = min(a, b), max(a, b); a == b {
			return -infinity
		}
		if !s.base.Discrete() && !s.flat(a, b) {
			if s.base.Nature == law.Continuous {
				return -infinity
			}
			for _, x := range [3]float64{b, min(max(0, numeric.NextUp(a)), b), s.base.QuantileOf(s.base.CDF(a)/2+s.base.CDF(b)/2, s.base.SF(a)/2+s.base.SF(b)/2)} {
				if mass := s.base.Mass(x); mass > 0 && x > a && x <= b {
					sum += mass
					return math.Log(mass)
				}
			}
			return -infinity
		}
		if !inLogs {
			sum += s.between(a, b, false)
			return 0
		}
		return s.between(a, b, true)
	})
	if inLogs {
		return total
	}
	return sum / (1 - s.unresolved)
}

// flat reports whether the map, which is constant on (a, b], is truly so.
func (s *survey) flat(a, b float64) bool {
	a, b = max(a, min(b, 0)-1e6*s.unit), min(b, max(a, 0)+1e6*s.unit)
	if s.logSlope == nil {
		return b-a > 1e-9*s.unit
	}
	return b-a > 1e-14*math.Abs(a) && s.logSlope.At(a+0.382*(b-a)) == -infinity && s.logSlope.At(a+0.618*(b-a)) == -infinity
}

// Mass implements law.AtomicLaw.
func (l *image) Mass(y float64) float64 {
	if l.nature == law.Continuous {
		return 0
	}
	return l.survey().logMass(y, false)
}

// PDF implements law.DirectPDF.
func (l *image) PDF(y float64) float64 {
	if mass := l.Mass(y); mass > 0 || l.nature == law.Atoms {
		return mass
	}
	return math.Exp(l.logDensity(y))
}

func (l *image) LogPDF(y float64) float64 {
	if l.nature != law.Continuous {
		if log := l.survey().logMass(y, true); log > -infinity || l.nature == law.Atoms {
			return log
		}
	}
	return l.logDensity(y)
}

// Quickly implements law.Quick. It lets callers name an atom to within rounding, since
// 3/10 is not 0.1·3.
func (l *image) Quickly(f law.Function, ys []float64) int {
	for i := int64(1); i <= 8 && l.nature == law.Atoms && f != law.Quantile && f != law.ISF && numeric.Finite(ys[0]) && ys[0] != 0; i++ {
		if near := numeric.AtOrdinal(numeric.Ordinal(ys[0]) + i/2*(1-i%2*2)); l.Mass(near) > 0 {
			ys[0] = near
			break
		}
	}
	return 0
}

func (l *image) logDensity(y float64) float64 {
	s := l.survey()
	log := s.logSum(func(p *piece) float64 { return s.logDensityFrom(p, y) })
	if math.IsNaN(log) { // the limit of 0·∞, at an end of a piece
		nudge := max(1e-100, 1e-15*math.Abs(y))
		if y > s.lo/2+s.hi/2 || y == s.hi {
			nudge = -nudge
		}
		return s.logSum(func(p *piece) float64 { return s.logDensityFrom(p, y+nudge) })
	}
	return log
}

// logDensityFrom is the part of the density at y that comes from p.
func (s *survey) logDensityFrom(p *piece, y float64) float64 {
	if !p.reaches(y) || p.direction == 0 {
		return -infinity
	}
	x, undone := s.undo(p, y)
	turning := false
	if !undone {
		x = s.crossing(p, y)
		for end, limit := range p.limits {
			if y == limit {
				x, _, _ = p.end(end)
				turning = true
			}
		}
	}
	if e := s.edgeHolding(p, x, y); e != nil {
		return e.logDensity(y)
	}
	if s.base.Nature == law.Mixed && s.base.Mass(x) > 0 {
		x = numeric.NextUp(x)
	}
	log := s.base.LogPDF(x)
	if !(log > -infinity) && !(turning && numeric.Finite(x) && s.logSlope != nil && s.logSlope.At(x) == -infinity) {
		return -infinity
	}
	if undone || s.logSlope == nil {
		stretch := math.Log(math.Abs(s.given.slope(y)))
		if math.Abs(stretch) < 700 || s.logSlope == nil {
			return log + stretch
		}
	}
	if !turning && !undone && s.branched {
		// y may lie in a gap that the map jumps over.
		here, next := s.at(x), s.at(numeric.NextUp(x))
		if next == y {
			x = numeric.NextUp(x)
		} else if here != y && math.Abs(next-here) > 1e3*math.Exp(s.logSlope.At(x))*numeric.ULP(x)+1e-13*math.Abs(y) {
			return -infinity
		}
	}
	slope := s.logSlope.At(x)
	if turning {
		// A turning point between two doubles leaves a slope that is all rounding. And at
		// a jump, the slope that counts is that on the inside.
		inner := s.logSlope.At(x + math.Copysign(64*numeric.ULP(x), p.xs[len(p.xs)/2]-x))
		if inner-slope > 1 && !s.branched || inner-slope > 1 && inner < -20 {
			slope = -infinity
		} else if s.branched {
			slope = inner
		}
	}
	if slope == -infinity && s.branched && !turning {
		return -infinity
	}
	return log - slope
}
