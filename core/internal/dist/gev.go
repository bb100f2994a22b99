package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/special"
)

// gevFamily has the standard cdf exp(−(1 + ξz)^(−1/ξ)) where 1 + ξz > 0, with ξ the
// shape. It is Fréchet's law above ξ = 0, Gumbel's at 0, and a mirrored Weibull law
// below (Jenkinson, 1955).
var gevFamily = law.Family{
	Type: "gev", Title: "Generalised extreme value", Group: law.ContinuousFamily,
	Doc:     "The limiting law of the largest of many values, such as a year's highest flood.",
	Params:  extremeParams,
	Methods: byExponential,
	Example: "gev(shape = 0.1, location = 0, scale = 1)",
	Calls:   []string{"(location mu, scale sigma, shape xi)"},
	R:       "evd::rgev({N}, {location}, {scale}, {shape})", SciPy: "stats.genextreme(-({shape}), loc={location}, scale={scale})",
	Note: "The shape is ξ: above 0 the upper tail is heavy. SciPy's c is −ξ.",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		if v[2] == 0 {
			return law.Declined()
		}
		return drawByHazard(g, (&gevLaw{gpdLaw{v[0], v[1], v[2]}}).atAll)
	},
	Build: func(a *law.Args) *law.Dist {
		l := &gevLaw{gpdLaw{a.Num("shape"), a.Num("location"), a.Num("scale")}}
		if l.of.scale == 0 {
			return law.PointMass(l.of.location)
		}
		return hazardDist(a, l, law.Lower)
	},
}

func init() { law.Register(&gevFamily) }

// gevLaw applies the generalised Pareto law's map to a Gumbel variable, −log E.
type gevLaw struct{ of gpdLaw }

func (l *gevLaw) Support() (lo, hi float64) {
	if _, hi = l.of.Support(); l.of.shape > 0 {
		return l.of.end(), hi
	}
	return math.Inf(-1), hi
}

func (l *gevLaw) logHazard(x float64) float64 { return -l.of.hazard(x) }
func (l *gevLaw) hazard(x float64) float64    { return math.Exp(l.logHazard(x)) }
func (l *gevLaw) at(e float64) float64        { return l.of.at(-fast.Log(e)) }

func (l *gevLaw) atAll(es []float64) {
	fast.LogAll(es)
	stretchAll(es, 0, -1)
	l.of.atAll(es)
}

func (l *gevLaw) LogPDF(x float64) float64 {
	log := l.logHazard(x)
	if log > 710 {
		return math.Inf(-1)
	}
	return logPower(log, 1+l.of.shape) - math.Exp(log) - fast.Log(l.of.scale)
}

// Moments come from those of E^−ξ. Rounding hides any ξ smaller than the least here.
func (l *gevLaw) Moments() (mean, variance float64) {
	shape := math.Copysign(min(max(math.Abs(l.of.shape), 1e-30), 1e4), l.of.shape)
	if shape >= 1 {
		return math.Inf(1), math.Inf(1)
	}
	logMean, bend := special.LogGammaRatio(1, -shape), math.Inf(1)
	if shape < 0.5 {
		bend = logGammaBend(1, -shape)
	}
	size, variance := momentsFromLogs(l.of.scale, logMean-fast.Log(math.Abs(shape)), bend)
	if logMean > 700 {
		return l.of.location - size, variance
	}
	return l.of.location + l.of.scale*(math.Expm1(logMean)/shape), variance
}
