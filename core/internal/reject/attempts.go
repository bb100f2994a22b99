package reject

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/numeric"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
	"variate/core/internal/value"
)

// attempts is the loop of a rejection method that judges a block of proposals at
// a time. It never proposes more than are still needed, so the draws do not depend
// on batching.
type attempts struct {
	dim  int
	rate float64 // of acceptance, at least roughly
	work float64 // in one proposal; see law.Costly
	// try makes as many proposals as rows holds, moves the accepted ones to its
	// front, and returns their number.
	try func(g *rng.Gen, rows []float64, t *trace.Log) int

	proposed, accepted float64 // so far
}

// Fill implements law.Sampler.
func (s *attempts) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	for refused := 0; len(out) > 0; {
		n := min(len(out)/s.dim, block)
		kept := s.try(g, out[:n*s.dim], t)
		s.proposed += float64(n)
		s.accepted += float64(kept)
		out = out[kept*s.dim:]
		if refused += n; kept > 0 {
			refused = 0
		} else if float64(refused) > rng.MaxTries+50/s.rate {
			panic(fault.New(fault.NoAcceptance, "none of %v proposals in a row was accepted, so the generator is stuck in a short cycle; use another algorithm or other constants", refused).For("rng"))
		}
	}
}

// JudgesInBlocks implements law.Judge.
func (*attempts) JudgesInBlocks() {}

// Cost implements law.Costly.
func (s *attempts) Cost() float64 { return s.work / s.rate }

// observed is the share of proposals accepted so far, with its standard error.
func (s *attempts) observed() (share, standardError float64) {
	share = s.accepted / s.proposed
	return share, math.Sqrt(share * (1 - share) / s.proposed)
}

// byRows adapts a function of dim variables to points that lie row by row.
func byRows(f value.Function, dim int) numeric.Curve {
	columns, store := make([][]float64, dim), []float64(nil)
	return func(out, rows []float64) {
		if len(store) < len(rows) {
			store = make([]float64, len(rows))
		}
		for j := range columns {
			column := store[j*len(out):][:len(out)]
			for i := range column {
				column[i] = rows[i*dim+j]
			}
			columns[j] = column
		}
		f.Eval(out, columns...)
	}
}
