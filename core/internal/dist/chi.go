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

// The chi law is that of the square root of a chi-squared variable. Its density
// is 2^(1−df/2)·x^(df−1)·exp(−x²/2)/Γ(df/2) for x > 0.
var chiFamily = law.Family{
	Type: "chi", Title: "Chi", Group: law.ContinuousFamily,
	Doc:     "The length of a vector of df standard normals.",
	Params:  []law.Param{{Name: "df", Also: "nu", Doc: "degrees of freedom", Kind: law.NonNegative, Slider: [2]float64{0.5, 30}}},
	Methods: []string{marsagliaTsang},
	Example: "chi(df = 3)",
	R:       "sqrt(rchisq({N}, {df}))",
	SciPy:   "stats.chi({df})",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		if v[0]/2 < underflowingShape {
			return law.Declined()
		}
		return math.Sqrt2 * math.Sqrt(kernel.DrawGamma(g, v[0]/2, 1))
	},
	Build: func(a *law.Args) *law.Dist {
		if a.Num("df") == 0 {
			return law.PointMass(0)
		}
		l := chi{halfOf(a.Num("df"))}
		if l.shape < underflowingShape {
			return tunedUnlessInverted(a, l, gammaPower(l.shape, 0.5, math.Ln2/2))
		}
		return tunedUnlessInverted(a, l, l)
	},
}

func init() { law.Register(&chiFamily) }

type chi struct{ shape float64 }

func (l chi) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	kernel.NewGamma(l.shape, 1).Fill(g, out, t)
	for i, x := range out {
		out[i] = math.Sqrt2 * math.Sqrt(x)
	}
}

func (l chi) at(x float64) special.Gamma { return special.GammaAt(l.shape, special.Ratio(x, x, 2)) }

func (chi) Support() (lo, hi float64) { return 0, math.Inf(1) }

func (l chi) LogPDF(x float64) float64 {
	if x == 0 {
		return logPDFAtEdge(2*l.shape, math.Ln2-special.LogSqrt2Pi)
	}
	return l.at(x).LogKernel() + math.Ln2 - fast.Log(x)
}

func (l chi) Tail(x float64, side law.Side) float64 { return l.at(x).Tail(side == law.Upper) }

func (l chi) LogTail(x float64, side law.Side) float64 { return l.at(x).LogTail(side == law.Upper) }

func (l chi) Inverse(p float64, side law.Side) float64 {
	return special.GammaInverse(l.shape, p, side == law.Upper).Sqrt().Scaled(math.Sqrt2, 1)
}

// Moments go through log(mean/√df), because df − mean² cancels at a large df.
func (l chi) Moments() (mean, variance float64) {
	a := min(l.shape, 1e30)
	shrink := special.LogGammaRatio(a, 0.5) - fast.Log(a)/2
	if a > 1 {
		shrink = a*special.Log1pmx(0.5/a) + special.Stirlerr(a+0.5) - special.Stirlerr(a)
	}
	return math.Sqrt(2*l.shape) * math.Exp(shrink), -2 * a * math.Expm1(2*shrink)
}
