package multi

import (
	"math"
	"slices"

	"variate/core/internal/fault"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
	"variate/core/internal/value"
)

const counting = "counting"

const conditionals = "conditionals"

// multinomialFamily has the mass n!·∏ pᵢ^xᵢ/xᵢ!. The method conditionals draws
// each count as a binomial given those before it (Davis, "The computer generation
// of multinomial random variates", 1993), in a time that does not grow with n.
// Counting makes the n trials, which is faster where there are few for each cell.
var multinomialFamily = law.Family{
	Type: "multinomial", Title: "Multinomial", Group: law.Multivariate,
	Doc: "The counts in each category after n independent trials.",
	Params: []law.Param{
		{Name: "n", Also: "size", Doc: "trials", Kind: law.Count, Slider: [2]float64{0, 100}},
		{Name: "weights", Also: "p prob", Doc: "weights of the categories", Kind: law.Weights},
	},
	Methods: []string{conditionals, counting},
	Example: "multinomial(n = 100, weights = [0.5, 0.3, 0.2])",
	Names:   "Mult Multinom",
	Calls:   []string{"rmultinom(size, weights): n = size"},
	R:       "t(rmultinom({N}, {n}, {weights}))",
	SciPy:   "stats.multinomial({n}, np.divide({weights}, np.sum({weights})))",
	Build: func(a *law.Args) *law.Dist {
		dim := law.Dimension("weights", len(a.Numbers("weights")))
		v := &multinomial{n: a.Num("n"), p: shares(a.Numbers("weights"))}
		if !a.Chosen && v.n < 12*float64(dim-1) {
			a.Method = counting
		}
		if a.Method == counting {
			v.alias = kernel.NewAlias(v.p, 0, nil)
			return vectorDist(v, dim, law.Integers, 1+v.n/float64(dim))
		}
		v.later = make([]float64, dim)
		for i := dim - 1; i > 0; i-- {
			v.later[i-1] = v.later[i] + v.p[i]
		}
		return vectorDist(v, dim, law.Integers, 15)
	},
}

// multivariateHypergeometric has the mass ∏ C(countsᵢ, xᵢ) / C(Σ counts, draws).
// Each count is hypergeometric given those before it.
var multivariateHypergeometric = law.Family{
	Type: "multivariateHypergeometric", Title: "Multivariate hypergeometric", Group: law.Multivariate,
	Doc: "The counts of each kind among draws without replacement.",
	Params: []law.Param{
		{Name: "counts", Doc: "items of each kind", Kind: law.Numbers},
		{Name: "draws", Doc: "items drawn", Kind: law.Count, Slider: [2]float64{0, 50}},
	},
	Methods: []string{conditionals},
	Example: "multivariateHypergeometric(counts = [25, 15, 10], draws = 20)",
	SciPy:   "stats.multivariate_hypergeom({counts}, {draws})",
	Build: func(a *law.Args) *law.Dist {
		v := &urn{counts: a.Numbers("counts"), draws: a.Num("draws")}
		dim := law.Dimension("counts", len(v.counts))
		for i, count := range v.counts {
			if count < 0 || count != math.Floor(count) {
				panic(fault.Arg("counts", "counts[%v] must be a whole number ≥ 0, not %v", i, count))
			}
		}
		if v.total = sum(v.counts); v.total > value.MaxWhole {
			panic(fault.Arg("counts", "counts sum to %v, past which whole numbers are not exact; the most is %v", v.total, value.MaxWhole))
		}
		if v.draws > v.total {
			panic(fault.Arg("draws", "draws must be at most the sum of counts, %v, not %v", v.total, v.draws))
		}
		return vectorDist(v, dim, law.Integers, 40)
	},
}

func init() {
	law.Register(&multinomialFamily)
	law.Register(&multivariateHypergeometric)
}

// impossible is outside for counts with the given sum.
func impossible(x []float64, total float64) (logMass float64, is bool) {
	logMass, is = outside(x, total, 0)
	return logMass, is || slices.ContainsFunc(x, func(k float64) bool { return k != math.Floor(k) })
}

type multinomial struct {
	n        float64
	p, later []float64 // later[i] is the sum of p beyond i
	alias    *kernel.Alias
	trials   []float64
}

func (v *multinomial) draw(g *rng.Gen, x []float64, t *trace.Log) {
	clear(x)
	if v.alias != nil {
		v.count(g, x, t)
		return
	}
	for i, left := 0, v.n; left > 0; i++ {
		// The smaller of the two chances is the exact one, so its side is drawn.
		switch p, later := v.p[i], v.later[i]; {
		case p <= later:
			x[i] = kernel.Binomial(g, left, p/(p+later))
		case later == 0:
			x[i] = left
		default:
			x[i] = left - kernel.Binomial(g, left, later/(p+later))
		}
		if t.Wants() {
			t.Step("index", i, "trials", left, "p", v.p[i]/(v.p[i]+v.later[i]), "x", x[i])
		}
		left -= x[i]
	}
}

func (v *multinomial) count(g *rng.Gen, x []float64, t *trace.Log) {
	const batch = 256
	if v.trials == nil {
		v.trials = make([]float64, batch)
	}
	for left := v.n; left > 0; left -= batch {
		trials := v.trials[:int(min(left, batch))]
		v.alias.Fill(g, trials, nil)
		for _, category := range trials {
			x[int(category)]++
		}
		if t.Wants() {
			t.Step("categories", trials)
		}
	}
}

func (v *multinomial) Mean() []float64       { return scaled(v.p, v.n) }
func (v *multinomial) Covariance() []float64 { return shareCovariance(v.p, v.n) }

// LogPDF takes the counts as independent Poissons given their sum, which keeps
// its accuracy at large n.
func (v *multinomial) LogPDF(x []float64) float64 {
	if logMass, is := impossible(x, v.n); is {
		return logMass
	}
	logMass := -special.PoissonLogMass(v.n, v.n)
	for i, p := range v.p {
		logMass += special.PoissonLogMass(x[i], v.n*p)
	}
	return min(logMass, 0)
}

type urn struct {
	counts       []float64
	total, draws float64
}

func (v *urn) draw(g *rng.Gen, x []float64, t *trace.Log) {
	clear(x)
	for i, population, left := 0, v.total, v.draws; left > 0; i++ {
		x[i] = kernel.Hypergeometric(g, population, v.counts[i], left)
		if t.Wants() {
			t.Step("index", i, "population", population, "draws", left, "x", x[i])
		}
		population, left = population-v.counts[i], left-x[i]
	}
}

func (v *urn) Mean() []float64 { return scaled(v.counts, v.draws/max(v.total, 1)) }

func (v *urn) Covariance() []float64 {
	return shareCovariance(scaled(v.counts, 1/max(v.total, 1)), v.draws*(v.total-v.draws)/max(v.total-1, 1))
}

func (v *urn) LogPDF(x []float64) float64 {
	if logMass, is := impossible(x, v.draws); is {
		return logMass
	}
	logMass, population, left := 0.0, v.total, v.draws
	for i, count := range v.counts {
		if x[i] > count || left-x[i] > population-count {
			return math.Inf(-1)
		}
		if left > 0 && left < population {
			logMass += kernel.HypergeometricLogMass(x[i], population, count, left)
		}
		population, left = population-count, left-x[i]
	}
	return min(logMass, 0)
}
