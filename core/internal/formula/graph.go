package formula

import (
	"math"
	"slices"
)

// node is an operation applied to earlier nodes of its graph.
type node struct {
	shape
	id int
	// wild marks a value that may overflow or underflow at ordinary arguments.
	wild bool
	// forms holds the quick and the careful log form, once they are made.
	forms [2]form
}

// shape is what makes two nodes the same.
type shape struct {
	op      op
	a, b, c *node
	bits    uint64 // of k; as a float, a NaN could not be looked up
}

func (n *node) k() float64 { return math.Float64frombits(n.bits) }

func (n *node) is(k float64) bool { return n.op == opConst && n.k() == k }

func (n *node) boolean() bool { return n.op >= opLess && n.op <= opOr }

// guarded reports whether n is ifelse(a, b, 0).
func (n *node) guarded() bool { return n.op == opIf && n.c.is(0) }

func (n *node) operands() [3]*node { return [3]*node{n.a, n.b, n.c} }

// graph holds a formula and all that is derived from it, with each distinct
// subexpression stored once. Operands come before their uses, so every pass is
// a loop: a long sum is too deep for recursion on the WebAssembly stack.
type graph struct {
	nodes []*node
	index map[shape]*node
}

func (g *graph) intern(s shape) *node {
	n := g.index[s]
	if n == nil {
		if g.index == nil {
			g.index = map[shape]*node{}
		}
		n = &node{shape: s, id: len(g.nodes)}
		n.wild = isWild(n)
		g.nodes = append(g.nodes, n)
		g.index[s] = n
	}
	return n
}

// needed lists root and what it depends on, operands first.
func (g *graph) needed(root *node) []*node {
	var list []*node
	used := make([]bool, root.id+1)
	used[root.id] = true
	for _, n := range slices.Backward(g.nodes[:root.id+1]) {
		if used[n.id] {
			list = append(list, n)
			for _, operand := range n.operands() {
				if operand != nil {
					used[operand.id] = true
				}
			}
		}
	}
	slices.Reverse(list)
	return list
}

func (g *graph) num(k float64) *node { return g.withK(opConst, nil, k) }

func (g *graph) withK(o op, a *node, k float64) *node {
	return g.make(shape{op: o, a: a, bits: math.Float64bits(k)})
}

func (g *graph) un(o op, a *node) *node         { return g.make(shape{op: o, a: a}) }
func (g *graph) bin(o op, a, b *node) *node     { return g.make(shape{op: o, a: a, b: b}) }
func (g *graph) tern(o op, a, b, c *node) *node { return g.make(shape{op: o, a: a, b: b, c: c}) }
func (g *graph) add(a, b *node) *node           { return g.bin(opAdd, a, b) }
func (g *graph) sub(a, b *node) *node           { return g.bin(opSub, a, b) }
func (g *graph) mul(a, b *node) *node           { return g.bin(opMul, a, b) }
func (g *graph) div(a, b *node) *node           { return g.bin(opDiv, a, b) }
func (g *graph) scale(k float64, a *node) *node { return g.mul(g.num(k), a) }
func (g *graph) shift(k float64, a *node) *node { return g.add(g.num(k), a) }
func (g *graph) not(a *node) *node              { return g.bin(opEqual, g.bin(opOr, a, a), g.num(0)) }

// make returns the simplest node that means s.
func (g *graph) make(s shape) *node {
	if s.a != nil {
		if k, ok := fold(s); ok {
			return g.num(k)
		}
		if n := g.simplify(s); n != nil {
			return n
		}
	}
	return g.intern(s)
}

// fold evaluates an operation on constants. It declines where the result
// overflows or underflows, so that the log form of gamma(200) is still right.
func fold(s shape) (result float64, ok bool) {
	var args [3]float64
	ordinary := true
	for i, n := range [3]*node{s.a, s.b, s.c} {
		if n != nil {
			if n.op != opConst {
				return 0, false
			}
			args[i] = n.k()
			ordinary = ordinary && holds(args[i]) && finite(args[i])
		}
	}
	result = apply(s.op, args[0], args[1], args[2], math.Float64frombits(s.bits))
	switch size := math.Abs(result); s.op {
	case opMul, opDiv, opPow, opExp, opGamma, opSinh, opCosh, opErfc, opPnorm:
		return result, !ordinary || !(size > math.MaxFloat64 || size < 0x1p-1022)
	case opAdd, opSub, opChoose:
		return result, !ordinary || !(size > math.MaxFloat64)
	default:
		return result, true
	}
}

// simplify returns a simpler node that means s, or nil.
func (g *graph) simplify(s shape) *node {
	a, b := s.a, s.b
	switch s.op {
	case opAdd:
		if a.is(0) {
			return b
		}
		fallthrough
	case opSub:
		if b.is(0) {
			return a
		}
	case opMul:
		if n := g.factor(a, b); n != nil {
			return n
		}
		return g.factor(b, a)
	case opDiv:
		if b.is(1) {
			return a
		}
		if a.boolean() {
			return g.tern(opIf, a, g.div(g.num(1), b), g.num(0))
		}
		if a.guarded() {
			return g.tern(opIf, a.a, g.div(a.b, b), a.c)
		}
	case opTimes:
		if a.op == opConst || b.is(0) {
			return g.mul(a, b)
		}
	case opPow:
		switch {
		case b.is(1), a.is(1):
			return a
		case b.is(0):
			return g.num(1)
		case b.is(0.5):
			return g.un(opSqrt, a)
		case a.is(math.E):
			return g.un(opExp, b)
		}
	case opIf:
		switch {
		case b == s.c, a.op == opConst && holds(a.k()):
			return b
		case a.op == opConst:
			return s.c
		case s.c.is(0) && b.guarded():
			return g.tern(opIf, g.bin(opAnd, a, b.a), b.b, s.c)
		}
	case opOr:
		if a == b && a.boolean() {
			return a
		}
	case opSigned:
		if b.is(1) {
			return a
		}
		if a.op == opLog && a.a.op == opAbs && b.op == opSign && b.a == a.a.a {
			return g.un(opLog, b.a)
		}
	default:
	}
	return nil
}

// factor simplifies a·b for a special a, or returns nil. A false condition
// makes the whole product 0, even where the other factors are not defined:
// that is how (x > 0) * log(x) is meant.
func (g *graph) factor(a, b *node) *node {
	switch {
	case a.is(0):
		return a
	case a.is(1):
		return b
	case a.boolean():
		return g.tern(opIf, a, b, g.num(0))
	case a.guarded():
		return g.tern(opIf, a.a, g.mul(a.b, b), a.c)
	}
	return nil
}
