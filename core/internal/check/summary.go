package check

import "math"

// Summary describes a sample.
type Summary struct {
	N                       int
	Mean, SD, StandardError float64
	sorted                  []float64
}

// Summarise describes xs. The standard deviation divides by n − 1.
func Summarise(xs []float64) Summary {
	order("x", xs)
	s := Summary{N: len(xs), SD: math.NaN(), StandardError: math.NaN(), sorted: xs}
	lo, hi, n := xs[0], xs[len(xs)-1], float64(len(xs))
	if math.IsInf(lo, 0) || math.IsInf(hi, 0) {
		s.Mean = lo + hi
		return s
	}
	// Working in units of a power of two keeps squares in range, and is exact.
	_, exponent := math.Frexp(max(-lo, hi))
	unit := math.Ldexp(1, min(max(exponent, -1022), 1022))
	scale := 1 / unit
	var sum, lost float64
	for _, x := range xs {
		x *= scale
		next := sum + x
		added := next - sum
		sum, lost = next, lost+(sum-(next-added))+(x-added)
	}
	mean := min(max((sum+lost)/n, lo*scale), hi*scale)
	var offsets, squares float64
	for _, x := range xs {
		x = x*scale - mean
		offsets, squares = offsets+x, squares+x*x
	}
	sd := math.Sqrt(max(squares-offsets*offsets/n, 0) / (n - 1))
	s.Mean, s.SD, s.StandardError = mean*unit, sd*unit, sd/math.Sqrt(n)*unit
	return s
}

// Quantile interpolates between the sorted values as R and NumPy do by default.
func (s Summary) Quantile(p float64) float64 { return quantile(s.sorted, p) }

func quantile(sorted []float64, p float64) float64 {
	whole, part := math.Modf(p * float64(len(sorted)-1))
	lo := sorted[int(whole)]
	if part == 0 {
		return lo
	}
	hi := sorted[int(whole)+1]
	if x := lo + part*(hi-lo); x-x == 0 {
		return x
	}
	return (1-part)*lo + part*hi
}
