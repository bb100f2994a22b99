package rng

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"testing"

	"variate/core/internal/fault"
	"variate/core/internal/value"
)

func refuses(t *testing.T, code fault.Code, word string, f func()) {
	t.Helper()
	if err := fault.Catch(f); err == nil || err.Code != code || !strings.Contains(err.Message, word) {
		t.Errorf("got %v, want %s about %q", err, code, word)
	}
}

func TestSeeds(t *testing.T) {
	want := floats(Seeded(5), 3)
	if !slices.Equal(floats(Open(5.0, nil), 3), want) || !slices.Equal(floats(Open(value.BigInt("5"), nil), 3), want) {
		t.Error("5, 5n and Seeded(5) differ")
	}
	seeds := []any{0.0, 1.0, "", "0", "1", "\x00", 0x1p32, value.BigInt("9007199254740992"), value.BigInt("9007199254740993"),
		value.BigInt("18446744073709551616"), value.BigInt("340282366920938463463374607431768211456")}
	for _, name := range []string{"xoshiro256++", "pcg64", "mt19937", "python"} {
		seen := map[uint64]any{}
		for _, seed := range seeds {
			w := open(seed, name).Word()
			if other, ok := seen[w]; ok || w != open(seed, name).Word() {
				t.Errorf("%s: the seed %q does not repeat, or repeats %q", name, seed, other)
			}
			seen[w] = seed
		}
	}
	for _, name := range Algorithms() {
		unseeded := func(last float64) uint64 {
			return open(nil, name, "entropy", []float64{1, 2, 3, 4, 5, 6, 7, last}).Word()
		}
		if unseeded(8) == unseeded(math.MaxUint32) {
			t.Errorf("%s ignores some entropy", name)
		}
	}
	for _, seed := range []string{"a", "b", "c", "d", "e", "f"} {
		if x := open(seed, "lcg", "a", 7.0, "c", 0.0, "m", 30.0).src.(*lcg).x; x%2 == 0 || x%3 == 0 || x%5 == 0 {
			t.Errorf("a multiplicative generator starts from %d", x)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, seed := range []any{-1.0, 0.5, math.NaN(), math.Inf(1), 0x1p53, value.BigInt("-1"), true, []float64{1}, value.Object{}} {
		refuses(t, fault.BadArgument, "seed", func() { Open(seed, nil) })
	}
	refuses(t, fault.Limit, "digits", func() { Open(value.BigInt(strings.Repeat("9", 1e5)), nil) })
	refuses(t, fault.BadArgument, "2147483647", func() { open(0x1p31, "r") })
	refuses(t, fault.BadArgument, "-2147483647", func() { open(-0x1p31, "r") })
	refuses(t, fault.BadArgument, "-0.5", func() { open(-0.5, "python") })
	refuses(t, fault.BadArgument, "≥ 0", func() { open(-1.0, "numpy") })
	if open(-42.0, "r").Float() != open(value.BigInt("-42"), "r").Float() {
		t.Error("a negative number and its BigInt are different seeds")
	}
	refuses(t, fault.BadArgument, "4294967295", func() { open(0x1p32, "numpy-legacy") })
	refuses(t, fault.BadArgument, "string", func() { open("a", "numpy") })
	refuses(t, fault.BadArgument, "pcg64", func() { open(1.0, "pcg") })
	refuses(t, fault.BadArgument, "constant of lcg", func() { open(1.0, "r", "a", 5.0) })
	refuses(t, fault.BadArgument, "no option", func() { open(1.0, "lcg", "modulus", 5.0) })
	refuses(t, fault.BadArgument, "BigInt", func() { open(1.0, "lcg", "a", 6364136223846793005.0) })
	for _, m := range []any{0.0, 1.0, 2.5, 0x1p61, 0x1p65, "18446744073709551617", "1e3", "", nil} {
		refuses(t, fault.BadArgument, "m ", func() { open(1.0, "lcg", "m", m) })
	}
}

// use reads g in every way that leaves something behind in it.
func use(g *Gen, words int) (seen []any) {
	z, ok := g.TakeSpare()
	seen = append(seen, math.Float64bits(z), ok, string(bytesOf(g, 3)), g.Float())
	for range words {
		seen = append(seen, g.Word())
	}
	for _, x := range g.Recall(7) {
		seen = append(seen, math.Float64bits(x))
	}
	_ = fault.Catch(func() { seen = append(seen, g.Spawn(2)[1].Word()) })
	g.KeepSpare(math.Copysign(0, -1))
	g.Remember(7, []float64{g.Float(), math.Inf(-1), math.NaN()})
	return seen
}

func TestSavedStatesResume(t *testing.T) {
	for _, name := range Algorithms() {
		for _, words := range []int{0, 1, BlockSize - 4, BlockSize - 3, BlockSize - 2, 700} {
			g, untouched := open(9.0, name), open(9.0, name)
			for range 3 {
				restored := Restore(g.Save())
				want := use(untouched, words)
				if !slices.Equal(use(restored, words), want) || !slices.Equal(use(g, words), want) {
					t.Fatalf("%s does not resume after %d words", name, words)
				}
				if !slices.Equal(restored.Save(), g.Save()) {
					t.Fatalf("%s: a saved state depends on where the blocks fall", name)
				}
			}
		}
	}
}

func TestDamagedStates(t *testing.T) {
	for _, name := range Algorithms() {
		g := open(9.0, name)
		use(g, 5)
		for i, field := range g.Save() {
			damage := []any{nil, 0.5, "", "zzzzzzzzzzzzzzzz"}
			if text, ok := field.Value.(string); ok {
				damage = append(damage, text[1:], text[:len(text)-1]+string(text[len(text)-1]^1), text+hex(0))
			}
			for _, v := range damage {
				state := g.Save()
				state[i].Value = v
				refuses(t, fault.BadArgument, "damaged", func() { Restore(state) })
			}
		}
	}
	refuses(t, fault.BadArgument, "toJSON", func() { Restore(5.0) })
	refuses(t, fault.Unsupported, "newer", func() { Restore(value.Of("version", 2.0)) })
}

func TestSpawn(t *testing.T) {
	for _, name := range []string{"xoshiro256++", "pcg64", "mt19937", "numpy"} {
		root, singly := open(0.0, name), open(0.0, name)
		family := append([]*Gen{root}, root.Spawn(20)...)
		for i, child := range family[1:] {
			singly.Word()
			if !slices.Equal(singly.Spawn(1)[0].Save(), child.Save()) || !slices.Equal(root.Child(uint64(i)).Save(), child.Save()) {
				t.Errorf("%s: child %d depends on how it is spawned", name, i)
			}
		}
		for i := range 100 {
			family = append(family, family[i].Spawn(5)...)
		}
		seen := map[uint64]bool{}
		for _, g := range family {
			for range 20 {
				seen[g.Word()] = true
			}
		}
		if len(seen) != 20*len(family) {
			t.Errorf("%s: spawned streams overlap", name)
		}
		refuses(t, fault.Limit, "at most", func() { root.Spawn(MaxSpawn + 1) })
	}
	for _, name := range []string{"lcg", "r", "python", "numpy-legacy"} {
		refuses(t, fault.Unsupported, name, func() { open(1.0, name).Spawn(1) })
	}
}

func TestBytesIgnoreBatching(t *testing.T) {
	for _, name := range Algorithms() {
		g := open(3.0, name)
		var joined []byte
		for size := range 120 {
			joined = append(joined, bytesOf(g, size)...)
		}
		if !bytes.Equal(joined, bytesOf(open(3.0, name), len(joined))) {
			t.Errorf("%s: bytes depend on batching", name)
		}
	}
}

func TestScripted(t *testing.T) {
	g := Scripted(0, math.MaxUint64)
	if g.Open() != Least || g.Float() != 1-0x1p-53 || g.Word() != Seeded(1).Word() {
		t.Error("the script is not followed")
	}
}
