package special

import (
	"math"

	"variate/core/internal/fast"
)

// QuickBeta is the beta law of two shapes. Its points come as x and y = 1 − x,
// each to its own relative accuracy.
type QuickBeta struct {
	a, b, perA, perB float64
	logPeak          float64 // the log kernel at the mean
	logAB, logBA     float64 // logPowerLaw at each end
}

// NewQuickBeta prepares for the shapes a, b > 0.
func NewQuickBeta(a, b float64) *QuickBeta {
	if least := min(a, b); least < leastQuickShape || least > mostQuickShape || max(a, b) > 1e15 {
		return &QuickBeta{a: math.NaN()}
	}
	logBeta := LogBeta(a, b)
	return &QuickBeta{a, b, 1 / a, 1 / b, BetaAtOdds(a, b, Ratio(a, 1, b)).LogKernel(), fast.Log(a) + logBeta, fast.Log(b) + logBeta}
}

// Kernel is xy times the density.
func (t *QuickBeta) Kernel(x, y float64) float64 {
	if !Ordinary(x) || !Ordinary(y) {
		return math.NaN()
	}
	// The logs of x and y over their means are those of two rounded numbers near 1,
	// made good by what the rounding lost.
	gap := t.b*x - t.a*y
	first, firstLost := shareOfMean(t.a, gap*t.perA, x*(1+t.b*t.perA))
	second, secondLost := shareOfMean(t.b, -gap*t.perB, y*(1+t.a*t.perB))
	log := t.logPeak + t.a*fast.Join(fast.Split(math.Float64bits(first))) + t.b*fast.Join(fast.Split(math.Float64bits(second)))
	if log += firstLost + secondLost; log > leastLogKernel {
		return fast.Grow(fast.Reduce(log))
	}
	return math.NaN()
}

// shareOfMean is 1 + excess, which is also ratio, and what its rounding takes from
// shape times its logarithm.
func shareOfMean(shape, excess, ratio float64) (share, lost float64) {
	if ratio < 0.5 {
		return ratio, 0
	}
	share = 1 + excess
	return share, shape * (excess - (share - 1)) / share
}

// Tail is the mass below x, or above it if upper.
func (t *QuickBeta) Tail(x, y float64, upper bool) float64 {
	return t.tail(x, y, t.Kernel(x, y), upper)
}

func (t *QuickBeta) tail(x, y, kernel float64, upper bool) float64 {
	a, b := t.a, t.b
	if !(kernel > 0) || a > mostSummedShape && b > mostSummedShape {
		return math.NaN()
	}
	if x > y {
		a, b, x, y, upper = b, a, y, x, !upper
	}
	gap := b*x - a*y
	if x < 0.3 && a < 20 && gap < 4 {
		if p := difference(kernel*betaSeries(a, b, x), upper); p > 0 {
			return p
		}
	}
	if gap > y-x {
		a, b, x, y, gap, upper = b, a, y, x, -gap, !upper
	}
	return difference(kernel*quickBetaFraction(a, b, x, y, gap), upper)
}

// difference is p, or if other is set 1 − p, where that keeps its digits.
func difference(p float64, other bool) float64 {
	switch {
	case !other:
		return p
	case p < 1-leastDifference:
		return 1 - p
	}
	return math.NaN()
}

// betaSeries is Iₓ(a, b) over the kernel, by its series of positive terms, for x < ½.
func betaSeries(a, b, x float64) float64 {
	sum, term, rise := 1.0, 1.0, (b-1)*x
	for n := a + 1; term > quickEpsilon*sum; n += 2 { // two terms for one division
		per := rise / (n * (n + 1))
		first := x + per*(n+1)
		both := first * (x + per*n)
		sum, term = sum+term*(first+both), term*both
	}
	return sum / a
}

// quickBetaFraction is 1 over Beta.fraction, by the recurrence of its convergents,
// in which no step waits for a division.
func quickBetaFraction(a, b, x, y, gap float64) float64 {
	per := 1 / (a + 1)
	top0, top, bottom0, bottom, change := 0.0, 1.0, 1.0, a*per*(1-gap), 1.0
	for n := 1.0; math.Abs(change) > quickEpsilon*top*bottom0; n++ {
		if n == maxTerms {
			return math.NaN()
		}
		shrunk := n * (b - n) * x * per
		c := shrunk * (a + n - 1) * per * (a + b + n - 1) * x
		per = 1 / (a + 2*n + 1)
		d := n + shrunk + (a+n)*per*(1-gap+n*(1+y))
		top0, top, bottom0, bottom, change = top, d*top+c*top0, bottom, d*bottom+c*bottom0, change*c
		if bottom > 0x1p300 {
			top0, top, bottom0, bottom, change = top0*0x1p-300, top*0x1p-300, bottom0*0x1p-300, bottom*0x1p-300, change*0x1p-600
		}
	}
	return top / bottom
}

// InverseOdds is the odds x/y at which Tail is p.
func (t *QuickBeta) InverseOdds(p float64, upper bool) float64 {
	if p, upper = smaller(p, upper); !Ordinary(p) {
		return math.NaN()
	}
	if p == 0.5 && t.a == t.b {
		return 1
	}
	var odds float64
	if upper {
		odds = 1 / guessOdds(t.b, t.a, t.logBA, t.logAB, p)
	} else {
		odds = guessOdds(t.a, t.b, t.logAB, t.logBA, p)
	}
	for range mostQuickSteps {
		y := 1 / (1 + odds)
		x := odds * y
		kernel := t.Kernel(x, y)
		at := local{t.tail(x, y, kernel, upper), kernel, t.b*x - t.a*y, (t.a + t.b) * x * y, x}
		move, last := at.step(p, upper)
		if odds *= fast.Exp(move); last || math.IsNaN(odds) {
			return odds
		}
	}
	return math.NaN()
}

// guessOdds approximates the odds at the lower tail p ≤ ½: by the power law of an
// end, where its next term is small, or else as logOddsGuess does.
func guessOdds(a, b, logAB, logBA, p float64) float64 {
	x := fast.Exp((fast.Log(p) + logAB) / a)
	if next := x * (a + b) / (a + 1); next < 0.3 {
		return x * (1 + next*(1+next))
	}
	if b < 1 {
		y := fast.Exp((fast.Log(1-p) + logBA) / b)
		if next := y * (a + b) / (b + 1); next < 0.3 {
			return 1 / (y * (1 + next*(1+next)))
		}
	}
	z := NormalQuantile(p) / math.Sqrt(a+b)
	return a * quickWilsonHilferty(a, z*math.Sqrt(b)) / (b * quickWilsonHilferty(b, -z*math.Sqrt(a)))
}
