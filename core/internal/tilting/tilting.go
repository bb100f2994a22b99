// Package tilting draws a Gaussian vector inside a box, exactly and independently, by
// the method of Botev, "The normal law under linear restrictions: simulation and
// estimation via minimax tilting" (2017).
//
// With X = mean + L·Z, the box confines each Z[k] to an interval that depends on those
// before it. A proposal draws each in turn from a normal of mean μ[k] on its interval.
// The log of the target over that proposal is
//
//	ψ(z) = Σ μ[k]²/2 − μ[k]·z[k] + log P[k](z),
//
// where P[k] is the mass that the tilted normal has in the interval. ψ is concave, so
// its peak bounds it, and the tilt μ is chosen to make that peak least.
package tilting

import (
	"math"
	"slices"

	"variate/core/internal/design"
	"variate/core/internal/fault"
	"variate/core/internal/gaussian"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/linalg"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
	"variate/core/internal/value"
)

// Method is the name of the sampler.
const Method = "minimax-tilting"

// maxBounded is the most components with a bound. Each of Newton's steps takes its cube.
const maxBounded = 1000

// box is the truncated law.
type box struct {
	law.NoMoments
	base         *law.Dist
	mean, lo, hi []float64 // by component

	// The rows of l are the components in order: first the tilted ones, which have a bound,
	// then the others that have variance of their own, then those that the rest fix.
	l      linalg.Matrix
	order  []int
	tilted int

	tilt       []float64
	peak       float64 // of ψ
	slack      float64 // what rounding may add to that
	acceptance float64

	z, u                  []float64
	logProbability, doubt float64 // found on first use
	measured              bool
}

// Build makes the truncated law that a describes if its base is a vector, and else
// returns nil.
func Build(a *law.Args) *law.Dist {
	base := a.Dist("base")
	if base.Dim == 1 && a.Value("min") == nil && a.Value("max") == nil && a.Method != Method {
		return nil
	}
	if !gaussian.Dense(base) {
		fault.Fail(fault.BadArgument, "base", "base must be a Gaussian vector, such as a multivariateNormal, to be kept in a box, not a "+base.Args.Family.Type+"; any other base must draw single numbers, and have numbers for min and max")
	}
	if a.Chosen && a.Method != Method {
		fault.Refuse("method", `a Gaussian vector is truncated by "`+Method+`" alone; leave method out`)
	}
	a.Method = Method
	return truncate(base, readBounds(a, "min", math.Inf(-1)), readBounds(a, "max", math.Inf(1)))
}

// readBounds gives one for each component.
func readBounds(a *law.Args, name string, none float64) []float64 {
	bounds, dim := a.Numbers(name), a.Dist("base").Dim
	if bounds == nil {
		if a.Has(name) {
			none = a.Num(name)
		}
		return slices.Repeat([]float64{none}, dim)
	}
	if len(bounds) != dim {
		fault.Refuse(name, name+" has length %v but the base has %v components; make them match", float64(len(bounds)), float64(dim))
	}
	return bounds
}

func truncate(base *law.Dist, lo, hi []float64) *law.Dist {
	b := &box{base: base, mean: base.Vector.Mean(), lo: lo, hi: hi}
	bounded := 0
	for i := range lo {
		if lo[i] > hi[i] || math.IsInf(lo[i], 1) || math.IsInf(hi[i], -1) {
			panic(fault.Arg("max", "the box is empty: min[%v] = %v but max[%v] = %v", i, lo[i], i, hi[i]).With("index", i))
		}
		if b.bounds(i) {
			bounded++
		}
	}
	if bounded > maxBounded {
		fault.Fail(fault.Limit, "min", "%v components have a bound; the limit is %v", float64(bounded), maxBounded)
	}
	b.factor(base.Vector.Covariance())
	b.findTilt()
	b.z, b.u = make([]float64, b.l.Cols), make([]float64, b.tilted)
	steps := float64(10*b.tilted+base.Dim) + float64(base.Dim*b.l.Cols)/20
	for n := 256; !(b.acceptance*float64(n) > 20) && float64(n)*steps < 5e7; {
		n *= 4
		b.acceptance = math.Exp(b.logMeanWeight(n, 0) - b.peak)
	}
	if b.acceptance == 0 {
		b.acceptance = math.Exp(b.logMeanWeight(256, 0) - b.peak)
	}
	if !(b.acceptance*1e8 > steps) {
		fault.Fail(fault.NoAcceptance, "min", "even the best tilt accepts too few proposals (about %v): the box misses the subspace of a singular base, or has too many strongly dependent bounds", b.acceptance)
	}
	return &law.Dist{Vector: b, Sampler: law.WithCost(steps/b.acceptance, b), Dim: base.Dim, Names: base.Names, Info: b.info, Bytes: 8 * len(b.l.Data)}
}

func (b *box) bounds(i int) bool { return !math.IsInf(b.lo[i], -1) || !math.IsInf(b.hi[i], 1) }

