package dist

import (
	"encoding/binary"
	"math"
	"os"
	"testing"

	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/rng"
	"variate/core/internal/value"
)

func TestNormalRepeatsR(t *testing.T) {
	stored, err := os.ReadFile("testdata/rnorm.bin")
	if err != nil {
		t.Fatal(err)
	}
	pairs := make([][2]float64, len(stored)/16)
	if _, err := binary.Decode(stored, binary.LittleEndian, pairs); err != nil || len(pairs) < 2000 {
		t.Fatal(len(pairs), err)
	}
	xs := lawtest.DrawsFrom(law.Make("normal", "method", "r"), 1e5, rng.Open(42.0, value.Of("algorithm", "r")))
	lawtest.Same(t, "the first two", xs[:2], []float64{1.3709584471466685, -0.5646981713960887})
	for _, pair := range pairs {
		if got := xs[int(pair[0])]; got != pair[1] {
			t.Errorf("draw %v is %v, but R gives %v", pair[0], got, pair[1])
		}
	}
}

func TestBoxMullerUsesBothCoordinates(t *testing.T) {
	g := rng.Seeded(3)
	radius, angle := math.Sqrt(-2*math.Log(g.Open())), 2*math.Pi*g.Open()
	xs := lawtest.Draws(law.Make("normal", "mean", 1.0, "sd", 2.0, "method", "box-muller"), 2, 3)
	lawtest.Close(t, "first", xs[0], 1+2*radius*math.Cos(angle), 1e-14)
	lawtest.Close(t, "second", xs[1], 1+2*radius*math.Sin(angle), 1e-14)
}

func TestTheSpareNormalIsStandardAndBelongsToTheGenerator(t *testing.T) {
	for _, method := range []string{"box-muller", "polar"} {
		standard := law.Make("normal", "method", method)
		want := lawtest.Draws(standard, 2, 5)
		g := rng.Seeded(5)
		lawtest.DrawsFrom(law.Make("normal", "mean", 100.0, "sd", 7.0, "method", method), 1, g)
		lawtest.Same(t, "the spare", lawtest.DrawsFrom(standard, 1, g), want[1:])
		lawtest.Draws(standard, 1, 6)
		lawtest.Same(t, "a new seed", lawtest.Draws(standard, 2, 5), want)
	}
}

func TestPolarAcceptsTheDisc(t *testing.T) {
	const pairs = 50000
	proposals := 0.0
	for i, wait := range law.Make("normal", "method", "polar").Trace(rng.Seeded(1), make([]float64, 2*pairs), 0).Waits {
		if i%2 == 0 {
			proposals += wait
		}
	}
	lawtest.Count(t, "accepted points", pairs, int(proposals), math.Pi/4)
}

func TestNormalFarTail(t *testing.T) {
	lawtest.Close(t, "sf(9)", law.Make("normal").SF(9), 1.128588405953841e-19, 1e-15)
	lawtest.Close(t, "cdf(−9)", law.Make("normal").CDF(-9), 1.128588405953841e-19, 1e-15)
}

func BenchmarkBuild(b *testing.B) {
	for _, f := range []*law.Family{&normalFamily, &gammaFamily} {
		b.Run(f.Type, func(b *testing.B) {
			for b.Loop() {
				a := f.NewArgs()
				a.SetNum(0, 2.5)
				a.Build()
			}
		})
	}
}
