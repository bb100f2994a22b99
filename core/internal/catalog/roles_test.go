package catalog_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"variate/core/internal/formula"
	"variate/core/internal/gradient"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/rng"
	"variate/core/internal/value"
)

// settings lists a family's example with every parameter off its default, and then
// with each pair of shapes at 1 and ½, where laws often change their form.
func settings(f *law.Family) (specs []value.Object) {
	spec, example := law.ParseText(f.Example), law.From(f.Example).Args
	var shapes []string
	for _, p := range f.Params {
		switch {
		case !example.Has(p.Name) || p.Kind.Whole():
		case p.Role == law.Shape:
			shapes = append(shapes, p.Name)
		default:
			spec = with(spec, p.Name, 2.7*example.Num(p.Name)+0.4)
		}
	}
	specs = append(specs, spec)
	if len(shapes) == len(f.Params) {
		return specs
	}
	for _, one := range shapes {
		changed := spec
		for _, other := range shapes {
			changed = with(changed, other, 0.5)
		}
		if changed = with(changed, one, 1.0); build(changed) != nil {
			specs = append(specs, changed)
		}
	}
	return specs
}

// eachParameter runs test for every number of every setting of f, with a second law
// in which that number alone is another.
func eachParameter(f *law.Family, test func(name string, d, other *law.Dist)) {
	for _, spec := range settings(f) {
		d := law.From(spec)
		for _, p := range f.Params {
			if !d.Args.Has(p.Name) {
				continue
			}
			theta := d.Args.Num(p.Name)
			for _, x := range []float64{theta * 3, theta / 2, theta + 1, theta - 1} {
				if other := build(with(spec, p.Name, x)); other != nil && x != theta {
					test(p.Name, d, other)
					break
				}
			}
		}
	}
}

// checkModel draws rows in which one parameter is that of d or of other, by a coin.
func checkModel(t lawtest.T, name string, d, other *law.Dist) {
	var fields []string
	for _, field := range d.Args.Spec()[1:] {
		if field.Key == name {
			fields = append(fields, fmt.Sprintf("%v = (coin ? %v : %v)", name, other.Args.Num(name), field.Value))
		} else if field.Key != "method" {
			fields = append(fields, fmt.Sprintf("%v = %v", field.Key, field.Value))
		}
	}
	source := fmt.Sprintf("coin ~ bernoulli(p = 0.5); x ~ %v(%v)", d.Args.Family.Type, strings.Join(fields, ", "))
	var sides [2][]float64
	for rows := lawtest.Draws(law.Make("model", "source", source), 8000, 3); len(rows) > 0; rows = rows[2:] {
		sides[int(rows[0])] = append(sides[int(rows[0])], rows[1])
	}
	for i, want := range []*law.Dist{d, other} {
		for _, u := range []float64{0.02, 0.25, 0.5, 0.75, 0.98} {
			cut := want.Quantile(u)
			lawtest.Share(t, source, sides[i], want.CDF(cut), func(x float64) bool { return x <= cut })
		}
	}
}

// checkGradient holds each pathwise term for f(x) = x to −(∂F/∂θ)/p(x).
func checkGradient(t lawtest.T, name string, d, _ *law.Dist) {
	const n, h = 8, 1e-5
	spec, theta := d.Args.Spec(), d.Args.Num(name)
	below, above := build(with(spec, name, theta-h)), build(with(spec, name, theta+h))
	if below == nil || above == nil || d.Nature != law.Continuous {
		return
	}
	if median := d.Quantile(0.5); math.Abs(below.CDF(median)-above.CDF(median)) > 0.1 {
		return // the law itself jumps, as a skewed stable one does at alpha = 1
	}
	r := gradient.Estimate(formula.Read("of", "x", nil), d, name, n, rng.Seeded(2))
	if r.Pathwise.Reason != "" {
		t.Errorf("%v by %v: %v", spec, name, r.Pathwise.Reason)
		return
	}
	for i, x := range lawtest.Draws(d, n, 2) {
		want := (below.CDF(x) - above.CDF(x)) / (2 * h) / d.PDF(x)
		if got := r.Pathwise.Terms[i]; !(math.Abs(got-want) <= 1e-3*(1+math.Abs(want))) {
			t.Errorf("%v: dX/d%v at %v is %v, and the cdf gives %v", spec, name, x, got, want)
		}
	}
}

func TestRolesHoldInModelsAndGradients(t *testing.T) {
	eachFamily(t, func(t *testing.T, f *law.Family) {
		if f.Numeric() {
			eachParameter(f, func(name string, d, other *law.Dist) {
				checkModel(t, name, d, other)
				checkGradient(t, name, d, other)
			})
		}
	})
}

func TestAFalseRoleIsCaught(t *testing.T) {
	f := law.Find("stable")
	scale := &f.Params[f.Playing(law.ImpureScale)]
	scale.Role = law.Scale
	defer func() { scale.Role = law.ImpureScale }()
	for what, check := range map[string]func(lawtest.T, string, *law.Dist, *law.Dist){"model": checkModel, "gradient": checkGradient} {
		lawtest.Fails(t, what, func(t lawtest.T) {
			eachParameter(f, func(name string, d, other *law.Dist) {
				if name == scale.Name {
					check(t, name, d, other)
				}
			})
		})
	}
}
