package model

import (
	"slices"

	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/formula"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/rng"
	"variate/core/internal/value"
)

// varying is a distribution in a model whose parameters depend on earlier lines.
type varying struct {
	fixed   law.Args // the arguments that do not vary, checked once
	args    law.Args // those of the latest build
	numbers []number
	others  value.Object       // arrays and specs that hold formulas
	all     []*formula.Formula // wherever they lie

	quick  *shortcut
	values [law.MaxParams]float64 // of the parameters, for quick and standard

	// Where only a location and a scale vary, standard is the law at 0 and 1.
	standard        *law.Dist
	location, scale int // their indices in values, or −1
}

// number is a numeric parameter, by its index, and its formula.
type number struct {
	index   int
	formula *formula.Formula
}

// shortcut draws from a common family straight from its first parameters, with
// nothing built. It gives the family's own draws, and declines at the edges of
// their ranges, which the family then handles or refuses.
type shortcut struct {
	family, method string
	draw           func(g *rng.Gen, a, b, c float64) (x float64, ok bool)
}

func ordinary(x float64) bool { return x > 1e-100 && x < 1e100 }

var shortcuts = []shortcut{
	{"normal", "ziggurat", func(g *rng.Gen, mean, sd, _ float64) (float64, bool) {
		if !numeric.Finite(mean) || !ordinary(sd) {
			return 0, false
		}
		return mean + float64(sd*kernel.Normal(g)), true
	}},
	{"lognormal", "ziggurat", func(g *rng.Gen, meanlog, sdlog, _ float64) (float64, bool) {
		if !numeric.Finite(meanlog) || !ordinary(sdlog) {
			return 0, false
		}
		return fast.Exp(meanlog + float64(sdlog*kernel.Normal(g))), true
	}},
	{"exponential", "ziggurat", func(g *rng.Gen, rate, _, _ float64) (float64, bool) {
		if !ordinary(rate) {
			return 0, false
		}
		return 1 / rate * kernel.Exponential(g), true
	}},
	{"gamma", "marsaglia-tsang", func(g *rng.Gen, shape, rate, scale float64) (float64, bool) {
		if !ordinary(shape) || !ordinary(rate) || !ordinary(scale) {
			return 0, false
		}
		return kernel.NewGamma(shape, scale/rate).Draw(g), true
	}},
	{"beta", "marsaglia-tsang", func(g *rng.Gen, a, b, _ float64) (float64, bool) {
		if !ordinary(a) || !ordinary(b) {
			return 0, false
		}
		return kernel.NewBeta(a, b).Draw(g), true
	}},
	{"poisson", "ptrs", func(g *rng.Gen, lambda, _, _ float64) (float64, bool) {
		if !ordinary(lambda) || lambda > 1e15 {
			return 0, false
		}
		return kernel.Poisson(g, lambda), true
	}},
	{"binomial", "btrs", func(g *rng.Gen, n, p, _ float64) (float64, bool) {
		if !(n >= 1 && n < 1e15 && n == float64(int64(n)) && p > 0 && p < 1) {
			return 0, false
		}
		return kernel.Binomial(g, n, p), true
	}},
	{"bernoulli", "threshold", func(g *rng.Gen, p, _, _ float64) (float64, bool) {
		if !(p > 0 && p < 1) {
			return 0, false
		}
		return float64((g.Word()>>1 - uint64(p*0x1p63)) >> 63), true
	}},
}

