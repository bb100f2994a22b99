package gaussian

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/linalg"
	"variate/core/internal/rng"
	"variate/core/internal/value"
)

func from(format string, args ...any) *law.Dist { return law.From(fmt.Sprintf(format, args...)) }

func wantRank(t lawtest.T, d *law.Dist, want int) {
	t.Helper()
	if got := d.Info().Get("rank"); got != want {
		t.Errorf("%s has rank %v, want %v", d.Args.Method, got, want)
	}
}

// drawnCovariance is AAᵀ for the root that the sampler really applies.
func drawnCovariance(d *law.Dist) []float64 {
	r := gaussianOf(d, "").root
	columns := linalg.New(r.width(), d.Dim)
	r.push(columns, linalg.Identity(r.width()))
	return columns.T().Times(columns).Data
}

func smooth(n int, method string) *law.Dist {
	points := make([]float64, n)
	for i := range points {
		points[i] = float64(i) / float64(n-1)
	}
	return law.Make("gaussianProcess", "points", points, "kernel", "exp(-(s-t)^2/0.08)", "method", method)
}

func TestSingularCovariance(t *testing.T) {
	const twins = "multivariateNormal(mean = [3, 1, 0], covariance = [[1, 1, .8], [1, 1, .8], [.8, .8, 1]]%s)"
	if method := from(twins, "").Args.Method; method != pivoted {
		t.Errorf("the default method is %s", method)
	}
	for _, method := range factorisations {
		d := from(twins, `, method = "`+method+`"`)
		wantRank(t, d, 2)
		lawtest.Holds(t, "x1 − x2", d, 2, 1e-14, func(x []float64) float64 { return x[0] - x[1] })
		lawtest.Within(t, "off the subspace", []float64{d.Vector.LogPDF([]float64{3, 1.000001, 0})}, []float64{math.Inf(-1)}, 0)

		for _, n := range []int{100, 400} {
			d = smooth(n, method)
			rank := d.Info().Get("rank").(int)
			if rank < 15 || rank > 25 {
				t.Errorf("a smooth kernel on %d points has rank %d", n, rank)
			}
			lawtest.Within(t, "covariance by "+method, drawnCovariance(d), d.Vector.Covariance(), 1e-12)
			checkForm(t, d, lawtest.Draws(d, 2000, 1), rank)
		}

		d = from(`multivariateNormal(mean = [1, 2], covariance = [[0, 0], [0, 0]], method = "%s")`, method)
		wantRank(t, d, 0)
		lawtest.Same(t, "a constant", lawtest.Draws(d, 2, 1), []float64{1, 2, 1, 2})
		lawtest.Close(t, "its log mass", d.Vector.LogPDF([]float64{1, 2}), 0, 0)
	}
}

func TestRankDoesNotDependOnUnits(t *testing.T) {
	for _, method := range factorisations {
		for _, by := range []string{"covariance", "precision"} {
			d := from(`multivariateNormal(%s = [[1e-16, 5e-9, 0.2], [5e-9, 1, 3e7], [0.2, 3e7, 1e16]], method = "%s")`, by, method)
			wantRank(t, d, 3)
			xs := lawtest.Draws(d, 20000, 1)
			lawtest.VectorMoments(t, xs, d.Vector.Mean(), d.Vector.Covariance())
			checkForm(t, d, xs, 3)
			wantRank(t, law.Make("given", "base", d, "indices", []float64{1}, "values", []float64{1}), 2)
		}
	}
}

func TestRandomRanksAndScales(t *testing.T) {
	lawtest.Property(t, 300, func(t *rapid.T) {
		dim := rapid.IntRange(2, 40).Draw(t, "dim")
		rank := max(1, dim-rapid.IntRange(0, dim).Draw(t, "lack"))
		source := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		a := linalg.New(dim, rank)
		for i := range dim {
			unit := math.Pow(10, 60*source.Float64()-30)
			for j := range rank {
				a.Row(i)[j] = unit * source.NormFloat64()
			}
		}
		s := a.Times(a.T())
		d := law.Make("multivariateNormal", "covariance", rows(s), "method", rapid.SampledFrom(factorisations).Draw(t, "method"))
		wantRank(t, d, rank)
		sd := s.Deviations()
		for at, x := range drawnCovariance(d) {
			if i, j := at/dim, at%dim; !(math.Abs(x-s.At(i, j)) <= 1e-12*sd[i]*sd[j]) {
				t.Fatalf("covariance[%d][%d] = %v, want %v", i, j, x, s.At(i, j))
			}
		}
		// Values from a real draw never contradict each other, however many are given.
		x, k := lawtest.Draws(d, 1, 1), rapid.IntRange(0, dim-1).Draw(t, "known")
		indices := make([]float64, k)
		for i := range indices {
			indices[i] = float64(i)
		}
		c := law.Make("given", "base", d, "indices", indices, "values", x[:k], "method", rapid.SampledFrom(conditionings).Draw(t, "by"))
		wantRank(t, c, max(rank-k, 0))
		if !finite([]float64{d.Vector.LogPDF(x), c.Vector.LogPDF(lawtest.Draws(c, 1, 1))}) {
			t.Errorf("a draw has no density")
		}
	})
}

