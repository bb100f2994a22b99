package law

import "variate/core/internal/numeric"

// SearchWhole is the exact Inverse of a law on the integers from lo to hi: the
// least k with tail(k, Lower) ≥ p, or with tail(k, Upper) ≤ p. It never calls
// tail at hi.
func SearchWhole(tail func(k float64, side Side) float64, lo, hi, p float64, side Side, guess float64) float64 {
	return numeric.ExponentialSearch(func(k float64) bool {
		if side == Lower {
			return k >= hi || tail(k, Lower) >= p
		}
		return k >= hi || tail(k, Upper) <= p
	}, lo, hi, guess)
}
