package gradient

import (
	"math"

	"variate/core/internal/formula"
	"variate/core/internal/law"
)

// findJump looks for a discontinuity of f where d has mass. At one, the pathwise
// estimator would be biased with nothing to show it: for x > 0 it is exactly 0.
// The cells are of equal mass, and by factors of 100 in the tails. Two jumps that
// cancel within one cell can be missed.
func findJump(f *formula.Formula, d *law.Dist) (x float64, found bool) {
	const body, tails = 128, 5
	var cuts []float64
	for i := 1 - tails; i < body+tails; i++ {
		switch {
		case i < 1:
			cuts = append(cuts, d.Quantile(math.Pow10(2*i-4)))
		case i < body:
			cuts = append(cuts, d.Quantile(float64(i)/body))
		default:
			cuts = append(cuts, d.ISF(math.Pow10(2*(body-i)-4)))
		}
	}
	// A step this small beside the changes across the body is taken for rounding.
	least := 0.0
	for i := tails + 1; i < body+tails-1; i++ {
		least += 1e-7 * math.Abs(f.At(cuts[i])-f.At(cuts[i-1]))
	}
	for i, b := range cuts[1:] {
		// The cells overlap, or a jump exactly at a cut would belong to neither.
		if x, found = jumpWithin(f, cuts[i], b+(cuts[min(i+2, len(cuts)-1)]-b)*0x1p-20, least); found {
			return x, true
		}
	}
	return 0, false
}

// jumpWithin halves [a, b] toward its larger second difference, which soon dies
// away where f is continuous. What is left at the end is a jump if it dwarfs the
// changes just beside it.
func jumpWithin(f *formula.Formula, a, b, least float64) (x float64, found bool) {
	fa, fm, fb := f.At(a), f.At(a/2+b/2), f.At(b)
	for i := 0; i < 60 && b-a > 0x1p-44*math.Abs(a); i++ {
		m := a/2 + b/2
		fl, fr := f.At(a/2+m/2), f.At(m/2+b/2)
		left, right := math.Abs(fa-2*fl+fm), math.Abs(fm-2*fr+fb)
		if !(max(left, right) > least+1e-12*math.Abs(fm)) {
			return 0, false
		}
		if left > right {
			b, fb, fm = m, fm, fl
		} else {
			a, fa, fm = m, fm, fr
		}
	}
	w := b - a
	beside := math.Abs(fa-f.At(a-w)) + math.Abs(f.At(b+w)-fb)
	if a <= w && b >= -w {
		a = 0
	}
	return a, math.Abs(fb-fa) > 8*beside+least
}

// heavy reports whether |f| grows about as fast as the mass falls in a tail of d.
func heavy(f *formula.Formula, d *law.Dist) bool {
	for _, side := range []law.Side{law.Lower, law.Upper} {
		near, far := math.Abs(f.At(d.Inverse(1e-8, side))), math.Abs(f.At(d.Inverse(1e-11, side)))
		if centre := math.Abs(f.At(d.Inverse(1e-5, side))); centre > 0 && near > 500*centre && far >= 500*near {
			return true
		}
	}
	return false
}
