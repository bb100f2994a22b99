package formula

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/special"
)

// maxSquaring is the largest whole power that is taken by repeated squaring,
// which is exact on small whole numbers and errs by under k/2 ulp otherwise.
const maxSquaring = 64

func pow(x, y float64) float64 {
	if size := math.Abs(y); size <= maxSquaring && whole(y) {
		result := 1.0
		for n, square := int(size), x; n > 0; n, square = n>>1, square*square {
			if n&1 == 1 {
				result *= square
			}
		}
		return pick(y < 0, 1/result, result)
	}
	if x > 0 && x != 2 && x != 0.5 && finite(x) && finite(y) {
		return fast.Pow(x, y)
	}
	return math.Pow(x, y)
}

// mod has the sign of y, as in R and Python.
func mod(x, y float64) float64 {
	r := math.Mod(x, y)
	if r != 0 && r < 0 != (y < 0) {
		r += y
	}
	return r
}

// log10 is exact at the powers of ten, where math.Log10 can fall an ulp short.
func log10(x float64) float64 {
	y := math.Log10(x)
	if n := math.Round(y); finite(n) && math.Pow10(int(n)) == x {
		return n
	}
	return y
}

func gammaSign(x float64) float64 {
	return pick(x > 0 || whole(x) || whole(math.Floor(x)/2), 1, -1)
}

// logChoose returns the log size and the sign of the binomial coefficient,
// extended to fractions by the gamma function.
func logChoose(n, k float64) (size, sign float64) {
	switch {
	case whole(k) && n < 0 && k >= 0:
		size, _ = logChoose(k-n-1, k)
		return size, pick(whole(k/2), 1, -1)
	case k == 0 || k == n && n > 0:
		return 0, 1
	case whole(k) && (k < 0 || whole(n) && k > n):
		return math.Inf(-1), 1
	case k > 0 && k < n && finite(n):
		return special.LogChoose(n, k), 1
	}
	size = special.LogGamma(n+1) - special.LogGamma(k+1) - special.LogGamma(n-k+1)
	return size, gammaSign(n+1) * gammaSign(k+1) * gammaSign(n-k+1)
}

func choose(n, k float64) float64 {
	if whole(n) && whole(k) && n >= k && k >= 0 {
		k = min(k, n-k)
	}
	if whole(k) && k >= 0 && k <= 32 {
		product := 1.0
		for j := 1.0; j <= k; j++ {
			product = product * (n - k + j) / j
		}
		return pick(whole(n), math.Round(product), product)
	}
	size, sign := logChoose(n, k)
	return sign * math.Exp(size)
}

// polygamma is derivative n+1 of log Γ: the recurrence lifts x to where the
// asymptotic series holds (Abramowitz and Stegun 6.4.6, 6.4.11).
func polygamma(n, x float64) float64 {
	const farthest = -1e5 // bounds the recurrence
	if n == 0 {
		return special.Digamma(x)
	}
	if !(x > farthest) || x <= 0 && whole(x) {
		return math.NaN()
	}
	sum, factorial := 0.0, math.Gamma(n+1)
	for ; x < 15+n; x++ {
		sum += factorial * pow(x, -n-1)
	}
	term := factorial * pow(x, -n)
	sum += term/n + term/(2*x)
	for j, bernoulli := range [...]float64{1. / 6, -1. / 30, 1. / 42, -1. / 30, 5. / 66, -691. / 2730, 7. / 6} {
		m := float64(2*j + 2)
		term *= pick(j == 0, 1, n+m-2) * (n + m - 1) / (m * (m - 1) * x * x)
		sum += bernoulli * term
	}
	return pick(whole(n/2), -sum, sum)
}

func logBeta(a, b float64) float64 {
	if a > 0 && b > 0 {
		return special.LogBeta(a, b)
	}
	return pick(a >= 0 && b >= 0, math.Inf(1), math.NaN())
}
