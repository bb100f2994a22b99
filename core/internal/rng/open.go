package rng

import (
	"variate/core/internal/fault"
	"variate/core/internal/value"
)

// algorithm declares one generator.
type algorithm struct {
	name string
	// open seeds it. It returns no source where from should make one.
	open func(s seed, options value.Object) (source, lineage)
	// from makes the stream of a lineage, and child gives a child's lineage. They
	// are nil where there is no spawning.
	from  func(lineage) source
	child func(parent lineage, index uint64) lineage
	// load undoes source.save, or returns nil for an impossible state.
	load    func(state []uint64) source
	program Program
	// signed is set if it takes a negative seed.
	signed bool
}

var algorithms = [...]algorithm{
	{"xoshiro256++", openHashed, xoshiroFrom, lineage.child, loadXoshiro, Variate, false},
	{"pcg64", openPCG, pcgFrom, lineage.child, loadPCG, Variate, false},
	{"mt19937", openTwister, twisterFrom, lineage.child, loadTwister, Variate, false},
	{"lcg", openLCG, nil, nil, loadLCG, Variate, false},
	{"r", openR, nil, nil, loadR, R, true},
	{"python", openPython, nil, nil, loadTwister, Variate, true},
	{"numpy", openNumPy, numpyFrom, numpyChild, loadPCG, NumPy, false},
	{"numpy-legacy", openLegacy, nil, nil, loadTwister, Variate, false},
}

// Algorithms lists the generators, the default first.
func Algorithms() []string {
	names := make([]string, len(algorithms))
	for i := range algorithms {
		names[i] = algorithms[i].name
	}
	return names
}

// Algorithm is the name of g's generator.
func (g *Gen) Algorithm() string { return algorithms[g.kind].name }

func findAlgorithm(v any) int {
	name := value.Text("algorithm", v)
	for i := range algorithms {
		if algorithms[i].name == name {
			return i
		}
	}
	panic(fault.Arg("algorithm", "there is no generator %v; use one of %v", value.Describe(v), Algorithms()))
}

// Open returns the generator that options name (algorithm; and a, c and m for
// lcg), started from a float64, value.BigInt or string. With a nil seed it
// starts from the option entropy, eight random 32-bit values.
func Open(seed any, options value.Object) *Gen {
	kind := 0
	if name, ok := options.Lookup("algorithm"); ok {
		kind = findAlgorithm(name)
	}
	for i, f := range options {
		switch f.Key {
		case "algorithm", "entropy":
		case "a", "c", "m":
			if algorithms[kind].name != "lcg" {
				panic(fault.Arg(f.Key, `%v is a constant of lcg, not of %v; add algorithm: "lcg", or leave it out`, f.Key, algorithms[kind].name))
			}
		default:
			options[i:].Only("rng", "algorithm", "a", "c", "m")
		}
	}
	a := &algorithms[kind]
	src, l := a.open(readSeed(seed, options.Get("entropy"), a.signed), options)
	if src == nil {
		return descend(kind, l)
	}
	return assemble(kind, src, l)
}

func openHashed(s seed, _ value.Object) (source, lineage) { return nil, s.lineage() }

func descend(kind int, l lineage) *Gen { return assemble(kind, algorithms[kind].from(l), l) }

func assemble(kind int, src source, l lineage) *Gen {
	g := newGen(src)
	g.kind, g.program, g.lineage = kind, algorithms[kind].program, l
	return g
}

// MaxSpawn bounds the generators that one call of Spawn makes, at 4 KB each.
const MaxSpawn = 1 << 16

// Spawn returns the next k children of g. It takes nothing from g's stream, and
// the children do not depend on what has been drawn from it.
func (g *Gen) Spawn(k int) []*Gen {
	g.mustSpawn()
	if k > MaxSpawn {
		panic(fault.New(fault.Limit, "spawn makes at most %v generators a call, not %v; call it again for more", MaxSpawn, k).For("k"))
	}
	children := make([]*Gen, k)
	for i := range children {
		children[i] = g.Child(g.spawned)
		g.spawned++
	}
	return children
}

// Child returns the child that Spawn gives in the given place, from 0, without
// counting it as spawned.
func (g *Gen) Child(index uint64) *Gen {
	g.mustSpawn()
	return descend(g.kind, algorithms[g.kind].child(g.lineage, index))
}

func (g *Gen) mustSpawn() {
	if algorithms[g.kind].child == nil {
		panic(fault.New(fault.Unsupported, "the generator %v has no way to spawn independent streams; use xoshiro256++, pcg64, mt19937 or numpy", g.Algorithm()).For("algorithm"))
	}
}

// Bytes writes the generator's raw outputs, little-endian. What is left of the
// last output begins the next call.
func (g *Gen) Bytes(out []byte) {
	n := copy(out, g.unread)
	g.unread = g.unread[n:]
	for out = out[n:]; len(out) > 0; {
		w, size := g.raw()
		if len(out) < 8 {
			last := appendLittle(nil, w, size)
			n = copy(out, last)
			g.unread, out = last[n:], out[n:]
			continue
		}
		// Bytes past size are written over by the next output.
		*(*[8]byte)(out) = [8]byte{byte(w), byte(w >> 8), byte(w >> 16), byte(w >> 24), byte(w >> 32), byte(w >> 40), byte(w >> 48), byte(w >> 56)}
		out = out[size:]
	}
}

// raw returns the next one or two outputs as the algorithm defines them, and
// their size in bytes.
func (g *Gen) raw() (w uint64, size int) {
	switch src := g.src.(type) {
	case *twister:
		return unpack(g.Word()), 8
	case *rTwister:
		return uint64(src.next()), 4
	case *lcg:
		if src.M-1 < 1<<32 {
			return src.next(), 4
		}
		return src.next(), 8
	}
	return g.Word(), 8
}

// scripted gives chosen words and then those of xoshiro.
type scripted struct {
	xoshiro
	words []uint64
}

func (s *scripted) fill(words []uint64) {
	n := copy(words, s.words)
	s.words = s.words[n:]
	s.xoshiro.fill(words[n:])
}

func (s *scripted) clone(into source) source { return cloneInto(s, into) }

// Scripted returns a generator for tests that gives these words, and then those
// of Seeded(1). Save keeps none of the script.
func Scripted(words ...uint64) *Gen {
	l := splitMix(1)
	return assemble(0, &scripted{xoshiro(l), words}, l)
}
