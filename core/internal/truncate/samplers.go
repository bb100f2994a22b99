package truncate

import (
	"math"

	"variate/core/internal/density"
	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
)

// byRejection draws from the base until a value lies in the interval.
func (k *kept) byRejection() law.Sampler {
	base, lo, hi, wait := k.base, k.lo, k.hi, math.Exp(-k.logMass)
	patience := rng.MaxTries + 200*wait
	return law.WithCost(wait*base.Cost(), law.Block(func(g *rng.Gen, out []float64, t *trace.Log) {
		for misses := 0.0; len(out) > 0; {
			base.Sampler.Fill(g, out, nil)
			first, n := out[0], keepWithin(out, lo, hi)
			if t.Wants() {
				t.Step("proposal", first, "accepted", n > 0)
			}
			if n > 0 {
				out, misses = out[n:], 0
				continue
			}
			if t.Reject(); misses > patience {
				panic(rng.Stuck())
			}
			misses += float64(len(out))
		}
	}))
}

// keepWithin moves the values in [lo, hi] to the front, and counts them. It does
// not branch on them, since that branch could not be predicted.
func keepWithin(xs []float64, lo, hi float64) (n int) {
	for _, x := range xs {
		xs[n] = x
		var above, below int
		if x >= lo {
			above = 1
		}
		if x <= hi {
			below = 1
		}
		n += above & below
	}
	return n
}

// pilotLogMass estimates the kept mass of a base that has no cdf, from a fixed
// seed. Rejection is the only way to truncate it, so too little is an error.
func pilotLogMass(base *law.Dist, lo, hi float64) float64 {
	const enough = 20
	g, xs, hits, tries := rng.Seeded(0), make([]float64, 64), 0, 0.0
	for ; hits < enough && tries*base.Cost() < 1e7 && tries < 1e6; tries += float64(len(xs)) {
		base.Fill(g, xs)
		hits += keepWithin(xs, lo, hi)
	}
	if hits < enough {
		fault.Fail(fault.NoAcceptance, "min", "only %v of %v draws of the base lay from %v to %v, and it has no cdf to go by; widen the interval", float64(hits), tries, lo, hi)
	}
	return fast.Log(float64(hits) / tries)
}

// tableReach is a tail that an alias table could not draw from in any case.
const tableReach = 0x1p-64

func (w *conditional) hasTable() bool {
	const most = 1 << 16
	if w.base.Nature != law.Integers || w.hi-w.lo < most {
		return w.summable() && !w.rough
	}
	from, to := w.reach(tableReach)
	return to-from < most
}

// byTable is an alias table on the integers, and else polynomial numerical
// inversion. It is made at the first draw. A density that defeats the table, such
// as one only a few doubles wide, is inverted exactly instead.
func (w *conditional) byTable(d *law.Dist) law.Sampler {
	var table law.Sampler
	return law.Block(func(g *rng.Gen, out []float64, t *trace.Log) {
		if table == nil && w.base.Nature == law.Integers {
			from, to := w.reach(tableReach)
			masses := numeric.Integers(from, int(to-from+1))
			for i, k := range masses {
				masses[i] = math.Exp(w.LogPDF(k))
			}
			table = kernel.NewAlias(masses, from, nil)
		} else if table == nil {
			table = law.ByInversion(d)
			if surveyed := w.surveyed(); surveyed != nil {
				table = surveyed.Sampler
			}
		}
		table.Fill(g, out, t)
	})
}

// surveyed is the law as a density of the user's would be treated, or nil if
// that fails or misses mass.
func (w *conditional) surveyed() *law.Dist {
	var table *law.Dist
	logPDF, lo, hi := w.LogPDF, w.lo, w.hi
	if rough, ok := w.base.Law.(law.Rough); ok && w.logTotal > logUnderflow/2 {
		lo, hi = rough.RoughSupport()
		lo, hi = max(lo, w.asked[0]), min(hi, w.asked[1])
		logPDF = func(x float64) float64 { return w.base.RoughLogPDF(x) - w.logTotal }
	}
	if fault.Catch(func() { table = density.New("base", logPDF, lo, hi, w.Inverse(0.5, law.Lower)) }) != nil {
		return nil
	}
	if info := table.Info(); math.Abs(info.Get("logIntegral").(float64)) < 1e-9 && info.Get("uError").(float64) <= 1e-10 {
		return table
	}
	return nil
}

