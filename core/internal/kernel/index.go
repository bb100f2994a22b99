package kernel

import (
	"math"

	"variate/core/internal/rng"
)

// Index is uniform on 0…n−1, for n ≥ 1. It multiplies 32 random bits by n, and refuses
// the few products that would bias the result (Lemire, 2019). A wider range goes to Below.
func Index(g *rng.Gen, n uint64) uint64 {
	switch {
	case n == 1:
		return 0
	case n > 1<<32:
		return Below(g, n)
	}
	for range rng.MaxTries {
		// The division is needed only for a product this close to refusal.
		if product := g.Word() >> 32 * n; product&math.MaxUint32 >= n || product&math.MaxUint32 >= 1<<32%n {
			return product >> 32
		}
	}
	panic(rng.Stuck())
}

// FillIndices writes Index(g, n), Index(g, n + step), and so on.
func FillIndices(g *rng.Gen, out []float64, n, step int64) {
	for len(out) > 0 {
		out[0] = float64(Index(g, uint64(n)))
		made := quickIndices(g.Ahead(), out[1:], n+step, step)
		g.Skip(made)
		out, n = out[1+made:], n+int64(1+made)*step
	}
}

func quickIndices(words []uint64, out []float64, n, step int64) int {
	out = out[:min(len(words), len(out))]
	for i, w := range words[:len(out)] {
		product := w >> 32 * uint64(n)
		if int64(product&math.MaxUint32) < n || n == 1 {
			return i
		}
		out[i] = float64(int64(product >> 32))
		n += step
	}
	return len(out)
}
