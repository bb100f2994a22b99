// Package notation reads the text form of a spec, such as gamma(shape = 2.5,
// rate = 1/2) or U(0, 1), alone or on a line of a model.
package notation

import (
	"strings"

	"variate/core/internal/fault"
	"variate/core/internal/formula"
	"variate/core/internal/signature"
	"variate/core/internal/value"
)

// Spec turns the text form into plain data for law.From.
func Spec(text string) value.Object { return wholeSpec(formula.NewParser("spec", text, nil)) }

const combining = "a function of one is written transformed(N(0, 1), x^2), and a mixture mixture([N(0, 1), N(3, 1)], [0.3, 0.7])"

func wholeSpec(p *formula.Parser) value.Object {
	p.Try(func() bool {
		return p.Next().Kind == formula.Name && (p.Accept("~", "=") || p.Accept("<") && p.Accept("-"))
	})
	if t := p.Peek(); t.Kind == formula.Number {
		panic(p.Fault(t, "expected a distribution, such as N(0, 1); %v", combining))
	}
	spec := distribution(p)
	p.Accept(".", ";")
	if t := p.Peek(); t.Is("|") {
		panic(p.Fault(t, "expected the end of the distribution; one that is kept to an interval is written truncated(N(0, 1), min = 0)"))
	} else if t.Kind != formula.End {
		panic(p.Fault(t, "expected the end of the distribution; %v", combining))
	}
	return spec
}

// Line reads what follows the name on a line of a model: "~" and a spec, or "="
// and a formula. Where a number in the spec depends on the parser's Variables, a
// *formula.Formula stands in its place.
func Line(p *formula.Parser) (spec value.Object, f *formula.Formula) {
	if p.Accept("|") { // y | x ~ …, which says nothing more
		for p.Peek().Kind == formula.Name || p.Peek().Is(",") {
			p.Next()
		}
	}
	if p.Accept("~") {
		return distribution(p), nil
	}
	sign := p.Peek()
	if !p.Accept("=") && (!p.Accept("<") || !p.Accept("-")) {
		panic(p.Unexpected(p.Peek(), `"~" and a distribution, or "=" and a formula,`))
	}
	t := p.Peek()
	var found []signature.Signature
	if t.Kind == formula.Name && p.After(t).Among("( [") && !p.Knows(t) {
		found = signature.Find(t.Text)
	}
	if len(found) == 0 {
		return nil, p.Formula()
	}
	// R's and NumPy's own calls draw. Gamma(a)/2 can only be the function.
	if !found[0].Catalog && p.Try(func() bool { spec = distribution(p); return endsLine(p.Peek()) }) {
		return spec, nil
	} else if !found[0].Catalog {
		distribution(p)
		panic(p.Fault(t, `draw %v on a line of its own, and use that line's name in the formula`, p.Since(t)))
	}
	mends := []string{"~ " + p.Raw(t)}
	if p.Try(func() bool {
		if f = p.Formula(); p.Last.Kind == "call" {
			mends = append(mends, "= "+p.Last.Text)
		}
		return len(mends) == 1
	}) {
		return nil, f
	}
	panic(p.Offer(p.Fault(t, `%v is a distribution; draw from it with "~" in place of "=", or write a function in lower case`, t.Text),
		sign.From, t.To, mends...))
}

func endsLine(t formula.Token) bool { return t.Kind == formula.End || t.Among("\n ;") }

// StartsCondition consumes the word of a model's line "accept CONDITION". A line
// may also be named accept.
func StartsCondition(p *formula.Parser) bool {
	if !p.Try(func() bool { return p.Next().Text == "accept" && !p.Peek().Among("~ = <") }) {
		return false
	}
	p.Accept("if")
	return true
}

