package kernel

// A branch that one draw in a thousand takes can be wrong unseen in any feasible
// sample. These tests steer a sampler into it with a script of words, and hold what
// comes out to the true conditional law.

import (
	"fmt"
	"math"
	"testing"

	"variate/core/internal/lawtest"
	"variate/core/internal/rng"
	"variate/core/internal/special"
)

// wordOf is the word whose uniform is u.
func wordOf(u float64) uint64 { return uint64(u*0x1p53) << 11 }

// pointWord is the word that proposes about x in layer i of z.
func pointWord(z *ziggurat, i int, x float64) uint64 {
	return uint64(int64(x/z.layers[i].step))<<layerBits | uint64(i)
}

// after makes n draws that each start from the given word, and go on at random.
func after(first uint64, n int, draw func(*rng.Gen) float64) []float64 {
	g, xs := rng.Seeded(1), make([]float64, n)
	for i := range xs {
		words := []uint64{first}
		for range 12 {
			words = append(words, g.Word())
		}
		xs[i] = draw(rng.Scripted(words...))
	}
	return xs
}

func TestTheZigguratsTailsAreTheConditionalLaws(t *testing.T) {
	cdf := func(x float64) float64 { return 1 - math.Erfc(x/math.Sqrt2)/math.Erfc(normalTail/math.Sqrt2) }
	g, xs := rng.Seeded(1), make([]float64, 1e6)
	for i := range xs {
		xs[i] = normalBeyond(g)
	}
	lawtest.CDF(t, xs, cdf)
	mean := 1 / special.Mills(normalTail)
	lawtest.Moments(t, xs, mean, 1-mean*(mean-normalTail))
	lawtest.Fails(t, "the tail's proposal with no rejection", func(t lawtest.T) {
		lawtest.CDF(t, xs, func(x float64) float64 { return -math.Expm1(-normalTail * (x - normalTail)) })
	})

	for _, sign := range []float64{-1, 1} {
		lawtest.CDF(t, after(pointWord(&normals, 0, sign*(normalTail+1e-9)), 2e4, func(g *rng.Gen) float64 { return sign * Normal(g) }), cdf)
	}
	beyond := pointWord(&exponentials, 0, exponentialTail+1e-9)
	lawtest.CDF(t, after(beyond, 1e5, Exponential), func(x float64) float64 { return -math.Expm1(exponentialTail - x) })
	lawtest.Close(t, "a draw that passes the tail twice",
		Exponential(rng.Scripted(beyond, beyond, pointWord(&exponentials, 5, 1))), 2*exponentialTail+1, 1e-12)
}

func TestEachLayerHasOneAreaAndItsWedgeFollowsTheDensity(t *testing.T) {
	for _, c := range []struct {
		z        *ziggurat
		draw     func(*rng.Gen) float64
		density  func(x float64) float64
		unit     float64
		tailArea float64
	}{
		{&normals, Normal, func(x float64) float64 { return math.Exp(-x * x / 2) }, 0x1p53, math.Sqrt(2*math.Pi) * special.NormalCDF(-normalTail)},
		{&exponentials, Exponential, func(x float64) float64 { return math.Exp(-x) }, 0x1p54, math.Exp(-exponentialTail)},
	} {
		base := c.z.layers[0]
		area := base.step * c.unit * c.density(base.inner)
		lawtest.Close(t, "the tail's part of the base", area-base.inner*c.density(base.inner), c.tailArea, 1e-12)
		for i := 1; i < layers; i++ {
			outer, inner := c.z.layers[i].step*c.unit, c.z.layers[i].inner
			floor, height := c.density(outer), c.density(inner)-c.density(outer)
			lawtest.Close(t, fmt.Sprint("the area of layer ", i), outer*height, area, 1e-8)
			x := inner + (0.1+0.8*float64(i%7)/6)*(outer-inner)
			for _, margin := range []float64{-1e-6, 1e-6} {
				got := c.draw(rng.Scripted(pointWord(c.z, i, x), wordOf((c.density(x)-floor)/height+margin)))
				if lawtest.Near(got, x, 1e-12) != (margin < 0) {
					t.Fatalf("layer %d at %v, with a height %v from the density, gives %v", i, x, margin, got)
				}
			}
		}
	}
}

func TestGammaAcceptsWithThePapersChance(t *testing.T) {
	for _, shape := range []float64{1, 2.5, 30, 3000, 1e5} {
		s, d := NewGamma(shape, 1), shape-1./3
		for z := -3.9; z < 4; z += 0.26 {
			y := z / math.Sqrt(9*d)
			refusal := -math.Expm1(z*z/2 + d*(3*math.Log1p(y)-y*(3+y*(3+y))))
			if y <= -1 {
				refusal = 1
			}
			for _, factor := range []float64{1 - 1e-4, 1 + 1e-4} {
				if u := refusal * factor; u < 1 && u > 1e-9 {
					got := s.Draw(rng.Scripted(pointWord(&normals, 0, z), wordOf(u)))
					if lawtest.Near(got, d*(1+y)*(1+y)*(1+y), 1e-11) != (factor > 1) {
						t.Errorf("shape %v at z = %v, with u at %v of the chance of refusal, gives %v", shape, z, factor, got)
					}
				}
			}
		}
	}
}

