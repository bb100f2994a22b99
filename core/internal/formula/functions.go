package formula

import (
	"math"
	"strings"

	"variate/core/internal/expr"
	"variate/core/internal/fault"
)

// function is a function that a formula may call.
type function struct {
	names string // the usual one first
	op    expr.Op
	// args names the arguments, if they are not just x. The first `needed` must
	// be given.
	args   string
	needed int
	// build makes the node where op alone does not. An argument left out is nil.
	build func(g *expr.Graph, a, b, c *expr.Node) *expr.Node
	// means is a formula in the arguments, in place of op and build.
	means string
}

// functions are those of the first release. They are known in exactly these
// spellings even where the user has a name of their own that is the same.
var functions = []function{
	{names: "exp", op: expr.OpExp}, {names: "ln", op: expr.OpLog},
	{names: "log", args: "x base", needed: 1, build: logToBase},
	{names: "log1p", op: expr.OpLog1p}, {names: "expm1", op: expr.OpExpm1},
	{names: "log2", op: expr.OpLog2}, {names: "log10", op: expr.OpLog10},
	{names: "sqrt", op: expr.OpSqrt}, {names: "abs fabs", op: expr.OpAbs},
	{names: "floor", op: expr.OpFloor}, {names: "ceil ceiling", op: expr.OpCeil},
	{names: "round", op: expr.OpRound}, {names: "trunc", op: expr.OpTrunc},
	{names: "min pmin minimum", op: expr.OpMin, args: "a b", needed: 2},
	{names: "max pmax maximum", op: expr.OpMax, args: "a b", needed: 2},
	{names: "pow power", op: expr.OpPow, args: "x y", needed: 2},
	{names: "mod", op: expr.OpMod, args: "x y", needed: 2},
	{names: "ifelse where", op: expr.OpIf, args: "test yes no", needed: 3},
	{names: "sin", op: expr.OpSin}, {names: "cos", op: expr.OpCos}, {names: "tan", op: expr.OpTan},
	{names: "asin arcsin", op: expr.OpAsin}, {names: "acos arccos", op: expr.OpAcos}, {names: "atan arctan", op: expr.OpAtan},
	{names: "atan2 arctan2", op: expr.OpAtan2, args: "y x", needed: 2},
	{names: "sinh", op: expr.OpSinh}, {names: "cosh", op: expr.OpCosh}, {names: "tanh", op: expr.OpTanh},
	{names: "asinh arcsinh", op: expr.OpAsinh}, {names: "acosh arccosh", op: expr.OpAcosh}, {names: "atanh arctanh", op: expr.OpAtanh},
	{names: "gamma Γ", op: expr.OpGamma}, {names: "lgamma gammaln", op: expr.OpLogGamma}, {names: "digamma", op: expr.OpPolygamma},
	{names: "choose comb", op: expr.OpChoose, args: "n k", needed: 2},
	{names: "lchoose", op: expr.OpLogChoose, args: "n k", needed: 2},
	{names: "erf", op: expr.OpErf}, {names: "erfc", op: expr.OpErfc},
	{names: "sign", build: func(g *expr.Graph, x, _, _ *expr.Node) *expr.Node {
		return g.Sub(g.Bin(expr.OpLess, g.Num(0), x), g.Bin(expr.OpLess, x, g.Num(0)))
	}},
	{names: "factorial", build: func(g *expr.Graph, x, _, _ *expr.Node) *expr.Node { return g.Un(expr.OpGamma, g.Shift(1, x)) }},
	{names: "lfactorial", build: func(g *expr.Graph, x, _, _ *expr.Node) *expr.Node { return g.Un(expr.OpLogGamma, g.Shift(1, x)) }},
	{names: "beta", args: "a b", needed: 2, build: func(g *expr.Graph, a, b, _ *expr.Node) *expr.Node {
		return g.Un(expr.OpExp, g.Bin(expr.OpLogBeta, a, b))
	}},
	{names: "lbeta", op: expr.OpLogBeta, args: "a b", needed: 2},
	{names: "dnorm", args: "x mean sd", needed: 1, build: func(g *expr.Graph, x, mean, sd *expr.Node) *expr.Node {
		mean, sd = normalArgs(g, mean, sd)
		return g.Div(g.Bell(g.Div(g.Sub(x, mean), sd)), sd)
	}},
	{names: "pnorm Φ", args: "q mean sd", needed: 1, build: func(g *expr.Graph, x, mean, sd *expr.Node) *expr.Node {
		mean, sd = normalArgs(g, mean, sd)
		return g.Un(expr.OpPnorm, g.Div(g.Sub(x, mean), sd))
	}},
	{names: "qnorm", args: "p mean sd", needed: 1, build: func(g *expr.Graph, p, mean, sd *expr.Node) *expr.Node {
		mean, sd = normalArgs(g, mean, sd)
		return g.Add(mean, g.Mul(sd, g.Un(expr.OpQnorm, p)))
	}},
}

