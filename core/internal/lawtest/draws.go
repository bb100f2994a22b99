package lawtest

import (
	"fmt"
	"math"
	"slices"

	"variate/core/internal/law"
)

// Alpha is the most that the chance can be of one check here failing on a right
// sampler.
const Alpha = 1e-9

// Z is the number of standard errors that a normal statistic exceeds with
// chance Alpha, counting both sides.
const Z = 6.1094102

// surprise is the exponent of Chernoff's bound: k or a count further from np
// arises in n trials with chance at most exp(−surprise), however small p is.
func surprise(k, n int, p float64) float64 {
	term := func(seen int, chance float64) float64 {
		if seen == 0 {
			return 0
		}
		return float64(seen) * math.Log(float64(seen)/(float64(n)*max(chance, 0)))
	}
	return term(k, p) + term(n-k, 1-p)
}

// plausible tests one of several counts that share the false-alarm rate Alpha.
func plausible(k, n int, p float64, among int) bool {
	return surprise(k, n, p) <= math.Log(2*float64(among)/Alpha)
}

// Count checks that an event of chance p may have arisen k times in n trials.
func Count(t T, what string, k, n int, p float64) {
	t.Helper()
	if !plausible(k, n, p, 1) {
		t.Errorf("%s: %d of %d, want about %.6g", what, k, n, p*float64(n))
	}
}

// Share checks that the draws for which event holds fit its chance p.
func Share(t T, what string, xs []float64, p float64, event func(x float64) bool) {
	t.Helper()
	k := 0
	for _, x := range xs {
		if event(x) {
			k++
		}
	}
	Count(t, what, k, len(xs), p)
}

// Mean checks that the mean of xs is within Z standard errors of want. It needs
// thousands of values with light tails.
func Mean(t T, what string, xs []float64, want float64) {
	t.Helper()
	n := float64(len(xs))
	var sum, squares float64
	for _, x := range xs {
		sum += x - want
		squares += (x - want) * (x - want)
	}
	se := math.Sqrt(max(squares-sum*sum/n, 0) / (n - 1) / n)
	if !(math.Abs(sum/n) <= Z*se+1e-14*math.Abs(want)) {
		t.Errorf("%s = %v ± %.3g, want %v", what, want+sum/n, se, want)
	}
}

// Moments checks the mean and the variance of xs, as Mean does.
func Moments(t T, xs []float64, mean, variance float64) {
	t.Helper()
	Mean(t, "mean", xs, mean)
	squares := make([]float64, len(xs))
	for i, x := range xs {
		squares[i] = (x - mean) * (x - mean)
	}
	Mean(t, "variance", squares, variance)
}

// CDF checks draws against any cdf, with jumps or without, by the inequality of
// Dvoretzky, Kiefer and Wolfowitz. It calls cdf some 2,000 times at most.
func CDF(t T, xs []float64, cdf func(x float64) float64) {
	t.Helper()
	sorted := slices.Sorted(slices.Values(xs))
	n := len(sorted)
	allowed := math.Sqrt(math.Log(2/Alpha) / (2 * float64(n)))
	for i := 0; i < n; i += max(1, n/1000) {
		for _, x := range []float64{math.Nextafter(sorted[i], math.Inf(-1)), sorted[i]} {
			atMost, _ := slices.BinarySearch(sorted, math.Nextafter(x, math.Inf(1)))
			if got, want := float64(atMost)/float64(n), cdf(x); !(math.Abs(got-want) <= allowed) {
				t.Errorf("%.5f of %d draws are ≤ %v, want %.5f ± %.5f", got, n, x, want, allowed)
				return
			}
		}
	}
}

// Fits checks draws against the law of d: that they lie in its support, and
// their counts in and below cells that cover the body evenly and each tail by
// decades. For a law on the integers it checks Masses too.
func Fits(t T, d *law.Dist, xs []float64) {
	t.Helper()
	if !InSupport(t, d, xs) {
		return
	}
	cuts, below := cells(d, len(xs))
	counts := make([]int, len(below))
	for _, x := range xs {
		counts[cell(cuts, x)]++
	}
	chances, total, last := make([]float64, len(below)), 0, 0.0
	for i, p := range below {
		chances[i], last = p-last, p
		if total += counts[i]; !plausible(total, len(xs), p, len(below)) {
			t.Errorf("%d of %d draws are ≤ %v, want about %.7g", total, len(xs), cuts[i], p*float64(len(xs)))
			return
		}
	}
	Cells(t, counts, chances, func(i int) string { return fmt.Sprint("the cell up to ", cuts[i]) })
	if d.Nature == law.Integers {
		Masses(t, xs, d.PDF)
	}
}

