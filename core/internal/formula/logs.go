package formula

import "math"

// form is a node's value, the log of its size, and its sign (1 at zero).
type form struct{ value, size, sign *node }

// maxMildPower is the largest power that a sum may hold and still be added up
// as it stands in the quick form.
const maxMildPower = 8

func isWild(n *node) bool {
	switch n.op {
	case opExp, opExpm1, opGamma, opChoose, opSinh, opCosh, opErfc, opPnorm:
		return true
	case opPow:
		return n.a.wild || n.b.op != opConst || math.Abs(n.b.k()) > maxMildPower
	case opMul, opTimes, opDiv:
		// Constants stay unfolded only where they overflow or underflow.
		return n.a.wild || n.b.wild || n.a.op == opConst && n.b.op == opConst
	case opAdd, opSub, opMin, opMax:
		return n.a.wild || n.b.wild
	case opSqrt, opAbs:
		return n.a.wild
	case opIf:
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

func (g *graph) logForm(root *node, care int) form {
	for _, n := range g.needed(root) {
		if n.forms[care].value == nil {
			n.forms[care] = g.carry(n, care)
		}
	}
	return root.forms[care]
}

// carry makes the form of n from the forms of its operands.
func (g *graph) carry(n *node, care int) form {
	var args [3]form
	for i, operand := range n.operands() {
		if operand != nil {
			args[i] = operand.forms[care]
		}
	}
	a, b, c := args[0], args[1], args[2]
	f := form{value: g.make(shape{n.op, a.value, b.value, c.value, n.bits})}
	one, sum := g.num(1), n.op == opAdd || n.op == opSub
	if care == careful && n.op == opLog {
		f.value = g.log(a)
	} else if care == careful && n.op == opLog1p {
		f.value = g.bin(opEither, f.value, g.log(g.sumForm(form{one, g.num(0), one}, a)))
	}
	direct := form{f.value, g.un(opLog, g.un(opAbs, f.value)), g.un(opSign, f.value)}
	f.sign = one
	switch o := n.op; {
	case sum && (n.wild || care == careful):
		if o == opSub {
			b.sign = g.scale(-1, b.sign)
		}
		total := g.sumForm(a, b)
		f.size, f.sign = total.size, total.sign
		if !n.wild {
			sound := g.bin(opLess, g.un(opAbs, direct.size), g.num(math.Inf(1)))
			f.size, f.sign = g.tern(opIf, sound, direct.size, f.size), g.tern(opIf, sound, direct.sign, f.sign)
		}
	case o == opMul:
		f.size, f.sign = g.add(a.size, b.size), g.mul(a.sign, b.sign)
	case o == opTimes:
		f.size, f.sign = g.tern(opIf, g.bin(opEqual, a.size, g.num(math.Inf(-1))), a.size, g.add(a.size, b.size)), g.mul(a.sign, b.sign)
	case o == opDiv:
		f.size, f.sign = g.sub(a.size, b.size), g.mul(a.sign, b.sign)
	case o == opPow:
		f.size, f.sign = g.powerForm(a, b.value)
	case o == opSqrt:
		f.size = g.scale(0.5, g.log(a))
	case o == opAbs:
		f.size = a.size
	case o == opIf:
		f.size, f.sign = g.tern(opIf, a.value, b.size, c.size), g.tern(opIf, a.value, b.sign, c.sign)
	case (o == opMin || o == opMax) && n.wild:
		gap := g.sumForm(a, form{size: b.size, sign: g.scale(-1, b.sign)})
		if o == opMin {
			a, b = b, a
		}
		first := g.bin(opLess, g.num(0), gap.sign)
		f.size, f.sign = g.tern(opIf, first, a.size, b.size), g.tern(opIf, first, a.sign, b.sign)
	case o == opExp:
		f.size = a.value
	case o == opExpm1:
		f.size, f.sign = g.tern(opLogSum, a.value, g.num(0), g.num(-1)), a.sign
	case o == opSinh, o == opCosh:
		sign := g.num(pick(o == opSinh, -1, 1))
		f.size = g.shift(-math.Ln2, g.tern(opLogSum, a.value, g.scale(-1, a.value), sign))
		if o == opSinh {
			f.sign = a.sign
		}
	case o == opGamma:
		f.size, f.sign = g.un(opLogGamma, a.value), g.un(opGammaSign, a.value)
	case o == opChoose:
		f.size, f.sign = g.bin(opLogChoose, a.value, b.value), g.bin(opChooseSign, a.value, b.value)
	case o == opPnorm:
		f.size = g.un(opLogPnorm, a.value)
	case o == opErfc:
		f.size = g.shift(math.Ln2, g.un(opLogPnorm, g.scale(-math.Sqrt2, a.value)))
	case n.boolean():
		f.size = g.tern(opIf, f.value, g.num(0), g.num(math.Inf(-1)))
	default:
		return direct
	}
	if care == careful && (sum || n.op == opMul || n.op == opTimes || n.op == opDiv || n.op == opPow || n.op == opSqrt) {
		f.value = g.bin(opEither, f.value, g.mul(f.sign, g.un(opExp, f.size)))
	}
	return f
}

// log is the plain logarithm of a form: NaN where the value is negative.
func (g *graph) log(f form) *node { return g.bin(opSigned, f.size, f.sign) }

func (g *graph) sumForm(a, b form) form {
	relative := g.mul(a.sign, b.sign)
	f := form{size: g.tern(opLogSum, a.size, b.size, relative), sign: a.sign}
	if !relative.is(1) {
		f.sign = g.mul(a.sign, g.tern(opSumSign, a.size, b.size, relative))
	}
	return f
}

func (g *graph) powerForm(base form, power *node) (size, sign *node) {
	switch k := power.k(); {
	case power.op != opConst:
		return g.bin(opTimes, power, base.size), g.bin(opPow, base.sign, power)
	case whole(k / 2):
		return g.scale(k, base.size), g.num(1)
	case whole(k):
		return g.scale(k, base.size), base.sign
	default:
		return g.scale(k, g.log(base)), g.num(1)
	}
}
