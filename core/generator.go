package core

import (
	"encoding/json"
	"math/rand/v2"
	"strconv"

	"variate/core/internal/fault"
	"variate/core/internal/rng"
	"variate/core/internal/value"
)

// Generator is a stream of random bits. It is a [rand.Source].
type Generator struct {
	gen     *rng.Gen
	foreign bool
}

// NewGenerator returns the default generator, as rng(seed) does in JavaScript.
func NewGenerator(seed uint64) *Generator { return &Generator{gen: rng.Seeded(seed)} }

// Algorithms lists the names that [OpenGenerator] takes, the default first.
func Algorithms() []string { return rng.Algorithms() }

// OpenGenerator returns the named generator, as rng(seed, { algorithm }) does in
// JavaScript. A string is a seed of its own, even where it holds digits.
func OpenGenerator[Seed int | int64 | uint64 | string](algorithm string, seed Seed) (*Generator, error) {
	if text, ok := any(seed).(string); ok {
		return open(text, value.Of("algorithm", algorithm))
	}
	digits, _ := json.Marshal(seed) // a whole number always has digits
	return open(value.BigInt(digits), value.Of("algorithm", algorithm))
}

// NewLCG returns the generator X ← (a·X + c) mod m, started at seed. An m of 0 stands
// for 2^64.
func NewLCG(seed, a, c, m uint64) (*Generator, error) {
	big := func(x uint64) value.BigInt { return value.BigInt(strconv.FormatUint(x, 10)) }
	modulus := big(m)
	if m == 0 {
		modulus = "18446744073709551616"
	}
	return open(big(seed), value.Of("algorithm", "lcg", "a", big(a), "c", big(c), "m", modulus))
}

func open(seed any, options value.Object) (*Generator, error) {
	return result(func() *Generator { return &Generator{gen: rng.Open(seed, options)} })
}

// FromSource returns a generator that draws from src. It takes each word only when a
// draw needs it, so other code may go on using src.
func FromSource(src rand.Source) *Generator {
	return &Generator{gen: rng.Foreign(src.Uint64), foreign: true}
}

// Uint64 returns 64 random bits.
func (g *Generator) Uint64() uint64 { return g.gen.Word() }

// Float64 returns the algorithm's own uniform on [0, 1), as random() does in JavaScript.
func (g *Generator) Float64() float64 { return g.gen.Float() }

// own returns g's generator for a job that needs its state.
func (g *Generator) own(job string) *rng.Gen {
	if g.foreign {
		panic(fault.New(fault.Unsupported, "a generator made by FromSource cannot be %v, since its state is the source's", job))
	}
	return g.gen
}

// Spawn returns k independent generators, one for each goroutine or task. It takes
// nothing from g's own stream.
func (g *Generator) Spawn(k int) ([]*Generator, error) {
	return result(func() (children []*Generator) {
		if k < 0 {
			panic(fault.Arg("k", "k must be 0 or more, not %v", k))
		}
		for _, child := range g.own("spawned from").Spawn(k) {
			children = append(children, &Generator{gen: child})
		}
		return children
	})
}

// MarshalJSON gives the state that toJSON() gives in JavaScript.
func (g *Generator) MarshalJSON() ([]byte, error) {
	state := map[string]any{}
	if err := attempt(func() {
		for _, f := range g.own("saved").Save() {
			state[f.Key] = f.Value
		}
	}); err != nil {
		return nil, err
	}
	return json.Marshal(state)
}

// UnmarshalJSON resumes from a state that Go or JavaScript saved.
func (g *Generator) UnmarshalJSON(text []byte) error {
	var state Params
	if err := json.Unmarshal(text, &state); err != nil {
		return &Error{string(fault.BadArgument), "this generator state is no JSON object: " + err.Error(), "state"}
	}
	return attempt(func() { *g = Generator{gen: rng.Restore(plain("state", state, 0))} })
}
