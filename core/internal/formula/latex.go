package formula

import (
	"slices"
	"strings"
	"unicode/utf8"

	"variate/core/internal/builtin"
	"variate/core/internal/fault"
)

// commands pairs LaTeX's commands with the symbols that they stand for. The
// wide spaces set a condition apart, as a comma does.
const commands = `cdot * times * ast * div / le <= leq <= leqslant <= ge >= geq >= geqslant >= ne != neq != lt < gt > ` +
	`sim ~ propto ∝ in ∈ mapsto ↦ to ↦ land & wedge & lor or vee or neg not lnot not bmod %% mid | vert | lvert | rvert | ` +
	`lfloor ⌊ rfloor ⌋ lceil ⌈ rceil ⌉ lbrace { rbrace } { { } } \ ; quad , qquad , dots … ldots … cdots … ` +
	`frac \frac dfrac \frac tfrac \frac binom \binom dbinom \binom tbinom \binom sqrt \sqrt over \over choose \choose ( @`

const (
	sizes    = "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr displaystyle textstyle rm limits"
	typeface = "mathrm operatorname text textrm mbox mathit mathbf mathsf mathcal mathbb mathbbm mathds boldsymbol bm"
	accents  = "tilde widetilde hat widehat bar"
	capitals = "Gamma Γ Delta Δ Theta Θ Lambda Λ Sigma Σ Phi Φ Psi Ψ Omega Ω Beta B infty Inf ell l"
)

// command returns the name of the command at the start of s, less its backslash.
func command(s string) string {
	_, size := utf8.DecodeRuneInString(s[1:])
	return s[1:max(span(s, 1, isLetter), 1+size)]
}

// layout is the length of the command at the start of s if it only spaces or
// sizes, and else 0. \( is R's short function unless \) ends the text.
func (p *Parser) layout(s string) int {
	name := command(s)
	switch {
	case fault.Among(name, "left right") && strings.HasPrefix(s[1+len(name):], "."):
		return len(name) + 2
	case fault.Among(name, sizes), len(name) == 1 && strings.ContainsAny(name, ",;:! [])"),
		name == "(" && strings.Contains(p.text[max(len(p.text)-8, 0):], `\)`):
		return len(name) + 1
	}
	return 0
}

// readCommand gives the token for the command at the start of s.
func readCommand(s string) (kind Kind, text string, size int) {
	name := command(s)
	size = 1 + len(name)
	if name == "(" {
		size = 1
	}
	if _, symbol := paired(commands, name, true); symbol != "" {
		return Symbol, symbol, size
	}
	if _, letter := paired(capitals, name, true); letter != "" {
		name = letter
	} else if i := slices.Index(greek[:], strings.TrimPrefix(name, "var")); i >= 0 {
		name = strings.Replace(string(rune('α'+i)), "ς", "σ", 1)
	} else if fault.Among(name, accents) {
		// Only a heading has a use for one, as in \tilde\pi(x) = …, so it makes a name that is not known.
		size = span(s, size, func(c byte) bool { return inName(c) || strings.IndexByte(` \{`, c) >= 0 })
		if strings.Contains(s[:size], "{") && strings.HasPrefix(s[size:], "}") {
			size++
		}
		if strings.HasPrefix(s[size:], "(") {
			return Name, s[:size], size
		}
		return Symbol, s[:1+len(name)], 1 + len(name)
	} else if name == "begin" || name == "end" || fault.Among(name, typeface) {
		word, end := braced(s, size)
		switch {
		case strings.HasSuffix(word, "cases"):
			return Symbol, `\` + name, end
		case word == "" || !fault.Among(name, typeface):
			return Symbol, s[:end], end
		case word == "1":
			word = "I"
		}
		name, size = word, end
	} else if f, _ := builtin.Lookup(name); f == nil {
		return Symbol, s[:size], size
	}
	if size+1 < len(s) && s[size] == '_' {
		if inName(s[size+1]) {
			return Name, name + s[size:size+2], size + 2
		}
		name, size = name+"_", size+1
	}
	name, size = indexed(name, s, size)
	return Name, name, size
}

// braced reads the argument of a command that ends at s[from]: one character,
// or words in braces. It gives the first word, or "", and where it all ends.
func braced(s string, from int) (word string, end int) {
	space := func(c byte) bool { return c == ' ' }
	if from = span(s, from, space); from < len(s) && inName(s[from]) {
		return s[from : from+1], from + 1
	} else if !strings.HasPrefix(s[from:], "{") {
		return "", from
	}
	start := span(s, from+1, space)
	end = span(s, start, func(c byte) bool { return inName(c) || strings.IndexByte(" -.,", c) >= 0 })
	if !strings.HasPrefix(s[end:], "}") {
		return "", from
	}
	return s[start:span(s, start, inName)], end + 1
}

// isCommand reports whether t was written with a backslash.
func (p *Parser) isCommand(t Token) bool { return t.From < len(p.text) && p.text[t.From] == '\\' }

// construct reads \frac, \binom or \sqrt with its arguments.
func (p *Parser) construct() *Term {
	t := p.Next()
	p.nest(t)
	var made *Term
	switch {
	case t.Text == `\frac`:
		made = p.binary("/", p.argument(), p.argument())
	case t.Text == `\binom`:
		made = p.applied("choose", p.argument(), p.argument())
	case p.Peek().Is("["):
		degree := p.primary()
		made = p.applied("nthroot", p.argument(), degree)
	default:
		made = p.applied("sqrt", p.argument())
	}
	p.depth--
	return made
}

// argument reads a command's argument, which without braces is one character.
func (p *Parser) argument() *Term {
	t := p.Peek()
	if t.To-t.From < 2 || !inName(p.text[t.From]) {
		return p.primary()
	}
	var one *Term
	p.pos = t.From + 1
	p.Within(p.text[t.From:p.pos], t, func() { one = p.primary() })
	return one
}

// runTogether shortens a name such as the xe of xe^{-x} to its first letter.
// LaTeX has no longer names; elsewhere only a final e with a power is set free.
func (p *Parser) runTogether(t Token) Token {
	name := t.Text
	if len(name) < 2 || len(name) > 4 || span(p.text, t.From, isLetter) != t.To || t.To-t.From != len(name) || p.lookup(name) != nil {
		return t
	}
	next := p.After(t)
	powerOfE := name[len(name)-1] == 'e' && (next.Is("^") || next.Kind == raised)
	if !p.latex && !powerOfE || slices.Contains(greek[:], name) || builtin.Released(name) != nil {
		return t
	}
	for i := range name {
		letter := name[i : i+1]
		afterConstant := i == 1 && len(name) == 2 && p.params.Get(name[:1]) != nil
		if known := p.Defines(letter) || letter == "e" || p.open && (letter == "x" || afterConstant || p.standing()[letter] > 0); !known {
			return t
		}
	}
	t.Text, t.To = name[:1], t.From+1
	return t
}

// unknownCommand is the error for a command that has no meaning here.
func (p *Parser) unknownCommand(t Token) *fault.Error {
	return p.Fault(t, `%v is not among the LaTeX commands that can be read; write this part with \frac, \sqrt, powers and functions`, t.Text)
}
