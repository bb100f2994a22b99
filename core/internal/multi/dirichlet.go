package multi

import (
	"math"
	"slices"

	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
)

// dirichletFamily has the density Γ(Σα)·∏ xᵢ^(αᵢ−1)/Γ(αᵢ) in all but one of its
// components, and is independent gammas over their sum (Devroye, "Non-uniform
// random variate generation", 1986, XI.4). A component with α = 0 is 0.
var dirichletFamily = law.Family{
	Type: "dirichlet", Title: "Dirichlet", Group: law.Multivariate,
	Doc:     "Random shares that sum to 1.",
	Params:  []law.Param{{Name: "alpha", Also: "a", Doc: "concentrations", Kind: law.Weights}},
	Methods: []string{"gamma-ratio"},
	Example: "dirichlet(alpha = [2, 3, 5])",
	Names:   "Dir",
	SciPy:   "stats.dirichlet({alpha})",
	Build: func(a *law.Args) *law.Dist {
		alpha := a.Numbers("alpha")
		v := &dirichlet{alpha: alpha, gammas: make([]kernel.Gamma, law.Dimension("alpha", len(alpha))), largest: slices.Max(alpha)}
		for i, shape := range alpha {
			if v.largest < 1 {
				shape++
			}
			if shape > 0 {
				v.gammas[i] = kernel.NewGamma(shape, v.unit())
			}
		}
		return vectorDist(v, len(alpha), law.Continuous, 3)
	},
}

func init() { law.Register(&dirichletFamily) }

type dirichlet struct {
	alpha   []float64
	gammas  []kernel.Gamma
	largest float64
}

// unit is the scale of the gammas, which keeps their sum from overflowing.
func (v *dirichlet) unit() float64 {
	if v.largest > 0x1p1000 {
		return 0x1p-16
	}
	return 1
}

func (v *dirichlet) draw(g *rng.Gen, x []float64, t *trace.Log) {
	if v.largest < 1 {
		v.drawInLogs(g, x, t)
		return
	}
	// One gamma is far from underflow, so any that does underflow has no share.
	for i, shape := range v.alpha {
		if x[i] = 0; shape > 0 {
			x[i] = v.gammas[i].Draw(g)
		}
	}
	if t.Wants() {
		logs := make([]float64, len(x))
		for i := range logs {
			logs[i] = math.Log(x[i]) - math.Log(v.unit())
		}
		t.Step("logGammas", logs)
	}
	toUnitSum(x)
}

// drawInLogs takes log G(α) as log G(α+1) − E/α. Even that overflows for the
// least α, so it is held multiplied by the largest.
func (v *dirichlet) drawInLogs(g *rng.Gen, x []float64, t *trace.Log) {
	for i, shape := range v.alpha {
		if x[i] = math.Inf(-1); shape > 0 {
			x[i] = v.largest*v.gammas[i].LogDraw(g) - kernel.Exponential(g)*(v.largest/shape)
		}
	}
	if t.Wants() {
		t.Step("logGammas", scaled(x, 1/v.largest))
	}
	softmax(x, v.largest)
}

func (v *dirichlet) Mean() []float64 { return shares(v.alpha) }

func (v *dirichlet) Covariance() []float64 { return shareCovariance(v.Mean(), 1/(sum(v.alpha)+1)) }

// LogPDF is written with Poisson masses, whose large terms cancel on paper:
// x^α/Γ(α) is α·Poisson(α; Ax)·e^(Ax)/A^α, for A = Σα.
func (v *dirichlet) LogPDF(x []float64) float64 {
	if logDensity, is := outside(x, 1, offSurface); is {
		return logDensity
	}
	total := sum(v.alpha)
	logDensity := -math.Log(total) - special.PoissonLogMass(total, total)
	for i, alpha := range v.alpha {
		switch mean := total * x[i]; {
		case alpha == 0 && x[i] > 0:
			return math.Inf(-1)
		case alpha == 0:
		case mean > 1e-300:
			logDensity += math.Log(alpha) - math.Log(x[i]) + special.PoissonLogMass(alpha, mean)
		default:
			logDensity += special.XLogY(alpha-1, x[i]) + alpha*math.Log(total) - special.LogGamma(alpha)
		}
	}
	return zeroWins(logDensity)
}
