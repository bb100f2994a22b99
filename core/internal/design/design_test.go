package design

import (
	"fmt"
	"math/bits"
	"slices"
	"testing"

	_ "variate/core/internal/copula"
	_ "variate/core/internal/derive"
	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/notation"
	"variate/core/internal/rng"
)

func init() { law.ParseText = notation.Spec }

var kinds = []Kind{Antithetic, Latin, Sobol}

func points(kind Kind, n, width int, g *rng.Gen) []float64 {
	u := make([]float64, n*width)
	(&Points{kind, n, width, g.Word()}).Fill(g, u, 0)
	return u
}

func TestSobolIsSciPys(t *testing.T) {
	for i, point := range lawtest.Stored[map[int][]uint32](t, "testdata/sobol.json") {
		for j, want := range point {
			if got := bits.Reverse32(sobolDigits(i, j)) >> 16; got != want || len(point) != SobolDimensions {
				t.Fatalf("coordinate %d of point %d is %d, want %d", j, i, got, want)
			}
		}
	}
}

func TestEachStratumHasOnePoint(t *testing.T) {
	for kind, sizes := range map[Kind][]int{Latin: {1, 2, 3, 33, 1000, 4096}, Sobol: {1, 2, 64, 4096}} {
		for _, n := range sizes {
			u := points(kind, n, 70, rng.Seeded(1))
			for j := range 70 {
				column := lawtest.Column(u, 70, j)
				slices.Sort(column)
				for i, x := range column {
					if int(x*float64(n)) != i {
						t.Fatalf("%s of %d: coordinate %d has %v in place %d", kind, n, j, x, i)
					}
				}
			}
		}
	}
	cells := map[[2]int]bool{}
	for u := range slices.Chunk(points(Sobol, 1024, 2, rng.Seeded(1)), 2) {
		cells[[2]int{int(32 * u[0]), int(32 * u[1])}] = true
	}
	if len(cells) != 1024 {
		t.Errorf("Sobol's points fill %d of 32 × 32 cells", len(cells))
	}
}

// Any one point is uniform on the square. Two points of a Latin design, or two of
// Sobol's within their halves, are as unrelated as their strata allow.
func TestPointsAreRandom(t *testing.T) {
	g := rng.Seeded(1)
	for _, kind := range kinds {
		one, two := make([]int, 100), make([]int, 100)
		for range 40000 {
			u := points(kind, 10, 2, g)
			if one[int(10*u[6])*10+int(10*u[7])]++; kind == Latin {
				two[int(10*u[0])*10+int(10*u[2])]++
			} else {
				two[int(20*u[0])%10*10+int(20*u[2])%10]++
			}
		}
		chances := slices.Repeat([]float64{0.01}, 100)
		name := func(i int) string { return fmt.Sprint(kind, " cell ", i) }
		lawtest.Cells(t, one, chances, name)
		for i := 0; i < 100 && kind == Latin; i++ {
			chances[i] = float64(min(i%11, 1)) / 90
		}
		if kind != Antithetic {
			lawtest.Cells(t, two, chances, name)
		}
	}
}

func TestDrawsHaveTheirLawHoweverARunIsCut(t *testing.T) {
	const n, normal = 20001, "multivariateNormal(mean = [1, 2], covariance = [[4, 2], [2, 2]])"
	for _, spec := range []string{
		"gamma(shape = 3)", "poisson(lambda = 2)", normal, "independent(components = [exponential(), " + normal + ", uniform()])",
		`given(base = stationaryField(shape = [4], kernel = "exp(-r)"), indices = [1], values = [2], noise = 0.5)`,
		`copula(kind = "gaussian", correlation = 0.5, margins = [normal(), normal(sd = 2)])`,
	} {
		d := law.From(spec)
		for _, kind := range kinds {
			run, xs, cut := NewRun(kind, d, n), make([]float64, n*d.Dim), make([]float64, n*d.Dim)
			run.N, run.Key = n, 5
			run.Draw(rng.Seeded(1), xs, 0)
			for first, g := 0, rng.Seeded(1); first < n; first += 334 {
				run.Draw(g, cut[first*d.Dim:min(first+334, n)*d.Dim], first)
			}
			lawtest.Same(t, spec, cut, xs)
			if kind == Antithetic { // the second of each pair alone, so that they are independent
				xs = slices.Concat(slices.Collect(func(yield func([]float64) bool) {
					for i := 1; i < n; i += 2 {
						yield(xs[i*d.Dim:][:d.Dim])
					}
				})...)
			}
			covariance := []float64{1, 1, 1, 4}
			if d.Args.Family.Type != "copula" {
				covariance = d.AsVector().Covariance()
			}
			lawtest.VectorMoments(t, xs, d.AsVector().Mean(), covariance)
		}
	}
}

func TestWhatCannotBeDrawnIsRefused(t *testing.T) {
	for _, spec := range []string{`copula(kind = "frank", theta = 2)`, "multivariateT(df = 3, scale = [[1, 0], [0, 1]])"} {
		lawtest.Refuses(t, fault.Unsupported, func() { NewRun(Latin, law.From("independent(components = [normal(), "+spec+"])"), 5) }, "design")
	}
	lawtest.Refuses(t, fault.Limit, func() { NewRun(Sobol, law.From(`stationaryField(shape = [300], kernel = "exp(-r)")`), 5) }, "512")
	lawtest.Refuses(t, fault.BadArgument, func() { Read("sobel") }, "sobol")
}
