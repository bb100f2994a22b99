package derive

import (
	"math"

	"variate/core/internal/expect"
	"variate/core/internal/fast"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/special"
)

// slack is the share of a probability that may be left out of it. With an inverse,
// released draws rest on the tails of the main piece being those of the base.
func (l *image) slack() float64 {
	if l.given != nil {
		return 1e-10
	}
	return 1e-17
}

// between is the base's mass in (a, b], or its logarithm. Where that is a tail it asks
// the base once, or the work would double with each level of nesting.
func (l *image) between(a, b float64, inLogs bool) float64 {
	d := l.base
	if d.Nature == law.Integers {
		a, b = math.Floor(a), math.Floor(b)
	}
	p := 0.0
	if a < b {
		outer, inner, side := b, a, law.Lower
		lo, hi := d.Support()
		less := 1.0
		if b < hi || a <= lo {
			less = d.CDF(a)
		}
		if less > 0.5 {
			outer, inner, side, less = a, b, law.Upper, d.SF(b)
		}
		tail := d.Tail(outer, side)
		if p = max(tail-less, 0); less <= l.slack()*tail {
			p = tail
		}
		if d.Nature == law.Integers && b-a == 1 && less > 0 {
			p = d.PDF(b)
		}
		if inLogs && tail < leastTail(d, side) {
			logOuter, logInner := d.LogTail(outer, side), d.LogTail(inner, side)
			if log, ok := l.summed(a, b, logOuter-logInner < 1e-4 && logOuter > -1e10); ok {
				return log
			}
			return special.LogSubExp(logOuter, min(logInner, logOuter))
		}
		// The sum stands unless it has missed a peak.
		if log, ok := l.summed(a, b, p < 1e-4*tail); ok && math.Abs(math.Exp(log)-p) < 1e-10*tail {
			if p = math.Exp(log); inLogs {
				return log
			}
		}
	}
	if inLogs {
		return fast.Log(p)
	}
	return p
}

// leastTail is the size below which a tail of d must be asked for in logs.
func leastTail(d *law.Dist, side law.Side) float64 {
	if coarse, ok := d.Law.(law.Coarse); ok {
		return coarse.LeastTail(side)
	}
	return law.FarTail
}

// LeastTail implements law.Coarse.
func (l *image) LeastTail(law.Side) float64 {
	return l.survey().leastTail
}

// summed is the log of the base's mass in (a, b] from its density, if tails cancel there.
func (l *image) summed(a, b float64, cancels bool) (log float64, ok bool) {
	d := l.base
	if !cancels || d.Nature != law.Continuous && d.Nature != law.Integers || !numeric.Finite(b-a) {
		return 0, false
	}
	sum := numeric.LogSum{LogF: func(x, offset float64) float64 { return d.LogPDF(x + offset) }, Whole: d.Nature == law.Integers}
	log = sum.Panel(a, b, 0)
	return log, sum.Sound()
}

// crossing returns the x in p at or below which lie the draws that map to y or less
// or, if the map falls, to more than y.
func (s *survey) crossing(p *piece, y float64) float64 {
	beyond := func(mapped float64) bool { return mapped > y != p.falling() }
	if beyond(p.limits[0]) {
		return p.from
	} else if !beyond(p.limits[1]) {
		return p.to
	} else if x, ok := s.undo(p, y); ok {
		return x
	}
	i, n := 0, len(p.xs)
	for j := n; i < j; {
		if middle := (i + j) / 2; beyond(p.ys[middle]) {
			j = middle
		} else {
			i = middle + 1
		}
	}
	if i == 0 {
		return p.from
	} else if i == n {
		return p.to
	}
	return numeric.NextDown(numeric.Illinois(func(x float64) float64 {
		mapped := s.at(x)
		gap := math.Abs(mapped - y)
		if !(gap > 0) {
			gap = math.SmallestNonzeroFloat64
		}
		if beyond(mapped) {
			return gap
		}
		return -gap
	}, p.xs[i-1], p.xs[i]))
}

// beside is the mass in p that maps to one side of y, or its logarithm.
func (s *survey) beside(p *piece, y float64, side law.Side, inLogs bool) float64 {
	x, upper := s.crossing(p, y), bool(side) != p.falling()
	if e := s.edgeHolding(p, x, y); e != nil {
		if e.upper == upper && inLogs {
			return e.logMass(y, true)
		}
		mass := math.Exp(e.logMass(y, false))
		if e.upper != upper {
			mass = p.mass - mass
		}
		if inLogs {
			return math.Log(mass)
		}
		return mass
	}
	from, to := p.from, x
	if upper {
		from, to = x, p.to
	}
	if from == p.from && to == p.to && !inLogs {
		return p.mass
	}
	return s.between(from, to, inLogs)
}

