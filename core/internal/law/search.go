package law

import "math"

// SearchWhole is the exact Inverse of a law on the integers from lo to hi: the
// least k with tail(k, Lower) ≥ p, or with tail(k, Upper) ≤ p. It strides away
// from guess and then bisects, so it calls tail some 2·log₂|guess − k| times,
// and never at hi. Past 2^53 the answer is the least float64 that serves.
func SearchWhole(tail func(k float64, side Side) float64, lo, hi, p float64, side Side, guess float64) float64 {
	enough := func(k float64) bool {
		if side == Lower {
			return k >= hi || tail(k, Lower) >= p
		}
		return k >= hi || tail(k, Upper) <= p
	}
	first, last := max(lo, -math.MaxFloat64), min(hi, math.MaxFloat64)
	if math.IsNaN(guess) {
		guess = 0
	}
	near := min(max(math.Floor(guess), first), last)
	found := enough(near)
	stride := max(1, math.Floor(math.Abs(near)*0x1p-52))
	if found {
		stride = -stride
	}
	var far float64
	for ; ; stride *= 2 {
		switch {
		case found && near == first:
			return lo
		case !found && near == last:
			return hi
		}
		if far = min(max(near+stride, first), last); enough(far) != found {
			break
		}
		near = far
	}
	short, long := min(near, far), max(near, far)
	for {
		switch middle := short + math.Floor(long/2-short/2); {
		case middle <= short || middle >= long:
			return long
		case enough(middle):
			long = middle
		default:
			short = middle
		}
	}
}
