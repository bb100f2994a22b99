package numeric

import (
	"math"
	"slices"
)

// Switch tells where a function may jump, bend, turn round or have a pole.
type Switch struct {
	F    func(x float64) float64
	Kind SwitchKind
}

// SwitchKind says which values of a Switch matter.
type SwitchKind uint8

// The kinds.
const (
	AtZero  SwitchKind = iota // where F reaches or leaves 0
	AtWhole                   // where F reaches or leaves any whole number
	Wave                      // where F passes a whole number, which keeps a grid in step with a sine
)

// level is constant between the crossings, and rises with v.
func (k SwitchKind) level(v float64) float64 {
	switch {
	case math.IsNaN(v):
		return 0.25 // no other level
	case k == Wave:
		return math.Floor(v)
	case k == AtWhole:
		return math.Floor(v) + math.Ceil(v)
	case v == 0:
		return 0
	}
	return math.Copysign(1, v)
}

// Periodic bounds the search for the crossings of which there may be no end. They
// are sought from Centre outwards, between Lo and Hi.
type Periodic struct {
	Lo, Centre, Hi float64
	Steps, Waves   int // the most to find of the kinds AtWhole and Wave
}

// Crossings adds to a sorted grid the first double past each crossing. Each switch
// is followed on the grid that those before it have refined, so the inner parts of a
// formula lead the search for the outer ones to features of any narrowness.
func Crossings(grid []float64, switches []Switch, p Periodic) []float64 {
	for _, s := range switches {
		var found []float64
		values := make([]float64, len(grid))
		for i, x := range grid {
			values[i] = s.F(x)
		}
		budget := [...]int{AtZero: 8 * len(grid), AtWhole: p.Steps, Wave: p.Waves}[s.Kind]
		middle := CountUpTo(grid, p.Centre)
		for n := range 2 * len(grid) {
			i := middle + (n+1)/2*(1-n%2*2)
			if i < 1 || i >= len(grid) {
				continue
			}
			a, b, last, most := grid[i-1], grid[i], s.Kind.level(values[i]), 6.0
			if s.Kind != AtZero {
				if most = math.Abs(last-s.Kind.level(values[i-1])) + 2; b < p.Lo || a > p.Hi {
					continue
				}
			}
			if !(most <= float64(budget-len(found))) {
				continue
			}
			for v := values[i-1]; most > 0 && s.Kind.level(v) != last; most-- {
				a = s.next(a, b, v, values[i])
				v, found = s.F(a), append(found, a)
			}
		}
		if s.Kind == AtWhole {
			p.Steps -= len(found)
		}
		if len(found) > 0 {
			grid = Sorted(slices.Concat(grid, found), negInf, inf)
		}
	}
	return grid
}

// next is a double in (a, b] at which the level is first not that at a. F is from
// at a, and to at b.
func (s Switch) next(a, b, from, to float64) float64 {
	level, border := s.Kind.level(from), 0.0
	if s.Kind != AtZero {
		if border = math.Floor(from); to > from && (s.Kind == Wave || border != from) {
			border++
		}
	}
	if after := NextUp(a); s.Kind.level(s.F(after)) != level {
		return after
	}
	return Illinois(func(x float64) float64 {
		v := s.F(x)
		gap := math.Abs(v - border)
		if !(gap > 0 && gap < inf) {
			gap = 1e-300
		}
		if s.Kind.level(v) == level {
			return -gap
		}
		return gap
	}, a, b)
}

// Ladder appends points at distances from x that start at step, and grow or shrink
// by octaves at first, and then ever faster, over the whole range of the doubles.
func Ladder(points []float64, x, step float64, growing bool) []float64 {
	for k := 0; k < 2100; k += 1 + k/8 {
		d := math.Ldexp(step, -k)
		if growing {
			d = math.Ldexp(step, k)
		}
		if d > 0x1p-1000 && d < 0x1p1000 {
			points = append(points, x-d, x+d)
		}
	}
	return points
}
