package check

import (
	"math"
	"math/bits"
	"slices"

	"variate/core/internal/fault"
	"variate/core/internal/numeric"
	"variate/core/internal/special"
	"variate/core/internal/value"
)

// The tests here look at the order of a sample, and know nothing of its target.

// ties gives the chance that two of the sorted values are equal, the log of the
// number of ways to order them, and how many are equal to no other.
func ties(sorted []float64) (chance, logOrders float64, alone int) {
	n := float64(len(sorted))
	logOrders = special.LogGamma(n + 1)
	for i, start := 1, 0; i <= len(sorted); i++ {
		if i < len(sorted) && sorted[i] == sorted[start] {
			continue
		}
		size := float64(i - start)
		if chance, start = chance+size*size/(n*n), i; size > 1 {
			logOrders -= special.LogGamma(size + 1)
		} else {
			alone++
		}
	}
	return chance, logOrders, alone
}

// isSorted reports whether xs only rises or only falls.
func isSorted(xs []float64) bool {
	rises, falls := false, false
	for i := 1; i < len(xs) && (!rises || !falls); i++ {
		rises, falls = rises || xs[i] > xs[i-1], falls || xs[i] < xs[i-1]
	}
	return rises != falls
}

// findRepeat looks for a block of values that occurs twice, and is too long for
// chance, given the chance of a tie. It gives where the copy starts, how far back
// its original does, and its length, which is 0 if there is none. It hashes each
// block as Karp and Rabin (1987) do.
func findRepeat(xs []float64, tie float64) (start, lag, length int) {
	n := float64(len(xs))
	if tie >= 1 || math.Log(n*n*1e9) >= -math.Log(tie)*n {
		return 0, 0, 0
	}
	block := int(math.Log(n*n*1e9)/-math.Log(tie)) + 1
	const base = 0x9e3779b97f4a7c15
	word := func(x float64) uint64 {
		w := math.Float64bits(x + 0)
		w = (w ^ w>>32) * base
		return w ^ w>>29
	}
	size := bits.Len(uint(len(xs) + len(xs)/2))
	seen := make([]int32, 1<<size) // the start of a block, plus 1
	var hash, power uint64 = 0, 1
	for i, x := range xs {
		if hash = hash*base + word(x); i >= block {
			hash -= power * word(xs[i-block])
		} else {
			power *= base
		}
		if start = i + 1 - block; start < 0 {
			continue
		}
		slot := int(hash * base >> (64 - size))
		for tries := 0; seen[slot] != 0 && tries < 64; slot, tries = (slot+1)&(len(seen)-1), tries+1 {
			lag, length = start+1-int(seen[slot]), 0
			for start+length < len(xs) && xs[start+length] == xs[start+length-lag] {
				length++
			}
			if length >= block {
				return start, lag, length
			}
		}
		seen[slot] = int32(start + 1)
	}
	return 0, 0, 0
}

func repeatFinding(n, start, lag, length int) Finding {
	message := fault.Sprintf("Values %v to %v are a copy of values %v to %v. The generator may have been seeded again, or a part of the sample copied twice.",
		start+1, start+length, start+1-lag, start+length-lag)
	if start+length == n && length >= lag {
		message = fault.Sprintf("The values go round in a cycle of %v, from value %v on. The generator's period may be that short, or it is given the same seed again and again.", lag, start+1-lag)
	}
	return Finding{"repeats", message, value.Of("lag", lag)}
}

// series is a sample reduced to classes, each with a standardised score.
type series struct {
	classes         []uint8
	scores, chances []float64
}

// byRank puts the values in some 16 classes by rank, and gives them normal scores.
func byRank(xs, sorted []float64) series {
	var cuts []float64
	for j := 1; j <= 16; j++ {
		at := max(len(sorted)*j/16, 1) - 1
		// A value that is often tied is a class by itself.
		if x := sorted[at]; x == sorted[max(at-1-len(sorted)/32, 0)] && x > sorted[0] {
			cuts = append(cuts, sorted[atMost(sorted, numeric.NextDown(x))-1])
		}
		cuts = append(cuts, sorted[at])
	}
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)
	s := series{make([]uint8, len(xs)), make([]float64, len(cuts)), countUpTo(sorted, cuts)}
	for i, x := range xs {
		lo, hi := 0, len(cuts)-1
		for lo < hi {
			if mid := (lo + hi) / 2; cuts[mid] < x {
				lo = mid + 1
			} else {
				hi = mid
			}
		}
		s.classes[i] = uint8(lo)
	}
	below := 0.0
	for i := range s.chances {
		s.chances[i] /= float64(len(xs))
		s.scores[i] = below + s.chances[i]/2
		below += s.chances[i]
	}
	return s.scored(special.NormalQuantile)
}

