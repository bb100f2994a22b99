package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/law"
	"variate/core/internal/special"
)

// quickLaw has quicker functions for ordinary points. Each gives NaN where it
// leaves a point to the law's general functions.
type quickLaw interface {
	quickPDF(x float64) float64
	quickTail(x float64, upper bool) float64
	quickInverse(p float64, upper bool) float64
}

// quickly is law.Quick's method for such a law.
func quickly(l quickLaw, f law.Function, xs []float64) int {
	for i, x := range xs {
		switch f {
		case law.PDF:
			x = l.quickPDF(x)
		case law.LogPDF:
			x = fast.Log(l.quickPDF(x))
		case law.CDF, law.SF:
			x = l.quickTail(x, f == law.SF)
		case law.Quantile, law.ISF:
			x = l.quickInverse(x, f == law.ISF)
		default:
			return 0
		}
		if math.IsNaN(x) {
			return i
		}
		xs[i] = x
	}
	return len(xs)
}

// quickOdds is the law of unit times the odds of a beta variable.
type quickOdds struct {
	*special.QuickBeta
	unit float64
}

func (q *quickOdds) shares(x float64) (share, rest float64) {
	per := 1 / (x + q.unit)
	return x * per, q.unit * per
}

func (q *quickOdds) quickPDF(x float64) float64 { return q.Kernel(q.shares(x)) / x }

func (q *quickOdds) quickTail(x float64, upper bool) float64 {
	share, rest := q.shares(x)
	return q.Tail(share, rest, upper)
}

func (q *quickOdds) quickInverse(p float64, upper bool) float64 {
	return q.unit * q.InverseOdds(p, upper)
}
