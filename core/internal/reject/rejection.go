package reject

import (
	"math"

	"variate/core/internal/density"
	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
	"variate/core/internal/value"
)

// rejector is von Neumann's method: accept X from the proposal g when
// U ≤ f(X) / (M·g(X)). Its curves take points row by row.
type rejector struct {
	attempts
	proposal *law.Dist
	support  [][2]float64

	logTarget, logProposal numeric.Curve
	logSqueeze             numeric.Curve // or nil
	logBound               float64
	boundName              string // the parameter that set it, or ""
	// search finds the bound again, knowing of a point where it failed.
	search func(point []float64) float64

	flat     bool // the proposal is uniform on ends
	ends     [2]float64
	unsure   []int // the proposals that need the target
	at       []float64
	u, ratio [block]float64
	envelope [block]float64 // in logs
	squeeze  [block]float64 // over the envelope
	scratch  [2 * block]float64
}

func buildRejection(a *law.Args) *law.Dist {
	proposal := a.Dist("proposal")
	if proposal.Law == nil && proposal.Vector == nil {
		panic(proposal.Lacks("density to divide by").For("proposal"))
	}
	if proposal.Nature == law.Mixed {
		panic(fault.Arg("proposal", "the proposal has both a density and point masses; use one that is all continuous or all on whole numbers"))
	}
	dim := proposal.Dim
	s := &rejector{proposal: proposal, support: density.ReadSupport(a, dim), at: make([]float64, block*dim), unsure: make([]int, block)}
	s.attempts = attempts{dim: dim, work: 4*float64(dim) + proposal.Cost(), try: s.try}
	if a.Has("bound") || a.Has("logBound") {
		s.boundName = a.OneOf("bound", "logBound")
	}
	if a.Has("squeeze") {
		s.logSqueeze = byRows(density.ReadFormula(a, "squeeze", dim).Log(), dim)
	}
	d := &law.Dist{Sampler: &s.attempts, Dim: dim, Nature: proposal.Nature, Bytes: density.TableBytes}
	if proposal.Law != nil {
		s.onLine(a, d)
	} else {
		s.inSpace(a, d)
	}
	if s.rate < leastAcceptance {
		panic(tooRare("proposal", s.rate, "use a proposal that is closer to the target, and leave out the bound"))
	}
	return d
}

// settle takes the user's bound or else the one that was found, whose supremum is
// at the given point and may be short by doubt. It returns what info says of it.
func (s *rejector) settle(a *law.Args, found, doubt float64, point []float64) value.Object {
	bound, logBound := math.Exp(found+doubt), found+doubt
	switch s.boundName {
	case "bound":
		bound = a.Num("bound")
		logBound = math.Log(bound)
	case "logBound":
		logBound = a.Num("logBound")
		bound = math.Exp(logBound)
	}
	if logBound < found-forgiven-density.Slack(found) {
		panic(s.violated(point, found+doubt))
	}
	s.logBound = max(found, logBound)
	return value.Of("bound", bound, "logBound", logBound)
}

func (s *rejector) violated(point []float64, logBound float64) *fault.Error {
	if s.boundName == "" {
		return violated("bound", "the search overlooked a peak, and the bound that it found", trace.Point(point), logBound)
	}
	return violated(s.boundName, "the bound", trace.Point(point), logBound)
}

func squeezeTooHigh(point []float64) *fault.Error {
	x := trace.Point(point)
	return fault.New(fault.BoundViolated, "the squeeze is above the density at %v, so the draws would be biased; it must be at most pdf, on the same scale and not in logs", x).For("squeeze").With("x", x)
}

func unbounded(toward any) *fault.Error {
	return fault.New(fault.Unbounded, "no bound exists: the density over the proposal's grows without limit toward %v; use a proposal with a heavier tail or a pole there, or give a support", toward).For("proposal").With("x", toward)
}

func uncovered(x any) *fault.Error {
	return fault.New(fault.Unbounded, "no bound exists: the proposal misses part of the target, as at %v; use a proposal that covers it, or give a support", x).For("proposal").With("x", x)
}

func missed() *fault.Error {
	return fault.New(fault.NoAcceptance, "the proposal misses the target, so nothing would be accepted; use one that covers its mass").For("proposal")
}

// propose draws each proposal and then its U, and sets the envelope.
func (s *rejector) propose(g *rng.Gen, rows, u, envelope []float64) {
	if s.flat {
		level := s.proposeFlat(g, rows, u)
		for i := range envelope {
			envelope[i] = level
		}
		copy(s.at, rows)
		return
	}
	for i := range u {
		s.proposal.Sampler.Fill(g, rows[i*s.dim:(i+1)*s.dim], nil)
		u[i] = g.Open()
	}
	copy(s.at, rows)
	s.logProposal(envelope, rows)
	for i := range envelope {
		// A proposal that has been rounded on to a pole is judged just beside it.
		if envelope[i] == inf && s.dim == 1 {
			x := rows[i]
			s.at[i] = x + math.Copysign(max(numeric.ULP(x), 1e-300), s.ends[1]-x-max(numeric.ULP(x), 1e-300))
			envelope[i] = s.logProposal.At(s.at[i])
		}
		envelope[i] += s.logBound
	}
}