// scored is s with f of its scores, standardised.
func (s series) scored(f func(float64) float64) series {
	s.scores = slices.Clone(s.scores)
	for i, score := range s.scores {
		s.scores[i] = f(score)
	}
	mean, sd := moments(s.scores, s.chances)
	for i, score := range s.scores {
		if s.scores[i] = 0; sd > 1e-6 {
			s.scores[i] = (score - mean) / sd
		}
	}
	return s
}

// pairs counts the classes of a, each with the class of b that comes lag later.
func pairs(a, b series, lag int) table {
	k := len(b.chances)
	c := table{counts: make([]float64, len(a.chances)*k), n: float64(len(a.classes) - lag)}
	for i, later := range b.classes[lag:] {
		c.counts[int(a.classes[i])*k+int(later)]++
	}
	for i := range c.counts {
		c.chances = append(c.chances, a.chances[i/k]*b.chances[i%k])
	}
	return c
}

// correlate gives the correlation of the scores in a table of pairs, and its p-value.
func (c table) correlate(a, b series) (r, p float64) {
	products, k := make([]float64, len(c.counts)), len(b.scores)
	for i, count := range c.counts {
		products[i] = a.scores[i/k] * b.scores[i%k]
		r += count * products[i] / c.n
	}
	return r, meanTest(products, c.chances, r, c.n)
}

const longestLag = 12

// findDependence tests whether the values depend on earlier ones. With its p-value
// it gives a stride at which they are nearly independent.
func findDependence(xs, sorted []float64) (f Finding, p float64, stride int) {
	level := byRank(xs, sorted)
	size := level.scored(math.Abs)
	p = math.Inf(1)
	weigh := func(r, pValue float64, lag int, message string) {
		if pValue < p {
			r = min(max(r, -0.999), 0.999)
			message = fault.Sprintf(message, about(r, 0.01))
			f, p = Finding{"dependent", message, value.Of("lag", lag)}, pValue
			stride = max(lag, 1) * int(math.Ceil(2*(1+math.Abs(r))/(1-math.Abs(r))))
		}
	}
	const mend = " Independent draws have none. Is a random number used twice, or are these the states of a chain?"
	next := pairs(level, level, 1)
	r, pValue := next.correlate(level, level)
	weigh(r, pValue/0.5, 1, "Each value depends on the one before: their correlation is %v."+mend)
	for lag := 2; lag <= min(longestLag, len(xs)/8); lag++ {
		r, pValue = pairs(level, level, lag).correlate(level, level)
		weigh(r, pValue/(0.2/longestLag), lag, fault.Sprintf("Each value depends on the one %v before it: ", lag)+"their correlation is %v."+mend)
	}
	if p < 1e-6 { // a plain correlation is the likelier account of what follows
		return f, p, stride
	}
	r, pValue = next.correlate(size, size)
	weigh(r, pValue/0.1, 1, "How far a value lies from the middle depends on how far the one before did: their correlation is %v."+mend)
	for _, two := range [...][2]series{{size, level}, {level, size}} {
		r, pValue = next.correlate(two[0], two[1])
		weigh(r, pValue/0.03, 1, "Each value depends on the one before, along a curve: the correlation with it is %v."+mend)
	}
	if k := float64(len(level.chances) - 1); k > 0 && slices.Min(next.chances)*next.n >= 10 {
		statistic := next.pearson().Statistic
		weigh(math.Sqrt(statistic/next.n/k), special.GammaTail(k*k/2, statistic/2, true)/0.04, 1,
			"Each value depends on the one before, in a pattern that a straight line misses: Cramér's V is %v, and is near 0 for independent draws.")
	}
	time := series{make([]uint8, len(xs)), make([]float64, 16), make([]float64, 16)}
	for i := range xs {
		k := int(int64(i) * 16 / int64(len(xs)))
		time.classes[i], time.scores[k] = uint8(k), float64(k)
		time.chances[k] += 1 / float64(len(xs))
	}
	time = time.scored(math.Abs)
	r, pValue = pairs(time, level, 0).correlate(time, level)
	weigh(r, pValue/0.1, 0, "The values drift as the sample goes on: their correlation with their place in it is %v. Did a parameter change on the way, or has a chain not settled?")
	return f, p, stride
}
