package density

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
)

// Moments implements law.Law.
func (t *Target) Moments() (mean, variance float64) {
	s := t.sums()
	if mean, variance = s.Moments(); math.Abs(mean) < 1e-13*min(s.Spread, math.Sqrt(variance)) {
		mean = 0 // the rest is rounding
	}
	return mean, variance
}

// Mean implements law.MeanOnly.
func (t *Target) Mean() (mean float64) {
	mean = t.sums().Mean()
	_ = fault.Catch(func() { mean, _ = t.Moments() }) // which rounds a mean near 0
	return mean
}

func (t *Target) sums() *law.Sums {
	if t.moments != nil {
		return t.moments
	}
	b := t.sharp()
	s := &law.Sums{Centre: b.Centre, Spread: b.spread, Sum: [3]float64{b.Total}}
	var noise [3]float64
	for i := range b.Panels {
		p := &b.Panels[i]
		if c := p.PowerLaw; c != nil {
			for k := 1; k <= 2; k++ {
				if m := c.Moment(k, s.Centre); c.Power < 0 && (c.Doubt > 1e-11 || math.Abs(c.Power+float64(k)) < 1e-6) {
					b.extrapolate(s, k, c.Direction, c.Distance)
				} else if numeric.Finite(m) {
					s.Sum[k] += p.Mass * m
				} else {
					s.Sum[k] += m
				}
			}
		} else if p.Mass > 0 {
			before := s.Sum
			b.AddMoments(&s.Sum, p, s.Centre)
			for k := range noise {
				noise[k] = math.Hypot(noise[k], (s.Sum[k]-before[k])*min(p.Err/p.Mass, 1))
			}
		}
	}
	for k := 1; k <= 2; k++ {
		s.Doubt[k] += noise[k]
		b.judgeFading(s, k, -1, b.lo)
		b.judgeFading(s, k, 1, b.hi)
	}
	t.moments = s
	return s
}

// logTerm is the log of the k-th moment's integrand on one side of origin, as a
// function of the log of the distance in the given unit.
func (b *Table) logTerm(k int, origin, unit float64) func(t float64) float64 {
	return func(t float64) float64 {
		return b.F.At(origin+unit*math.Exp(t)) - b.Shift + float64(k+1)*(t+math.Log(math.Abs(unit)))
	}
}

// extrapolate adds what lies beyond a distance to the k-th moment.
func (b *Table) extrapolate(s *law.Sums, k int, direction, distance float64) {
	to := math.Log(distance)
	log, doubt := numeric.Remainder(b.logTerm(k, 0, direction), to/3, to)
	if math.IsInf(doubt, 1) {
		s.Doubt[k] = inf
	} else if s.Sum[k] += math.Pow(direction, float64(k)) * math.Exp(log); doubt > 0 {
		s.Doubt[k] += doubt * math.Exp(log)
	}
}

// judgeFading doubts the k-th moment where the density's arithmetic gives out, by
// underflow or cancellation, in a tail that still adds to it.
func (b *Table) judgeFading(s *law.Sums, k int, direction, end float64) {
	if numeric.Finite(end) {
		return
	}
	reach := 0.0
	for i := range b.Panels {
		if p := &b.Panels[i]; p.PowerLaw != nil && p.PowerLaw.Power < 0 && p.PowerLaw.Direction == direction {
			return
		} else if p.Mass > 0 {
			reach = max(reach, direction*(p.A-s.Centre), direction*(p.B-s.Centre))
		}
	}
	// Within a factor of 100 of where it gives out, a value has lost its digits.
	to, term := math.Log(reach/b.spread/100), b.logTerm(k, s.Centre, direction*b.spread)
	if to < 6 || term(to+3) < math.Log(1e-12*b.Total)+float64(k)*math.Log(b.spread) {
		return
	}
	switch log, doubt := numeric.RoughRemainder(term, to/2, to); {
	case log == inf:
		s.Sum[k] += math.Pow(direction, float64(k)) * inf
	case doubt == inf:
		s.Doubt[k] = inf
	default:
		s.Doubt[k] += math.Exp(log + term(to+3) - term(to))
	}
}

// heavy reports whether the moments may rest on mass too slight for the first table
// to have judged.
func (b *Table) heavy() bool {
	p, q := &b.Panels[b.holding(1e-12*b.Total)], &b.Panels[b.holding((1-1e-12)*b.Total)]
	return q.B-p.A > 300*b.spread
}
