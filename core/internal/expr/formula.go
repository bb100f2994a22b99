// Package expr evaluates formulas, their logarithms and their derivatives.
//
// A formula is a graph in which constants are folded and repeated parts are
// shared. Logs and derivatives are further nodes of that graph. A node is
// compiled on first use to code that works on a block of points at a time.
package expr

import (
	"math"
	"slices"

	"variate/core/internal/fast"
	"variate/core/internal/value"
)

// Formula is a real function of its Variables: a formula, or the user's own
// function. It is a value.Function, and is not safe for concurrent use.
type Formula struct {
	Variables []string

	own value.Function // the user's function; then the rest is unused

	graph *Graph
	root  *Node
	// meaning is the same function as root, arranged for the careful form, which
	// gives a second opinion where root is not finite.
	meaning        *Node
	logged         bool // root is a quick log form
	code, fallback *program
	point          []float64
}

// Formula returns the function whose value is root.
func (g *Graph) Formula(root *Node, variables []string) *Formula {
	return &Formula{Variables: variables, graph: g, root: root, meaning: root}
}

// Own wraps the user's own function.
func Own(f value.Function, variables []string) *Formula {
	return &Formula{Variables: variables, own: f}
}

func (f *Formula) with(root, meaning *Node) *Formula {
	return &Formula{Variables: f.Variables, graph: f.graph, root: root, meaning: meaning}
}

// Symbolic reports whether f came from text, and so has derivatives.
func (f *Formula) Symbolic() bool { return f.own == nil }

// Uses reports whether f may depend on the variable of index i.
func (f *Formula) Uses(i int) bool {
	return f.own != nil || slices.ContainsFunc(f.graph.needed(f.root), func(n *Node) bool {
		return n.op == OpVar && int(n.k()) == i
	})
}

// Constant reports whether f depends on no variable, so that At needs no point.
func (f *Formula) Constant() bool {
	return f.own == nil && !f.root.varies
}

// Constants lists the numbers that f holds once it is simplified. They hint at
// where something happens.
func (f *Formula) Constants() (numbers []float64) {
	if f.own == nil {
		for _, n := range f.graph.needed(f.root) {
			if n.op == OpConst {
				numbers = append(numbers, n.k())
			}
		}
	}
	return numbers
}

// Log returns log f: −Inf where f is 0, NaN where f is negative or NaN. For a
// formula it is right even where f itself would overflow or underflow.
func (f *Formula) Log() *Formula {
	if f.own != nil {
		return f.then(fast.Log)
	}
	g := f.graph
	log := f.with(g.LogOf(f.root), g.Un(OpLog, f.root))
	log.logged = true
	return log
}

// LogAbs returns log |f|, in the manner of Log.
func (f *Formula) LogAbs() *Formula {
	if f.own != nil {
		return f.then(math.Abs).Log()
	}
	size := f.graph.Un(OpAbs, f.root)
	return f.with(size, size).Log()
}

// Sign returns the sign of f as −1 or 1, even where f underflows. It means
// nothing where LogAbs is −Inf or NaN.
func (f *Formula) Sign() *Formula {
	if f.own != nil {
		return f.then(func(x float64) float64 { return pick(x < 0, -1, 1) })
	}
	sign := f.graph.logForm(f.root, careful).sign
	return f.with(sign, nil)
}

// Derivative returns the partial derivative by the variable of index i, or nil
// if f is not Symbolic. It fails where f calls a function that has none.
func (f *Formula) Derivative(i int) *Formula {
	if f.own != nil {
		return nil
	}
	g := f.graph
	slope := g.derive(f.root, i)
	if f.root.wild && f.meaning != nil {
		// Where f overflows, f·(log f)′ cancels far less than the product rule.
		return f.with(slope, g.Mul(f.meaning, g.derive(g.logForm(f.meaning, quick).size, i)))
	}
	return f.with(slope, slope)
}

// composed is outer applied to the values of inner.
type composed struct {
	inner value.Function
	outer func(float64) float64
}

func (c composed) Eval(out []float64, vars ...[]float64) {
	c.inner.Eval(out, vars...)
	for i, y := range out {
		out[i] = c.outer(y)
	}
}

