package formula

import (
	"strconv"
	"strings"

	"variate/core/internal/expr"
)

// The grammar, from the loosest binding to the tightest. Only brackets, signs
// and powers recurse, and each counts towards the limit on nesting.

const comparisons = "< <= > >= == !="

// expression reads c ? a : b, a if c else b, and R's if (c) a else b.
func (p *Parser) expression() *Term {
	var first *Term
	t := p.Peek()
	if p.Accept("if") {
		if !p.Peek().Is("(") {
			panic(p.Fault(t, "write a choice as ifelse(condition, a, b)"))
		}
		first = p.primary()
	} else if first, t = p.disjunction(), p.Peek(); !p.Accept("?", "if") {
		return first
	}
	p.nest(t)
	condition, then, separator := first, p.expression(), ":"
	if t.Is("if") {
		separator = "else"
	}
	if t.Is("if") && t.From >= first.To {
		if !p.Peek().Is("else") && p.brackets+1 == p.pieceLevel {
			// It is the condition of a piece, which is read again as that.
			p.pos = t.From
			p.depth--
			return first
		}
		condition, then = then, first
	}
	if !p.Accept(separator) {
		panic(p.Unexpected(p.Peek(), `"`+separator+`"`))
	}
	otherwise := p.expression()
	p.depth--
	choice := term("cases", "", p.g.Tern(expr.OpIf, condition.node, then.node, otherwise.node), then, condition, otherwise)
	choice.From = first.From
	return choice
}

func (p *Parser) disjunction() *Term {
	n := p.conjunction()
	for p.brackets != p.barLevel && p.Accept("|") || p.Accept("or") {
		n = p.binary("or", n, p.conjunction())
	}
	return n
}

func (p *Parser) conjunction() *Term {
	n := p.negation()
	for t := p.Peek(); t.Among("& and"); t = p.Peek() {
		// It may part the columns of cases, or lead to "0 otherwise".
		if p.brackets == p.casesLevel && p.Raw(t) == "&" || p.rows && p.isWord(p.After(p.After(t)), otherwiseWords) {
			break
		}
		p.Next()
		n = p.binary("and", n, p.negation())
	}
	return n
}

func (p *Parser) negation() *Term {
	t := p.Peek()
	if !p.Accept("not") {
		return p.comparison()
	}
	p.nest(t)
	n := p.negation()
	p.depth--
	return p.spanned(t, term("not", "", p.g.Not(n.node), n))
}

// comparison reads a chain such as 0 < x < 1, which holds if every link does.
func (p *Parser) comparison() *Term {
	left := p.sum()
	if t := p.Peek(); t.Is("∈") || p.isWord(t, "in") {
		p.Next()
		return p.member(left)
	}
	chain, kind := left, "compare"
	for t := p.Peek(); t.Among(comparisons); t = p.Peek() {
		p.Next()
		right := p.sum()
		link := p.compared(t.Text, left, right)
		if kind == "chain" {
			link = p.g.Bin(expr.OpAnd, chain.node, link)
		}
		chain = term(kind, t.Text, link, chain, right)
		p.suspect(chain, left, right)
		left, kind = right, "chain"
	}
	return chain
}

func (p *Parser) sum() *Term {
	n := p.product()
	for t := p.Peek(); p.Accept("+", "-"); t = p.Peek() {
		if n.Text == "e" || n.Kind == "*" && n.Args[1].Text == "e" {
			p.doubtE(t)
		}
		n = p.binary(t.Text, n, p.product())
	}
	return n
}

// product reads factors, with or without a sign between them.
func (p *Parser) product() *Term {
	n := p.factor()
	for {
		t := p.Peek()
		if p.Accept("*", "/", "%%") {
			n = p.binary(t.Text, n, p.factor())
			continue
		}
		if t.Kind == Number && !p.followsFactor(t) {
			panic(p.missingOperator(t))
		} else if t.Kind != Number && !p.startsFactor(t) && !p.opensBars(t, n) {
			return n
		}
		next := p.factor()
		if n.Kind == "/" && !n.grouped && !next.isCondition() {
			below := n.Args[1]
			above, under, last := p.text[n.From:below.From], p.text[below.From:below.To], p.Since(t)
			panic(p.TwoWays(t, n.From, above+"("+under+"*"+last+")", "("+above+under+")*"+last))
		}
		n = p.binary("*", n, next)
	}
}

