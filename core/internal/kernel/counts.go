package kernel

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
)

// The samplers of counts here need no table, so their parameters may change at
// every draw, and their expected time is bounded over all parameters.

// searchBelow is the mean under which a count is found by sequential search.
const searchBelow = 10

// Centred turns a word into a uniform on (0, 1) that is symmetric about ½.
func Centred(w uint64) float64 { return float64(int64(w>>11|1)) * 0x1p-53 }

// search is inversion from 0 upward, for a law on 0…last whose masses start at
// first and have the ratio (a − bk)(1 − ck) / ((k + 1)(1 + dk)).
type search struct{ first, last, a, b, c, d float64 }

func (s *search) draw(g *rng.Gen, t *trace.Log) float64 {
	for range rng.MaxTries {
		u := Centred(g.Word())
		k, rest, mass := 0.0, u, s.first
		for rest > mass && k < s.last && mass > 0 {
			rest -= mass
			mass *= (s.a - s.b*k) * (1 - s.c*k) / ((k + 1) * (1 + s.d*k))
			k++
		}
		// Rounding can leave u beyond the sum of the masses.
		if Verdict(t, rest <= mass, k, u, math.NaN()) {
			return k
		}
	}
	panic(rng.Stuck())
}

// Verdict records a proposal made from the uniforms u and v, or from u alone if
// v is NaN, and returns accepted.
func Verdict(t *trace.Log, accepted bool, proposal, u, v float64) bool {
	if t != nil {
		noteVerdict(t, accepted, proposal, u, v)
	}
	return accepted
}

func noteVerdict(t *trace.Log, accepted bool, proposal, u, v float64) {
	if !accepted {
		t.Reject()
	}
	if math.IsNaN(v) {
		t.Step("u", u, "proposal", proposal, "accepted", accepted)
	} else {
		t.Step("u1", u, "u2", v, "proposal", proposal, "accepted", accepted)
	}
}

// stirlingErrors holds special.Stirlerr where its series is slow to converge.
var stirlingErrors [16]float64

func init() {
	for k := 1; k < len(stirlingErrors); k++ {
		stirlingErrors[k] = special.Stirlerr(float64(k))
	}
}

// poissonParts gives the Poisson mass at k, for the mean k − gap, as
// exp(−cost)/√spread. Binomial and hypergeometric masses are in proportion to
// products of these. It is special.PoissonLogMass cut down for speed, and keeps
// about 13 digits at any size of k.
func poissonParts(k, gap float64) (cost, spread float64) {
	if k == 0 {
		return -gap, 1
	}
	if r := gap / (2*k - gap); math.Abs(r) < 0.1 {
		t := r * r
		cost = r * (gap + 2*k*t*(1./3+t*(1./5+t*(1./7+t*(1./9+t*(1./11+t*(1./13+t*(1./15))))))))
	} else {
		cost = k*fast.Log(k/(k-gap)) - gap
	}
	if k < float64(len(stirlingErrors)) {
		return cost + stirlingErrors[int(k)], 2 * math.Pi * k
	}
	inverse := 1 / k
	t := inverse * inverse
	return cost + inverse*(1./12-t*(1./360-t*(1./1260-t*(1./1680)))), 2 * math.Pi * k
}

// Counter samples a Poisson or binomial law by Hörmann's transformed rejection
// with a squeeze: PTRS, from "The transformed rejection method for generating
// Poisson random variables", and BTRS, from "The generation of binomial random
// variates" (both 1993). A small mean is left to sequential search.
type Counter struct {
	small   search // in use if first > 0
	n       float64
	flipped bool // the count is of failures, so that p ≤ ½
	// The mean is base + fraction. Added up early, the two would round.
	base, fraction float64

	// A proposal is base + ⌊(2a/(½ − |u|) + b)u + shift⌋.
	a, b, shift     float64
	squeeze, height float64
	// height is in units of top: 1 for a Poisson law, and for a binomial the weight
	// of its mode, found when first needed.
	mode, top float64
}

// NewPoisson prepares for a finite lambda ≥ 0.
func NewPoisson(lambda float64) Counter {
	s := Counter{n: math.Inf(1), base: math.Floor(lambda), top: 1}
	if lambda < searchBelow {
		s.small = search{first: fast.Exp(-lambda), last: s.n, a: lambda}
		return s
	}
	s.b = 0.931 + 2.53*math.Sqrt(lambda)
	s.a = -0.059 + 0.02483*s.b
	s.fraction = lambda - s.base
	s.shift = s.fraction + 0.43
	// With the usual constants the hat dips up to 0.6% under some masses and the
	// squeeze rises 0.5% over others, so each is moved clear.
	s.squeeze = 0.98 * (0.9277 - 3.6224/(s.b-2))
	s.height = 1.01 * (1.1239 + 1.1328/(s.b-3.4))
	return s
}

