package special

import (
	"math"

	"variate/core/internal/fast"
)

// Beta is the beta law of shapes a and b, at a point x = 1 − y.
type Beta struct {
	a, b float64
	x, y Wide
	gap  float64 // (a+b)x − a, which is also bx − ay
}

// BetaAt is the beta law of shapes a, b > 0 at x. Of x and y = 1 − x, the smaller
// is taken as exact.
func BetaAt(a, b, x, y float64) Beta {
	if x > y {
		return BetaAt(b, a, y, x).mirror()
	}
	y, yRest := TwoSum(1, -x)
	bx, bxRest := TwoProduct(b, x)
	ay, ayRest := TwoProduct(a, y)
	return Beta{a, b, Exactly(x), Exactly(y), bx - ay + (bxRest - ayRest - a*yRest)}
}

// BetaAtOdds is the beta law at the x whose odds x/(1−x) are given.
func BetaAtOdds(a, b float64, odds Wide) Beta {
	if odds.value > 1 {
		return BetaAtOdds(b, a, odds.Inverse()).mirror()
	}
	y := 1 / (1 + odds.value)
	scaled, rest := TwoProduct(b, odds.value)
	x := odds
	if inRange(odds.value) {
		x = Exactly(odds.value * y)
	}
	return Beta{a, b, x, Exactly(y), y * (scaled - a + (rest + b*odds.rest))}
}

// mirror is the law of 1 − X.
func (t Beta) mirror() Beta { return Beta{t.b, t.a, t.y, t.x, -t.gap} }

// BetaTail is the regularised incomplete beta function Iₓ(a, b), or its
// complement if upper. Of x and y = 1 − x, the smaller is taken as exact.
func BetaTail(a, b, x, y float64, upper bool) float64 { return BetaAt(a, b, x, y).Tail(upper) }

// Tail is the mass below x, or above it if upper.
func (t Beta) Tail(upper bool) float64 { return t.tail().of(upper) }

// LogTail is the logarithm of Tail, right also where that underflows.
func (t Beta) LogTail(upper bool) float64 { return t.tail().logOf(upper) }

// LogKernel is log(xᵃ yᵇ / B(a, b)), the log density of log(X/(1−X)).
func (t Beta) LogKernel() float64 {
	a, b := min(t.a, t.b), max(t.a, t.b)
	if b < stirlingFrom {
		return t.a*t.x.Log() + t.b*t.y.Log() - (LogGamma(a) + LogGamma(b) - LogGamma(a+b))
	}
	return (fast.Log(a)-math.Log1p(a/b))/2 - LogSqrt2Pi + Stirlerr(a+b) - Stirlerr(a) - Stirlerr(b) - t.deviance()
}

func (t Beta) deviance() float64 {
	n := min(t.a+t.b, math.MaxFloat64)
	return deviance(t.a, t.gap, t.x, n) + deviance(t.b, -t.gap, t.y, n)
}

func (t Beta) tail() tail {
	if nearCentre(min(t.a, t.b), t.gap) {
		return centralTail(t.a, t.b, t.gap, t.deviance())
	}
	// The expansions below converge quickly for x < (a+1)/(a+b+2). At a huge b, rounding
	// lets in a gap of 1, from which the fraction would start at 0.
	upper := t.gap > t.y.value-t.x.value || t.gap == 1
	if upper {
		t = t.mirror()
	}
	if a, b, x := t.a, t.b, t.x.value; a < smallShape {
		return tail{a*t.x.Log() - logPowerLaw(a, b) + smallShapeSeries(a, x, b*x), upper}
	}
	return tail{t.LogKernel() - fast.Log(t.fraction()), upper}
}

// logPowerLaw is log(a·B(a, b)): near 0, Iₓ(a, b) is xᵃ over its exponential.
func logPowerLaw(a, b float64) float64 {
	if a > 1 {
		return fast.Log(a) + LogBeta(a, b)
	}
	return LogGammaRatio(1, a) - LogGammaRatio(b, a)
}

// fraction is the kernel over Iₓ(a, b), by the continued fraction of DiDonato and
// Morris (ACM TOMS 18, 1992). Written in the gap, it does not cancel where x is
// near the mean or near 1, as the usual form does.
func (t Beta) fraction() float64 {
	a, b, x, y := t.a, t.b, t.x.value, t.y.value
	value := a / (a + 1) * (1 - t.gap)
	c, d := value, math.Inf(1)
	for n := 1.0; n < maxTerms; n++ {
		width := a + (2*n - 1)
		shrunk := (b - n) * x / width
		above := (a + (n - 1)) / width * (a*x + (b+(n-1))*x)
		below := n + n*shrunk + (a+n)/(width+2)*(1-t.gap+n*(1+y))
		c, d = below+n*shrunk*(above/c), below+n*shrunk*(above/d)
		value *= c / d
		if math.Abs(c-d) <= 4*epsilon*math.Abs(d) {
			break
		}
	}
	return value
}

// BetaInverse is the x, with y = 1 − x, at which BetaTail is p.
func BetaInverse(a, b, p float64, upper bool) (x, y float64) {
	t := BetaAtOdds(a, b, BetaInverseOdds(a, b, p, upper))
	return t.x.value, t.y.value
}

// BetaInverseOdds is the odds x/(1−x) at which BetaTail is p.
func BetaInverseOdds(a, b, p float64, upper bool) Wide {
	p, upper = smaller(p, upper)
	switch {
	case upper:
		return BetaInverseOdds(b, a, p, false).Inverse()
	case p == 0:
		return Exactly(0)
	case p == 0.5 && a == b:
		return Exactly(1)
	case min(a, b) > hugeShape:
		return Ratio(a, 1, b).timesExp(logOddsGuess(a, b, p))
	}
	target := tail{fast.Log(p), false}
	// The power laws of the two ends give log x and log y, each of which is right
	// within a factor 1 + O(its slack).
	logX, logY := (target.log+logPowerLaw(a, b))/a, (math.Log1p(-p)+logPowerLaw(b, a))/b
	slackX, slackY := logX+math.Log1p(b/(a+1)), logY+math.Log1p(a/(b+1))
	origin, s := Ratio(a+1, 1, b+1), 0.0
	switch {
	case slackX < logNegligible:
		return exponential(logX)
	case slackY < logNegligible:
		return exponential(-logY)
	case slackX < -1.5:
		origin = exponential(logX - Log1mExp(logX))
	case slackY < -1.5:
		origin = exponential(Log1mExp(logY) - logY)
	case min(a, b) > 1:
		origin, s = Ratio(a, 1, b), logOddsGuess(a, b, p)
	}
	return origin.timesExp(solve(target, s, func(s float64) (tail, float64, float64) {
		t := BetaAtOdds(a, b, origin.timesExp(s))
		return t.tail(), t.LogKernel(), t.gap
	}))
}

// logOddsGuess approximates log(odds·b/a) at the lower tail p. The odds are a
// ratio of two gamma variables, which share the normal score between them.
func logOddsGuess(a, b, p float64) float64 {
	z := NormalQuantile(p)
	return wilsonHilferty(a, z/math.Sqrt(1+a/b)) - wilsonHilferty(b, -z/math.Sqrt(1+b/a))
}
