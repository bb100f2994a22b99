package kernel

import (
	"math"

	"variate/core/internal/rng"
)

// FillPairs draws a standard normal and then a uniform on [0, 1), in turn, for each
// place in zs. us must be as long.
func FillPairs(g *rng.Gen, zs, us []float64) {
	for len(zs) > 0 {
		zs[0] = normal(g, nil)
		us[0] = rng.Unit(g.Word())
		n := quickPairs(g.Ahead(), zs[1:], us[1:])
		g.Skip(2 * n)
		zs, us = zs[1+n:], us[1+n:]
	}
}

func quickPairs(words []uint64, zs, us []float64) int {
	zs = zs[:min(len(words)/2, len(zs))]
	us = us[:len(zs)]
	for i := range zs {
		w := (*[2]uint64)(words[2*i:])
		z, inner := normalPoint(w[0])
		if math.Abs(z) >= inner {
			return i
		}
		zs[i], us[i] = z, rng.Unit(w[1])
	}
	return len(zs)
}
