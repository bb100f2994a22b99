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

// Azzalini's skew-normal law has the standard density 2φ(z)·Φ(shape·z). It is that of
// δ|Z1| + √(1 − δ²)·Z2, with δ = shape/√(1 + shape²) (Henze, 1986). A scale of 0 gives
// the point mass.
var skewNormalFamily = law.Family{
	Type: "skewNormal", Title: "Skew-normal", Group: law.ContinuousFamily,
	Doc: "A normal that leans to one side, as far as the half-normal.",
	Params: []law.Param{
		locationParam,
		scaleParam,
		{Name: "shape", Also: "alpha k", Doc: "lean; 0 is the normal", Slider: [2]float64{-10, 10}},
	},
	Methods: []string{"two-normals"},
	Example: "skewNormal(location = 0, scale = 1, shape = 4)",
	R:       "sn::rsn({N}, {location}, {scale}, {shape})",
	SciPy:   "stats.skewnorm({shape}, loc={location}, scale={scale})",
	Note:    "The location and scale are the mean and standard deviation only at a shape of 0.",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		location, scale, shape := v[0], v[1], v[2]
		if scale == 0 {
			return law.Declined()
		}
		length, z1, z2 := math.Hypot(1, shape), kernel.Normal(g), kernel.Normal(g)
		return location + scale*(shape/length*math.Abs(z1)+1/length*z2)
	},
	Build: func(a *law.Args) *law.Dist {
		location, scale, shape := a.Num("location"), a.Num("scale"), a.Num("shape")
		if scale == 0 {
			return law.PointMass(location)
		}
		l := &skewNormal{shape: shape, length: math.Hypot(1, shape)}
		l.delta = shape / l.length
		return solvedDist(a, &solved{l, location, scale}, 5000, fromNormalPairs(func(out, pairs []float64) {
			across := 1 / l.length
			for i := range out {
				out[i] = location + scale*(l.delta*math.Abs(pairs[2*i])+across*pairs[2*i+1])
			}
		}))
	},
}

func init() { law.Register(&skewNormalFamily) }

type skewNormal struct {
	wholeLine
	shape, length, delta float64
}

func (l *skewNormal) LogPDF(z float64) float64 {
	return math.Ln2 + special.NormalLogPDF(z) + special.NormalLogCDF(l.shape*z)
}

// logShortTail is the log of the mass beyond |z| on the side that the law leans
// away from. The usual Φ(−|z|) − 2T(z, |shape|) cancels, so this takes the rest of
// Owen's integral instead: of exp(−z²(1 + t²)/2)/π(1 + t²) over t > |shape|, with
// t = sinh(asinh|shape| + s).
func (l *skewNormal) logShortTail(z float64) float64 {
	h, delta := math.Abs(z)*l.length, math.Abs(l.delta)
	if h > 1e154 {
		return math.Inf(-1)
	}
	sum := numeric.NewIntegral(func(s float64) float64 {
		m := quickExpm1(s)
		rise := m / (1 + m) * (m + delta*(m+2)) / 2
		return -h*h*rise*(1+rise/2) - fast.Log(1+rise)
	}, 1e-11)
	end := min(40, math.Asinh(10/h), 40/(h*h*delta))
	sum.Add(0, end, min(end/3, 2))
	return sum.Log - h*h/2 - fast.Log(l.length) - fast.Log(math.Pi)
}

func (l *skewNormal) smallTail(z float64) (float64, law.Side) {
	short, side := l.logShortTail(z), law.Side(l.shape < 0)
	switch along := -outward(side) * z; {
	case along <= 0:
		return short, side
	case along < 0.7:
		return special.LogAddExp(short, fast.Log(math.Erf(along/math.Sqrt2))), side
	case short < -math.MaxFloat64:
		return special.NormalLogCDF(-along) + math.Ln2, !side
	default:
		normal := special.NormalLogCDF(-along)
		return normal + fast.Log(2-fast.Exp(min(short-normal, 0))), !side
	}
}

func (l *skewNormal) lean() float64 { return -math.Atan(l.shape) / math.Pi }

func (l *skewNormal) rough(z float64) float64 {
	// The quantiles of the two parts are added.
	half := -special.NormalLogQuantile(special.NormalLogCDF(-math.Copysign(1, l.shape)*z) - math.Ln2)
	if z*l.shape > 0 {
		return l.delta*half + z/(l.length+math.Abs(l.shape))/l.length
	}
	return l.delta*half + z/l.length
}

func (l *skewNormal) Moments() (mean, variance float64) {
	mean = l.delta * (math.Sqrt2 / math.SqrtPi)
	return mean, 1 - mean*mean
}
