package rng

// Program names another program whose samplers a generator's own calls follow.
type Program int32

// The programs.
const (
	Variate Program = iota
	R
	NumPy
	Programs // their number
)

// Program is the one whose numbers g gives.
func (g *Gen) Program() Program { return g.program }

// Half returns 32 bits as NumPy does: the low half of an output, and next time the
// high half, which waits with what Bytes has left unread.
func (g *Gen) Half() uint32 {
	if b := g.unread; len(b) >= 4 {
		g.unread = b[4:]
		return uint32(b[0]) | uint32(b[1])<<8 | uint32(b[2])<<16 | uint32(b[3])<<24
	}
	w := g.Word()
	g.half = [4]byte{byte(w >> 32), byte(w >> 40), byte(w >> 48), byte(w >> 56)}
	g.unread = g.half[:]
	return uint32(w)
}
