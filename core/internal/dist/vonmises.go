package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
)

// The von Mises law has density exp(κ·cos θ)/2πI₀(κ), for θ = x − mean within ±π.
// That is a multiple of exp(−2κ·sin²(θ/2)), which lies under exp(−2κθ²/π²) and under
// 1. The sampler rejects from whichever is closer and keeps over 63%; it needs no
// arc cosine, which makes Best and Fisher's method slow and, at a large κ, coarse.
var vonMisesFamily = law.Family{
	Type: "vonMises", Title: "Von Mises", Group: law.ContinuousFamily,
	Doc: "A bell on the circle: an angle, in radians, within π of its mean.",
	Params: []law.Param{
		{Name: "mean", Also: "mu loc", Doc: "mean direction", Role: law.Location, Need: law.Defaulted, Slider: [2]float64{-3, 3}},
		{Name: "kappa", Doc: "concentration", Kind: law.NonNegative, Slider: [2]float64{0, 20}},
	},
	Methods: []string{"envelope"},
	Example: "vonMises(mean = 0, kappa = 2)",
	Names:   "VM",
	SciPy:   "stats.vonmises_line({kappa}, loc={mean})",
	Note:    "Draws lie in mean ± π; NumPy wraps them to ±π. The variance is the ordinary one, not the circular.",
	Draw:    func(g *rng.Gen, v *law.Values) float64 { return drawOne(g, (&vonMises{mean: v[0], kappa: v[1]}).Fill) },
	Build: func(a *law.Args) *law.Dist {
		l := &vonMises{mean: a.Num("mean"), kappa: a.Num("kappa")}
		return solvedDist(a, &solved{l, 0, 1}, 4000, l)
	},
}

func init() { law.Register(&vonMisesFamily) }

type vonMises struct {
	mean, kappa float64
	logWhole    float64 // 0 until first needed
}

func (l *vonMises) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	fillByRounds(out, t, func(out []float64) int { return l.propose(g, out) })
}

func (l *vonMises) propose(g *rng.Gen, out []float64) (accepted int) {
	var us, chances [pairBlock]float64
	// A proposal times step is θ/2π, and the envelope falls by bend times its square.
	root := math.Sqrt(l.kappa)
	step, bend := 0.25/root, 0.5
	if l.kappa < math.Pi/8 {
		step, bend = 1, 0
		for i := range out {
			out[i], us[i] = aboutZero(g.Word()), rng.Unit(g.Word())
		}
	} else {
		kernel.FillPairs(g, out, us[:])
	}
	for i, z := range out {
		s := root * sinPi(z*step)
		if chances[i] = bend*z*z - 2*s*s; math.Abs(z*step) > 0.5 {
			us[i] = math.Inf(1)
		}
	}
	fast.ExpAll(chances[:len(out)])
	for i, z := range out {
		if out[accepted] = l.mean + 2*math.Pi*(z*step); us[i] < chances[i] {
			accepted++
		}
	}
	return accepted
}

func (l *vonMises) Support() (lo, hi float64) { return l.mean - math.Pi, l.mean + math.Pi }

// fall is how far the log density at θ is below the mode's.
func (l *vonMises) fall(theta float64) float64 {
	s := math.Sin(theta / 2)
	return l.kappa * s * s * 2
}

// logBeyond is the log of the mass from θ ≥ 0 to the edge, which is room away,
// over the density at θ.
func (l *vonMises) logBeyond(theta, room float64) float64 {
	sum := numeric.NewIntegral(func(s float64) float64 {
		return -l.kappa * math.Sin(min(theta+s/2, room-s/2)) * math.Sin(s/2) * 2
	}, 1e-11)
	width := 4 / (math.Sqrt(l.kappa) + l.kappa/4*math.Sin(min(theta, room)))
	sum.Add(0, min(room, 100*width), width)
	return sum.Log
}

func (l *vonMises) logNorm() float64 {
	if l.logWhole == 0 {
		l.logWhole = math.Ln2 + l.logBeyond(0, math.Pi)
	}
	return l.logWhole
}

func (l *vonMises) LogPDF(x float64) float64 { return -l.fall(x-l.mean) - l.logNorm() }

func (l *vonMises) smallTail(x float64) (float64, law.Side) {
	const piRest = math.Pi - 0x1.921fb54442d18p1
	theta, rest := special.TwoSum(x, -l.mean)
	side := law.Side(theta > 0)
	theta = math.Abs(theta)
	room := max(math.Pi-theta+(piRest-outward(side)*rest), 0)
	return l.LogPDF(x) + l.logBeyond(theta, room), side
}

func (l *vonMises) lean() float64 {
	if math.Abs(l.mean)*(1+math.Sqrt(l.kappa)) > 1e-3 {
		return math.NaN()
	}
	return -l.mean * (math.Exp(l.LogPDF(0)) + 4*math.Exp(l.LogPDF(l.mean/2)) + math.Exp(l.LogPDF(l.mean))) / 6
}

func (l *vonMises) rough(z float64) float64 {
	flat := math.Pi * math.Erf(math.Abs(z)/math.Sqrt2)
	if sine := math.Abs(z) / (2 * math.Sqrt(l.kappa)); sine < 1 {
		flat = min(flat, 2*math.Asin(sine))
	}
	return l.mean + math.Copysign(flat, z)
}

func (l *vonMises) Moments() (mean, variance float64) {
	sum := numeric.NewIntegral(func(theta float64) float64 { return 2*fast.Log(theta) - l.fall(theta) }, 1e-11)
	sum.Add(0, math.Pi, 4/math.Sqrt(l.kappa))
	return l.mean, 2 * math.Exp(sum.Log-l.logNorm())
}
