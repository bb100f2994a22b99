package dist

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/rng"
	"variate/core/internal/value"
)

func TestPoissonDrawsItsZeros(t *testing.T) {
	for _, method := range []string{"alias", "ptrs"} {
		xs := lawtest.Draws(law.Make("poisson", "lambda", 10.0, "method", method), 1e7, 1)
		lawtest.Share(t, "zeros by "+method, xs, 4.5399929762484854e-5, func(k float64) bool { return k == 0 })
	}
}

func TestTextbookPoissonMethodsOutliveUnderflow(t *testing.T) {
	for _, method := range []string{"arrivals", "uniform-product"} {
		for _, lambda := range []float64{512.5, 1000, 1536} {
			d := law.Make("poisson", "lambda", lambda, "method", method)
			xs := lawtest.Draws(d, 5000, 2)
			lawtest.Fits(t, d, xs)
			lawtest.Moments(t, xs, lambda, lambda)
		}
		lawtest.Refuses(t, fault.Limit, func() { law.Make("poisson", "lambda", 1e12, "method", method).Afford(1) }, method)
	}
	// The two are one algorithm, the first in logarithms.
	lawtest.Same(t, "uniform-product", lawtest.Draws(law.Make("poisson", "lambda", 1000.0, "method", "uniform-product"), 200, 3),
		lawtest.Draws(law.Make("poisson", "lambda", 1000.0, "method", "arrivals"), 200, 3))
}

func TestLargeCountsKeepTheirMomentsAndTheirLastDigit(t *testing.T) {
	for _, d := range []*law.Dist{
		law.Make("poisson", "lambda", 604800.0), law.Make("poisson", "lambda", 1e15), law.Make("poisson", "lambda", 9e15),
		law.Make("binomial", "n", 9e15, "p", 0.7), law.Make("negativeBinomial", "r", 1e15, "p", 0.5),
		law.Make("hypergeometric", "population", 9e15, "successes", 6e15, "draws", 5e15),
		law.Make("betaBinomial", "n", 1e15, "alpha", 3.0, "beta", 2.0), law.Make("geometric", "p", 1e-13),
		law.Make("discreteUniform", "min", -9e15, "max", 9e15), law.Make("discreteUniform", "min", 0.0, "max", 3e9),
	} {
		t.Run(fmt.Sprint(d.Args.Spec()), func(t *testing.T) {
			xs := lawtest.Draws(d, 1e5, 4)
			mean, variance := d.Moments()
			lawtest.Moments(t, xs, mean, variance)
			lawtest.Batching(t, d)
			lawtest.Share(t, "even counts", xs, 0.5, func(k float64) bool { return math.Mod(k, 2) == 0 })
		})
	}
}

func TestBadCountsAreRefusedByName(t *testing.T) {
	for _, c := range [][]any{
		{"lambda", "poisson", "lambda", 1e16}, {"n", "binomial", "n", 0x1p53, "p", 0.5},
		{"p", "geometric", "p", 1e-17}, {"p", "geometric", "p", 0.0}, {"start", "geometric", "p", 0.5, "start", 2.0},
		{"p", "negativeBinomial", "r", 1e10, "p", 1e-10}, {"p", "logSeries", "p", 1.0}, {"exponent", "zipf", "exponent", 1.0},
		{"draws", "hypergeometric", "population", 5.0, "successes", 2.0, "draws", 6.0},
		{"max", "discreteUniform", "min", 2.0, "max", 1.0},
		{"values", "categorical", "weights", []float64{1, 2}, "values", []float64{}},
	} {
		err := lawtest.Refuses(t, fault.BadArgument, func() { law.Make(c[1].(string), c[2:]...) }, c[0].(string))
		if err.Parameter != c[0] {
			t.Errorf("%v blames %q", c, err.Parameter)
		}
	}
}

func TestAWideLawGoesWithoutATable(t *testing.T) {
	if method := law.Make("poisson", "lambda", 1e6).Args.Method; method != "ptrs" {
		t.Errorf("the default is %s", method)
	}
	d := law.Make("poisson", "lambda", 1e6, "method", "alias")
	lawtest.Fits(t, d, lawtest.Draws(d, 1e5, 5))
	lawtest.Refuses(t, fault.Limit, func() { law.Make("poisson", "lambda", 1e14, "method", "alias") }, "ptrs")
}

// Each method without a table changes algorithm at some mean, and by symmetry.
func TestMethodsWithoutATableFitInEveryRegime(t *testing.T) {
	check := func(kind string, pairs ...any) {
		d := law.Make(kind, append(pairs, "method", law.Find(kind).Varying)...)
		t.Run(fmt.Sprint(d.Args.Spec()), func(t *testing.T) {
			lawtest.Fits(t, d, lawtest.Draws(d, 1e5, 6))
			lawtest.Traced(t, d)
			lawtest.Batching(t, d)
		})
	}
	for _, mean := range []float64{0.4, 9.9, 10, 14, 40, 300} {
		check("poisson", "lambda", mean)
		check("binomial", "n", math.Ceil(2*mean), "p", 0.5)
		check("binomial", "n", 1e4, "p", 1-mean/1e4)
		half := math.Ceil(2 * mean)
		check("hypergeometric", "population", 2*half, "successes", half, "draws", half)
		for _, flips := range [][2]float64{{0, 0}, {0, 1}, {1, 0}, {1, 1}} {
			check("hypergeometric", "population", 1e4, "successes", math.Abs(flips[0]*1e4-1000), "draws", math.Abs(flips[1]*1e4-10*mean))
		}
	}
	for _, exponent := range []float64{0, 0.5, 1, 1.0001} {
		check("zipf", "exponent", exponent, "n", 7.0)
		check("zipf", "exponent", exponent, "n", 1e12)
	}
	for _, exponent := range []float64{1.01, 1.2, 2, 12} {
		check("zipf", "exponent", exponent)
	}
	check("logSeries", "p", 1-1e-6)
	check("betaBinomial", "n", 1e5, "alpha", 0.1, "beta", 0.2)
}

