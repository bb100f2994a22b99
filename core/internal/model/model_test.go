package model_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	_ "variate/core/internal/catalog"
	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/rng"
	"variate/core/internal/value"
)

func model(source string) *law.Dist {
	return law.Make("model", "source", source, "params", value.Of("rho", 0.6))
}

func TestModelMarginals(t *testing.T) {
	for source, last := range map[string]string{
		"x ~ normal()\n# given x\n\ny ~ normal(mean = ρ x,\n sd = √(1 - ρ²)) # unit variance":    "normal()",
		"λ ~ gamma(shape = 3, rate = 1); k ~ poisson(lambda = lambda)":                           "negativeBinomial(r = 3, p = 0.5)",
		"p ~ beta(alpha = 2, beta = 3); k ~ binomial(n = 30, p = p)":                             "betaBinomial(n = 30, alpha = 2, beta = 3)",
		"n ~ poisson(lambda = 2); k ~ binomial(n = n, p = 0.25)":                                 "poisson(lambda = 0.5)",
		"r ~ gamma(shape = 3); x ~ exponential(rate = r, method = 'inversion')":                  "lomax(shape = 3)",
		"a ~ normal(); b ~ normal(); r <- a/b":                                                   "cauchy()",
		"p ~ dirichlet(alpha = [1, 1, 2]); k ~ categorical(weights = [p1, p2, p3])":              "categorical(weights = [1, 1, 2])",
		"m ~ normal(sd = 3); x ~ independent(components = [normal(), normal(mean = m, sd = 4)])": "normal(sd = 5)",
	} {
		t.Run(source, func(t *testing.T) {
			d := model(source)
			lawtest.Fits(t, law.From(last), lawtest.Column(lawtest.Draws(d, 40000, 1), d.Dim, d.Dim-1))
			lawtest.Batching(t, d)
			lawtest.Traced(t, d)
		})
	}
}

// A line that varies gives the draws of its family's method for that purpose,
// whether or not a shortcut serves it.
func TestModelDrawsAsItsFamilies(t *testing.T) {
	for _, spec := range []string{
		"normal(mean = 3 v, sd = 1.7)", "normal(sd = v - 1)", "exponential(rate = 3 v)", "gamma(shape = 0.3 v, rate = 3)",
		"gamma(shape = 4, scale = 0.7 v)", "beta(alpha = 0.2 v, beta = 5)", "poisson(lambda = 3 v)", "poisson(lambda = 300 v)",
		"binomial(n = 10 v, p = 0.8)", "binomial(n = 1000, p = 0.3 v)", "bernoulli(p = 0.3 v)", "uniform(max = 2 v)",
		"lognormal(meanlog = v, sdlog = 0.3)", "studentT(df = 3, location = v, scale = 2)", "weibull(shape = 2, scale = 4 v)",
		"cauchy(location = 3, scale = 2 v)", "gumbel(location = v)", "frechet(shape = 3, location = v)", "laplace(scale = 1e-20 v)",
		"logistic(location = v)", "pareto(shape = 2, scale = 4 v)", "skewNormal(shape = 2, location = v)",
	} {
		plain := law.ParseText(strings.ReplaceAll(spec, "v", "(1)"))
		if method := law.Find(plain.Get("type").(string)).Varying; method != "" {
			plain = append(plain, value.Field{Key: "method", Value: method})
		}
		lawtest.Same(t, spec, lawtest.Column(lawtest.Draws(model("v = 1; x ~ "+spec), 500, 1), 2, 1), lawtest.Draws(law.From(plain), 500, 1))
	}
}

func TestModelDescribesItself(t *testing.T) {
	d := model("x ~ exponential(); y ~ normal(mean = x); z = x + y")
	if !slices.Equal(d.ColumnNames(), []string{"x", "y", "z"}) {
		t.Errorf("names %v", d.ColumnNames())
	}
	lawtest.Close(t, "density", d.DensityAt([]float64{1, 1, 2}, false), math.Exp(-1)/math.Sqrt(2*math.Pi), 1e-14)
	lawtest.Close(t, "density off the support", d.DensityAt([]float64{1, 1, 3}, false), 0, 0)
	row := make([]float64, 3)
	step := d.Trace(rng.Seeded(1), row, 10).Steps[1]
	if step.Get("name") != "y" || step.Get("x") != row[1] || step.Get("distribution").(value.Object).Get("mean") != row[0] {
		t.Errorf("step %v of the row %v", step, row)
	}
}

