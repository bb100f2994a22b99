package expr

import (
	"math"
	"math/bits"
	"slices"
)

// Node is an operation applied to earlier nodes of its graph.
type Node struct {
	shape
	id int
	// wild marks a value that may overflow or underflow at ordinary arguments.
	wild bool
	// varies marks a value that depends on a variable.
	varies bool
	// forms holds the quick and the careful log form, once they are made.
	forms [2]form
}

// shape is what makes two nodes the same.
type shape struct {
	op      Op
	a, b, c *Node
	bits    uint64 // of k; as a float, a NaN could not be looked up
	callee  *Callee
}

func (n *Node) k() float64 { return math.Float64frombits(n.bits) }

// Number returns the value of n, if it is a constant.
func (n *Node) Number() (k float64, ok bool) { return n.k(), n.op == OpConst }

// Varies reports whether n depends on a variable.
func (n *Node) Varies() bool { return n.varies }

// IsVariable reports whether n is a variable and no more.
func (n *Node) IsVariable() bool { return n.op == OpVar }

// Is reports whether n is the constant k.
func (n *Node) Is(k float64) bool { return n.op == OpConst && n.k() == k }

func (n *Node) boolean() bool { return n.op >= OpLess && n.op <= OpOr }

// guarded reports whether n is ifelse(a, b, 0).
func (n *Node) guarded() bool { return n.op == OpIf && n.c.Is(0) }

func (n *Node) operands() [3]*Node { return [3]*Node{n.a, n.b, n.c} }

// Graph holds a formula and all that is derived from it, with each distinct
// subexpression stored once. Operands come before their uses, so every pass is
// a loop: a long sum is too deep for recursion on the WebAssembly stack.
type Graph struct {
	nodes []*Node
	index map[shape]*Node
}

func (g *Graph) intern(s shape) *Node {
	n := g.index[s]
	if n == nil {
		if g.index == nil {
			g.index = map[shape]*Node{}
		}
		n = &Node{shape: s, id: len(g.nodes)}
		n.wild = isWild(n)
		n.varies = s.op == OpVar
		for _, operand := range n.operands() {
			n.varies = n.varies || operand != nil && operand.varies
		}
		g.nodes = append(g.nodes, n)
		g.index[s] = n
	}
	return n
}

// needed lists root and what it depends on, operands first.
func (g *Graph) needed(root *Node) []*Node {
	var list []*Node
	// A set of bits, since a model's many short formulas share one long graph.
	used := make([]uint64, root.id/64+1)
	used[root.id/64] = 1 << (root.id % 64)
	for word := len(used) - 1; word >= 0; word-- {
		for used[word] != 0 {
			top := bits.Len64(used[word]) - 1
			used[word] &^= 1 << top
			n := g.nodes[64*word+top]
			list = append(list, n)
			for _, operand := range n.operands() {
				if operand != nil {
					used[operand.id/64] |= 1 << (operand.id % 64)
				}
			}
		}
	}
	slices.Reverse(list)
	return list
}

// Num is a constant.
func (g *Graph) Num(k float64) *Node { return g.withK(OpConst, nil, k) }

// Variable is the variable of the given index.
func (g *Graph) Variable(index int) *Node { return g.withK(OpVar, nil, float64(index)) }

//go:noinline
func (g *Graph) withK(o Op, a *Node, k float64) *Node {
	return g.make(shape{op: o, a: a, bits: math.Float64bits(k)})
}

// Un applies an operation to one operand.
func (g *Graph) Un(o Op, a *Node) *Node { return g.Tern(o, a, nil, nil) }

// Bin applies an operation to two operands.
func (g *Graph) Bin(o Op, a, b *Node) *Node { return g.Tern(o, a, b, nil) }

// Tern applies an operation to three operands, of which the last may be nil.
//
//go:noinline
func (g *Graph) Tern(o Op, a, b, c *Node) *Node { return g.make(shape{op: o, a: a, b: b, c: c}) }

// Add is a + b.
func (g *Graph) Add(a, b *Node) *Node { return g.Bin(OpAdd, a, b) }

// Sub is a − b.
func (g *Graph) Sub(a, b *Node) *Node { return g.Bin(OpSub, a, b) }

