package formula

import (
	"math"
	"slices"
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
}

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

func find(name string) *function {
	for i := range functions {
		if among(name, functions[i].names) {
			return &functions[i]
		}
	}
	return nil
}

func functionNames() []string {
	names := make([]string, len(functions))
	for i, f := range functions {
		names[i], _, _ = strings.Cut(f.names, " ")
	}
	return names
}

// isCall reports whether the name t starts a call. Where the user has a beta or
// a gamma of their own, a space before the bracket makes it a product. The
// letters β and γ are never functions.
func (p *Parser) isCall(t Token) bool {
	next := p.After(t)
	return (next.Is("(") || next.Is("{")) && find(t.Text) != nil && (next.From == t.To || !p.Defines(t.Text))
}

func (p *Parser) call(name Token) *expr.Node {
	f := find(name.Text)
	labels, needed := []string{"x"}, 1
	if f.args != "" {
		labels, needed = strings.Split(f.args, " "), f.needed
	}
	usage := fault.Sprintf("%v(%v)", name.Text, labels)
	closing := ")"
	if p.Peek().Is("{") {
		closing = "}"
	}
	var args [3]*expr.Node
	p.List(closing, func() {
		t, slot := p.Peek(), slices.Index(args[:len(labels)], nil)
		switch {
		case t.Kind == Name && p.After(t).Is("="):
			if slot = slices.Index(labels, t.Text); slot < 0 || args[slot] != nil {
				panic(p.Fault(t, `"%v" is given twice or is not an argument; write %v`, t.Text, usage))
			}
			p.pos = p.After(t).To
		case slot >= 0:
		case f.op == expr.OpMin || f.op == expr.OpMax:
			args[0], slot = p.g.Bin(f.op, args[0], args[1]), 1
		default:
			panic(p.Fault(t, "too many arguments for %v; a decimal takes a point, as in 1.5", usage))
		}
		args[slot] = p.expression()
	})
	if missing := slices.Index(args[:needed], nil); missing >= 0 {
		panic(p.Fault(name, "the argument %v is missing; write %v", labels[missing], usage))
	}
	if f.build != nil {
		return f.build(p.g, args[0], args[1], args[2])
	}
	return p.g.Tern(f.op, args[0], args[1], args[2])
}
