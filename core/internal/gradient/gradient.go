// Package gradient estimates d/dθ E[f(X)] by simulation, for a parameter θ of the
// law of X. See Mohamed, Rosca, Figurnov and Mnih, "Monte Carlo gradient
// estimation in machine learning" (2020).
package gradient

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/formula"
	"variate/core/internal/law"
	"variate/core/internal/rng"
)

// Kept is the number of draws whose terms are returned, to show their spread.
const Kept = 10000

// Estimator is the mean of one term for each draw.
type Estimator struct {
	// Reason says why the estimator does not apply, or is "".
	Reason   string
	Estimate float64
	Variance float64   // of one term
	Terms    []float64 // the first Kept

	count, squares float64
}

// Result holds both estimators, from the same draws.
type Result struct {
	Pathwise Estimator // of f′(X)·∂X/∂θ
	Score    Estimator // of f(X)·∂ log p(X)/∂θ
	// Warning says why neither should be trusted, or is "".
	Warning string
}

// add takes in the term for the draw x, by Welford's recurrence.
func (e *Estimator) add(x, term float64) {
	if term-term != 0 {
		e.Reason = fault.Sprintf("its term is %v at the draw x = %v", term, x)
	}
	if len(e.Terms) < Kept {
		e.Terms = append(e.Terms, term)
	}
	e.count++
	gap := term - e.Estimate
	e.Estimate += gap / e.count
	e.squares += gap * (term - e.Estimate)
	e.Variance = e.squares / (e.count - 1)
}

// Estimate uses n ≥ 2 draws of d to differentiate the mean of f by d's parameter
// wrt. They are the draws that d.Fill gives.
func Estimate(f *formula.Formula, d *law.Dist, wrt string, n int, g *rng.Gen) *Result {
	p := newParameter(d, wrt)
	d.Afford(float64(n))
	most := maxSteps / max(d.QuantileCost, 1)
	if p.shift == nil {
		most = min(most, maxImplicit)
	}
	if float64(n) > most {
		panic(fault.New(fault.Limit, "n is %v, and the limit for this parameter is %v; ask for fewer", n, math.Floor(most)).For("n"))
	}
	r := &Result{Pathwise: Estimator{Reason: p.noPathwise}, Score: Estimator{Reason: p.noScore}}
	if r.Pathwise.Reason == "" {
		if x, found := findJump(f, p.d); found {
			r.Pathwise.Reason = "the function jumps at x = " + fault.Short(x) + ", which its derivative does not show"
		}
	}
	if heavy(f, p.d) {
		r.Warning = "the function is so large in a tail that its mean may not exist; the estimates and their standard errors cannot be trusted"
	}

	const block = 512
	slope, buffer := derivative(f, p), make([]float64, 3*block)
	for ; n > 0; n -= block {
		size := min(n, block)
		xs, values, slopes := buffer[:size], buffer[block:block+size], buffer[2*block:2*block+size]
		d.Fill(g, xs)
		f.Eval(values, xs)
		if r.Pathwise.Reason == "" {
			slope(slopes, xs)
		}
		for i, x := range xs {
			if values[i]-values[i] != 0 {
				panic(fault.Arg("of", "of is %v at the draw x = %v; it must be finite wherever the distribution has mass", values[i], x))
			}
			if r.Pathwise.Reason == "" {
				r.Pathwise.add(x, slopes[i]*p.velocity(x))
			}
			if r.Score.Reason == "" {
				r.Score.add(x, values[i]*p.score(x))
			}
		}
	}
	return r
}

// maxImplicit bounds the draws where each needs values of the cdf.
const maxImplicit = 1 << 24

// maxSteps bounds the draws times the cost of a quantile, for a law whose density is
// itself an integral.
const maxSteps = 2e10

// derivative returns f′, which for the user's own function is a central
// difference that stays inside the support.
func derivative(f *formula.Formula, p *parameter) func(out, xs []float64) {
	if exact := f.Derivative(0); exact != nil {
		return func(out, xs []float64) { exact.Eval(out, xs) }
	}
	lo, hi := p.d.Support()
	return func(out, xs []float64) {
		for i, x := range xs {
			h := max(1e-5*min(p.spread, x-lo, hi-x), 1e-12*math.Abs(x), 0x1p-1022)
			a, b := max(x-h, lo), min(x+h, hi)
			out[i] = (f.At(b) - f.At(a)) / (b - a)
		}
	}
}
