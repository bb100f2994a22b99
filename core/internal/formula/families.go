package formula

import (
	"math"
	"slices"
	"strings"

	"variate/core/internal/expr"
	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/signature"
)

// The density, cdf and quantile of a family as functions in a formula: R's
// dbeta(x, 2, 5), SciPy's beta.pdf(x, 2, 5), MATLAB's betapdf(x, 2, 5).

// use is one of a family's functions, with the ways to give its parameters.
type use struct {
	what       byte // 'd', 'p' or 'q'
	log, upper bool
	signatures []signature.Signature
}

// familyFunction finds what a name means, or returns nil.
func familyFunction(name string) *use {
	u := &use{}
	name = fault.Fold(name)
	words := strings.Split(name, ".")
	last := words[len(words)-1]
	if len(words) > 1 {
		last, u.log = strings.CutPrefix(last, "log")
		u.upper = strings.HasSuffix(last, "sf")
		if _, what := paired("pdf d pmf d cdf p sf p ppf q isf q", last, true); what != "" {
			u.what, u.signatures = what[0], signature.Find("stats."+words[len(words)-2])
		}
	} else if _, what := paired("pdf d cdf p inv q", name[max(len(name)-3, 0):], true); what != "" {
		u.what, u.signatures = what[0], signature.Find(name[:len(name)-3]+"rnd")
	} else if len(name) > 1 && strings.Contains("dpq", name[:1]) {
		u.what, u.signatures = name[0], signature.OfR(name[1:])
	}
	if len(u.signatures) == 0 {
		return nil
	}
	return u
}

func isOption(arg argument) bool { return among(arg.key, "log log.p lower.tail lower") }

func (p *Parser) familyCall(name Token, u *use, given []argument) *Term {
	var x *Term
	var keys []string
	var args, options []*Term
	for _, arg := range given {
		switch k, constant := arg.value.node.Number(); {
		case isOption(arg) && !constant:
			panic(p.Fault(arg.at, "%v must be TRUE or FALSE", arg.key))
		case isOption(arg):
			if options = append(options, term("named", arg.key, nil, arg.value)); arg.key[2] == 'g' {
				u.log = k != 0
			} else {
				u.upper = k == 0
			}
		case x == nil && (among(arg.key, " x q") || arg.key == "p" && u.what == 'q'):
			x = arg.value
		default:
			keys, args = append(keys, Canonical(arg.key)), append(args, arg.value)
		}
	}
	for _, s := range u.signatures {
		slots, misfit := s.Bind(keys)
		if misfit >= 0 || x == nil || !s.Complete(slots) {
			continue
		}
		shown, bound := []*Term{x}, map[string]*expr.Node{}
		for i, arg := range s.Args {
			if slots[i] >= 0 {
				bound[arg.Name] = args[slots[i]].node
				shown = append(shown, term("named", arg.Name, nil, args[slots[i]]))
			} else if arg.Default != "" {
				bound[arg.Name] = expand(p.g, arg.Default, nil)
			}
		}
		m := &member{g: p.g, name: name.Text, family: s.Family, params: map[string]*expr.Node{}}
		for _, pair := range s.Parameters(slots) {
			m.params[pair[0]] = expand(p.g, pair[1], bound)
		}
		n := term("call", name.Text, nil, append(shown, options...)...)
		if err := fault.Catch(func() { n.node = m.apply(u, x.node) }); err != nil {
			err.Code = fault.BadFormula
			panic(p.Locate(name, err))
		}
		return n
	}
	panic(p.Fault(name, "these arguments do not fit; write %v(x, %v), with a point in each decimal", name.Text, u.signatures[0].Usage()))
}

// member is a family with a node for each parameter that was given.
type member struct {
	g       *expr.Graph
	name    string
	family  *law.Family
	params  map[string]*expr.Node
	varying []string // the parameters that are not constant; they are operands 2 and 3

	dist *law.Dist // the last one built, or nil where the parameters were not valid
	at   [2]float64
}

