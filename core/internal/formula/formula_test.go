package formula

import (
	"math"
	"strings"
	"testing"

	"variate/core/internal/fault"
	"variate/core/internal/lawtest"
	"variate/core/internal/value"
)

var (
	inf    = math.Inf(1)
	nan    = math.NaN()
	params = value.Of("a", 2.0, "λ", 3.0, "sigma", 0.5, "beta", 4.0)
)

func read(text string) *Formula { return Read("pdf", text, params) }

func TestLanguage(t *testing.T) {
	for _, c := range []struct {
		text    string
		x, want float64
	}{
		{"-x^2", 3, -9}, {"2^3^2", 0, 512}, {"2**-x", 2, 0.25}, {"-2^2", 0, -4}, {"1 - x - 1", 5, -5},
		{"8/x/2", 2, 2}, {"1/2*x", 3, 1.5}, {"2x", 3, 6}, {"3(x+1)", 1, 6}, {"x^2 (1-x)^4", 3, 144},
		{"x^2(1-x)", 3, -18}, {"x(1-x)^4", 3, 48}, {"(x+1)(x-1)", 3, 8}, {"2x^2", 3, 18}, {"2x/4", 3, 1.5},
		{"theta(1-theta)", 3, -6}, {"x^2exp(0)", 3, 9}, {"a x", 3, 6}, {"a(x)", 3, 6}, {"x -1", 3, 2},
		{"x^2 0.5^x", 3, 1.125},
		{"1e3 + .5 + 2. + 1E-1", 0, 1002.6}, {"2e", 0, 2 * math.E}, {"2e-x", 1, 2*math.E - 1}, {"1e−2", 0, 0.01},
		{"0 < x < 1", 0.5, 1}, {"0 < x < 1", 2, 0}, {"3 > x >= 2", 2, 1}, {"x == 2", 2, 1}, {"x != 2", 2, 0},
		{"x === 2", 2, 1}, {"x<-1", -2, 1}, {"x > 0 and x < 1 or x > 5", 6, 1}, {"x > 0 && x < 1", 6, 0},
		{"x < 0 || x > 1", 6, 1}, {"x > 0 & x < 1", 0.5, 1}, {"x < 0 | x > 1", 0.5, 0}, {"not x > 1", 0, 1},
		{"!(x > 1) & x > -1", 0, 1}, {"ifelse(x > 0, log(x), -1)", -2, -1}, {"x > 0 ? 1 : x < 0 ? 2 : 3", -1, 2},
		{"1 if x > 0 else 2", -1, 2}, {"np.where(x > 0, 1, 2)", 1, 1},
		{"(x > 0) * log(x) * sqrt(x)", -1, 0}, {"sqrt(x) * (x > 0) / x", -1, 0}, {"(x > 0)/x", 0, 0},
		{"(a - 2) * log(x)", 0, 0}, {"x^(a - 2)", 0, 1}, {"sqrt(x)", -1, nan}, {"x^0.3", -1, nan}, {"1/x", 0, inf},
		{"Math.exp(x) - math.exp(x) + np.pi - Math.PI + Math.E", 1, math.E}, {"-Inf", 0, -inf}, {"∞", 0, inf},
		{"2·π×θ² − √4", 1, 2*math.Pi - 2}, {"θ + theta", 1, 2}, {"λx", 2, 6}, {"lambda σ²", 0, 0.75}, {"x⁻¹", 4, 0.25},
		{"½x", 3, 1.5}, {"√(2x)", 8, 4}, {"2√x", 9, 6}, {"0 ≤ x ≤ 1", 1, 1}, {"x ≥ 2", 1, 0}, {"e^{-x}", 1, 1 / math.E},
		{"x₁ + x1", 1, 2}, {"k!", 5, 120}, {"3!/x!", 2, 3}, {"x %% 3", -1, 2}, {"min(3, x, 2)", 1, 1}, {"max(1,5)", 0, 5},
		{"beta * x + beta(1, 2)", 1, 4.5}, {"beta (1 + x)", 1, 8}, {"β(1 + x)", 1, 8}, {"gamma^2", 3, 9},
		{"log(x, 2)", 8, 3}, {"floor(log10(x))", 1000, 3}, {"log(x, base = 3)", 9, 2}, {"sign(x)", 0, 0},
		{"dnorm(x, sd = 2, 1)", 1, 0.19947114020071635}, {"dnorm(x, 0, -1)", 1, nan}, {"qnorm(x)", 2, nan},
		{"choose(5, x)", 7, 0}, {"choose(5, x)", -1, 0}, {"choose(-2, x)", 3, -4}, {"log(choose(x, 0) exp(1000))", -0.5, 1000}, {"x # a remark\n + 1", 1, 2},
		{"exp(x)/(1 + exp(x))", 1000, 1}, {"log(1 + exp(x))", 1000, 1000}, {"log(pnorm(x))", -40, -804.6084420137538},
		{"exp(x)", 1000, inf}, {"1/-x", 0, -inf}, {"x/x", 0, nan},
	} {
		f := read(c.text)
		lawtest.Close(t, c.text, f.At(c.x), c.want, 1e-15)
		agree(t, c.text, f, c.x)
	}
}

