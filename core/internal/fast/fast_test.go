package fast

import (
	"math"
	"math/rand/v2"
	"testing"
)

func agree(t *testing.T, xs []float64, one func(float64) float64, all func([]float64), truth func(float64) float64) {
	t.Helper()
	block := append([]float64{}, xs...)
	all(block)
	for i, x := range xs {
		got, want := one(x), truth(x)
		if math.Float64bits(got) != math.Float64bits(block[i]) {
			t.Fatalf("at %v: %v alone but %v in a block", x, got, block[i])
		}
		ulp := math.Nextafter(math.Abs(want), math.Inf(1)) - math.Abs(want)
		if got != want && math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > 3*ulp {
			t.Fatalf("at %v: got %v, want %v", x, got, want)
		}
	}
}

func TestExp(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	xs := []float64{0, 1, 708, -708, 709.7, -745, -800, 800, math.Inf(1), math.Inf(-1), math.NaN()}
	for range 200000 {
		xs = append(xs, (r.Float64()-0.5)*1416, r.NormFloat64(), r.NormFloat64()*1e-9)
	}
	agree(t, xs, Exp, ExpAll, math.Exp)
}

func TestLog(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	xs := []float64{0, 1, 2, -1, leastNormal, math.MaxFloat64, math.Inf(1), math.NaN()}
	for range 200000 {
		xs = append(xs, math.Exp((r.Float64()-0.5)*1400), 2*r.Float64(), 1+r.NormFloat64()*0.01, 1+r.NormFloat64()*1e-12)
	}
	agree(t, xs, Log, LogAll, math.Log)
	if got := Log(5e-324); math.Abs(got+744.4400719213812) > 1e-12 {
		t.Errorf("log of the least subnormal is %v", got)
	}
}

func TestLog1p(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	xs := []float64{0, -1, 1e-300, 1e300}
	for range 20000 {
		xs = append(xs, math.Exp((r.Float64()-0.5)*100), -r.Float64(), r.NormFloat64()*1e-12)
	}
	agree(t, xs, Log1p, Log1pAll, math.Log1p)
}
