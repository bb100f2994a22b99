// Package check tests samples and generators, and describes samples.
//
// Its functions may reorder the samples that they are given.
package check

import (
	"math"
	"math/bits"
	"slices"

	"variate/core/internal/fault"
)

// Result is the outcome of a test.
type Result struct{ Statistic, PValue float64 }

// admit refuses a sample that is empty or holds NaN.
func admit(name string, xs []float64) {
	if len(xs) == 0 {
		panic(fault.Arg(name, "%v is empty; give it at least one number", name))
	}
	for i, x := range xs {
		if math.IsNaN(x) {
			panic(fault.Arg(name, "%v[%v] is NaN; remove the missing values first", name, i))
		}
	}
}

// order admits a sample and sorts it.
func order(name string, xs []float64) {
	admit(name, xs)
	if !slices.IsSorted(xs) {
		radixSort(xs, make([]float64, len(xs)))
	}
}

// rank maps floats to words in the same order.
func rank(x float64) uint64 {
	b := math.Float64bits(x)
	return b ^ (uint64(int64(b)>>63) | 1<<63)
}

const (
	digitBits = 11
	digitMask = 1<<digitBits - 1
)

// radixSort orders xs by the top three digits in which their ranks differ, which
// parts nearly all of a million draws, and then sorts each run that is left.
// In wasm that is several times as fast as slices.Sort.
func radixSort(xs, scratch []float64) {
	if len(xs) < 256 {
		slices.Sort(xs)
		return
	}
	var differ uint64
	first := rank(xs[0])
	for _, x := range xs {
		differ |= rank(x) ^ first
	}
	if differ == 0 {
		return
	}
	shift := uint(max(bits.Len64(differ)-3*digitBits, 0)) & 63
	var starts [3][digitMask + 1]uint32
	for _, x := range xs {
		r := rank(x) >> shift
		starts[0][r&digitMask]++
		starts[1][r>>digitBits&digitMask]++
		starts[2][r>>(2*digitBits)&digitMask]++
	}
	from, to := xs, scratch[:len(xs)]
	for pass := range uint(3) {
		if at := shift + pass*digitBits; differ>>at&digitMask != 0 {
			scatter(from, to, &starts[pass], at)
			from, to = to, from
		}
	}
	copy(xs, from)
	if differ&(1<<shift-1) == 0 {
		return
	}
	for i := 1; i < len(xs); i++ {
		if xs[i] >= xs[i-1] {
			continue
		}
		run, start := rank(xs[i])>>shift, i-1
		for start > 0 && rank(xs[start-1])>>shift == run {
			start--
		}
		for i+1 < len(xs) && rank(xs[i+1])>>shift == run {
			i++
		}
		if i == start+1 {
			xs[start], xs[i] = xs[i], xs[start]
		} else {
			radixSort(xs[start:i+1], scratch)
		}
	}
}

// scatter is a stable sort by one digit, given how often each digit occurs.
func scatter(from, to []float64, counts *[digitMask + 1]uint32, shift uint) {
	var sum uint32
	for i, count := range counts {
		counts[i], sum = sum, sum+count
	}
	for _, x := range from {
		digit := rank(x) >> (shift & 63) & digitMask
		to[counts[digit]] = x
		counts[digit]++
	}
}

// atMost counts the sorted values that are ≤ x.
func atMost(sorted []float64, x float64) int {
	lo, hi := 0, len(sorted)
	for lo < hi {
		if mid := (lo + hi) / 2; sorted[mid] <= x {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}
