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

// Kolmogorov's law has P(X > x) = 2·Σ (−1)ᵏ⁻¹ exp(−2k²x²) over k ≥ 1. For a small x
// the quicker series is P(X ≤ x) = 4√(y/π)·Σ exp(−m²y) over odd m, in y = π²/8x².
// The sampler rejects from the first term of each, after Devroye, Non-Uniform
// Random Variate Generation (1986), section IV.5.
var kolmogorovFamily = law.Family{
	Type: "kolmogorov", Title: "Kolmogorov", Group: law.ContinuousFamily,
	Doc:     "The limit of √n times the Kolmogorov–Smirnov statistic: the largest swing of a Brownian bridge.",
	Methods: []string{"series"},
	Example: "kolmogorov()",
	SciPy:   "stats.kstwobign()",
	Build: func(a *law.Args) *law.Dist {
		return solvedDist(a, &solved{kolmogorov{}, 0, 1}, 150, law.Each(drawKolmogorov))
	},
}

func init() { law.Register(&kolmogorovFamily) }

const (
	kolmogorovSeam  = 0.75 // where the two series meet
	kolmogorovY     = math.Pi * math.Pi / 8
	kolmogorovSeamY = kolmogorovY / (kolmogorovSeam * kolmogorovSeam)
	kolmogorovBelow = 0.37283295822373835 // P(X ≤ seam)
)

type kolmogorov struct{ halfLine }

// kolmogorovLeft is the density of y over 4√(y/π)·exp(−y). It is below 1.
func kolmogorovLeft(y float64) float64 { return 1 - 0.5/y + (9-0.5/y)*fast.Exp(-8*y) }

// kolmogorovRight is the density over its first term, 8x·exp(−2x²). It is below 1.
func kolmogorovRight(x float64) float64 {
	q := fast.Exp(-2 * x * x)
	q2 := q * q
	q3, q5 := q2*q, q2*q2*q
	q7 := q5 * q2
	return 1 - q3*(4-q5*(9-q7*(16-q7*q2*(25-36*q7*q2*q2))))
}

func drawKolmogorov(g *rng.Gen, t *trace.Log) float64 {
	left := g.Float() < kolmogorovBelow
	for range rng.MaxTries {
		e, u := kernel.Exponential(g), g.Float()
		var x, ratio float64
		if left {
			// √y lies under the exponential that touches it at the seam.
			rise := e / (kolmogorovSeamY - 0.5)
			y := kolmogorovSeamY * (1 + rise)
			x = kolmogorovSeam / math.Sqrt(1+rise)
			ratio = kolmogorovLeft(y) * kolmogorovSeam / x * fast.Exp(-rise/2)
		} else {
			x = math.Sqrt(kolmogorovSeam*kolmogorovSeam + e/2)
			ratio = kolmogorovRight(x)
		}
		if kernel.Verdict(t, u < ratio, x, u, math.NaN()) {
			return x
		}
	}
	panic(rng.Stuck())
}

func (kolmogorov) LogPDF(x float64) float64 {
	if x >= kolmogorovSeam {
		return fast.Log(x) + fast.Log(8*kolmogorovRight(x)) - 2*x*x
	}
	y := kolmogorovY / x / x
	if y > math.MaxFloat64 {
		return -y
	}
	return special.LogSqrt2Pi + fast.Log(2*kolmogorovY*kolmogorovLeft(y)) - 4*fast.Log(x) - y
}

func (kolmogorov) smallTail(x float64) (float64, law.Side) {
	if x < kolmogorovSeam {
		y := kolmogorovY / x / x
		return special.LogSqrt2Pi - fast.Log(x) - y + math.Log1p(fast.Exp(-8*y)), law.Lower
	}
	sum := 0.0
	for k := 6.0; k > 1; k-- {
		sum = fast.Exp(-2*(k*k-1)*x*x) - sum
	}
	return math.Ln2 - 2*x*x + math.Log1p(-sum), law.Upper
}

func (kolmogorov) rough(z float64) float64 {
	log := special.NormalLogCDF(-math.Abs(z))
	if z > 0 {
		return math.Sqrt((math.Ln2 - log) / 2)
	}
	return math.Sqrt(kolmogorovY / (0.8 + fast.Log(1-log)/2 - log))
}

func (kolmogorov) Moments() (mean, variance float64) {
	const m = math.SqrtPi / math.Sqrt2 * math.Ln2
	return m, math.Pi*math.Pi/12 - m*m
}
