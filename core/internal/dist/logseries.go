package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
)

// logSeriesFamily has the mass −p^k/(k·log(1 − p)) for k ≥ 1. It is a geometric
// count whose chance of failure is 1 − (1 − p)^U (Kemp, 1981).
var logSeriesFamily = law.Family{
	Type: "logSeries", Title: "Log series", Group: law.DiscreteFamily,
	Doc: "Fisher's law for the number of individuals seen of one species.",
	Params: []law.Param{
		{Name: "p", Also: "prob", Doc: "weight of the tail", Kind: law.Probability, Within: law.Range{Max: 1, OpenMax: true}, Slider: [2]float64{0.05, 0.99}},
	},
	Methods: []string{aliasMethod, "kemp"}, Varying: "kemp",
	Example: "logSeries(p = 0.8)",
	R:       "1 + rgeom({N}, (1 - {p})^runif({N}))", SciPy: "stats.logser({p})",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		if v[0] == 0 {
			return law.Declined()
		}
		return (&logSeriesLaw{total: -math.Log1p(-v[0])}).kemp(g, nil)
	},
	Build: func(a *law.Args) *law.Dist {
		p := a.Num("p")
		if p == 0 {
			return law.PointMass(1)
		}
		l := &logSeriesLaw{p: p, total: -math.Log1p(-p)}
		return countDist(a, l, func() law.Sampler { return law.Each(l.kemp) })
	},
}

func init() { law.Register(&logSeriesFamily) }

type logSeriesLaw struct {
	bySums
	p, total float64
}

func (*logSeriesLaw) Support() (lo, hi float64) { return 1, math.Inf(1) }
func (l *logSeriesLaw) ratio(k float64) float64 { return l.p * k / (k + 1) }

func (l *logSeriesLaw) LogPDF(k float64) float64 {
	return (k-1)*fast.Log(l.p) + fast.Log(l.p/l.total/k)
}

func (l *logSeriesLaw) tail(k float64, side law.Side) float64 { return summedTail(l, k, side) }

func (l *logSeriesLaw) Moments() (mean, variance float64) {
	mean = l.p / l.total / (1 - l.p)
	excess := l.p / 2 // 1 − p/total, to first order
	if l.p > 1e-100 {
		excess = -special.Log1pmx(-l.p) / l.total
	}
	return mean, mean * excess / (1 - l.p)
}

func (l *logSeriesLaw) kemp(g *rng.Gen, t *trace.Log) float64 {
	u, e := kernel.Centred(g.Word()), kernel.Exponential(g)
	if t.Wants() {
		t.Step("u", u, "exponential", e)
	}
	return 1 + math.Floor(-e/special.Log1mExp(-u*l.total))
}
