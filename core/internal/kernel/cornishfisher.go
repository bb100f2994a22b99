package kernel

import (
	"math"
	"math/bits"

	"variate/core/internal/fast"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/rng"
	"variate/core/internal/special"
)

// Poisson and binomial counts by inversion of one normal draw z: the count is the
// quantile at Φ(z). The Cornish–Fisher expansion gives that with a known error, and
// only where it falls within that error of a whole number is the cdf needed. See Giles,
// "Algorithm 955: approximation of the inverse Poisson cumulative distribution function"
// (2016), and Giles and Beentjes, "Approximation of an inverse of the incomplete beta
// function" (2024). There is no set-up but a square root, and no branch that is hard to
// predict, so it takes a third of the time of PTRS when the mean changes at every draw.
//
// A Poisson law is the binomial with p = 0 and an endless n.

const (
	// leastVariance is where the expansion takes over from sequential search, for a
	// binomial. For a Poisson count that is searchBelow.
	leastVariance = 4
	longestSearch = 256
	// summedBelow is the mean under which the cdf is quicker summed than evaluated.
	summedBelow = 100
)

// searchUp inverts u for masses that start at mass and have the ratio (a − bk)/(k + 1).
// It gives −1 if u lies beyond their sum up to last.
func searchUp(u, mass, a, b, last float64) float64 {
	k := 0.0
	for u > mass {
		if k >= last {
			return -1
		}
		u -= mass
		mass *= (a - b*k) / (k + 1)
		k++
	}
	return k
}

// expansion is the quantile at Φ(z) less the mean, before it is rounded down.
func expansion(z, sd, p float64) float64 {
	pq := p - p*p
	return sd*z + (2+2*p+(1-2*p)*z*z)*(1./6) + z*(14*pq-2-(1+2*pq)*z*z)/(72*sd)
}

// slack bounds the error of expansion times the variance, for p ≤ ½, z within the
// ziggurat's layers and a variance of at least leastVariance. A test checks it.
func slack(z, p float64) float64 { return (4 + z*z*(2+z*z)) * (1.25 - 2*p) * (1. / 160) }

// settled reports whether x is further than slack/variance from any whole number.
func settled(x, slack, variance float64) bool {
	return (0.5-math.Abs(x-math.Floor(x)-0.5))*variance > slack
}

// logRest is log(1 − p) for p ≤ ½, from the log of the rounded difference q.
func logRest(p, q, logQ float64) float64 { return logQ + (1-q-p)/q }

// BatchInvertPoisson is the law.BatchFunc of InvertPoisson, and takes the mean.
func BatchInvertPoisson(g *rng.Gen, b *law.Batch, from int) int {
	words, out, means := g.Ahead(), b.Out, b.Params[0]
	i, end := from, min(len(out), from+len(words))
	for ; i < end; i++ {
		mean, w, k := means[i], words[i-from], -1.0
		if mean >= searchBelow {
			z, inner := normalPoint(w)
			base := math.Floor(mean)
			if x := mean - base + expansion(z, math.Sqrt(mean), 0); math.Abs(z) < inner && settled(x, slack(z, 0), mean) && mean < 1e15 {
				k = base + math.Floor(x)
			}
		} else if mean > 0 {
			if k = lookUp(mean, w); k < 0 {
				k = searchUp(Centred(w), fast.Grow(fast.Reduce(-mean)), mean, 0, longestSearch)
			}
		}
		if k < 0 {
			break
		}
		out[i] = k
	}
	g.Skip(i - from)
	return i
}

