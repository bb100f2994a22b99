package formula

import (
	"slices"

	"variate/core/internal/expr"
	"variate/core/internal/fault"
)

// Term is a part of the text as it was understood, before anything is
// simplified. web/lib/typeset.js lists the kinds, and sets them as MathML.
type Term struct {
	Kind, Text string
	Args       []*Term
	From, To   int // in bytes

	node    *expr.Node
	varies  bool // it names a variable
	grouped bool // it stood in brackets
}

// term makes a Term that spans its arguments.
func term(kind, text string, node *expr.Node, args ...*Term) *Term {
	t := &Term{Kind: kind, Text: text, Args: args, node: node}
	for _, arg := range args {
		t.varies = t.varies || arg.varies
	}
	if len(args) > 0 {
		t.From, t.To = args[0].From, args[len(args)-1].To
	}
	return t
}

// isCondition reports whether t is written as something true or false.
func (t *Term) isCondition() bool { return fault.Among(t.Kind, "compare chain in and or not") }

// IsSquare reports whether t is written as a square, as in 2^2 or σ².
func (t *Term) IsSquare() bool { return t.Kind == "^" && t.Args[1].node.Is(2) }

// Postfix lists the terms of t, each after its arguments, as the kind, the text
// and the number of arguments. A long sum is too deep to cross as a tree.
func (t *Term) Postfix() []any {
	var list []any
	for pending := []*Term{t}; len(pending) > 0; {
		t = pending[len(pending)-1]
		pending = append(pending[:len(pending)-1], t.Args...)
		list = append(list, len(t.Args), t.Text, t.Kind)
	}
	slices.Reverse(list)
	return list
}

func (p *Parser) constant(text string, x float64) *Term { return term("number", text, p.g.Num(x)) }

// binary joins two terms by an operator of arithmetic or logic.
func (p *Parser) binary(kind string, a, b *Term) *Term {
	o := [...]expr.Op{expr.OpAdd, expr.OpSub, expr.OpMul, expr.OpDiv, expr.OpPow, expr.OpMod, expr.OpAnd, expr.OpOr}[slices.Index(
		[]string{"+", "-", "*", "/", "^", "%%", "and", "or"}, kind)]
	return term(kind, "", p.g.Bin(o, a.node, b.node), a, b)
}

// compared is the truth of a comparison. It notes any bound on the variable.
func (p *Parser) compared(sign string, left, right *Term) *expr.Node {
	a, b, o := left, right, expr.OpLess
	if sign[0] == '>' {
		a, b = b, a
	}
	switch {
	case sign == "!=":
		return p.g.Not(p.g.Bin(expr.OpEqual, a.node, b.node))
	case sign == "==":
		return p.g.Bin(expr.OpEqual, a.node, b.node)
	case len(sign) == 2:
		o = expr.OpLessEqual
	}
	if a.node.IsVariable() && !b.varies {
		p.upper = b
	} else if b.node.IsVariable() && !a.varies {
		p.lower = a
	}
	return p.g.Bin(o, a.node, b.node)
}
