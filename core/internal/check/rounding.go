package check

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/numeric"
	"variate/core/internal/value"
)

// rounding says how a sample was rounded: to origin plus a multiple of step, or to
// some significant digits, whichever is the coarser at each value. Either may be 0
// for none, so the zero value means exact.
type rounding struct {
	step, origin float64
	digits       int
	// byDigits is whether the sample shows that digits, and not step alone, is at work.
	byDigits bool
}

func (r rounding) exact() bool { return r.step == 0 && r.digits == 0 }

// spacing is the distance between the rounded values around x.
func (r rounding) spacing(x float64) float64 {
	if r.digits == 0 || x == 0 {
		return r.step
	}
	return max(r.step, math.Pow10(decade(x)+1-r.digits))
}

func decade(x float64) int { return int(math.Floor(math.Log10(math.Abs(x)) + 2e-15)) }

// round rounds x, unless the doubles are as coarse there.
func (r rounding) round(x float64) float64 {
	if numeric.Finite(x) && !r.exact() {
		step := r.spacing(x)
		if steps := (x - r.origin) / step; math.Abs(steps) < 0x1p50 {
			return r.origin + math.RoundToEven(steps)*step
		}
	}
	return x
}

// roundAll rounds xs in place, which keeps their order.
func (r rounding) roundAll(xs []float64) {
	for i := 0; i < len(xs) && !r.exact(); i++ {
		xs[i] = r.round(xs[i])
	}
}

// coarser is a rounding that is nowhere finer than r or other.
func (r rounding) coarser(other rounding) rounding {
	if other.step > r.step || other.step == r.step && r.origin == 0 {
		r.step, r.origin = other.step, other.origin
	}
	if r.digits == 0 || other.digits > 0 && other.digits < r.digits {
		r.digits = other.digits
	}
	return r
}

// cell spans the numbers that round as x does. At a power of ten it may be lopsided.
func (r rounding) cell(x float64) (lo, hi float64) {
	if x = r.round(x); r.exact() || !numeric.Finite(x) {
		return x, x
	}
	hair := 1e-13 * math.Abs(x)
	return x - r.spacing(x-hair)/2, x + r.spacing(x+hair)/2
}

func (r rounding) String() string {
	if r.byDigits {
		return fault.Sprintf("%v significant digit%v", r.digits, plural(r.digits))
	}
	if places := -decade(r.step); places > 0 && isMultiple(math.Pow10(-places), r.step) {
		return fault.Sprintf("%v decimal%v", places, plural(places))
	}
	if r.step == 1 {
		return "whole numbers"
	}
	return "multiples of " + fault.Short(r.step)
}

func plural(count int) string {
	if count == 1 {
		return ""
	}
	return "s"
}

// readResolution reads the option resolution for the sorted xs.
func readResolution(options value.Object, xs []float64) (r rounding, auto bool) {
	given, ok := options.Lookup("resolution")
	if !ok {
		return r, false
	}
	if text, _ := given.(string); text == "auto" {
		return detectRounding(xs), true
	}
	if r.step, ok = given.(float64); !ok || !(r.step >= 0) || math.IsInf(r.step, 0) {
		panic(value.Wrong("resolution", `the step that the values were rounded to, such as 0.01, or "auto"`, given))
	}
	// The middles of bins lie a step apart too, but need not be multiples of it.
	middle := xs[len(xs)/2]
	if r.step > 0 && !isMultiple(middle, r.step) && all(xs, func(x float64) bool { return isMultiple(x-middle, r.step) }) {
		r.origin = middle - r.round(middle)
	}
	return r, false
}

// all reports whether each finite value of the sorted xs passes.
func all(xs []float64, passes func(x float64) bool) bool {
	for i, x := range xs {
		if (i == 0 || x != xs[i-1]) && numeric.Finite(x) && !passes(x) {
			return false
		}
	}
	return true
}

// isMultiple forgives the error of the arithmetic that did the rounding, and of
// keeping its result in single precision.
func isMultiple(x, step float64) bool {
	steps := math.Abs(x / step)
	slack := 1e-9 + 2e-15*steps
	if float64(float32(x)) == x {
		slack += min(1.2e-7*steps, 0.05)
	}
	return math.Abs(steps-math.Round(steps)) <= slack
}

// mostDigits is where rounding stops mattering to a test of any sample that fits in memory.
const mostDigits = 12

// detectRounding finds the coarsest rounding that leaves the sorted xs as they are.
func detectRounding(xs []float64) (r rounding) {
	xs = finite(xs)
	constant := len(xs) == 0 || xs[0] == xs[len(xs)-1]
	if constant && (len(xs) == 0 || len(xs) >= fewValues) {
		return r // a stuck sampler is likelier than a rounding that hides everything
	}
	size := magnitude(xs)
	if size == 0 {
		size = 1
	}
	place := min(decade(size), 0)
	if all(xs, func(x float64) bool {
		for ; size < math.Pow10(place+mostDigits) && place > -300; place-- {
			if isMultiple(x, math.Pow10(place)) {
				return true
			}
		}
		return false
	}) {
		r.step = math.Pow10(place)
	}
	r.step = widerStep(xs, r.step)

	digits := 1
	if constant || !all(xs, func(x float64) bool {
		for ; digits <= mostDigits; digits++ {
			if math.Abs(x) < 1e-290 || isMultiple(x, math.Pow10(decade(x)+1-digits)) {
				return true
			}
		}
		return false
	}) {
		return r
	}
	// Chance alone ends the largest value or two in a 0, and any power of ten ends in many.
	r.digits = digits
	coarser := 0
	for i := 0; i < len(xs) && !r.byDigits; i++ {
		if x := xs[i]; x != 0 && r.spacing(x) > 1.5*r.step && !isMultiple(math.Pow10(decade(x)), x) {
			coarser++
		}
		r.byDigits = coarser >= 6 || r.step == 0
	}
	return r
}

// widerStep finds a step such as 0.25, 5 or 1/60, as the least gap between values.
func widerStep(xs []float64, step float64) float64 {
	gap, gaps := math.Inf(1), 0
	for i := 1; i < len(xs); i++ {
		if next := xs[i] - xs[i-1]; next > 1e-14*math.Abs(xs[i]) {
			gap, gaps = min(gap, next), gaps+1
		}
	}
	top := max(-xs[0], xs[len(xs)-1])
	if len(xs) < 20 || gaps < 2 || gap < 1.5*step || top > 1e7*gap {
		return step
	}
	if step > 0 {
		gap = math.Round(gap/step) * step
	} else {
		gap = top / math.Round(top/gap)
	}
	if all(xs, func(x float64) bool { return isMultiple(x, gap) }) {
		return gap
	}
	return step
}

// finite drops the infinite ends of a sorted sample.
func finite(xs []float64) []float64 {
	return xs[atMost(xs, math.Inf(-1)):atMost(xs, math.MaxFloat64)]
}

// magnitude is the size of a typical value of the sorted, finite xs.
func magnitude(xs []float64) float64 {
	if len(xs) == 0 {
		return 0
	}
	if size := max(-xs[len(xs)/8], xs[len(xs)-1-len(xs)/8]); size > 0 {
		return size
	}
	return max(-xs[0], xs[len(xs)-1])
}
