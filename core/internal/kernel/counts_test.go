package kernel

import (
	"math"
	"testing"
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
				k := min(max(math.Floor(s.mean+z*math.Sqrt(mean)), 0), s.n)
				for _, u := range s.edges(k) {
					_, hat := s.propose(u)
					chance := math.Exp(s.logMass(k)) / hat
					over = max(over, chance)
					if math.Abs(u) <= squeezeReach {
						under = max(under, s.squeeze/chance)
					}
				}
				for _, u := range []float64{-squeezeReach, squeezeReach} {
					k, hat := s.propose(u)
					under = max(under, s.squeeze*hat/math.Exp(s.logMass(k)))
				}
			}
		}
	}
	if !(over > 0.99 && over <= 1 && under > 0.99 && under <= 1) {
		t.Errorf("a mass reaches %v of the hat, and the squeeze %v of a mass; want just under 1", over, under)
	}
}
