package formula

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"variate/core/internal/builtin"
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
	raised             // Token.Text is a run of superscripts, in plain characters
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

// Among reports whether t is one of the symbols, which are parted by spaces.
func (t Token) Among(symbols string) bool { return t.Kind == Symbol && fault.Among(t.Text, symbols) }

// spellings pairs the symbols that have two characters, or several spellings,
// with the usual one.
const spellings = "** ^ && & || | === == !== != == == != != <= <= >= >= %% %% .^ ^ .* * ./ / ~= != => ↦ -> ↦ := = &= = ... … " +
	"− - – - ‐ - ‑ - × * · * ⋅ * ∙ * ∗ * • * ÷ / ∕ / ⁄ / ≤ <= ⩽ <= ≦ <= ≥ >= ⩾ >= ≧ >= ≠ != ∼ ~ ← = → ↦ " +
	"∧ & ∨ or ¬ not ∣ | ⋯ … ˆ ^ （ ( ） ) ， ,"

const (
	superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺⁽⁾ᐟᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᵅᵝᶿ"
	lowered      = "0123456789-+()/abcdefghijklmnoprstuvwxyzαβθ"
	subscripts   = "₀₁₂₃₄₅₆₇₈₉"
	fractions    = "½⅓⅔¼¾"
	// The last are the invisible operators of copied MathML, and a letter's hat or tilde.
	spaces = " \t\r\n$\u00a0\u2002\u2003\u2005\u2009\u200a\u200b\u202f\u205f\ufeff\u2061\u2062\u0302\u0303"
)

// paired looks in words, which are keys and values in turn, for the first key
// that is s, or that starts s.
func paired(words, s string, whole bool) (key, val string) {
	for words != "" {
		key, words, _ = strings.Cut(words, " ")
		if val, words, _ = strings.Cut(words, " "); key == s || !whole && strings.HasPrefix(s, key) {
			return key, val
		}
	}
	return "", ""
}

// lower reads the leading characters of s that are in set. It returns the
// characters at the same places of lowered, and the rest.
func lower(s, set string) (plain, rest string) {
	var letters []rune
	for i, r := range s {
		at := strings.IndexRune(set, r)
		if at < 0 {
			return string(letters), s[i:]
		}
		letters = append(letters, []rune(lowered)[utf8.RuneCountInString(set[:at])])
	}
	return string(letters), ""
}

func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }
func inName(c byte) bool   { return isLetter(c) || isDigit(c) || c == '_' }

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
		switch {
		case r == '#':
			size = span(p.text, from, func(c byte) bool { return c != '\n' }) - from
		case r == '\\':
			size = p.layout(p.text[from:])
		case !strings.ContainsRune(spaces, r) || r == '\n' && (p.Lines || p.rows) && p.brackets == 0:
			size = 0
		}
		if from += size; size == 0 {
			break
		}
	}
	kind, text, size := firstToken(p.text[from:])
	t := Token{Kind: kind, Text: text, From: from, To: from + size}
	switch {
	case kind == Name && fault.Among(text, "and or not if else"):
		t.Kind = Symbol
	case kind == Quoted && size == 0:
		panic(p.Fault(t, "this quote is never closed; add the closing quote"))
	case kind == Number && text[0] > '9':
		before, _, _ := strings.Cut(fractions, text)
		t.number = [...]float64{1. / 2, 1. / 3, 2. / 3, 1. / 4, 3. / 4}[utf8.RuneCountInString(before)]
	case kind == Number:
		var err error
		if t.number, err = strconv.ParseFloat(strings.Replace(text, "−", "-", 1), 64); err != nil {
			panic(p.Fault(t, "%v is too large to be held as a number; write it as a power, such as 10^400", value.Describe(text)))
		}
	}
	return t
}