func TestModelErrors(t *testing.T) {
	for _, c := range []struct {
		source string
		code   fault.Code
		words  []string
	}{
		{"s = 2\n\ny ~ normal(sd = 1 - s)", fault.BadArgument, []string{"line 3", "sd must be", "not -1", "with s = 2"}},
		{"x ~ normal()\nk ~ poisson(lambda = x)", fault.BadArgument, []string{"line 2", "lambda", "with x = -"}},
		{"x ~ normal()\ny = log(x)", fault.BadArgument, []string{"line 2", "NaN", "y = log(x)"}},
		{"x ~ normal()\ny ~ uniform(min = x, max = 0)", fault.BadArgument, []string{"line 2", "max"}},
		{"x ~ normal(sd = -1)", fault.BadArgument, []string{"line 1", "not -1"}},
		{"x = 1\ny ~ gamma(rate = x)", fault.BadArgument, []string{"line 2", "needs the parameter shape"}},
		{"x = 1\ny ~ gamma(shape = x, rate = 1, scale = 1)", fault.BadArgument, []string{"not both"}},
		{"x = 1e12\ny ~ gamma(shape = x, method = 'sum-of-exponentials')", fault.Limit, []string{"line 2"}},
		{"x ~ nromal()", fault.BadArgument, []string{`"normal"`}},
		{"x ~ normal(men = 1)", fault.BadArgument, []string{`"mean"`}},
		{"x ~ N(0, 4)", fault.BadFormula, []string{"line 1", "sd = sqrt(4)"}},
		{"x = normal(mean = 1)", fault.BadFormula, []string{`"~"`}},
		{"y = x\nx ~ normal()", fault.BadFormula, []string{"line 1", "earlier line"}},
		{"x = 1\nx = 2", fault.BadFormula, []string{"line 2", "another name"}},
		{"rho = 1", fault.BadFormula, []string{"params"}},
		{"x normal()", fault.BadFormula, []string{`"~"`}},
		{"# nothing", fault.BadFormula, []string{"empty"}},
	} {
		err := lawtest.Refuses(t, c.code, func() { lawtest.Draws(model(c.source), 100, 1) }, c.words...)
		if err.Parameter != "source" || err.Position < 0 {
			t.Errorf("%q: blames %q at %d", c.source, err.Parameter, err.Position)
		}
	}
}

// drawsOrRefuses checks that a distribution draws no NaN, unless it is refused.
func drawsOrRefuses(t *testing.T, build func() *law.Dist) {
	_ = fault.Catch(func() {
		if d := build(); d.Cost() < 1e4 && slices.ContainsFunc(lawtest.Draws(d, 3, 1), math.IsNaN) {
			t.Error("drew NaN")
		}
	})
}

func FuzzModel(f *testing.F) {
	for _, seed := range []string{
		"x ~ normal(); y ~ gamma(shape = exp(x), rate = 2)\nz = x/y # ratio", "p ~ dirichlet(alpha = [1, 2])\nk ~ categorical(weights = c(p1, p2))",
		"n ~ poisson(lambda = 3); k <- n!; b ~ mixture(components = [binomial(n = n, p = rho), normal])",
		"a = 2; x ~ transformed(base = uniform(), map = 'b x', params = {b = a})",
		"u <- runif(1); y ~ N(u, u^2)\naccept |y| < qexp(u)",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, source string) { drawsOrRefuses(t, func() *law.Dist { return model(source) }) })
}

func FuzzSpec(f *testing.F) {
	for _, family := range law.Families() {
		f.Add(family.Example)
	}
	f.Fuzz(func(t *testing.T, text string) { drawsOrRefuses(t, func() *law.Dist { return law.From(text) }) })
}
