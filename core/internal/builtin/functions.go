// Package builtin holds the functions that a formula may call, and makes their
// nodes: the named ones, and the density, cdf and quantile of each family.
package builtin

import (
	"math"
	"strings"

	"variate/core/internal/expr"
	"variate/core/internal/fault"
)

// Function is a function that a formula may call.
type Function struct {
	Names string // the usual one first
	Op    expr.Op
	// args names the arguments, if they are not just x. The first Needed must
	// be given.
	args   string
	Needed int
	// Build makes the node where Op alone does not. An argument left out is nil.
	Build func(g *expr.Graph, a, b, c *expr.Node) *expr.Node
	// Means is a formula in the arguments, in place of Op and Build.
	Means string
}

// functions are those of the first release. They are known in exactly these
// spellings even where the user has a name of their own that is the same.
var functions = []Function{
	{Names: "exp", Op: expr.OpExp}, {Names: "ln", Op: expr.OpLog},
	{Names: "log", args: "x base", Needed: 1, Build: logToBase},
	{Names: "log1p", Op: expr.OpLog1p}, {Names: "expm1", Op: expr.OpExpm1},
	{Names: "log2", Op: expr.OpLog2}, {Names: "log10", Op: expr.OpLog10},
	{Names: "sqrt", Op: expr.OpSqrt}, {Names: "abs fabs", Op: expr.OpAbs},
	{Names: "floor", Op: expr.OpFloor}, {Names: "ceil ceiling", Op: expr.OpCeil},
	{Names: "round", Op: expr.OpRound}, {Names: "trunc", Op: expr.OpTrunc},
	{Names: "min pmin minimum", Op: expr.OpMin, args: "a b", Needed: 2},
	{Names: "max pmax maximum", Op: expr.OpMax, args: "a b", Needed: 2},
	{Names: "pow power", Op: expr.OpPow, args: "x y", Needed: 2},
	{Names: "mod", Op: expr.OpMod, args: "x y", Needed: 2},
	{Names: "ifelse where", Op: expr.OpIf, args: "test yes no", Needed: 3},
	{Names: "sin", Op: expr.OpSin}, {Names: "cos", Op: expr.OpCos}, {Names: "tan", Op: expr.OpTan},
	{Names: "asin arcsin", Op: expr.OpAsin}, {Names: "acos arccos", Op: expr.OpAcos}, {Names: "atan arctan", Op: expr.OpAtan},
	{Names: "atan2 arctan2", Op: expr.OpAtan2, args: "y x", Needed: 2},
	{Names: "sinh", Op: expr.OpSinh}, {Names: "cosh", Op: expr.OpCosh}, {Names: "tanh", Op: expr.OpTanh},
	{Names: "asinh arcsinh", Op: expr.OpAsinh}, {Names: "acosh arccosh", Op: expr.OpAcosh}, {Names: "atanh arctanh", Op: expr.OpAtanh},
	{Names: "gamma Γ", Op: expr.OpGamma}, {Names: "lgamma gammaln", Op: expr.OpLogGamma}, {Names: "digamma", Op: expr.OpPolygamma},
	{Names: "choose comb", Op: expr.OpChoose, args: "n k", Needed: 2},
	{Names: "lchoose", Op: expr.OpLogChoose, args: "n k", Needed: 2},
	{Names: "erf", Op: expr.OpErf}, {Names: "erfc", Op: expr.OpErfc},
	{Names: "sign", Build: func(g *expr.Graph, x, _, _ *expr.Node) *expr.Node {
		return g.Sub(g.Bin(expr.OpLess, g.Num(0), x), g.Bin(expr.OpLess, x, g.Num(0)))
	}},
	{Names: "factorial", Build: func(g *expr.Graph, x, _, _ *expr.Node) *expr.Node { return g.Un(expr.OpGamma, g.Shift(1, x)) }},
	{Names: "lfactorial", Build: func(g *expr.Graph, x, _, _ *expr.Node) *expr.Node { return g.Un(expr.OpLogGamma, g.Shift(1, x)) }},
	{Names: "beta", args: "a b", Needed: 2, Build: func(g *expr.Graph, a, b, _ *expr.Node) *expr.Node {
		return g.Un(expr.OpExp, g.Bin(expr.OpLogBeta, a, b))
	}},
	{Names: "lbeta", Op: expr.OpLogBeta, args: "a b", Needed: 2},
	{Names: "dnorm", args: "x mean sd", Needed: 1, Build: func(g *expr.Graph, x, mean, sd *expr.Node) *expr.Node {
		mean, sd = normalArgs(g, mean, sd)
		return g.Div(g.Bell(g.Div(g.Sub(x, mean), sd)), sd)
	}},
	{Names: "pnorm Φ", args: "q mean sd", Needed: 1, Build: func(g *expr.Graph, x, mean, sd *expr.Node) *expr.Node {
		mean, sd = normalArgs(g, mean, sd)
		return g.Un(expr.OpPnorm, g.Div(g.Sub(x, mean), sd))
	}},
	{Names: "qnorm", args: "p mean sd", Needed: 1, Build: func(g *expr.Graph, p, mean, sd *expr.Node) *expr.Node {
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
var furtherFunctions = []Function{
	{Names: "square", Means: "x^2"}, {Names: "exp2", Means: "2^x"},
	{Names: "cbrt", Means: "sign(x) abs(x)^(1/3)"},
	{Names: "nthroot", args: "x n", Needed: 2, Means: "n %% 2 == 1 ? sign(x) abs(x)^(1/n) : x^(1/n)"},
	{Names: "hypot", args: "x y", Needed: 2, Means: "sqrt(x^2 + y^2)"},
	{Names: "clip clamp", args: "x min max", Needed: 3, Means: "pmin(pmax(x, min), max)"},
	{Names: "sec", Means: "1/cos(x)"}, {Names: "csc cosec", Means: "1/sin(x)"}, {Names: "cot", Means: "1/tan(x)"},
	{Names: "sech", Means: "1/cosh(x)"}, {Names: "csch", Means: "1/sinh(x)"}, {Names: "coth", Means: "1/tanh(x)"},
	{Names: "logit", Means: "log(x) - log1p(-x)"}, {Names: "expit sigmoid", Means: "1/(1 + exp(-x))"},
	{Names: "heaviside", args: "x at0", Needed: 2, Means: "x == 0 ? at0 : x > 0"},
	{Names: "erfinv", Means: "qnorm((1 + x)/2)/sqrt(2)"},
	{Names: "I ind indicator", Means: "x != 0"}, {Names: "as.numeric float", Means: "x"},
	{Names: "pnorm Phi", Means: "pnorm(x)"}, {Names: "dnorm phi φ ϕ", Means: "dnorm(x)"},
	{Names: "abs absolute", Op: expr.OpAbs}, {Names: "sign sgn", Means: "sign(x)"}, {Names: "factorial fact", Means: "x!"},
	{Names: "ln log_e", Op: expr.OpLog}, {Names: "log2 log_2", Op: expr.OpLog2}, {Names: "log10 log_10", Op: expr.OpLog10},
	{Names: "lgamma loggamma", Op: expr.OpLogGamma},
	{Names: "choose C nchoosek binom combin nCr", Op: expr.OpChoose, args: "n k", Needed: 2},
	{Names: "beta B", args: "a b", Needed: 2, Means: "beta(a, b)"}, {Names: "lbeta betaln", Op: expr.OpLogBeta, args: "a b", Needed: 2},
	{Names: "ifelse IF", Op: expr.OpIf, args: "test yes no", Needed: 3},
	{Names: "besselI", args: "x nu expon.scaled", Needed: 2, Build: besselI},
	{Names: "besselK", args: "x nu expon.scaled", Needed: 2, Build: besselK},
	{Names: "iv", args: "v x", Needed: 2, Means: "besselI(x, v)"}, {Names: "kv", args: "v x", Needed: 2, Means: "besselK(x, v)"},
	{Names: "I_0 I0", Means: "besselI(x, 0)"}, {Names: "I_1 I1", Means: "besselI(x, 1)"},
	{Names: "K_0 K0", Means: "besselK(x, 0)"}, {Names: "K_1 K1", Means: "besselK(x, 1)"},
}

// Usual is the name under which f is shown.
func (f *Function) Usual() string {
	name, _, _ := strings.Cut(f.Names, " ")
	return name
}

// Labels names the arguments.
func (f *Function) Labels() []string {
	if f.args == "" {
		return []string{"x"}
	}
	return strings.Split(f.args, " ")
}

// Released finds a function of the first release by its exact name.
func Released(name string) *Function {
	for i := range functions {
		if fault.Among(name, functions[i].Names) {
			return &functions[i]
		}
	}
	return nil
}

// Lookup finds any function, and says whether name is spelt as listed.
// The case of a single letter is part of its meaning.
func Lookup(name string) (f *Function, exact bool) {
	for _, table := range [2][]Function{functions, furtherFunctions} {
		for i := range table {
			if fault.Among(name, table[i].Names) {
				return &table[i], true
			} else if f == nil && len(name) > 1 && fault.HasWord(table[i].Names, name) {
				f = &table[i]
			}
		}
	}
	return f, false
}

// Names lists the usual names.
func Names() (names []string) {
	for _, table := range [2][]Function{functions, furtherFunctions} {
		for i := range table {
			names = append(names, table[i].Usual())
		}
	}
	return names
}
