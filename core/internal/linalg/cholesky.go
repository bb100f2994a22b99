package linalg

import (
	"math"
)

// Deviations returns the square roots of a diagonal that is not negative.
//
//go:noinline
func (m Matrix) Deviations() []float64 {
	sd := make([]float64, m.Rows)
	for i := range sd {
		sd[i] = math.Sqrt(m.At(i, i))
	}
	return sd
}

// Cholesky factors a symmetric s with its rows taken in the given order. It
// returns nil if it meets a pivot that is not positive.
func Cholesky(s Matrix, order []int) *Factor {
	l, work := s.Take(order, order), make([]float64, len(order))
	for j := range l.Rows {
		row := l.Row(j)
		pivot := row[j] - basic.Ddot(j, row, 1, row, 1)
		if !(pivot > 0) {
			return nil
		}
		l.eliminate(j, pivot, work)
	}
	l.clearUpper()
	return &Factor{l, order, s.Deviations(), Resolution}
}

// eliminate turns column j of a square m into that of its Cholesky factor, given
// the columns before it and what they leave of the diagonal.
func (m Matrix) eliminate(j int, pivot float64, work []float64) {
	row, below := m.Row(j), m.Data[(j+1)*m.Cols:]
	row[j], work = math.Sqrt(pivot), work[:m.Rows-j-1]
	dots(work, row[:j], below, m.Cols)
	inverse := 1 / row[j]
	for i, explained := range work {
		x := &below[i*m.Cols+j]
		*x = (*x - explained) * inverse
	}
}

// eliminateLargest factors the lower triangle of m in place, taking the largest
// pivot next, until none is above stop. It permutes order as it does the rows.
func (m Matrix) eliminateLargest(order []int, stop float64) (rank int) {
	explained, work := make([]float64, m.Rows), make([]float64, m.Rows)
	for j := range m.Rows {
		best, pivot := j, m.At(j, j)-explained[j]
		for i := j + 1; i < m.Rows; i++ {
			if left := m.At(i, i) - explained[i]; left > pivot {
				best, pivot = i, left
			}
		}
		if !(pivot > stop) {
			return j
		}
		if best != j {
			m.exchange(j, best)
			order[j], order[best], explained[best] = order[best], order[j], explained[j]
		}
		m.eliminate(j, pivot, work)
		for i := j + 1; i < m.Rows; i++ {
			explained[i] += m.At(i, j) * m.At(i, j)
		}
	}
	return m.Rows
}

// exchange swaps the rows and columns i < j of a symmetric matrix that is held as
// its lower triangle.
func (m Matrix) exchange(i, j int) {
	n, a := m.Cols, m.Data
	for k := range n {
		p, q := max(i, k)*n+min(i, k), max(j, k)*n+min(j, k)
		if k == i {
			q = j*n + j
		}
		if k != j {
			a[p], a[q] = a[q], a[p]
		}
	}
}

func (m Matrix) clearUpper() {
	for i := range m.Cols {
		clear(m.Row(i)[i+1:])
	}
}

// Definite reports whether a factor from Cholesky shows its matrix to be far
// from singular. The pivots alone do not: rounding can leave them all large.
// So it estimates the least eigenvalue of the correlations by inverse iteration.
func (f *Factor) Definite() bool {
	x := unpatterned(f.Rank())
	for range 2 {
		length := Norm(x)
		for i := range x {
			x[i] *= f.Scale[i] / length
		}
		w := f.Forward(x)
		f.Backward(w)
		for i, row := range f.Order {
			x[row] = w[i] * f.Scale[row]
		}
	}
	return Norm(x) < 1e9
}

// unpatterned is a vector that no pattern in a matrix is likely to be orthogonal to.
func unpatterned(n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = float64((i+1)*(i+2)*7919%10007)/10007 - 0.4
	}
	return x
}

// negligible is the largest entry, as a correlation, that PivotedCholesky may
// leave unexplained. Rounding in a singular matrix leaves some 1e-13.
const negligible = 1e-9

// PivotedCholesky factors a symmetric s that may be singular. The diagonal must
// not be negative, and a row with 0 there must be all 0. It pivots on the
// correlations, and stops at a pivot no larger than their rounding error.
//
// If s is indefinite there is no factor, and i and j give the entry that
// conflicts most with the rest.
func PivotedCholesky(s Matrix) (f *Factor, i, j int) {
	n, sd := s.Rows, s.Deviations()
	correlation := func(i, j int) float64 {
		switch x := s.At(i, j); {
		case x == 0:
			return 0
		case i == j:
			return 1
		default:
			return x / sd[i] / sd[j]
		}
	}
	l, order := New(n, n), Count(n)
	for i := range n {
		for j := range i + 1 {
			l.Row(i)[j] = correlation(i, j)
		}
	}
	stop := float64(n+16) * 0x1p-51
	rank := l.eliminateLargest(order, stop)
	l = l.Take(Count(n), Count(rank))
	l.clearUpper()

	rest := Matrix{n - rank, rank, l.Data[rank*rank:]}
	explained, worst := rest.TimesT(rest), negligible
	for a, row := range order[rank:] {
		for b, col := range order[rank : rank+a+1] {
			if gap := math.Abs(correlation(row, col) - explained.At(a, b)); !(gap <= worst) {
				worst, i, j = gap, row, col
			}
		}
	}
	if worst != negligible {
		return nil, i, j
	}

	// The rows that depend on others were divided by the least pivot, which
	// magnified their rounding error.
	blur := Resolution
	if rank > 0 && rank < n {
		blur = min(blur/l.At(rank-1, rank-1), math.Sqrt(stop))
	}
	for i, row := range order {
		Scale(l.Row(i), sd[row])
	}
	return &Factor{l, order, sd, blur}, 0, 0
}
