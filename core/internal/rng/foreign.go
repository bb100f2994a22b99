package rng

// foreign is a source that belongs to the caller. It is narrow so that it is never
// read ahead, and others may share it.
type foreign func() uint64

func (f foreign) fill(words []uint64) {
	for i := range words {
		words[i] = f()
	}
}

func (f foreign) uniform() float64    { return Unit(f()) }
func (f foreign) clone(source) source { return f }
func (foreign) save() []uint64        { return nil }

// Foreign returns a generator that takes each word from next as it needs it. It
// must be neither saved nor spawned from.
func Foreign(next func() uint64) *Gen { return newGen(foreign(next)) }
