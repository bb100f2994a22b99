package special

import "math"

const (
	// logNegligible is the logarithm of a relative error that rounding hides.
	logNegligible = -38
	// Past hugeShape the first guess at a quantile is right to rounding.
	hugeShape = 1e24
)

// smaller restates a tail probability as the one that is at most ½.
func smaller(p float64, upper bool) (float64, bool) {
	if p > 0.5 {
		return 1 - p, !upper
	}
	return p, upper
}

func normalScore(p float64, upper bool) float64 {
	if upper {
		return -NormalQuantile(p)
	}
	return NormalQuantile(p)
}

// wilsonHilferty approximates log(X/a) for the gamma variable of normal score z.
func wilsonHilferty(a, z float64) float64 {
	return 3 * math.Log1p(max(z/(3*math.Sqrt(a))-1/(9*a), -0.9))
}

// solve finds the s at which a log-concave law has the target tail. At a point,
// at returns the tail, the log density and minus the slope of the log density.
//
// The log tail is concave, so Newton's method converges from anywhere, but only by
// one unit a step where the tail is doubly exponential. So each step is exact for
// a slope that changes exponentially, which also makes the convergence cubic.
func solve(target tail, s float64, at func(s float64) (t tail, logDensity, fall float64)) float64 {
	lo, hi := math.Inf(-1), math.Inf(1)
	for range 200 {
		t, logDensity, fall := at(s)
		log := t.logOf(target.upper)
		miss, slope := target.log-log, math.Exp(logDensity-log)
		if target.upper {
			slope = -slope
		}
		if (miss > 0) != target.upper {
			lo = s
		} else {
			hi = s
		}
		step := miss / slope
		bend := step * (-fall - slope)
		if bend > -0.9 && bend != 0 {
			step *= math.Log1p(bend) / bend
		}
		next := s + step
		switch {
		case next == s || math.Abs(miss) < 1e-6 && math.Abs(bend) < 1e-6 && math.Abs(step) < 1e-5:
			return next
		case next > lo && next < hi:
			s = next
		case math.IsInf(lo, 0):
			s -= 1 + math.Abs(s)
		case math.IsInf(hi, 0):
			s += 1 + math.Abs(s)
		default:
			if s = lo/2 + hi/2; s == lo || s == hi {
				return s
			}
		}
	}
	return s
}
