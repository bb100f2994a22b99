package fast

import "math"

// A positive x is 2^k · z with z from about 0.7 to 1.4, and z is c(1 + r) for
// the nearest c of tableBits mantissa bits. Since 1 is such a c, the result
// keeps its relative accuracy near x = 1.
const (
	firstCentre = 0x3fe6a00000000000 // bits of the least c
	logOffset   = firstCentre - 1<<(dropped-1)
	leastNormal = 0x1p-1022
)

type centre struct{ c, inverse, log float64 }

var centres [tableSize]centre

func init() {
	for j := range centres {
		c := math.Float64frombits(firstCentre + uint64(j)<<dropped)
		centres[j] = centre{c, 1 / c, math.Log(c)}
	}
}

// Split takes apart the positive normal number with these bits. Join(Split(bits)) is
// its Log, in two halves that are small enough to inline.
func Split(bits uint64) (k, r, logC float64) {
	shifted := bits - logOffset
	e := &centres[shifted>>dropped%tableSize]
	return float64(int64(shifted) >> 52), (math.Float64frombits(bits-shifted>>52<<52) - e.c) * e.inverse, e.log
}

// Join is the logarithm of a number from the parts that Split gives.
func Join(k, r, logC float64) float64 {
	r2 := r * r
	return k*ln2Hi + logC + (r + (k*ln2Lo + r2*(r*(1./3)-1./2+r2*(r*(1./5)-1./4+r2*(r*(1./7)-1./6)))))
}

func isNormal(bits uint64) bool { return bits-1<<52 < 0x7fe<<52 }

// Log is the natural logarithm.
func Log(x float64) float64 {
	if bits := math.Float64bits(x); isNormal(bits) {
		return Join(Split(bits))
	}
	return unusualLog(x)
}

// unusualLog scales a subnormal first: on amd64, math.Log misreads one.
func unusualLog(x float64) float64 {
	if x > 0 && x < leastNormal {
		return math.Log(x*0x1p54) - 54*math.Ln2
	}
	return math.Log(x)
}

// LogAll replaces each x by Log(x), without a call for each.
func LogAll(xs []float64) {
	for i, x := range xs {
		if bits := math.Float64bits(x); isNormal(bits) {
			xs[i] = Join(Split(bits))
		} else {
			xs[i] = unusualLog(x)
		}
	}
}

// Log1p is log(1 + x) for a finite x ≥ −1; the quotient undoes the rounding of the sum.
func Log1p(x float64) float64 {
	sum := 1 + x
	if sum == 1 {
		return x
	}
	if bits := math.Float64bits(sum); isNormal(bits) {
		return Join(Split(bits)) * (x / (sum - 1))
	}
	return unusualLog(sum)
}

// Log1pAll replaces each x by Log1p(x), without a call for each.
func Log1pAll(xs []float64) {
	for i, x := range xs {
		sum := 1 + x
		if bits := math.Float64bits(sum); isNormal(bits) && sum != 1 {
			xs[i] = Join(Split(bits)) * (x / (sum - 1))
		} else {
			xs[i] = Log1p(x)
		}
	}
}
