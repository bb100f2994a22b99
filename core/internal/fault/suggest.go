package fault

import "strings"

// Nearest returns the name that word is most likely a slip for, or "".
func Nearest(word string, names []string) string {
	const longest = 40
	if len(word) > longest {
		return ""
	}
	word = fold(word)
	best, least := "", max(2, len(word)/3+2)
	for _, name := range names {
		folded := fold(name)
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

// fold lowers ASCII letters without the Unicode tables of strings.ToLower.
func fold(s string) string {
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
