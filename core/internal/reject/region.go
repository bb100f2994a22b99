package reject

import (
	"math"

	"variate/core/internal/density"
	"variate/core/internal/fault"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
	"variate/core/internal/value"
)

// region proposes points that are uniform in a box, and keeps those inside.
type region struct {
	attempts
	box      []float64 // min and max of each component in turn
	inside   numeric.Curve
	verdicts [block]float64
}

func buildRegion(a *law.Args) *law.Dist {
	box := a.Value("box").(value.Matrix)
	dim, boxVolume := box.Rows, 1.0
	for j := range dim {
		row := box.Data[j*box.Cols:][:box.Cols]
		if len(row) != 2 || row[0] >= row[1] || !numeric.Finite(row[1]-row[0]) {
			panic(value.Wrong(fault.Sprintf("box[%v]", j), "[min, max] with min < max", row).For("box"))
		}
		boxVolume *= row[1] - row[0]
	}
	inside := density.ReadFormula(a, "inside", dim)
	s := &region{box: box.Data, inside: byRows(inside, dim)}
	s.attempts = attempts{dim: dim, work: 2 * float64(dim), try: s.try}
	s.pilot()
	d := &law.Dist{Sampler: &s.attempts, Dim: dim, Names: law.Numbered(dim), Unknown: noVectorLaw, Bytes: 16 * block * dim}
	d.Info = func() value.Object {
		info := value.Of("boxVolume", boxVolume)
		if s.proposed == 0 {
			return info
		}
		share, standardError := s.observed()
		return append(info, value.Of("acceptance", share, "acceptanceError", standardError, "volume", share*boxVolume, "volumeError", standardError*boxVolume)...)
	}
	if dim == 1 {
		d.Bytes = density.TableBytes
		d.Law = &density.Target{Name: "inside", Lo: s.box[0], Hi: s.box[1], Guesses: density.Guesses(inside.Constants()), Raw: func(out, xs []float64) {
			s.inside(out, xs)
			for i, y := range out {
				out[i] = math.Log(min(y, 1))
			}
		}}
	}
	return d
}

// pilot measures the acceptance roughly, and refuses a region that it cannot hit.
func (s *region) pilot() {
	const enough = 8
	g, rows := rng.Seeded(pilotSeed), make([]float64, block*s.dim)
	hits, tried := 0, 0
	for ; hits < enough && tried < min(1e6, 8e6/s.dim); tried += block {
		hits += s.try(g, rows, nil)
	}
	if hits == 0 {
		panic(fault.New(fault.NoAcceptance, "none of %v points in the box was inside; mend the condition, or give a box that fits the region more closely", tried).For("inside"))
	}
	s.rate = float64(hits) / float64(tried) / 2 // low, for the bound on a run of refusals
}

func (s *region) try(g *rng.Gen, rows []float64, t *trace.Log) int {
	dim := s.dim
	verdicts := s.verdicts[:len(rows)/dim]
	kernel.FillOpen(g, rows)
	for j := range dim {
		lo, width := s.box[2*j], s.box[2*j+1]-s.box[2*j]
		for k := j; k < len(rows); k += dim {
			rows[k] = lo + width*rows[k]
		}
	}
	s.inside(verdicts, rows)
	t.Evaluated(len(verdicts))
	if t.Wants() {
		t.Step("proposal", trace.Point(rows), "accepted", verdicts[0] > 0)
	}
	kept := 0
	for i, verdict := range verdicts {
		if t.Judged(verdict != 0); verdict == 0 {
			continue
		}
		if !(verdict > 0 && verdict == math.Floor(verdict)) {
			panic(fault.Arg("inside", "inside gives %v at %v; it must be a condition that is true or false, such as x1^2 + x2^2 <= 1", verdict, trace.Point(rows[i*dim:(i+1)*dim])))
		}
		for j := range dim {
			rows[kept*dim+j] = rows[i*dim+j]
		}
		kept++
	}
	return kept
}
