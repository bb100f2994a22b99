package dist

import (
	"math"

	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
	"variate/core/internal/value"
)

// geometricFamily has the mass p·(1 − p)^(k − start) for k ≥ start. The default
// rounds down an exponential of rate −log(1 − p).
var geometricFamily = law.Family{
	Type: "geometric", Title: "Geometric", Group: law.DiscreteFamily,
	Doc: "The number of trials up to the first success, or with start = 0 the failures before it.",
	Params: []law.Param{
		waitChanceParam,
		{Name: "start", Doc: "least value", Role: law.Location, Kind: law.Count, Need: law.Defaulted, Default: 1, Within: law.Range{Max: 1}, Slider: [2]float64{0, 1}},
	},
	Methods: byExponential,
	Example: "geometric(p = 0.3, start = 1)",
	Names:   "Geom Geo Ge",
	Calls:   []string{"(p): start = 1", "(p): start = 0", "rgeom geornd(p): start = 0", "stats.geom random.geometric(p)"},
	Density: "(x >= start) p * (1 - p)^(x - start)",
	R:       "rgeom({N}, {p}) + {start}", SciPy: "stats.geom({p}, loc={start} - 1)",
	D3:   "() => d3.randomGeometric({p})() + {start} - 1",
	Note: "Starts at 1 by default, as in SciPy, NumPy and d3; R's starts at 0. The mean, 1/p, must be below 2^53.",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		if v[0] == 1 || 1/v[0] > value.MaxWhole {
			return law.Declined()
		}
		return v[1] + math.Floor(1/-math.Log1p(-v[0])*kernel.Exponential(g))
	},
	Build: func(a *law.Args) *law.Dist {
		p, start := a.Num("p"), a.Num("start")
		if p == 1 {
			return law.PointMass(start)
		}
		checkCountable(a, 1/p)
		l := &geometricLaw{p, start, -math.Log1p(-p)}
		d := tunedUnlessInverted(a, l, l)
		d.Nature = law.Integers
		return d
	},
}

func init() { law.Register(&geometricFamily) }

type geometricLaw struct{ p, start, rate float64 }

func (l *geometricLaw) Support() (lo, hi float64) { return l.start, math.Inf(1) }
func (l *geometricLaw) LogPDF(k float64) float64  { return math.Log(l.p) - (k-l.start)*l.rate }
func (l *geometricLaw) PDF(k float64) float64     { return l.p * l.Tail(k-1, law.Upper) }

func (l *geometricLaw) Tail(k float64, side law.Side) float64 {
	trials := k - l.start + 1
	if trials == 1 { // p itself, not rounded through a logarithm
		return (&bernoulliLaw{p: l.p}).Tail(0, !side)
	}
	if tail, exact := exactTail(trials, l.p, 0, !side); exact {
		return tail
	}
	return mendRounding(exponentialTail(trials*l.rate, side == law.Upper))
}

func (l *geometricLaw) LogTail(k float64, side law.Side) float64 {
	return exponentialLogTail((k-l.start+1)*l.rate, side)
}

// Inverse is ⌈log(1 − u)/log(1 − p)⌉, checked against the cdf where rounding could
// tip it.
func (l *geometricLaw) Inverse(p float64, side law.Side) float64 {
	trials := math.Ceil(exponentialReach(p, side == law.Upper) / l.rate)
	return law.SearchWhole(l.Tail, l.start, math.Inf(1), p, side, trials+l.start-1)
}

func (l *geometricLaw) Moments() (mean, variance float64) {
	return l.start + (1-l.p)/l.p, (1 - l.p) / l.p / l.p
}

func (l *geometricLaw) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	fillNotedExponentials(g, out, 1/l.rate, t)
	for i, e := range out {
		out[i] = l.start + math.Floor(e)
	}
}
