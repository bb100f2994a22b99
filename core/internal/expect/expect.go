// Package expect finds the mean of a function under a law.
//
// A law that is built from others hands the work down to them. At the bottom, the
// function is integrated against a density, or summed against masses; where those
// do not account for the whole law, it is integrated over the quantiles.
package expect

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/formula"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
)

var infinity = math.Inf(1)

// Composite is a Law that can put a mean in terms of its parts.
type Composite interface {
	// Expect reports false to be treated as any other law.
	Expect(g Function) (e numeric.Estimate, ok bool)
}

// Of is E g(X), with its doubt.
func Of(d *law.Dist, g Function) numeric.Estimate {
	if d.Law == nil {
		panic(d.Lacks("density or masses to take a mean over"))
	}
	switch l := d.Law.(type) {
	case *law.Lazy:
		return Of(l.Dist(), g)
	case Composite:
		if e, ok := l.Expect(g); ok {
			return e
		}
	}
	if listed, ok := d.Law.(law.Listed); ok {
		weights, values := listed.List()
		return overAtoms(g, weights, values)
	}
	own, complemented := d.Law.(law.Complemented)
	if !complemented || !d.Discrete() && own.HasExactDensity() {
		if m := measureOf(d); m.complete {
			return m.overValues(g)
		}
	}
	return overLevels(d, g, complemented)
}

// MostDoubt is the largest error of a mean that is given, as a share of E|g|.
const MostDoubt = 1e-6

// Mean is E g(X): infinite where that diverges, and NaN where it does so both ways.
func Mean(d *law.Dist, g Function) float64 {
	e := Of(d, g)
	if !e.Within(MostDoubt) {
		Unknown()
	}
	if numeric.Finite(e.Value) && math.Abs(e.Value) < 1e-14*e.Size {
		return 0 // the rest is rounding
	}
	return e.Number()
}

// Typed is Mean for the user's formula, with its constants or nil, or own function.
func Typed(d *law.Dist, g, params any) float64 {
	if params != nil {
		law.ConstantsParam.Read(params)
	}
	f := formula.Read("g", g, params)
	// There is no info to carry a warning.
	if text, ok := g.(string); ok {
		if doubt := formula.Understand("g", text, params).Warning; doubt != "" {
			panic(fault.New(fault.BadFormula, "%v, and else name the variable x", doubt).For("g"))
		}
	}
	return Mean(d, Formula("g", f))
}

// Moments returns the mean and the variance of g(X).
func Moments(d *law.Dist, g Function) (mean, variance float64) {
	mean = Mean(d, g)
	return mean, Variance(d, g, mean)
}

// Variance is that of g(X), whose mean is known.
func Variance(d *law.Dist, g Function, mean float64) float64 {
	if !numeric.Finite(mean) {
		return math.Abs(mean)
	}
	if variance := Mean(d, squareAbout(mean).After(g)); math.Sqrt(variance) > 0x1p-49*math.Abs(mean) {
		return variance
	}
	return 0 // the rest is the rounding of the mean
}

// Unknown refuses a mean that is out of reach.
func Unknown() {
	fault.Fail(fault.Unsupported, "", "this mean or variance depends on a tail too far out to compute, or on a function too rough; bound the support, or estimate it from a sample")
}

// Cached keeps the moments of g(X), or nested laws would ask for them over and over.
type Cached struct {
	mean, variance float64
	known          int
}

// Mean is E g(X).
func (c *Cached) Mean(d *law.Dist, g Function) float64 {
	if c.known == 0 {
		c.mean, c.known = Mean(d, g), 1
	}
	return c.mean
}

// Moments adds the variance.
func (c *Cached) Moments(d *law.Dist, g Function) (mean, variance float64) {
	if mean = c.Mean(d, g); c.known == 1 {
		c.variance, c.known = Variance(d, g, mean), 2
	}
	return mean, c.variance
}

// overAtoms weighs g at the values, which if nil are 0, 1, 2, ….
func overAtoms(g Function, weights, values []float64) (e numeric.Estimate) {
	top, total := 0.0, 0.0
	for _, w := range weights {
		top = max(top, w)
	}
	_, exponent := math.Frexp(top)
	for i, w := range weights {
		x := float64(i)
		if values != nil {
			x = values[i]
		}
		if w = math.Ldexp(w, -exponent); w > 0 {
			y, logY := g.At(x, logAbs(x))
			term := numeric.Estimate{Value: w * y, Size: w * math.Abs(y)}
			if math.IsNaN(y) {
				g.undefined(x)
			} else if math.Abs(logY) > 600 && numeric.Finite(logY) {
				term = numeric.Estimate{Value: math.Copysign(1, y), Size: 1, Shift: logY + math.Log(w)}
			}
			e, total = e.Plus(0, term), total+w
		}
	}
	e.Value, e.Size = e.Value/total, e.Size/total
	return e
}

func (g Function) undefined(x float64) {
	fault.Refuse(g.Name, "the function is not a number at %v, which can be drawn; mend it, or truncate the distribution", x)
}
