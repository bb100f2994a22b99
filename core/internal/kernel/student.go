package kernel

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
)

// Student samples Student's t as Z/√(G/a), for a gamma G of shape a = df/2.
type Student struct {
	gamma           Gamma
	factor          float64 // √(a/d), which turns the cube's draw into G/a
	location, scale float64
}

// NewStudent prepares for df > 0.
func NewStudent(df, location, scale float64) Student {
	gamma := NewGamma(max(df/2, math.SmallestNonzeroFloat64), 1)
	return Student{gamma, math.Sqrt(gamma.shape) / math.Sqrt(gamma.d), location, scale}
}

// Draw makes one draw.
func (s Student) Draw(g *rng.Gen) float64 { return s.one(g) }

func (s *Student) one(g *rng.Gen) float64 {
	x := s.gamma.draw(g, nil)
	t := s.factor * normal(g, nil) / math.Sqrt(x)
	if s.gamma.shape >= 1 {
		return s.location + s.scale*t
	}
	power := exponential(g, nil) / (2 * s.gamma.shape)
	switch {
	case t == 0 || s.scale == 0:
		return s.location
	case power < -leastPower/2:
		return s.location + s.scale*(t*fast.Exp(power))
	}
	return s.location + math.Copysign(fast.Exp(power+fast.Log(math.Abs(t))+fast.Log(s.scale)), t)
}

// Fill writes draws.
func (s Student) Fill(g *rng.Gen, out []float64, _ *trace.Log) {
	for len(out) > 0 {
		out[0] = s.one(g)
		if out = out[1:]; len(out) > 0 && s.gamma.shape >= 1 {
			n := s.quick(g.Ahead(), out)
			g.Skip(3 * n)
			out = out[n:]
		}
	}
}

func (s *Student) quick(words []uint64, out []float64) int {
	out = out[:min(len(words)/3, len(out))]
	for i := range out {
		w := (*[3]uint64)(words[3*i:])
		zg, innerG := normalPoint(w[0])
		x, margin := try(zg, s.gamma.c, s.gamma.squeeze, w[1])
		z, inner := normalPoint(w[2])
		if math.Abs(zg) >= innerG || margin <= 0 || math.Abs(z) >= inner {
			return i
		}
		out[i] = s.location + s.scale*(s.factor*z/math.Sqrt(x))
	}
	return len(out)
}
