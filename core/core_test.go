package core_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"variate/core"
	"variate/core/internal/law"
)

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

// Through FromSource, a generator gives every family its own draws, and gives up no
// word that they did not need.
func TestASourceIsReadAsAGeneratorIs(t *testing.T) {
	for _, family := range law.Families() {
		d := must(core.New(family.Example))
		direct, source := core.NewGenerator(3), core.NewGenerator(3)
		want, got := make([]float64, 20*d.Dim()), make([]float64, 20*d.Dim())
		if err := errors.Join(d.Sample(direct, want), d.Sample(core.FromSource(source), got)); err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(got, want) || direct.Uint64() != source.Uint64() {
			t.Errorf("%v draws differently from a Source", family.Example)
		}
	}
}

func TestEveryGeneratorOpensAndResumes(t *testing.T) {
	for _, algorithm := range core.Algorithms() {
		g := must(core.OpenGenerator(algorithm, 2026))
		g.Uint64()
		var resumed core.Generator
		if err := json.Unmarshal(must(json.Marshal(g)), &resumed); err != nil || resumed.Float64() != g.Float64() {
			t.Errorf("%v does not resume: %v", algorithm, err)
		}
	}
	const seed uint64 = 1<<63 + 5
	if must(core.OpenGenerator(core.Algorithms()[0], seed)).Uint64() != core.NewGenerator(seed).Uint64() {
		t.Error("the default generator differs by name")
	}
	// random.seed("abc"); random.random() in Python.
	if got := must(core.OpenGenerator("python", "abc")).Float64(); got != 0.7720246314157545 {
		t.Errorf("a text seed gives %v", got)
	}
	if children := must(core.NewGenerator(1).Spawn(2)); children[0].Uint64() == children[1].Uint64() {
		t.Error("children share a stream")
	}
}

func TestFailuresAreErrors(t *testing.T) {
	wrapped, sphere := core.FromSource(core.NewGenerator(1)), must(core.New("sphere(dim = 3)"))
	loop := core.Params{}
	loop["base"] = loop
	second := func(_ any, err error) error { return err }
	for i, c := range []struct {
		code string
		err  error
	}{
		{"bad-argument", second(core.OpenGenerator("none", 1))},
		{"bad-argument", second(core.NewGenerator(1).Spawn(-1))},
		{"bad-argument", second(core.Make("normal", core.Params{"sd": struct{}{}}))},
		{"bad-argument", second(core.Make("truncated", core.Params{"base": (*core.Distribution)(nil)}))},
		{"limit", second(core.Make("truncated", loop))},
		{"bad-argument", second(sphere.Rand(wrapped))},
		{"bad-argument", second(sphere.LogPDFVector([]float64{1}))},
		{"bad-argument", new(core.Generator).UnmarshalJSON([]byte(`{"version": 1}`))},
		{"bad-argument", new(core.Generator).UnmarshalJSON([]byte(`[`))},
		{"unsupported", second(sphere.Mean())},
		{"unsupported", second(wrapped.Spawn(1))},
		{"unsupported", second(wrapped.MarshalJSON())},
	} {
		if e, ok := errors.AsType[*core.Error](c.err); !ok || e.Code != c.code {
			t.Errorf("case %v gave %v, not %v", i, c.err, c.code)
		}
	}
}

// The recipe of docs/go.md, in a module of its own.
func TestAnotherModuleCanDependOnIt(t *testing.T) {
	dir, root := t.TempDir(), must(filepath.Abs(".."))
	const program = `package main; import "variate/core"; func main() { _, err := core.New("normal()"); print(err == nil) }`
	if err := os.WriteFile(filepath.Join(dir, "main.go"), []byte(program), 0o600); err != nil {
		t.Fatal(err)
	}
	var printed []byte
	for _, args := range [][]string{
		{"mod", "init", "example"},
		{"mod", "edit", "-require=variate@v0.0.0", "-replace=variate=" + root},
		{"run", "-mod=mod", "."},
	} {
		command := exec.Command("go", args...)
		command.Dir = dir
		var err error
		if printed, err = command.CombinedOutput(); err != nil {
			t.Fatalf("go %v: %v\n%s", args, err, printed)
		}
	}
	if !bytes.HasSuffix(printed, []byte("true")) {
		t.Errorf("the program printed %s", printed)
	}
}
