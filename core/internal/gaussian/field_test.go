package gaussian

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/linalg"
	"variate/core/internal/rng"
)

func TestStoredFields(t *testing.T) { lawtest.StoredVectors(t, "testdata/fields.json", nil) }

// drawnByField is AAᵀ for the linear map A that the sampler really applies to its normals.
func drawnByField(d *law.Dist) []float64 {
	f := d.Vector.(*field)
	columns, mean := linalg.New(f.Uniforms(), d.Dim), f.Mean()
	for k := range columns.Rows {
		z := linalg.Selector([]int{k}, columns.Rows).Data
		f.draws(columns.Row(k), nil, func(to []float64) { z = z[copy(to, z):] })
		linalg.Axpy(columns.Row(k), -1, mean)
	}
	return columns.T().Times(columns).Data
}

func TestAnEmbeddingIsExact(t *testing.T) {
	kernels := map[string]func(r float64) float64{
		"3 exp(-r/2)":          func(r float64) float64 { return 3 * math.Exp(-r/2) },
		"exp(-r/200)":          func(r float64) float64 { return math.Exp(-r / 200) },
		"exp(-r^2/9)":          func(r float64) float64 { return math.Exp(-r * r / 9) },
		"(r == 0) + exp(-r^2)": func(r float64) float64 { return 1 - math.Min(math.Ceil(r), 1) + math.Exp(-r*r) },
		"1/(1+r^2/25)":         func(r float64) float64 { return 1 / (1 + r*r/25) },
		"0":                    func(float64) float64 { return 0 },
		"2":                    func(float64) float64 { return 2 },
	}
	bent := map[any]bool{}
	for text, kernel := range kernels {
		for _, shape := range [][2]int{{1, 1}, {1, 2}, {1, 17}, {18, 1}, {5, 5}, {2, 9}, {6, 3}} {
			d, n := from(`stationaryField(shape = [%d, %d], kernel = "%s")`, shape[0], shape[1], text), shape[0]*shape[1]
			want := make([]float64, n*n)
			for at := range want {
				p, q, cols := at/n, at%n, shape[1]
				want[at] = kernel(math.Hypot(float64(p/cols-q/cols), float64(p%cols-q%cols)))
			}
			lawtest.Within(t, fmt.Sprint(text, shape), drawnByField(d), want, 2e-12)
			bent[d.Info().Get("bend")] = true
		}
	}
	if len(bent) != len(bends) {
		t.Errorf("only these bends were met: %v", bent)
	}
}

func TestAnyPatternOfPrecisionIsInverted(t *testing.T) {
	lawtest.Property(t, 150, func(t *rapid.T) {
		n, band := rapid.IntRange(1, 60).Draw(t, "size"), rapid.IntRange(0, 60).Draw(t, "band")
		source := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		q, density := linalg.Identity(n), math.Pow(source.Float64(), 2)
		var entries []any
		for i := range n {
			for j := i + 1; j < min(n, i+band+1); j++ {
				if x := source.NormFloat64(); source.Float64() < density {
					q.Row(i)[j], q.Row(j)[i] = x, x
					q.Row(i)[i], q.Row(j)[j] = q.At(i, i)+math.Abs(x), q.At(j, j)+math.Abs(x)
					entries = append(entries, []float64{float64(i), float64(j), x})
				}
			}
			entries = append(entries, []float64{float64(i), float64(i), q.At(i, i)})
		}
		dense := law.Make("multivariateNormal", "precision", rows(q))
		for _, method := range markovField.Methods {
			d := law.Make("markovField", "size", float64(n), "entries", entries, "method", method)
			lawtest.Within(t, "covariance by "+method, drawnByField(d), dense.Vector.Covariance(), 1e-12)
			lawtest.Within(t, "variances", d.Variances(), dense.Variances(), 1e-12)
			x := lawtest.Draws(d, 1, 1)
			lawtest.Close(t, "logpdf", d.Vector.LogPDF(x), dense.Vector.LogPDF(x), 1e-12)
		}
	})
}

