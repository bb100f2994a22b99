package copula

import (
	"math"
	"slices"

	"variate/core/internal/fast"
	"variate/core/internal/kernel"
	"variate/core/internal/rng"
	"variate/core/internal/special"
)

// frank has ψ(t) = −log(1 − p·e^−t)/θ for p = 1 − e^−θ, and a log-series frailty. A
// negative θ, for two components, is the positive one with the second turned over.
type frank struct {
	theta, p, q          float64 // q is 1 − p
	turned               bool
	coefficients, column []float64
}

func newFrank(theta float64) *frank {
	size := math.Abs(theta)
	return &frank{theta: size, p: -math.Expm1(-size), q: math.Exp(-size), turned: theta < 0}
}

// logFrailty is Kemp's mixture ("Efficient generation of logarithmically distributed
// pseudo-random variables", 1981): a geometric whose chance is e^(−θU).
func (k *frank) logFrailty(g *rng.Gen) float64 {
	x, e := k.theta*g.Open(), kernel.Exponential(g)
	if x > 80 {
		return fast.Log(e) + x
	}
	return fast.Log(1 + math.Floor(e/-fast.Log1p(max(-fast.Exp(-x), 0x1p-53-1))))
}

func (k *frank) psi(logs []float64) {
	for i, x := range logs {
		t := fast.Exp(x)
		switch y := k.p * fast.Exp(-t); {
		case y < 0.9:
			x = fast.Log1p(-y)
		case x > -600:
			x = fast.Log(k.q - k.p*math.Expm1(-t))
		default:
			x = special.LogAddExp(-k.theta, x)
		}
		logs[i] = -x / k.theta
	}
}

func (k *frank) condition(w []float64, _ int) {
	theta, p, q := k.theta, k.p, k.q
	k.column = slices.Grow(k.column[:0], len(w)/2)[:len(w)/2]
	column := k.column
	for i := range column {
		if u, v := w[2*i], w[2*i+1]; theta < 500 {
			column[i] = v * p / (v*q + (1-v)*fast.Grow(fast.Reduce(-theta*u)))
		} else {
			column[i] = theta*u + fast.Log((v+(1-v)*fast.Exp(-theta*u))/(1-v+v*fast.Exp(theta*(u-1))))
		}
	}
	if theta < 500 {
		fast.Log1pAll(column)
	}
	from, by := 0.0, 1/theta
	if k.turned {
		from, by = 1, -by
	}
	for i, x := range column {
		w[2*i+1] = from + by*x
	}
}

// logDensity is |ψ⁽ᵈ⁾(t)|·∏|ψ⁻¹′(uᵢ)|. The derivative is the polylogarithm of order
// 1 − d at z = p·e^−t, over θ, and that is a polynomial in z/(1 − z).
func (k *frank) logDensity(u, above []float64) float64 {
	if k.coefficients == nil {
		k.coefficients = triangle(len(u), 1, func(_, j float64) (same, before float64) { return j, j - 1 })
	}
	if k.turned {
		u[1], above[1] = above[1], u[1]
	}
	// −log z is built up in logarithms: at a large θ it is below the least double.
	logS, sum := logMinusLog1m(-k.theta), -math.Log(k.theta)
	for j, logP := range u {
		x := max(k.theta*math.Exp(logP), 1e-300)
		sum += math.Log(k.theta) - x - special.Log1mExp(-x)
		if t := math.Log(k.p) - special.Log1mExp(-x); t > 1 {
			logS = special.LogAddExp(logS, math.Log(t))
		} else {
			logS = special.LogAddExp(logS, logMinusLog1m(special.Log1mExp(-k.theta*math.Exp(above[j]))-x-math.Log(k.p)))
		}
	}
	if s := math.Exp(logS); logS > -40 {
		logS = s + special.Log1mExp(-s)
	}
	return sum + logPolynomial(k.coefficients, -logS)
}

// logMinusLog1m is log(−log(1 − eˣ)).
func logMinusLog1m(x float64) float64 {
	if x < -40 {
		return x
	}
	return math.Log(-special.Log1mExp(x))
}
