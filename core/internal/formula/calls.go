package formula

import (
	"slices"
	"strings"

	"variate/core/internal/builtin"
	"variate/core/internal/expr"
	"variate/core/internal/fault"
)

// isCall reports whether the name t starts a call. Where the user has a beta or
// a gamma of their own, a space before the bracket makes it a product. The
// letters β and γ are never functions.
func (p *Parser) isCall(t Token) bool {
	next := p.After(t)
	switch {
	case !next.Among("( { ["):
		return false
	case builtin.Released(t.Text) != nil:
		return next.From == t.To || !p.Defines(t.Text)
	case p.Defines(t.Text):
		return false
	}
	f, _ := builtin.Lookup(t.Text)
	// A name that also stands alone is the variable, as in phi(1 - phi).
	return (f != nil || familyFunction(t.Text) != nil) && (!p.open || p.standing()[Canonical(t.Text)] == 0)
}

// argument is one of a call's, with its name if it has one.
type argument struct {
	key   string
	at    Token
	value *Term
}

func (p *Parser) call(name Token) *Term {
	var given []argument
	p.List(closer(p.Peek()), func() {
		arg := argument{at: p.Peek()}
		if next := p.After(arg.at); arg.at.Kind == Name && next.Is("=") {
			arg.key, p.pos = arg.at.Text, next.To
		}
		if t := p.Peek(); isOption(arg) && fault.Among(t.Text, "T F") && !p.Defines(t.Text) {
			p.Next()
			_, word := paired("T TRUE F FALSE", t.Text, true)
			arg.value = p.lookup(word)
		} else {
			arg.value = p.expression()
		}
		given = append(given, arg)
	})
	f, exact := builtin.Lookup(name.Text)
	if use := familyFunction(name.Text); use != nil && (f == nil || slices.ContainsFunc(given, isOption)) {
		return p.familyCall(name, use, given)
	}
	args := p.match(name, f, given)
	if strings.HasPrefix(f.Names, "bessel") && !exact && given[0].key == "" {
		// R has x first; MATLAB and Mathematica have the order first.
		a, b := p.text[args[0].From:args[0].To], p.text[args[1].From:args[1].To]
		panic(p.TwoWays(name, name.From, f.Names+"("+b+", nu = "+a+")", f.Names+"("+a+", nu = "+b+")"))
	}
	if f.Usual() == "I" {
		if !args[0].isCondition() {
			panic(p.Fault(name, "an indicator needs a condition, as in (x > 0)"))
		}
		args[0].grouped = true
		return args[0]
	}
	return p.apply(f, args)
}

// match puts the given arguments in the function's order; one left out is nil.
func (p *Parser) match(name Token, f *builtin.Function, given []argument) []*Term {
	labels := f.Labels()
	usage := fault.Sprintf("%v(%v)", name.Text, labels)
	args := make([]*Term, len(labels))
	for _, arg := range given {
		slot := slices.Index(args, nil)
		switch {
		case arg.key != "":
			if slot = slices.Index(labels, arg.key); slot < 0 || args[slot] != nil {
				panic(p.Fault(arg.at, `"%v" is given twice or is not an argument; write %v`, arg.key, usage))
			}
		case slot >= 0:
		case f.Op == expr.OpMin || f.Op == expr.OpMax:
			args[0], slot = p.apply(f, slices.Clone(args)), 1
		default:
			panic(p.Fault(arg.at, "too many arguments for %v; a decimal takes a point, as in 1.5", usage))
		}
		args[slot] = arg.value
	}
	if missing := slices.Index(args[:max(f.Needed, 1)], nil); missing >= 0 {
		panic(p.Fault(name, "the argument %v is missing; write %v", labels[missing], usage))
	}
	return args
}

// applied calls the named function.
func (p *Parser) applied(name string, args ...*Term) *Term {
	f, _ := builtin.Lookup(name)
	return p.apply(f, args)
}

