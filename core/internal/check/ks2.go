package check

import (
	"math"

	"variate/core/internal/special"
)

// exactPairs is the largest product of two sizes whose lattice is walked.
const exactPairs = 1e8

// KS2 is the two-sided Kolmogorov–Smirnov test of two samples. Its p-value is
// that of dealing the pooled values at random, ties and all.
func KS2(xs, ys []float64) Result {
	order("x", xs)
	order("y", ys)
	if len(xs) > len(ys) {
		xs, ys = ys, xs
	}
	m, n := len(xs), len(ys)
	// ends[s] says whether the first s pooled values end a group of equal ones.
	ends := make([]bool, m+n+1)
	var gap int64 // the statistic times mn
	var coarseness float64
	for i, j := 0, 0; i+j < m+n; {
		x, start := math.Inf(1), i+j
		if i < m {
			x = xs[i]
		}
		if j < n && ys[j] < x {
			x = ys[j]
		}
		for i < m && xs[i] == x {
			i++
		}
		for j < n && ys[j] == x {
			j++
		}
		ends[i+j] = true
		lead := int64(i)*int64(n) - int64(j)*int64(m)
		gap = max(gap, lead, -lead)
		if i+j-start > 1 {
			share := float64(i+j-start) / float64(m+n)
			coarseness += share * math.Sqrt(share)
		}
	}
	pairs := float64(m) * float64(n)
	d, effective := float64(gap)/pairs, pairs/float64(m+n)
	// Ties shift √effective·D by about half of coarseness.
	var p float64
	switch {
	case gap == 0:
		p = 1
	case m == n && (coarseness == 0 || coarseness < 1e-3 && pairs > exactPairs):
		p = reflections(float64(n), float64(gap/int64(n)))
	case pairs <= exactPairs:
		p = crossing(m, n, ends, float64(gap)-0.5, 1)
	case coarseness < 0.01:
		p = kolmogorovTail(int(effective+0.5), d)
	default:
		p = crossingInMiniature(ends, d*math.Sqrt(effective))
	}
	return Result{d, min(p, 1)}
}

// reflections is the chance that one of two untied samples of n ever leads by h
// values (Gnedenko and Korolyuk, 1951).
func reflections(n, h float64) (p float64) {
	if h*h < n/16 {
		return 1 // to rounding
	}
	centre := special.BinomialLogMass(n, 2*n, 0.5, 0.5)
	for k, sign := h, 2.0; k <= n; k, sign = k+h, -sign {
		term := math.Exp(special.BinomialLogMass(n-k, 2*n, 0.5, 0.5) - centre)
		if p += sign * term; term <= 1e-17*p {
			break
		}
	}
	return p
}

// crossing is the chance that, as m + n values are dealt in turn, the lead
// |in − jm| reaches the barrier at the end of a group. Each lead is spread over
// an interval of the given width. It adds up the paths that cross, and so keeps
// a small chance accurate.
func crossing(m, n int, ends []bool, barrier, width float64) (p float64) {
	chance := make([]float64, m+2) // of i values in the first sample, and no crossing
	chance[0] = 1
	lo, hi := 0, 0
	for s := 1; s <= m+n && lo <= hi; s++ {
		each, carry := 1/float64(m+n-s+1), 0.0
		for i := lo; i <= hi; i++ {
			c := chance[i] * each
			chance[i], carry = c*float64(n-(s-1-i))+carry, c*float64(m-i)
		}
		hi++
		chance[hi] = carry
		if ends[s] {
			absorb := func(i int) bool {
				lead := math.Abs(float64(i)*float64(n) - float64(s-i)*float64(m))
				share := min(max((lead-barrier)/width+0.5, 0), 1)
				p, chance[i] = p+chance[i]*share, chance[i]*(1-share)
				return share == 1
			}
			for lo <= hi && absorb(lo) {
				lo++
			}
			for hi > lo && absorb(hi) {
				hi--
			}
		}
		negligible := max(1e-305, 1e-20*p)
		for lo <= hi && chance[lo] < negligible {
			lo++
		}
		for hi >= lo && chance[hi] < negligible {
			hi--
		}
	}
	return p
}

// crossingInMiniature serves large samples with many ties. In the limit the law
// of z = √(mn/(m+n))·D depends only on the shares of the groups, so smaller
// samples with the same shares stand in.
func crossingInMiniature(ends []bool, z float64) float64 {
	const half = 4096
	small := make([]bool, 2*half+1)
	scale := 2 * half / float64(len(ends)-1)
	for s, end := range ends {
		if end {
			small[int(float64(s)*scale+0.5)] = true
		}
	}
	// A group too small to show in the miniature may be all that differs; the
	// p-value that ignores ties is never too low, and settles the other extreme.
	p := crossing(half, half, small, z*math.Sqrt(2*half)*half, 2*half)
	return min(p, 2*math.Exp(-2*z*z))
}
