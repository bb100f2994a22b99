package density

import (
	"math"
	"slices"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
	"variate/core/internal/value"
)

// pilotSeed starts the generator of a set-up that needs random points, so that
// set-up is the same every time and uses up none of the caller's numbers.
const pilotSeed = 1

// onLine sets up rejection from a univariate proposal.
func (s *rejector) onLine(a *law.Args, d *law.Dist) {
	t, g := readTarget(a), s.proposal
	lo, hi := g.Support()
	s.ends, s.flat = [2]float64{lo, hi}, g.Args.Family.Type == "uniform" && finite(hi-lo) && lo < hi
	if s.flat && lo >= t.lo && hi <= t.hi && s.logSqueeze == nil {
		s.attempts.try = func(g *rng.Gen, xs []float64, log *trace.Log) int {
			if log != nil {
				return s.try(g, xs, log)
			}
			return s.tryFlat(g, xs, t.raw)
		}
	}
	snap := func(x float64) float64 { return x }
	d.Law = t
	if g.Discrete() {
		snap, d.Nature = math.Round, law.Integers
		d.Law = &summed{args: a, name: t.name, support: [2]float64{max(lo, t.lo), min(hi, t.hi)}}
		t.onIntegers(g)
		lo, hi = lo-0.5, hi+0.5
	} else {
		for _, u := range [...]float64{0.001, 0.1, 0.3, 0.5, 0.7, 0.9, 0.999} {
			t.guesses = append(t.guesses, g.Quantile(u))
		}
		t.guesses = append(t.guesses, guesses(g.Args.Spec())...)
	}
	t.guesses = append(t.guesses, lo, hi)
	s.logTarget = t.eval
	s.logProposal = func(out, xs []float64) {
		for i, x := range xs {
			if out[i] = negInf; finite(x) { // a draw is in the support
				out[i] = g.Law.LogPDF(x)
			}
		}
	}

	if a.Has("squeeze") {
		t.guesses = append(t.guesses, guesses(readFormula(a, "squeeze", 1).Constants())...)
	}

	b := t.table()
	b.covered(lo, hi, snap)
	lo, hi = max(lo, t.lo), min(hi, t.hi)
	find := func(b *table) peak {
		top := b.supremum(func(out, xs []float64) {
			for i, x := range xs {
				out[i] = -g.LogPDF(snap(x))
			}
		}, lo, hi)
		top.x = snap(top.x)
		if top.y < inf {
			return peak{top.x, margin(top.y)}
		}
		if top.x > lo && top.x < hi && g.LogPDF(math.Nextafter(top.x, inf)) == negInf {
			panic(uncovered(top.x))
		}
		panic(unbounded(top.x))
	}
	s.search = func(point []float64) float64 { return find(t.knowing(point[0])).y }
	top := find(b)
	info := s.settle(a, top.y, 0, []float64{top.x})
	s.rate = min(1, math.Exp(b.logIntegral()-s.logBound))
	if s.logSqueeze != nil {
		b.checkSqueeze(s.logSqueeze, lo, hi, snap)
	}
	b.mode = snap(b.mode)
	d.Info = func() value.Object { return slices.Concat(info, value.Of("acceptance", s.rate), t.facts()) }
}

// knowing surveys the density afresh, with one more point where mass lies.
func (t *target) knowing(x float64) *table {
	again := *t
	again.points, again.coarse = append([]float64{x}, t.points...), nil
	return again.table()
}

// covered refuses a proposal on [lo, hi] that leaves out any mass to speak of.
func (b *table) covered(lo, hi float64, snap func(float64) float64) {
	var inside, outside float64
	heaviest := &panel{}
	for i := range b.panels {
		p := &b.panels[i]
		part := max(0, b.part(p, hi, law.Lower)-b.part(p, lo, law.Lower))
		if p.a >= lo && p.b <= hi {
			part = p.mass
		} else if p.mass > heaviest.mass && p.closure == nil {
			heaviest = p
		}
		inside, outside = inside+part, outside+p.mass-part
	}
	if inside < 1e-12*b.total {
		panic(missed())
	}
	if outside > 1e-12*b.total {
		panic(uncovered(snap(between(heaviest.a, heaviest.b))))
	}
}

