package mimic

import (
	"math"

	"variate/core/internal/rng"
	"variate/core/internal/special"
)

// RPoisson is algorithm PD of Ahrens and Dieter, "Computer generation of Poisson
// deviates from modified normal distributions" (1982), for mu > 0. It rounds a normal
// down, and replaces the few that are refused from under a Laplace hat.
func RPoisson(g *rng.Gen, mu float64) float64 {
	if mu < 10 {
		return smallPoisson(g, mu)
	}
	s := math.Sqrt(mu)
	if k := math.Floor(mu + s*RNormal(g)); k >= 0 {
		if k >= math.Floor(mu-1.1484) {
			return k
		}
		u, gap := g.Open(), mu-k
		if 6*mu*mu*u >= gap*gap*gap {
			return k
		}
		if px, py, fx, fy := poissonAndNormal(k, mu, s); fy-u*fy <= py*math.Exp(px-fx) {
			return k
		}
	}
	for range rng.MaxTries {
		e, u := RExponential(g), 2*g.Open()-1
		if t := 1.8 + math.Copysign(e, u); t > -0.6744 {
			k := math.Floor(mu + s*t)
			if px, py, fx, fy := poissonAndNormal(k, mu, s); 0.1069/mu*math.Abs(u) <= py*math.Exp(px+e)-fy*math.Exp(fx+e) {
				return k
			}
		}
	}
	panic(rng.Stuck())
}

// poissonAndNormal is the paper's procedure F: the Poisson mass at k is py·exp(px),
// and that of the rounded normal is fy·exp(fx).
func poissonAndNormal(k, mu, s float64) (px, py, fx, fy float64) {
	const peak = 1 / (math.Sqrt2 * math.SqrtPi)
	gap := mu - k
	if k < 10 {
		px, py = -mu, 1
		for j := 1.0; j <= k; j++ {
			py *= mu / j
		}
	} else {
		delta, v := 1/(12*k), gap/k
		if px = k*math.Log(1+v) - gap; math.Abs(v) <= 0.25 {
			px = k * v * v * polynomial(v, -0.5, 0.3333333, -0.2500068, 0.2000118, -0.1661269, 0.1421878, -0.1384794, 0.125006)
		}
		px, py = px-(delta-4.8*delta*delta*delta), peak/math.Sqrt(k)
	}
	b1 := 1 / (24 * mu)
	b2 := 0.3 * b1 * b1
	c3, x := b1*b2/7, (0.5-gap)/s
	return px, py, -x * x / 2, peak / s * polynomial(x*x, 1-b1+3*b2-15*c3, b1-6*b2+45*c3, b2-15*c3, c3)
}

// smallPoisson inverts the cdf as far as 35, and starts again past that.
func smallPoisson(g *rng.Gen, mu float64) float64 {
	for range rng.MaxTries {
		u, mass := g.Open(), math.Exp(-mu)
		for k, cdf := 0.0, mass; k <= 35; cdf += mass {
			if u <= cdf {
				return k
			}
			k++
			mass *= mu / k
		}
	}
	panic(rng.Stuck())
}

// NumPyPoisson is PTRS with the constants of Hörmann, "The transformed rejection
// method for generating Poisson random variables" (1993). Below a mean of 10 it
// multiplies uniforms. It is for lambda > 0.
func NumPyPoisson(g *rng.Gen, lambda float64) float64 {
	if lambda < 10 {
		floor, product := math.Exp(-lambda), 1.0
		for k := range rng.MaxTries {
			if product *= g.Float(); product <= floor {
				return float64(k)
			}
		}
		panic(rng.Stuck())
	}
	b := 0.931 + 2.53*math.Sqrt(lambda)
	a := -0.059 + 0.02483*b
	for range rng.MaxTries {
		u, v := g.Float()-0.5, g.Float()
		edge := 0.5 - math.Abs(u)
		k := math.Floor((2*a/edge+b)*u + lambda + 0.43)
		if edge >= 0.07 && v <= 0.9277-3.6224/(b-2) {
			return k
		}
		if k >= 0 && (edge >= 0.013 || v <= edge) &&
			math.Log(v*(1.1239+1.1328/(b-3.4))/(a/(edge*edge)+b)) <= -lambda+k*roundedLog(lambda)-logGamma(k+1) {
			return k
		}
	}
	panic(rng.Stuck())
}

// At a large mean, the log mass above is a small difference of huge terms, and their
// rounding decides some draws. So they are rounded as in NumPy: the logarithm
// correctly, as C's nearly always is, and Stirling's series in this order.

func roundedLog(x float64) float64 {
	log, rest := special.TwoLog(x)
	return log + rest
}

func logGamma(x float64) float64 {
	return special.Stirlerr(x) + special.LogSqrt2Pi + float64((x-0.5)*roundedLog(x)) - x
}
