package formula

import (
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"variate/core/internal/builtin"
	"variate/core/internal/fault"
	"variate/core/internal/signature"
	"variate/core/internal/value"
)

// greek spells the letters from α to ω.
var greek = [...]string{
	"alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu",
	"nu", "xi", "omicron", "pi", "rho", "sigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
}

func isGreek(name string) bool { return slices.Contains(greek[:], name) }

// greekName spells r if it is a Greek letter. Capitals stand for themselves.
func greekName(r rune) string {
	switch {
	case r >= 'α' && r <= 'ω':
		return greek[r-'α']
	case r >= 'Α' && r <= 'Ω':
		return string(r)
	case r < utf8.RuneSelf:
		return ""
	}
	// The first is the micro sign, which keyboards give.
	_, name := paired("µ mu ϕ phi ϑ theta ϵ epsilon", string(r), true)
	return name
}

// Canonical spells out a Greek letter, so that θ and theta are the same name.
func Canonical(name string) string {
	if r, size := utf8.DecodeRuneInString(name); greekName(r) != "" {
		return greekName(r) + name[size:]
	}
	return name
}

var constants = []struct {
	names string
	value float64
}{
	{"pi PI", math.Pi}, {"e E", math.E}, {"Inf inf Infinity infinity", math.Inf(1)},
	{"true TRUE True", 1}, {"false FALSE False", 0},
}

// Defines reports whether name is one of Variables or of the params.
func (p *Parser) Defines(name string) bool {
	name = Canonical(name)
	return p.variable(name) >= 0 || p.params.Get(name) != nil || p.bound[name] != nil
}

// Knows reports whether the name t, before a bracket, means anything in a formula.
func (p *Parser) Knows(t Token) bool { return p.Defines(t.Text) || builtin.Released(t.Text) != nil }

func (p *Parser) variable(name string) int {
	if i := slices.IndexFunc(p.aliases, func(alias string) bool { return Canonical(alias) == name }); i >= 0 {
		return i
	}
	// A model adds to its Variables line by line.
	for ; p.indexed < len(p.Variables); p.indexed++ {
		if key := Canonical(p.Variables[p.indexed]); p.index[key] == 0 {
			p.index[key] = p.indexed + 1
		}
	}
	if i := p.index[name] - 1; i < len(p.Variables) {
		return i
	}
	return -1
}

// Names lists the variables that were met, where any name may be one.
func (p *Parser) Names() []string {
	names := slices.Clone(p.aliases)
	for _, t := range p.unknown {
		names = append(names, t.Text)
	}
	return append(names, p.Variables...)
}

// lookup resolves a canonical name, or returns nil. The user's names hide the
// built-in constants.
func (p *Parser) lookup(name string) *Term {
	if n := p.bound[name]; n != nil {
		return term("name", name, n)
	}
	if i := p.variable(name); i >= 0 {
		return &Term{Kind: "name", Text: name, node: p.g.Variable(i), varies: true}
	}
	if x, ok := p.params.Get(name).(float64); ok {
		return term("name", name, p.g.Num(x))
	}
	for _, c := range constants {
		if usual, _, _ := strings.Cut(c.names, " "); fault.Among(name, c.names) {
			return term("constant", usual, p.g.Num(c.value))
		}
	}
	return nil
}

// standing counts how often each name stands in the text with no bracket after it.
func (p *Parser) standing() map[string]int {
	if p.alone == nil {
		p.alone = map[string]int{}
		_ = fault.Catch(func() { // the reading proper reports a bad token
			for t, next := p.scan(0), (Token{}); t.Kind != End; t = next {
				if next = p.After(t); t.Kind == Name && !next.Among("( { [ _") {
					p.alone[Canonical(t.Text)]++
				}
			}
		})
	}
	return p.alone
}

// hasOtherName reports whether the text holds a likely variable besides name.
func (p *Parser) hasOtherName(name string) bool {
	for other := range p.standing() {
		if other != Canonical(name) && p.params.Get(other) == nil && builtin.Released(other) == nil && !fault.Among(other, "pi e Inf") {
			return true
		}
	}
	return false
}

func (p *Parser) name(t Token) *Term {
	name := Canonical(t.Text)
	if next := p.Peek(); next.Is("[") && next.From == t.To && p.After(next).Kind == Number && p.After(p.After(next)).Is("]") {
		panic(p.Fault(next, "languages count from 0 or from 1, so write %v1 for the first component, and %v2 for the second", t.Text, t.Text))
	}
	n := p.lookup(name)
	if plain := strings.Replace(name, "_", "", 1); n == nil && p.Defines(plain) {
		name = plain // x_1 is x1
		n = p.lookup(name)
	} else if n == nil && name == "Pi" && (!p.open || p.variable(name) < 0 && p.hasOtherName(name)) {
		n = p.lookup("PI")
	}
	if n != nil {
		p.used[name] = true
		return n
	}
	if builtin.Released(name) != nil && name != "beta" && name != "gamma" {
		panic(p.Fault(t, "%v is a function; put its argument in round brackets, as in %v(x)", t.Text, t.Text))
	}
	if !p.open {
		panic(p.unknownName(t, append(slices.Clip(p.aliases), p.Variables...)))
	}
	if p.host != nil {
		t.From, t.To = p.host.token.From, p.host.token.To
	}
	const kept = 16 // enough to tell the variable from the slip
	same := func(u Token) bool { return Canonical(u.Text) == name }
	if i := slices.IndexFunc(p.unknown, same); i < 0 && len(p.unknown) < kept {
		p.unknown = append(p.unknown, t)
	} else if i >= 0 && p.host == nil && !p.Peek().Is("(") && p.After(p.unknown[i]).Is("(") {
		p.unknown[i] = t // a use that cannot be taken for a call
	}
	return &Term{Kind: "name", Text: name, node: p.g.Variable(0), varies: true}
}

