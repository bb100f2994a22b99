package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
)

// poissonBinomialFamily is the law of a sum of independent Bernoulli variables. Its
// masses are convolved one trial at a time, which only ever adds positive terms.
var poissonBinomialFamily = law.Family{
	Type: "poissonBinomial", Title: "Poisson binomial", Group: law.DiscreteFamily,
	Doc:     "The number of successes in independent trials that each have their own chance.",
	Params:  []law.Param{{Name: "p", Also: "prob probs", Doc: "chance of each trial", Kind: law.Numbers}},
	Methods: []string{aliasMethod, "sum-of-bernoullis"}, Varying: "sum-of-bernoullis",
	Example: "poissonBinomial(p = [0.1, 0.3, 0.5, 0.6, 0.8, 0.9])",
	R:       "replicate({N}, sum(runif(length({p})) < {p}))", SciPy: "stats.poisson_binom({p})",
	Note: "At most 2^18 trials.",
	Build: func(a *law.Args) *law.Dist {
		chances, l := a.Numbers("p"), &poissonBinomialLaw{}
		if len(chances) > mostTrials {
			panic(fault.New(fault.Limit, "p has %v entries; the limit is %v", len(chances), mostTrials).For("p"))
		}
		for i, p := range chances {
			switch {
			case p < 0 || p > 1:
				panic(fault.Arg("p", "p[%v] must be a probability from 0 to 1, not %v", i, p))
			case p == 1:
				l.lo++
			case p > 0:
				l.chances = append(l.chances, p)
			}
		}
		if l.hi = l.lo + float64(len(l.chances)); l.lo == l.hi {
			return law.PointMass(l.lo)
		}
		d := countDist(a, l, func() law.Sampler { return law.WithCost(float64(len(l.chances)), law.Each(l.trials)) })
		d.Bytes += 32 * len(chances)
		return d
	},
}

func init() { law.Register(&poissonBinomialFamily) }

const (
	mostTrials = 1 << 18 // whose masses take some seconds
	// A convolution drops masses below leastKept, which leaves those above
	// leastTrusted right to rounding.
	leastKept, leastTrusted = 1e-140, 1e-115
)

type poissonBinomialLaw struct {
	interval
	chances []float64 // those that are neither 0 nor 1

	// Made on first use: the bulk of the law, and the last tilted law that a point
	// beyond it needed.
	bulk           *categoricalLaw
	bulkFirst      float64
	far            tilted
	mean, variance float64
}

// tilted holds the law's masses times exp(θ·(k − lo) − logTotal), from the count first
// on. They are those of the trials with θ added to every log odds, so that any one
// mass can be brought to the centre, where it does not underflow.
type tilted struct {
	masses                 []float64
	first, theta, logTotal float64
}

func (t *tilted) at(k float64) float64 {
	if i := k - t.first; i >= 0 && i < float64(len(t.masses)) {
		return t.masses[int(i)]
	}
	return 0
}

func (l *poissonBinomialLaw) trials(g *rng.Gen, t *trace.Log) float64 {
	count := l.lo
	for _, p := range l.chances {
		u := kernel.Centred(g.Word())
		if u < p {
			count++
		}
		if t.Wants() {
			t.Step("p", p, "u", u, "count", count)
		}
	}
	return count
}

func logOddsOf(p float64) float64 { return fast.Log(p / (1 - p)) }

// convolve lists the masses of at least the given size, under the tilt θ.
func (l *poissonBinomialLaw) convolve(theta, least float64) tilted {
	room, start, end := make([]float64, len(l.chances)+1), 0, 1
	room[0] = 1
	var logTotal runningSum
	for _, p := range l.chances {
		q := 1 - p
		if theta != 0 {
			logOdds := logOddsOf(p) + theta
			logTotal.add(math.Log1p(-p) + special.Log1pExp(logOdds))
			p, q = 1/(1+fast.Exp(-logOdds)), 1/(1+fast.Exp(logOdds))
		}
		end++
		masses, before := room[start:end], 0.0
		for i, mass := range masses {
			masses[i], before = mass*q+before*p, mass
		}
		for room[start] < least {
			start++
		}
		for ; room[end-1] < least; end-- {
			room[end-1] = 0
		}
	}
	return tilted{room[start:end], l.lo + float64(start), theta, logTotal.add(0)}
}

// weights ignores the limit, since no method without a table is as quick as this one's set-up.
func (l *poissonBinomialLaw) weights(float64) (weights []float64, first float64) {
	t := l.convolve(0, 1e-28)
	return t.masses, t.first
}

// inBulk is the place of k among the bulk's masses.
func (l *poissonBinomialLaw) inBulk(k float64) float64 {
	if l.bulk == nil {
		t := l.convolve(0, leastKept)
		l.bulk, l.bulkFirst = &categoricalLaw{weights: t.masses}, t.first
	}
	return k - l.bulkFirst
}

// logFarMass tilts the law until its mean is near k, unless the last tilt serves.
func (l *poissonBinomialLaw) logFarMass(k float64) float64 {
	if l.far.at(k) < 1e-90 {
		want, low, high := min(max(k-l.lo, 0.25), l.width()-0.25), -800.0, 800.0
		for range 24 {
			theta, mean := (low+high)/2, 0.0
			for _, p := range l.chances {
				mean += 1 / (1 + fast.Exp(-logOddsOf(p)-theta))
			}
			if mean < want {
				low = theta
			} else {
				high = theta
			}
		}
		l.far = l.convolve(low, leastKept)
	}
	return fast.Log(l.far.at(k)) + (l.far.logTotal - l.far.theta*(k-l.lo))
}

func (l *poissonBinomialLaw) LogPDF(k float64) float64 {
	at := l.inBulk(k)
	if mass := l.bulk.PDF(at); mass > leastTrusted {
		return fast.Log(mass)
	}
	return l.logFarMass(k)
}

func (l *poissonBinomialLaw) tail(k float64, side law.Side) float64 {
	at := l.inBulk(k)
	p := 1 - max(-outward(side), 0) // below the bulk
	if at >= 0 {
		p = l.bulk.Tail(at, side)
	}
	if p > leastTrusted {
		return p
	}
	return math.Exp(l.logFarTail(k, side))
}

// logFarTail adds up masses outward, each of which is less than the one before.
func (l *poissonBinomialLaw) logFarTail(k float64, side law.Side) float64 {
	sum := math.Inf(-1)
	for k += max(outward(side), 0); k >= l.lo && k <= l.hi; k += outward(side) {
		term := l.LogPDF(k)
		if sum = special.LogAddExp(sum, term); term < sum-40 {
			break
		}
	}
	return sum
}

func (l *poissonBinomialLaw) Moments() (mean, variance float64) {
	if l.variance == 0 {
		var means, variances runningSum
		for _, p := range l.chances {
			l.mean, l.variance = l.lo+means.add(p), variances.add(p*(1-p))
		}
	}
	return l.mean, l.variance
}
