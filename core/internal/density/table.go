package density

import (
	"math"
	"slices"

	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/numeric"
)

// Table divides the mass of a target among panels that follow one another.
type Table struct {
	*numeric.Quadrature
	Target *Target

	probes, values []float64 // of the survey
	knots          []float64 // the ends, modes, edges and named points
	found          []float64 // by the sweep, for a second survey
	closely        bool      // the survey takes in all the peaks and edges that it can
	poles          []float64
	Mode           float64
	lo, hi         float64 // the support that was found

	Panels []numeric.Panel
	starts []float64 // of the panels
	// below[i] is the mass before panel i, and above[i] that from it on.
	below, above []float64
	Total        float64
	err          float64 // estimated, over total
	overlooked   float64 // the share by which the last two searches differed

	Centre  float64    // near the median
	spread  float64    // a width that holds most of the mass
	trusted [2]float64 // outside it, failed arithmetic is no error
}

const (
	// maxSplits bounds the work of one refinement, at about a million values.
	maxSplits = 30000
	// probesPerPanel leaves the nodes of the first panels denser than the probes.
	probesPerPanel = 8
)

func newTable(t *Target) *Table {
	b := &Table{Target: t}
	var flaws, values []float64
	noting := func(out, xs []float64) {
		t.Raw(out, xs)
		for i, y := range out {
			if !(y <= math.MaxFloat64) {
				flaws, values = append(flaws, xs[i]), append(values, y)
				if y != inf {
					out[i] = negInf
				}
			}
		}
	}
	b.Quadrature = numeric.NewQuadrature(noting, func(a, b float64) *fault.Error {
		return fault.Arg("points", "the search for mass overlooked a high peak between %v and %v; name it in points, or give a narrower support", a, b)
	})
	err := fault.Catch(func() {
		b.build()
		if b.found = b.sweep(); len(b.found) > 0 {
			b.build()
		}
	})
	if !t.revived && b.dropRevivals(err != nil) {
		return newTable(t)
	}
	if err == nil {
		err = fault.Catch(func() { b = b.confirmed() })
	}
	x := plainest(flaws, func(i int) bool {
		if err == nil {
			return !b.harmless(flaws[i], values[i])
		}
		// A density that is negative or NaN at an ordinary place is the deeper fault.
		return math.Abs(math.Log10(math.Abs(flaws[i]))) < 12 && (values[i] != inf || err.Code == fault.BadArgument)
	})
	if !math.IsNaN(x) {
		panic(t.flaw(x))
	}
	if err != nil {
		panic(err)
	}
	b.F = t.Quiet
	return b
}

func (b *Table) build() {
	b.poles = nil
	b.survey()
	b.lay(b.powerLaws())
	r := numeric.Refiner{Quadrature: b.Quadrature, Budget: b.budget()}
	// The total is known ever better, and a budget that runs out has been spent on
	// the worst panels.
	for _, tolerance := range [...]float64{1e-3, 1e-3, 1e-6, 1e-8, 1e-10, 1e-12, 2e-14} {
		r.Absolute, r.Done = tolerance*b.Total, make([]numeric.Panel, 0, len(b.Panels)+64)
		for _, p := range b.Panels {
			r.Refine(p)
		}
		b.adopt(r.Done)
	}
	if !(b.Total > 0) {
		panic(b.Target.NoMass())
	}
	for _, p := range b.Panels {
		if c := p.PowerLaw; c != nil && c.Power < 0 && p.Mass > 1e-10*b.Total {
			panic(b.Target.Diverges(", or none that can be computed, for it falls off so slowly that mass lies beyond %v; give a support", c.Direction*c.Distance))
		} else if c != nil && p.Err > 1e-5*b.Total {
			panic(b.Target.Diverges(", or none that can be computed, for its pole at %v is too strong; mend it, or give a support that leaves that out", c.Anchor))
		}
	}
	b.trust()
	b.lo, b.hi = b.end(-1), b.end(1)
	if t := b.Target; math.Abs(b.Mode) < 1e-7*b.spread && t.Lo <= 0 && t.Hi >= 0 && !(t.Raw.At(0) < t.Raw.At(b.Mode)-1e-14) {
		b.Mode = 0
	}
}

func (b *Table) budget() int {
	if b.closely {
		return maxSplits + 40*len(b.knots)
	}
	return maxSplits
}

// NoMass is the error for a search that found nothing.
func (t *Target) NoMass() *fault.Error {
	return fault.Arg(t.Name, "the search found no mass in %v between %v and %v; give a support that is close round the mass, or points where it lies", t.Name, t.Lo, t.Hi)
}

