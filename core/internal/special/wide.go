package special

import (
	"math"

	"variate/core/internal/fast"
)

// TwoSum returns a + b and the error of its rounding.
func TwoSum(a, b float64) (sum, rest float64) {
	sum = a + b
	part := sum - a
	return sum, (a - (sum - part)) + (b - part)
}

// TwoProduct returns a·b and the error of its rounding. It splits the factors
// because WebAssembly has no fused multiply-add.
func TwoProduct(a, b float64) (product, rest float64) {
	const low = 1<<27 - 1
	a1 := math.Float64frombits(math.Float64bits(a) &^ low)
	b1 := math.Float64frombits(math.Float64bits(b) &^ low)
	a2, b2 := a-a1, b-b1
	product = float64(a * b)
	return product, a1*b1 - product + a1*b2 + a2*b1 + a2*b2
}

// quotient divides two numbers that each carry the error of their rounding.
func quotient(n, nRest, d, dRest float64) (q, rest float64) {
	q = n / d
	back, backRest := TwoProduct(q, d)
	return q, (n - back - backRest + nRest - q*dRest) / d
}

// TwoLog returns log x, for a finite x > 0, and the error of its rounding; their
// sum is good to 24 digits.
func TwoLog(x float64) (log, rest float64) {
	const ln2High = 0x1.62e42fefa39efp-1
	m, e := math.Frexp(x)
	if m < math.Sqrt2/2 {
		m, e = 2*m, e-1
	}
	// log m = 2(s + s³/3 + …) with s = (m−1)/(m+1).
	d, dRest := TwoSum(m, 1)
	s, sRest := quotient(m-1, 0, d, dRest)
	square, squareRest := TwoProduct(s, s)
	squareRest += 2 * s * sRest
	var sum, sumRest float64
	for k := 35.0; k > 9; k -= 2 {
		sum = sum*square + 1/k
	}
	for k := 9.0; k > 0; k -= 2 {
		c, cRest := quotient(1, 0, k, 0)
		sum, sumRest = multiplyAdd(sum, sumRest, square, squareRest, c, cRest)
	}
	sum, sumRest = multiplyAdd(sum, sumRest, 2*s, 2*sRest, 0, 0)
	return multiplyAdd(float64(e), 0, ln2High, math.Ln2-ln2High, sum, sumRest)
}

// multiplyAdd is a·b + c, for numbers that each carry the error of their rounding.
func multiplyAdd(a, aRest, b, bRest, c, cRest float64) (sum, rest float64) {
	product, productRest := TwoProduct(a, b)
	sum, rest = TwoSum(product, c)
	return TwoSum(sum, rest+productRest+a*bRest+aRest*b+cRest)
}

// Wide is a number ≥ 0 with more digits and more range than a float64. The
// incomplete gamma and beta functions need both: at a shape of 1e15, rounding
// their argument moves a tail by 1e-7, and at a shape of 0.001 half the mass lies
// below 1e-300.
type Wide struct {
	value float64
	rest  float64 // the error of rounding value
	log   float64 // set only where value is not inRange
}

// inRange reports whether x is safely clear of underflow and overflow.
func inRange(x float64) bool { return x > 0x1p-960 && x < 0x1p960 }

// Exactly is x as a Wide.
func Exactly(x float64) Wide {
	if inRange(x) {
		return Wide{value: x}
	}
	return Wide{value: x, log: fast.Log(x)}
}

// Ratio is a·b/c.
func Ratio(a, b, c float64) Wide {
	n, rest := TwoProduct(a, b)
	if inRange(n) && inRange(n/c) {
		q, rest := quotient(n, rest, c, 0)
		return Wide{value: q, rest: rest}
	}
	ma, ea := math.Frexp(a)
	mb, eb := math.Frexp(b)
	mc, ec := math.Frexp(c)
	n, rest = TwoProduct(ma, mb)
	q, rest := quotient(n, rest, mc, 0)
	if !inRange(q) {
		return Exactly(ma * mb / mc)
	}
	e := ea + eb - ec
	return Wide{math.Ldexp(q, e), math.Ldexp(rest, e), fast.Log(q) + float64(e)*math.Ln2}
}

// Float is w rounded, which may be 0 or +∞.
func (w Wide) Float() float64 { return w.value }

// Log is log w.
func (w Wide) Log() float64 {
	if inRange(w.value) {
		return fast.Log(w.value)
	}
	return w.log
}

// Times is w·v.
func (w Wide) Times(v Wide) Wide {
	if inRange(w.value) && inRange(v.value) && inRange(w.value*v.value) {
		product, rest := multiplyAdd(w.value, w.rest, v.value, v.rest, 0, 0)
		return Wide{value: product, rest: rest}
	}
	return exponential(w.Log() + v.Log())
}

// Scaled is w·b/c, rounded.
func (w Wide) Scaled(b, c float64) float64 { return w.Times(Ratio(b, 1, c)).value }

// Inverse is 1/w.
func (w Wide) Inverse() Wide {
	if !inRange(w.value) {
		return Wide{value: math.Exp(-w.log), log: -w.log}
	}
	q, rest := quotient(1, 0, w.value, w.rest)
	return Wide{value: q, rest: rest}
}

// Sqrt is √w.
func (w Wide) Sqrt() Wide {
	if !inRange(w.value) {
		return exponential(w.log / 2)
	}
	return Wide{value: math.Sqrt(w.value)}
}

func exponential(log float64) Wide { return Wide{value: math.Exp(log), log: log} }

// timesExp is w·eˢ, which moves smoothly however small s is.
func (w Wide) timesExp(s float64) Wide {
	if !inRange(w.value) {
		if math.Abs(s) < 0.5 && w.value > 0x1p-1022 && w.value < 0x1p1023 {
			return Wide{value: w.value * math.Exp(s), log: w.log + s}
		}
		return exponential(w.log + s)
	}
	var next Wide
	if math.Abs(s) < 0.5 {
		next.value, next.rest = TwoSum(w.value, w.value*math.Expm1(s)+w.rest)
	} else if math.Abs(s) < 700 {
		next.value = w.value * math.Exp(s)
	}
	if !inRange(next.value) {
		return exponential(w.Log() + s)
	}
	return next
}
