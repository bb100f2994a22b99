package special_test

import (
	"math"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"variate/core/internal/lawtest"
	"variate/core/internal/special"
)

func TestEdges(t *testing.T) {
	inf := math.Inf(1)
	for i, c := range [][2]float64{
		{special.NormalCDF(-inf), 0}, {special.NormalCDF(inf), 1}, {special.NormalLogCDF(-inf), -inf}, {special.Erfcx(inf), 0},
		{special.NormalQuantile(0), -inf}, {special.NormalQuantile(1), inf}, {special.NormalQuantile(2), math.NaN()},
		{special.NormalLogQuantile(-inf), -inf}, {special.NormalLogQuantile(0), inf},
		{special.GammaTail(2, 0, false), 0}, {special.GammaTail(0.1, 0, true), 1}, {special.GammaTail(2, inf, true), 0}, {special.GammaTail(2, math.NaN(), true), math.NaN()},
		{special.BetaTail(2, 3, 0, 1, false), 0}, {special.BetaTail(200, 0.1, 1, 0, false), 1},
		{special.PoissonLogMass(0, 0), 0}, {special.PoissonLogMass(30, 0), -inf}, {special.BinomialLogMass(0, 50, 0, 1), 0}, {special.BinomialLogMass(20, 50, 0, 1), -inf},
		{special.LogAddExp(-inf, -inf), -inf}, {special.LogSubExp(-inf, -inf), -inf}, {special.LogSubExp(3, -inf), 3},
		{special.LogSumExp(nil), -inf}, {special.LogSumExp([]float64{1000, 1000, -inf}), 1000 + math.Ln2}, {special.XLogY(0, 0), 0},
	} {
		lawtest.Close(t, "case "+strconv.Itoa(i), c[0], c[1], 1e-15)
	}
}

// inverts checks that the tail crosses p within rounding of x.
func inverts(t *rapid.T, x special.Wide, p float64, tail func(special.Wide) float64) {
	slack := 1e-11 * max(1, math.Abs(x.Log())/700)
	a, b := tail(special.TimesExp(x, -slack)), tail(special.TimesExp(x, slack))
	if !(min(a, b) <= p*(1+1e-11) && max(a, b) >= p*(1-1e-11)) {
		t.Fatalf("around %+v the tail runs from %v to %v, not through %v", x, a, b, p)
	}
}

func TestInversesOverTheWholeRange(t *testing.T) {
	decades := func(t *rapid.T, name string, lo, hi float64) float64 {
		shrink := rapid.SampledFrom([]float64{1, 0.1, 0.01}).Draw(t, name+" range")
		return math.Pow(10, shrink*(lo+(hi-lo)*float64(rapid.Uint32().Draw(t, name)*2654435761)/0x1p32))
	}
	lawtest.Property(t, 20000, func(t *rapid.T) {
		a, b, p := decades(t, "a", -300, 300), decades(t, "b", -300, 300), decades(t, "p", -300, -0.01)
		upper := rapid.Bool().Draw(t, "upper")
		t.Log(a, b, p)
		inverts(t, special.GammaInverse(a, p, upper), p, func(x special.Wide) float64 { return special.GammaAt(a, x).Tail(upper) })
		inverts(t, special.BetaInverseOdds(a, b, p, upper), p, func(x special.Wide) float64 { return special.BetaAtOdds(a, b, x).Tail(upper) })
	})
}
