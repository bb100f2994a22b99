package core

import (
	"reflect"
	"slices"
	"strings"

	"variate/core/internal/fault"
	"variate/core/internal/value"
)

// Params holds a family's parameters by name, and perhaps its "method". A value is a
// number of any type, a bool, a string, a *Distribution, a func(float64) float64 in
// place of a formula, or a slice or a map of these.
type Params map[string]any

type function func(float64) float64

func (f function) Eval(out []float64, vars ...[]float64) {
	if len(vars) != 1 {
		panic(fault.New(fault.BadArgument, "a Go function takes one variable, not %v; write a formula", len(vars)))
	}
	for i, x := range vars[0] {
		out[i] = f(x)
	}
}

// plain copies v into the types that JavaScript's values arrive in.
func plain(name string, v any, depth int) any {
	if depth > 3*fault.MaxNesting {
		panic(fault.New(fault.Limit, "%v is nested too deeply", name).For(name))
	}
	switch v := v.(type) {
	case nil, bool, string:
		return v
	case []float64:
		return slices.Clone(v)
	case *Distribution:
		if v != nil {
			return v.dist
		}
	case func(float64) float64:
		if v != nil {
			return function(v)
		}
	}
	switch r := reflect.ValueOf(v); {
	case r.CanFloat():
		return r.Float()
	case r.CanInt():
		return float64(r.Int())
	case r.CanUint():
		return float64(r.Uint())
	case r.Kind() == reflect.Slice || r.Kind() == reflect.Array:
		items, numbers := make([]any, r.Len()), []float64{}
		for i := range items {
			items[i] = plain(name, r.Index(i).Interface(), depth+1)
			if x, ok := items[i].(float64); ok {
				numbers = append(numbers, x)
			}
		}
		if len(numbers) == len(items) {
			return numbers
		}
		return items
	case r.Kind() == reflect.Map && r.Type().Key().Kind() == reflect.String:
		object := value.Object{}
		for key, item := range r.Seq2() {
			object = append(object, value.Field{Key: key.String(), Value: plain(key.String(), item.Interface(), depth+1)})
		}
		slices.SortFunc(object, func(a, b value.Field) int { return strings.Compare(a.Key, b.Key) })
		return object
	}
	panic(fault.Arg(name, "%v cannot be this %v; Params lists what a value may be", name, reflect.TypeOf(v).String()))
}
