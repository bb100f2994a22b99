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

// The lognormal law is that of exp(meanlog + sdlog·Z), with density
// φ((log x − meanlog)/sdlog)/(x·sdlog) for x > 0. An sdlog of 0 gives the point mass.
var lognormalFamily = law.Family{
	Type: "lognormal", Title: "Lognormal", Group: law.ContinuousFamily,
	Doc: "A positive quantity whose logarithm is normal, such as a product of many small factors.",
	Params: []law.Param{
		{Name: "meanlog", Also: "mu", Doc: "mean of the logarithm", Role: law.LogLocation, Kind: law.Real, Need: law.Defaulted, Slider: [2]float64{-2, 2}},
		{Name: "sdlog", Also: "sigma", Doc: "standard deviation of the logarithm", Role: law.LogScale, Kind: law.NonNegative, Need: law.Defaulted, Default: 1, Slider: [2]float64{0.05, 2}},
	},
	Methods: []string{"ziggurat"},
	Example: "lognormal(meanlog = 0, sdlog = 0.5)",
	Names:   "LN LogN lnorm",
	Calls: []string{
		"(meanlog, variance² var sigma2): sdlog = sqrt(variance)",
		"rlnorm lognrnd random.lognormal(meanlog mean, sdlog)",
	},
	Density: "(x > 0) dnorm(log(x), meanlog, sdlog)/x",
	R:       "rlnorm({N}, {meanlog}, {sdlog})",
	SciPy:   "stats.lognorm({sdlog}, scale=np.exp({meanlog}))",
	D3:      "d3.randomLogNormal({meanlog}, {sdlog})",
	Note:    "The parameters describe log X, not X. SciPy's scale is exp(meanlog).",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		if v[1] == 0 {
			return law.Declined()
		}
		return fast.Exp(v[0] + float64(v[1]*kernel.Normal(g)))
	},
	Build: func(a *law.Args) *law.Dist {
		l := &lognormal{a.Num("meanlog"), a.Num("sdlog")}
		if l.sdlog == 0 {
			return law.PointMass(math.Exp(l.meanlog))
		}
		return tunedUnlessInverted(a, l, l)
	},
}

func init() { law.Register(&lognormalFamily) }

type lognormal struct{ meanlog, sdlog float64 }

func (l *lognormal) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	kernel.FillNormal(g, out, l.meanlog, l.sdlog, t)
	fast.ExpAll(out)
}

// score needs more digits of log x than a double has, where sdlog is tiny.
func (l *lognormal) score(x float64) float64 {
	log, rest := special.TwoLog(x)
	return (log - l.meanlog + rest) / l.sdlog
}

func (*lognormal) Support() (lo, hi float64) { return 0, math.Inf(1) }

func (l *lognormal) LogPDF(x float64) float64 {
	if x == 0 {
		return math.Inf(-1)
	}
	return special.NormalLogPDF(l.score(x)) - fast.Log(x) - fast.Log(l.sdlog)
}

func (l *lognormal) Tail(x float64, side law.Side) float64 {
	return special.NormalCDF(-outward(side) * l.score(x))
}

func (l *lognormal) LogTail(x float64, side law.Side) float64 {
	return special.NormalLogCDF(-outward(side) * l.score(x))
}

func (l *lognormal) Inverse(p float64, side law.Side) float64 {
	return math.Exp(l.meanlog - l.sdlog*outward(side)*special.NormalQuantile(p))
}

func (l *lognormal) Moments() (mean, variance float64) {
	v, spread := l.sdlog*l.sdlog, 2*fast.Log(l.sdlog)
	if v > 1e-20 {
		spread = special.Log1mExp(-v)
	}
	return math.Exp(l.meanlog + v/2), math.Exp(2*(l.meanlog+v) + spread)
}
