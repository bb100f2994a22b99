package mimic

import (
	"math"
	"math/bits"
	"sync"

	"variate/core/internal/rng"
)

// NumPyIndex is uniform on 0…n−1, as in NumPy's integers: the method of Lemire, "Fast
// random integer generation in an interval" (2019), on 32 bits where they suffice.
func NumPyIndex(g *rng.Gen, n uint64) uint64 {
	if n == 1 {
		return 0
	}
	for range rng.MaxTries {
		if n > 1<<32 {
			if k, rest := bits.Mul64(g.Word(), n); rest >= n || rest >= -n%n {
				return k
			}
		} else if product := uint64(g.Half()) * n; product&math.MaxUint32 >= 1<<32%n {
			return product >> 32
		}
	}
	panic(rng.Stuck())
}

// NumPyMaskedIndex is uniform on 0…n−1, for 2 ≤ n ≤ 2^32, as in NumPy's shuffle: it
// keeps just enough low bits, and refuses what is out of range.
func NumPyMaskedIndex(g *rng.Gen, n uint64) uint64 {
	for range rng.MaxTries {
		if k := uint64(g.Half()) & (1<<bits.Len64(n-1) - 1); k < n {
			return k
		}
	}
	panic(rng.Stuck())
}

// ziggurat is that of Marsaglia and Tsang, "The ziggurat method for generating random
// variables" (2000), with 256 layers. Layer 0 is the base and layer 1 the top.
type ziggurat struct {
	width, inner, floor [256]float64 // inner is the width of the layer above
	density             func(x float64) float64
}

const (
	normalTail      = 3.6541528853610087963519472518
	exponentialTail = 7.6971174701310497140446280481
)

var normals, exponentials *ziggurat

var stackOnce sync.Once

func stackBoth() {
	normals = stack(normalTail, math.Sqrt(math.Pi/2)*math.Erfc(normalTail/math.Sqrt2),
		func(x float64) float64 { return math.Exp(-x * x / 2) }, func(y float64) float64 { return math.Sqrt(-2 * math.Log(y)) })
	exponentials = stack(exponentialTail, math.Exp(-exponentialTail),
		func(x float64) float64 { return math.Exp(-x) }, func(y float64) float64 { return -math.Log(y) })
}

func stack(x, tailArea float64, density, inverse func(float64) float64) *ziggurat {
	z, y := &ziggurat{density: density}, density(x)
	area := x*y + tailArea
	z.width[0], z.inner[0], z.floor[0] = area/y, x, 1
	for i := 255; i > 0; i-- {
		z.width[i], z.floor[i] = x, y
		if y += area / x; i > 1 {
			x = inverse(y)
			z.inner[i] = x
		}
	}
	return z
}

// under draws a height in layer i, and reports whether it is below the density at x.
func (z *ziggurat) under(g *rng.Gen, i uint64, x float64) bool {
	return (z.floor[i-1]-z.floor[i])*g.Float()+z.floor[i] < z.density(x)
}

// NumPyNormal reads a layer, a sign and 52 bits of a point from the low end of a word.
func NumPyNormal(g *rng.Gen) float64 {
	stackOnce.Do(stackBoth)
	for range rng.MaxTries {
		w := g.Word()
		i, point := w&255, w>>9&(1<<52-1)
		x := float64(int64(point)) * 0x1p-52 * normals.width[i]
		if x >= normals.inner[i] && i == 0 {
			return math.Copysign(normalBeyond(g), 0.5-float64(point>>8&1))
		}
		if x < normals.inner[i] || normals.under(g, i, x) {
			return math.Copysign(x, 0.5-float64(w>>8&1))
		}
	}
	panic(rng.Stuck())
}

func normalBeyond(g *rng.Gen) float64 {
	for range rng.MaxTries {
		if x := -math.Log1p(-g.Float()) / normalTail; -2*math.Log1p(-g.Float()) > x*x {
			return normalTail + x
		}
	}
	panic(rng.Stuck())
}

// NumPyExponential reads a point from the top 53 bits of a word, and a layer from the
// next 8.
func NumPyExponential(g *rng.Gen) float64 {
	stackOnce.Do(stackBoth)
	for range rng.MaxTries {
		w := g.Word()
		i := w >> 3 & 255
		x := rng.Unit(w) * exponentials.width[i]
		if x >= exponentials.inner[i] && i == 0 {
			return exponentialTail - math.Log1p(-g.Float())
		}
		if x < exponentials.inner[i] || exponentials.under(g, i, x) {
			return x
		}
	}
	panic(rng.Stuck())
}

// NumPyGamma draws at a scale of 1, as in Marsaglia and Tsang, "A simple method for
// generating gamma variables" (2000) where the shape is above 1.
func NumPyGamma(g *rng.Gen, shape float64) float64 {
	switch {
	case shape == 0:
		return 0
	case shape == 1:
		return NumPyExponential(g)
	case shape < 1:
		return smallGamma(g, shape)
	}
	d := shape - 1./3
	c := 1 / math.Sqrt(9*d)
	for range rng.MaxTries {
		z := NumPyNormal(g)
		if v := 1 + c*z; v > 0 {
			v, z = v*v*v, z*z
			if u := g.Float(); u < 1-0.0331*z*z || math.Log(u) < z/2+d*(1-v+math.Log(v)) {
				return d * v
			}
		}
	}
	panic(rng.Stuck())
}

// smallGamma rejects X^a from a flat top and an exponential tail, as in Devroye,
// "Non-uniform random variate generation" (1986), section IX.3.
func smallGamma(g *rng.Gen, a float64) float64 {
	for range rng.MaxTries {
		power, e := g.Float(), NumPyExponential(g)
		if power > 1-a {
			y := -math.Log((1 - power) / a)
			power, e = 1-a+a*y, e+y
		}
		if x := math.Pow(power, 1/a); x <= e {
			return x
		}
	}
	panic(rng.Stuck())
}

// NumPyBeta is a ratio of gamma draws, or Jöhnk's (1964) method where neither shape
// is above 1. It is for shapes > 0.
func NumPyBeta(g *rng.Gen, a, b float64) float64 {
	if max(a, b) > 1 {
		x := NumPyGamma(g, a)
		return x / (x + NumPyGamma(g, b))
	}
	for range rng.MaxTries {
		u, v := g.Open(), g.Open()
		switch x, y := math.Pow(u, 1/a), math.Pow(v, 1/b); {
		case x+y > 1:
		case x > 0 && y > 0:
			return x / (x + y)
		default:
			logOdds := math.Log(u)/a - math.Log(v)/b
			return math.Exp(min(logOdds, 0) - math.Log1p(math.Exp(-math.Abs(logOdds))))
		}
	}
	panic(rng.Stuck())
}
