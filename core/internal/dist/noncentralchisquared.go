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
		{Name: "df", Also: "nu", Doc: "degrees of freedom", Kind: law.NonNegative, Slider: [2]float64{0.5, 30}},
		ncpParam,
	},
	Methods: []string{composition},
	Example: "noncentralChiSquared(df = 4, ncp = 3)",
	Calls:   []string{"rchisq(df, ncp)"},
	R:       "rchisq({N}, {df}, ncp = {ncp})",
	SciPy:   "stats.ncx2({df}, {ncp})",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		if v[0] == 0 {
			return law.Declined()
		}
		p := newPoissonGamma(v[0], v[1])
		return 2 * p.draw(g)
	},
	Build: func(a *law.Args) *law.Dist {
		l := &noncentralChiSquared{poissonGamma: newPoissonGamma(a.Num("df"), a.Num("ncp"))}
		if a.Num("df") > 0 {
			return solvedDist(a, &solved{l, 0, 1}, 10000, l)
		}
		if l.mean == 0 {
			return law.PointMass(0)
		}
		d := solvedDist(a, &noDegrees{&solved{l, 0, 1}, l.mean}, 10000, l)
		d.Nature = law.Mixed
		return d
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

// noDegrees is the law at df = 0, which is 0 when its Poisson count is. Above 0 it
// is the law at the least positive df.
type noDegrees struct {
	above *solved
	mean  float64 // of the count
}

func (l *noDegrees) Support() (lo, hi float64) { return l.above.Support() }

func (l *noDegrees) Moments() (mean, variance float64) { return l.above.Moments() }

func (l *noDegrees) Mass(x float64) float64 {
	if x != 0 {
		return 0
	}
	return math.Exp(-l.mean)
}

// LogPDF at 0 is the log of the mass there.
func (l *noDegrees) LogPDF(x float64) float64 {
	if x == 0 {
		return -l.mean
	}
	return l.above.LogPDF(x)
}

func (l *noDegrees) Tail(x float64, side law.Side) float64 {
	if x == 0 {
		return exponentialTail(l.mean, side == law.Lower)
	}
	return l.above.Tail(x, side)
}

func (l *noDegrees) LogTail(x float64, side law.Side) float64 {
	if x == 0 {
		return exponentialLogTail(l.mean, !side)
	}
	return l.above.LogTail(x, side)
}

func (l *noDegrees) Inverse(p float64, side law.Side) float64 {
	if tail := l.Tail(0, side); p == tail || (p < tail) == (side == law.Lower) {
		return 0
	}
	return l.above.Inverse(p, side)
}
