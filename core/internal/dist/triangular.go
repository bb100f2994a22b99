package dist

import (
	"math"

	"variate/core/internal/law"
	"variate/core/internal/rng"
)

// triangularFamily has a density that rises straight from min to mode and falls
// straight to max. On [0, 1] with mode c it is (1 − c)·min(U1, U2) + c·max(U1, U2)
// (Stein and Keblis, 2009), which takes no root and no branch.
var triangularFamily = law.Family{
	Type: "triangular", Title: "Triangular", Group: law.ContinuousFamily,
	Doc:     "A least, a likeliest and a greatest value, joined by straight lines.",
	Params:  []law.Param{minParam, modeParam, maxParam},
	Methods: []string{"min-max"},
	Example: "triangular(min = -2, mode = 0, max = 4)",
	Names:   "Tri Triangle",
	Calls:   []string{"(min, max, mode)"},
	SciPy:   "stats.triang(({mode} - {min}) / ({max} - {min}), loc={min}, scale={max} - {min})",
	Note:    "SciPy takes the mode as a share of the width.",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		l := triangularLaw{interval{v[0], v[2]}, v[1]}
		if !l.proper() || l.mode < l.lo || l.mode > l.hi {
			return law.Declined()
		}
		l.convert(g.Cell(), []uint64{g.Word(), g.Word()})
		return g.Cell()[0]
	},
	Build: func(a *law.Args) *law.Dist {
		lo, mode, hi := minModeAndMax(a)
		l := &triangularLaw{interval{lo, hi}, mode}
		if lo == hi {
			return law.PointMass(lo)
		}
		return tunedUnlessInverted(a, l, fromWords(2, l.convert))
	},
}

func init() { law.Register(&triangularFamily) }

type triangularLaw struct {
	interval
	mode float64
}

func (l *triangularLaw) convert(out []float64, words []uint64) {
	peak := l.share(l.mode, law.Lower)
	for i := range out {
		u, v := rng.Unit(words[2*i]), rng.Unit(words[2*i+1])
		gap := math.Abs(u - v)
		out[i] = u + (v-u-gap)*0.5 + peak*gap
	}
	l.placeAll(out)
}

// height is the density at x over that at the mode, and flank the side x is on.
func (l *triangularLaw) height(x float64) (height float64, flank law.Side) {
	switch {
	case x < l.mode:
		return (x - l.lo) / (l.mode - l.lo), law.Lower
	case x > l.mode:
		return (l.hi - x) / (l.hi - l.mode), law.Upper
	}
	return 1, law.Lower
}

func (l *triangularLaw) PDF(x float64) float64 {
	height, _ := l.height(x)
	return 2 * height / l.width()
}

func (l *triangularLaw) LogPDF(x float64) float64 {
	height, flank := l.height(x)
	if height < law.FarTail {
		return l.logHeight(x, flank) + logOver(2, l.width())
	}
	return logOver(2*height, l.width())
}

func (l *triangularLaw) logHeight(x float64, flank law.Side) float64 {
	return logOver(l.room(x, flank), l.room(l.mode, flank))
}

func (l *triangularLaw) LogFarTail(x float64, side law.Side) float64 {
	if l.room(x, side) < l.room(l.mode, side) {
		return l.logHeight(x, side) + l.logShare(x, side)
	}
	return logOver(l.room(x, side)+math.Abs(x-l.mode), l.width())
}

func (l *triangularLaw) Tail(x float64, side law.Side) float64 {
	height, flank := l.height(x)
	if flank == side {
		return height * l.share(x, side)
	}
	return l.share(l.mode, side) + (1+height)*(math.Abs(x-l.mode)/l.width())
}

func (l *triangularLaw) Inverse(p float64, side law.Side) float64 {
	p, side = smallerTail(p, side)
	near, far := l.share(l.mode, side), l.share(l.mode, !side)
	if p < near/2 {
		return l.inward(math.Sqrt(p)*math.Sqrt(near), side)
	}
	// Measured from the mode, on whichever flank the quantile lies.
	flank := near
	if p > near {
		flank = far
	}
	return l.mode - outward(side)*l.width()*((p-near)/(1+math.Sqrt(1-math.Abs(p-near)/flank)))
}

func (l *triangularLaw) Moments() (mean, variance float64) {
	rise, fall := l.mode-l.lo, l.hi-l.mode
	return l.mode + (fall-rise)/3, (rise*rise + rise*fall + fall*fall) / 18
}
