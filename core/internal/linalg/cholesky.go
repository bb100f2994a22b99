package linalg

import (
	"math"

	"gonum.org/v1/gonum/blas"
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
	l := s.Take(order, order)
	if !routines.Dpotf2(blas.Lower, l.Rows, l.Data, l.Cols) {
		return nil
	}
	l.clearUpper()
	return &Factor{l, order, s.Deviations(), Resolution}
}

func (m Matrix) clearUpper() {
	for i := range m.Cols {
		clear(m.Row(i)[i+1:])
	}
}

// Definite reports whether a factor from Cholesky shows its matrix to be far
// from singular. The pivots alone do not: rounding can leave them all large.
// So it estimates the least eigenvalue of the correlations by inverse iteration,
// from a start that no pattern in a matrix is likely to be orthogonal to.
func (f *Factor) Definite() bool {
	x := make([]float64, f.Rank())
	for i := range x {
		x[i] = float64((i+1)*(i+2)*7919%10007)/10007 - 0.4
	}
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
	rank, _ := routines.Dpstf2(blas.Lower, n, l.Data, n, order, stop, make([]float64, 2*n))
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
