package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
)

// The noncentral t law is that of (Z + ncp)/S, where df·S² is chi-squared. Its cdf is
// the mean of Φ(xS − ncp), and its density that of S·φ(xS − ncp). Both are integrated
// as they stand, since the usual series alternate on the side away from ncp.
var noncentralTFamily = law.Family{
	Type: "noncentralT", Title: "Noncentral t", Group: law.ContinuousFamily,
	Doc: "The t statistic when the null hypothesis is false, which gives the power of a t test.",
	Params: []law.Param{
		{Name: "df", Also: "nu", Doc: "degrees of freedom", Kind: law.PositiveOrInfinite, Slider: [2]float64{0.5, 30}},
		{Name: "ncp", Doc: "noncentrality", Slider: [2]float64{-5, 5}},
	},
	Methods: []string{composition},
	Example: "noncentralT(df = 8, ncp = 1.5)",
	Calls:   []string{"rt(df, ncp)"},
	R:       "rt({N}, {df}, ncp = {ncp})",
	SciPy:   "stats.nct({df}, {ncp})",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		return drawOne(g, (&noncentralT{a: halfOf(v[0]), ncp: v[1]}).Fill)
	},
	Build: func(a *law.Args) *law.Dist {
		l := &noncentralT{a: halfOf(a.Num("df")), ncp: a.Num("ncp")}
		return solvedDist(a, &solved{l, 0, 1}, 15000, l)
	},
}

func init() { law.Register(&noncentralTFamily) }

type noncentralT struct {
	wholeLine
	a, ncp float64 // a is df/2
}

func (l *noncentralT) Fill(g *rng.Gen, out []float64, _ *trace.Log) {
	gamma := kernel.NewGamma(l.a, 1)
	for i := range out {
		switch z := kernel.Normal(g) + l.ncp; {
		case l.a >= underflowingShape:
			out[i] = z / math.Sqrt(gamma.Draw(g)/l.a)
		case z == 0:
			out[i] = 0
		default:
			out[i] = math.Copysign(timesExp(math.Abs(z), (fast.Log(l.a)-gamma.LogDraw(g))/2), z)
		}
	}
}

// logMean is the log of the mean of exp(term(xS − ncp, log S)), for x ≠ 0. The variable
// is log S less an origin, which lies at the sharper of the two factors' features
// so that doubles can resolve it.
func (l *noncentralT) logMean(x float64, term func(z, logS float64) float64) float64 {
	checkResolved("ncp", math.Abs(l.ncp))
	a, ncp, logX := l.a, l.ncp, fast.Log(math.Abs(x))
	origin, reach := 0.0, x // reach is xS at the origin
	if (x > 0) == (ncp > 0) && ncp*ncp > 1+a {
		origin, reach = logOver(math.Abs(ncp), math.Abs(x)), ncp
	}
	logF := func(v float64) float64 {
		logS, z := origin+v, 0.0
		if math.Abs(v) < 0.5 {
			z = reach - ncp + reach*math.Expm1(v)
		} else {
			z = math.Copysign(timesExp(math.Abs(reach), v), x) - ncp
		}
		return term(z, logS) - a*expm1Less(2*logS)
	}
	// The normal factor is flat well below where |x|·S is 1 or |ncp|.
	knee := fast.Log(1+math.Abs(ncp)) - logX - origin
	start, width := -origin, 1/math.Sqrt(1+4*a+ncp*ncp)
	for _, v := range [3]float64{0, knee, fast.Log(1+2*a)/2 - logX - origin} {
		if logF(v) > logF(start) {
			start = v
		}
	}
	lo, hi := min(knee, -origin)-100-min(25/a, 1e300), 400-origin
	peak, top := numeric.Peak(logF, start, width, lo, hi)
	norm := math.Ln2 + fast.Log(a)/2 - special.LogSqrt2Pi - special.Stirlerr(a)
	if top < -1e12 {
		return top // the width is lost in rounding
	}
	sum := numeric.NewIntegral(logF, 1e-9+1e-13*math.Abs(top))
	sum.Add(peak, lo, 4*width)
	sum.Add(peak, hi, 4*width)
	return sum.Log + norm
}

// expm1Less is eˣ − 1 − x.
func expm1Less(x float64) float64 {
	if math.Abs(x) < 0.01 {
		return x * x * (1./2 + x*(1./6+x*(1./24+x*(1./120+x*(1./720+x*(1./5040))))))
	}
	return fast.Exp(x) - 1 - x
}

// logMeanS is log E[S^power], for power = ±1. The series keeps its relative accuracy
// as it nears 0.
func (l *noncentralT) logMeanS(power float64) float64 {
	if h, per := power/2, 1/l.a; l.a > 1e3 {
		b := h * (h - 1)
		return per * b * (0.5 - per*((h-0.5)/6-per*b/12))
	}
	return special.LogGammaRatio(l.a, power/2) - power/2*fast.Log(l.a)
}

func (l *noncentralT) LogPDF(x float64) float64 {
	if x == 0 {
		return special.NormalLogPDF(l.ncp) + l.logMeanS(1)
	}
	return l.logMean(x, func(z, logS float64) float64 { return logS + special.NormalLogPDF(z) })
}

func (l *noncentralT) smallTail(x float64) (float64, law.Side) {
	if x == 0 || l.a < 1e-290 { // at such a df no finite range holds any mass to speak of
		return special.NormalLogCDF(-math.Abs(l.ncp)), l.ncp < 0
	}
	return eitherTail(func(side law.Side) float64 {
		sign := -outward(side)
		return l.logMean(x, func(z, _ float64) float64 { return special.NormalLogCDF(sign * z) })
	}, x > l.ncp)
}

func (l *noncentralT) lean() float64 { return -math.Erf(l.ncp/math.Sqrt2) / 2 }

func (l *noncentralT) rough(z float64) float64 {
	// The score is shared between the normal and S, by their parts of the variance.
	size := math.Abs(l.ncp + z/2)
	ofS := size / math.Hypot(size, 2*math.Sqrt(l.a))
	above := l.ncp + z*math.Sqrt(1-ofS*ofS)
	return above * fast.Exp(-roughLogGamma(l.a, -z*math.Copysign(ofS, above))/2)
}

func (l *noncentralT) Moments() (mean, variance float64) {
	if l.a <= 0.5 {
		return math.NaN(), math.NaN()
	}
	log := l.logMeanS(-1)
	mean = l.ncp * math.Exp(log)
	if l.a <= 1 {
		return mean, math.Inf(1)
	}
	second := math.Log1p(1 / (l.a - 1)) // log E[S⁻²]
	return mean, l.a/(l.a-1) + mean*math.Expm1(second-2*log)*mean
}
