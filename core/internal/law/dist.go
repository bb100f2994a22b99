package law

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
	"variate/core/internal/value"
)

// Dist is a distribution that is ready to use. A family's Build sets the fields
// that apply to it, and Args.Build completes the rest.
type Dist struct {
	Law     Law       // nil for a vector, or where only drawing is possible
	Vector  VectorLaw // nil unless the draws are vectors with known mathematics
	Sampler Sampler   // left nil, it is ByInversion
	Nature  Nature
	Dim     int      // left 0, it is 1
	Names   []string // left nil, ColumnNames gives x, or x1…xd
	// Info reports what set-up and drawing have found, such as a bound.
	Info func() value.Object
	// Unknown says why Law or Vector is nil and what to do about it.
	Unknown string
	// Bytes estimates the memory held beyond the parameters, tables made on
	// first use included. It may be left 0 below some 50 KB.
	Bytes int
	// QuantileCost is the steps in a quantile, where they are many; see Costly.
	QuantileCost float64
	// Structure is a Gaussian, a Flat, a Blended or a Listed, where the family is
	// one. Samplers built on d choose their method by it, so a distribution that
	// merely passes on the Law of a part has none.
	Structure any
	// OnlyMoments gives the mean and the variance where they are known but Law is nil.
	OnlyMoments func() (mean, variance float64)

	Args    *Args   // what it was built from
	OneWord OneWord // the Sampler, if it is one
	Quick   Quick   // the Law, if it is one
}

// Discrete reports whether all the mass lies on single points.
func (d *Dist) Discrete() bool { return d.Nature == Integers || d.Nature == Atoms }

// ColumnNames names the components of a draw.
func (d *Dist) ColumnNames() []string {
	if d.Names != nil {
		return d.Names
	}
	if d.Dim == 1 {
		return []string{"x"}
	}
	return Numbered(d.Dim)
}

// Numbered returns the names x1…xn.
func Numbered(n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = fault.Sprintf("x%v", i+1)
	}
	return names
}

// Fill writes len(out)/Dim draws.
func (d *Dist) Fill(g *rng.Gen, out []float64) { d.Sampler.Fill(g, out, nil) }

// Trace is Fill with a record of the first maxSteps steps.
func (d *Dist) Trace(g *rng.Gen, out []float64, maxSteps int) *trace.Log {
	t := trace.New(len(out)/d.Dim, maxSteps)
	_, judge := d.Sampler.(Judge)
	for ; len(out) > 0; out = out[d.Dim:] {
		if t.InBlocks = judge && !t.Wants(); t.InBlocks {
			d.Sampler.Fill(g, out, t)
			break
		}
		d.Sampler.Fill(g, out[:d.Dim], t)
		t.Finish(out[:d.Dim])
	}
	return t
}

// Cost is the expected number of steps in one draw; see Costly.
func (d *Dist) Cost() float64 {
	if c, ok := d.Sampler.(Costly); ok {
		return c.Cost()
	}
	return float64(d.Dim)
}

// The most steps that one draw and one call may be expected to take: about a
// second, and about a minute.
const (
	maxDrawWork = 1e8
	maxCallWork = 5e9
)

// Afford refuses a run of n draws that would take too long to finish.
func (d *Dist) Afford(n float64) {
	if limit := min(n*maxDrawWork, maxCallWork); n*d.Cost() > limit {
		panic(fault.New(fault.Limit, "drawing %v from this %v by %v would take about %v steps, and the limit is %v; draw fewer, or use a faster method",
			n, d.Args.Family.Type, value.Describe(d.Args.Method), fault.Short(n*d.Cost()), limit).For("method"))
	}
}

// Lacks is the error for asking d for something that it does not know.
func (d *Dist) Lacks(what string) *fault.Error {
	why := d.Unknown
	switch {
	case why != "":
	case d.Dim > 1 || d.Vector != nil:
		why = "its draws are vectors; take one component"
	default:
		why = "it can only be drawn from; estimate that from a sample"
	}
	return fault.New(fault.Unsupported, "this %v has no %v: %v", d.Args.Family.Type, what, why)
}

