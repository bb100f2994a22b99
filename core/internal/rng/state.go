package rng

import (
	"math"
	"strconv"

	"variate/core/internal/fault"
	"variate/core/internal/value"
)

// stateVersion numbers the format of Save. Restore opens every earlier one.
const stateVersion = 1

// Save returns plain data from which Restore resumes g exactly. Words are in
// hexadecimal, since JSON holds neither 64-bit integers nor every float64.
func (g *Gen) Save() value.Object {
	var spare, unread, memos []uint64
	if g.hasSpare {
		spare = append(spare, math.Float64bits(g.spare))
	}
	for _, b := range g.unread {
		unread = append(unread, uint64(b))
	}
	for _, m := range g.memos {
		memos = append(memos, m.key, uint64(len(m.data)))
		for _, x := range m.data {
			memos = append(memos, math.Float64bits(x))
		}
	}
	parts := [...][]uint64{g.settled().save(), append(g.lineage[:], g.spawned), spare, unread, memos}
	state := append(make(value.Object, 0, 8), value.Of("version", float64(stateVersion), "algorithm", g.Algorithm())...)
	for i, words := range parts {
		state = append(state, value.Field{Key: stateParts[i], Value: hex(words...)})
	}
	return append(state, value.Field{Key: "checksum", Value: checksum(g.Algorithm(), parts)})
}

var stateParts = [...]string{"state", "spawn", "spare", "bytes", "memos"}

// Restore returns the generator that Save described.
func Restore(state any) *Gen {
	saved, ok := state.(value.Object)
	if !ok {
		panic(value.Wrong("state", "the object that a generator's toJSON() gave", state))
	}
	switch version, _ := saved.Get("version").(float64); {
	case version > stateVersion:
		panic(fault.New(fault.Unsupported, "this generator state has format version %v, and this release reads up to %v; use a newer Variate", version, stateVersion).For("state"))
	case version != stateVersion:
		panic(damaged("version"))
	}
	var kind int
	if fault.Catch(func() { kind = findAlgorithm(saved.Get("algorithm")) }) != nil {
		panic(damaged("algorithm"))
	}
	var parts [len(stateParts)][]uint64
	for i, name := range stateParts {
		parts[i] = readWords(name, saved.Get(name))
	}
	src, spawn, spare, unread := algorithms[kind].load(parts[0]), parts[1], parts[2], parts[3]
	for i, sound := range [...]bool{src != nil, len(spawn) == 5, len(spare) < 2, len(unread) < 8} {
		if !sound {
			panic(damaged(stateParts[i]))
		}
	}
	if sum, _ := saved.Get("checksum").(string); sum != checksum(algorithms[kind].name, parts) {
		panic(damaged("checksum"))
	}
	g := assemble(kind, src, lineage(spawn))
	g.spawned = spawn[4]
	for _, w := range spare {
		g.KeepSpare(math.Float64frombits(w))
	}
	for _, w := range unread {
		g.unread = append(g.unread, byte(w))
	}
	g.restoreMemos(parts[4])
	return g
}

func (g *Gen) restoreMemos(words []uint64) {
	for len(words) > 0 {
		if len(words) < 2 || words[1] > uint64(len(words)-2) {
			panic(damaged("memos"))
		}
		data := make([]float64, words[1])
		for i := range data {
			data[i] = math.Float64frombits(words[2+i])
		}
		g.Remember(words[0], data)
		words = words[2+len(data):]
	}
}

func damaged(part string) *fault.Error {
	return fault.Arg("state", `this generator state is damaged: "%v" is missing or does not fit the rest; pass what toJSON() gave, unchanged`, part)
}

const hexWord = 16

func hex(words ...uint64) string {
	text := make([]byte, hexWord*len(words))
	for i := range text {
		text[i] = "0123456789abcdef"[words[i/hexWord]>>(60-i%hexWord*4)&15]
	}
	return string(text)
}

func readWords(part string, v any) []uint64 {
	text, ok := v.(string)
	if !ok || len(text)%hexWord != 0 {
		panic(damaged(part))
	}
	words := make([]uint64, len(text)/hexWord)
	for i := range words {
		var err error
		if words[i], err = strconv.ParseUint(text[i*hexWord:][:hexWord], 16, 64); err != nil {
			panic(damaged(part))
		}
	}
	return words
}

// checksum catches a changed digit, which would otherwise be a valid state of
// some other stream.
func checksum(name string, parts [len(stateParts)][]uint64) string {
	var sum uint64
	for i := range len(name) {
		sum = mix(sum + golden + uint64(name[i]))
	}
	for _, words := range parts {
		sum = mix(sum + golden + uint64(len(words)))
		for _, w := range words {
			sum = mix(sum + golden + w)
		}
	}
	return hex(sum)
}
