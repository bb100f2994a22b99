// Package rng holds the uniform generators, and Gen, which buffers any of them
// so that samplers read random words without an interface call.
package rng

import (
	"slices"

	"variate/core/internal/fault"
)

// BlockSize is the number of words made at a time. No draw depends on it.
const BlockSize = 512

// source is one generator algorithm.
type source interface {
	// fill writes the next words. All 64 bits of each must be usable.
	fill(words []uint64)
	// clone returns an independent copy, reusing into if that is not nil.
	clone(into source) source
	// save returns the whole state.
	save() []uint64
}

// narrow is a source whose own uniform is not the top 53 bits of a word, such
// as an LCG's X/m. Words and uniforms advance it differently, so it is never
// read ahead.
type narrow interface {
	uniform() float64
}

// Gen is a generator with everything that must be saved to resume it.
type Gen struct {
	// These three lie together for the sake of Place.
	pos     int // next unread word of buf; BlockSize when there is none
	buf     [BlockSize]uint64
	program Program

	src    source
	narrow narrow // src, if it is narrow
	mark   source // src as it stood before buf was filled

	kind    int     // index into algorithms
	lineage lineage // what children are derived from
	spawned uint64  // children given out so far
	unread  []byte  // the rest of an output that Bytes or Half has begun
	half    [4]byte // holds unread for Half

	spare    float64
	hasSpare bool
	memos    []memo
	cell     [1]float64
}

func newGen(src source) *Gen {
	g := &Gen{pos: BlockSize, src: src}
	g.narrow, _ = src.(narrow)
	return g
}

func (g *Gen) refill() {
	if g.narrow != nil {
		g.pos = BlockSize - 1
	} else {
		g.mark = g.src.clone(g.mark)
		g.pos = 0
	}
	g.src.fill(g.buf[g.pos:])
}

// settled returns a copy of the source that has given exactly the words read.
func (g *Gen) settled() source {
	if g.pos == BlockSize {
		return g.src.clone(nil)
	}
	src := g.mark.clone(nil)
	src.fill(g.buf[:g.pos])
	return src
}

// Word returns 64 random bits.
func (g *Gen) Word() uint64 {
	if g.pos == BlockSize {
		g.refill()
	}
	g.pos++
	return g.buf[g.pos-1]
}

// Ahead returns the words that are ready, without consuming them; there may be
// none. A tuned loop reads as many draws from them as it can, calls Skip, and
// makes the next draw the plain way, which refills the block when it must.
func (g *Gen) Ahead() []uint64 { return g.buf[g.pos:] }

// Skip consumes the first n words of Ahead.
func (g *Gen) Skip(n int) { g.pos += n }

// Place is the index of the next word of the block, which follows it in memory, as
// does the Program. Code outside Go may take words as Word does, while the index is
// below BlockSize.
func (g *Gen) Place() *int { return &g.pos }

// Unit turns a word of Ahead into the uniform that Float would have given.
func Unit(word uint64) float64 { return float64(int64(word>>11)) * 0x1p-53 }

// Float returns the generator's own uniform on [0, 1).
func (g *Gen) Float() float64 {
	if g.narrow != nil {
		return g.narrow.uniform()
	}
	return Unit(g.Word())
}

// Least stands in for a uniform that is exactly 0.
const Least = 0x1p-54

// Open is Float on (0, 1): the U of the textbooks, safe under a logarithm or a
// quantile function.
func (g *Gen) Open() float64 {
	if u := g.Float(); u > 0 {
		return u
	}
	return Least
}

// Cell is room for one draw, for a caller that would otherwise allocate it.
func (g *Gen) Cell() []float64 { return g.cell[:] }

// KeepSpare stores the second standard normal of a pair.
func (g *Gen) KeepSpare(z float64) { g.spare, g.hasSpare = z, true }

// TakeSpare removes and returns the normal that KeepSpare stored, if any.
func (g *Gen) TakeSpare() (z float64, ok bool) {
	z, ok = g.spare, g.hasSpare
	g.spare, g.hasSpare = 0, false
	return z, ok
}

// memo is what one adaptive sampler has learnt from this generator's draws.
type memo struct {
	key  uint64
	data []float64
}

// maxMemos bounds the adaptive samplers that one generator remembers.
const maxMemos = 16

// Remember stores an adaptive sampler's state under key; data must not change
// afterwards. Kept here and not in the sampler, it makes the draws a function
// of the generator alone: a new seed starts afresh, and a saved state resumes
// exactly. The sampler least recently remembered is forgotten first.
func (g *Gen) Remember(key uint64, data []float64) {
	g.memos = slices.DeleteFunc(g.memos, func(m memo) bool { return m.key == key })
	if len(g.memos) == maxMemos {
		g.memos = slices.Delete(g.memos, 0, 1)
	}
	g.memos = append(g.memos, memo{key, data})
}

// Recall returns what Remember stored under key, or nil.
func (g *Gen) Recall(key uint64) []float64 {
	for _, m := range g.memos {
		if m.key == key {
			return m.data
		}
	}
	return nil
}

// MaxTries bounds a rejection loop that accepts at least one proposal in 20.
// A sound generator exhausts it with a chance below 1e-200.
const MaxTries = 10000

// Stuck is the error of a loop that ran MaxTries times.
func Stuck() *fault.Error {
	return fault.New(fault.NoAcceptance, "no proposal was accepted in %v tries, so the generator is stuck in a short cycle; use another algorithm or other constants", MaxTries).For("rng")
}
