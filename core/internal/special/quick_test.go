package special

import (
	"math"
	"math/rand/v2"
	"testing"
)

// agreement counts how often a quick function answers, and holds it to the general one.
type agreement struct {
	t               *testing.T
	asked, answered map[string]int
	worst           map[string]float64
}

func (g *agreement) check(name string, quick, general, tolerance float64, where ...any) {
	g.t.Helper()
	if g.asked[name]++; math.IsNaN(quick) {
		return
	}
	g.answered[name]++
	err := math.Abs(quick/general - 1)
	if g.worst[name] = max(g.worst[name], err); !(err <= tolerance) {
		g.t.Fatalf("%s at %v: quickly %v, but %v", name, where, quick, general)
	}
}

func TestQuickFunctionsAgreeWithTheGeneralOnes(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	g := agreement{t, map[string]int{}, map[string]int{}, map[string]float64{}}
	for range 4000 {
		a, b := math.Pow(10, 4.5*r.Float64()-1.35), math.Pow(10, 4.5*r.Float64()-1.35)
		switch r.IntN(8) {
		case 0:
			a, b = math.Ceil(a), math.Ceil(b)
		case 1:
			a, b = 0.5, b*b*b+1
		case 2:
			a *= 10
		}
		gamma, beta := NewQuickGamma(a), NewQuickBeta(a, b)
		for range 10 {
			p, upper := r.Float64(), r.IntN(2) == 0
			if r.IntN(4) == 0 {
				p = math.Pow(p, 30)
			}
			x := GammaInverse(a, p, upper).Float()
			at := GammaAt(a, Exactly(x))
			g.check("gamma quantile", gamma.Inverse(p, upper), x, 1e-12, a, p, upper)
			g.check("gamma kernel", gamma.Kernel(x), math.Exp(at.LogKernel()), 1e-12, a, x)
			g.check("gamma tail", gamma.Tail(x, upper), at.Tail(upper), 1e-12, a, x, upper)
			g.check("gamma tail", gamma.Tail(x, !upper), at.Tail(!upper), 1e-12, a, x, !upper)

			odds := BetaInverseOdds(a, b, p, upper).Float()
			x, y := odds/(1+odds), 1/(1+odds)
			point := BetaAt(a, b, x, y)
			g.check("beta quantile", beta.InverseOdds(p, upper), odds, 1e-12, a, b, p, upper)
			g.check("beta kernel", beta.Kernel(x, y), math.Exp(point.LogKernel()), 1e-12, a, b, x)
			g.check("beta tail", beta.Tail(x, y, upper), point.Tail(upper), 1e-12, a, b, x, upper)
			g.check("beta tail", beta.Tail(x, y, !upper), point.Tail(!upper), 1e-12, a, b, x, !upper)

			z := 14*r.Float64() - 7
			g.check("normal tail", QuickNormalCDF(z), NormalCDF(z), 1.5e-15, z)
		}
	}
	for name, asked := range g.asked {
		t.Logf("%s: answered %d of %d, worst error %.2g", name, g.answered[name], asked, g.worst[name])
		if 10*g.answered[name] < 8*asked {
			t.Errorf("%s is left to the general function too often", name)
		}
	}
}
