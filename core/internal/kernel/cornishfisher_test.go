package kernel

import (
	"math"
	"testing"

	"variate/core/internal/special"
)

// scoreOf is the z whose Φ is the cdf at k, for a Poisson law if p is 0.
func scoreOf(k, n, p, mean float64) float64 {
	tail := func(upper bool) float64 {
		if p == 0 {
			return special.GammaTail(k+1, mean, !upper)
		}
		return special.BetaTail(k+1, n-k, p, 1-p, !upper)
	}
	if k < mean {
		return special.NormalQuantile(tail(false))
	}
	return -special.NormalQuantile(tail(true))
}

func eachWideCount(test func(n, p, mean float64)) {
	for variance := float64(leastVariance); variance < 3000; variance *= 1.01 + variance/300 {
		test(math.Inf(1), 0, variance)
		for _, p := range []float64{1e-9, 0.003, 0.03, 0.1, 0.17, 0.25, 0.3, 0.35, 0.4, 0.44, 0.47, 0.49, 0.5} {
			n := math.Ceil(variance / (p * (1 - p)))
			test(n, p, n*p)
		}
	}
}

// A wrong count would show first beside a step of the cdf.
func TestCountAtIsExactOnBothSidesOfEveryStep(t *testing.T) {
	worst := 0.0
	eachWideCount(func(n, p, mean float64) {
		variance := mean * (1 - p)
		sd := math.Sqrt(variance)
		for k := max(0, math.Floor(mean-7*sd)); k < min(n, mean+7*sd); k++ {
			z := scoreOf(k, n, p, mean)
			if math.Abs(z) < normalTail {
				worst = max(worst, math.Abs(mean+expansion(z, sd, p)-k-1)*variance/slack(z, p))
			}
			if below, above := countAt(z-1e-7, n, p, mean), countAt(z+1e-7, n, p, mean); below != k || above != k+1 {
				t.Fatalf("n = %v, p = %v, mean %v: the step from %v goes from %v to %v", n, p, mean, k, below, above)
			}
		}
	})
	if worst > 0.97 || worst < 0.5 {
		t.Errorf("the expansion's error reaches %v of its bound", worst)
	}
}

// With every step in its place, a count that never falls is right between them too.
func TestCountAtNeverFalls(t *testing.T) {
	eachWideCount(func(n, p, mean float64) {
		last := 0.0
		for z := -4.3; z < 4.3; z += 0.01 {
			k := countAt(z, n, p, mean)
			if k < last || k > n {
				t.Fatalf("n = %v, p = %v, mean %v: the count at z = %v is %v, after %v", n, p, mean, z, k, last)
			}
			last = k
		}
	})
}
