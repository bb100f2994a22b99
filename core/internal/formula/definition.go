package formula

import (
	"math"
	"slices"

	"variate/core/internal/builtin"
	"variate/core/internal/expr"
	"variate/core/internal/fault"
	"variate/core/internal/value"
)

// A whole formula may start with a heading, as in f(x) = …, and may come in
// pieces, each with its condition.

const (
	conditionWords = "for when where on with"
	otherwiseWords = "otherwise elsewhere"
)

// definition reads a whole formula. One that is not alone in its text is followed
// by other parameters, after a comma.
func (p *Parser) definition(alone bool) (n *Term) {
	p.Accept("=")
	headed := false
	for range 3 { // as in f = function(x)
		headed = p.Try(func() bool { return p.heading(alone) }) || headed
	}
	body := func() {
		if headed && p.isWord(p.Peek(), "return") {
			p.Next()
		}
		n = p.pieces(alone)
	}
	if !headed || !p.Peek().Is("{") || !p.Try(func() bool { p.inside("}", body); return p.Peek().Kind == End || !alone }) {
		body()
	}
	if alone {
		p.Accept(".")
	}
	return n
}

// heading reads f(x) =, y =, function(x), def f(x):, lambda x:, x => or @(x).
func (p *Parser) heading(alone bool) bool {
	if p.isWord(p.Peek(), "const let") {
		p.Next()
	}
	t := p.Peek()
	switch {
	case t.Is("@") || p.isWord(t, "function def"):
		if p.Next(); p.Peek().Kind == Name {
			p.Next()
		}
		return p.Accept("(") && p.arguments(")") && (t.Text != "def" || p.Accept(":"))
	case t.Text == "lambda" && p.After(t).Kind == Name:
		p.Next()
		return p.arguments(":")
	case p.Accept("("):
		return p.arguments(")") && p.Accept("↦")
	case t.Kind != Name || p.variable(Canonical(t.Text)) >= 0 && !p.After(t).Is("↦"):
		return false
	case p.After(t).Is("↦"):
		return p.arguments("↦")
	}
	if p.Next(); fault.Among(t.Text, "log ln") && p.Peek().Kind == Name && fault.Among(p.parameter, "logpdf logpmf") {
		t = p.Next()
	}
	p.Try(func() bool { return p.exponent() == "-1" })
	switch {
	case p.Accept("("):
		return (builtin.Released(t.Text) == nil || t.Text == "Φ") && p.arguments(")") && p.Accept("=", "∝")
	case p.Accept("<"):
		return p.Accept("-") && (p.Peek().Is("@") || p.Peek().Text == "function")
	}
	// x = 1 and x = x^2 are comparisons that lack a sign.
	return alone && p.Accept("=", "∝") && p.lookup(Canonical(t.Text)) == nil &&
		p.standing()[Canonical(t.Text)] <= 1 && (!p.open || p.hasOtherName(t.Text))
}

// arguments reads a heading's names, up to the closing symbol, and makes them the
// variables. A name may have a default, in P(X = k) the second name counts,
// and in p(θ | y) only the first.
func (p *Parser) arguments(closing string) bool {
	var names []string
	for given := false; !p.Accept(closing); {
		t := p.Next()
		if t.Kind == Name && p.Peek().Among("= <=") && p.After(p.Peek()).Kind == Name {
			p.Next()
			t = p.Next()
		}
		if t.Kind != Name {
			return false
		}
		if name := Canonical(t.Text); p.Accept("=") {
			x, ok := p.sum().node.Number()
			if p.params = append(slices.Clip(p.params), value.Field{Key: name, Value: x}); !ok {
				return false
			}
		} else if p.params.Get(name) == nil && (!given || len(names) == 0) {
			names = append(names, t.Text)
		}
		if !p.Accept(",") {
			given = p.Accept(";", "|") || given
		}
	}
	switch {
	case len(names) == 0:
	case p.open:
		p.aliases = names
	case !slices.ContainsFunc(names, func(name string) bool { return p.variable(Canonical(name)) < 0 }):
	case len(names) == len(p.Variables):
		p.aliases = names
	default:
		return false
	}
	return true
}

// isWord reports whether t is one of the words, and not a name of the user's.
func (p *Parser) isWord(t Token, words string) bool {
	if t.Kind != Name || !fault.Among(t.Text, words) || p.Defines(t.Text) {
		return false
	}
	next := p.After(t)
	return t.Text != "where" || !next.Is("(") || next.From > t.To
}

