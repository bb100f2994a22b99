package estimate

import (
	"fmt"
	"math"
	"strings"
	"testing"

	_ "variate/core/internal/catalog"
	"variate/core/internal/design"
	"variate/core/internal/fault"
	"variate/core/internal/formula"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/rng"
)

const square = "independent(components = [uniform(), uniform()])"

func problem(of, target, proposal string, kind design.Kind) *Problem {
	p := &Problem{Target: law.From(target), Design: kind}
	p.Of = formula.Read("of", of, nil, p.Target.ColumnNames()...)
	if proposal != "" {
		p.Proposal = law.From(proposal)
	}
	return p
}

func covers(t lawtest.T, p *Problem, n int, truth, stretch float64, orMore bool) {
	const runs = 1200
	g, inside := rng.Seeded(1), 0
	for range runs {
		if r := p.Estimate(n, g); math.Abs(r.Estimate-truth) <= 1.96*stretch*r.StandardError {
			inside++
		}
	}
	if !orMore || inside < 0.95*runs {
		lawtest.Count(t, fmt.Sprint("intervals that cover ", truth, " under ", p.Design), inside, runs, 0.95)
	}
}

func TestIntervalsCover(t *testing.T) {
	for _, kind := range []design.Kind{"", design.Antithetic, design.Latin, design.Sobol} {
		covers(t, problem("cos(x + 1)", "normal()", "", kind), 1000, math.Cos(1)/math.Sqrt(math.E), 1, false)
		covers(t, problem("exp(x1 + x2)", square, "", kind), 1000, (math.E-1)*(math.E-1), 1, false)
		// The step lies a hair inside a stratum, so that the runs mostly agree.
		covers(t, problem("x < 0.2505", "uniform()", "", kind), 1024, 0.2505, 1, true)
		covers(t, problem("x1^2 + x2^2 < 1", square, "", kind), 1000, math.Pi/4, 1, true)
	}
	lawtest.Fails(t, "a short interval", func(t lawtest.T) { covers(t, problem("x", "normal()", "", ""), 100, 0, 0.75, false) })
}

func TestARareEventByImportance(t *testing.T) {
	for _, proposal := range []string{"normal(mean = 4.5)", "truncated(base = exponential(rate = 4), min = 4.5)"} {
		r := problem("x > 4.5", "normal()", proposal, "").Estimate(1e5, rng.Seeded(1))
		lawtest.Close(t, proposal, r.Estimate, 3.397673e-6, 0.02)
		if r.Warning != "" || r.StandardError > 0.01*r.Estimate {
			t.Errorf("%s gives %+v", proposal, r)
		}
	}
	// The squares of these terms underflow.
	r := problem("x > 30", "normal()", "normal(mean = 30)", design.Sobol).Estimate(1<<16, rng.Seeded(1))
	if gap := math.Abs(r.Estimate - 4.906713927148187e-198); !(gap < lawtest.Z*r.StandardError && gap < 1e-199) {
		t.Errorf("P(Z > 30) gives %+v", r)
	}
	// The mean square of these weights is 4/√7.
	lawtest.Close(t, "effective size", problem("x", "normal()", "normal(sd = 2)", "").Estimate(1e5, rng.Seeded(1)).EffectiveSize, 1e5*math.Sqrt(7)/4, 0.02)
}

func TestSobolsErrorFallsFasterThanMonteCarlos(t *testing.T) {
	p, g := problem("exp(x1 x2)", square, "", design.Sobol), rng.Seeded(1)
	miss := func(n int) (root float64) {
		for range 20 {
			root = math.Hypot(root, p.Estimate(n, g).Estimate-1.3179021514544038)
		}
		return root
	}
	if rate := math.Log(miss(1e3)/miss(1e5)) / math.Log(100); rate < 1.1 {
		t.Errorf("the error falls as n^−%v", rate)
	}
}