// Mul is a·b.
func (g *Graph) Mul(a, b *Node) *Node { return g.Bin(OpMul, a, b) }

// Div is a/b.
func (g *Graph) Div(a, b *Node) *Node { return g.Bin(OpDiv, a, b) }

// Scale is k·a.
func (g *Graph) Scale(k float64, a *Node) *Node { return g.Mul(g.Num(k), a) }

// Shift is k + a.
func (g *Graph) Shift(k float64, a *Node) *Node { return g.Add(g.Num(k), a) }

// Not is 1 where a is false, and else 0.
func (g *Graph) Not(a *Node) *Node { return g.Bin(OpEqual, g.Bin(OpOr, a, a), g.Num(0)) }

// make returns the simplest node that means s.
func (g *Graph) make(s shape) *Node {
	if s.a != nil {
		if k, ok := fold(s); ok {
			return g.Num(k)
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
	for i, n := range [3]*Node{s.a, s.b, s.c} {
		if n != nil {
			if n.op != OpConst {
				return 0, false
			}
			args[i] = n.k()
			ordinary = ordinary && holds(args[i]) && finite(args[i])
		}
	}
	if s.callee != nil {
		result = s.callee.Value(args[0], args[1], args[2])
		return result, s.callee.Log == nil || !(result < 0x1p-1022)
	}
	result = apply(s.op, args[0], args[1], args[2], math.Float64frombits(s.bits))
	switch size := math.Abs(result); s.op {
	case OpMul, OpDiv, OpPow, OpExp, OpGamma, OpSinh, OpCosh, OpErfc, OpPnorm:
		return result, !ordinary || !(size > math.MaxFloat64 || size < 0x1p-1022)
	case OpAdd, OpSub, OpChoose:
		return result, !ordinary || !(size > math.MaxFloat64)
	default:
		return result, true
	}
}

// simplify returns a simpler node that means s, or nil.
func (g *Graph) simplify(s shape) *Node {
	a, b := s.a, s.b
	switch s.op {
	case OpAdd:
		if a.Is(0) {
			return b
		}
		fallthrough
	case OpSub:
		if b.Is(0) {
			return a
		}
	case OpMul:
		if n := g.factor(a, b); n != nil {
			return n
		}
		return g.factor(b, a)
	case OpDiv:
		if b.Is(1) {
			return a
		}
		if a.boolean() {
			return g.Tern(OpIf, a, g.Div(g.Num(1), b), g.Num(0))
		}
		if a.guarded() {
			return g.Tern(OpIf, a.a, g.Div(a.b, b), a.c)
		}
	case OpTimes:
		if a.op == OpConst || b.Is(0) {
			return g.Mul(a, b)
		}
	case OpPow:
		switch {
		case b.Is(1), a.Is(1):
			return a
		case b.Is(0):
			return g.Num(1)
		case b.Is(0.5):
			return g.Un(OpSqrt, a)
		case a.Is(math.E):
			return g.Un(OpExp, b)
		}
	case OpIf:
		switch {
		case b == s.c, a.op == OpConst && holds(a.k()):
			return b
		case a.op == OpConst:
			return s.c
		case s.c.Is(0) && b.guarded():
			return g.Tern(OpIf, g.Bin(OpAnd, a, b.a), b.b, s.c)
		}
	case OpOr:
		if a == b && a.boolean() {
			return a
		}
	case OpSigned:
		if b.Is(1) {
			return a
		}
		if a.op == OpLog && a.a.op == OpAbs && b.op == OpSign && b.a == a.a.a {
			return g.Un(OpLog, b.a)
		}
	default:
	}
	return nil
}

// factor simplifies a·b for a special a, or returns nil. A false condition
// makes the whole product 0, even where the other factors are not defined:
// that is how (x > 0) * log(x) is meant.
func (g *Graph) factor(a, b *Node) *Node {
	switch {
	case a.Is(0):
		return a
	case a.Is(1):
		return b
	case a.boolean():
		return g.Tern(OpIf, a, b, g.Num(0))
	case a.guarded():
		return g.Tern(OpIf, a.a, g.Mul(a.b, b), a.c)
	}
	return nil
}