// prepare makes l draw from spec. It returns a distribution of the line's nature,
// size and cost, or nil if only a trial draw can show them.
func (l *line) prepare(spec value.Object) *law.Dist {
	family := law.Find(spec.Get("type").(string))
	v := &varying{fixed: *family.NewArgs()}
	var names []string
	for _, f := range spec[1:] {
		names = append(names, f.Key)
		held := len(v.all)
		substitute(f.Value, func(part *formula.Formula) float64 {
			v.all = append(v.all, part)
			return 0
		})
		if direct, ok := f.Value.(*formula.Formula); ok && f.Key != "method" && family.Params[family.Index(f.Key)].Kind.Numeric() {
			v.numbers = append(v.numbers, number{family.Index(f.Key), direct})
		} else if len(v.all) > held {
			v.others = append(v.others, f)
		} else {
			v.fixed.Set(f.Key, f.Value)
		}
	}
	if v.all == nil {
		l.fixed = v.fixed.Build()
		l.fixed.Afford(1)
		return l.fixed
	}
	if l.varying = v; !v.fixed.Chosen && family.Varying != "" {
		v.fixed.Set("method", family.Varying)
	}
	for i := range family.Params {
		if p := &family.Params[i]; p.Need == law.Required && !slices.Contains(names, p.Name) {
			panic(fault.Arg(p.Name, "%v needs the parameter %v, as in %v", family.Type, p.Name, family.Example))
		}
	}
	if v.findShortcut(names); v.quick == nil && v.others == nil && family.Group == law.ContinuousFamily {
		v.findStandard()
	}
	like := &law.Dist{Dim: 1, Sampler: law.WithCost(10, nil)}
	if family.Group == law.DiscreteFamily {
		like.Nature = law.Atoms
	} else if family.Group != law.ContinuousFamily {
		return nil
	}
	return like
}

func (v *varying) findShortcut(names []string) {
	family := v.fixed.Family
	for i := range shortcuts {
		s := &shortcuts[i]
		if s.family != family.Type || s.method != v.fixed.Method || v.others != nil ||
			slices.Contains(names, "rate") && slices.Contains(names, "scale") {
			continue
		}
		v.quick = s
	}
	for j := range family.Params {
		p := &family.Params[j]
		if v.values[j] = p.Default; v.fixed.Has(p.Name) {
			v.values[j] = v.fixed.Num(p.Name)
		}
	}
}

func (v *varying) findStandard() {
	args, params := v.fixed, v.fixed.Family.Params
	v.location, v.scale = -1, -1
	for j := range params {
		switch params[j].Name {
		case "location":
			v.location = j
			args.SetNum(j, 0)
		case "scale":
			v.scale = j
			args.SetNum(j, 1)
		}
	}
	other := func(n number) bool { return n.index != v.location && n.index != v.scale }
	// A skewed stable law of alpha 1 shifts with its scale.
	if v.scale >= 0 && !slices.ContainsFunc(v.numbers, other) && args.Family.Type != "stable" && args.Family.Type != "gamma" {
		v.standard = args.Build()
	}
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

// build makes the distribution for one row. It lasts until the next build.
func (v *varying) build(row []float64) *law.Dist {
	v.args = v.fixed
	for _, n := range v.numbers {
		v.args.SetNum(n.index, n.formula.At(row...))
	}
	for _, f := range v.others {
		v.args.Set(f.Key, substitute(f.Value, func(part *formula.Formula) float64 { return part.At(row...) }))
	}
	return v.args.Build()
}

func (v *varying) draw(g *rng.Gen, row, cell []float64) {
	if v.quick != nil || v.standard != nil {
		for _, n := range v.numbers {
			v.values[n.index] = n.formula.At(row...)
		}
	}
	if v.standard != nil {
		location, scale := 0.0, v.values[v.scale]
		if v.location >= 0 {
			location = v.values[v.location]
		}
		if numeric.Finite(location) && scale > 1e-8 && scale < 1e8 {
			v.standard.Sampler.Fill(g, cell, nil)
			cell[0] = location + float64(scale*cell[0])
			return
		}
	} else if v.quick != nil {
		var ok bool
		if cell[0], ok = v.quick.draw(g, v.values[0], v.values[1], v.values[2]); ok {
			return
		}
	}
	d := v.build(row)
	if d.Dim != len(cell) {
		fault.Refuse("source", "this draw has %v components, but others have %v; keep the dimension fixed", float64(d.Dim), float64(len(cell)))
	}
	d.Afford(1)
	d.Sampler.Fill(g, cell, nil)
}
