package reject

import (
	"math"

	"variate/core/internal/density"
	"variate/core/internal/fast"
	"variate/core/internal/kernel"
	"variate/core/internal/numeric"
	"variate/core/internal/rng"
)

// proposeFlat draws uniform proposals, each followed by its U, and returns the log
// of the envelope.
func (s *rejector) proposeFlat(g *rng.Gen, xs, u []float64) float64 {
	pairs, width := s.scratch[:2*len(xs)], s.ends[1]-s.ends[0]
	kernel.FillUniform(g, pairs, 0, 1)
	spread(pairs, xs, u, s.ends[0], width)
	return s.logBound - fast.Log(width)
}

//go:noinline
func spread(pairs, xs, us []float64, lo, width float64) {
	us = us[:len(xs)]
	for i := range xs {
		u := pairs[2*i+1]
		if u == 0 {
			u = rng.Least
		}
		xs[i], us[i] = lo+width*pairs[2*i], u
	}
}

// tryFlat gives what try gives, sooner, for a uniform proposal inside the support
// and no squeeze. raw is the log density, unchecked.
func (s *rejector) tryFlat(g *rng.Gen, xs []float64, raw numeric.Curve) int {
	u, ys := s.u[:len(xs)], s.ratio[:len(xs)]
	level, allowed := s.proposeFlat(g, xs, u), density.Slack(s.logBound)
	raw(ys, xs)
	left, seen := sift(xs, u, ys, 0, 0, level, allowed)
	for seen < len(xs) {
		if ys[seen] = s.logTarget.At(xs[seen]); ys[seen]-level > allowed {
			point := xs[seen : seen+1]
			panic(s.violated(point, s.search(point)))
		}
		left, seen = sift(xs, u, ys, left, seen, level, allowed)
	}
	fast.ExpAll(ys[:left])
	kept, _ := keep(xs, u, ys[:left], 1, inf)
	return kept
}

// sift drops the proposals that a cubic bound on exp shows to be refused, and
// leaves the others in front with their log ratios. It goes on from the given
// counts, and stops at a log density that is not a number under the envelope.
//
//go:noinline
func sift(xs, us, ys []float64, left, seen int, level, allowed float64) (_, _ int) {
	us, ys = us[:len(xs)], ys[:len(xs)]
	for ; seen < len(xs); seen++ {
		u, fall := us[seen], level-ys[seen]
		if !(fall >= -allowed) {
			break
		}
		xs[left], us[left], ys[left] = xs[seen], u, -fall
		left += 1 - int(math.Float64bits(1+1e-9-u*(1+fall*(1+fall*(0.5+fall*(1.0/6)))))>>63)
	}
	return left, seen
}
