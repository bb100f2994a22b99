package expect

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
)

// Rule turns the mean of a function of v = guide(X), over one half of the law
// of X, into a weighted sum. It works in the tail probability p, so it needs no
// density and no idea of scale. It grows on demand, in stretches that each
// divide p by e².
type Rule struct {
	Of    *law.Dist
	Side  law.Side
	Guide func(x float64) float64
	// Rise bounds the change of v between a panel's ends, so that the nodes serve
	// any kernel that is smooth on that scale.
	Rise float64
	// grain is the least change of p that the quantile function resolves.
	grain float64

	stretches []Stretch
	atoms     int     // taken one by one so far
	splits    int     // of panels in the present stretch
	size      float64 // the sum so far of weight·|v|
}

// Stretch is the part of a Rule over which p falls by e².
type Stretch struct {
	Values, Weights []float64
	Rest            float64 // the probability that lies further out
}

const (
	stretchLength = 2 // in −log p
	// MaxStretches reach the least probability that a double holds.
	MaxStretches = 345
	maxAtoms     = 20000 // beyond them a discrete law is integrated as a staircase
	panelOrder   = 16
)

// At returns stretch i, making it if need be; i may be at most one too many.
func (r *Rule) At(i int) *Stretch {
	if i < len(r.stretches) {
		return &r.stretches[i]
	}
	s := Stretch{Rest: 0.5}
	if i > 0 {
		s.Rest = r.stretches[i-1].Rest
	}
	end := 0.5 * math.Exp(-stretchLength*float64(i+1))
	for x := math.NaN(); r.Of.Discrete() && r.atoms < maxAtoms && s.Rest > end; r.atoms++ {
		x = r.nextAtom(&s, x)
	}
	if s.Rest > end {
		r.splits = 0
		r.panel(&s, math.Log(end), math.Log(s.Rest))
		s.Rest = end
	}
	r.stretches = append(r.stretches, s)
	return &r.stretches[i]
}

func (r *Rule) add(s *Stretch, v, weight float64) {
	s.Values, s.Weights = append(s.Values, v), append(s.Weights, weight)
	r.size += weight * math.Abs(v)
}

// nextAtom adds the atom that lies next beyond last, which is NaN if not known.
func (r *Rule) nextAtom(s *Stretch, last float64) (x float64) {
	d, rest := r.Of, s.Rest
	beyond := func() float64 {
		if r.Side == law.Upper {
			return d.SF(x)
		}
		return d.CDF(numeric.NextDown(x))
	}
	if d.Nature == law.Integers && numeric.Finite(last) {
		x = last + law.Excess(0, 1, r.Side) // one step outwards
		rest = beyond()
	}
	if rest >= s.Rest {
		x = d.Inverse(s.Rest*(1-1e-12), r.Side)
		rest = min(beyond(), s.Rest*(1-1e-12))
	}
	r.add(s, r.Guide(x), s.Rest-rest)
	s.Rest = rest
	return x
}

// panel covers log p from a to b by the Clenshaw–Curtis rule, whose nodes take
// in both ends and so cannot step over a jump. The tolerance gives way as splits
// mount up, which ends the work on a staircase or on rounding noise.
func (r *Rule) panel(s *Stretch, a, b float64) {
	var values, weights [panelOrder + 1]float64
	var fine, coarse, size float64
	for j := range values {
		p := math.Exp((a+b)/2 + (b-a)/2*math.Cos(math.Pi*float64(j)/panelOrder))
		values[j], weights[j] = r.Guide(r.Of.Inverse(p, r.Side)), p*(b-a)/2*numeric.Curtis(j, panelOrder)
		fine, size = fine+weights[j]*values[j], size+weights[j]*math.Abs(values[j])
		if j%2 == 0 {
			coarse += p * (b - a) / 2 * numeric.Curtis(j/2, panelOrder/2) * values[j]
		}
	}
	change := math.Abs(values[0] - values[panelOrder])
	rough := math.Abs(fine-coarse) > math.Ldexp(1e-10*size+1e-13*r.size, r.splits/24)+r.grain*change
	steep := change > math.Ldexp(r.Rise, r.splits/512) && b-a > 1e-3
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

// Moments returns the mean and the variance of h(X), for a monotone h.
func Moments(d *law.Dist, h func(x float64) float64) (mean, variance float64) {
	centre := h(d.Quantile(0.5))
	if !numeric.Finite(centre) {
		return centre, infinity
	}
	var sums [2]float64
	for _, side := range [2]law.Side{law.Lower, law.Upper} {
		r := Rule{Of: d, Side: side, Rise: infinity, Guide: func(x float64) float64 { return h(x) - centre }}
		if own, ok := d.Law.(law.Rounded); ok {
			r.grain = own.Resolution(side)
		}
		for power := range sums {
			sums[power] += r.moment(power + 1)
		}
	}
	if !numeric.Finite(sums[0]) {
		return sums[0], math.Abs(sums[0])
	}
	return centre + sums[0], max(sums[1]-sums[0]*sums[0], 0)
}

// moment sums v or v² over the half. Where the law or the numbers run out first,
// the rest is taken as a geometric series, which is exact for a power tail.
func (r *Rule) moment(power int) float64 {
	// A cdf or a quantile function of the user's resolves no tail below 1e-16, and
	// is noisy well before that.
	const sound = 13 // stretches, which reach 3e-12
	deep := r.Guide(r.Of.Inverse(1e-18, r.Side))
	coarse := !numeric.Finite(deep) || deep == r.Guide(r.Of.Inverse(1e-22, r.Side))
	var total float64
	var parts []float64
	for i := range MaxStretches {
		if coarse && i >= sound && (!r.Of.Discrete() || r.atoms >= maxAtoms) {
			break
		}
		s, part := r.At(i), 0.0
		for j, v := range s.Values {
			if power == 2 {
				v *= v
			}
			part += s.Weights[j] * v
		}
		if !numeric.Finite(part) && (i < 2 || r.Of.Discrete()) {
			return part
		} else if !numeric.Finite(part) {
			parts = parts[:i-i/8] // just short of overflow, digits are already lost
			break
		}
		if total += part; s.Rest == 0 || s.Rest < 1e-20 && part != 0 && math.Abs(part) < 1e-17*math.Abs(total) {
			return total
		}
		parts = append(parts, part)
	}
	total = 0
	for _, part := range parts {
		total += part
	}
	previous, last := parts[len(parts)-2], parts[len(parts)-1]
	if math.Abs(last) <= 1e-14*math.Abs(total) {
		return total
	}
	ratio, earlier := last/previous, previous/parts[max(len(parts)-3, 0)]
	if min(ratio, earlier) >= 0.995 && (len(parts) > 3 || ratio > 100) {
		return math.Copysign(infinity, last)
	}
	if ratio >= 0.995 || math.Abs(last*(ratio-earlier)) > 1e-4*math.Abs(total)*(1-ratio)*(1-ratio) {
		Unknown()
	}
	// A weaker power beside the leading one makes the ratio drift, by less each time.
	drift := ratio - earlier
	if fade := drift / (earlier - parts[max(len(parts)-3, 0)]/parts[max(len(parts)-4, 0)]); fade > 0 && fade < 0.7 {
		for range 40 {
			drift *= fade
			ratio += drift
			last *= ratio
			total += last
		}
	}
	return total + last*ratio/(1-ratio)
}

// Unknown refuses a moment that is out of reach.
func Unknown() {
	fault.Fail(fault.Unsupported, "", "the moments depend on a tail too far out to compute; bound the support, or use quantiles")
}

// Identity is the function whose moments are those of the law itself.
func Identity(x float64) float64 { return x }
