// Package multi holds the random vectors and matrices that are not Gaussian: laws
// on the simplex, counts, directions, covariances and correlations.
package multi

import (
	_ "variate/core/internal/dist" // a vector of one component borrows a univariate law

	"variate/core/internal/law"
	"variate/core/internal/linalg"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
)

//go:noinline
func clone(xs []float64) []float64 { return append([]float64{}, xs...) }

// drawer is a vector law that makes its draws one at a time.
type drawer interface {
	law.VectorLaw
	draw(g *rng.Gen, x []float64, t *trace.Log)
}

// vectorDist completes a distribution whose draws take some steps for each
// component.
//
//go:noinline
func vectorDist(v drawer, dim int, nature law.Nature, steps float64) *law.Dist {
	fill := func(g *rng.Gen, out []float64, t *trace.Log) {
		for ; len(out) > 0; out = out[dim:] {
			v.draw(g, out[:dim], t)
		}
	}
	return &law.Dist{Vector: v, Sampler: law.WithCost(steps*float64(dim), law.Block(fill)), Dim: dim, Nature: nature}
}

//go:noinline
func sum(xs []float64) (total float64) {
	for _, x := range xs {
		total += x
	}
	return total
}

//go:noinline
func scaled(xs []float64, by float64) []float64 {
	xs = clone(xs)
	linalg.Scale(xs, by)
	return xs
}