func TestSpectralFactorHoldsThePrincipalAxes(t *testing.T) {
	h := math.Sqrt(0.5)
	for _, matrix := range []string{"covariance = [[2.5, 1.5], [1.5, 2.5]]", "precision = [[0.625, -0.375], [-0.375, 0.625]]"} {
		info := from(`multivariateNormal(%s, method = "spectral")`, matrix).Info()
		lawtest.Within(t, "eigenvalues", info.Get("eigenvalues").([]float64), []float64{4, 1}, 1e-14)
		lawtest.Within(t, "factor", value.Table("", info.Get("factor")).Data, []float64{2 * h, h, 2 * h, -h}, 1e-14)
	}
}

func TestConditionalsAreTraced(t *testing.T) {
	for _, matrix := range []string{"covariance = [[4, 2], [2, 2]]", "precision = [[0.5, -0.5], [-0.5, 1]]"} {
		x := make([]float64, 2)
		steps := from(`multivariateNormal(mean = [1, 5], %s, method = "conditionals")`, matrix).Trace(rng.Seeded(1), x, 9).Steps
		var got []float64
		for _, step := range steps {
			got = append(got, step.Get("mean").(float64), step.Get("sd").(float64))
		}
		lawtest.Within(t, "means and sds", got, []float64{1, 2, 5 + (x[0]-1)/2, 1}, 1e-14)
	}
}

func TestBadInputIsNamed(t *testing.T) {
	const normal, base = "multivariateNormal(covariance = ", "(" + exampleBase + ", "
	bad, indefinite := fault.BadArgument, fault.NotPositiveSemidefinite
	for _, c := range []struct {
		spec  string
		code  fault.Code
		words string
	}{
		{normal + "[[1, 0], [0, -1]])", indefinite, "covariance[1][1] = -1"},
		{normal + "[[1e16, 0], [0, -1e-16]])", indefinite, "covariance[1][1]"},
		{normal + "[[1, 2], [2, 1]])", indefinite, "covariance[0][1] = 2"},
		{normal + "[[0, 1e-9], [1e-9, 1]])", indefinite, "covariance[0][1]"},
		{normal + "[[1, .9, -.9], [.9, 1, .9], [-.9, .9, 1]])", indefinite, "eigenvalue -0.8"},
		{normal + "[[1, 1, 1], [1, 1, .9], [1, .9, 1]])", indefinite, "covariance[2][1] = 0.9"},
		{normal + "[[1, .5], [.4, 1]])", bad, "covariance[0][1] = 0.5 but covariance[1][0] = 0.4"},
		{normal + "[[1, 0], [0]])", bad, "covariance[1] has 1"},
		{normal + "[[1, 0, 0], [0, 1, 0]])", bad, "square"},
		{normal + "[[1, 0], [0, Inf]])", bad, "covariance[1][1]"},
		{normal + "[[1]], mean = [1, 2])", bad, "mean has length 2"},
		{normal + "[[1]], precision = [[1]])", bad, "not both"},
		{"multivariateNormal(precision = [[1, 1], [1, 1]])", indefinite, "singular: row 1"},
		{`gaussianProcess(points = [0, 1], kernel = "s + 2t + 9")`, bad, "kernel(s = 0, t = 1) = 11"},
		{`gaussianProcess(points = [0, 1], kernel = "1 / (s - t)")`, bad, "kernel(s = 0, t = 0) = Infinity"},
		{`gaussianProcess(points = [0, 1], kernel = "1", mean = "log(t)")`, bad, "-Infinity at 0"},
		{`gaussianProcess(points = [], kernel = "1")`, bad, "empty"},
		{"marginal" + base + "indices = [0, 3])", bad, "indices[1] must be a whole number from 0 to 2"},
		{"marginal" + base + "indices = [0.5])", bad, "indices[0]"},
		{"marginal" + base + "indices = [])", bad, "empty"},
		{"marginal(base = normal(), indices = [0])", fault.Unsupported, "Gaussian"},
		{"given" + base + "indices = [1, 1], values = [0, 0])", bad, "indices[1] = 1 repeats indices[0]"},
		{"given" + base + "indices = [1], values = [0, 0])", bad, "values has length 2"},
		{"given" + base + "indices = [0, 1, 2], values = [0, 0, 0])", bad, "every component"},
		{"affine" + base + "A = [[1, 1]])", bad, "length 2"},
		{"affine" + base + "A = [[1.5e308, 0, 0]])", bad, "overflows"},
		{"observe" + base + "H = [[1, 0, 0]], values = [1], noise = -1)", indefinite, "noise[0][0]"},
		{"observe" + base + "H = [[1, 0, 0]], values = [1], noise = [[1, 0], [0, 1]])", bad, "noise is 2 × 2"},
		{"observe" + base + "H = [[0, 0, 0]], values = [1])", bad, "values[0] = 1 contradicts"},
	} {
		lawtest.Refuses(t, c.code, func() { law.From(c.spec) }, c.words)
	}
}

func TestAsymmetryFromRoundingIsAccepted(t *testing.T) {
	c := from("multivariateNormal(covariance = [[1, 0.3], [0.30000000000001, 1]])").Vector.Covariance()
	lawtest.Within(t, "covariance", c, []float64{1, c[2], 0.300000000000005, 1}, 1e-16)
}
