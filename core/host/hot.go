package host

import (
	"math"

	"variate/core/internal/law"
	"variate/core/internal/rng"
)

// The calls here are made too often to pay for a message.

// Block returns the buffer of n numbers that Fill and Apply work in.
func Block(n int) []float64 { return sized(&frames[depth].block, n) }

// Fill returns the next n draws, or nil after a failure. They are part of a run
// of total draws, which is refused if it would take too long.
func Fill(dist, gen, n int, total float64) (draws []float64) {
	defer guard()
	d := dists[dist]
	d.Afford(total)
	out := Block(n * d.Dim)
	d.Fill(gens[gen], out)
	return out
}

var single [1]float64

// Draw returns one draw of a univariate distribution that holds no JavaScript
// function. It is NaN after a failure.
func Draw(dist, gen int) float64 {
	d, g := dists[dist], gens[gen]
	if words := g.Ahead(); d.OneWord != nil && len(words) > 0 {
		if x, enough := d.OneWord.FromWord(words[0]); enough {
			g.Skip(1)
			return x
		}
	}
	return guardedDraw(d, g)
}

func guardedDraw(d *law.Dist, g *rng.Gen) (x float64) {
	x = math.NaN()
	defer guard()
	d.Sampler.Fill(g, single[:], nil)
	return single[0]
}

// Random returns a generator's next uniform.
func Random(gen int) float64 { return gens[gen].Float() }

// Seed puts the default generator in a slot.
func Seed(gen int, seed uint64) { store(&gens, gen, rng.Seeded(seed)) }

// Make builds a univariate family by its place in the catalog, from the numbers
// that bits of given select, and by the method at an index or else the default.
// It returns what the distribution holds in bytes, or −1 after a failure.
func Make(dist, family, method, given int, numbers [4]float64) (bytes int) {
	bytes = -1
	defer guard()
	a := law.Families()[family].NewArgs()
	if method >= 0 {
		a.Method, a.Chosen = a.Family.Methods[method], true
	}
	for i, x := range numbers {
		if given>>i&1 == 1 {
			a.SetNum(i, x)
		}
	}
	d := a.Build()
	store(&dists, dist, d)
	return d.Bytes
}

// Apply replaces the n numbers in Block by one of a distribution's functions of
// them, and reports success.
func Apply(dist, function, n int) (ok bool) {
	defer guard()
	dists[dist].Apply(law.Function(function), Block(n))
	return true
}

// Evaluate is Apply for one number, and a distribution that holds no JavaScript
// function. It is NaN after a failure.
func Evaluate(dist, function int, x float64) float64 {
	d, f := dists[dist], law.Function(function)
	if single[0] = x; d.Quick != nil && d.Quick.Quickly(f, single[:]) == 1 {
		return single[0]
	}
	return guardedEvaluate(d, f)
}

func guardedEvaluate(d *law.Dist, f law.Function) (y float64) {
	y = math.NaN()
	defer guard()
	d.Apply(f, single[:])
	return single[0]
}
