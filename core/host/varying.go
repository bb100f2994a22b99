package host

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/mimic"
	"variate/core/internal/rng"
)

// The generator's own calls, whose parameters may change at every draw. A call's
// form is its family's place in the catalog, shifted left by Numbers, and a bit for
// each parameter that it gives.

// Numbers is the most parameters that such a call may have.
const Numbers = law.BatchParams

var drawers [rng.Programs][]*law.Drawer // by form

// prepare makes the Drawer for a form if there is none, and reports success.
func prepare(g *rng.Gen, form int) (ok bool) {
	program := g.Program()
	if known := drawers[program]; form < len(known) && known[form] != nil {
		return true
	}
	defer guard()
	var given []int
	for i := range Numbers {
		if form>>i&1 == 1 {
			given = append(given, i)
		}
	}
	d := law.Families()[form>>Numbers].NewArgs().Drawer(given)
	d.Follow(program)
	store(&drawers[program], form, d)
	return true
}

// Vary returns one draw, or NaN after a failure. A parameter that is not given must
// have its default, or 0 if it has none.
func Vary(gen, form int, a, b, c, d float64) float64 {
	g := gens[gen]
	if known := drawers[g.Program()]; form < len(known) && known[form] != nil {
		drawer := known[form]
		drawer.Values[0], drawer.Values[1], drawer.Values[2], drawer.Values[3] = a, b, c, d
		if drawer.Try(g) {
			return drawer.Drawn()
		}
		return guardedVary(g, drawer)
	}
	if !prepare(g, form) {
		return math.NaN()
	}
	return Vary(gen, form, a, b, c, d)
}

func guardedVary(g *rng.Gen, drawer *law.Drawer) (x float64) {
	x = law.Declined()
	defer func() {
		if math.IsNaN(x) {
			failure = recover()
		}
	}()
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
	if !prepare(g, form) {
		return false
	}
	drawer, block := drawers[g.Program()][form], Block(n*(1+Numbers))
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
// follows in memory. web/lib reads uniforms from there, and moves the place on.
func Words(gen int) *int { return gens[gen].Place() }
