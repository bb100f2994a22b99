package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/special"
)

// stable is the law at location 0. Its functions come from Zolotarev's integrals, in the
// form of Nolan, "Numerical calculation of stable densities and distribution
// functions" (1997).
type stable struct {
	alpha, beta float64
	scale       float64 // 1 unless alpha is below wideAlpha
}

// stablePart is one of the functions at a point. On the positive side, inner is
// the cdf and outer the survival function.
type stablePart int

const (
	stableDensity stablePart = iota
	stableInner
	stableOuter
)

func (l *stable) Support() (lo, hi float64) {
	lo, hi = math.Inf(-1), math.Inf(1)
	if l.alpha < 1 && l.beta == 1 {
		lo = 0
	} else if l.alpha < 1 && l.beta == -1 {
		hi = 0
	}
	return lo, hi
}

func (l *stable) Moments() (mean, variance float64) {
	switch {
	case l.alpha == 2:
		return 0, 2
	case l.alpha > 1:
		return 0, math.Inf(1)
	case math.Abs(l.beta) == 1:
		return l.beta * math.Inf(1), math.Inf(1)
	}
	return math.NaN(), math.NaN()
}

// centre is where the body of the law lies; it is the origin of Nolan's S0.
func (l *stable) centre() float64 {
	if l.alpha == 1 {
		return 0
	}
	return l.beta * halfTurnTan(l.alpha) * l.scale
}

func (l *stable) LogPDF(x float64) float64 { return l.log(x, stableDensity) }

func (l *stable) smallTail(x float64) (float64, law.Side) {
	if x > l.centre() {
		return l.log(x, stableOuter), law.Upper
	}
	return l.log(x, stableInner), law.Lower
}

func (l *stable) lean() float64 {
	switch alpha := max(l.alpha, leastAlpha); {
	case alpha != 1:
		return -math.Atan(l.beta*halfTurnTan(alpha)) / (alpha * math.Pi)
	case math.Abs(l.beta) < 1e-5:
		const euler = 0.5772156649015329
		return -2 * euler / (math.Pi * math.Pi) * l.beta // and a term in β³
	}
	return math.NaN()
}

func (l *stable) rough(z float64) float64 {
	// The power law of the tail, less its value at the median; or a bell, if further.
	weight := stableTailWeight(l.alpha, math.Copysign(1, z)*l.beta)
	reach := fast.Pow(weight/special.NormalCDF(-math.Abs(z)), 1/l.alpha) - fast.Pow(2*weight, 1/l.alpha)
	return l.centre() + l.scale*math.Copysign(max(reach, math.Abs(z)*l.alpha*l.alpha/3), z)
}

// stableTailWeight is the limit of x^α·P(X > x).
func stableTailWeight(alpha, beta float64) float64 {
	alpha = max(alpha, leastAlpha)
	return math.Exp(special.LogGamma(alpha)) * sinPi(min(alpha, 2-alpha)/2) * (1 + beta) / math.Pi
}

// nearOne is how close alpha may come to 1 before the integrals, which divide by
// alpha − 1, drown in rounding.
const nearOne = 0x1p-16

