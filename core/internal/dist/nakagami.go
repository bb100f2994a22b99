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

// nakagamiFamily is the law of the square root of a gamma variable whose mean is
// the spread (Nakagami, 1960).
var nakagamiFamily = law.Family{
	Type: "nakagami", Title: "Nakagami", Group: law.ContinuousFamily,
	Doc: "The amplitude of a signal that fades over many paths.",
	Params: []law.Param{
		{Name: "shape", Also: "m nu", Doc: "shape", Kind: law.Positive, Slider: [2]float64{0.5, 10}},
		{Name: "spread", Also: "omega", Doc: "mean of the square", Kind: law.Positive, Need: law.Defaulted, Default: 1, Slider: [2]float64{0.1, 10}},
	},
	Methods: []string{marsagliaTsang},
	Example: "nakagami(shape = 2, spread = 1)",
	R:       "sqrt(rgamma({N}, {shape}, rate = {shape} / {spread}))", SciPy: "stats.nakagami({shape}, scale={spread} ** 0.5)",
	Note: "The spread is the mean of X²; SciPy's scale is its square root.",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		if v[0] < underflowingShape {
			return law.Declined()
		}
		return math.Sqrt(v[1]) * math.Sqrt(kernel.DrawGamma(g, v[0], 1/v[0]))
	},
	Build: func(a *law.Args) *law.Dist {
		l := &nakagamiLaw{shape: a.Num("shape"), spread: a.Num("spread")}
		if l.shape < underflowingShape {
			return tunedUnlessInverted(a, l, gammaPower(l.shape, 0.5, logOver(l.spread, l.shape)/2))
		}
		return tunedUnlessInverted(a, l, l)
	},
}

func init() { law.Register(&nakagamiFamily) }

type nakagamiLaw struct {
	halfLine
	shape, spread float64
}

func (l *nakagamiLaw) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	kernel.NewGamma(l.shape, 1/l.shape).Fill(g, out, t)
	root := math.Sqrt(l.spread)
	for i, x := range out {
		out[i] = root * math.Sqrt(x)
	}
}

func (l *nakagamiLaw) at(x float64) special.Gamma {
	return special.GammaAt(l.shape, special.Ratio(x, x, l.spread).Times(special.Exactly(l.shape)))
}

func (l *nakagamiLaw) LogPDF(x float64) float64 {
	if x == 0 {
		return logPDFAtEdge(2*l.shape, math.Ln2-special.LogSqrt2Pi-fast.Log(l.spread)/2)
	}
	return l.at(x).LogKernel() + math.Ln2 - fast.Log(x)
}

func (l *nakagamiLaw) Tail(x float64, side law.Side) float64 { return l.at(x).Tail(side == law.Upper) }

func (l *nakagamiLaw) LogTail(x float64, side law.Side) float64 {
	return l.at(x).LogTail(side == law.Upper)
}

func (l *nakagamiLaw) Inverse(p float64, side law.Side) float64 {
	return special.GammaInverse(l.shape, p, side == law.Upper).Times(special.Ratio(l.spread, 1, l.shape)).Sqrt().Float()
}

// Moments are those of the chi law with 2·shape degrees of freedom, rescaled.
func (l *nakagamiLaw) Moments() (mean, variance float64) {
	bounded := min(l.shape, 1e300)
	mean, variance = chi{bounded}.Moments()
	return mean / math.Sqrt(2*bounded) * math.Sqrt(l.spread), variance / 2 / l.shape * l.spread
}
