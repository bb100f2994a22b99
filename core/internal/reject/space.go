package reject

import (
	"math"
	"slices"

	"variate/core/internal/density"
	"variate/core/internal/fault"
	"variate/core/internal/formula"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
	"variate/core/internal/value"
)

// maxSpace is the most components in which a bound is searched for.
const maxSpace = 64

// noVectorLaw is the Unknown of a vector drawn by rejection.
const noVectorLaw = "its integral over several dimensions is only estimated; work from a sample"

// explorer searches for the bound of rejection in several dimensions, where a grid
// is out of reach. It starts from a pilot run of the proposal.
type explorer struct {
	*rejector
	name   string
	pdf    *formula.Formula
	raw    numeric.Curve
	g      *rng.Gen
	pilot  []float64
	centre []float64 // the pilot point where the target is highest
	top    float64   // its log density
}

// inSpace sets up rejection from a proposal of vectors.
func (s *rejector) inSpace(a *law.Args, d *law.Dist) {
	dim := s.dim
	if dim > maxSpace {
		panic(fault.New(fault.Limit, "the proposal has %v components; rejection takes at most %v", dim, maxSpace).For("proposal"))
	}
	if a.Has("points") {
		panic(fault.Arg("points", "points serves one dimension only; leave it out"))
	}
	name, pdf, logpdf := density.ReadDensity(a, dim)
	n := max(1<<15/dim, 2048)
	e := &explorer{rejector: s, name: name, pdf: pdf, raw: byRows(logpdf, dim), g: rng.Seeded(pilotSeed), pilot: make([]float64, n*dim), top: negInf}
	s.logTarget = e.checked
	s.logProposal = func(out, rows []float64) {
		for i := range out {
			out[i] = s.proposal.Vector.LogPDF(e.row(rows, i))
		}
	}
	s.proposal.Fill(e.g, e.pilot)
	for i, y := range e.supported(e.raw, e.pilot) {
		if y > e.top && y < inf {
			e.top, e.centre = y, e.row(e.pilot, i)
		}
	}
	e.supported(e.checked, e.pilot)
	if e.centre == nil {
		panic(missed())
	}
	starts := slices.Concat(e.pilot, e.beyond())
	point, found := e.highest(e.logRatio, starts)
	if e.escapes(point, found) {
		panic(unbounded(trace.Point(point)))
	}
	s.search = func(point []float64) float64 {
		_, again := e.highest(e.logRatio, point)
		return max(found, again) + spaceMargin
	}
	info := s.settle(a, found, spaceMargin, point)
	if s.logSqueeze != nil {
		if point, excess := e.highest(e.squeezeExcess, e.pilot); excess > density.Slack(e.top) {
			panic(squeezeTooHigh(point))
		}
	}
	for _, y := range e.logRatio(e.pilot) {
		s.accepted += math.Exp(y - s.logBound)
	}
	s.proposed = float64(n)
	s.rate, _ = s.observed()
	d.Unknown, d.Names = noVectorLaw, law.Numbered(dim)
	d.Info = func() value.Object {
		share, standardError := s.observed()
		return slices.Concat(info, value.Of("acceptance", share, "acceptanceError", standardError))
	}
}

// escapes reports whether the highest log ratio that was found lies far out in the
// target's tail, and is enormous or still rising where the search has to stop.
func (e *explorer) escapes(point []float64, found float64) bool {
	ys := e.logRatio(slices.Concat(e.centre, e.toward(point, 0.25), e.toward(point, 0.5), e.toward(point, 1.01)))
	return e.supported(e.raw, point)[0] < e.top-30 && (found-ys[0] > 30 || density.KeepsRising(found, ys[2], ys[1]) && ys[3] == negInf)
}

// spaceMargin is added to the log of a bound that was found.
const spaceMargin = 1e-4

func (e *explorer) row(rows []float64, i int) []float64 { return rows[i*e.dim : (i+1)*e.dim] }

// supported is f at the rows that lie in the support, and −Inf at the others.
func (e *explorer) supported(f numeric.Curve, rows []float64) []float64 {
	out := make([]float64, len(rows)/e.dim)
	var inside []float64
	for i := range out {
		if out[i] = negInf; e.holds(e.row(rows, i)) {
			out[i], inside = 0, append(inside, e.row(rows, i)...)
		}
	}
	ys := make([]float64, len(inside)/e.dim)
	f(ys, inside)
	for i := range out {
		if out[i] == 0 {
			out[i], ys = ys[0], ys[1:]
		}
	}
	return out
}

// toward returns the point that is the given share of the way from the centre.
func (e *explorer) toward(point []float64, share float64) []float64 {
	moved := make([]float64, e.dim)
	for j, c := range e.centre {
		if moved[j] = c + share*(point[j]-c); e.proposal.Discrete() {
			moved[j] = math.Round(moved[j])
		}
	}
	return moved
}

