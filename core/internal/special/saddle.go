package special

import (
	"math"

	"variate/core/internal/fast"
)

// The masses here follow Loader, "Fast and accurate computation of binomial
// probabilities" (2000): the large terms of the logarithm are cancelled on paper,
// which leaves a deviance and the errors of Stirling's formula.

// deviance is a·log(a/m) + m − a for m = n·w, given gap = m − a free of cancellation.
func deviance(a, gap float64, w Wide, n float64) float64 {
	if r := gap / a; r > -0.5 && r < 1 {
		return -a * Log1pmx(r)
	}
	if gap > math.MaxFloat64 {
		return gap
	}
	if ratio := w.value * (n / a); inRange(ratio) && inRange(w.value) {
		return gap - a*fast.Log(ratio)
	}
	return gap - a*(w.Log()+fast.Log(n)-fast.Log(a))
}

// PoissonLogMass is log(λᵏ e^−λ / Γ(k+1)) for k ≥ 0, whole or not, and λ ≥ 0.
func PoissonLogMass(k, lambda float64) float64 {
	if k == 0 {
		return -lambda
	}
	return GammaAt(k, Exactly(lambda)).LogKernel() - fast.Log(k)
}

// BinomialLogMass is the log chance of k successes in n trials, for 0 ≤ k ≤ n,
// whole or not. Of p and q = 1 − p, the smaller is taken as exact.
func BinomialLogMass(k, n, p, q float64) float64 {
	switch {
	case n == 0:
		return 0
	case k == 0:
		return n * logOf(q, p)
	case k == n:
		return n * logOf(p, q)
	}
	return BetaAt(k, n-k, p, q).LogKernel() - fast.Log(k*((n-k)/n))
}

// logOf is log p, given also q = 1 − p.
func logOf(p, q float64) float64 {
	if p > 0.5 {
		return math.Log1p(-q)
	}
	return fast.Log(p)
}

// nearCentre reports whether centralTail applies. Outside its range the series
// and continued fractions need at most about a hundred terms.
func nearCentre(shape, gap float64) bool { return shape >= 100 && math.Abs(gap) < 0.4*shape }

// centralTail is the smaller tail of a beta law with large shapes a and b, or of
// a gamma law if b is +∞, by the uniform expansion of Temme, "Special Functions"
// (1996), chapter 11.
//
// Let w²/2 be the deviance, h = ab/(a+b), and u = gap/√h. In w the density is
// φ(w)·w/u up to Stirling's errors, and u·u′ = w(1 + u√h/a)(1 − u√h/b). That
// gives the power series of u², then of u, then of w/u, which is integrated
// against φ term by term.
func centralTail(a, b, gap, deviance float64) tail {
	const terms = 24
	root := math.Sqrt(min(a, b) / (1 + min(a, b)/max(a, b)))
	skew, product := root/a-root/b, root/a*(root/b)
	if gap < 0 {
		skew = -skew
	}
	w := math.Sqrt(2 * deviance)
	// Lengths are in units of reach, so that no power of w overflows.
	reach := max(w, 1)
	skew, product = skew*reach, product*reach*reach
	var square, u, inverse [terms]float64
	square[0], u[0], inverse[0] = 1, 1, 1
	// moment is ∫ (t/reach)ᵏ φ(t) dt from w on, over φ(w).
	before, moment, power := Mills(w), 1/reach, 1/reach
	sum, last := before, before
	for k := 1; k < terms; k++ {
		square[k] = skew * u[k-1]
		if k > 1 {
			square[k] -= product * square[k-2]
		}
		square[k] *= 2 / float64(k+2)
		cross, known := 0.0, 0.0
		for j := 1; j < k; j++ {
			cross += u[j] * u[k-j]
			known += u[j] * inverse[k-j]
		}
		u[k] = (square[k] - cross) / 2
		inverse[k] = -known - u[k]
		term := inverse[k] * moment
		sum += term
		if math.Abs(term)+math.Abs(last) < epsilon*sum {
			break
		}
		last, power = term, power*(w/reach)
		before, moment = moment, power+float64(k)*before/reach/reach
	}
	return tail{fast.Log(sum) - deviance - LogSqrt2Pi + Stirlerr(a+b) - Stirlerr(a) - Stirlerr(b), gap >= 0}
}

// smallShapeSeries is log(1 + a·Σ tₙ/(a+n)), where tₙ = tₙ₋₁·(x − bx/n) and t₀ = 1.
// It is the factor by which a lower tail departs from a power law, kept apart from
// the 1 so that the upper tail survives where a is tiny. The gamma law has x = 0.
func smallShapeSeries(a, x, bx float64) float64 {
	sum, term := 0.0, 1.0
	for n := 1.0; n < maxTerms; n++ {
		term *= x - bx/n
		sum += term / (a + n)
		if math.Abs(term) <= epsilon*math.Abs(sum) {
			break
		}
	}
	return math.Log1p(a * sum)
}

// maxTerms bounds every series and continued fraction, well above what they need.
const maxTerms = 1000
