package kernel

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
)

// cube is Marsaglia and Tsang's (2000) sampler for a gamma of shape d + 1/3 ≥ 1:
// d(1+y)³ with y = Z/√(9d), accepted with chance exp(−3d·R(y)), where R(y) is
// the integral of t³/(1+t) from 0 to y.
//
// R(y) ≤ y⁴/(4·min(1, 1+y)) gives a squeeze that tightens as the shape grows,
// and so replaces the paper's fixed one, which sends 8% of draws to a logarithm.
type cube struct {
	d, c    float64
	squeeze float64 // 3d·c⁴/4, in units of a 53-bit integer
}

func newCube(shape float64) cube {
	d := shape - 1./3
	return cube{d, 1 / (3 * math.Sqrt(d)), 0.75 * 0x1p53 / 81 / d}
}

// try gives the proposal over d for the normal z, and a margin that is positive
// when the squeeze accepts it with the uniform in w.
func try(z, c, squeeze float64, w uint64) (x, margin float64) {
	y := c * z
	v := 1 + y
	z *= z
	return v * v * v, float64(int64(w>>11))*(1+(y-math.Abs(y))*0.5) - squeeze*z*z
}

// draw returns a gamma draw over d.
func (m *cube) draw(g *rng.Gen, t *trace.Log) float64 {
	for range rng.MaxTries {
		z, w := normal(g, nil), g.Word()
		x, margin := try(z, m.c, m.squeeze, w)
		accepted := margin > 0
		if !accepted && x > 0 {
			t.Evaluated(1)
			accepted = fast.Log(1-rng.Unit(w)) < -3*remainder(m.c*z)*m.d
		}
		if t.Wants() {
			t.Step("z", z, "u", 1-rng.Unit(w), "proposal", m.d*x, "squeezed", margin > 0, "accepted", accepted)
		}
		if accepted {
			return x
		}
		t.Reject()
	}
	panic(rng.Stuck())
}

// remainder is R(y); near 0 its closed form would cancel.
func remainder(y float64) float64 {
	if math.Abs(y) > 0x1p-6 {
		return y*(1-y*(1./2-y*(1./3))) - fast.Log(1+y)
	}
	sum := 0.0
	for k := 12.0; k >= 4; k-- {
		sum = 1/k - y*sum
	}
	return sum * y * y * y * y
}

// Gamma samples a gamma law. A shape below 1 draws with shape + 1 and multiplies
// by U^(1/shape), which is exp(−E/shape) for an exponential E.
type Gamma struct {
	cube
	shape, scale float64
}

// NewGamma prepares for shape > 0.
func NewGamma(shape, scale float64) Gamma {
	if shape < 1 {
		return Gamma{newCube(shape + 1), shape, scale}
	}
	return Gamma{newCube(shape), shape, scale}
}

// parts draws x and e such that x·exp(−e/shape) is gamma with scale 1.
func (s *Gamma) parts(g *rng.Gen, t *trace.Log) (x, e float64) {
	x = s.d * s.draw(g, t)
	if s.shape < 1 {
		e = exponential(g, nil)
	}
	return x, e
}

// Draw makes one draw.
func (s Gamma) Draw(g *rng.Gen) float64 { return s.one(g, nil) }

// DrawGamma is NewGamma(shape, scale).Draw(g).
func DrawGamma(g *rng.Gen, shape, scale float64) float64 {
	s := NewGamma(shape, scale)
	return s.one(g, nil)
}

// leastPower is the exponent below which exp loses bits to underflow.
const leastPower = -700

func (s *Gamma) one(g *rng.Gen, t *trace.Log) float64 {
	x, e := s.parts(g, t)
	if e == 0 {
		return x * s.scale
	}
	power := -e / s.shape
	if power < leastPower {
		return fast.Exp(power + fast.Log(x) + fast.Log(s.scale))
	}
	return x * fast.Exp(power) * s.scale
}

// LogDraw is the logarithm of Draw, finite where a tiny shape underflows that.
func (s Gamma) LogDraw(g *rng.Gen) float64 {
	x, e := s.parts(g, nil)
	return fast.Log(x) + fast.Log(s.scale) - e/s.shape
}

// Fill writes draws.
func (s Gamma) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	for len(out) > 0 {
		out[0] = s.one(g, t)
		if out = out[1:]; len(out) == 0 {
			return
		}
		if s.shape < 1 {
			n := s.quickSmall(g.Ahead(), out)
			g.Skip(3 * n)
			out = out[n:]
		} else {
			n := s.quick(g.Ahead(), out)
			g.Skip(2 * n)
			out = out[n:]
		}
	}
}

func (s *Gamma) quick(words []uint64, out []float64) int {
	d, c, squeeze, scale := s.d, s.c, s.squeeze, s.scale
	out = out[:min(len(words)/2, len(out))]
	for i := range out {
		w := (*[2]uint64)(words[2*i:])
		z, inner := normalPoint(w[0])
		x, margin := try(z, c, squeeze, w[1])
		if math.Abs(z) >= inner || margin <= 0 {
			return i
		}
		out[i] = d * x * scale
	}
	return len(out)
}

func (s *Gamma) quickSmall(words []uint64, out []float64) int {
	out = out[:min(len(words)/3, len(out))]
	for i := range out {
		w := (*[3]uint64)(words[3*i:])
		z, inner := normalPoint(w[0])
		x, margin := try(z, s.c, s.squeeze, w[1])
		e, innerE := exponentialPoint(w[2])
		power := -e / s.shape
		if math.Abs(z) >= inner || margin <= 0 || e >= innerE || power < leastPower {
			return i
		}
		out[i] = s.d * x * fast.Grow(fast.Reduce(power)) * s.scale
	}
	return len(out)
}
