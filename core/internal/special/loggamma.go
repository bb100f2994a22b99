package special

import (
	"math"

	"variate/core/internal/fast"
)

// LogGamma is log |Γ(x)|.
func LogGamma(x float64) float64 {
	if math.Abs(x) < epsilon {
		return -fast.Log(math.Abs(x))
	}
	log, _ := math.Lgamma(x)
	return log
}

// stirling holds B₂ₖ/(2k(2k−1)), highest k first: Stirling's series in 1/x²,
// which is exact to rounding from stirlingFrom on.
var stirling = []float64{1.0 / 156, -691.0 / 360360, 1.0 / 1188, -1.0 / 1680, 1.0 / 1260, -1.0 / 360, 1.0 / 12}

const stirlingFrom = 10

// Stirlerr is log Γ(x+1) − log(√(2πx)·(x/e)ˣ), the error of Stirling's formula,
// for x > 0.
func Stirlerr(x float64) float64 {
	if x < stirlingFrom {
		return LogGamma(x+1) - (x+0.5)*fast.Log(x) + x - LogSqrt2Pi
	}
	return horner(1/(x*x), stirling) / x
}

// LogGammaRatio is log Γ(x+d) − log Γ(x) for x > 0 and x + d > 0. It stays
// accurate where d is tiny beside x, so LogGammaRatio(1, d) is log Γ(1+d).
func LogGammaRatio(x, d float64) float64 {
	switch {
	case d < 0:
		return -LogGammaRatio(x+d, -d)
	case x < stirlingFrom && d > x/2:
		return LogGamma(x+d) - LogGamma(x)
	}
	shifted := 0.0 // ∏(1 + d/x) − 1 over the steps up to Stirling's range
	for ; x > 0 && x < stirlingFrom; x++ {
		shifted += d / x * (1 + shifted)
	}
	// The divided difference of Stirling's series between u and v.
	u, v := 1/x, 1/(x+d)
	atU, slope := 0.0, 0.0
	for _, c := range stirling {
		slope = slope*v*v + atU*(u+v)
		atU = atU*u*u + c
	}
	r := d / x
	return d*fast.Log(x+d) + x*Log1pmx(r) - math.Log1p(r)/2 - r*v*(atU+slope*v) - math.Log1p(shifted)
}

// LogBeta is log B(a, b) for a, b > 0.
func LogBeta(a, b float64) float64 {
	a, b = min(a, b), max(a, b)
	if a < stirlingFrom {
		return LogGamma(a) - LogGammaRatio(b, a)
	}
	return LogSqrt2Pi - fast.Log(b)/2 - (a-0.5)*math.Log1p(b/a) - b*math.Log1p(a/b) +
		Stirlerr(a) + Stirlerr(b) - Stirlerr(a+b)
}

// LogChoose is the logarithm of the binomial coefficient, for 0 ≤ k ≤ n.
func LogChoose(n, k float64) float64 {
	if k == 0 || k == n {
		return 0
	}
	return -math.Log1p(n) - LogBeta(k+1, n-k+1)
}

// Digamma is the derivative of log Γ. It is NaN at its poles.
func Digamma(x float64) float64 {
	if x <= 0 {
		if x == math.Floor(x) {
			return math.NaN()
		}
		return Digamma(1-x) - math.Pi/math.Tan(math.Pi*(x-math.Round(x)))
	}
	sum, series := 0.0, 0.0
	for ; x < stirlingFrom; x++ {
		sum -= 1 / x
	}
	for i, c := range stirling {
		series = (series + c*float64(2*(len(stirling)-i)-1)) / (x * x)
	}
	return sum + fast.Log(x) - 0.5/x - series
}
