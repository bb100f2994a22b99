package rng

import (
	reference "crypto/sha512"
	"encoding/binary"
	"encoding/json"
	"math/big"
	"os"
	"slices"
	"testing"

	"variate/core/internal/value"
)

func open(seed any, algorithm string, constants ...any) *Gen {
	return Open(seed, append(value.Of("algorithm", algorithm), value.Of(constants...)...))
}

func floats(g *Gen, n int) []float64 {
	us := make([]float64, n)
	for i := range us {
		us[i] = g.Float()
	}
	return us
}

func bytesOf(g *Gen, n int) []byte {
	out := make([]byte, n)
	g.Bytes(out)
	return out
}

func TestStreamsOfOtherPrograms(t *testing.T) {
	var table struct {
		Places  []int
		Streams []struct {
			Algorithm, Seed, Text string
			Spawn                 []int
			Uniforms              []float64
		}
	}
	data, err := os.ReadFile("testdata/streams.json")
	if err != nil || json.Unmarshal(data, &table) != nil || len(table.Streams) == 0 {
		t.Fatal("cannot read the table", err)
	}
	for _, s := range table.Streams {
		var seed any = s.Text
		if s.Seed != "" {
			seed = value.BigInt(s.Seed)
		}
		g := open(seed, s.Algorithm)
		for _, index := range s.Spawn {
			g = g.Spawn(index + 1)[index]
		}
		us := floats(g, slices.Max(table.Places)+1)
		for i, place := range table.Places {
			if us[place] != s.Uniforms[i] {
				t.Errorf("%s(%.40q) %v: uniform %d is %v, want %v", s.Algorithm, seed, s.Spawn, place, us[place], s.Uniforms[i])
				break
			}
		}
	}
}

func TestPublishedVectors(t *testing.T) {
	words := func(src source, want ...uint64) {
		t.Helper()
		got := make([]uint64, len(want))
		if src.fill(got); !slices.Equal(got, want) {
			t.Errorf("%T gives %d, want %d", src, got, want)
		}
	}
	words(&xoshiro{1, 2, 3, 4}, 41943041, 58720359, 3588806011781223, 3591011842654386, 9228616714210784205)
	words(pcgFrom(lineage{0, 42, 0, 54}), 0x86b1da1d72062b68, 0x1304aa46c9853d39, 0xa3670e9e0dd50358)
	if got := splitMix(0); got != (lineage{0xe220a8397b1dcdaf, 0x6e789e6aa1b965f4, 0x06c45d188009454f, 0xf88bb8a8724c81ec}) {
		t.Errorf("SplitMix64 gives %x", got)
	}
	if got := keyedTwister(natural{0x123, 0x234, 0x345, 0x456}).next(); got != 1067595299 {
		t.Errorf("init_by_array gives %d", got)
	}
	output := func(g *Gen, n int, want uint32) {
		t.Helper()
		if got := binary.LittleEndian.Uint32(bytesOf(g, 4*n)[4*n-4:]); got != want {
			t.Errorf("%s: output %d is %d, want %d", g.Algorithm(), n, got, want)
		}
	}
	output(open(5489.0, "mt19937"), 1, 3499211612)
	output(open(5489.0, "mt19937"), 10000, 4123659995)
	output(open(1.0, "lcg", "a", 16807.0, "c", 0.0, "m", 2147483647.0), 10000, 1043618065)
	for i, x := range []uint32{1103527590, 2524885223, 662824084} {
		output(open(1.0, "lcg"), i+1, x)
		if u := floats(open(1.0, "lcg"), 3)[i]; u != float64(x)/(1<<32) {
			t.Errorf("lcg: uniform %d is %v", i, u)
		}
	}
}

func TestLCGIsExactToTheLargestModulus(t *testing.T) {
	const a, c, start = "6364136223846793005", "18446744073709551615", "123456789012345678901234567890123456789012"
	number := func(digits string) *big.Int {
		n, _ := new(big.Int).SetString(digits, 10)
		return n
	}
	for _, m := range []string{"18446744073709551616", "18446744073709551557", "2305843009213693951", "281474976710656", "4294967297"} {
		g, x := open(value.BigInt(start), "lcg", "a", a, "c", value.BigInt(c), "m", m), number(start)
		for i := range 1000 {
			x.Mul(x, number(a)).Add(x, number(c)).Mod(x, number(m))
			if got := binary.LittleEndian.Uint64(bytesOf(g, 8)); got != x.Uint64() {
				t.Fatalf("m = %s: X%d is %d, want %d", m, i+1, got, x)
			}
		}
	}
	if u := open(0.0, "lcg", "c", c, "m", 0x1p64).Float(); u != 1-0x1p-53 {
		t.Errorf("the largest X gives the uniform %v", u)
	}
}

func TestSHA512(t *testing.T) {
	for size := range 300 {
		message := bytesOf(Seeded(uint64(size)), size)
		want := reference.Sum512(message)
		for i, w := range sha512(message) {
			if w != binary.BigEndian.Uint64(want[8*i:]) {
				t.Fatalf("wrong digest of %d bytes", size)
			}
		}
	}
}
