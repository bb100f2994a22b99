package expr

import (
	"math"

	"variate/core/internal/fast"
)

// instruction applies op to the registers a, b and c, into the register to.
type instruction struct {
	op          Op
	to, a, b, c int32
	k, offset   float64
	callee      *Callee
}

// program is a formula compiled to straight-line code.
type program struct {
	code    []instruction
	result  int32
	scalars []float64 // the registers, for one point
	blocks  []block   // the registers, for many; made on first use

	overflowed bool // the last at met a number that was not finite
	metHuge    bool // the last run may have had a huge argument
}

// blockSize points are evaluated at a time, so that the cost of choosing an
// operation is shared and the registers stay in the nearest cache.
const blockSize = 256

type block [blockSize]float64

// negativeZero is the offset that changes no number, not even −0.
var negativeZero = math.Copysign(0, -1)

// compiler emits code in which instruction i writes register i.
type compiler struct{ code []instruction }

func (c *compiler) emit(in instruction) int32 {
	c.code = append(c.code, in)
	return int32(len(c.code) - 1)
}

func (c *compiler) binary(o Op, a, b int32) int32 { return c.emit(instruction{op: o, a: a, b: b}) }

// affine emits k·a + offset, in one instruction with the one that made a where
// that changes no rounding.
func (c *compiler) affine(k float64, a int32, offset float64) int32 {
	if in := c.code[a]; in.op == OpAffine && in.offset == 0 && (math.Abs(k) == 1 || math.Abs(in.k) == 1) {
		k, a = k*in.k, in.a
	}
	return c.emit(instruction{op: OpAffine, a: a, k: k, offset: offset})
}

// power emits a^k for a whole k ≠ 0, with the same products as pow.
func (c *compiler) power(a int32, k float64) int32 {
	result := int32(0)
	for n := int(math.Abs(k)); n > 0; n, a = n>>1, c.binary(OpMul, a, a) {
		if n&1 == 1 && result == 0 {
			result = a
		} else if n&1 == 1 {
			result = c.binary(OpMul, result, a)
		}
	}
	if k < 0 {
		return c.binary(OpDiv, c.emit(instruction{op: OpConst, k: 1}), result)
	}
	return result
}

func (c *compiler) lower(n *Node, at []int32) int32 {
	var r [3]int32
	for i, operand := range n.operands() {
		if operand != nil {
			r[i] = at[operand.id]
		}
	}
	if n.b != nil && n.b.op == OpConst {
		k := n.b.k()
		fraction, _ := math.Frexp(1 / k)
		switch {
		case n.op == OpAdd:
			return c.affine(1, r[0], k)
		case n.op == OpSub:
			return c.affine(1, r[0], -k)
		case n.op == OpMul:
			return c.affine(k, r[0], negativeZero)
		case n.op == OpDiv && math.Abs(fraction) == 0.5:
			return c.affine(1/k, r[0], negativeZero)
		case n.op == OpPow && whole(k) && math.Abs(k) <= maxSquaring:
			return c.power(r[0], k)
		case n.op == OpPow && whole(2*k) && k > 1 && k < maxSquaring:
			return c.binary(OpMul, c.power(r[0], k-0.5), c.binary(OpSqrt, r[0], 0))
		case n.op == OpPow && finite(k) && !whole(k):
			return c.binary(OpExp, c.affine(k, c.binary(OpLog, r[0], 0), 0), 0)
		}
	} else if n.a != nil && n.a.op == OpConst {
		switch n.op {
		case OpAdd, OpSub:
			return c.affine(pick(n.op == OpAdd, 1, -1), r[1], n.a.k())
		case OpMul:
			return c.affine(n.a.k(), r[1], negativeZero)
		default:
		}
	}
	return c.emit(instruction{op: n.op, a: r[0], b: r[1], c: r[2], k: n.k(), callee: n.callee})
}

