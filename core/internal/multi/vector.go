package multi

import (
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
)

// drawer is a vector law that makes its draws one at a time.
type drawer interface {
	law.VectorLaw
	draw(g *rng.Gen, x []float64, t *trace.Log)
}

// vectorDist completes a distribution whose draws take some steps for each
// component.
func vectorDist(v drawer, dim int, nature law.Nature, steps float64) *law.Dist {
	fill := func(g *rng.Gen, out []float64, t *trace.Log) {
		for ; len(out) > 0; out = out[dim:] {
			v.draw(g, out[:dim], t)
		}
	}
	return &law.Dist{Vector: v, Sampler: law.WithCost(steps*float64(dim), law.Block(fill)), Dim: dim, Nature: nature}
}
