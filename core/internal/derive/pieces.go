package derive

import (
	"math"
	"slices"

	"variate/core/internal/expect"
	"variate/core/internal/fault"
	"variate/core/internal/formula"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/rng"
)

// survey is a map cut into monotone pieces over the support of its base.
type survey struct {
	*image
	slope, logSlope *formula.Formula // map′ and the log of its size; nil for the user's function
	branched        bool             // the map may jump
	unit            float64          // a width of the base
	pieces          []*piece         // those with mass, the heaviest first
	lo, hi          float64
	// unresolved is the mass over which the map turns too often to be followed. It is
	// taken to spread as the rest does.
	unresolved float64
	// lost is the negligible mass where the map is not a number.
	lost float64
}

// piece is a stretch (from, to] of the base over which the map rises, or falls, or
// is constant. It may jump and have flat parts.
type piece struct {
	from, to  float64
	xs, ys    []float64 // points of the map
	direction int
	limits    [2]float64 // of the map at from and to
	mass      float64
	lighter   float64 // the mass of the pieces after it
	edges     [2]*edge
	hasEdge   [2]bool // whether that has been looked for
}

func (p *piece) falling() bool { return p.direction < 0 }

func (p *piece) reaches(y float64) bool {
	return y >= min(p.limits[0], p.limits[1]) && y <= max(p.limits[0], p.limits[1])
}

// maxTurns bounds the turns and steps of a periodic map that are followed, and the
// whole numbers that are mapped one by one.
const maxTurns = 1 << 14

// at is the map, which for a base on the whole numbers is asked only there.
func (l *image) at(x float64) float64 {
	if l.base.Nature == law.Integers {
		x = math.Floor(x)
	}
	return l.forward.At(x)
}

func (l *image) survey() *survey {
	if l.found != nil {
		return l.found
	}
	s := &survey{image: l, lo: infinity, hi: -infinity}
	if s.branched = l.nature != law.Continuous; l.forward.Symbolic() {
		s.branched = len(l.forward.Branches()) > 0
		if err := fault.Catch(func() {
			s.slope = l.forward.Derivative(0)
			s.logSlope = s.slope.LogAbs()
		}); err != nil && l.given == nil && !l.base.Discrete() {
			panic(err)
		}
	}
	s.cut(s.grid())
	s.pieces = slices.DeleteFunc(s.pieces, func(p *piece) bool {
		p.mass = l.between(p.from, p.to, false)
		return p.mass == 0 && !l.mayHold(p)
	})
	if len(s.pieces) == 0 || s.unresolved > 1e-2 {
		fault.Fail(fault.Unsupported, "map", "map turns round too often over the base for its law to be found; truncate the base, or estimate that from a sample")
	}
	s.pieces = heaviestFirst(s.pieces)
	lighter := 0.0
	for _, p := range slices.Backward(s.pieces) {
		p.lighter, lighter = lighter, lighter+p.mass
		for end := range p.limits {
			p.limits[end] = s.limit(p, end)
			s.lo, s.hi = min(s.lo, p.limits[end]), max(s.hi, p.limits[end])
		}
	}
	l.found = s
	return s
}

// mayHold reports whether a piece whose mass underflows has any at all.
func (l *image) mayHold(p *piece) bool {
	return slices.ContainsFunc(p.xs, func(x float64) bool { return l.base.LogPDF(x) > -infinity })
}

// heaviestFirst sorts by way of the masses, as the module links no other sort.
func heaviestFirst(pieces []*piece) []*piece {
	masses := make([]float64, len(pieces))
	for i, p := range pieces {
		masses[i] = -p.mass
	}
	slices.Sort(masses)
	sorted, taken := make([]*piece, len(pieces)), make([]int, len(pieces)+1)
	for _, p := range pieces {
		after := numeric.CountUpTo(masses, -p.mass)
		taken[after]++
		sorted[after-taken[after]] = p
	}
	return sorted
}

// grid covers the support so that the map is monotone from each point up to the next.
func (s *survey) grid() []float64 {
	o, whole := outline(s.base), s.base.Nature == law.Integers
	lo, hi := s.base.Support()
	s.unit = o.Unit
	grid := append(slices.Clone(o.Points), 0, lo, hi, numeric.NextUp(lo), -0x1p1020, 0x1p1020)
	if len(grid) < 256 && s.given == nil {
		grid = append(grid, expect.Subdivided(o.Points, 8)...)
	}
	grid = numeric.Ladder(numeric.Ladder(grid, o.Centre, o.Unit, true), 0, max(math.Abs(o.Centre), o.Unit), false)
	// Turns are followed well past the quantiles, for the sake of the tails.
	first, last := o.Points[0], o.Points[len(o.Points)-1]
	first, last = max(first-8*(o.Centre-first), lo), min(last+8*(last-o.Centre), hi)
	o.Points = []float64{first, last}
	if whole {
		if from := math.Floor(max(first, o.Centre-maxTurns/2)); s.given == nil {
			grid = append(grid, numeric.Integers(from, int(min(last-from+2, maxTurns)))...)
		}
		for i, x := range grid {
			grid[i] = math.Floor(x)
		}
	}
	grid = numeric.Sorted(grid, max(lo, -0x1p1020), min(hi, 0x1p1020))
	return o.Crossings(grid, s.function().Switches, whole, maxTurns, maxTurns)
}

