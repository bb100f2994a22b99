package law

import "math"

// Rough is a Law with a quicker density and support, which are right but for a
// negligible mass. Truncation makes its tables from them, and a table's draws move
// with any change to either, however far out.
type Rough interface {
	RoughSupport() (lo, hi float64)
	RoughLogPDF(x float64) float64
}

// RoughLogPDF is that of a Rough law, and else LogPDF.
func (d *Dist) RoughLogPDF(x float64) float64 {
	rough, ok := d.Law.(Rough)
	if !ok || math.IsNaN(x) {
		return d.LogPDF(x)
	}
	if lo, hi := rough.RoughSupport(); x < lo || x > hi || math.IsInf(x, 0) {
		return math.Inf(-1)
	}
	return rough.RoughLogPDF(x)
}
