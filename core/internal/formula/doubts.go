package formula

import (
	"strings"

	"variate/core/internal/builtin"
	"variate/core/internal/fault"
	"variate/core/internal/signature"
	"variate/core/internal/value"
)

// Text that has a meaning, but most likely not the one intended, is refused or
// warned of here.

// slip is a comparison that seems to have swallowed the formula that it was to
// multiply: exp(-x)*x >= 0.
type slip struct {
	found    bool
	from, to int  // the intended condition; a to of 0 is the end of the formula
	tangled  bool // it is not clear where the condition ends
}

// suspect looks at the latest link of a chain, outside all brackets.
func (p *Parser) suspect(chain, left, right *Term) {
	if p.depth > 0 || p.rows {
		return
	}
	plain := func(t *Term) bool { return t.Kind == "name" && t.varies && !t.grouped }
	if p.slip.found {
		p.slip.tangled = p.slip.tangled || p.slip.to > 0 || right.varies && !plain(right)
		return
	}
	single := len(p.Variables) < 2
	product := left
	for !product.grouped && fault.Among(product.Kind, "+ -") {
		product = product.Args[1]
	}
	if !product.grouped && product.Kind == "*" {
		head, last := product.Args[0], product.Args[1]
		k, constant := last.node.Number()
		if plain(last) && !right.varies && head.varies && (single && !plain(head) || right.node.Is(0) && head.Kind != "*" && !plain(head)) ||
			constant && !last.varies && plain(right) && (single && (head.varies || k < 0) || k == 0) {
			p.slip = slip{found: true, from: last.From, tangled: chain.Kind == "chain"}
			return
		}
	}
	product = right
	for !product.grouped && fault.Among(product.Kind, "* / + -") && product.Args[0].varies {
		product = product.Args[0]
	}
	if plain(left) && !product.grouped && product.Kind == "*" && product.varies {
		first := product.Args[0]
		for first.Kind == "*" && !first.grouped && first.Args[1].Kind == "number" {
			first = first.Args[0] // the 1 of 1*3x^2, but all of 2*pi
		}
		if first.node.Is(0) || single && (first.node.Is(1) || chain.Kind == "chain") {
			p.slip = slip{found: true, from: -1, to: first.To}
		}
	}
}

// refuseSlip refuses a density or a cdf that such a slip has made a bare condition.
func (p *Parser) refuseSlip(whole *Term) {
	s := p.slip
	if !s.found || !whole.isCondition() || !fault.Among(p.parameter, "pdf pmf logpdf logpmf cdf squeeze") {
		return
	}
	if s.from = max(s.from, whole.From); s.to == 0 {
		s.to = whole.To
	}
	mend := "("
	for t, end := p.scan(s.from), s.from; t.To <= s.to && t.Kind != End; t, end = p.After(t), t.To {
		switch {
		case t.Among(comparisons + " & |"):
			mend += " " + p.Raw(t) + " "
		case strings.HasSuffix(mend, " "):
			mend += p.Raw(t)
		default:
			mend += p.text[end:t.To]
		}
	}
	if mend += ")"; s.tangled {
		mend = "(x > 0)"
	}
	err := p.Fault(Token{From: s.from}, "without brackets the comparison takes in the whole product, which is then only 0 or 1; "+
		"put the condition in brackets, as in %v, or all of it if that is meant", mend)
	if !s.tangled {
		err = p.Offer(err, s.from, s.to, mend)
	}
	panic(err)
}

// doubtE notes the sign t straight after e, where a copied power has lost its height.
func (p *Parser) doubtE(t Token) {
	if t.Is("-") && p.text[t.From-1] != ' ' && p.After(t).Kind == Name && p.After(t).From == t.To && !p.Defines("e") {
		p.doubt = "here e is the number 2.718…, and what follows it is subtracted; for a power write e^(-x)"
	}
}

// doubtExponent notes a number such as the 2e-3 of 2e-3x, for the same reason.
func (p *Parser) doubtExponent(t Token) {
	if next := p.Peek(); strings.ContainsAny(t.Text, "-−") && next.Kind == Name && next.From == t.To {
		p.doubt = fault.Sprintf("%v is taken as the number %v; for a power of e write ^, as in 2e^(-3x)", t.Text, t.number)
	}
}

// runIn splits a name such as sinx into a function and its argument, or gives "".
func (p *Parser) runIn(name string) (call string) {
	for i := min(len(name)-1, 10); i > 1; i-- {
		f, _ := builtin.Lookup(name[:i])
		rest := strings.TrimPrefix(name[i:], "_")
		letters := rest[span(rest, 0, isDigit):]
		if f != nil && f.Needed < 2 && !fault.Among(name[:i], "gamma phi Phi") && !strings.Contains(name, "_") && (len(letters) < 2 || isGreek(letters) || p.Defines(letters)) {
			return name[:i] + "(" + rest + ")"
		}
	}
	return ""
}

// words are names that only seem to be a function run into its argument.
const words = "cost tank tang sine sing sink sins logs logo expo signs"

// warning says what the lone variable t was more likely meant to be, or is "".
func (p *Parser) warning(t Token) string {
	name, likely := t.Text, ""
	stem := strings.TrimRight(name, "0123456789")
	digits := name[len(stem):]
	letter := len([]rune(stem)) == 1 || isGreek(stem)
	switch {
	case strings.ContainsAny(name, "_.") || letter && fault.Among(digits, " 0 1") || !isDigit(p.text[t.To-1]) && digits != "":
		return ""
	case letter:
		likely = stem + "^" + digits
	case p.runIn(name) != "":
		likely = p.runIn(name)
	case name[0] == 'e' && len(stem) == 2:
		likely = "e^" + powered(stem[1:], digits)
	default:
		for i := 1; i < len(stem); i++ {
			first, rest := stem[:i], stem[i:]
			one := func(s string) bool { return len(s) == 1 || isGreek(s) }
			if one(first) && one(rest) && !fault.Among(name, "sd df") || first == "x" || one(first) && rest[len(rest)-1] == 'x' && len(stem) == 3 && name != "max" {
				likely = first + "*" + powered(rest, digits)
			}
		}
	}
	if likely == "" {
		return ""
	}
	return fault.Sprintf("%v is taken as the name of the variable; if you meant %v, write that", value.Describe(name), likely)
}

func powered(base, digits string) string {
	if digits == "" {
		return base
	}
	return base + "^" + digits
}

// doubts is the warning for the whole formula just read, or "".
func (p *Parser) doubts(whole *Term) string {
	switch {
	case len(p.unknown) == 1 && p.aliases == nil && p.warning(p.unknown[0]) != "":
		return p.warning(p.unknown[0])
	case !whole.varies && whole.Kind == "call" && p.parameter != "formula" && len(signature.Find(whole.Text)) > 0:
		return fault.Sprintf("%v is the function %v, and so one number, not a distribution; a density is written as in dbeta(x, 2, 5)",
			value.Describe(p.text[whole.From:whole.To]), whole.Text)
	}
	return p.doubt
}