// compile lowers root, drops what is not used, and shares out the registers.
func (g *Graph) compile(root *Node) *program {
	c := compiler{code: []instruction{{}}} // register 0 stands for no operand
	at := make([]int32, root.id+1)
	for _, n := range g.needed(root) {
		at[n.id] = c.lower(n, at)
	}
	// Going backwards, a value takes a register at its last use and gives it up
	// where it is made. An instruction may thus write over its own operand.
	register, count := make([]int32, len(c.code)), int32(1)
	register[at[root.id]] = 1
	var free []int32
	first := len(c.code)
	for i := len(c.code) - 1; i > 0; i-- {
		in := c.code[i]
		if in.to = register[i]; in.to == 0 {
			continue
		}
		free = append(free, in.to)
		for _, operand := range [3]*int32{&in.a, &in.b, &in.c} {
			if r := &register[*operand]; *operand != 0 && *r == 0 {
				if last := len(free) - 1; last >= 0 {
					*r, free = free[last], free[:last]
				} else {
					count++
					*r = count
				}
			}
			*operand = register[*operand]
		}
		first--
		c.code[first] = in
	}
	return &program{code: c.code[first:], result: 1, scalars: make([]float64, count+1)}
}

// at evaluates the program at one point.
func (p *program) at(point []float64) float64 {
	r, spoilt := p.scalars, 0.0
	for i := range p.code {
		in := &p.code[i]
		switch in.op {
		case OpConst:
			r[in.to] = in.k
		case OpVar:
			r[in.to] = point[int(in.k)]
		case OpAffine:
			r[in.to] = float64(in.k*r[in.a]) + in.offset
		case OpMul:
			r[in.to] = r[in.a] * r[in.b]
		case OpAdd:
			r[in.to] = r[in.a] + r[in.b]
		case OpSub:
			r[in.to] = r[in.a] - r[in.b]
		case OpDiv:
			r[in.to] = r[in.a] / r[in.b]
		case OpSqrt:
			r[in.to] = math.Sqrt(r[in.a])
		case OpExp:
			r[in.to] = fast.Exp(r[in.a])
		case OpCall:
			r[in.to] = in.callee.Value(r[in.a], r[in.b], r[in.c])
		default:
			r[in.to] = apply(in.op, r[in.a], r[in.b], r[in.c], in.k)
		}
		spoilt += 0 * r[in.to]
	}
	p.overflowed = spoilt != 0
	return r[p.result]
}

// run evaluates the program at the n ≤ blockSize points of vars that start at
// from. The result lasts until the next run.
func (p *program) run(vars [][]float64, from, n int) *block {
	if p.blocks == nil {
		p.blocks = make([]block, len(p.scalars))
	}
	p.metHuge = false
	for i := range p.code {
		in := &p.code[i]
		to, a, b := &p.blocks[in.to], &p.blocks[in.a], &p.blocks[in.b]
		switch in.op {
		case OpVar:
			copy(to[:n], vars[int(in.k)][from:from+n])
			p.metHuge = p.metHuge || !(to.size(n) <= hugeSize)
		case OpCall:
			for i := range n {
				to[i] = in.callee.Value(a[i], b[i], p.blocks[in.c][i])
			}
		case OpConst:
			to.fill(n, in.k)
		case OpAffine:
			to.affine(n, a, in.k, in.offset)
		case OpAdd:
			to.add(n, a, b)
		case OpSub:
			to.sub(n, a, b)
		case OpMul:
			to.mul(n, a, b)
		case OpDiv:
			to.div(n, a, b)
		case OpAbs:
			to.abs(n, a)
		case OpSqrt:
			to.sqrt(n, a)
		case OpExp:
			fast.ExpAll(to.holding(n, a))
		case OpLog:
			fast.LogAll(to.holding(n, a))
		case OpSin, OpCos:
			waves(to.holding(n, a), in.op)
		case OpSign, OpSigned, OpLess, OpLessEqual, OpAnd, OpIf:
			to.decide(n, in.op, a, b, &p.blocks[in.c])
		default:
			to.each(n, in, a, b, &p.blocks[in.c])
		}
	}
	return &p.blocks[p.result]
}
