// Package estimate finds E[f(X)] from draws, with a standard error, and says when that
// is not to be trusted. See Owen, "Monte Carlo theory, methods and examples" (2013).
package estimate

import (
	"math"
	"math/bits"

	"variate/core/internal/design"
	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/formula"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/rng"
)

// Problem is the mean of Of under Target.
type Problem struct {
	Of       *formula.Formula // with a variable for each component
	Target   *law.Dist
	Proposal *law.Dist   // what to draw from in its place, or nil
	Design   design.Kind // or "", for independent draws

	column []float64
}

// Result is an estimate.
type Result struct {
	Estimate, StandardError float64
	// EffectiveSize is (Σw)²/Σw² for the weights w of the draws.
	EffectiveSize float64
	// Warning says why the standard error should not be trusted, or is "".
	Warning string
}

// replicates is the least number of independent runs of a Latin or Sobol design. The
// points of one run depend on each other, so the error is judged between runs.
const replicates = 32

// tally is what is kept of the draws.
type tally struct {
	terms, weights moments
	units          moments // of the independent pairs or runs, under a design
	repeats        bool    // two runs had the very same mean
	tail           tail
}

// Estimate uses n ≥ 2 draws, or under a design as many of them as make whole pairs or runs.
func (p *Problem) Estimate(n int, g *rng.Gen) *Result {
	source := p.source()
	source.Afford(float64(n))
	var run *design.Run
	if p.Design != "" {
		run = design.NewRun(p.Design, source, n)
	}
	runs, size, longer := 1, n, 0
	switch p.Design {
	case design.Antithetic:
		if size &^= 1; n < 4 {
			fault.Refuse("n", "n must be at least 4, so that two pairs give a standard error, not %v", float64(n))
		}
	case design.Latin:
		runs = min(n, replicates)
		size, longer = n/runs, n%runs
	case design.Sobol:
		size = 1 << bits.Len(uint(n/replicates/2)) // only a power of two is balanced
		runs = n / size
	}
	survey := p.survey(n)

	block := 2 + 512/source.Dim*2
	xs, terms, weights := make([]float64, block*source.Dim), make([]float64, block), make([]float64, block)
	s, before := &tally{tail: tail{size: int(min(3*math.Sqrt(float64(n)), 2000))}}, math.NaN()
	for r := range runs {
		length, own := size, moments{}
		if r < longer {
			length++
		}
		if run != nil {
			run.N, run.Key = length, g.Word()
		}
		for done := 0; done < length; done += block {
			k := min(block, length-done)
			xs, terms := xs[:k*source.Dim], terms[:k]
			if run != nil {
				run.Draw(g, xs, done)
			} else {
				source.Fill(g, xs)
			}
			p.weigh(terms, weights[:k], xs)
			p.insistOnFinite(terms, xs)
			if s.add(terms); p.Proposal != nil {
				s.weights.add(weights[:k])
			}
			if p.Design == design.Antithetic {
				s.addPairs(terms)
			} else if runs > 1 {
				own.add(terms)
			}
		}
		if runs > 1 {
			s.repeats = s.repeats || math.Abs(own.mean-before) <= 1e-14*math.Abs(before)
			s.units.add([]float64{own.mean})
			before = own.mean
		}
	}
	result := s.result()
	if p.Proposal != nil && !(result.EffectiveSize > 0) {
		fault.Refuse("proposal", "no draw of the proposal fell where the distribution has mass, or its weights underflow; move it closer")
	}
	result.Warning = p.doubt(s, survey)
	return result
}

func (s *tally) add(terms []float64) {
	s.terms.add(terms)
	s.tail.add(terms)
}

func (s *tally) addPairs(terms []float64) {
	for i := range len(terms) / 2 {
		terms[i] = terms[2*i]/2 + terms[2*i+1]/2
	}
	s.units.add(terms[:len(terms)/2])
}

func (s *tally) result() *Result {
	r := &Result{Estimate: s.terms.mean, StandardError: s.terms.standardError(), EffectiveSize: s.terms.n}
	if u := &s.units; u.n > 0 {
		// Student's 97.5% point over the normal's, so that ±1.96 errors cover 95%.
		r.Estimate, r.StandardError = u.mean, u.standardError()*(1+1.21/(u.n-1)+1.44/(u.n-1)/(u.n-1))
	}
	if s.repeats {
		// A step in the function shows in one stratum alone, where all the runs may
		// agree by chance. So one term's worth of doubt is added.
		r.StandardError = math.Hypot(r.StandardError, (s.terms.most-s.terms.least)/s.terms.n)
	}
	if w := &s.weights; w.n > 0 {
		ratio := w.deviation() / w.mean
		r.EffectiveSize = w.n / (1 + ratio*ratio)
	}
	return r
}

func (p *Problem) source() *law.Dist {
	if p.Proposal != nil {
		return p.Proposal
	}
	return p.Target
}

// evaluate sets values to Of at row-major points.
func (p *Problem) evaluate(values, xs []float64) {
	dim := p.Target.Dim
	columns := make([][]float64, dim)
	p.column = append(p.column[:0], xs...)
	for j := range columns {
		column := p.column[j*len(values):][:len(values)]
		for i := 0; i < len(column) && dim > 1; i++ {
			column[i] = xs[i*dim+j]
		}
		columns[j] = column
	}
	p.Of.Eval(values, columns...)
}

// logDensities sets logs to those of d at row-major points.
func logDensities(d *law.Dist, logs, xs []float64) {
	if d.Law != nil {
		copy(logs, xs)
		d.Apply(law.LogPDF, logs)
		return
	}
	for i := range logs {
		logs[i] = d.Vector.LogPDF(xs[i*d.Dim:][:d.Dim])
	}
}

// weigh sets terms to Of at the points, times their weights if there is a proposal.
// Where a weight is 0, Of may be anything.
func (p *Problem) weigh(terms, weights, xs []float64) {
	if p.Proposal != nil {
		logDensities(p.Target, weights, xs)
		logDensities(p.Proposal, terms, xs)
		for i, own := range weights {
			// A draw can round to an end, at which both densities are 0 or both infinite.
			if weights[i] = own - terms[i]; math.IsInf(own, 0) {
				weights[i] = math.Inf(-1)
			}
		}
		fast.ExpAll(weights)
	}
	p.evaluate(terms, xs)
	for i := 0; i < len(terms) && p.Proposal != nil; i++ {
		// The weight is tested first: whether a term is 0 is hard to predict.
		if w := weights[i]; w == 0 || !numeric.Finite(w) && terms[i] == 0 {
			terms[i] = 0
		} else {
			terms[i] *= w
		}
	}
}

func (p *Problem) insistOnFinite(terms, xs []float64) {
	for i, term := range terms {
		if term-term != 0 {
			what := "of"
			if p.Proposal != nil {
				what = "of times the weight"
			}
			panic(fault.Arg("of", "%v is %v at the draw %v; it must be finite wherever the distribution has mass", what, term, p.point(xs, i)))
		}
	}
}

// point words one of row-major points.
func (p *Problem) point(xs []float64, i int) string {
	if dim := p.Target.Dim; dim > 1 {
		return fault.Sprintf("%v", xs[i*dim:][:min(dim, 10)])
	}
	return "x = " + fault.Number(xs[i])
}
