package check

import (
	"math"
	"slices"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/value"
)

// suspect is a law that a sample may have come from instead of its target.
type suspect struct {
	*law.Dist
	// score is its misfit plus its cost, the log of the odds against it beforehand.
	// A slip has nothing to adjust, so it costs less than a law that was fitted.
	score   float64
	fitted  bool
	finding func() Finding
}

// fittedCost is the cost of each number that is fitted to the sample.
const fittedCost = 5

// inquiry weighs suspects by their likelihood, with the sample grouped in cells
// that are cut at its own values and grow finer towards its ends.
type inquiry struct {
	target
	xs, cuts, counts []float64
	suspects         []suspect
}

// explain names the laws that the sorted xs fit, the likeliest first. With
// slipsOnly it fits nothing to them, and with farOnly it gives only those that are
// likelier than the target with other tails.
func (t target) explain(xs []float64, slipsOnly, farOnly bool) (findings []Finding) {
	q := newInquiry(t, xs)
	spec := t.Args.Spec()
	for _, s := range slips(spec) {
		q.add(build(s.spec), s.cost, false, func() Finding { return Finding{s.Kind, s.Message, value.Of("fits", s.spec)} })
	}
	q.addMoved(-1, 1, 1, false)
	q.addMoved(1, 1, 1, false)
	if t.Nature == law.Continuous {
		q.addMoved(0, -1, 1, false)
	}
	if !slipsOnly {
		q.fitMoves()
		q.fitParameters(spec)
	}

	all, far, farCells := q.misfit(t.Dist)
	bar := all - 1
	if farOnly {
		bar = min(bar, all-far+0.75*farCells+3)
	}
	hopeless := 1.5*float64(len(q.cuts)) + 30
	first := math.Inf(1)
	for range q.suspects {
		best := &q.suspects[0]
		for i := range q.suspects {
			if q.suspects[i].score < best.score {
				best = &q.suspects[i]
			}
		}
		s := *best
		best.score = math.Inf(1)
		if s.score > min(hopeless, first+4) {
			break
		}
		if s.score < bar+2 && (!s.fitted || len(findings) == 0) && q.fits(s.Dist) {
			findings, first = append(findings, s.finding()), min(first, s.score)
		}
	}
	return findings
}

func newInquiry(t target, xs []float64) *inquiry {
	q, n := &inquiry{target: t, xs: xs}, len(xs)
	for k := 1; 2*k <= n+1; k = min(2*k, k+1+n/24) {
		for side, x := range [...]float64{xs[k-1], xs[n-k]} {
			lo, hi := t.reach(x)
			// Of a value that is not tied one side is enough: the inner, so that the outermost cells hold one.
			if t.exact() && !t.Discrete() && atMost(xs, hi)-atMost(xs, lo) == 1 {
				q.cuts = append(q.cuts, [...]float64{hi, lo}[side])
			} else {
				q.cuts = append(q.cuts, lo, hi)
			}
		}
	}
	slices.Sort(q.cuts)
	q.cuts = slices.Compact(append(q.cuts, math.Inf(1)))
	q.counts = countUpTo(xs, q.cuts)
	return q
}

// misfit is half the deviance of d, and the part of it in the cells that hold the
// outer 2.5% at each end. An impossible value counts as a very unlikely one.
func (q *inquiry) misfit(d *law.Dist) (all, far, farCells float64) {
	n := float64(len(q.xs))
	if d == nil || fault.Catch(func() {
		seen, below, above := 0.0, 0.0, 1.0
		for i, cut := range q.cuts {
			cdf := d.CDF(cut)
			sf, chance := 1-cdf, cdf-below
			if sf < 1e-6 {
				sf = d.SF(cut)
				chance = above - sf
			}
			count, expected := q.counts[i], n*max(chance, 1e-300)
			part := expected - count
			if count > 0 {
				part += count * math.Log(count/expected)
			}
			if all += part; seen+count <= 0.025*n || seen >= 0.975*n {
				far, farCells = far+part, farCells+min(count+expected, 1)
			}
			seen, below, above = seen+count, cdf, sf
		}
	}) != nil || math.IsNaN(all) {
		all = math.Inf(1)
	}
	return all, far, farCells
}

