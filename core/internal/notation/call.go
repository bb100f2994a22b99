package notation

import (
	"slices"
	"strings"

	"variate/core/internal/fault"
	"variate/core/internal/formula"
	"variate/core/internal/law"
	"variate/core/internal/signature"
	"variate/core/internal/value"
)

// call is a family's name and its arguments, as typed.
type call struct {
	p          *formula.Parser
	name       formula.Token
	spelling   string
	signatures []signature.Signature
	counted    bool // the first argument, still to come, is R's number of draws or its x
	args       []argument
	method     []argument
}

type argument struct {
	key   string // "" for one given by position
	at    formula.Token
	value any
	text  string
	term  *formula.Term
}

func (c *call) readArguments(closings string) {
	p := c.p
	// N([0, 0], …) is a vector, and N(0, 1) is not.
	first := p.After(p.Peek())
	if p.After(first).Among("= :") {
		first = p.After(p.After(first))
	}
	vector := startsList(p, first, 0) && hasComma(p, first)
	if suited := slices.DeleteFunc(slices.Clone(c.signatures), func(s signature.Signature) bool { return s.Numeric() == vector }); len(suited) > 0 {
		c.signatures = suited
	}
	s, inR := &c.signatures[0], c.counted
	p.List(closings, func() {
		arg := argument{at: p.Peek()}
		if !p.Try(func() bool {
			if arg.key = formula.Canonical(p.Next().Text); p.Squared() {
				arg.key += "2"
			}
			return arg.at.Kind == formula.Name && p.Accept("=", ":")
		}) {
			arg.key = ""
		}
		if c.counted && (arg.key == "" || (arg.key == "n" || arg.key == "nn") && s.Slot(arg.key) < 0) {
			c.skipCount()
			return
		} else if strings.Contains(c.spelling, ".") && (arg.key == "size" ||
			arg.key == "" && len(c.args) == len(s.Args) && !strings.HasPrefix(c.spelling, "st")) {
			// NumPy's number of draws comes last.
			p.Source()
			return
		}
		slot, kind := s.Slot(arg.key), law.Real
		if arg.key == "" {
			slot = len(c.args)
			if slot > 0 && c.args[slot-1].key != "" && !inR {
				panic(p.Fault(arg.at, "after one parameter is given by name, the rest must be too, as in %v; a decimal takes a point, as in 1.5", s.Family.Example))
			}
		}
		switch {
		case arg.key == "method":
			kind = law.Text
		case slot >= 0 && slot < len(s.Args) && s.Param(s.Args[slot].Name) != nil:
			kind = kindOf(p, s.Param(s.Args[slot].Name))
		case slot < 0 && !s.Numeric() || s.Numeric() && len(c.args) > law.MaxParams:
			panic(c.misfit(s, arg))
		}
		start := p.Peek()
		arg.value, arg.term = read(p, kind, 0)
		arg.text = p.Since(start)
		if arg.key != "" && slices.ContainsFunc(slices.Concat(c.args, c.method), func(a argument) bool { return a.key == arg.key }) {
			panic(p.Fault(arg.at, "%v is given twice; keep one", arg.key))
		}
		if arg.key == "method" {
			c.method = append(c.method, arg)
		} else {
			c.args = append(c.args, arg)
		}
	})
	c.gather(s)
}

// readRange reads the whole numbers of U{1, …, 6} or U{1, 2, …, 6}.
func (c *call) readRange() {
	p := c.p
	var numbers []argument
	dots := -1
	p.List("}", func() {
		if start := p.Peek(); p.Accept("…") {
			dots = len(numbers)
		} else {
			v, term := read(p, law.Real, 0)
			numbers = append(numbers, argument{at: start, value: v, term: term, text: p.Since(start)})
		}
	})
	steady := dots > 0 && dots == len(numbers)-1
	for i := 1; i < dots; i++ {
		x, ok := numbers[i-1].value.(float64)
		steady = steady && ok && numbers[i].value == x+1
	}
	if c.signatures = signature.Find(c.spelling + "{}"); !steady || len(c.signatures) == 0 {
		panic(p.Fault(c.name, "braces hold a run of whole numbers, as in U{1, ..., 6}; put parameters in round brackets"))
	}
	c.args = []argument{numbers[0], numbers[dots]}
}

