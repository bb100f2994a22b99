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
	power  float64        // S is the mixing variable to this power, ±½
	halves [2]expect.Rule // of log S
}

func buildScaleMixture(a *law.Args) *law.Dist {
	l := &scaleMixture{name: a.OneOf("precision", "variance"), power: 0.5}
	if l.mixing = a.Univariate(l.name); l.name == "precision" {
		l.power = -0.5
	}
	d := &law.Dist{Sampler: law.WithCost(l.mixing.Cost()+1, l), Bytes: 1 << 16}
	if l.mixing.Law == nil {
		return d
	}
	lo, hi := l.mixing.Support()
	if lo < 0 || l.power < 0 && l.mixing.Mass(0) > 0 {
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
		of, toLog = &law.Dist{Law: logLaw{of.Law, of}}, expect.Identity
	}
	for i := range l.halves {
		l.halves[i] = expect.Rule{Of: of, Side: i == 1, Rise: 1, Guide: func(y float64) float64 {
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
	y := l.of.Inverse(p, side)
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
		if y < 1e-300 || y > 1e300 {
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
	for i := range expect.MaxStretches {
		rest := 0.0
		for h := range l.halves {
			s := l.halves[h].At(i)
			for j, v := range s.Values {
				sum += s.Weights[j] * term(fast.Exp(-v))
			}
			rest += s.Rest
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
	if mass := l.Mass(x); mass > 0 {
		return math.Log(mass)
	}
	var mean float64
	if x == 0 {
		mean, _ = expect.Moments(l.mixing, func(y float64) float64 { return 1 / l.sd(y) })
	} else {
		mean = l.average(1/math.Abs(x), func(inverse float64) float64 {
			z := x * inverse
			return inverse * fast.Exp(-z*z/2)
		})
	}
	return math.Log(mean) - special.LogSqrt2Pi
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

func (l *scaleMixture) Moments() (mean, variance float64) {
	sd, spread := expect.Moments(l.mixing, l.sd)
	if !numeric.Finite(sd) {
		return math.NaN(), math.NaN()
	}
	return 0, spread + sd*sd
}
