// Package linalg holds the few factorisations and products that random vectors
// need.
//
// Of gonum's LAPACK, only unblocked routines are called: the blocked ones add much
// to the download and rest on a matrix product that is slow in WebAssembly.
// Small helpers, here and in the packages of vectors, are marked
// noinline where their many copies would add to the download too.
package linalg

import (
	"math"

	"variate/core/internal/value"
)

// Matrix is a dense row-major matrix. It may have no rows or no columns.
type Matrix value.Matrix

// New returns a matrix of zeros.
//
//go:noinline
func New(rows, cols int) Matrix { return Matrix{rows, cols, make([]float64, rows*cols)} }

// AsRow views xs as a matrix of one row.
func AsRow(xs []float64) Matrix { return Matrix{1, len(xs), xs} }

// Count returns 0, 1, …, n − 1.
//
//go:noinline
func Count(n int) []int {
	indices := make([]int, n)
	for i := range indices {
		indices[i] = i
	}
	return indices
}

// Selector returns the given rows of the n × n identity.
//
//go:noinline
func Selector(indices []int, n int) Matrix {
	m := New(len(indices), n)
	for i, j := range indices {
		m.Row(i)[j] = 1
	}
	return m
}

// Identity returns the n × n identity.
//
//go:noinline
func Identity(n int) Matrix { return Selector(Count(n), n) }

// Pick returns the entries of xs at the indices.
//
//go:noinline
func Pick(xs []float64, indices []int) []float64 {
	picked := make([]float64, len(indices))
	for i, j := range indices {
		picked[i] = xs[j]
	}
	return picked
}

// Row returns row i, which shares m's memory.
//
//go:noinline
func (m Matrix) Row(i int) []float64 { return m.row(i) }

// row is Row for a hot loop.
func (m Matrix) row(i int) []float64 { return m.Data[i*m.Cols : (i+1)*m.Cols] }

// At returns one entry.
func (m Matrix) At(i, j int) float64 { return m.Data[i*m.Cols+j] }

// Take copies the given rows and columns.
//
//go:noinline
func (m Matrix) Take(rows, cols []int) Matrix {
	part := New(len(rows), len(cols))
	for i, from := range rows {
		to, row := part.Row(i), m.Row(from)
		for j, col := range cols {
			to[j] = row[col]
		}
	}
	return part
}

// T returns a transposed copy.
//
//go:noinline
func (m Matrix) T() Matrix {
	t := New(m.Cols, m.Rows)
	for i := range m.Rows {
		for j, x := range m.Row(i) {
			t.Data[j*m.Rows+i] = x
		}
	}
	return t
}

// Times returns m·b. Its cost is in step with the entries of m that are not 0,
// so a Selector is cheap, and a lower triangle for b costs half.
//
//go:noinline
func (m Matrix) Times(b Matrix) Matrix {
	product := New(m.Rows, b.Cols)
	for k := 0; k < m.Cols; k += 4 {
		count, width := min(4, m.Cols-k), -1
		for i := range m.Rows {
			x := m.row(i)[k : k+count]
			if count == 4 && x[0] == 0 && x[1] == 0 && x[2] == 0 && x[3] == 0 {
				continue
			}
			if width < 0 {
				width = b.width(k, k+count)
			}
			if count == 4 && x[0] != 0 && x[3] != 0 {
				addFour(product.row(i)[:width], x, b.Data[k*b.Cols:], b.Cols)
				continue
			}
			for j, weight := range x {
				if weight != 0 {
					Axpy(product.row(i), weight, b.row(k + j)[:width])
				}
			}
		}
	}
	return product
}

// width counts the columns up to the last that is not all 0 in rows from…to − 1.
func (m Matrix) width(from, to int) (width int) {
	for i := from; i < to; i++ {
		row := m.row(i)
		for len(row) > width && row[len(row)-1] == 0 {
			row = row[:len(row)-1]
		}
		width = len(row)
	}
	return width
}

// addFour is four Axpys in turn, with one pass over y.
//
//go:noinline
func addFour(y, x, rows []float64, stride int) {
	n, x0, x1, x2, x3 := len(y), x[0], x[1], x[2], x[3]
	a, b, c, d := rows[:n], rows[stride:][:n], rows[2*stride:][:n], rows[3*stride:][:n]
	for j := range y {
		y[j] = y[j] + x0*a[j] + x1*b[j] + x2*c[j] + x3*d[j]
	}
}

// TimesT returns m·bᵀ, by the tuned product.
func (m Matrix) TimesT(b Matrix) Matrix {
	product := New(m.Rows, b.Rows)
	Pack(b, nil).Apply(product, m)
	return product
}

// Symmetrise replaces a square m by the mean of it and its transpose.
//
//go:noinline
func (m Matrix) Symmetrise() Matrix {
	for i := range m.Rows {
		for j, x := range m.Row(i)[:i] {
			if y := m.At(j, i); x != y {
				m.Row(i)[j], m.Row(j)[i] = x/2+y/2, x/2+y/2
			}
		}
	}
	return m
}

// Dot is the sum of x[i]·y[i] over the entries of x.
//
//go:noinline
func Dot(x, y []float64) (sum float64) {
	y = y[:len(x)]
	for ; len(x) >= 4 && len(y) >= 4; x, y = x[4:], y[4:] {
		sum += (x[0]*y[0] + x[1]*y[1]) + (x[2]*y[2] + x[3]*y[3])
	}
	for i := range x {
		sum += x[i] * y[i]
	}
	return sum
}

// Axpy adds a·x to the first entries of y.
func Axpy(y []float64, a float64, x []float64) {
	n := len(x) &^ 7
	for i := 0; i < n; i += 8 {
		p, q := (*[8]float64)(y[i:i+8]), (*[8]float64)(x[i:i+8])
		p[0], p[1], p[2], p[3] = p[0]+a*q[0], p[1]+a*q[1], p[2]+a*q[2], p[3]+a*q[3]
		p[4], p[5], p[6], p[7] = p[4]+a*q[4], p[5]+a*q[5], p[6]+a*q[6], p[7]+a*q[7]
	}
	for i := n; i < len(x); i++ {
		y[i] += a * x[i]
	}
}

// Scale multiplies each entry of x by a.
//
//go:noinline
func Scale(x []float64, a float64) {
	for i := range x {
		x[i] *= a
	}
}

// Norm is the Euclidean length of x, even where its square is out of range.
func Norm(x []float64) float64 {
	if square := Dot(x, x); square > 0x1p-900 && square < 0x1p900 {
		return math.Sqrt(square)
	}
	return basic.Dnrm2(len(x), x, 1)
}