func TestAZeroWeightIsNeverDrawn(t *testing.T) {
	for _, method := range categoricalFamily.Methods {
		d := law.Make("categorical", "weights", []float64{0, 1, 0}, "method", method)
		g := rng.Scripted(0, 1, 2, 3, math.MaxUint64, math.MaxUint64-1, math.MaxUint64-2, math.MaxUint64-3)
		lawtest.Same(t, method, lawtest.DrawsFrom(d, 8, g), slices.Repeat([]float64{1}, 8))
	}
}

func TestCategoricalValuesMayRepeatInAnyOrder(t *testing.T) {
	for _, method := range categoricalFamily.Methods {
		d := law.Make("categorical", "weights", []float64{1, 2, 0, 3, 2}, "values", []float64{2.5, -1, 9, 2.5, 0}, "method", method)
		_, hi := d.Support()
		mean, variance := d.Moments()
		lawtest.Same(t, "functions", []float64{d.PDF(2.5), d.PDF(1), d.CDF(0.1), d.SF(-1), d.Quantile(0.25), d.Quantile(0.26), d.ISF(0.5), hi, mean, variance},
			[]float64{0.5, 0, 0.5, 0.75, -1, 0, 0, 2.5, 1, 2.375})
		lawtest.Fits(t, d, lawtest.Draws(d, 1e4, 7))
	}
}

func TestInversionReturnsFromTheEndOfTheMass(t *testing.T) {
	for _, method := range binomialFamily.Methods {
		d := law.Make("binomial", "n", 16e6, "p", 3.1444753148558566e-10, "method", method)
		if k := lawtest.DrawsFrom(d, 1, rng.Scripted(math.MaxUint64))[0]; k > 9 || method == law.Inversion && k != 5 {
			t.Errorf("%s gives %v", method, k)
		}
	}
	lawtest.Close(t, "pdf", law.Make("binomial", "n", 1e12, "p", 0.5).PDF(5e11), 7.978845608027e-7, 1e-12)
}

func TestTailsThatAreDoublesAreExact(t *testing.T) {
	for p, trials := range map[float64]int{0.5: 53, 0.25: 26, 0.75: 26, 0.375: 17} {
		masses := []float64{1}
		for n := 1; n <= trials; n++ {
			masses = append(masses, 0)
			for k := n; k > 0; k-- {
				masses[k] = masses[k]*(1-p) + masses[k-1]*p
			}
			masses[0] *= 1 - p
			met := func(d *law.Dist, k int, cdf float64) {
				x := float64(k)
				lawtest.Same(t, fmt.Sprint(d.Args.Spec(), " at ", k),
					[]float64{d.CDF(x), d.SF(x), d.Quantile(cdf), d.ISF(1 - cdf)}, []float64{cdf, 1 - cdf, x, x})
			}
			met(law.Make("geometric", "p", p), n, 1-masses[0])
			below := 0.0
			for k, mass := range masses[:n] {
				below += mass
				met(law.Make("binomial", "n", float64(n), "p", p), k, below)
				met(law.Make("negativeBinomial", "r", float64(k+1), "p", p), n-k-1, 1-below)
			}
		}
	}
}

func TestQuantilesAtChancesThatAreMetExactly(t *testing.T) {
	row := []float64{1}
	for n := 1.0; n <= 28; n++ {
		row = append(row, 0)
		for k := len(row) - 1; k > 0; k-- {
			row[k] = (row[k] + row[k-1]) / 2
		}
		row[0] /= 2
		d, below := law.Make("binomial", "n", n, "p", 0.5), 0.0
		for i, mass := range row {
			k := float64(i)
			below += mass
			lawtest.Same(t, fmt.Sprint(k, " of ", n), []float64{d.PDF(k), d.CDF(k), d.Quantile(below), d.ISF(1 - below)}, []float64{mass, below, k, k})
		}
	}
	lawtest.Same(t, "quantiles", []float64{
		law.Make("binomial", "n", 1e9+1, "p", 0.5).Quantile(0.5), law.Make("geometric", "p", 0.5).Quantile(0.875),
		law.Make("geometric", "p", 0.3).Quantile(0.3), law.Make("bernoulli", "p", 0.3).Quantile(0.7),
		law.Make("discreteUniform", "min", 1.0, "max", 10.0).Quantile(0.3),
		law.Make("categorical", "weights", []float64{0.1, 0.2, 0.7}).Quantile(0.1),
	}, []float64{5e8, 3, 1, 0, 3, 0})
}

func TestPoissonStepsAreTheTextbooks(t *testing.T) {
	const lambda = 3.0
	for method, key := range map[string]string{"arrivals": "time", "uniform-product": "product"} {
		log := law.Make("poisson", "lambda", lambda, "method", method).Trace(rng.Seeded(8), make([]float64, 20), 1000)
		g, product, count := rng.Seeded(8), 1.0, 0.0
		for _, step := range log.Steps {
			product *= g.Open()
			lawtest.Close(t, key, step.Get(key).(float64), map[string]float64{"time": -math.Log(product), "product": product}[key], 1e-12)
			done := product < math.Exp(-lambda)
			if !done {
				count++
			}
			want := value.Of("done", done, "count", count)
			if done {
				want, product, count = append(want, value.Of("value", count)...), 1, 0
			}
			for _, field := range want {
				if step.Get(field.Key) != field.Value {
					t.Fatalf("%s: step %v, want %v", method, step, want)
				}
			}
		}
	}
}
