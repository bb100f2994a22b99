package law

import "variate/core/internal/fault"

// ConstantsParam is the parameter of every family that takes formulas.
var ConstantsParam = Param{Name: "params", Doc: "constants of the formulas", Kind: Constants, Need: Optional}

// Complemented is a Law that knows its upper tail only as 1 − F.
type Complemented interface {
	// HasExactDensity reports whether the density can be summed in that tail's place.
	HasExactDensity() bool
}

// Univariate returns a parameter that must be a law of single numbers.
func (a *Args) Univariate(name string) *Dist {
	d := a.Dist(name)
	if d.Dim != 1 {
		fault.Refuse(name, name+" must be a distribution of single numbers, not of vectors of %v", float64(d.Dim))
	}
	return d
}

// JointNature is the nature of a mixture or a vector of the parts.
func JointNature(parts []*Dist) Nature {
	nature := parts[0].Nature
	for _, part := range parts {
		switch {
		case part.Nature == nature:
		case part.Discrete() && (nature == Integers || nature == Atoms):
			nature = Atoms
		default:
			nature = Mixed
		}
	}
	return nature
}

// Excess is how far a tail has gone past p as x rises: ≥ 0 from the quantile on.
func Excess(tail, p float64, side Side) float64 {
	if side == Upper {
		return p - tail
	}
	return tail - p
}

// QuantileOf is the quantile that has the given mass below it and above it.
func (d *Dist) QuantileOf(below, above float64) float64 {
	if below <= above {
		return d.Quantile(below)
	}
	return d.ISF(above)
}

// AsVector is the mathematics of d, whether it draws numbers or vectors.
func (d *Dist) AsVector() VectorLaw {
	if d.Vector != nil {
		return d.Vector
	}
	return single{d}
}

// single is a law of numbers seen as one of vectors of one component.
type single struct{ *Dist }

func (s single) Mean() []float64 {
	return []float64{s.Dist.Mean()}
}

func (s single) Covariance() []float64 {
	_, variance := s.Moments()
	return []float64{variance}
}

func (s single) LogPDF(x []float64) float64 { return s.Dist.LogPDF(x[0]) }

// NoMoments stands in for the moments that a vector does not know.
type NoMoments struct{}

// Mean implements VectorLaw.
func (NoMoments) Mean() []float64 {
	panic(fault.New(fault.Unsupported, "this moment of the vector is not known; estimate it from a sample"))
}

// Covariance implements VectorLaw.
func (d NoMoments) Covariance() []float64 { return d.Mean() }
