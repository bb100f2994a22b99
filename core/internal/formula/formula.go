// Package formula reads the formulas that users type, into the graphs that
// package expr evaluates. docs/formulas.md describes the language.
package formula

import (
	"variate/core/internal/expr"
	"variate/core/internal/fault"
	"variate/core/internal/value"
)

// Formula is what Read gives.
type Formula = expr.Formula

// Read returns the function that arg stands for: a formula in a string, or a
// value.Function. params is nil or a value.Object of the formula's constants.
// Without variables, the one name that is left over is the variable. A fault
// is reported against parameter.
func Read(parameter string, arg, params any, variables ...string) *Formula {
	if own, ok := arg.(value.Function); ok {
		if len(variables) == 0 {
			variables = []string{"x"}
		}
		return expr.Own(own, variables)
	}
	text, ok := arg.(string)
	if !ok {
		panic(value.Wrong(parameter, "a formula in a string, or a function", arg))
	}
	p := NewParser(parameter, text, params)
	whole := p.whole(variables)
	if p.open {
		variables = []string{p.onlyVariable()}
	}
	return p.g.Formula(whole.node, variables)
}

// whole reads all of the text as one formula. x, y and z may stand for x1 to x3.
func (p *Parser) whole(variables []string) *Term {
	p.Variables, p.open, p.g = variables, len(variables) == 0, &expr.Graph{}
	if n := len(variables); n > 1 && n <= 3 && variables[0] == "x1" && variables[n-1] == fault.Sprintf("x%v", n) {
		for _, name := range []string{"x", "y", "z"}[:n] {
			if p.Defines(name) {
				name = variables[len(p.aliases)]
			}
			p.aliases = append(p.aliases, name)
		}
	}
	n := p.definition(true)
	p.End()
	return n
}

// Reading is a text as it was understood.
type Reading struct {
	Term      *Term
	Variables []string
	Warning   string
}

// Lenient starts to read a text in which any name may be a variable.
func Lenient(parameter, text string, params any) *Parser {
	p := NewParser(parameter, text, params)
	p.open = true
	return p
}

// IsLenient reports whether p came from Lenient.
func (p *Parser) IsLenient() bool { return p.open }

// Understand reads a formula to show it, or to warn of it. Without variables it
// may have any number of them.
func Understand(parameter, text string, params any, variables ...string) Reading {
	p := NewParser(parameter, text, params)
	whole := p.whole(variables)
	if p.open {
		variables = p.Names()
	}
	return Reading{whole, variables, p.doubts(whole)}
}

// Arg reads the named argument of a family, whose constants are in "params".
func Arg(a interface{ Value(name string) any }, name string, variables ...string) *Formula {
	return Read(name, a.Value(name), a.Value("params"), variables...)
}
