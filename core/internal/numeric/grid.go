package numeric

import "slices"

// Curve is a function of one variable that is evaluated a block at a time. out
// and xs do not overlap.
type Curve func(out, xs []float64)

// At evaluates c at one point.
func (c Curve) At(x float64) float64 {
	pair := []float64{0, x}
	c(pair[:1], pair[1:])
	return pair[0]
}

// All evaluates c into a new slice.
func (c Curve) All(xs []float64) []float64 {
	out := make([]float64, len(xs))
	c(out, xs)
	return out
}

// Sorted sorts xs, and drops repeats and whatever is not a finite number in
// [lo, hi].
func Sorted(xs []float64, lo, hi float64) []float64 {
	xs = slices.DeleteFunc(xs, func(x float64) bool { return !(x >= lo && x <= hi && Finite(x)) })
	slices.Sort(xs)
	return slices.Compact(xs)
}

// CountUpTo counts the entries of the sorted xs that are ≤ x.
func CountUpTo(xs []float64, x float64) int {
	lo, hi := 0, len(xs)
	for lo < hi {
		if mid := (lo + hi) >> 1; xs[mid] <= x {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}

// Grid returns n + 1 evenly spaced points from a to b.
func Grid(a, b float64, n int) []float64 {
	xs := make([]float64, n+1)
	step := b/float64(n) - a/float64(n)
	for i := range n / 2 {
		xs[i], xs[n-i] = a+float64(i)*step, b-float64(i)*step
	}
	xs[n/2] = a/2 + b/2 // n is even
	return xs
}

// Merge joins two sorted lists, without repeats.
func Merge(a, b []float64) []float64 {
	all := make([]float64, 0, len(a)+len(b))
	for _, x := range b {
		n := CountUpTo(a, x)
		all = append(append(all, a[:n]...), x)
		a = a[n:]
	}
	return slices.Compact(append(all, a...))
}

// Integers lists n whole numbers from first on.
func Integers(first float64, n int) []float64 {
	ks := make([]float64, n)
	for i := range ks {
		ks[i] = first + float64(i)
	}
	return ks
}
