package derive

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
)

// edge is the law near an end of a piece where the map stretches the last few doubles
// of the base over a wide range, as log(1 − x) does at 1. The mass beyond a point is
// tabulated against the map's value, in a scale that makes its logarithm straight for
// the usual maps: powers and logarithms. It is interpolated between those doubles,
// and continued past the last.
type edge struct {
	upper    bool
	reach    float64 // the point of the base up to which the table serves
	us, logs [edgePoints]float64
	// u is y if sign is 0, and else log(sign·(y − origin)).
	origin, sign float64
	slope, bend  float64 // of logs against us at the end, and the change of that over a span
}

const (
	edgePoints = 30
	edgeSpan   = 8 // points
)

// edge returns that at an end of p, or nil if the map needs none there.
func (s *survey) edge(p *piece, end int) *edge {
	if !p.hasEdge[end] && s.base.Nature == law.Continuous && s.nature != law.Atoms {
		_ = fault.Catch(func() { p.edges[end] = s.newEdge(p, end) }) // a base that cannot tell has no mass there
		p.hasEdge[end] = true
	}
	return p.edges[end]
}

func (s *survey) newEdge(p *piece, end int) *edge {
	point, coarse := s.approach(p, end)
	e := &edge{upper: end == 1, reach: point(edgePoints - 1)}
	var ys [edgePoints]float64
	for k := range ys {
		ys[k] = s.at(point(k))
		if !numeric.Finite(ys[k]) || k > 0 && !((ys[k]-ys[k-1])*(ys[1]-ys[0]) > 0 || math.Abs(ys[k]) < 1e-150 && ys[k] != ys[k-1]) {
			return nil
		}
	}
	// The rounding of y may matter as much as that of x.
	if math.Abs(ys[1]-ys[0]) < 0x1p-40*math.Abs(ys[0]) || !coarse && p.mass == 0 {
		return nil
	}
	for k := range ys {
		from, to := p.from, point(k)
		if e.upper {
			from, to = to, p.to
		}
		if e.logs[k] = s.between(from, to, true); !(e.logs[k] > -1e4) {
			return nil
		}
	}
	// The last origin is where the differences, as a geometric series, lead.
	first, second := ys[edgeSpan]-ys[0], ys[2*edgeSpan]-ys[edgeSpan]
	best := edge{bend: infinity}
	for i, origin := range [4]float64{0, 0, p.limits[end], ys[edgeSpan] + second/(1-second/first)} {
		if e.origin = origin; i > 0 {
			e.sign = math.Copysign(1, ys[0]-origin)
		}
		for k, y := range ys {
			e.us[k] = e.scale(y)
		}
		chord := func(k int) float64 { return (e.logs[k+edgeSpan] - e.logs[k]) / (e.us[k+edgeSpan] - e.us[k]) }
		e.slope = chord(0)
		if e.bend = math.Abs(chord(edgeSpan)/e.slope-1) + 1e-13; i == 3 { // which makes those two chords agree
			e.bend += math.Abs(chord(2*edgeSpan)/e.slope - 1)
		}
		if e.bend < best.bend/4 && best.bend > 1e-10 && numeric.Finite(e.us[edgePoints-1]) {
			best = *e
		}
	}
	if best.bend == infinity {
		return nil
	}
	return &best
}

// edgeNear is the edge at an end of p, if x lies within its reach.
func (s *survey) edgeNear(p *piece, end int, x float64) *edge {
	anchor, inward, _ := p.end(end)
	if !(math.Abs(x-anchor) < 0x1p-23*max(math.Abs(anchor), 1) && numeric.Finite(anchor) || math.Abs(x) > 0x1p990) {
		return nil
	}
	if e := s.edge(p, end); e != nil && (e.reach-x)*inward > 0 {
		return e
	}
	return nil
}

// edgeHolding is the edge, if any, in which x lies and maps to y.
func (s *survey) edgeHolding(p *piece, x, y float64) *edge {
	for end := range p.edges {
		if e := s.edgeNear(p, end, x); e != nil && p.reaches(y) && y != p.limits[end] && numeric.Finite(e.scale(y)) {
			return e
		}
	}
	return nil
}

func (e *edge) scale(y float64) float64 {
	if e.sign == 0 {
		return y
	}
	return math.Log(e.sign * (y - e.origin))
}

// follow gives to as a function of from, at t: by the polynomial through the nearest
// six points, or past the first by a line of the given slope. spans says how far past.
func follow(from, to *[edgePoints]float64, slope, t float64) (result, spans float64) {
	const points = 6
	if spans = (from[0] - t) / (from[edgeSpan] - from[0]); spans > 0 {
		return to[0] + slope*(t-from[0]), spans
	}
	first := 0
	for first+points < edgePoints && (t-from[first+points/2])*(from[1]-from[0]) > 0 {
		first++
	}
	for j := first; j < first+points; j++ {
		term := to[j] - to[first]
		for k := first; k < first+points; k++ {
			if k != j {
				term *= (t - from[k]) / (from[j] - from[k])
			}
		}
		result += term
	}
	return to[first] + result, 0
}

// check refuses a mass that is in doubt, unless it is too small for that to matter.
func (e *edge) check(log, spans float64, inLogs bool) {
	doubt := e.bend * (e.logs[edgeSpan] - e.logs[0]) * spans * (1 + spans)
	if doubt > 1e-8*max(1, math.Abs(log)) && (inLogs || math.Exp(e.logs[0]) > 1e-15) {
		fault.Fail(fault.Unsupported, "", "this value rests on draws of the base that round to its edge, where map follows no power or logarithm; shift the base so that the edge is at 0, or transform another")
	}
}

// logMass is that of the draws that map to beyond y.
func (e *edge) logMass(y float64, inLogs bool) float64 {
	log, spans := follow(&e.us, &e.logs, e.slope, e.scale(y))
	e.check(log, spans, inLogs)
	return log
}

func (e *edge) logDensity(y float64) float64 {
	u, slope := e.scale(y), e.slope
	log, spans := follow(&e.us, &e.logs, e.slope, u)
	if e.check(log, spans, false); spans == 0 {
		step := 1e-4 * (e.us[1] - e.us[0])
		near, _ := follow(&e.us, &e.logs, e.slope, u-step)
		far, _ := follow(&e.us, &e.logs, e.slope, u+step)
		slope = (far - near) / (2 * step)
	}
	return log + math.Log(math.Abs(slope)) - math.Abs(e.sign)*u
}

// inverse is the y with the given log of the mass beyond it.
func (e *edge) inverse(log float64) float64 {
	u, spans := follow(&e.logs, &e.us, 1/e.slope, log)
	if e.check(log, spans, false); e.sign == 0 {
		return u
	}
	return e.origin + e.sign*math.Exp(u)
}
