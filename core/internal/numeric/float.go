package numeric

import "math"

// Epsilon is the spacing of the doubles at 1.
const Epsilon = 0x1p-52

var (
	inf    = math.Inf(1)
	negInf = math.Inf(-1)
)

// Finite reports whether x is neither infinite nor NaN.
func Finite(x float64) bool { return x-x == 0 }

// ULP is the spacing of the doubles just above |x|.
func ULP(x float64) float64 {
	x = math.Abs(x)
	return math.Nextafter(x, inf) - x
}

// Midpoint splits [a, b]: in the middle, or by ratio where it spans octaves.
func Midpoint(a, b float64) float64 {
	if a > 0 && b > 8*a || b < 0 && a < 8*b {
		return math.Copysign(math.Sqrt(math.Abs(a))*math.Sqrt(math.Abs(b)), a)
	}
	return a/2 + b/2
}

// Ordinal numbers the float64s in order.
func Ordinal(x float64) int64 {
	n := int64(math.Float64bits(math.Abs(x)))
	if x < 0 {
		return -n
	}
	return n
}

// AtOrdinal is the inverse of Ordinal.
func AtOrdinal(n int64) float64 {
	if n < 0 {
		return -math.Float64frombits(uint64(-n))
	}
	return math.Float64frombits(uint64(n))
}

// NextDown is the double just below x.
func NextDown(x float64) float64 { return math.Nextafter(x, -inf) }

// NextUp is the double just above x.
func NextUp(x float64) float64 { return math.Nextafter(x, inf) }

// Denormal reports whether a log density may have come from a number too small
// to hold its precision.
func Denormal(y float64) bool { return y < -700 && y > -746 }
