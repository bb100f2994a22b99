package multi

import (
	"math"
	"slices"

	"variate/core/internal/fast"
	"variate/core/internal/linalg"
)

// offSurface is how far a point may miss the simplex or the sphere and still
// have a density. It allows for rounding, in single precision too.
const offSurface = 1e-6

// shares returns the weights over their sum, which may itself overflow.
func shares(weights []float64) []float64 {
	p := clone(weights)
	if math.IsInf(sum(p), 1) {
		linalg.Scale(p, 0x1p-16)
	}
	toUnitSum(p)
	return p
}

//go:noinline
func toUnitSum(xs []float64) {
	total := sum(xs)
	for i := range xs {
		xs[i] /= total
	}
}

//go:noinline
func argmax(xs []float64) (at int) {
	for i, x := range xs {
		if x > xs[at] {
			at = i
		}
	}
	return at
}

// softmax replaces xs, whose largest is finite, by exp(x/temperature) over the
// sum. The largest is taken off before the division, so nothing overflows.
func softmax(xs []float64, temperature float64) {
	top := xs[argmax(xs)]
	for i, x := range xs {
		xs[i] = (x - top) / temperature
	}
	fast.ExpAll(xs)
	toUnitSum(xs)
}

// outside reports whether x is not among the points ≥ 0 with the given sum, and
// if so gives the log density there.
func outside(x []float64, total, slack float64) (logDensity float64, is bool) {
	if slices.ContainsFunc(x, math.IsNaN) {
		return math.NaN(), true
	}
	return math.Inf(-1), slices.Min(x) < 0 || math.Abs(sum(x)-total) > slack
}

// zeroWins settles ∞ − ∞ in a log density, at a corner where a pole of one
// component meets a zero of another.
func zeroWins(logDensity float64) float64 {
	if math.IsNaN(logDensity) {
		return math.Inf(-1)
	}
	return logDensity
}

// shareCovariance is size·(diag(p) − ppᵀ), for p that sums to 1.
func shareCovariance(p []float64, size float64) []float64 {
	c := linalg.New(len(p), len(p))
	for i, share := range p {
		row := c.Row(i)
		for j := range row {
			row[j] = 0 - size*(share*p[j])
		}
		row[i] = size * share * (sum(p[:i]) + sum(p[i+1:])) // 1 − share would cancel
	}
	return c.Data
}
