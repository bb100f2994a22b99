package rng

import (
	"unsafe"

	"variate/core/internal/value"
)

// Memory is that of another run of this same program. It copies the bytes at an
// address.
type Memory func(address uintptr, into []byte)

func (m Memory) copy(address uintptr, into unsafe.Pointer, size uintptr) {
	m(address, unsafe.Slice((*byte)(into), size))
}

// Word reads a pointer, a length or an int.
func (m Memory) Word(address uintptr) (w uintptr) {
	m.copy(address, unsafe.Pointer(&w), word)
	return w
}

const word = unsafe.Sizeof(uintptr(0))

// Rescue returns the saved state of a Gen that lies in a run which has ended.
// Saving needs memory, so a run that has none left cannot do it for itself.
func Rescue(m Memory, at uintptr) value.Object {
	var g *Gen
	g = Open(1.0, value.Of("algorithm", algorithms[m.Word(at+unsafe.Offsetof(g.kind))].name))
	g.pos = int(m.Word(at + unsafe.Offsetof(g.pos)))
	m.copy(at+unsafe.Offsetof(g.lineage), unsafe.Pointer(&g.lineage), unsafe.Sizeof(g.lineage))
	m.copy(at+unsafe.Offsetof(g.spawned), unsafe.Pointer(&g.spawned), unsafe.Sizeof(g.spawned))
	m.copy(at+unsafe.Offsetof(g.spare), unsafe.Pointer(&g.spare), unsafe.Sizeof(g.spare))
	m.copy(at+unsafe.Offsetof(g.hasSpare), unsafe.Pointer(&g.hasSpare), unsafe.Sizeof(g.hasSpare))

	// A source holds no pointer, and the twister is the largest. An interface is
	// its type, which the new one has already, and then its address.
	settled := unsafe.Offsetof(g.mark)
	if g.pos == BlockSize {
		settled = unsafe.Offsetof(g.src)
	}
	state := unsafe.Pointer(new(twister))
	m.copy(m.Word(at+settled+word), state, unsafe.Sizeof(twister{}))
	(*[2]unsafe.Pointer)(unsafe.Pointer(&g.src))[1] = state
	g.mark = g.src

	// A slice is its address and then its length.
	unread, memos := at+unsafe.Offsetof(g.unread), at+unsafe.Offsetof(g.memos)
	g.unread = make([]byte, m.Word(unread+word))
	m(m.Word(unread), g.unread)
	g.memos = make([]memo, m.Word(memos+word))
	for i := range g.memos {
		kept := &g.memos[i]
		old := m.Word(memos) + uintptr(i)*unsafe.Sizeof(*kept)
		m.copy(old+unsafe.Offsetof(kept.key), unsafe.Pointer(&kept.key), unsafe.Sizeof(kept.key))
		data := old + unsafe.Offsetof(kept.data)
		kept.data = make([]float64, m.Word(data+word))
		m.copy(m.Word(data), unsafe.Pointer(unsafe.SliceData(kept.data)), 8*uintptr(len(kept.data)))
	}
	return g.Save()
}
