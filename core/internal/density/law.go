package density

import (
	"math"
	"slices"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/value"
)

// maxError is the share of the integral that may be in doubt before a table is
// refused. Above uTolerance, info carries a warning.
const maxError = 1e-4

// sound returns the table, if its integral is known well enough to stand behind.
func (t *target) sound() *table {
	b := t.table()
	if b.err > maxError {
		panic(fault.New(fault.NotIntegrable, "%v is too rough or too narrow to integrate, with %v of its mass in doubt; give a narrower support, or shift and rescale the variable", t.name, fault.Short(b.err)).For(t.name))
	}
	return b
}

func (t *target) sharp() *table {
	if t.fine == nil {
		t.fine = t.sound().sharpened()
	}
	return t.fine
}

// facts is what info says of any density that has been surveyed.
func (t *target) facts() value.Object {
	b := t.table()
	facts := value.Of("mode", b.mode, "logIntegral", b.logIntegral())
	if b.err > uTolerance {
		facts = append(facts, value.Field{Key: "warning", Value: "the density is too rough or too narrow to integrate fully: probabilities may be out by " + fault.Short(b.err)})
	}
	return facts
}

// Support implements law.Law.
func (t *target) Support() (lo, hi float64) { return t.table().lo, t.table().hi }

// LogPDF implements law.Law.
func (t *target) LogPDF(x float64) float64 {
	b := t.sound()
	if slices.Contains(b.poles, x) && !finite(t.raw.at(x)) {
		return inf
	}
	return curve(t.eval).at(x) - b.shift - math.Log(b.total)
}

// Tail implements law.Law.
func (t *target) Tail(x float64, side law.Side) float64 {
	b := t.sharp()
	i := max(countUpTo(b.starts, x)-1, 0)
	outside := b.below[i]
	if side == law.Upper {
		outside = b.above[i+1]
	}
	return (outside + b.part(&b.panels[i], x, side)) / b.total
}

// part is the mass of p on one side of x.
func (b *table) part(p *panel, x float64, side law.Side) float64 {
	from, to := p.a, min(x, p.b)
	if side == law.Upper {
		from, to = max(x, p.a), p.b
	}
	switch {
	case p.mass == 0 || from >= to:
		return 0
	case p.closure != nil:
		return p.mass * p.closure.share(x, side)
	}
	return min(b.measure(from, to).mass, p.mass)
}

// Inverse implements law.Law.
func (t *target) Inverse(p float64, side law.Side) float64 { return t.sharp().inverse(p, side) }

func (b *table) inverse(share float64, side law.Side) float64 {
	// Where the share falls on a gap, rounding must not carry it across.
	const slack = 32 * epsilon
	if share > 0.5 {
		share, side = 1-share, !side
	}
	mass := share * b.total
	i := b.holding(mass * (1 - slack))
	rest, sign := mass-b.below[i], 1.0
	if side == law.Upper {
		lo, hi := 0, len(b.panels)-1
		for lo < hi {
			if mid := (lo + hi) / 2; b.above[mid+1] <= mass*(1+slack) {
				hi = mid
			} else {
				lo = mid + 1
			}
		}
		i, rest, sign = lo, mass-b.above[lo+1], -1
	}
	p := &b.panels[i]
	fraction := min(max(rest/p.mass, 0), 1)
	if p.closure != nil {
		return p.closure.inverse(fraction, side)
	}
	// Newton's method on the log of the mass, inside a bracket that always shrinks.
	lo, hi, from := p.a, p.b, p.a
	if side == law.Upper {
		from = p.b
	}
	if !(fraction > 0) {
		return from
	}
	x := from + sign*fraction*(hi-lo)
	for range 200 {
		got := b.part(p, x, side)
		if (got < rest) == (side == law.Lower) {
			lo = x
		} else {
			hi = x
		}
		// The mass is taken to vary as a power of the distance, as it does at an edge.
		distance := math.Abs(x - from)
		power := math.Exp(b.f.at(x) - b.shift + math.Log(distance/got))
		next := x + sign*distance*math.Expm1(math.Log(rest/got)/power)
		if next == x || math.Abs(got-rest) <= 4*epsilon*mass {
			break
		}
		if !(next > lo && next < hi) {
			if next = between(lo, hi); next <= lo || next >= hi {
				break
			}
		}
		x = next
	}
	return x
}

// Moments implements law.Law.
func (t *target) Moments() (mean, variance float64) {
	b := t.sharp()
	centre := b.centre
	var sums [3]float64
	for i := range b.panels {
		p := &b.panels[i]
		if c := p.closure; c != nil {
			for k := 1; k <= 2; k++ {
				if m := c.moment(k, centre); finite(m) {
					sums[k] += p.mass * m
				} else {
					sums[k] += m
				}
			}
		} else if p.mass > 0 {
			b.measure(p.a, p.b)
			for j, node := range b.rule.node {
				offset := p.a - centre + (p.b/2-p.a/2)*(1+node)
				term := b.rule.weight[j] * b.ys[j] * offset
				sums[1] += term
				sums[2] += term * offset
			}
		}
	}
	offset := sums[1] / b.total
	if !finite(offset) {
		return offset, math.Abs(offset)
	}
	mean, variance = centre+offset, sums[2]/b.total-offset*offset
	if math.Abs(mean) < 1e-13*min(b.spread, math.Sqrt(variance)) {
		mean = 0 // the rest is rounding
	}
	return mean, variance
}
