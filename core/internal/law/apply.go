package law

import (
	"math"

	"variate/core/internal/fast"
)

// Function names one of the functions of a univariate distribution. The order is
// that of FUNCTIONS in web/lib/blocks.js.
type Function uint8

// The functions.
const (
	PDF Function = iota
	LogPDF
	CDF
	SF
	LogCDF
	LogSF
	Quantile
	ISF
)

var functions = [...]func(*Dist, float64) float64{
	PDF: (*Dist).PDF, LogPDF: (*Dist).LogPDF, CDF: (*Dist).CDF, SF: (*Dist).SF,
	LogCDF: (*Dist).LogCDF, LogSF: (*Dist).LogSF,
	Quantile: func(d *Dist, p float64) float64 { return d.InverseAtSteps(p, Lower) },
	ISF:      func(d *Dist, p float64) float64 { return d.InverseAtSteps(p, Upper) },
}

// Quick is a Law with a quicker way to its functions at ordinary points. The
// results keep the promised accuracy but may differ in their last digits, so a
// released sampler may not take them up. Copulas and designs draw through them.
type Quick interface {
	// Quickly replaces leading xs by f of them, up to the first that it leaves to
	// the Law's other methods, and counts them. An x may be any number, NaN too. A
	// result depends on its own x alone, and nothing is refused.
	Quickly(f Function, xs []float64) (done int)
}

// Apply replaces each x by f of it, for the library's callers.
func (d *Dist) Apply(f Function, xs []float64) {
	if _, direct := d.Law.(DirectPDF); f == PDF && !direct && d.Quick == nil {
		d.Apply(LogPDF, xs)
		fast.ExpAll(xs)
		return
	}
	for general := functions[f]; len(xs) > 0; xs = xs[1:] {
		if d.Quick != nil {
			if xs = xs[d.Quick.Quickly(f, xs):]; len(xs) == 0 {
				return
			}
		}
		xs[0] = general(d, xs[0])
	}
}

// InverseAtSteps is Inverse for the library's callers, who often ask for the very
// height of a step of a discrete cdf, as 0.81 is for two trials of chance 0.1. A
// step that misses p only by the rounding of either is taken to reach it, unless
// it is a short binary fraction, and so exact, or the next step is nearer.
func (d *Dist) InverseAtSteps(p float64, side Side) float64 {
	slack := 0x1p-46*min(p, 1-p) + 0x1p-52*p
	if !d.Discrete() || !(p > slack && p+slack < 1) {
		return d.Inverse(p, side)
	}
	if side == Lower {
		slack = -slack
	}
	early := d.Inverse(p+slack, side)
	step := d.Tail(early, side)
	if step == p || (step > p) == (side == Lower) {
		return early
	}
	x := d.Inverse(p, side)
	exact := math.Float64bits(step)<<(12+30) == 0
	if exact || math.Abs(d.Tail(x, side)-p) <= math.Abs(step-p) || d.Mass(x) < 16*math.Abs(slack) {
		return x
	}
	return early
}
