package special

import (
	"math"

	"variate/core/internal/fast"
)

// ScaledI0 is exp(−x)·I₀(x) for a finite x ≥ 0: by the power series, or from 20 on
// by the asymptotic one, whose least term is then below rounding.
func ScaledI0(x float64) float64 {
	sum, term := 1.0, 1.0
	if x < 20 {
		for k := 1.0; term > epsilon*sum; k++ {
			term *= x * x / (4 * k * k)
			sum += term
		}
		return sum * fast.Exp(-x)
	}
	for k := 1.0; term > epsilon && k < 40; k++ {
		term *= (k - 0.5) * (k - 0.5) / (2 * k * x)
		sum += term
	}
	return sum / math.Sqrt(2*math.Pi*x)
}