// agree checks that a block, evaluated in place, gives the bits of At.
func agree(t lawtest.T, text string, f *Formula, around ...float64) {
	t.Helper()
	xs := append(make([]float64, 0, 300), around...)
	xs = append(xs, 0, inf, -inf, nan, 1e300, 1e-300)
	for i := len(xs); i < cap(xs); i++ {
		xs = append(xs, float64(i-100)/16)
	}
	ys := append([]float64{}, xs...)
	f.Eval(ys, ys)
	for i, x := range xs {
		if y := f.At(x); math.Float64bits(y) != math.Float64bits(ys[i]) && !(math.IsNaN(y) && math.IsNaN(ys[i])) {
			t.Errorf("%s at %v: %v in a block, %v alone", text, x, ys[i], y)
			return
		}
	}
}

func TestErrors(t *testing.T) {
	for _, c := range []struct {
		text     string
		position int
		words    string
	}{
		{"", 0, "found the end"}, {"x +", 3, "found the end"}, {"exp(-x", 3, `add ")"`}, {"x)", 1, "brackets match"},
		{"1/2x", 3, "1/(2*x) or (1/2)*x"}, {"1/2 (x+1)", 4, "1/(2*(x+1))"}, {"1,5 * x", 1, "1.5"}, {"exp(1,5)", 6, "1.5"},
		{"e^2x", 3, "^(2*x)"}, {"√2π", 2, "√(2π) or"}, {"2 3", 2, "operator is missing"}, {"1.2.3", 3, "operator is missing"},
		{"epx(x)", 0, `did you mean "exp"`}, {"sin + x", 0, "sin(x)"},
		{"b * x", 0, "params"}, {"x * sigam", 4, `did you mean "sigma"`}, {"exp(-ax)", 5, "a*x"}, {"xexp(-x)", 0, "x*exp"},
		{"θ² + y", 5, "here θ"}, {"x = 1", 2, "=="}, {"x % 2", 2, "mod(a, b)"}, {"30%", 2, "0.3"}, {"exp(-|x)", 5, "never closed"},
		{"!x > 1", 0, "brackets"}, {"pow(x)", 0, "pow(x, y)"}, {"dnorm(x, mu = 1)", 9, "dnorm(x, mean, sd)"},
		{"1e999", 0, "too large"}, {"x ? 1", 5, `":"`}, {"# 😀\nx @", 7, "line 2"}, {"x; alert(1)", 1, `";"`},
	} {
		err := lawtest.Refuses(t, fault.BadFormula, func() { read(c.text) }, c.words)
		if err.Position != c.position || err.Parameter != "pdf" {
			t.Errorf("%q: position %d of %q, want %d: %s", c.text, err.Position, err.Parameter, c.position, err.Message)
		}
	}
	lawtest.Refuses(t, fault.BadFormula, func() { Read("kernel", "s * q", nil, "s", "t") }, "use s, t")
	lawtest.Refuses(t, fault.BadArgument, func() { Read("pdf", 1.0, nil) }, "formula")
	lawtest.Refuses(t, fault.BadArgument, func() { Read("pdf", "x", value.Of("a", "1")) }, "params.a")
}

func TestLimits(t *testing.T) {
	nested := func(n int) string { return strings.Repeat("(", n) + "x" + strings.Repeat(")", n) }
	lawtest.Close(t, "200 brackets", read(nested(200)).At(2), 2, 0)
	for _, text := range []string{
		nested(201), strings.Repeat("-", 300) + "x", strings.Repeat("x^", 300) + "x", strings.Repeat("not ", 300) + "x",
		strings.Repeat("x?1:", 300) + "x", strings.Repeat("x+", 40000) + "x",
		strings.Repeat("|", 300) + "x", strings.Repeat("[", 300) + "x", strings.Repeat(`\sqrt`, 300) + " x", strings.Repeat(`\frac1`, 300) + "x",
		strings.Repeat(`\sin `, 300) + "x", strings.Repeat(`\begin{cases}`, 300), strings.Repeat("1_(", 300), strings.Repeat("if (x) 1 else ", 300),
		"x" + strings.Repeat("⁽", 300), "f(x) = {" + nested(201) + "}", "x, " + nested(201) + " > 0",
	} {
		lawtest.Refuses(t, fault.Limit, func() { read(text) })
	}
	long := read(strings.Repeat("x+", 32000) + "x")
	lawtest.Close(t, "a long sum", long.Log().At(1), math.Log(32001), 1e-15)
	lawtest.Close(t, "its slope", long.Derivative(0).At(1), 32001, 0)
}

