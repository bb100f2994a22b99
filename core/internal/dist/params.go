package dist

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
	"variate/core/internal/value"
)

// Parameters that many families share. A scale of 0 gives a point mass. A family
// whose scale does more than stretch it must declare its own, as a law.ImpureScale.
var (
	locationParam = law.Param{Name: "location", Also: "mu loc", Doc: "shift", Role: law.Location, Need: law.Defaulted, Slider: [2]float64{-5, 5}}
	scaleParam    = law.Param{Name: "scale", Also: "sigma theta", Doc: "stretch", Role: law.Scale, Kind: law.NonNegative, Need: law.Defaulted, Default: 1, Slider: [2]float64{0.1, 5}}
	shapeParam    = law.Param{Name: "shape", Also: "alpha k", Doc: "shape", Kind: law.Positive, Slider: [2]float64{0.1, 10}}
	minParam      = law.Param{Name: "min", Also: "low", Doc: "lower end", Need: law.Defaulted, Slider: [2]float64{-5, 5}}
	maxParam      = law.Param{Name: "max", Also: "high", Doc: "upper end", Need: law.Defaulted, Default: 1, Slider: [2]float64{-5, 5}}
	modeParam     = law.Param{Name: "mode", Doc: "likeliest value", Slider: [2]float64{-5, 5}}
	chanceParam   = law.Param{Name: "p", Also: "prob", Doc: "chance of success", Kind: law.Probability, Slider: [2]float64{0, 1}}
	trialsParam   = law.Param{Name: "n", Also: "size", Doc: "number of trials", Kind: law.Count, Slider: [2]float64{1, 100}}
	// endsParams are for a law that min and max only move and stretch.
	endsParams = []law.Param{
		{Name: "min", Also: "low", Doc: "lower end", Role: law.LowerEnd, Need: law.Defaulted, Slider: [2]float64{-5, 5}},
		{Name: "max", Also: "high", Doc: "upper end", Role: law.UpperEnd, Need: law.Defaulted, Default: 1, Slider: [2]float64{-5, 5}},
	}
	// A wait for a success needs p > 0.
	waitChanceParam = law.Param{
		Name: "p", Also: "prob", Doc: "chance of success", Kind: law.Probability,
		Within: law.Range{Max: 1, OpenMin: true}, Slider: [2]float64{0.02, 1},
	}
)

// minAndMax reads the ends of an interval.
func minAndMax(a *law.Args) (lo, hi float64) {
	lo, hi = a.Num("min"), a.Num("max")
	if lo > hi {
		panic(fault.Arg("max", "max must be at least min (%v), not %v", lo, hi))
	}
	if math.IsInf(hi-lo, 0) {
		panic(fault.Arg("max", "max − min must be a finite number, but it overflows; use smaller units"))
	}
	return lo, hi
}

// minModeAndMax reads the ends of an interval, and a mode between them.
func minModeAndMax(a *law.Args) (lo, mode, hi float64) {
	lo, hi = minAndMax(a)
	if mode = a.Num("mode"); mode < lo || mode > hi {
		panic(fault.Arg("mode", "mode must lie from min (%v) to max (%v), not at %v", lo, hi, mode))
	}
	return lo, mode, hi
}

// checkCountable refuses a law of counts whose mean is past the whole numbers
// that a double holds.
func checkCountable(a *law.Args, mean float64) {
	if mean > value.MaxWhole {
		panic(fault.Arg("p", "with p = %v the mean of this %v is past 2^53, where numbers can no longer count exactly; use a larger p", a.Num("p"), a.Family.Type))
	}
}

// tunedUnlessInverted pairs a law with its default sampler, unless the method is
// inversion.
func tunedUnlessInverted(a *law.Args, l law.Law, tuned law.Sampler) *law.Dist {
	if a.Method == law.Inversion {
		tuned = nil
	}
	return &law.Dist{Law: l, Sampler: tuned}
}

// drawOne is the first draw of a sampler, given its Fill.
func drawOne(g *rng.Gen, fill func(*rng.Gen, []float64, *trace.Log)) float64 {
	out := g.Cell()
	fill(g, out, nil)
	return out[0]
}
