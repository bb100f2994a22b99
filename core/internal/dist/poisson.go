package dist

import (
	"variate/core/internal/fast"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/mimic"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
)

// poissonFamily has the mass λ^k·exp(−λ)/k!. λ stops short of 2^53, so that every
// draw is an exact count. PTRS is from Hörmann (1993).
var poissonFamily = law.Family{
	Type: "poisson", Title: "Poisson", Group: law.DiscreteFamily,
	Doc: "The number of independent events in a period, where lambda are expected.",
	Params: []law.Param{
		{Name: "lambda", Also: "mu rate mean", Doc: "mean count", Kind: law.NonNegative, Within: law.Range{Max: 9e15}, Slider: [2]float64{0.1, 50}},
	},
	Methods: []string{aliasMethod, "ptrs", "arrivals", "uniform-product"}, Varying: "ptrs",
	Example: "poisson(lambda = 4)",
	Names:   "Pois Poi Po P",
	Calls:   []string{"rpois poissrnd stats.poisson random.poisson(lambda lam)"},
	Density: "(x >= 0) lambda^x exp(-lambda)/x!",
	R:       "rpois({N}, {lambda})", SciPy: "stats.poisson({lambda})", D3: "d3.randomPoisson({lambda})",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		if v[0] == 0 {
			return 0
		}
		return kernel.Poisson(g, v[0])
	},
	Batch:    kernel.BatchPoisson,
	DrawOwn:  func(g *rng.Gen, v *law.Values) float64 { return kernel.InvertPoisson(g, v[0]) },
	BatchOwn: kernel.BatchInvertPoisson,
	DrawR: func(g *rng.Gen, v *law.Values) float64 {
		if v[0] == 0 {
			return 0
		}
		return mimic.RPoisson(g, v[0])
	},
	DrawNumPy: func(g *rng.Gen, v *law.Values) float64 {
		if v[0] == 0 {
			return 0
		}
		return mimic.NumPyPoisson(g, v[0])
	},
	Build: func(a *law.Args) *law.Dist {
		l := &poissonLaw{lambda: a.Num("lambda")}
		if l.lambda == 0 {
			return law.PointMass(0)
		}
		return countDist(a, l, func() law.Sampler {
			switch a.Method {
			case "arrivals":
				return law.WithCost(2*(l.lambda+1), law.Each(l.arrivals))
			case "uniform-product":
				return law.WithCost(l.lambda+1, law.Each(l.uniformProduct))
			}
			s := kernel.NewPoisson(l.lambda)
			return &s
		})
	},
}

func init() { law.Register(&poissonFamily) }

type poissonLaw struct {
	halfLine
	lambda float64
}

func (l *poissonLaw) LogPDF(k float64) float64          { return special.PoissonLogMass(k, l.lambda) }
func (l *poissonLaw) ratio(k float64) float64           { return l.lambda / (k + 1) }
func (l *poissonLaw) Moments() (mean, variance float64) { return l.lambda, l.lambda }

func (l *poissonLaw) tail(k float64, side law.Side) float64 {
	return special.GammaTail(k+1, l.lambda, side == law.Lower)
}

func (l *poissonLaw) LogTail(k float64, side law.Side) float64 {
	return special.GammaAt(k+1, special.Exactly(l.lambda)).LogTail(side == law.Lower)
}

// unreachable is a count that only a stuck generator comes to.
func (l *poissonLaw) unreachable() float64 { return 2*l.lambda + rng.MaxTries }

// arrivals counts the arrivals of a process of rate 1 up to time λ.
func (l *poissonLaw) arrivals(g *rng.Gen, t *trace.Log) float64 {
	time := 0.0
	for count, most := 0.0, l.unreachable(); count < most; count++ {
		u := g.Open()
		gap := -fast.Log(u)
		time += gap
		done := time > l.lambda
		if t.Wants() {
			t.Step("u", u, "gap", gap, "time", time, "count", countAfter(count, done), "done", done)
		}
		if done {
			return count
		}
	}
	panic(rng.Stuck())
}

// uniformProduct multiplies uniforms until the product falls below exp(−λ). Both
// underflow from λ = 745, so whenever the product gets small, a factor
// exp(−stage) is taken out of the two.
func (l *poissonLaw) uniformProduct(g *rng.Gen, t *trace.Log) float64 {
	const stage = 512
	product, taken, floor := 1.0, 0.0, fast.Exp(-min(l.lambda, stage))
	for count, most := 0.0, l.unreachable(); count < most; count++ {
		u := g.Open()
		if product *= u; product < floor && l.lambda-taken > stage {
			product, taken = product/floor, taken+stage
			floor = fast.Exp(-min(l.lambda-taken, stage))
		}
		done := product < floor
		if t.Wants() {
			t.Step("u", u, "product", product*fast.Exp(-taken), "logProduct", fast.Log(product)-taken,
				"count", countAfter(count, done), "done", done)
		}
		if done {
			return count
		}
	}
	panic(rng.Stuck())
}

// countAfter is the count once a step is taken; the one that overshoots adds none.
func countAfter(count float64, done bool) float64 {
	if done {
		return count
	}
	return count + 1
}
