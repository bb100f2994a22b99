// Package kernel holds the tuned sampling loops that the families share.
//
// Each sampler has a plain form, which makes one draw by any path, and a quick
// loop, which makes the draws that need only the common path straight from the
// generator's block of words. Fill alternates them. The quick loop consumes
// nothing of a draw that it cannot finish, so both give the same numbers.
// The quick loops make no call, since a call costs Go's wasm more than a draw.
package kernel

import (
	"math/bits"

	"variate/core/internal/rng"
)

// FillUniform writes lo + width·U, with U the generator's own uniform.
func FillUniform(g *rng.Gen, out []float64, lo, width float64) {
	for {
		n := quickUniform(g.Ahead(), out, lo, width)
		g.Skip(n)
		out = out[n:]
		if out = out[g.Bypass(out, lo, width):]; len(out) == 0 {
			return
		}
		out[0] = lo + width*g.Float()
		out = out[1:]
	}
}

func quickUniform(words []uint64, out []float64, lo, width float64) int {
	n := min(len(words), len(out))
	words, out = words[:n], out[:n]
	for i, w := range words {
		out[i] = lo + width*rng.Unit(w)
	}
	return n
}

// FillOpen writes what g.Open would give.
func FillOpen(g *rng.Gen, out []float64) {
	FillUniform(g, out, 0, 1)
	for i, u := range out {
		if u == 0 {
			out[i] = rng.Least
		}
	}
}

// Below is uniform on 0…n−1, for n ≥ 1. It refuses the top bits of a word until
// they are in range, which needs no wide multiply or division.
func Below(g *rng.Gen, n uint64) uint64 {
	shift := bits.LeadingZeros64(n - 1)
	for range rng.MaxTries {
		if k := g.Word() >> shift; k < n {
			return k
		}
	}
	panic(rng.Stuck())
}
