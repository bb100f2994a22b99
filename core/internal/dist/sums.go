package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/law"
)

// bernoulliTerms holds B₂ⱼ/(2j)!, the coefficients of the Euler–Maclaurin formula.
var bernoulliTerms = [...]float64{
	1. / 12, -1. / 720, 1. / 30240, -1. / 1209600, 1. / 47900160, -691. / 1307674368000, 1. / 74724249600,
}

// scaledPowerSum is Σ (k/a)^−s over k = a, a+1, …, b. If b is infinite, s must
// be above 1.
func scaledPowerSum(s, a, b float64) float64 {
	sum, k, term := 0.0, a, 1.0
	// Term by term until the formula holds; while it does not, the terms fall fast.
	for j := 1.0; k <= b && k < 12+2*s; j++ {
		if sum += term; term < 0x1p-60*sum {
			return sum
		}
		k, term = a+j, fast.Exp(-s*math.Log1p(j/a))
	}
	if k > b {
		return sum
	}
	span := logOver(b, k)
	last := term * fast.Exp(-s*span)
	sum += term*k*powerIntegral(s, span) + (term+last)/2
	for j, c := range bernoulliTerms {
		order := float64(2 * j)
		term, last = term*((s+order)/k), last*((s+order)/b)
		sum += c * (term - last)
		term, last = term*((s+order+1)/k), last*((s+order+1)/b)
	}
	return sum
}

// powerIntegral is the integral of x^−s from 1 to exp(span).
func powerIntegral(s, span float64) float64 {
	if s == 1 {
		return span
	}
	return math.Expm1((1-s)*span) / (1 - s)
}

// recurrent is a law of counts whose neighbouring masses have a simple ratio, and
// whose masses rise and then fall, or fall and then rise.
type recurrent interface {
	Support() (lo, hi float64)
	LogPDF(k float64) float64
	Moments() (mean, variance float64)
	// ratio is the mass at k + 1 over the mass at k.
	ratio(k float64) float64
}

// stepRatio is the mass at k + step over the mass at k, for a step of ±1.
func stepRatio(l recurrent, k, step float64) float64 {
	if step > 0 {
		return l.ratio(k)
	}
	return 1 / l.ratio(k-1)
}

// summedTail is a tail of a law that has no closed cdf. The smaller tail is
// summed, and the larger follows from it.
func summedTail(l recurrent, k float64, side law.Side) float64 {
	lo, hi := l.Support()
	sum := func(side law.Side) float64 {
		if side == law.Lower {
			return sumMasses(l, k, lo)
		}
		return sumMasses(l, k+1, hi)
	}
	mean, _ := l.Moments()
	summed := law.Side(k >= mean)
	p := sum(summed)
	switch {
	case summed == side:
		return p
	case p > 0.9:
		return sum(side)
	}
	return 1 - p
}

// sumMasses adds the masses from k to end, in either direction, until the rest
// cannot matter. It goes term by term while that is quick, and then in strides
// that grow as far as the masses are smooth.
func sumMasses(l recurrent, k, end float64) float64 {
	const termByTerm, longest, mostStrides = 1024, 0x1p60, 2000
	step := math.Copysign(1, end-k)
	atEnd := 0.0
	if !math.IsInf(end, 0) {
		atEnd = fast.Exp(l.LogPDF(end))
	}
	// sum holds the mass at end, and those before k.
	sum, mass, stride := atEnd, fast.Exp(l.LogPDF(k)), float64(termByTerm)
	for i := 0; k != end && i < termByTerm+mostStrides; i++ {
		left, next := min(math.Abs(end-k), longest), 0.0
		if i < termByTerm && math.Abs(k) < 0x1p52 {
			sum, k, next = sum+mass, k+step, mass*stepRatio(l, k, step)
		} else {
			for stride > left {
				stride /= 2
			}
			part, settled := strideSum(l, k, step*stride, sum)
			if !settled {
				stride /= 4
				continue
			}
			sum, k, stride = sum+part, k+step*stride, 2*stride
			next = fast.Exp(l.LogPDF(k))
		}
		if next <= mass && max(next, atEnd)*left <= 0x1p-56*sum {
			break
		}
		mass = next
	}
	return sum
}

// strideSum adds the masses from k up to, but not including, k + stride, where
// |stride| is a power of two. By the Euler–Maclaurin formula the trapezium rule
// with spacing h is a series in h², and the sum is its value at h = 1, so it is
// extrapolated from wide spacings as in Romberg's integration. It reports whether
// that settled, to 1e-13 of the result plus soFar.
func strideSum(l recurrent, k, stride, soFar float64) (sum float64, settled bool) {
	const levels = 7
	first, last := fast.Exp(l.LogPDF(k)), fast.Exp(l.LogPDF(k+stride))
	var table, squares [levels]float64
	total := (first + last) / 2
	for level := range levels {
		h := stride / float64(int(1)<<level)
		for j := 1; j < 1<<level; j += 2 {
			total += fast.Exp(l.LogPDF(k + float64(j)*h))
		}
		before := table[0]
		table[level], squares[level] = total*math.Abs(h), h*h
		for j := level - 1; j >= 0; j-- {
			table[j] = table[j+1] + (table[j+1]-table[j])*(h*h-1)/(squares[j]-h*h)
		}
		if h*h == 1 || level > 3 && math.Abs(table[0]-before) <= 1e-13*(table[0]+soFar)+0x1p-1000 {
			return table[0] + (first-last)/2, true
		}
	}
	return 0, false
}
