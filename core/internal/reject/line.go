package reject

import (
	"math"
	"slices"

	"variate/core/internal/density"
	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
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
	t, g := density.ReadTarget(a), s.proposal
	lo, hi := g.Support()
	_, flat := g.Structure.(law.Flat)
	s.ends, s.flat = [2]float64{lo, hi}, flat && numeric.Finite(hi-lo)
	if s.flat && lo >= t.Lo && hi <= t.Hi && s.logSqueeze == nil {
		s.attempts.try = func(g *rng.Gen, xs []float64, log *trace.Log) int {
			if log != nil {
				return s.try(g, xs, log)
			}
			return s.tryFlat(g, xs, t.Raw)
		}
	}
	snap := func(x float64) float64 { return x }
	d.Law = t
	if g.Discrete() {
		snap, d.Nature = math.Round, law.Integers
		d.Law = &summed{args: a, name: t.Name, support: [2]float64{max(lo, t.Lo), min(hi, t.Hi)}}
		onIntegers(t, g)
		lo, hi = lo-0.5, hi+0.5
	} else {
		for _, u := range [...]float64{0.001, 0.1, 0.3, 0.5, 0.7, 0.9, 0.999} {
			t.Guesses = append(t.Guesses, g.Quantile(u))
		}
		t.Guesses = append(t.Guesses, density.Guesses(g.Args.Spec())...)
	}
	t.Guesses = append(t.Guesses, lo, hi)
	s.logTarget = t.Eval
	s.logProposal = func(out, xs []float64) {
		for i, x := range xs {
			if out[i] = negInf; numeric.Finite(x) { // a draw is in the support
				out[i] = g.Law.LogPDF(x)
			}
		}
	}

	if a.Has("squeeze") {
		t.Guesses = append(t.Guesses, density.Guesses(density.ReadFormula(a, "squeeze", 1).Constants())...)
	}

	b := t.Table()
	covered(b, lo, hi, snap)
	lo, hi = max(lo, t.Lo), min(hi, t.Hi)
	find := func(b *density.Table) numeric.Point {
		top := b.Supremum(func(out, xs []float64) {
			for i, x := range xs {
				out[i] = -g.LogPDF(snap(x))
			}
		}, lo, hi)
		top.X = snap(top.X)
		if top.Y < inf {
			return numeric.Point{X: top.X, Y: margin(top.Y)}
		}
		if top.X > lo && top.X < hi && g.LogPDF(math.Nextafter(top.X, inf)) == negInf {
			panic(uncovered(top.X))
		}
		panic(unbounded(top.X))
	}
	s.search = func(point []float64) float64 { return find(t.Knowing(point[0])).Y }
	top := find(b)
	info := s.settle(a, top.Y, 0, []float64{top.X})
	s.rate = min(1, math.Exp(b.LogIntegral()-s.logBound))
	if s.logSqueeze != nil {
		checkSqueeze(b, s.logSqueeze, lo, hi, snap)
	}
	b.Mode = snap(b.Mode)
	d.Info = func() value.Object { return slices.Concat(info, value.Of("acceptance", s.rate), t.Facts()) }
}

// covered refuses a proposal on [lo, hi] that leaves out any mass to speak of.
func covered(b *density.Table, lo, hi float64, snap func(float64) float64) {
	var inside, outside float64
	heaviest := &numeric.Panel{}
	for i := range b.Panels {
		p := &b.Panels[i]
		part := max(0, b.Part(p, hi, law.Lower)-b.Part(p, lo, law.Lower))
		if p.A >= lo && p.B <= hi {
			part = p.Mass
		} else if p.Mass > heaviest.Mass && p.PowerLaw == nil {
			heaviest = p
		}
		inside, outside = inside+part, outside+p.Mass-part
	}
	if inside < 1e-12*b.Total {
		panic(missed())
	}
	if outside > 1e-12*b.Total {
		panic(uncovered(snap(numeric.Midpoint(heaviest.A, heaviest.B))))
	}
}

func checkSqueeze(b *density.Table, logSqueeze numeric.Curve, lo, hi float64, snap func(float64) float64) {
	rounding := b.Typical() - 28
	excess := func(out, xs []float64) {
		xs = slices.Clone(xs)
		for i, x := range xs {
			xs[i] = snap(x)
		}
		logSqueeze(out, xs)
		for i, y := range b.Target.Raw.All(xs) {
			if out[i] > rounding && y < inf {
				out[i] -= special.LogAddExp(y, rounding)
			} else {
				out[i] = negInf
			}
		}
	}
	xs := b.Places(lo, hi)
	if tops := numeric.Maxima(excess, xs, numeric.Curve(excess).All(xs)); len(tops) > 0 && tops[0].Y > density.Slack(rounding) {
		panic(squeezeTooHigh([]float64{snap(tops[0].X)}))
	}
}

// onIntegers turns t, a mass function, into the staircase that is f(k) within a
// half of each whole k. Its integral is the sum, so one search serves both.
func onIntegers(t *density.Target, proposal *law.Dist) {
	pilot := make([]float64, block)
	proposal.Fill(rng.Seeded(pilotSeed), pilot)
	if slices.ContainsFunc(pilot, func(x float64) bool { return x != math.Floor(x) }) {
		panic(fault.Arg("proposal", "a discrete proposal must be on whole numbers; for other values use categorical with the target's weights"))
	}
	ends := [2]float64{-0x1p51, 0x1p51}
	if !t.Logpdf.Symbolic() {
		// A function may well loop up to k, so it is not asked far beyond the proposal.
		lo, hi := proposal.Quantile(1e-30), proposal.ISF(1e-30)
		ends = [2]float64{max(lo-(hi-lo)-64, ends[0]), min(hi+(hi-lo)+64, ends[1])}
	}
	t.Cut = [2]bool{t.Lo < ends[0], t.Hi > ends[1]}
	first, last := math.Ceil(max(t.Lo, ends[0])), math.Floor(min(t.Hi, ends[1]))
	if first > last {
		panic(missed())
	}
	t.Lo, t.Hi, t.Whole = first-0.5, last+0.5, true
	// A table of masses may dip anywhere, so the bound is sought at every one.
	if lo, hi := proposal.Support(); hi-lo < 1<<17 {
		for k := lo; k <= hi; k++ {
			t.Suspects = append(t.Suspects, k)
		}
	}
	for i := range 2048 {
		t.Guesses = append(t.Guesses, pilot[0]+float64(i)-1023.5)
	}
	raw := t.Raw
	t.Raw = func(out, xs []float64) {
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
