package rng

import (
	"math"
	"math/bits"

	"variate/core/internal/fault"
	"variate/core/internal/value"
)

// Congruence is the map from X to (A·X + C) mod M. A and C are below M, and an M
// of 0 stands for 2^64.
type Congruence struct{ A, C, M uint64 }

// ReadCongruence reads the options a, c and m, each a number, a BigInt or
// decimal digits. Those left out are the constants of the C standard's example.
func ReadCongruence(options value.Object) Congruence {
	k := Congruence{A: 1103515245, C: 12345, M: 1 << 32}
	if v, ok := options.Lookup("m"); ok {
		k.M = readModulus(v)
	}
	constant := func(name string, x uint64) uint64 {
		if v, ok := options.Lookup(name); ok {
			const want = "a whole number from 0 to 2^64 − 1"
			n := readNatural(name, want, v)
			if len(n) > 2 {
				panic(fault.Arg(name, "%v is too large; it must be %v", name, want))
			}
			x = n.word(0)
		}
		return k.reduce(0, x)
	}
	k.A, k.C = constant("a", k.A), constant("c", k.C)
	return k
}

func readModulus(v any) uint64 {
	// A power of two is exact as a number. The exception is 2^61, since the common
	// prime modulus 2^61 − 1 rounds to it.
	if x, ok := v.(float64); ok && x > value.MaxWhole && x <= 0x1p64 && x != 0x1p61 {
		if fraction, exponent := math.Frexp(x); fraction == 0.5 {
			return 1 << (exponent - 1)
		}
	}
	const want = "a whole number from 2 to 2^64"
	n := readNatural("m", want, v)
	m := n.word(0)
	if fits := len(n) <= 2 && m >= 2 || len(n) == 3 && n[2] == 1 && m == 0; !fits {
		panic(fault.Arg("m", "m is out of range; it must be %v", want))
	}
	return m
}

// reduce is (hi·2^64 + lo) mod M.
func (k *Congruence) reduce(hi, lo uint64) uint64 {
	if k.M&(k.M-1) == 0 {
		return lo & (k.M - 1)
	}
	return bits.Rem64(hi, lo, k.M)
}

// Step is (A·x + C) mod M, exactly.
func (k *Congruence) Step(x uint64) uint64 {
	hi, lo := bits.Mul64(k.A, x)
	lo, carry := bits.Add64(lo, k.C, 0)
	return k.reduce(hi+carry, lo)
}

// lcg is a linear congruential generator (Lehmer, 1951).
type lcg struct {
	Congruence
	x uint64
}

func (l *lcg) next() uint64 {
	l.x = l.Step(l.x)
	return l.x
}

// uniform is X/M, kept below 1 where a modulus past 2^53 would round it up.
func (l *lcg) uniform() float64 {
	m := 0x1p64
	if l.M != 0 {
		m = float64(l.M)
	}
	return min(float64(l.next())/m, 1-0x1p-53)
}

// fill hashes 64 bits' worth of outputs into each word. Laid side by side they
// would leave gaps, and the low bits, from which a ziggurat picks its layer,
// would repeat with a short period.
func (l *lcg) fill(words []uint64) {
	width := bits.Len64(l.M - 1)
	for i := range words {
		var w uint64
		for got := 0; got < 64; got += width {
			w = mix(w + golden + l.next())
		}
		words[i] = w
	}
}

func (l *lcg) clone(into source) source { return cloneInto(l, into) }
func (l *lcg) save() []uint64           { return []uint64{l.A, l.C, l.M, l.x} }

func loadLCG(s []uint64) source {
	if len(s) != 4 || s[2] == 1 || max(s[0], s[1], s[3]) > s[2]-1 {
		return nil
	}
	return &lcg{Congruence{s[0], s[1], s[2]}, s[3]}
}

func openLCG(s seed, options value.Object) (source, lineage) {
	l := &lcg{Congruence: ReadCongruence(options)}
	if s.number != nil && !s.chance {
		for i := len(s.number) / 2; i >= 0; i-- {
			l.x = l.reduce(l.x, s.number.word(i))
		}
		return l, lineage{}
	}
	l.x = l.reduce(0, s.lineage()[0])
	// Without an increment 0 is a fixed point, and a start that shares a factor
	// with M has a shorter period.
	for l.C == 0 && !l.Coprime(l.x) {
		l.x = l.reduce(0, l.x+1)
	}
	return l, lineage{}
}

// Coprime reports whether x and M have no common factor.
func (k *Congruence) Coprime(x uint64) bool {
	if k.M == 0 {
		return x&1 == 1
	}
	for y := k.M; y != 0; {
		x, y = y, x%y
	}
	return x == 1
}
