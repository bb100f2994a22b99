package numeric

import (
	"math"
	"testing"
)

func TestHartleyIsItsSum(t *testing.T) {
	for n := 1; n <= 512; n *= 2 {
		const count = 3
		term := func(i, j int) float64 { return math.Sin(float64((i+2)*j*j)) + float64(i) }
		out := make([]float64, count*n)
		NewHartley(n).Lines(count, func(i int, x []float64) {
			for j := range x {
				x[j] = term(i, j)
			}
		}, n, out, 1, count)
		for at, got := range out {
			want := 0.0
			for j := range n {
				sin, cos := math.Sincos(2 * math.Pi * float64(j*(at/count)%n) / float64(n))
				want += term(at%count, j) * (cos + sin)
			}
			if !(math.Abs(got-want) < 1e-14*float64(n)) {
				t.Fatalf("length %d, sequence %d, term %d is %v, want %v", n, at%count, at/count, got, want)
			}
		}
	}
}
