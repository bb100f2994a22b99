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

// The beta prime law is that of the odds of a beta variable, G1/G2 for two gamma
// variables. Its density is x^(α−1)·(1+x)^(−α−β)/B(α, β) for x > 0.
var betaPrimeFamily = law.Family{
	Type: "betaPrime", Title: "Beta prime", Group: law.ContinuousFamily,
	Doc: "The odds X/(1 − X) of a beta variable: a ratio of two gammas.",
	Params: []law.Param{
		{Name: "alpha", Also: "a shape1", Doc: "shape near 0", Kind: law.Positive, Slider: [2]float64{0.1, 20}},
		{Name: "beta", Also: "b shape2", Doc: "index of the tail", Kind: law.Positive, Slider: [2]float64{0.5, 20}},
	},
	Methods: []string{marsagliaTsang},
	Example: "betaPrime(alpha = 3, beta = 6)",
	R:       "rgamma({N}, {alpha}) / rgamma({N}, {beta})",
	SciPy:   "stats.betaprime({alpha}, {beta})",
	Draw:    func(g *rng.Gen, v *law.Values) float64 { return drawBetaPrime(g, v[0], v[1], 1, 1) },
	Build:   func(a *law.Args) *law.Dist { return buildBetaPrime(a, a.Num("alpha"), a.Num("beta"), 1, 1) },
}

func init() { law.Register(&betaPrimeFamily) }

func drawBetaPrime(g *rng.Gen, a, b, per1, per2 float64) float64 {
	if min(a, b) < underflowingShape {
		return law.Declined()
	}
	return kernel.NewOdds(a, b, per1, per2).Draw(g)
}

func buildBetaPrime(args *law.Args, a, b, per1, per2 float64) *law.Dist {
	l := &betaPrime{a: a, b: b, per1: per1, per2: per2}
	if min(a, b) >= underflowingShape {
		return tunedUnlessInverted(args, l, kernel.NewOdds(a, b, per1, per2))
	}
	pair, shift := newGammaPair(a, b), fast.Log(per2)-fast.Log(per1)
	return tunedUnlessInverted(args, l, law.Each(func(g *rng.Gen, _ *trace.Log) float64 {
		return fast.Exp(pair.logOdds(g, nil) + shift)
	}))
}

// betaPrime is the law of (G1/per1)/(G2/per2), so that it serves for F too.
type betaPrime struct {
	a, b, per1, per2 float64
	quick            quickOdds // made on first use
}

func (l *betaPrime) at(x float64) special.Beta {
	return special.BetaAtOdds(l.a, l.b, special.Ratio(x, l.per1, l.per2))
}

func (*betaPrime) Support() (lo, hi float64) { return 0, math.Inf(1) }

func (l *betaPrime) LogPDF(x float64) float64 {
	if x == 0 {
		return logPDFAtEdge(l.a, special.Ratio(l.b, l.per1, l.per2).Log())
	}
	return l.at(x).LogKernel() - fast.Log(x)
}

func (l *betaPrime) Tail(x float64, side law.Side) float64 { return l.at(x).Tail(side == law.Upper) }

func (l *betaPrime) LogTail(x float64, side law.Side) float64 {
	return l.at(x).LogTail(side == law.Upper)
}

func (l *betaPrime) Inverse(p float64, side law.Side) float64 {
	return special.BetaInverseOdds(l.a, l.b, p, side == law.Upper).Scaled(l.per2, l.per1)
}

func (l *betaPrime) Moments() (mean, variance float64) {
	mean, variance = math.Inf(1), math.Inf(1)
	if l.b > 1 {
		mean = l.a / l.per1 * (l.per2 / (l.b - 1))
	}
	if l.b > 2 {
		variance = mean * (mean/(l.b-2) + l.per2/(l.b-2)/l.per1)
	}
	return mean, variance
}

func (l *betaPrime) Quickly(f law.Function, xs []float64) int {
	if l.quick.QuickBeta == nil {
		l.quick = quickOdds{special.NewQuickBeta(l.a, l.b), l.per2 / l.per1}
	}
	return quickly(&l.quick, f, xs)
}
