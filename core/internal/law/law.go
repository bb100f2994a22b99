// Package law is the vocabulary that all distributions share: how a family is
// declared, how its parameters are checked, and what a built one can do.
package law

import (
	"variate/core/internal/rng"
	"variate/core/internal/trace"
)

// Side picks a tail of a distribution.
type Side bool

// The two tails: Lower is P(X ≤ x) and Upper is P(X > x).
const (
	Lower Side = false
	Upper Side = true
)

// Law is the mathematics of a univariate distribution. Dist deals with NaN,
// with points outside the support and with fractions given to a law on the
// integers, so a Law sees none of them.
type Law interface {
	// Support is the smallest closed interval that holds all the mass.
	Support() (lo, hi float64)
	// LogPDF is the log density, or log mass, at a finite x with lo ≤ x ≤ hi.
	LogPDF(x float64) float64
	// Tail is the mass on one side of x, for lo ≤ x < hi (lo < x where the law
	// is Continuous). It keeps its relative accuracy however small it is.
	Tail(x float64, side Side) float64
	// Inverse is, for 0 < p < 1, the least x with Tail(x, Lower) ≥ p, or the
	// least with Tail(x, Upper) ≤ p.
	Inverse(p float64, side Side) float64
	// Moments are NaN where they do not exist, and infinite where they diverge.
	Moments() (mean, variance float64)
}

// DirectPDF is a Law with a density more exact than exp(LogPDF), as where a
// mass of 0.3 should read 0.3.
type DirectPDF interface {
	PDF(x float64) float64
}

// AtomicLaw is the Law of a Mixed distribution.
type AtomicLaw interface {
	// Mass is P(X = x).
	Mass(x float64) float64
}

// VectorLaw is the mathematics of a random vector. A method whose answer is not
// known panics with fault.Unsupported.
type VectorLaw interface {
	Mean() []float64
	// Covariance is row-major, Dim × Dim.
	Covariance() []float64
	LogPDF(x []float64) float64
}

// Nature says where the mass of a distribution lies.
type Nature uint8

// The natures.
const (
	Continuous Nature = iota // no single point has mass
	Integers                 // all mass is on whole numbers
	Atoms                    // all mass is on single points, whole or not
	Mixed                    // some mass may be on single points
)

// Sampler draws from one distribution by one method.
type Sampler interface {
	// Fill writes whole draws, row-major, to out. Neither the values nor the
	// state that g is left in may depend on how a run is cut into calls, or on
	// t. When t is not nil, out holds one draw (but see Judge). A sampler that draws from
	// another passes it a nil t, so that steps and counts are the outer method's.
	Fill(g *rng.Gen, out []float64, t *trace.Log)
}

// Judge is a Sampler that reports every proposal to trace.Log.Judged. A trace
// that wants no more steps gives it many draws at once, which is far faster.
type Judge interface {
	JudgesInBlocks()
}

// OneWord is a Sampler that makes nearly every draw from a single word, which
// lets a single draw skip the calls and the error handling of Fill.
type OneWord interface {
	// FromWord is the draw that Fill would make from w, if w is enough.
	FromWord(w uint64) (x float64, enough bool)
}

// Costly is a Sampler whose work for one draw grows with its parameters, so
// that a run too long to finish can be refused before it starts.
type Costly interface {
	// Cost is the expected number of steps, of some 10 ns each, in one draw.
	Cost() float64
}

// Each is a Sampler that makes one number at a time.
type Each func(g *rng.Gen, t *trace.Log) float64

// Fill implements Sampler.
func (f Each) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	for i := range out {
		out[i] = f(g, t)
	}
}

// Block is a Sampler that fills the whole slice itself.
type Block func(g *rng.Gen, out []float64, t *trace.Log)

// Fill implements Sampler.
func (f Block) Fill(g *rng.Gen, out []float64, t *trace.Log) { f(g, out, t) }

// WithCost makes s Costly.
func WithCost(steps float64, s Sampler) Sampler { return costed{s, steps} }

type costed struct {
	Sampler
	steps float64
}

func (c costed) Cost() float64 { return c.steps }

// Inversion is the name of the method that every univariate family has.
const Inversion = "inversion"

// ByInversion is the textbook sampler X = F⁻(U) for d.
func ByInversion(d *Dist) Sampler {
	return Each(func(g *rng.Gen, t *trace.Log) float64 {
		u := g.Open()
		if t.Wants() {
			t.Step("u", u)
		}
		return d.Quantile(u)
	})
}
