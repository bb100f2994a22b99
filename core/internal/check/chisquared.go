package check

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/special"
)

// Pearson is the outcome of a chi-squared test.
type Pearson struct {
	Result
	DF int
	// Impossible is a value that the law cannot give, or NaN if there is none.
	Impossible float64
}

const (
	leastExpected = 5
	mostCells     = 2048
)

// ChiSquared is Pearson's test of xs against any univariate law.
func ChiSquared(xs []float64, d *law.Dist) Pearson {
	if d.Law == nil {
		panic(d.Lacks("cdf to test against"))
	}
	order("x", xs)
	n := float64(len(xs))
	// Moore's rule (1986) for cells of equal chance.
	count := min(math.Ceil(2*math.Pow(n, 0.4)), math.Floor(n/leastExpected), mostCells/2)
	cuts, below := cells(d, n, 1/max(count, 1))
	if d.Discrete() && cellsNeeded(d, cuts, below, leastExpected/n) < 2*mostCells {
		if fineCuts, fineBelow := cells(d, n, leastExpected/n); fineBelow != nil {
			cuts, below = fineCuts, fineBelow
		}
	}
	df := len(cuts) - 1
	if x := findImpossible(xs, d); !math.IsNaN(x) {
		return Pearson{Result{math.Inf(1), 0}, df, x}
	}
	if df == 0 {
		if d.Mass(xs[0]) < 1 {
			panic(fault.Arg("x", "x has too few values (%v) for a chi-squared test against this %v, which needs two cells that each expect %v; use more", len(xs), d.Args.Family.Type, leastExpected))
		}
		return Pearson{Result{0, 1}, 0, math.NaN()}
	}
	counts, chances := make([]float64, len(cuts)), make([]float64, len(cuts))
	seen, last := 0, 0.0
	for i, cut := range cuts {
		upTo := atMost(xs, cut)
		counts[i], chances[i] = float64(upTo-seen), below[i]-last
		seen, last = upTo, below[i]
	}
	return Pearson{pearson(counts, n, func(i int) float64 { return chances[i] }), df, math.NaN()}
}

// pearson tests the counts of n trials against the chances of their cells.
func pearson(counts []float64, n float64, chance func(i int) float64) Result {
	var sum float64
	for i, count := range counts {
		expected := n * chance(i)
		sum += (count - expected) * (count - expected) / expected
	}
	return Result{sum, special.GammaTail(float64(len(counts)-1)/2, sum/2, true)}
}

// cells cuts the line, from the left, into cells whose chances are at least
// least. It returns their upper ends and the cdf at each, or nil if they would
// be more than mostCells.
func cells(d *law.Dist, n, least float64) (cuts, below []float64) {
	enough := least * (1 - 1e-6) // so that rounding does not pool a cell that has just enough
	if d.Nature != law.Continuous {
		least = enough
	}
	last, cut, cdf := 0.0, math.NaN(), 0.0
	for u := least; u <= 1-enough; u += least {
		if len(cuts) == mostCells {
			return nil, nil
		}
		cut = quantileNear(d, u, cut, cdf)
		cdf = d.CDF(cut)
		u = max(u, cdf)
		// Where rounding carries real mass across a cut, its counts would mislead.
		blurred := d.Nature == law.Continuous && d.CDF(after(cut))-cdf > 0.05*math.Sqrt(least/n)
		if !blurred && cdf-last > least/2 && 1-cdf >= enough {
			cuts, below, last = append(cuts, cut), append(below, cdf), cdf
		}
	}
	return append(cuts, math.Inf(1)), append(below, 1)
}

// cellsNeeded estimates, from the masses at the cuts of coarser cells, how many
// cells of chance least a discrete law makes. That spares a wide law the attempt.
func cellsNeeded(d *law.Dist, cuts, below []float64, least float64) (count float64) {
	for i := 1; i < len(cuts)-1; i++ {
		count += (below[i] - below[i-1]) / max(least, d.PDF(cuts[i]))
	}
	return count
}

// quantileNear is the quantile of u, given the cdf at a nearby x. On the integers
// Newton's method from there takes a few tails where a fresh search takes dozens,
// and the tail of a wide law may be a long sum.
func quantileNear(d *law.Dist, u, x, cdf float64) float64 {
	lo, hi := d.Support()
	for i := 0; i < 6 && d.Nature == law.Integers && math.Abs(x) < 0x1p52; i++ {
		step := math.Ceil((u - cdf) / d.PDF(x+1))
		if math.Abs(step) <= 2 {
			return law.SearchWhole(d.Tail, lo, hi, u, law.Lower, x+step)
		}
		if x += step; !(x >= lo && x < hi) {
			break
		}
		cdf = d.CDF(x)
	}
	return d.Quantile(u)
}

// findImpossible returns a sorted value that d cannot give, or NaN.
func findImpossible(xs []float64, d *law.Dist) float64 {
	lo, hi := d.Support()
	// An infinite draw is right where mass lies past the largest float.
	if x := xs[0]; x < lo || math.IsInf(x, -1) && d.CDF(-math.MaxFloat64) == 0 {
		return x
	}
	if x := xs[len(xs)-1]; x > hi || math.IsInf(x, 1) && d.SF(math.MaxFloat64) == 0 {
		return x
	}
	if !d.Discrete() {
		return findInGap(xs, d)
	}
	for i, x := range xs {
		if i > 0 && x == xs[i-1] || math.IsInf(x, 0) {
			continue
		}
		if math.IsInf(d.LogPDF(x), -1) {
			return x
		}
	}
	return math.NaN()
}

// findInGap looks for a value around which the density is 0. A density may be
// costly, so it tries only the most isolated values of each stretch of the sample.
func findInGap(xs []float64, d *law.Dist) (found float64) {
	lo, hi := d.Support()
	empty := func(x float64) bool {
		near := 1e-9*math.Abs(x) + 0x1p-1022
		if !(x-near > lo && x+near < hi) {
			return false
		}
		return math.IsInf(d.LogPDF(x), -1) && d.Mass(x) == 0 && d.CDF(x-near) == d.CDF(x+near)
	}
	found = math.NaN()
	// A law that has a cdf but no density is tested by its cells alone.
	err := fault.Catch(func() {
		for size := len(xs)/256 + 1; len(xs) > 0 && math.IsNaN(found); xs = xs[min(size, len(xs)):] {
			left, right := xs[0], xs[0]
			for i := 1; i <= size && i < len(xs); i++ {
				if xs[i]-xs[i-1] > right-left {
					left, right = xs[i-1], xs[i]
				}
			}
			if empty(left) {
				found = left
			} else if empty(right) {
				found = right
			}
		}
	})
	if err != nil && err.Code != fault.Unsupported {
		panic(err)
	}
	return found
}
