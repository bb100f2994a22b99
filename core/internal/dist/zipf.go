package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
)

// zipfFamily has masses in proportion to k^−exponent on 1…n, or on all k ≥ 1.
//
// Without a table it rounds down a Pareto draw, and accepts k by the ratio of its
// mass to the area that proposes it, as in Devroye (1986), section X.6; that is at
// least log 2 for any exponent. An exponent near 1 puts real mass past 2^53, where
// a draw is the nearest double, and past the largest double, where it is infinite.
var zipfFamily = law.Family{
	Type: "zipf", Title: "Zipf", Group: law.DiscreteFamily,
	Doc: "Ranks whose chances fall as a power, like those of words in a text.",
	Params: []law.Param{
		{Name: "exponent", Doc: "power of the rank", Kind: law.NonNegative, Slider: [2]float64{1.1, 5}},
		{Name: "n", Also: "size", Doc: "last rank", Kind: law.Natural, Need: law.Optional, Slider: [2]float64{1, 100}},
	},
	Methods: []string{aliasMethod, "pareto-rejection"}, Varying: "pareto-rejection",
	Example: "zipf(exponent = 1.5, n = 50)",
	R:       "sample({n}, {N}, replace = TRUE, prob = (1:{n})^-{exponent})",
	SciPy:   "stats.zipfian({exponent}, {n}) | stats.zipf({exponent})",
	Note:    "Without n the ranks have no end, and the exponent must be above 1.",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		l := zipfLaw{interval: interval{1, v[1]}, s: v[0]}
		if l.hi == 0 && l.s > 1 {
			l.hi = math.Inf(1)
		}
		if l.hi <= 1 {
			return law.Declined()
		}
		l.area = powerIntegral(l.s, math.Log1p(l.hi))
		return l.reject(g, l.cover(1), nil)
	},
	Build: func(a *law.Args) *law.Dist {
		l := &zipfLaw{interval: interval{1, math.Inf(1)}, s: a.Num("exponent")}
		if a.Has("n") {
			l.hi = a.Num("n")
		} else if l.s <= 1 {
			panic(fault.Arg("exponent", "exponent must be above 1, not %v, unless n gives a last rank", l.s))
		}
		if l.hi == 1 {
			return law.PointMass(1)
		}
		l.area = powerIntegral(l.s, math.Log1p(l.hi))
		return countDist(a, l, l.rejection)
	},
}

func init() { law.Register(&zipfFamily) }

type zipfLaw struct {
	interval
	s    float64
	area float64 // under x^−s from 1 to n + 1
	rest float64 // Σ k^−s from k = 2, once it is needed
}

// sum is Σ k^−s from first to last.
func (*zipfLaw) sum(s, first, last float64) float64 {
	return timesExp(scaledPowerSum(s, first, last), -s*math.Log(first))
}

func (l *zipfLaw) beyondFirst() float64 {
	if l.rest == 0 {
		l.rest = l.sum(l.s, 2, l.hi)
	}
	return l.rest
}

func (l *zipfLaw) LogPDF(k float64) float64 { return -l.s*math.Log(k) - math.Log1p(l.beyondFirst()) }

func (l *zipfLaw) tail(k float64, side law.Side) float64 {
	total := 1 + l.beyondFirst()
	var upper float64
	if k < 1e30 {
		upper = l.sum(l.s, k+1, l.hi) / total
	} else {
		upper = math.Exp((1-l.s)*math.Log(k)) / (l.s - 1) / total
	}
	switch {
	case side == law.Upper:
		return upper
	case upper < 0.5:
		return 1 - upper
	}
	return l.sum(l.s, 1, k) / total
}

// logFarTail is that of the upper tail; the lower never underflows.
func (l *zipfLaw) logFarTail(k float64, _ law.Side) float64 {
	if k < 1e30 {
		return l.LogPDF(k+1) + fast.Log(scaledPowerSum(l.s, k+1, l.hi))
	}
	return l.LogPDF(k) + logOver(k, l.s-1)
}

// Moments works with k − 1, whose own are small where a large exponent leaves
// nearly all the mass at 1.
func (l *zipfLaw) Moments() (mean, variance float64) {
	var sums [3]float64
	for j := range sums {
		if sums[j] = math.Inf(1); l.s-float64(j) > 1 || l.hi < sums[j] {
			sums[j] = l.sum(l.s-float64(j), 2, l.hi) / (1 + l.beyondFirst())
		}
	}
	excess := sums[1] - sums[0]
	if math.IsInf(sums[2], 1) {
		return 1 + excess, sums[2]
	}
	return 1 + excess, sums[2] - sums[1] - excess - excess*excess
}

func (l *zipfLaw) weights(limit float64) (weights []float64, first float64) {
	n := min(l.hi, math.Ceil(fast.Pow(negligibleMass, -1/l.s)))
	if n > limit {
		return nil, 0
	}
	weights = make([]float64, int(n))
	for i := range weights {
		weights[i] = float64(i + 1)
	}
	powerAll(weights, -l.s)
	return weights, 1
}

// proposal is the point with the share u of the area below it.
func (l *zipfLaw) proposal(u float64) float64 {
	if l.s == 1 {
		return fast.Exp(u * l.area)
	}
	return fast.Exp(fast.Log1p(max(u*l.area*(1-l.s), -1)) / (1 - l.s))
}

func (l *zipfLaw) guess(p float64, side law.Side) float64 {
	switch {
	case side == law.Lower:
		return l.proposal(p)
	case math.IsInf(l.hi, 1):
		return fast.Pow(p*(l.s-1)*(1+l.beyondFirst()), 1/(1-l.s))
	}
	return l.proposal(1 - p)
}

// cover is the area from k to k + 1 over the mass k^−s. It rises with k to 1.
func (l *zipfLaw) cover(k float64) float64 {
	k = min(k, 1e300)
	return k * powerIntegral(l.s, fast.Log1p(1/k))
}

func (l *zipfLaw) rejection() law.Sampler {
	least := l.cover(1)
	return law.Each(func(g *rng.Gen, t *trace.Log) float64 { return l.reject(g, least, t) })
}

// reject makes one draw, given the least cover.
func (l *zipfLaw) reject(g *rng.Gen, least float64, t *trace.Log) float64 {
	for range rng.MaxTries {
		u, v := kernel.Centred(g.Word()), kernel.Centred(g.Word())
		k := math.Floor(l.proposal(u))
		if kernel.Verdict(t, k <= l.hi && (k == 1 || v <= least || v*l.cover(k) <= least), k, u, v) {
			return k
		}
	}
	panic(rng.Stuck())
}
