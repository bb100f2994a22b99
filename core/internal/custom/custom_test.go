package custom_test

import (
	"fmt"
	"math"
	"testing"

	_ "variate/core/internal/catalog"
	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
)

func TestQuantileAtAnExactStep(t *testing.T) {
	for n := 1; n <= 40; n++ {
		for _, pmf := range []string{"choose(%v, k)", "1/(gamma(k + 1) gamma(%v - k + 1))"} {
			d := law.Make("discrete", "pmf", fmt.Sprintf(pmf, n), "support", []float64{0, float64(n)})
			ways, below := 1.0, 0.0
			for k := 0.0; k < float64(n); k++ {
				below, ways = below+ways, math.Round(ways*(float64(n)-k)/(k+1))
				p := math.Ldexp(below, -n)
				if d.Quantile(p) != k || d.ISF(1-p) != k || p < 0.5 && d.Quantile(p*(1+1e-11)) != k+1 {
					t.Fatalf("%v: the quantile of %v is %v, not %v", d.Args.Spec(), p, d.Quantile(p), k)
				}
			}
		}
	}
	for quantile, want := range map[string]float64{"floor(4u)": 1, "u < 0.5 ? 0 : 1": 0, "u + (u >= 0.5)": 0.5, "2u - 1": 0} {
		lawtest.Close(t, quantile, law.Make("inversion", "quantile", quantile).Quantile(0.5), want, 1e-15)
	}
}

func TestAJumpWrittenLeftContinuous(t *testing.T) {
	for _, c := range []struct {
		cdf          any
		first, other float64
		masses       [2]float64
	}{
		{"x <= 0 ? 0 : x <= 1 ? 0.5 : 1", 0, 1, [2]float64{0.5, 0.5}},
		{"(x > 1/3)/4 + 3 (x > 2)/4", 1.0 / 3, 2, [2]float64{0.25, 0.75}},
		{"x <= 0 ? 0 : 1 - 0.5^ceil(x)", 0, 9, [2]float64{0.5, 0x1p-10}},
		{"x <= 0 ? 0 : 1 - 0.75 exp(-x)", 0, 1, [2]float64{0.25, 0}},
		{lawtest.Function(func(x float64) float64 { return min(math.Ceil(max(x-0.5, 0))/2, 1) }), 0.5, 1.5, [2]float64{0.5, 0.5}},
	} {
		d := law.Make("inversion", "cdf", c.cdf)
		if got := [2]float64{d.Mass(c.first), d.Mass(c.other)}; got != c.masses || d.Quantile(0.1) != c.first {
			t.Errorf("%v has the masses %v and the first atom %v", c.cdf, got, d.Quantile(0.1))
		}
	}
	if steep := law.From(`inversion(cdf = "x^0.01", support = [0, 1])`); steep.CDF(0) != 0 {
		t.Error("a steep rise was taken for a jump")
	}
}

func TestLogTails(t *testing.T) {
	weibull := law.From(`inversion(cdf = "1 - exp(-x^2)", support = [0, Inf])`)
	geometric := law.From(`discrete(pmf = "exp(-k/1e4)", support = [0, Inf])`)
	for _, x := range []float64{1, 4, 5.5, 10, 100} {
		lawtest.Close(t, "logsf", weibull.LogSF(x), -x*x, 1e-10)
		lawtest.Close(t, "logcdf", weibull.LogCDF(x), math.Log1p(-math.Exp(-x*x)), 1e-10)
		lawtest.Close(t, "logpdf", weibull.LogPDF(x), math.Log(2*x)-x*x, 1e-10)
		lawtest.Close(t, "logsf of masses", geometric.LogSF(5e5*x), -(5e5*x+1)/1e4, 1e-10)
	}
	lawtest.Close(t, "near 0", weibull.LogCDF(1e-200), -400*math.Ln10, 1e-10)
	lawtest.Close(t, "beside an atom", law.From(`inversion(cdf = "x < 0 ? 0 : 1 - exp(-x)/2")`).LogSF(50), -50-math.Ln2, 1e-10)
	lawtest.Refuses(t, fault.Unsupported, func() { law.From(`inversion(quantile = "-log(1 - u)")`).LogSF(50) }, "1 − cdf")
}

// A fit that stepped over their peaks would lose most of the mass.
func TestMassesWithManyPeaksAreRefused(t *testing.T) {
	for _, spec := range []string{
		`discrete(pmf = "(mod(k, 1000) == 0) exp(-k/1e6)", support = [0, Inf])`,
		`discrete(logpmf = "-2e5 cos(k/10000)^2", support = [0, 6283185])`,
	} {
		lawtest.Refuses(t, fault.Limit, func() { law.From(spec) }, "irregular")
	}
}
