package copula

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/notation"
)

func init() { law.ParseText = notation.Spec }

func from(format string, args ...any) *law.Dist { return law.From(fmt.Sprintf(format, args...)) }

type stored struct {
	Spec        string
	Points      [][]float64
	CDF, LogPDF []float64
}

func (c *stored) checkDraws(t lawtest.T, d *law.Dist) {
	const n = 100000
	xs := lawtest.Draws(d, n, 1)
	for i, want := range c.CDF {
		below := 0
		for u := range slices.Chunk(xs, d.Dim) {
			if slices.EqualFunc(u, c.Points[i], func(x, bound float64) bool { return x <= bound }) {
				below++
			}
		}
		lawtest.Count(t, fmt.Sprint("draws below ", c.Points[i]), below, n, want)
	}
	lawtest.Fits(t, from("uniform()"), lawtest.Column(xs, d.Dim, d.Dim-1))
}

func TestStoredValues(t *testing.T) {
	for _, c := range lawtest.Stored[[]stored](t, "testdata/copulas.json") {
		t.Run(c.Spec, func(t *testing.T) {
			d := law.From(c.Spec)
			c.checkDraws(t, d)
			if d.Args.Method == conditionals && d.Args.Num("theta") > 0 {
				c.checkDraws(t, from(`%s, method = "frailty")`, c.Spec[:len(c.Spec)-1]))
			}
			lawtest.Within(t, "logpdf", lawtest.Each(slices.Concat(c.Points...), d.Dim, func(u []float64) float64 { return max(d.Vector.LogPDF(u), -1e300) }), c.LogPDF, 1e-9)
			lawtest.Batching(t, d)
			lawtest.Traced(t, d)
			lawtest.Same(t, "draws from the spec", lawtest.Draws(law.From(d.Args.Spec()), 9, 1), lawtest.Draws(d, 9, 1))
			if d.Args.Num("theta") == 1.5 {
				lawtest.Fails(t, "a wrong theta", func(t lawtest.T) { c.checkDraws(t, from(`copula(kind = "gumbel", theta = 1.6)`)) })
			}
		})
	}
}

// concordance is Kendall's tau, from disjoint pairs of draws.
func concordance(t *testing.T, d *law.Dist, tau float64) {
	t.Helper()
	xs := lawtest.Draws(d, 40000, 2)
	products := lawtest.Each(xs, 2*d.Dim, func(x []float64) float64 { return (x[0] - x[d.Dim]) * (x[1] - x[d.Dim+1]) })
	lawtest.Share(t, fmt.Sprint("concordant pairs of ", d.Args.Spec()), products, (1+tau)/2, func(x float64) bool { return x > 0 })
	for j := range d.Dim {
		lawtest.Fits(t, from("uniform()"), lawtest.Column(xs, d.Dim, j))
	}
}

func TestExtremeStrengths(t *testing.T) {
	for _, theta := range []float64{0, 1e-320, 1e-17, 3, 300, 1e4, 1e15, 1e308} {
		concordance(t, from(`copula(kind = "clayton", theta = %v)`, theta), theta/(theta+2))
		concordance(t, from(`copula(kind = "clayton", theta = %v, method = "frailty")`, theta), theta/(theta+2))
		concordance(t, from(`copula(kind = "gumbel", theta = 1 + %v)`, theta), 1-1/(1+theta))
		if tau := 1 - 4/theta + 2*math.Pi*math.Pi/3/theta/theta; theta != 3 {
			if theta < 1 {
				tau = 0
			}
			concordance(t, from(`copula(kind = "frank", theta = %v, dim = 3)`, theta), tau)
			concordance(t, from(`copula(kind = "frank", theta = -%v)`, theta), -tau)
		}
	}
	concordance(t, from(`copula(kind = "clayton", theta = -1)`), -1)
	concordance(t, from(`copula(kind = "clayton", theta = -0.5, dim = 3)`), -1./3)
	concordance(t, from(`copula(kind = "gaussian", correlation = -1)`), -1)
	for _, df := range []float64{0.002, 0.5, 3, 30, 1e300} {
		concordance(t, from(`copula(kind = "t", df = %v, correlation = 0.5)`, df), 1./3)
	}
}