func (b *table) checkSqueeze(logSqueeze curve, lo, hi float64, snap func(float64) float64) {
	rounding := b.typical() - 28
	excess := func(out, xs []float64) {
		xs = slices.Clone(xs)
		for i, x := range xs {
			xs[i] = snap(x)
		}
		logSqueeze(out, xs)
		for i, y := range b.target.raw.all(xs) {
			if out[i] > rounding && y < inf {
				out[i] -= special.LogAddExp(y, rounding)
			} else {
				out[i] = negInf
			}
		}
	}
	xs := b.places(lo, hi)
	if tops := peaks(excess, xs, curve(excess).all(xs)); len(tops) > 0 && tops[0].y > slack(rounding) {
		panic(squeezeTooHigh([]float64{snap(tops[0].x)}))
	}
}

// onIntegers turns t, a mass function, into the staircase that is f(k) within a
// half of each whole k. Its integral is the sum, so one search serves both.
func (t *target) onIntegers(proposal *law.Dist) {
	pilot := make([]float64, block)
	proposal.Fill(rng.Seeded(pilotSeed), pilot)
	if slices.ContainsFunc(pilot, func(x float64) bool { return x != math.Floor(x) }) {
		panic(fault.Arg("proposal", "a discrete proposal must be on whole numbers; for other values use categorical with the target's weights"))
	}
	ends := [2]float64{-0x1p51, 0x1p51}
	if !t.logpdf.Symbolic() {
		// A function may well loop up to k, so it is not asked far beyond the proposal.
		lo, hi := proposal.Quantile(1e-30), proposal.ISF(1e-30)
		ends = [2]float64{max(lo-(hi-lo)-64, ends[0]), min(hi+(hi-lo)+64, ends[1])}
	}
	t.cut = [2]bool{t.lo < ends[0], t.hi > ends[1]}
	first, last := math.Ceil(max(t.lo, ends[0])), math.Floor(min(t.hi, ends[1]))
	if first > last {
		panic(missed())
	}
	t.lo, t.hi, t.whole = first-0.5, last+0.5, true
	// A table of masses may dip anywhere, so the bound is sought at every one.
	if lo, hi := proposal.Support(); hi-lo < 1<<17 {
		for k := lo; k <= hi; k++ {
			t.suspects = append(t.suspects, k)
		}
	}
	for i := range 2048 {
		t.guesses = append(t.guesses, pilot[0]+float64(i)-1023.5)
	}
	raw := t.raw
	t.raw = func(out, xs []float64) {
		ks := make([]float64, len(xs))
		for i, x := range xs {
			ks[i] = min(max(math.Round(x), first), last) + 0
		}
		raw(out, ks)
	}
}

// summed is the law of a mass function on the integers, made on first use.
type summed struct {
	args    *law.Args
	name    string
	support [2]float64
	made    *law.Dist
}

func (s *summed) dist() *law.Dist {
	if s.made == nil {
		key := "pmf"
		if s.name == "logpdf" {
			key = "logpmf"
		}
		pairs := []any{key, s.args.Value(s.name), "support", []float64{math.Ceil(s.support[0]), math.Floor(s.support[1])}}
		if s.args.Has("params") {
			pairs = append(pairs, "params", s.args.Value("params"))
		}
		s.made = law.Make("discrete", pairs...)
	}
	return s.made
}

func (s *summed) Support() (lo, hi float64)                { return s.dist().Support() }
func (s *summed) LogPDF(x float64) float64                 { return s.dist().LogPDF(x) }
func (s *summed) Tail(x float64, side law.Side) float64    { return s.dist().Tail(x, side) }
func (s *summed) Inverse(p float64, side law.Side) float64 { return s.dist().Inverse(p, side) }
func (s *summed) Moments() (mean, variance float64)        { return s.dist().Moments() }
