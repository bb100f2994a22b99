package dist

import (
	"slices"

	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
)

// pairBlock is the most proposals that a sampler makes at a time.
const pairBlock = 128

// fillByRounds fills out by a block rejection loop. round proposes once for each
// place that it is given, leaves the accepted values at the front and counts them.
func fillByRounds(out []float64, t *trace.Log, round func(out []float64) (accepted int)) {
	for idle := 0; len(out) > 0; idle++ {
		if idle == rng.MaxTries {
			panic(rng.Stuck())
		}
		n := round(out[:min(len(out), pairBlock)])
		if t != nil {
			t.Step("proposal", out[0], "accepted", n > 0)
		}
		if n == 0 {
			t.Reject()
		} else {
			out, idle = out[n:], 0
		}
	}
}

// fromNormalPairs is a sampler that makes each draw from two standard normals.
func fromNormalPairs(convert func(out, pairs []float64)) law.Block {
	var pairs []float64
	return func(g *rng.Gen, out []float64, t *trace.Log) {
		for len(out) > 0 {
			n := min(len(out), pairBlock)
			pairs = slices.Grow(pairs[:0], 2*n)[:2*n]
			kernel.FillNormal(g, pairs, 0, 1, nil)
			convert(out[:n], pairs)
			out = out[n:]
		}
		if t != nil {
			t.Step("z1", pairs[0], "z2", pairs[1])
		}
	}
}
