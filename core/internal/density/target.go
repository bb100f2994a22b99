// Package density samples from a density that the user supplies, known only up
// to a constant.
//
// Everything works on the log density. A survey of some ten thousand probes
// finds the modes, edges and poles; adaptive quadrature turns that into a table
// of masses, which gives the law; and each method builds on the two.
package density

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/formula"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
)

var (
	inf    = math.Inf(1)
	negInf = math.Inf(-1)
)

// Target is an unnormalised log density on [Lo, Hi].
type Target struct {
	Name   string        // the parameter that holds it
	Raw    numeric.Curve // NaN where the density is negative or NaN
	Lo, Hi float64
	// Pdf is nil where the user gave the logarithm, and both are for a function
	// in Go.
	Pdf, Logpdf *formula.Formula
	// Cut marks an end that only limits the search, and stands for infinity.
	Cut      [2]bool
	Whole    bool      // Raw rounds x to a whole number
	Points   []float64 // the user's own
	Guesses  []float64 // where the constants of a formula point
	derived  []float64 // sums and ratios of those constants, where mass may lie too
	Suspects []float64 // further places to look for a bound

	// Where the density has revived (see revival), Raw is 0. death is a place beyond
	// which that mattered, or 0.
	revived bool
	death   float64

	coarse, fine *Table // made on first use, as is moments
	moments      *law.Sums
}

// Eval is raw with every value checked. Where arithmetic has failed harmlessly, it
// gives the value just beside: the limit of 0/0, or 0 where no mass can lie.
func (t *Target) Eval(out, xs []float64) {
	t.Raw(out, xs)
	for i := firstFlaw(out); i < len(out); i++ {
		if x, y := xs[i], out[i]; !(y <= math.MaxFloat64) {
			b := t.Table()
			if !b.harmless(x, y) {
				panic(t.flaw(x))
			}
			out[i] = numeric.Curve(t.Quiet).At(x + math.Copysign(b.nudge(x), t.Hi-x-b.nudge(x)))
		}
	}
}

// firstFlaw is the index of the first NaN or +Inf, or len(ys).
//
//go:noinline
func firstFlaw(ys []float64) int {
	for i, y := range ys {
		if !(y <= math.MaxFloat64) {
			return i
		}
	}
	return len(ys)
}

// Quiet is eval for a search that ranges over places that the table has judged.
func (t *Target) Quiet(out, xs []float64) {
	t.Raw(out, xs)
	for i, y := range out {
		if !(y <= math.MaxFloat64) {
			out[i] = negInf
		}
	}
}

// Table surveys the density, on first use.
func (t *Target) Table() *Table {
	if t.coarse == nil {
		t.coarse = newTable(t)
	}
	return t.coarse
}

// harmless reports whether a log density y at x that is NaN or +Inf comes from
// arithmetic that fails where it cannot matter: ∞·0 far beyond the mass, 0/0 or a
// Pole at one point, or rounding that dips below 0.
func (b *Table) harmless(x, y float64) bool {
	t := b.Target
	if t.Whole {
		x = math.Round(x)
	}
	if y != inf {
		if size := LogNegative(t.Pdf, x); !math.IsNaN(size) {
			return size < b.Typical()-30
		}
	}
	if x < b.trusted[0] || x > b.trusted[1] {
		return true
	}
	for _, near := range [2]float64{x - b.nudge(x), x + b.nudge(x)} {
		if near > t.Lo && near < t.Hi && !(t.Raw.At(near) < inf) {
			return false
		}
	}
	return true
}

// nudge is a step from x that holds no mass to speak of.
func (b *Table) nudge(x float64) float64 { return max(1e-12*b.spread, 4*numeric.ULP(x)) }

func (t *Target) flaw(x float64) *fault.Error {
	if t.Whole {
		x = math.Round(x)
	}
	return Flawed(t.Name, x, t.Raw.At(x), !math.IsNaN(LogNegative(t.Pdf, x)))
}

// Flawed is the error for a log density y at x that is NaN or +Inf.
func Flawed(name string, x any, y float64, negative bool) *fault.Error {
	if y > 0 {
		return fault.New(fault.NotIntegrable, "%v is infinite at %v; if it only overflows there, give logpdf or a narrower support", name, x).For(name).With("x", x)
	}
	what := "NaN"
	if negative {
		what = "negative"
	}
	return fault.Arg(name, "%v is %v at %v; mend it, or give a support that leaves that out", name, what, x).With("x", x)
}

// plainest returns the one of xs, among those that pass, that is easiest to read in
// a message, or NaN.
func plainest(xs []float64, passes func(i int) bool) float64 {
	best, least := math.NaN(), inf
	for i, x := range xs {
		size := math.Abs(fast.Log(math.Abs(x) + 1e-9))
		if scaled := x * 100; scaled != math.Round(scaled) {
			size += 5
		}
		if size < least && passes(i) {
			best, least = x, size
		}
	}
	return best
}
