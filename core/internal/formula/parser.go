package formula

import (
	"runtime"
	"slices"

	"variate/core/internal/expr"
	"variate/core/internal/fault"
	"variate/core/internal/value"
)

// Parser reads tokens and formulas from a text. It is exported for the
// notations in which formulas are embedded.
type Parser struct {
	// Variables are the names that the next formula may use.
	Variables []string
	// Lines makes a line break outside brackets a token.
	Lines bool

	parameter, text string
	params          value.Object
	open            bool            // any unknown name may be the variable
	unknown         []Token         // those names, as first met
	used            map[string]bool // the constants of params that were met

	g        *expr.Graph
	pos      int // where the next token is sought
	brackets int // how many are open
	depth    int
	peeked   Token
	peekedAt [2]int // what peeked depends on; zero before the first
}

// NewParser starts to read text, the value of the named parameter. params is
// nil or a value.Object of constants.
func NewParser(parameter, text string, params any) *Parser {
	if len(text) > fault.MaxText {
		panic(fault.New(fault.Limit, "%v is %v bytes long; the limit is %v", parameter, len(text), fault.MaxText).For(parameter))
	}
	p := &Parser{parameter: parameter, text: text, used: map[string]bool{}}
	if params != nil {
		for _, f := range value.Record("params", params) {
			if x, ok := f.Value.(float64); !ok || x-x != 0 {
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

// Since returns the text from the start of t to the last token consumed.
func (p *Parser) Since(t Token) string { return p.text[t.From:max(p.pos, t.From)] }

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
// commas, then the closing bracket.
func (p *Parser) List(closing string, item func()) {
	p.inside(closing, func() {
		for !p.Peek().Is(closing) {
			if item(); !p.Accept(",") {
				return
			}
		}
	})
}

func (p *Parser) inside(closing string, read func()) {
	opening := p.Next()
	p.nest(opening)
	p.brackets++
	read()
	if t := p.Peek(); t.Kind == End {
		panic(p.Fault(opening, `this "%v" is never closed; add "%v"`, opening.Text, closing))
	} else if !p.Accept(closing) {
		panic(p.Unexpected(t, `"`+closing+`"`))
	}
	p.brackets--
	p.depth--
}

// End refuses any text that is left.
func (p *Parser) End() {
	if t := p.Peek(); t.Kind != End {
		panic(p.Unexpected(t, "an operator or the end"))
	}
}

// mends says how to write what a symbol in the wrong place probably meant.
var mends = [][2]string{
	{",", "write a decimal with a point, as in 1.5, and thousands with no separator"},
	{"=", `compare with "==", and give only the right-hand side of a definition`},
	{"%", "languages disagree on its sign, so write mod(a, b) for a remainder"},
	{"|", "write abs(x) for |x|"},
	{"[", "group with round brackets, and write x1 for the first component"},
	{"\\", `write no LaTeX commands: exp(x), not \exp(x), and (a)/(b) for a fraction`},
	{".", "a number has one decimal point, and a name has none"},
	{")", "check that the brackets match and that nothing is missing before it"},
}

// Unexpected is the error for finding t in place of what was wanted.
func (p *Parser) Unexpected(t Token, wanted string) *fault.Error {
	// In foo(x, 2) the slip is the name, which was read as the start of a product.
	for _, name := range p.unknown {
		if t.Is(",") && p.looksCalled(name) && !slices.Contains(greek[:], name.Text) {
			return p.unknownName(name, nil)
		}
	}
	found, mend := value.Describe(p.text[t.From:t.To]), ""
	if t.Kind == End || t.Is("\n") {
		found = "the end"
	} else if t.Kind == Quoted {
		found = "quoted text"
	}
	for _, pair := range mends {
		if t.Is(pair[0]) {
			mend = "; " + pair[1]
		}
	}
	return p.Fault(t, "expected %v but found %v%v", wanted, found, mend)
}

// Formula reads the longest formula that comes next.
func (p *Parser) Formula() *Formula {
	p.g = &expr.Graph{}
	root := p.expression()
	return p.g.Formula(root, p.Variables)
}

// Source reads the next formula, whatever names it uses, and returns its text.
func (p *Parser) Source() string {
	start, variables := p.Peek(), p.Variables
	p.open, p.Variables = true, nil
	p.Formula()
	p.open, p.Variables, p.unknown = false, variables, nil
	return p.Since(start)
}
