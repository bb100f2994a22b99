package special

import (
	"math"

	"variate/core/internal/fast"
)

// Gamma is the gamma law of shape a and scale 1, at a point x.
type Gamma struct {
	a   float64
	x   Wide
	gap float64 // x − a
}

// GammaAt is the gamma law of shape a > 0 at x.
func GammaAt(a float64, x Wide) Gamma {
	if x.value > math.MaxFloat64 {
		return Gamma{a, x, x.value}
	}
	return Gamma{a, x, x.value - a + x.rest}
}

// GammaTail is the regularised incomplete gamma function: P(a, x), or Q(a, x) if
// upper.
func GammaTail(a, x float64, upper bool) float64 { return GammaAt(a, Exactly(x)).Tail(upper) }

// Tail is the mass below x, or above it if upper.
func (g Gamma) Tail(upper bool) float64 { return g.tail().of(upper) }

// LogTail is the logarithm of Tail, right also where that underflows.
func (g Gamma) LogTail(upper bool) float64 { return g.tail().logOf(upper) }

// LogKernel is log(xᵃ e⁻ˣ / Γ(a)), the log density of log X.
func (g Gamma) LogKernel() float64 {
	if g.a < stirlingFrom && g.gap <= math.MaxFloat64 {
		return g.a*g.x.Log() - g.x.value - LogGamma(g.a)
	}
	return fast.Log(g.a)/2 - LogSqrt2Pi - Stirlerr(g.a) - deviance(g.a, g.gap, g.x, 1)
}

func (g Gamma) tail() tail {
	a, x := g.a, g.x.value
	switch {
	case !(x <= math.MaxFloat64):
		return tail{-x, true}
	case nearCentre(a, g.gap):
		return centralTail(a, math.Inf(1), g.gap, deviance(a, g.gap, g.x, 1))
	case g.gap > 1:
		return tail{g.LogKernel() - fast.Log(gammaFraction(a, g.gap)), true}
	case a < smallShape:
		return tail{a*g.x.Log() - LogGammaRatio(1, a) + smallShapeSeries(a, 0, x), false}
	}
	sum, term := 1.0, 1.0
	for n := 1.0; term > epsilon*sum && n < maxTerms; n++ {
		term *= x / (a + n)
		sum += term
	}
	return tail{g.LogKernel() + fast.Log(sum/a), false}
}

// smallShape is the shape below which a lower tail can be too near 1 to give the
// upper one by subtraction.
const smallShape = 0.25

// gammaFraction is Legendre's continued fraction for the kernel over Q(a, x), by
// Lentz's method.
func gammaFraction(a, gap float64) float64 {
	value := gap + 1
	c, d := value, math.Inf(1)
	for n := 1.0; n < maxTerms; n++ {
		b := gap + 1 + 2*n
		c, d = b+n*((a-n)/c), b+n*((a-n)/d)
		value *= c / d
		if math.Abs(c-d) <= 4*epsilon*math.Abs(d) {
			break
		}
	}
	return value
}

// GammaInverse is the x at which GammaTail(a, x, upper) is p.
func GammaInverse(a, p float64, upper bool) Wide {
	p, upper = smaller(p, upper)
	switch {
	case p == 0 && upper:
		return Exactly(math.Inf(1))
	case p == 0:
		return Exactly(0)
	}
	target := tail{fast.Log(p), upper}
	// Near 0, P(a, x) is xᵃ/Γ(a+1) within a factor 1 − O(x).
	powerLaw := (target.logOf(false) + LogGammaRatio(1, a)) / a
	if powerLaw < logNegligible {
		return exponential(powerLaw)
	}
	origin, s := exponential(powerLaw), 0.0
	if a > 1 {
		origin, s = Exactly(a), wilsonHilferty(a, normalScore(p, upper))
		if a > hugeShape {
			return origin.timesExp(s)
		}
		s = max(s, powerLaw-fast.Log(a))
	}
	return origin.timesExp(solve(target, s, func(s float64) (tail, float64, float64) {
		g := GammaAt(a, origin.timesExp(s))
		return g.tail(), g.LogKernel(), g.gap
	}))
}