// lattice is the precision of a side × side grid: the graph's Laplacian plus extra.
func lattice(side int, extra float64) (entries []float64) {
	for i := range side * side {
		degree := extra
		for _, step := range [][2]int{{0, 1}, {1, 0}, {0, -1}, {-1, 0}} {
			row, col := i/side+step[0], i%side+step[1]
			if min(row, col) >= 0 && max(row, col) < side {
				if degree++; row*side+col > i {
					entries = append(entries, float64(i), float64(row*side+col), -1)
				}
			}
		}
		entries = append(entries, float64(i), float64(i), degree)
	}
	return entries
}

func TestDissectionKeepsTheFactorSmall(t *testing.T) {
	d := law.Make("markovField", "size", 1e4, "entries", lattice(100, 0.1))
	if size := d.Info().Get("factorEntries").(int); d.Args.Method != dissected || size > 250000 {
		t.Errorf("%s has %d entries, where the band has a million", d.Args.Method, size)
	}
	// Twice the fall of the log density from its peak is chi-squared.
	peak := d.Vector.LogPDF(d.Vector.Mean())
	lawtest.Fits(t, from("chiSquared(df = 1e4)"), lawtest.Each(lawtest.Draws(d, 300, 1), d.Dim, func(x []float64) float64 { return 2 * (peak - d.Vector.LogPDF(x)) }))
}

func TestALargeFieldIsConditionedByTheUpdate(t *testing.T) {
	const given = `given(base = stationaryField(shape = [200, 300], kernel = "exp(-r/20)"), indices = [30150, 7], values = [2, -1], keep = true)`
	d, x := law.From(given), make([]float64, 60000)
	step := d.Trace(rng.Seeded(1), x, 1).Steps[0]
	prior, weights := step.Get("prior").([]float64), step.Get("weights").([]float64)
	lawtest.Same(t, "prior", prior, lawtest.Draws(d.Args.Dist("base"), 1, 1))
	lawtest.Same(t, "the known points", []float64{x[30150], x[7]}, []float64{2, -1})
	lawtest.Close(t, "a neighbour", x[30151], prior[30151]+weights[0]*math.Exp(-0.05)+weights[1]*math.Exp(-math.Hypot(100, 144)/20), 1e-12)
	lawtest.Close(t, "its variance", d.Variances()[30151], -math.Expm1(-0.1), 1e-6)
}

// The mean must be near the truth: at once, or with the noise that the refusal names.
func TestValuesLostToRoundingAreNotCalledAContradiction(t *testing.T) {
	for _, c := range []struct {
		base  string
		count int
		every float64
	}{
		{"gaussianProcess", 12, 1}, {"gaussianProcess", 10, 1}, {"gaussianProcess", 60, 1}, {"stationaryField", 12, 2}, {"stationaryField", 40, 2},
	} {
		var indices, points, values []float64
		for i := range c.count {
			x := float64(i) / float64(c.count-1)
			indices, points, values = append(indices, c.every*float64(i)), append(points, x), append(values, math.Sin(2*math.Pi*x))
		}
		// The first component that is left lies at this place.
		place := 0.5 / float64(c.count-1)
		base := law.Make("gaussianProcess", "points", append(points, place), "kernel", "exp(-(s-t)^2/2)")
		if c.base == "stationaryField" {
			base = from(`stationaryField(shape = [%d], spacing = %v, kernel = "exp(-r^2/2)")`, 2*c.count, place)
		}
		given := func(noise any) *law.Dist {
			return law.Make("given", "base", base, "indices", indices, "values", values, "noise", noise)
		}
		var noise any = 0.0
		if fault.Catch(func() { given(noise) }) != nil {
			noise = lawtest.Refuses(t, fault.BadArgument, func() { given(noise) }, "because of rounding", "Add noise: 1e-1").Details[0].Value
		}
		lawtest.Close(t, fmt.Sprint(c), given(noise).Vector.Mean()[0], math.Sin(2*math.Pi*place), 0.01)
	}
	const slope = `given(base = gaussianProcess(points = [0, %v, %v], kernel = "exp(-(s-t)^2)"), indices = [0, 1], values = [0, %v])`
	lawtest.Refuses(t, fault.BadArgument, func() { from(slope, 1e-8, 9, 1e-8) }, "because of rounding")
	lawtest.Refuses(t, fault.BadArgument, func() { from(slope, 0, 1, 1) }, "contradicts")
	for step, doubted := range map[float64]bool{1e-8: true, 1e-7: true, 1e-5: false} {
		d := from(slope, step, 1, step)
		if warning := d.Info().Get("warning"); (warning != nil) != doubted || !doubted && !lawtest.Near(d.Vector.Mean()[0], 1/math.E, 1e-4) {
			t.Errorf("a slope over %v gives %v and the warning %v", step, d.Vector.Mean(), warning)
		}
	}
}

