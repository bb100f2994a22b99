package reject

import (
	"math"
	"slices"

	"variate/core/internal/density"
	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
	"variate/core/internal/value"
)

// maxKnots ends the refinement of a hull. By then about one proposal in 5,000
// needs the density.
const maxKnots = 200

// adaptive is adaptive rejection. The abscissae that a generator's draws have added
// are kept in that generator, so its draws depend on nothing else.
type adaptive struct {
	target      *density.Target
	slope       numeric.Curve // nil for a function
	first, last *hull
	key         uint64

	proposed, accepted float64 // so far
}

func buildAdaptive(a *law.Args) *law.Dist {
	t := density.ReadTarget(a)
	s := &adaptive{target: t, slope: density.CurveOf(t.Logpdf.Derivative(0))}
	found := (&bracketer{Target: t}).start()
	// The user's points start the hull alone if they make a usable one.
	own := slices.DeleteFunc(slices.Clone(t.Points[:min(len(t.Points), maxKnots/2)]), func(x float64) bool { return x == t.Lo || x == t.Hi })
	if s.first = s.hullAt(own); s.first == nil || s.first.squeezed < 1e-4 {
		s.first = s.hullAt(append(own, found...))
	}
	if s.first == nil {
		t.Checked() // which says why, if it can
		panic(fault.New(fault.NotIntegrable, "%v is too narrow to put a hull over; shift and rescale the variable", t.Name).For(t.Name))
	}
	s.last = s.first
	for _, k := range s.first.knots {
		for _, x := range [...]float64{k.x, k.y, t.Lo, t.Hi} {
			s.key = (s.key ^ s.key>>32 ^ math.Float64bits(x)) * 0x9e3779b97f4a7c15
		}
	}
	return &law.Dist{Law: t, Sampler: s, Bytes: density.TableBytes, Info: func() value.Object {
		info := value.Of("points", s.first.xs, "hullSize", len(s.last.live), "tangents", s.slope != nil)
		if s.proposed > 0 {
			info = append(info, value.Field{Key: "acceptance", Value: s.accepted / s.proposed})
		}
		return info
	}}
}

func (s *adaptive) knotsAt(xs ...float64) []knot {
	knots := make([]knot, len(xs))
	for i, y := range numeric.Curve(s.target.Eval).All(xs) {
		knots[i] = knot{xs[i], y, math.NaN()}
		if s.slope != nil {
			if slope := s.slope.At(xs[i]); numeric.Finite(slope) {
				knots[i].slope = slope
			}
		}
	}
	return knots
}

func (s *adaptive) hullAt(xs []float64) *hull {
	return newHull(s.target, s.knotsAt(numeric.Sorted(slices.Clone(xs), s.target.Lo, s.target.Hi)...))
}

// recall returns the hull that g's draws have left.
func (s *adaptive) recall(g *rng.Gen) *hull {
	xs, last := g.Recall(s.key), s.last.xs
	switch {
	case len(xs) == 0 || len(xs) > maxKnots:
		return s.first
	case len(xs) == len(last) && &xs[0] == &last[0] || slices.Equal(xs, last):
		return s.last
	}
	if h := s.hullAt(xs); h != nil {
		return h
	}
	return s.first
}

// Fill implements law.Sampler.
func (s *adaptive) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	s.last = s.recall(g)
	for i := range out {
		out[i] = s.draw(g, t)
	}
	s.accepted += float64(len(out))
}

func (s *adaptive) draw(g *rng.Gen, t *trace.Log) float64 {
	for range rng.MaxTries {
		h, u1, u2 := s.last, g.Open(), g.Open()
		x, on := h.quantile(u1)
		s.proposed++
		if u2 <= on.sure && t == nil {
			return x
		}
		upper, lower, y := on.upper.at(x), on.lower.at(x), math.NaN()
		squeezed := u2 <= on.sure || u2 <= fast.Exp(lower-upper)
		if !squeezed {
			y = s.refine(g, x, on, t)
		}
		accepted := squeezed || u2 <= fast.Exp(y-upper)
		if t.Wants() {
			xs, ys, points, heights := h.outline()
			step := []any{
				"u1", u1, "u2", u2, "proposal", x, "upper", upper, "lower", lower, "logHeight", upper + math.Log(u2),
				"squeezed", squeezed, "accepted", accepted, "hull", xs, "hullHeights", ys, "points", points, "pointHeights", heights,
			}
			if !squeezed {
				step = append(step, "logDensity", y)
			}
			t.Step(step...)
		}
		if accepted {
			return x
		}
		t.Reject()
	}
	panic(rng.Stuck())
}

// refine evaluates the density at x, holds it against both hulls, and adds a knot.
func (s *adaptive) refine(g *rng.Gen, x float64, on *segment, t *trace.Log) float64 {
	h, k := s.last, s.knotsAt(x)[0]
	y := k.y
	t.Evaluated(1)
	if allowed := 1e3 * density.Roundoff(on.upper.y); y > on.upper.at(x)+allowed || y < on.lower.at(x)-allowed {
		panic(notConcave(s.target.Name, x))
	}
	if len(h.knots) >= maxKnots || numeric.Denormal(y) && y < h.live[len(h.live)/2].y-30 {
		return y
	}
	i := after(h.knots, x)
	// Knots that nearly meet would make a chord whose slope is all rounding.
	if i > 0 && i < len(h.knots) {
		a, b := h.knots[i-1].x, h.knots[i].x
		if min(x-a, b-x) < (b-a)/1000 {
			k = s.knotsAt(a/2 + b/2)[0]
			t.Evaluated(1)
		}
		if k.x <= a || k.x >= b {
			return y
		}
	} else if i > 0 && h.knots[i-1].x == x {
		return y
	}
	knots := slices.Insert(slices.Clone(h.knots), i, k)
	// Only the innermost wall on each side matters.
	if n := len(knots); knots[1].y == negInf {
		knots = knots[1:]
	} else if knots[n-2].y == negInf {
		knots = knots[:n-1]
	}
	if next := newHull(s.target, knots); next != nil {
		s.last = next
		g.Remember(s.key, next.xs)
	}
	return y
}
