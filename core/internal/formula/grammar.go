package formula

import (
	"strings"

	"variate/core/internal/expr"
)

// The grammar, from the loosest binding to the tightest. Only brackets, signs
// and powers recurse, and each counts towards the limit on nesting.

// expression reads c ? a : b and a if c else b.
func (p *Parser) expression() *expr.Node {
	n, t := p.disjunction(), p.Peek()
	if !p.Accept("?", "if") {
		return n
	}
	p.nest(t)
	condition, then, separator := n, p.expression(), ":"
	if t.Is("if") {
		condition, then, separator = then, n, "else"
	}
	if !p.Accept(separator) {
		panic(p.Unexpected(p.Peek(), `"`+separator+`"`))
	}
	n = p.g.Tern(expr.OpIf, condition, then, p.expression())
	p.depth--
	return n
}

func (p *Parser) disjunction() *expr.Node {
	n := p.conjunction()
	for p.Accept("|", "or") {
		n = p.g.Bin(expr.OpOr, n, p.conjunction())
	}
	return n
}

func (p *Parser) conjunction() *expr.Node {
	n := p.negation()
	for p.Accept("&", "and") {
		n = p.g.Bin(expr.OpAnd, n, p.negation())
	}
	return n
}

func (p *Parser) negation() *expr.Node {
	t := p.Peek()
	if !p.Accept("not") {
		return p.comparison()
	}
	p.nest(t)
	n := p.g.Not(p.negation())
	p.depth--
	return n
}

// comparison reads a chain such as 0 < x < 1, which holds if every link does.
func (p *Parser) comparison() *expr.Node {
	g, left := p.g, p.sum()
	var chain *expr.Node
	for t := p.Peek(); p.Accept("<", "<=", ">", ">=", "==", "!="); t = p.Peek() {
		right := p.sum()
		a, b, o := left, right, expr.OpLess
		if t.Text[0] == '>' {
			a, b = b, a
		}
		if t.Is("==") || t.Is("!=") {
			o = expr.OpEqual
		} else if len(t.Text) == 2 {
			o = expr.OpLessEqual
		}
		link := g.Bin(o, a, b)
		if t.Is("!=") {
			link = g.Not(link)
		}
		if chain != nil {
			link = g.Bin(expr.OpAnd, chain, link)
		}
		chain, left = link, right
	}
	if chain == nil {
		return left
	}
	return chain
}

func (p *Parser) sum() *expr.Node {
	n := p.product()
	for t := p.Peek(); p.Accept("+", "-"); t = p.Peek() {
		if t.Is("+") {
			n = p.g.Add(n, p.product())
		} else {
			n = p.g.Sub(n, p.product())
		}
	}
	return n
}

// product reads factors, with or without a sign between them.
func (p *Parser) product() *expr.Node {
	start := p.Peek()
	n := p.factor()
	var divisor *Token // the start of the last factor, if it divides
	for {
		switch t := p.Peek(); {
		case p.Accept("*"):
			n, divisor = p.g.Mul(n, p.factor()), nil
		case p.Accept("/"):
			next := p.Peek()
			n, divisor = p.g.Div(n, p.factor()), &next
		case p.Accept("%%"):
			n, divisor = p.g.Bin(expr.OpMod, n, p.factor()), nil
		case t.Kind == Number && (!p.After(t).Is("^") || t.Text[0] == '.' && t.From == p.pos):
			// Only a power may follow so, as in choose(n, k) 0.3^k.
			panic(p.Fault(t, `an operator is missing before %v; write "*" to multiply or "^" for a power`, t.Text))
		case !startsFactor(t) && t.Kind != Number:
			return n
		case divisor != nil:
			above, below := p.text[start.From:divisor.From], p.Since(*divisor)
			p.factor()
			panic(p.Fault(t, `"%v" can be read in two ways; write %v(%v*%v) or (%v%v)*%v`,
				p.Since(start), above, below, p.Since(t), above, below, p.Since(t)))
		default:
			n = p.g.Mul(n, p.factor())
		}
	}
}

// startsFactor reports whether t begins a factor that needs no "*" before it.
func startsFactor(t Token) bool { return t.Kind == Name || t.Is("(") || t.Is("{") || t.Is("√") }

// factor reads a power with any signs before it.
func (p *Parser) factor() *expr.Node {
	t := p.Peek()
	if !p.Accept("-", "+", "!", "√") {
		return p.power()
	}
	p.nest(t)
	operand := p.Peek()
	n := p.factor()
	p.depth--
	switch next := p.Peek(); t.Text {
	case "-":
		return p.g.Scale(-1, n)
	case "√":
		if !operand.Is("(") && !operand.Is("{") && startsFactor(next) && next.From == p.pos {
			panic(p.Fault(next, "it is not clear how far the √ reaches; write √(…) around all that is under it"))
		}
		return p.g.Un(expr.OpSqrt, n)
	case "!":
		// R applies ! to a whole comparison, JavaScript to the nearest operand.
		if startsFactor(next) || next.Kind == Symbol && strings.ContainsAny(next.Text, "<>=+-*/%") {
			panic(p.Fault(t, `R and JavaScript read this "!" differently; put it in brackets with all that it negates, as in (!(x > 1))`))
		}
		return p.g.Not(n)
	}
	return n
}

func (p *Parser) power() *expr.Node {
	g, n := p.g, p.primary()
	for t := p.Peek(); t.Kind == raised || t.Is("!"); t = p.Peek() {
		if p.Next(); t.Kind == raised {
			n = g.Bin(expr.OpPow, n, g.Num(t.number))
		} else if p.Peek().Is("!") {
			panic(p.Fault(t, `"!!" can be read in two ways; write factorial(factorial(n)), or the double factorial with gamma`))
		} else {
			n = g.Un(expr.OpGamma, g.Shift(1, n))
		}
	}
	t := p.Peek()
	if !p.Accept("^") {
		return n
	}
	p.nest(t)
	start := p.Peek()
	n = g.Bin(expr.OpPow, n, p.factor())
	p.depth--
	// x^2(1-x) and x^2exp(-x) are plain enough, but e^2x and e^-λx are not.
	last := p.text[p.pos-1]
	if next := p.Peek(); next.Kind == Name && next.From == p.pos && last != ')' && last != '}' && !p.isCall(next) {
		exponent := p.Since(start)
		panic(p.Fault(next, `"^%v%v" can be read in two ways; write ^(%v*%v) or ^%v * %v`,
			exponent, next.Text, exponent, next.Text, exponent, next.Text))
	}
	return n
}

func (p *Parser) primary() (n *expr.Node) {
	switch t := p.Peek(); {
	case t.Kind == Number:
		return p.g.Num(p.Next().number)
	case t.Kind == Name && p.isCall(t):
		return p.call(p.Next())
	case t.Kind == Name:
		return p.name(p.Next())
	case t.Is("("):
		p.inside(")", func() { n = p.expression() })
	case t.Is("{"):
		p.inside("}", func() { n = p.expression() })
	default:
		panic(p.Unexpected(t, `a number, a name or "("`))
	}
	return n
}
