package expect

import (
	"math"
	"slices"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
)

// Landmarked is a Law that knows of narrow peaks or jumps between its quantiles.
type Landmarked interface {
	Landmarks() []float64
}

// Outline says where the mass of a law lies.
type Outline struct {
	Points       []float64 // sorted, and finite
	Centre, Unit float64
	// Beyond these lies at most Negligible on each side.
	First, Last float64
}

// Negligible is a chance so small that a function may be undefined with it.
const Negligible = 1e-13

var levels = [...]float64{0.5, 0.35, 0.2, 0.1, 0.03, 0.01, 1e-3, 1e-4, 1e-6, 1e-9, Negligible, 1e-18}

// Sketch outlines d by its quantiles.
func Sketch(d *law.Dist) *Outline {
	o := &Outline{Centre: clamp(d.Quantile(0.5))}
	o.First, o.Last = o.Centre, o.Centre
	for _, p := range levels {
		lo, hi := d.Support()
		// A far quantile may be refused, and is not needed.
		if fault.Catch(func() { lo, hi = d.Quantile(p), d.ISF(p) }) != nil || p >= Negligible {
			o.First, o.Last = lo, hi
		}
		if o.Points = append(o.Points, lo, hi); p <= 0.2 && !(o.Unit > 0) {
			o.Unit = clamp(hi/2 - lo/2)
		}
	}
	if own, ok := d.Law.(Landmarked); ok {
		o.Points = append(o.Points, own.Landmarks()...)
	}
	o.Points = numeric.Sorted(o.Points, -infinity, infinity)
	if o.Unit = max(o.Unit, 0x1p-44*math.Abs(o.Centre)); !(o.Unit > 0) || d.Nature == law.Integers && o.Unit < 1 {
		o.Unit = 1
	}
	return o
}

func clamp(x float64) float64 { return min(max(x, -1e290), 1e290) }

// Subdivided puts n − 1 more points between each two.
func Subdivided(points []float64, n int) (more []float64) {
	for i := 1; i < len(points); i++ {
		more = append(more, numeric.Grid(points[i-1], points[i], n)...)
	}
	return append(more, points...)
}

// measure is a law seen as something to integrate against.
type measure struct {
	*Outline
	d      *law.Dist
	lo, hi float64
	whole  bool
	// logDensity is NaN where it has underflowed, and is not truly 0.
	logDensity func(x float64) float64

	values, masses []float64 // of the atoms, unless whole
	atomic, total  float64   // their mass, and that with the density's
	complete       bool      // total is 1
}

// recent keeps the last measures, as one law is often asked for many means.
var recent [2]*measure

func measureOf(d *law.Dist) *measure {
	for _, m := range recent {
		if m != nil && m.d == d {
			return m
		}
	}
	m := &measure{Outline: Sketch(d), d: d, whole: d.Nature == law.Integers}
	m.lo, m.hi = d.Support()
	if d.Nature != law.Continuous && !m.whole {
		m.values, m.masses, m.atomic = m.atoms()
	}
	if d.Nature != law.Atoms {
		m.useDensity()
	}
	m.total = 1
	total := m.overValues(One)
	m.total = total.Number()
	m.complete = math.Abs(m.total-1) < 1e-8 && total.Within(1e-7)
	recent[0], recent[1] = m, recent[0]
	return m
}

// overValues adds up the atoms and integrates against the density.
func (m *measure) overValues(g Function) (e numeric.Estimate) {
	if m.atomic > 0 {
		e = overAtoms(g, m.masses, m.values)
		e.Value, e.Size = e.Value*m.atomic, e.Size*m.atomic
	}
	if m.logDensity != nil {
		e = e.Plus(0, m.integrate(g))
	}
	e.Value /= m.total
	return e
}

// atoms lists those at the landmarks. For a discrete law it goes on to halve the
// mass between them, and lists none unless that ends.
func (m *measure) atoms() (values, masses []float64, sum float64) {
	const most = 2048
	d := m.d
	values = numeric.Sorted(append(slices.Clone(m.Points), m.lo, m.hi), m.lo, m.hi)
	for i := 1; d.Discrete() && i < len(values); {
		a, b := values[i-1], numeric.NextDown(values[i])
		if x := d.QuantileOf(d.CDF(a)/2+d.CDF(b)/2, d.SF(a)/2+d.SF(b)/2); x > a && x <= b {
			values = slices.Insert(values, i, x)
		} else {
			i++
		}
		if len(values) > most || !numeric.Finite(m.hi-m.lo) {
			return nil, nil, 0
		}
	}
	for _, x := range values {
		masses = append(masses, d.Mass(x))
		sum += masses[len(masses)-1]
	}
	return values, masses, sum
}

func (m *measure) useDensity() {
	d, known := m.d, map[float64]float64{}
	// A density that is taken without logs fades through the denormals, and then says
	// nothing of what lies further out.
	ends := [2]float64{-infinity, infinity}
	for i, end := range [2]float64{m.lo, m.hi} {
		dense := func(x float64) bool { return d.LogPDF(x) > -infinity }
		if far := clamp(end); !m.whole && far != end && !dense(far) {
			last := numeric.Illinois(func(t float64) float64 {
				if dense(t * math.Copysign(1, end)) {
					return -1
				}
				return 1
			}, [2]float64{-m.First, m.Last}[i], math.Abs(far))
			if last = math.Copysign(1, end) * numeric.NextDown(last); numeric.Denormal(d.LogPDF(last)) {
				ends[i], _ = numeric.Bisect(func(x float64) bool { return d.LogPDF(x) > -700 }, [2]float64{m.First, m.Last}[i], last)
			}
		}
	}
	m.logDensity = func(x float64) float64 {
		log, ok := known[x]
		if !ok {
			if log = d.LogPDF(x); x < ends[0] || x > ends[1] || log == -infinity && math.Abs(x-m.Centre) > 1e150*m.Unit {
				log = math.NaN()
			} else if d.Nature == law.Mixed && d.Mass(x) > 0 {
				log = -infinity
			}
			if len(known) < 1<<14 {
				known[x] = log
			}
		}
		return log
	}
	if m.whole { // so that a run of ordinary length is added term by term
		for i := -64.0; i <= 64; i++ {
			if k := m.Centre + 1024*i; k > m.First && k < m.Last {
				m.Points = append(m.Points, k)
			}
		}
	}
}

