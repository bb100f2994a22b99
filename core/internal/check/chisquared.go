package check

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/special"
	"variate/core/internal/value"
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

// ChiSquared is Pearson's test of xs against any univariate law. Its options are
// resolution, and fitted: the number of parameters that were estimated from xs.
func ChiSquared(xs []float64, d *law.Dist, options value.Object) Pearson {
	t := newTarget(xs, d, options)
	fitted := 0
	if given, ok := options.Lookup("fitted"); ok {
		fitted = value.Whole("fitted", given, 0, mostCells)
	}
	c := t.tabulate(xs)
	df := len(c.counts) - 1 - fitted
	if x := t.findImpossible(xs); !math.IsNaN(x) {
		return Pearson{Result{math.Inf(1), 0}, max(df, 0), x}
	}
	switch lo, hi := t.reach(xs[0]); {
	case len(c.counts) == 1 && t.between(lo, hi) >= 1:
		return Pearson{Result{0, 1}, 0, math.NaN()}
	case len(c.counts) == 1:
		panic(fault.Arg("x", "x has too few values (%v) for a chi-squared test against this %v, which needs two cells that each expect %v; use more", len(xs), d.Args.Family.Type, leastExpected))
	case df < 1:
		panic(fault.Arg("fitted", "the %v values of x fill %v cells, so fitting %v parameter%v leaves no degree of freedom to test with", len(xs), len(c.counts), fitted, plural(fitted)))
	}
	statistic := c.pearson().Statistic
	return Pearson{Result{statistic, special.GammaTail(float64(df)/2, statistic/2, true)}, df, math.NaN()}
}

// table counts a sample in cells, each of which holds its upper end.
type table struct {
	cuts, counts, chances []float64
	n                     float64
}

// tabulate counts the sorted xs in cells that each expect leastExpected or more.
func (t target) tabulate(xs []float64) table {
	n := float64(len(xs))
	// Moore's rule (1986) for cells of equal chance.
	count := min(math.Ceil(2*math.Pow(n, 0.4)), math.Floor(n/leastExpected), mostCells/2)
	cuts, chances := t.cells(n, 1/max(count, 1))
	if t.Discrete() && cellsNeeded(t.Dist, cuts, chances, leastExpected/n) < 2*mostCells || !t.exact() && len(cuts) < 4 {
		if fineCuts, fineBelow := t.cells(n, leastExpected/n); fineBelow != nil {
			cuts, chances = fineCuts, fineBelow
		}
	}
	for i := len(chances) - 1; i > 0; i-- {
		chances[i] -= chances[i-1]
	}
	return table{cuts, countUpTo(xs, cuts), chances, n}
}

// countUpTo counts the sorted xs in the cells that end at the cuts.
func countUpTo(xs, cuts []float64) []float64 {
	counts, seen := make([]float64, len(cuts)), 0
	for i, cut := range cuts {
		upTo := atMost(xs, cut)
		counts[i], seen = float64(upTo-seen), upTo
	}
	return counts
}

func (c table) pearson() Result {
	return pearson(c.counts, c.n, func(i int) float64 { return c.chances[i] })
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
func (t target) cells(n, least float64) (cuts, below []float64) {
	enough := least * (1 - 1e-6) // so that rounding does not pool a cell that has just enough
	if t.Nature != law.Continuous {
		least = enough
	}
	last, x, cdf := 0.0, math.NaN(), 0.0
	for u := least; u <= 1-enough; u += least {
		if len(cuts) == mostCells {
			return nil, nil
		}
		x = quantileNear(t.Dist, u, x, cdf)
		cut, doubt := t.cutAbove(x)
		cdf = t.CDF(cut)
		u = max(u, cdf)
		// Where real mass may be rounded to either side of a cut, its counts would mislead.
		blurred := doubt != cut && math.Abs(t.CDF(doubt)-cdf) > 0.05*math.Sqrt(least/n)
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
		count += (below[i] - below[i-1]) / max(least, d.PDF(atomAt(d, cuts[i])))
	}
	return count
}

// atomAt is the atom that a cut was placed just above.
func atomAt(d *law.Dist, cut float64) float64 {
	if d.Nature == law.Integers {
		return math.Floor(cut)
	}
	return d.Quantile(d.CDF(cut))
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