// survey probes the density, and finds its knots and the rough size of
// its integral.
func (b *Table) survey() {
	t := b.Target
	xs := numeric.Merge(t.probes(), b.found)
	ys := b.F.All(xs)
	if !slices.ContainsFunc(ys, numeric.Finite) {
		x, found := t.fineSearch()
		if !found {
			panic(t.NoMass())
		}
		xs = numeric.Merge(xs, []float64{x})
		ys = b.F.All(xs)
	}
	mostPeaks, mostEdges := numeric.MaxMaxima, maxEdges
	if b.closely {
		mostPeaks, mostEdges = maxFeatures, maxFeatures
	}
	tops := numeric.HighestMaxima(b.F, xs, ys, mostPeaks)
	b.Mode = tops[max(0, slices.IndexFunc(tops, func(p numeric.Point) bool { return p.Y < inf }))].X
	drops := edges(b.F, xs, ys, mostEdges)
	// Whichever of these comes first is taken as the place of a pole beside it.
	b.knots = slices.Concat([]float64{t.Lo, t.Hi, 0}, t.Points, drops)
	for _, p := range tops {
		b.knots = append(b.knots, p.X)
	}
	b.knots = slices.DeleteFunc(b.knots, func(x float64) bool { return x < t.Lo || x > t.Hi || !numeric.Finite(x) })
	b.probes = numeric.Merge(xs, numeric.Sorted(slices.Clone(b.knots), t.Lo, t.Hi))
	b.values = make([]float64, len(b.probes))
	b.Shift = negInf
	for i, x := range b.probes {
		if len(xs) > 0 && xs[0] == x {
			b.values[i], xs, ys = ys[0], xs[1:], ys[1:]
		} else {
			b.values[i] = b.F.At(x)
		}
		if y := b.values[i]; y < inf && y+700 > b.Shift {
			b.Shift = max(b.Shift, y+fast.Log(b.probes[min(i+1, len(b.probes)-1)]/2-b.probes[max(i-1, 0)]/2))
		}
	}
	if !numeric.Finite(b.Shift) {
		panic(t.NoMass())
	}
}

// end finds one end of the support. A density that fades away into underflow has
// the end that it was given.
func (b *Table) end(direction int) float64 {
	xs, ys := b.probes, b.values
	given, i := b.Target.Lo, 0
	if direction > 0 {
		given, i = b.Target.Hi, len(xs)-1
	}
	if ys[i] > negInf {
		return given
	}
	for ys[i] == negInf {
		i -= direction
	}
	if b.Target.revived && !numeric.Finite(given) && math.Abs(xs[i]) > extreme {
		return given
	}
	x := edge(b.F, xs[i], xs[i+direction])
	y := max(b.F.At(x), b.F.At(math.Nextafter(x, xs[i])))
	switch fall := b.Typical() - y; {
	case math.Abs(x) < 1e-15*b.spread && given*x <= 0:
		return 0
	case len(fault.Number(x)) > 12 && (fall > 200 || fall > 30 && numeric.Denormal(y)),
		(fall > 30 || y == inf) && math.Abs(x-b.Centre) > 1e4*b.spread && !b.Target.typed(x):
		return given
	}
	return x
}

// powerLaws finds the poles and the heavy tails.
func (b *Table) powerLaws() (found []*numeric.PowerLaw) {
	t := b.Target
	for _, x := range b.knots[:min(len(b.knots), 2000)] {
		if slices.ContainsFunc(found, func(c *numeric.PowerLaw) bool { return math.Abs(x-c.Anchor) <= 2*c.Distance }) {
			continue
		}
		for _, c := range [2]*numeric.PowerLaw{numeric.Pole(b.F, x, -1, x-t.Lo), numeric.Pole(b.F, x, 1, t.Hi-x)} {
			if c == nil {
				continue
			}
			if c.Power < 1e-6 {
				panic(t.Diverges(": its pole at %v is as strong as that of 1/x, or stronger; mend it, or give a support that leaves that out", x).With("x", x))
			}
			found, b.poles = append(found, c), append(b.poles, x)
			b.Mode = b.poles[0]
		}
	}
	for _, end := range [2]float64{t.Lo, t.Hi} {
		if !numeric.Finite(end) {
			if c := b.heavyTail(b.F, math.Copysign(1, end)); c != nil {
				found = append(found, c)
			}
		}
	}
	return found
}