// separated consumes what may stand between a value and its condition, or between
// two pieces. It returns the last such token, or one of kind End.
func (p *Parser) separated() (last Token) {
	for t := p.Peek(); t.Among(", ; : & \n if and") || p.isWord(t, conditionWords); t = p.Peek() {
		last = p.Next()
	}
	return last
}

// pieces reads a value, or values that each have a condition: 3x^2, 0 < x < 1.
func (p *Parser) pieces(alone bool) *Term {
	outer := p.pieceLevel
	p.pieceLevel = p.brackets + 1
	defer func() { p.pieceLevel = outer }()
	var rows []*Term // values and conditions in turn
	var lower, upper *Term
	for {
		p.slip = slip{}
		val := p.expression()
		p.refuseSlip(val)
		rows = append(rows, val)
		if p.Try(func() bool { p.separated(); return p.otherwise() }) {
			p.separated()
			break
		}
		p.lower, p.upper = nil, nil
		condition := p.conditions(val, alone)
		if condition == nil {
			if t := p.Peek(); len(rows) > 1 {
				panic(p.Fault(t, `say where this last piece holds, or add "otherwise"`))
			}
			p.Try(func() bool { p.separated(); return p.Peek().Kind == End || p.Peek().Among(`} \end`) })
			return val
		}
		if rows, upper = append(rows, condition), p.upper; lower == nil {
			lower = p.lower
		}
		if !alone || p.separated().Kind == End && !p.Accept("else") || p.Peek().Kind == End || p.Peek().Among(`. } \end`) {
			rows = p.elsewhere(rows, lower, upper)
			break
		}
		if p.otherwise() {
			rows = append(rows, p.expression())
			break
		}
	}
	n := rows[len(rows)-1].node
	for i := len(rows) - 3; i >= 0; i -= 2 {
		n = p.g.Tern(expr.OpIf, rows[i+1].node, rows[i].node, n)
	}
	return term("cases", "", n, rows...)
}

func (p *Parser) otherwise() bool {
	if p.isWord(p.Peek(), otherwiseWords) {
		return p.Next().Kind == Name
	}
	return p.Accept("else")
}

// conditions reads all that must hold for the value just read, or returns nil.
func (p *Parser) conditions(val *Term, alone bool) (all *Term) {
	for more := true; more; {
		first := p.Peek()
		read := func() bool {
			last := p.separated()
			if last.Kind == End || all != nil && !first.Is(",") && first.Kind != Name {
				return false
			}
			p.rows, p.peekedAt = true, [2]int{}
			c := p.condition(last, alone)
			p.rows = false
			// 0,5 < x is a decimal comma.
			decimal := p.betweenDigits(first) && (val.Kind == "number" || val.isCondition() || c.Kind == "compare" && !c.Args[0].node.Is(0))
			switch {
			case !c.isCondition() || decimal || all == nil && !c.varies && p.casesLevel < 0:
				return false
			case all == nil:
				all = c
			default:
				all = p.binary("and", all, c)
			}
			return true
		}
		// After a word a condition must follow, so a fault in it is worth telling.
		announced := all == nil && (first.Kind == Name || first.Is("if") || alone && first.Among(", &") && !p.betweenDigits(first) && p.After(first).Kind != End)
		if !announced {
			more = p.Try(read)
		} else if more = read(); !more {
			p.pos = first.From
		}
	}
	return all
}

// condition reads one condition, which may be "on [0, 1]" or "k = 0, 1, 2, …".
func (p *Parser) condition(before Token, alone bool) *Term {
	if before.Text == "on" && p.Peek().Among("( [") {
		return p.member(p.theVariable())
	}
	c := p.disjunction()
	if alone && c.Kind == "name" && p.Accept("=") {
		return p.enumeration(c)
	}
	return c
}

// theVariable stands for the first variable where the text does not name it.
func (p *Parser) theVariable() *Term {
	n := term("name", append(p.Names(), "x")[0], p.g.Variable(0))
	n.varies = true
	return n
}

// member reads the interval or the set in x ∈ [0, 1) or k ∈ {1, 2, …}.
func (p *Parser) member(x *Term) (n *Term) {
	opening := p.Peek()
	if opening.Is("{") {
		p.inside("}", func() { n = p.enumeration(x) })
		return n
	}
	if opening.Text == "R" && !p.After(opening).Among("^ _ +") {
		p.Next()
		return term("in", "()", p.g.Num(1), x, p.constant("-∞", 0), p.constant("∞", 0))
	}
	var ends []*Term
	closing := opening
	if opening.Among("( [") {
		closing = p.List(") ]", func() { ends = append(ends, p.sum()) })
	}
	if len(ends) != 2 {
		panic(p.Fault(opening, "expected an interval, such as [0, 1] or (0, Inf)"))
	}
	_, above := paired("( < [ <=", opening.Text, true)
	_, below := paired(") < ] <=", closing.Text, true)
	both := p.g.Bin(expr.OpAnd, p.compared(above, ends[0], x), p.compared(below, x, ends[1]))
	return term("in", opening.Text+closing.Text, both, x, ends[0], ends[1])
}

