package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
	"variate/core/internal/value"
)

// negativeBinomialFamily has the mass Γ(r + k)/(Γ(r)·k!)·p^r·(1 − p)^k. It is a
// Poisson count whose mean is gamma with shape r and scale (1 − p)/p.
var negativeBinomialFamily = law.Family{
	Type: "negativeBinomial", Title: "Negative binomial", Group: law.DiscreteFamily,
	Doc: "The number of failures before the r-th success.",
	Params: []law.Param{
		{Name: "r", Also: "size", Doc: "successes wanted", Kind: law.NonNegative, Slider: [2]float64{0.5, 20}},
		waitChanceParam,
	},
	Methods: []string{aliasMethod, "gamma-poisson"}, Varying: "gamma-poisson",
	Example: "negativeBinomial(r = 5, p = 0.4)",
	Names:   "NB NBin NegBin NegBinom nbinom",
	Calls: []string{
		"(r, p) is the number of trials: transformed(base = negativeBinomial(r = r, p = p), map = x + r, inverse = y - r)",
		"rnbinom nbinrnd stats.nbinom random.negativebinomial(r, p)",
		"rnbinom(r, *, mu): p = r/(r + mu)",
	},
	Density: "(x >= 0) choose(x + r - 1, x) p^r (1 - p)^x",
	R:       "rnbinom({N}, {r}, {p})", SciPy: "stats.nbinom({r}, {p})",
	Note: "Counts failures, not trials; p is the chance of a success, and r need not be whole. The mean, r(1 − p)/p, must be below 2^53.",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		r, odds := v[0], (1-v[1])/v[1]
		if r == 0 || odds == 0 || r*odds > value.MaxWhole {
			return law.Declined()
		}
		return kernel.Poisson(g, kernel.DrawGamma(g, r, odds))
	},
	Build: func(a *law.Args) *law.Dist {
		l := &negativeBinomialLaw{r: a.Num("r"), p: a.Num("p")}
		if l.r == 0 || l.p == 1 {
			return law.PointMass(0)
		}
		odds := (1 - l.p) / l.p
		checkCountable(a, l.r*odds)
		return countDist(a, l, func() law.Sampler {
			gamma := kernel.NewGamma(l.r, odds)
			return law.Each(func(g *rng.Gen, t *trace.Log) float64 {
				lambda := gamma.Draw(g)
				if t.Wants() {
					t.Step("lambda", lambda)
				}
				return kernel.Poisson(g, lambda)
			})
		})
	},
}

func init() { law.Register(&negativeBinomialFamily) }

type negativeBinomialLaw struct {
	halfLine
	r, p float64
}

func (l *negativeBinomialLaw) LogPDF(k float64) float64 {
	if k == 0 {
		return l.r * fast.Log(l.p)
	}
	return special.BetaAt(l.r, k, l.p, 1-l.p).LogKernel() - math.Log(k)
}

func (l *negativeBinomialLaw) ratio(k float64) float64 { return (l.r + k) * (1 - l.p) / (k + 1) }

func (l *negativeBinomialLaw) tail(k float64, side law.Side) float64 {
	return special.BetaTail(l.r, k+1, l.p, 1-l.p, side == law.Upper)
}

// exactTail uses that over k failures means under r successes in k + r trials.
func (l *negativeBinomialLaw) exactTail(k float64, side law.Side) (float64, bool) {
	if l.r != math.Floor(l.r) {
		return 0, false
	}
	return exactTail(k+l.r, l.p, l.r-1, !side)
}

func (l *negativeBinomialLaw) Moments() (mean, variance float64) {
	mean = l.r * (1 - l.p) / l.p
	return mean, mean / l.p
}

func (l *negativeBinomialLaw) LogTail(k float64, side law.Side) float64 {
	return special.BetaAt(l.r, k+1, l.p, 1-l.p).LogTail(side == law.Upper)
}
