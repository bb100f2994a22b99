package numeric_test

import (
	"math"
	"testing"

	"variate/core/internal/fault"
	"variate/core/internal/lawtest"
	"variate/core/internal/numeric"
	"variate/core/internal/special"
)

func TestIntegrals(t *testing.T) {
	for _, c := range []struct {
		name     string
		logF     func(x float64) float64
		to, want float64
	}{
		{"half a bell", special.NormalLogPDF, -1e300, -math.Ln2},
		{"a spike that underflows", func(x float64) float64 { return -2000 - 1e30*x }, 1, -2000 - 30*math.Ln10},
		{"a heavy tail", func(x float64) float64 { return -math.Log1p(x * x) }, 1e100, math.Log(math.Pi / 2)},
		{"a root at an end", func(x float64) float64 { return math.Log1p(-x) / 2 }, 1, math.Log(2. / 3)},
		{"a cliff beside an end", func(x float64) float64 { return special.NormalLogCDF((0.9999 - x) * 1e9) }, 1, math.Log(0.9999)},
		{"nothing", func(float64) float64 { return math.Inf(-1) }, 1, math.Inf(-1)},
	} {
		sum := numeric.NewIntegral(c.logF, 1e-11)
		sum.Add(0, c.to, 1)
		if sum.Log != c.want && !(math.Abs(sum.Log-c.want) < 1e-10) {
			t.Errorf("%s: the log of the integral is %v, want %v", c.name, sum.Log, c.want)
		}
	}
}

func TestAnIntegralThatDoesNotSettleIsRefused(t *testing.T) {
	for _, logF := range []func(float64) float64{func(x float64) float64 { return math.Sin(1e9 * x) }, math.Acosh} {
		lawtest.Refuses(t, fault.Unsupported, func() { numeric.NewIntegral(logF, 1e-11).Add(0, 1, 1) }, "accurately")
	}
}

func TestPeakIsFoundAtAnyDistanceAndWidth(t *testing.T) {
	for _, mode := range []float64{0, -3, 1e6} {
		for _, width := range []float64{1e-6, 1, 1e6} {
			if at, top := numeric.Peak(func(x float64) float64 { return -math.Abs(x-mode) / width }, 1, 1, -1e9, 1e9); top < -1 {
				t.Errorf("the peak at %v of width %v is put at %v", mode, width, at)
			}
		}
	}
}

func TestQuantilesKeepTheirDigitsFromAPoorGuess(t *testing.T) {
	cauchy := func(x float64) float64 {
		return -math.Copysign(1, x) * special.NormalQuantile(math.Atan2(1, math.Abs(x))/math.Pi)
	}
	exponential := func(x float64) float64 { return -special.NormalLogQuantile(-x) }
	for _, guess := range []float64{1, 1e-200, 1e200, math.NaN()} {
		rough := func(float64) float64 { return guess }
		for _, p := range []float64{0.4, 1e-5, 1e-300} {
			z := special.NormalQuantile(p)
			lawtest.Close(t, "Cauchy", numeric.Quantile(cauchy, rough, z, math.Inf(-1), math.Inf(1)), -1/math.Tan(math.Pi*p), 1e-11)
			lawtest.Close(t, "exponential, lower", numeric.Quantile(exponential, rough, z, 0, math.Inf(1)), -math.Log1p(-p), 1e-11)
			lawtest.Close(t, "exponential, upper", numeric.Quantile(exponential, rough, -z, 0, math.Inf(1)), -math.Log(p), 1e-11)
		}
		flat := func(x float64) float64 { return math.Log(x) / 1e3 }
		lawtest.Same(t, "out of range",
			[]float64{numeric.Quantile(flat, rough, -2, 0, math.Inf(1)), numeric.Quantile(flat, rough, 2, 0, math.Inf(1))}, []float64{0, math.Inf(1)})
	}
}

func TestQuantilesKeepTheirDigitsFromAGuessThatIsNearlyRight(t *testing.T) {
	score := func(x float64) float64 { return 6 + math.Log(x)/14 }
	for miss := 1e-11; miss < 1e-5; miss *= 1.3 {
		rough := func(float64) float64 { return 3 * (1 + miss) }
		lawtest.Close(t, "quantile", numeric.Quantile(score, rough, score(3), 0, math.Inf(1)), 3, 1e-12)
	}
}
