package truncate_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	_ "variate/core/internal/catalog"
	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/rng"
)

// The values of truncated laws are checked against mpmath in package truth.

func truncation(arguments string) *law.Dist { return law.From("truncated(base = " + arguments + ")") }

func TestTruncatedDrawsByTheMethodThatSuits(t *testing.T) {
	for _, c := range [][2]string{
		{"normal(), min = 0, max = 1", "rejection"},
		{"normal(), min = 100, max = 101", "exponential-rejection"},
		{"normal(mean = 3, sd = 2), max = -1", "exponential-rejection"},
		{"normal(), min = -0.3, max = 0.2", "exponential-rejection"},
		{"normal(), min = 5, max = 5.1", "exponential-rejection"},
		{`normal(), min = -1, method = "exponential-rejection"`, "exponential-rejection"},
		{`normal(), min = 100, max = 101, method = "inversion"`, "inversion"},
		{`normal(), min = 100, max = 101, method = "table"`, "table"},
		{`normal(), min = 1.5, method = "rejection"`, "rejection"},
		{"gamma(shape = 0.5), max = 1e-8", "table"},
		{"gamma(shape = 3), min = 2000", "table"},
		{"cauchy(), min = 1e10", "table"},
		{"logistic(), max = -5000", "table"},
		{"exponential(), min = 1, max = 1.000000000001", "table"},
		{`density(pdf = "exp(-x^4)"), min = 6`, "table"},
		{"poisson(lambda = 4), min = 0.5", "rejection"},
		{"poisson(lambda = 4), min = 1000", "table"},
		{"hypergeometric(population = 20000, successes = 10000, draws = 5000), max = 100", "table"},
		{`discrete(pmf = "0.5^k * (k == 2 * floor(k / 2))", support = [0, Inf]), min = 11`, "table"},
		{"zipf(exponent = 2), min = 1000", "inversion"},
		{"zipf(exponent = 2), min = 10", "rejection"},
		{"categorical(weights = [1, 1e-30, 3e-30, 1], values = [0, 0.5, 0.7, 2]), min = 0.5, max = 1", "table"},
		{`transformed(base = poisson(lambda = 2), map = "x / 4", inverse = "4 * x"), min = 2`, "inversion"},
		{"mixture(components = [normal(), normal(mean = 100)]), min = 49.99, max = 50.02", "composition"},
		{"mixture(components = [normal(), poisson(lambda = 1)]), min = 2, max = 3", "composition"},
		{"truncated(base = normal(), min = 50), max = 50.01", "exponential-rejection"},
	} {
		t.Run(c[0], func(t *testing.T) {
			d := truncation(c[0])
			if d.Args.Method != c[1] {
				t.Errorf("the method is %s, want %s", d.Args.Method, c[1])
			}
			xs := lawtest.Draws(d, 20000, 1)
			lawtest.Fits(t, d, xs)
			if mean, variance := d.Moments(); variance < math.Inf(1) {
				lawtest.Mean(t, "mean", xs, mean)
			}
			lawtest.Batching(t, d)
			lawtest.Traced(t, d)
			lawtest.Same(t, "from its spec", lawtest.Draws(law.From(d.Args.Spec()), 100, 1), xs[:100])
		})
	}
}

