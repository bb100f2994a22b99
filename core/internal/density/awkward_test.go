package density_test

import (
	"encoding/json"
	"math"
	"os"
	"strconv"
	"testing"

	_ "variate/core/internal/catalog"
	"variate/core/internal/density"
	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/rng"
)

// awkward is a density with its true tails, from scripts/truth/density.py.
type awkward struct {
	Arguments string
	Rows      [][3]float64 // x, cdf, sf
	Moments   []string
	Tolerance float64
	Concave   bool
}

func eachAwkward(t *testing.T, check func(t *testing.T, c awkward)) {
	text, err := os.ReadFile("testdata/densities.json")
	if err != nil {
		t.Fatal(err)
	}
	var cases []awkward
	if err := json.Unmarshal(text, &cases); err != nil {
		t.Fatal(err)
	}
	for _, c := range cases {
		t.Run(c.Arguments, func(t *testing.T) {
			if err := fault.Catch(func() { check(t, c) }); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestLawMeetsTheTruth(t *testing.T) {
	eachAwkward(t, func(t *testing.T, c awkward) {
		d := law.From("density(" + c.Arguments + ")")
		for _, row := range c.Rows {
			x, at := row[0], fault.Number(row[0])
			lawtest.Close(t, "cdf at "+at, d.CDF(x), row[1], c.Tolerance)
			lawtest.Close(t, "sf at "+at, d.SF(x), row[2], c.Tolerance)
			side, p := law.Lower, row[1]
			if p > 0.5 {
				side, p = law.Upper, row[2]
			}
			if got := d.Inverse(p, side); !lawtest.Near(got, x, c.Tolerance) && !lawtest.Near(d.Tail(got, side), p, c.Tolerance) {
				t.Errorf("the inverse of %v is %v, not %v", p, got, x)
			}
		}
		if len(c.Moments) > 0 {
			mean, variance := d.Moments()
			wantMean, _ := strconv.ParseFloat(c.Moments[0], 64)
			wantVariance, _ := strconv.ParseFloat(c.Moments[1], 64)
			if !lawtest.Near(mean, wantMean, 1e-9) && !(math.Abs(mean-wantMean) < 1e-12*math.Sqrt(min(variance, 1e12))) {
				t.Errorf("mean %v, want %v", mean, wantMean)
			}
			lawtest.Close(t, "variance", variance, wantVariance, 1e-9)
		}
	})
}

func TestUError(t *testing.T) {
	us := make([]float64, 4000)
	g := rng.Seeded(1)
	for i := range us {
		us[i] = g.Open()
		if tail := math.Pow(10, -15*g.Open()); i%8 == 0 {
			us[i] = tail
		} else if i%8 == 1 {
			us[i] = 1 - tail
		}
	}
	eachAwkward(t, func(t *testing.T, c awkward) {
		d := law.From("density(" + c.Arguments + ")")
		reported, worst := lawtest.Info(d, "uError"), 0.0
		for i, x := range density.Invert(d, us) {
			below, above := d.CDF(math.Nextafter(x, math.Inf(-1))), d.CDF(math.Nextafter(x, math.Inf(1)))
			worst = max(worst, below-us[i], us[i]-above)
		}
		if !(reported <= 1e-10 && worst <= reported) {
			t.Errorf("u-error %v, reported as %v", worst, reported)
		}
		lawtest.InSupport(t, d, lawtest.Draws(d, 1000, 1))
	})
}

// fitsRows checks draws against the stored tails, and then against their own law.
func fitsRows(t *testing.T, c awkward, d *law.Dist, n int) {
	xs := lawtest.Draws(d, n, 2)
	for _, row := range c.Rows {
		lawtest.Share(t, "up to "+fault.Number(row[0]), xs, row[1], func(x float64) bool { return x <= row[0] })
	}
	lawtest.Fits(t, d, xs)
}

func TestAdaptiveRejectionDrawsOrRefuses(t *testing.T) {
	eachAwkward(t, func(t *testing.T, c awkward) {
		spec := "adaptiveRejection(" + c.Arguments + ")"
		if c.Concave {
			fitsRows(t, c, law.From(spec), 50000)
		} else {
			lawtest.Refuses(t, fault.NotLogConcave, func() { law.From(spec) })
		}
	})
}

// Whatever the density, a method draws from it or says why it cannot.
func TestBoundedMethodsDrawOrRefuse(t *testing.T) {
	eachAwkward(t, func(t *testing.T, c awkward) {
		exact := law.From("density(" + c.Arguments + ")")
		centre, width := fault.Number(exact.Quantile(0.5)), fault.Number(exact.Quantile(0.9)-exact.Quantile(0.1))
		mean, _ := exact.Moments()
		lo, hi := exact.Support()
		pole := math.IsInf(exact.PDF(lawtest.Info(exact, "mode")), 1)
		heavy := !(math.Abs(mean) < math.Inf(1)) && exact.SF(1e20) > 1e-19
		for _, spec := range []string{
			"ratioOfUniforms(" + c.Arguments + ", shift = " + centre + ")",
			"rejection(" + c.Arguments + ", proposal = cauchy(location = " + centre + ", scale = " + width + "))",
		} {
			if pole || heavy {
				lawtest.Refuses(t, fault.Unbounded, func() { law.From(spec) })
				continue
			}
			d := law.From(spec)
			if gotLo, gotHi := d.Support(); gotLo != lo || gotHi != hi {
				t.Errorf("%v has the support [%v, %v], not [%v, %v]", spec, gotLo, gotHi, lo, hi)
			}
			fitsRows(t, c, d, int(max(50, min(20000, 2e5*lawtest.Info(d, "acceptance")))))
		}
	})
}