// trialDraws gives n sorted draws of a base that is nested so deep that its quantiles
// would take far longer; or nil.
func trialDraws(d *law.Dist, n int) []float64 {
	if d.Args.Depth < 8 || d.Cost() > 1e4 {
		return nil
	}
	xs := make([]float64, n)
	d.Fill(rng.Seeded(0), xs)
	slices.Sort(xs)
	return xs
}

func outline(d *law.Dist) *expect.Outline {
	if xs := trialDraws(d, 33); xs != nil && numeric.Finite(xs[32]-xs[0]) && xs[26] > xs[6] {
		return &expect.Outline{Points: xs, Centre: xs[16], Unit: xs[26]/2 - xs[6]/2}
	}
	return expect.Sketch(d)
}

// direction is −1, 0 or 1 as the map falls, stays or rises from a to b. It passes
// over the rounding of a map that is all but flat.
func (s *survey) direction(a, b float64) int {
	switch {
	case a == b || !s.base.Discrete() && math.Abs(a/b-1) <= 0x1p-49:
		return 0
	case a < b:
		return 1
	}
	return -1
}

// cut joins the cells of the grid into pieces.
func (s *survey) cut(grid []float64) {
	lo, hi := s.base.Support()
	continuous := s.base.Nature == law.Continuous && numeric.Ordinal(hi)/2-numeric.Ordinal(lo)/2 > 1<<16
	periodic := s.base.Nature == law.Integers && s.given == nil ||
		slices.ContainsFunc(s.function().Switches, func(w numeric.Switch) bool { return w.Kind != numeric.AtZero })
	var open *piece
	from := lo
	if s.base.Nature != law.Continuous {
		from = numeric.NextDown(lo)
	}
	for i, a := range grid {
		b, to := a, hi
		if i+1 < len(grid) {
			if b, to = numeric.NextDown(grid[i+1]), grid[i+1]; !continuous {
				to = b
			}
		}
		// A point or two has no mass, and may be a pole or on the wrong side of a jump.
		if continuous && numeric.Ordinal(b)/2-numeric.Ordinal(a)/2 < 8 {
			if open != nil && i+1 == len(grid) {
				open.to = hi
			}
			continue
		}
		ya, yb := s.at(a), s.at(b)
		direction := s.direction(ya, yb)
		if direction == 0 && s.slope != nil && s.given == nil && !s.base.Discrete() && math.Abs(a) < 1e6*s.unit {
			// Beside a turning point the values tie, but the slope does not.
			if slope := s.slope.At(a/2 + b/2); !math.IsNaN(slope) {
				direction = s.direction(0, slope)
			}
		}
		switch {
		case math.IsNaN(ya) || math.IsNaN(yb):
			if s.lost, open = s.lost+s.between(from, to, false), nil; s.lost > 10*expect.Negligible {
				s.undefined(a/2 + b/2)
			}
		case periodic && !s.monotone(a, b, ya, yb):
			s.unresolved, open = s.unresolved+s.between(from, to, false), nil
		default:
			joint := 0
			if open != nil {
				joint = s.direction(open.ys[len(open.ys)-1], ya)
			}
			if open == nil || min(open.direction, joint, direction)*max(open.direction, joint, direction) < 0 {
				open, joint = &piece{from: from}, 0
				s.pieces = append(s.pieces, open)
			}
			open.direction = min(max(open.direction+joint+direction, -1), 1)
			open.to, open.xs, open.ys = to, append(open.xs, a, b), append(open.ys, ya, yb)
		}
		from = to
	}
}

// monotone tries a cell that may hold more turns than were followed.
func (s *survey) monotone(a, b, ya, yb float64) bool {
	const tries = 16
	whole, direction := s.base.Nature == law.Integers, s.direction(ya, yb)
	for i := 1.0; i <= tries && (b-a > 1 || !whole); i++ {
		x, y := b, yb
		if i < tries {
			x = a + (b-a)*((i+math.Sin(i)/3)/tries)
			y = s.at(x)
		}
		step := 1.0
		if !whole {
			step = max(1e-7*s.unit, 0x1p-40*math.Abs(x))
		}
		turned := func(ya, yb float64) bool {
			d := s.direction(ya, yb)
			return d != 0 && d != direction && !(math.Abs(ya-yb) < 1e-12*math.Abs(ya))
		}
		if turned(ya, y) || x+step < b && turned(y, s.at(x+step)) {
			return false
		}
		ya = y
	}
	return true
}
