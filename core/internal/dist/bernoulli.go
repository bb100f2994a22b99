package dist

import (
	"math"

	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/special"
)

// bernoulliFamily is 1 with chance p and otherwise 0. The default compares 63
// random bits with p.
var bernoulliFamily = law.Family{
	Type: "bernoulli", Title: "Bernoulli", Group: law.DiscreteFamily,
	Doc:     "One trial: 1 for a success and 0 for a failure.",
	Params:  []law.Param{chanceParam},
	Methods: []string{"threshold"},
	Example: "bernoulli(p = 0.3)",
	Names:   "Bern Ber Be",
	Calls:   []string{"rbern stats.bernoulli(p)"},
	Density: "(0 <= x <= 1) p^x (1 - p)^(1 - x)",
	R:       "rbinom({N}, 1, {p})", SciPy: "stats.bernoulli({p})", D3: "d3.randomBernoulli({p})",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		if v[0] == 0 || v[0] == 1 {
			return math.Abs(v[0])
		}
		return float64(int64((g.Word()>>1 - uint64(v[0]*0x1p63)) >> 63))
	},
	Batch: kernel.BatchBernoulli,
	Build: func(a *law.Args) *law.Dist {
		p := a.Num("p")
		if p == 0 || p == 1 {
			return law.PointMass(p)
		}
		threshold := uint64(p * 0x1p63)
		d := tunedUnlessInverted(a, &bernoulliLaw{interval{0, 1}, p}, fromWords(1, func(out []float64, words []uint64) {
			for i, w := range words {
				out[i] = float64(int64((w>>1 - threshold) >> 63))
			}
		}))
		d.Nature = law.Integers
		return d
	},
}

func init() { law.Register(&bernoulliFamily) }

type bernoulliLaw struct {
	interval
	p float64
}

func (l *bernoulliLaw) PDF(k float64) float64 { return l.Tail(0, k == 1) }

func (l *bernoulliLaw) LogPDF(k float64) float64 { return special.BinomialLogMass(k, 1, l.p, 1-l.p) }

func (l *bernoulliLaw) Tail(_ float64, side law.Side) float64 {
	if side == law.Lower {
		return 1 - l.p
	}
	return l.p
}

func (l *bernoulliLaw) Inverse(p float64, side law.Side) float64 {
	return law.SearchWhole(l.Tail, 0, 1, p, side, 0)
}

func (l *bernoulliLaw) Moments() (mean, variance float64) { return l.p, l.p * (1 - l.p) }
