package host

import (
	"variate/core/internal/catalog"
	"variate/core/internal/expect"
	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/notation"
	"variate/core/internal/rng"
	"variate/core/internal/value"
)

func init() {
	register("catalog", func([]any) any { return catalog.Describe() })
	register("signatures", signatures)
	register("parameter", func(args []any) any { return law.Find(args[0].(string)).Index(args[1].(string)) })
	register("build", build)
	register("drop", func(args []any) any {
		dists[whole(args[0])] = nil
		return nil
	})
	register("afford", func(args []any) any {
		args[0].(*law.Dist).Afford(args[1].(float64))
		return nil
	})
	register("spec", func(args []any) any { return args[0].(*law.Dist).Args.Spec() })
	register("property", func(args []any) any { return property(args[0].(*law.Dist), args[1].(string)) })
	register("density", density)
	register("expect", func(args []any) any { return expect.Typed(args[0].(*law.Dist), args[1], args[2]) })
	register("trace", traceDraws)
}

// signatures gives what web/lib needs at load: each type, with the parameters
// and methods by which Make can build it, and their defaults if Vary can draw from it.
func signatures([]any) any {
	var list []any
	for _, f := range law.Families() {
		var numeric []string
		for i := range f.Params {
			if !f.Params[i].Kind.Numeric() || f.Group != law.ContinuousFamily && f.Group != law.DiscreteFamily {
				break
			}
			numeric = append(numeric, f.Params[i].Name)
		}
		var defaults any
		if f.Numeric() && len(f.Params) <= Numbers {
			usual := make([]float64, Numbers)
			for i := range f.Params {
				usual[i] = f.Params[i].Default
			}
			defaults = usual
		}
		list = append(list, []any{f.Type, numeric, f.Methods, defaults})
	}
	return list
}

func build(args []any) any {
	d := law.From(args[0])
	store(&dists, whole(args[1]), d)
	return []any{d.Dim, d.Bytes, d.Vector != nil && d.Law == nil}
}

func property(d *law.Dist, name string) any {
	switch name {
	case "names":
		return d.ColumnNames()
	case "discrete":
		return d.Discrete()
	case "info":
		info := value.Of("method", d.Args.Method)
		if d.Info != nil {
			info = append(info, d.Info()...)
		}
		if doubt := d.Warning(); doubt != "" && info.Get("warning") == nil {
			info = withWarning(info, doubt)
		}
		if doubt := notation.Warning(d); doubt != "" {
			info = withWarning(info, doubt)
		}
		return info
	case "support":
		lo, hi := d.Support()
		return []float64{lo, hi}
	}
	if d.Vector != nil {
		return vectorMoment(d, name)
	}
	if name == "mean" {
		return d.Mean()
	}
	_, variance := d.Moments()
	if name == "variance" {
		return variance
	}
	return []any{[]float64{variance}}
}

// withWarning puts a warning before any that info has.
func withWarning(info value.Object, warning string) value.Object {
	for i, f := range info {
		if f.Key == "warning" {
			info[i].Value = warning + ". Also, " + f.Value.(string)
			return info
		}
	}
	return append(info, value.Field{Key: "warning", Value: warning})
}

func vectorMoment(d *law.Dist, name string) any {
	if name == "mean" {
		return d.Vector.Mean()
	}
	if name == "covariance" {
		return value.Rows(d.Vector.Covariance(), d.Dim)
	}
	variances := d.Variances()
	if d.Dim == 1 {
		return variances[0]
	}
	return variances
}

// density evaluates a vector's density, or its logarithm, at a point.
func density(args []any) any {
	d := args[0].(*law.Dist)
	if d.Vector == nil {
		panic(d.Lacks("density"))
	}
	return d.DensityAt(point(d, args[1]), args[2].(bool))
}

// point reads a point in the space of d's draws.
func point(d *law.Dist, v any) []float64 {
	if x, ok := v.(float64); ok && d.Dim == 1 {
		v = []float64{x}
	}
	x := value.Numbers("x", v, true)
	if len(x) != d.Dim {
		panic(fault.Arg("x", "x must be a point of %v numbers, not %v", d.Dim, len(x)))
	}
	return x
}

func traceDraws(args []any) any {
	d, n := args[0].(*law.Dist), whole(args[2])
	d.Afford(float64(n))
	values := make([]float64, n*d.Dim)
	t := d.Trace(args[1].(*rng.Gen), values, whole(args[3]))
	proposals := 0.0
	for _, wait := range t.Waits {
		proposals += wait
	}
	return value.Of("values", value.Floats(values), "steps", t.Steps, "proposals", proposals,
		"densityCalls", t.DensityCalls, "waits", value.Floats(t.Waits))
}
