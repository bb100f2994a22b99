package mimic

import (
	"math"
	"math/bits"

	"variate/core/internal/rng"
	"variate/core/internal/special"
)

// RIndex is uniform on 0…n−1, as in R's sample since version 3.6: it takes 16 bits
// from each uniform, keeps just enough of them, and refuses what is out of range.
func RIndex(g *rng.Gen, n uint64) uint64 {
	width := bits.Len64(n - 1)
	for range rng.MaxTries {
		var k uint64
		for range width/16 + 1 {
			k = k<<16 | uint64(g.Float()*0x1p16)
		}
		if k &= 1<<width - 1; k < n {
			return k
		}
	}
	panic(rng.Stuck())
}

// RFineUniform takes its first 27 bits from u1 and the rest from u2, since R's
// uniforms have only 32 bits each.
func RFineUniform(u1, u2 float64) float64 { return min((math.Floor(0x1p27*u1)+u2)*0x1p-27, 1-0x1p-53) }

// RNormal is a standard normal by inversion.
func RNormal(g *rng.Gen) float64 { return special.NormalQuantileAsR(RFineUniform(g.Open(), g.Open())) }

// RExponential is algorithm SA of Ahrens and Dieter, "Computer methods for sampling
// from the exponential and normal distributions" (1972). The leading zero bits of a
// uniform count whole multiples of log 2. The rest of it picks a count k with chance
// (log 2)ᵏ/k!, and the remainder is log 2 times the least of k uniforms.
func RExponential(g *rng.Gen) float64 {
	whole, u := 0.0, 2*g.Open()
	for ; u <= 1; u *= 2 {
		whole += math.Ln2
	}
	if u--; u <= math.Ln2 {
		return whole + u
	}
	least, term, sum := g.Open(), math.Ln2, math.Ln2
	for k := 2.0; u > sum && k <= 16; k++ {
		least = min(least, g.Open())
		term *= math.Ln2 / k
		sum += term
	}
	return whole + least*math.Ln2
}

// RGamma draws at a shape > 0 and a scale of 1.
func RGamma(g *rng.Gen, shape float64) float64 {
	if shape < 1 {
		return gammaGS(g, shape)
	}
	return gammaGD(g, shape)
}

// gammaGS is from Ahrens and Dieter, "Computer methods for sampling from gamma, beta,
// Poisson and binomial distributions" (1974): rejection from x^(a−1) below 1, and
// from exp(−x) above.
func gammaGS(g *rng.Gen, a float64) float64 {
	b := 1 + a/math.E
	for range rng.MaxTries {
		var x, cost float64
		if p := b * g.Open(); p < 1 {
			x = math.Exp(math.Log(p) / a)
			cost = x
		} else {
			x = -math.Log((b - p) / a)
			cost = (1 - a) * math.Log(x)
		}
		if RExponential(g) >= cost {
			return x
		}
	}
	panic(rng.Stuck())
}

// gammaGD is from Ahrens and Dieter, "Generating gamma variates by a modified rejection
// technique" (1982). The draw is (s + t/2)² for a nearly normal t. A normal t that is
// refused is replaced from the excess of the true density, under a Laplace hat.
func gammaGD(g *rng.Gen, a float64) float64 {
	s2 := a - 0.5
	s, t := math.Sqrt(s2), RNormal(g)
	x := s + t/2
	if t >= 0 {
		return x * x
	}
	u := g.Open()
	if (5.656854-12*s)*u <= t*t*t {
		return x * x
	}
	q0 := polynomial(1/a, 0, 0.04166669, 0.02083148, 0.00801191, 0.00144121, -0.00007388, 0.00024511, 0.0002424)
	// quotient is the log of the density of t over the normal's.
	quotient := func(t float64) float64 {
		v := t / (2 * s)
		if math.Abs(v) > 0.25 {
			return q0 - s*t + t*t/4 + 2*s2*math.Log(1+v)
		}
		return q0 + t*t/2*polynomial(v, 0, 0.3333333, -0.250003, 0.2000062, -0.1662921, 0.1423657, -0.1367177, 0.1233795)
	}
	if x > 0 && math.Log(1-u) <= quotient(t) {
		return x * x
	}
	centre, spread, height := 1.77, 0.75, 0.1515/s
	if a <= 3.686 {
		centre, spread, height = 0.463+s+0.178*s2, 1.235, 0.195/s-0.079+0.16*s
	} else if a <= 13.022 {
		centre, spread, height = 1.654+0.0076*s2, 1.68/s+0.275, 0.062/s+0.024
	}
	for range rng.MaxTries {
		e, u := RExponential(g), 2*g.Open()-1
		if t = centre + math.Copysign(spread*e, u); t < -0.71874483771719 {
			continue
		}
		if q := quotient(t); q > 0 && height*math.Abs(u) <= math.Expm1(q)*math.Exp(e-t*t/2) {
			return (s + t/2) * (s + t/2)
		}
	}
	panic(rng.Stuck())
}

// RBeta is from Cheng, "Generating beta variates with nonintegral shape parameters"
// (1978), for shapes > 0. Both of its algorithms propose log-logistic odds.
func RBeta(g *rng.Gen, alpha, beta float64) float64 {
	least, most := min(alpha, beta), max(alpha, beta)
	if least > 1 {
		w := betaBB(g, least, most)
		if alpha == least {
			return w / (most + w)
		}
		return most / (most + w)
	}
	w := betaBC(g, most, least)
	if alpha == least {
		return least / (least + w)
	}
	return w / (least + w)
}

// logLogistic gives Cheng's V and W = a·exp(V), which is kept finite.
func logLogistic(u, a, spread float64) (v, w float64) {
	v = spread * math.Log(u/(1-u))
	return v, min(a*math.Exp(v), math.MaxFloat64)
}

// logFour has the paper's digits.
const logFour = 1.3862944

// betaBB returns W, for 1 < a ≤ b.
func betaBB(g *rng.Gen, a, b float64) float64 {
	sum := a + b
	spread := math.Sqrt((sum - 2) / (2*a*b - sum))
	for range rng.MaxTries {
		u1, u2 := g.Open(), g.Open()
		v, w := logLogistic(u1, a, spread)
		z, r := u1*u1*u2, (a+1/spread)*v-logFour
		if s := a + r - w; s+2.609438 >= 5*z || s > math.Log(z) || r+sum*math.Log(sum/(b+w)) >= math.Log(z) {
			return w
		}
	}
	panic(rng.Stuck())
}

// betaBC returns W, for b ≤ min(a, 1).
func betaBC(g *rng.Gen, a, b float64) float64 {
	sum, spread, delta := a+b, 1/b, 1+a-b
	k1, k2 := delta*(0.0138889+0.0416667*b)/(a*spread-0.777778), 0.25+(0.5+0.25/delta)*b
	for range rng.MaxTries {
		u1, u2 := g.Open(), g.Open()
		z := u1 * u1 * u2
		if u1 < 0.5 && u2/4+z-u1*u2 >= k1 || u1 >= 0.5 && z > 0.25 && z >= k2 {
			continue
		}
		if v, w := logLogistic(u1, a, spread); u1 >= 0.5 && z <= 0.25 || sum*(math.Log(sum/(b+w))+v)-logFour >= math.Log(z) {
			return w
		}
	}
	panic(rng.Stuck())
}
