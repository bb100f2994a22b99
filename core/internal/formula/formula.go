// Package formula reads the formulas that users type, into the graphs that
// package expr evaluates. docs/formulas.md describes the language.
package formula

import (
	"variate/core/internal/expr"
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
	p.Variables, p.open = variables, len(variables) == 0
	f := p.Formula()
	p.End()
	if p.open {
		f.Variables = []string{p.onlyVariable()}
	}
	return f
}

// Arg reads the named argument of a family, whose constants are in "params".
func Arg(a interface{ Value(name string) any }, name string, variables ...string) *Formula {
	return Read(name, a.Value(name), a.Value("params"), variables...)
}