// followsFactor reports whether the number t needs no "*" before it: a power,
// as in choose(n, k) 0.3^k, or the 1 of an indicator.
func (p *Parser) followsFactor(t Token) bool {
	next := p.After(t)
	return (next.Is("^") || next.Kind == raised) && (t.Text[0] != '.' || t.From > p.pos) || t.Text == "1" && next.Among("_ ( [ {")
}

// startsFactor reports whether t begins a factor that needs no "*" before it.
func (p *Parser) startsFactor(t Token) bool {
	return t.Kind == Name && !p.isWord(t, conditionWords+" in "+otherwiseWords) || t.Among(`( { [ √ ⌊ ⌈ \frac \binom \sqrt \begin`)
}

// opensBars tells the first bar of 2|x| from the "or" of a|b. The next bar must
// come before any comparison, and what follows it must settle the matter.
func (p *Parser) opensBars(t Token, before *Term) bool {
	if !t.Is("|") || p.Raw(t) == "||" || p.brackets == p.barLevel {
		return false
	}
	closing := p.After(t)
	tight := closing.From == t.To && (len(p.Variables) < 2 || !before.varies)
	for depth := 0; !closing.Is("|") || depth > 0; closing = p.After(closing) {
		if closing.Among("( [ {") {
			depth++
		} else if closing.Among(") ] }") {
			depth--
		}
		if depth < 0 || closing.Kind == End || closing.Among(comparisons+" | \n ;") {
			return false
		}
	}
	next := p.After(closing)
	return tight || p.isCommand(t) || next.Kind != Number && !p.startsFactor(next) && !next.Among("! not")
}

// factor reads a power with any signs before it.
func (p *Parser) factor() *Term {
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
		n = term("negative", "", p.g.Scale(-1, n.node), n)
	case "√":
		if under := p.Since(operand); !operand.Among("( {") && p.startsFactor(next) && next.From == p.pos {
			p.factor()
			panic(p.TwoWays(next, t.From, "√("+p.Since(operand)+")", "√("+under+")*"+p.Since(next)))
		}
		n = p.applied("sqrt", n)
	case "!":
		// R applies ! to a whole comparison, JavaScript to the nearest operand.
		if p.startsFactor(next) || next.Kind == Symbol && strings.ContainsAny(next.Text, "<>=+-*/%") {
			panic(p.Fault(t, `R and JavaScript read this "!" differently; put it in brackets with all that it negates, as in (!(x > 1))`))
		}
		n = term("not", "", p.g.Not(n.node), n)
	}
	return p.spanned(t, n)
}

func (p *Parser) power() *Term {
	start := p.Peek()
	n := p.primary()
	for t := p.Peek(); t.Kind == raised || t.Is("!"); t = p.Peek() {
		if p.Next(); t.Kind == raised {
			n = p.binary("^", n, p.superscript(t))
		} else if p.Peek().Is("!") {
			panic(p.Fault(t, `"!!" can be read in two ways; write factorial(factorial(n)), or the double factorial with gamma`))
		} else {
			n = p.applied("factorial", n)
		}
		p.spanned(start, n)
	}
	t := p.Peek()
	if !p.Accept("^") {
		return n
	}
	p.nest(t)
	start = p.Peek()
	n = p.binary("^", n, p.factor())
	p.depth--
	// x^2(1-x), x^2exp(-x) and x^2e^-x are plain enough, but e^2x and e^-λx are not.
	if next := p.Peek(); next.Kind == Name && next.From == p.pos && !strings.ContainsAny(p.text[p.pos-1:p.pos], ")}]|") &&
		!p.isCall(next) && !p.isCommand(next) && !p.startsExponential(next) {
		exponent := p.Since(start)
		p.factor()
		panic(p.TwoWays(next, t.From, "^("+exponent+"*"+p.Since(next)+")", "^"+exponent+" * "+p.Since(next)))
	}
	return n
}

