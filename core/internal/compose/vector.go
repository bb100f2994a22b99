package compose

import (
	"variate/core/internal/fault"
	"variate/core/internal/law"
)

// asVector is the mathematics of d, whether it draws numbers or vectors.
func asVector(d *law.Dist) law.VectorLaw {
	if d.Vector != nil {
		return d.Vector
	}
	return single{d}
}

// single is a law of numbers seen as one of vectors of one component.
type single struct{ *law.Dist }

func (s single) Mean() []float64 {
	mean, _ := s.Moments()
	return []float64{mean}
}

func (s single) Covariance() []float64 {
	_, variance := s.Moments()
	return []float64{variance}
}

func (s single) LogPDF(x []float64) float64 { return s.Dist.LogPDF(x[0]) }

// drawnOnly stands in for the moments that a vector does not know.
type drawnOnly struct{}

func (drawnOnly) Mean() []float64 {
	panic(fault.New(fault.Unsupported, "this moment of the vector is not known; estimate it from a sample"))
}

func (d drawnOnly) Covariance() []float64 { return d.Mean() }

func checkDimension(parameter string, dim int) {
	if dim > fault.MaxDimension {
		fail(fault.Limit, parameter, "a draw would have %v components; the limit is %v", float64(dim), fault.MaxDimension)
	}
}
