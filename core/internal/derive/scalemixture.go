package derive

import (
	"math"

	"variate/core/internal/expect"
	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
)

// A scale mixture is S·Z for a standard normal Z and a random S, with the density
// E[φ(x/S)/S] (Andrews and Mallows, "Scale mixtures of normal distributions",
// 1974). A variance of exactly 0 gives an atom at 0.
var scaleMixtureFamily = law.Family{
	Type: "scaleMixture", Title: "Scale mixture of normals", Group: law.Built,
	Doc: "A normal of mean 0 whose variance, or precision, is itself random.",
	Params: []law.Param{
		{Name: "precision", Doc: "distribution of 1/variance", Kind: law.Distribution, Need: law.Optional},
		{Name: "variance", Doc: "distribution of the variance", Kind: law.Distribution, Need: law.Optional},
	},
	Methods: []string{"composition"},
	Example: "scaleMixture(precision = gamma(shape = 2.5, rate = 2.5))",
	Build:   buildScaleMixture,
}

func init() { law.Register(&scaleMixtureFamily) }

type scaleMixture struct {
	name   string // of the parameter
	mixing *law.Dist
	power  float64  // S is the mixing variable to this power, ±½
	halves [2]rule  // of log S
	atZero *float64 // the log density at 0, once known
}

func buildScaleMixture(a *law.Args) *law.Dist {
	l := &scaleMixture{name: a.OneOf("precision", "variance"), power: 0.5}
	if l.mixing = a.Univariate(l.name); l.name == "precision" {
		l.power = -0.5
	}
	d := &law.Dist{Sampler: law.WithCost(l.mixing.Cost()+1, l), Bytes: 1 << 16}
	switch {
	case l.mixing.Law == nil:
	case l.mixing.Deferred():
		if d.Law = (&law.Lazy{Make: func() *law.Dist { return l.complete(&law.Dist{}) }}); l.mixing.Nature != law.Continuous && l.power > 0 {
			d.Nature = law.Mixed
		}
	default:
		return l.complete(d)
	}
	return d
}

// complete gives d its law.
func (l *scaleMixture) complete(d *law.Dist) *law.Dist {
	lo, hi := l.mixing.Support()
	if lo < 0 && (l.mixing.Args.Depth == 0 || l.mixing.CDF(0) > expect.Negligible) || l.power < 0 && l.mixing.Mass(0) > 0 {
		fault.Refuse(l.name, l.name+" must be positive, but its distribution reaches %v; truncate it or choose another", lo)
	}
	if hi == 0 {
		return law.PointMass(0)
	}
	if d.Law = l; l.mixing.Mass(0) > 0 {
		d.Nature = law.Mixed
	}
	of, toLog := l.mixing, math.Log
	if of.Nature == law.Continuous {
		of, toLog = &law.Dist{Law: logLaw{of.Law, of}}, func(y float64) float64 { return y }
	}
	for i := range l.halves {
		l.halves[i] = rule{of: of, side: i == 1, rise: 1, guide: func(y float64) float64 {
			return min(max(l.power*toLog(y), logNoScale), logEndlessScale)
		}}
	}
	return d
}

// These stand for the log of an S that is 0 or infinite.
const logNoScale, logEndlessScale = -700, 750

// farTail is the part of a positive law that doubles can barely hold. S is only the
// root of such a value, and may be well in range. So the law is continued as the
// power that it shows at the edge, which is exact for a gamma and its relatives.
type farTail struct {
	side                   law.Side
	logEdge, logMass, pace float64 // pace is the change of log y for a unit of log mass
}

// farTailAt returns the tail that y lies in, or nil.
func farTailAt(d *law.Dist, y float64) *farTail {
	edge := min(max(y, 1e-305), 1e305)
	if edge == y || d.Law == nil || d.Nature != law.Continuous {
		return nil
	}
	f := &farTail{side: y > edge, logEdge: math.Log(edge)}
	f.logMass = math.Log(d.Tail(edge, f.side))
	if f.pace = law.Excess(math.Exp(f.logMass-d.LogPDF(edge)-f.logEdge), 0, f.side); !numeric.Finite(f.pace) || f.pace == 0 {
		return nil
	}
	return f
}

