// Package density samples from a density that the user supplies, known only up
// to a constant.
//
// Everything works on the log density. A survey of some ten thousand probes
// finds the modes, edges and poles; adaptive quadrature turns that into a table
// of masses, which gives the law; and each method builds on the two.
package density

import (
	"math"
	"slices"

	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/formula"
)

const (
	epsilon = 0x1p-52
	// block is the most values that a sampler evaluates at once.
	block = 256
)

var (
	inf    = math.Inf(1)
	negInf = math.Inf(-1)
)

// curve is a function of one variable that is evaluated a block at a time. out
// and xs do not overlap.
type curve func(out, xs []float64)

func (c curve) at(x float64) float64 {
	pair := []float64{0, x}
	c(pair[:1], pair[1:])
	return pair[0]
}

func (c curve) all(xs []float64) []float64 {
	out := make([]float64, len(xs))
	c(out, xs)
	return out
}

// target is an unnormalised log density on [lo, hi].
type target struct {
	name   string // the parameter that holds it
	raw    curve  // NaN where the density is negative or NaN
	lo, hi float64
	// pdf is nil where the user gave the logarithm, and both are for a function
	// in Go.
	pdf, logpdf *formula.Formula
	// cut marks an end that only limits the search, and stands for infinity.
	cut      [2]bool
	whole    bool      // raw rounds x to a whole number
	points   []float64 // the user's own
	hunches  []float64 // further places to look for mass
	suspects []float64 // further places to look for a bound
	guesses  []float64 // where the constants of a formula point

	coarse, fine *table // made on first use
}

// eval is raw with every value checked. Where arithmetic has failed harmlessly, it
// gives the value just beside: the limit of 0/0, or 0 where no mass can lie.
func (t *target) eval(out, xs []float64) {
	t.raw(out, xs)
	for i := firstFlaw(out); i < len(out); i++ {
		if x, y := xs[i], out[i]; !(y <= math.MaxFloat64) {
			b := t.table()
			if !b.excuses(x, y) {
				panic(t.flaw(x))
			}
			out[i] = curve(t.quiet).at(x + math.Copysign(b.hair(x), t.hi-x-b.hair(x)))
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

// quiet is eval for a search that ranges over places that the table has judged.
func (t *target) quiet(out, xs []float64) {
	t.raw(out, xs)
	for i, y := range out {
		if !(y <= math.MaxFloat64) {
			out[i] = negInf
		}
	}
}

func (t *target) table() *table {
	if t.coarse == nil {
		t.coarse = newTable(t)
	}
	return t.coarse
}

// excuses reports whether a log density y at x that is NaN or +Inf comes from
// arithmetic that fails where it cannot matter: ∞·0 far beyond the mass, 0/0 or a
// pole at one point, or rounding that dips below 0.
func (b *table) excuses(x, y float64) bool {
	t := b.target
	if t.whole {
		x = math.Round(x)
	}
	if y != inf {
		if size := logNegative(t.pdf, x); !math.IsNaN(size) {
			return size < b.typical()-30
		}
	}
	if x < b.trusted[0] || x > b.trusted[1] {
		return true
	}
	for _, near := range [2]float64{x - b.hair(x), x + b.hair(x)} {
		if near > t.lo && near < t.hi && !(t.raw.at(near) < inf) {
			return false
		}
	}
	return true
}

// hair is a step from x that holds no mass to speak of.
func (b *table) hair(x float64) float64 { return max(1e-12*b.spread, 4*ulp(x)) }

func (t *target) flaw(x float64) *fault.Error {
	if t.whole {
		x = math.Round(x)
	}
	return flawed(t.name, x, t.raw.at(x), !math.IsNaN(logNegative(t.pdf, x)))
}

// flawed is the error for a log density y at x that is NaN or +Inf.
func flawed(name string, x any, y float64, negative bool) *fault.Error {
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

// denormal reports whether a log density may have come from a number too small
// to hold its precision.
func denormal(y float64) bool { return y < -700 && y > -746 }

// ulp is the spacing of the doubles just above |x|.
func ulp(x float64) float64 {
	x = math.Abs(x)
	return math.Nextafter(x, inf) - x
}

func finite(x float64) bool { return x-x == 0 }

// ordered sorts xs, and drops repeats and whatever is not a finite number in
// [lo, hi].
func ordered(xs []float64, lo, hi float64) []float64 {
	xs = slices.DeleteFunc(xs, func(x float64) bool { return !(x >= lo && x <= hi && finite(x)) })
	slices.Sort(xs)
	return slices.Compact(xs)
}

// countUpTo counts the entries of the sorted xs that are ≤ x.
func countUpTo(xs []float64, x float64) int {
	lo, hi := 0, len(xs)
	for lo < hi {
		if mid := (lo + hi) >> 1; xs[mid] <= x {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}

// between splits [a, b]: in the middle, or by ratio where it spans octaves.
func between(a, b float64) float64 {
	if a > 0 && b > 8*a || b < 0 && a < 8*b {
		return math.Copysign(math.Sqrt(math.Abs(a))*math.Sqrt(math.Abs(b)), a)
	}
	return a/2 + b/2
}
