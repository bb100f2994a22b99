package special

import (
	"math"

	"variate/core/internal/fast"
)

// LogSqrt2Pi is log √(2π).
const LogSqrt2Pi = 0.91893853320467274178032973640561764

// epsilon ends a series: a term this far below the sum no longer changes it.
const epsilon = 0x1p-54

// Log1pmx is log(1+x) − x, without the cancellation near 0.
func Log1pmx(x float64) float64 {
	if !(x > -0.5 && x < 1) {
		return math.Log1p(x) - x
	}
	// With r = x/(2+x), log(1+x) = 2(r + r³/3 + …) and x − 2r = rx.
	r := x / (2 + x)
	sum := 0.0
	for k, power := 3.0, r*r; power > epsilon*math.Abs(r); k, power = k+2, power*r*r {
		sum += power / k
	}
	return r * (2*sum - x)
}

// Log1mExp is log(1 − eˣ) for x ≤ 0.
func Log1mExp(x float64) float64 {
	if x > -math.Ln2 {
		return fast.Log(-math.Expm1(min(x, 0)))
	}
	return math.Log1p(-math.Exp(x))
}

// Log1pExp is log(1 + eˣ).
func Log1pExp(x float64) float64 { return LogAddExp(0, x) }

// LogAddExp is log(eᵃ + eᵇ).
func LogAddExp(a, b float64) float64 {
	top := max(a, b)
	if math.IsInf(top, 0) {
		return top
	}
	return top + math.Log1p(math.Exp(-math.Abs(a-b)))
}

// LogSubExp is log(eᵃ − eᵇ), or −∞ where b ≥ a.
func LogSubExp(a, b float64) float64 {
	if b >= a {
		return math.Inf(-1)
	}
	return a + Log1mExp(b-a)
}

// LogSumExp is log Σ exp(xs[i]).
func LogSumExp(xs []float64) float64 {
	top, sum := math.Inf(-1), 0.0
	for _, x := range xs {
		top = max(top, x)
	}
	if math.IsInf(top, 0) {
		return top
	}
	for _, x := range xs {
		sum += math.Exp(x - top)
	}
	return top + fast.Log(sum)
}

// XLogY is x·log y, with 0·log 0 = 0.
func XLogY(x, y float64) float64 {
	if x == 0 {
		return 0
	}
	return x * fast.Log(y)
}

// tail is the logarithm of the one tail that an algorithm computes well, from
// which the other follows.
type tail struct {
	log   float64
	upper bool
}

func (t tail) logOf(upper bool) float64 {
	if t.upper == upper {
		return min(t.log, 0)
	}
	return Log1mExp(t.log)
}

func (t tail) of(upper bool) float64 {
	if t.upper == upper {
		return math.Exp(min(t.log, 0))
	}
	return math.Abs(math.Expm1(min(t.log, 0)))
}

// horner evaluates a polynomial, highest power first. The conversion forbids a
// fused multiply-add, so that every processor gives the same bits.
func horner(x float64, coefficients []float64) float64 {
	sum := coefficients[0]
	for _, c := range coefficients[1:] {
		sum = float64(sum*x) + c
	}
	return sum
}