func (f *Formula) then(outer func(float64) float64) *Formula {
	return &Formula{Variables: f.Variables, own: composed{f.own, outer}}
}

func (f *Formula) compiled() *program {
	if f.code == nil {
		f.code = f.graph.compile(f.root)
	}
	return f.code
}

// Affine reports whether f is k·x + offset for one variable x, rounded after the product.
// Where that is finite, it is what At gives.
func (f *Formula) Affine() (variable int, k, offset float64, ok bool) {
	if f.own != nil {
		return 0, 0, 0, false
	}
	switch code := f.compiled().code; {
	case code[0].op != OpVar:
	case len(code) == 1:
		return int(code[0].k), 1, negativeZero, true
	case len(code) == 2 && code[1].op == OpAffine:
		return int(code[0].k), code[1].k, code[1].offset, true
	}
	return 0, 0, 0, false
}

// At returns the value at one point, the same that Eval gives.
func (f *Formula) At(point ...float64) float64 {
	if f.own != nil {
		// The user's function may call back into the library, so nothing is shared.
		cells := append(make([]float64, 1, len(point)+1), point...)
		vars := make([][]float64, len(point))
		for i := range vars {
			vars[i] = cells[i+1 : i+2]
		}
		f.own.Eval(cells[:1], vars...)
		return cells[0]
	}
	code := f.compiled()
	y := code.at(point)
	switch {
	case !finite(y):
		return f.retry(y, point)
	case code.overflowed && f.meaning != nil && slices.ContainsFunc(point, huge):
		// An overflow need not show in the result: x/sqrt(1 + x^2) comes out 0.
		if second := f.inLogs(point); math.Abs(second-y) > 1e-9*math.Abs(y) {
			return second
		}
	}
	return y
}

// Eval implements value.Function.
func (f *Formula) Eval(out []float64, vars ...[]float64) {
	if f.own != nil {
		f.own.Eval(out, vars...)
		return
	}
	const few = 4 // points that cost less one by one
	if len(out) <= few && len(vars) <= few {
		for i := range out {
			out[i] = f.At(f.gather(vars, i)...)
		}
		return
	}
	for from := 0; from < len(out); from += blockSize {
		n := min(blockSize, len(out)-from)
		ys := f.compiled().run(vars, from, n)
		if f.code.metHuge {
			for i := range n {
				ys[i] = f.At(f.gather(vars, from+i)...)
			}
		} else if !finite(ys.size(n)) {
			for i, y := range ys[:n] {
				if !finite(y) && !(y < 0 && f.logged && len(vars) == 1 && !extreme(vars[0][from+i])) {
					ys[i] = f.retry(y, f.gather(vars, from+i))
				}
			}
		}
		copy(out[from:], ys[:n])
	}
}

func (f *Formula) gather(vars [][]float64, i int) []float64 {
	f.point = f.point[:0]
	for _, xs := range vars {
		f.point = append(f.point, xs[i])
	}
	return f.point
}

// retry evaluates f in logs at a point where it gave y, which is not finite.
// exp(x)/(1 + exp(x)) is thus 1 at 1000, not NaN.
func (f *Formula) retry(y float64, point []float64) float64 {
	// In a quick log form only extreme arguments can underflow; elsewhere −Inf
	// is a true zero, which is too common to be looked at twice.
	if f.meaning == nil || y < 0 && f.logged && !slices.ContainsFunc(point, extreme) {
		return y
	}
	if second := f.inLogs(point); !math.IsNaN(second) {
		return second
	}
	return y
}

// inLogs is the value by the careful form.
func (f *Formula) inLogs(point []float64) float64 {
	if f.fallback == nil {
		f.fallback = f.graph.compile(f.graph.logForm(f.meaning, careful).value)
	}
	return f.fallback.at(point)
}

func extreme(x float64) bool { return math.Abs(x) > 1e9 || math.Abs(x) < 1e-9 }

// hugeSize is a little below where the largest mild power overflows.
const hugeSize = 1e36

func huge(x float64) bool { return math.Abs(x) > hugeSize && finite(x) }
