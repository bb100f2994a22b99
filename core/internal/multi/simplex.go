package multi

import (
	"math"
	"slices"

	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/linalg"
)

// offSurface is how far a point may miss the simplex or the sphere and still
// have a density. It allows for rounding, in single precision too.
const offSurface = 1e-6

// dimension checks the length of the parameter that sets it.
func dimension(name string, n int) int {
	if n == 0 {
		panic(fault.Arg(name, "%v is empty; give at least one number", name))
	}
	if n > fault.MaxDimension {
		panic(fault.New(fault.Limit, "%v gives %v components; the limit is %v", name, n, fault.MaxDimension).For(name))
	}
	return n
}

func sum(xs []float64) (total float64) {
	for _, x := range xs {
		total += x
	}
	return total
}

// shares returns the weights over their sum, which may itself overflow.
func shares(weights []float64) []float64 {
	p := slices.Clone(weights)
	if math.IsInf(sum(p), 1) {
		linalg.Scale(p, 0x1p-16)
	}
	toUnitSum(p)
	return p
}

func toUnitSum(xs []float64) {
	total := sum(xs)
	for i := range xs {
		xs[i] /= total
	}
}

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

func scaled(xs []float64, by float64) []float64 {
	xs = slices.Clone(xs)
	linalg.Scale(xs, by)
	return xs
}
