package derive

import (
	"math"

	"variate/core/internal/law"
	"variate/core/internal/numeric"
)

// rule turns the mean of a function of v = guide(X), over one half of the law
// of X, into a weighted sum. It works in the tail probability p, so it needs no
// density and no idea of scale. It grows on demand, in stretches that each
// divide p by e².
type rule struct {
	of    *law.Dist
	side  law.Side
	guide func(x float64) float64
	// rise bounds the change of v between a panel's ends, so that the nodes serve
	// any kernel that is smooth on that scale.
	rise float64

	stretches []stretch
	atoms     int     // taken one by one so far
	splits    int     // of panels in the present stretch
	size      float64 // the sum so far of weight·|v|
}

// stretch is the part of a rule over which p falls by e².
type stretch struct {
	values, weights []float64
	rest            float64 // the probability that lies further out
}

const (
	stretchLength = 2 // in −log p
	// maxStretches reach the least probability that a double holds.
	maxStretches = 345
	maxAtoms     = 20000 // beyond them a discrete law is integrated as a staircase
	panelOrder   = 16
)

// at returns stretch i, making it if need be; i may be at most one too many.
func (r *rule) at(i int) *stretch {
	if i < len(r.stretches) {
		return &r.stretches[i]
	}
	s := stretch{rest: 0.5}
	if i > 0 {
		s.rest = r.stretches[i-1].rest
	}
	end := 0.5 * math.Exp(-stretchLength*float64(i+1))
	for x := math.NaN(); r.of.Discrete() && r.atoms < maxAtoms && s.rest > end; r.atoms++ {
		x = r.nextAtom(&s, x)
	}
	if s.rest > end {
		r.splits = 0
		r.panel(&s, math.Log(end), math.Log(s.rest))
		s.rest = end
	}
	r.stretches = append(r.stretches, s)
	return &r.stretches[i]
}

func (r *rule) add(s *stretch, v, weight float64) {
	s.values, s.weights = append(s.values, v), append(s.weights, weight)
	r.size += weight * math.Abs(v)
}

// nextAtom adds the atom that lies next beyond last, which is NaN if not known.
func (r *rule) nextAtom(s *stretch, last float64) (x float64) {
	d, rest := r.of, s.rest
	beyond := func() float64 {
		if r.side == law.Upper {
			return d.SF(x)
		}
		return d.CDF(numeric.NextDown(x))
	}
	if d.Nature == law.Integers && numeric.Finite(last) {
		x = last + law.Excess(0, 1, r.side) // one step outwards
		rest = beyond()
	}
	if rest >= s.rest {
		x = d.Inverse(s.rest*(1-1e-12), r.side)
		rest = min(beyond(), s.rest*(1-1e-12))
	}
	r.add(s, r.guide(x), s.rest-rest)
	s.rest = rest
	return x
}

// panel covers log p from a to b by the Clenshaw–Curtis rule, whose nodes take
// in both ends and so cannot step over a jump. The tolerance gives way as splits
// mount up, which ends the work on a staircase or on rounding noise.
func (r *rule) panel(s *stretch, a, b float64) {
	var values, weights [panelOrder + 1]float64
	var fine, coarse, size float64
	for j := range values {
		p := math.Exp((a+b)/2 + (b-a)/2*math.Cos(math.Pi*float64(j)/panelOrder))
		values[j], weights[j] = r.guide(r.of.Inverse(p, r.side)), p*(b-a)/2*numeric.Curtis(j, panelOrder)
		fine, size = fine+weights[j]*values[j], size+weights[j]*math.Abs(values[j])
		if j%2 == 0 {
			coarse += p * (b - a) / 2 * numeric.Curtis(j/2, panelOrder/2) * values[j]
		}
	}
	change := math.Abs(values[0] - values[panelOrder])
	rough := math.Abs(fine-coarse) > math.Ldexp(1e-10*size+1e-13*r.size, r.splits/24)
	steep := change > math.Ldexp(r.rise, r.splits/512) && b-a > 1e-3
	if (rough || steep) && b-a > 1e-12 {
		r.splits++
		r.panel(s, (a+b)/2, b)
		r.panel(s, a, (a+b)/2)
		return
	}
	for j, v := range values {
		r.add(s, v, weights[j])
	}
}

// meanOf is E h(X) for a monotone h, if the tails die away. The
// tables of truncated scale mixtures rest on its last bit.
func meanOf(d *law.Dist, h func(x float64) float64) (mean float64) {
	centre := h(d.Quantile(0.5))
	for _, side := range [2]law.Side{law.Lower, law.Upper} {
		r := rule{of: d, side: side, rise: infinity, guide: func(x float64) float64 { return h(x) - centre }}
		total, done := 0.0, false
		for i := 0; i < maxStretches && !done && numeric.Finite(total); i++ {
			s, part := r.at(i), 0.0
			for j, v := range s.values {
				part += s.weights[j] * v
			}
			total += part
			done = s.rest == 0 || s.rest < 1e-20 && math.Abs(part) <= 1e-17*math.Abs(total)
		}
		mean += total
	}
	return centre + mean
}
