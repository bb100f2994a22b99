package rng

import (
	"math"
	"slices"

	"variate/core/internal/value"
)

const twisterSize = 624

// twister is MT19937 (Matsumoto and Nishimura, 1998), with the 53-bit uniform
// that its authors, Python and NumPy make from two outputs.
type twister struct {
	state [twisterSize]uint32
	at    int // next word of state; twisterSize when all are used
}

func (t *twister) twist() {
	const offset = 397
	s := &t.state
	next, far := 1, offset
	for i := range s {
		y := s[i]&0x80000000 | s[next]&0x7fffffff
		s[i] = s[far] ^ y>>1 ^ -(y&1)&0x9908b0df
		if next++; next == twisterSize {
			next = 0
		}
		if far++; far == twisterSize {
			far = 0
		}
	}
	t.at = 0
}

func (t *twister) next() uint32 {
	if t.at == twisterSize {
		t.twist()
	}
	t.at++
	return temper(t.state[t.at-1])
}

func temper(y uint32) uint32 {
	y ^= y >> 11
	y ^= y << 7 & 0x9d2c5680
	y ^= y << 15 & 0xefc60000
	return y ^ y>>18
}

// fill puts the 27 and 26 bits that make the uniform at the top of each word,
// and the 11 bits that it drops beneath them.
func (t *twister) fill(words []uint64) {
	for i := range words {
		var a, b uint64
		if at := t.at; at < twisterSize-1 {
			a, b, t.at = uint64(temper(t.state[at])), uint64(temper(t.state[at+1])), at+2
		} else {
			a, b = uint64(t.next()), uint64(t.next())
		}
		words[i] = a>>5<<37 | b>>6<<11 | a&31<<6 | b&63
	}
}

// unpack recovers the two outputs of a word, the first in the low half.
func unpack(w uint64) uint64 { return w>>37<<5 | w>>6&31 | (w>>11<<6|w&63)<<32 }

func (t *twister) clone(into source) source { return cloneInto(t, into) }

func (t *twister) save() []uint64 {
	words := make([]uint64, twisterSize/2, twisterSize/2+1)
	for i := range words {
		words[i] = natural(t.state[:]).word(i)
	}
	return append(words, uint64(t.at))
}

func loadTwister(words []uint64) source {
	const half = twisterSize / 2
	// Only the top bit of the first word belongs to the state, which is never 0.
	if len(words) != half+1 || words[half] > twisterSize || words[0]>>31|slices.Max(words[1:half]) == 0 {
		return nil
	}
	t := &twister{at: int(words[half])}
	for i := range t.state {
		t.state[i] = uint32(words[i/2] >> (i % 2 * 32))
	}
	return t
}

// newTwister is the reference's init_genrand.
func newTwister(x uint32) *twister {
	t := &twister{at: twisterSize}
	for i := range t.state {
		t.state[i] = x
		x = 1812433253*(x^x>>30) + uint32(i+1)
	}
	return t
}

// keyedTwister is the reference's init_by_array.
func keyedTwister(key natural) *twister {
	t := newTwister(19650218)
	s, i := &t.state, 1
	stir := func(multiplier, add uint32) {
		s[i] = (s[i] ^ (s[i-1]^s[i-1]>>30)*multiplier) + add
		if i++; i == twisterSize {
			s[0], i = s[i-1], 1
		}
	}
	for k := range max(twisterSize, len(key)) {
		j := k % len(key)
		stir(1664525, key[j]+uint32(j))
	}
	for range twisterSize - 1 {
		stir(1566083941, -uint32(i))
	}
	s[0] = 0x80000000
	return t
}

func twisterFrom(l lineage) source {
	var key natural
	for _, w := range l {
		key = append(key, uint32(w), uint32(w>>32))
	}
	return keyedTwister(key)
}

func openTwister(s seed, _ value.Object) (source, lineage) {
	switch {
	case s.fits(1):
		return newTwister(s.number[0]), s.lineage()
	case s.number == nil:
		return nil, s.lineage()
	}
	return keyedTwister(s.number), s.lineage()
}

func openLegacy(s seed, _ value.Object) (source, lineage) {
	if s.chance {
		return keyedTwister(s.number), lineage{}
	}
	return newTwister(s.below32("NumPy's RandomState", 0, math.MaxUint32)), lineage{}
}

// openPython is random.seed, which drops a number's sign, and reads a string's UTF-8
// bytes followed by their SHA-512 digest as one big-endian number.
func openPython(s seed, _ value.Object) (source, lineage) {
	key := s.number
	if key == nil {
		for _, w := range sha512([]byte(s.text)) {
			key = append(key, uint32(w>>32), uint32(w))
		}
		slices.Reverse(key)
		for i := range len(s.text) {
			if i%4 == 0 {
				key = append(key, 0)
			}
			key[len(key)-1] |= uint32(s.text[len(s.text)-1-i]) << (i % 4 * 8)
		}
	}
	return keyedTwister(key.trimmed()), lineage{}
}

// rTwister is R's default generator: MT19937 with one output a uniform.
type rTwister struct{ twister }

func (r *rTwister) uniform() float64 {
	if y := r.next(); y > 0 {
		return float64(y) * 0x1p-32
	}
	return 0.5 * 2.328306437080797e-10 // R's stand-in for 0: half of 1/(2^32 − 1)
}

func (r *rTwister) clone(into source) source { return cloneInto(r, into) }

func loadR(words []uint64) source {
	if t, ok := loadTwister(words).(*twister); ok {
		return &rTwister{*t}
	}
	return nil
}

// openR is set.seed, which fills the state from an LCG after dropping its first
// 51 values.
func openR(s seed, _ value.Object) (source, lineage) {
	if s.chance {
		return &rTwister{*keyedTwister(s.number)}, lineage{}
	}
	x := s.below32("R's set.seed", -math.MaxInt32, math.MaxInt32)
	r := &rTwister{twister{at: twisterSize}}
	for i := -51; i < twisterSize; i++ {
		x = 69069*x + 1
		r.state[max(i, 0)] = x
	}
	return r, lineage{}
}
