package special

import (
	"math"
	"os"
	"strconv"
	"strings"
	"testing"
)

// functions maps each name in the table to the function, the error allowed, and
// the size below which that error is absolute.
var functions = map[string]struct {
	f          func(v []float64) float64
	tol, least float64
}{
	"NormalCDF":         {func(v []float64) float64 { return NormalCDF(v[0]) }, 1e-15, 1e-307},
	"NormalLogCDF":      {func(v []float64) float64 { return NormalLogCDF(v[0]) }, 1e-15, 0},
	"NormalQuantile":    {func(v []float64) float64 { return NormalQuantile(v[0]) }, 2e-15, 0},
	"NormalLogQuantile": {func(v []float64) float64 { return NormalLogQuantile(v[0]) }, 2e-15, 0},
	"Erfcx":             {func(v []float64) float64 { return Erfcx(v[0]) }, 1e-15, 0},
	"Log1pmx":           {func(v []float64) float64 { return Log1pmx(v[0]) }, 1e-15, 0},
	"Log1mExp":          {func(v []float64) float64 { return Log1mExp(v[0]) }, 1e-15, 0},
	"Log1pExp":          {func(v []float64) float64 { return Log1pExp(v[0]) }, 1e-15, 0},
	"Digamma":           {func(v []float64) float64 { return Digamma(v[0]) }, 2e-15, 1},
	"TwoLogRest":        {func(v []float64) float64 { _, rest := TwoLog(v[0]); return rest }, 1e-24, 1},
	"LogGammaRatio":     {func(v []float64) float64 { return LogGammaRatio(v[0], v[1]) }, 1e-13, 0},
	"LogBeta":           {func(v []float64) float64 { return LogBeta(v[0], v[1]) }, 1e-14, 1},
	"LogChoose":         {func(v []float64) float64 { return LogChoose(v[0], v[1]) }, 1e-14, 1},
	"deviance":          {func(v []float64) float64 { return deviance(v[0], v[1]-v[0], Exactly(v[1]), 1) }, 1e-14, 0},
	"PoissonLogMass":    {func(v []float64) float64 { return PoissonLogMass(v[0], v[1]) }, 1e-14, 1},
	"BinomialLogMass":   {func(v []float64) float64 { return BinomialLogMass(v[0], v[1], v[2], 1-v[2]) }, 1e-14, 1},
	"GammaLogTail":      {func(v []float64) float64 { return GammaAt(v[0], Exactly(v[1])).LogTail(v[2] == 1) }, 1e-13, 1},
	"BetaLogTail":       {func(v []float64) float64 { return BetaAt(v[0], v[1], v[2], 1-v[2]).LogTail(v[3] == 1) }, 1e-13, 1},
}

func TestAgainstMpmath(t *testing.T) {
	text, err := os.ReadFile("testdata/values.txt")
	if err != nil {
		t.Fatal(err)
	}
	seen := map[string]bool{}
	for line := range strings.Lines(string(text)) {
		fields := strings.Fields(line)
		v := make([]float64, len(fields)-1)
		for i := range v {
			if v[i], err = strconv.ParseFloat(fields[i+1], 64); err != nil {
				t.Fatal(err)
			}
		}
		check, want := functions[fields[0]], v[len(v)-1]
		if got := check.f(v); !(math.Abs(got-want) <= check.tol*max(math.Abs(want), check.least)) {
			t.Errorf("%s: got %v", strings.TrimSpace(line), got)
		}
		seen[fields[0]] = true
	}
	if len(seen) != len(functions) {
		t.Errorf("the table covers %d of %d functions", len(seen), len(functions))
	}
}

func BenchmarkInverses(b *testing.B) {
	for name, f := range map[string]func(p float64){
		"normal":    func(p float64) { NormalQuantile(p) },
		"gamma":     func(p float64) { GammaInverse(2.5, p, false) },
		"gamma 1e6": func(p float64) { GammaInverse(1e6, p, false) },
		"beta":      func(p float64) { BetaInverse(2, 5, p, false) },
		"t":         func(p float64) { BetaInverse(0.5, 2.5, p, false) },
	} {
		b.Run(name, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				f((float64(i%100) + 0.5) / 100)
			}
		})
	}
}
