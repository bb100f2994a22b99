package model

import (
	"slices"

	"variate/core/internal/fault"
	"variate/core/internal/formula"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/value"
)

// varying is a distribution in a model whose parameters depend on earlier lines.
type varying struct {
	fixed   *law.Args // the arguments that do not vary, checked once
	numbers []number
	others  value.Object       // arrays and specs that hold formulas
	all     []*formula.Formula // wherever they lie
}

// number is a numeric parameter, by its index, and its formula.
type number struct {
	index   int
	formula *formula.Formula
	// If affine, the formula is k·row[column] + offset, which saves calling it.
	affine    bool
	column    int
	k, offset float64
}

// prepare makes l draw from spec. It returns a distribution of the line's nature,
// size and cost, or nil if only a trial draw can show them.
func (l *line) prepare(spec value.Object) *law.Dist {
	family := law.Find(spec.Get("type").(string))
	v := &varying{fixed: family.NewArgs()}
	var places []int // of the parameters that vary
	for _, f := range spec[1:] {
		held := len(v.all)
		substitute(f.Value, func(part *formula.Formula) float64 {
			v.all = append(v.all, part)
			return 0
		})
		if len(v.all) == held || f.Key == "method" {
			v.fixed.Set(f.Key, f.Value)
			continue
		}
		index := family.Index(f.Key)
		places = append(places, index)
		if direct, ok := f.Value.(*formula.Formula); ok && family.Params[index].Kind.Numeric() {
			n := number{index: index, formula: direct}
			n.column, n.k, n.offset, n.affine = direct.Affine()
			v.numbers = append(v.numbers, n)
		} else {
			v.others = append(v.others, f)
		}
	}
	if v.all == nil {
		if l.fixed = v.fixed.Build(); family.Batch != nil && v.fixed.Method == family.QuickMethod() {
			l.drawer, l.affine = v.fixed.Drawer(nil), true
		}
		return l.fixed
	}
	l.varying = v
	if v.fixed.Vary(places); family.Numeric() && v.others == nil {
		l.drawer, l.numbers = v.fixed.Drawer(places), v.numbers
		l.affine = family.Batch != nil && !slices.ContainsFunc(v.numbers, func(n number) bool { return !n.affine })
	}
	like := &law.Dist{Dim: 1, Sampler: law.WithCost(10, nil)}
	if family.Group == law.DiscreteFamily {
		like.Nature = law.Atoms
	} else if family.Group != law.ContinuousFamily {
		return nil
	}
	return like
}

// substitute copies a spec's data, with a number in place of each formula. A
// nested distribution that varies gets its family's method for that.
func substitute(data any, evaluate func(*formula.Formula) float64) any {
	switch data := data.(type) {
	case *formula.Formula:
		return evaluate(data)
	case []any:
		list := make([]any, len(data))
		for i, item := range data {
			list[i] = substitute(item, evaluate)
		}
		return list
	case value.Object:
		o := make(value.Object, len(data), len(data)+1)
		for i, f := range data {
			o[i] = value.Field{Key: f.Key, Value: substitute(f.Value, evaluate)}
		}
		if kind, ok := o.Get("type").(string); ok && o.Get("method") == nil && law.Find(kind).Varying != "" {
			o = append(o, value.Field{Key: "method", Value: law.Find(kind).Varying})
		}
		return o
	}
	return data
}

func (v *varying) uses(column int) bool {
	return slices.ContainsFunc(v.all, func(f *formula.Formula) bool { return f.Uses(column) })
}

// build makes the distribution for one row.
func (v *varying) build(row []float64) *law.Dist {
	args := *v.fixed
	for _, n := range v.numbers {
		args.SetNum(n.index, n.formula.At(row...))
	}
	for _, f := range v.others {
		args.Set(f.Key, substitute(f.Value, func(part *formula.Formula) float64 { return part.At(row...) }))
	}
	return args.Build()
}

// drawBuilt draws from a distribution that has no Drawer.
func (v *varying) drawBuilt(g *rng.Gen, row, cell []float64) {
	d := v.build(row)
	if d.Dim != len(cell) {
		fault.Refuse("source", "this draw has %v components, but others have %v; keep the dimension fixed", float64(d.Dim), float64(len(cell)))
	}
	d.Sampler.Fill(g, cell, nil)
}