// NewBinomial prepares for a whole n ≥ 0 and 0 ≤ p ≤ 1.
func NewBinomial(n, p float64) Counter {
	s := Counter{n: n, flipped: p > 0.5}
	p = min(p, 1-p)
	mean, rest := special.TwoProduct(n, p)
	if mean < searchBelow {
		odds := p / (1 - p)
		s.small = search{first: fast.Exp(n * math.Log1p(-p)), last: n, a: n * odds, b: odds}
		return s
	}
	sd := math.Sqrt(mean * (1 - p))
	s.base = math.Floor(mean)
	s.fraction = mean - s.base + rest
	s.mode = s.base + math.Floor(s.fraction+p)
	s.b = 1.15 + 2.53*sd
	s.a = -0.0873 + 0.0248*s.b + 0.01*p
	s.shift = s.fraction + 0.5
	s.squeeze = 0.92 - 4.2/s.b
	s.height = (2.83 + 5.1/s.b) * sd
	return s
}

// weight is in proportion to the mass at k.
func (s *Counter) weight(k float64) float64 {
	gap := k - s.base - s.fraction
	cost, spread := poissonParts(k, gap)
	if s.n <= math.MaxFloat64 {
		failures, wider := poissonParts(s.n-k, -gap)
		cost, spread = cost+failures, spread*wider
	}
	return fast.Exp(-cost) / math.Sqrt(spread)
}

// chance is that of accepting the k that u proposes: its mass over the hat.
func (s *Counter) chance(k, u float64) float64 {
	if k < 0 || k > s.n {
		return 0
	}
	if s.top == 0 {
		s.top = s.weight(s.mode)
	}
	edge := 0.5 - math.Abs(u)
	return s.weight(k) * (s.a + s.b*edge*edge) / (s.top * s.height * edge * edge)
}

// propose maps u in (−½, ½) to a count.
func (s *Counter) propose(u float64) float64 {
	return s.base + math.Floor((2*s.a/(0.5-math.Abs(u))+s.b)*u+s.shift)
}

// squeezeReach is the greatest |u| at which the squeeze holds.
const squeezeReach = 0.43

func (s *Counter) squeezed(u, v float64) bool { return math.Abs(u) <= squeezeReach && v <= s.squeeze }

func (s *Counter) count(g *rng.Gen, t *trace.Log) float64 {
	if s.small.first > 0 {
		return s.small.draw(g, t)
	}
	for range rng.MaxTries {
		u, v := Centred(g.Word())-0.5, Centred(g.Word())
		k, accepted := s.propose(u), s.squeezed(u, v)
		if !accepted {
			t.Evaluated(1)
			accepted = v <= s.chance(k, u)
		}
		if Verdict(t, accepted, k, u+0.5, v) {
			return k
		}
	}
	panic(rng.Stuck())
}

// quick does as count with the words that are ready, and returns the draws made.
func (s *Counter) quick(g *rng.Gen, out []float64) (made int) {
	words, used := g.Ahead(), 0
	for ; used+1 < len(words) && made < len(out); used += 2 {
		u, v := Centred(words[used])-0.5, Centred(words[used+1])
		if k := s.propose(u); s.squeezed(u, v) || v <= s.chance(k, u) {
			out[made] = k
			made++
		}
	}
	g.Skip(used)
	return made
}

// Fill writes draws.
func (s *Counter) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	for rest := out; len(rest) > 0; {
		rest[0] = s.count(g, t)
		if rest = rest[1:]; len(rest) > 0 && s.small.first == 0 {
			rest = rest[s.quick(g, rest):]
		}
	}
	if s.flipped {
		for i, k := range out {
			out[i] = s.n - k
		}
	}
}

// Poisson draws one Poisson count, for lambda ≥ 0. A count past 2^53 is rounded.
func Poisson(g *rng.Gen, lambda float64) float64 {
	if lambda > 0x1p56 {
		// The law departs from the normal by less than the spacing of doubles.
		return lambda + math.Sqrt(min(lambda, math.MaxFloat64))*Normal(g)
	}
	s := NewPoisson(lambda)
	return s.count(g, nil)
}

// Binomial draws the number of successes in n trials of chance p.
func Binomial(g *rng.Gen, n, p float64) float64 {
	s := NewBinomial(n, p)
	if s.flipped {
		return n - s.count(g, nil)
	}
	return s.count(g, nil)
}
