package kernel

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
)

// HypergeometricLogMass is the log chance of k successes among draws, for a k in
// the support. It is a ratio of binomial masses, in which any chance would
// cancel; the one chosen keeps all three near their modes.
func HypergeometricLogMass(k, population, successes, draws float64) float64 {
	p, q := draws/population, (population-draws)/population
	return special.BinomialLogMass(k, successes, p, q) + special.BinomialLogMass(draws-k, population-successes, p, q) -
		special.BinomialLogMass(draws, population, p, q)
}

// Urn samples a hypergeometric law by HRUA, the ratio of uniforms of Stadlober,
// "Sampling from Poisson, binomial and hypergeometric distributions" (1989). A
// small mean is left to sequential search.
type Urn struct {
	// By symmetry, successes and draws are at most half the population, and the
	// result is offset + sign·count.
	population, successes, draws float64
	offset, sign                 float64

	small          search  // in use if first > 0
	base, fraction float64 // of the mean, as in Counter
	width, top     float64
}

// NewUrn prepares for whole numbers, with successes and draws from 0 to population.
func NewUrn(population, successes, draws float64) Urn {
	s := Urn{population: population, successes: min(successes, population-successes), draws: min(draws, population-draws), sign: 1}
	if s.successes < successes {
		s.offset, s.sign = draws, -1
	}
	if s.draws < draws {
		s.offset, s.sign = s.offset+s.sign*s.successes, -s.sign
	}
	last := min(s.successes, s.draws)
	if last == 0 {
		s.small.first = 1
		return s
	}
	share := s.successes / population
	mean := s.draws * share
	if mean < searchBelow {
		spare := population - s.successes - s.draws + 1
		first := fast.Exp(HypergeometricLogMass(0, population, s.successes, s.draws))
		s.small = search{first, last, s.successes * s.draws / spare, s.draws / spare, 1 / s.draws, 1 / spare}
		return s
	}
	variance := mean * (1 - share) * (population - s.draws) / (population - 1)
	s.base = math.Floor(mean)
	product, productRest := special.TwoProduct(s.successes, s.draws)
	whole, wholeRest := special.TwoProduct(s.base, population)
	s.fraction = (product - whole + (productRest - wholeRest)) / population
	s.width = math.Sqrt(8/math.E*(variance+0.5)) + 3 - math.Sqrt(12/math.E)
	// The mode is ⌊(draws + 1)(successes + 1)/(population + 2)⌋.
	s.top = s.weight(s.base + math.Floor(s.fraction+(s.successes+s.draws+1-2*mean)/(population+2)))
	return s
}

// weight is in proportion to the mass at k: a Poisson mass for each cell of the
// table of successes and failures, drawn and left.
func (s *Urn) weight(k float64) float64 {
	gap, cost, spread := k-s.base-s.fraction, 0.0, 1.0
	for _, count := range [...]float64{k, s.successes - k, s.population - s.successes - s.draws + k, s.draws - k} {
		more, wider := poissonParts(count, gap)
		gap, cost, spread = -gap, cost+more, spread*wider
	}
	return fast.Exp(-cost) / math.Sqrt(spread)
}

func (s *Urn) count(g *rng.Gen, t *trace.Log) float64 {
	if s.small.first > 0 {
		return s.small.draw(g, t)
	}
	for range rng.MaxTries {
		u, v := Centred(g.Word()), Centred(g.Word())
		k := s.base + math.Floor(s.fraction+0.5+s.width*(v-0.5)/u)
		accepted := k >= 0 && k <= min(s.successes, s.draws)
		if accepted {
			t.Evaluated(1)
			accepted = u*u*s.top <= s.weight(k)
		}
		if Verdict(t, accepted, k, u, v) {
			return k
		}
	}
	panic(rng.Stuck())
}

// Fill writes draws.
func (s *Urn) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	for i := range out {
		out[i] = s.offset + s.sign*s.count(g, t)
	}
}

// Hypergeometric draws the number of successes among draws made without
// replacement.
func Hypergeometric(g *rng.Gen, population, successes, draws float64) float64 {
	s := NewUrn(population, successes, draws)
	return s.offset + s.sign*s.count(g, nil)
}
