package check

import (
	"math"

	"variate/core/internal/special"
	"variate/core/internal/value"
)

// The lattice is walked for samples whose sizes have a product up to exactPairs,
// and for larger ones where that takes about exactSteps or fewer.
const (
	exactPairs = 1e8
	exactSteps = 1e7
)

// KS2 is the Kolmogorov–Smirnov test of two samples, with the options of KS. Its
// p-value is that of dealing the pooled values at random, ties and all.
func KS2(xs, ys []float64, options value.Object) Result {
	order("x", xs)
	order("y", ys)
	way := readAlternative(options)
	// Each sample is made as coarse as the other.
	ofX, _ := readResolution(options, xs)
	ofY, _ := readResolution(options, ys)
	both := ofX.coarser(ofY)
	both.roundAll(xs)
	both.roundAll(ys)
	if len(xs) > len(ys) {
		xs, ys, way = ys, xs, sides{way.below, way.above}
	}
	m, n := len(xs), len(ys)
	// ends[s] says whether the first s pooled values end a group of equal ones.
	ends := make([]bool, m+n+1)
	var gap int64 // the statistic times mn
	var coarseness, moves float64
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
		gap = max(gap, int64(way.larger(float64(lead), float64(-lead))))
		size := float64(i + j - start)
		if size > 1 {
			share := size / float64(m+n)
			coarseness += share * math.Sqrt(share)
		}
		size = min(size, float64(m+n)-size)
		moves += min(size+1, 30*math.Sqrt(size))
	}
	pairs := float64(m) * float64(n)
	d, effective := float64(gap)/pairs, pairs/float64(m+n)
	// Ties shift √effective·D by about half of coarseness.
	var p float64
	switch {
	case gap == 0:
		p = 1
	case m == n && (coarseness == 0 || coarseness < 1e-3 && pairs > exactPairs):
		p = reflections(float64(n), float64(gap/int64(n)), way)
	case pairs <= exactPairs || (2*d*effective+1)*moves <= exactSteps+10*float64(m+n):
		p = crossing(m, n, ends, float64(gap)-0.5, 1, way)
	case coarseness < 0.01:
		p = way.tail(int(effective+0.5), d)
	default:
		p = crossingInMiniature(ends, d*math.Sqrt(effective), way)
	}
	return Result{d, min(p, 1)}
}

// reflections is the chance that one of two untied samples of n ever leads by h
// values (Gnedenko and Korolyuk, 1951).
func reflections(n, h float64, way sides) (p float64) {
	centre := special.BinomialLogMass(n, 2*n, 0.5, 0.5)
	if way != bothSides {
		return math.Exp(special.BinomialLogMass(n-h, 2*n, 0.5, 0.5) - centre)
	}
	if h*h < n/16 {
		return 1 // to rounding
	}
	for k, sign := h, 2.0; k <= n; k, sign = k+h, -sign {
		term := math.Exp(special.BinomialLogMass(n-k, 2*n, 0.5, 0.5) - centre)
		if p += sign * term; term <= 1e-17*p {
			break
		}
	}
	return p
}

// crossing is the chance that, as m + n values are dealt in turn, the lead
// in − jm, either way that counts, reaches the barrier at the end of a group. Each lead is spread over
// an interval of the given width. It adds up the paths that cross, and so keeps
// a small chance accurate.
func crossing(m, n int, ends []bool, barrier, width float64, way sides) (p float64) {
	// chance[i] is that of i values in the first sample and no crossing yet.
	chance, next := make([]float64, m+2), make([]float64, m+2)
	chance[0] = 1
	var weights []float64
	lo, hi, dealt := 0, 0, 0
	for s := 1; s <= m+n && lo <= hi; s++ {
		if !ends[s] {
			continue
		}
		negligible := max(1e-290, 1e-20*p)
		from, to := lo, hi
		lo, hi = m, 0
		for i := from; i <= to; i++ {
			c := chance[i]
			if chance[i] = 0; c < negligible {
				continue
			}
			if s-dealt == 1 { // the commonest case by far
				c /= float64(m + n - dealt)
				next[i] += c * float64(n-(dealt-i))
				next[i+1] += c * float64(m-i)
				lo, hi = min(lo, i), i+1
				continue
			}
			var first int
			var total float64
			first, weights, total = hypergeometric(m-i, n-(dealt-i), s-dealt, min(negligible/c, 1e-18), weights[:0])
			c /= total
			for k, w := range weights {
				next[i+first+k] += c * w
			}
			lo, hi = min(lo, i+first), max(hi, i+first+len(weights)-1)
		}
		chance, next, dealt = next, chance, s
		for i := lo; i <= hi; i++ {
			lead := float64(i)*float64(n) - float64(s-i)*float64(m)
			if share := (way.larger(lead, -lead)-barrier)/width + 0.5; share > 0 {
				lost := chance[i] * min(share, 1)
				p, chance[i] = p+lost, chance[i]-lost
			}
		}
	}
	return p
}

// hypergeometric appends the relative chances, down to least, that draws from a
// and b values take first, first + 1, … of the a.
func hypergeometric(a, b, draws int, least float64, weights []float64) (first int, _ []float64, total float64) {
	// ratio is the chance of k + 1 over that of k.
	ratio := func(k int) float64 {
		return float64(a-k) * float64(draws-k) / (float64(k+1) * float64(b-draws+k+1))
	}
	first = min(int(int64(draws+1)*int64(a+1)/int64(a+b+2)), a, draws)
	mode, w := first, 1.0
	for ; first > max(0, draws-b) && w > least; first-- {
		w /= ratio(first - 1)
	}
	for k := first; k <= mode || w > least; k++ {
		weights, total = append(weights, w), total+w
		w *= ratio(k)
	}
	return first, weights, total
}

// miniature is the size of each sample that crossingInMiniature deals.
const miniature = 4096

// crossingInMiniature serves large samples with many ties. In the limit the law
// of z = √(mn/(m+n))·D depends only on the shares of the groups, so smaller
// samples with the same shares stand in.
func crossingInMiniature(ends []bool, z float64, way sides) float64 {
	const half = miniature
	small := make([]bool, 2*half+1)
	scale := 2 * half / float64(len(ends)-1)
	for s, end := range ends {
		if end {
			small[int(float64(s)*scale+0.5)] = true
		}
	}
	return crossing(half, half, small, z*math.Sqrt(2*half)*half, 2*half, way)
}
