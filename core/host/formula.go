package host

import (
	"variate/core/internal/formula"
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
		var variables []string
		for _, name := range value.List("variables", args[3]) {
			variables = append(variables, name.(string))
		}
		read := formula.Read("formula", args[1], args[2], variables...)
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

func init() { register("formula", evaluateFormula) }
