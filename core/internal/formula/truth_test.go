package formula

import (
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"variate/core/internal/fault"
	"variate/core/internal/lawtest"
)

func TestAgainstMpmath(t *testing.T) {
	table, err := os.ReadFile("testdata/truth.tsv")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(table)) {
		cells := strings.Split(strings.TrimSpace(line), "\t")
		var want [6]float64
		for i := range want {
			if want[i], err = strconv.ParseFloat(cells[i+1], 64); err != nil {
				t.Fatal(err)
			}
		}
		f, x := read(cells[0]), want[0]
		// What is computed through a log of size L can be no better than L ulp.
		tol := 1e-12 + 1e-14*math.Abs(x)
		if x > 1e6 {
			tol = 1e-12
		}
		check := func(what string, g *Formula, want, tol float64) {
			if got := g.At(x); !lawtest.Near(got, want, tol) && !(want == 0 && math.Abs(got) < 1e-15) {
				t.Errorf("%s of %s at %v: got %v, want %v", what, cells[0], x, got, want)
			}
			agree(t, what+" of "+cells[0], g, x)
		}
		if math.Abs(want[4]) < 100 {
			check("value", f, want[1], tol)
			check("slope", f.Derivative(0), want[2], 100*tol)
			check("second derivative", f.Derivative(0).Derivative(0), want[3], 100*tol)
		}
		check("log", f.LogAbs(), want[4], tol)
		check("slope of the log", f.LogAbs().Derivative(0), want[5], 100*tol)
	}
}

func TestWaves(t *testing.T) {
	sin, cos := read("sin(x)"), read("cos(x)")
	for i := -20000; i <= 20000; i++ {
		x := float64(i) / 97 * math.Pow(10, float64(i%6))
		if s, c := sin.At(x), cos.At(x); math.Abs(s-math.Sin(x)) > 5e-16 || math.Abs(c-math.Cos(x)) > 5e-16 {
			t.Fatalf("sin and cos of %v: got %v and %v", x, s, c)
		}
	}
	lawtest.Same(t, "at multiples of π/2", []float64{cos.At(0), sin.At(math.Pi / 2), cos.At(math.Pi), sin.At(math.Pi), cos.At(math.Pi / 2)},
		[]float64{1, 1, -1, 1.2246467991473532e-16, 6.123233995736766e-17})
}

// FuzzFormula checks that any text is read or refused properly, and that all
// the ways to evaluate what was read agree.
func FuzzFormula(f *testing.F) {
	for _, seed := range []string{
		"x^2 (1-x)^4", "exp(-θ²/2)/√(2π)", "0 < x ≤ 1 and not x == a ? 1/x : -x**-3", "(x>0)*log(x, 2) + λx!",
		"np.where(x>1, gamma(x), choose(5, x))", "dnorm(x, sd = 2) - pnorm(x) %% 3", "1/2x", "max(1,5, e^{-x}) # c",
		`f(x) = \frac{1}{\sqrt{2\pi}} xe^{-x^2/2}, \quad 0 \le x`, "function(x, b = 2) { return(2|x - b| [1 - x]) }", "lambda t: t.^2 ./ 3",
		`\begin{cases} \sin^2 x & x \in [0, 1) \\ \binom5x & \text{otherwise} \end{cases}`, "𝑥²e⁻ˣ 1_{(0,∞)}(𝑥)", "exp(-x)*x>=0",
		"2^-k for k = 1, 2, ..., 9; 0 elsewhere", "besselI(x, 0.5) besselK(x, x) sinx", "if (x > 0) ||x| - 1| else ⌊x⌋",
	} {
		f.Add(seed, 0.7)
	}
	f.Fuzz(func(t *testing.T, text string, x float64) {
		var g *Formula
		if err := fault.Catch(func() { g = read(text) }); err != nil {
			if err.Code != fault.Limit && (err.Code != fault.BadFormula || err.Position < 0 || err.Position > len(text)) {
				t.Errorf("%q: %+v", text, *err)
			}
			return
		}
		Understand("pdf", text, params).Term.Postfix()
		forms := []*Formula{g, g.Log(), g.Sign()}
		if err := fault.Catch(func() { forms = append(forms, g.Derivative(0), g.Log().Derivative(0)) }); err != nil && err.Code != fault.Unsupported {
			t.Errorf("%q: %+v", text, *err)
		}
		for _, h := range forms {
			agree(t, text, h, x)
		}
	})
}
