package builtin

import (
	"math"
	"slices"

	"variate/core/internal/expr"
	"variate/core/internal/fault"
	"variate/core/internal/law"
)

// Use names one of a family's functions.
type Use struct {
	What       byte // 'd', 'p' or 'q', as in R
	Log, Upper bool
}

// Member is a family with a node for each parameter that was given.
type Member struct {
	Graph  *expr.Graph
	Name   string // as it was called
	Family *law.Family
	Params map[string]*expr.Node
	// Expand reads the family's Density, in names that stand for nodes of g.
	Expand func(g *expr.Graph, text string, bound map[string]*expr.Node) *expr.Node

	varying []string // the parameters that are not constant; they are operands 2 and 3

	dist *law.Dist // the last one built, or nil where the parameters were not valid
	at   [2]float64
}

// build makes the distribution where the varying parameters are b and c.
func (m *Member) build(b, c float64) {
	a := m.Family.NewArgs()
	a.Method = m.Family.QuickMethod()
	for i := range m.Family.Params {
		name := m.Family.Params[i].Name
		if j := slices.Index(m.varying, name); j >= 0 {
			a.SetNum(i, [2]float64{b, c}[j])
		} else if n := m.Params[name]; n != nil {
			k, _ := n.Number()
			a.SetNum(i, k)
		}
	}
	m.dist = a.Build()
}

// call is a node for a function of the distribution at x.
func (m *Member) call(f *expr.Callee, x *expr.Node) *expr.Node {
	var operands [2]*expr.Node
	if len(m.varying) > len(operands) {
		panic(fault.New(fault.BadFormula, "at most two parameters of %v may vary", m.Name))
	}
	for i, name := range m.varying {
		operands[i] = m.Params[name]
	}
	return m.Graph.Call(f, x, operands[0], operands[1])
}

func (m *Member) callee(of func(d *law.Dist, x float64) float64, slope func(n, x *expr.Node) *expr.Node) *expr.Callee {
	f := &expr.Callee{Name: m.Name, Value: func(x, b, c float64) float64 {
		if at := [2]float64{b, c}; m.varying != nil && at != m.at {
			m.dist, m.at = nil, at
			_ = fault.Catch(func() { m.build(b, c) }) // R too gives NaN
		}
		if m.dist == nil {
			return math.NaN()
		}
		return of(m.dist, x)
	}}
	if slope != nil {
		f.Slope = func(_ *expr.Graph, n, x, _, _ *expr.Node) *expr.Node { return slope(n, x) }
	}
	return f
}

// Apply is the node for one of the functions at x.
func (m *Member) Apply(u Use, x *expr.Node) *expr.Node {
	g, side, sign := m.Graph, law.Side(u.Upper), 1.0
	for i := range m.Family.Params {
		if n := m.Params[m.Family.Params[i].Name]; n != nil {
			if _, constant := n.Number(); !constant {
				m.varying = append(m.varying, m.Family.Params[i].Name)
			}
		}
	}
	if m.at[0] = math.NaN(); m.varying == nil {
		m.build(0, 0)
	}
	if u.Upper {
		sign = -1
	}
	// rate is the slope of a cdf or a quantile, which on the integers is 0.
	rate := func(n *expr.Node) *expr.Node {
		if m.Family.Group == law.DiscreteFamily {
			return g.Num(0)
		}
		return g.Scale(sign, n)
	}
	switch u.What {
	case 'd':
		return m.density(x, u.Log)
	case 'q':
		if u.Log {
			x = g.Un(expr.OpExp, x)
		}
		return m.call(m.callee(func(d *law.Dist, p float64) float64 {
			if !(p >= 0 && p <= 1) {
				return math.NaN()
			}
			return d.Inverse(p, side)
		}, func(n, _ *expr.Node) *expr.Node { return rate(g.Div(g.Num(1), m.density(n, false))) }), x)
	}
	f := m.callee(func(d *law.Dist, x float64) float64 { return d.Tail(x, side) },
		func(_, x *expr.Node) *expr.Node { return rate(m.density(x, false)) })
	f.Log = m.callee(func(d *law.Dist, x float64) float64 { return d.LogTail(x, side) },
		func(n, x *expr.Node) *expr.Node { return rate(g.Un(expr.OpExp, g.Sub(m.density(x, true), n))) })
	if u.Log {
		f = f.Log
	}
	return m.call(f, x)
}

// density takes its values from the family's own law, and its slopes from the
// family's Density. Where parameters vary, Density gives both.
func (m *Member) density(x *expr.Node, log bool) *expr.Node {
	g := m.Graph
	if m.varying != nil && m.Family.Density != "" {
		n := g.LogOf(m.written(g, x, m.Params))
		if log {
			return n
		}
		return g.Un(expr.OpExp, n)
	}
	slope := func(log bool) func(_, x *expr.Node) *expr.Node {
		if m.Family.Density == "" {
			return nil
		}
		return func(_, x *expr.Node) *expr.Node {
			own, params := &expr.Graph{}, map[string]*expr.Node{}
			for name, n := range m.Params {
				k, _ := n.Number()
				params[name] = own.Num(k)
			}
			f := own.Formula(m.written(own, own.Variable(0), params), nil)
			if log {
				f = f.Log()
			}
			return g.Call(slopeOf(f), x, nil, nil)
		}
	}
	f := m.callee((*law.Dist).PDF, slope(false))
	if f.Log = m.callee((*law.Dist).LogPDF, slope(true)); log {
		f = f.Log
	}
	return m.call(f, x)
}

// slopeOf is the derivative of a formula of one variable, as a function to call.
func slopeOf(f *expr.Formula) *expr.Callee {
	slope := f.Derivative(0)
	return &expr.Callee{
		Value: func(x, _, _ float64) float64 { return slope.At(x) },
		Slope: func(g *expr.Graph, _, x, _, _ *expr.Node) *expr.Node { return g.Call(slopeOf(slope), x, nil, nil) },
	}
}

// written is the family's Density at x, and NaN where a parameter is out of range.
func (m *Member) written(g *expr.Graph, x *expr.Node, params map[string]*expr.Node) *expr.Node {
	bound, valid := map[string]*expr.Node{"x": x}, g.Num(1)
	for i := range m.Family.Params {
		param := &m.Family.Params[i]
		n := params[param.Name]
		if n == nil {
			n = g.Num(param.Default)
		}
		if bound[param.Name] = n; param.Kind != law.Real {
			r := param.Range()
			valid = g.Bin(expr.OpAnd, valid, g.Bin(expr.OpAnd, g.Bin(expr.OpLessEqual, g.Num(r.Min), n), g.Bin(expr.OpLessEqual, n, g.Num(r.Max))))
		}
	}
	text := m.Family.Density
	if m.Family.Group == law.DiscreteFamily {
		text = "(x == floor(x)) * " + text
	}
	return g.Tern(expr.OpIf, valid, m.Expand(g, text, bound), g.Num(math.NaN()))
}
