package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/mimic"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
)

// The beta law has density x^(α−1)·(1−x)^(β−1)/B(α, β) on (0, 1). At tiny shapes
// most of the mass lies within rounding of the ends, and those draws are 0 or 1.
// Both methods form G1/(G1+G2) from two gamma draws; gamma-ratio shows them.
var betaFamily = law.Family{
	Type: "beta", Title: "Beta", Group: law.ContinuousFamily,
	Doc: "A proportion between 0 and 1: the conjugate prior for a chance of success.",
	Params: []law.Param{
		{Name: "alpha", Also: "a shape1", Doc: "first shape, which pulls towards 1", Kind: law.NonNegative, Slider: [2]float64{0.1, 20}},
		{Name: "beta", Also: "b shape2", Doc: "second shape, which pulls towards 0", Kind: law.NonNegative, Slider: [2]float64{0.1, 20}},
	},
	Methods: []string{marsagliaTsang, "gamma-ratio"},
	Example: "beta(alpha = 2, beta = 5)",
	Names:   "Be B",
	Calls:   []string{"rbeta betarnd stats.beta random.beta(alpha, beta)"},
	Density: "(0 <= x <= 1) x^(alpha - 1) (1 - x)^(beta - 1) exp(-lbeta(alpha, beta))",
	R:       "rbeta({N}, {alpha}, {beta})",
	SciPy:   "stats.beta({alpha}, {beta})",
	D3:      "d3.randomBeta({alpha}, {beta})",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		if v[0] == 0 || v[1] == 0 {
			return law.Declined()
		}
		return kernel.DrawBeta(g, v[0], v[1])
	},
	Batch: kernel.BatchBeta,
	DrawR: func(g *rng.Gen, v *law.Values) float64 {
		if v[0] == 0 || v[1] == 0 {
			return law.Declined()
		}
		return mimic.RBeta(g, v[0], v[1])
	},
	DrawNumPy: func(g *rng.Gen, v *law.Values) float64 {
		if v[0] == 0 || v[1] == 0 {
			return law.Declined()
		}
		return mimic.NumPyBeta(g, v[0], v[1])
	},
	Build: func(a *law.Args) *law.Dist {
		l := &betaLaw{a: a.Num("alpha"), b: a.Num("beta")}
		if l.a == 0 || l.b == 0 {
			return atEnds(l.a, l.b, 1)
		}
		if a.Method == "gamma-ratio" {
			return &law.Dist{Law: l, Sampler: law.Each(newGammaPair(l.a, l.b).share)}
		}
		return tunedUnlessInverted(a, l, kernel.NewBeta(l.a, l.b))
	},
}

func init() { law.Register(&betaFamily) }

// atEnds is the limit of n times a beta variable as a shape goes to 0. If both do,
// each end has half the mass, as in R.
func atEnds(alpha, beta, n float64) *law.Dist {
	switch {
	case alpha > 0:
		return law.PointMass(n)
	case beta > 0:
		return law.PointMass(0)
	}
	return law.Make("categorical", "weights", []float64{1, 1}, "values", []float64{0, n})
}

// gammaPair draws two independent gamma variables of scale 1.
type gammaPair struct {
	first, second kernel.Gamma
	a, b          float64
}

func newGammaPair(a, b float64) *gammaPair {
	return &gammaPair{kernel.NewGamma(a, 1), kernel.NewGamma(b, 1), a, b}
}

// logOdds is log(G1/G2), right where the draws themselves underflow.
func (p *gammaPair) logOdds(g *rng.Gen, t *trace.Log) float64 {
	log1, log2 := p.first.LogDraw(g), p.second.LogDraw(g)
	if t.Wants() {
		t.Step("g1", math.Exp(log1), "g2", math.Exp(log2))
	}
	if math.IsInf(max(log1, log2), -1) {
		// Even the logs overflowed. What is left of each is exponential, at the
		// rate of its shape, so the first is the larger with chance a/(a+b).
		return math.Copysign(math.Inf(1), p.a/(p.a+p.b)-g.Open())
	}
	return log1 - log2
}

// share is G1/(G1+G2).
func (p *gammaPair) share(g *rng.Gen, t *trace.Log) float64 {
	var g1, g2 float64
	if min(p.a, p.b) < underflowingShape {
		logOdds := p.logOdds(g, t)
		g1, g2 = fast.Exp(min(logOdds, 0)), fast.Exp(min(-logOdds, 0))
	} else {
		g1, g2 = p.first.Draw(g), p.second.Draw(g)
		if t.Wants() {
			t.Step("g1", g1, "g2", g2)
		}
	}
	if g1 > g2 {
		return 1 - g2/g1/(1+g2/g1)
	}
	return g1 / g2 / (1 + g1/g2)
}

type betaLaw struct {
	a, b  float64
	quick *special.QuickBeta // made on first use
}

func (l *betaLaw) at(x float64) special.Beta { return special.BetaAt(l.a, l.b, x, 1-x) }

func (*betaLaw) Support() (lo, hi float64) { return 0, 1 }

func (l *betaLaw) LogPDF(x float64) float64 {
	switch x {
	case 0:
		return logPDFAtEdge(l.a, fast.Log(l.b))
	case 1:
		return logPDFAtEdge(l.b, fast.Log(l.a))
	}
	return l.at(x).LogKernel() - fast.Log(x*(1-x))
}

// PDF makes the density at an end exact: beta(1, 4) starts at 4.
func (l *betaLaw) PDF(x float64) float64 {
	if x == 0 && l.a == 1 || x == 1 && l.b == 1 {
		return l.a * l.b
	}
	return math.Exp(l.LogPDF(x))
}

func (l *betaLaw) Tail(x float64, side law.Side) float64 { return l.at(x).Tail(side == law.Upper) }

func (l *betaLaw) LogTail(x float64, side law.Side) float64 {
	return l.at(x).LogTail(side == law.Upper)
}

func (l *betaLaw) Inverse(p float64, side law.Side) float64 {
	x, _ := special.BetaInverse(l.a, l.b, p, side == law.Upper)
	return x
}

func (l *betaLaw) Moments() (mean, variance float64) {
	larger := max(l.a, l.b)
	a, b := l.a/larger, l.b/larger
	mean = a / (a + b)
	return mean, mean * (b / (a + b)) / (l.a + l.b + 1)
}

func (l *betaLaw) Quickly(f law.Function, xs []float64) int {
	if l.quick == nil {
		l.quick = special.NewQuickBeta(l.a, l.b)
	}
	return quickly(l, f, xs)
}

func (l *betaLaw) quickPDF(x float64) float64 { return l.quick.Kernel(x, 1-x) / (x * (1 - x)) }

func (l *betaLaw) quickTail(x float64, upper bool) float64 { return l.quick.Tail(x, 1-x, upper) }

func (l *betaLaw) quickInverse(p float64, upper bool) float64 {
	odds := l.quick.InverseOdds(p, upper)
	if odds > 1 {
		return 1 - 1/(1+odds)
	}
	return odds / (1 + odds)
}
