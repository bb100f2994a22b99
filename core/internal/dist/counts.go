package dist

import (
	"math"
	"slices"

	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
)

const (
	aliasMethod = "alias"
	// A default builds a table of up to modestTable masses, in some microseconds.
	// One that was asked for by name may hold largestTable.
	modestTable  = 1 << 12
	largestTable = 1 << 21
	// A table ends where a mass is this share of the one at the mean.
	negligibleMass = 0x1p-70
)

// counts describes a law on the whole numbers.
type counts interface {
	Support() (lo, hi float64)
	LogPDF(k float64) float64
	Moments() (mean, variance float64)
	tail(k float64, side law.Side) float64
}

// guesser is a law of counts that knows better than the normal approximation
// where a quantile lies.
type guesser interface {
	guess(p float64, side law.Side) float64
}

// weigher is a law of counts that lists its own masses, up to a factor, from the
// count first; or gives nil if they number more than limit.
type weigher interface {
	weights(limit float64) (weights []float64, first float64)
}

// countLaw completes a law of counts, and is its sampler by inversion.
type countLaw struct {
	counts
	draws  int
	memory *countMemory
}

const cdfMemory = 1024

// countMemory holds what earlier draws by inversion have found. It changes no draw.
type countMemory struct {
	seen [cdfMemory]struct{ k, cdf float64 } // empty while cdf is 0
	// Where the law is narrow, guide holds ½ + the last draw from each part of (0, 1).
	narrow bool
	guide  [cdfMemory]float64
}

type countLawWithLogs struct {
	*countLaw
	law.LogTailer
}

// countDist makes the distribution of l by the method in a. The method alias
// gives way to the family's method without a table, which direct makes, where the
// law is too wide.
func countDist(a *law.Args, l counts, direct func() law.Sampler) *law.Dist {
	whole := &countLaw{counts: l}
	d := &law.Dist{Law: whole, Sampler: whole, Nature: law.Integers}
	if logs, ok := l.(law.LogTailer); ok {
		d.Law = &countLawWithLogs{whole, logs}
	}
	if a.Method == aliasMethod {
		limit := float64(modestTable)
		if a.Chosen {
			limit = largestTable
		}
		if weights, first := massTable(l, limit); weights != nil {
			table := kernel.NewAlias(weights, first, nil)
			d.Sampler, d.Bytes = table, table.Bytes()
			return d
		}
		if a.Method = a.Family.Varying; a.Chosen {
			panic(fault.New(fault.Limit, `this %v spreads over more than the %v values that an alias table may hold; use method "%v"`,
				a.Family.Type, limit, a.Method).For("method"))
		}
	}
	if a.Method == law.Inversion {
		d.Bytes = 24 * cdfMemory
	} else {
		d.Sampler = direct()
	}
	return d
}

// weightsFromLogs turns the logs of masses into weights whose largest is 1.
func weightsFromLogs(logs []float64) []float64 {
	stretchAll(logs, -slices.Max(logs), 1)
	fast.ExpAll(logs)
	return logs
}

// massTable lists every mass that matters, up to a factor, starting at the count
// first; or gives nil if they number more than limit.
func massTable(c counts, limit float64) (weights []float64, first float64) {
	if own, ok := c.(weigher); ok {
		return own.weights(limit)
	}
	lo, hi := c.Support()
	l := c.(recurrent)
	mean, variance := l.Moments()
	sd := math.Sqrt(variance)
	if 16*sd > limit {
		return nil, 0
	}
	start := min(max(math.Floor(mean), lo), hi)
	weights = append(make([]float64, 0, 32+int(20*sd)), 1)
	extend := func(end, step float64) {
		for k, w := start, 1.0; k != end && w > negligibleMass && float64(len(weights)) <= limit; k += step {
			w *= stepRatio(l, k, step)
			weights = append(weights, w)
		}
	}
	extend(lo, -1)
	first = start - float64(len(weights)-1)
	slices.Reverse(weights)
	if extend(hi, 1); float64(len(weights)) > limit {
		return nil, 0
	}
	return weights, first
}

// mendRounding returns the binary fraction of up to 30 bits that p is within
// rounding error of, or else p. A chance such as ½ or 3/8 must come out exactly,
// or the quantile at that very chance would be one too high.
func mendRounding(p float64) float64 {
	const dropped = 52 - 29
	short := math.Float64frombits((math.Float64bits(p) + 1<<(dropped-1)) >> dropped << dropped)
	if short < 1 && math.Abs(p-short) < 0x1p-46*p {
		return short
	}
	return p
}

