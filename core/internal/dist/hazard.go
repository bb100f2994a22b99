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

// exponentialTransform names the method that maps ziggurat exponentials to a law.
const exponentialTransform = "exponential-transform"

var byExponential = []string{exponentialTransform, law.Inversion}

// hazardMap describes a law that has exp(−hazard(x)) as one of its tails, so
// that hazard(X) is a standard exponential.
type hazardMap interface {
	Support() (lo, hi float64)
	LogPDF(x float64) float64
	Moments() (mean, variance float64)
	hazard(x float64) float64
	// logHazard is the logarithm of a hazard so small that it may underflow.
	logHazard(x float64) float64
	// at is the inverse of hazard.
	at(e float64) float64
	// atAll replaces each e by at(e), with the fast exp and log.
	atAll(es []float64)
}

// hazardLaw completes a hazardMap, and is its tuned sampler.
type hazardLaw struct {
	hazardMap
	side law.Side // the tail that is exp(−hazard)
}

func hazardDist(a *law.Args, m hazardMap, side law.Side) *law.Dist {
	l := &hazardLaw{m, side}
	return tunedUnlessInverted(a, l, l)
}

func (l *hazardLaw) Tail(x float64, side law.Side) float64 {
	return exponentialTail(l.hazard(x), side == l.side)
}

func (l *hazardLaw) LogFarTail(x float64, side law.Side) float64 {
	if side == l.side {
		return -l.hazard(x)
	}
	return l.logHazard(x)
}

func (l *hazardLaw) Inverse(p float64, side law.Side) float64 {
	return l.at(exponentialReach(p, side == l.side))
}

func (l *hazardLaw) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	fillNotedExponentials(g, out, 1, t)
	l.atAll(out)
}

// drawByHazard is one draw of a hazardLaw, given its atAll.
func drawByHazard(g *rng.Gen, atAll func(es []float64)) float64 {
	e := g.Cell()
	e[0] = kernel.Exponential(g)
	atAll(e)
	return e[0]
}

// leastQuickShape is the shape below which a power of E may leave the range of
// doubles before the scale brings it back, so that atAll must use exactlyAt.
const leastQuickShape = 0.1

// exactlyAt is atAll without its shortcuts.
func exactlyAt(at func(e float64) float64, es []float64) {
	for i, e := range es {
		es[i] = at(e)
	}
}

func fillNotedExponentials(g *rng.Gen, out []float64, scale float64, t *trace.Log) {
	kernel.FillExponential(g, out, scale, nil)
	if t.Wants() {
		t.Step("exponential", out[0])
	}
}

// exponentialTail is a tail of the standard exponential law.
func exponentialTail(e float64, upper bool) float64 {
	if upper {
		return math.Exp(-e)
	}
	return -math.Expm1(-e)
}

// exponentialLogTail is the logarithm of exponentialTail.
func exponentialLogTail(e float64, side law.Side) float64 {
	if side == law.Upper {
		return -e
	}
	return special.Log1mExp(-e)
}

// exponentialReach is the inverse of exponentialTail.
func exponentialReach(p float64, upper bool) float64 {
	if upper {
		return -fast.Log(p)
	}
	return -math.Log1p(-p)
}

// powerAll replaces each x > 0 by x^y.
func powerAll(xs []float64, y float64) {
	fast.LogAll(xs)
	expTimesAll(xs, y)
}

// expTimesAll replaces each x by exp(c·x). An infinite c is taken as the largest
// finite one, so that x = 0 still gives 1.
func expTimesAll(xs []float64, c float64) {
	stretchAll(xs, 0, min(max(c, -math.MaxFloat64), math.MaxFloat64))
	fast.ExpAll(xs)
}

// logOver is log(x/y), accurate also where that is near 0, since a large shape
// multiplies it.
func logOver(x, y float64) float64 {
	switch r := x / y; {
	case r > 0.5 && r < 2:
		return math.Log1p((x - y) / y)
	case r > 1e-300 && r < 1e300:
		return math.Log(r)
	}
	return fast.Log(x) - fast.Log(y)
}

// timesExp is scale·eˣ, where eˣ alone may be out of range.
func timesExp(scale, x float64) float64 {
	if math.Abs(x) < 700 {
		return scale * math.Exp(x)
	}
	return math.Exp(x + fast.Log(scale))
}

// logPower is log xᶜ from log x, with x⁰ = 1 also at x = 0.
func logPower(logX, c float64) float64 {
	if c == 0 {
		return 0
	}
	return c * logX
}

// logGammaBend is log Γ(x+2t) − 2 log Γ(x+t) + log Γ(x), which is the logarithm
// of E[Y²]/E[Y]² for Y the power t of a gamma variable of shape x. Where its
// terms would cancel, it is summed as a series in Hurwitz's zeta function.
func logGammaBend(x, t float64) float64 {
	x += t
	if math.Abs(t) > x/8 {
		return special.LogGammaRatio(x, t) + special.LogGammaRatio(x, -t)
	}
	sum, power := 0.0, 1.0
	for m := 1.0; m < 12; m++ {
		power *= t / x * (t / x)
		sum += power / m * scaledPowerSum(2*m, x, math.Inf(1))
	}
	return sum
}

// momentsFromLogs gives the mean and variance of scale·Y, from log E[Y] and
// log(E[Y²]/E[Y]²).
func momentsFromLogs(scale, logMean, bend float64) (mean, variance float64) {
	mean = timesExp(scale, logMean)
	if math.IsInf(logMean, 0) {
		return mean, mean
	}
	sd := timesExp(scale, logMean+special.LogSubExp(bend, 0)/2)
	return mean, sd * sd
}

// quickExpm1 is eˣ − 1 to about 1e-14 of itself.
func quickExpm1(x float64) float64 {
	if math.Abs(x) < 0x1p-6 {
		return x * (1 + x*(1./2+x*(1./6+x*(1./24+x*(1./120+x*(1./720+x*(1./5040)))))))
	}
	return fast.Exp(x) - 1
}
