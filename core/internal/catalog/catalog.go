// Package catalog links in every family, and describes them as plain data.
package catalog

import (
	"math"

	"variate/core/internal/law"
	"variate/core/internal/value"
)

// Describe lists every family as JavaScript's catalog() gives it.
func Describe() []any {
	var entries []any
	for _, f := range law.Families() {
		params := make([]any, len(f.Params))
		for i := range f.Params {
			params[i] = describeParam(&f.Params[i])
		}
		entries = append(entries, value.Of("type", f.Type, "title", f.Title, "group", string(f.Group), "doc", f.Doc,
			"parameters", params, "methods", f.Methods, "example", f.Example,
			"r", f.R, "scipy", f.SciPy, "d3", f.D3, "note", f.Note))
	}
	return entries
}

func describeParam(p *law.Param) value.Object {
	o := value.Of("name", p.Name, "doc", p.Doc, "kind", p.Kind.String(), "required", p.Need == law.Required)
	add := func(when bool, pairs ...any) {
		if when {
			o = append(o, value.Of(pairs...)...)
		}
	}
	if p.Kind.Numeric() {
		r := p.Range()
		add(p.Need == law.Defaulted, "default", p.Default)
		add(r.Min > -math.MaxFloat64, "min", r.Min, "openMin", r.OpenMin)
		add(r.Max < math.MaxFloat64, "max", r.Max, "openMax", r.OpenMax)
		add(p.Slider[0] < p.Slider[1], "slider", p.Slider[:])
	}
	add(p.Kind == law.Bound || p.Kind == law.Bounds || p.Kind == law.Interval, "infinite", true)
	add(p.Random, "random", true)
	add(p.Each, "each", true)
	return o
}