// logLaw has the quantiles of log Y.
type logLaw struct {
	law.Law
	of *law.Dist
}

func (logLaw) Support() (lo, hi float64) { return -infinity, infinity }

func (l logLaw) Inverse(p float64, side law.Side) float64 {
	y := max(l.of.Inverse(p, side), 0)
	f := farTailAt(l.of, y)
	if f == nil {
		return math.Log(y)
	}
	if side != f.side {
		p = 1 - p
	}
	return f.logEdge + f.pace*(math.Log(p)-f.logMass)
}

func (l *scaleMixture) sd(y float64) float64 {
	if l.power < 0 {
		return 1 / math.Sqrt(y)
	}
	return math.Sqrt(y)
}

func (l *scaleMixture) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	for i := range out {
		l.mixing.Sampler.Fill(g, out[i:i+1], nil)
		y, z := out[i], kernel.Normal(g)
		if !(y >= 0) {
			fault.Refuse(l.name, l.name+" must be positive, but %v was drawn; choose another distribution for it", y)
		}
		sd := l.sd(y)
		if (y < 1e-300 || y > 1e300) && !l.mixing.Deferred() {
			if f := farTailAt(l.mixing, y); f != nil {
				sd = fast.Exp(l.power * (f.logEdge + f.pace*fast.Log(g.Open())))
			}
		}
		if out[i] = 0; z != 0 && sd != 0 {
			out[i] = sd * z
		}
		if t.Wants() {
			t.Step(l.name, y, "sd", sd, "z", z)
		}
	}
}

// average is the mean of term(1/S), which is at most bound.
func (l *scaleMixture) average(bound float64, term func(inverse float64) float64) (sum float64) {
	for i := range maxStretches {
		rest := 0.0
		for h := range l.halves {
			s := l.halves[h].at(i)
			for j, v := range s.values {
				if v > logNoScale || l.mixing.Nature == law.Continuous {
					sum += s.weights[j] * term(fast.Exp(-v))
				}
			}
			rest += s.rest
		}
		if rest*bound <= 1e-14*sum {
			break
		}
	}
	return sum
}

func (*scaleMixture) Support() (lo, hi float64) { return -infinity, infinity }

func (l *scaleMixture) Mass(x float64) float64 {
	if x != 0 {
		return 0
	}
	return l.mixing.Mass(0)
}

func (l *scaleMixture) LogPDF(x float64) float64 {
	log := l.RoughLogPDF(x)
	// Far out, the rules' sum underflows before they run out.
	if log+min(math.Log(math.Abs(x)), 0) < logRuleReach && math.Abs(x) > 1e-200 {
		return l.logMean(x, func(z, logS float64) float64 { return special.NormalLogPDF(z) - logS })
	}
	return log
}

// RoughSupport implements law.Rough.
func (l *scaleMixture) RoughSupport() (lo, hi float64) { return l.Support() }

// RoughLogPDF implements law.Rough, by the rules alone.
func (l *scaleMixture) RoughLogPDF(x float64) float64 {
	if mass := l.Mass(x); mass > 0 {
		return math.Log(mass)
	}
	if x == 0 {
		if l.atZero == nil {
			mean := expect.Mean(l.mixing, l.ofScale(func(logS float64) float64 { return -logS }))
			if numeric.Finite(mean) && !l.mixing.Deferred() {
				if same := meanOf(l.mixing, func(y float64) float64 { return 1 / l.sd(y) }); math.Abs(same-mean) < 1e-10*mean {
					mean = same
				}
			}
			log := math.Log(mean) - special.LogSqrt2Pi
			l.atZero = &log
		}
		return *l.atZero
	}
	mean := l.average(1/math.Abs(x), func(inverse float64) float64 {
		z := x * inverse
		return inverse * fast.Exp(-z*z/2)
	})
	return math.Log(mean) - special.LogSqrt2Pi
}

