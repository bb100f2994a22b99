package gradient

import (
	"math"
	"slices"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/value"
)

// parameter knows how a law changes with one of its parameters θ.
//
// Derivatives of the log density and of the cdf are central differences between
// the laws on each side of θ. Those functions are exact to rounding, so a step
// that moves some 1e-5 of the mass leaves an error near 1e-9: nothing beside the
// sampling error, and one way serves every family.
type parameter struct {
	d, below, above *law.Dist
	step            float64 // from below to above
	median, spread  float64 // the spread is between the quartiles
	// shift is ∂X/∂θ as a function of X, where θ moves or stretches the law.
	shift               func(x float64) float64
	noPathwise, noScore string
}

func newParameter(d *law.Dist, name string) *parameter {
	if d.Law == nil || d.Vector != nil {
		panic(d.Lacks("gradient"))
	}
	d, index := locate(d, name)
	p := &parameter{d: d, median: d.Quantile(0.5), spread: d.Quantile(0.75) - d.Quantile(0.25), shift: shiftBy(d.Args, &d.Args.Family.Params[index])}
	theta, quartiles := d.Args.Num(name), []float64{d.Quantile(0.25), d.Quantile(0.75)}
	h := 1e-5 * math.Abs(theta)
	if d.Args.Family.Params[index].Range().Min < 0 {
		h = 1e-5 * max(math.Abs(theta), p.spread, 1e-250) // 0 is nothing special to it
	}
	// The step shrinks until it is in range and moves little mass.
	var moved float64
	for range 40 {
		moved = 1
		if fault.Catch(func() { p.below, p.above = with(d, index, theta-h), with(d, index, theta+h) }) == nil {
			p.step, moved = (theta+h)-(theta-h), 0
			for _, x := range quartiles {
				moved = max(moved, math.Abs(p.above.CDF(x)-p.below.CDF(x)))
			}
		}
		if moved < 1e-4 || h < 1e-14*math.Abs(theta) {
			break
		}
		h /= 8
	}
	if p.step == 0 {
		panic(fault.Arg("wrt", "%v = %v is at the edge of its range, where there is no derivative; move it inside", name, theta))
	}
	if moved > 0.05 {
		p.noScore = "the distribution is so narrow that a change of " + name + " in its last digits moves much of the mass"
		if p.shift == nil {
			p.noPathwise = p.noScore
		}
	}
	if d.Nature != law.Continuous {
		p.noPathwise = "the distribution has mass on single points, so a draw does not move smoothly with " + name
	}
	lo, hi := p.below.Support()
	if newLo, newHi := p.above.Support(); newLo != lo || newHi != hi {
		p.noScore = "the support moves with " + name + ", which the derivative of the log density does not show"
	}
	return p
}

// locate finds the named parameter. A law that was given a rate is restated by its
// scale if that is asked for, and the other way about.
func locate(d *law.Dist, name string) (*law.Dist, int) {
	var names []string
	a, f := d.Args, d.Args.Family
	for i, p := range f.Params {
		if p.Kind.Numeric() && !p.Kind.Whole() && (a.Has(p.Name) || f.Reciprocal(i) >= 0) {
			names = append(names, p.Name)
		}
	}
	if !slices.Contains(names, name) {
		mend := "it has none"
		if names != nil {
			mend = fault.Suggest(name, names)
		}
		panic(fault.Arg("wrt", "wrt must name a parameter of %v that varies continuously, not %v; %v", f.Type, value.Describe(name), mend))
	}
	index := f.Index(name)
	if !a.Has(name) {
		other := f.Reciprocal(index)
		restated := a.Without(other)
		restated.SetNum(index, 1/a.Num(f.Params[other].Name))
		d = restated.Build()
	}
	return d, index
}

// with rebuilds d with one parameter changed.
func with(d *law.Dist, index int, theta float64) *law.Dist {
	a := *d.Args
	a.SetNum(index, theta)
	return a.Build()
}

// shiftBy returns ∂X/∂θ as a function of X where the declaration gives it, or else nil.
func shiftBy(a *law.Args, p *law.Param) func(x float64) float64 {
	theta := a.Num(p.Name)
	stretch := func(from, slope float64) func(x float64) float64 {
		return func(x float64) float64 { return (x - from) * slope }
	}
	switch p.Role {
	case law.Location:
		return func(float64) float64 { return 1 }
	case law.Scale:
		return stretch(a.NumPlaying(law.Location), 1/theta)
	case law.Rate:
		return stretch(0, -1/theta)
	case law.LogLocation:
		return stretch(0, 1)
	case law.LogScale:
		centre := a.NumPlaying(law.LogLocation)
		return func(x float64) float64 { return x * (math.Log(x) - centre) / theta }
	case law.LowerEnd:
		return stretch(a.NumPlaying(law.UpperEnd), 1/(theta-a.NumPlaying(law.UpperEnd)))
	case law.UpperEnd:
		return stretch(a.NumPlaying(law.LowerEnd), 1/(theta-a.NumPlaying(law.LowerEnd)))
	case law.Shape, law.ImpureScale:
	}
	if p.Velocity == nil {
		return nil
	}
	return func(x float64) float64 { return p.Velocity(a, x) }
}

// velocity is ∂X/∂θ with the randomness held still. For a shape, that holds
// F(X; θ) still, which gives −(∂F/∂θ)/p(X): Figurnov, Mohamed and Mnih, "Implicit
// reparameterization gradients" (2018).
func (p *parameter) velocity(x float64) float64 {
	if p.shift != nil {
		return p.shift(x)
	}
	side := law.Side(x > p.median)
	change := (p.above.Tail(x, side) - p.below.Tail(x, side)) / p.step
	if side == law.Lower {
		change = -change
	}
	if change == 0 {
		return 0
	}
	return change / p.d.PDF(x)
}

// score is ∂ log p(x)/∂θ.
func (p *parameter) score(x float64) float64 {
	return (p.above.LogPDF(x) - p.below.LogPDF(x)) / p.step
}