// exactTail is a tail of the successes in n trials of chance p, where p is so short
// a binary fraction that every term and sum is a double, as in 53 tosses of a coin.
// It serves the longer fractions that mendRounding cannot tell from their neighbours.
func exactTail(n, p, k float64, side law.Side) (tail float64, exact bool) {
	if n < 1 || n > 53 {
		return 0, false
	}
	whole := uint64(1) << (53 / int(n))
	yes := uint64(p * float64(whole))
	if float64(yes) != p*float64(whole) {
		return 0, false
	}
	// Horner's rule for the sum of C(n, j)·yes^j·no^(n − j), over whole^n.
	var sum uint64
	ways, power, total := uint64(1), uint64(1), uint64(1)
	for j := range uint64(n) {
		if float64(j) <= k {
			sum += ways * power
		}
		sum, total = sum*(whole-yes), total*whole
		ways, power = ways*(uint64(n)-j)/(j+1), power*yes
	}
	if side == law.Upper {
		sum = total - sum
	}
	return float64(sum) / float64(total), true
}

// ofTrials is a law of counts whose tails are those of a binomial law.
type ofTrials interface {
	exactTail(k float64, side law.Side) (tail float64, exact bool)
}

func (l *countLaw) PDF(k float64) float64 { return mendRounding(fast.Exp(min(l.LogPDF(k), 0))) }

func (l *countLaw) Tail(k float64, side law.Side) float64 {
	if trials, ok := l.counts.(ofTrials); ok {
		if tail, exact := trials.exactTail(k, side); exact {
			return tail
		}
	}
	return mendRounding(l.tail(k, side))
}

// farCounts is a law of counts that has a better way to a far tail than adding up masses.
type farCounts interface {
	logFarTail(k float64, side law.Side) float64
}

func (l *countLaw) LogFarTail(k float64, side law.Side) float64 {
	if own, ok := l.counts.(farCounts); ok {
		return own.logFarTail(k, side)
	}
	return law.LogSumBeside(l, k, side)
}

func (l *countLaw) Inverse(p float64, side law.Side) float64 { return l.search(l.Tail, p, side) }

func (l *countLaw) search(tail func(k float64, side law.Side) float64, p float64, side law.Side) float64 {
	lo, hi := l.Support()
	if own, ok := l.counts.(guesser); ok {
		return law.SearchWhole(tail, lo, hi, p, side, own.guess(p, side))
	}
	mean, variance := l.Moments()
	return law.SearchWhole(tail, lo, hi, p, side, mean-outward(side)*math.Sqrt(variance)*special.NormalQuantile(p))
}

// Fill draws by inversion, with a memory once it is clear that many are wanted.
func (l *countLaw) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	if l.draws += len(out); l.draws > 16 && l.memory == nil {
		l.memory = &countMemory{narrow: l.narrow()}
	}
	lo, hi := l.Support()
	for i := range out {
		u := g.Open()
		if t.Wants() {
			t.Step("u", u)
		}
		if l.memory == nil {
			out[i] = l.Inverse(u, law.Lower)
			continue
		}
		guide := &l.memory.guide[int(u*cdfMemory)]
		if *guide != 0 && l.memory.narrow {
			out[i] = law.SearchWhole(l.rememberedCDF, lo, hi, u, law.Lower, *guide-0.5)
		} else {
			out[i] = l.search(l.rememberedCDF, u, law.Lower)
		}
		*guide = out[i] + 0.5
	}
}

func (l *countLaw) rememberedCDF(k float64, side law.Side) float64 {
	if math.Abs(k) >= 0x1p52 {
		return l.Tail(k, side)
	}
	slot := &l.memory.seen[int64(k)&(cdfMemory-1)]
	if slot.k != k || slot.cdf == 0 {
		slot.k, slot.cdf = k, l.Tail(k, side)
	}
	return slot.cdf
}

// narrow reports whether the memory holds nearly all the values that are drawn.
func (l *countLaw) narrow() bool {
	_, variance := l.Moments()
	return 64*variance < cdfMemory*cdfMemory
}

// summing is a law of counts whose tails are sums of its masses.
type summing interface{ summed() }

// bySums marks a law as summing.
type bySums struct{}

func (bySums) summed() {}

// Cost counts the tails that a search computes where they are too many to remember.
func (l *countLaw) Cost() float64 {
	if _, ok := l.counts.(summing); ok && !l.narrow() {
		_, variance := l.Moments()
		return 1e3 * math.Log2(variance)
	}
	return 30
}
