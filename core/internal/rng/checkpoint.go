package rng

// Checkpoint is a place in a generator's stream, to go back to if a call fails part
// of the way through. It covers all but the memos, and may be used again and again.
type Checkpoint struct {
	src      source // as it stood before the block was filled
	pos      int
	unread   []byte
	spare    float64
	hasSpare bool
}

// Keep records where g stands.
func (c *Checkpoint) Keep(g *Gen) {
	src := g.mark
	if g.pos == BlockSize {
		src = g.src
	}
	*c = Checkpoint{src.clone(c.src), g.pos, append(c.unread[:0], g.unread...), g.spare, g.hasSpare}
}

// Rewind takes g back to where Keep found it.
func (c *Checkpoint) Rewind(g *Gen) {
	if c.src.clone(g.src); c.pos < BlockSize {
		g.refill()
	}
	g.pos, g.unread, g.spare, g.hasSpare = c.pos, append([]byte(nil), c.unread...), c.spare, c.hasSpare
}
