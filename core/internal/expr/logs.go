package expr

import "math"

// form is a node's value, the log of its size, and its sign (1 at zero).
type form struct {
	value, size, sign *Node
	// doubt, in a careful form, is the relative error that value may have from
	// parts that overflowed and were taken back from their logs.
	doubt *Node
}

// maxMildPower is the largest power that a sum may hold and still be added up
// as it stands in the quick form.
const maxMildPower = 8

func isWild(n *Node) bool {
	switch n.op {
	case OpExp, OpExpm1, OpGamma, OpChoose, OpSinh, OpCosh, OpErfc, OpPnorm:
		return true
	case OpCall:
		return n.callee.Log != nil
	case OpPow:
		return n.a.wild || n.b.op != OpConst || math.Abs(n.b.k()) > maxMildPower
	case OpMul, OpTimes, OpDiv:
		// Constants stay unfolded only where they overflow or underflow.
		return n.a.wild || n.b.wild || n.a.op == OpConst && n.b.op == OpConst
	case OpAdd, OpSub, OpMin, OpMax:
		return n.a.wild || n.b.wild
	case OpSqrt, OpAbs:
		return n.a.wild
	case OpIf:
		return n.b.wild || n.c.wild
	default:
		return false
	}
}

// The two ways to carry a formula into logs. The quick one adds mild terms as
// they are, and leaves the arguments of functions alone. The careful one turns
// to logs wherever a part is not finite; it is several times slower, and is run
// only at points where the quick one fails.
const (
	quick = iota
	careful
)

func (g *Graph) logForm(root *Node, care int) form {
	for _, n := range g.needed(root) {
		if n.forms[care].value == nil {
			n.forms[care] = g.carry(n, care)
		}
	}
	return root.forms[care]
}

// carry makes the form of n from the forms of its operands.
func (g *Graph) carry(n *Node, care int) form {
	var args [3]form
	for i, operand := range n.operands() {
		if operand != nil {
			args[i] = operand.forms[care]
		}
	}
	a, b, c := args[0], args[1], args[2]
	f := form{value: g.make(shape{n.op, a.value, b.value, c.value, n.bits, n.callee})}
	one, sum := g.Num(1), n.op == OpAdd || n.op == OpSub
	if care == careful && n.op == OpLog {
		f.value = g.log(a)
	} else if care == careful && n.op == OpLog1p {
		f.value = g.Bin(OpEither, f.value, g.log(g.sumForm(form{value: one, size: g.Num(0), sign: one}, a)))
	}
	if care == careful {
		f.doubt = g.Num(0)
		for _, arg := range args {
			if arg.doubt != nil && !arg.doubt.Is(0) {
				f.doubt = g.Bin(OpMax, f.doubt, arg.doubt)
			}
		}
	}
	direct := form{f.value, g.Un(OpLog, g.Un(OpAbs, f.value)), g.Un(OpSign, f.value), f.doubt}
	f.sign = one
	switch o := n.op; {
	case sum && (n.wild || care == careful):
		if o == OpSub {
			b.sign = g.Scale(-1, b.sign)
		}
		total := g.sumForm(a, b)
		f.size, f.sign = total.size, total.sign
		if !n.wild {
			sound := g.Bin(OpLess, g.Un(OpAbs, direct.size), g.Num(math.Inf(1)))
			// Terms that cancel exactly are known better than their logs could tell.
			sound = g.Bin(OpOr, sound, g.Bin(OpAnd, g.Bin(OpEqual, f.value, g.Num(0)), a.value))
			f.size, f.sign = g.Tern(OpIf, sound, direct.size, f.size), g.Tern(OpIf, sound, direct.sign, f.sign)
		}
	case o == OpMul:
		f.size, f.sign = g.Add(a.size, b.size), g.Mul(a.sign, b.sign)
	case o == OpTimes:
		f.size, f.sign = g.Tern(OpIf, g.Bin(OpEqual, a.size, g.Num(math.Inf(-1))), a.size, g.Add(a.size, b.size)), g.Mul(a.sign, b.sign)
	case o == OpDiv:
		f.size, f.sign = g.Sub(a.size, b.size), g.Mul(a.sign, b.sign)
	case o == OpPow:
		f.size, f.sign = g.powerForm(a, b.value)
	case o == OpSqrt:
		f.size = g.Scale(0.5, g.log(a))
	case o == OpAbs:
		f.size = a.size
	case o == OpIf:
		f.size, f.sign = g.Tern(OpIf, a.value, b.size, c.size), g.Tern(OpIf, a.value, b.sign, c.sign)
	case (o == OpMin || o == OpMax) && n.wild:
		gap := g.sumForm(a, form{size: b.size, sign: g.Scale(-1, b.sign)})
		if o == OpMin {
			a, b = b, a
		}
		first := g.Bin(OpLess, g.Num(0), gap.sign)
		f.size, f.sign = g.Tern(OpIf, first, a.size, b.size), g.Tern(OpIf, first, a.sign, b.sign)
	case o == OpExp:
		f.size = a.value
	case o == OpExpm1:
		f.size, f.sign = g.Tern(OpLogSum, a.value, g.Num(0), g.Num(-1)), a.sign
	case o == OpSinh, o == OpCosh:
		sign := g.Num(pick(o == OpSinh, -1, 1))
		f.size = g.Shift(-math.Ln2, g.Tern(OpLogSum, a.value, g.Scale(-1, a.value), sign))
		if o == OpSinh {
			f.sign = a.sign
		}
	case o == OpGamma:
		f.size, f.sign = g.Un(OpLogGamma, a.value), g.Un(OpGammaSign, a.value)
	case o == OpChoose:
		f.size, f.sign = g.Bin(OpLogChoose, a.value, b.value), g.Bin(OpChooseSign, a.value, b.value)
	case o == OpPnorm:
		f.size = g.Un(OpLogPnorm, a.value)
	case o == OpErfc:
		f.size = g.Shift(math.Ln2, g.Un(OpLogPnorm, g.Scale(-math.Sqrt2, a.value)))
	case o == OpCall && n.wild:
		f.size = g.Call(n.callee.Log, a.value, b.value, c.value)
	case n.boolean():
		f.size = g.Tern(OpIf, f.value, g.Num(0), g.Num(math.Inf(-1)))
	default:
		return direct
	}
	if care == careful && (sum || n.op == OpMul || n.op == OpTimes || n.op == OpDiv || n.op == OpPow || n.op == OpSqrt) {
		return g.recovered(f, a.size, sum)
	}
	return f
}

