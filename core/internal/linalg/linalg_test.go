package linalg

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var source = rand.New(rand.NewPCG(1, 2))

func random(rows, cols int) Matrix {
	m := New(rows, cols)
	for i := range m.Data {
		m.Data[i] = source.NormFloat64()
	}
	return m
}

// naive is the product with each sum in the order of the columns.
func naive(a, b Matrix) Matrix {
	c := New(a.Rows, b.Cols)
	for at := range c.Data {
		for k := range a.Cols {
			c.Data[at] += a.At(at/c.Cols, k) * b.At(k, at%c.Cols)
		}
	}
	return c
}

func equal(t *testing.T, what string, got, want Matrix, tolerance float64) {
	t.Helper()
	if !slices.EqualFunc(got.Data, want.Data, func(x, y float64) bool { return math.Abs(x-y) <= tolerance }) {
		t.Errorf("%s of %d × %d is wrong", what, want.Rows, want.Cols)
	}
}

func TestProductsOfEveryShape(t *testing.T) {
	for rows := range 11 {
		for cols := range 11 {
			for _, band := range []int{0, 2, 99} {
				a := random(rows, cols)
				for at := range a.Data {
					if gap := at/cols - at%cols; max(gap, -gap) > band || at/cols == 4 {
						a.Data[at] = 0
					}
				}
				x := random((rows+cols)%8, cols)
				equal(t, "TimesT", x.TimesT(a), naive(x, a.T()), 0)
				equal(t, "Times", x.Times(a.T()), naive(x, a.T()), 0)
			}
		}
	}
}

func TestCholeskyAndSolve(t *testing.T) {
	for n := 1; n < 20; n++ {
		a := random(n, 2*n+3)
		s := naive(a, a.T())
		f := Cholesky(s, source.Perm(n))
		if !f.Definite() {
			t.Errorf("a matrix of full rank is doubted")
		}
		equal(t, "L·Lᵀ", naive(f.Root(), f.Root().T()), s, 1e-12)
		z, x := random(n%7, n), New(n%7, n)
		Pack(f.L.T(), f.Order).Solve(x, z)
		equal(t, "Solve", naive(x, f.Root()), z, 1e-13)
	}
}

// Every pivot of this matrix is large, yet it is singular to working precision.
func TestDefiniteSeesPastThePivots(t *testing.T) {
	l := Identity(40)
	for i := range l.Rows {
		for j := range i {
			l.Row(i)[j] = -1
		}
	}
	if Cholesky(naive(l, l.T()), Count(40)).Definite() {
		t.Errorf("a singular matrix passes")
	}
}

func TestLQ(t *testing.T) {
	for _, pivoting := range []Pivoting{InOrder, ByLength} {
		for _, c := range [][3]int{{1, 1, 1}, {5, 9, 5}, {9, 5, 5}, {12, 12, 4}, {3, 3, 0}, {0, 3, 0}, {3, 0, 0}} {
			a := naive(random(c[0], c[2]), random(c[2], c[1]))
			f, reflections := LQ(a.T().T(), slices.Repeat([]float64{1}, a.Rows), Resolution, pivoting)
			q := reflections.Matrix()
			equal(t, "Q·Qᵀ", naive(q, q.T()), Identity(c[2]), 1e-14)
			equal(t, "L·Q", naive(f.Root(), q), a, 1e-13)
			if pivoting == InOrder && !slices.IsSorted(f.Order) || math.IsNaN(f.LogDiagonal()) {
				t.Errorf("order %v, factor %v", f.Order, f.L)
			}
		}
	}
}

// The second differences have the eigenvalues 2 − 2cos(kπ/(n+1)).
func TestEigen(t *testing.T) {
	for _, n := range []int{0, 1, 2, 3, 17} {
		s, want := New(n, n), New(n, n)
		for i := range n {
			s.Row(i)[i], want.Row(i)[i] = 2, 2-2*math.Cos(float64(i+1)*math.Pi/float64(n+1))
			if i > 0 {
				s.Row(i)[i-1], s.Row(i - 1)[i] = -1, -1
			}
		}
		order := source.Perm(n)
		s = s.Take(order, order)
		values, vectors := Eigen(s.T())
		equal(t, "V·S·Vᵀ", naive(naive(vectors, s), vectors.T()), want, 1e-14)
		for i, x := range values {
			equal(t, "an eigenvalue", AsRow([]float64{x}), AsRow(want.Row(i)[i:i+1]), 1e-14)
		}
	}
}