func TestVariables(t *testing.T) {
	for text, want := range map[string]string{"a": "x", "(2+θ)^a": "θ", "600v - exp(v)": "v", "rate^2": "rate"} {
		if got := read(text).Variables; len(got) != 1 || got[0] != want {
			t.Errorf("%s: variables %v", text, got)
		}
	}
	f := Read("inside", "x1^2 x3", nil, "x1", "x2", "x3")
	out := make([]float64, 1)
	f.Eval(out, []float64{3}, []float64{5}, []float64{2})
	lawtest.Same(t, "value and slopes", append(out, f.Derivative(0).At(3, 5, 2), f.Derivative(1).At(3, 5, 2)), []float64{18, 12, 0})
	if !f.Uses(0) || f.Uses(1) || f.Constant() {
		t.Error("the variables in use are wrong")
	}
}

func TestSigns(t *testing.T) {
	for _, c := range []struct {
		text          string
		x, size, sign float64
	}{
		{"x exp(-x^2)", -100, math.Log(100) - 1e4, -1}, {"exp(-2x) - exp(-x)", 1000, -1000, -1},
		{"x^1001", -10, 1001 * math.Ln10, -1}, {"(-1)^x exp(-x)", 1001, -1001, -1}, {"gamma(x)", -0.5, 1.2655121234846454, -1},
		{"min(exp(-x), -exp(-2x))", 1000, -2000, -1}, {"x^2 - x^3", 1e200, 600 * math.Ln10, -1},
	} {
		f := read(c.text)
		lawtest.Close(t, c.text, f.LogAbs().At(c.x), c.size, 1e-14)
		lawtest.Close(t, "sign of "+c.text, f.Sign().At(c.x), c.sign, 0)
		lawtest.Close(t, "log of "+c.text, f.Log().At(c.x), nan, 0)
	}
	for text, x := range map[string]float64{"32768 - x^15": 2, "(x > 0) sqrt(x)": -1, "x^2.5 (x - 1)": 0, "choose(3, x)": 4} {
		lawtest.Close(t, text, read(text).Log().At(x), -inf, 0)
	}
}

type doubling struct{}

func (doubling) Eval(out []float64, vars ...[]float64) {
	for i := range out {
		out[i] = 2 * vars[0][i]
	}
}

func TestOwnFunction(t *testing.T) {
	f := Read("pdf", doubling{}, nil)
	got := []float64{f.At(2), f.Log().At(0.5), f.Log().At(0), f.LogAbs().At(-0.5), f.Sign().At(-1)}
	lawtest.Same(t, "a function of the user's", got, []float64{4, 0, -inf, 0, -1})
	if f.Symbolic() || f.Derivative(0) != nil || !math.IsNaN(f.Log().At(-1)) {
		t.Error("a function of the user's has no derivative, and no log where it is negative")
	}
}

func TestOverflowLeavesNoNoise(t *testing.T) {
	for _, c := range []struct {
		text    string
		x, want float64
	}{
		{"x+sqrt(x^2+1)", -1e200, 0}, {"x+sqrt(x^2+1)", 1e200, 2e200}, {"sqrt(x^2+x)-x+3", 3e170, 3},
		{"(x^3+1)^(1/3)-x", 1e150, 0}, {"x^2/x-x", 1e250, 0}, {"sqrt(exp(2x)+1)-exp(x)", 400, 0},
		{"log(x+sqrt(x^2+1))", -1e200, -inf}, {"x/sqrt(12+x^2)", -1e200, -1}, {"x*(1+x^4)^(-1/4)", 1e100, 1},
		{"(1+x/sqrt(12+x^2))^8.5*(1-x/sqrt(12+x^2))^4.5", 1e200, 0}, {"exp(x)/(1+exp(x))-0.75", 1e200, 0.25},
		{"1-x/sqrt(1+x^2)", 3.3e12, 0}, {"1-x/sqrt(1+x^2)", 7.7e15, 0},
	} {
		f := read(c.text)
		lawtest.Close(t, c.text, f.At(c.x), c.want, 1e-12)
		agree(t, c.text, f, c.x)
		if c.want == 0 {
			lawtest.Close(t, "log of "+c.text, f.Log().At(c.x), -inf, 0)
		}
	}
}