// overLevels integrates g of the quantile over the probabilities. These run out to 0
// from both sides, or if the law knows its upper tail only as 1 − F, from 0 to 1.
func overLevels(d *law.Dist, g Function, complemented bool) numeric.Estimate {
	over := func(side law.Side, top float64) numeric.Estimate {
		m := &measure{hi: top, logDensity: func(float64) float64 { return 0 }}
		m.Outline = &Outline{Centre: top / 2, Unit: top / 4, First: Negligible, Last: 1 - Negligible}
		for _, p := range levels {
			m.Points = append(m.Points, p, 1-p)
		}
		reached, atoms := steps(d, side, top)
		m.Points = append(m.Points, reached...)
		return m.integrate(g.After(Function{At: func(p, _ float64) (x, logX float64) {
			if i := numeric.CountUpTo(reached, p); i > 0 && i < len(reached) {
				x = atoms[i-1]
			} else {
				x = d.Inverse(p, side)
			}
			return x, logAbs(x)
		}}))
	}
	if complemented {
		return over(law.Lower, 1)
	}
	return over(law.Lower, 0.5).Plus(0, over(law.Upper, 0.5))
}

// steps lists the probabilities at which the quantile of a discrete law jumps, from
// the median outwards, with its values between them.
func steps(d *law.Dist, side law.Side, top float64) (levels, atoms []float64) {
	if !d.Discrete() {
		return nil, nil
	}
	// before is the level at which the atom x begins, as p rises.
	before := func(x float64) float64 {
		if side == law.Lower {
			x = numeric.NextDown(x)
		}
		return d.Tail(x, side)
	}
	const most = 4096
	for p := 0.5; len(levels) < most && p > 1e-30; {
		next := before(d.Inverse(p*(1-1e-12), side))
		if levels = append(levels, p); !(next < p) {
			break
		}
		p = next
	}
	slices.Reverse(levels)
	for p := 0.5; len(levels) < 2*most && p < top-1e-14; {
		next := d.CDF(d.Quantile(numeric.NextUp(p)))
		if !(next > p) {
			break
		}
		p, levels = next, append(levels, next)
	}
	for i := 1; i < len(levels); i++ {
		atoms = append(atoms, d.Inverse(levels[i-1]/2+levels[i]/2, side))
	}
	return levels, atoms
}

// integrate is the integral or the sum of g times the density.
func (m *measure) integrate(g Function) numeric.Estimate {
	cuts := numeric.Sorted(slices.Clone(m.Points), m.lo, m.hi)
	if m.Points = cuts; len(g.Switches) > 0 {
		if len(cuts) < 256 {
			cuts = Subdivided(cuts, 4)
		}
		grid := numeric.Ladder(append(slices.Clone(cuts), 0, m.lo, m.hi), m.Centre, m.Unit, true)
		cuts = m.Crossings(numeric.Sorted(grid, m.lo, m.hi), g.Switches, m.whole, 1<<16, 1<<8)
	}
	return numeric.Improper{Lo: m.lo, Hi: m.hi, Whole: m.whole, Cuts: cuts, Centre: m.Centre, Unit: m.Unit, F: func(x float64) (float64, bool) {
		if x < m.lo || x > m.hi {
			return -infinity, false
		}
		logDensity := m.logDensity(x)
		if !(logDensity > -infinity) {
			return logDensity, false
		}
		y, logY := g.At(x, logAbs(x))
		log := logY + logDensity
		if !(logY < infinity) && !m.truly(g, x, y) || logDensity < -1e9 && math.Abs(log) < -1e-6*logDensity {
			return math.NaN(), false
		}
		return log, math.Signbit(y)
	}}.Integrate()
}

// Crossings refines a grid by the switches, which on the whole numbers are asked only
// there. Endless crossings are followed over the body of the law, up to so many.
func (o *Outline) Crossings(grid []float64, switches []numeric.Switch, whole bool, steps, waves int) []float64 {
	if whole {
		switches = slices.Clone(switches)
		for i, s := range switches {
			switches[i].F = func(x float64) float64 { return s.F(math.Floor(x)) }
		}
	}
	first, last := o.Points[0], o.Points[len(o.Points)-1]
	return numeric.Crossings(grid, switches, numeric.Periodic{Lo: first, Centre: o.Centre, Hi: last, Steps: steps, Waves: waves})
}

// truly reports whether g, which is not finite at x, is infinite with some chance.
// Else it has a pole there, or has overflowed far out. It refuses a NaN that can be drawn.
func (m *measure) truly(g Function, x, y float64) bool {
	step, around := max(1e-9*m.Unit, 0x1p-30*math.Abs(x)), 0
	if m.whole {
		step = 1
	}
	for _, near := range [2]float64{x - step, x + step} {
		if near < m.lo || near > m.hi {
			continue
		}
		if _, log := g.At(near, logAbs(near)); !(log < infinity) {
			around++
		}
	}
	drawn := x >= m.First && x <= m.Last && (m.whole || around == 2)
	if drawn && math.IsNaN(y) {
		g.undefined(x)
	}
	return drawn || m.whole && around == 0 && !math.IsNaN(y)
}