func (d *Dist) law(what string) Law {
	if d.Law == nil {
		panic(d.Lacks(what))
	}
	return d.Law
}

// Support is the smallest closed interval that holds all the mass.
func (d *Dist) Support() (lo, hi float64) { return d.law("support").Support() }

// Moments returns the mean and the variance.
func (d *Dist) Moments() (mean, variance float64) {
	if d.OnlyMoments != nil {
		return d.OnlyMoments()
	}
	return d.law("mean or variance").Moments()
}

func (d *Dist) excludes(x float64) bool {
	lo, hi := d.law("density").Support()
	return x < lo || x > hi || math.IsInf(x, 0) || d.Nature == Integers && x != math.Floor(x)
}

// LogPDF is the log density, or the log mass where d is discrete.
func (d *Dist) LogPDF(x float64) float64 {
	switch {
	case math.IsNaN(x):
		return x
	case d.excludes(x):
		return math.Inf(-1)
	}
	return d.Law.LogPDF(x)
}

// PDF is the density, or the mass where d is discrete.
func (d *Dist) PDF(x float64) float64 {
	if direct, ok := d.Law.(DirectPDF); ok && !math.IsNaN(x) && !d.excludes(x) {
		return direct.PDF(x)
	}
	return math.Exp(d.LogPDF(x))
}

// DensityAt is a vector's density at x, or its logarithm.
func (d *Dist) DensityAt(x []float64, inLogs bool) float64 {
	if inLogs {
		return d.Vector.LogPDF(x)
	}
	return math.Exp(d.Vector.LogPDF(x))
}

// Mass is P(X = x).
func (d *Dist) Mass(x float64) float64 {
	if d.Discrete() {
		return d.PDF(x)
	}
	if atomic, ok := d.Law.(AtomicLaw); ok {
		return atomic.Mass(x)
	}
	return 0
}

// trivialTail moves x to where the Law is asked, and settles the tails that are
// not the Law's business.
func (d *Dist) trivialTail(x float64, side Side) (at, p float64, settled bool) {
	lo, hi := d.law("cdf").Support()
	if d.Nature == Integers {
		x = math.Floor(x)
	}
	switch {
	case math.IsNaN(x):
		return x, x, true
	case x >= hi:
		return x, certain(true, side), true
	case x < lo || x == lo && (d.Nature == Continuous || math.IsInf(x, 0)):
		return x, certain(false, side), true
	}
	return x, 0, false
}

// Tail is P(X ≤ x) or P(X > x).
func (d *Dist) Tail(x float64, side Side) float64 {
	x, p, settled := d.trivialTail(x, side)
	if settled {
		return p
	}
	return min(max(d.Law.Tail(x, side), 0), 1)
}

// Inverse is the quantile of p, counted from the given side.
func (d *Dist) Inverse(p float64, side Side) float64 {
	lo, hi := d.law("quantile").Support()
	switch {
	case !(p >= 0 && p <= 1):
		panic(fault.Arg("u", "u must be a probability from 0 to 1, not %v", p))
	case p == certain(false, side):
		return lo
	case p == certain(true, side):
		return hi
	}
	return min(max(d.Law.Inverse(p, side), lo), hi)
}

// CDF is P(X ≤ x).
func (d *Dist) CDF(x float64) float64 { return d.Tail(x, Lower) }

// SF is P(X > x).
func (d *Dist) SF(x float64) float64 { return d.Tail(x, Upper) }

// Quantile is the least x with CDF(x) ≥ u.
func (d *Dist) Quantile(u float64) float64 { return d.Inverse(u, Lower) }

// ISF is the least x with SF(x) ≤ u.
func (d *Dist) ISF(u float64) float64 { return d.Inverse(u, Upper) }