func logToBase(g *expr.Graph, x, base, _ *expr.Node) *expr.Node {
	switch {
	case base == nil:
		return g.Un(expr.OpLog, x)
	case base.Is(2):
		return g.Un(expr.OpLog2, x)
	case base.Is(10):
		return g.Un(expr.OpLog10, x)
	}
	return g.Div(g.Un(expr.OpLog, x), g.Un(expr.OpLog, base))
}

// normalArgs fills in the defaults, and makes a negative sd NaN.
func normalArgs(g *expr.Graph, mean, sd *expr.Node) (_, _ *expr.Node) {
	if mean == nil {
		mean = g.Num(0)
	}
	if sd == nil {
		sd = g.Num(1)
	}
	return mean, g.Tern(expr.OpIf, g.Bin(expr.OpLess, sd, g.Num(0)), g.Num(math.NaN()), sd)
}

// furtherFunctions give way to any name of the user's, as do the others in another
// letter case.
var furtherFunctions = []function{
	{names: "square", means: "x^2"}, {names: "exp2", means: "2^x"},
	{names: "cbrt", means: "sign(x) abs(x)^(1/3)"},
	{names: "nthroot", args: "x n", needed: 2, means: "n %% 2 == 1 ? sign(x) abs(x)^(1/n) : x^(1/n)"},
	{names: "hypot", args: "x y", needed: 2, means: "sqrt(x^2 + y^2)"},
	{names: "clip clamp", args: "x min max", needed: 3, means: "pmin(pmax(x, min), max)"},
	{names: "sec", means: "1/cos(x)"}, {names: "csc cosec", means: "1/sin(x)"}, {names: "cot", means: "1/tan(x)"},
	{names: "sech", means: "1/cosh(x)"}, {names: "csch", means: "1/sinh(x)"}, {names: "coth", means: "1/tanh(x)"},
	{names: "logit", means: "log(x) - log1p(-x)"}, {names: "expit sigmoid", means: "1/(1 + exp(-x))"},
	{names: "heaviside", args: "x at0", needed: 2, means: "x == 0 ? at0 : x > 0"},
	{names: "erfinv", means: "qnorm((1 + x)/2)/sqrt(2)"},
	{names: "I ind indicator", means: "x != 0"}, {names: "as.numeric float", means: "x"},
	{names: "pnorm Phi", means: "pnorm(x)"}, {names: "dnorm phi φ ϕ", means: "dnorm(x)"},
	{names: "abs absolute", op: expr.OpAbs}, {names: "sign sgn", means: "sign(x)"}, {names: "factorial fact", means: "x!"},
	{names: "ln log_e", op: expr.OpLog}, {names: "log2 log_2", op: expr.OpLog2}, {names: "log10 log_10", op: expr.OpLog10},
	{names: "lgamma loggamma", op: expr.OpLogGamma},
	{names: "choose C nchoosek binom combin nCr", op: expr.OpChoose, args: "n k", needed: 2},
	{names: "beta B", args: "a b", needed: 2, means: "beta(a, b)"}, {names: "lbeta betaln", op: expr.OpLogBeta, args: "a b", needed: 2},
	{names: "ifelse IF", op: expr.OpIf, args: "test yes no", needed: 3},
	{names: "besselI", args: "x nu expon.scaled", needed: 2, build: besselI},
	{names: "besselK", args: "x nu expon.scaled", needed: 2, build: besselK},
	{names: "iv", args: "v x", needed: 2, means: "besselI(x, v)"}, {names: "kv", args: "v x", needed: 2, means: "besselK(x, v)"},
	{names: "I_0 I0", means: "besselI(x, 0)"}, {names: "I_1 I1", means: "besselI(x, 1)"},
	{names: "K_0 K0", means: "besselK(x, 0)"}, {names: "K_1 K1", means: "besselK(x, 1)"},
}

func (f *function) usual() string {
	name, _, _ := strings.Cut(f.names, " ")
	return name
}

// released finds a function of the first release by its exact name.
func released(name string) *function {
	for i := range functions {
		if among(name, functions[i].names) {
			return &functions[i]
		}
	}
	return nil
}

// lookupFunction finds any function, and says whether name is spelt as listed.
// The case of a single letter is part of its meaning.
func lookupFunction(name string) (f *function, exact bool) {
	for _, table := range [2][]function{functions, furtherFunctions} {
		for i := range table {
			if among(name, table[i].names) {
				return &table[i], true
			} else if f == nil && len(name) > 1 && fault.HasWord(table[i].names, name) {
				f = &table[i]
			}
		}
	}
	return f, false
}

func functionNames() (names []string) {
	for _, table := range [2][]function{functions, furtherFunctions} {
		for i := range table {
			names = append(names, table[i].usual())
		}
	}
	return names
}