// lay makes the first panels.
func (b *Table) lay(powerLaws []*numeric.PowerLaw) {
	t := b.Target
	cuts := slices.Concat(b.knots, t.Guesses, b.probes[len(b.probes)-1:])
	var closed []numeric.Panel
	for _, c := range powerLaws {
		p := c.Panel(b.Shift)
		closed, cuts = append(closed, p), append(cuts, p.A, p.B)
	}
	var regular []float64
	for i := 0; i < len(b.probes); i += probesPerPanel {
		regular = append(regular, b.probes[i])
	}
	cuts = slices.Concat([]float64{negInf}, numeric.Merge(regular, numeric.Sorted(cuts, t.Lo, t.Hi)), []float64{inf})

	var panels []numeric.Panel
	probe := 0
	for i, from := 1, negInf; i < len(cuts); i++ {
		to := cuts[i]
		if k := slices.IndexFunc(closed, func(p numeric.Panel) bool { return p.A == from }); k >= 0 {
			panels, from = append(panels, closed[k]), closed[k].B
			closed = slices.Delete(closed, k, k+1)
			i--
			continue
		}
		if to <= from {
			continue
		}
		top := negInf
		for probe = max(probe-2, 0); probe < len(b.probes) && b.probes[max(probe-1, 0)] < to; probe++ {
			top = max(top, b.values[probe])
		}
		switch last := len(panels) - 1; {
		case !numeric.Finite(from) || !numeric.Finite(to):
		case top > b.Shift-3000:
			panels = append(panels, b.Measure(from, to))
		case last >= 0 && panels[last].Mass == 0 && panels[last].PowerLaw == nil:
			panels[last].B = to
		default:
			panels = append(panels, numeric.Panel{A: from, B: to})
		}
		from = to
	}
	b.adopt(panels)
}

// adopt takes new panels and sums them from both ends.
func (b *Table) adopt(panels []numeric.Panel) {
	n := len(panels)
	b.Panels, b.starts, b.below, b.above = panels, make([]float64, n), make([]float64, n+1), make([]float64, n+1)
	var errs, noise float64
	for i := range panels {
		b.starts[i] = panels[i].A
		b.below[i+1] = b.below[i] + panels[i].Mass
		b.above[n-1-i] = b.above[n-i] + panels[n-1-i].Mass
	}
	b.Total = b.below[n]
	for i := range panels {
		if share := panels[i].Err / b.Total; panels[i].Noisy {
			noise += share * share
		} else {
			errs += share
		}
	}
	b.err = errs + math.Sqrt(noise)
}

// trust sets the range in which the density must be a number: three times the
// reach of the mass, short of an end of the support.
func (b *Table) trust() {
	holding := func(share float64) *numeric.Panel { return &b.Panels[b.holding(share*b.Total)] }
	lo, hi := holding(1e-14).A, holding(1-1e-14).B
	centre := holding(0.5).A
	b.Centre = centre
	b.spread = holding(0.9).B - holding(0.1).A
	b.trusted = [2]float64{centre - 3*(centre-lo), centre + 3*(hi-centre)}
	if end := b.Target.Lo; numeric.Finite(end) {
		b.trusted[0] = max(b.trusted[0], end+(lo-end)/3)
	}
	if end := b.Target.Hi; numeric.Finite(end) {
		b.trusted[1] = min(b.trusted[1], end-(end-hi)/3)
	}
}

// holding is the first panel by whose end the given mass has been passed.
func (b *Table) holding(mass float64) int {
	return min(numeric.CountUpTo(b.below[1:], math.Nextafter(mass, 0)), len(b.Panels)-1)
}

// LogIntegral is the log of the area under the density as it was given.
func (b *Table) LogIntegral() float64 { return b.Shift + math.Log(b.Total) }

// sharpened returns a copy whose error is small beside the mass of either tail,
// not only beside the whole.
func (b *Table) sharpened() *Table {
	fine := *b
	if b.Target.revived { // the mass that was invented is too slight to matter, but for the moments
		fine.Panels = slices.Clone(b.Panels)
		for i, p := range fine.Panels {
			if c := p.PowerLaw; c != nil && b.F.At(c.Anchor+c.Direction*c.Distance) == negInf {
				fine.Panels[i] = numeric.Panel{A: p.A, B: p.B}
			} else if c == nil && p.Mass > 0 {
				fine.Panels[i] = b.Measure(p.A, p.B)
			}
		}
		fine.adopt(fine.Panels)
		fine.lo, fine.hi = b.end(-1), b.end(1)
	}
	r := numeric.Refiner{Quadrature: b.Quadrature, Budget: b.budget(), Negligible: 1e-12 * b.Total}
	for _, r.Relative = range [...]float64{1e-2, 1e-2, 1e-5, 1e-8, 1e-12} {
		r.Done = make([]numeric.Panel, 0, len(fine.Panels)+64)
		for i, p := range fine.Panels {
			r.Absolute = r.Relative*min(fine.below[i], fine.above[i+1]) + 1e-307
			r.Refine(p)
		}
		fine.adopt(r.Done)
	}
	return &fine
}

// Typical is the log of a height that the density has where its mass is.
func (b *Table) Typical() float64 { return b.LogIntegral() - math.Log(b.spread) }
