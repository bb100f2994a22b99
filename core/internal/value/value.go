// Package value describes the plain data that crosses between JavaScript and
// Go, and reads it with errors that name the parameter.
//
// A value is an `any` that holds nil, bool, float64, string, BigInt, []float64
// (an array of numbers only, or an empty one), []any, Object or Function. A
// reply may also hold int, []string and Floats.
package value

import (
	"slices"

	"variate/core/internal/fault"
)

// BigInt is a JavaScript BigInt in decimal digits.
type BigInt string

// Floats reaches JavaScript as a Float64Array; a []float64 as a plain array.
type Floats []float64

// Function is a real function of one or more variables: a formula, or the
// user's own JavaScript function.
type Function interface {
	// Eval sets out[i] to the value at (vars[0][i], vars[1][i], …). Slices of
	// any length serve, but a few hundred at once cost far less a value than
	// one. out may be one of vars.
	Eval(out []float64, vars ...[]float64)
}

// Field is one entry of an Object.
type Field struct {
	Key   string
	Value any
}

// Object is a JavaScript object, with its keys in order.
type Object []Field

// Of makes an Object from keys and values in turn.
func Of(pairs ...any) Object {
	o := make(Object, len(pairs)/2)
	for i := range o {
		o[i] = Field{pairs[2*i].(string), pairs[2*i+1]}
	}
	return o
}

// Lookup returns the value under key, and whether the key is there.
func (o Object) Lookup(key string) (any, bool) {
	for _, f := range o {
		if f.Key == key {
			return f.Value, true
		}
	}
	return nil, false
}

// Get returns the value under key, or nil.
func (o Object) Get(key string) any {
	v, _ := o.Lookup(key)
	return v
}

// Only refuses any key but the allowed ones; owner names what takes them.
func (o Object) Only(owner string, allowed ...string) {
	for _, f := range o {
		if !slices.Contains(allowed, f.Key) {
			panic(fault.Arg(f.Key, "%v has no option %v; %v", owner, Describe(f.Key), fault.Suggest(f.Key, allowed)))
		}
	}
}

// Rows splits a row-major matrix into the array of rows that JavaScript sees.
func Rows(data []float64, cols int) []any {
	rows := make([]any, len(data)/max(cols, 1))
	for i := range rows {
		rows[i] = data[i*cols : (i+1)*cols]
	}
	return rows
}

// Describe words a value for a message.
func Describe(v any) string {
	switch v := v.(type) {
	case nil:
		return "null"
	case bool:
		if v {
			return "true"
		}
		return "false"
	case float64, []float64:
		return fault.Sprintf("%v", v)
	case string:
		const longest = 60
		if text := []rune(v); len(text) > longest {
			v = string(text[:longest]) + "…"
		}
		return `"` + v + `"`
	case BigInt:
		return "a BigInt"
	case []any:
		return "an array"
	case Function:
		return "a function"
	}
	return "an object"
}
