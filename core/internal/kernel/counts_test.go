package kernel

import (
	"math"
	"testing"

	"variate/core/internal/lawtest"
	"variate/core/internal/special"
)

// edges returns the u just inside each end of the interval that proposes k.
func (s *Counter) edges(k float64) (us []float64) {
	for _, x := range []float64{k - s.base - s.shift + 1e-7, k + 1 - s.base - s.shift - 1e-7} {
		middle := 2*s.a + s.b/2 + math.Abs(x)
		us = append(us, x/(middle+math.Sqrt(middle*middle-2*s.b*math.Abs(x))))
	}
	return us
}

// A hat that dips under a mass by a fraction of a per cent escapes any feasible
// sample, so hats and squeezes are checked directly, where they come closest.
func TestCounterHatCoversAndSqueezeFits(t *testing.T) {
	var over, under float64
	for mean := float64(searchBelow); mean < 1e15; mean *= 1 + min(mean*mean/1e5, 9) {
		for _, s := range []Counter{
			NewPoisson(mean), NewBinomial(math.Ceil(2*mean), 0.5), NewBinomial(9e15, mean/8.99e15),
			NewBinomial(math.Ceil(2.3*mean), 0.45), NewBinomial(math.Ceil(5*mean), 0.2),
		} {
			for z := -8.0; z < 8; z += max(0.05, 0.9/math.Sqrt(mean)) {
				k := min(max(math.Floor(mean+z*math.Sqrt(mean)), 0), s.n)
				for _, u := range s.edges(k) {
					chance := s.chance(k, u)
					over = max(over, chance)
					if math.Abs(u) <= squeezeReach {
						under = max(under, s.squeeze/chance)
					}
				}
				for _, u := range []float64{-squeezeReach, squeezeReach} {
					under = max(under, s.squeeze/s.chance(s.propose(u), u))
				}
			}
		}
	}
	if !(over > 0.99 && over <= 1 && under > 0.99 && under <= 1) {
		t.Errorf("a mass reaches %v of the hat, and the squeeze %v of a mass; want just under 1", over, under)
	}
}

func TestWeightsAreTheMassesAndTheUrnHatCovers(t *testing.T) {
	for mean := float64(searchBelow); mean < 1e15; mean *= 1 + min(mean*mean/1e4, 9) {
		n, base := math.Ceil(3*mean), math.Floor(mean)
		poisson, binomial := NewPoisson(mean), NewBinomial(n, 0.35)
		for z := -3.0; z < 9; z += 0.25 {
			step := math.Floor(z * math.Sqrt(mean))
			lawtest.Close(t, "Poisson", poisson.weight(base+step), math.Exp(special.PoissonLogMass(base+step, mean)), 1e-12)
			if k := binomial.mode + step; k <= n {
				lawtest.Close(t, "binomial", binomial.weight(k)/binomial.weight(binomial.mode),
					math.Exp(special.BinomialLogMass(k, n, 0.35, 1-0.35)-special.BinomialLogMass(binomial.mode, n, 0.35, 1-0.35)), 1e-12)
			}
			for _, s := range []Urn{NewUrn(3*n, n, n), NewUrn(4*base+4, 2*base+1, 2*base+2), NewUrn(9e15, math.Ceil(9e7*math.Sqrt(mean)), math.Ceil(1e8*math.Sqrt(mean)))} {
				k := s.base + step
				if s.small.first > 0 || k > min(s.successes, s.draws) {
					continue
				}
				logMass := func(k float64) float64 { return HypergeometricLogMass(k, s.population, s.successes, s.draws) }
				lawtest.Close(t, "urn", s.weight(k)/s.weight(s.base), math.Exp(logMass(k)-logMass(s.base)), 1e-12)
				reach := math.Abs(step-s.fraction) + 0.5
				if u := math.Sqrt(s.weight(k) / s.top); u > 1+1e-12 || u*reach > s.width/2 {
					t.Fatalf("the box of %+v misses %v", s, k)
				}
			}
		}
	}
}
