package catalog_test

// The tests in this package walk the catalog, so a new family or method meets
// them all without being named here.

import (
	"fmt"
	"math"
	"testing"

	_ "variate/core/internal/catalog"
	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/value"
)

func namedFamilies() (named []*law.Family) {
	for _, f := range law.Families() {
		if f.Group == law.ContinuousFamily || f.Group == law.DiscreteFamily {
			named = append(named, f)
		}
	}
	return named
}

func eachFamily(t *testing.T, test func(t *testing.T, f *law.Family)) {
	for _, f := range namedFamilies() {
		t.Run(f.Type, func(t *testing.T) { test(t, f) })
	}
}

// eachMethod runs test on every family's example, by each of its methods.
func eachMethod(t *testing.T, test func(t *testing.T, d *law.Dist)) {
	eachFamily(t, func(t *testing.T, f *law.Family) {
		for _, method := range f.Methods {
			t.Run(method, func(t *testing.T) { test(t, law.From(with(law.ParseText(f.Example), "method", method))) })
		}
	})
}

// with returns a copy of spec in which key has the value v.
func with(spec value.Object, key string, v any) (changed value.Object) {
	for _, field := range spec {
		if field.Key != key {
			changed = append(changed, field)
		}
	}
	return append(changed, value.Field{Key: key, Value: v})
}

// build returns the distribution of spec, or nil if its parameters are refused.
func build(spec value.Object) (d *law.Dist) {
	err := fault.Catch(func() { d = law.From(spec) })
	if err != nil && err.Code != fault.BadArgument && err.Code != fault.Limit && err.Code != fault.Unsupported {
		panic(fmt.Sprint(spec, ": ", err))
	}
	return d
}

// variants lists a family's example, and the example with each number in turn at
// the ends of its slider and multiplied by the given factors.
func variants(f *law.Family, factors ...float64) []value.Object {
	example := law.ParseText(f.Example)
	specs, args := []value.Object{example}, law.From(example).Args
	for _, p := range f.Params {
		if !p.Kind.Numeric() || !args.Has(p.Name) {
			continue
		}
		usual := args.Num(p.Name)
		values := p.Slider[:]
		for _, factor := range factors {
			values = append(values, usual*factor)
		}
		for _, x := range values {
			if p.Kind.Whole() {
				x = math.Ceil(x)
			}
			if x != usual {
				specs = append(specs, with(example, p.Name, x))
			}
		}
	}
	return specs
}

// affordable is the lesser of n and the draws of d that take about as long as n
// simple ones. Inversion may search for each quantile, so it gets fewer.
func affordable(d *law.Dist, n int) int {
	cost := d.Cost()
	if d.Args.Method == law.Inversion {
		cost = max(cost, 30) * 30
	}
	return int(float64(n) * min(1, 30/cost))
}
