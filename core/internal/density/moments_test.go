package density_test

import (
	"encoding/json"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
)

// The values come from scripts/truth/density_moments.py.
func TestAwkwardMoments(t *testing.T) {
	var cases []struct {
		Spec    string
		Moments []string
	}
	text, err := os.ReadFile("testdata/moments.json")
	if err != nil || json.Unmarshal(text, &cases) != nil || len(cases) == 0 {
		t.Fatal("no cases: ", err)
	}
	for _, c := range cases {
		if err := fault.Catch(func() {
			mean, variance := law.From(c.Spec).Moments()
			for i, text := range c.Moments {
				want, _ := strconv.ParseFloat(text, 64)
				lawtest.Close(t, c.Spec, [2]float64{mean, variance}[i], want, 1e-8)
			}
		}); err != nil {
			t.Errorf("%v: %v", c.Spec, err)
		}
	}
}

func warning(d *law.Dist) string {
	text, _ := d.Info().Get("warning").(string)
	return text
}

func TestMomentsInDoubtAreFlagged(t *testing.T) {
	wide := law.From(`density(pdf = "exp(-log(x)^2/(2*18^2))/x", support = [0, Inf])`)
	lawtest.Close(t, "the mean beside a variance out of reach", wide.Mean(), math.Exp(162), 1e-9)
	lawtest.Refuses(t, fault.Unsupported, func() { wide.Moments() }, "variance")
	lawtest.Refuses(t, fault.Unsupported, func() { law.From(`density(pdf = "1/(x^2 log(x) log(log(x))^2)", support = [10, Inf])`).Mean() }, "mean")

	ringing := law.From(`density(pdf = "(sin(x)/x)^4")`)
	if _, variance := ringing.Moments(); !lawtest.Near(variance, 0.75, 1e-8) && !strings.Contains(warning(ringing), "variance") {
		t.Errorf("the variance is %v, with no warning", variance)
	}
	for _, pdf := range []string{"1/(1 + x^2)^2", "exp(-abs(x)^0.2)", "1 + sin(50x)"} {
		if text := warning(law.Make("density", "pdf", pdf, "support", []float64{-10, 1e3})); text != "" {
			t.Errorf("%v: %v", pdf, text)
		}
	}
}

// A function cannot be taken to logs, so its x² overflows at 1e154.
func TestAFunctionThatRevivesFarOut(t *testing.T) {
	d := law.Make("density", "pdf", lawtest.Function(func(x float64) float64 {
		z := x / math.Sqrt(12+x*x)
		return math.Pow(1+z, 8.5) * math.Pow(1-z, 4.5)
	}))
	lawtest.Close(t, "cdf(0)", d.CDF(0), 0.11328125, 1e-10)
	if !strings.Contains(warning(d), "overflows") {
		t.Errorf("the warning is %q", warning(d))
	}
	// Mass that was meant stays, however far out.
	far := law.From(`density(pdf = "dnorm(x) + (1e9 < x < 2e9)/1e9 + dnorm(log(abs(x)), 60)/abs(x)")`)
	lawtest.Close(t, "sf(100)", far.SF(100), 0.5, 1e-10)
}

func TestTooManyPeaksAreRefused(t *testing.T) {
	lawtest.Refuses(t, fault.NotIntegrable, func() { law.From(`density(logpdf = "-2000 cos(x)^2", support = [0, 1e5 pi])`) }, "in doubt")
}

// The gaps go on for ever, and two searches differ on the far ones.
func TestEndlessGapsAreOwnedUpTo(t *testing.T) {
	d := law.From(`density(pdf = "(sin(x) > 0)/x^2", support = [1, Inf])`)
	off := math.Abs(lawtest.Info(d, "logIntegral") - math.Log(1-math.Ln2/math.Pi))
	if doubt := lawtest.Info(d, "uError"); off > 2*doubt || warning(d) == "" {
		t.Errorf("the integral is off by %v, with a doubt of %v", off, doubt)
	}
}

func TestLogTailsOfATypedDensity(t *testing.T) {
	lawtest.Close(t, "normal", law.From(`density(pdf = "exp(-x^2/2)")`).LogCDF(-40), -804.6084420137538, 1e-10)
	lawtest.Close(t, "gamma", law.From(`density(pdf = "x^2 exp(-x)", support = [0, Inf])`).LogSF(2000), -2000+math.Log(1+2000+2000*2000/2), 1e-10)
	underflowing := law.Make("density", "pdf", lawtest.Function(func(x float64) float64 { return math.Exp(-x * x / 2) }))
	lawtest.Refuses(t, fault.Unsupported, func() { underflowing.LogCDF(-40) }, "logpdf")
}
