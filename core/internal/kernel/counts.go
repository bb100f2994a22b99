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

// Counter samples a Poisson or binomial law by Hörmann's transformed rejection
// with a squeeze: PTRS, from "The transformed rejection method for generating
// Poisson random variables", and BTRS, from "The generation of binomial random
// variates" (both 1993). A small mean is left to sequential search.
type Counter struct {
	small      search // in use if first > 0
	mean, n, p float64
	flipped    bool // the count is of failures, so that p ≤ ½

	// A proposal is base + ⌊(2a/(½ − |u|) + b)u + shift⌋; the whole part of the
	// mean is kept out of the sum, where it would round the fraction away.
	a, b, base, shift float64
	squeeze, height   float64
}

// NewPoisson prepares for a finite lambda ≥ 0.
func NewPoisson(lambda float64) Counter {
	s := Counter{mean: lambda, n: math.Inf(1), base: math.Floor(lambda)}
	if lambda < searchBelow {
		s.small = search{first: fast.Exp(-lambda), last: s.n, a: lambda}
		return s
	}
	s.b = 0.931 + 2.53*math.Sqrt(lambda)
	s.a = -0.059 + 0.02483*s.b
	s.shift = lambda - s.base + 0.43
	// With the usual constants the hat dips up to 0.6% under some masses and the
	// squeeze rises 0.5% over others, so each is moved clear.
	s.squeeze = 0.98 * (0.9277 - 3.6224/(s.b-2))
	s.height = 1.01 * (1.1239 + 1.1328/(s.b-3.4))
	return s
}

// NewBinomial prepares for a whole n ≥ 0 and 0 ≤ p ≤ 1.
func NewBinomial(n, p float64) Counter {
	s := Counter{n: n, p: min(p, 1-p), flipped: p > 0.5}
	mean, rest := special.TwoProduct(n, s.p)
	if mean < searchBelow {
		odds := s.p / (1 - s.p)
		s.small = search{first: fast.Exp(n * math.Log1p(-s.p)), last: n, a: n * odds, b: odds}
		return s
	}
	sd := math.Sqrt(mean * (1 - s.p))
	s.mean, s.base = mean, math.Floor(mean)
	s.b = 1.15 + 2.53*sd
	s.a = -0.0873 + 0.0248*s.b + 0.01*s.p
	s.shift = mean - s.base + rest + 0.5
	s.squeeze = 0.92 - 4.2/s.b
	s.height = (2.83 + 5.1/s.b) * sd
	return s
}

// logMass is the log of the mass at k, on the scale of height: over the mass at
// the mode for a binomial.
func (s *Counter) logMass(k float64) float64 {
	if s.p == 0 {
		return special.PoissonLogMass(k, s.mean)
	}
	return special.BinomialLogMass(k, s.n, s.p, 1-s.p) - special.BinomialLogMass(math.Floor(s.mean+s.p), s.n, s.p, 1-s.p)
}

// propose maps u in (−½, ½) to a count, and gives the hat's height there.
func (s *Counter) propose(u float64) (k, hat float64) {
	edge := 0.5 - math.Abs(u)
	slope := s.a / edge
	return s.base + math.Floor((2*slope+s.b)*u+s.shift), s.height * edge / (slope + s.b*edge)
}

// squeezeReach is the greatest |u| at which the squeeze holds.
const squeezeReach = 0.43

func (s *Counter) count(g *rng.Gen, t *trace.Log) float64 {
	if s.small.first > 0 {
		return s.small.draw(g, t)
	}
	for range rng.MaxTries {
		u, v := Centred(g.Word()), Centred(g.Word())
		k, hat := s.propose(u - 0.5)
		accepted := math.Abs(u-0.5) <= squeezeReach && v <= s.squeeze
		if !accepted && k >= 0 && k <= s.n {
			t.Evaluated(1)
			accepted = fast.Log(v*hat) <= s.logMass(k)
		}
		if Verdict(t, accepted, k, u, v) {
			return k
		}
	}
	panic(rng.Stuck())
}

func (s *Counter) one(g *rng.Gen, t *trace.Log) float64 {
	if s.flipped {
		return s.n - s.count(g, t)
	}
	return s.count(g, t)
}

// Fill writes draws.
func (s *Counter) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	for i := range out {
		out[i] = s.one(g, t)
	}
}

// Poisson draws one Poisson count, for lambda ≥ 0. A count past 2^53 is rounded.
func Poisson(g *rng.Gen, lambda float64) float64 {
	if lambda > 0x1p56 {
		// The law departs from the normal by less than the spacing of doubles.
		return lambda + math.Sqrt(min(lambda, math.MaxFloat64))*Normal(g)
	}
	s := NewPoisson(lambda)
	return s.one(g, nil)
}

// Binomial draws the number of successes in n trials of chance p.
func Binomial(g *rng.Gen, n, p float64) float64 {
	s := NewBinomial(n, p)
	return s.one(g, nil)
}
