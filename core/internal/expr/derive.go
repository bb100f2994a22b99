package expr

import (
	"math"

	"variate/core/internal/fault"
)

// derive differentiates root with respect to the variable of the given index.
// Steps (floor, comparisons, signs) have the slope 0.
func (g *Graph) derive(root *Node, variable int) *Node {
	slopes := make([]*Node, root.id+1)
	for _, n := range g.needed(root) {
		slope := g.Num(0)
		switch n.op {
		case OpVar:
			slope = g.Num(pick(int(n.k()) == variable, 1, 0))
		case OpCall:
			slope = g.callSlope(n, slopes)
		case OpIf:
			slope = g.Tern(OpIf, n.a, slopes[n.b.id], slopes[n.c.id])
		case OpMin:
			slope = g.Tern(OpIf, g.Bin(OpLessEqual, n.a, n.b), slopes[n.a.id], slopes[n.b.id])
		case OpMax:
			slope = g.Tern(OpIf, g.Bin(OpLessEqual, n.b, n.a), slopes[n.a.id], slopes[n.b.id])
		default:
			for i, operand := range [2]*Node{n.a, n.b} {
				if operand == nil || slopes[operand.id].Is(0) {
					continue
				}
				if partial := g.partial(n, i == 0); partial != nil && n.op == OpLogSum {
					// A term that has vanished adds nothing, whatever its slope.
					slope = g.Add(slope, g.Bin(OpTimes, partial, slopes[operand.id]))
				} else if partial != nil {
					slope = g.Add(slope, g.Mul(partial, slopes[operand.id]))
				}
			}
		}
		slopes[n.id] = slope
	}
	return slopes[root.id]
}

// partial is the derivative of n by its first or second operand, or nil for 0.
func (g *Graph) partial(n *Node, first bool) *Node {
	a, b, one := n.a, n.b, g.Num(1)
	either := func(byA, byB *Node) *Node {
		if first {
			return byA
		}
		return byB
	}
	switch n.op {
	case OpAdd:
		return one
	case OpSub:
		return either(one, g.Num(-1))
	case OpMul, OpTimes:
		return either(b, a)
	case OpDiv:
		return g.Div(either(one, g.Scale(-1, n)), b)
	case OpPow:
		return either(g.Bin(OpTimes, b, g.Bin(OpPow, a, g.Shift(-1, b))), g.Bin(OpTimes, n, g.Un(OpLog, a)))
	case OpMod:
		return either(one, g.Scale(-1, g.Un(OpFloor, g.Div(a, b))))
	case OpAtan2:
		return g.Div(either(b, g.Scale(-1, a)), g.Add(g.Mul(a, a), g.Mul(b, b)))
	case OpChoose, OpLogChoose:
		digamma := func(x *Node) *Node { return g.withK(OpPolygamma, g.Shift(1, x), 0) }
		slope := g.Sub(digamma(either(a, g.Sub(a, b))), digamma(either(g.Sub(a, b), b)))
		if n.op == OpChoose {
			return g.Mul(n, slope)
		}
		return slope
	case OpLogBeta:
		return g.Sub(g.withK(OpPolygamma, either(a, b), 0), g.withK(OpPolygamma, g.Add(a, b), 0))
	case OpSigned:
		return either(one, nil)
	case OpLogSum:
		sign := g.Mul(g.Tern(OpSumSign, a, b, n.c), either(one, n.c))
		return g.Mul(sign, g.Un(OpExp, g.Sub(either(a, b), n)))
	case OpLess, OpLessEqual, OpEqual, OpAnd, OpOr, OpChooseSign, OpSumSign:
		return nil
	default:
		return g.unarySlope(n)
	}
}

func (g *Graph) unarySlope(n *Node) *Node {
	a, one := n.a, g.Num(1)
	square, below := g.Mul(a, a), g.Mul(g.Sub(one, a), g.Shift(1, a)) // a² and 1 − a²
	over := func(k float64, x *Node) *Node { return g.Div(g.Num(k), x) }
	switch n.op {
	case OpExp, OpExpm1:
		return g.Un(OpExp, a)
	case OpLog:
		return over(1, a)
	case OpLog2:
		return over(math.Log2E, a)
	case OpLog10:
		return over(math.Log10E, a)
	case OpLog1p:
		return over(1, g.Shift(1, a))
	case OpSqrt:
		return over(0.5, n)
	case OpAbs:
		return g.Un(OpSign, a)
	case OpSin:
		return g.Un(OpCos, a)
	case OpCos:
		return g.Scale(-1, g.Un(OpSin, a))
	case OpTan:
		return g.Shift(1, g.Mul(n, n))
	case OpAsin, OpAcos:
		return over(pick(n.op == OpAsin, 1, -1), g.Un(OpSqrt, below))
	case OpAtan:
		return over(1, g.Shift(1, square))
	case OpSinh:
		return g.Un(OpCosh, a)
	case OpCosh:
		return g.Un(OpSinh, a)
	case OpTanh:
		return g.Bin(OpPow, g.Un(OpCosh, a), g.Num(-2))
	case OpAsinh, OpAcosh:
		return over(1, g.Un(OpSqrt, g.Shift(pick(n.op == OpAsinh, 1, -1), square)))
	case OpAtanh:
		return over(1, below)
	case OpGamma:
		return g.Mul(n, g.withK(OpPolygamma, a, 0))
	case OpLogGamma:
		return g.withK(OpPolygamma, a, 0)
	case OpPolygamma:
		return g.withK(OpPolygamma, a, n.k()+1)
	case OpErf, OpErfc:
		return g.Scale(pick(n.op == OpErf, 2, -2)/math.SqrtPi, g.Un(OpExp, g.Scale(-1, square)))
	case OpPnorm:
		return g.Bell(a)
	case OpLogPnorm:
		return g.Scale(1/sqrt2Pi, g.Un(OpExp, g.Sub(g.Scale(-0.5, square), n)))
	case OpQnorm:
		return over(1, g.Bell(n))
	case OpFloor, OpCeil, OpRound, OpTrunc, OpSign, OpGammaSign:
		return nil
	default:
		panic(fault.New(fault.Unsupported, "operation %v has no derivative; please report it with this formula", int(n.op)))
	}
}

const sqrt2Pi = math.Sqrt2 * math.SqrtPi

// Bell is the standard normal density.
func (g *Graph) Bell(z *Node) *Node {
	return g.Scale(1/sqrt2Pi, g.Un(OpExp, g.Scale(-0.5, g.Mul(z, z))))
}
