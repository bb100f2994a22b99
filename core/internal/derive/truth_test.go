package derive_test

import (
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"variate/core/internal/expect"
	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
)

func ask(d *law.Dist, function, argument string) float64 {
	switch function {
	case "expect":
		return expect.Typed(d, argument, nil)
	case "mean":
		return d.Mean()
	case "variance":
		_, variance := d.Moments()
		return variance
	}
	x, _ := strconv.ParseFloat(argument, 64)
	xs := []float64{x}
	d.Apply(map[string]law.Function{
		"pdf": law.PDF, "logpdf": law.LogPDF, "cdf": law.CDF, "sf": law.SF,
		"logcdf": law.LogCDF, "logsf": law.LogSF, "quantile": law.Quantile, "isf": law.ISF,
	}[function], xs)
	return xs[0]
}

// The table is written by scripts/truth/derived.py.
func TestTrueValues(t *testing.T) {
	text, err := os.ReadFile("testdata/derived.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		fields := strings.Split(strings.TrimSpace(line), " | ")
		want, _ := strconv.ParseFloat(fields[3], 64)
		tolerance, _ := strconv.ParseFloat(fields[4], 64)
		t.Run(strings.Join(fields[:3], " "), func(t *testing.T) {
			var got float64
			if err := fault.Catch(func() { got = ask(law.From(fields[0]), fields[1], fields[2]) }); err != nil {
				t.Fatalf("want %v, but: %v", want, err)
			}
			// A mean of 0 is judged against terms of about 1.
			if !lawtest.Near(got, want, tolerance) && (want != 0 || fields[1] != "mean" || !(math.Abs(got) < 1e-8)) {
				t.Errorf("got %v, want %v", got, want)
			}
		})
	}
}

func TestMapPastTheLastDoubleIsRefused(t *testing.T) {
	lawtest.Refuses(t, fault.Unsupported, func() { law.From("transformed(base = uniform(), map = qnorm(u))").LogSF(12) }, "round to its edge")
	lawtest.Refuses(t, fault.Unsupported, func() { law.From("transformed(base = beta(alpha = 1, beta = 0.1), map = qnorm(u))").SF(12) }, "round to its edge")
}

// halfSeen is a law whose density has lost half of its mass.
type halfSeen struct{ law.Law }

func (l halfSeen) LogPDF(x float64) float64 {
	if x > 0 {
		return -inf
	}
	return l.Law.LogPDF(x)
}

func TestMeansDoNotTrustADensityThatMissesMass(t *testing.T) {
	lawtest.Close(t, "mean", expect.Typed(&law.Dist{Law: halfSeen{law.From("normal()").Law}}, "exp(x)", nil), math.Exp(0.5), 1e-10)
}
