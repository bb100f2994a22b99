package density

import "variate/core/internal/law"

// Invert gives the draws that numerical inversion makes from the uniforms us.
func Invert(d *law.Dist, us []float64) []float64 {
	xs := make([]float64, len(us))
	for i, u := range us {
		xs[i] = d.Sampler.(*inverter).quantile(u, nil)
	}
	return xs
}
