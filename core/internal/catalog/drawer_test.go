package catalog_test

import (
	"math"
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
