package formula

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"variate/core/internal/fault"
	"variate/core/internal/value"
)

// Kind is the sort of a Token.
type Kind uint8

// The kinds of token.
const (
	End    Kind = iota // of the text
	Number             // Token.Text is as typed
	Name               // Token.Text is as typed, less any prefix such as np.
	Quoted             // Token.Text is what the quotes hold
	Symbol             // Token.Text is the usual spelling; "\n" ends a line
	raised             // a superscript number
)

// Token is one word or sign of the text.
type Token struct {
	Kind     Kind
	Text     string
	From, To int // in bytes
	number   float64
}

// Is reports whether t is the given symbol.
func (t Token) Is(symbol string) bool { return t.Kind == Symbol && t.Text == symbol }

// spellings pairs the symbols that have two characters, or several spellings,
// with the usual one.
var spellings = [][2]string{
	{"**", "^"}, {"&&", "&"}, {"||", "|"}, {"===", "=="}, {"!==", "!="}, {"==", "=="}, {"!=", "!="},
	{"<=", "<="}, {">=", ">="}, {"%%", "%%"}, {"−", "-"}, {"–", "-"}, {"×", "*"}, {"·", "*"}, {"⋅", "*"},
	{"∙", "*"}, {"∗", "*"}, {"÷", "/"}, {"≤", "<="}, {"≥", ">="}, {"≠", "!="}, {"∼", "~"}, {"←", "="},
}

const (
	superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
	subscripts   = "₀₁₂₃₄₅₆₇₈₉"
	spaces       = " \t\r\n\u00a0\u2009\u200b\u202f\ufeff"
)

// plainDigits reads the leading characters of s that are in set, which lists
// variants of 0 to 9 and the minus. It returns them in ASCII, and the rest.
func plainDigits(s, set string) (digits, rest string) {
	for i, r := range s {
		at := strings.IndexRune(set, r)
		if at < 0 {
			return digits, s[i:]
		}
		n := utf8.RuneCountInString(set[:at])
		digits += "0123456789-"[n : n+1]
	}
	return digits, ""
}

func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_' }

// span returns the end of the run of bytes from i that pass the test.
func span(s string, i int, test func(byte) bool) int {
	for i < len(s) && test(s[i]) {
		i++
	}
	return i
}

// scan returns the token that starts at or after the given byte.
func (p *Parser) scan(from int) Token {
	for from < len(p.text) {
		r, size := utf8.DecodeRuneInString(p.text[from:])
		if r == '#' {
			size = span(p.text, from, func(c byte) bool { return c != '\n' }) - from
		} else if !strings.ContainsRune(spaces, r) || r == '\n' && p.Lines && p.brackets == 0 {
			break
		}
		from += size
	}
	s := p.text[from:]
	token := func(kind Kind, text string, size int) Token {
		return Token{Kind: kind, Text: text, From: from, To: from + size}
	}
	r, size := utf8.DecodeRuneInString(s)
	switch {
	case s == "":
		return token(End, "", 0)
	case isDigit(s[0]) || len(s) > 1 && s[0] == '.' && isDigit(s[1]):
		size = numberLength(s)
		return p.numeric(token(Number, s[:size], size))
	case strings.ContainsRune(superscripts, r):
		digits, rest := plainDigits(s, superscripts)
		return p.numeric(token(raised, digits, len(s)-len(rest)))
	case r == '½':
		t := token(Number, "½", size)
		t.number = 0.5
		return t
	case r == '∞':
		return token(Name, "Inf", size)
	case isLetter(s[0]) || greekName(r) != "":
		name, length := readName(s)
		if name == "and" || name == "or" || name == "not" || name == "if" || name == "else" {
			return token(Symbol, name, length)
		}
		return token(Name, name, length)
	case strings.ContainsRune(`"'“‘`, r):
		end := strings.IndexAny(s[size:], closingQuotes(r))
		if end < 0 {
			panic(p.Fault(token(End, "", 0), "this quote is never closed; add the closing quote"))
		}
		_, last := utf8.DecodeRuneInString(s[size+end:])
		return token(Quoted, s[size:size+end], size+end+last)
	}
	for _, pair := range spellings {
		if strings.HasPrefix(s, pair[0]) {
			return token(Symbol, pair[1], len(pair[0]))
		}
	}
	return token(Symbol, s[:size], size)
}

func closingQuotes(opening rune) string {
	if opening == '"' || opening == '“' {
		return `"”`
	}
	return `'’`
}

func numberLength(s string) int {
	n := span(s, 0, isDigit)
	if n < len(s) && s[n] == '.' {
		n = span(s, n+1, isDigit)
	}
	if n < len(s) && s[n]|0x20 == 'e' {
		digits := n + 1
		for _, sign := range [...]string{"+", "-", "−"} {
			if strings.HasPrefix(s[n+1:], sign) {
				digits += len(sign)
			}
		}
		if end := span(s, digits, isDigit); end > digits {
			return end
		}
	}
	return n
}

func (p *Parser) numeric(t Token) Token {
	var err error
	if t.number, err = strconv.ParseFloat(strings.Replace(t.Text, "−", "-", 1), 64); err != nil {
		panic(p.Fault(t, "%v is not a number that fits in double precision; for a huge one write a power, such as 10^400", value.Describe(t.Text)))
	}
	return t
}

// readName reads the name at the start of s. A Greek letter is a name by
// itself, so that λx is a product, but it may take an index, as in μ1 or σ_x.
func readName(s string) (name string, length int) {
	start := 0
	for _, prefix := range [...]string{"Math.", "math.", "np.", "numpy."} {
		if strings.HasPrefix(s, prefix) && len(s) > len(prefix) && isLetter(s[len(prefix)]) {
			start = len(prefix)
		}
	}
	end := start
	if !isLetter(s[start]) {
		_, end = utf8.DecodeRuneInString(s)
		end = span(s, end, isDigit)
	}
	if end == start || end < len(s) && s[end] == '_' {
		end = span(s, end, func(c byte) bool { return isLetter(c) || isDigit(c) })
	}
	index, rest := plainDigits(s[end:], subscripts)
	return s[start:end] + index, len(s) - len(rest)
}

// Fault makes a bad-formula error at t.
func (p *Parser) Fault(t Token, format string, args ...any) *fault.Error {
	return p.Locate(t, fault.New(fault.BadFormula, format, args...))
}

// Locate gives err the parameter being read and the position of t, and says in
// its message where that is.
func (p *Parser) Locate(t Token, err *fault.Error) *fault.Error {
	position, line, column := 0, 1, 1
	for _, r := range p.text[:t.From] {
		position += 1 + int(min(r>>16, 1))
		if column++; r == '\n' {
			line, column = line+1, 1
		}
	}
	where := fault.Sprintf("character %v", column)
	if p.Lines || line > 1 {
		where = fault.Sprintf("line %v", line)
		err = err.With("line", line)
	}
	err.Message = fault.Sprintf("%v, %v: %v", p.parameter, where, err.Message)
	return err.For(p.parameter).At(position)
}
