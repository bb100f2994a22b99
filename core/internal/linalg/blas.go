package linalg

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	plain "gonum.org/v1/gonum/blas/gonum"
	"gonum.org/v1/gonum/lapack/gonum"
)

var routines gonum.Implementation

// tuned is gonum's BLAS with the two routines in which the factorisations spend
// their time unrolled, since each turn of a loop is dear in Go's WebAssembly.
type tuned struct{ plain.Implementation }

func init() { blas64.Use(tuned{}) }

// Dgemv sets y to alpha·A·x + beta·y, four rows at a time.
func (t tuned) Dgemv(trans blas.Transpose, m, n int, alpha float64, a []float64, lda int, x []float64, incX int, beta float64, y []float64, incY int) {
	if trans != blas.NoTrans || incX != 1 || incY < 1 {
		t.Implementation.Dgemv(trans, m, n, alpha, a, lda, x, incX, beta, y, incY)
		return
	}
	var sums [4]float64
	for i := range m {
		if i%4 == 0 {
			// Past the end, the last row stands in for the missing ones.
			fourDots(&sums, x[:n], a[i*lda:], a[min(i+1, m-1)*lda:], a[min(i+2, m-1)*lda:], a[min(i+3, m-1)*lda:])
		}
		sum := alpha * sums[i%4]
		if beta != 0 {
			sum += beta * y[i*incY]
		}
		y[i*incY] = sum
	}
}

func fourDots(sums *[4]float64, x, a, b, c, d []float64) {
	var sa, sb, sc, sd float64
	n := len(x)
	a, b, c, d = a[:n], b[:n], c[:n], d[:n]
	k := 0
	for ; k < n-3; k += 4 {
		x0, x1, x2, x3 := x[k], x[k+1], x[k+2], x[k+3]
		sa += a[k]*x0 + a[k+1]*x1 + a[k+2]*x2 + a[k+3]*x3
		sb += b[k]*x0 + b[k+1]*x1 + b[k+2]*x2 + b[k+3]*x3
		sc += c[k]*x0 + c[k+1]*x1 + c[k+2]*x2 + c[k+3]*x3
		sd += d[k]*x0 + d[k+1]*x1 + d[k+2]*x2 + d[k+3]*x3
	}
	for ; k < n; k++ {
		sa, sb, sc, sd = sa+a[k]*x[k], sb+b[k]*x[k], sc+c[k]*x[k], sd+d[k]*x[k]
	}
	*sums = [4]float64{sa, sb, sc, sd}
}

// Dger adds alpha·x·yᵀ to A.
func (t tuned) Dger(m, n int, alpha float64, x []float64, incX int, y []float64, incY int, a []float64, lda int) {
	if incX != 1 || incY != 1 {
		t.Implementation.Dger(m, n, alpha, x, incX, y, incY, a, lda)
		return
	}
	for i, weight := range x[:m] {
		if weight != 0 {
			Axpy(a[i*lda:], alpha*weight, y[:n])
		}
	}
}
