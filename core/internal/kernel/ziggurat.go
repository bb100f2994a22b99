package kernel

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
)

// A ziggurat (Marsaglia and Tsang, 2000) covers a decreasing density with layers
// of equal area. One word picks a layer by its low 10 bits and a point along it
// by the other 54, so the two share no bit and the draw has full resolution.
// With 1,024 layers, over 99.3% of points lie under the next layer and are
// accepted by one comparison.
const (
	layerBits = 10
	layers    = 1 << layerBits

	// The tails begin at the roots that make the top layer close at the mode.
	normalTail      = 4.038849846109504523
	exponentialTail = 9.256164544265543687
)

type layer struct {
	step  float64 // the layer's width over the range of the 54-bit integer
	inner float64 // the width of the layer above
}

type ziggurat struct {
	layers  [layers]layer
	heights [layers + 1]float64 // of each layer's floor
}

var normals, exponentials ziggurat

func init() {
	normals.stack(normalTail, math.Sqrt(math.Pi/2)*math.Erfc(normalTail/math.Sqrt2), 0x1p-53,
		fast.Exp(-normalTail*normalTail/2), func(y float64) float64 { return math.Sqrt(-2 * fast.Log(y)) })
	exponentials.stack(exponentialTail, fast.Exp(-exponentialTail), 0x1p-54,
		fast.Exp(-exponentialTail), func(y float64) float64 { return -fast.Log(y) })
}

// stack builds the layers upward from the base, whose top is at height y and
// whose part beyond x stands for the tail.
func (z *ziggurat) stack(x, tailArea, unit, y float64, inverse func(float64) float64) {
	area := x*y + tailArea
	z.layers[0] = layer{area / y * unit, x}
	for i := 1; i < layers; i++ {
		z.heights[i] = y
		z.layers[i].step = x * unit
		if y += area / x; i < layers-1 {
			x = inverse(y)
			z.layers[i].inner = x
		}
	}
	z.heights[layers] = y
}

// under draws a height in layer i and reports whether it is below density.
func (z *ziggurat) under(g *rng.Gen, i uint64, density float64) bool {
	return z.heights[i]+rng.Unit(g.Word())*(z.heights[i+1]-z.heights[i]) < density
}

// normalPoint gives the point that a word proposes, and the width inside which
// it is accepted at once.
func normalPoint(w uint64) (x, inner float64) {
	l := &normals.layers[w%layers]
	return float64(int64(w)>>layerBits) * l.step, l.inner
}

// exponentialPoint is as normalPoint. The point is never 0.
func exponentialPoint(w uint64) (x, inner float64) {
	l := &exponentials.layers[w%layers]
	return float64(int64(w>>layerBits|1)) * l.step, l.inner
}

func noteLayer(t *trace.Log, i uint64, x float64, accepted bool) {
	if !accepted {
		t.Reject()
	}
	if t.Wants() {
		t.Step("layer", int(i), "proposal", x, "accepted", accepted)
	}
}

// Normal draws a standard normal.
func Normal(g *rng.Gen) float64 { return normal(g, nil) }

func normal(g *rng.Gen, t *trace.Log) float64 {
	for range rng.MaxTries {
		w := g.Word()
		x, inner := normalPoint(w)
		i, accepted := w%layers, true
		switch {
		case math.Abs(x) < inner:
		case i == 0:
			x = math.Copysign(normalBeyond(g), x)
		default:
			t.Evaluated(1)
			accepted = normals.under(g, i, fast.Exp(-x*x/2))
		}
		if t != nil {
			noteLayer(t, i, x, accepted)
		}
		if accepted {
			return x
		}
	}
	panic(rng.Stuck())
}

// normalBeyond draws from the tail by rejection from a shifted exponential.
func normalBeyond(g *rng.Gen) float64 {
	for range rng.MaxTries {
		if x := Exponential(g) / normalTail; 2*Exponential(g) > x*x {
			return normalTail + x
		}
	}
	panic(rng.Stuck())
}

// Exponential draws a standard exponential, which is never 0.
func Exponential(g *rng.Gen) float64 { return exponential(g, nil) }

func exponential(g *rng.Gen, t *trace.Log) float64 {
	passed := 0.0 // the tail is the whole law again, moved along
	for range rng.MaxTries {
		w := g.Word()
		x, inner := exponentialPoint(w)
		i, accepted := w%layers, true
		switch {
		case x < inner:
		case i == 0:
			passed += exponentialTail
			continue
		default:
			t.Evaluated(1)
			accepted = exponentials.under(g, i, fast.Exp(-x))
		}
		if t != nil {
			noteLayer(t, i, passed+x, accepted)
		}
		if accepted {
			return passed + x
		}
	}
	panic(rng.Stuck())
}

// NormalFromWord is the draw of Normal, if w alone decides it.
func NormalFromWord(w uint64) (z float64, enough bool) {
	z, inner := normalPoint(w)
	return z, math.Abs(z) < inner
}

// ExponentialFromWord is the draw of Exponential, if w alone decides it.
func ExponentialFromWord(w uint64) (x float64, enough bool) {
	x, inner := exponentialPoint(w)
	return x, x < inner
}

// FillNormal writes normal draws.
func FillNormal(g *rng.Gen, out []float64, mean, sd float64, t *trace.Log) {
	for len(out) > 0 {
		out[0] = mean + sd*normal(g, t)
		if out = out[1:]; len(out) > 0 {
			n := quickNormal(g.Ahead(), out, mean, sd)
			g.Skip(n)
			out = out[n:]
		}
	}
}

func quickNormal(words []uint64, out []float64, mean, sd float64) int {
	n := min(len(words), len(out))
	words, out = words[:n], out[:n]
	for i, w := range words {
		x, inner := normalPoint(w)
		if math.Abs(x) >= inner {
			return i
		}
		out[i] = mean + sd*x
	}
	return n
}

// FillExponential writes exponential draws with mean scale.
func FillExponential(g *rng.Gen, out []float64, scale float64, t *trace.Log) {
	for len(out) > 0 {
		out[0] = scale * exponential(g, t)
		if out = out[1:]; len(out) > 0 {
			n := quickExponential(g.Ahead(), out, scale)
			g.Skip(n)
			out = out[n:]
		}
	}
}

func quickExponential(words []uint64, out []float64, scale float64) int {
	n := min(len(words), len(out))
	words, out = words[:n], out[:n]
	for i, w := range words {
		x, inner := exponentialPoint(w)
		if x >= inner {
			return i
		}
		out[i] = scale * x
	}
	return n
}