func TestTruncatedValues(t *testing.T) {
	mean := func(arguments string) float64 {
		m, _ := truncation(arguments).Moments()
		return m
	}
	mass := func(arguments string) float64 { return truncation(arguments).Info().Get("mass").(float64) }
	lawtest.Close(t, "mean on [10, 11]", mean("normal(), min = 10, max = 11"), 10.098068375, 1e-10)
	lawtest.Close(t, "mean on [100, 101]", mean("normal(), min = 100, max = 101"), 100.009998001, 1e-11)
	lawtest.Close(t, "cdf on [8, 9]", truncation("normal(), min = 8, max = 9").CDF(8.1), 0.55837540142012, 1e-13)
	lawtest.Close(t, "mass from 1", mass("normal(), min = 1"), 0.15865525393145705, 1e-14)
	lawtest.Close(t, "mass kept twice", mass("truncated(base = truncated(base = uniform(), max = 0.8), max = 0.4), max = 0.1"), 0.25, 1e-14)
	lawtest.Close(t, "one whole number", truncation("poisson(lambda = 3), min = 6.5, max = 7").PDF(7), 1, 1e-14)
	lawtest.Close(t, "a tie", truncation("discreteUniform(min = 1, max = 10), min = 3, max = 6").Quantile(0.5), 4, 0)
	lawtest.Close(t, "a point mass", mean("normal(mean = 2, sd = 0), min = 2"), 2, 0)
	lawtest.Close(t, "a truncated component",
		mean("mixture(components = [truncated(base = uniform(), max = 0.1), uniform(min = 1, max = 2)]), max = 1.5"), (0.05+0.5*1.25)/1.5, 1e-13)
	lawtest.Close(t, "an infinite mean", mean("frechet(shape = 0.01), min = 1e97"), math.Inf(1), 0)
	lawtest.Close(t, "narrower than the doubles", mean("normal(), min = 1e13"), 1e13, 0)
	lawtest.Close(t, "nearly all in a pole", mean("gamma(shape = 1e-12), max = 1"), 1e-12*(1-1/math.E), 1e-10)
	// Half the mass is an atom at 0, and the rest is uniform on (0, 1).
	jump := `inversion(cdf = "(x >= 0) * (1 + x) / 2", support = [0, 1]), min = 0, max = 0.5`
	lawtest.Close(t, "an atom at the bound", truncation(jump).CDF(0), 2.0/3, 1e-12)
	lawtest.Close(t, "the mean with an atom", mean(jump), 0.25/3, 1e-9)
}

func TestTruncatedBaseWithNoCDF(t *testing.T) {
	const base = `transformed(base = independent(components = [normal(), normal()]), map = "x1^2")`
	d := truncation(base + ", min = 1, max = 4")
	lawtest.Fits(t, truncation("chiSquared(df = 1), min = 1, max = 4"), lawtest.Draws(d, 30000, 1))
	lawtest.Refuses(t, fault.Unsupported, func() { d.CDF(2) })
	lawtest.Refuses(t, fault.NoAcceptance, func() { truncation(base + ", max = -1") }, "no cdf")
}

func TestTruncatedRefusals(t *testing.T) {
	for _, c := range []struct {
		arguments string
		code      fault.Code
		words     string
	}{
		{"normal(), min = 2, max = 1", fault.BadArgument, "at least min"},
		{"normal(), min = 1, max = 1", fault.BadArgument, "a single point"},
		{"normal(), min = Inf", fault.BadArgument, "no mass"},
		{"exponential(), max = 0", fault.BadArgument, "no mass"},
		{"poisson(lambda = 2), min = 1.2, max = 1.8", fault.BadArgument, "no mass"},
		{"normal(sd = 0), min = 1", fault.BadArgument, "no mass"},
		{"categorical(weights = [1, 0, 1]), min = 1, max = 1", fault.BadArgument, "no mass"},
		{"mixture(components = [uniform(), uniform(min = 2, max = 3)]), min = 1, max = 2", fault.BadArgument, "no mass"},
		{`density(pdf = "abs(x) > 1", support = [-2, 2]), min = -0.5, max = 0.5`, fault.BadArgument, "no mass"},
		{"sphere(dim = 2), min = 0", fault.BadArgument, "single numbers"},
		{`gamma(shape = 2), min = 9, method = "exponential-rejection"`, fault.BadArgument, "use table"},
		{`normal(), min = 100, method = "rejection"`, fault.Limit, "faster method"},
		{`inversion(cdf = "1 - 0.7 exp(-x)", support = [0, Inf]), min = 30`, fault.Limit, "too coarsely"},
		{"gamma(shape = 2), min = 1e12", fault.Limit, "too far out"},
	} {
		t.Run(c.arguments, func(t *testing.T) { lawtest.Refuses(t, c.code, func() { truncation(c.arguments) }, c.words) })
	}
}

