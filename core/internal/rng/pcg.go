package rng

import (
	"math/bits"

	"variate/core/internal/fault"
	"variate/core/internal/value"
)

// pcg is PCG XSL RR 128/64 (O'Neill, 2014): a 128-bit LCG whose halves are
// xored and then rotated by its top bits. Go's own PCG has another output.
type pcg struct{ hi, lo, incHi, incLo uint64 }

func (p *pcg) fill(words []uint64) {
	const mulHi, mulLo = 0x2360ed051fc65da4, 0x4385df649fccf645
	hi, lo := p.hi, p.lo
	for i := range words {
		top, bottom := bits.Mul64(lo, mulLo)
		hi = top + hi*mulLo + lo*mulHi + p.incHi
		if lo = bottom + p.incLo; lo < bottom {
			hi++
		}
		words[i] = bits.RotateLeft64(hi^lo, -int(hi>>58))
	}
	p.hi, p.lo = hi, lo
}

func (p *pcg) clone(into source) source { return cloneInto(p, into) }
func (p *pcg) save() []uint64           { return []uint64{p.hi, p.lo, p.incHi, p.incLo} }

func loadPCG(state []uint64) source {
	if len(state) != 4 || state[3]&1 == 0 {
		return nil
	}
	return &pcg{state[0], state[1], state[2], state[3]}
}

// pcgFrom seeds as the reference does from a 128-bit start and a 128-bit stream
// number, each with its high word first.
func pcgFrom(l lineage) source {
	p := &pcg{incHi: l[2]<<1 | l[3]>>63, incLo: l[3]<<1 | 1}
	var carry uint64
	p.lo, carry = bits.Add64(p.incLo, l[1], 0)
	p.hi = p.incHi + l[0] + carry
	p.fill(make([]uint64, 1))
	return p
}

// openPCG is pcg64(seed) of the C++ reference, on its default stream.
func openPCG(s seed, _ value.Object) (source, lineage) {
	if !s.fits(4) {
		return nil, s.lineage()
	}
	const streamHi, streamLo = 0x2c28fa16a64abf96, 0x8a02bdbf7bb3c0a7
	return pcgFrom(lineage{s.number.word(1), s.number.word(0), streamHi, streamLo}), s.lineage()
}

// sequence is NumPy's SeedSequence: a pool of four 32-bit words, and the
// multiplier that its hash has reached. A child's entropy is its parent's with
// the index appended, so a child needs only these five words of its parent.
type sequence struct {
	pool       [4]uint32
	multiplier uint32
}

const poolStep = 0x931e8875

func (s *sequence) hash(x, step uint32) uint32 {
	x ^= s.multiplier
	s.multiplier *= step
	x *= s.multiplier
	return x ^ x>>16
}

func (s *sequence) stir(to int, x uint32) {
	y := 0xca01f9dd*s.pool[to] - 0x4973f715*s.hash(x, poolStep)
	s.pool[to] = y ^ y>>16
}

// absorb mixes in further entropy, and packs the result.
func (s *sequence) absorb(entropy natural) lineage {
	for _, x := range entropy {
		for to := range s.pool {
			s.stir(to, x)
		}
	}
	pool := natural(s.pool[:])
	return lineage{pool.word(0), pool.word(1), uint64(s.multiplier)}
}

func sequenceOf(l lineage) sequence {
	return sequence{[4]uint32{uint32(l[0]), uint32(l[0] >> 32), uint32(l[1]), uint32(l[1] >> 32)}, uint32(l[2])}
}

func openNumPy(from seed, _ value.Object) (source, lineage) {
	if from.number == nil {
		panic(fault.Arg("seed", "NumPy's default_rng takes no string; use a whole number, or another algorithm"))
	}
	s := sequence{multiplier: 0x43b0d7e5}
	n := copy(s.pool[:], from.number)
	for i, x := range s.pool {
		s.pool[i] = s.hash(x, poolStep)
	}
	for i := range s.pool {
		for to := range s.pool {
			if to != i {
				s.stir(to, s.pool[i])
			}
		}
	}
	return nil, s.absorb(from.number[n:])
}

func numpyChild(parent lineage, index uint64) lineage {
	s := sequenceOf(parent)
	return s.absorb(natural{uint32(index), uint32(index >> 32)}.trimmed())
}

// numpyFrom is PCG64(SeedSequence).
func numpyFrom(l lineage) source {
	s := sequenceOf(l)
	s.multiplier = 0x8b51f9dd
	var state lineage
	for i := range 8 {
		state[i/2] |= uint64(s.hash(s.pool[i%4], 0x58f38ded)) << (i % 2 * 32)
	}
	return pcgFrom(state)
}
