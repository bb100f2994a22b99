package density

import "variate/core/internal/law"

// Invert gives the draws that numerical inversion makes from the uniforms us.
func Invert(d *law.Dist, us []float64) []float64 {
	xs := append([]float64{}, us...)
	d.Sampler.(*inverter).invert(xs)
	return xs
}