func TestMarginsKeepTheirLaws(t *testing.T) {
	d := from(`copula(kind = "t", df = 3, correlation = 0.6, margins = [gamma(shape = 0.3), poisson(lambda = 4), cauchy()])`)
	xs := lawtest.Draws(d, 30000, 1)
	for j, margin := range d.Args.Value("margins").([]*law.Dist) {
		lawtest.Fits(t, margin, lawtest.Column(xs, 3, j))
	}
	lawtest.Within(t, "variances", d.Variances()[:2], []float64{0.3, 4}, 1e-15)
	lawtest.Refuses(t, fault.Unsupported, func() { d.Vector.LogPDF(xs[:3]) }, "margins[1]")

	// Far out, a cdf rounds to 1 or to 0.
	joined := from(`copula(kind = "gaussian", correlation = 0.5, margins = [normal(mean = 1, sd = 2), normal()])`)
	normal := from("multivariateNormal(mean = [1, 0], covariance = [[4, 1], [1, 1]])")
	for _, x := range [][]float64{{2, -1}, {30, 12}, {-100, 60}} {
		lawtest.Close(t, "logpdf", joined.Vector.LogPDF(x), normal.Vector.LogPDF(x), 1e-12)
	}
	// Gumbel's density at (1 − p, 1 − p) tends to (θ − 1)·2^(1/θ − 2)/p.
	tails := from(`copula(kind = "gumbel", theta = 2, margins = [exponential(), exponential()])`)
	lawtest.Close(t, "logpdf in the upper tail", tails.Vector.LogPDF([]float64{100, 100}), -100-1.5*math.Ln2, 1e-13)
}

func TestBadInputIsNamed(t *testing.T) {
	bad := fault.BadArgument
	for _, c := range []struct {
		parameters string
		code       fault.Code
		words      string
	}{
		{`"gumble", theta = 2`, bad, "gumbel"},
		{`"gumbel", theta = 0.5`, bad, "theta must be ≥ 1"},
		{`"clayton", theta = -0.6, dim = 3`, bad, "≥ -0.5"},
		{`"frank", theta = -1, dim = 3`, bad, "≥ 0"},
		{`"frank"`, bad, "needs theta"},
		{`"t", correlation = 0.5`, bad, "needs df"},
		{`"gaussian", correlation = 0.5, df = 3`, bad, "takes no df"},
		{`"gaussian", correlation = -0.6, dim = 3`, bad, "from -0.5 to 1"},
		{`"gaussian", correlation = [[1, 0], [0, 2]]`, bad, "correlation[1][1] must be 1"},
		{`"gaussian", correlation = [[1, 1.2], [1.2, 1]]`, fault.NotPositiveSemidefinite, "correlation[0][1]"},
		{`"gaussian", correlation = [[1, 0, 0], [0, 1, 0]]`, bad, "square"},
		{`"gaussian", correlation = [[1, 0], [0, 1]], margins = [normal(), normal(), normal()]`, bad, "margins gives 3"},
		{`"frank", theta = 1, margins = [normal()]`, bad, "at least 2"},
		{`"frank", theta = 1, margins = [normal(), multivariateNormal(covariance = [[1, 0], [0, 1]])]`, bad, "margins[1]"},
		{`"frank", theta = 1, dim = 5000`, fault.Limit, "4096"},
		{`"frank", theta = 1, method = "cholesky"`, bad, "conditionals"},
	} {
		lawtest.Refuses(t, c.code, func() { from("copula(kind = %s)", c.parameters) }, c.words)
	}
}

func TestTheSeriesAreTheStudentsCDF(t *testing.T) {
	for _, df := range []float64{1, 2.5, 40, 1e4} {
		d := from("studentT(df = %v)", df)
		series := newStudentTails(d, df)
		for y := -9.0; y < 9; y += 1. / 64 {
			got := []float64{y / 2}
			series.cdfs(d, got, 2)
			lawtest.Close(t, fmt.Sprint("cdf at ", y), got[0], d.CDF(y), 1e-12)
		}
	}
}
