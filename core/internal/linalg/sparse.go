package linalg

import "math"

// Sparse is a symmetric matrix by its diagonal and, for each row, the other
// entries that are not 0.
type Sparse struct {
	Diagonal []float64
	Start    []int32 // row i has the entries from Start[i] up to Start[i+1]
	Columns  []int32
	Values   []float64
}

// SparseFactor is the Cholesky factor L of a Sparse whose rows are put in Order.
// It holds only the entries that elimination fills, which in the rows' own order
// lie within the matrix's band.
type SparseFactor struct {
	Order, Place []int32   // row j of L is row Order[j] of the matrix; Place is the inverse
	Inverse      []float64 // of L's diagonal
	Size, Work   int       // the entries below the diagonal, and the multiplications to find them

	matrix  *Sparse
	columns []column
	rows    []int32
	values  []float64
}

// column is the part of a column of L below the diagonal.
type column struct{ rowsAt, valuesAt, count int32 }

func (f *SparseFactor) column(j int) (rows []int32, values []float64) {
	c := &f.columns[j]
	return f.rows[c.rowsAt:][:c.count], f.values[c.valuesAt:][:c.count]
}

// walk calls visit with each row j of L in turn and the columns in which it has an
// entry, until that returns false. They are the paths up the elimination tree from
// the entries of the matrix (Liu, "The role of elimination trees in sparse
// factorization", 1990).
func (f *SparseFactor) walk(visit func(j int, pattern []int32) bool) (parent []int32) {
	s, n := f.matrix, len(f.Order)
	parent = make([]int32, n)
	mark, pattern := make([]int32, n), []int32{}
	for j, row := range f.Order {
		own := int32(j)
		mark[j], pattern = own, pattern[:0]
		for _, other := range s.Columns[s.Start[row]:s.Start[row+1]] {
			for k := f.Place[other]; k < own && mark[k] != own; k = parent[k] {
				if parent[k] == 0 {
					parent[k] = own
				}
				mark[k], pattern = own, append(pattern, k)
			}
		}
		if !visit(j, pattern) {
			break
		}
	}
	return parent
}

// Plan counts the factor of s in the given order, for Eliminate to fill in. It
// stops counting once Size is past most.
func (s *Sparse) Plan(order []int32, most int) *SparseFactor {
	n := len(order)
	f := &SparseFactor{Order: order, Place: make([]int32, n), matrix: s, columns: make([]column, n)}
	for j, row := range order {
		f.Place[row] = int32(j)
	}
	parent := f.walk(func(_ int, pattern []int32) bool {
		for _, k := range pattern {
			f.columns[k].count++
		}
		f.Size += len(pattern)
		return f.Size <= most
	})
	var rows, values int32
	for j := range f.columns {
		c := &f.columns[j]
		// A column that has the rows of the one before, less the first, shares their list.
		if before := f.columns[max(j-1, 0)]; j > 0 && int(parent[j-1]) == j && before.count == c.count+1 {
			c.rowsAt = before.rowsAt + 1
		} else {
			c.rowsAt, rows = rows, rows+c.count
		}
		c.valuesAt, values = values, values+c.count
		f.Work += int(c.count) * int(c.count) / 2
	}
	return f
}

// Eliminate computes the factor, a column at a time from those to its left. It
// returns the row of the matrix at which a pivot was not positive, or −1.
func (f *SparseFactor) Eliminate() (failed int) {
	s, n := f.matrix, len(f.Order)
	f.rows, f.values, f.Inverse = make([]int32, f.columns[n-1].rowsAt), make([]float64, f.Size), make([]float64, n)
	done := make([]int32, n) // the rows of each column that have been passed
	f.walk(func(j int, pattern []int32) bool {
		for _, k := range pattern {
			f.rows[f.columns[k].rowsAt+done[k]] = int32(j)
			done[k]++
		}
		return true
	})
	clear(done)
	last, work := f.fours(), make([]float64, n)
	failed = -1
	f.walk(func(j int, pattern []int32) bool {
		row := f.Order[j]
		work[j] = s.Diagonal[row]
		for at := s.Start[row]; at < s.Start[row+1]; at++ {
			if i := int(f.Place[s.Columns[at]]); i > j {
				work[i] = s.Values[at]
			}
		}
		for _, k := range pattern {
			rows, values := f.column(int(k))
			if at := done[k]; last[k] == 0 || int(last[k]) >= j {
				scatter(work, rows[at:], values[at:], -values[at])
			} else if last[k] == k {
				f.scatterFour(work, int(k), rows[at:])
			}
			done[k]++
		}
		if !(work[j] > 0) {
			failed = int(row)
			return false
		}
		f.Inverse[j] = 1 / math.Sqrt(work[j])
		rows, values := f.column(j)
		for at, i := range rows {
			values[at], work[i] = flush(work[i]*f.Inverse[j]), 0
		}
		return true
	})
	return failed
}