// build makes the distribution where the varying parameters are b and c.
func (m *member) build(b, c float64) {
	a := m.family.NewArgs()
	a.Method = m.family.QuickMethod()
	for i := range m.family.Params {
		name := m.family.Params[i].Name
		if j := slices.Index(m.varying, name); j >= 0 {
			a.SetNum(i, [2]float64{b, c}[j])
		} else if n := m.params[name]; n != nil {
			k, _ := n.Number()
			a.SetNum(i, k)
		}
	}
	m.dist = a.Build()
}

// call is a node for a function of the distribution at x.
func (m *member) call(f *expr.Callee, x *expr.Node) *expr.Node {
	var operands [2]*expr.Node
	if len(m.varying) > len(operands) {
		panic(fault.New(fault.BadFormula, "at most two parameters of %v may vary", m.name))
	}
	for i, name := range m.varying {
		operands[i] = m.params[name]
	}
	return m.g.Call(f, x, operands[0], operands[1])
}

func (m *member) callee(of func(d *law.Dist, x float64) float64, slope func(n, x *expr.Node) *expr.Node) *expr.Callee {
	f := &expr.Callee{Name: m.name, Value: func(x, b, c float64) float64 {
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

func (m *member) apply(u *use, x *expr.Node) *expr.Node {
	g, side, sign := m.g, law.Side(u.upper), 1.0
	for i := range m.family.Params {
		if n := m.params[m.family.Params[i].Name]; n != nil {
			if _, constant := n.Number(); !constant {
				m.varying = append(m.varying, m.family.Params[i].Name)
			}
		}
	}
	if m.at[0] = math.NaN(); m.varying == nil {
		m.build(0, 0)
	}
	if u.upper {
		sign = -1
	}
	// rate is the slope of a cdf or a quantile, which on the integers is 0.
	rate := func(n *expr.Node) *expr.Node {
		if m.family.Group == law.DiscreteFamily {
			return g.Num(0)
		}
		return g.Scale(sign, n)
	}
	switch u.what {
	case 'd':
		return m.density(x, u.log)
	case 'q':
		if u.log {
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
	if u.log {
		f = f.Log
	}
	return m.call(f, x)
}

// density takes its values from the family's own law, and its slopes from the
// family's Density. Where parameters vary, Density gives both.
func (m *member) density(x *expr.Node, log bool) *expr.Node {
	g := m.g
	if m.varying != nil && m.family.Density != "" {
		n := g.LogOf(m.written(g, x, m.params))
		if log {
			return n
		}
		return g.Un(expr.OpExp, n)
	}
	slope := func(log bool) func(_, x *expr.Node) *expr.Node {
		if m.family.Density == "" {
			return nil
		}
		return func(_, x *expr.Node) *expr.Node {
			own, params := &expr.Graph{}, map[string]*expr.Node{}
			for name, n := range m.params {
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
func slopeOf(f *Formula) *expr.Callee {
	slope := f.Derivative(0)
	return &expr.Callee{
		Value: func(x, _, _ float64) float64 { return slope.At(x) },
		Slope: func(g *expr.Graph, _, x, _, _ *expr.Node) *expr.Node { return g.Call(slopeOf(slope), x, nil, nil) },
	}
}

// written is the family's Density at x, and NaN where a parameter is out of range.
func (m *member) written(g *expr.Graph, x *expr.Node, params map[string]*expr.Node) *expr.Node {
	bound, valid := map[string]*expr.Node{"x": x}, g.Num(1)
	for i := range m.family.Params {
		param := &m.family.Params[i]
		n := params[param.Name]
		if n == nil {
			n = g.Num(param.Default)
		}
		if bound[param.Name] = n; param.Kind != law.Real {
			r := param.Range()
			valid = g.Bin(expr.OpAnd, valid, g.Bin(expr.OpAnd, g.Bin(expr.OpLessEqual, g.Num(r.Min), n), g.Bin(expr.OpLessEqual, n, g.Num(r.Max))))
		}
	}
	text := m.family.Density
	if m.family.Group == law.DiscreteFamily {
		text = "(x == floor(x)) * " + text
	}
	return g.Tern(expr.OpIf, valid, expand(g, text, bound), g.Num(math.NaN()))
}
