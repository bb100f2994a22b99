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

// The inverse gamma law is that of scale/G for a gamma G of shape a. Its density
// is scaleᵃ·x^(−a−1)·exp(−scale/x)/Γ(a) for x > 0. At a tiny shape much of the mass
// lies past the largest double, and those draws are infinite.
var inverseGammaFamily = law.Family{
	Type: "inverseGamma", Title: "Inverse gamma", Group: law.ContinuousFamily,
	Doc: "The reciprocal of a gamma variable: the conjugate prior for a normal variance.",
	Params: []law.Param{
		{Name: "shape", Also: "alpha k", Doc: "shape", Kind: law.Positive, Slider: [2]float64{0.5, 20}},
		{Name: "scale", Also: "sigma theta", Doc: "scale", Role: law.Scale, Kind: law.Positive, Need: law.Defaulted, Default: 1, Slider: [2]float64{0.1, 10}},
	},
	Methods: []string{marsagliaTsang},
	Example: "inverseGamma(shape = 6, scale = 2)",
	Names:   "InvGamma IG",
	R:       "1 / rgamma({N}, {shape}, rate = {scale})",
	SciPy:   "stats.invgamma({shape}, scale={scale})",
	Note:    "Its scale is the rate of the gamma variable 1/X.",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		if v[0] < underflowingShape {
			return law.Declined()
		}
		return v[1] / kernel.DrawGamma(g, v[0], 1)
	},
	Build: func(a *law.Args) *law.Dist {
		l := &inverseGamma{shape: a.Num("shape"), scale: a.Num("scale"), divisor: 1}
		if l.shape < underflowingShape {
			return tunedUnlessInverted(a, l, gammaPower(l.shape, -1, fast.Log(l.scale)))
		}
		return tunedUnlessInverted(a, l, law.Block(l.reciprocals))
	},
}

func init() { law.Register(&inverseGammaFamily) }

// inverseGamma is the law of location + scale/(divisor·G), so that it serves for
// the Lévy law too.
type inverseGamma struct{ shape, location, scale, divisor float64 }

func (l *inverseGamma) reciprocals(g *rng.Gen, out []float64, t *trace.Log) {
	kernel.NewGamma(l.shape, 1).Fill(g, out, t)
	for i, x := range out {
		out[i] = l.scale / x
	}
}

func (l *inverseGamma) at(x float64) special.Gamma {
	return special.GammaAt(l.shape, special.Ratio(l.scale, 1/l.divisor, x-l.location))
}

func (l *inverseGamma) Support() (lo, hi float64) { return l.location, math.Inf(1) }

func (l *inverseGamma) LogPDF(x float64) float64 {
	if x == l.location {
		return math.Inf(-1)
	}
	return l.at(x).LogKernel() - fast.Log(x-l.location)
}

func (l *inverseGamma) Tail(x float64, side law.Side) float64 {
	return l.at(x).Tail(side == law.Lower)
}

func (l *inverseGamma) LogTail(x float64, side law.Side) float64 {
	return l.at(x).LogTail(side == law.Lower)
}

func (l *inverseGamma) Inverse(p float64, side law.Side) float64 {
	return l.location + special.GammaInverse(l.shape, p, side == law.Lower).Inverse().Scaled(l.scale, l.divisor)
}

func (l *inverseGamma) Moments() (mean, variance float64) {
	mean, variance = math.Inf(1), math.Inf(1)
	excess := l.scale / l.divisor / (l.shape - 1)
	if l.shape > 1 {
		mean = l.location + excess
	}
	if l.shape > 2 {
		variance = excess * (excess / (l.shape - 2))
	}
	return mean, variance
}
