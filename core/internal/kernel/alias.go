package kernel

import (
	"math/bits"
	"slices"

	"variate/core/internal/rng"
	"variate/core/internal/trace"
)

// Alias samples a finite law by Walker's alias table. The number of cells is a
// power of two, so one word gives the cell by its low bits and the choice within
// it by the rest, and every mass is met to 2^-63.
type Alias struct {
	cells []cell
	// A cell's own share is its cut, out of 2^63. The low half of each is kept
	// apart, since it decides one draw in 2^31, and the padding needs none.
	low    []uint32
	first  float64
	values []float64
}

type cell struct{ high, alias uint32 }

// NewAlias prepares for finite weights ≥ 0, not all 0. Index i stands for
// values[i], or for first + i if values is nil.
func NewAlias(weights []float64, first float64, values []float64) *Alias {
	n := 1 << bits.Len(uint(len(weights)-1))
	s := &Alias{make([]cell, n), make([]uint32, len(weights)), first, values}
	largest, scale := shareScale(weights, n)
	// An unpaired cell is within rounding of a full share, so never empty. Until
	// it is paired, every cell is full.
	for i := range s.cells {
		s.cells[i] = cell{1 << 31, uint32(i)}
	}
	// below finds the next cell down that began short of a full share, or did not.
	below := func(i int, short bool) (int, float64) {
		for i--; i >= 0; i-- {
			share := 0.0
			if i < len(weights) {
				share = float64(weights[i] / largest * scale)
			}
			if share < 1 == short {
				return i, share
			}
		}
		return -1, 0
	}
	// Vose's pairing, with two sweeps in place of his two lists.
	swept, has := below(n, true)
	giver, spare := below(n, false)
	for taker := swept; taker >= 0 && giver >= 0; {
		cut := uint64(has * 0x1p63)
		s.cells[taker] = cell{uint32(cut >> 32), uint32(giver)}
		if taker < len(s.low) {
			s.low[taker] = uint32(cut)
		}
		if spare = (spare - 1) + has; spare < 1 {
			taker, has = giver, spare
			giver, spare = below(giver, false)
		} else {
			swept, has = below(swept, true)
			taker = swept
		}
	}
	return s
}

// shareScale gives the numbers by which weight / largest * scale sums to n.
func shareScale(weights []float64, n int) (largest, scale float64) {
	largest = slices.Max(weights)
	var sum, lost float64
	for _, w := range weights {
		term := w/largest - lost
		next := sum + term
		sum, lost = next, (next-sum)-term
	}
	return largest, float64(n) / sum
}

func (s *Alias) cut(at int) uint64 {
	cut := uint64(s.cells[at].high) << 32
	if at < len(s.low) {
		cut |= uint64(s.low[at])
	}
	return cut
}

// Bytes is the size of the table.
func (s *Alias) Bytes() int { return 8*len(s.cells) + 4*len(s.low) }

// Index draws an index into the weights.
func (s *Alias) Index(g *rng.Gen) int { return s.index(g, nil) }

// choose gives own if margin is negative. It takes no branch, which would be
// mispredicted half the time.
func choose(margin, own, alias int64) int64 { return alias ^ (alias^own)&(margin>>63) }

func (s *Alias) index(g *rng.Gen, t *trace.Log) int {
	w := g.Word()
	at := int(w & uint64(len(s.cells)-1))
	cut, alias := s.cut(at), s.cells[at].alias
	if t.Wants() {
		t.Step("cell", at, "u", rng.Unit(w), "share", float64(cut)*0x1p-63, "alias", int(alias))
	}
	return int(choose(int64(w>>1-cut), int64(at), int64(alias)))
}

// Fill writes draws.
func (s *Alias) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	for rest := out; len(rest) > 0; {
		rest[0] = s.first + float64(s.index(g, t))
		rest = rest[1:]
		n := s.quick(g.Ahead(), rest)
		g.Skip(n)
		rest = rest[n:]
	}
	if s.values != nil {
		for i, x := range out {
			out[i] = s.values[int(x-s.first)]
		}
	}
}

func (s *Alias) quick(words []uint64, out []float64) int {
	n := min(len(words), len(out))
	words, out = words[:n], out[:n]
	cells, mask, first := s.cells, uint64(len(s.cells)-1), s.first
	for i, w := range words {
		c := &cells[w&mask]
		margin := int64(w>>33) - int64(c.high)
		if margin == 0 {
			return i
		}
		out[i] = first + float64(choose(margin, int64(w&mask), int64(c.alias)))
	}
	return n
}