func TestTruncatedWaitsDoNotGrow(t *testing.T) {
	for _, from := range []float64{-0.2, 0.7, 3, 100, 1e6} {
		for _, width := range []float64{1e-6, 0.3, 0.6, math.Inf(1)} {
			d := law.Make("truncated", "base", "normal()", "min", from, "max", from+width, "method", "exponential-rejection")
			proposals := 0.0
			for _, wait := range d.Trace(rng.Seeded(1), make([]float64, 2000), 0).Waits {
				proposals += wait
			}
			if proposals > 2*2000 {
				t.Errorf("%v proposals a draw on [%v, %v]", proposals/2000, from, from+width)
			}
		}
	}
}

// Any family, cut at any two of its own quantiles, must agree with its base.
func TestTruncatingEveryFamily(t *testing.T) {
	var bases []*law.Dist
	for _, f := range law.Families() {
		if f.Group == law.ContinuousFamily || f.Group == law.DiscreteFamily {
			bases = append(bases, law.From(f.Example))
		}
	}
	lawtest.Property(t, 300, func(t *rapid.T) {
		base := bases[rapid.Uint32().Draw(t, "family")*2654435761>>8%uint32(len(bases))]
		side := law.Side(rapid.Bool().Draw(t, "upper"))
		p := math.Pow(10, -rapid.Float64Range(0.1, 12).Draw(t, "decades"))
		a, b := base.Inverse(p, side), base.Inverse(p*rapid.SampledFrom([]float64{0, 0.3, 0.999}).Draw(t, "left out"), side)
		lo, hi := min(a, b), max(a, b)
		if !base.Discrete() && hi-lo <= 1e-6*math.Abs(a) {
			return // rounding the bounds would dominate
		}
		d := law.Make("truncated", "base", base, "min", lo, "max", hi, "method", "inversion")
		t.Log(d.Args.Spec())
		lawtest.InSupport(t, d, lawtest.Draws(d, 5, 1))
		x, start := d.Quantile(0.37), base.Tail(math.Nextafter(lo, math.Inf(-1)), side)
		lawtest.Close(t, "cdf", d.CDF(x), (base.Tail(x, side)-start)/(base.Tail(hi, side)-start), 1e-6)
		if !base.Discrete() {
			lawtest.Close(t, "round trip", d.CDF(x), 0.37, 1e-6)
		}
	})
}

// A base that has gained a cdf, or a density that reaches further, keeps the draws of
// release 1.
func TestReleasedDrawsOverBuiltBases(t *testing.T) {
	for _, c := range []struct {
		arguments, method string
		third             float64
	}{
		{`transformed(base = normal(), map = "x^2"), min = 9`, "rejection", 9.924383913620222},
		{`transformed(base = gamma(shape = 0.5), map = "log(x)", inverse = "exp(y)"), max = -5`, "table", -9.606597465707873},
		{`independent(components = [normal()]), min = 3`, "table", 3.03199788660932},
	} {
		d := truncation(c.arguments)
		if lawtest.Close(t, c.arguments, lawtest.Draws(d, 3, 1)[2], c.third, 1e-14); d.Args.Method != c.method {
			t.Errorf("the method for %s is %s", c.arguments, d.Args.Method)
		}
	}
}

// Where a short interval holds the mode, the envelope must reach the mode's height.
func TestTruncatedNormalAroundItsMode(t *testing.T) {
	d := truncation(`normal(), min = -0.6, max = 0.7, method = "exponential-rejection"`)
	lawtest.Fits(t, d, lawtest.Draws(d, 200000, 1))
}
