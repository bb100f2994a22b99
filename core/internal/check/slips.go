package check

import (
	"math"
	"slices"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/value"
)

// slip is a spec with one of the usual mistakes in its parameters.
type slip struct {
	Finding
	spec value.Object
	cost float64 // as in suspect
}

// mostSlips bounds the work for a target that is built of many families.
const mostSlips = 32

// slips lists the mistakes that the parameters' roles invite, in spec and in the
// families that it is built from.
func slips(spec value.Object) (found []slip) {
	family := law.Find(spec.Get("type").(string))
	add := func(kind string, cost float64, changed value.Object, message string, args ...any) {
		message = "The values fit " + family.Type + " with " + fault.Sprintf(message, args...)
		found = append(found, slip{Finding{Kind: kind, Message: message}, changed, cost})
	}
	// A scale beside a shape, with no location, is not often taken for an sd.
	unlikeSD := 0.0
	if family.Playing(law.Location) < 0 && family.Playing(law.Shape) >= 0 {
		unlikeSD = fittedCost + 2
	}
	for i := range family.Params {
		p := &family.Params[i]
		x, isNumber := spec.Get(p.Name).(float64)
		if !isNumber {
			found = append(found, slipsWithin(spec, p)...)
			continue
		}
		shown := fault.Short(x)
		switch p.Role {
		case law.Rate:
			add("rate-for-scale", 0, with(spec, p.Name, 1/x), "scale %v, not %v %v. A scale is 1/rate: check which of the two your sampler takes.", shown, p.Name, shown)
		case law.Scale, law.ImpureScale, law.LogScale:
			add("rate-for-scale", 0.5, with(spec, p.Name, 1/x), "rate %v, not %v %v. That makes %v 1/%v: check whether your sampler takes a rate or a scale.", shown, p.Name, shown, p.Name, shown)
			add("variance-for-sd", unlikeSD, with(spec, p.Name, x*x), "%v %v, not %v. That is its square: a variance seems to have been passed as the %v.", p.Name, fault.Short(x*x), shown, p.Name)
			add("variance-for-sd", unlikeSD, with(spec, p.Name, math.Sqrt(x)), "%v %v, not %v. That is its square root: %v seems to have been taken as a variance.", p.Name, fault.Short(math.Sqrt(x)), shown, shown)
		default:
		}
		if p.Kind == law.Probability {
			add("swapped", 0, with(spec, p.Name, 1-x), "%v %v, not %v. Success and failure seem to have changed places.", p.Name, fault.Short(1-x), shown)
		}
		for j := range i {
			other := family.Params[j].Name
			if y, isNumber := spec.Get(other).(float64); isNumber && y != x {
				add("swapped", 0.25, with(with(spec, p.Name, y), other, x), "%v %v and %v %v. The two seem to have been passed in the wrong order.", other, shown, p.Name, fault.Short(y))
			}
		}
	}
	return found[:min(len(found), mostSlips)]
}

// slipsWithin lists the slips in the distributions that a parameter holds.
func slipsWithin(spec value.Object, p *law.Param) (found []slip) {
	if part, ok := spec.Get(p.Name).(value.Object); ok && p.Kind == law.Distribution {
		for _, s := range slips(part) {
			s.spec = with(spec, p.Name, s.spec)
			found = append(found, s)
		}
	}
	parts, _ := spec.Get(p.Name).([]any)
	for i := 0; i < len(parts) && p.Kind == law.Distributions && len(found) < mostSlips; i++ {
		for _, s := range slips(parts[i].(value.Object)) {
			changed := slices.Clone(parts)
			changed[i] = s.spec
			s.spec = with(spec, p.Name, changed)
			found = append(found, s)
		}
	}
	return found
}

// with is a copy of spec with another value for one of its fields.
func with(spec value.Object, key string, v any) value.Object {
	spec = slices.Clone(spec)
	for i := range spec {
		if spec[i].Key == key {
			spec[i].Value = v
		}
	}
	return spec
}

// build returns nil for a spec that is no distribution.
func build(spec value.Object) (d *law.Dist) {
	if fault.Catch(func() { d = law.From(spec) }) != nil || d.Law == nil {
		return nil
	}
	return d
}

// moved is the law of shift + factor·X. The factor is negative only where X is continuous.
type moved struct {
	base          *law.Dist
	shift, factor float64
}

func (m moved) dist() *law.Dist {
	nature := m.base.Nature
	if nature == law.Integers && (m.factor != 1 || m.shift != math.Floor(m.shift)) {
		nature = law.Atoms
	}
	return &law.Dist{Law: m, Nature: nature, Args: m.base.Args}
}

func (m moved) back(x float64) float64   { return (x - m.shift) / m.factor }
func (m moved) side(s law.Side) law.Side { return s != (m.factor < 0) }
func (m moved) Moments() (_, _ float64)  { return math.NaN(), math.NaN() }
func (m moved) LogPDF(x float64) float64 { return m.base.LogPDF(m.back(x)) } // asked only whether it is finite

func (m moved) Support() (lo, hi float64) {
	lo, hi = m.base.Support()
	lo, hi = m.shift+m.factor*lo, m.shift+m.factor*hi
	return min(lo, hi), max(lo, hi)
}

func (m moved) Tail(x float64, side law.Side) float64 { return m.base.Tail(m.back(x), m.side(side)) }

func (m moved) Inverse(p float64, side law.Side) float64 {
	return m.shift + m.factor*m.base.Inverse(p, m.side(side))
}

// spec states the moved law, by its family's own parameters where their roles
// allow. Then changes names those that differ.
func (m moved) spec() (spec value.Object, changes string) {
	base, family := m.base.Args.Spec(), m.base.Args.Family
	spec, shifted, stretched := base, m.shift == 0, m.factor == 1
	for i := range family.Params {
		p := &family.Params[i]
		x, isNumber := base.Get(p.Name).(float64)
		y := x
		switch {
		case !isNumber:
			continue
		case p.Role == law.Location:
			y, shifted = m.shift+m.factor*x, true
		case p.Role == law.Scale:
			y, stretched = x*m.factor, true
		case p.Role == law.Rate:
			y, stretched = x/m.factor, true
		case p.Role == law.LowerEnd || p.Role == law.UpperEnd:
			y, shifted, stretched = m.shift+m.factor*x, true, true
		}
		if math.Abs(y-x) > 1e-12*(math.Abs(x)+math.Abs(m.shift)) {
			spec, changes = with(spec, p.Name, y), changes+", and "+change(p.Name, x, y)
		}
	}
	if shifted && stretched && changes != "" && build(spec) != nil {
		return spec, changes[len(", and "):]
	}
	return value.Of("type", "transformed", "base", base, "map", fault.Sprintf("%v + (%v)*x", m.shift, m.factor),
		"inverse", fault.Sprintf("(y - (%v))/(%v)", m.shift, m.factor)), ""
}

func change(name string, from, to float64) string {
	return fault.Sprintf("%v %v, not %v", name, about(to, min(math.Abs(to-from)/10, max(math.Abs(to)/100, math.Abs(to-from)/100))), from)
}
