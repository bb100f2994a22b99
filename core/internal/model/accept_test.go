package model_test

import (
	"math"
	"slices"
	"testing"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/rng"
)

func TestAcceptConditionsTheRow(t *testing.T) {
	for _, c := range []struct {
		source, last string
		acceptance   float64
	}{
		{"u ~ uniform(); x ~ uniform(); accept u < 4 x (1 - x)", "beta(alpha = 2, beta = 2)", 2. / 3},
		{"x ~ normal()\naccept x > 1", "truncated(base = normal(), min = 1)", 0.15865525393145707},
		{"x ~ uniform(); accept (x > 0.2); accept -x > -0.7; y = 2 x", "uniform(min = 0.4, max = 1.4)", 0.5},
		{"p ~ uniform(); k ~ binomial(n = 5, p = p); accept k == 2; q = p", "beta(alpha = 3, beta = 4)", 1. / 6},
		{"x ~ normal(); accept x > 0; y ~ gamma(shape = x); z = x", "chi(df = 1)", 0.5},
		{"u ~ uniform(); accept = u < 0.25; accept accept; x = 4 u", "uniform()", 0.25},
	} {
		t.Run(c.source, func(t *testing.T) {
			const n = 20000
			d := model(c.source)
			if d.Info() != nil || d.Law != nil || d.Vector != nil {
				t.Error("it claims to know its acceptance or its density")
			}
			lawtest.Fits(t, law.From(c.last), lawtest.Column(lawtest.Draws(d, n, 1), d.Dim, d.Dim-1))
			lawtest.Count(t, "accepted", n, int(math.Round(n/d.Info().Get("acceptance").(float64))), c.acceptance)
			lawtest.Batching(t, d)
			lawtest.Traced(t, d)
		})
	}
}

func TestAcceptIsStillAName(t *testing.T) {
	for _, source := range []string{"accept ~ bernoulli(p = 0.5)", "accept = 1", "accept <- 1"} {
		if names := model(source).ColumnNames(); !slices.Equal(names, []string{"accept"}) {
			t.Errorf("%s: names %v", source, names)
		}
	}
}

func TestTraceShowsRefusedRows(t *testing.T) {
	log := model("x ~ uniform(); accept x > 0.9").Trace(rng.Seeded(1), make([]float64, 5), 1000)
	verdicts, waited := 0.0, 0.0
	for _, step := range log.Steps {
		if accepted, judged := step.Get("accepted").(bool); judged {
			if verdicts++; accepted != (step.Get("proposal").(float64) > 0.9) || accepted != (step.Get("value") != nil) {
				t.Errorf("step %v", step)
			}
		}
	}
	for _, wait := range log.Waits {
		waited += wait
	}
	if verdicts != waited || waited <= 5 {
		t.Errorf("%v verdicts for %v proposals", verdicts, waited)
	}
}

func TestAcceptErrors(t *testing.T) {
	draw := func(source string) func() { return func() { lawtest.Draws(model(source), 10, 1) } }
	lawtest.Refuses(t, fault.NoAcceptance, draw("x ~ uniform()\naccept x > 2"), "line 2", "accept x > 2")
	lawtest.Refuses(t, fault.BadArgument, draw("x ~ uniform()\naccept exp(-x)"), "line 2", "neither true nor false")
	lawtest.Refuses(t, fault.BadFormula, draw("x ~ uniform()\naccept x = 1"), `"=="`)
	lawtest.Refuses(t, fault.BadFormula, draw("accept x > 1\nx ~ uniform()"), "earlier line")
	lawtest.Refuses(t, fault.BadFormula, draw("x ~ uniform()\naccept"), "line 2")
	rare := model("x ~ uniform(); accept x < 1e-4")
	lawtest.Draws(rare, 50, 1)
	lawtest.Refuses(t, fault.Limit, func() { rare.Afford(1e7) })
}

func TestEdgesThatRTakes(t *testing.T) {
	for spec, want := range map[string]string{
		"gamma(shape = 2 n)": "normal(sd = 0)", "gamma(shape = 2, scale = n)": "normal(sd = 0)", "gamma(shape = 2, rate = 1/n)": "normal(sd = 0)",
		"erlang(shape = n)": "normal(sd = 0)", "exponential(rate = 1/n)": "normal(sd = 0)", "chiSquared(df = n)": "normal(sd = 0)",
		"chi(df = n)": "normal(sd = 0)", "beta(alpha = n, beta = 2)": "normal(sd = 0)", "beta(alpha = 2, beta = n)": "normal(mean = 1, sd = 0)",
		"beta(alpha = n, beta = n)": "bernoulli(p = 0.5)", "betaBinomial(n = 4, alpha = 1, beta = n)": "normal(mean = 4, sd = 0)",
		"studentT(df = 1/n)": "normal()", "f(df1 = 4, df2 = 1/n)": "gamma(shape = 2, rate = 2)", "f(df1 = 1/n, df2 = 4)": "inverseGamma(shape = 2, scale = 2)",
		"noncentralChiSquared(df = n, ncp = 2)": "noncentralChiSquared(df = 0, ncp = 2)", "noncentralChiSquared(df = n, ncp = n)": "normal(sd = 0)",
	} {
		t.Run(spec, func(t *testing.T) {
			lawtest.Fits(t, law.From(want), lawtest.Column(lawtest.Draws(model("n = 0; y ~ "+spec), 5000, 1), 2, 1))
		})
	}
	// R: pchisq(c(0, 1, 30), 0, ncp = 2), qchisq(0.9, 0, ncp = 2), pt(-2, Inf), pf(2, 4, Inf)
	atom := law.From("noncentralChiSquared(df = 0, ncp = 2)")
	lawtest.Close(t, "cdf(0)", atom.CDF(0), math.Exp(-1), 1e-15)
	lawtest.Close(t, "cdf(1)", atom.CDF(1), 0.5301303621970953, 1e-12)
	lawtest.Close(t, "cdf(30)", atom.CDF(30), 0.9999885164190355, 1e-12)
	lawtest.Close(t, "quantile in the atom", atom.Quantile(0.3), 0, 0)
	lawtest.Close(t, "quantile", atom.Quantile(0.9), 5.81258007289409, 1e-10)
	lawtest.Close(t, "t", law.From("studentT(df = Inf)").CDF(-2), 0.02275013194817921, 1e-13)
	lawtest.Close(t, "F", law.From("f(df1 = 4, df2 = Inf)").CDF(2), 0.9084218055563291, 1e-13)
}
