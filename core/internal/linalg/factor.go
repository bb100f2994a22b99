package linalg

import (
	"math"
)

// Resolution is the share of a row's scale below which a length is taken to be
// rounding error: some 500 units in the last place.
const Resolution = 0x1p-43

// Factor is a root of a symmetric matrix S: with its rows and columns put in
// Order, S is L·Lᵀ.
type Factor struct {
	// L is lower triangular, with one column for each dimension of the rank. Its
	// diagonal is positive.
	L     Matrix
	Order []int // row i of L belongs to row Order[i] of S
	// Rounding leaves the part of L for row i of S uncertain by Blur·Scale[i].
	// Each row has its own scale, so that units do not bear on the rank.
	Scale []float64
	Blur  float64
}

// Rank is the rank of S.
func (f *Factor) Rank() int { return f.L.Cols }

// Singular reports whether S is short of full rank.
func (f *Factor) Singular() bool { return f.L.Cols < f.L.Rows }

// Root returns L with its rows in the order of S.
//
//go:noinline
func (f *Factor) Root() Matrix {
	root := New(f.L.Rows, f.L.Cols)
	for i, to := range f.Order {
		copy(root.Row(to), f.L.Row(i))
	}
	return root
}

// LogDiagonal is the sum of the logarithms of L's diagonal.
func (f *Factor) LogDiagonal() (sum float64) {
	for i := range f.Rank() {
		sum += math.Log(f.L.At(i, i))
	}
	return sum
}

// Forward solves Root·w = b, from the rows that are independent.
func (f *Factor) Forward(b []float64) []float64 {
	w := Pick(b, f.Order[:f.Rank()])
	for i := range w {
		row := f.L.Row(i)
		w[i] = (w[i] - Dot(row[:i], w)) / row[i]
	}
	return w
}

// Backward solves Lᵀ·x = w in place, from the rows that are independent.
func (f *Factor) Backward(w []float64) {
	for i := len(w) - 1; i >= 0; i-- {
		row := f.L.Row(i)
		w[i] /= row[i]
		Axpy(w, -w[i], row[:i])
	}
}

// Whiten solves Root·w = x − centre. If x lies off the subspace by more than
// rounding explains, off is a row that shows it and implied is the value that
// the others give it; otherwise off is −1.
func (f *Factor) Whiten(x, centre []float64) (w []float64, off int, implied float64) {
	gap := append([]float64{}, x...)
	Axpy(gap, -1, centre)
	w = f.Forward(gap)
	slack := 16 * f.Blur
	for i, row := range f.Order {
		size := math.Abs(x[row]) + math.Abs(centre[row])
		if i < len(w) {
			slack = max(slack, Resolution*max(size/f.Scale[row], math.Abs(w[i])))
		} else if want := Dot(w, f.L.Row(i)); !(math.Abs(gap[row]-want) <= slack*f.Scale[row]+8*Resolution*size) {
			return w, row, centre[row] + want
		}
	}
	return w, -1, 0
}

// Pivoting says which row LQ takes next: the first whose unexplained length is
// at least this share of the longest.
type Pivoting float64

// InOrder takes the rows as they come. ByLength reveals the rank, and still
// leaves nearly uncorrelated rows in their order.
const (
	InOrder  Pivoting = 0
	ByLength Pivoting = 0.7
)

// Reflections is the Q of an LQ factorisation.
type Reflections struct {
	vectors    Matrix // row j holds reflection j from column j on
	tau, signs []float64
}

// LQ factors a as Root·Q, with orthonormal rows in Q, and overwrites it. That
// gives the Cholesky factor of a·aᵀ without forming the product, which would
// lose half the digits. Lengths up to blur·scale[i] in row i count as 0.
//
// It is LAPACK's Householder reflections, applied along rows. Dgeqp3 would need
// the transpose, whose columns are slow to walk, and cannot stop at the rank.
func LQ(a Matrix, scale []float64, blur float64, pivoting Pivoting) (*Factor, *Reflections) {
	order, work := Count(a.Rows), make([]float64, a.Rows)
	// left is the square of each row's unexplained length, over its scale; known
	// is what it was when last measured and not just reduced.
	left, known := make([]float64, a.Rows), make([]float64, a.Rows)
	l, q := New(a.Rows, min(a.Rows, a.Cols)), &Reflections{vectors: a}
	rank := 0
	for ; rank < l.Cols; rank++ {
		longest := 0.0
		for i := rank; i < a.Rows; i++ {
			if row, rest := order[i], a.Row(i)[rank:]; rank == 0 || left[row] < 1e-6*known[row] {
				share := Norm(rest) / scale[row]
				if !(share > Resolution) {
					share = 0
					clear(rest)
				}
				left[row], known[row] = share*share, share*share
			}
			longest = max(longest, left[order[i]])
		}
		least, next := max(blur*blur, float64(pivoting*pivoting)*longest), -1
		for i := rank; i < a.Rows; i++ {
			if left[order[i]] > least && (next < 0 || order[i] < order[next]) {
				next = i
			}
		}
		if next < 0 {
			break
		}
		order[rank], order[next] = order[next], order[rank]
		basic.Dswap(a.Cols, a.Row(rank), 1, a.Row(next), 1)
		v := a.Row(rank)[rank:]
		pivot, tau := routines.Dlarfg(len(v), v[0], v[1:], 1)
		v[0] = 1
		a.reflectRows(rank+1, v, tau, work)
		sign := math.Copysign(1, pivot)
		q.tau, q.signs = append(q.tau, tau), append(q.signs, sign)
		l.Row(order[rank])[rank] = sign * pivot
		for i := rank + 1; i < a.Rows; i++ {
			if x, row := a.At(i, rank), order[i]; x != 0 {
				l.Row(row)[rank] = sign * x
				left[row] -= (x / scale[row]) * (x / scale[row])
			}
		}
	}
	return &Factor{l.Take(order, Count(rank)), order, scale, blur}, q
}

// reflectRows applies I − tau·v·vᵀ to the last len(v) entries of each row from
// first on.
func (m Matrix) reflectRows(first int, v []float64, tau float64, work []float64) {
	if first >= m.Rows || tau == 0 {
		return
	}
	corner := m.Data[(first+1)*m.Cols-len(v):]
	for v[len(v)-1] == 0 { // v[0] is 1
		v = v[:len(v)-1]
	}
	work = work[:m.Rows-first]
	dots(work, v, corner, m.Cols)
	for i, weight := range work {
		if weight != 0 {
			Axpy(corner[i*m.Cols:], -tau*weight, v)
		}
	}
}

// Matrix forms Q.
func (q *Reflections) Matrix() Matrix {
	m, work := New(len(q.tau), q.vectors.Cols), make([]float64, len(q.tau))
	for j := m.Rows - 1; j >= 0; j-- {
		m.Row(j)[j] = q.signs[j]
		m.reflectRows(j, q.vectors.Row(j)[j:], q.tau[j], work)
	}
	return m
}
