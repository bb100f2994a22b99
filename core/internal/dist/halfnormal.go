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

// halfNormalFamily is the law of scale·|Z|, with the standard density 2φ(z) for z ≥ 0.
var halfNormalFamily = law.Family{
	Type: "halfNormal", Title: "Half-normal", Group: law.ContinuousFamily,
	Doc:     "The size of a normal error, whatever its sign.",
	Params:  []law.Param{scaleParam},
	Methods: []string{"ziggurat"},
	Example: "halfNormal(scale = 1)",
	R:       "abs(rnorm({N}, 0, {scale}))", SciPy: "stats.halfnorm(scale={scale})",
	Note: "The scale is the sd of the normal, not of its absolute value.",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		if v[0] == 0 {
			return law.Declined()
		}
		return math.Abs(v[0] * kernel.Normal(g))
	},
	Build: func(a *law.Args) *law.Dist {
		l := &halfNormalLaw{scale: a.Num("scale")}
		if l.scale == 0 {
			return law.PointMass(0)
		}
		return tunedUnlessInverted(a, l, l)
	},
}

func init() { law.Register(&halfNormalFamily) }

type halfNormalLaw struct {
	halfLine
	scale float64
}

func (l *halfNormalLaw) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	kernel.FillNormal(g, out, 0, l.scale, t)
	for i, x := range out {
		out[i] = math.Abs(x)
	}
}

func (l *halfNormalLaw) LogPDF(x float64) float64 {
	return math.Ln2 + special.NormalLogPDF(x/l.scale) - fast.Log(l.scale)
}

func (l *halfNormalLaw) Tail(x float64, side law.Side) float64 {
	if side == law.Lower {
		return math.Erf(x / l.scale / math.Sqrt2)
	}
	return 2 * special.NormalCDF(-x/l.scale)
}

func (l *halfNormalLaw) LogFarTail(x float64, side law.Side) float64 {
	if side == law.Lower {
		return math.Ln2 - special.LogSqrt2Pi + logOver(x, l.scale)
	}
	return math.Ln2 + special.NormalLogCDF(-x/l.scale)
}

func (l *halfNormalLaw) Inverse(p float64, side law.Side) float64 {
	if p, side = smallerTail(p, side); side == law.Lower {
		return l.scale * (math.Sqrt2 * math.Erfinv(p))
	}
	return -l.scale * special.NormalLogQuantile(fast.Log(p)-math.Ln2)
}

func (l *halfNormalLaw) Moments() (mean, variance float64) {
	return math.Sqrt2 / math.SqrtPi * l.scale, (1 - 2/math.Pi) * l.scale * l.scale
}