func (q *inquiry) add(d *law.Dist, cost float64, fitted bool, finding func() Finding) {
	misfit, _, _ := q.misfit(d)
	q.suspects = append(q.suspects, suspect{d, misfit + cost, fitted, finding})
}

// fits reports whether the sample passes the tests that its target failed.
func (q *inquiry) fits(d *law.Dist) (passes bool) {
	t := q.target
	t.Dist = d
	err := fault.Catch(func() { passes = math.IsNaN(t.findImpossible(q.xs)) && t.fit(q.xs).p > lawLevel/4 })
	return err == nil && passes
}

// search minimises the misfit of a law with one or two numbers to adjust.
func (q *inquiry) search(of func(x [2]float64) *law.Dist, step [2]float64, starts ...[2]float64) [2]float64 {
	f := func(x [2]float64) float64 {
		misfit, _, _ := q.misfit(of(x))
		return misfit
	}
	start, least := starts[0], math.Inf(1)
	for _, x := range starts {
		if y := f(x); y < least {
			start, least = x, y
		}
	}
	at, _ := numeric.NelderMead(f, start, step, 0.1)
	return at
}

// fitMoves adds the target shifted, stretched about each likely point, and both.
func (q *inquiry) fitMoves() {
	xs, n := q.xs, float64(len(q.xs))
	// Both laws at their ends and quartiles, and at the points where the sample's ends should be.
	var seen, due [5]float64
	for i, u := range [...]float64{1 / (n + 1), 0.25, 0.5, 0.75, n / (n + 1)} {
		seen[i], due[i] = xs[min(int(u*n), len(xs)-1)], q.Quantile(u)
	}
	if q.Discrete() {
		q.guessMoves(seen, due)
		return
	}
	spread, small := due[3]-due[1], 2/math.Sqrt(n)
	shift := q.search(func(x [2]float64) *law.Dist { return moved{q.Dist, x[0], 1}.dist() }, [2]float64{small * spread},
		[2]float64{seen[2] - due[2]}, [2]float64{seen[0] - due[0]}, [2]float64{seen[4] - due[4]})[0]
	q.addMoved(shift, 1, fittedCost, true)

	// A stretch by e^x[0] about a pivot, which then moves by x[1].
	pivot := 0.0
	stretched := func(x [2]float64) moved {
		factor := math.Exp(x[0])
		return moved{q.Dist, pivot - factor*pivot + x[1], factor}
	}
	of := func(x [2]float64) *law.Dist { return stretched(x).dist() }
	// matching is the stretch that carries two points of the target onto the sample's.
	matching := func(i, j int) [2]float64 {
		factor := (seen[j] - seen[i]) / (due[j] - due[i])
		return [2]float64{math.Log(factor), seen[i] - pivot - factor*(due[i]-pivot)}
	}
	own := q.Args.NumPlaying(law.Location)
	if q.Args.Family.Playing(law.Location) < 0 {
		own = due[2]
	}
	for i, at := range slices.Compact([]float64{0, own}) {
		pivot = at
		starts := [][2]float64{{matching(1, 3)[0]}}
		for j := range seen {
			starts = append(starts, [2]float64{math.Log((seen[j] - pivot) / (due[j] - pivot))})
		}
		m := stretched(q.search(of, [2]float64{small}, starts...))
		q.addMoved(m.shift, m.factor, fittedCost+0.5*float64(i), true)
	}
	m := stretched(q.search(of, [2]float64{small, small * (seen[3] - seen[1])}, matching(1, 3), matching(0, 4), matching(0, 2), matching(2, 4)))
	q.addMoved(m.shift, m.factor, 2*fittedCost-1, true)
}

