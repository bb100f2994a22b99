package linalg

import (
	blas "gonum.org/v1/gonum/blas/gonum"
	lapack "gonum.org/v1/gonum/lapack/gonum"
)

var (
	routines lapack.Implementation
	basic    blas.Implementation
)

// dots sets out[i] to the product of x with the row that starts at a[i·stride],
// four rows at a time, since each turn of a loop is dear in Go's WebAssembly.
//
// The Cholesky factorisations and the reflections spend their time here. LAPACK's
// could only be made to call it by replacing the BLAS of the whole program, so
// their outer loops are written out in this package.
func dots(out, x, a []float64, stride int) {
	var sums [4]float64
	for i, last := 0, len(out)-1; i <= last; i += 4 {
		// Past the end, the last row stands in for the missing ones.
		fourDots(&sums, x, a[i*stride:], a[min(i+1, last)*stride:], a[min(i+2, last)*stride:], a[min(i+3, last)*stride:])
		copy(out[i:], sums[:])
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
