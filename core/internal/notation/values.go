package notation

import (
	"variate/core/internal/fault"
	"variate/core/internal/formula"
	"variate/core/internal/law"
	"variate/core/internal/value"
)

// read reads the value of a parameter of the given kind, or a part of it that
// lies the given number of lists deep.
func read(p *formula.Parser, kind law.Kind, depth int) (any, *formula.Term) {
	t := p.Peek()
	switch {
	case t.Kind == formula.Quoted:
		shown := &formula.Term{Kind: "text", Text: p.Next().Text}
		if kind == law.Formula && p.IsLenient() {
			_ = fault.Catch(func() { shown = formula.Understand("formula", t.Text, nil).Term }) // else it is shown as text
		}
		return t.Text, shown
	case kind == law.Formula:
		text := p.Source()
		return text, p.Last
	case !kind.Numeric() && startsList(p, t, depth), t.Is("[") && hasComma(p, t):
		return readList(p, kind, depth)
	case t.Is("{") && !kind.Numeric():
		return readObject(p)
	case kind == law.Distribution || kind == law.Distributions:
		spec := distribution(p)
		return spec, p.Last
	case t.Kind == formula.Name && !kind.Numeric() && fault.Among(t.Text, "true TRUE True false FALSE False"):
		return len(p.Next().Text) == len("true"), &formula.Term{Kind: "text", Text: t.Text}
	}
	f := p.Formula()
	if f.Constant() {
		return f.At(), p.Last
	}
	return f, p.Last
}

// kindOf is the kind of the value that comes next, where more than a number may.
func kindOf(p *formula.Parser, param *law.Param) law.Kind {
	t := p.Peek()
	if param.Each && !p.Defines(t.Text) && startsList(p, t, 0) {
		return law.Bounds
	}
	if param.Random && startsDistribution(p) {
		return law.Distribution
	}
	return param.Kind
}

// startsDistribution reports whether a family's name and a bracket come next.
// Where a number may stand too, gamma(5) is the function.
func startsDistribution(p *formula.Parser) (found bool) {
	p.Try(func() bool {
		if !p.Knows(p.Peek()) {
			(&call{p: p}).readName()
			found = p.Peek().Among("( [ {")
		}
		return false
	})
	return found
}

// startsList reports whether t opens [1, 2], c(1, 2) or (1, 2).
func startsList(p *formula.Parser, t formula.Token, depth int) bool {
	const deepestTuple = 2 // each level looks ahead
	return t.Is("[") || t.Kind == formula.Name && t.Text == "c" && p.After(t).Is("(") ||
		t.Is("(") && depth < deepestTuple && hasComma(p, t)
}

// hasComma reports whether the first bracket from t on holds a comma of its own.
func hasComma(p *formula.Parser, t formula.Token) bool {
	const farthest = 100 // tokens; a first item is seldom longer
	for depth, n := 0, 0; n < farthest && t.Kind != formula.End; t, n = p.After(t), n+1 {
		switch {
		case t.Among("( [ {"):
			depth++
		case t.Among(") ] }"):
			if depth--; depth == 0 {
				return false
			}
		case t.Is(",") && depth == 1:
			return true
		}
	}
	return false
}

func named(key string, t *formula.Term) *formula.Term {
	return &formula.Term{Kind: "named", Text: key, Args: []*formula.Term{t}}
}

func readObject(p *formula.Parser) (value.Object, *formula.Term) {
	o, shown := value.Object{}, &formula.Term{Kind: "list", Text: "{}"}
	p.List("}", func() {
		key := p.Next()
		if key.Kind != formula.Name && key.Kind != formula.Quoted || !p.Accept("=", ":") {
			panic(p.Fault(key, "expected a name and its value, as in {a = 1}"))
		}
		if _, twice := o.Lookup(key.Text); twice {
			panic(p.Fault(key, "%v is given twice; keep one", key.Text))
		}
		v, t := read(p, law.Data, 0)
		o, shown.Args = append(o, value.Field{Key: key.Text, Value: v}), append(shown.Args, named(key.Text, t))
	})
	return o, shown
}

// readList gives a []float64 if all the items are numbers, else a []any. The
// brackets need not match, as in [0, Inf).
func readList(p *formula.Parser, kind law.Kind, depth int) (any, *formula.Term) {
	var items []any
	numbers, shown, closings := []float64{}, &formula.Term{Kind: "list"}, ") ]"
	if t := p.Peek(); t.Kind == formula.Name {
		p.Next()
	} else if t.Is("[") {
		closings = "] )"
	}
	p.List(closings, func() {
		item, t := read(p, kind, depth+1)
		items, shown.Args = append(items, item), append(shown.Args, t)
		if x, ok := item.(float64); ok {
			numbers = append(numbers, x)
		}
	})
	if len(numbers) == len(items) {
		return numbers, shown
	}
	return items, shown
}
