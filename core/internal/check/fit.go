package check

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/special"
)

// fit is how well a sample follows a target, by several tests together. Each has a
// share of the level, and a p-value here is the least of theirs over their shares,
// so that it holds however they are related (Bonferroni).
type fit struct {
	table
	p float64
	// far is the worst of the tails, and farP its p-value among them.
	far  stretch
	farP float64
}

// stretch is a count of the values in (from, to], beside the count expected.
// Where from > to, it is of those outside (to, from].
type stretch struct{ from, to, count, expected float64 }

// fit tests the sorted xs, all of which the target can give.
func (t target) fit(xs []float64) fit {
	f := fit{table: t.tabulate(xs), farP: math.Inf(1)}
	n, ranks := len(xs), math.Inf(1)
	tests := 4 * (1 + math.Floor(math.Log2(float64(n+1)/2)))
	// Cells are blind to the few farthest values, so those are tested by their ranks:
	// the k-th least of n uniforms has a beta law. Ties only make these tests safer.
	for k := 1; 2*k <= n+1; k *= 2 {
		a, b := float64(k), float64(n-k+1)
		lo, hi := t.reach(xs[k-1])
		top, tip := t.reach(xs[n-k])
		for i, x := range [...]float64{hi, lo, top, tip} {
			s := stretch{math.Inf(-1), x, float64(atMost(xs, x)), t.CDF(x)}
			if i >= 2 {
				s = stretch{x, math.Inf(1), f.n - s.count, t.SF(x)}
			}
			p := tests * special.BetaTail(a, b, s.expected, 1-s.expected, i%2 == 1)
			if ranks = min(ranks, p); p < max(f.farP, 1e-12) && 16*(k-1) <= n { // of sure faults, the widest tells most
				s.expected *= f.n
				f.far, f.farP = s, min(p, f.farP)
			}
		}
	}
	// Both tails cut short, as by rejection from a box, show sooner together than apart.
	lo, _ := t.reach(xs[0])
	_, hi := t.reach(xs[n-1])
	below, above := t.CDF(lo), t.SF(hi)
	short := math.Exp(f.n * math.Log1p(-2*min(below, above, 0.5)))
	if short < f.farP {
		f.far, f.farP = stretch{hi, lo, 0, f.n * (below + above)}, short
	}
	f.p = min(ranks/0.15, short/0.1, f.table.p()/0.75)
	return f
}

// p tests the counts by chi-squared, and by Neyman's smooth tests, which see a
// small shift, stretch or skew in far fewer draws.
func (c table) p() float64 {
	if len(c.counts) < 2 {
		return 1
	}
	p := c.pearson().PValue / 0.25
	scores := make([]float64, len(c.counts))
	for degree, share := range [...]float64{0.2, 0.25, 0.1, 0.1, 0.05, 0.05} {
		below, sum := 0.0, 0.0
		for i, chance := range c.chances {
			u := below + chance/2
			z, w := special.NormalQuantile(u), 2*u-1
			// Two of Hermite's polynomials suit light tails, and four of Legendre's any.
			scores[i] = [...]float64{z, z * z, w, w * w, w * (5*w*w - 3), w * w * (7*w*w - 6)}[degree]
			below, sum = below+chance, sum+c.counts[i]*scores[i]
		}
		p = min(p, meanTest(scores, c.chances, sum/c.n, c.n)/share)
	}
	return p
}

// centre is the table given that a value lies between the 5% and 95% points.
func (c table) centre() (inner table) {
	below, total := 0.0, 0.0
	for i, chance := range c.chances {
		if u := below + chance/2; u > 0.05 && u < 0.95 {
			inner.counts, inner.chances = append(inner.counts, c.counts[i]), append(inner.chances, chance)
			inner.n, total = inner.n+c.counts[i], total+chance
		}
		below += chance
	}
	for i := range inner.chances {
		inner.chances[i] /= total
	}
	return inner
}

// worst is the run of cells whose count is the most surprising. Of a run and the
// rest, which surprise alike, it is the smaller.
func (c table) worst() (s stretch) {
	from, highest := math.Inf(-1), -1.0
	for i := range c.cuts {
		var count, expected float64
		for j := i; j < len(c.cuts) && (j == i || expected+c.n*c.chances[j] <= 0.501*c.n); j++ {
			count, expected = count+c.counts[j], expected+c.n*c.chances[j]
			if z := (count - expected) * (count - expected) / (expected * (1.001 - expected/c.n)); z > highest {
				s, highest = stretch{from, c.cuts[j], count, expected}, z
			}
		}
		from = c.cuts[i]
	}
	return s
}

// moments are the mean and the standard deviation of scores with the given chances.
func moments(scores, chances []float64) (mean, sd float64) {
	for i, score := range scores {
		mean += chances[i] * score
	}
	for i, score := range scores {
		sd += chances[i] * (score - mean) * (score - mean)
	}
	return mean, math.Sqrt(sd)
}

// meanTest is the two-sided p-value of the mean of n scores with the given chances.
// It comes from the likelihood ratio of the exponentially tilted law, which, unlike
// the normal approximation, holds far out for rare or skewed scores.
func meanTest(scores, chances []float64, seen, n float64) float64 {
	mean, sd := moments(scores, chances)
	gap := (seen - mean) / sd
	if !(sd > 1e-6 && n*gap*gap > 1) {
		return 1
	}
	var tilt, rate, widest float64
	for _, score := range scores {
		widest = max(widest, math.Abs(score-mean)/sd)
	}
	for range 30 { // Newton's method. Any tilt understates the rate, so it need not converge.
		var m0, m1, m2 float64
		for i, score := range scores {
			z := (score - mean) / sd
			w := chances[i] * fast.Exp(tilt*z)
			m0, m1, m2 = m0+w, m1+w*z, m2+w*z*z
		}
		rate = max(rate, tilt*gap-math.Log(m0))
		m1, m2 = m1/m0, m2/m0
		step := (gap - m1) / (m2 - m1*m1)
		if !(math.Abs(step) > 1e-3*math.Abs(tilt)) || n*rate > 700 {
			break
		}
		tilt += min(max(step, -2/widest), 2/widest)
	}
	return 2 * special.NormalCDF(-math.Sqrt(2*n*rate))
}
