package expr

import (
	"math"
	"slices"

	"variate/core/internal/fault"
	"variate/core/internal/numeric"
)

// maxSwitches bounds the work on a very long formula.
const maxSwitches = 256

// Switches lists, inner parts first, what tells where a formula of one variable may
// jump, bend, turn round or have a pole. The user's own function has only its sign.
func (f *Formula) Switches() []numeric.Switch {
	if f.own != nil {
		return []numeric.Switch{{F: func(x float64) float64 { return f.At(x) }}}
	}
	return f.switches(true)
}

// Branches is the part of Switches that tells where the formula takes another branch.
func (f *Formula) Branches() []numeric.Switch { return f.switches(false) }

func (f *Formula) switches(all bool) (list []numeric.Switch) {
	g := f.graph
	var seen []*Node
	var add func(n *Node, kind numeric.SwitchKind, slopes int)
	add = func(n *Node, kind numeric.SwitchKind, slopes int) {
		if !n.varies || len(list) >= maxSwitches || kind == numeric.AtZero && slopes < 2 && slices.Contains(seen, n) {
			return
		}
		// Between the zeros of its slope, a switch cannot cross a level and come back.
		var slope *Node
		if all && slopes > 0 && fault.Catch(func() { slope = g.derive(n, 0) }) == nil {
			add(slope, numeric.AtZero, slopes-1)
		}
		if kind == numeric.AtZero {
			seen = append(seen, n)
		}
		part := f.with(n, n)
		list = append(list, numeric.Switch{F: func(x float64) float64 { return part.At(x) }, Kind: kind})
	}
	for _, n := range g.needed(f.root) {
		switch n.op {
		case OpLess, OpLessEqual, OpEqual, OpMin, OpMax:
			add(g.Sub(n.a, n.b), numeric.AtZero, 1)
		case OpAbs, OpSign:
			add(n.a, numeric.AtZero, 1)
		case OpFloor, OpCeil, OpTrunc:
			add(n.a, numeric.AtWhole, 1)
		case OpRound:
			add(g.Shift(0.5, n.a), numeric.AtWhole, 1)
		case OpMod:
			add(g.Div(n.a, n.b), numeric.AtWhole, 1)
		default:
		}
		if !all {
			continue
		}
		switch n.op {
		case OpSin, OpCos, OpTan:
			add(g.Shift(0.5, g.Scale(2/math.Pi, n.a)), numeric.Wave, 1)
			add(n, numeric.AtZero, 1)
		case OpGamma, OpLogGamma:
			add(g.Bin(OpMin, n.a, g.Num(0.5)), numeric.AtWhole, 0)
		case OpAsin, OpAcos, OpAtanh, OpAcosh, OpLog1p, OpQnorm:
			add(g.Shift(-1, g.Un(OpAbs, n.a)), numeric.AtZero, 0)
		case OpAdd, OpSub, OpLog:
			add(n, numeric.AtZero, 1)
		default:
		}
	}
	if all {
		add(f.root, numeric.AtZero, 2)
	}
	return list
}