// checked is the log density. Arithmetic may fail only well beyond where the
// density has died away.
func (e *explorer) checked(out, rows []float64) {
	e.raw(out, rows)
	for i, y := range out {
		if y < inf {
			continue
		}
		point := e.row(rows, i)
		size := density.LogNegative(e.pdf, point...)
		negative := !math.IsNaN(size)
		for share := 0.5; !(size < inf) && e.centre != nil && share > 1e-300; share /= 2 {
			size = e.supported(e.raw, e.toward(point, share))[0]
		}
		if !(size < e.top-30) {
			panic(density.Flawed(e.name, trace.Point(point), y, negative))
		}
		out[i] = negInf
	}
}

// logRatio is log f − log g, or −Inf where either is too small to matter.
func (e *explorer) logRatio(rows []float64) []float64 {
	out, proposal := e.supported(e.raw, rows), e.supported(e.logProposal, rows)
	for i, y := range out {
		if out[i] -= proposal[i]; !(y > e.top-density.Depth && numeric.Finite(out[i])) || numeric.Denormal(y) && y < e.top-30 {
			out[i] = negInf
		}
	}
	return out
}

func (e *explorer) squeezeExcess(rows []float64) []float64 {
	out, target := e.supported(e.logSqueeze, rows), e.supported(e.raw, rows)
	for i, y := range out {
		if out[i] -= max(target[i], e.top-28); !(y > negInf && numeric.Finite(out[i])) {
			out[i] = negInf
		}
	}
	return out
}

// beyond returns pilot points moved outward, and refuses a proposal that leaves
// mass of the target among them uncovered.
func (e *explorer) beyond() (rows []float64) {
	const each = 1024
	for _, factor := range [...]float64{1.05, 1.5, 2, -1, 4, -4, 16, 256} {
		for i := range each {
			rows = append(rows, e.toward(e.row(e.pilot, i), factor)...)
		}
	}
	// A proposal on a surface, such as the simplex, makes the target a density there.
	off := slices.Clone(e.pilot[:each*e.dim])
	for i := range each {
		if x := &off[i*e.dim]; e.proposal.Discrete() {
			*x++
		} else {
			*x += 1e-4 * (math.Abs(*x) + 1e-2)
		}
	}
	proposal := make([]float64, len(rows)/e.dim)
	if e.logProposal(proposal[:each], off); !slices.ContainsFunc(proposal[:each], numeric.Finite) {
		return rows
	}
	e.logProposal(proposal, rows)
	for i, y := range e.supported(e.checked, rows) {
		if proposal[i] == negInf && y > e.top-28 {
			panic(uncovered(trace.Point(e.row(rows, i))))
		}
	}
	return rows
}

// highest climbs f from the best few of the starts.
func (e *explorer) highest(f func(rows []float64) []float64, starts []float64) (point []float64, top float64) {
	ys := f(starts)
	top = negInf
	for range min(len(ys), 1+24/e.dim) {
		i := slices.Index(ys, slices.Max(ys))
		if x, y := e.climb(f, e.row(starts, i), ys[i]); y > top || point == nil {
			point, top = x, y
		}
		ys[i] = negInf
	}
	return point, top
}

// climb is a random search whose steps are differences of pilot points, so they
// have the proposal's scales and stay on its surface. Some keep to one axis, to
// slide along a wall, and some repeat the last moves, to follow a ridge.
func (e *explorer) climb(f func(rows []float64) []float64, start []float64, y float64) ([]float64, float64) {
	const tries = 24
	x, drift, rows := slices.Clone(start), make([]float64, e.dim), make([]float64, tries*e.dim)
	pick := func(n int) int { return int(kernel.Below(e.g, uint64(n))) }
	step := 0.25
	for round := 0; round < 200+60*e.dim && step > 1e-9; round++ {
		for i := range tries {
			from, to, axis := e.row(e.pilot, pick(2048)), e.row(e.pilot, pick(2048)), pick(e.dim)
			size := step * float64(int(1)<<(i%4)) / 4
			for j := range x {
				move := size * (to[j] - from[j])
				if i < 4 {
					move = drift[j] * float64(int(1)<<i) / 2
				} else if i < 12 && j != axis {
					move = 0
				}
				if e.proposal.Discrete() {
					move = math.Round(move)
				}
				rows[i*e.dim+j] = min(max(x[j]+move, e.support[j][0]), e.support[j][1])
			}
		}
		ys := f(rows)
		best := slices.Index(ys, slices.Max(ys))
		if !(ys[best] > y+1e-13) {
			step /= 2
			continue
		}
		for j, to := range e.row(rows, best) {
			x[j], drift[j] = to, 0.7*drift[j]+to-x[j]
		}
		y, step = ys[best], step*(0.8+0.4*float64(best%4))
	}
	return x, y
}
