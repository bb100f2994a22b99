// Package lawtest holds the checks that the tests of samplers share. Only tests
// import it.
package lawtest

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/rng"
)

// T is the part of *testing.T and *rapid.T that the checks use.
type T interface {
	Helper()
	Errorf(format string, args ...any)
}

// Draws returns n draws of d from the default generator.
func Draws(d *law.Dist, n int, seed uint64) []float64 {
	return DrawsFrom(d, n, rng.Seeded(seed))
}

// DrawsFrom returns n draws of d from g.
func DrawsFrom(d *law.Dist, n int, g *rng.Gen) []float64 {
	xs := make([]float64, n*d.Dim)
	d.Fill(g, xs)
	return xs
}

// Column returns component j of row-major draws with dim components.
func Column(xs []float64, dim, j int) []float64 {
	column := make([]float64, len(xs)/dim)
	for i := range column {
		column[i] = xs[i*dim+j]
	}
	return column
}

// Near reports whether got is within the relative error tol of want. Infinities
// and NaN must match exactly.
func Near(got, want, tol float64) bool {
	if math.IsNaN(want) {
		return math.IsNaN(got)
	}
	return got == want || !math.IsInf(want, 0) && math.Abs(got-want) <= tol*math.Abs(want)
}

// Close checks Near.
func Close(t T, what string, got, want, tol float64) {
	t.Helper()
	if !Near(got, want, tol) {
		t.Errorf("%s = %v, want %v (relative error %.3g, allowed %g)", what, got, want, math.Abs(got/want-1), tol)
	}
}

// Refuses checks that f fails with the given code and a message that holds each
// of the words. It returns the error, which is empty if there was none.
func Refuses(t T, code fault.Code, f func(), words ...string) *fault.Error {
	t.Helper()
	err := fault.Catch(f)
	if err == nil {
		t.Errorf("no error, want %s", code)
		return &fault.Error{}
	}
	if err.Code != code {
		t.Errorf("error %s (%s), want %s", err.Code, err.Message, code)
	}
	for _, word := range words {
		if !strings.Contains(err.Message, word) {
			t.Errorf("the message %q lacks %q", err.Message, word)
		}
	}
	return err
}

// Batching checks that neither the draws of d nor the state that they leave the
// generator in depend on how a run is cut into calls.
func Batching(t T, d *law.Dist) {
	t.Helper()
	BatchingFrom(t, d, func() *rng.Gen { return rng.Seeded(7) })
}

// BatchingFrom is Batching under the generator that fresh makes.
func BatchingFrom(t T, d *law.Dist, fresh func() *rng.Gen) {
	t.Helper()
	n := max(20, 3*rng.BlockSize/d.Dim)
	g := fresh()
	whole, next := DrawsFrom(d, n, g), g.Word()
	for _, sizes := range [][]int{{1}, {10}, {3, 0, 257, 1, 600}} {
		g = fresh()
		var joined []float64
		for i := 0; len(joined) < len(whole); i++ {
			size := min(sizes[i%len(sizes)], n-len(joined)/d.Dim)
			joined = append(joined, DrawsFrom(d, size, g)...)
		}
		Same(t, fmt.Sprint("draws in batches of ", sizes), joined, whole)
		if g.Word() != next {
			t.Errorf("batches of %v leave the generator in another state", sizes)
		}
	}
}

// Traced checks that a trace of d gives the values of a plain run, leaves the
// generator in the same state, and accounts for every draw.
func Traced(t T, d *law.Dist) {
	t.Helper()
	const n = 300
	plain, traced := rng.Seeded(11), rng.Seeded(11)
	want, got := DrawsFrom(d, n, plain), make([]float64, n*d.Dim)
	log := d.Trace(traced, got, 200)
	Same(t, "traced draws", got, want)
	if plain.Word() != traced.Word() {
		t.Errorf("a trace leaves the generator in another state")
	}
	if len(log.Waits) != n || len(log.Steps) == 0 {
		t.Errorf("a trace of %d draws has %d waits and %d steps", n, len(log.Waits), len(log.Steps))
	}
}

// Same checks that two runs agree bit for bit.
func Same(t T, what string, got, want []float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Errorf("%s: %d values, want %d", what, len(got), len(want))
		return
	}
	for i := range got {
		if math.Float64bits(got[i]) != math.Float64bits(want[i]) {
			t.Errorf("%s: value %d is %v, want %v", what, i, got[i], want[i])
			return
		}
	}
}

// Fails checks that a check reports something, as it must on a wrong sampler.
func Fails(t T, what string, check func(t T)) {
	t.Helper()
	var r recorder
	if check(&r); !r.failed {
		t.Errorf("%s passed, but should have failed", what)
	}
}

type recorder struct{ failed bool }

func (*recorder) Helper()                 {}
func (r *recorder) Errorf(string, ...any) { r.failed = true }

// Property runs a rapid property on the given number of cases, which are the
// same at every run. The flags -rapid.seed and -rapid.checks override that. It
// sets flags, so a test that calls it must not be parallel.
func Property(t *testing.T, cases int, property func(t *rapid.T)) {
	t.Helper()
	for name, v := range map[string]string{"rapid.seed": "1", "rapid.checks": strconv.Itoa(cases), "rapid.nofailfile": "true"} {
		if slices.Contains(givenFlags(), name) {
			continue
		}
		if err := flag.Lookup(name).Value.Set(v); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}

func givenFlags() (names []string) {
	flag.Visit(func(f *flag.Flag) { names = append(names, f.Name) })
	return names
}

// Info is a number that d reports of itself.
func Info(d *law.Dist, key string) float64 { return d.Info().Get(key).(float64) }

// Function is a user's function, of which nothing is known but its values.
type Function func(x float64) float64

// Eval implements value.Function.
func (f Function) Eval(out []float64, vars ...[]float64) {
	for i, x := range vars[0] {
		out[i] = f(x)
	}
}
