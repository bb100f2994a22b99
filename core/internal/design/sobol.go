package design

import "math/bits"

// SobolDimensions is the most that the direction numbers serve.
const SobolDimensions = 512

// directions[j][k] is what bit k of an index adds to coordinate j, with its binary
// digits reversed: the first is the lowest bit.
var directions [][32]uint32

func unpack() {
	at := 0
	take := func(n int) (x uint32) {
		for i := range n {
			x |= uint32(packed[at>>3]>>(at&7)&1) << i
			at++
		}
		return x
	}
	directions = make([][32]uint32, SobolDimensions)
	for j := range directions {
		v, polynomial, degree := &directions[j], uint32(0), 32
		if j > 0 {
			polynomial = take(14)
			degree = bits.Len32(polynomial) - 1
		}
		for k := range v {
			switch {
			case j == 0:
				v[k] = 1 << k
			case k < degree:
				v[k] = bits.Reverse32(take(k)<<1|1) >> (31 - k)
			default:
				v[k] = v[k-degree] << degree
				for back := 1; back <= degree; back++ {
					v[k] ^= v[k-back] * (polynomial >> (degree - back) & 1)
				}
			}
		}
	}
}

// sobolDigits is coordinate j of point i, in the order of the Gray code.
func sobolDigits(i, j int) (x uint32) {
	if directions == nil {
		unpack()
	}
	for gray := uint32(i ^ i>>1); gray != 0; gray &= gray - 1 {
		x ^= directions[j][bits.TrailingZeros32(gray)]
	}
	return x
}

// sobolColumn writes coordinate j of the points from first on to every stride-th place.
//
// It scrambles as Owen does, flipping each digit by a coin that depends on the digits
// before it, with a hash for the coins: sums, products by odd numbers and x ^= x·even
// all let a bit depend only on lower ones (Burley, "Practical hash-based Owen
// scrambling", 2020). The first sum alone makes each point uniform.
func sobolColumn(u []float64, stride, first, j int, key uint64) {
	digits, v := sobolDigits(first, j), &directions[j]
	a := mix(key)
	b := mix(a)
	c := mix(b)
	for at, i := 0, uint32(first); at < len(u); at += stride {
		x := uint64(digits) + key
		x ^= x * (a << 1)
		x = x*(b|1) + a>>7
		x ^= x * (c << 1)
		x = x*(a>>23|1) + c>>7
		x ^= x * (b >> 17 << 1)
		u[at] = (float64(int64(bits.Reverse64(x)>>12)) + 0.5) * 0x1p-52
		i++
		digits ^= v[bits.TrailingZeros32(i)&31]
	}
}
