package kernel

import (
	"math"
	"testing"

	"variate/core/internal/lawtest"
	"variate/core/internal/rng"
)

func TestTopLayerClosesAtTheMode(t *testing.T) {
	lawtest.Close(t, "normal", normals.heights[layers], 1, 1e-11)
	lawtest.Close(t, "exponential", exponentials.heights[layers], 1, 1e-11)
}

// The wedges and the tail hold under 1% of the mass, so a million draws would
// hardly test them. This counts 5e7 in cells that reach past the base layer.
func TestZigguratsFitFarOut(t *testing.T) {
	for name, c := range map[string]struct {
		fill  func(g *rng.Gen, out []float64)
		sf    func(x float64) float64
		reach float64
	}{
		"normal":      {func(g *rng.Gen, out []float64) { FillNormal(g, out, 0, 1, nil) }, func(x float64) float64 { return math.Erfc(x / math.Sqrt2) }, 5},
		"exponential": {func(g *rng.Gen, out []float64) { FillExponential(g, out, 1, nil) }, func(x float64) float64 { return math.Exp(-x) }, 14},
	} {
		const cells = 400
		counts, chances := make([]int, cells+1), make([]float64, cells+1)
		g, out := rng.Seeded(1), make([]float64, 1e5)
		for range 500 {
			c.fill(g, out)
			for _, x := range out {
				counts[min(int(math.Abs(x)/c.reach*cells), cells)]++
			}
		}
		for i := range chances {
			if chances[i] = c.sf(float64(i) * c.reach / cells); i > 0 {
				chances[i-1] -= chances[i]
			}
		}
		lawtest.Cells(t, counts, chances, func(int) string { return name })
	}
}

func TestGammaSqueezeLiesUnderTheAcceptanceChance(t *testing.T) {
	for _, shape := range []float64{1, 2.5, 30, 1e4, 1e12} {
		m := newCube(shape)
		for z := -8.0; z < 8; z += 0x1p-7 {
			y := m.c * z
			if y <= -1 {
				if _, margin := try(z, m.c, m.squeeze, math.MaxUint64); margin > 0 {
					t.Errorf("shape %v: the squeeze accepts a negative proposal at z = %v", shape, z)
				}
				continue
			}
			// The last word that the exact test refuses.
			refused := math.Floor(-math.Expm1(-3*m.d*remainder(y))*0x1p53) - 1
			if _, margin := try(z, m.c, m.squeeze, uint64(max(refused, 0))<<11); margin > 0 {
				t.Errorf("shape %v: the squeeze accepts too much at z = %v", shape, z)
			}
		}
	}
}

func TestAliasTableHoldsEveryMass(t *testing.T) {
	for _, weights := range [][]float64{{1}, {0, 1, 0}, {1, 2, 3, 4, 5}, {1e308, 1e308, 1e295}, {5e-324, 0, 1e-323}, {1, 1e-12, 0, 3}} {
		held := heldBy(NewAlias(weights, 0, nil))
		largest, scale := shareScale(weights, len(held))
		for i := range held {
			share := 0.0
			if i < len(weights) {
				share = weights[i] / largest * scale
			}
			if math.Abs(held[i]-share) > 1e-15*share+0x1p-63 || share == 0 && held[i] != 0 {
				t.Errorf("%v: index %v holds %v cells, want %v", weights, i, held[i], share)
			}
		}
	}
}

func TestAliasTableCutsAtTheLastBit(t *testing.T) {
	table := NewAlias([]float64{1e-12, 1}, 0, nil)
	cut := table.cut(0) << 1
	out := make([]float64, 3)
	table.Fill(rng.Scripted(1, cut-2, cut), out, nil)
	if out[1] != 0 || out[2] != 1 {
		t.Errorf("the words on each side of the cut gave %v, want [0 1]", out[1:])
	}
}