// recovered takes a value that overflowed, or that an overflow made 0, from its
// log. Of a sum whose terms
// cancel to within their doubt, only noise is left, and it is taken as 0.
func (g *Graph) recovered(f form, term *Node, sum bool) form {
	// A log of size L is good to a few ulp of L, and so is its exponential in
	// relative terms. The cap keeps sums whose terms are plainly unequal.
	const ulps, most = 0x1p-49, 0x1p-26
	zero := g.Num(0)
	sound := g.Bin(OpLess, g.Un(OpAbs, f.value), g.Num(math.Inf(1)))
	back := g.Mul(f.sign, g.Un(OpExp, f.size))
	if !sum { // a 0 may be a quotient by an overflow
		sound = g.Bin(OpAnd, sound, g.Bin(OpOr, f.value, g.Not(back)))
	}
	lost := g.Bin(OpMin, g.Bin(OpEither, g.Scale(ulps, g.Un(OpAbs, f.size)), zero), g.Num(most))
	f.doubt = g.Bin(OpMax, f.doubt, g.Tern(OpIf, sound, zero, lost))
	f.value = g.Tern(OpIf, sound, f.value, back)
	if sum {
		noise := g.Bin(OpLess, f.size, g.Add(term, g.Un(OpLog, f.doubt)))
		f.value, f.size = g.Tern(OpIf, noise, zero, f.value), g.Tern(OpIf, noise, g.Num(math.Inf(-1)), f.size)
	}
	return f
}

// log is the plain logarithm of a form: NaN where the value is negative.
func (g *Graph) log(f form) *Node { return g.Bin(OpSigned, f.size, f.sign) }

func (g *Graph) sumForm(a, b form) form {
	relative := g.Mul(a.sign, b.sign)
	f := form{size: g.Tern(OpLogSum, a.size, b.size, relative), sign: a.sign}
	if !relative.Is(1) {
		f.sign = g.Mul(a.sign, g.Tern(OpSumSign, a.size, b.size, relative))
	}
	return f
}

func (g *Graph) powerForm(base form, power *Node) (size, sign *Node) {
	switch k := power.k(); {
	case power.op != OpConst:
		return g.Bin(OpTimes, power, base.size), g.Bin(OpPow, base.sign, power)
	case whole(k / 2):
		return g.Scale(k, base.size), g.Num(1)
	case whole(k):
		return g.Scale(k, base.size), base.sign
	default:
		return g.Scale(k, g.log(base)), g.Num(1)
	}
}