func (l *image) Support() (lo, hi float64) { return l.survey().lo, l.survey().hi }

func (l *image) Tail(y float64, side law.Side) (sum float64) {
	s := l.survey()
	for _, p := range s.pieces {
		if sum += s.beside(p, y, side, false); p.lighter < l.slack()*sum {
			break
		}
	}
	return sum / (1 - s.unresolved)
}

// logSum adds up a logarithm from each piece.
func (s *survey) logSum(of func(p *piece) float64) float64 {
	sum := of(s.pieces[0])
	for _, p := range s.pieces[1:] {
		if log := of(p); !(log < sum+fast.Log(s.slack())) {
			sum = special.LogAddExp(sum, log)
		}
	}
	return sum - math.Log1p(-s.unresolved)
}

// LogFarTail implements law.FarTailer.
func (l *image) LogFarTail(y float64, side law.Side) float64 {
	s := l.survey()
	return s.logSum(func(p *piece) float64 { return s.beside(p, y, side, true) })
}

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
	for i := int64(1); i <= 8 && l.nature == law.Atoms && f <= law.LogPDF && numeric.Finite(ys[0]) && ys[0] != 0; i++ {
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

func (l *image) Inverse(p float64, side law.Side) float64 {
	s := l.survey()
	lo, hi, main := s.lo, s.hi, s.pieces[0]
	if main.lighter+s.unresolved <= 10*l.slack()*min(p, 1-p) {
		y, x := s.inverseIn(main, p, side)
		if l.base.Nature != law.Continuous || !s.branched {
			return y
		}
		// Only the tails can tell on which side of a jump p lies.
		near := 1e-12*math.Abs(x) + 1e-15*s.unit
		a, b := s.at(max(x-near, main.xs[0])), s.at(min(x+near, main.xs[len(main.xs)-1]))
		if !(math.Abs(a-b) > 1e-6*max(math.Abs(a), math.Abs(b))) || s.edgeHolding(main, x, y) != nil {
			return y
		}
		lo, hi = min(a, b), max(a, b)
	}
	if p > 0.5 && l.nature == law.Continuous {
		p, side = 1-p, !side
	}
	gap := func(y float64) float64 {
		if l.nature == law.Atoms { // only the sign is of use on a staircase
			return math.Copysign(1, law.Excess(l.Tail(y, side), p, side))
		}
		return law.Excess(l.Tail(y, side), p, side)
	}
	if l.nature == law.Continuous {
		// Secant steps on the normal score come near in a few calls, however far out p is.
		score := func(y float64) float64 { return law.Excess(special.NormalQuantile(min(l.Tail(y, side), 1)), 0, side) }
		rough := func(z float64) float64 { return s.at(l.base.Inverse(special.NormalCDF(-math.Abs(z)), z > 0)) }
		y := numeric.Quantile(score, rough, law.Excess(special.NormalQuantile(p), 0, side), lo, hi)
		if near := 1e-13*math.Abs(y) + 1e-320; numeric.Finite(y) && gap(y-near) < 0 && gap(y+near) >= 0 {
			lo, hi = max(y-near, lo), min(y+near, hi)
		}
	}
	return numeric.Illinois(gap, lo, hi)
}

// inverseIn maps a quantile x of the base, where all the mass is in one piece.
func (s *survey) inverseIn(main *piece, p float64, side law.Side) (y, x float64) {
	if main.falling() {
		// At a tie the least y comes from the greatest x.
		if side = !side; s.base.Nature != law.Continuous {
			p = math.Nextafter(p, law.Excess(1, 0, side))
		}
	}
	x = s.base.Inverse(p, side)
	for end := range main.edges {
		if e := s.edgeNear(main, end, x); e != nil {
			if e.upper != bool(side) {
				p = 1 - p
			}
			return e.inverse(math.Log(p)), x
		}
	}
	if x <= main.from {
		return main.limits[0], x
	} else if x >= main.to {
		return main.limits[1], x
	}
	return s.at(x), x
}

// Expect implements expect.Composite.
func (l *image) Expect(g expect.Function) (numeric.Estimate, bool) {
	return expect.Of(l.base, g.After(l.function())), true
}

func (l *image) function() expect.Function {
	if l.mapped.At == nil {
		l.mapped = expect.Formula("map", l.forward)
	}
	return l.mapped
}

// Mean implements law.MeanOnly.
func (l *image) Mean() float64 { return l.moments.Mean(l.base, l.function()) }

func (l *image) Moments() (mean, variance float64) { return l.moments.Moments(l.base, l.function()) }