// skipCount passes over the n of rnorm(n, …), or the x of dnorm(x, …).
func (c *call) skipCount() {
	p, t := c.p, c.p.Peek()
	p.Source()
	c.counted = false
	if c.name.Text[0] == 'd' && (p.Last.Kind != "name" || p.Defines(t.Text)) {
		panic(p.Fault(c.name, "R and BUGS read the arguments of %v differently; name the distribution and its parameters, as in %v",
			c.name.Text, c.signatures[0].Family.Example))
	} else if p.Last.Kind == "negative" || p.Last.Kind == "number" && (t.Text == "0" || strings.Contains(t.Text, ".")) {
		panic(p.Fault(t, "in R the first argument is the number of draws; write %v(n, %v)", c.name.Text, c.signatures[0].Usage()))
	}
}

// gather makes one list of the numbers in Dirichlet(1, 1, 1).
func (c *call) gather(s *signature.Signature) {
	if s.Numeric() || s.Family.Params[0].Kind != law.Numbers && s.Family.Params[0].Kind != law.Weights || len(c.args) < 2 {
		return
	}
	var numbers []float64
	list := &formula.Term{Kind: "list"}
	for _, arg := range c.args {
		x, ok := arg.value.(float64)
		if !ok || arg.key != "" {
			return
		}
		numbers, list.Args = append(numbers, x), append(list.Args, arg.term)
	}
	c.args = []argument{{value: numbers, term: list}}
}

// reading is what the call means under one signature.
type reading struct {
	spec   value.Object // nil for a law of another family, which is only ever offered
	text   string
	term   *formula.Term
	usage  string
	square bool // a square stands where this reading has a variance
}

// resolve gives the one law that the call can mean.
func (c *call) resolve() value.Object {
	p := c.p
	keys := make([]string, len(c.args))
	for i, arg := range c.args {
		keys[i] = arg.key
	}
	var readings, lacking []reading
	settled := false
	for i := range c.signatures {
		s := &c.signatures[i]
		slots, misfit := s.Bind(keys)
		switch {
		case misfit >= 0:
		case !s.Complete(slots):
			if s.Catalog || len(c.signatures) == 1 && !s.Translates() {
				lacking = append(lacking, c.under(s, slots))
			}
		default:
			r := c.under(s, slots)
			// The type's own name means the catalog's parameters, unless programs disagree on it.
			named := !slices.ContainsFunc(keys, func(key string) bool { return s.Param(key) == nil })
			if s.Catalog && (c.spelling == s.Family.Type || c.spelling == fault.Fold(s.Family.Type)) && (named || !s.Family.Disputed) {
				readings, settled = []reading{r}, true
			} else if same := slices.IndexFunc(readings, r.sameLaw); same < 0 && (!settled || r.square) {
				readings = append(readings, r)
			} else if same >= 0 && !settled && len(r.spec) > len(readings[same].spec) {
				readings[same] = r // it spells out a default
			}
		}
	}
	if square := slices.IndexFunc(readings, func(r reading) bool { return r.square }); square >= 0 && !settled {
		readings = readings[square : square+1]
	}
	if len(readings) > 1 {
		if possible := slices.DeleteFunc(slices.Clone(readings), reading.impossible); len(possible) > 0 && possible[0].spec != nil {
			readings = possible
		} else {
			readings = readings[:1]
		}
	}
	if len(readings) > 1 {
		var texts, usages []string
		for _, r := range readings {
			texts, usages = append(texts, r.text), append(usages, r.usage)
		}
		typed := p.Since(c.name)
		err := p.Fault(c.name, "textbooks and programs disagree on %v, which may be %v; write %v",
			typed, strings.Join(usages, " or "), strings.Join(texts, " or "))
		panic(p.Offer(err, c.name.From, c.name.From+len(typed), texts...))
	}
	if readings = append(readings, lacking...); len(readings) == 0 {
		s := &c.signatures[0]
		if _, misfit := s.Bind(keys); misfit >= 0 {
			panic(c.misfit(s, c.args[misfit]))
		}
		panic(p.Fault(c.name, "an argument is missing; write %v", c.usage(s)))
	}
	p.Last = readings[0].term
	return readings[0].spec
}

func (c *call) usage(s *signature.Signature) string {
	names := s.Usage()
	if name := c.name.Text; name[0] == 'r' && !strings.Contains(name, ".") && len(signature.OfR(name[1:])) > 0 {
		names = append([]string{"n"}, names...)
	}
	return fault.Sprintf("%v(%v)", c.name.Text, names)
}