// cell is the index of the first cut at or above x; the last cut is infinite.
func cell(cuts []float64, x float64) int {
	lo := 0
	for size := len(cuts); size > 1; size -= size / 2 {
		if cuts[lo+size/2-1] < x {
			lo += size / 2
		}
	}
	return lo
}

// cells returns rising cuts and the mass at or below each.
func cells(d *law.Dist, n int) (cuts, below []float64) {
	const body = 64
	var wanted []float64
	for i := 1.0; i < body; i++ {
		wanted = append(wanted, d.Quantile(i/body))
	}
	for p := 1e-2; p*float64(n) > 1e-2; p /= 10 {
		wanted = append(wanted, d.Quantile(p), d.ISF(p))
	}
	slices.Sort(wanted)
	for _, x := range slices.Compact(wanted) {
		// Where a density is so steep that rounding moves real mass, a count tells nothing.
		slack := 0x1p-50*math.Abs(x) + 0x1p-1022
		if math.IsInf(x, 0) || d.Nature == law.Continuous && d.CDF(x+slack)-d.CDF(x-slack) > 1e-2/float64(n) {
			continue
		}
		cuts, below = append(cuts, x), append(below, d.CDF(x))
	}
	return append(cuts, math.Inf(1)), append(below, 1)
}

// InSupport checks that no draw is NaN, outside the support of d, or a fraction
// where d lies on the integers. It reports whether all is well.
func InSupport(t T, d *law.Dist, xs []float64) bool {
	t.Helper()
	lo, hi := d.Support()
	for i, x := range xs {
		if !(x >= lo && x <= hi) || d.Nature == law.Integers && x != math.Floor(x) {
			t.Errorf("draw %d is %v, outside the support from %v to %v", i, x, lo, hi)
			return false
		}
	}
	return true
}

// Masses checks the count of each whole number near the median of xs, drawn or
// not, against pmf. A cdf test cannot see one value that is never drawn.
func Masses(t T, xs []float64, pmf func(k float64) float64) {
	t.Helper()
	const reach = 500
	some := slices.Sorted(slices.Values(xs[:min(len(xs), 101)]))
	first := some[len(some)/2] - reach
	if !(math.Abs(first) < 0x1p52) {
		return
	}
	const others = 2*reach + 1
	counts, chances := make([]int, others+1), make([]float64, others+1)
	for _, x := range xs {
		if i := x - first; i >= 0 && i < others {
			counts[int(i)]++
		} else {
			counts[others]++
		}
	}
	chances[others] = 1
	for i := range others {
		chances[i] = pmf(first + float64(i))
		chances[others] -= chances[i]
	}
	Cells(t, counts, chances, func(i int) string {
		if i == others {
			return "the values far from the median"
		}
		return fmt.Sprint("the value ", first+float64(i))
	})
}

// Cells checks the counts of exhaustive cells against their chances: each alone,
// and those that expect 100 or more together, by Pearson's statistic and the
// bound of Laurent and Massart on its tail. name words a cell for a message.
func Cells(t T, counts []int, chances []float64, name func(i int) string) {
	t.Helper()
	n := 0
	for _, k := range counts {
		n += k
	}
	var pearson, df float64
	for i, k := range counts {
		expected := chances[i] * float64(n)
		if !plausible(k, n, chances[i], len(counts)) {
			t.Errorf("%s has %d of %d draws, want about %.6g", name(i), k, n, expected)
			return
		}
		if expected >= 100 {
			pearson += (float64(k) - expected) * (float64(k) - expected) / expected
			df++
		}
	}
	if x := -math.Log(Alpha); pearson > df+2*math.Sqrt(df*x)+2*x {
		t.Errorf("chi-squared is %.1f over %v cells", pearson, df)
	}
}
