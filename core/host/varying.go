package host

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/mimic"
	"variate/core/internal/rng"
	"variate/core/internal/value"
)

// The generator's own calls, whose parameters may change at every draw. A call's
// form is its family's place in the catalog, shifted left by Numbers, and a bit for
// each parameter that it gives.

// Numbers is the most parameters that such a call may have.
const Numbers = law.BatchParams

// forms is room for 256 families. A fixed size spares Ready its range checks.
const forms = 256 << Numbers

var drawers [4 * forms]*law.Drawer

func placeOf(g *rng.Gen, form int) **law.Drawer {
	return &drawers[(int(g.Program())*forms+form)&(len(drawers)-1)]
}

// Ready returns a generator, and the Drawer for a form if it has been made. With it,
// an export can take the common path of a draw with no call but the Drawer's own.
func Ready(gen, form int) (*rng.Gen, *law.Drawer) {
	g := gens[gen]
	return g, *placeOf(g, form)
}

func drawerFor(g *rng.Gen, form int) *law.Drawer {
	place := placeOf(g, form)
	if *place == nil {
		var given []int
		for i := range Numbers {
			if form>>i&1 == 1 {
				given = append(given, i)
			}
		}
		*place = law.Families()[form>>Numbers].NewArgs().Drawer(given)
		(*place).Follow(g.Program())
	}
	return *place
}

// Vary returns one draw, or NaN after a failure. A parameter that is not given must
// have its default, or 0 if it has none.
func Vary(gen, form int, a, b, c, d float64) (x float64) {
	x = law.Declined()
	defer func() { // guard, without its call of recover after every draw
		if math.IsNaN(x) {
			failure = recover()
		}
	}()
	g, drawer := Ready(gen, form)
	if drawer == nil {
		drawer = drawerFor(g, form)
	}
	drawer.Set(a, b, c, d)
	return drawer.Draw(g)
}

// Of the run of VaryAll that is under way.
var (
	start rng.Checkpoint
	batch law.Batch
)

// VaryAll makes the n draws of a run that follow the first done, and reports success.
// Block holds n numbers of room for them, and then n values for each parameter, which
// are read where its bit is set in arrays. A failure takes the generator back to the start of the run.
func VaryAll(gen, form, arrays, done, n int, numbers [Numbers]float64) (ok bool) {
	defer guard()
	g := gens[gen]
	drawer, block := drawerFor(g, form), Block(n*(1+Numbers))
	copy(drawer.Values[:], numbers[:])
	batch.Out = block[:n]
	for i := range batch.Params {
		batch.Params[i] = block[n*(i+1):][:n]
	}
	if done == 0 {
		start.Keep(g)
	}
	if err := fault.Catch(func() { drawer.DrawAll(g, &batch, arrays) }); err != nil {
		start.Rewind(g)
		if arrays != 0 {
			index := done + drawer.Row
			err.Message = fault.Sprintf("at index %v: %v", index, err.Message)
			err = err.With("index", index)
		}
		panic(err)
	}
	return true
}

// Indices returns n whole numbers, uniform below limit, limit + step, and so on; or
// nil after a failure. NumPy makes them another way for a shuffle.
func Indices(gen, n int, limit, step int64, shuffling bool) (indices []float64) {
	defer guard()
	g, out := gens[gen], Block(n)
	var below func(g *rng.Gen, n uint64) uint64
	switch program := g.Program(); {
	case program == rng.R:
		below = mimic.RIndex
	case program == rng.NumPy && shuffling:
		below = mimic.NumPyMaskedIndex
	case program == rng.NumPy:
		below = mimic.NumPyIndex
	default:
		kernel.FillIndices(g, out, limit, step)
		return out
	}
	for i := range out {
		out[i] = float64(below(g, uint64(limit+int64(i)*step)))
	}
	return out
}

// Words returns the place of a generator's next word, which its block of words
// and its Program follow in memory. web/lib reads from there, and moves the place on.
func Words(gen int) *int { return gens[gen].Place() }

func init() {
	register("layers", func([]any) any { return value.Floats(kernel.Layers()) })
	register("cells", func([]any) any {
		packed := make(value.Floats, len(kernel.PoissonCells)/8)
		copy(bytesOf(packed), kernel.PoissonCells[:])
		return packed
	})
}
