package rng

import (
	"math"
	"strings"

	"variate/core/internal/fault"
	"variate/core/internal/value"
)

// natural is a whole number in base 2^32, lowest digit first. It has at least
// one digit, and no leading zero.
type natural []uint32

func (n natural) trimmed() natural {
	for len(n) > 1 && n[len(n)-1] == 0 {
		n = n[:len(n)-1]
	}
	return n
}

// word returns the i-th group of 64 bits.
func (n natural) word(i int) (w uint64) {
	for j := min(2*i+2, len(n)) - 1; j >= 2*i; j-- {
		w = w<<32 | uint64(n[j])
	}
	return w
}

// readNatural reads a number, a BigInt or decimal digits; want words what the
// parameter takes.
func readNatural(name, want string, v any) natural {
	var digits string
	switch x := v.(type) {
	case float64:
		if x > value.MaxWhole && x <= math.MaxFloat64 {
			panic(fault.Arg(name, "%v is %v, past 2^53 − 1, where a JavaScript number loses digits; write it as a BigInt, such as 2n ** 61n - 1n", name, x))
		}
		if x >= 0 && x <= value.MaxWhole && x == math.Floor(x) {
			return natural{uint32(uint64(x)), uint32(uint64(x) >> 32)}.trimmed()
		}
	case value.BigInt:
		if digits = string(x); strings.HasPrefix(digits, "-") {
			panic(fault.Arg(name, "%v must be %v, not a negative BigInt", name, want))
		}
	case string:
		digits = x
	}
	if len(digits) > fault.MaxText {
		panic(fault.New(fault.Limit, "%v has %v digits; the limit is %v", name, len(digits), fault.MaxText).For(name))
	}
	if digits == "" {
		panic(value.Wrong(name, want, v))
	}
	n := natural{0}
	for digits != "" {
		scale, carry := uint64(1), uint64(0)
		for ; digits != "" && scale < 1e9; digits = digits[1:] {
			if digits[0]-'0' > 9 {
				panic(value.Wrong(name, want, v))
			}
			scale, carry = scale*10, carry*10+uint64(digits[0]-'0')
		}
		for i, digit := range n {
			carry += uint64(digit) * scale
			n[i], carry = uint32(carry), carry>>32
		}
		if carry > 0 {
			n = append(n, uint32(carry))
		}
	}
	return n
}

// seed is a checked seed: a string where number is nil.
type seed struct {
	number   natural
	text     string
	chance   bool // number is entropy, so no particular stream is expected of it
	negative bool // the seed is −number
}

func readSeed(v, entropy any, signed bool) seed {
	want, size := "a whole number ≥ 0, a BigInt or a string", v
	if signed {
		want = "a whole number, a BigInt or a string"
	}
	switch v := v.(type) {
	case float64:
		if signed && v < 0 && v >= -value.MaxWhole && v == math.Floor(v) {
			size = -v
		}
	case value.BigInt:
		if signed {
			size = value.BigInt(strings.TrimPrefix(string(v), "-"))
		}
	case string:
		return seed{text: v}
	case nil:
		const words = 8
		xs := value.Numbers("entropy", entropy, false)
		if len(xs) != words {
			panic(value.Wrong("entropy", "eight 32-bit values", entropy))
		}
		n := make(natural, words)
		for i, x := range xs {
			n[i] = uint32(int64(x))
		}
		return seed{number: n.trimmed(), chance: true}
	}
	return seed{number: readNatural("seed", want, size), negative: size != v}
}

// fits reports whether the seed is a number of at most so many 32-bit digits.
func (s seed) fits(digits int) bool { return s.number != nil && len(s.number) <= digits && !s.chance }

// below32 returns a seed for a program that takes only numbers from least to most,
// in two's complement.
func (s seed) below32(program string, least, most float64) uint32 {
	if !s.fits(1) || float64(s.number[0]) > most {
		panic(fault.Arg("seed", "%v takes only a whole number from %v to %v; use such a seed, or another algorithm", program, least, most))
	}
	if s.negative {
		return -s.number[0]
	}
	return s.number[0]
}

// lineage is 256 bits that identify a stream in its family tree.
type lineage [4]uint64

func (s seed) lineage() lineage {
	switch {
	case s.fits(2):
		return splitMix(s.number.word(0))
	case s.number == nil:
		return digest([]byte("s" + s.text))
	}
	message := []byte{'n'}
	for _, digit := range s.number {
		message = appendLittle(message, uint64(digit), 4)
	}
	return digest(message)
}

// child hashes the parent with the index. Jumping ahead would promise disjoint
// streams but not a tree of them; among 2^64 hashed xoshiro streams of 2^64
// words, the chance of any overlap is below 2^−64.
func (l lineage) child(index uint64) lineage {
	message := append(make([]byte, 0, 41), 'c')
	for _, w := range l {
		message = appendLittle(message, w, 8)
	}
	return digest(appendLittle(message, index, 8))
}

func digest(message []byte) lineage {
	sum := sha512(message)
	return lineage(sum[:4])
}

// appendLittle appends the lowest size bytes of w, lowest first.
func appendLittle(to []byte, w uint64, size int) []byte {
	for i := range size {
		to = append(to, byte(w>>(8*i)))
	}
	return to
}
