package multi

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/linalg"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
)

// stickBreaking gives the weights Vk·∏(1 − Vj) over j < k, for independent
// Vk ~ Beta(1 − discount, α + k·discount), and then what is left. They are the
// first weights of a Dirichlet process (Sethuraman, 1994) or, with a discount, of
// a Pitman–Yor process. α must exceed −discount.
var stickBreaking = law.Family{
	Type: "stickBreaking", Title: "Stick-breaking", Group: law.Multivariate,
	Doc: "The first weights of a Dirichlet or Pitman–Yor process, and what is left.",
	Params: []law.Param{
		{Name: "alpha", Doc: "concentration", Kind: law.Real, Slider: [2]float64{0.1, 20}},
		{Name: "sticks", Doc: "number of breaks", Kind: law.Natural, Slider: [2]float64{1, 50}},
		{Name: "discount", Doc: "discount", Kind: law.Probability, Need: law.Defaulted,
			Within: law.Range{Max: 1, OpenMax: true}, Slider: [2]float64{0, 0.9}},
	},
	Methods: []string{"beta-breaks"},
	Example: "stickBreaking(alpha = 5, sticks = 10)",
	Build: func(a *law.Args) *law.Dist {
		v := &sticks{alpha: a.Num("alpha"), discount: a.Num("discount"), dim: law.Dimension("sticks", int(a.Num("sticks"))+1)}
		if v.alpha <= -v.discount {
			panic(fault.Arg("alpha", "alpha must be > %v, not %v", -v.discount, v.alpha))
		}
		if v.discount > 0 {
			v.taken = kernel.NewGamma(1-v.discount, 1)
			for k := range v.dim - 1 {
				_, b := v.shapes(k)
				v.left = append(v.left, kernel.NewGamma(b, 1))
			}
		}
		return vectorDist(v, v.dim, law.Continuous, 8)
	},
}

func init() { law.Register(&stickBreaking) }

type sticks struct {
	alpha, discount float64
	dim             int
	taken           kernel.Gamma
	left            []kernel.Gamma
}

// shapes are those of the beta for break k, counted from 0.
func (v *sticks) shapes(k int) (a, b float64) {
	return 1 - v.discount, v.alpha + float64(k+1)*v.discount
}

// split draws V and 1 − V. Both come from one logarithm, the smaller directly,
// so that each keeps its relative accuracy.
func (v *sticks) split(g *rng.Gen, k int) (taken, left float64) {
	if v.discount == 0 {
		logLeft := fast.Log(g.Open()) / v.alpha
		if logLeft > -0x1p-6 {
			taken = -math.Expm1(logLeft)
			return taken, 1 - taken
		}
		left = fast.Exp(logLeft)
		return 1 - left, left
	}
	logOdds := v.taken.LogDraw(g) - v.left[k].LogDraw(g)
	odds := fast.Exp(-math.Abs(logOdds))
	if logOdds < 0 {
		return odds / (1 + odds), 1 / (1 + odds)
	}
	return 1 / (1 + odds), odds / (1 + odds)
}

func (v *sticks) draw(g *rng.Gen, x []float64, t *trace.Log) {
	remaining := 1.0
	for k := range v.dim - 1 {
		taken, left := v.split(g, k)
		x[k], remaining = remaining*taken, remaining*left
		if t.Wants() {
			t.Step("index", k, "fraction", taken, "weight", x[k], "remaining", remaining)
		}
	}
	x[v.dim-1] = remaining
}

func (v *sticks) Mean() []float64 {
	mean, remaining := make([]float64, v.dim), 1.0
	for k := range v.dim - 1 {
		a, b := v.shapes(k)
		mean[k], remaining = remaining*(a/(a+b)), remaining*(b/(a+b))
	}
	mean[v.dim-1] = remaining
	return mean
}

// Covariance follows the remainder R through the breaks by its mean and by
// Var R / E R, which has a recurrence with no subtraction.
func (v *sticks) Covariance() []float64 {
	c, mean := linalg.New(v.dim, v.dim), v.Mean()
	remaining, spread := 1.0, 0.0
	for k := range v.dim - 1 {
		a, b := v.shapes(k)
		s := a + b
		c.Row(k)[k] = mean[k] * (spread*(a+1) + remaining*(b/s)) / (s + 1)
		for j := k + 1; j < v.dim; j++ {
			x := mean[j] * a / (s + 1) * (spread - remaining/s)
			c.Row(k)[j], c.Row(j)[k] = x, x
		}
		remaining, spread = remaining*(b/s), (spread*(b+1)+remaining*(a/s))/(s+1)
	}
	c.Data[len(c.Data)-1] = remaining * spread
	return c.Data
}

// LogPDF is the generalised Dirichlet density of all but the last weight.
func (v *sticks) LogPDF(x []float64) float64 {
	if logDensity, is := outside(x, 1, offSurface); is {
		return logDensity
	}
	last := v.dim - 1
	_, b := v.shapes(last - 1)
	logDensity, remaining := special.XLogY(b-1, x[last]), x[last]
	for k := last - 1; k >= 0; k-- {
		a, b := v.shapes(k)
		logDensity += special.XLogY(a-1, x[k]) - special.LogBeta(a, b)
		if remaining += x[k]; k > 0 {
			logDensity -= math.Log(remaining)
		}
	}
	return zeroWins(logDensity)
}
