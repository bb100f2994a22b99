package special

import (
	"math"

	"variate/core/internal/fast"
)

// QuickGamma is the gamma law of one shape and scale 1.
type QuickGamma struct {
	a, perA  float64
	logPeak  float64 // the log kernel at x = a
	logGamma float64 // log Γ(a + 1)
	seam     float64 // the gap from which the continued fraction beats the series
}

// NewQuickGamma prepares for the shape a > 0.
func NewQuickGamma(a float64) *QuickGamma {
	if a < leastQuickShape || a > mostQuickShape {
		a = math.NaN()
	}
	return &QuickGamma{a, 1 / a, GammaAt(a, Exactly(a)).LogKernel(), LogGamma(a + 1), 4 + 2*math.Sqrt(a)}
}

// Kernel is x times the density.
func (g *QuickGamma) Kernel(x float64) float64 {
	if !Ordinary(x) {
		return math.NaN()
	}
	r := x * g.perA
	if log := g.logPeak + g.a*(fast.Join(fast.Split(math.Float64bits(r)))-(r-1)); log > leastLogKernel {
		return fast.Grow(fast.Reduce(log))
	}
	return math.NaN()
}

// Densities replaces leading xs by the density of the law with the given rate, as far
// as Kernel would answer, and counts them. A call for each would cost as much again.
func (g *QuickGamma) Densities(xs []float64, rate float64) int {
	a, perMean, logPeak := g.a, rate*g.perA, g.logPeak
	for i, x := range xs {
		r := x * perMean
		log := logPeak + a*(fast.Join(fast.Split(math.Float64bits(r)))-(r-1))
		if !Ordinary(r) || !(log > leastLogKernel) {
			return i
		}
		xs[i] = fast.Grow(fast.Reduce(log)) / x
	}
	return len(xs)
}

// Tail is the mass below x, or above it if upper.
func (g *QuickGamma) Tail(x float64, upper bool) float64 { return g.tail(x, g.Kernel(x), upper) }

func (g *QuickGamma) tail(x, kernel float64, upper bool) float64 {
	a, gap := g.a, x-g.a
	if !(kernel > 0 && a <= mostSummedShape) {
		return math.NaN()
	}
	if gap < g.seam {
		sum, term := 1.0, 1.0
		for n := a + 1; term > quickEpsilon*sum; n += 3 { // three terms for one division
			later := (n + 1) * (n + 2)
			per := x / (n * later)
			sum, term = sum+term*(per*(later+x*(n+2+x))), term*(per*x*x)
		}
		switch below := kernel * sum * g.perA; {
		case !upper:
			return below
		case below < 1-leastDifference:
			return 1 - below
		}
	}
	// Legendre's fraction, by the recurrence of its convergents, which does not divide.
	top0, top, bottom0, bottom, change := 0.0, 1.0, 1.0, gap+1, 1.0
	for n := 1.0; math.Abs(change) > quickEpsilon*top*bottom0; n++ {
		if n == maxTerms {
			return math.NaN()
		}
		c, b := n*(a-n), gap+1+2*n
		top0, top, bottom0, bottom, change = top, b*top+c*top0, bottom, b*bottom+c*bottom0, change*c
		if bottom > 0x1p300 {
			top0, top, bottom0, bottom, change = top0*0x1p-300, top*0x1p-300, bottom0*0x1p-300, bottom*0x1p-300, change*0x1p-600
		}
	}
	above := kernel * (top / bottom)
	if upper {
		return above
	}
	return 1 - above
}

// Inverse is the x at which Tail is p.
func (g *QuickGamma) Inverse(p float64, upper bool) float64 {
	if p, upper = smaller(p, upper); !Ordinary(p) {
		return math.NaN()
	}
	x := g.a * quickWilsonHilferty(g.a, normalScore(p, upper))
	if x < 0.3*(g.a+1) {
		below := p
		if upper {
			below = 1 - p
		}
		x = fast.Exp((fast.Log(below) + g.logGamma) * g.perA)
		r := x / (g.a + 1)
		x *= 1 + r*(1+r*(3*g.a+5)/(2*g.a+4))
	}
	for range mostQuickSteps {
		kernel := g.Kernel(x)
		at := local{g.tail(x, kernel, upper), kernel, x - g.a, x, 0}
		move, last := at.step(p, upper)
		if x *= fast.Exp(move); last || math.IsNaN(x) {
			return x
		}
	}
	return math.NaN()
}
