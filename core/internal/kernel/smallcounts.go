package kernel

import (
	"math"
	"math/bits"

	"variate/core/internal/fast"
	"variate/core/internal/rng"
)

// Small counts whose parameters change at every draw. A sequential search is slow for
// them: it needs an exponential, and the processor cannot predict where it ends.

const (
	// The grid of PoissonCells has this many rows to a unit of the mean, and this many columns.
	rowsPerUnit = 16
	columns     = 256
	// mostTossed is the greatest n for which a binomial's trials are made side by side.
	mostTossed = 32
)

// PoissonCells is a grid over a mean below searchBelow and a uniform. A cell holds one
// more than the quantile where that is the same all over it, as in nine cells of ten, and
// otherwise 0. The quantile rises with both, so two corners decide.
var PoissonCells [searchBelow * rowsPerUnit * columns]uint8

// lookUp is the quantile at the uniform that w makes, or −1 if the cells do not have it.
func lookUp(mean float64, w uint64) float64 {
	return float64(PoissonCells[int(mean*rowsPerUnit)*columns+int(w>>56)]) - 1
}

func init() {
	for row := range searchBelow * rowsPerUnit {
		low, high := float64(row)/rowsPerUnit, float64(row+1)/rowsPerUnit
		lowMass, highMass := fast.Exp(-low), fast.Exp(-high)
		// The quantile is k between the cdf at k − 1 for the low mean, and at k for the high.
		from, to := 0.0, 0.0
		for k := 1.0; from < 1-1./columns; k++ {
			to += highMass
			for j := int(math.Ceil(from * columns)); j < int(to*columns); j++ {
				PoissonCells[row*columns+j] = uint8(k)
			}
			from += lowMass
			lowMass, highMass = lowMass*low/k, highMass*high/k
		}
	}
}

// trials are a binomial's, one to a bit. Each compares its own uniform with p, a binary
// digit at a time, until the two differ. That takes about log₂ n + 1 digits for all.
type trials struct {
	open, won uint32
	digits    uint64 // those of p that are still to come. The 64th is always 1, and marks their end
}

func newTrials(n, p float64) trials {
	return trials{open: uint32(uint64(1)<<int64(n) - 1), digits: uint64(p*0x1p64) | 1}
}

// toss settles what it can by two more digits of each uniform, from the halves of w.
func (t trials) toss(w uint64) trials {
	first, second := uint32(int64(t.digits)>>63), uint32(int64(t.digits<<1)>>63)
	low, high := uint32(w), uint32(w>>32)
	tied := t.open &^ (low ^ first)
	return trials{tied &^ (high ^ second), t.won | t.open&first&^low | tied&second&^high, t.digits << 2}
}

// pending is false once every trial is settled. One that ties with all of p has failed.
func (t trials) pending() bool { return t.open != 0 && t.digits != 0 }

// tossAll draws a binomial count, for n ≤ mostTossed and 0 < p < 1.
func tossAll(g *rng.Gen, n, p float64) float64 {
	t := newTrials(n, p)
	for t.pending() {
		t = t.toss(g.Word())
	}
	return float64(bits.OnesCount32(t.won))
}
