package formula

import (
	"strings"

	"variate/core/internal/fault"
	"variate/core/internal/signature"
	"variate/core/internal/value"
)

// Fault makes a bad-formula error at t.
//
//go:noinline
func (p *Parser) Fault(t Token, format string, args ...any) *fault.Error {
	return p.Locate(t, fault.New(fault.BadFormula, format, args...))
}

// Locate gives err the parameter being read and the position of t, and says in
// its message where that is.
func (p *Parser) Locate(t Token, err *fault.Error) *fault.Error {
	text := p.text
	if p.host != nil {
		text, t = p.host.text, p.host.token
	}
	position, line, column := 0, 1, 1
	for _, r := range text[:t.From] {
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

// Offer gives err its choices: the whole text, with each mend in turn in place
// of the bytes from..to.
func (p *Parser) Offer(err *fault.Error, from, to int, mends ...string) *fault.Error {
	if p.host != nil {
		return err
	}
	choices := make([]string, len(mends))
	for i, mend := range mends {
		choices[i] = p.text[:from] + mend + p.text[to:]
	}
	return err.With("choices", choices).With("mends", mends).With("text", p.text)
}

// TwoWays refuses, at t, the text from the given byte to the last token consumed.
func (p *Parser) TwoWays(t Token, from int, readings ...string) *fault.Error {
	err := p.Fault(t, "%v can be read in more than one way; write %v", value.Describe(p.text[from:p.pos]), strings.Join(readings, " or "))
	return p.Offer(err, from, p.pos, readings...)
}

func (p *Parser) missingOperator(t Token) *fault.Error {
	err := p.Fault(t, `an operator is missing before %v; write "*" to multiply, "^" for a power, or "," before a condition`, t.Text)
	if p.After(t).Among(comparisons) && p.brackets == 0 && !p.Lines {
		return p.Offer(err, p.pos, t.To, ", "+t.Text)
	}
	return err
}

// mends says how to write what a symbol in the wrong place probably meant.
var mends = [][2]string{
	{",", "write a decimal with a point, as in 1.5, and thousands with no separator"},
	{"=", `test for equality with "==", and give only one formula`},
	{"%", "write 30% as 0.3, and a remainder as mod(a, b), since languages disagree on its sign"},
	{"~", "only a formula belongs here, not a distribution"},
	{"↦", `"at least" is written ">="`},
	{".", "a number has one decimal point"},
	{") ] }", "check that the brackets match and that nothing is missing before it"},
}

// Unexpected is the error for finding t in place of what was wanted.
func (p *Parser) Unexpected(t Token, wanted string) *fault.Error {
	// In foo(x, 2) the slip is the name, which was read as the start of a product.
	for _, name := range p.unknown {
		if t.Among(", =") && p.brackets > 0 && p.host == nil && p.After(name).Is("(") &&
			(p.looksCalled(name) && !isGreek(name.Text) || len(signature.Find(name.Text)) > 0) {
			return p.noFunction(name)
		}
	}
	found, mend := value.Describe(p.Raw(t)), ""
	switch {
	case t.Kind == End || t.Is("\n"):
		found = "the end"
	case t.Kind == Quoted:
		found = "quoted text"
	case t.Kind == Symbol && t.Text[0] == '\\' && !t.Among(`\end \over \choose \frac \binom \sqrt \begin`):
		return p.unknownCommand(t)
	}
	for _, pair := range mends {
		if t.Among(pair[0]) {
			mend = "; " + pair[1]
		}
	}
	if t.Is(",") && !p.betweenDigits(t) {
		mend = "; a comma parts the arguments of a function, or comes before a condition such as 0 < x < 1"
		if p.Lines && p.brackets == 0 {
			mend = "; give each quantity a line of its own"
		}
	}
	return p.Fault(t, "expected %v but found %v%v", wanted, found, mend)
}

// betweenDigits reports whether the comma t may be a decimal one.
func (p *Parser) betweenDigits(t Token) bool {
	return t.From > 0 && t.To < len(p.text) && isDigit(p.text[t.From-1]) && isDigit(p.text[t.To])
}
