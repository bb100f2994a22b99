package host

import (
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

func place(slot any, g *rng.Gen) any {
	store(&gens, whole(slot), g)
	return g.Algorithm()
}
