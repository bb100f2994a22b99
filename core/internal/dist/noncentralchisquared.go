package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
)

// The noncentral chi-squared law is the chi-squared law with df + 2J degrees of
// freedom, for a Poisson count J of mean ncp/2. For df ≥ 1 it is also that of
// (Z + √ncp)² plus a chi-squared variable with df − 1.
var noncentralChiSquaredFamily = law.Family{
	Type: "noncentralChiSquared", Title: "Noncentral chi-squared", Group: law.ContinuousFamily,
	Doc: "The sum of the squares of df normals of variance 1, whose squared means add up to ncp.",
	Params: []law.Param{
		{Name: "df", Doc: "degrees of freedom", Kind: law.Positive, Slider: [2]float64{0.5, 30}},
		ncpParam,
	},
	Methods: []string{composition},
	Example: "noncentralChiSquared(df = 4, ncp = 3)",
	R:       "rchisq({N}, {df}, ncp = {ncp})",
	SciPy:   "stats.ncx2({df}, {ncp})",
	Build: func(a *law.Args) *law.Dist {
		l := &noncentralChiSquared{poissonGamma: newPoissonGamma(a.Num("df"), a.Num("ncp"))}
		return solvedDist(a, &solved{l, 0, 1}, 10000, l)
	},
}

func init() { law.Register(&noncentralChiSquaredFamily) }

type noncentralChiSquared struct {
	halfLine
	poissonGamma
}

func (l *noncentralChiSquared) Fill(g *rng.Gen, out []float64, _ *trace.Log) {
	for i := range out {
		out[i] = 2 * l.draw(g)
	}
}

func (l *noncentralChiSquared) half(x float64) special.Wide {
	checkResolved("df", 2*l.a)
	return special.Ratio(x, 1, 2)
}

func (l *noncentralChiSquared) LogPDF(x float64) float64 {
	if x == 0 {
		return logPDFAtEdge(l.a, -l.mean-math.Ln2)
	}
	y := l.half(x)
	return l.logMean(l.likeliest(x/2), func(shape float64) float64 { return special.GammaAt(shape, y).LogKernel() }) - fast.Log(x)
}

func (l *noncentralChiSquared) smallTail(x float64) (float64, law.Side) {
	y := l.half(x)
	return l.logMeanTail(x/2, func(shape float64, upper bool) float64 { return special.GammaAt(shape, y).LogTail(upper) })
}

func (l *noncentralChiSquared) rough(z float64) float64 {
	return timesExp(2*(l.a+l.mean), roughLogGamma(l.patnaik(), z))
}

func (l *noncentralChiSquared) Moments() (mean, variance float64) {
	return 2 * (l.a + l.mean), 4 * (l.a + 2*l.mean)
}
