package dist

import (
	"math"

	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/mimic"
	"variate/core/internal/rng"
	"variate/core/internal/special"
)

// binomialFamily has the mass C(n, k)·p^k·(1 − p)^(n − k). BTRS is from Hörmann
// (1993).
var binomialFamily = law.Family{
	Type: "binomial", Title: "Binomial", Group: law.DiscreteFamily,
	Doc:     "The number of successes in n independent trials.",
	Params:  []law.Param{trialsParam, chanceParam},
	Methods: []string{aliasMethod, "btrs"}, Varying: "btrs",
	Example: "binomial(n = 20, p = 0.3)",
	Names:   "Bin Binom Bi B",
	Calls:   []string{"rbinom(size, p): n = size", "binornd stats.binom random.binomial(n, p)"},
	Density: "(0 <= x <= n) choose(n, x) p^x (1 - p)^(n - x)",
	R:       "rbinom({N}, {n}, {p})", SciPy: "stats.binom({n}, {p})", D3: "d3.randomBinomial({n}, {p})",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		if n, p := v[0], v[1]; n == 0 || p == 0 || p == 1 {
			return math.Abs(n * p)
		}
		return kernel.Binomial(g, v[0], v[1])
	},
	DrawOwn:  func(g *rng.Gen, v *law.Values) float64 { return kernel.InvertBinomial(g, v[0], v[1]) },
	BatchOwn: kernel.BatchInvertBinomial,
	DrawR: func(g *rng.Gen, v *law.Values) float64 {
		n, p := v[0], v[1]
		switch {
		case n == 0 || p == 0 || p == 1:
			return math.Abs(n * p)
		case n >= mimic.RMostTrials:
			return law.Make("binomial", "n", n, "p", p, "method", law.Inversion).ISF(g.Open())
		}
		return mimic.RBinomial(g, n, p)
	},
	DrawNumPy: func(g *rng.Gen, v *law.Values) float64 { return mimic.NumPyBinomial(g, v[0], v[1]) },
	Build: func(a *law.Args) *law.Dist {
		n, p := a.Num("n"), a.Num("p")
		if n == 0 || p == 0 || p == 1 {
			return law.PointMass(n * p)
		}
		return countDist(a, &binomialLaw{interval{0, n}, p}, func() law.Sampler {
			s := kernel.NewBinomial(n, p)
			return &s
		})
	},
}

func init() { law.Register(&binomialFamily) }

type binomialLaw struct {
	interval
	p float64
}

func (l *binomialLaw) LogPDF(k float64) float64 { return special.BinomialLogMass(k, l.hi, l.p, 1-l.p) }
func (l *binomialLaw) ratio(k float64) float64  { return (l.hi - k) * l.p / ((k + 1) * (1 - l.p)) }

func (l *binomialLaw) tail(k float64, side law.Side) float64 {
	return special.BetaTail(k+1, l.hi-k, l.p, 1-l.p, side == law.Lower)
}

func (l *binomialLaw) exactTail(k float64, side law.Side) (float64, bool) {
	return exactTail(l.hi, l.p, k, side)
}

func (l *binomialLaw) Moments() (mean, variance float64) { return l.hi * l.p, l.hi * l.p * (1 - l.p) }

func (l *binomialLaw) LogTail(k float64, side law.Side) float64 {
	return special.BetaAt(k+1, l.hi-k, l.p, 1-l.p).LogTail(side == law.Lower)
}
