package dist

import (
	"variate/core/internal/fast"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
)

// betaBinomialFamily has the mass C(n, k)·B(k + α, n − k + β)/B(α, β). It is a
// binomial count whose chance is a beta draw.
var betaBinomialFamily = law.Family{
	Type: "betaBinomial", Title: "Beta-binomial", Group: law.DiscreteFamily,
	Doc: "The number of successes in n trials that share one unknown chance.",
	Params: []law.Param{
		trialsParam,
		{Name: "alpha", Also: "a shape1", Doc: "weight of success", Kind: law.NonNegative, Slider: [2]float64{0.1, 10}},
		{Name: "beta", Also: "b shape2", Doc: "weight of failure", Kind: law.NonNegative, Slider: [2]float64{0.1, 10}},
	},
	Methods: []string{aliasMethod, "beta-binomial"}, Varying: "beta-binomial",
	Example: "betaBinomial(n = 20, alpha = 2, beta = 3)",
	R:       "rbinom({N}, {n}, rbeta({N}, {alpha}, {beta}))", SciPy: "stats.betabinom({n}, {alpha}, {beta})",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		if v[0] == 0 || v[1] == 0 || v[2] == 0 {
			return law.Declined()
		}
		return kernel.Binomial(g, v[0], kernel.DrawBeta(g, v[1], v[2]))
	},
	Build: func(a *law.Args) *law.Dist {
		n, alpha, beta := a.Num("n"), a.Num("alpha"), a.Num("beta")
		if n == 0 {
			return law.PointMass(0)
		}
		if alpha == 0 || beta == 0 {
			return atEnds(alpha, beta, n)
		}
		return countDist(a, &betaBinomialLaw{bySums{}, interval{0, n}, alpha, beta}, func() law.Sampler {
			chance := kernel.NewBeta(alpha, beta)
			return law.Each(func(g *rng.Gen, t *trace.Log) float64 {
				p := chance.Draw(g)
				if t.Wants() {
					t.Step("p", p)
				}
				return kernel.Binomial(g, n, p)
			})
		})
	},
}

func init() { law.Register(&betaBinomialFamily) }

type betaBinomialLaw struct {
	bySums
	interval
	alpha, beta float64
}

// LogPDF is by Bayes's rule, likelihood × prior / posterior, which holds at any
// chance p. At the posterior's mean no large terms are left to cancel.
func (l *betaBinomialLaw) LogPDF(k float64) float64 {
	a, b := l.alpha+k, l.beta+(l.hi-k)
	p, q := max(1/(1+b/a), 0x1p-1022), max(1/(1+a/b), 0x1p-1022)
	logMass := special.BinomialLogMass(k, l.hi, p, q)
	if min(l.alpha, l.beta) > 1e18*l.hi*l.hi {
		return logMass // the trials leave such a prior as it was
	}
	return logMass + special.BetaAt(l.alpha, l.beta, p, q).LogKernel() - special.BetaAt(a, b, p, q).LogKernel()
}

func (l *betaBinomialLaw) ratio(k float64) float64 {
	return (l.hi - k) / (k + 1) * ((l.alpha + k) / (l.beta + (l.hi - k - 1)))
}

// weights spans the whole support, since the masses may rise again at both ends.
func (l *betaBinomialLaw) weights(limit float64) (weights []float64, first float64) {
	if l.hi >= limit {
		return nil, 0
	}
	logs := make([]float64, int(l.hi)+1)
	for i := range len(logs) - 1 {
		k := float64(i)
		logs[i+1] = logs[i] + fast.Log((l.hi-k)/(k+1)) + logOver(l.alpha+k, l.beta+(l.hi-k-1))
	}
	return weightsFromLogs(logs), l.lo
}

func (l *betaBinomialLaw) tail(k float64, side law.Side) float64 { return summedTail(l, k, side) }

func (l *betaBinomialLaw) Moments() (mean, variance float64) {
	mean = l.hi / (1 + l.beta/l.alpha)
	return mean, mean / (1 + l.alpha/l.beta) * (1 + (l.hi-1)/(l.alpha+l.beta+1))
}
