package special

import (
	"math"

	"variate/core/internal/fast"
)

// NormalLogPDF is the log density of the standard normal law.
func NormalLogPDF(z float64) float64 { return -z/2*z - LogSqrt2Pi }

// NormalCDF is Φ(z). The upper tail is NormalCDF(−z).
func NormalCDF(z float64) float64 {
	if !(z < -1 && z > -40) {
		return math.Erfc(-z/math.Sqrt2) / 2
	}
	// Rounding z/√2 would cost z² units in the last place, so it is made good.
	const high = 0x1.6a09e667f3bcdp-1
	x, rest := TwoProduct(-z, high)
	rest -= z * (1/math.Sqrt2 - high)
	return math.Erfc(x) / 2 * (1 - (2*x+1/(x+1))*rest)
}

// NormalLogCDF is log Φ(z), right also where Φ underflows.
func NormalLogCDF(z float64) float64 {
	switch {
	case z > 0:
		return math.Log1p(-NormalCDF(-z))
	case z > -30:
		return fast.Log(NormalCDF(z))
	}
	return NormalLogPDF(z) + fast.Log(Mills(-z))
}

// Mills is Mills's ratio, Φ(−z)/φ(z).
func Mills(z float64) float64 { return math.SqrtPi / math.Sqrt2 * Erfcx(z/math.Sqrt2) }

// Erfcx is exp(x²)·erfc(x).
func Erfcx(x float64) float64 {
	switch {
	case x < -27:
		return math.Inf(1)
	case x < 8:
		square, rest := TwoProduct(x, x)
		return math.Exp(square) * math.Erfc(x) * (1 + rest)
	}
	sum, term := 1.0, 1.0
	for k := 0.5; math.Abs(term) > epsilon; k++ {
		term *= -k / (x * x)
		sum += term
	}
	return sum / math.SqrtPi / x
}

// NormalQuantile is Φ⁻¹(p), by Wichura's algorithm AS 241 (Applied Statistics 37,
// 1988). The upper quantile is −NormalQuantile(p).
func NormalQuantile(p float64) float64 { return wichura(p, fast.Log) }

// NormalQuantileAsR is NormalQuantile with a correctly rounded logarithm, which
// makes it round as R's qnorm does.
func NormalQuantileAsR(p float64) float64 {
	return wichura(p, func(x float64) float64 {
		log, _ := TwoLog(x)
		return log
	})
}

func wichura(p float64, log func(float64) float64) float64 {
	q := p - 0.5
	switch {
	case math.Abs(q) <= 0.425:
		r := 0.180625 - float64(q*q)
		return q * horner(r, wichuraCentre[0][:]) / horner(r, wichuraCentre[1][:])
	case p == 0 || p == 1:
		return q * math.Inf(1)
	}
	return math.Copysign(wichuraTail(log(min(p, 1-p))), q)
}

// wichuraTail is −Φ⁻¹(p) for p < 0.075.
func wichuraTail(logP float64) float64 {
	r := math.Sqrt(-logP)
	if r <= 5 {
		return horner(r-1.6, wichuraNear[0][:]) / horner(r-1.6, wichuraNear[1][:])
	}
	return horner(r-5, wichuraFar[0][:]) / horner(r-5, wichuraFar[1][:])
}

// NormalLogQuantile is the z with NormalLogCDF(z) = logP.
func NormalLogQuantile(logP float64) float64 {
	switch {
	case logP > -math.Ln2:
		return -NormalQuantile(-math.Expm1(logP))
	case logP > -3:
		return NormalQuantile(math.Exp(logP))
	case logP > -700:
		return -wichuraTail(logP)
	}
	// Each round of z² = −2 log(p√(2π)/Mills(z)) gains a factor z² > 1000.
	z := math.Sqrt2 * math.Sqrt(-logP)
	for i := 0; i < 5 && z < 1e10; i++ {
		z = math.Sqrt(2 * (fast.Log(Mills(z)) - LogSqrt2Pi - logP))
	}
	return -z
}

// The numerators and denominators of AS 241, highest power first.
var (
	wichuraCentre = [2][8]float64{
		{2509.0809287301226727, 33430.575583588128105, 67265.770927008700853, 45921.953931549871457,
			13731.693765509461125, 1971.5909503065514427, 133.14166789178437745, 3.387132872796366608},
		{5226.495278852854561, 28729.085735721942674, 39307.89580009271061, 21213.794301586595867,
			5394.1960214247511077, 687.1870074920579083, 42.313330701600911252, 1},
	}
	wichuraNear = [2][8]float64{
		{7.7454501427834140764e-4, 0.0227238449892691845833, 0.24178072517745061177, 1.27045825245236838258,
			3.64784832476320460504, 5.7694972214606914055, 4.6303378461565452959, 1.42343711074968357734},
		{1.05075007164441684324e-9, 5.475938084995344946e-4, 0.0151986665636164571966, 0.14810397642748007459,
			0.68976733498510000455, 1.6763848301838038494, 2.05319162663775882187, 1},
	}
	wichuraFar = [2][8]float64{
		{2.01033439929228813265e-7, 2.71155556874348757815e-5, 0.0012426609473880784386, 0.026532189526576123093,
			0.29656057182850489123, 1.7848265399172913358, 5.4637849111641143699, 6.6579046435011037772},
		{2.04426310338993978564e-15, 1.4215117583164458887e-7, 1.8463183175100546818e-5, 7.868691311456132591e-4,
			0.0148753612908506148525, 0.13692988092273580531, 0.59983220655588793769, 1},
	}
)
