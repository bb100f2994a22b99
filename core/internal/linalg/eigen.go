package linalg

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/lapack"

	"variate/core/internal/fault"
)

// Eigen returns the eigenvalues of a symmetric s, rising, and its eigenvectors as
// rows. It overwrites s, whose entries must be far from overflow and underflow.
// These are the steps of Dsyev, without the blocked routines that it links in.
func Eigen(s Matrix) (values []float64, vectors Matrix) {
	n := s.Rows
	values, vectors = make([]float64, n), Identity(n)
	if n == 0 {
		return values, vectors
	}
	beside, tau, work := make([]float64, n), make([]float64, n), make([]float64, 2*n)
	routines.Dsytd2(blas.Lower, n, s.Data, n, values, beside, tau)
	s = s.T()
	for j := range n - 1 {
		v := s.Row(j)[j+1:]
		v[0] = 1
		vectors.reflectRows(1, v, tau[j], work)
	}
	if !routines.Dsteqr(lapack.EVOrig, n, values, beside, vectors.Data, n, work) {
		panic(fault.Arg("method", "the eigenvalues did not converge; use another method"))
	}
	return values, vectors.T()
}
