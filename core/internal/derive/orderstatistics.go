package derive

import (
	"math"

	"variate/core/internal/expect"
	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
)

// The largest of n uniforms is U^(1/n), and the j-th is the next above it times
// U^(1/j) (Lurie and Hartley, 1972). The base's quantile keeps their order. The
// products are kept as logs, so that the upper tail loses no digits.
var orderStatisticsFamily = law.Family{
	Type: "orderStatistics", Title: "Order statistics", Group: law.Built,
	Doc: "n draws in rising order, made without a sort.",
	Params: []law.Param{
		{Name: "base", Doc: "distribution of each draw", Kind: law.Distribution},
		{Name: "n", Also: "size", Doc: "number of draws", Kind: law.Natural, Slider: [2]float64{2, 50}},
	},
	Methods: []string{"descending"},
	Example: "orderStatistics(base = exponential(), n = 5)",
	Build: func(a *law.Args) *law.Dist {
		base, n := a.Univariate("base"), a.Num("n")
		if base.Law == nil {
			panic(base.Lacks("quantile").For("base"))
		}
		// Time and memory are linear in n, so it may pass the limit on dimensions.
		if n > fault.MaxWeights {
			fault.Fail(fault.Limit, "n", "n is %v; the limit is %v", n, fault.MaxWeights)
		}
		l := &sorted{base: base, n: int(n)}
		d := &law.Dist{Sampler: law.WithCost((10+base.QuantileCost)*n, l), Dim: l.n, Nature: base.Nature}
		if n == 1 {
			d.Law = base.Law
		} else {
			d.Vector = l
		}
		return d
	},
}

func init() { law.Register(&orderStatisticsFamily) }

type sorted struct {
	law.NoMoments
	base *law.Dist
	n    int
}

func (l *sorted) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	for ; len(out) > 0; out = out[l.n:] {
		logLevel, x := 0.0, infinity
		for j := l.n; j > 0; j-- {
			u := g.Open()
			logLevel += fast.Log(u) / float64(j)
			level := fast.Exp(logLevel)
			x = min(x, l.base.QuantileOf(max(level, 1e-300), -math.Expm1(logLevel)))
			if out[j-1] = x; t.Wants() {
				t.Step("rank", j, "u", u, "level", level, "x", x)
			}
		}
	}
}

// LogPDF is that of the base's draws, times the orders in which they can come.
func (l *sorted) LogPDF(x []float64) float64 {
	sum, ties := special.LogGamma(float64(l.n+1)), 0.0
	for j, y := range x {
		term := l.base.LogPDF(y)
		if term == -infinity || j > 0 && y < x[j-1] {
			return -infinity
		}
		if ties++; j == 0 || y != x[j-1] || l.base.Mass(y) == 0 {
			ties = 1
		}
		sum += term - math.Log(ties)
	}
	return sum
}

// maxRankMeans bounds the n for which Mean integrates each rank's law.
const maxRankMeans = 200

func (l *sorted) Mean() []float64 {
	if l.n > maxRankMeans {
		return l.NoMoments.Mean()
	}
	means := make([]float64, l.n)
	for j := range means {
		one := rank{l.base.Law, l.base, float64(j + 1), float64(l.n - j)}
		means[j] = expect.Mean(&law.Dist{Law: one, Nature: l.base.Nature}, expect.Identity)
	}
	return means
}

// rank is the law of one order statistic, whose level is beta(a, b).
type rank struct {
	law.Law
	base *law.Dist
	a, b float64
}

func (r rank) Tail(x float64, side law.Side) float64 {
	return special.BetaTail(r.a, r.b, r.base.CDF(x), r.base.SF(x), bool(side))
}

// Mass implements law.AtomicLaw.
func (r rank) Mass(x float64) float64 {
	before := numeric.NextDown(x)
	if r.base.Mass(x) == 0 {
		return 0
	} else if below := r.Tail(x, law.Lower); below < 0.5 {
		return below - r.Tail(before, law.Lower)
	}
	return r.Tail(before, law.Upper) - r.Tail(x, law.Upper)
}

func (r rank) LogPDF(x float64) float64 {
	if r.base.Discrete() {
		return math.Log(max(r.Mass(x), 0))
	}
	return r.base.LogPDF(x) + special.XLogY(r.a-1, r.base.CDF(x)) + special.XLogY(r.b-1, r.base.SF(x)) - special.LogBeta(r.a, r.b)
}

func (r rank) Inverse(p float64, side law.Side) float64 {
	below, above := special.BetaInverse(r.a, r.b, p, bool(side))
	return r.base.QuantileOf(below, above)
}