func (s *rejector) try(g *rng.Gen, rows []float64, t *trace.Log) int {
	n := len(rows) / s.dim
	u, envelope, ratio := s.u[:n], s.envelope[:n], s.ratio[:n]
	s.propose(g, rows, u, envelope)
	limit := 1 + density.Slack(s.logBound)
	evaluated := s.judge(rows, limit)
	t.Evaluated(evaluated)
	if t.Wants() {
		s.record(t, rows, evaluated > 0)
	}
	for i := 0; t != nil && i < n; i++ {
		t.Judged(u[i] <= ratio[i])
	}
	kept, seen := keep(rows, u, ratio, s.dim, limit)
	if seen < n {
		point := rows[seen*s.dim:][:s.dim]
		panic(s.violated(point, s.search(point)))
	}
	return kept
}

// judge sets the ratio of each proposal: 0 outside the support, the squeeze's where
// that accepts it, and else the target's. It returns the number of evaluations.
func (s *rejector) judge(rows []float64, limit float64) int {
	n := len(rows) / s.dim
	ratio, squeeze := s.ratio[:n], s.squeeze[:n]
	unsure := s.within(s.envelope[:n])
	clear(ratio)
	if s.logSqueeze == nil {
		s.over(s.logTarget, unsure, ratio)
		return len(unsure)
	}
	clear(squeeze)
	s.over(s.logSqueeze, unsure, squeeze)
	left := unsure[:0]
	for k, i := range unsure {
		if math.IsNaN(squeeze[i]) { // it is negative there
			squeeze[i] = 0
		}
		if ratio[i] = squeeze[i]; s.u[i] > squeeze[i] || squeeze[i] > limit {
			s.move(len(left), k)
			left = append(left, i)
		}
	}
	s.over(s.logTarget, left, ratio)
	for _, i := range left {
		if squeeze[i] > ratio[i]*limit+1e-12 {
			panic(squeezeTooHigh(rows[i*s.dim:][:s.dim]))
		}
	}
	return len(left)
}

// keep moves the rows with u ≤ ratio to the front. It stops at a ratio over limit.
//
//go:noinline
func keep(rows, u, ratio []float64, dim int, limit float64) (kept, seen int) {
	u = u[:len(ratio)]
	for i, r := range ratio {
		if r > limit {
			return kept, i
		}
		if dim == 1 {
			rows[kept] = rows[i]
		} else {
			for j := range dim {
				rows[kept*dim+j] = rows[i*dim+j]
			}
		}
		// This counts u ≤ r with no branch to mispredict.
		kept += 1 - int(math.Float64bits(r-u[i])>>63)
	}
	return kept, len(ratio)
}

// move copies row j of at to row i.
func (s *rejector) move(i, j int) {
	for k := range s.dim {
		s.at[i*s.dim+k] = s.at[j*s.dim+k]
	}
}

// within lists the proposals that lie in the support, and leaves only those in at.
func (s *rejector) within(envelope []float64) []int {
	inside, at, n := s.unsure, s.at, 0
	if s.dim == 1 {
		lo, hi := s.support[0][0], s.support[0][1]
		for i, level := range envelope {
			if x := at[i]; x >= lo && x <= hi && numeric.Finite(level) {
				at[n], inside[n] = x, i
				n++
			}
		}
		return inside[:n]
	}
	for i, level := range envelope {
		if s.holds(at[i*s.dim:]) && numeric.Finite(level) {
			s.move(n, i)
			inside[n] = i
			n++
		}
	}
	return inside[:n]
}

func (s *rejector) holds(point []float64) bool {
	for j, ends := range s.support {
		if !(point[j] >= ends[0] && point[j] <= ends[1]) {
			return false
		}
	}
	return true
}

// over sets out[i] to exp(f) over the envelope for the listed proposals, whose
// points are in at.
func (s *rejector) over(f numeric.Curve, listed []int, out []float64) {
	if len(listed) == 0 {
		return
	}
	ys := s.scratch[:len(listed)]
	f(ys, s.at[:len(listed)*s.dim])
	for k, i := range listed {
		ys[k] -= s.envelope[i]
	}
	fast.ExpAll(ys)
	for k, i := range listed {
		out[i] = ys[k]
	}
}

// record traces the one proposal of a traced block.
func (s *rejector) record(t *trace.Log, point []float64, evaluated bool) {
	u, envelope := s.u[0], math.Exp(s.envelope[0])
	accepted := u <= s.ratio[0]
	squeezed := accepted && !evaluated
	step := []any{"proposal", trace.Point(point), "u", u, "envelope", envelope, "logEnvelope", s.envelope[0], "height", u * envelope, "squeezed", squeezed, "accepted", accepted}
	if !squeezed {
		step = append(step, "ratio", s.ratio[0])
	}
	if s.logSqueeze != nil {
		step = append(step, "squeezeRatio", s.squeeze[0])
	}
	t.Step(step...)
}
