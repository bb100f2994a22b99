package density

import (
	"math"
	"slices"

	"variate/core/internal/fast"
	"variate/core/internal/fault"
)

// table divides the mass of a target among panels that follow one another.
type table struct {
	*integrator
	target *target

	probes, values []float64 // of the survey
	knots          []float64 // the ends, modes, edges and named points
	found          []float64 // by the sweep, for a second survey
	poles          []float64
	mode           float64
	lo, hi         float64 // the support that was found

	panels []panel
	starts []float64 // of the panels
	// below[i] is the mass before panel i, and above[i] that from it on.
	below, above []float64
	total        float64
	err          float64 // estimated, over total

	centre  float64    // near the median
	spread  float64    // a width that holds most of the mass
	trusted [2]float64 // outside it, failed arithmetic is no error
}

const (
	// maxSplits bounds the work of one refinement, at about a million values.
	maxSplits = 30000
	// probesPerPanel leaves the nodes of the first panels denser than the probes.
	probesPerPanel = 8
)

func newTable(t *target) *table {
	b := &table{target: t}
	var flaws, values []float64
	noting := func(out, xs []float64) {
		t.raw(out, xs)
		for i, y := range out {
			if !(y <= math.MaxFloat64) {
				flaws, values = append(flaws, xs[i]), append(values, y)
				if y != inf {
					out[i] = negInf
				}
			}
		}
	}
	b.integrator = &integrator{f: noting, rule: clenshawCurtis()}
	err := fault.Catch(func() {
		b.build()
		if b.found = b.sweep(); len(b.found) > 0 {
			b.build()
		}
	})
	x := plainest(flaws, func(i int) bool {
		if err == nil {
			return !b.excuses(flaws[i], values[i])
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
	b.f = t.quiet
	return b
}

func (b *table) build() {
	b.poles = nil
	b.survey()
	b.lay(b.closures())
	r := refiner{integrator: b.integrator, budget: maxSplits}
	// The total is known ever better, and a budget that runs out has been spent on
	// the worst panels.
	for _, tolerance := range [...]float64{1e-3, 1e-3, 1e-6, 1e-8, 1e-10, 1e-12, 2e-14} {
		r.absolute, r.done = tolerance*b.total, make([]panel, 0, len(b.panels)+64)
		for _, p := range b.panels {
			r.refine(p)
		}
		b.adopt(r.done)
	}
	if !(b.total > 0) {
		panic(b.target.noMass())
	}
	for _, p := range b.panels {
		if c := p.closure; c != nil && c.power < 0 && p.mass > 1e-10*b.total {
			panic(b.target.diverges(", or none that can be computed, for it falls off so slowly that mass lies beyond %v; give a support", c.direction*c.distance))
		} else if c != nil && p.err > 1e-5*b.total {
			panic(b.target.diverges(", or none that can be computed, for its pole at %v is too strong; mend it, or give a support that leaves that out", c.anchor))
		}
	}
	b.trust()
	b.lo, b.hi = b.end(-1), b.end(1)
	if t := b.target; math.Abs(b.mode) < 1e-7*b.spread && t.lo <= 0 && t.hi >= 0 && !(t.raw.at(0) < t.raw.at(b.mode)-1e-14) {
		b.mode = 0
	}
}

func (t *target) noMass() *fault.Error {
	return fault.Arg(t.name, "the search found no mass in %v between %v and %v; give a support that is close round the mass, or points where it lies", t.name, t.lo, t.hi)
}

// survey probes the density, and finds its knots and the rough size of
// its integral.
func (b *table) survey() {
	t := b.target
	xs := merge(t.probes(), b.found)
	ys := b.f.all(xs)
	if !slices.ContainsFunc(ys, finite) {
		x, found := t.comb()
		if !found {
			panic(t.noMass())
		}
		xs = merge(xs, []float64{x})
		ys = b.f.all(xs)
	}
	tops := peaks(b.f, xs, ys)
	b.mode = tops[max(0, slices.IndexFunc(tops, func(p peak) bool { return p.y < inf }))].x
	drops := edges(b.f, xs, ys)
	// Whichever of these comes first is taken as the place of a pole beside it.
	b.knots = slices.Concat([]float64{t.lo, t.hi, 0}, t.points, drops)
	for _, p := range tops {
		b.knots = append(b.knots, p.x)
	}
	b.knots = slices.DeleteFunc(b.knots, func(x float64) bool { return x < t.lo || x > t.hi || !finite(x) })
	b.probes = merge(xs, ordered(slices.Clone(b.knots), t.lo, t.hi))
	b.values = make([]float64, len(b.probes))
	b.shift = negInf
	for i, x := range b.probes {
		if len(xs) > 0 && xs[0] == x {
			b.values[i], xs, ys = ys[0], xs[1:], ys[1:]
		} else {
			b.values[i] = b.f.at(x)
		}
		if y := b.values[i]; y < inf && y+700 > b.shift {
			b.shift = max(b.shift, y+fast.Log(b.probes[min(i+1, len(b.probes)-1)]/2-b.probes[max(i-1, 0)]/2))
		}
	}
	if !finite(b.shift) {
		panic(t.noMass())
	}
}

// end finds one end of the support. A density that fades away into underflow has
// the end that it was given.
func (b *table) end(direction int) float64 {
	xs, ys := b.probes, b.values
	given, i := b.target.lo, 0
	if direction > 0 {
		given, i = b.target.hi, len(xs)-1
	}
	if ys[i] > negInf {
		return given
	}
	for ys[i] == negInf {
		i -= direction
	}
	x := edge(b.f, xs[i], xs[i+direction])
	y := max(b.f.at(x), b.f.at(math.Nextafter(x, xs[i])))
	switch fall := b.typical() - y; {
	case math.Abs(x) < 1e-15*b.spread && given*x <= 0:
		return 0
	case len(fault.Number(x)) > 12 && (fall > 200 || fall > 30 && denormal(y)):
		return given
	}
	return x
}

// closures finds the poles and the heavy tails.
func (b *table) closures() (found []*closure) {
	t := b.target
	for _, x := range b.knots[:min(len(b.knots), 2000)] {
		if slices.ContainsFunc(found, func(c *closure) bool { return math.Abs(x-c.anchor) <= 2*c.distance }) {
			continue
		}
		for _, c := range [2]*closure{pole(b.f, x, -1, x-t.lo), pole(b.f, x, 1, t.hi-x)} {
			if c == nil {
				continue
			}
			if c.power < 1e-6 {
				panic(t.diverges(": its pole at %v is as strong as that of 1/x, or stronger; mend it, or give a support that leaves that out", x).With("x", x))
			}
			found, b.poles = append(found, c), append(b.poles, x)
			b.mode = b.poles[0]
		}
	}
	for _, end := range [2]float64{t.lo, t.hi} {
		if !finite(end) {
			if c := b.heavyTail(b.f, math.Copysign(1, end)); c != nil {
				found = append(found, c)
			}
		}
	}
	return found
}

// lay makes the first panels.
func (b *table) lay(closures []*closure) {
	t := b.target
	cuts := slices.Concat(b.knots, t.guesses, b.probes[len(b.probes)-1:])
	var closed []panel
	for _, c := range closures {
		p := c.panel(b.shift)
		closed, cuts = append(closed, p), append(cuts, p.a, p.b)
	}
	var regular []float64
	for i := 0; i < len(b.probes); i += probesPerPanel {
		regular = append(regular, b.probes[i])
	}
	cuts = slices.Concat([]float64{negInf}, merge(regular, ordered(cuts, t.lo, t.hi)), []float64{inf})

	var panels []panel
	probe := 0
	for i, from := 1, negInf; i < len(cuts); i++ {
		to := cuts[i]
		if k := slices.IndexFunc(closed, func(p panel) bool { return p.a == from }); k >= 0 {
			panels, from = append(panels, closed[k]), closed[k].b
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
		case !finite(from) || !finite(to):
		case top > b.shift-3000:
			panels = append(panels, b.measure(from, to))
		case last >= 0 && panels[last].mass == 0 && panels[last].closure == nil:
			panels[last].b = to
		default:
			panels = append(panels, panel{a: from, b: to})
		}
		from = to
	}
	b.adopt(panels)
}

// adopt takes new panels and sums them from both ends.
func (b *table) adopt(panels []panel) {
	n := len(panels)
	b.panels, b.starts, b.below, b.above = panels, make([]float64, n), make([]float64, n+1), make([]float64, n+1)
	var errs, noise float64
	for i := range panels {
		b.starts[i] = panels[i].a
		b.below[i+1] = b.below[i] + panels[i].mass
		b.above[n-1-i] = b.above[n-i] + panels[n-1-i].mass
	}
	b.total = b.below[n]
	for i := range panels {
		if share := panels[i].err / b.total; panels[i].noisy {
			noise += share * share
		} else {
			errs += share
		}
	}
	b.err = errs + math.Sqrt(noise)
}

// trust sets the range in which the density must be a number: three times the
// reach of the mass, short of an end of the support.
func (b *table) trust() {
	holding := func(share float64) *panel { return &b.panels[b.holding(share*b.total)] }
	lo, hi := holding(1e-14).a, holding(1-1e-14).b
	centre := holding(0.5).a
	b.centre = centre
	b.spread = holding(0.9).b - holding(0.1).a
	b.trusted = [2]float64{centre - 3*(centre-lo), centre + 3*(hi-centre)}
	if end := b.target.lo; finite(end) {
		b.trusted[0] = max(b.trusted[0], end+(lo-end)/3)
	}
	if end := b.target.hi; finite(end) {
		b.trusted[1] = min(b.trusted[1], end-(end-hi)/3)
	}
}

// holding is the first panel by whose end the given mass has been passed.
func (b *table) holding(mass float64) int {
	return min(countUpTo(b.below[1:], math.Nextafter(mass, 0)), len(b.panels)-1)
}

func (b *table) logIntegral() float64 { return b.shift + math.Log(b.total) }

// sharpened returns a copy whose error is small beside the mass of either tail,
// not only beside the whole.
func (b *table) sharpened() *table {
	fine := *b
	r := refiner{integrator: b.integrator, budget: maxSplits, negligible: 1e-12 * b.total}
	for _, r.relative = range [...]float64{1e-2, 1e-2, 1e-5, 1e-8, 1e-12} {
		r.done = make([]panel, 0, len(fine.panels)+64)
		for i, p := range fine.panels {
			r.absolute = r.relative*min(fine.below[i], fine.above[i+1]) + 1e-307
			r.refine(p)
		}
		fine.adopt(r.done)
	}
	return &fine
}
