// Package notation reads the text form of a spec, such as
// gamma(shape = 2.5, rate = 1/2), alone or on a line of a model.
package notation

import (
	"slices"

	"variate/core/internal/fault"
	"variate/core/internal/formula"
	"variate/core/internal/law"
	"variate/core/internal/value"
)

// Spec turns the text form into plain data for law.From.
func Spec(text string) value.Object {
	p := formula.NewParser("spec", text, nil)
	spec := Distribution(p)
	p.End()
	return spec
}

// Distribution reads the spec that comes next. Where a number depends on the
// parser's Variables, the spec holds a *formula.Formula in its place.
func Distribution(p *formula.Parser) value.Object {
	name := p.Next()
	if name.Kind != formula.Name {
		panic(p.Unexpected(name, "a distribution, such as normal(mean = 0, sd = 1),"))
	}
	var family *law.Family
	at(p, name, func() { family = law.Find(name.Text) })
	spec := value.Of("type", family.Type)
	if !p.Peek().Is("(") {
		return spec
	}
	p.List(")", func() {
		key := p.Next()
		if key.Kind != formula.Name || !p.Accept("=", ":") {
			panic(p.Fault(key, "parameters are given by name, as in %v, and a decimal takes a point, as in 1.5", family.Example))
		}
		kind := law.Text
		if key.Text = formula.Canonical(key.Text); key.Text != "method" {
			at(p, key, func() { kind = family.Params[family.Index(key.Text)].Kind })
		}
		spec = withField(p, spec, key, kind)
	})
	return spec
}

// at runs a check, and gives its error the position of t.
func at(p *formula.Parser, t formula.Token, check func()) {
	if err := fault.Catch(check); err != nil {
		parameter := err.Parameter
		if err = p.Locate(t, err); !p.Lines {
			err.Parameter = parameter
		}
		panic(err)
	}
}

func withField(p *formula.Parser, o value.Object, key formula.Token, kind law.Kind) value.Object {
	if _, twice := o.Lookup(key.Text); twice {
		panic(p.Fault(key, "%v is given twice; keep one", key.Text))
	}
	return append(o, value.Field{Key: key.Text, Value: read(p, kind)})
}

// read reads the value of a parameter of the given kind, or a part of it.
func read(p *formula.Parser, kind law.Kind) any {
	t := p.Peek()
	isName := t.Kind == formula.Name
	switch {
	case t.Kind == formula.Quoted:
		return p.Next().Text
	case kind == law.Formula:
		return p.Source()
	case t.Is("["):
		return readList(p, "]", kind)
	case isName && t.Text == "c" && p.After(t).Is("(") && !kind.Numeric():
		p.Next()
		return readList(p, ")", kind)
	case t.Is("{") && !kind.Numeric():
		return readObject(p)
	case kind == law.Distribution || kind == law.Distributions:
		return Distribution(p)
	case isName && !kind.Numeric() && slices.Contains([]string{"true", "TRUE", "True", "false", "FALSE", "False"}, t.Text):
		return len(p.Next().Text) == len("true")
	}
	f := p.Formula()
	if f.Constant() {
		return f.At()
	}
	return f
}

func readObject(p *formula.Parser) value.Object {
	o := value.Object{}
	p.List("}", func() {
		key := p.Next()
		if key.Kind != formula.Name && key.Kind != formula.Quoted || !p.Accept("=", ":") {
			panic(p.Fault(key, "expected a name and its value, as in {a = 1}"))
		}
		o = withField(p, o, key, law.Data)
	})
	return o
}

// readList gives a []float64 if all the items are numbers, else a []any.
func readList(p *formula.Parser, closing string, kind law.Kind) any {
	var items []any
	numbers := []float64{}
	p.List(closing, func() {
		item := read(p, kind)
		items = append(items, item)
		if x, ok := item.(float64); ok {
			numbers = append(numbers, x)
		}
	})
	if len(numbers) == len(items) {
		return numbers
	}
	return items
}
