package expr

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/special"
)

// maxSquaring is the largest whole power that is taken by repeated squaring,
// which is exact on small whole numbers and errs by under k/2 ulp otherwise.
const maxSquaring = 256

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

// waves replaces each x by its sine or cosine, within 3 ulp and several times as
// fast in WebAssembly as package math, which is left the huge arguments.
func waves(xs []float64, o Op) {
	for {
		if xs = xs[nearWaves(xs, pick(o == OpSin, 0, 0.5)):]; len(xs) == 0 {
			return
		}
		if o == OpSin {
			xs[0] = math.Sin(xs[0])
		} else {
			xs[0] = math.Cos(xs[0])
		}
		xs = xs[1:]
	}
}

// nearWaves takes sin(x + shift·π) up to the first huge x, and returns how many it
// took. It subtracts the nearest zero, with π in three parts of which the first two
// multiply exactly, and sums Taylor's series.
func nearWaves(xs []float64, shift float64) int {
	const peak = (math.Pi/2 - 1e-8) * (math.Pi/2 - 1e-8) // beyond it the sine rounds to 1
	for i, x := range xs {
		if !(math.Abs(x) < 1e6) {
			return i
		}
		turns := math.Floor(float64(x*(1/math.Pi)) + (shift + 0.5))
		zero := turns - shift
		r := x - float64(zero*0x1.921fb548p+1) - float64(zero*-0x1.de973dc8p-30) - float64(zero*-0x1.9d9cceba3f91fp-61)
		r *= 1 - 2*(turns-2*math.Floor(turns/2))
		s := r * r
		q := s * s
		odd := -1./6 + q*(-1./5040+q*(-1./39916800+q*(-1./1307674368000+q*(-1./121645100408832000))))
		even := 1./120 + q*(1./362880+q*(1./6227020800+q*(1./355687428096000+q*(1./51090942171709440000))))
		y := r + r*s*(odd+s*even)
		if s > peak || y*y > 1 {
			y /= math.Abs(y)
		}
		xs[i] = y
	}
	return len(xs)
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
	case whole(k) && n < 0 && k > 0:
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
