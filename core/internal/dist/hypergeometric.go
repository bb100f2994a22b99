package dist

import (
	"variate/core/internal/fault"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/rng"
)

// hypergeometricFamily has the mass C(K, k)·C(N − K, n − k)/C(N, n), for K
// successes in a population of N, and n draws. HRUA is from Stadlober (1989).
var hypergeometricFamily = law.Family{
	Type: "hypergeometric", Title: "Hypergeometric", Group: law.DiscreteFamily,
	Doc: "The number of successes among draws made without replacement.",
	Params: []law.Param{
		{Name: "population", Doc: "items in all", Kind: law.Count, Slider: [2]float64{1, 200}},
		{Name: "successes", Doc: "items that count", Kind: law.Count, Slider: [2]float64{0, 100}},
		{Name: "draws", Doc: "items taken", Kind: law.Count, Slider: [2]float64{0, 100}},
	},
	Methods: []string{aliasMethod, "hrua"}, Varying: "hrua",
	Example: "hypergeometric(population = 100, successes = 30, draws = 20)",
	Names:   "Hyper Hyp HGeom Hypergeom",
	Calls: []string{
		"(successes, failures, draws): population = successes + failures",
		"rhyper(m, n, k): population = m + n, successes = m, draws = k",
	},
	Density: "choose(successes, x) choose(population - successes, draws - x)/choose(population, draws)",
	R:       "rhyper({N}, {successes}, {population} - {successes}, {draws})",
	SciPy:   "stats.hypergeom({population}, {successes}, {draws})",
	Note:    "R and NumPy take the successes and the failures, not the whole population.",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		population, successes, draws := v[0], v[1], v[2]
		if max(successes, draws) >= population || min(successes, draws) == 0 {
			return law.Declined()
		}
		return kernel.Hypergeometric(g, population, successes, draws)
	},
	Build: func(a *law.Args) *law.Dist {
		population, successes, draws := a.Num("population"), a.Num("successes"), a.Num("draws")
		for _, name := range []string{"successes", "draws"} {
			if a.Num(name) > population {
				panic(fault.Arg(name, "%v must be at most the population (%v), not %v", name, population, a.Num(name)))
			}
		}
		lo, hi := max(0, draws-(population-successes)), min(successes, draws)
		if lo == hi {
			return law.PointMass(lo)
		}
		l := &hypergeometricLaw{bySums{}, interval{lo, hi}, population, successes, draws}
		return countDist(a, l, func() law.Sampler {
			s := kernel.NewUrn(population, successes, draws)
			return &s
		})
	},
}

func init() { law.Register(&hypergeometricFamily) }

type hypergeometricLaw struct {
	bySums
	interval
	population, successes, draws float64
}

func (l *hypergeometricLaw) LogPDF(k float64) float64 {
	return kernel.HypergeometricLogMass(k, l.population, l.successes, l.draws)
}

func (l *hypergeometricLaw) ratio(k float64) float64 {
	return (l.successes - k) * (l.draws - k) / ((k + 1) * (l.population - l.successes - l.draws + k + 1))
}

func (l *hypergeometricLaw) tail(k float64, side law.Side) float64 { return summedTail(l, k, side) }

func (l *hypergeometricLaw) Moments() (mean, variance float64) {
	n := l.population
	mean = l.draws * l.successes / n
	return mean, mean * (n - l.successes) / n * (n - l.draws) / (n - 1)
}
