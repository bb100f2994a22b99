package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/rng"
)

// The stable law, in Nolan's parameterisation S1, has the standard characteristic
// function exp(−|t|^α·(1 − iβ·sign t·tan(πα/2))), with −(2/π)·log|t| for the tangent at
// α = 1. There the scale also shifts the law, by (2/π)·β·scale·log scale. A scale of 0
// gives the point mass. The sampler is that of Chambers, Mallows and Stuck (1976).
var stableFamily = law.Family{
	Type: "stable", Title: "Stable", Group: law.ContinuousFamily,
	Doc: "The limits of sums of heavy-tailed variables, from the normal at alpha = 2 to the Cauchy and beyond.",
	Params: []law.Param{
		{Name: "alpha", Also: "a shape1", Doc: "index of the tails", Kind: law.Positive, Within: law.Range{Max: 2, OpenMin: true}, Slider: [2]float64{0.3, 2}},
		{Name: "beta", Also: "b shape2", Doc: "skew", Need: law.Defaulted, Within: law.Range{Min: -1, Max: 1}, Slider: [2]float64{-1, 1}},
		locationParam,
		{
			Name: "scale", Also: "sigma", Doc: "stretch", Role: law.ImpureScale, Velocity: stableScaleVelocity,
			Kind: law.NonNegative, Need: law.Defaulted, Default: 1, Slider: [2]float64{0.1, 5},
		},
	},
	Methods: []string{"chambers-mallows-stuck", "scale-mixture"},
	Example: "stable(alpha = 1.5, beta = 0)",
	R:       "stabledist::rstable({N}, {alpha}, {beta}, {scale}, {location}, pm = 1)",
	SciPy:   "stats.levy_stable({alpha}, {beta}, loc={location}, scale={scale})",
	Note:    "Nolan's S1, as in SciPy; R's stabledist needs pm = 1. At alpha = 2 the standard deviation is √2·scale.",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		alpha, beta, location, scale := v[0], v[1], v[2], v[3]
		if alpha == 1 {
			location += stableShift(beta, scale)
		}
		if scale == 0 || math.IsInf(location, 0) {
			return law.Declined()
		}
		s := newStableSampler(alpha, beta, location, scale)
		s.convert(g.Cell(), []uint64{g.Word(), g.Word()})
		return g.Cell()[0]
	},
	Build: buildStable,
}

func init() { law.Register(&stableFamily) }

func buildStable(a *law.Args) *law.Dist {
	alpha, beta, location, scale := a.Num("alpha"), a.Num("beta"), a.Num("location"), a.Num("scale")
	if a.Method == "scale-mixture" && beta != 0 && alpha != 2 {
		panic(fault.Arg("beta", "only a symmetric stable law is a scale mixture of normals; set beta to 0, or leave out method"))
	}
	if scale == 0 {
		return law.PointMass(location)
	}
	if alpha == 1 {
		if location += stableShift(beta, scale); math.IsInf(location, 0) {
			panic(fault.Arg("scale", "at alpha = 1 this scale shifts the law past the largest number; use smaller units"))
		}
	}
	direct := newStableSampler(alpha, beta, location, scale)
	sampler := fromWords(2, direct.convert)
	if a.Method == "scale-mixture" {
		// Half the variance is positive stable, with Laplace transform exp(−s^(α/2)).
		positive := newStableSampler(alpha/2, 1, 0, 1)
		positive.secant = 1
		sampler = normalWithRandomSD(location, func(g *rng.Gen) float64 {
			if alpha == 2 {
				return math.Sqrt2 * scale
			}
			var exponent, factor [1]float64
			positive.parts(exponent[:], factor[:], []uint64{g.Word(), g.Word()})
			return math.Sqrt(2*factor[0]) * timesExp(scale, exponent[0]/2)
		})
	}
	l := &solved{&stable{alpha, beta, 1}, location, scale}
	if alpha < wideAlpha {
		l = &solved{&stable{alpha, beta, scale}, location, 1}
	}
	return solvedDist(a, l, 40000, sampler)
}

