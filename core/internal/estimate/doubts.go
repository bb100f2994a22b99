package estimate

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/linalg"
	"variate/core/internal/numeric"
	"variate/core/internal/rng"
)

// A sample cannot show what it has not reached. So before any draw, the terms are
// looked at far out in the tails, and where the target and not the proposal would
// put its draws. Neither takes anything from the user's generator.

// survey is what those looks found, as roots of mean squares of a term.
type survey struct {
	// beyond is the part from each tail that a run of n draws is unlikely to reach,
	// by the terms there and the root of the mass that each stands for.
	beyond, roots []float64
	// pilot is the whole, by draws of the target.
	pilot float64
}

func (p *Problem) survey(n int) (s survey) {
	if p.Proposal != nil {
		s.pilot = p.checkProposal(n)
	}
	d := p.source()
	if d.Law == nil {
		return s
	}
	attempt(func() {
		for mass := 0.3 / float64(n); mass > 1e-300; {
			next := mass * min(0.2, mass*1e20)
			for _, side := range [...]law.Side{law.Lower, law.Upper} {
				x, term := []float64{d.Inverse(mass/2, side)}, []float64{0}
				if lo, hi := d.Support(); numeric.Finite(x[0]) && (d.Discrete() || x[0] > lo && x[0] < hi) {
					if p.weigh(term, []float64{0}, x); !math.IsNaN(term[0]) {
						s.beyond, s.roots = append(s.beyond, term[0]), append(s.roots, math.Sqrt(mass))
					}
				}
			}
			mass = next
		}
	})
	return s
}

// attempt runs f as far as it goes. A law may not know its quantiles far out, and the
// user's function may throw where no draw would ever fall.
func attempt(f func()) {
	defer func() { _ = recover() }()
	f()
}

// checkProposal refuses one that has no mass somewhere that the target has some and Of
// is not 0. It returns the root of the mean square of a term, from draws of the target.
// They grow in number with the run, so that a hole which they miss is small beside its
// standard error.
func (p *Problem) checkProposal(run int) float64 {
	target, proposal := p.Target, p.Proposal
	if target.Dim != proposal.Dim {
		fault.Refuse("proposal", "the proposal has %v components but the distribution has %v; make them match", float64(proposal.Dim), float64(target.Dim))
	}
	for _, d := range [...]*law.Dist{target, proposal} {
		if d.Law == nil && d.Vector == nil {
			panic(d.Lacks("density, which importance sampling needs").For("proposal"))
		}
		if d.Nature == law.Mixed {
			fault.Fail(fault.Unsupported, "proposal", "importance sampling needs laws that are continuous or discrete, and this "+d.Args.Family.Type+" may be partly each")
		}
	}
	if target.Discrete() != proposal.Discrete() {
		fault.Refuse("proposal", "the proposal misses the distribution's mass, since one is discrete and the other continuous")
	}
	pilots := int(max(min(1000+float64(run)/8, 1e5, 5e5/float64(target.Dim), 2e7/target.Cost()), 20))
	xs := make([]float64, pilots*target.Dim)
	target.Fill(rng.Seeded(1), xs)
	if target.Law != nil {
		xs = append(xs, p.outskirts()...)
	}
	n := len(xs) / target.Dim
	values, own, other := make([]float64, n), make([]float64, n), make([]float64, n)
	p.evaluate(values, xs)
	logDensities(target, own, xs)
	logDensities(proposal, other, xs)
	for i, x := range values {
		if x != 0 && math.IsInf(other[i], -1) && own[i] > -700 && !p.atEdge(xs[i]) {
			panic(fault.Arg("proposal", "the proposal has no mass at %v, where the distribution has some and of is %v, so the estimate would miss it; use a proposal that covers the distribution", p.point(xs, i), x).With("x", xs[i*target.Dim:][:target.Dim]))
		}
		if values[i] = x * math.Exp((own[i]-other[i])/2); math.IsNaN(values[i]) || math.IsInf(own[i]+other[i], 0) {
			values[i] = 0
		}
	}
	return linalg.Norm(values[:pilots]) / math.Sqrt(float64(pilots))
}

// atEdge reports a single point, of no mass, at which a density may be 0 with no harm.
func (p *Problem) atEdge(x float64) bool {
	if p.Target.Law == nil || p.Target.Discrete() {
		return false
	}
	lo, hi := p.Proposal.Support()
	return x == lo || x == hi
}

// outskirts lists points through the target's mass on each side beyond the proposal's
// support, and through its tails: evenly, and ever closer to both ends.
func (p *Problem) outskirts() (xs []float64) {
	lo, hi := p.Proposal.Support()
	if p.Target.Discrete() {
		lo = numeric.NextDown(lo)
	}
	attempt(func() {
		for side, end := range [...]float64{lo, hi} {
			mass := p.Target.Tail(end, side == 1)
			for k := 1.0; k < 100; k++ {
				for _, share := range [...]float64{mass * k / 100, mass * math.Exp(-k*k/15), mass * (1 - math.Exp(-k/4)), math.Exp(-k * k / 150)} {
					if share > 0 {
						xs = append(xs, p.Target.Inverse(share, side == 1))
					}
				}
			}
		}
	})
	return xs
}

// doubt says why the standard error should not be trusted, or gives "".
func (p *Problem) doubt(s *tally, found survey) string {
	const distrust = ", so neither the estimate nor its standard error can be trusted; "
	mend := "draw from a proposal that favours where the terms are large"
	if p.Proposal != nil {
		mend = "use a proposal with heavier tails, or one nearer to where of times the density is large"
	}
	for i := range found.beyond {
		found.beyond[i] = (found.beyond[i] - s.terms.mean) * found.roots[i]
	}
	spread, unseen := s.terms.deviation(), linalg.Norm(found.beyond)
	rounding := 1e-13 * math.Abs(s.terms.mean)
	switch varied := len(s.tail.largest); {
	case p.Of.Constant() && (p.Proposal == nil || s.terms.mean == 0):
	case spread == 0 && (unseen > rounding || s.terms.mean == 0 || !p.Of.Constant() && p.Proposal == nil):
		return "every term was " + fault.Short(s.terms.mean) + ", which may hide a rare event: then the standard error of 0 is wrong; " + mend
	case varied > 0 && varied < 10 && s.terms.n > 5*float64(varied) && spread > rounding:
		return fault.Sprintf("only %v of the terms differed from the rest", varied) + distrust + "draw more, or " + mend
	case s.tail.index() > 0.5 && spread > rounding:
		return "the terms have so heavy a tail that their variance may be infinite" + distrust + mend
	case !(unseen <= 1.5*spread+rounding) || found.pilot > 10*math.Hypot(spread, s.terms.mean):
		return "the terms have a heavy tail, with most of their variance beyond the reach of these draws" + distrust + mend
	}
	return ""
}
