package multi

import (
	"math"
	"strings"
	"testing"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/linalg"
)

func TestStoredMatrices(t *testing.T) { lawtest.StoredVectors(t, "testdata/matrices.json", nil) }

const scale = "[[2, 0.6, -0.3], [0.6, 1, 0.2], [-0.3, 0.2, 0.5]]"

// forms gives aᵀXa over aᵀSa, for a = (1, −1, 2).
func forms(d *law.Dist) []float64 {
	return lawtest.Each(lawtest.Draws(d, 100000, 1), 9, func(x []float64) float64 {
		return linalg.Dot(x, []float64{1, -1, 2, -1, 1, -2, 2, -2, 4}) / 1.8
	})
}

func TestAQuadraticFormHasItsLaw(t *testing.T) {
	for _, df := range []float64{1, 2, 2.01, 7.5} {
		lawtest.Fits(t, from("chiSquared(df = %v)", df), forms(from("wishart(df = %v, scale = %s)", df, scale)))
	}
	for _, df := range []float64{2.5, 3, 9} {
		lawtest.Fits(t, from("inverseGamma(shape = %v, scale = 0.5)", df/2-1), forms(from("inverseWishart(df = %v, scale = %s)", df, scale)))
	}
	lawtest.Fails(t, "a wrong df", func(t lawtest.T) {
		lawtest.Fits(t, from("chiSquared(df = 7.5)"), forms(from("wishart(df = 7.7, scale = %s)", scale)))
	})
}

func TestInfiniteDrawsAreWarnedOf(t *testing.T) {
	// By mpmath, a gamma variable of shape 0.002 is under 1/1.7976931348623157e308 with chance 0.24209761.
	d, infinite := from("inverseWishart(df = 2.004, scale = %s)", scale), 0.0
	if warning := d.Warning(); !strings.Contains(warning, "0.242098 of the draws") {
		t.Errorf("the warning is %q", warning)
	}
	for _, x := range lawtest.Draws(d, 20000, 1) {
		if math.IsNaN(x) {
			t.Fatal("an entry is NaN")
		} else if math.IsInf(x, 0) {
			infinite++
		}
	}
	lawtest.Close(t, "the share of infinite entries", infinite/(9*20000), 0.242, 0.08)
	if warning := from("inverseWishart(df = 2.1, scale = %s)", scale).Warning(); warning != "" {
		t.Errorf("a needless warning: %s", warning)
	}
}

func TestEveryCorrelationIsTheSameBeta(t *testing.T) {
	for _, c := range [][2]float64{{2, 0.4}, {4, 1e-300}, {12, 1}, {3, 1e9}} {
		dim := int(c[0])
		d := from("lkj(dim = %v, eta = %v)", dim, c[1])
		xs := lawtest.Draws(d, 30000, 1)
		for _, at := range []int{1, dim - 1, dim*dim - 2} {
			lawtest.Fits(t, from("beta(alpha = %[1]v, beta = %[1]v)", c[1]-1+c[0]/2), lawtest.Each(xs, d.Dim, func(x []float64) float64 { return (1 + x[at]) / 2 }))
		}
		lawtest.Holds(t, "the diagonal and the mirror", d, 1, 0, func(x []float64) float64 { return x[dim+1] + (x[1] - x[dim]) })
	}
	lawtest.Holds(t, "a correlation at a tiny eta", from("lkj(dim = 2, eta = 1e-320)"), 1, 1e-15, func(x []float64) float64 { return math.Abs(x[1]) })
}

func TestABadMatrixIsNamed(t *testing.T) {
	lawtest.Refuses(t, fault.BadArgument, func() { from("wishart(df = 1.5, scale = %s)", scale) }, "df must be > 2")
	lawtest.Refuses(t, fault.BadArgument, func() { from("inverseWishart(df = 2, scale = %s)", scale) }, "df must be > 2")
	lawtest.Refuses(t, fault.NotPositiveSemidefinite, func() { from("wishart(df = 5, scale = [[1, 2], [2, 1]])") }, "scale[0][1]")
	lawtest.Refuses(t, fault.NotPositiveSemidefinite, func() { from("wishart(df = 5, scale = [[1, 1], [1, 1]])") }, "singular")
	lawtest.Refuses(t, fault.Limit, func() { from("lkj(dim = 1e15)") }, "512")
	for _, x := range [][]float64{{1, 2, 2, 1}, {1, 0.1, 0.2, 1}, {2, 0, 0, 1}, {-1, 0, 0, 1}} {
		lawtest.Close(t, "the density of no correlation", from("lkj(dim = 2)").Vector.LogPDF(x), math.Inf(-1), 0)
	}
}
