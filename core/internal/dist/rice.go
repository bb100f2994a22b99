package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/rng"
	"variate/core/internal/special"
)

// riceFamily is the law of the length of (nu + scale·Z1, scale·Z2). With z = x/scale
// and b = nu/scale, its density is z·exp(−(z² + b²)/2)·I₀(zb)/scale (Rice, 1945).
var riceFamily = law.Family{
	Type: "rice", Title: "Rice", Group: law.ContinuousFamily,
	Doc: "The amplitude of a steady signal in normal noise.",
	Params: []law.Param{
		{Name: "nu", Also: "v", Doc: "amplitude of the signal", Kind: law.NonNegative, Slider: [2]float64{0, 10}},
		{
			Name: "scale", Also: "sigma", Doc: "sd of the noise", Role: law.ImpureScale,
			Kind: law.NonNegative, Need: law.Defaulted, Default: 1, Slider: [2]float64{0.1, 5},
		},
	},
	Methods: []string{"two-normals"},
	Example: "rice(nu = 2, scale = 1)",
	Names:   "Rician",
	R:       "sqrt(rnorm({N}, {nu}, {scale})^2 + rnorm({N}, 0, {scale})^2)", SciPy: "stats.rice({nu} / {scale}, scale={scale})",
	Note: "nu is in the units of the data; SciPy's b is nu/scale.",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		if v[1] == 0 {
			return law.Declined()
		}
		(&riceLaw{nu: v[0], scale: v[1]}).lengths(g.Cell(), []float64{kernel.Normal(g), kernel.Normal(g)})
		return g.Cell()[0]
	},
	Build: func(a *law.Args) *law.Dist {
		l := &riceLaw{nu: a.Num("nu"), scale: a.Num("scale")}
		if l.scale == 0 {
			return law.PointMass(l.nu)
		}
		l.b = min(l.nu/l.scale, farthestRice)
		return solvedDist(a, &solved{l, 0, 1}, 5000, fromNormalPairs(l.lengths))
	},
}

func init() { law.Register(&riceFamily) }

// Past farthestRice, b and z no longer shape the law, and their product might overflow.
const farthestRice = 1e150

type riceLaw struct {
	halfLine
	nu, scale, b float64
}

// lengths works in units of the larger parameter, so that no square overflows.
func (l *riceLaw) lengths(out, pairs []float64) {
	unit := max(l.nu, l.scale)
	nu, scale := l.nu/unit, l.scale/unit
	for i := range out {
		along, across := nu+scale*pairs[2*i], scale*pairs[2*i+1]
		out[i] = unit * math.Sqrt(along*along+across*across)
	}
}

// logFactor is the log of the standard density at z over exp(−(z − b)²/2).
func (l *riceLaw) logFactor(z float64) float64 { return fast.Log(z * special.ScaledI0(z*l.b)) }

func (l *riceLaw) standard(x float64) (z, gap float64) {
	return min(x/l.scale, farthestRice), (x - l.nu) / l.scale
}

func (l *riceLaw) LogPDF(x float64) float64 {
	z, gap := l.standard(x)
	if z < 1e-300 {
		return logOver(x, l.scale) - gap/2*gap - fast.Log(l.scale)
	}
	return l.logFactor(z) - gap/2*gap - fast.Log(l.scale)
}

// smallTail integrates the density outward, since Marcum's series needs some b terms.
func (l *riceLaw) smallTail(x float64) (float64, law.Side) {
	z, gap := l.standard(x)
	side := law.Side(gap*(z+l.b) > 2*math.Ln2)
	switch {
	case math.Abs(gap) > 1e10: // the rest is lost in rounding
		return -gap / 2 * gap, side
	case z*(1+l.b) < 1e-9:
		return 2*logOver(x, l.scale) - math.Ln2 - l.b/2*l.b, side
	}
	reach := min(10, 45/math.Abs(gap))
	if side == law.Lower {
		reach = -min(reach, z)
	}
	sum := numeric.NewIntegral(func(s float64) float64 { return l.logFactor(max(z+s, 0)) - s*(gap+s/2) }, 1e-11)
	sum.Add(0, reach, 4/(1+math.Abs(gap)))
	return sum.Log - gap/2*gap, side
}

func (l *riceLaw) rough(z float64) float64 {
	if l.b+z > 1 {
		return math.Hypot(l.nu+l.scale*z, l.scale)
	}
	rayleigh := math.Sqrt(-2 * special.NormalLogCDF(-z))
	return l.scale * min(rayleigh*fast.Exp(l.b*l.b/4), math.Sqrt2)
}

// Moments sum Kummer's series for the mean. Where the variance would then cancel,
// they sum the asymptotic one for b²·(mean/nu − 1).
func (l *riceLaw) Moments() (mean, variance float64) {
	half, sum := l.b*l.b/2, 0.0
	if l.b < 9 {
		for k, term := 1.0, 1.0; term > 1e-17*sum; k++ {
			sum, term = sum+term, term*half*(k+0.5)/(k*k)
		}
		mean = math.SqrtPi / math.Sqrt2 * math.Exp(-half) * sum
		return l.scale * mean, l.scale * (2 + 2*half - mean*mean) * l.scale
	}
	for k, term := 1.0, 0.5; k < 40; k++ {
		sum, term = sum+term, term*(k-0.5)*(k-0.5)/((k+1)*half)
	}
	rise := sum / (2 * half)
	return l.nu * (1 + rise), l.scale * (2 - sum*(2+rise)) * l.scale
}
