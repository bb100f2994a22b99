package formula

import (
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"variate/core/internal/expr"
	"variate/core/internal/fault"
	"variate/core/internal/value"
)

// greek spells the letters from α to ω.
var greek = [...]string{
	"alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu",
	"nu", "xi", "omicron", "pi", "rho", "sigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
}

// greekName spells r if it is a Greek letter. Capitals stand for themselves.
func greekName(r rune) string {
	switch {
	case r >= 'α' && r <= 'ω':
		return greek[r-'α']
	case r >= 'Α' && r <= 'Ω':
		return string(r)
	case r == 'µ': // the micro sign, which keyboards give
		return "mu"
	case r == 'ϕ':
		return "phi"
	}
	return ""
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
	{"pi PI", math.Pi}, {"e E", math.E}, {"Inf inf Infinity", math.Inf(1)},
	{"true TRUE True", 1}, {"false FALSE False", 0},
}

// among reports whether name is one of the words in names.
func among(name, names string) bool {
	for more := true; more; {
		var word string
		if word, names, more = strings.Cut(names, " "); word == name {
			return true
		}
	}
	return false
}

// Defines reports whether name is one of Variables or of the params.
func (p *Parser) Defines(name string) bool {
	name = Canonical(name)
	return p.variable(name) >= 0 || p.params.Get(name) != nil
}

// Knows reports whether the name t means anything in a formula.
func (p *Parser) Knows(t Token) bool { return p.Defines(t.Text) || find(t.Text) != nil }

func (p *Parser) variable(name string) int {
	return slices.IndexFunc(p.Variables, func(v string) bool { return Canonical(v) == name })
}

// lookup resolves a canonical name, or returns nil. The user's names hide the
// built-in constants.
func (p *Parser) lookup(name string) *expr.Node {
	if i := p.variable(name); i >= 0 {
		return p.g.Variable(i)
	}
	if x, ok := p.params.Get(name).(float64); ok {
		return p.g.Num(x)
	}
	for _, c := range constants {
		if among(name, c.names) {
			return p.g.Num(c.value)
		}
	}
	return nil
}

func (p *Parser) name(t Token) *expr.Node {
	name := Canonical(t.Text)
	if n := p.lookup(name); n != nil {
		p.used[name] = true
		return n
	}
	if find(name) != nil && name != "beta" && name != "gamma" {
		panic(p.Fault(t, "%v is a function; put its argument in round brackets, as in %v(x)", t.Text, t.Text))
	}
	if !p.open {
		panic(p.unknownName(t, p.Variables))
	}
	const kept = 8 // enough to tell the variable from the slip
	same := func(u Token) bool { return Canonical(u.Text) == name }
	if i := slices.IndexFunc(p.unknown, same); i < 0 && len(p.unknown) < kept {
		p.unknown = append(p.unknown, t)
	} else if i >= 0 && !p.After(t).Is("(") && p.After(p.unknown[i]).Is("(") {
		p.unknown[i] = t // a use that cannot be taken for a call
	}
	return p.g.Variable(0)
}

// onlyVariable returns the one name that was not known, or blames the likeliest
// slip.
func (p *Parser) onlyVariable() string {
	if len(p.unknown) == 0 {
		return "x"
	}
	rank := func(t Token) int {
		switch {
		case p.looksCalled(t):
			return 3
		case t.Text == "x":
			return 0
		case among(Canonical(t.Text), "theta u t k y z"):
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
		if i != best || p.looksCalled(t) {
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

func (p *Parser) unknownName(t Token, variables []string) *fault.Error {
	known := slices.Clone(variables)
	for _, f := range p.params {
		known = append(known, f.Key)
	}
	own := len(known)
	known = append(known, "pi", "e", "Inf")
	quoted := value.Describe(t.Text)
	for _, first := range known {
		rest, ok := strings.CutPrefix(t.Text, first)
		if ok && (slices.Contains(known, rest) || find(rest) != nil) {
			return p.Fault(t, "%v is not a known name; for a product write %v*%v", quoted, first, rest)
		}
	}
	if p.After(t).Is("(") && len(t.Text) > 1 {
		mend := fault.Suggest(t.Text, functionNames())
		if among(t.Text[:1], "d p q") && among(t.Text[1:], "exp gamma beta unif cauchy t chisq lnorm logis weibull binom pois geom") {
			mend = "of R's distribution functions only dnorm, pnorm and qnorm are built in, so write this one out"
		}
		return p.Fault(t, "there is no function %v; %v", quoted, mend)
	}
	mend := "give its value in params"
	switch {
	case fault.Nearest(t.Text, known) != "":
		mend = fault.Suggest(t.Text, known) + " If not, " + mend
	case p.Lines:
		mend = "define it on an earlier line, or " + mend
	case p.open:
		mend = fault.Sprintf("a formula has one variable, here %v, so %v", variables[0], mend)
	case len(variables) > 0:
		mend = fault.Sprintf("use %v, or %v", known[:min(own, 12)], mend)
	default:
		mend = "write a number, or put text in quotes"
	}
	return p.Fault(t, "%v is not a known name; %v", quoted, mend)
}