// logRuleReach is the log of the least mean to which the rules' farthest tails add nothing.
const logRuleReach = -645

// ofScale is the function of the mixing variable whose logarithm is logTerm(log S).
func (l *scaleMixture) ofScale(logTerm func(logS float64) float64) expect.Function {
	return expect.Function{At: func(y, logY float64) (term, log float64) {
		if log = logTerm(l.power * logY); y < 0 {
			return 0, -infinity
		}
		return fast.Exp(log), log
	}}
}

// logMean is the log of the mean of exp(logTerm(−|x|/S, log S)), however small.
func (l *scaleMixture) logMean(x float64, logTerm func(z, logS float64) float64) float64 {
	logX := math.Log(math.Abs(x))
	term := func(logS float64) float64 {
		if logS == -infinity {
			return logS
		}
		return logTerm(-math.Exp(logX-logS), logS)
	}
	// Near the end of the doubles, the tail of S is continued if it is a power.
	var e numeric.Estimate
	logTail := func(logS float64) float64 { return l.mixing.LogTail(math.Exp(logS/l.power), l.power > 0) }
	if logX > 300 {
		outer, middle := logTail(340), logTail(310)
		if rate := (middle - outer) / 30; math.Abs(logTail(280)-2*middle+outer) < 1e-9 && rate > 0 {
			e = numeric.Improper{Lo: -infinity, Hi: infinity, Centre: logX, Unit: 1, F: func(logS float64) (float64, bool) {
				return term(logS) + outer + math.Log(rate) - rate*(logS-340), false
			}}.Integrate()
		}
	}
	if e.Size == 0 {
		e = expect.Of(l.mixing, l.ofScale(term))
	}
	if e.Shift < -1e11 { // no width counts beside that
		return e.Shift
	}
	log := math.Log(e.Value) + e.Shift
	if e.Size > 0 && !e.Within(1e-10*max(math.Abs(log), 1)) {
		panic(fault.New(fault.Unsupported, "this value depends on a %v too far out to compute", l.name))
	}
	return log
}

// LogFarTail implements law.FarTailer.
func (l *scaleMixture) LogFarTail(x float64, _ law.Side) float64 {
	return l.logMean(x, func(z, _ float64) float64 { return special.NormalLogCDF(z) })
}

func (l *scaleMixture) Tail(x float64, side law.Side) float64 {
	outer := (1 - l.mixing.Mass(0)) / 2
	if x != 0 {
		outer = l.average(0.5, func(inverse float64) float64 { return special.NormalCDF(-math.Abs(x) * inverse) })
	}
	if (x < 0) == (side == law.Lower) {
		return outer
	}
	return 1 - outer
}

func (l *scaleMixture) Inverse(p float64, side law.Side) float64 {
	outer := min(p, 1-p)
	if outer >= l.Tail(0, law.Upper) {
		return 0
	}
	gap := func(x float64) float64 { return math.Log(outer / max(l.Tail(x, law.Upper), 1e-308)) }
	// Stride away from the quantile that the median of S would give.
	near := l.sd(l.mixing.Quantile(0.5)) * -special.NormalQuantile(outer)
	near = min(max(near, 1e-300), 1e300)
	far, enough := near, gap(near) >= 0
	for ratio := 2.0; far > 0 && numeric.Finite(far) && gap(far) >= 0 == enough; ratio *= ratio {
		if near = far; enough {
			far /= ratio
		} else {
			far *= ratio
		}
	}
	x := numeric.Illinois(gap, min(near, far), max(near, far))
	if (p < 0.5) == (side == law.Lower) {
		return -x
	}
	return x
}

// Mean is 0 where S has one.
func (l *scaleMixture) Mean() float64 {
	return 0 * expect.Mean(l.mixing, l.ofScale(func(logS float64) float64 { return logS }))
}

func (l *scaleMixture) Moments() (mean, variance float64) {
	if mean = l.Mean(); math.IsNaN(mean) {
		return mean, mean
	}
	return 0, expect.Mean(l.mixing, l.ofScale(func(logS float64) float64 { return 2 * logS }))
}
