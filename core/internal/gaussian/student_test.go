package gaussian

import (
	"testing"

	"variate/core/internal/lawtest"
)

func TestStudent(t *testing.T) {
	for _, df := range []float64{0.05, 1, 2, 3.5} {
		d := from("multivariateT(df = %v, location = [1, 2, 3], scale = [[1, 1, 0], [1, 4, 0], [0, 0, 0]])", df)
		second := from("studentT(df = %v, location = 2, scale = 2)", df)
		lawtest.Fits(t, second, lawtest.Column(lawtest.Draws(d, 100000, 1), d.Dim, 1))
		lawtest.Holds(t, "a constant component", d, 3, 0, func(x []float64) float64 { return x[2] })
		mean, variance := second.Moments()
		lawtest.Close(t, "mean", d.Vector.Mean()[1], mean, 1e-15)
		lawtest.Close(t, "variance", d.Vector.Covariance()[4], variance, 1e-15)
		far := from("multivariateT(df = %v, location = [2], scale = [[4]])", df).Vector.LogPDF([]float64{1e200})
		lawtest.Close(t, "the density far out", far, second.LogPDF(1e200), 1e-14)
	}
}
