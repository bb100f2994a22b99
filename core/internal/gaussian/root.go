package gaussian

import (
	"slices"

	"variate/core/internal/linalg"
)

type matrix = linalg.Matrix

// root is a linear map A from independent standard normals to a centred
// Gaussian, whose covariance is therefore AAᵀ.
type root interface {
	// width is the number of normals in one draw.
	width() int
	// push sets each row of out to A times the start of that row of z.
	push(out, z matrix)
	// pull returns h·A, a root for h·X.
	pull(h matrix) matrix
}

// product is a root that is held as a matrix.
type product struct {
	a      matrix
	order  []int // row i of a gives component order[i]
	packed *linalg.Packed
}

//go:noinline
func newProduct(a matrix, order []int) *product { return &product{a, order, linalg.Pack(a, order)} }

func (p *product) width() int         { return p.a.Cols }
func (p *product) push(out, z matrix) { p.packed.Apply(out, z) }
func (p *product) pull(h matrix) matrix {
	return h.Take(linalg.Count(h.Rows), p.order).Times(p.a)
}

// solution is the root L⁻ᵀ, for a precision LLᵀ. It solves and never inverts.
type solution struct {
	factor *linalg.Factor
	upper  *linalg.Packed
}

func newSolution(f *linalg.Factor) *solution { return &solution{f, linalg.Pack(f.L.T(), f.Order)} }

func (s *solution) width() int         { return s.factor.Rank() }
func (s *solution) push(out, z matrix) { s.upper.Solve(out, z) }
func (s *solution) pull(h matrix) matrix {
	pulled := linalg.New(h.Rows, h.Cols)
	for i := range h.Rows {
		copy(pulled.Row(i), s.factor.Forward(h.Row(i)))
	}
	return pulled
}

// scratch is a matrix that is reused from one batch of draws to the next.
type scratch []float64

//go:noinline
func (s *scratch) matrix(rows, cols int) matrix {
	if len(*s) < rows*cols {
		*s = make([]float64, rows*cols)
	}
	return matrix{Rows: rows, Cols: cols, Data: (*s)[:rows*cols]}
}

// batches calls fill for runs of the draws in out that are short enough to stay
// in the cache, with room for width normals for each.
func (s *scratch) batches(out []float64, dim, width int, fill func(out, z matrix)) {
	size := 3 * (1 + 512/max(dim, width)) // linalg.Packed takes vectors in threes
	for len(out) > 0 {
		n := min(size, len(out)/dim)
		fill(matrix{Rows: n, Cols: dim, Data: out[:n*dim]}, s.matrix(n, width))
		out = out[n*dim:]
	}
}

//go:noinline
func clone(xs []float64) []float64 { return append([]float64{}, xs...) }

// notFinite is the index of the first NaN or infinity, or −1.
//
//go:noinline
func notFinite(xs []float64) int {
	return slices.IndexFunc(xs, func(x float64) bool { return x-x != 0 })
}

func finite(xs []float64) bool { return notFinite(xs) < 0 }
