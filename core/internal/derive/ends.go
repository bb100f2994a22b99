package derive

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
)

// end gives an end of p, 0 for from and 1 for to, with the sign that leads into p and
// the index of the point nearest it.
func (p *piece) end(end int) (x, inward float64, nearest int) {
	if end == 0 {
		return p.from, 1, 0
	}
	return p.to, -1, len(p.xs) - 1
}

// approach gives the points that lie 2^k least steps from an end of p. It reports
// whether those steps are coarse, as they are beside any finite end but 0, and there
// too for a map that takes a tiny x only as 1 − x or the like.
func (s *survey) approach(p *piece, end int) (point func(k int) float64, coarse bool) {
	anchor, inward, _ := p.end(end)
	step := math.Abs(math.Nextafter(anchor, inward*infinity) - anchor)
	if coarse = anchor != 0 && numeric.Finite(anchor); anchor == 0 {
		if step = 0x1p-1020; s.at(inward*0x1p-62) == s.at(inward*0x1p-1000) && s.unit > 0x1p-20 {
			step, coarse = 0x1p-53, true
		}
	}
	return func(k int) float64 {
		if !numeric.Finite(anchor) {
			return math.Ldexp(-inward, 1020-k)
		}
		return min(max(anchor+math.Ldexp(inward*step, k), numeric.NextUp(p.from)), numeric.NextDown(p.to))
	}, coarse
}

// limit is the furthest that the map gets towards an end of p.
func (s *survey) limit(p *piece, end int) float64 {
	anchor, _, nearest := p.end(end)
	lo, hi := s.base.Support()
	x, y := p.xs[nearest], p.ys[nearest]
	if anchor > lo && anchor < hi && s.base.Nature != law.Integers && s.base.LogPDF(x) == -infinity && p.mass > 1e-12 {
		// The piece starts in a gap of the base.
		share := p.mass * math.Abs(float64(end)-1e-3)
		if s.base.Discrete() {
			share = p.mass*float64(end) + 1e-13*float64(1-2*end)
		}
		inner := s.base.QuantileOf(min(s.base.CDF(p.from)+share, 1), max(s.base.SF(p.from)-share, 0))
		if s.base.Nature == law.Continuous {
			inner, _ = numeric.Bisect(func(x float64) bool { return s.base.LogPDF(x) > -infinity }, inner, x)
		}
		if s.base.Discrete() || s.base.Nature == law.Continuous && s.between(min(x, inner), max(x, inner), false) < 1e-14 {
			return s.at(inner)
		}
	}
	if s.base.Nature != law.Continuous && numeric.Finite(anchor) && (s.base.Discrete() || s.base.Mass(x) > 0) {
		return y
	}
	point, _ := s.approach(p, end)
	near, middle, last := s.at(point(12)), s.at(point(20)), s.at(anchor)
	rise, before := near-middle, middle-s.at(point(28))
	switch {
	// Rounding can mimic a pole, but by a lone step, or against the run of the piece.
	case rise/before > 0.999 && math.Abs(rise) > 1e-6*math.Abs(near) && before != 0 && rise*float64(p.direction*(2*end-1)) > 0:
		return math.Copysign(infinity, rise)
	case (last-y)*math.Copysign(1, rise) > 0 && rise != 0 && (!numeric.Finite(anchor+last) || math.Abs(last-y) < 1e3*math.Abs(rise)):
		return last
	case math.Abs(last-y) <= 0x1p-50*math.Abs(y) && (last < y) == (p.falling() == (end == 1)):
		return last
	case math.Abs(y) < 1e-300:
		return 0
	}
	return y
}

// warning words what the law, or the draws, may have wrong.
func (s *survey) warning() string {
	const worthSaying = 1e-12
	if s.unresolved > worthSaying {
		return "map turns round too often in the base's tails to be followed: probabilities may be out by " + fault.Short(s.unresolved)
	}
	share, at := 0.0, 0.0
	for _, p := range s.pieces[:min(len(s.pieces), 16)] {
		for end := 0; end < 2 && s.base.Nature == law.Continuous; end++ {
			point, _ := s.approach(p, end)
			x := point(0)
			// That matters where the map still has far to go from the last double.
			if y := s.at(x); math.Abs(p.limits[end]-y) > 1e-6*math.Abs(y-p.ys[len(p.ys)/2]) && numeric.Finite(y) {
				if mass := s.between([2]float64{p.from, x}[end], [2]float64{x, p.to}[end], false); mass > worthSaying {
					share += mass
					at, _, _ = p.end(end)
				}
			}
		}
	}
	if share > 0 {
		return fault.Sprintf("a share of about %v of the base's draws round to %v before map acts on them, so those draws are wrong, and may be infinite", fault.Short(share), at)
	}
	if s.base.Nature == law.Continuous && !numeric.Finite(s.hi-s.lo) {
		// A tail that cannot be told leaves the share at 0.
		_ = fault.Catch(func() { share = s.Tail(math.MaxFloat64, law.Upper) + s.Tail(-math.MaxFloat64, law.Lower) })
	}
	if share > worthSaying {
		return fault.Sprintf("map is infinite at a share of about %v of the base's draws; if that comes from overflow or rounding, the far tail and the moments may be wrong too", fault.Short(share))
	}
	return ""
}
