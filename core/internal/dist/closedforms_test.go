package dist

import (
	"math"
	"testing"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/rng"
	"variate/core/internal/value"
)

func TestUniformIsTheGeneratorsOwn(t *testing.T) {
	for _, algorithm := range rng.Algorithms() {
		g, twin := rng.Open(42.0, value.Of("algorithm", algorithm)), rng.Open(42.0, value.Of("algorithm", algorithm))
		want := make([]float64, 2000)
		for i := range want {
			want[i] = twin.Float()
		}
		lawtest.Same(t, algorithm, lawtest.DrawsFrom(law.Make("uniform"), len(want), g), want)
	}
}

func TestInversionsFollowTheirFormulas(t *testing.T) {
	for _, c := range []struct {
		d       *law.Dist
		formula func(u float64) float64
	}{
		{law.Make("exponential", "rate", 2.0, "method", "inversion"), func(u float64) float64 { return -math.Log(1-u) / 2 }},
		{law.Make("exponential", "rate", 2.0, "method", "inversion-complement"), func(u float64) float64 { return -math.Log(u) / 2 }},
		{law.Make("cauchy", "method", "inversion"), func(u float64) float64 { return math.Tan(math.Pi * (u - 0.5)) }},
		{law.Make("cauchy"), func(u float64) float64 { return math.Tan(math.Pi * (u - 0.5)) }},
		{law.Make("logistic"), func(u float64) float64 { return math.Log(u / (1 - u)) }},
		{law.Make("arcsine"), func(u float64) float64 { return math.Pow(math.Sin(math.Pi*u/2), 2) }},
		{law.Make("geometric", "p", 0.1, "method", "inversion"), func(u float64) float64 { return math.Ceil(math.Log(1-u) / math.Log(0.9)) }},
		{law.Make("bernoulli", "p", 0.3, "method", "inversion"), func(u float64) float64 { return math.Ceil(u - 0.7) }},
	} {
		for _, step := range c.d.Trace(rng.Seeded(1), make([]float64, 500), 500).Steps {
			lawtest.Close(t, c.d.Args.Family.Type, step.Get("value").(float64), c.formula(step.Get("u").(float64)), 1e-11)
		}
	}
}

// A block of draws takes shortcuts that the quantile does not.
func TestExponentialTransformsKeepTheirDigits(t *testing.T) {
	for _, shape := range []float64{0.002, 0.02, 0.1, 0.7, 3, 1e3, 1e12} {
		for _, d := range []*law.Dist{
			law.Make("weibull", "shape", shape, "scale", 1e99), law.Make("frechet", "shape", shape, "scale", 1e-99),
			law.Make("pareto", "shape", shape, "scale", 1e-99), law.Make("lomax", "shape", shape, "scale", 1e-99),
			law.Make("power", "shape", shape), law.Make("gumbel", "scale", shape),
			law.Make("kumaraswamy", "a", shape, "b", 2.0), law.Make("kumaraswamy", "a", 2.0, "b", shape),
			law.Make("gpd", "shape", shape, "scale", 1e-9), law.Make("gpd", "shape", -shape), law.Make("gompertz", "shape", shape),
			law.Make("gev", "shape", shape), law.Make("gev", "shape", -shape),
		} {
			for _, step := range d.Trace(rng.Seeded(2), make([]float64, 300), 300).Steps {
				want := d.Law.(*hazardLaw).at(step.Get("exponential").(float64))
				lawtest.Close(t, d.Args.Family.Type, step.Get("value").(float64), want, 1e-12)
			}
		}
	}
}

func TestDensitiesAtTheEdge(t *testing.T) {
	inf := math.Inf(1)
	for _, c := range []struct {
		d       *law.Dist
		x, want float64
	}{
		{law.Make("weibull", "shape", 1.0, "scale", 0.5), 0, 2}, {law.Make("weibull", "shape", 0.5), 0, inf},
		{law.Make("weibull", "shape", 2.0), 0, 0}, {law.Make("frechet", "shape", 0.5), 0, 0},
		{law.Make("power", "shape", 1.0), 0, 1}, {law.Make("power", "shape", 3.0), 1, 3},
		{law.Make("kumaraswamy", "a", 1.0, "b", 4.0), 0, 4}, {law.Make("kumaraswamy", "a", 3.0, "b", 1.0), 1, 3},
		{law.Make("triangular", "mode", 0.0), 0, 2}, {law.Make("triangular", "mode", 1.0), 1, 2},
		{law.Make("arcsine"), 1, inf}, {law.Make("cosine"), -1, 0}, {law.Make("rayleigh"), 0, 0},
		{law.Make("exponential", "rate", 3.0), 0, 3}, {law.Make("pareto", "shape", 3.0, "scale", 2.0), 2, 1.5},
	} {
		lawtest.Close(t, c.d.Args.Family.Type, c.d.PDF(c.x), c.want, 1e-15)
	}
}

func TestImpossibleIntervalsAreRefused(t *testing.T) {
	lawtest.Refuses(t, fault.BadArgument, func() { law.Make("uniform", "min", 2.0) }, "max must be at least min")
	lawtest.Refuses(t, fault.BadArgument, func() { law.Make("arcsine", "min", -1e308, "max", 1e308) }, "overflows")
	lawtest.Refuses(t, fault.BadArgument, func() { law.Make("triangular", "mode", 2.0) }, "mode must lie")
}
