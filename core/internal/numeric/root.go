package numeric

import (
	"math"

	"variate/core/internal/fast"
)

// Root finds where the rising function gap crosses 0, for 0 < lo ≤ x ≤ hi, and
// gives the nearer end if it does not. It stops early at a gap within tolerance.
// The search starts at guess(0), and goes on to guess of the gap found there.
//
// It takes secant steps in log x. Where one would leave the bracket, or they have
// stopped halving the gap, it strides towards the root and then bisects. A smooth
// gap costs some 6 calls.
func Root(gap, guess func(float64) float64, lo, hi, tolerance float64) float64 {
	x := guess(0)
	if !(x > lo) {
		x = lo
	}
	x = min(x, hi)
	last, lastGap, best := math.NaN(), math.NaN(), math.Inf(1)
	stride, idle := 0.0, 0
	for step := range 400 {
		y := gap(x)
		if math.Abs(y) <= tolerance {
			break
		}
		if y < 0 {
			lo = x
		} else {
			hi = x
		}
		if idle++; math.Abs(y) < best/2 {
			best, idle = math.Abs(y), 0
		}
		moved := logRatio(x, last)
		move := moved * (y / (lastGap - y))
		next := timesExp(x, move)
		switch {
		case step == 0:
			next = guess(y)
		// The error of a secant step goes as the product of the last two. But one
		// that is longer than the last may have its slope from rounding errors.
		case math.Abs(y*lastGap) < 1e-14 && math.Abs(move*moved) < 1e-15 &&
			math.Abs(move) <= max(math.Abs(moved), 1e-13) && next >= lo && next <= hi,
			next == x && math.Abs(moved) < 1e-9 && !math.IsInf(lastGap, 0):
			return next
		}
		if !(next > lo && next < hi) || idle > 1 {
			if stride = max(4*stride, 1e-15); stride < math.Abs(moved) {
				stride = math.Abs(moved)
			} else if step == 0 && next != x {
				stride = 0.5
			}
			next = timesExp(x, math.Copysign(min(stride, logRatio(hi, lo)/2), -y))
			if !(next > lo && next < hi) {
				if next = lo + (hi-lo)/2; next == lo || next == hi {
					return nearerEnd(gap, lo, hi)
				}
			}
		}
		last, lastGap, x = x, y, next
	}
	return x
}

// nearerEnd picks the better of two neighbouring numbers.
func nearerEnd(gap func(float64) float64, lo, hi float64) float64 {
	if gap(lo)+gap(hi) > 0 {
		return lo
	}
	return hi
}

func logRatio(x, y float64) float64 {
	if r := (x - y) / y; math.Abs(r) < 0.5 {
		return math.Log1p(r)
	}
	return fast.Log(x) - fast.Log(y)
}

func timesExp(x, power float64) float64 {
	if math.Abs(power) < 0.5 {
		return x + x*math.Expm1(power)
	}
	half := fast.Exp(power / 2)
	return x * half * half
}

// Quantile finds the x in [lo, hi] at which a continuous law has the normal score
// z, that is Φ⁻¹(F(x)) = z. Scores are nearly straight where tails are not, and
// resolve both tails. rough is an approximate inverse of score.
//
// It settles the sign of x first and then searches its size, so the answer keeps
// its relative accuracy near 0. One beyond the range of numbers is 0 or infinite.
func Quantile(score, rough func(float64) float64, z, lo, hi float64) float64 {
	sign, end := 1.0, hi
	if lo < 0 {
		switch atZero := score(0); {
		case math.Abs(atZero-z) <= 1e-15*max(1, math.Abs(z)):
			return 0
		case atZero > z:
			sign, end = -1, -lo
		}
	}
	size := Root(
		func(size float64) float64 { return sign * (score(sign*size) - z) },
		func(miss float64) float64 { return math.Abs(rough(z - sign*miss)) },
		math.SmallestNonzeroFloat64, min(end, math.MaxFloat64), 0)
	switch size {
	case math.SmallestNonzeroFloat64:
		return 0
	case math.MaxFloat64:
		size = end
	}
	return sign * size
}