// BatchInvertBinomial is the law.BatchFunc of InvertBinomial, and takes n and p.
func BatchInvertBinomial(g *rng.Gen, b *law.Batch, from int) int {
	words, out, ns, ps := g.Ahead(), b.Out, b.Params[0], b.Params[1]
	i, used := from, 0
	for ; i < len(out) && used < len(words); i++ {
		n, w, k := ns[i], words[used], -1.0
		// The rarer outcome is counted. Either may be as likely, so there is no branch on it.
		flipped := float64(int64(math.Float64bits(0.5-ps[i]) >> 63))
		p := math.Abs(flipped - ps[i])
		if !(ps[i] > 0 && ps[i] < 1 && n >= 1 && n < 1e15 && n == math.Floor(n)) {
			break
		}
		if n <= mostTossed {
			t, next := newTrials(n, ps[i]), used
			for ; t.pending() && next < len(words); next++ {
				t = t.toss(words[next])
			}
			if t.pending() {
				break
			}
			out[i], used = float64(bits.OnesCount32(t.won)), next
			continue
		}
		mean, q := n*p, 1-p
		if variance := mean * q; variance >= leastVariance {
			z, inner := normalPoint(w)
			base := math.Floor(mean)
			if x := mean - base + expansion(z, math.Sqrt(variance), p); math.Abs(z) < inner && settled(x, slack(z, p), variance) {
				k = base + math.Floor(x)
			}
		} else {
			first := fast.Grow(fast.Reduce(n * logRest(p, q, fast.Join(fast.Split(math.Float64bits(q))))))
			k = searchUp(Centred(w), first, n*(p/q), p/q, longestSearch)
		}
		if k < 0 || k > n {
			break
		}
		out[i] = math.Abs(flipped*n - k)
		used++
	}
	g.Skip(used)
	return i
}

// InvertPoisson draws one Poisson count, for 0 ≤ lambda < 2^53.
func InvertPoisson(g *rng.Gen, lambda float64) float64 {
	if lambda == 0 {
		return 0
	}
	return invertCount(g, math.Inf(1), 0, lambda)
}

// InvertBinomial draws the number of successes in n trials of chance p.
func InvertBinomial(g *rng.Gen, n, p float64) float64 {
	switch {
	case n == 0 || p == 0 || p == 1:
		return math.Abs(n * p)
	case n <= mostTossed:
		return tossAll(g, n, p)
	case p > 0.5:
		return n - invertCount(g, n, 1-p, n*(1-p))
	}
	return invertCount(g, n, p, n*p)
}

func invertCount(g *rng.Gen, n, p, mean float64) float64 {
	if mean >= searchBelow || p > 0 && mean*(1-p) >= leastVariance {
		return countAt(Normal(g), n, p, mean)
	}
	for range rng.MaxTries {
		if k := sumTo(Centred(g.Word()), n, p, mean); k >= 0 {
			return k
		}
	}
	panic(rng.Stuck())
}

// sumTo is the quantile at u by sequential search, or −1 if rounding hides it.
func sumTo(u, n, p, mean float64) float64 {
	if p == 0 {
		return searchUp(u, fast.Exp(-mean), mean, 0, longestSearch)
	}
	q := 1 - p
	return searchUp(u, fast.Exp(n*logRest(p, q, fast.Log(q))), n*(p/q), p/q, min(n, longestSearch))
}

// countAt is the quantile at Φ(z).
func countAt(z, n, p, mean float64) float64 {
	variance, base := mean*(1-p), math.Floor(mean)
	x := mean - base + expansion(z, math.Sqrt(variance), p)
	k, central := base+math.Floor(x), math.Abs(z) < normalTail
	if central && settled(x, slack(z, p), variance) && k >= 0 && k <= n {
		return k
	}
	if central && mean < summedBelow {
		return sumTo(special.NormalCDF(z), n, p, mean)
	}
	upper, beyond := z > 0, special.NormalCDF(-math.Abs(z))
	return numeric.ExponentialSearch(func(k float64) bool {
		var tail float64
		switch {
		case k >= n:
			return true
		case p == 0:
			tail = special.GammaTail(k+1, mean, !upper)
		default:
			tail = special.BetaTail(k+1, n-k, p, 1-p, !upper)
		}
		return tail == beyond || tail < beyond == upper
	}, 0, n, k)
}
