package gaussian

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/linalg"
	"variate/core/internal/rng"
	"variate/core/internal/value"
)

func observed(base *law.Dist, h matrix, values []float64, method string, more ...any) *law.Dist {
	return law.Make("observe", append([]any{"base", base, "H", rows(h), "values", values, "method", method}, more...)...)
}

func TestOrderOfConditioning(t *testing.T) {
	for _, method := range conditionings {
		for _, known := range []string{"indices = [2, 0], values = [3, 1]", "indices = [0, 2], values = [1, 3]"} {
			d := from(`given(%s, %s, method = "%s")`, exampleBase, known, method)
			mean, variance := d.Moments()
			lawtest.Within(t, "moments", []float64{mean, variance}, []float64{-2. / 7, 10. / 7}, 1e-15)
			if !slices.Equal(d.ColumnNames(), []string{"x2"}) {
				t.Errorf("the names are %v", d.ColumnNames())
			}
		}
	}
}

func TestRepeatedObservations(t *testing.T) {
	const spec = `observe(%s, H = [[1, 1, 0], [0, 0, 1], [0.3, 0.3, 0.1]], values = [2, 1, %v], method = "%s")`
	for _, method := range conditionings {
		d := from(spec, exampleBase, 0.7, method)
		wantRank(t, d, 1)
		once := from(`observe(%s, H = [[1, 1, 0], [0, 0, 1]], values = [2, 1])`, exampleBase)
		lawtest.Within(t, "covariance", d.Vector.Covariance(), once.Vector.Covariance(), 1e-14)
		lawtest.Holds(t, "x1 + x2", d, 2, 1e-14, func(x []float64) float64 { return x[0] + x[1] })
		lawtest.Refuses(t, fault.BadArgument, func() { from(spec, exampleBase, 0.700000001, method) }, "contradicts")

		// The same again, one call later.
		again := matrix{Rows: 1, Cols: 3, Data: []float64{0, 0, 1}}
		lawtest.Within(t, "covariance", observed(d, again, []float64{1}, method).Vector.Covariance(), once.Vector.Covariance(), 1e-14)
		lawtest.Refuses(t, fault.BadArgument, func() { observed(d, again, []float64{1.5}, method) }, "values[0] = 1.5", "fix it at ")
	}
}

func TestPathsPassThroughTheirPoints(t *testing.T) {
	prior := smooth(200, pivoted)
	at := []int{0, 30, 31, 32, 90, 91, 150, 199}
	h, values := linalg.Selector(at, 200), make([]float64, len(at))
	h.Row(0)[1] = -1 // a slope
	for i, j := range at[1:] {
		values[i+1] = math.Sin(float64(j) / 30)
	}
	for _, method := range conditionings {
		d := observed(prior, h, values, method)
		for i, want := range values {
			lawtest.Holds(t, fmt.Sprint("observation ", i), d, want, 1e-13, func(x []float64) float64 { return linalg.Dot(h.Row(i), x) })
		}
		if variance := d.Vector.Covariance()[90*200+90]; variance != 0 {
			t.Errorf("an observed point has the variance %v", variance)
		}
	}
}

// Here Σ − KHΣ is 1e16 − 1e16, and HΣHᵀ + Γ rounds to a singular matrix.
func TestVaguePrior(t *testing.T) {
	for _, method := range conditionings {
		d := from(`observe(base = multivariateNormal(covariance = [[1e16]]), H = [[1], [1]], values = [3, 5], noise = 1, method = "%s")`, method)
		mean, variance := d.Moments()
		lawtest.Within(t, "moments", []float64{mean, variance}, []float64{4, 0.5}, 1e-7)
	}
}

func TestALongChainKeepsItsAccuracy(t *testing.T) {
	for _, method := range conditionings {
		d, mean, variance := from("multivariateNormal(covariance = [[1, 1], [1, 1]])"), 0.0, 1.0
		for i := range 90 {
			z := math.Cos(float64(i))
			d = law.Make("affine", "base", d, "A", rows(matrix{Rows: 2, Cols: 2, Data: []float64{2, 0, 0, 2}}))
			d = observed(d, linalg.Selector([]int{0}, 2), []float64{z}, method, "noise", 1.0)
			variance = 4 * variance / (4*variance + 1)
			mean = 2*mean + variance*(z-2*mean)
		}
		lawtest.Within(t, "first moments by "+method, []float64{d.Vector.Mean()[0], d.Vector.Covariance()[0]}, []float64{mean, variance}, 1e-12)
	}
}

func TestUpdateIsTracedAsInTheTextbook(t *testing.T) {
	d := from(`observe(%s, H = [[1, 1, 0], [0, 1, 2]], values = [2, -1], noise = [0.5, 0.25], method = "update")`, exampleBase)
	x := make([]float64, 3)
	step := d.Trace(rng.Seeded(1), x, 1).Steps[0]
	prior, noise, residual := step.Get("prior").([]float64), step.Get("noise").([]float64), step.Get("residual").([]float64)
	lawtest.Same(t, "prior", prior, lawtest.Draws(d.Args.Dist("base"), 1, 1))
	lawtest.Within(t, "residual", residual, []float64{2 - prior[0] - prior[1] + noise[0], -1 - prior[1] - 2*prior[2] + noise[1]}, 1e-15)
	linalg.Axpy(prior, 1, apply(matrix(value.Table("", d.Info().Get("gain"))), residual))
	lawtest.Within(t, "value", x, prior, 1e-14)
	if n := gaussianOf(d, ""); n.factor != nil || n.root.(*update).prior != d.Args.Dist("base").Vector {
		t.Errorf("update made a large factor of its own")
	}
}
