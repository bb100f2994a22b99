package fault

import "strings"

// Nearest returns the name that word is most likely a slip for, or "".
func Nearest(word string, names []string) string {
	const longest = 40
	if len(word) > longest {
		return ""
	}
	word = Fold(word)
	best, least := "", max(2, len(word)/3+2)
	for _, name := range names {
		folded := Fold(name)
		d := distance(word, folded)
		if d >= max(len(word), len(folded)) {
			continue
		}
		if d > 1 && len(word) > 2 && strings.HasPrefix(folded, word) {
			d = 2
		}
		if d < least {
			best, least = name, d
		}
	}
	return best
}

// Suggest ends a message about an unknown word: with the nearest of names, or
// else with all of them.
func Suggest(word string, names []string) string {
	if name := Nearest(word, names); name != "" {
		return `did you mean "` + name + `"?`
	}
	if len(names) == 0 {
		return "leave it out"
	}
	return "use one of " + show(names)
}

// Slip is a stricter Nearest, for where a wrong guess would lead astray, as from
// sech to sinh. The word must start as the name does, and differ from it by one
// swap, one letter dropped or doubled, or in a long word any one letter or two.
func Slip(word string, names []string) string {
	word = Fold(word)
	for _, name := range names {
		folded := Fold(name)
		if len(word) < 3 || len(word) > 40 || folded == "" || folded[0] != word[0] {
			continue
		}
		doubled, swapped := false, false
		for i := 1; i < len(word); i++ {
			doubled = doubled || word[i] == word[i-1] && word[:i]+word[i+1:] == folded
			swapped = swapped || word[:i-1]+word[i:i+1]+word[i-1:i]+word[i+1:] == folded
		}
		d := distance(word, folded)
		longer := strings.HasPrefix(word, folded)
		if d == 0 || doubled || swapped || !longer && (d == 1 && (len(word) > 4 || len(word) == 4 && len(folded) > 4) || d == 2 && len(word) > 8) {
			return name
		}
	}
	return ""
}

// Among reports whether name is one of the words in names.
func Among(name, names string) bool {
	for more := true; more; {
		var word string
		if word, names, more = strings.Cut(names, " "); word == name {
			return true
		}
	}
	return false
}

// HasWord reports whether word is among those in words, whatever their case.
func HasWord(words, word string) bool {
	for more := words != ""; more; {
		var next string
		if next, words, more = strings.Cut(words, " "); len(next) == len(word) && word != "" && Fold(next) == Fold(word) {
			return true
		}
	}
	return false
}

// Fold lowers ASCII letters without the Unicode tables of strings.ToLower.
func Fold(s string) string {
	b := []byte(s)
	for i, c := range b {
		if 'A' <= c && c <= 'Z' {
			b[i] += 'a' - 'A'
		}
	}
	return string(b)
}

// distance counts the insertions, deletions, changes and swaps from a to b.
func distance(a, b string) int {
	width := len(b) + 1
	d := make([]int, (len(a)+1)*width)
	for i := range len(a) + 1 {
		for j := range width {
			at := i*width + j
			if i == 0 || j == 0 {
				d[at] = i + j
				continue
			}
			d[at] = min(d[at-1], d[at-width], d[at-width-1]) + 1
			if a[i-1] == b[j-1] {
				d[at] = d[at-width-1]
			} else if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				d[at] = min(d[at], d[at-2*width-2]+1)
			}
		}
	}
	return d[len(d)-1]
}
