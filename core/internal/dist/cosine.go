package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/law"
	"variate/core/internal/special"
)

// cosineFamily has the standard density (1 + cos πz)/2 on [−1, 1]. Its heights at
// z and at 1 − z sum to 1, so a uniform point of the middle half that falls above
// the curve is reflected into the outer half, and none is refused.
var cosineFamily = law.Family{
	Type: "cosine", Title: "Raised cosine", Group: law.ContinuousFamily,
	Doc:     "One period of a cosine, raised to make a bell on location ± scale.",
	Params:  []law.Param{locationParam, scaleParam},
	Methods: []string{"reflection"},
	Example: "cosine(location = 0, scale = 1)",
	R:       "{location} + {scale} * 2 / pi * asin(2 * rbeta({N}, 1.5, 1.5) - 1)",
	SciPy:   "stats.cosine(loc={location}, scale={scale} / 3.141592653589793)",
	Note:    "The scale is half the width of the support; SciPy's is that over π.",
	Build: func(a *law.Args) *law.Dist {
		location, scale := a.Num("location"), a.Num("scale")
		if location-scale == location+scale {
			return law.PointMass(location)
		}
		return tunedUnlessInverted(a, &cosineLaw{location, scale}, fromWords(2, func(out []float64, words []uint64) {
			for i := range out {
				z := aboutZero(words[2*i])
				fold := 0.5 - math.Abs(z)
				// The margin is negative above the curve, which carries z across ±½.
				margin := sinPi(fold)/2 - aboutZero(words[2*i+1])
				out[i] = location + scale*math.Copysign(0.5-math.Copysign(fold, margin), z)
			}
		}))
	},
}

func init() { law.Register(&cosineFamily) }

type cosineLaw struct{ location, scale float64 }

func (l *cosineLaw) Support() (lo, hi float64) { return l.location - l.scale, l.location + l.scale }

// room is the distance from x to the nearer end.
func (l *cosineLaw) room(x float64) float64 {
	gap, rest := special.TwoSum(x, -l.location)
	return max(l.scale-math.Abs(gap)-math.Copysign(1, gap)*rest, 0)
}

func (l *cosineLaw) depth(x float64) float64 { return l.room(x) / l.scale }

func (l *cosineLaw) LogPDF(x float64) float64 {
	if depth := l.depth(x); depth > law.FarTail {
		return 2*fast.Log(sinPi(depth/2)) - fast.Log(l.scale)
	}
	return 2*(math.Log(math.Pi/2)+logOver(l.room(x), l.scale)) - fast.Log(l.scale)
}

func (l *cosineLaw) LogFarTail(x float64, _ law.Side) float64 {
	return math.Log(math.Pi*math.Pi/12) + 3*logOver(l.room(x), l.scale)
}

// cosineEdge is the mass within depth d ≤ 1 of an end: (πd − sin πd)/2π.
func cosineEdge(d float64) float64 {
	if d > 0.25 {
		return (d - sinPi(min(d, 1-d))/math.Pi) / 2
	}
	square, sum := math.Pi*math.Pi*d*d, 0.0
	for k := 18.0; k > 0; k -= 2 {
		sum = square / (k * (k + 1)) * (1 - sum)
	}
	return d * sum / 2
}

func (l *cosineLaw) Tail(x float64, side law.Side) float64 {
	p := cosineEdge(l.depth(x))
	if (x > l.location) == (side == law.Upper) {
		return p
	}
	return 1 - p
}

// Inverse takes Newton's steps from the leading term of a series: about the
// centre for the middle of the law, and about the end for a tail.
func (l *cosineLaw) Inverse(p float64, side law.Side) float64 {
	const steps = 5
	p, side = smallerTail(p, side)
	if p > 0.25 {
		z := 0.5 - p
		for range steps {
			z -= (z + sinPi(z)/math.Pi - (1 - 2*p)) / (1 + sinPi(0.5-z))
		}
		return l.location + outward(side)*l.scale*z
	}
	d := math.Cbrt(12 / (math.Pi * math.Pi) * p)
	for range steps {
		d -= (cosineEdge(d) - p) / sinPi(d/2) / sinPi(d/2)
	}
	return l.location + outward(side)*l.scale - outward(side)*l.scale*d
}

func (l *cosineLaw) Moments() (mean, variance float64) {
	return l.location, (1./3 - 2/(math.Pi*math.Pi)) * l.scale * l.scale
}
