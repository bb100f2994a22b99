package tilting

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/linalg"
)

// factor is Cholesky's, taking next the component whose bounds are least likely to be
// met, given the means of those before it in theirs (Genz and Bretz, "Computation of
// multivariate normal and t probabilities", 2009). The free ones come after.
func (b *box) factor(covariance []float64) {
	d := len(b.mean)
	l, order := linalg.New(d, d), linalg.Count(d) // l is by component until the end
	left, centres := make([]float64, d), append([]float64{}, b.mean...)
	for i := range left {
		left[i] = covariance[i*d+i]
		if b.lo[i] == b.hi[i] && left[i] > 0 {
			panic(fault.Arg("max", "the box has no mass: min[%v] and max[%v] are both %v; widen it, or fix that component with given", i, i, b.lo[i]).With("index", i))
		}
		if left[i] == 0 && (b.mean[i] < b.lo[i] || b.mean[i] > b.hi[i]) {
			panic(fault.Arg("min", "the box has no mass: component %v is always %v, which is outside min[%v] and max[%v]", i, b.mean[i], i, i).With("index", i))
		}
	}
	rank := 0
	for ; rank < d; rank++ {
		best, least := -1, math.Inf(1)
		for k, i := range order[rank:] {
			share := left[i] / covariance[i*d+i]
			if !(share > float64(d+16)*0x1p-48) {
				continue
			}
			score := 2 - share
			if b.bounds(i) {
				s := b.confine(i, centres[i], math.Sqrt(left[i]))
				score, _ = s.invert(0.5)
			}
			if !(score >= least) {
				best, least = rank+k, score
			}
		}
		if best < 0 {
			break
		}
		order[rank], order[best] = order[best], order[rank]
		j := order[rank]
		sd, z := math.Sqrt(left[j]), 0.0
		if b.bounds(j) {
			s := b.confine(j, centres[j], sd)
			z, _ = s.moments()
			b.tilted++
		}
		pivot := l.Row(j)
		pivot[rank] = sd
		for _, i := range order[rank+1:] {
			row := l.Row(i)
			// A bounded component that is already fixed takes no part of a free one.
			if b.bounds(j) || !b.bounds(i) {
				row[rank] = (covariance[j*d+i] - linalg.Dot(pivot[:rank], row)) / sd
			}
			left[i] -= row[rank] * row[rank]
			centres[i] += row[rank] * z
		}
	}
	b.l, b.order = l.Take(order, linalg.Count(rank)), order
}

// saddle is the state of the search for the tilt. Let B be the tilted corner of L with
// each row over its diagonal, so that the box is one for Y = B·Z. If m[k] is the centre of
// the normal that Y[k] is drawn from, and y[k] its mean within the bounds, then ψ is at
// its saddle point where gap = m − y + B⁻ᵀB⁻¹y is 0. Searching in m, and not in z and μ,
// keeps every point inside the box.
type saddle struct {
	m, z, variance, gap []float64
	size                float64 // of gap
}

func (b *box) saddleAt(unit *linalg.Factor, m []float64) *saddle {
	n := len(m)
	s, y := &saddle{m: m, variance: make([]float64, n)}, make([]float64, n)
	offsets := make([]float64, n)
	for k, i := range b.order[:n] {
		sd := b.l.At(k, k)
		within := b.confine(i, b.mean[i]+sd*m[k], sd)
		offsets[k], s.variance[k] = within.moments()
		y[k] = m[k] + offsets[k]
	}
	s.z = unit.Forward(y)
	s.gap = append([]float64{}, s.z...)
	unit.Backward(s.gap)
	linalg.Axpy(s.gap, -1, offsets)
	s.size = linalg.Norm(s.gap)
	return s
}

// findTilt is Newton's method, with each step halved until the gap shrinks. The
// Jacobian I − V + QV, for Q = B⁻ᵀB⁻¹ and the variances V ≤ 1, is never singular.
func (b *box) findTilt() {
	n := b.tilted
	all := linalg.Count(n)
	unit, q, m := &linalg.Factor{L: b.l.Take(all, all), Order: all}, linalg.Identity(n), make([]float64, n)
	z := make([]float64, n)
	for k, i := range b.order[:n] {
		// The start has no tilt.
		sd, row := b.l.At(k, k), unit.L.Row(k)
		linalg.Scale(row, 1/sd)
		m[k] = linalg.Dot(row[:k], z)
		within := b.confine(i, b.mean[i]+sd*m[k], sd)
		z[k], _ = within.moments()
	}
	for k := range n {
		copy(q.Row(k), unit.Forward(q.Row(k)))
	}
	q = q.TimesT(q)
	s := b.saddleAt(unit, m)
	for round := 0; round < 200 && s.size > 1e-11; round++ {
		step, before := s.newtonStep(q), s
		for length := 1.0; length > 1e-9 && step != nil && s == before; length /= 2 {
			m = append([]float64{}, s.m...)
			linalg.Axpy(m, length, step)
			if next := b.saddleAt(unit, m); next.size < (1-length/4)*s.size {
				s = next
			}
		}
		if s == before {
			break
		}
	}
	b.tilt = make([]float64, n)
	size := 0.0
	for k, i := range b.order[:n] {
		sd, mu := b.l.At(k, k), s.m[k]-linalg.Dot(unit.L.Row(k)[:k], s.z)
		within := b.confine(i, b.mean[i]+sd*s.m[k], sd)
		logMass, _ := within.invert(0.5)
		b.tilt[k] = mu
		b.peak += logMass + mu*(mu/2-s.z[k])
		// Rounding in ψ, and its slope here times the spread of a proposal.
		size += 1e-15*(math.Abs(logMass)+mu*mu) + 10*math.Abs(s.gap[k])*math.Sqrt(s.variance[k])
	}
	if b.slack = 1e-9 + 10*size; !(size < 1e-5) {
		panic(lostToRounding())
	}
}

// newtonStep solves the symmetric system for the change in y, over the roots of V, and
// takes the change in m from that with no division by a variance.
func (s *saddle) newtonStep(q linalg.Matrix) []float64 {
	n := len(s.m)
	system, roots, change := linalg.New(n, n), make([]float64, n), make([]float64, n)
	for i, v := range s.variance {
		roots[i] = math.Sqrt(v)
		row := system.Row(i)
		for j, x := range q.Row(i)[:i+1] {
			row[j] = roots[i] * x * roots[j]
		}
		row[i] += 1 - v
		change[i] = -roots[i] * s.gap[i]
	}
	f := linalg.Cholesky(system, linalg.Count(n))
	if f == nil {
		return nil
	}
	change = f.Forward(change)
	f.Backward(change)
	for i, root := range roots {
		change[i] *= root
	}
	step := make([]float64, n)
	for i := range step {
		step[i] = change[i] - linalg.Dot(q.Row(i), change) - s.gap[i]
	}
	return step
}
