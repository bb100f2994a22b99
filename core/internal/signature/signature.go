// Package signature knows the ways in which textbooks and programs write a family
// with its arguments, from what each family declares in Names and Calls.
package signature

import (
	"slices"
	"strings"

	"variate/core/internal/fault"
	"variate/core/internal/law"
)

// Signature is one way to give a family's parameters.
type Signature struct {
	Family *law.Family
	Args   []Arg
	// Positional is how many of Args may be given without their names.
	Positional int
	// Catalog marks the family's own parameters, in their own order.
	Catalog bool
	// Spec is set where the law is no member of Family: what it is, ": " and
	// a text spec in the Args.
	Spec  string
	means []string // "parameter = formula in the Args"
}

// Arg is one argument of a Signature.
type Arg struct {
	Name    string
	Default string // a formula, or ""
	// Squared marks an argument that a square is taken for, as in N(0, 2^2).
	Squared bool
	also    string
}

// plain drops the case of a name and the marks between its words.
func plain(name string) string {
	return strings.Join(strings.Split(fault.Fold(name), "_"), "")
}

// Find lists the readings of a name, the catalog's first.
func Find(name string) (found []Signature) {
	name = plain(name)
	if words := strings.Split(name, "."); len(words) > 1 {
		_, name, _ = strings.Cut(name, words[len(words)-2]+".")
		switch words[len(words)-2] {
		case "stats", "st":
			name = "stats." + name
		case "random", "rng":
			name = "random." + name
		default:
			return nil
		}
	}
	for _, f := range law.Families() {
		own := fault.HasWord(f.Type, name) || fault.HasWord(f.Names, name)
		if own {
			found = append(found, catalog(f))
		}
		for _, call := range f.Calls {
			if heads, rest, _ := strings.Cut(call, "("); heads == "" && own || fault.HasWord(heads, name) {
				found = append(found, parse(f, rest))
			}
		}
	}
	return found
}

// OfR lists the readings of the stem of R's functions, such as "binom". A family
// that R lacks is taken by its name, if that is not short and has one reading.
func OfR(stem string) []Signature {
	found := Find("r" + stem)
	if len(found) > 0 && !found[0].Catalog {
		return found
	}
	if found = Find(stem); len(stem) < 4 || len(found) != 1 || !found[0].Numeric() {
		return nil
	}
	return found
}

// Names lists the types, and then the short names.
func Names() (names []string) {
	for _, f := range law.Families() {
		names = append(names, f.Type)
	}
	for _, f := range law.Families() {
		if f.Names != "" {
			names = append(names, strings.Split(f.Names, " ")...)
		}
	}
	return names
}

func catalog(f *law.Family) Signature {
	s := Signature{Family: f, Positional: len(f.Params), Catalog: true}
	for i := range f.Params {
		s.Args = append(s.Args, Arg{Name: f.Params[i].Name, also: f.Params[i].Also})
	}
	return s
}

// parse reads what follows the "(" of one of Family.Calls.
func parse(f *law.Family, text string) Signature {
	list, means, _ := strings.Cut(text, ")")
	s := Signature{Family: f}
	if spec, ok := strings.CutPrefix(means, " is "); ok {
		s.Spec = spec
	} else if means != "" {
		s.means = strings.Split(means[len(": "):], ", ")
	}
	named := false
	for _, item := range strings.Split(list, ", ") {
		if item == "*" {
			named = true
			continue
		}
		var arg Arg
		item, arg.Default, _ = strings.Cut(item, " = ")
		item, arg.also, _ = strings.Cut(item, " ")
		arg.Name, arg.Squared = strings.CutSuffix(item, "²")
		if param := s.Param(arg.Name); param != nil {
			arg.also += " " + param.Also
		}
		if s.Args = append(s.Args, arg); !named {
			s.Positional++
		}
	}
	return s
}

// Param returns the family's parameter of that name, or nil.
func (s *Signature) Param(name string) *law.Param {
	for i := range s.Family.Params {
		if s.Family.Params[i].Name == name {
			return &s.Family.Params[i]
		}
	}
	return nil
}

// Translates reports whether any parameter is computed from the arguments.
func (s *Signature) Translates() bool { return s.means != nil || s.Spec != "" }

// Numeric reports whether the first argument is a single number.
func (s *Signature) Numeric() bool {
	return len(s.Family.Params) == 0 || s.Family.Params[0].Kind.Numeric()
}

// Slot returns the index of the argument that key names, or −1.
func (s *Signature) Slot(key string) int {
	found := -1
	for i, arg := range s.Args {
		if arg.Name == key {
			return i
		} else if found < 0 && (fault.HasWord(arg.also, key) || len(key) > 1 && fault.HasWord(arg.Name, key)) {
			found = i
		}
	}
	return found
}

// Bind matches arguments as R does: those with a key first, and then the others,
// whose key is "", in order. It gives for each of Args the index of its argument
// or −1, and the index of an argument that has no place, or −1.
func (s *Signature) Bind(keys []string) (slots []int, misfit int) {
	slots = make([]int, len(s.Args))
	for i := range slots {
		slots[i] = -1
	}
	for _, byKey := range [2]bool{true, false} {
		for i, key := range keys {
			if (key != "") != byKey {
				continue
			}
			slot := slices.Index(slots[:s.Positional], -1)
			if byKey {
				slot = s.Slot(key)
			}
			if slot < 0 || slots[slot] >= 0 {
				return nil, i
			}
			slots[slot] = i
		}
	}
	return slots, -1
}

// Complete reports whether no argument that is needed was left out.
func (s *Signature) Complete(slots []int) bool {
	for i, arg := range s.Args {
		if param := s.Param(arg.Name); slots[i] < 0 && arg.Default == "" && (param == nil || param.Need == law.Required) {
			return false
		}
	}
	return true
}

// Parameters gives the family's parameters that are set, each with a formula in
// the Args.
func (s *Signature) Parameters(slots []int) (pairs [][2]string) {
	for i := range s.Family.Params {
		name, formula := s.Family.Params[i].Name, ""
		for j, arg := range s.Args {
			if arg.Name == name && (slots[j] >= 0 || arg.Default != "") {
				formula = name
			}
		}
		for _, means := range s.means {
			if rest, ok := strings.CutPrefix(means, name+" = "); ok {
				formula = rest
			}
		}
		if formula != "" {
			pairs = append(pairs, [2]string{name, formula})
		}
	}
	return pairs
}

// Usage lists the arguments, for a message.
func (s *Signature) Usage() (names []string) {
	for i, arg := range s.Args {
		if i >= s.Positional {
			arg.Name += " = …"
		}
		names = append(names, arg.Name)
	}
	return names
}
