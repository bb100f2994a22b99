package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
)

// skellamFamily is the law of N1 − N2 for independent Poisson counts (Skellam, 1946).
// Its masses and tails are means over one count of the other's.
var skellamFamily = law.Family{
	Type: "skellam", Title: "Skellam", Group: law.DiscreteFamily,
	Doc: "The difference of two Poisson counts, such as a goal difference.",
	Params: []law.Param{
		{Name: "lambda1", Also: "mu1", Doc: "mean of the count that is added", Kind: law.NonNegative, Within: law.Range{Max: 9e15}, Slider: [2]float64{0.1, 30}},
		{Name: "lambda2", Also: "mu2", Doc: "mean of the count that is taken away", Kind: law.NonNegative, Within: law.Range{Max: 9e15}, Slider: [2]float64{0.1, 30}},
	},
	Methods: []string{aliasMethod, "poisson-difference"}, Varying: "poisson-difference",
	Example: "skellam(lambda1 = 4, lambda2 = 2.5)",
	R:       "rpois({N}, {lambda1}) - rpois({N}, {lambda2})", SciPy: "stats.skellam({lambda1}, {lambda2})",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		if v[0]+v[1] == 0 {
			return 0
		}
		return kernel.Poisson(g, v[0]) - kernel.Poisson(g, v[1])
	},
	Build: func(a *law.Args) *law.Dist {
		l := &skellamLaw{up: a.Num("lambda1"), down: a.Num("lambda2")}
		if l.up+l.down == 0 {
			return law.PointMass(0)
		}
		return countDist(a, l, l.difference)
	},
}

func init() { law.Register(&skellamFamily) }

type skellamLaw struct {
	bySums
	up, down float64
}

func (l *skellamLaw) difference() law.Sampler {
	up, down := kernel.NewPoisson(l.up), kernel.NewPoisson(l.down)
	return law.Each(func(g *rng.Gen, t *trace.Log) float64 {
		n1, n2 := drawOne(g, up.Fill), drawOne(g, down.Fill)
		if t.Wants() {
			t.Step("n1", n1, "n2", n2)
		}
		return n1 - n2
	})
}

// mirror is the law of −X.
func (l *skellamLaw) mirror() *skellamLaw { return &skellamLaw{up: l.down, down: l.up} }

func (l *skellamLaw) Support() (lo, hi float64) {
	if l.down > 0 {
		lo = math.Inf(-1)
	}
	if l.up > 0 {
		hi = math.Inf(1)
	}
	return lo, hi
}

func (l *skellamLaw) LogPDF(k float64) float64 {
	if k < 0 || l.up == 0 {
		return l.mirror().LogPDF(math.Abs(k))
	}
	first := poissonGamma{a: k, mean: l.down} // N1 is k + N2
	return first.logMean(first.likeliest(l.up), func(n float64) float64 { return special.PoissonLogMass(n, l.up) })
}

// LogTail uses that X > k when arrival k + 1 + N2 of the first count comes by its mean.
func (l *skellamLaw) LogTail(k float64, side law.Side) float64 {
	if k < 0 {
		return l.mirror().LogTail(-k-1, !side)
	}
	arrival := poissonGamma{a: k + 1, mean: l.down}
	log, known := arrival.logMeanTail(l.up, func(n float64, upper bool) float64 {
		return special.GammaAt(n, special.Exactly(l.up)).LogTail(upper)
	})
	if known == side {
		return special.Log1mExp(log)
	}
	return log
}

func (l *skellamLaw) tail(k float64, side law.Side) float64 { return math.Exp(l.LogTail(k, side)) }

func (l *skellamLaw) Moments() (mean, variance float64) { return l.up - l.down, l.up + l.down }

// weights follow from λ1·p(k − 1) = k·p(k) + λ2·p(k + 1). Run towards 0 from either
// end, that has no cancellation, and forgets how it was started (Miller's method).
func (l *skellamLaw) weights(limit float64) (weights []float64, first float64) {
	lo, hi := l.Support()
	mean, variance := l.Moments()
	reach := 10*math.Sqrt(variance) + 30
	first, last := max(math.Floor(mean-reach), lo), min(math.Ceil(mean+reach), hi)
	if last-first >= limit {
		return nil, 0
	}
	logs := make([]float64, int(last-first)+1)
	for k, ratio := last, 0.0; k > max(first, 0); k-- {
		ratio = l.up / (k + l.down*ratio)
		logs[int(k-first)] = max(fast.Log(ratio), -100)
	}
	for k, ratio := first, 0.0; k < min(last, 0); k++ {
		ratio = l.down / (l.up*ratio - k)
		logs[int(k-first)+1] = -max(fast.Log(ratio), -100)
	}
	for i := 1; i < len(logs); i++ {
		logs[i] += logs[i-1]
	}
	return weightsFromLogs(logs), first
}
