package custom

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
	"variate/core/internal/value"
)

// Inversion on the whole numbers of an interval, from masses that need not sum
// to 1. masses.go finds and adds up the mass; here it is drawn from with a guide
// table (Chen and Asau, 1974).
var discreteFamily = law.Family{
	Type: "discrete", Title: "Your own masses", Group: law.OwnDensity,
	Doc: "Draws whole numbers with chances in proportion to your formula.",
	Params: []law.Param{
		{Name: "pmf", Doc: "mass of k, up to a constant", Kind: law.Formula, Need: law.Optional},
		{Name: "logpmf", Doc: "its logarithm, in place of pmf", Kind: law.Formula, Need: law.Optional},
		{Name: "support", Doc: "the least and the greatest k, either of which may be infinite", Kind: law.Interval},
		{Name: "points", Doc: "places far out where mass lies", Kind: law.Numbers, Need: law.Optional},
		law.ConstantsParam,
	},
	Methods: []string{law.Inversion},
	Example: `discrete(pmf = "k^2 * 0.7^k", support = [0, Inf])`,
	Build: func(a *law.Args) *law.Dist {
		l := newCounted(newMassTable(a))
		return &law.Dist{Law: l, Sampler: l, Nature: law.Integers, Bytes: 48 * len(l.entries), Info: func() value.Object {
			info := value.Of("logTotal", l.logTotal, "massError", l.tolerance, "searched", []float64{l.first, l.last})
			warning := l.sums().Warning()
			if l.tolerance > 1e-10 {
				warning = "the masses are computed to few digits: probabilities may be out by " + fault.Number(l.tolerance)
			}
			if warning != "" {
				info = append(info, value.Field{Key: "warning", Value: warning})
			}
			return info
		}}
	},
}

func init() { law.Register(&discreteFamily) }

// entry is one whole number, or a span of them that ends at last.
type entry struct {
	last, mass   float64
	below, above float64 // the tails at last
	span         *span
}

type counted struct {
	*massTable
	logTotal float64
	guide    []int32 // the first entry that each equal cell of (0, 1) may need
}

func newCounted(c *massTable) *counted {
	l := &counted{massTable: c, guide: make([]int32, len(c.entries)+1)}
	var below, above, lost float64
	for i := range c.entries {
		e, mirror := &c.entries[i], &c.entries[len(c.entries)-1-i]
		var rest float64
		below, rest = special.TwoSum(below, e.mass)
		lost += rest
		e.below, mirror.above = below+lost, above
		above += mirror.mass
	}
	c.total = below + lost
	l.logTotal = c.peak + math.Log(c.total)
	cell := 0
	for i := range c.entries {
		e := &c.entries[i]
		e.below, e.above = min(e.below/c.total, 1), e.above/c.total
		for ; cell < len(l.guide) && float64(cell) <= e.below*float64(len(c.entries)); cell++ {
			l.guide[cell] = int32(i)
		}
	}
	return l
}

func (l *counted) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	kernel.FillOpen(g, out)
	entries, guide, cells := l.entries, l.guide, float64(len(l.entries))
	for j, u := range out {
		i := int(guide[int(u*cells)])
		for entries[i].below < u {
			i++
		}
		if out[j] = entries[i].last; entries[i].span != nil {
			out[j] = l.within(i, u, law.Lower)
		}
		if t != nil && t.Wants() {
			t.Step("u", u, "below", l.Tail(out[j]-1, law.Lower), "cdf", l.Tail(out[j], law.Lower))
		}
	}
}

func (l *counted) Support() (lo, hi float64) { return l.lo, l.hi }

func (l *counted) LogPDF(k float64) float64 {
	if k < l.first || k > l.last {
		return -infinity
	}
	return l.logs([]float64{k})[0] - l.logTotal
}

// find returns the first entry that passes the test, or the count of them all.
func (l *counted) find(passes func(e *entry) bool) int {
	lo, hi := 0, len(l.entries)
	for lo < hi {
		if middle := (lo + hi) / 2; passes(&l.entries[middle]) {
			hi = middle
		} else {
			lo = middle + 1
		}
	}
	return lo
}

func (l *counted) Tail(k float64, side law.Side) float64 {
	i := l.find(func(e *entry) bool { return e.last > k })
	done := entry{above: 1}
	if i > 0 {
		done = l.entries[i-1]
	}
	if i < len(l.entries) {
		if e := &l.entries[i]; e.span != nil && k >= e.span.first {
			part := l.massBeside(e, k, side) / l.total
			done.below, done.above = min(done.below+part, e.below), min(e.above+part, done.above)
		}
	}
	if side == law.Upper {
		return done.above
	}
	return done.below
}

func (l *counted) Inverse(p float64, side law.Side) float64 {
	i := l.find(func(e *entry) bool { return side == law.Lower && e.below >= p || side == law.Upper && e.above <= p })
	// Masses come through logarithms, which blur an exact tie by a few roundings. The
	// smaller tail shows it best.
	if i > 0 {
		e, small := &l.entries[i-1], min(p, 1-p)
		tail := e.below
		if (side == law.Upper) == (p <= 0.5) {
			tail = e.above
		}
		blur := 2e-14*small*(1+math.Abs(l.peak)/10) + 0x1p-53*p
		if math.Abs(tail-small) <= blur && min(e.mass, l.entries[i].mass) > 4*blur*l.total {
			return e.last
		}
	}
	if l.entries[i].span == nil {
		return l.entries[i].last
	}
	return l.within(i, p, side)
}

// within finds a quantile that lies in the span of entry i.
func (l *counted) within(i int, p float64, side law.Side) float64 {
	e := &l.entries[i]
	above := (p - e.above) * l.total
	if side == law.Lower {
		above = (e.below - p) * l.total
	}
	return law.SearchWhole(l.Tail, e.span.first, e.last, p, side, e.guess(above))
}

// LeastTail is above the spans that were summed roughly, or left out.
func (l *counted) LeastTail(law.Side) float64 {
	if l.last-l.first < maxListed {
		return law.FarTail
	}
	return max(1e-100, 1e12*l.rough/l.total)
}

// Landmarks lists the places round which mass was found.
func (l *counted) Landmarks() []float64 { return l.marks }

func (l *counted) Moments() (mean, variance float64) { return l.sums().Moments() }
func (l *counted) Mean() float64                     { return l.sums().Mean() }

func (l *counted) sums() *law.Sums {
	s := &law.Sums{Centre: l.Inverse(0.5, law.Lower), Sum: [3]float64{l.total}}
	s.Spread = l.Inverse(0.1, law.Upper) - l.Inverse(0.1, law.Lower)
	for _, e := range l.entries {
		at, spread := e.last-s.Centre, 0.0
		if e.span != nil {
			at, spread = e.span.mean-s.Centre, e.span.variance
		}
		parts := [3]float64{1: e.mass * at, 2: e.mass * (at*at + spread)}
		for k := 1; k <= 2; k++ {
			if tail := e.span; tail != nil && tail.runs == 0 && tail.doubt > 1e-4 {
				// The tail is no plain power.
				log, doubt := l.remainder(tail, k)
				parts[k] = math.Pow(math.Copysign(1, tail.edge), float64(k)) * math.Exp(log)
				if doubt > 0 {
					s.Doubt[k] += doubt * math.Exp(log)
				}
			}
			s.Sum[k] += parts[k]
		}
	}
	return s
}
