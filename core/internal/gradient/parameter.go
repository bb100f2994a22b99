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
	p := &parameter{d: d, median: d.Quantile(0.5), spread: d.Quantile(0.75) - d.Quantile(0.25), shift: shiftBy(d.Args, name)}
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

// locate finds the named parameter. A gamma is restated by its rate or its
// scale, whichever is asked for.
func locate(d *law.Dist, name string) (*law.Dist, int) {
	var names []string
	for _, p := range d.Args.Family.Params {
		if p.Kind.Numeric() && !p.Kind.Whole() && (d.Args.Has(p.Name) || d.Args.Family.Type == "gamma") {
			names = append(names, p.Name)
		}
	}
	a := d.Args
	if !slices.Contains(names, name) {
		mend := "it has none"
		if names != nil {
			mend = fault.Suggest(name, names)
		}
		panic(fault.Arg("wrt", "wrt must name a parameter of %v that varies continuously, not %v; %v", a.Family.Type, value.Describe(name), mend))
	}
	if !a.Has(name) {
		theta := 1.0
		for _, other := range names[1:] {
			if a.Has(other) {
				theta /= a.Num(other)
			}
		}
		d = law.Make("gamma", "shape", a.Num("shape"), name, theta)
	}
	return d, a.Family.Index(name)
}

// with rebuilds d with one parameter changed.
func with(d *law.Dist, index int, theta float64) *law.Dist {
	a := *d.Args
	a.SetNum(index, theta)
	return a.Build()
}

// shiftBy returns ∂X/∂θ for a θ that is a location or a scale, or else nil.
func shiftBy(a *law.Args, name string) func(x float64) float64 {
	family, theta := a.Family.Type, a.Num(name)
	from, slope, rest := 0.0, 0.0, 0.0 // ∂X/∂θ = (X − from)·slope + rest
	for _, p := range a.Family.Params {
		if p.Name == "location" || p.Name == "mean" {
			from = a.Num(p.Name)
		}
	}
	switch ends := family == "uniform" || family == "arcsine"; {
	case a.Family.Group != law.ContinuousFamily:
		return nil
	case name == "location" || name == "mean" && family != "inverseGaussian":
		rest = 1
	case name == "scale" || name == "sd":
		if slope = 1 / theta; family == "stable" && a.Num("alpha") == 1 {
			rest = 2 / math.Pi * a.Num("beta") // S1 shifts by (2/π)·β·scale·log(scale)
		}
	case name == "rate":
		slope = -1 / theta
	case name == "meanlog":
		slope = 1
	case name == "sdlog":
		meanlog := a.Num("meanlog")
		return func(x float64) float64 { return x * (math.Log(x) - meanlog) / theta }
	case ends:
		if from = a.Num("min"); name == "min" {
			from = a.Num("max")
		}
		slope = 1 / (theta - from)
	default:
		return nil
	}
	return func(x float64) float64 { return (x-from)*slope + rest }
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