// log is the logarithm of a function at x. About its centre the law is smooth in
// alpha, so near 1 the value is interpolated from both sides.
func (l *stable) log(x float64, part stablePart) float64 {
	offset := (l.alpha - 1) / nearOne
	switch {
	case l.alpha == 2 && part == stableDensity:
		return special.NormalLogPDF(x/math.Sqrt2) - math.Ln2/2
	case l.alpha == 2:
		return special.NormalLogCDF(-outward(part == stableOuter) * x / math.Sqrt2)
	case math.Abs(offset) >= 1:
		return stableLog(l.alpha, l.beta, x, l.scale, part)
	case offset != 0:
		// The centre is −2β/πε + πβε/6 for ε = α − 1, too large for one double's digits.
		const high = 0x1.45f306dc9c883p-1
		epsilon := l.alpha - 1
		top, topRest := special.TwoProduct(high, l.beta)
		back, backRest := special.TwoProduct(top/epsilon, epsilon)
		x = x + top/epsilon + (top-back-backRest+topRest+(2/math.Pi-high)*l.beta)/epsilon - math.Pi/6*l.beta*epsilon
	}
	if math.Abs(l.beta) == 1 && x*l.beta < -10 {
		if depth := lightDepth(l.alpha, math.Abs(x)); depth > 1e12 {
			return -depth // which falls too steeply with alpha to be interpolated
		}
	}
	nodes := []float64{-1, 1, -3, 3}
	if x*l.beta > -1 || math.Abs(l.beta) < 0.9 {
		nodes = nodes[:2] // only a light tail bends enough to need a cubic
	}
	sum, least, most := 0.0, math.Inf(1), math.Inf(-1)
	for _, node := range nodes {
		alpha, weight := 1+node*nearOne, 1.0
		for _, other := range nodes {
			if other != node {
				weight *= (offset - other) / (node - other)
			}
		}
		log := stableLog(alpha, l.beta, x+l.beta*halfTurnTan(alpha), 1, part)
		sum, least, most = sum+weight*log, min(least, log), max(most, log)
	}
	if math.IsNaN(sum) {
		return least
	}
	return min(max(sum, least), most)
}

// lightDepth is the leading term of −log f and of −log F at a distance y from the
// centre, on the light side of a law with |β| = 1 and an alpha near 1.
func lightDepth(alpha, y float64) float64 {
	epsilon := alpha - 1
	if epsilon == 0 {
		epsilon = 1e-200
	}
	sine, half := sinPi(epsilon/2), sinPi(epsilon/4)
	return epsilon / sine * math.Exp(alpha*(math.Log1p(max(y*sine-2*half*half, -1))-math.Log1p(epsilon))/epsilon)
}

// zolotarev is the function g of an angle φ from 0 to length, for a point x > 0. It
// is monotone, and each function of the law is an integral of exp(−g), 1 − exp(−g) or
// g·exp(−g). Every angle is kept with its supplement, so that no sine loses digits.
type zolotarev struct {
	alpha   float64
	length  float64
	before  float64 // π − length
	after   float64 // π − α·length
	cosine  float64 // of atan(β·tan(πα/2))
	x, logX float64 // x is 0 where only its logarithm is in range
}

func newZolotarev(alpha, beta, x, logX float64) *zolotarev {
	if math.Abs(logX) > 700 {
		x = 0
	}
	sin, cos := sinPi(min(alpha, 2-alpha)/2), sinPi((1-alpha)/2)
	// α·length is πα/2 + atan(β·tan(πα/2)), the argument of a product.
	up, sign := sin*math.Abs(cos), math.Copysign(1, cos)
	along := sign * (cos*cos - beta*sin*sin)
	return &zolotarev{
		alpha:  alpha,
		length: math.Atan2(up*(1+beta), along) / alpha,
		before: math.Atan2(up*(1-beta), sign*(cos*cos+beta*sin*sin)) / alpha,
		after:  math.Atan2(up*(1+beta), -along),
		cosine: 1 / math.Hypot(1, beta*sin/cos),
		x:      x,
		logX:   logX,
	}
}

// at returns log g where φ/(length − φ) is odds, and dφ/d(log odds).
func (z *zolotarev) at(odds float64) (logG, stretch float64) {
	alpha := z.alpha
	rest := z.length / (1 + odds)
	phi := rest * odds
	supplement := z.before + (1-alpha)*phi
	if alpha > 1 {
		supplement = z.after + (alpha-1)*rest
	}
	first := sinPi(min(rest, z.before+phi) * (1 / math.Pi))
	second := sinPi(min(alpha*phi, z.after+alpha*rest) * (1 / math.Pi))
	third := sinPi(min(rest+alpha*phi, supplement) * (1 / math.Pi))
	ratio := z.cosine * first / second
	log := fast.Log(z.x * ratio)
	if math.Abs(log) > 700 {
		log = z.logX + fast.Log(ratio)
	}
	return alpha/(alpha-1)*log + fast.Log(third/(first*z.cosine)), phi / (1 + odds)
}

