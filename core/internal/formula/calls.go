package formula

import (
	"math"
	"slices"
	"strings"

	"variate/core/internal/fault"
)

// function is a function that a formula may call.
type function struct {
	names string // the usual one first
	op    op
	// args names the arguments, if they are not just x. The first `needed` must
	// be given.
	args   string
	needed int
	// build makes the node where op alone does not. An argument left out is nil.
	build func(g *graph, a, b, c *node) *node
}

var functions = []function{
	{names: "exp", op: opExp}, {names: "ln", op: opLog},
	{names: "log", args: "x base", needed: 1, build: logToBase},
	{names: "log1p", op: opLog1p}, {names: "expm1", op: opExpm1},
	{names: "log2", op: opLog2}, {names: "log10", op: opLog10},
	{names: "sqrt", op: opSqrt}, {names: "abs fabs", op: opAbs},
	{names: "floor", op: opFloor}, {names: "ceil ceiling", op: opCeil},
	{names: "round", op: opRound}, {names: "trunc", op: opTrunc},
	{names: "min pmin minimum", op: opMin, args: "a b", needed: 2},
	{names: "max pmax maximum", op: opMax, args: "a b", needed: 2},
	{names: "pow power", op: opPow, args: "x y", needed: 2},
	{names: "mod", op: opMod, args: "x y", needed: 2},
	{names: "ifelse where", op: opIf, args: "test yes no", needed: 3},
	{names: "sin", op: opSin}, {names: "cos", op: opCos}, {names: "tan", op: opTan},
	{names: "asin arcsin", op: opAsin}, {names: "acos arccos", op: opAcos}, {names: "atan arctan", op: opAtan},
	{names: "atan2 arctan2", op: opAtan2, args: "y x", needed: 2},
	{names: "sinh", op: opSinh}, {names: "cosh", op: opCosh}, {names: "tanh", op: opTanh},
	{names: "asinh arcsinh", op: opAsinh}, {names: "acosh arccosh", op: opAcosh}, {names: "atanh arctanh", op: opAtanh},
	{names: "gamma Γ", op: opGamma}, {names: "lgamma gammaln", op: opLogGamma}, {names: "digamma", op: opPolygamma},
	{names: "choose comb", op: opChoose, args: "n k", needed: 2},
	{names: "lchoose", op: opLogChoose, args: "n k", needed: 2},
	{names: "erf", op: opErf}, {names: "erfc", op: opErfc},
	{names: "sign", build: func(g *graph, x, _, _ *node) *node {
		return g.sub(g.bin(opLess, g.num(0), x), g.bin(opLess, x, g.num(0)))
	}},
	{names: "factorial", build: func(g *graph, x, _, _ *node) *node { return g.un(opGamma, g.shift(1, x)) }},
	{names: "lfactorial", build: func(g *graph, x, _, _ *node) *node { return g.un(opLogGamma, g.shift(1, x)) }},
	{names: "beta", args: "a b", needed: 2, build: func(g *graph, a, b, _ *node) *node {
		return g.un(opExp, g.bin(opLogBeta, a, b))
	}},
	{names: "lbeta", op: opLogBeta, args: "a b", needed: 2},
	{names: "dnorm", args: "x mean sd", needed: 1, build: func(g *graph, x, mean, sd *node) *node {
		mean, sd = g.normalArgs(mean, sd)
		return g.div(g.bell(g.div(g.sub(x, mean), sd)), sd)
	}},
	{names: "pnorm Φ", args: "q mean sd", needed: 1, build: func(g *graph, x, mean, sd *node) *node {
		mean, sd = g.normalArgs(mean, sd)
		return g.un(opPnorm, g.div(g.sub(x, mean), sd))
	}},
	{names: "qnorm", args: "p mean sd", needed: 1, build: func(g *graph, p, mean, sd *node) *node {
		mean, sd = g.normalArgs(mean, sd)
		return g.add(mean, g.mul(sd, g.un(opQnorm, p)))
	}},
}

func logToBase(g *graph, x, base, _ *node) *node {
	switch {
	case base == nil:
		return g.un(opLog, x)
	case base.is(2):
		return g.un(opLog2, x)
	case base.is(10):
		return g.un(opLog10, x)
	}
	return g.div(g.un(opLog, x), g.un(opLog, base))
}

// normalArgs fills in the defaults, and makes a negative sd NaN.
func (g *graph) normalArgs(mean, sd *node) (_, _ *node) {
	if mean == nil {
		mean = g.num(0)
	}
	if sd == nil {
		sd = g.num(1)
	}
	return mean, g.tern(opIf, g.bin(opLess, sd, g.num(0)), g.num(math.NaN()), sd)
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

func (p *Parser) call(name Token) *node {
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
	var args [3]*node
	p.List(closing, func() {
		t, slot := p.Peek(), slices.Index(args[:len(labels)], nil)
		switch {
		case t.Kind == Name && p.After(t).Is("="):
			if slot = slices.Index(labels, t.Text); slot < 0 || args[slot] != nil {
				panic(p.Fault(t, `"%v" is given twice or is not an argument; write %v`, t.Text, usage))
			}
			p.pos = p.After(t).To
		case slot >= 0:
		case f.op == opMin || f.op == opMax:
			args[0], slot = p.g.bin(f.op, args[0], args[1]), 1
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
	return p.g.tern(f.op, args[0], args[1], args[2])
}
