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
func (l *image) LeastTail(side law.Side) float64 {
	s, least := l.survey(), law.FarTail
	for _, p := range s.pieces[:min(len(s.pieces), 16)] {
		end := 0
		if bool(side) != p.falling() {
			end = 1
		}
		if anchor, _, _ := p.end(end); numeric.Finite(anchor) {
			if e := s.edge(p, end); e != nil && e.bend > 1e-9 {
				least = max(least, math.Exp(e.logs[0]))
			}
		}
		least = max(least, leastTail(l.base, end == 1))
	}
	return least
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
	switch i {
	case 0:
		return p.from
	case n:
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

func (l *image) Inverse(p float64, side law.Side) float64 {
	s := l.survey()
	lo, hi, main := s.lo, s.hi, s.pieces[0]
	if main.lighter+s.unresolved+s.lost <= 10*l.slack()*min(p, 1-p) {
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