// normalTail is a normal law seen from edge, the end of the interval nearer its
// mean. Measuring from there keeps every digit however far out that is.
//
// It draws by the method of Robert (Statistics and Computing 5, 1995): from an
// exponential of the best rate, or from a uniform where the interval is short.
type normalTail struct {
	edge, unit float64 // unit is the sd, with the sign that leads into the interval
	lo, hi     float64
	z, width   float64 // of the edge and of the interval, in units
	rate       float64
}

// newNormalTail returns nil where the interval reaches over 1 sd to both sides.
func newNormalTail(mean, sd, lo, hi float64) *normalTail {
	n := &normalTail{edge: lo, unit: sd, lo: lo, hi: hi, width: (hi - lo) / sd}
	if mean-lo > hi-mean {
		n.edge, n.unit = hi, -sd
	}
	if n.z = (n.edge - mean) / n.unit; !(n.z >= -1 && n.z < 1e150) {
		return nil
	}
	n.rate = n.z/2 + math.Hypot(n.z/2, 1)
	return n
}

// shift is what logDensity and cutAt take off the true logarithms. Near the mean
// it is 0, and they are not used.
func (n *normalTail) shift() float64 {
	if n.z < 3 {
		return 0
	}
	return special.NormalLogPDF(n.z)
}

func (n *normalTail) logDensity(x, offset float64) float64 {
	e := (x - n.edge + offset) / n.unit
	return -e*(n.z+e/2) - fast.Log(math.Abs(n.unit))
}

// cutAt leaves the tail that holds the mean infinite, so that it is never used.
func (n *normalTail) cutAt(x float64) cut {
	e := (x - n.edge) / n.unit
	outer := -e*(n.z+e/2) + fast.Log(special.Mills(n.z+e))
	if n.unit < 0 {
		return cut{x, outer, infinity}
	}
	return cut{x, infinity, outer}
}

func (n *normalTail) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	var room [2 * normalBlock]float64
	for misses := 0; len(out) > 0; {
		// Of each pair of exponentials, the first places a proposal and the second is
		// its −log U.
		size := min(normalBlock, len(out))
		pairs, places := room[:2*size], out[:size]
		kernel.FillExponential(g, pairs, 1, nil)
		if n.short() {
			for i := range places {
				places[i] = -pairs[2*i]
			}
			fast.ExpAll(places) // uniforms
		}
		count := n.sift(pairs, places)
		if t.Wants() {
			t.Step("proposal", out[0], "u", math.Exp(-pairs[1]), "accepted", count > 0)
		}
		if count > 0 {
			out, misses = out[count:], 0
			continue
		}
		if t.Reject(); misses > rng.MaxTries {
			panic(rng.Stuck())
		}
		misses++
	}
}

const normalBlock = 128

// short reports whether the proposal is uniform.
func (n *normalTail) short() bool { return n.rate*n.width < 1 }

// sift moves the accepted proposals to the front of places, and counts them.
func (n *normalTail) sift(pairs, places []float64) (count int) {
	short, scale, peak := n.short(), 1/n.rate, min(n.z, 0)*n.z/2
	for i, u := range places {
		e := pairs[2*i] * scale
		fall := (e - scale) * (e - scale) / 2
		if short {
			e = n.width * u
			fall = e*(n.z+e/2) + peak
		}
		x := n.edge + e*n.unit
		if places[count] = x; fall <= pairs[2*i+1] && e <= n.width {
			// Rounding may carry x just past the far end.
			if x < n.lo {
				places[count] = n.lo
			} else if x > n.hi {
				places[count] = n.hi
			}
			count++
		}
	}
	return count
}