// firstToken gives the token that s starts with, and its length.
func firstToken(s string) (kind Kind, text string, size int) {
	r, size := utf8.DecodeRuneInString(s)
	switch {
	case s == "":
		return End, "", 0
	case isDigit(s[0]) || len(s) > 1 && s[0] == '.' && isDigit(s[1]):
		size = numberLength(s)
		return Number, s[:size], size
	case s[0] == '\\':
		return readCommand(s)
	case inName(s[0]) || greekName(r) != "" || unstyled(r) != r || strings.ContainsRune(subscripts, r):
		if text, size = readName(s); size == 0 {
			return Symbol, "_", 1
		}
		if rest := s[size:]; text == "Student" && (strings.HasPrefix(rest, "'s") || strings.HasPrefix(rest, "’s")) {
			size += strings.IndexByte(rest, 's') + 1 // no quote opens here
		}
		return Name, text, size
	case strings.ContainsRune(`"'“‘`, r):
		closing := `'’`
		if r == '"' || r == '“' {
			closing = `"”`
		}
		end := strings.IndexAny(s[size:], closing)
		if end < 0 {
			return Quoted, "", 0
		}
		_, last := utf8.DecodeRuneInString(s[size+end:])
		return Quoted, s[size : size+end], size + end + last
	case r < utf8.RuneSelf && !strings.ContainsRune("*&|=!<>%.~-:", r):
		return Symbol, s[:1], 1
	case strings.ContainsRune(superscripts, r):
		text, rest := lower(s, superscripts)
		return raised, text, len(s) - len(rest)
	case strings.ContainsRune(fractions, r):
		return Number, s[:size], size
	case r == '∞':
		return Name, "Inf", size
	}
	if key, usual := paired(spellings, s, false); key != "" {
		return Symbol, usual, len(key)
	}
	return Symbol, s[:size], size
}

func numberLength(s string) int {
	n := span(s, 0, isDigit)
	if n < len(s) && s[n] == '.' && !strings.HasPrefix(s[n:], "...") {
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

// unstyled is the plain letter for one of Unicode's italic, bold or script
// letters, which text copied from a PDF holds. Any other rune is left as it is.
func unstyled(r rune) rune {
	switch {
	case r >= '𝐀' && r <= '𝚣':
		i := (r - '𝐀') % 52
		return 'A' + i + i/26*6
	case r >= '𝚨' && r <= '𝟉':
		return []rune("ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΘΣΤΥΦΧΨΩΔαβγδεζηθικλμνξοπρςστυφχψωδεθκφρπ")[(r-'𝚨')%58]
	case r == '𝟙' || r == '𝟏':
		return 'I'
	}
	if _, plain := paired("ℎ h ℓ l ℯ e ⅇ e ℝ R", string(r), true); plain != "" {
		return rune(plain[0])
	}
	return r
}

// readName reads the name at the start of s. A Greek or an italic letter is a
// name by itself, so that λx is a product, but it may take an index, as in μ1
// or σ_x.
func readName(s string) (name string, length int) {
	start := 0
	for end := span(s, 0, inName); end > start && end+1 < len(s) && fault.Among(s[start:end], modules); end = span(s, start, inName) {
		if next := end + 1 + strings.Count(s[end:end+2], "::"); fault.Among(s[end:next], ". : ::") && span(s, next, isLetter) > next {
			start = next
		} else {
			break
		}
	}
	if strings.HasPrefix(s, "stats::") {
		start = len("stats::")
	}
	end := start
	for s[0] < utf8.RuneSelf {
		// A point joins the words of R's and SciPy's names, such as lower.tail.
		if end = span(s, end, inName); end+1 >= len(s) || s[end] != '.' || !isLetter(s[end+1]) {
			return indexed(s[start:end], s, end)
		}
		end++
	}
	const longestFunction = 10
	var word []rune
	for i, r := range s {
		if i > 0 && unstyled(r) == r || len(word) == longestFunction {
			break
		}
		if word, end = append(word, unstyled(r)), i+utf8.RuneLen(r); len(word) == 1 || builtin.Released(string(word)) != nil {
			name, length = string(word), end
		}
	}
	if strings.Contains(subscripts, name) {
		return indexed("_", s, 0)
	}
	if end = span(s, length, isDigit); end < len(s) && s[end] == '_' {
		end = span(s, end, inName)
	}
	return indexed(name+s[length:end], s, end)
}

// modules may stand before a name, and are dropped.
const modules = "Math math np numpy scipy sp special sympy torch jnp base"

// indexed adds to a name that ends at s[end] any index in subscripts or in
// LaTeX's braces. Other braces leave the "_" to be the next token.
func indexed(name, s string, end int) (string, int) {
	if strings.HasSuffix(name, "_") && end > 0 && end < len(s) {
		if closing := span(s, end+1, inName); s[end] == '{' && closing > end+1 && strings.HasPrefix(s[closing:], "}") {
			return name + s[end+1:closing], closing + 1
		} else if strings.ContainsAny(s[end:end+1], `{[\`) || name == "_" && s[end] == '(' {
			return name[:len(name)-1], end - 1
		}
	}
	index, rest := lower(s[end:], subscripts)
	return name + index, len(s) - len(rest)
}
