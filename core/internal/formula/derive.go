package formula

import "math"

// derive differentiates root with respect to the variable of the given index.
// Steps (floor, comparisons, signs) have the slope 0.
func (g *graph) derive(root *node, variable int) *node {
	slopes := make([]*node, root.id+1)
	for _, n := range g.needed(root) {
		slope := g.num(0)
		switch n.op {
		case opVar:
			slope = g.num(pick(int(n.k()) == variable, 1, 0))
		case opIf:
			slope = g.tern(opIf, n.a, slopes[n.b.id], slopes[n.c.id])
		case opMin:
			slope = g.tern(opIf, g.bin(opLessEqual, n.a, n.b), slopes[n.a.id], slopes[n.b.id])
		case opMax:
			slope = g.tern(opIf, g.bin(opLessEqual, n.b, n.a), slopes[n.a.id], slopes[n.b.id])
		default:
			for i, operand := range [2]*node{n.a, n.b} {
				if operand == nil || slopes[operand.id].is(0) {
					continue
				}
				if partial := g.partial(n, i == 0); partial != nil && n.op == opLogSum {
					// A term that has vanished adds nothing, whatever its slope.
					slope = g.add(slope, g.bin(opTimes, partial, slopes[operand.id]))
				} else if partial != nil {
					slope = g.add(slope, g.mul(partial, slopes[operand.id]))
				}
			}
		}
		slopes[n.id] = slope
	}
	return slopes[root.id]
}

// partial is the derivative of n by its first or second operand, or nil for 0.
func (g *graph) partial(n *node, first bool) *node {
	a, b, one := n.a, n.b, g.num(1)
	either := func(byA, byB *node) *node {
		if first {
			return byA
		}
		return byB
	}
	switch n.op {
	case opAdd:
		return one
	case opSub:
		return either(one, g.num(-1))
	case opMul, opTimes:
		return either(b, a)
	case opDiv:
		return g.div(either(one, g.scale(-1, n)), b)
	case opPow:
		return either(g.bin(opTimes, b, g.bin(opPow, a, g.shift(-1, b))), g.bin(opTimes, n, g.un(opLog, a)))
	case opMod:
		return either(one, g.scale(-1, g.un(opFloor, g.div(a, b))))
	case opAtan2:
		return g.div(either(b, g.scale(-1, a)), g.add(g.mul(a, a), g.mul(b, b)))
	case opChoose, opLogChoose:
		digamma := func(x *node) *node { return g.withK(opPolygamma, g.shift(1, x), 0) }
		slope := g.sub(digamma(either(a, g.sub(a, b))), digamma(either(g.sub(a, b), b)))
		if n.op == opChoose {
			return g.mul(n, slope)
		}
		return slope
	case opLogBeta:
		return g.sub(g.withK(opPolygamma, either(a, b), 0), g.withK(opPolygamma, g.add(a, b), 0))
	case opSigned:
		return either(one, nil)
	case opLogSum:
		sign := g.mul(g.tern(opSumSign, a, b, n.c), either(one, n.c))
		return g.mul(sign, g.un(opExp, g.sub(either(a, b), n)))
	default:
		return g.unarySlope(n)
	}
}

func (g *graph) unarySlope(n *node) *node {
	a, one := n.a, g.num(1)
	square, below := g.mul(a, a), g.mul(g.sub(one, a), g.shift(1, a)) // a² and 1 − a²
	over := func(k float64, x *node) *node { return g.div(g.num(k), x) }
	switch n.op {
	case opExp, opExpm1:
		return g.un(opExp, a)
	case opLog:
		return over(1, a)
	case opLog2:
		return over(math.Log2E, a)
	case opLog10:
		return over(math.Log10E, a)
	case opLog1p:
		return over(1, g.shift(1, a))
	case opSqrt:
		return over(0.5, n)
	case opAbs:
		return g.un(opSign, a)
	case opSin:
		return g.un(opCos, a)
	case opCos:
		return g.scale(-1, g.un(opSin, a))
	case opTan:
		return g.shift(1, g.mul(n, n))
	case opAsin, opAcos:
		return over(pick(n.op == opAsin, 1, -1), g.un(opSqrt, below))
	case opAtan:
		return over(1, g.shift(1, square))
	case opSinh:
		return g.un(opCosh, a)
	case opCosh:
		return g.un(opSinh, a)
	case opTanh:
		return g.bin(opPow, g.un(opCosh, a), g.num(-2))
	case opAsinh, opAcosh:
		return over(1, g.un(opSqrt, g.shift(pick(n.op == opAsinh, 1, -1), square)))
	case opAtanh:
		return over(1, below)
	case opGamma:
		return g.mul(n, g.withK(opPolygamma, a, 0))
	case opLogGamma:
		return g.withK(opPolygamma, a, 0)
	case opPolygamma:
		return g.withK(opPolygamma, a, n.k()+1)
	case opErf, opErfc:
		return g.scale(pick(n.op == opErf, 2, -2)/math.SqrtPi, g.un(opExp, g.scale(-1, square)))
	case opPnorm:
		return g.bell(a)
	case opLogPnorm:
		return g.scale(1/sqrt2Pi, g.un(opExp, g.sub(g.scale(-0.5, square), n)))
	case opQnorm:
		return over(1, g.bell(n))
	default:
		return nil
	}
}

const sqrt2Pi = math.Sqrt2 * math.SqrtPi

// bell is the standard normal density.
func (g *graph) bell(z *node) *node {
	return g.scale(1/sqrt2Pi, g.un(opExp, g.scale(-0.5, g.mul(z, z))))
}