// widestOdds leaves room for the smallest angles without underflow.
const widestOdds = 1e250

// stableLog is the logarithm of a function at any x, for alpha neither 2 nor near 1.
func stableLog(trueAlpha, beta, x, scale float64, part stablePart) float64 {
	if x < 0 || x == 0 && beta < 0 {
		if x, beta = -x, -beta; part != stableDensity {
			part = stableInner + stableOuter - part
		}
	}
	alpha, logX := max(trueAlpha, leastAlpha), logOver(x, scale)
	z := newZolotarev(alpha, beta, x/scale, logX)
	var log float64
	switch {
	case z.length == 0 && x > 0 || alpha*logX > 100 && beta > -1: // no mass, or the power law
		if log = fast.Log(stableTailWeight(alpha, beta)) - alpha*logX; part == stableInner {
			return special.Log1mExp(log)
		}
	case x == 0 || z.before > 0 && logX < -300 && logX+special.LogGammaRatio(1/alpha, 1/alpha) < -60: // as at 0
		switch part {
		case stableInner:
			return fast.Log(z.before / math.Pi)
		case stableOuter:
			return fast.Log(z.length / math.Pi)
		}
		return special.LogGamma(1+1/alpha) + fast.Log(sinPi(min(z.before, z.length)/math.Pi)/math.Pi) + fast.Log(z.cosine)/alpha - fast.Log(scale)
	default:
		log = z.logIntegral(part) - fast.Log(math.Pi)
		if part == stableDensity {
			log -= fast.Log(math.Abs(alpha - 1))
		}
		if part == stableInner {
			log = special.LogAddExp(log, fast.Log(z.before/math.Pi))
		}
	}
	if part == stableDensity {
		log += fast.Log(trueAlpha) - fast.Log(x)
	}
	return log
}

// logIntegral works in the log odds of the angle, where the integrand has at most
// two features: a step or a spike where g has risen by 1 from its least value, and
// the broad hump of the change of variable.
func (z *zolotarev) logIntegral(part stablePart) float64 {
	// rising is 1 if g rises with the odds, and −1 if it falls.
	rising, sharpness := math.Copysign(1, 1-z.alpha), math.Abs(z.alpha-1)
	falls := (part == stableOuter) == (z.alpha > 1) // the integrand is exp(−g)
	floor, _ := z.at(fast.Pow(widestOdds, -rising))
	least := fast.Exp(floor)
	if least > 1e7 { // a light tail, where g is least·(1 + αφ²/2) and Laplace's method serves
		log := (fast.Log(math.Pi/2/z.alpha)-floor)/2 - least
		switch {
		case part == stableDensity:
			return log + min(floor, 1e3)
		case falls:
			return log
		}
		return fast.Log(z.length)
	}
	level := math.Log1p(least)
	origin := numeric.Root(func(odds float64) float64 {
		logG, _ := z.at(odds)
		return rising * (logG - level)
	}, func(miss float64) float64 { return fast.Exp(-min(max(miss*sharpness, -5), 5)) }, 1/widestOdds, widestOdds, 0.2/(1+least))
	sum := numeric.NewIntegral(func(s float64) float64 {
		logG, stretch := z.at(timesExp(origin, s))
		switch g := fast.Exp(logG); {
		case part == stableDensity:
			return logG - g + fast.Log(stretch)
		case falls:
			return fast.Log(stretch) - g
		case logG < -30:
			return logG + fast.Log(stretch)
		default:
			return fast.Log(-quickExpm1(-g)) + fast.Log(stretch)
		}
	}, 1e-9+4e-15*(1+least)/sharpness)
	// The first panels are as wide as the step, which the slope of log g shows.
	here, _ := z.at(origin)
	there, _ := z.at(origin * (1 + sharpness/64))
	width := min(3, sharpness/16/math.Abs(there-here)/(1+least))
	hump := -fast.Log(origin)
	outwards := math.Copysign(1, hump)
	sum.Add(0, -45*outwards, width)
	sum.Add(0, hump, width)
	sum.Add(hump, hump+45*outwards, max(width, min(3, math.Abs(hump))))
	return sum.Log
}