func (c *call) misfit(s *signature.Signature, arg argument) *fault.Error {
	switch {
	case arg.key == "":
		return c.p.Fault(arg.at, "there are too many arguments for %v; a decimal takes a point, as in 1.5", c.usage(s))
	case s.Slot(arg.key) >= 0:
		return c.p.Fault(arg.at, "%v is given twice; keep one", s.Args[s.Slot(arg.key)].Name)
	}
	if err := fault.Catch(func() { s.Family.Index(arg.key) }); err != nil && s.Catalog {
		return locate(c.p, arg.at, err)
	}
	return c.p.Fault(arg.at, "%v is not an argument of %v", value.Describe(arg.key), c.usage(s))
}

// under translates the arguments into the family's own parameters.
func (c *call) under(s *signature.Signature, slots []int) reading {
	p := c.p
	r := reading{spec: value.Of("type", s.Family.Type), term: &formula.Term{Kind: "spec", Text: s.Family.Type}}
	args := map[string]argument{}
	var given []string
	for i, arg := range s.Args {
		if slots[i] >= 0 {
			args[arg.Name], given = c.args[slots[i]], append(given, arg.Name)
			r.square = r.square || arg.Squared && args[arg.Name].term.IsSquare()
		} else if arg.Default != "" {
			args[arg.Name] = argument{text: arg.Default}
		}
	}
	if s.Spec != "" {
		usage, template, _ := strings.Cut(s.Spec, ": ")
		return reading{text: substitute(template, args), usage: usage}
	}
	var fields []argument
	for _, pair := range s.Parameters(slots) {
		arg := args[pair[1]]
		if arg.term == nil {
			arg.text = substitute(pair[1], args)
			p.Within(arg.text, c.name, func() { arg.value, arg.term = read(p, law.Real, 0) })
			if len(args) == len(given) && !slices.Contains(given, pair[0]) && arg.text == pair[1] {
				given = append(given, pair[0]+" = "+arg.text)
			}
		}
		arg.key = pair[0]
		fields = append(fields, arg)
	}
	var texts []string
	for _, arg := range append(fields, c.method...) {
		r.spec = append(r.spec, value.Field{Key: arg.key, Value: arg.value})
		r.term.Args = append(r.term.Args, named(arg.key, arg.term))
		if len(c.signatures) > 1 {
			texts = append(texts, arg.key+" = "+arg.text)
		}
	}
	r.text, r.usage = fault.Sprintf("%v(%v)", s.Family.Type, texts), fault.Sprintf("%v(%v)", s.Family.Type, given)
	return r
}

// substitute puts the text of each argument in place of its name.
func substitute(template string, args map[string]argument) (text string) {
	p := formula.NewParser("", template, nil)
	end, before := 0, ""
	for t := p.Next(); t.Kind != formula.End; t = p.Next() {
		if arg, ok := args[t.Text]; ok && !p.Peek().Is("=") {
			alone := (before == "(" || before == "=") && p.Peek().Among(") ,") || len(template) == len(t.Text)
			if arg.term != nil && len(arg.term.Args) > 0 && arg.term.Kind != "call" && !alone {
				arg.text = "(" + arg.text + ")"
			}
			text, end = text+template[end:t.From]+arg.text, t.To
		}
		before = t.Text
	}
	return text + template[end:]
}

// sameLaw compares two readings, in which a parameter left out has its default.
func (r reading) sameLaw(other reading) bool {
	if r.spec == nil || other.spec == nil || r.spec[0] != other.spec[0] {
		return false
	}
	for _, param := range law.Find(r.spec[0].Value.(string)).Params {
		at := func(spec value.Object) any {
			switch v := spec.Get(param.Name).(type) {
			case float64, *formula.Formula:
				return v
			}
			return param.Default
		}
		if at(r.spec) != at(other.spec) {
			return false
		}
	}
	return true
}

// impossible reports whether no law has these numbers, as in Triangle(0, 1, 0.5)
// with the mode second.
func (r reading) impossible() bool {
	if r.spec == nil {
		return false
	}
	return fault.Catch(func() {
		a, fixed := law.Find(r.spec[0].Value.(string)).NewArgs(), true
		for _, f := range r.spec[1:] {
			if _, varies := f.Value.(*formula.Formula); varies {
				fixed = false
			} else {
				a.Set(f.Key, f.Value)
			}
		}
		if fixed {
			a.Build()
		}
	}) != nil
}