// enumeration reads the values in k = 1, 2, 3 or k = 0, 1, …, n.
func (p *Parser) enumeration(k *Term) *Term {
	g := p.g
	items := []*Term{k, p.sum()}
	next := func() bool {
		return p.Try(func() bool {
			if !p.Accept(",") && items[len(items)-1].Kind != "dots" {
				return false
			}
			item := p.sum()
			x, constant := item.node.Number()
			if constant = constant && x == math.Floor(x); constant {
				items = append(items, item)
			}
			return constant && !p.Peek().Among(comparisons)
		})
	}
	for n := len(items); ; n++ {
		if !next() {
			items = items[:n]
			break
		}
	}
	holds := g.Num(0)
	if !p.Try(func() bool { p.Accept(","); return p.Accept("…") }) {
		for _, item := range items[1:] {
			holds = g.Bin(expr.OpOr, holds, p.compared("==", k, item))
		}
		return term("in", "{}", holds, items...)
	}
	step := g.Num(1)
	if len(items) > 2 {
		step = g.Sub(items[2].node, items[1].node)
	}
	onGrid := g.Bin(expr.OpEqual, g.Bin(expr.OpMod, g.Sub(k.node, items[1].node), step), g.Num(0))
	holds = g.Bin(expr.OpAnd, onGrid, p.compared(">=", k, items[1]))
	items = append(items, term("dots", "", nil))
	if n := len(items); next() {
		holds = g.Bin(expr.OpAnd, holds, p.compared("<=", k, items[n]))
	} else {
		items = items[:n]
	}
	return term("in", "{}", holds, items...)
}

// elsewhere adds the value where no piece holds, which depends on what the formula
// is. lower and upper are the outermost bounds on the variable, or nil.
func (p *Parser) elsewhere(rows []*Term, lower, upper *Term) []*Term {
	x := p.theVariable()
	at := func(val *Term, sign string, bound *Term) {
		if bound != nil {
			rows = append(rows, val, term("compare", sign, p.compared(sign, x, bound), x, bound))
		}
	}
	switch {
	case fault.Among(p.parameter, "logpdf logpmf"):
		return append(rows, p.constant("-∞", math.Inf(-1)))
	case fault.Among(p.parameter, "map inverse quantile"):
		// A function's domain is taken with its ends, where limits are sought.
		last := rows[len(rows)-2]
		at(rows[0], "==", lower)
		at(last, "==", upper)
		return append(rows, term("text", "undefined", p.g.Num(math.NaN())))
	case p.parameter == "cdf":
		at(p.constant("1", 1), ">=", upper)
	}
	return append(rows, p.constant("0", 0))
}

// indicator reads 1_{x > 0} and I_{[0, 1]}(x).
func (p *Parser) indicator() (n *Term) {
	t := p.Next()
	p.Next()
	set := p.pos
	// The variable follows the interval, which is read again once it is known.
	interval := func(x *Term) {
		p.pos = set
		braces := p.Accept("{")
		if n = p.member(x); braces && !p.Accept("}") {
			panic(p.Unexpected(p.Peek(), `"}"`))
		}
	}
	if p.nest(t); p.plainInterval() {
		x := p.theVariable()
		interval(x)
		if p.Peek().Is("(") {
			x = p.primary()
			end := p.pos
			interval(x)
			p.pos = end
		}
	} else if n = p.primary(); !n.isCondition() {
		panic(p.Fault(t, "an indicator needs a condition, as in (x > 0)"))
	}
	p.depth--
	n.grouped = true
	return n
}

// plainInterval reports whether an interval with no brackets in it comes next.
func (p *Parser) plainInterval() bool {
	t := p.Peek()
	if t.Is("{") {
		t = p.After(t)
	}
	if !t.Among("( [") {
		return false
	}
	comma := false
	for t = p.After(t); t.Kind != End && !t.Among("( [ { _ ) ]"); t = p.After(t) {
		comma = comma || t.Is(",")
	}
	return comma && t.Among(") ]")
}
