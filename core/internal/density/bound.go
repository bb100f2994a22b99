package density

import (
	"math"
	"slices"

	"variate/core/internal/fault"
)

const (
	// depth is how far below its typical height a density is followed in the search
	// for a bound. Beyond lies less mass than a double can hold.
	depth = 690
	// forgiven is the shortfall in a user's bound that is put down to its having
	// been rounded to seven digits, and is made good.
	forgiven = 1e-6
	// leastAcceptance is the rate below which a sampler is refused.
	leastAcceptance = 1e-6
)

// slack is the excess over a log bound that rounding can explain.
func slack(logBound float64) float64 { return 1e-7 + 64*epsilon*math.Abs(logBound) }

// margin raises a supremum that was found to a bound that is safe.
func margin(logSup float64) float64 { return logSup + 1e-10 + 8*epsilon*math.Abs(logSup) }

// typical is the log of a height that the density has where its mass is.
func (b *table) typical() float64 { return b.logIntegral() - math.Log(b.spread) }

// places lists where on [lo, hi] to look for a bound: at the probes, and across
// every panel with mass, for the mass may be far narrower than the probes are apart.
func (b *table) places(lo, hi float64) []float64 {
	inner := slices.Clone(b.target.suspects)
	for i := range b.panels {
		if p := &b.panels[i]; p.closure == nil && p.mass > 1e-9*b.total {
			inner = append(inner, grid(p.a, p.b, 4)...)
		} else {
			inner = append(inner, p.a)
		}
	}
	return merge(b.probes[countUpTo(b.probes, lo):countUpTo(b.probes, hi)], ordered(append(inner, lo, hi), lo, hi))
}

// supremum finds the greatest value of log f + weight on [lo, hi]. Where there is
// none, y is +Inf and x is the place toward which it grows.
func (b *table) supremum(weight curve, lo, hi float64) peak {
	t, typical := b.target, b.typical()
	floor := typical - depth
	if typical > -670 && typical < 0 {
		floor = max(floor, -700) // below this a function's values are denormal
	}
	weighted := func(floor float64) curve {
		return func(out, xs []float64) {
			t.quiet(out, xs)
			for i, w := range weight.all(xs) {
				// One end point carries no mass, whatever the weight is there.
				if y := out[i] + w; out[i] > floor && (y < inf || y == inf && xs[i] > lo && xs[i] < hi) {
					out[i] = y
				} else {
					out[i] = negInf
				}
			}
		}
	}
	f := weighted(floor)
	xs := b.places(lo, hi)
	found := peaks(f, xs, f.all(xs))
	if len(found) == 0 {
		return peak{lo, negInf}
	}
	top := found[0]
	if top.y == inf {
		return top
	}
	for _, x := range slices.Concat([]float64{lo, hi, 0, top.x}, b.poles) {
		if whole := weighted(negInf); finite(x) && (pole(whole, x, 1, hi-x) != nil && x >= lo || pole(whole, x, -1, x-lo) != nil && x <= hi) {
			return peak{x, inf}
		}
	}
	centre, end, cut := b.centre, b.hi, t.cut[1]
	if top.x < centre {
		end, cut = b.lo, t.cut[0]
	}
	atCut := cut && math.Abs(top.x-end) <= 1+1e-6*math.Abs(end)
	if t.raw.at(top.x) > floor+20 && math.Abs(top.x) < 1e-3*farthest && !atCut {
		return top
	}
	// The greatest value is at the fringe of the search. Does it level off there?
	inward := []float64{centre + (top.x-centre)/2, centre + (top.x-centre)/4}
	if gap := top.x - end; !atCut && math.Abs(gap) < math.Abs(top.x-centre)/8 {
		inward = []float64{end + 2*gap, end + 4*gap}
	} else {
		end = math.Copysign(inf, top.x-centre)
	}
	if ys := f.all(inward); keepsRising(top.y, ys[0], ys[1]) {
		return peak{end, inf}
	}
	return top
}

// keepsRising reports whether values at distances that double, the outermost
// first, grow without limit.
func keepsRising(outer, middle, inner float64) bool {
	return outer-middle > 1e-4+slack(outer) && outer-middle > 0.75*(middle-inner) && middle > negInf
}

// violated is the error for a bound that the density exceeds at x. what names the
// bound; logBound would do.
func violated(parameter, what string, x any, logBound float64) *fault.Error {
	bound := math.Exp(logBound)
	mend := fault.Number(roundUp(bound))
	if !(bound > 1e-300 && bound < 1e300) || parameter == "logBound" {
		mend = "exp(" + fault.Number(roundUp(logBound)) + ")"
	}
	return fault.New(fault.BoundViolated, "%v is too small at %v, so the draws would be biased; %v would do", what, x, mend).
		For(parameter).With("x", x).With("bound", bound).With("logBound", logBound)
}

// roundUp is a short number that is no less than x.
func roundUp(x float64) float64 {
	scale := math.Pow(10, 6-math.Floor(math.Log10(math.Abs(x))))
	if !(scale >= 1 && scale < 1e22) {
		return x
	}
	return math.Ceil(x*scale) / scale
}

// tooRare is the error for a sampler that would hardly ever accept.
func tooRare(parameter string, acceptance float64, mend string) *fault.Error {
	return fault.New(fault.NoAcceptance, "a proposal would be accepted with chance %v, too seldom to draw; %v", fault.Short(acceptance), mend).For(parameter)
}
