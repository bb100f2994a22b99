package dist

import (
	"fmt"
	"math"
	"testing"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/rng"
	"variate/core/internal/special"
)

func TestEdgeworthBoundsHoldTheSumOfUniforms(t *testing.T) {
	for n := mostAdded + 1.0; n < 1e5; n += 1 + math.Floor(n*n/4000) {
		sd := math.Sqrt(n / 12)
		for z := 0.0; z < min(n/2/sd, 15); z += 0.02 + z/100 {
			ratio := sd * math.Exp(logUniformSum(n, n/2-sd*z, sd*z, false)-special.NormalLogPDF(z))
			if centre, slack, top := edgeworth(1/n, z); !(math.Abs(ratio-centre) < 0.9*slack && ratio < top-0.02/n) {
				t.Fatalf("n = %v, z = %v: the ratio %v is not well within %v ± %v and under %v", n, z, ratio, centre, slack, top)
			}
		}
	}
}

func TestTheEnvelopeGivesMoreThanTheNormal(t *testing.T) {
	d := law.Make("irwinHall", "n", 13.0)
	lawtest.Fits(t, d, lawtest.Draws(d, 2e6, 1))
	normal := law.Make("normal", "mean", 6.5, "sd", math.Sqrt(13./12))
	lawtest.Fails(t, "the normal approximation", func(t lawtest.T) { lawtest.Fits(t, d, lawtest.Draws(normal, 2e6, 1)) })
}

// The catalog's suite moves one parameter at a time from the example, which misses
// these branches.
func TestEveryBranchOfTheSamplersFits(t *testing.T) {
	laws := []*law.Dist{
		law.Make("vonMises", "kappa", 0.39), law.Make("vonMises", "mean", 2.0, "kappa", 0.4),
		law.Make("noncentralChiSquared", "df", 1.0, "ncp", 2.0), law.Make("noncentralChiSquared", "df", 0.3, "ncp", 1e17),
		law.Make("noncentralF", "df1", 0.05, "df2", 0.1, "ncp", 1.0), law.Make("noncentralT", "df", 0.1, "ncp", -2.0),
		law.Make("inverseGaussian", "mean", 1e200, "shape", 1e-100),
	}
	for _, alpha := range []float64{0.1, 0.7, 1 - 1e-9, 1, 1.001, 1.9} {
		for _, beta := range []float64{-1, 0.4} {
			laws = append(laws, law.Make("stable", "alpha", alpha, "beta", beta, "scale", 3.0))
		}
		laws = append(laws, law.Make("stable", "alpha", alpha, "scale", 3.0, "method", "scale-mixture"))
	}
	for _, d := range laws {
		t.Run(fmt.Sprint(d.Args.Spec()), func(t *testing.T) { lawtest.Fits(t, d, lawtest.Draws(d, 1e5, 2)) })
	}
}

func TestSpecialCasesMeetTheirClosedFormsFarOut(t *testing.T) {
	for _, pair := range [][2]*law.Dist{
		{law.Make("stable", "alpha", 0.5, "beta", 1.0), law.Make("levy")},
		{law.Make("stable", "alpha", 1.0), law.Make("cauchy")},
		{law.Make("stable", "alpha", 2.0), law.Make("normal", "sd", math.Sqrt2)},
		{law.Make("noncentralT", "df", 2.5, "ncp", 0.0), law.Make("studentT", "df", 2.5)},
		{law.Make("noncentralT", "df", 1e300, "ncp", 7.0), law.Make("normal", "mean", 7.0)},
		{law.Make("noncentralChiSquared", "df", 3.0, "ncp", 1e-200), law.Make("chiSquared", "df", 3.0)},
		{law.Make("noncentralF", "df1", 3.0, "df2", 1e300, "ncp", 1e-200), law.Make("gamma", "shape", 1.5, "rate", 1.5)},
		{law.Make("inverseGaussian", "mean", 1e300, "shape", 1.0), law.Make("levy")},
		{law.Make("vonMises", "kappa", 1e200), law.Make("normal", "sd", 1e-100)},
		{law.Make("skewNormal", "shape", 1e300), law.Make("chi", "df", 1.0)},
	} {
		d, same := pair[0], pair[1]
		for _, side := range []law.Side{law.Lower, law.Upper} {
			for _, p := range []float64{0.3, 1e-9, 1e-30, 1e-100} {
				x, what := same.Inverse(p, side), fmt.Sprint(d.Args.Spec(), " at ", p, ", upper ", side)
				lawtest.Close(t, "quantile of "+what, d.Inverse(p, side), x, 1e-9)
				lawtest.Close(t, "tail of "+what, d.Tail(x, side), p, 1e-9)
				lawtest.Close(t, "density of "+what, d.PDF(x), same.PDF(x), 1e-9)
			}
		}
	}
}

