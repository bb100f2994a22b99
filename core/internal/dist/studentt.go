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

// Student's t law has density (1 + z²/df)^(−(df+1)/2)/(scale·√df·B(½, df/2)), with
// z = (x − location)/scale. A scale of 0 gives the point mass. At a tiny df much of
// the mass lies past the largest double, and those draws are infinite.
var studentTFamily = law.Family{
	Type: "studentT", Title: "Student's t", Group: law.ContinuousFamily,
	Doc: "A bell with heavy tails: a normal whose variance is itself estimated, or random.",
	Params: []law.Param{
		{Name: "df", Also: "nu", Doc: "degrees of freedom", Kind: law.PositiveOrInfinite, Slider: [2]float64{0.5, 30}},
		locationParam,
		scaleParam,
	},
	Methods: []string{marsagliaTsang, "scale-mixture"},
	Example: "studentT(df = 5)",
	Names:   "t Student",
	Calls:   []string{"rt trnd random.standardt(df)", "stats.t(df, location, scale)"},
	Density: "exp(-(df + 1)/2 * log1p(((x - location)/scale)^2/df) - lbeta(df/2, 1/2))/(scale * sqrt(df))",
	R:       "{location} + {scale} * rt({N}, {df})",
	SciPy:   "stats.t({df}, loc={location}, scale={scale})",
	Note:    "The scale is not the standard deviation, which is scale·√(df/(df − 2)).",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		if v[2] == 0 {
			return law.Declined()
		}
		return kernel.NewStudent(min(v[0], math.MaxFloat64), v[1], v[2]).Draw(g)
	},
	Build: func(a *law.Args) *law.Dist {
		l := &studentT{min(a.Num("df"), math.MaxFloat64), a.Num("location"), a.Num("scale"), quickOdds{}}
		switch {
		case l.scale == 0:
			return law.PointMass(l.location)
		case a.Method == "scale-mixture":
			return &law.Dist{Law: l, Sampler: l.byPrecision()}
		}
		return tunedUnlessInverted(a, l, kernel.NewStudent(l.df, l.location, l.scale))
	},
}

func init() { law.Register(&studentTFamily) }

type studentT struct {
	df, location, scale float64
	square              quickOdds // the law of z², made on first use
}

// byPrecision draws a precision from Gamma(df/2, rate df/2), and then a normal
// with that precision.
func (l *studentT) byPrecision() law.Each {
	shape := halfOf(l.df)
	sampler, logRate, logScale := kernel.NewGamma(shape, 1), fast.Log(shape), fast.Log(l.scale)
	return func(g *rng.Gen, t *trace.Log) float64 {
		logPrecision := sampler.LogDraw(g) - logRate
		z := kernel.Normal(g)
		if t.Wants() {
			t.Step("precision", math.Exp(logPrecision), "variance", math.Exp(-logPrecision), "sd", math.Exp(-logPrecision/2), "z", z)
		}
		if z == 0 {
			return l.location
		}
		return l.location + z*fast.Exp(logScale-logPrecision/2)
	}
}

// odds is z²/df, which has the beta prime law with shapes ½ and df/2.
func (l *studentT) odds(x float64) special.Wide {
	z := special.Ratio(math.Abs(x-l.location), 1, l.scale)
	if math.IsInf(x-l.location, 0) {
		z = special.Ratio(math.Abs(x/2-l.location/2), 2, l.scale)
	}
	return z.Times(z).Times(special.Ratio(1, 1, l.df))
}

func (*studentT) Support() (lo, hi float64) { return math.Inf(-1), math.Inf(1) }

func (l *studentT) LogPDF(x float64) float64 {
	odds := l.odds(x)
	fall := math.Log1p(odds.Float())
	if math.IsInf(fall, 1) {
		fall = odds.Log()
	}
	return -(l.df+1)/2*fall - special.LogBeta(0.5, halfOf(l.df)) - fast.Log(l.df)/2 - fast.Log(l.scale)
}

func (l *studentT) Tail(x float64, side law.Side) float64 {
	beyond := special.BetaAtOdds(0.5, halfOf(l.df), l.odds(x)).Tail(true) / 2
	if (x > l.location) == (side == law.Upper) {
		return beyond
	}
	return 1 - beyond
}

func (l *studentT) LogFarTail(x float64, _ law.Side) float64 {
	return special.BetaAtOdds(0.5, halfOf(l.df), l.odds(x)).LogTail(true) - math.Ln2
}

func (l *studentT) Inverse(p float64, side law.Side) float64 {
	odds := special.BetaInverseOdds(0.5, halfOf(l.df), 2*min(p, 1-p), true)
	distance := odds.Times(special.Exactly(l.df)).Sqrt().Scaled(l.scale, 1)
	if (p < 0.5) == (side == law.Upper) {
		return l.location + distance
	}
	return l.location - distance
}

func (l *studentT) Moments() (mean, variance float64) {
	switch {
	case l.df > 2:
		return l.location, l.scale * (l.df / (l.df - 2)) * l.scale
	case l.df > 1:
		return l.location, math.Inf(1)
	}
	return math.NaN(), math.NaN()
}

func (l *studentT) Quickly(f law.Function, xs []float64) int {
	if !special.Ordinary(l.scale) {
		return 0
	}
	if l.square.QuickBeta == nil {
		l.square = quickOdds{special.NewQuickBeta(0.5, l.df/2), l.df}
	}
	return quickly(l, f, xs)
}

func (l *studentT) quickPDF(x float64) float64 {
	z := (x - l.location) / l.scale
	return l.square.Kernel(l.square.shares(z*z)) / math.Abs(x-l.location)
}

func (l *studentT) quickTail(x float64, upper bool) float64 {
	z := (x - l.location) / l.scale
	beyond := l.square.quickTail(z*z, true) / 2
	if (z > 0) == upper {
		return beyond
	}
	return 1 - beyond
}

func (l *studentT) quickInverse(p float64, upper bool) float64 {
	p, side := smallerTail(p, law.Side(upper))
	return l.location + outward(side)*l.scale*math.Sqrt(l.square.quickInverse(2*p, true))
}
