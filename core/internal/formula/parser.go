package formula

import (
	"runtime"
	"strings"

	"variate/core/internal/expr"
	"variate/core/internal/fault"
	"variate/core/internal/numeric"
	"variate/core/internal/value"
)

// Parser reads tokens and formulas from a text. It is exported for the
// notations in which formulas are embedded.
type Parser struct {
	// Variables are the names that the next formula may use.
	Variables []string
	// Lines makes a line break outside brackets a token.
	Lines bool
	// Last is what was read last.
	Last *Term

	parameter, text string
	latex           bool // the text has LaTeX's marks
	params          value.Object
	index           map[string]int // one more than the place of each of the first `indexed` Variables
	indexed         int
	aliases         []string              // other names for the Variables
	bound           map[string]*expr.Node // the arguments, in a function's own formula
	open            bool                  // any unknown name may be the variable
	unknown         []Token               // those names, as first met
	used            map[string]bool       // the constants of params that were met
	alone           map[string]int        // see standing
	doubt           string                // a warning
	slip            slip
	lower, upper    *Term // the last bounds that a comparison set on a variable

	g        *expr.Graph
	pos      int // where the next token is sought
	brackets int // how many are open
	depth    int
	// How many brackets were open at the innermost |…| and cases, or −1; and one
	// more than that at the innermost piece, or 0.
	barLevel, casesLevel, pieceLevel int
	rows                             bool   // a line break ends the condition being read
	host                             *place // where the text belongs, if it is Within another
	peeked                           Token
	peekedAt                         [2]int // what peeked depends on; zero before the first
}

type place struct {
	text  string
	token Token
}

// NewParser starts to read text, the value of the named parameter. params is
// nil or a value.Object of constants.
func NewParser(parameter, text string, params any) *Parser {
	if len(text) > fault.MaxText {
		panic(fault.New(fault.Limit, "%v is %v bytes long; the limit is %v", parameter, len(text), fault.MaxText).For(parameter))
	}
	p := &Parser{parameter: parameter, text: text, used: map[string]bool{}, index: map[string]int{}, barLevel: -1, casesLevel: -1}
	p.latex = strings.Contains(text, `\`) || strings.Contains(text, "^{")
	if params != nil {
		for _, f := range value.Record("params", params) {
			if x, ok := f.Value.(float64); !ok || !numeric.Finite(x) {
				panic(value.Wrong("params."+f.Key, "a finite number", f.Value).For("params"))
			}
			p.params = append(p.params, value.Field{Key: Canonical(f.Key), Value: f.Value})
		}
	}
	return p
}

// Peek returns the next token without consuming it.
func (p *Parser) Peek() Token {
	if state := [2]int{p.pos + 1, p.brackets}; state != p.peekedAt {
		p.peeked, p.peekedAt = p.scan(p.pos), state
	}
	return p.peeked
}

// After returns the token that follows t.
//
//go:noinline
func (p *Parser) After(t Token) Token { return p.scan(t.To) }

// Next consumes a token.
func (p *Parser) Next() Token {
	t := p.Peek()
	p.pos = t.To
	return t
}

// Accept consumes the next token if it is one of the symbols.
func (p *Parser) Accept(symbols ...string) bool {
	t := p.Peek()
	for _, symbol := range symbols {
		if t.Is(symbol) {
			p.pos = t.To
			return true
		}
	}
	return false
}

// Squared consumes a ^2, ^{2} or ² if one comes next.
func (p *Parser) Squared() bool {
	return p.Try(func() bool { return p.exponent() == "2" })
}

// exponent consumes a whole number as a power, and gives its text or "".
func (p *Parser) exponent() (text string) {
	if t := p.Next(); t.Kind == raised {
		return t.Text
	} else if !t.Is("^") {
		return ""
	}
	braces := p.Accept("{", "(")
	if p.Accept("-") {
		text = "-"
	}
	if t := p.Next(); t.Kind == Number && (!braces || p.Accept("}", ")")) {
		return text + t.Text
	}
	return ""
}

// Raw is t as it was typed.
//
//go:noinline
func (p *Parser) Raw(t Token) string { return p.text[t.From:t.To] }

// Since returns the text from the start of t to the last token consumed.
//
//go:noinline
func (p *Parser) Since(t Token) string { return p.text[t.From:max(p.pos, t.From)] }

// spanned makes n reach from t to the last token consumed.
func (p *Parser) spanned(t Token, n *Term) *Term {
	n.From, n.To = t.From, p.pos
	return n
}

// Try keeps what read consumes only if it gives true and does not fail.
func (p *Parser) Try(read func() bool) (ok bool) {
	before := *p
	if err := fault.Catch(func() { ok = read() }); err != nil && err.Code == fault.Limit {
		panic(err)
	}
	if !ok {
		before.alone = p.alone
		*p = before
	}
	return ok
}

// Within reads all of another text as if it stood at t, which gets the blame for
// any fault.
func (p *Parser) Within(text string, t Token, read func()) {
	outer := *p
	if p.host == nil {
		p.standing()
		p.host = &place{p.text, t}
	}
	p.text, p.pos, p.peekedAt = text, 0, [2]int{}
	read()
	p.End()
	p.text, p.pos, p.host, p.peekedAt = outer.text, outer.pos, outer.host, [2]int{}
}

// nest goes one level deeper; the caller takes depth down again.
func (p *Parser) nest(t Token) {
	if p.depth++; p.depth > fault.MaxNesting {
		panic(p.Locate(t, fault.New(fault.Limit, "this is nested more than %v deep; flatten it", fault.MaxNesting)))
	}
	// A JavaScript engine has room for some 2,000 of Go's frames, and each level
	// takes 15. Yielding unwinds the engine's stack and leaves Go's own intact.
	if p.depth%16 == 0 {
		runtime.Gosched()
	}
}

// List reads the opening bracket that comes next, then items separated by
// commas, then one of the closing brackets, which it returns.
func (p *Parser) List(closings string, item func()) Token {
	return p.inside(closings, func() {
		for !p.Peek().Among(closings) {
			if item(); !p.Accept(",") {
				return
			}
		}
	})
}

func (p *Parser) inside(closings string, read func()) Token {
	opening := p.Next()
	p.nest(opening)
	p.brackets++
	read()
	t := p.Peek()
	if usual, _, _ := strings.Cut(closings, " "); t.Kind == End {
		panic(p.Fault(opening, `this "%v" is never closed; add "%v"`, opening.Text, usual))
	} else if !t.Among(closings) {
		panic(p.Unexpected(t, `"`+usual+`"`))
	}
	p.pos = t.To
	p.brackets--
	p.depth--
	return t
}

// End refuses any text that is left.
func (p *Parser) End() {
	if t := p.Peek(); t.Kind != End {
		panic(p.Unexpected(t, "an operator or the end"))
	}
}

// Formula reads the longest formula that comes next.
func (p *Parser) Formula() *Formula {
	p.g = &expr.Graph{}
	p.Last = p.expression()
	return p.g.Formula(p.Last.node, p.Variables)
}

// Source reads the next formula, whatever names it uses, with any heading and
// condition, and returns its text.
func (p *Parser) Source() string {
	start, outer := p.Peek(), *p
	p.open, p.Variables, p.unknown, p.g = true, nil, nil, &expr.Graph{}
	p.Last = p.definition(false)
	p.aliases = outer.aliases
	p.open, p.Variables, p.unknown, p.params = outer.open, outer.Variables, outer.unknown, outer.params
	return p.Since(start)
}