// flush drops what is about to become denormal. An entry that decays along a chain
// would stay so for ever, and arithmetic on it is a hundred times slower.
func flush(x float64) float64 {
	if math.Abs(x) < 0x1p-900 {
		return 0
	}
	return x
}

// fours gathers columns that share their rows in fours, and gives for each column
// the last of its four, or 0.
func (f *SparseFactor) fours() []int32 {
	last, run := make([]int32, len(f.columns)), 1
	for j := 1; j < len(last); j++ {
		if before, c := f.columns[j-1], f.columns[j]; c.rowsAt != before.rowsAt+1 || c.count != before.count-1 || c.count == 0 {
			run = 0
		}
		if run++; run == 4 {
			last[j-3], last[j-2], last[j-1], last[j], run = int32(j), int32(j), int32(j), int32(j), 0
		}
	}
	return last
}

// scatterFour takes from work the ends of the columns k − 3 to k, each times its first entry.
func (f *SparseFactor) scatterFour(work []float64, k int, rows []int32) {
	n := len(rows)
	end := func(j int) []float64 { return f.values[int(f.columns[j+1].valuesAt)-n:][:n] }
	a, b, c, d := end(k-3), end(k-2), end(k-1), end(k)
	p, q, r, s := a[0], b[0], c[0], d[0]
	for at, i := range rows {
		work[i] -= p*a[at] + q*b[at] + r*c[at] + s*d[at]
	}
}

// unbroken reports whether rows is a run long enough for the dense loops, as in a band.
func unbroken(rows []int32) bool {
	return len(rows) >= 8 && int(rows[len(rows)-1]-rows[0]) == len(rows)-1
}

// scatter adds weight·values to x at the rows.
func scatter(x []float64, rows []int32, values []float64, weight float64) {
	if values = values[:len(rows)]; unbroken(rows) {
		Axpy(x[rows[0]:], weight, values)
		return
	}
	for at, i := range rows {
		x[i] += weight * values[at]
	}
}

// Forward solves L·y = x in place.
func (f *SparseFactor) Forward(x []float64) {
	for j, inverse := range f.Inverse {
		if x[j] = flush(x[j] * inverse); x[j] != 0 {
			rows, values := f.column(j)
			scatter(x, rows, values, -x[j])
		}
	}
}

// Backward solves Lᵀ·y = x in place.
func (f *SparseFactor) Backward(x []float64) {
	for j := len(f.Inverse) - 1; j >= 0; j-- {
		rows, values := f.column(j)
		sum, at := x[j], 0
		for ; at+4 <= len(rows); at += 4 {
			i, v := (*[4]int32)(rows[at:]), (*[4]float64)(values[at:])
			sum -= (v[0]*x[i[0]] + v[1]*x[i[1]]) + (v[2]*x[i[2]] + v[3]*x[i[3]])
		}
		for ; at < len(rows); at++ {
			sum -= values[at] * x[rows[at]]
		}
		x[j] = flush(sum * f.Inverse[j])
	}
}

// InverseDiagonal is the diagonal of the inverse Z of the matrix, by Takahashi's
// recurrence, which needs Z only where L has an entry.
func (f *SparseFactor) InverseDiagonal() []float64 {
	n, z := len(f.Order), *f
	z.values = make([]float64, f.Size)
	diagonal, spread, sums := make([]float64, n), make([]float64, n), make([]float64, n)
	for j := n - 1; j >= 0; j-- {
		rows, values := f.column(j)
		for at, i := range rows {
			spread[i], sums[i] = values[at], 0
		}
		for _, k := range rows {
			below, known := z.column(int(k))
			weight, last := spread[k], rows[len(rows)-1]
			sum := weight * diagonal[f.Order[k]]
			for at, i := range below {
				if i > last {
					break
				}
				sum += known[at] * spread[i]
				sums[i] += known[at] * weight
			}
			sums[k] += sum
		}
		_, found := z.column(j)
		for at, i := range rows {
			found[at], spread[i] = -sums[i]*f.Inverse[j], 0
		}
		diagonal[f.Order[j]] = (f.Inverse[j] - Dot(values, found)) * f.Inverse[j]
	}
	return diagonal
}

// LeastEigenvalue estimates it from above, for the matrix scaled to a unit diagonal,
// by inverse iteration. The pivots would not do: rounding in a long chain leaves the
// last of a singular matrix far from 0.
func (f *SparseFactor) LeastEigenvalue() float64 {
	x := unpatterned(len(f.Order))
	for range 2 {
		length := Norm(x)
		for j, row := range f.Order {
			x[j] *= math.Sqrt(f.matrix.Diagonal[row]) / length
		}
		f.Forward(x)
		f.Backward(x)
		for j, row := range f.Order {
			x[j] *= math.Sqrt(f.matrix.Diagonal[row])
		}
	}
	return 1 / Norm(x)
}
