// Package fast has table-driven exp and log. In WebAssembly they cost a fifth
// of package math's, and they are within 3 units in the last place.
package fast

import "math"

const (
	tableBits = 7
	tableSize = 1 << tableBits
	dropped   = 52 - tableBits // mantissa bits below a table index

	// ln2Hi has 32 bits, so its product with a small whole number is exact.
	ln2Hi = 0x1.62e42feep-1
	ln2Lo = math.Ln2 - ln2Hi

	// Adding rounder leaves the nearest whole number in the low mantissa bits.
	rounder = 0x1.8p52
	// Within ±expRange the result is a normal number.
	expRange = 708
)

// powers[j] + j<<dropped are the bits of 2^(j/tableSize).
var powers [tableSize]uint64

func init() {
	for j := range powers {
		powers[j] = math.Float64bits(math.Exp2(float64(j)/tableSize)) - uint64(j)<<dropped
	}
}

// Reduce splits e^x into scale · e^r, with |r| ≤ ln 2 / 256, for |x| < 708.
// Grow(Reduce(x)) is Exp(x) in two halves that are small enough to inline.
func Reduce(x float64) (scale, r float64) {
	k := x*(tableSize/math.Ln2) + rounder
	n := math.Float64bits(k)
	k -= rounder
	return math.Float64frombits(powers[n%tableSize] + n<<dropped), x - k*(ln2Hi/tableSize) - k*(ln2Lo/tableSize)
}

// Grow is scale · e^r for the r of Reduce.
func Grow(scale, r float64) float64 {
	r2 := r * r
	return scale + scale*(r+r2*(1./2+r*(1./6)+r2*(1./24+r*(1./120))))
}

// Exp is e^x.
func Exp(x float64) float64 {
	if math.Abs(x) < expRange {
		return Grow(Reduce(x))
	}
	return math.Exp(x)
}

// ExpAll replaces each x by Exp(x), without a call for each.
func ExpAll(xs []float64) {
	for i, x := range xs {
		if math.Abs(x) < expRange {
			xs[i] = Grow(Reduce(x))
		} else {
			xs[i] = math.Exp(x)
		}
	}
}

// Pow is x^y for x > 0, with a relative error of about |y log x| units in the
// last place.
func Pow(x, y float64) float64 { return Exp(y * Log(x)) }