// guessMoves serves a discrete law, whose misfit is finite only where atoms meet.
func (q *inquiry) guessMoves(seen, due [5]float64) {
	tried := []float64{0, -1, 1}
	for _, shift := range [...]float64{seen[0] - due[0], seen[4] - due[4], seen[2] - due[2], seen[2] - due[2] - 1, seen[2] - due[2] + 1} {
		if !slices.Contains(tried, shift) {
			tried = append(tried, shift)
			q.addMoved(shift, 1, fittedCost-1, true)
		}
	}
	if next := atMost(q.xs, seen[2]); next < len(q.xs) && q.Nature == law.Integers && q.xs[next]-seen[2] != 1 {
		factor := q.xs[next] - seen[2]
		if steps := math.Round(seen[4] / factor); steps != 0 {
			factor = math.Abs(seen[4] / steps)
		}
		q.addMoved(0, factor, fittedCost, true)
	}
}

func (q *inquiry) addMoved(shift, factor, cost float64, fitted bool) {
	m := moved{q.Dist, shift, factor}
	if !fitted && shift != 0 && !q.Discrete() {
		return // only a count is often off by one
	}
	q.add(m.dist(), cost, fitted, func() Finding {
		size := about(math.Abs(shift), math.Abs(shift)/30)
		if q.Discrete() {
			size = fault.Short(math.Abs(shift))
		}
		direction := "up"
		if shift < 0 {
			direction = "down"
		}
		times := about(factor, min(math.Abs(factor-1)/10, factor/100))
		kind, message := "rescaled", "The values fit the target stretched by a factor of "+times+"."
		switch first, _ := q.Support(); {
		case factor < 0:
			message = "The values fit the target with the sign changed. A minus may be missing, as from −log(U)."
		case factor == 1 && !fitted && numeric.Finite(first):
			kind, message = "shifted", fault.Sprintf("The values fit the target shifted %v by 1: your count starts at %v, and the target's at %v.", direction, first+shift, first)
		case factor == 1:
			kind, message = "shifted", "The values fit the target shifted "+direction+" by "+size+"."
		case shift != 0:
			message = "The values fit " + times + " times the target, shifted " + direction + " by " + size + "."
		}
		spec, changes := m.spec()
		if changes != "" && fitted {
			message = "The values fit " + q.Args.Family.Type + " with " + changes + ". That is the target, " + kind + "."
		}
		return Finding{kind, message, value.Of("fits", spec)}
	})
}

// fitParameters adds, for each parameter of a named family that fitMoves has not
// covered, the family with the value that suits the sample best.
func (q *inquiry) fitParameters(spec value.Object) {
	family := q.Args.Family
	for i := range family.Params {
		p := &family.Params[i]
		old, isNumber := spec.Get(p.Name).(float64)
		isEnd := p.Role == law.LowerEnd || p.Role == law.UpperEnd
		if !isNumber || family.Group != law.ContinuousFamily && family.Group != law.DiscreteFamily ||
			p.Role != law.Shape && p.Role != law.LogScale && !isEnd {
			continue
		}
		step := 0.1 * max(math.Abs(old), 1)
		if p.Kind.Whole() {
			step = math.Ceil(step / 4)
		}
		at := func(x [2]float64) float64 {
			switch {
			case p.Kind.Whole():
				return math.Round(old + step*x[0])
			case old > 0 && p.Range().Min >= 0:
				return old * math.Exp(0.1*x[0])
			}
			return old + step*x[0]
		}
		of := func(x [2]float64) *law.Dist { return build(with(spec, p.Name, at(x))) }
		best := q.search(of, [2]float64{1}, [2]float64{}, [2]float64{-1}, [2]float64{1}, [2]float64{-5}, [2]float64{5})
		q.add(of(best), fittedCost+1, true, func() Finding {
			kind := "shape"
			if isEnd && !q.Discrete() {
				kind = "rescaled"
			}
			message := "The values fit " + family.Type + " with " + change(p.Name, old, at(best)) + "."
			return Finding{kind, message, value.Of("fits", with(spec, p.Name, at(best)))}
		})
	}
}
