package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/rng"
	"variate/core/internal/special"
)

// gpdFamily has the standard upper tail (1 + ξz)^(−1/ξ) for z ≥ 0, where ξ is the
// shape, and exp(−z) at ξ = 0. A negative ξ ends it at z = −1/ξ (Pickands, 1975).
var gpdFamily = law.Family{
	Type: "gpd", Title: "Generalised Pareto", Group: law.ContinuousFamily,
	Doc:     "The limiting law of the excess over a high threshold.",
	Params:  extremeParams,
	Methods: byExponential,
	Example: "gpd(shape = 0.2, location = 0, scale = 1)",
	Names:   "genpareto",
	Calls:   []string{"(location mu, scale sigma, shape xi)"},
	R:       "evd::rgpd({N}, {location}, {scale}, {shape})", SciPy: "stats.genpareto({shape}, loc={location}, scale={scale})",
	Note: "The shape is ξ: above 0 the tail is heavy, and below 0 it ends.",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		if v[2] == 0 {
			return law.Declined()
		}
		return drawByHazard(g, (&gpdLaw{v[0], v[1], v[2]}).atAll)
	},
	Build: func(a *law.Args) *law.Dist {
		l := &gpdLaw{a.Num("shape"), a.Num("location"), a.Num("scale")}
		if l.scale == 0 {
			return law.PointMass(l.location)
		}
		return hazardDist(a, l, law.Upper)
	},
}

func init() { law.Register(&gpdFamily) }

var extremeParams = []law.Param{
	{Name: "shape", Also: "xi", Doc: "weight of the tail, ξ", Slider: [2]float64{-1, 1}}, locationParam, scaleParam,
}

// gpdLaw is that of location + scale·(exp(shape·E) − 1)/shape for an exponential
// E. The map holds for a negative E too, where it serves gevLaw.
type gpdLaw struct{ shape, location, scale float64 }

// end is where the map stops: above for a negative shape, below for a positive one.
func (l *gpdLaw) end() float64 { return l.location - l.scale/l.shape }

func (l *gpdLaw) Support() (lo, hi float64) {
	if l.shape < 0 {
		return l.location, l.end()
	}
	return l.location, math.Inf(1)
}

// hazard is log(1 + ξz)/ξ.
func (l *gpdLaw) hazard(x float64) float64 {
	gap, rest := special.TwoSum(x, -l.location)
	z := gap / l.scale
	switch t := l.shape * z; {
	case l.shape == 0 || math.Abs(t) < 1e-20:
		return z
	case t > 1e300:
		return special.Log1pExp(fast.Log(math.Abs(l.shape))+logOver(math.Abs(gap), l.scale)) / l.shape
	case t > -0.5:
		return math.Log1p(t) / l.shape
	}
	// Near the end 1 + ξz cancels, so its roundings are made good.
	product, productRest := special.TwoProduct(l.shape, gap)
	if room := l.scale + product + (productRest + l.shape*rest); room > 0 {
		return logOver(room, l.scale) / l.shape
	}
	return math.Inf(-1) / l.shape
}

func (l *gpdLaw) logHazard(x float64) float64 {
	if hazard := l.hazard(x); hazard > 0x1p-1022 {
		return fast.Log(hazard)
	}
	return logOver(x-l.location, l.scale)
}

func (l *gpdLaw) at(e float64) float64 {
	switch t := l.shape * e; {
	case math.Abs(t) < 1e-20:
		return l.location + l.scale*e
	case t > 700:
		return l.location + math.Copysign(math.Exp(t+logOver(l.scale, math.Abs(l.shape))), e)
	case t < -1 && numeric.Finite(l.end()):
		return l.end() + l.scale/l.shape*math.Exp(t)
	default:
		return l.location + l.scale*(math.Expm1(t)/l.shape)
	}
}

func (l *gpdLaw) atAll(es []float64) {
	shape, location, scale := l.shape, l.location, l.scale
	width := scale / shape
	if math.Abs(shape) > 1/leastQuickShape || !special.Ordinary(scale) {
		exactlyAt(l.at, es)
		return
	}
	for i, e := range es {
		switch t := shape * e; {
		case math.Abs(t) < 0x1p-6:
			es[i] = location + scale*(e*(1+t*(1./2+t*(1./6+t*(1./24+t*(1./120+t*(1./720+t*(1./5040))))))))
		case math.Abs(t) < 500:
			es[i] = location + width*(fast.Grow(fast.Reduce(t))-1)
		default:
			es[i] = l.at(e)
		}
	}
}

func (l *gpdLaw) LogPDF(x float64) float64 {
	return logPower(l.hazard(x), -1-l.shape) - fast.Log(l.scale)
}

func (l *gpdLaw) Moments() (mean, variance float64) {
	mean, variance = math.Inf(1), math.Inf(1)
	excess := l.scale / (1 - l.shape)
	if l.shape < 1 {
		mean = l.location + excess
	}
	if l.shape < 0.5 {
		variance = excess / 2 * (excess / (0.5 - l.shape))
	}
	return mean, variance
}