// superscript reads a raised exponent, in which each letter is a name.
func (p *Parser) superscript(t Token) (n *Term) {
	if x, err := strconv.ParseFloat(t.Text, 64); err == nil && !strings.ContainsAny(t.Text, "einx") {
		return p.constant(t.Text, x)
	}
	var text []byte
	letter := false
	for _, r := range t.Text {
		if letter && r >= '0' && r <= '9' {
			text = append(text, '^')
		}
		if text, letter = append(text, string(r)...), r > '9'; letter {
			text = append(text, ' ')
		}
	}
	if strings.HasSuffix(t.Text, "-") {
		panic(p.Fault(t, "only a part of this exponent is raised; write it all after ^ and in brackets, as in e^(-λx)"))
	}
	p.Within(string(text), t, func() { n = p.sum() })
	return n
}

func (p *Parser) primary() (n *Term) {
	t := p.Peek()
	switch {
	case (t.Text == "1" || t.Text == "I") && p.After(t).Is("_"):
		n = p.indicator()
	case t.Kind == Number:
		n = p.constant(t.Text, p.Next().number)
		p.doubtExponent(t)
	case t.Kind == Name && p.isCall(t):
		n = p.call(p.Next())
	case t.Kind == Name && p.takesBareArgument(t):
		n = p.bareCall(p.Next())
	case t.Kind == Name:
		t = p.runTogether(t)
		p.pos = t.To
		n = p.name(t)
		if t.Text == "PI" && p.Peek().Is("(") && p.After(p.Peek()).Is(")") { // as spreadsheets have it
			p.pos = p.After(p.Peek()).To
		}
	case t.Among("( { [ ⌊ ⌈"):
		n = p.group(t)
	case t.Is("|"):
		n = p.bars(t)
	case t.Among(`\frac \binom \sqrt`):
		n = p.construct()
		n.grouped = true
	case t.Is(`\begin`):
		outer := p.casesLevel
		p.casesLevel = p.brackets + 1
		p.inside(`\end`, func() { n = p.pieces(true) })
		p.casesLevel = outer
	default:
		panic(p.Unexpected(t, `a number, a name or "("`))
	}
	return p.spanned(t, n)
}

func closer(opening Token) string {
	_, closing := paired("( ) { } [ ] ⌊ ⌋ ⌈ ⌉", opening.Text, true)
	return closing
}

func (p *Parser) group(opening Token) (n *Term) {
	p.inside(closer(opening), func() {
		if n = p.expression(); p.Accept(`\over`) {
			n = p.binary("/", n, p.expression())
		} else if p.Accept(`\choose`) {
			n = p.applied("choose", n, p.expression())
		}
	})
	if _, rounding := paired("⌊ floor ⌈ ceil", opening.Text, true); rounding != "" {
		return p.applied(rounding, n)
	}
	n.grouped = true
	return n
}

// bars reads |x|. Two bars in a row are taken one at a time.
func (p *Parser) bars(opening Token) *Term {
	take := func(t Token) {
		if p.pos = t.To; p.Raw(t) == "||" {
			p.pos--
		}
	}
	take(opening)
	p.nest(opening)
	outer := p.barLevel
	p.barLevel = p.brackets
	n := p.sum()
	if !p.Peek().Is("|") {
		panic(p.Fault(opening, `this "|" is never closed; add a "|", or write abs(…)`))
	}
	take(p.Peek())
	p.barLevel = outer
	p.depth--
	return p.applied("abs", n)
}

// startsExponential reports whether t is the e of e^x.
func (p *Parser) startsExponential(t Token) bool { return t.Text == "e" && p.After(t).Is("^") }
