package special

import (
	"math"

	"variate/core/internal/fast"
)

// The quick functions serve callers who ask for one law at many ordinary points.
// They compute the shapes' constants once, work with plain numbers in place of
// logarithms, and return NaN wherever that could cost more than some 1e-13. Their
// last digits differ from the general functions', through which draws pass.

const (
	leastQuickShape = 0.05
	// Past mostQuickShape rounding the point shows in the density, and past
	// mostSummedShape Temme's expansion is the quicker way to a tail.
	mostQuickShape  = 1e4
	mostSummedShape = 1e3
	// leastDifference is the least tail that is taken as 1 less the other.
	leastDifference = 0.01
	leastLogKernel  = -300
	// quickEpsilon ends a quick series.
	quickEpsilon = 0x1p-52
)

// Ordinary reports whether x is so far from underflow and overflow that a few
// such numbers may be multiplied.
func Ordinary(x float64) bool { return x > 1e-60 && x < 1e60 }

// quickWilsonHilferty approximates X/a for the gamma variable of normal score z.
func quickWilsonHilferty(a, z float64) float64 {
	root := 1 + z/(3*math.Sqrt(a)) - 1/(9*a)
	if root < 0.1 {
		root = 0.1
	}
	return root * root * root
}

// local describes a gamma or beta law near a point, in the variable s that is the
// log of the point or of its odds. The log density of s has the derivatives −gap,
// −curve, −curve·(1 − 2·share) and −curve·(1 − 6·share·(1 − share)).
type local struct{ tail, kernel, gap, curve, share float64 }

// step is the move in s that brings the tail to p, and whether it is right to
// rounding. Near the root it is the Taylor series of the quantile function to the
// fifth order, so that one or two tails are all that a quantile costs. Further off
// it is Newton's on the log tail, as in solve.
func (l *local) step(p float64, upper bool) (move float64, last bool) {
	per := 1 / l.kernel
	if upper {
		per = -per
	}
	u := (p - l.tail) * per
	if reach := u * u * (1 + l.gap*l.gap + l.curve); reach < 0.1 {
		g, c, lean := l.gap, l.curve, 1-2*l.share
		third := (2*g*g + c) / 6
		fourth := (g*(6*g*g+7*c) + c*lean) / 24
		fifth := (g*g*(24*g*g+46*c) + c*(7*c+11*g*lean+1-6*l.share*(1-l.share))) / 120
		return u * (1 + u*(g/2+u*(third+u*(fourth+u*fifth)))), reach < 2e-5
	}
	move = fast.Log(p/l.tail) * l.tail * per
	if bend := -move * (l.gap + 1/(l.tail*per)); bend > -0.9 && bend != 0 {
		move *= fast.Log1p(bend) / bend
	}
	return min(max(move, -30), 3), false
}

// mostQuickSteps bounds the search for a quantile.
const mostQuickSteps = 8
