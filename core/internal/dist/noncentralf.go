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

// The noncentral F law is that of (X1/df1)/(X2/df2), for a noncentral chi-squared X1
// and an independent central X2. Its cdf is a Poisson mixture of beta cdfs.
var noncentralFFamily = law.Family{
	Type: "noncentralF", Title: "Noncentral F", Group: law.ContinuousFamily,
	Doc: "The F statistic when the null hypothesis is false, which gives the power of an analysis of variance.",
	Params: []law.Param{
		{Name: "df1", Doc: "degrees of freedom of the numerator", Kind: law.Positive, Slider: [2]float64{1, 50}},
		{Name: "df2", Doc: "degrees of freedom of the denominator", Kind: law.PositiveOrInfinite, Slider: [2]float64{1, 50}},
		ncpParam,
	},
	Methods: []string{composition},
	Example: "noncentralF(df1 = 5, df2 = 12, ncp = 3)",
	Calls:   []string{"rf(df1, df2, ncp)"},
	R:       "rf({N}, {df1}, {df2}, ncp = {ncp})",
	SciPy:   "stats.ncf({df1}, {df2}, {ncp})",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		return drawOne(g, (&noncentralF{poissonGamma: newPoissonGamma(v[0], v[2]), b: halfOf(v[1])}).Fill)
	},
	Build: func(a *law.Args) *law.Dist {
		l := &noncentralF{poissonGamma: newPoissonGamma(a.Num("df1"), a.Num("ncp")), b: halfOf(a.Num("df2"))}
		return solvedDist(a, &solved{l, 0, 1}, 15000, l)
	},
}

func init() { law.Register(&noncentralFFamily) }

type noncentralF struct {
	halfLine
	poissonGamma
	b float64
}

func (l *noncentralF) Fill(g *rng.Gen, out []float64, _ *trace.Log) {
	below := kernel.NewGamma(l.b, 1)
	for i := range out {
		if min(l.a, l.b) >= underflowingShape {
			out[i] = l.draw(g) / l.a / (below.Draw(g) / l.b)
			continue
		}
		log := l.counted(g).LogDraw(g) - below.LogDraw(g)
		if math.IsNaN(log) { // both are −∞, and either may be the lower
			log = math.Copysign(math.Inf(1), l.a/(l.a+l.b)-g.Float())
		}
		out[i] = fast.Exp(log + logOver(l.b, l.a))
	}
}

// odds is the ratio of the two gamma variables at x, and y the likeliest value of
// the upper one. It solves y = share·(a + b + count), where count·(a + count) = mean·y.
func (l *noncentralF) odds(x float64) (odds special.Wide, y float64) {
	checkResolved("df1", 2*min(l.a, l.b)) // one huge df alone does no harm
	odds = special.Ratio(x, l.a, l.b)
	share := 1 / (1 + odds.Inverse().Float())
	y = share * (l.a + l.b + l.mean)
	for range 4 {
		y = share * (l.a + l.b + l.likeliest(y))
	}
	return odds, y
}

func (l *noncentralF) LogPDF(x float64) float64 {
	if x == 0 {
		return logPDFAtEdge(l.a, -l.mean)
	}
	odds, y := l.odds(x)
	return l.logMean(l.likeliest(y), func(shape float64) float64 { return special.BetaAtOdds(shape, l.b, odds).LogKernel() }) - fast.Log(x)
}

func (l *noncentralF) smallTail(x float64) (float64, law.Side) {
	odds, y := l.odds(x)
	return l.logMeanTail(y, func(shape float64, upper bool) float64 { return special.BetaAtOdds(shape, l.b, odds).LogTail(upper) })
}

func (l *noncentralF) rough(z float64) float64 {
	a := l.patnaik()
	return timesExp(1+l.mean/l.a, roughLogGamma(a, z/math.Sqrt(1+a/l.b))-roughLogGamma(l.b, -z/math.Sqrt(1+l.b/a)))
}

func (l *noncentralF) Moments() (mean, variance float64) {
	mean, variance = math.Inf(1), math.Inf(1)
	if l.b > 1 {
		mean = (1 + l.mean/l.a) * (l.b / (l.b - 1))
	}
	if l.b > 2 {
		variance = mean * (mean * ((1 + (l.b-1)/l.patnaik()) / (l.b - 2)))
	}
	return mean, variance
}
