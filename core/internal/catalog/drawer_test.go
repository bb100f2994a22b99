package catalog_test

import (
	"math"
	"slices"
	"testing"

	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/rng"
)

// drawerAt returns a Drawer on which every number that d was given varies.
func drawerAt(d *law.Dist) *law.Drawer {
	f := d.Args.Family
	var varying []int
	for i, p := range f.Params {
		if d.Args.Has(p.Name) {
			varying = append(varying, i)
		}
	}
	drawer := f.NewArgs().Drawer(varying)
	for _, i := range varying {
		drawer.Values[i] = d.Args.Num(f.Params[i].Name)
	}
	return drawer
}

func TestDrawGivesTheDrawsOfTheBuiltFamily(t *testing.T) {
	eachFamily(t, func(t *testing.T, f *law.Family) {
		if f.Draw == nil {
			return
		}
		for _, spec := range variants(f, 0, -1, 1e-300, 1e-9, 0.02, 1/1.5, 1/0.3, 40, 1e9, 1e300, math.Inf(1)) {
			d := build(with(spec, "method", f.QuickMethod()))
			if d == nil {
				continue
			}
			drawer, g, built, got := drawerAt(d), rng.Seeded(5), rng.Seeded(5), make([]float64, 700)
			for i := range got {
				got[i] = drawer.Draw(g)
			}
			if lawtest.Same(t, "draws", got, lawtest.DrawsFrom(d, len(got), built)); g.Word() != built.Word() || t.Failed() {
				t.Fatalf("%v: the draws or the words they use differ", spec)
			}
		}
	})
}

func TestDrawerAllocatesNothing(t *testing.T) {
	eachFamily(t, func(t *testing.T, f *law.Family) {
		if !f.Numeric() {
			return
		}
		d, g := law.From(f.Example), rng.Seeded(1)
		drawer := drawerAt(d)
		usual, nudge := drawer.Values, 0.0
		allocations := testing.AllocsPerRun(200, func() {
			nudge += 1e-6
			for i, p := range f.Params {
				// Without a Draw, only a location and a scale change for free.
				if !p.Kind.Whole() && d.Args.Has(p.Name) && (f.Draw != nil || p.Role == law.Location || p.Role == law.Scale) {
					drawer.Values[i] = usual[i] * (1 - nudge)
				}
			}
			drawer.Draw(g)
		})
		if allocations > 0 {
			t.Errorf("a draw makes %v allocations", allocations)
		}
	})
}

// The tuned loops must give the draws of the plain path, and leave it what is invalid.
func TestBatchesGiveTheDrawsOfDraw(t *testing.T) {
	const n = 3000
	eachFamily(t, func(t *testing.T, f *law.Family) {
		if f.Batch == nil && f.BatchOwn == nil {
			return
		}
		for _, own := range []bool{false, true} {
			for _, spec := range variants(f, 0, -1, 1e-300, 1e-9, 0.02, 0.2, 0.33, 2.9, 1/0.3, 40, 1e9, 1e15, 1e300, math.Inf(1), math.NaN()) {
				drawer := drawerAt(law.From(f.Example))
				if own {
					drawer.Follow(rng.Variate)
				}
				for _, field := range spec[1:] {
					drawer.Values[f.Index(field.Key)] = field.Value.(float64)
				}
				g, plain := rng.Seeded(5), rng.Seeded(5)
				if build(spec) == nil {
					if g.Word(); drawer.Try(g) {
						t.Errorf("%v is drawn from", spec)
					}
					continue
				}
				b, want := law.Batch{Out: make([]float64, n)}, make([]float64, n)
				for i := range want {
					want[i] = drawer.Draw(plain)
				}
				for i := range b.Params {
					b.Params[i] = slices.Repeat(drawer.Values[i:i+1], n)
				}
				drawer.DrawAll(g, &b, 1)
				if lawtest.Same(t, "draws", b.Out, want); g.Word() != plain.Word() || t.Failed() {
					t.Fatalf("%v: the draws or the words they use differ", spec)
				}
			}
		}
	})
}

func TestAGeneratorsOwnAlgorithmsFit(t *testing.T) {
	eachFamily(t, func(t *testing.T, f *law.Family) {
		if f.DrawOwn == nil {
			return
		}
		for _, spec := range variants(f, 1e-3, 0.3, 0.95, 1.05, 3, 30, 1e4, 1e14) {
			if d := build(spec); d != nil {
				drawer, g, xs := drawerAt(d), rng.Seeded(6), make([]float64, 1e5)
				drawer.Follow(rng.Variate)
				for i := range xs {
					xs[i] = drawer.Draw(g)
				}
				lawtest.Fits(t, d, xs)
			}
		}
	})
}
