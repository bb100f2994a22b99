package kernel

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
)

// Beta samples a beta law as G1/(G1+G2), for two gamma draws.
type Beta struct {
	a, b Gamma
	// The cubes' d, over the larger of the two so that no sum overflows.
	weightA, weightB float64
	// own is the part of G1 in the denominator: 1, or 0 for the odds.
	own float64
}

// NewBeta prepares for a, b > 0.
func NewBeta(a, b float64) Beta {
	s := Beta{a: NewGamma(a, 1), b: NewGamma(b, 1), own: 1}
	larger := max(s.a.d, s.b.d)
	s.weightA, s.weightB = s.a.d/larger, s.b.d/larger
	return s
}

// NewOdds prepares to draw (G1/per1)/(G2/per2) instead, for shapes that are not so
// tiny that a gamma draw may underflow.
func NewOdds(a, b, per1, per2 float64) Beta {
	s := NewBeta(a, b)
	s.weightA, s.weightB, s.own = s.a.d/per1, s.b.d/per2, 0
	return s
}

func (s *Beta) small() bool { return s.a.shape < 1 || s.b.shape < 1 }

// Draw makes one draw.
func (s Beta) Draw(g *rng.Gen) float64 { return s.one(g) }

// DrawBeta is NewBeta(a, b).Draw(g).
func DrawBeta(g *rng.Gen, a, b float64) float64 {
	s := NewBeta(a, b)
	return s.one(g)
}

func (s *Beta) one(g *rng.Gen) float64 {
	x, y := s.weightA*s.a.draw(g, nil), s.weightB*s.b.draw(g, nil)
	if !s.small() {
		return x / (s.own*x + y)
	}
	// Each gamma's factor exp(−E/shape) may underflow, so only the ratio of the
	// two is formed, and it is applied to the gamma that it makes smaller.
	least, pullA, pullB := s.pulls()
	power := 0.0
	if s.a.shape < 1 {
		power -= exponential(g, nil) * pullA
	}
	if s.b.shape < 1 {
		power += exponential(g, nil) * pullB
	}
	if power /= least; power < 0 {
		x *= fast.Exp(power)
	} else {
		y *= fast.Exp(-power)
	}
	return s.ratio(x, y)
}

// Fill writes draws.
func (s Beta) Fill(g *rng.Gen, out []float64, _ *trace.Log) {
	for len(out) > 0 {
		out[0] = s.one(g)
		var n, used int
		if out = out[1:]; s.small() {
			n, used = s.quickSmall(g.Ahead(), out)
		} else {
			n, used = s.quick(g.Ahead(), out)
		}
		g.Skip(used)
		out = out[n:]
	}
}

// pulls gives the least shape, and the weight in the exponent of each gamma's
// exponential: 0 for a shape of 1 or more, which draws none.
func (s *Beta) pulls() (least, a, b float64) {
	least = min(s.a.shape, s.b.shape)
	if s.a.shape < 1 {
		a = least / s.a.shape
	}
	if s.b.shape < 1 {
		b = least / s.b.shape
	}
	return least, a, b
}

func (s *Beta) quickSmall(words []uint64, out []float64) (n, used int) {
	least, pullA, pullB := s.pulls()
	each := 5 // words in a draw
	if s.a.shape < 1 && s.b.shape < 1 {
		each = 6
	}
	for ; n < len(out) && used+each <= len(words); n, used = n+1, used+each {
		w := (*[5]uint64)(words[used:])
		za, innerA := normalPoint(w[0])
		x, marginA := try(za, s.a.c, s.a.squeeze, w[1])
		zb, innerB := normalPoint(w[2])
		y, marginB := try(zb, s.b.c, s.b.squeeze, w[3])
		ea, edgeA := exponentialPoint(w[4])
		eb, edgeB := exponentialPoint(words[used+each-1])
		power := (eb*pullB - ea*pullA) / least
		if math.Abs(za) >= innerA || marginA <= 0 || math.Abs(zb) >= innerB || marginB <= 0 ||
			ea >= edgeA || eb >= edgeB || -math.Abs(power) < leastPower {
			break
		}
		// Indexed and not branched on, since either is as likely.
		pair := [2]float64{s.weightB * y, s.weightA * x}
		pair[math.Float64bits(power)>>63] *= fast.Grow(fast.Reduce(-math.Abs(power)))
		out[n] = s.ratio(pair[1], pair[0])
	}
	return n, used
}

// ratio rounds only once near 1, where a small shape puts much of the mass.
func (s *Beta) ratio(x, y float64) float64 {
	if s.own*x > y {
		return 1 - y/(x+y)
	}
	return x / (s.own*x + y)
}

func (s *Beta) quick(words []uint64, out []float64) (n, used int) {
	out = out[:min(len(words)/4, len(out))]
	for i := range out {
		w := (*[4]uint64)(words[4*i:])
		za, innerA := normalPoint(w[0])
		x, marginA := try(za, s.a.c, s.a.squeeze, w[1])
		zb, innerB := normalPoint(w[2])
		y, marginB := try(zb, s.b.c, s.b.squeeze, w[3])
		if math.Abs(za) >= innerA || marginA <= 0 || math.Abs(zb) >= innerB || marginB <= 0 {
			return i, 4 * i
		}
		x, y = s.weightA*x, s.weightB*y
		out[i] = x / (s.own*x + y)
	}
	return len(out), 4 * len(out)
}
