package law

import (
	"variate/core/internal/rng"
	"variate/core/internal/trace"
)

// PointMass is the distribution of the constant x, which degenerate parameters
// such as sd = 0 give. It draws nothing from the generator.
func PointMass(x float64) *Dist {
	return &Dist{Law: point(x), Sampler: point(x), Nature: Atoms}
}

type point float64

func (p point) Support() (lo, hi float64)         { return float64(p), float64(p) }
func (point) LogPDF(float64) float64              { return 0 }
func (p point) Inverse(float64, Side) float64     { return float64(p) }
func (p point) Moments() (mean, variance float64) { return float64(p), 0 }

func (p point) Tail(x float64, side Side) float64 {
	return certain(x >= float64(p), side)
}

func (p point) Fill(_ *rng.Gen, out []float64, _ *trace.Log) {
	for i := range out {
		out[i] = float64(p)
	}
}

// certain is a tail of a law whose mass lies wholly at or below x, or wholly
// above it.
func certain(below bool, side Side) float64 {
	if below == (side == Lower) {
		return 1
	}
	return 0
}