// The chance of a count is the area of the (u, v) that give it, which is found here
// by bisection on the sampler's own verdicts, far into both tails.
func TestCountersGiveEachCountAnAreaInProportionToItsMass(t *testing.T) {
	for name, c := range map[string]struct {
		s       Counter
		logMass func(k float64) float64
		counts  []float64
	}{
		"Poisson":  {NewPoisson(12.5), func(k float64) float64 { return special.PoissonLogMass(k, 12.5) }, []float64{12, 0, 1, 6, 17, 25, 33}},
		"binomial": {NewBinomial(24, 0.45), func(k float64) float64 { return special.BinomialLogMass(k, 24, 0.45, 0.55) }, []float64{11, 0, 3, 8, 16, 23, 24}},
	} {
		var unit float64
		for _, k := range c.counts {
			const strips = 16
			edges, area := c.s.edges(k), 0.0
			for i := range strips {
				u, low, high := edges[0]+(float64(i)+0.5)/strips*(edges[1]-edges[0]), 0.0, 1.0
				for range 45 {
					g, v := rng.Scripted(wordOf(u+0.5), wordOf((low+high)/2), 1<<63, 0), (low+high)/2
					if c.s.count(g, nil) == k && g.Word() == 1<<63 {
						low = v
					} else {
						high = v
					}
				}
				area += low * (edges[1] - edges[0]) / strips
			}
			if unit == 0 {
				unit = area / math.Exp(c.logMass(k))
			}
			lawtest.Close(t, fmt.Sprint(name, " at ", k), area, unit*math.Exp(c.logMass(k)), 2e-4)
		}
	}
}

func TestSequentialSearchStepsAtTheCDFFarOut(t *testing.T) {
	for name, c := range map[string]struct {
		draw    func(g *rng.Gen) float64
		logMass func(k float64) float64
	}{
		"Poisson":  {func(g *rng.Gen) float64 { return Poisson(g, 9.5) }, func(k float64) float64 { return special.PoissonLogMass(k, 9.5) }},
		"binomial": {func(g *rng.Gen) float64 { return Binomial(g, 25, 0.35) }, func(k float64) float64 { return special.BinomialLogMass(k, 25, 0.35, 0.65) }},
		"urn":      {func(g *rng.Gen) float64 { return Hypergeometric(g, 40, 15, 12) }, func(k float64) float64 { return HypergeometricLogMass(k, 40, 15, 12) }},
	} {
		for k, below := 0.0, 0.0; below < 1-1e-10; k++ {
			mass := math.Exp(c.logMass(k))
			for _, u := range []float64{below + 1e-13, below + mass - 1e-13} {
				if got := c.draw(rng.Scripted(wordOf(u))); got != k {
					t.Errorf("%s at u = %v gives %v, want %v", name, u, got, k)
				}
			}
			below += mass
		}
	}
}

func TestAPoissonCountPastTheWholeNumbersKeepsItsSpread(t *testing.T) {
	g, zs := rng.Seeded(1), make([]float64, 1e5)
	for i := range zs {
		zs[i] = (Poisson(g, 1e18) - 1e18) / 1e9
	}
	lawtest.Moments(t, zs, 0, 1)
}

func TestTheUrnAcceptsUnderTheRootOfTheMassOutToBothEnds(t *testing.T) {
	s, logMass := NewUrn(42, 21, 21), func(k float64) float64 { return HypergeometricLogMass(k, 42, 21, 21) }
	for k := 0.0; k <= 21; k++ {
		for _, factor := range []float64{1 - 1e-6, 1 + 1e-6} {
			if u := factor * math.Exp((logMass(k)-logMass(10))/2); u < 1 {
				g := rng.Scripted(wordOf(u), wordOf(0.5+(k-10.5)*u/s.width), 1<<63)
				if got := s.count(g, nil); (got == k && g.Word() == 1<<63) != (factor < 1) {
					t.Errorf("the proposal %v, with u at %v of its bound, gives %v", k, factor, got)
				}
			}
		}
	}
}

func TestAGammaDrawWhoseFactorUnderflowsIsThatOfItsLogarithm(t *testing.T) {
	s, g, twin := NewGamma(0.001, 1e300), rng.Seeded(1), rng.Seeded(1)
	for range 1000 {
		if got, log := s.Draw(g), s.LogDraw(twin); log > -700 {
			lawtest.Close(t, "draw", got, math.Exp(log), 1e-12)
		}
	}
}

func TestALargeAliasTableHoldsEveryMass(t *testing.T) {
	weights, total := make([]float64, 5000), 0.0
	FillExponential(rng.Seeded(1), weights, 1, nil)
	for _, w := range weights {
		total += w
	}
	table := NewAlias(weights, 0, nil)
	held := heldBy(table)
	for i, w := range weights {
		lawtest.Close(t, fmt.Sprint("mass ", i), held[i]/float64(len(table.cells)), w/total, 1e-10)
	}
}

// heldBy gives the number of cells that each index holds.
func heldBy(table *Alias) []float64 {
	held := make([]float64, len(table.cells))
	for i, c := range table.cells {
		held[i] += float64(table.cut(i)) * 0x1p-63
		held[c.alias] += float64(1<<63-table.cut(i)) * 0x1p-63
	}
	return held
}