func TestQuantilesComeBackAtAnyParameters(t *testing.T) {
	g := rng.Seeded(3)
	size := func() float64 { return math.Pow(10, 19*(2*g.Float()-1)*g.Float()) }
	near := func(x float64) float64 { return x * (1 - math.Pow(10, -16*g.Open())) }
	for i := range 60 {
		sign, side := float64(i%2*2-1), law.Side(i%4 < 2)
		for _, d := range []*law.Dist{
			law.Make("inverseGaussian", "mean", size(), "shape", size()),
			law.Make("vonMises", "kappa", size()),
			law.Make("skewNormal", "shape", sign*size()),
			law.Make("noncentralChiSquared", "df", size(), "ncp", size()),
			law.Make("noncentralF", "df1", size(), "df2", size(), "ncp", size()),
			law.Make("noncentralT", "df", size(), "ncp", sign*size()),
			law.Make("stable", "alpha", []float64{2 * g.Open(), near(1), near(2)}[i%3], "beta", sign*near(1)),
		} {
			p := math.Pow(10, -30*g.Open()*g.Open())
			x := d.Inverse(p, side)
			step := 1e-13*min(math.Abs(x), 1e308) + 1e-300
			first, second := d.Tail(min(x, 1e308)-step, side), d.Tail(max(x, -1e308)+step, side)
			if !(min(first, second) <= p*(1+1e-8) && max(first, second) >= p*(1-1e-8)) {
				t.Errorf("%v: the inverse of %v is %v, where the tail goes from %v to %v", d.Args.Spec(), p, x, first, second)
			}
		}
	}
}

func TestAVeryWideStableLawKeepsItsScale(t *testing.T) {
	// As alpha falls to 0, |X/scale|^−α becomes a standard exponential.
	const alpha = 1e-13
	for _, scale := range []float64{1e-300, 1e300} {
		d, x := law.Make("stable", "alpha", alpha, "scale", scale), 1/scale
		e := math.Exp(2 * alpha * math.Log(scale))
		lawtest.Close(t, "sf", d.SF(x), -math.Expm1(-e)/2, 1e-11)
		lawtest.Close(t, "logpdf", d.LogPDF(x), math.Log(alpha*e/2)-e-math.Log(x), 1e-11)
		d = law.Make("stable", "alpha", 0.003, "beta", 0.5, "scale", scale)
		lawtest.Fits(t, d, lawtest.Draws(d, 3e4, 4))
	}
}

func TestAMedianNearZeroKeepsItsDigits(t *testing.T) {
	lawtest.Close(t, "von Mises", law.Make("vonMises", "mean", 1e-20, "kappa", 3.0).Quantile(0.5), 1e-20, 1e-12)
	// With df = 1 the cdf near 0 is ½ − ncp/√(2π) + x/π.
	lawtest.Close(t, "noncentral t", law.Make("noncentralT", "df", 1.0, "ncp", 1e-20).ISF(0.5), 1e-20*math.Sqrt(math.Pi/2), 1e-10)
}

func TestAVanishingDFSendsAllTheMassToTheEnds(t *testing.T) {
	for _, df := range []float64{1e-30, 1e-280, 1e-305, 5e-324} {
		for _, x := range []float64{-1e100, 0.5, 3} {
			lawtest.Close(t, fmt.Sprint("cdf at df ", df), law.Make("noncentralT", "df", df, "ncp", 1.0).CDF(x), special.NormalCDF(-1), 1e-10)
		}
		lawtest.Close(t, fmt.Sprint("the mass near 0 at df ", df), law.Make("noncentralChiSquared", "df", df, "ncp", 2.0).CDF(1e-300), 1/math.E, 1e-10)
	}
}

func TestWhatCannotBeDoneIsRefused(t *testing.T) {
	lawtest.Refuses(t, fault.BadArgument, func() { law.Make("stable", "alpha", 1.5, "beta", 0.5, "method", "scale-mixture") }, "symmetric")
	lawtest.Refuses(t, fault.Limit, func() { law.Make("bates", "n", 1e12, "method", sumOfUniforms) }, "steps")
	d := law.Make("noncentralChiSquared", "df", 2.0, "ncp", 1e30)
	lawtest.Refuses(t, fault.Unsupported, func() { d.CDF(1e30) }, "ncp", "1e20")
	lawtest.Close(t, "a draw", lawtest.Draws(d, 1, 1)[0], 1e30, 1e-13)
}