// onlyVariable returns the one name that was not known, or blames the likeliest
// slip.
func (p *Parser) onlyVariable() string {
	switch {
	case len(p.aliases) > 1:
		panic(p.Fault(Token{}, "a formula has one variable, here %v, so write a number for %v, or give its value in params", p.aliases[0], p.aliases[1]))
	case len(p.aliases) == 1 && len(p.unknown) > 0:
		panic(p.unknownName(p.unknown[0], p.aliases))
	case len(p.aliases) == 1 || len(p.unknown) == 0:
		return append(p.aliases, "x")[0]
	}
	rank := func(t Token) int {
		switch {
		case p.looksCalled(t) || p.runIn(t.Text) != "":
			return 3
		case t.Text == "x":
			return 0
		case fault.Among(Canonical(t.Text), "theta u t k y z"):
			return 1
		}
		return 2
	}
	best := 0
	for i, t := range p.unknown {
		if rank(t) < rank(p.unknown[best]) {
			best = i
		}
	}
	variable := p.unknown[best]
	for i, t := range p.unknown {
		if i != best || rank(t) == 3 && !fault.Among(t.Text, words) {
			panic(p.unknownName(t, []string{variable.Text}))
		}
	}
	// With a = 2 given and not used, exp(-ax) must not pass as a function of "ax".
	for _, f := range p.params {
		if rest, ok := strings.CutPrefix(variable.Text, f.Key); ok && !p.used[f.Key] && len(rest) == 1 && isLetter(rest[0]) {
			panic(p.unknownName(variable, []string{rest}))
		}
	}
	return variable.Text
}

// looksCalled tells foo(x) from the product x(1 - x).
func (p *Parser) looksCalled(t Token) bool {
	return p.After(t).Is("(") && utf8.RuneCountInString(t.Text) > 1
}

// splitProduct splits a name into known ones, perhaps with a function last, or gives "".
func splitProduct(name string, known []string) (product string) {
	for range 4 {
		longest := ""
		for _, first := range known {
			if strings.HasPrefix(name, first) && len(first) > len(longest) {
				longest = first
			}
		}
		if name == longest || builtin.Released(name) != nil {
			return product + name
		} else if longest == "" {
			break
		}
		if name = name[len(longest):]; span(name, 0, isDigit) == len(name) {
			return product + longest + "^" + name
		}
		product += longest + "*"
	}
	return ""
}

func (p *Parser) unknownName(t Token, variables []string) *fault.Error {
	known := slices.Clone(variables)
	for _, f := range p.params {
		known = append(known, f.Key)
	}
	own := len(known)
	known = append(known, "pi", "e", "Inf")
	quoted := value.Describe(t.Text)
	offer := func(mend string) *fault.Error {
		return p.Offer(p.Fault(t, "%v is not a known name; did you mean %v?", quoted, mend), t.From, t.To, mend)
	}
	called := p.host == nil && p.After(t).Is("(")
	if call := p.runIn(t.Text); call != "" && (!called || p.Defines(t.Text[len(t.Text)-1:]) || strings.HasSuffix(t.Text, "x")) {
		return offer(call)
	}
	if product := splitProduct(t.Text, known); product != "" && product != t.Text && (!called || len(signature.Find(t.Text)) == 0) {
		return offer(product)
	}
	if len(variables) == 1 && len(t.Text) == len(variables[0])+1 && strings.HasSuffix(t.Text, variables[0]) {
		quoted, called = value.Describe(t.Text[:1]), false // the k of kx(1 - x)
	}
	if called && (len(t.Text) > 1 || len(signature.Find(t.Text)) > 0 && !p.open) {
		return p.noFunction(t)
	}
	mend := "write a number in its place, or give its value in params"
	switch near := fault.Slip(t.Text, known); {
	case near != "":
		return p.Offer(p.Fault(t, `%v is not a known name; did you mean "%v"? If not, %v`, quoted, near, mend), t.From, t.To, near)
	case p.Lines:
		mend = "define it on an earlier line, or " + mend
	case p.open && fault.Among(p.parameter, "pdf pmf") && fault.Among(t.Text[:1], "c C k K A") && len(quoted) == len(`"c"`):
		mend = "a constant factor may be left out, since the total is made 1 for you; otherwise " + mend
	case p.open:
		mend = fault.Sprintf("a formula has one variable, here %v, so %v", variables[0], mend)
	case len(variables) > 0:
		mend = fault.Sprintf("use %v, or %v", known[:min(own, 12)], mend)
	default:
		mend = "write a number, or put text in quotes"
	}
	return p.Fault(t, "%v is not a known name; %v", quoted, mend)
}

// noFunction is the error for a call of a name that is no function.
func (p *Parser) noFunction(t Token) *fault.Error {
	if len(signature.Find(t.Text)) > 0 {
		mend := "a formula takes its density, written out or as in dnorm(x, 0, 1)"
		if p.Lines {
			mend = `draw from it on a line of its own, with "~", and use that line's name here`
		}
		return p.Fault(t, "%v stands for random draws, and is not a function; %v", value.Describe(t.Text), mend)
	}
	if near := fault.Slip(t.Text, builtin.Names()); near != "" {
		return p.Offer(p.Fault(t, `there is no function %v; did you mean "%v"?`, value.Describe(t.Text), near), t.From, t.To, near)
	}
	return p.Fault(t, "there is no function %v; write it out with others, such as exp, log, sqrt, sin, gamma and choose", value.Describe(t.Text))
}
