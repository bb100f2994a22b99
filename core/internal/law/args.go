package law

import (
	"math"
	"slices"
	"strings"

	"variate/core/internal/fault"
	"variate/core/internal/value"
)

// MaxParams is the most parameters that a family may declare.
const MaxParams = 10

// Args holds checked arguments for one family.
type Args struct {
	Family *Family
	// Method is the chosen algorithm. When the user named none it is the first
	// of the family's, and Build may change it to another that suits the
	// arguments better.
	Method string
	// Chosen reports whether the user named the method.
	Chosen bool
	// Depth counts the levels of distributions nested in the arguments.
	Depth int

	parts  int // the distributions nested in the arguments, at any depth
	given  uint16
	nums   Values
	values []any
}

// NewArgs returns arguments with nothing set.
func (f *Family) NewArgs() *Args { return &Args{Family: f, Method: f.Methods[0]} }

// SetNum checks and sets the numeric parameter at index i of Params.
func (a *Args) SetNum(i int, x float64) {
	if p := &a.Family.Params[i]; !p.Admits(x) {
		panic(value.Wrong(p.Name, p.Wanted(), x))
	}
	if x == 0 {
		x = 0 // drops the sign of −0, which would flip 1/x
	}
	a.nums[i] = x
	a.given |= 1 << i
}

// Set checks and sets the named parameter, or the method.
func (a *Args) Set(name string, v any) { a.set(name, v, 0) }

func (a *Args) set(name string, v any, depth int) {
	f := a.Family
	if name == "method" {
		method := value.Text(name, v)
		if !slices.Contains(f.Methods, method) {
			panic(fault.Arg(name, "%v has no method %v; %v", f.Type, value.Describe(v), fault.Suggest(method, f.Methods)))
		}
		a.Method, a.Chosen = method, true
		return
	}
	i := f.Index(name)
	p := &f.Params[i]
	switch v.(type) {
	case []float64, []any:
		if p.Each {
			p = &Param{Name: name, Kind: Bounds}
		}
	case *Dist, value.Object, string:
		// A number in quotes is a wrong number, and no spec.
		if text, quoted := v.(string); p.Random && (!quoted || strings.Trim(text, " +-.0123456789") != "") {
			p = &Param{Name: name, Kind: Distribution}
		}
	}
	if p.Kind.Numeric() {
		x, ok := value.Extended(v)
		if !ok || !p.Admits(x) {
			panic(value.Wrong(name, p.Wanted(), v))
		}
		a.SetNum(i, x)
		return
	}
	if a.values == nil {
		a.values = make([]any, len(f.Params))
	}
	a.values[i] = p.read(v, depth)
	a.given |= 1 << i
	for _, part := range parts(a.values[i]) {
		if a.Depth = max(a.Depth, part.Args.Depth+1); a.Depth > fault.MaxNesting {
			panic(tooDeep(name))
		}
		if a.parts += part.Args.parts + 1; a.parts > maxParts {
			panic(fault.New(fault.Limit, "a distribution may be built from at most %v others", maxParts).For(name))
		}
	}
}

// maxParts stops a part that is used twice at each level from making the spec,
// and the work of a cdf, grow as a power of two.
const maxParts = 1 << 18

// parts lists the distributions that a checked value holds.
func parts(v any) []*Dist {
	switch v := v.(type) {
	case *Dist:
		return []*Dist{v}
	case []*Dist:
		return v
	}
	return nil
}

// Build fills in the defaults and makes the distribution, which keeps a.
func (a *Args) Build() *Dist {
	f := a.Family
	for i := range f.Params {
		switch p := &f.Params[i]; {
		case a.given>>i&1 == 1 || p.Need == Optional:
		case p.Need == Defaulted:
			a.SetNum(i, p.Default)
		default:
			panic(f.missing(p))
		}
	}
	d := f.Build(a)
	d.Args = a
	d.Dim = max(d.Dim, 1)
	d.Bytes = d.size()
	if d.Sampler == nil {
		d.Sampler = ByInversion(d)
	}
	d.OneWord, _ = d.Sampler.(OneWord)
	d.Quick, _ = d.Law.(Quick)
	d.Afford(1)
	return d
}

func (f *Family) missing(p *Param) *fault.Error {
	return fault.Arg(p.Name, "%v needs the parameter %v, as in %v", f.Type, p.Name, f.Example)
}

// Has reports whether the named parameter is set.
func (a *Args) Has(name string) bool { return a.given>>a.Family.Index(name)&1 == 1 }

// Num returns a numeric parameter.
func (a *Args) Num(name string) float64 { return a.nums[a.Family.Index(name)] }

// Value returns a parameter that is not numeric, or nil if it is not set.
func (a *Args) Value(name string) any {
	if a.values == nil {
		return nil
	}
	return a.values[a.Family.Index(name)]
}

// Numbers returns an array of numbers, which must not be changed, or nil.
func (a *Args) Numbers(name string) []float64 {
	xs, _ := a.Value(name).([]float64)
	return xs
}

// Dist returns a parameter of kind Distribution, or nil.
func (a *Args) Dist(name string) *Dist {
	d, _ := a.Value(name).(*Dist)
	return d
}

// OneOf returns which of two parameters is set, and refuses both or neither.
func (a *Args) OneOf(first, second string) string {
	switch has := a.Has(first); {
	case has && a.Has(second):
		panic(fault.Arg(second, "%v takes %v or %v, not both", a.Family.Type, first, second))
	case has:
		return first
	case a.Has(second):
		return second
	}
	panic(fault.Arg(first, "%v needs %v or %v, as in %v", a.Family.Type, first, second, a.Family.Example))
}

// Spec returns plain data from which From builds the same distribution, and
// which JSON carries without loss.
func (a *Args) Spec() value.Object {
	spec := value.Of("type", a.Family.Type)
	for i := range a.Family.Params {
		p := &a.Family.Params[i]
		if a.given>>i&1 == 0 {
			continue
		}
		var v any = a.nums[i]
		if a.values != nil && a.values[i] != nil || !p.Kind.Numeric() {
			v = a.values[i]
		}
		spec = append(spec, value.Field{Key: p.Name, Value: plain(v)})
	}
	return append(spec, value.Field{Key: "method", Value: a.Method})
}

func plain(v any) any {
	switch v := v.(type) {
	case float64:
		if math.IsInf(v, 0) {
			return fault.Number(v)
		}
	case []float64:
		if slices.ContainsFunc(v, func(x float64) bool { return math.IsInf(x, 0) }) {
			return plain(value.List("", v))
		}
	case []any:
		list := make([]any, len(v))
		for i, item := range v {
			list[i] = plain(item)
		}
		return list
	case value.Matrix:
		return value.Rows(v.Data, v.Cols)
	case *Dist:
		return v.Args.Spec()
	case []*Dist:
		list := make([]any, len(v))
		for i, part := range v {
			list[i] = part.Args.Spec()
		}
		return list
	}
	return v
}

// size estimates the memory that d keeps alive, its parts' included.
func (d *Dist) size() int {
	total := d.Bytes
	for _, v := range d.Args.values {
		switch v := v.(type) {
		case []float64:
			total += 8 * len(v)
		case value.Matrix:
			total += 8 * len(v.Data)
		case string:
			total += 32 * len(v)
		}
		for _, part := range parts(v) {
			total += part.Bytes + 512
		}
	}
	return min(total, math.MaxInt32)
}
