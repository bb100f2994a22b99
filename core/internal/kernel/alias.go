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
	cells  []cell
	first  float64
	values []float64
}

type cell struct {
	cut  uint64   // the cell's own share, out of 2^63
	pick [2]int32 // the alias, then the cell's own index
}

// choose takes no branch, which would be mispredicted half the time.
func (c *cell) choose(w uint64) int32 { return c.pick[(w>>1-c.cut)>>63] }

// NewAlias prepares for finite weights ≥ 0, not all 0. Index i stands for
// values[i], or for first + i if values is nil.
func NewAlias(weights []float64, first float64, values []float64) *Alias {
	n := 1 << bits.Len(uint(len(weights)-1))
	shares := cellShares(weights, n)
	cells := make([]cell, n)
	// Vose's pairing: work holds the cells short of a full share from its start,
	// and those with some to give from its end.
	work, short, long := make([]int32, n), 0, n
	for i, share := range shares {
		cells[i] = cell{1 << 63, [2]int32{int32(i), int32(i)}}
		if share < 1 {
			work[short] = int32(i)
			short++
		} else {
			long--
			work[long] = int32(i)
		}
	}
	// A cell left unpaired is within rounding of a full share, so never empty.
	for short > 0 && long < n {
		taker, giver := work[short-1], work[long]
		cells[taker].cut, cells[taker].pick[0] = uint64(shares[taker]*0x1p63), giver
		if shares[giver] = (shares[giver] - 1) + shares[taker]; shares[giver] < 1 {
			work[short-1] = giver
			long++
		} else {
			short--
		}
	}
	return &Alias{cells, first, values}
}

// cellShares scales the weights to sum to n, and pads them to n entries.
func cellShares(weights []float64, n int) []float64 {
	shares, largest := make([]float64, n), slices.Max(weights)
	var sum, lost float64
	for i, w := range weights {
		shares[i] = w / largest
		term := shares[i] - lost
		next := sum + term
		sum, lost = next, (next-sum)-term
	}
	for i := range weights {
		shares[i] *= float64(n) / sum
	}
	return shares
}

// Bytes is the size of the table.
func (s *Alias) Bytes() int { return 16 * len(s.cells) }

// Index draws an index into the weights.
func (s *Alias) Index(g *rng.Gen) int { return s.index(g, nil) }

func (s *Alias) index(g *rng.Gen, t *trace.Log) int {
	w := g.Word()
	at := int(w & uint64(len(s.cells)-1))
	c := &s.cells[at]
	if t.Wants() {
		t.Step("cell", at, "u", rng.Unit(w), "share", float64(c.cut)*0x1p-63, "alias", int(c.pick[0]))
	}
	return int(c.choose(w))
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
		out[i] = first + float64(cells[w&mask].choose(w))
	}
	return n
}
