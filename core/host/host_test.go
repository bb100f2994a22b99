package host

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/value"
)

// slotOf stands for a distribution or a generator in a message.
type slotOf struct{ tag, slot float64 }

// send plays web/lib's part in one call. A failure gives its error in place of
// the reply.
func send(message ...any) any {
	words := []float64{tagList, float64(len(message))}
	for _, v := range message {
		if s, ok := v.(slotOf); ok {
			words = append(words, s.tag, s.slot)
		} else {
			words = appendValue(words, v)
		}
	}
	copy(Request(len(words)), words)
	reply := Call()
	if reply == nil {
		reply = Failure()
	}
	return read(reply)
}

func read(words []float64) any { return (&decoder{words: words}).value() }

func wantError(t *testing.T, got any, code, text string) {
	t.Helper()
	e, _ := got.(value.Object)
	if message, _ := e.Get("message").(string); e.Get("code") != code || !strings.Contains(message, text) {
		t.Errorf("got %v, want %v with %q", got, code, text)
	}
	if left := read(Failure()); left != nil {
		t.Errorf("the failure was reported twice: %v", left)
	}
}

func drawsOf(spec string, seed uint64, n int) []float64 {
	d := law.From(spec)
	out := make([]float64, n*d.Dim)
	d.Fill(rng.Seeded(seed), out)
	return out
}

func TestValuesCrossUnchanged(t *testing.T) {
	for _, v := range []any{
		nil, true, false, math.Inf(-1), "", "8 bytes!", "nine ≥ 8", []float64{}, []float64{1, 5e-324}, callback(3),
		[]any{"a", []any{}, value.Of("", nil, "σ", value.Of("k", 2.0))},
	} {
		if got := read(encode(v)); !reflect.DeepEqual(got, v) {
			t.Errorf("%#v came back as %#v", v, got)
		}
	}
	xs := value.Floats{1, 2, 3}
	if got := encode(xs); !slices.Equal(got, []float64{tagFloats, 3, float64(uintptr(unsafe.Pointer(&xs[0])))}) {
		t.Errorf("floats cross as %v, not by their address", got)
	}
}

// A small request's buffer is used again, and a large one's is kept by its values.
func TestALaterRequestLeavesParametersAlone(t *testing.T) {
	for _, n := range []int{3, 2 * reusedWords} {
		weights := slices.Repeat([]float64{2}, n)
		send("build", value.Of("type", "categorical", "weights", weights), 0)
		send("build", value.Of("type", "categorical", "weights", slices.Repeat([]float64{7}, n)), 1)
		if got := send("spec", slotOf{tagDist, 0}).(value.Object).Get("weights"); !reflect.DeepEqual(got, weights) {
			t.Errorf("%v weights were overwritten", n)
		}
	}
}

func TestEveryPanicBecomesAnError(t *testing.T) {
	got := send("build", "normal(sd = -1)", 0)
	wantError(t, got, "bad-argument", "sd")
	if details := got.(value.Object).Get("details").(value.Object); details.Get("parameter") != "sd" {
		t.Errorf("the details are %v", details)
	}
	wantError(t, send("only", "sample", "sed", []string{"seed"}), "bad-argument", "seed")
	wantError(t, send("spec", slotOf{tagDist, 1e6}), "unsupported", "out of range")
	wantError(t, send("no such operation"), "unsupported", "fault of its own")

	send("build", `gamma(shape = 1e6, method = "sum-of-exponentials")`, 0)
	Seed(0, 1)
	if Fill(0, 0, 1, 1e9) != nil {
		t.Error("a block of a run that is too long was drawn")
	}
	wantError(t, read(Failure()), "limit", "steps")
}

func TestTheHotCallsAgreeWithTheLaw(t *testing.T) {
	for _, spec := range []string{"gamma(shape = 2.5)", "normal(mean = 2.5)"} {
		family := slices.Index(law.Families(), law.From(spec).Args.Family)
		if Make(0, family, -1, 1, [4]float64{2.5, 99}) < 0 {
			t.Fatal(read(Failure()))
		}
		Seed(0, 7)
		got := slices.Clone(Fill(0, 0, 5, 5))
		for range 2 * rng.BlockSize {
			got = append(got, Draw(0, 0))
		}
		if !slices.Equal(got, drawsOf(spec, 7, len(got))) {
			t.Errorf("%v: Fill and Draw do not give the law's draws", spec)
		}
		copy(Block(2), []float64{1, 3})
		const cdf = 2
		want := []float64{1, 3}
		law.From(spec).Apply(cdf, want)
		if !Apply(0, cdf, 2) || !slices.Equal(Block(2), want) || Evaluate(0, cdf, 1) != want[0] {
			t.Errorf("%v: the cdf is %v", spec, Block(2))
		}
		if Make(0, family, -1, 1, [4]float64{math.NaN()}) != -1 {
			t.Errorf("%v took NaN", spec)
		}
		wantError(t, read(Failure()), "bad-argument", "NaN")
	}
}

func TestAUsersFunctionMayCallBackOrThrow(t *testing.T) {
	throws := false
	CallOut = func(_ int, data []float64, n, _ int) bool {
		Fill(1, 1, 64, 64) // must not touch the outer call's block
		for i := range n {
			data[i] *= 2
		}
		return !throws
	}
	send("build", "uniform()", 1)
	Seed(1, 1)
	send("build", value.Of("type", "transformed", "base", "normal()", "map", callback(1)), 0)
	Seed(0, 3)
	if got := Fill(0, 0, 1000, 1000); !slices.Equal(got, drawsOf("normal(sd = 2)", 3, 1000)) {
		t.Error("the inner call spoilt the outer one's draws")
	}
	throws = true
	if Fill(0, 0, 1, 1) != nil || read(Failure()) != true || depth != 0 {
		t.Errorf("a throw was not reported, or left the depth at %v", depth)
	}
}

func TestAGeneratorResumesFromItsState(t *testing.T) {
	for _, algorithm := range rng.Algorithms() {
		send("open", 5, value.Of("algorithm", algorithm), 0)
		Random(0)
		if got := send("restore", send("save", 0), 1); got != algorithm || Random(0) != Random(1) {
			t.Errorf("%v did not resume: %v", algorithm, got)
		}
	}
}

func TestSampleGivesEveryBlockInPlace(t *testing.T) {
	const spec, n = "dirichlet(alpha = [1, 2, 3])", blockSize
	var got []float64
	start := func(length int) { got = make([]float64, length) }
	emit := func(at int, block []float64) { copy(got[at:], block) }
	if _, message := Sample(spec, float64(n), 9.0, start, emit); !slices.Equal(got, drawsOf(spec, 9, n)) {
		t.Errorf("the draws differ: %v", message)
	}
	if code, _ := Sample(spec, float64(maxNumbers/3+1), 9.0, nil, nil); code != "limit" {
		t.Errorf("too many numbers gave %q", code)
	}
}
