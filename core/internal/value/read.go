package value

import (
	"math"

	"variate/core/internal/fault"
)

// MaxWhole is the largest whole number whose neighbours a float64 also holds.
const MaxWhole = 1<<53 - 1

// Wrong is the error for a parameter that is not what it should be.
func Wrong(name, want string, got any) *fault.Error {
	return fault.Arg(name, "%v must be %v, not %v", name, want, Describe(got))
}

// Finite reads a finite number.
func Finite(name string, v any) float64 {
	x, ok := v.(float64)
	if !ok || x-x != 0 {
		panic(Wrong(name, "a finite number", v))
	}
	return x
}

// Extended reads a number that may be infinite but not NaN. JSON has no
// infinity, so a stored spec spells it "Infinity" or "-Infinity".
func Extended(v any) (x float64, ok bool) {
	switch v := v.(type) {
	case float64:
		return v, !math.IsNaN(v)
	case string:
		if v == "-Infinity" {
			return math.Inf(-1), true
		}
		return math.Inf(1), v == "Infinity"
	}
	return 0, false
}

// Whole reads a whole number from lo to hi.
func Whole(name string, v any, lo, hi int) int {
	x, ok := v.(float64)
	if !ok || x != math.Floor(x) || x < float64(lo) || x > float64(hi) {
		panic(Wrong(name, fault.Sprintf("a whole number from %v to %v", lo, hi), v))
	}
	return int(x)
}

// Text reads a string.
func Text(name string, v any) string {
	s, ok := v.(string)
	if !ok {
		panic(Wrong(name, "a string", v))
	}
	return s
}

// Record reads an Object.
func Record(name string, v any) Object {
	o, ok := v.(Object)
	if !ok {
		panic(Wrong(name, "an object of named values", v))
	}
	return o
}

// List reads an array of any values.
func List(name string, v any) []any {
	switch v := v.(type) {
	case []any:
		return v
	case []float64:
		list := make([]any, len(v))
		for i, x := range v {
			list[i] = x
		}
		return list
	}
	panic(Wrong(name, "an array", v))
}

// Numbers reads an array of numbers, none NaN, and none infinite unless
// infinite is set. The result may share v's memory.
func Numbers(name string, v any, infinite bool) []float64 {
	return numbers(name, name, v, infinite)
}

func numbers(parameter, label string, v any, infinite bool) []float64 {
	refuse := func(i int, got any) {
		want := "a finite number"
		if infinite {
			want = "a number"
		}
		panic(Wrong(fault.Sprintf("%v[%v]", label, i), want, got).For(parameter))
	}
	var xs []float64
	switch v := v.(type) {
	case []float64:
		xs = v
	case []any:
		xs = make([]float64, len(v))
		for i, item := range v {
			var ok bool
			if xs[i], ok = Extended(item); !ok {
				refuse(i, item)
			}
		}
	default:
		panic(Wrong(label, "an array of numbers", v).For(parameter))
	}
	for i, x := range xs {
		if x-x != 0 && (!infinite || math.IsNaN(x)) {
			refuse(i, x)
		}
	}
	return xs
}

// Matrix is a dense row-major matrix.
type Matrix struct {
	Rows, Cols int
	Data       []float64
}

// Table reads an array of equally long rows of finite numbers.
func Table(name string, v any) Matrix {
	rows, ok := v.([]any)
	if !ok || len(rows) == 0 {
		panic(Wrong(name, "an array of rows, such as [[1, 0], [0, 1]]", v))
	}
	m := Matrix{Rows: len(rows)}
	for i, item := range rows {
		row := numbers(name, fault.Sprintf("%v[%v]", name, i), item, false)
		if i == 0 {
			m.Cols = len(row)
			if max(m.Rows, m.Cols) > fault.MaxDimension {
				panic(fault.New(fault.Limit, "%v is %v × %v; the limit is %v each way", name, m.Rows, m.Cols, fault.MaxDimension).For(name))
			}
			m.Data = make([]float64, 0, m.Rows*m.Cols)
		}
		if len(row) == 0 {
			panic(fault.Arg(name, "%v[%v] is empty; give every row its numbers", name, i))
		}
		if len(row) != m.Cols {
			panic(fault.Arg(name, "%v[%v] has %v entries but %v[0] has %v; make the rows equally long", name, i, len(row), name, m.Cols))
		}
		m.Data = append(m.Data, row...)
	}
	return m
}
