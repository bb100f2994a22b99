package builtin

import (
	"math"

	"variate/core/internal/expr"
	"variate/core/internal/fast"
	"variate/core/internal/special"
)

// The modified Bessel functions are carried as log I − x and log K + x, which
// neither overflow nor lose their digits far out.

// scaledBessel is the first of them for way = 1, and the second for way = −1.
// Z′ = way·Z(ν + 1) + ν·Z/x gives both slopes.
func scaledBessel(way float64) *expr.Callee {
	f := &expr.Callee{Name: "a Bessel function", Value: func(x, nu, _ float64) float64 { return logBessel(x, nu, way) }}
	f.Slope = func(g *expr.Graph, n, x, nu, _ *expr.Node) *expr.Node {
		ratio := g.Un(expr.OpExpm1, g.Sub(g.Call(f, x, g.Shift(1, nu), nil), n))
		return g.Add(g.Scale(way, ratio), g.Mul(nu, g.Div(g.Num(1), x)))
	}
	return f
}

func bessel(g *expr.Graph, way float64, x, nu, scaled *expr.Node) *expr.Node {
	growth := g.Scale(way, x)
	if scaled != nil {
		growth = g.Mul(g.Not(scaled), growth)
	}
	return g.Un(expr.OpExp, g.Add(g.Call(scaledBessel(way), x, nu, nil), growth))
}

func besselK(g *expr.Graph, x, nu, scaled *expr.Node) *expr.Node { return bessel(g, -1, x, nu, scaled) }

// besselI is even or odd in x at a whole order. DLMF 10.27.2 gives the orders below −1.
func besselI(g *expr.Graph, x, nu, scaled *expr.Node) *expr.Node {
	if k, _ := nu.Number(); k < -1 && k != math.Floor(k) {
		other := bessel(g, -1, x, nu, nil)
		if scaled != nil {
			other = g.Mul(other, g.Un(expr.OpExp, g.Mul(scaled, g.Scale(-1, x))))
		}
		return g.Sub(bessel(g, 1, x, g.Num(-k), scaled), g.Scale(2/math.Pi*math.Sin(k*math.Pi), other))
	}
	sign := g.Tern(expr.OpIf, g.Bin(expr.OpLess, x, g.Num(0)), g.Bin(expr.OpPow, g.Num(-1), nu), g.Num(1))
	return g.Mul(sign, bessel(g, 1, g.Un(expr.OpAbs, x), nu, scaled))
}

func logBessel(x, nu, way float64) float64 {
	if way < 0 || nu == math.Floor(nu) {
		nu = math.Abs(nu)
	}
	r := math.Hypot(x, nu)
	switch {
	case !(x >= 0 && nu > -1) || math.IsInf(nu, 0):
		return math.NaN()
	case x == 0 && nu == 0 && way > 0:
		return 0
	case x == 0:
		return math.Copysign(math.Inf(1), -way*nu)
	case x > math.MaxFloat64:
		return math.Inf(-1)
	case r > 500:
		return debye(x, nu, r, way)
	case way < 0:
		return logBesselK(x, nu, r)
	}
	sum := 1.0 // the power series, of at most some 400 terms
	for k, term := 1.0, 1.0; term > 0x1p-56*sum; k++ {
		term *= x / 2 * (x / 2) / (k * (k + nu))
		sum += term
	}
	return nu*(fast.Log(x)-math.Ln2) - special.LogGamma(nu+1) + fast.Log(sum*math.Exp(-x))
}

// debye is the expansion that is uniform in x/ν (DLMF 10.41.3), in powers of 1/r.
func debye(x, nu, r, way float64) float64 {
	s, h := nu/r*(nu/r), way/r
	series := h * ((3-5*s)/24 + h*((81+s*(-462+s*385))/1152+h*((30375+s*(-369603+s*(765765-s*425425)))/414720+
		h*(4465125+s*(-94121676+s*(349922430+s*(-446185740+s*185910725))))/39813120)))
	return way*(nu*(nu/(r+x)-arcsinhRatio(nu, x, r))-math.Log(math.Pi)/2) - (math.Ln2+math.Log(r))/2 + math.Log1p(series)
}

// arcsinhRatio is asinh(ν/x), also where the quotient overflows.
func arcsinhRatio(nu, x, r float64) float64 {
	if nu > x {
		return math.Log(nu+r) - math.Log(x)
	}
	return math.Asinh(nu / x)
}

// logBesselK sums K = ½∫exp(νt − x·cosh t) dt over the line by the trapezoidal
// rule, outwards from the peak; it converges geometrically in the step.
func logBesselK(x, nu, r float64) float64 {
	peak, step := arcsinhRatio(nu, x, r), min(0.2, 0.5/math.Sqrt(r))
	logX := math.Log(x) - math.Ln2
	exponent := func(t float64) float64 { // νt − x(cosh t − 1)
		gap := math.Expm1(-math.Abs(t))
		return nu*t - math.Exp(logX+math.Abs(t))*gap*gap
	}
	top, sum := exponent(peak), 1.0
	for _, h := range [2]float64{step, -step} {
		// At the least x the integrand is flat for 1,500 units of t.
		for k, term := 1.0, 1.0; term > 0x1p-56 && k < 8000; k++ {
			term = fast.Exp(exponent(peak+k*h) - top)
			sum += term
		}
	}
	return top + fast.Log(sum*step/2)
}
