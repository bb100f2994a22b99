package catalog_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/rng"
	"variate/core/internal/value"
)

// anyNumber picks from the whole range of p: its ends, its slider, and every size
// between the least double and the greatest.
func anyNumber(t *rapid.T, p *law.Param) float64 {
	r := p.Range()
	// rapid favours small numbers, so they are scrambled to spread them evenly.
	share := rng.Seeded(rapid.Uint64().Draw(t, p.Name)).Float()
	var x float64
	switch rapid.IntRange(0, 6).Draw(t, "how") {
	case 0, 1:
		x = p.Slider[0] + share*(p.Slider[1]-p.Slider[0])
	case 2:
		x = math.Exp2(120*share - 60)
	case 3, 4:
		x = math.Exp2(2098*share - 1074)
	case 5:
		x = r.Max * (1 - math.Exp2(-54*share))
	default:
		x = rapid.SampledFrom([]float64{0, 5e-324, 0.5, 1, 2, r.Min, r.Max}).Draw(t, "end")
	}
	if r.Min < 0 && rapid.Bool().Draw(t, "negative") {
		x = -x
	}
	if p.Kind.Whole() {
		x = math.Round(x)
	}
	return min(max(x, r.Min), r.Max)
}

// anyDist picks a distribution of the family, or nil where the pick is refused.
func anyDist(t *rapid.T, f *law.Family) *law.Dist {
	spec := value.Of("type", f.Type, "method", rapid.SampledFrom(f.Methods).Draw(t, "method"))
	for i := range f.Params {
		switch p := &f.Params[i]; {
		case p.Need == law.Optional && rapid.Bool().Draw(t, "left out"):
		case p.Kind.Numeric():
			spec = with(spec, p.Name, anyNumber(t, p))
		default:
			entry := &law.Param{Name: p.Name, Kind: law.Real, Slider: [2]float64{0, 5}}
			if p.Kind == law.Weights {
				entry.Kind = law.NonNegative
			}
			spec = with(spec, p.Name, []float64{anyNumber(t, entry), anyNumber(t, entry), anyNumber(t, entry)})
		}
	}
	t.Log("spec", spec)
	return build(spec)
}

// beyondReach reports whether d declines to evaluate its functions, and names the
// parameter that is too large, as a noncentral law does past 1e20.
func beyondReach(d *law.Dist) bool {
	err := fault.Catch(func() { d.CDF(1) })
	return err != nil && err.Code == fault.Unsupported && err.Parameter != ""
}

var extremeWords = rapid.SliceOfN(rapid.SampledFrom([]uint64{
	0, math.MaxUint64, 1 << 63, 1<<63 - 1, 1, 1 << 11, 1<<10 - 1, math.MaxUint64 &^ (1<<10 - 1),
}), 0, 6)

func TestDrawsStayInTheSupport(t *testing.T) {
	eachFamily(t, func(t *testing.T, f *law.Family) {
		lawtest.Property(t, 400, func(t *rapid.T) {
			if d := anyDist(t, f); d != nil && d.Cost() < 1e5 && (d.Args.Method != law.Inversion || !beyondReach(d)) {
				n := min(affordable(d, 60)+1, 20)
				lawtest.InSupport(t, d, lawtest.DrawsFrom(d, n, rng.Scripted(extremeWords.Draw(t, "words")...)))
			}
		})
	})
}

func TestFunctionsAreNeverNaN(t *testing.T) {
	eachFamily(t, func(t *testing.T, f *law.Family) {
		lawtest.Property(t, 150, func(t *rapid.T) {
			d := anyDist(t, f)
			if d == nil || beyondReach(d) {
				return
			}
			lo, hi := d.Support()
			p := rapid.SampledFrom([]float64{0.5, 0.1, 1e-20, 1e-300, 1 - 0x1p-53}).Draw(t, "p")
			quantile := d.Inverse(p, law.Side(rapid.Bool().Draw(t, "upper")))
			for _, x := range []float64{lo, hi, quantile, anyNumber(t, &law.Param{Name: "x", Slider: [2]float64{0, 5}})} {
				if !(d.PDF(x) >= 0) || math.IsNaN(d.LogPDF(x)) || !(math.Abs(d.CDF(x)+d.SF(x)-1) < 1e-8) {
					t.Errorf("at %v: pdf %v, logpdf %v, cdf %v, sf %v", x, d.PDF(x), d.LogPDF(x), d.CDF(x), d.SF(x))
				}
			}
			mean, variance := d.Moments()
			if variance < 0 || math.IsNaN(mean+variance) && hi-lo < math.Inf(1) {
				t.Errorf("mean %v, variance %v", mean, variance)
			}
		})
	})
}