func (p *Parser) apply(f *builtin.Function, args []*Term) *Term {
	var nodes [3]*expr.Node
	var shown []*Term
	labels, bound := f.Labels(), map[string]*expr.Node{}
	for i, arg := range args {
		if arg == nil {
			continue
		}
		if nodes[i] = arg.node; f.Means != "" {
			bound[labels[i]] = arg.node
		}
		if i >= max(f.Needed, 1) || labels[i] == "nu" {
			arg = term("named", labels[i], nil, arg)
		}
		shown = append(shown, arg)
	}
	n := term("call", f.Usual(), nil, shown...)
	switch {
	case f.Means != "":
		n.node = expand(p.g, f.Means, bound)
	case f.Build != nil:
		n.node = f.Build(p.g, nodes[0], nodes[1], nodes[2])
	default:
		n.node = p.g.Tern(f.Op, nodes[0], nodes[1], nodes[2])
	}
	return n
}

// expand reads a formula of our own, in names that stand for nodes of g.
func expand(g *expr.Graph, text string, bound map[string]*expr.Node) *expr.Node {
	p := NewParser("formula", text, nil)
	p.g, p.bound = g, bound
	return p.expression().node
}

// takesBareArgument reports whether t is a function as in sin x or sin²(x).
func (p *Parser) takesBareArgument(t Token) bool {
	f := builtin.Released(t.Text)
	if p.isCommand(t) && t.Text[0] < 0x80 || strings.HasPrefix(t.Text, "log_") {
		f, _ = builtin.Lookup(t.Text)
	}
	next := p.After(t)
	return f != nil && f.Needed < 2 && t.Text != "gamma" && !p.Defines(t.Text) &&
		(next.Kind == Number || next.Kind == raised || next.Among("^ |") || p.startsFactor(next))
}

// inverses pairs the functions whose power −1 is their inverse with that inverse.
const inverses = "sin asin cos acos tan atan sinh asinh cosh acosh tanh atanh pnorm qnorm erf erfinv"

// bareCall reads sin x, sin 2πx, sin²(x) and Φ⁻¹(u). What follows an argument
// without brackets must leave no doubt where that ends.
func (p *Parser) bareCall(name Token) (n *Term) {
	f, _ := builtin.Lookup(name.Text)
	power := ""
	p.Try(func() bool { power = p.exponent(); return power != "" })
	if _, inverse := paired(inverses, f.Usual(), true); power == "-1" && inverse != "" {
		f, _ = builtin.Lookup(inverse)
		power = ""
	} else if strings.HasPrefix(power, "-") || p.Peek().Is("^") {
		if t := p.Peek(); f.Op == expr.OpExp {
			panic(p.Offer(p.Fault(name, "write e^ or exp, but not both"), name.From, t.To, "e^"))
		}
		panic(p.Fault(name, "put the power after the argument, as in %v(x)^2", name.Text))
	}
	p.nest(name)
	start := p.Peek()
	head := p.text[name.From:p.pos]
	isFunction := func(t Token) bool { return t.Kind == Name && (p.isCall(t) || p.takesBareArgument(t)) }
	if start.Among("( { [") {
		n = p.primary()
	} else {
		n = p.power()
		for t := p.Peek(); !n.varies && t.Kind == Name && p.startsFactor(t) && !isFunction(t); t = p.Peek() {
			n = p.binary("*", n, p.power())
		}
		inside, t := p.Since(start), p.Peek()
		if t.Is("(") && p.After(p.After(p.After(t))).Is("=") {
			panic(p.Fault(name, "this is the logarithm of a function; give it as logpdf, or put all after \"=\" in exp(…)"))
		}
		if t.Is("/") || t.Is("*") && !n.varies || p.startsFactor(t) && !isFunction(t) && !p.startsExponential(t) {
			p.Accept("/", "*")
			p.factor()
			panic(p.TwoWays(t, name.From, head+"("+p.Since(start)+")", head+"("+inside+")"+p.Since(start)[len(inside):]))
		}
	}
	p.depth--
	if n = p.apply(f, []*Term{n}); power != "" {
		n = p.binary("^", n, p.superscript(Token{Text: power, From: name.From, To: name.To}))
	}
	return n
}