// Understand reads a "spec" or a "model" to show it, with any name taken for a
// variable.
func Understand(form, text string, params any) *formula.Term {
	p := formula.Lenient(form, text, params)
	if form == "spec" {
		wholeSpec(p)
		return p.Last
	}
	p.Lines = true
	lines := &formula.Term{Kind: "lines"}
	for t := p.Peek(); t.Kind != formula.End; t = p.Peek() {
		kind := "accept"
		if p.Accept("\n", ";") {
			continue
		} else if StartsCondition(p) {
			p.Formula()
		} else if p.Next(); t.Kind != formula.Name {
			panic(p.Unexpected(t, "a name to start the line"))
		} else if _, f := Line(p); f == nil {
			kind = "drawn"
		} else {
			kind = "computed"
		}
		p.Variables = append(p.Variables, t.Text)
		lines.Args = append(lines.Args, &formula.Term{Kind: kind, Text: t.Text, Args: []*formula.Term{p.Last}})
	}
	return lines
}

// distribution reads the spec that comes next.
func distribution(p *formula.Parser) value.Object {
	c := &call{p: p}
	index := c.readName()
	switch next := p.Peek(); {
	case index != "":
		p.Within("("+index+")", c.name, func() { c.readArguments(")") })
	case next.Is("_") && p.After(p.Next()).Is("{"):
		c.readArguments("}")
	case next.Is("{"):
		c.readRange()
	case next.Is("("):
		c.readArguments(") ]")
	case next.Is("["):
		c.readArguments("] )")
	}
	return c.resolve()
}

// readName reads a family's name, in one word or two. It returns any index that
// gives the argument, as in t_5 and χ²₃.
func (c *call) readName() (index string) {
	p := c.p
	c.name = p.Next()
	name := c.name.Text
	if c.name.Kind != formula.Name {
		panic(p.Unexpected(c.name, "a distribution, such as N(0, 1) or gamma(shape = 2, rate = 3),"))
	}
	find := func(name string) bool {
		c.spelling, c.signatures = name, signature.Find(name)
		return len(c.signatures) > 0
	}
	stem := strings.TrimRight(name, "0123456789")
	if before, after, found := strings.Cut(name, "_"); found {
		stem, index = before, after
	} else {
		index = name[len(stem):]
	}
	switch {
	case p.Try(func() bool {
		p.Accept("-")
		second := p.Next()
		return second.Kind == formula.Name && find(name+second.Text)
	}):
	case p.Try(func() bool { return p.Squared() && find(formula.Canonical(stem)+"squared") }):
		if t := p.Peek(); t.Kind == formula.Name && t.Text[0] == '_' {
			index = p.Next().Text[1:]
		}
		return index
	case find(name), find(formula.Canonical(name)):
	case index != "" && p.After(c.name).Among("( [") && find(stem): // the dimension in N_2(…)
	case index != "" && find(stem):
		return index
	default:
		if name[0] == 'r' || name[0] == 'd' {
			c.signatures = signature.OfR(name[1:])
			c.counted = true
		}
	}
	if len(c.signatures) == 0 {
		panic(c.unknownFamily())
	}
	c.counted = c.counted || name[0]|0x20 == 'r' && !c.signatures[0].Catalog && !strings.Contains(name, ".")
	return ""
}

func (c *call) unknownFamily() *fault.Error {
	p, t := c.p, c.name
	near := fault.Slip(t.Text, signature.Names())
	mend := "write one such as N(0, 1), U(0, 1), beta(2, 5) or Poisson(3)"
	if near != "" {
		mend = `did you mean "` + near + `"?`
	}
	err := locate(p, t, fault.Arg("type", "there is no distribution %v; %v", value.Describe(t.Text), mend))
	if near != "" {
		return p.Offer(err, t.From, t.To, near)
	}
	return err
}

// locate gives err the position of t. Outside a model it keeps its parameter.
func locate(p *formula.Parser, t formula.Token, err *fault.Error) *fault.Error {
	parameter := err.Parameter
	if err = p.Locate(t, err); !p.Lines {
		err.Parameter = parameter
	}
	return err
}
