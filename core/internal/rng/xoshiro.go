package rng

import "math/bits"

// xoshiro is xoshiro256++ (Blackman and Vigna, 2021). It is the default because
// it needs no wide multiply, which WebAssembly lacks.
type xoshiro [4]uint64

func (x *xoshiro) fill(words []uint64) {
	a, b, c, d := x[0], x[1], x[2], x[3]
	// Unrolled, since a turn of a wasm loop costs about as much as a step.
	for ; len(words) >= 4; words = words[4:] {
		words[0] = bits.RotateLeft64(a+d, 23) + a
		a, b, c, d = xoshiroStep(a, b, c, d)
		words[1] = bits.RotateLeft64(a+d, 23) + a
		a, b, c, d = xoshiroStep(a, b, c, d)
		words[2] = bits.RotateLeft64(a+d, 23) + a
		a, b, c, d = xoshiroStep(a, b, c, d)
		words[3] = bits.RotateLeft64(a+d, 23) + a
		a, b, c, d = xoshiroStep(a, b, c, d)
	}
	for i := range words {
		words[i] = bits.RotateLeft64(a+d, 23) + a
		a, b, c, d = xoshiroStep(a, b, c, d)
	}
	*x = xoshiro{a, b, c, d}
}

// Bypass writes lo + width·Float() to all of out without going through the block,
// which would cost a uniform a third of its time, and returns how many it wrote.
// That is none for a short run, or unless g is the default generator with no
// word Ahead.
func (g *Gen) Bypass(out []float64, lo, width float64) int {
	x, ok := g.src.(*xoshiro)
	if !ok || g.pos < BlockSize || len(out) < 16 {
		return 0
	}
	a, b, c, d := x[0], x[1], x[2], x[3]
	for i := range out {
		out[i] = lo + width*Unit(bits.RotateLeft64(a+d, 23)+a)
		a, b, c, d = xoshiroStep(a, b, c, d)
	}
	*x = xoshiro{a, b, c, d}
	return len(out)
}

func xoshiroStep(a, b, c, d uint64) (_, _, _, _ uint64) {
	c ^= a
	d ^= b
	return a ^ d, b ^ c, c ^ b<<17, bits.RotateLeft64(d, 45)
}

func (x *xoshiro) clone(into source) source { return cloneInto(x, into) }

// cloneInto implements source.clone for a source that holds no pointer.
func cloneInto[T any](from *T, into any) *T {
	to, ok := into.(*T)
	if !ok {
		to = new(T)
	}
	*to = *from
	return to
}

// golden is the increment of SplitMix64.
const golden = 0x9e3779b97f4a7c15

// mix is the output function of SplitMix64, a bijection on words.
func mix(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// Seeded returns the default generator, its state filled by SplitMix64 as its
// authors advise.
func Seeded(seed uint64) *Gen { return descend(0, splitMix(seed)) }

func splitMix(seed uint64) (l lineage) {
	for i := range l {
		seed += golden
		l[i] = mix(seed)
	}
	return l
}

func (x *xoshiro) save() []uint64 { return x[:] }

func xoshiroFrom(l lineage) source { return (*xoshiro)(&l) }

func loadXoshiro(state []uint64) source {
	if len(state) != len(xoshiro{}) || xoshiro(state) == (xoshiro{}) {
		return nil
	}
	return xoshiroFrom(lineage(state))
}
