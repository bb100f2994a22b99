package law

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/value"
)

// Kind is the type and range of a parameter.
type Kind uint8

// The kinds. Those up to Bound are single numbers, read with Args.Num; the
// comment on each other kind gives the Go type that Args.Value holds.
const (
	Real               Kind = iota // any finite number
	Positive                       // finite and > 0
	NonNegative                    // finite and ≥ 0
	Probability                    // 0 to 1
	Integer                        // whole, of either sign, within ±(2^53 − 1)
	Count                          // whole and ≥ 0
	Natural                        // whole and ≥ 1
	PositiveOrInfinite             // > 0, as a rate or degrees of freedom may be in the limit
	Bound                          // any number, infinite too

	Flag          // bool
	Numbers       // []float64, finite
	Bounds        // []float64, infinite too
	Weights       // []float64, finite, ≥ 0, not all 0
	Matrix        // value.Matrix
	Interval      // []float64 of two: min ≤ max, infinite too
	Formula       // string or value.Function
	Text          // string
	Constants     // value.Object of float64
	Distribution  // *Dist
	Distributions // []*Dist, not empty
	Data          // any plain value, which Build checks itself
)

var kindNames = [...]string{
	"number", "number", "number", "number", "integer", "integer", "integer", "number", "number",
	"boolean", "numbers", "numbers", "numbers", "matrix", "interval", "formula", "text",
	"constants", "distribution", "distributions", "data",
}

// String is the kind's name in the catalog.
func (k Kind) String() string { return kindNames[k] }

// Numeric reports whether the kind is a single number.
func (k Kind) Numeric() bool { return k <= Bound }

// Whole reports whether the kind is a whole number.
func (k Kind) Whole() bool { return k >= Integer && k <= Natural }

// Need says what happens when a parameter is left out.
type Need uint8

// The needs.
const (
	Required  Need = iota // an error
	Defaulted             // it is Param.Default; for numbers only
	Optional              // Build asks Args.Has
)

// Range is an interval of numbers; its ends belong to it unless marked open.
type Range struct {
	Min, Max         float64
	OpenMin, OpenMax bool
}

// Param declares one parameter.
type Param struct {
	Name    string
	Doc     string // a few words for the label of its control
	Also    string // what other programs call it, parted by spaces, for an error to suggest Name
	Kind    Kind
	Role    Role
	Need    Need
	Default float64
	Each    bool       // a Bound that may also be Bounds, one for each component, which Args.Numbers gives
	Random  bool       // a Count that may also be a Distribution, which Args.Dist gives
	Within  Range      // replaces the range of a numeric Kind, if set
	Slider  [2]float64 // the ends of its slider on the page
	// Velocity is ∂X/∂θ at the draw x, where the Role does not give it and a closed
	// form is known.
	Velocity func(a *Args, x float64) float64
}

// Range is the range that a numeric parameter must lie in.
func (p *Param) Range() Range {
	if p.Within.Min < p.Within.Max {
		return p.Within
	}
	return kindRanges[p.Kind]
}

var kindRanges = [...]Range{
	Real:               {Min: -math.MaxFloat64, Max: math.MaxFloat64},
	Positive:           {Max: math.MaxFloat64, OpenMin: true},
	NonNegative:        {Max: math.MaxFloat64},
	Probability:        {Max: 1},
	Integer:            {Min: -value.MaxWhole, Max: value.MaxWhole},
	Count:              {Max: value.MaxWhole},
	Natural:            {Min: 1, Max: value.MaxWhole},
	PositiveOrInfinite: {Max: math.Inf(1), OpenMin: true},
	Bound:              {Min: math.Inf(-1), Max: math.Inf(1)},
}

// Admits reports whether x is a valid value of a numeric parameter.
func (p *Param) Admits(x float64) bool {
	r := p.Range()
	return (x > r.Min || x == r.Min && !r.OpenMin) && (x < r.Max || x == r.Max && !r.OpenMax) &&
		(!p.Kind.Whole() || x == math.Floor(x))
}

// Wanted words the values that a numeric parameter admits.
func (p *Param) Wanted() string {
	r := p.Range()
	text := "a finite number"
	switch {
	case p.Kind == Bound:
		return "a number"
	case p.Kind.Whole():
		return fault.Sprintf("a whole number from %v to %v", r.Min, r.Max)
	case r.Max != math.MaxFloat64:
		text = "a number"
	}
	if r.Min > -math.MaxFloat64 {
		text += relation(r.OpenMin, " > ", " ≥ ", r.Min)
		if r.Max < math.MaxFloat64 {
			text += " and"
		}
	}
	if r.Max < math.MaxFloat64 {
		text += relation(r.OpenMax, " < ", " ≤ ", r.Max)
	}
	return text
}

func relation(open bool, strict, weak string, end float64) string {
	if open {
		return strict + fault.Number(end)
	}
	return weak + fault.Number(end)
}

// Read checks an option that belongs to no family as a parameter would be.
func (p *Param) Read(v any) any { return p.read(v, 0) }

// read checks a value of a kind that is not numeric, and gives it its Go type.
func (p *Param) read(v any, depth int) any {
	switch name := p.Name; p.Kind {
	case Flag:
		if _, ok := v.(bool); !ok {
			panic(value.Wrong(name, "true or false", v))
		}
	case Numbers, Bounds:
		return readNumbers(name, v, p.Kind == Bounds)
	case Weights:
		return readWeights(name, v)
	case Matrix:
		return value.Table(name, v)
	case Interval:
		ends := value.Numbers(name, v, true)
		if len(ends) != 2 || ends[0] > ends[1] {
			panic(value.Wrong(name, "[min, max] with min ≤ max", v))
		}
		return ends
	case Formula, Text:
		return readText(name, v, p.Kind == Formula)
	case Constants:
		for _, f := range value.Record(name, v) {
			if x, ok := f.Value.(float64); !ok || x-x != 0 {
				panic(value.Wrong(name+"."+f.Key, "a finite number", f.Value).For(name))
			}
		}
	case Distribution:
		return from(name, v, depth+1)
	case Distributions:
		return readParts(name, v, depth+1)
	default:
	}
	return v
}

func readNumbers(name string, v any, infinite bool) []float64 {
	xs := value.Numbers(name, v, infinite)
	if len(xs) > fault.MaxWeights {
		panic(fault.New(fault.Limit, "%v has %v entries; the limit is %v", name, len(xs), fault.MaxWeights).For(name))
	}
	return xs
}

func readWeights(name string, v any) []float64 {
	weights, some := readNumbers(name, v, false), false
	for i, w := range weights {
		if w < 0 {
			panic(fault.Arg(name, "%v[%v] must be ≥ 0, not %v", name, i, w))
		}
		some = some || w > 0
	}
	if !some {
		panic(fault.Arg(name, "%v must hold at least one number above 0", name))
	}
	return weights
}

func readText(name string, v any, orFunction bool) any {
	if _, ok := v.(value.Function); ok && orFunction {
		return v
	}
	if _, ok := v.(string); !ok && orFunction {
		panic(value.Wrong(name, "a formula in a string, or a function", v))
	}
	if size := len(value.Text(name, v)); size > fault.MaxText {
		panic(fault.New(fault.Limit, "%v is %v bytes long; the limit is %v", name, size, fault.MaxText).For(name))
	}
	return v
}

func readParts(name string, v any, depth int) []*Dist {
	items := value.List(name, v)
	if len(items) == 0 {
		panic(fault.Arg(name, "%v must hold at least one distribution", name))
	}
	parts := make([]*Dist, len(items))
	for i, item := range items {
		parts[i] = from(name, item, depth)
	}
	return parts
}
