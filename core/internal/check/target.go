package check

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/value"
)

// target is a law as a sample shows it: through the sample's rounding, and with
// its atoms known only to the last few bits, since k/10 is not always 0.1·k.
type target struct {
	*law.Dist
	rounding
	noise float64 // what a sum of the sample's values may leave in place of 0
}

// newTarget sorts xs, and reads the option resolution.
func newTarget(xs []float64, d *law.Dist, options value.Object) target {
	if d.Law == nil {
		panic(d.Lacks("cdf to test against"))
	}
	order("x", xs)
	t := target{Dist: d, noise: 1e-15 * magnitude(finite(xs))}
	r, auto := readResolution(options, xs)
	// The values of a discrete law look rounded when they are not.
	switch {
	case !auto || !d.Discrete():
		t.rounding = r
	case r.byDigits && r.digits >= 3 && d.Nature == law.Integers && (r.step == 0 || r.step >= 1):
		t.rounding = rounding{step: 1, digits: r.digits, byDigits: true}
	case d.Nature == law.Atoms && (r.byDigits || r.step < 1) && !math.IsNaN(t.findImpossible(xs)):
		t.rounding = r
	}
	return t
}

// margin is how far arithmetic may have moved x.
func (t target) margin(x float64) float64 {
	switch {
	case math.IsInf(x, 0):
		return 0
	case t.Nature == law.Continuous && t.exact():
		return numeric.ULP(min(math.Abs(x), 1e308))
	case t.Nature == law.Mixed && t.exact() && x == 0:
		return math.SmallestNonzeroFloat64
	}
	return 1e-14*math.Abs(x) + t.noise + math.SmallestNonzeroFloat64
}

// reach spans, in (lo, hi], all the draws that the sample may show as x.
func (t target) reach(x float64) (lo, hi float64) {
	lo, hi = t.cell(x)
	return min(lo-t.margin(lo), math.MaxFloat64), max(hi+t.margin(hi), -math.MaxFloat64)
}

// cutAbove parts the draws that show as x from larger ones. Those between cut and
// doubt may show on either side.
func (t target) cutAbove(x float64) (cut, doubt float64) {
	_, hi := t.cell(x)
	switch margin := t.margin(hi); {
	case !t.exact():
		return hi + margin, hi - margin
	case t.Nature == law.Continuous:
		return x, numeric.NextUp(x)
	default:
		return x + margin, x + margin
	}
}

// between is P(lo < X ≤ hi).
func (t target) between(lo, hi float64) float64 {
	if below := t.CDF(lo); below < 0.5 {
		return t.CDF(hi) - below
	}
	return t.SF(lo) - t.SF(hi)
}

// outside reports whether x lies beyond the ends of the support.
func (t target) outside(x float64) bool {
	first, last := t.Support()
	lo, hi := t.reach(x)
	if t.Nature == law.Continuous && t.exact() {
		lo, hi = x, x
	}
	// An infinite draw is right where mass lies past the largest float.
	return hi < first || lo > last ||
		math.IsInf(x, -1) && t.CDF(-math.MaxFloat64) == 0 || math.IsInf(x, 1) && t.SF(math.MaxFloat64) == 0
}

// findImpossible returns one of the sorted xs that the law cannot give, or NaN.
func (t target) findImpossible(xs []float64) float64 {
	for _, x := range [...]float64{xs[0], xs[len(xs)-1]} {
		if t.outside(x) {
			return x
		}
	}
	if !t.Discrete() {
		return t.findInGap(xs)
	}
	found := math.NaN()
	all(xs, func(x float64) bool {
		if math.IsInf(t.LogPDF(x), -1) && t.between(t.reach(x)) <= 0 {
			found = x
		}
		return found != x
	})
	return found
}

// findInGap looks for a value around which the density is 0. A density may be
// costly, so it tries only the most isolated values of each stretch of the sample.
func (t target) findInGap(xs []float64) (found float64) {
	first, last := t.Support()
	empty := func(x float64) bool {
		near := 1e-9*math.Abs(x) + 0x1p-1022
		lo, hi := t.reach(x)
		if lo, hi = lo-near, hi+near; !(lo > first && hi < last) {
			return false
		}
		return math.IsInf(t.LogPDF(x), -1) && t.Mass(x) == 0 && t.CDF(lo) == t.CDF(hi)
	}
	found = math.NaN()
	// A law that has a cdf but no density is tested by its cells alone.
	err := fault.Catch(func() {
		for size := len(xs)/256 + 1; len(xs) > 0 && math.IsNaN(found); xs = xs[min(size, len(xs)):] {
			left, right := xs[0], xs[0]
			for i := 1; i <= size && i < len(xs); i++ {
				if xs[i]-xs[i-1] > right-left {
					left, right = xs[i-1], xs[i]
				}
			}
			if empty(left) {
				found = left
			} else if empty(right) {
				found = right
			}
		}
	})
	if err != nil && err.Code != fault.Unsupported {
		panic(err)
	}
	return found
}
