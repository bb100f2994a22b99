package custom

import (
	"math"

	"variate/core/internal/expect"
	"variate/core/internal/fault"
	"variate/core/internal/formula"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
)

// X = F⁻(U), where F⁻(u) is the least x with F(x) ≥ u. Either function gives the
// other by a search that is exact to the last bit. Both resolve the upper tail
// only to about 1e-16, since 1 − F is all that is known of it.
var inversionFamily = law.Family{
	Type: "inversion", Title: "Your own cdf or quantile", Group: law.OwnDensity,
	Doc: "Passes a uniform through your quantile function, or through the inverse of your cdf.",
	Params: []law.Param{
		{Name: "quantile", Doc: "quantile function on (0, 1)", Kind: law.Formula, Need: law.Optional},
		{Name: "cdf", Doc: "distribution function, which may have jumps and flat parts", Kind: law.Formula, Need: law.Optional},
		{Name: "support", Doc: "the interval that holds the mass", Kind: law.Interval, Need: law.Optional},
		law.ConstantsParam,
	},
	Methods: []string{law.Inversion},
	Example: `inversion(cdf = "1 - exp(-x^2)", support = [0, Inf])`,
	Build: func(a *law.Args) *law.Dist {
		name := a.OneOf("quantile", "cdf")
		l := &inverted{given: formula.Arg(a, name), lo: -infinity, hi: infinity}
		if ends := a.Numbers("support"); ends != nil {
			l.lo, l.hi = ends[0], ends[1]
		}
		d := &law.Dist{Law: l}
		if name == "cdf" {
			l.pair = newByCDF(l, false)
			d.Sampler = law.WithCost(30, law.ByInversion(d))
		} else {
			q := newByQuantile(l)
			l.pair, d.Sampler = q, q
		}
		l.nature = l.classify()
		d.Nature = l.nature
		return d
	},
}

func init() { law.Register(&inversionFamily) }

// pair is a cdf and its generalised inverse, one of which the user gave.
type pair interface {
	cdf(x float64) float64
	quantile(u float64) float64
	density(x float64) float64
	// atomic reports whether the quantile at node i of the levels may be an atom.
	atomic(i int) (x float64, maybe bool)
}

type inverted struct {
	pair
	given   *formula.Formula
	lo, hi  float64
	nature  law.Nature
	moments expect.Cached

	logSlope *formula.Formula // made on first use
}

const (
	cells = 256
	// slack is the rounding that a cdf is allowed, and the least jump that counts.
	slack = 1e-12
	// leastUpperTail is the least 1 − F whose logarithm has ten digits.
	leastUpperTail = 1e-7
)

// level spreads the nodes 0…cells evenly, but for the outer two, which lie deep
// in the tails.
func level(i int) float64 { return min(max(float64(i)/cells, 1e-10), 1-1e-10) }

func (l *inverted) Support() (lo, hi float64) { return l.lo, l.hi }

func (l *inverted) Tail(x float64, side law.Side) float64 {
	if side == law.Upper {
		return 1 - l.cdf(x)
	}
	return l.cdf(x)
}

func (l *inverted) Inverse(p float64, side law.Side) float64 {
	if side == law.Upper {
		if u := 1 - p; 1-u > p {
			return l.quantile(numeric.NextUp(u))
		}
		return l.quantile(1 - p)
	}
	return l.quantile(p)
}

func (l *inverted) HasExactDensity() bool {
	_, byCDF := l.pair.(*byCDF)
	return byCDF && l.given.Symbolic()
}

// LeastTail is where 1 − F has too few digits, or F itself where a formula such as
// 1 − exp(−x) cancels and its density can take over.
func (l *inverted) LeastTail(side law.Side) float64 {
	switch {
	case l.HasExactDensity() && l.nature == law.Continuous:
		return 1e-5
	case side == law.Upper:
		return leastUpperTail
	}
	return law.FarTail
}

// LogFarTail integrates the density, if that accounts for the tail.
func (l *inverted) LogFarTail(x float64, side law.Side) float64 {
	p, end := l.Tail(x, side), l.lo
	if side == law.Upper {
		end = l.hi
	}
	if l.HasExactDensity() && (l.nature == law.Continuous || l.nature == law.Mixed && l.Mass(x) == 0) {
		if log := law.LogIntegralFrom(l.LogPDF, x, end); math.Abs(math.Exp(log)-p) < 1e-14 {
			return log
		}
	}
	if side == law.Upper && p < leastUpperTail {
		fault.Fail(fault.Unsupported, "", "this law knows its upper tail only as 1 − cdf, which has too few digits at %v for a logarithm; give it by its density or its masses", x)
	}
	return math.Log(p)
}

// Mass is the jump at x, if that stands out from the rise on both sides of it.
func (l *inverted) Mass(x float64) float64 {
	left := numeric.NextDown(x)
	below, at := l.cdf(left), l.cdf(x)
	jump := at - below
	if jump > slack && jump > 8*(l.cdf(numeric.AtOrdinal(numeric.Ordinal(x)+4))-at+below-l.cdf(numeric.AtOrdinal(numeric.Ordinal(left)-4))) {
		return jump
	}
	return 0
}

func (l *inverted) PDF(x float64) float64 {
	switch l.nature {
	case law.Integers, law.Atoms:
		return l.cdf(x) - l.cdf(numeric.NextDown(x))
	case law.Mixed:
		if mass := l.Mass(x); mass > 0 {
			return mass
		}
	default:
	}
	if density := l.density(x); density > 0 {
		return density
	}
	return 0
}

func (l *inverted) LogPDF(x float64) float64 {
	density := l.PDF(x)
	if density < law.FarTail && l.HasExactDensity() && (l.nature == law.Continuous || l.nature == law.Mixed) {
		if l.logSlope == nil {
			l.logSlope = l.given.Derivative(0).Log()
		}
		if log := l.logSlope.At(x); log < -600 {
			return log
		}
	}
	return math.Log(density)
}

// Mean implements law.MeanOnly.
func (l *inverted) Mean() float64 {
	return l.moments.Mean(&law.Dist{Law: l, Nature: l.nature}, expect.Identity)
}

func (l *inverted) Moments() (mean, variance float64) {
	return l.moments.Moments(&law.Dist{Law: l, Nature: l.nature}, expect.Identity)
}

// classify looks for atoms at the nodes. If it finds nothing else, it walks up
// through the jumps to see whether they hold all the mass.
func (l *inverted) classify() law.Nature {
	atoms, last := 0, math.NaN()
	for i := range cells + 1 {
		if x, maybe := l.atomic(i); maybe && (x == last || l.Mass(x) > 0) {
			atoms, last = atoms+1, x
		}
	}
	if atoms == 0 {
		return law.Continuous
	}
	const singly = 2000 // jumps; after them it strides, and must land on jumps
	nature, reached, between := law.Integers, 0.0, 0.0
	for step := 0; atoms >= cells-1 && step < 2*singly && between < 1e-8; step++ {
		x := l.quantile(reached + max(1e-11, float64(step/singly)*(1-reached)/50))
		if x != math.Floor(x) {
			nature = law.Atoms
		}
		if step < singly {
			between += l.cdf(numeric.NextDown(x)) - reached
		} else if nature == law.Atoms && reached < 1-1e-5 && l.Mass(x) == 0 {
			break
		}
		if reached = l.cdf(x); reached > 1-1e-10 && between < 1e-8 {
			return nature
		}
	}
	return law.Mixed
}
