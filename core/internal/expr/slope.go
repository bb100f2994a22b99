package expr

import (
	"math"

	"variate/core/internal/numeric"
)

// Slope returns f′ on [lo, hi]: exact for a formula, else by differences.
func (f *Formula) Slope(lo, hi, scale float64) func(x float64) float64 {
	if slope := f.Derivative(0); slope != nil {
		return func(x float64) float64 { return slope.At(x) }
	}
	return func(x float64) float64 {
		h := 0x1p-12 * scale
		if room := min(x-lo, hi-x); room > 0 {
			h = min(h, 0x1p-9*room)
		}
		return numeric.Richardson(func(x float64) float64 { return f.At(x) }, x, max(h, 0x1p-44*math.Abs(x)), lo, hi)
	}
}
