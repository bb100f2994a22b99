package kernel

import (
	"math"
	"testing"

	"variate/core/internal/rng"
)

func TestPoissonCellsAgreeWithTheSearchAtTheirCorners(t *testing.T) {
	known := 0
	for i, cell := range &PoissonCells {
		if cell == 0 {
			continue
		}
		known++
		for corner := range 2 {
			mean, u := float64(i/columns+corner)/rowsPerUnit, float64(i%columns+corner)/columns
			// Moved outward, so that rounding in the search cannot matter.
			u += (2*float64(corner) - 1) * 1e-12
			if k := sumTo(u, math.Inf(1), 0, mean); k != float64(cell-1) {
				t.Fatalf("at mean %v and u = %v the quantile is %v, not %v", mean, u, k, cell-1)
			}
		}
	}
	if share := float64(known) / float64(len(PoissonCells)); share < 0.88 {
		t.Errorf("only %v of the cells are known", share)
	}
}

// Trial i's uniform has bit i of each half word for its digits.
func TestTossingCountsTheUniformsBelowP(t *testing.T) {
	g := rng.Seeded(3)
	for round := range 20000 {
		n, words, uniforms := 1+round%mostTossed, make([]uint64, 32), make([]uint64, mostTossed)
		for j := range words {
			words[j] = g.Word()
			for i := range uniforms {
				uniforms[i] = uniforms[i]<<2 | words[j]>>i&1<<1 | words[j]>>(32+i)&1
			}
		}
		// It ties with the first trial for any number of digits, and may then end.
		digits := (uniforms[0] ^ g.Word()>>(round%61)) >> (11 + round%53) << (11 + round%53)
		if digits == 0 {
			continue
		}
		want := 0
		for _, u := range uniforms[:n] {
			if u <= digits {
				want++
			}
		}
		p := float64(digits) * 0x1p-64
		if got := tossAll(rng.Scripted(words...), float64(n), p); got != float64(want) {
			t.Fatalf("n = %v, p = %v: %v successes, not %v", n, p, got, want)
		}
	}
}
