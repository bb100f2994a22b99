package numeric

import "math"

// Richardson estimates f′(x) on [lo, hi] by extrapolation from the steps h and
// 2h, shrinking h while they disagree, as they do near a kink.
func Richardson(f func(float64) float64, x, h, lo, hi float64) float64 {
	chord := func(h float64) float64 {
		a, b := max(x-h, lo), min(x+h, hi)
		return (f(b) - f(a)) / (b - a)
	}
	best, leastDoubt := 0.0, inf
	for range 6 {
		near, far := chord(h), chord(2*h)
		doubt := math.Abs(near-far) + 0x1p-52*math.Abs(f(x))/h
		if doubt < leastDoubt {
			best, leastDoubt = near+(near-far)/3, doubt
		}
		if h /= 16; doubt <= 1e-5*math.Abs(near) {
			break
		}
	}
	return best
}