func TestWarnings(t *testing.T) {
	const pair = "multivariateNormal(covariance = [[1, 0.5], [0.5, 1]])"
	for _, c := range [][4]string{
		{"x", "cauchy()", "", "heavy"}, {"x", "studentT(df = 2)", "", "heavy"}, {"x", "pareto(shape = 1.5)", "", "heavy"},
		{"1/sqrt(x)", "uniform()", "", "heavy"}, {"1/x", "normal()", "", "heavy"}, {"abs(x - 0.3)^-0.7", "uniform()", "", "heavy"},
		{"exp(4x)", "normal()", "", "heavy"}, {"exp(x)", "exponential(rate = 1.5)", "", "heavy"}, {"2^x", "geometric(p = 0.6)", "", "heavy"},
		{"x + 1e9 (x > 6)", "normal()", "", "heavy"}, {"x1/x2", pair, "", "heavy"},
		{"x^2", "normal()", "normal(sd = 0.5)", "heavy"}, {"1", "cauchy()", "normal()", "heavy"}, {"x", "normal()", "normal(mean = 9)", "heavy"},
		{"x1^2", pair, "multivariateNormal(mean = [7, 7], covariance = [[1, 0], [0, 1]])", "heavy"},
		{"x > 6", "normal()", "", "rare event"}, {"x1 > 6", pair, "", "rare event"}, {"0.3 < x < 0.3000001", "uniform()", "", "rare event"},
		{"x > 3.6", "normal()", "", "only"},
		{"x^4", "normal()"}, {"exp(x)", "normal()"}, {"x", "studentT(df = 4)"}, {"log(x)", "uniform()"}, {"x^2", "exponential()"}, {"3", "normal()"},
		{"x > 2.5", "normal()"}, {"max(x - 2, 0)", "normal()"}, {"x", "poisson(lambda = 0.1)"}, {"x + 1e9", "normal()"}, {"sin(1/x)", "uniform()"},
		{"x1 x2", pair}, {"x^2", "normal()", "studentT(df = 3)"}, {"x", "gamma(shape = 3)", "exponential(rate = 0.3)"}, {"1", "normal()", "normal()"},
		{"x", "gamma(shape = 0.5)", "gamma(shape = 0.4, rate = 0.8)"}, {"log(x)", "exponential()", "cauchy()"},
		{"x", "binomial(n = 9, p = 0.3)", "poisson(lambda = 3)"}, {"x1 + x2 > 7", pair, "multivariateNormal(mean = [3.5, 3.5], covariance = [[1, 0.5], [0.5, 1]])"},
	} {
		for _, kind := range []design.Kind{"", design.Sobol} {
			if r := problem(c[0], c[1], c[2], kind).Estimate(20000, rng.Seeded(1)); !strings.Contains(r.Warning, c[3]) || c[3] == "" && r.Warning != "" {
				t.Errorf("%v under %q warns %q", c, kind, r.Warning)
			}
		}
	}
}

func TestAProposalThatMissesMassIsRefused(t *testing.T) {
	for _, c := range [][3]string{
		{"x^2", "normal()", "exponential()"}, {"x^2", "normal()", "uniform(min = -9, max = 9)"}, {"x > 4.5", "normal()", "uniform(min = 4.5, max = 6)"},
		{"x > 4.5", "normal()", "truncated(base = normal(), min = 4.501)"}, {"1", "poisson(lambda = 30)", "geometric(p = 0.1)"},
		{"x", "poisson(lambda = 3)", "binomial(n = 30, p = 0.1)"}, {"x", "poisson(lambda = 3)", "exponential()"}, {"x", "exponential()", "poisson(lambda = 3)"},
		{"x", "uniform()", "mixture(components = [uniform(max = 0.4), uniform(min = 0.401)])"},
		{"x1", square, "independent(components = [uniform(), uniform(max = 0.99)])"},
		{"x1", square, "multivariateNormal(covariance = [[1, 1], [1, 1]])"},
		{"x1", "multivariateNormal(covariance = [[1, 1], [1, 1]])", "multivariateNormal(covariance = [[1, 0], [0, 1]])"},
		{"x1", square, "normal()"},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			lawtest.Refuses(t, fault.BadArgument, func() { problem(c[0], c[1], c[2], "").Estimate(1e5, rng.Seeded(1)) }, "proposal")
		})
	}
	lawtest.Refuses(t, fault.BadArgument, func() { problem("log(x)", "normal()", "", "").Estimate(100, rng.Seeded(1)) }, "of is NaN at the draw x = -")
}
