package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/law"
	"variate/core/internal/rng"
)

// arcsineFamily has the density 1/(π√((x − min)(max − x))), and on [0, 1] is
// sin²(πU/2).
var arcsineFamily = law.Family{
	Type: "arcsine", Title: "Arcsine", Group: law.ContinuousFamily,
	Doc:     "The position of a swing at a random moment, most often near an end.",
	Params:  endsParams,
	Methods: []string{blockInversion},
	Example: "arcsine(min = 0, max = 1)",
	R:       "{min} + ({max} - {min}) * rbeta({N}, 0.5, 0.5)", SciPy: "stats.arcsine(loc={min}, scale={max} - {min})",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		l := arcsineLaw{interval{v[0], v[1]}}
		if !l.proper() {
			return law.Declined()
		}
		l.convert(g.Cell(), []uint64{g.Word()})
		return g.Cell()[0]
	},
	Build: func(a *law.Args) *law.Dist {
		lo, hi := minAndMax(a)
		if lo == hi {
			return law.PointMass(lo)
		}
		l := &arcsineLaw{interval{lo, hi}}
		return tunedUnlessInverted(a, l, fromWords(1, l.convert))
	},
}

func init() { law.Register(&arcsineFamily) }

type arcsineLaw struct{ interval }

func (l *arcsineLaw) convert(out []float64, words []uint64) {
	for i, w := range words {
		sine := sinPi(0.25 + 0.5*aboutZero(w))
		out[i] = sine * sine
	}
	l.placeAll(out)
}

func (l *arcsineLaw) LogPDF(x float64) float64 {
	return -math.Log(math.Pi) - (fast.Log(x-l.lo)+fast.Log(l.hi-x))/2
}

func (l *arcsineLaw) Tail(x float64, side law.Side) float64 {
	return math.Atan2(math.Sqrt(l.share(x, side)), math.Sqrt(l.share(x, !side))) / (math.Pi / 2)
}

func (l *arcsineLaw) Inverse(p float64, side law.Side) float64 {
	p, side = smallerTail(p, side)
	if p < 0.25 {
		return l.inward(sinPi(p/2)*sinPi(p/2), side)
	}
	return l.middle() + outward(side)*l.width()/2*sinPi(0.5-p)
}

func (l *arcsineLaw) Moments() (mean, variance float64) { return l.middle(), l.width() / 8 * l.width() }
