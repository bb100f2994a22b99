package law

import (
	"math"

	"variate/core/internal/fault"
)

// MeanOnly is a Law whose mean may be within reach where its variance is not.
type MeanOnly interface {
	Mean() float64
}

// Mean is that of Moments, without the need for a variance.
func (d *Dist) Mean() float64 {
	if alone, ok := d.Law.(MeanOnly); ok {
		return alone.Mean()
	}
	mean, _ := d.Moments()
	return mean
}

// Sums are a law's first two moments about a centre, as a quadrature or a summation
// found them. A sum that diverges is infinite, or NaN if it does so both ways.
type Sums struct {
	Centre float64
	Spread float64    // a width of the law, against which a mean near the centre is judged
	Sum    [3]float64 // by power; Sum[0] is the total mass
	Doubt  [3]float64 // the error that each may have
}

// A moment's relative doubt brings a warning, and then a refusal.
const (
	momentWarned  = 1e-8
	momentRefused = 1e-3
)

func (s *Sums) doubt(power int) float64 {
	switch sum := s.Sum[power]; {
	case sum-sum != 0 || s.Doubt[power] == 0:
		return 0
	case power == 1:
		return s.Doubt[1] / (math.Abs(s.Centre*s.Sum[0]+sum) + s.Spread*s.Sum[0])
	default:
		return s.Doubt[2] / sum
	}
}

func (s *Sums) moment(power int, name string) float64 {
	if !(s.doubt(power) <= momentRefused) {
		fault.Fail(fault.Unsupported, "", "the "+name+" depends on a tail that is too far out, or too rough, to compute; bound the support, or use quantiles")
	}
	return s.Sum[power] / s.Sum[0]
}

// Mean implements MeanOnly.
func (s *Sums) Mean() float64 { return s.Centre + s.moment(1, "mean") }

// Moments implements part of Law.
func (s *Sums) Moments() (mean, variance float64) {
	if math.IsInf(s.Sum[2], 0) {
		if mean = s.Mean(); math.IsNaN(mean) {
			return mean, mean
		}
		return mean, s.Sum[2]
	}
	offset := s.moment(1, "mean")
	if offset-offset != 0 {
		return offset, math.Abs(offset)
	}
	return s.Centre + offset, s.moment(2, "variance") - offset*offset
}

// Warning words the doubt in a moment that is given all the same, or is "".
func (s *Sums) Warning() string {
	for power, name := range [3]string{1: "mean", 2: "variance"} {
		if doubt := s.doubt(power); power > 0 && doubt > momentWarned && doubt <= momentRefused {
			return "the " + name + " rests on a far tail that is known only roughly: its relative error may be " + fault.Short(doubt)
		}
	}
	return ""
}