func TestGivenWithNoiseIsObserve(t *testing.T) {
	given := from("given(%s, indices = [2, 0], values = [3, 1], noise = [0, 0.5], keep = true)", exampleBase).Vector
	observed := from("observe(%s, H = [[0, 0, 1], [1, 0, 0]], values = [3, 1], noise = [0, 0.5])", exampleBase).Vector
	lawtest.Within(t, "moments", slices.Concat(given.Mean(), given.Covariance()), slices.Concat(observed.Mean(), observed.Covariance()), 1e-14)
}

func TestABadFieldIsNamed(t *testing.T) {
	const line, markov = `(base = stationaryField(shape = [5000], kernel = "exp(-r)"), `, "markovField(size = 2, entries = [[0, 0, 1], "
	bad, indefinite := fault.BadArgument, fault.NotPositiveSemidefinite
	for _, c := range []struct {
		spec  string
		code  fault.Code
		words string
	}{
		{`stationaryField(shape = [4, 2.5], kernel = "1")`, bad, "shape[1]"},
		{`stationaryField(shape = [4, 4, 4], kernel = "1")`, bad, "[rows, columns]"},
		{`stationaryField(shape = [1025, 1024], kernel = "1")`, fault.Limit, "1048576"},
		{`stationaryField(shape = [9], kernel = "sin(r)/r")`, bad, "NaN at r = 0"},
		{`stationaryField(shape = [9], kernel = "1 + r")`, indefinite, "2 at r = 1"},
		{`stationaryField(shape = [9], kernel = "-1")`, indefinite, "-1 at r = 0"},
		{`stationaryField(shape = [30, 30], kernel = "max(1 - r/5, 0)")`, indefinite, "negative eigenvalue"},
		{`stationaryField(shape = [9], kernel = "1", mean = [1, 2])`, bad, "mean has length 2"},
		{"given" + line + "indices = [5000], values = [1])", bad, "indices[0] must be a whole number from 0 to 4999"},
		{"given" + line + `indices = [5], values = [1], method = "schur")`, bad, "update"},
		{"given" + line + "indices = [5], values = [1], noise = -1)", bad, "noise"},
		{"given(base = given" + line + "indices = [5], values = [1], keep = true), indices = [5], values = [2])", bad, "values[0] = 2 contradicts"},
		{"observe" + line + "H = [[1]], values = [1])", fault.Unsupported, "marginal"},
		{markov + "[1, 2, 1]])", bad, "entries[1] = [1, 2, 1] is off the field"},
		{markov + "[1, 0, 1]])", bad, "i > j"},
		{markov + "[1, 1]])", bad, "entries[1] must be three numbers"},
		{markov + "[1, 1, Inf]])", bad, "entries[1]"},
		{markov + "[1, 1, 1], [0, 1, 0.1], [0, 1, 0.1]])", bad, "entries[3] = [0, 1, 0.1] repeats"},
		{markov + "[0, 1, 0.1]])", indefinite, "[1, 1]"},
		{markov + "[1, 1, 1], [0, 1, 2]])", indefinite, "point 1"},
		{"markovField(size = 2^20 + 1, entries = [])", fault.Limit, "1048576"},
	} {
		lawtest.Refuses(t, c.code, func() { law.From(c.spec) }, c.words)
	}
	for side := 2; side < 40; side += 3 {
		lawtest.Refuses(t, indefinite, func() { law.Make("markovField", "size", float64(side*side), "entries", lattice(side, 0)) }, "intrinsic")
	}
	lawtest.Refuses(t, fault.Limit, func() { from(`stationaryField(shape = [5000], kernel = "exp(-r)")`).Vector.Covariance() }, "4096")
}
