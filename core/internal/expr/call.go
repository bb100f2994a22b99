package expr

import "variate/core/internal/fault"

// Callee is a function of up to three numbers that is no Op, such as the cdf of
// a family.
type Callee struct {
	Name  string // for messages
	Value func(a, b, c float64) float64
	// Log gives the logarithm, for a function that is never negative and may
	// underflow; or it is nil.
	Log *Callee
	// Slope is the derivative of the call n by its first operand, or is nil.
	// There is none by the other operands.
	Slope func(g *Graph, n, a, b, c *Node) *Node
}

// Call applies f to its operands, of which b and c may be nil.
func (g *Graph) Call(f *Callee, a, b, c *Node) *Node {
	return g.make(shape{op: OpCall, a: a, b: b, c: c, callee: f})
}

// LogOf is the logarithm of n, right even where n would underflow.
func (g *Graph) LogOf(n *Node) *Node { return g.log(g.logForm(n, quick)) }

// callSlope is the derivative of a call, given the slopes of earlier nodes.
func (g *Graph) callSlope(n *Node, slopes []*Node) *Node {
	moves := func(operand *Node) bool { return operand != nil && !slopes[operand.id].Is(0) }
	switch f := n.callee; {
	case moves(n.b) || moves(n.c) || moves(n.a) && f.Slope == nil:
		panic(fault.New(fault.Unsupported, "this needs the derivative of %v, which is not known by this argument; write the function out, or use a method that needs no derivative", f.Name))
	case moves(n.a):
		return g.Mul(f.Slope(g, n, n.a, n.b, n.c), slopes[n.a.id])
	}
	return g.Num(0)
}
