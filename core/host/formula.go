package host

import (
	"variate/core/internal/formula"
	"variate/core/internal/notation"
	"variate/core/internal/value"
)

// recentFormulas spares a plot from parsing at every call. A request carries the
// whole formula as well as its id, so nothing here needs to be kept or freed.
var recentFormulas [8]struct {
	id int
	*formula.Formula
}

// evaluateFormula takes an id, the text, its params and variables, the steps that
// derive the wanted function from it (−1 for the log, or else the index of a
// variable to differentiate by), and a count n. Block holds n values of each
// variable in turn, and gets the n results. The reply names the variables.
func evaluateFormula(args []any) any {
	id, n := whole(args[0]), whole(args[5])
	f := &recentFormulas[id%len(recentFormulas)]
	if f.id != id {
		read := formula.Read("formula", args[1], args[2], variableNames(args[3])...)
		for _, step := range args[4].([]float64) {
			if step < 0 {
				read = read.Log()
			} else {
				read = read.Derivative(int(step))
			}
		}
		f.id, f.Formula = id, read
	}
	if n == 0 {
		return f.Variables
	}
	block, columns := Block(n*len(f.Variables)), make([][]float64, len(f.Variables))
	for i := range columns {
		columns[i] = block[i*n:][:n]
	}
	f.Eval(columns[0], columns...)
	return nil
}

// understand takes what a text is (a spec, a model, or the parameter whose formula
// it is), the text, its params and any variables. It gives the terms in postfix
// order, the variables and any warning.
func understand(args []any) any {
	form, text := args[0].(string), args[1].(string)
	if form == "spec" || form == "model" {
		return []any{notation.Understand(form, text, args[2]).Postfix(), []string{}, ""}
	}
	reading := formula.Understand(form, text, args[2], variableNames(args[3])...)
	return []any{reading.Term.Postfix(), reading.Variables, reading.Warning}
}

func variableNames(list any) (names []string) {
	for _, name := range value.List("variables", list) {
		names = append(names, name.(string))
	}
	return names
}

func init() {
	register("formula", evaluateFormula)
	register("understand", understand)
}