// confine is the interval of a standard normal Z for which centre + sd·Z keeps
// component i within its bounds.
func (b *box) confine(i int, centre, sd float64) interval {
	return newInterval((b.lo[i]-centre)/sd, (b.hi[i]-centre)/sd, (b.hi[i]-b.lo[i])/sd)
}

// propose makes the tilted part of x and z from the uniforms in u, and returns ψ.
func (b *box) propose(x []float64) (psi float64) {
	for k, mu := range b.tilt {
		row, i := b.l.Data[k*b.l.Cols:], b.order[k]
		centre := b.mean[i] + linalg.Dot(row[:k], b.z) + row[k]*mu
		s := b.confine(i, centre, row[k])
		logMass, z := s.invert(b.u[k])
		b.z[k], x[i] = mu+z, centre+row[k]*z
		psi += logMass - mu*(mu/2+z)
	}
	return psi
}

// complete fills in the components after the tilted ones. It reports whether those that
// the others fix are in the box too.
func (b *box) complete(x []float64) bool {
	for k, i := range b.order {
		if k >= b.tilted {
			x[i] = b.mean[i] + linalg.Dot(b.l.Row(k)[:min(k+1, b.l.Cols)], b.z)
		}
		if inside := min(max(x[i], b.lo[i]), b.hi[i]); k < b.tilted {
			x[i] = inside // it may have rounded past a bound
		} else if inside != x[i] {
			return false
		}
	}
	return true
}

func (b *box) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	for dim := len(b.order); len(out) > 0; out = out[dim:] {
		b.draw(g, out[:dim], t)
	}
}

func (b *box) draw(g *rng.Gen, x []float64, t *trace.Log) {
	for range int(1000 / b.acceptance) {
		kernel.FillOpen(g, b.u)
		logRatio := b.propose(x) - b.peak
		if !(logRatio <= b.slack) {
			panic(lostToRounding())
		}
		e := kernel.Exponential(g)
		accepted := e > -logRatio
		if clear(b.z[b.tilted:]); accepted {
			kernel.FillNormal(g, b.z[b.tilted:], 0, 1, nil)
			accepted = b.complete(x)
		}
		if t.Wants() {
			b.complete(x)
			t.Step("proposal", x, "ratio", math.Exp(logRatio), "u", math.Exp(-e), "accepted", accepted)
		}
		if accepted {
			return
		}
		t.Reject()
	}
	panic(rng.Stuck())
}

func lostToRounding() *fault.Error {
	return fault.New(fault.Unsupported, "the tilt for this box is lost to rounding: it lies too many standard deviations out, or the covariance is all but singular across it").For("min")
}

// logMeanWeight estimates the log of the box's probability, which is the mean of e^ψ,
// from n proposals spread by a design.
func (b *box) logMeanWeight(n int, key uint64) float64 {
	points := design.Points{Kind: design.Sobol, N: n, Width: b.tilted, Key: key}
	if b.tilted > design.SobolDimensions {
		points.Kind = design.Latin
	}
	const block = 64
	g, x, u, sum := rng.Seeded(key), make([]float64, len(b.order)), make([]float64, block*b.tilted), math.Inf(-1)
	for i := range n {
		if i%block == 0 {
			points.Fill(g, u, i)
		}
		copy(b.u, u[i%block*b.tilted:])
		if psi := b.propose(x); b.l.Cols == len(x) || b.completeFreely(x) {
			sum = special.LogAddExp(sum, psi)
		}
	}
	return sum - math.Log(float64(n))
}

// completeFreely is complete with 0 for the free normals. Every bounded component is
// tilted or fixed by those that are, so they have no bearing on its answer.
func (b *box) completeFreely(x []float64) bool {
	clear(b.z[b.tilted:])
	return b.complete(x)
}

// measure estimates the probability from independent runs, with its standard error.
func (b *box) measure() {
	const runs = 16
	n := 8192
	for n > 256 && n*b.tilted*(200+b.tilted) > 1.3e8 {
		n /= 2
	}
	var sum, squares float64
	for key := range uint64(runs) {
		excess := math.Expm1(b.logMeanWeight(n, key+1) - b.peak - math.Log(b.acceptance))
		sum, squares = sum+excess/runs, squares+excess*excess/runs
	}
	b.logProbability = min(b.peak+math.Log(b.acceptance)+math.Log1p(sum), 0)
	b.doubt, b.measured = math.Sqrt(max(squares-sum*sum, 0)/(runs-1))/(1+sum), true
}

func (b *box) info() value.Object {
	if !b.measured {
		b.measure()
	}
	order := make([]float64, b.tilted)
	for k := range order {
		order[k] = float64(b.order[k])
	}
	return value.Of("logProbability", b.logProbability, "logProbabilityError", b.doubt,
		"acceptance", min(math.Exp(b.logProbability-b.peak), 1), "order", order, "tilt", b.tilt)
}

func (b *box) LogPDF(x []float64) float64 {
	for i, at := range x {
		if at < b.lo[i] || at > b.hi[i] {
			return math.Inf(-1)
		}
	}
	if !b.measured {
		b.measure()
	}
	return b.base.Vector.LogPDF(x) - b.logProbability
}
