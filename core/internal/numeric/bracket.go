package numeric

import "math"

// The root finders here keep a bracket, and so suit functions with jumps and flat
// parts. Released draws pass through each of them and through Root, so they cannot
// be merged. New code uses Illinois, or ExponentialSearch on the whole numbers.

// Illinois returns the least float64 in [lo, hi] at which the rising function gap
// is ≥ 0, or hi if there is none. Jumps and flat parts are met exactly.
//
// It takes secant steps by the Illinois rule, each at least a growing stride
// from the ends, and bisects the count of numbers left whenever three steps have
// not halved it. A smooth gap costs some 10 calls, and none more than 260.
func Illinois(gap func(x float64) float64, lo, hi float64) float64 {
	short := gap(lo)
	if short >= 0 {
		return lo
	}
	a, b, long := Ordinal(lo), Ordinal(hi), gap(hi)
	stride, mark, wasEnough := uint64(1), uint64(b-a), false
	for step := 1; long >= 0 && uint64(b-a) > 1; step++ {
		width := uint64(b - a)
		offset := width / 2
		if x := lo + (hi-lo)*(short/(short-long)); Finite(x) && (step%4 != 0 || width <= mark/2) {
			secant, margin := uint64(min(max(Ordinal(x), a), b)-a), min(stride, offset)
			if offset = min(max(secant, margin), width-margin); offset != secant && stride < 1<<60 {
				stride *= 4
			}
		}
		if step%4 == 0 {
			mark = width
		}
		x := AtOrdinal(a + int64(offset))
		y := gap(x)
		if y >= 0 {
			b, hi, long = a+int64(offset), x, y
			if wasEnough {
				short /= 2
			}
		} else {
			a, lo, short = a+int64(offset), x, y
			if !wasEnough {
				long /= 2
			}
		}
		wasEnough = y >= 0
	}
	return hi
}

// ExponentialSearch returns the least whole k in [lo, hi] for which enough holds,
// or hi. It strides away from guess and then bisects, in some 2·log₂|guess − k|
// calls. Past 2^53 the answer is the least float64 that serves.
func ExponentialSearch(enough func(k float64) bool, lo, hi, guess float64) float64 {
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

// Bisect closes in on where holds stops being true, from in, where it is, and out.
// It returns the two doubles that meet there.
func Bisect(holds func(x float64) bool, in, out float64) (lastIn, firstOut float64) {
	for range 100 {
		mid := Midpoint(min(in, out), max(in, out))
		if mid == in || mid == out {
			break
		}
		if holds(mid) {
			in = mid
		} else {
			out = mid
		}
	}
	return in, out
}

// Newton is Newton's method from x, safeguarded by bisection of [lo, hi]. step gives
// the next iterate, which is x itself to stop, and whether the root lies above x.
func Newton(step func(x float64) (next float64, above bool), x, lo, hi float64) float64 {
	for range 200 {
		next, above := step(x)
		if next == x {
			break
		}
		if above {
			lo = x
		} else {
			hi = x
		}
		if !(next > lo && next < hi) {
			if next = Midpoint(lo, hi); next <= lo || next >= hi {
				break
			}
		}
		x = next
	}
	return x
}
