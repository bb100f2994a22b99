package host

import (
	"unsafe"

	"variate/core/internal/rng"
	"variate/core/internal/value"
)

func init() {
	register("algorithms", func([]any) any { return rng.Algorithms() })
	register("open", func(args []any) any {
		return place(args[2], rng.Open(args[0], value.Record("options", args[1])))
	})
	register("restore", func(args []any) any { return place(args[1], rng.Restore(args[0])) })
	register("save", func(args []any) any { return gens[whole(args[0])].Save() })
	register("rescue", rescue)
	register("spawn", func(args []any) any {
		var states []value.Object
		for _, child := range args[0].(*rng.Gen).Spawn(whole(args[1])) {
			states = append(states, child.Save())
		}
		return states
	})
	// bytes packs its reply into the words of a Float64Array.
	register("bytes", func(args []any) any {
		n := whole(args[1])
		words := make(value.Floats, (n+7)/8)
		args[0].(*rng.Gen).Bytes(bytesOf(words)[:n])
		return words
	})
}

// rescue saves the generator in a slot of a runtime that has ended, given a
// function from an address there to its byte. Package variables such as gens lie
// at the same address in every run.
func rescue(args []any) any {
	old := rng.Memory(func(address uintptr, into []byte) {
		bytes := make([]float64, len(into))
		for i := range bytes {
			bytes[i] = float64(address + uintptr(i))
		}
		args[0].(callback).Eval(bytes, bytes)
		for i, b := range bytes {
			into[i] = byte(b)
		}
	})
	table := old.Word(uintptr(unsafe.Pointer(&gens)))
	return rng.Rescue(old, old.Word(table+uintptr(whole(args[1]))*unsafe.Sizeof(gens[0])))
}

func place(slot any, g *rng.Gen) any {
	store(&gens, whole(slot), g)
	return g.Algorithm()
}
