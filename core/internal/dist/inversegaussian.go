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

// The inverse Gaussian law has density √(shape/x³)·φ(a) for x > 0, where
// a = √(shape/x)·(x − mean)/mean. Since a² is that of a standard normal, a draw is
// one of the two roots of a² = Z² (Michael, Schucany and Haas, 1976).
var inverseGaussianFamily = law.Family{
	Type: "inverseGaussian", Title: "Inverse Gaussian", Group: law.ContinuousFamily,
	Doc: "The time that Brownian motion with a drift takes to reach a level; also called Wald's law.",
	Params: []law.Param{
		{Name: "mean", Also: "mu loc", Doc: "mean", Kind: law.Positive, Slider: [2]float64{0.1, 5}},
		shapeParam,
	},
	Methods: []string{"two-roots"},
	Example: "inverseGaussian(mean = 1, shape = 3)",
	Names:   "InvGauss Wald IG",
	R:       "statmod::rinvgauss({N}, mean = {mean}, shape = {shape})",
	SciPy:   "stats.invgauss({mean} / {shape}, scale={shape})",
	Note:    "The shape is λ, which NumPy's wald calls scale. SciPy's first argument is mean/shape.",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		l := inverseGaussian{mean: v[0], shape: v[1], spread: math.Sqrt(v[0]) / math.Sqrt(v[1]) / 2}
		z := [1]float64{kernel.Normal(g)}
		l.pickRoots(z[:], []float64{rng.Unit(g.Word())})
		return z[0]
	},
	Build: func(a *law.Args) *law.Dist {
		l := &inverseGaussian{mean: a.Num("mean"), shape: a.Num("shape")}
		l.spread = math.Sqrt(l.mean) / math.Sqrt(l.shape) / 2
		return solvedDist(a, &solved{l, 0, 1}, 300, l)
	},
}

func init() { law.Register(&inverseGaussianFamily) }

type inverseGaussian struct {
	halfLine
	mean, shape, spread float64
}

func (l *inverseGaussian) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	var us [pairBlock]float64
	for len(out) > 0 {
		zs := out[:min(len(out), pairBlock)]
		kernel.FillPairs(g, zs, us[:])
		if t != nil {
			t.Step("z", zs[0], "u", us[0])
		}
		l.pickRoots(zs, us[:])
		out = out[len(zs):]
	}
}

func (l *inverseGaussian) pickRoots(zs, us []float64) {
	for i, z := range zs {
		// The roots are mean/r and mean·r. This form of r does not cancel.
		w := math.Abs(z) * l.spread
		r := w + math.Sqrt(w*w+1)
		switch r *= r; {
		case !(w < 1e100):
			zs[i] = l.shape / (z*z + 1e-60)
		case us[i]*(1+r) <= r:
			zs[i] = l.mean / r
		default:
			zs[i] = l.mean * r
		}
	}
}

// score returns a, and the amount by which it would grow if x + mean stood for
// x − mean.
func (l *inverseGaussian) score(x float64) (a, gap float64) {
	root := special.Ratio(l.shape, 1, x).Sqrt()
	return math.Copysign(root.Scaled(math.Abs(x-l.mean), l.mean), x-l.mean), 2 * root.Float()
}

func (l *inverseGaussian) LogPDF(x float64) float64 {
	if x == 0 {
		return math.Inf(-1)
	}
	a, _ := l.score(x)
	return special.NormalLogPDF(a) + (fast.Log(l.shape)-3*fast.Log(x))/2
}

// The tails are φ(a) times a sum or a difference of Mills's ratios.
func (l *inverseGaussian) smallTail(x float64) (float64, law.Side) {
	a, gap := l.score(x)
	log := special.NormalLogPDF(a)
	switch {
	case log < -math.MaxFloat64:
		return log, a > 0
	case a < -0.5:
		return log + fast.Log(special.Mills(-a)+special.Mills(a+gap)), law.Lower
	case gap > 0.02*max(1, a):
		return log + fast.Log(special.Mills(a)-special.Mills(a+gap)), law.Upper
	}
	// The difference would cancel, so Gauss's three-point rule integrates the slope.
	middle, reach := a+gap/2, gap*math.Sqrt(0.15)
	slope := (8*millsFall(middle) + 5*(millsFall(middle-reach)+millsFall(middle+reach))) / 18
	return log + fast.Log(gap) + fast.Log(slope), law.Upper
}

// millsFall is minus the derivative of Mills's ratio.
func millsFall(z float64) float64 {
	if z > 1e3 {
		return (1 - 3/z/z) / z / z
	}
	return 1 - z*special.Mills(z)
}

func (l *inverseGaussian) rough(z float64) float64 {
	x := timesExp(l.mean, 2*math.Asinh(z*l.spread))
	// Without the drift the time is Lévy's, and longer.
	levy := special.NormalQuantile(special.NormalCDF(z) / 2)
	return min(x, l.shape/levy/levy)
}

func (l *inverseGaussian) Moments() (mean, variance float64) {
	return l.mean, special.Ratio(l.mean, l.mean, l.shape).Scaled(l.mean, 1)
}