// stableShift is how far the scale moves the law at alpha = 1.
func stableShift(beta, scale float64) float64 { return 2 / math.Pi * beta * scale * fast.Log(scale) }

func stableScaleVelocity(a *law.Args, x float64) float64 {
	stretch := (x - a.Num("location")) * (1 / a.Num("scale"))
	if a.Num("alpha") == 1 {
		return stretch + 2/math.Pi*a.Num("beta")
	}
	return stretch
}

// Below wideAlpha a standard value may be out of range where a scaled one is not,
// so the scale is applied in logarithms.
const wideAlpha = 0.1

// leastAlpha stands in for any smaller alpha in angles, which would underflow. The
// difference is below rounding, as x^α is 1 for every double either way.
const leastAlpha = 1e-30

// halfTurnTan is tan(πα/2), accurate near α = 1 and 2.
func halfTurnTan(alpha float64) float64 {
	return sinPi(min(alpha, 2-alpha)/2) / sinPi((1-alpha)/2)
}

// stableSampler holds its angles in half turns, for sinPi.
type stableSampler struct {
	alpha, beta, location, scale float64
	tilt, secant                 float64 // atan(β·tan(πα/2)), and 1 over its cosine
}

func newStableSampler(alpha, beta, location, scale float64) stableSampler {
	s := stableSampler{max(alpha, leastAlpha), beta, location, scale, 0, 1}
	if alpha != 1 {
		slope := beta * halfTurnTan(s.alpha)
		s.tilt, s.secant = math.Atan(slope)/math.Pi, math.Hypot(1, slope)
	}
	if alpha < 1 && math.Abs(beta) == 1 {
		s.tilt = beta * s.alpha / 2 // exactly, so that no draw has the wrong sign
	}
	return s
}

// parts writes standard draws as factors[i]·exp(out[i]), each from two words: an
// angle within ±½ and an exponential. At alpha = 1 a draw is factors[i] + out[i].
func (s *stableSampler) parts(out, factors []float64, words []uint64) {
	for i := range out {
		out[i] = kernel.Centred(words[2*i+1])
	}
	fast.LogAll(out)
	alpha, power := s.alpha, (1-s.alpha)/s.alpha
	if alpha == 1 {
		power = -2 / math.Pi * s.beta
	}
	for i, logU := range out {
		v := aboutZero(words[2*i])
		angle, ratio := alpha*v+s.tilt, s.secant/sinPi(0.5-math.Abs(v))
		if alpha == 1 {
			ratio *= 1 + 2*s.beta*v
			factors[i], out[i] = ratio*sinPi(v), -logU/ratio
			continue
		}
		// Rounding must not give a sine the wrong sign, nor 0, since ∞ may multiply it.
		folded := math.Abs(angle)
		if folded > 0.5 {
			folded = math.Abs(1 - folded)
		}
		sin := sinPi(folded + 1e-300)
		cos := sinPi(math.Abs(0.5-math.Abs(v-angle)) + 0x1p-60)
		factors[i], out[i] = math.Copysign(sin, angle)*ratio, -cos*ratio/logU
	}
	fast.LogAll(out)
	stretchAll(out, 0, power)
}

func (s *stableSampler) convert(out []float64, words []uint64) {
	var factors [rng.BlockSize / 2]float64
	s.parts(out, factors[:], words)
	scale := s.scale
	if s.alpha < wideAlpha {
		stretchAll(out, fast.Log(scale), 1)
		scale = 1
	}
	if s.alpha == 1 {
		for i := range out {
			out[i] += factors[i]
		}
	} else {
		fast.ExpAll(out)
		for i := range out {
			out[i] *= factors[i]
		}
	}
	stretchAll(out, s.location, scale)
}
