package dist

import (
	"math"
	"slices"

	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/special"
)

// categoricalFamily gives each of a list of values a mass in proportion to its
// weight. Values may come in any order, and equal ones add up. The alias table is
// from Walker (1977), built as in Vose (1991).
var categoricalFamily = law.Family{
	Type: "categorical", Title: "Categorical", Group: law.DiscreteFamily,
	Doc: "One of a list of values, each with its own weight.",
	Params: []law.Param{
		{Name: "weights", Also: "p prob", Doc: "relative chances", Kind: law.Weights},
		{Name: "values", Doc: "the values, by default 0, 1, 2, …", Kind: law.Numbers, Need: law.Optional},
	},
	Methods: []string{aliasMethod}, Varying: law.Inversion,
	Example: "categorical(weights = [1, 4, 2, 3])",
	Names:   "Cat",
	R:       "{values}[sample.int(length({weights}), {N}, replace = TRUE, prob = {weights})] | sample.int(length({weights}), {N}, replace = TRUE, prob = {weights}) - 1",
	SciPy:   "stats.rv_discrete(values=({values}, [w / sum({weights}) for w in {weights}])) | stats.rv_discrete(values=(range(len({weights})), [w / sum({weights}) for w in {weights}]))",
	Note:    "The weights need not sum to 1. Values start at 0 by default; R's sample starts at 1.",
	Build: func(a *law.Args) *law.Dist {
		weights, values := a.Numbers("weights"), a.Numbers("values")
		if a.Has("values") && len(values) != len(weights) {
			panic(fault.Arg("values", "values has %v entries but weights has %v; give one value for each weight", len(values), len(weights)))
		}
		d := &law.Dist{Law: &categoricalLaw{weights: weights, given: values}, Nature: law.Integers, Bytes: 48 * len(weights)}
		d.Structure = d.Law
		if slices.ContainsFunc(values, func(x float64) bool { return x != math.Floor(x) }) {
			d.Nature = law.Atoms
		}
		if a.Method == aliasMethod {
			d.Sampler = kernel.NewAlias(weights, 0, values)
		}
		return d
	},
}

func init() { law.Register(&categoricalFamily) }

type categoricalLaw struct {
	weights, given []float64
	// Made on first use: the values that have mass, in order, with their weights,
	// the weights of their two tails, and the weight of all.
	values, masses, atMost, above []float64
	total                         float64
}

func (l *categoricalLaw) List() (weights, values []float64) { return l.weights, l.given }

func (l *categoricalLaw) prepare() {
	if l.values != nil {
		return
	}
	at := func(i int) float64 {
		if l.given == nil {
			return float64(i)
		}
		return l.given[i]
	}
	l.values = make([]float64, 0, len(l.weights))
	for i, w := range l.weights {
		if w > 0 {
			l.values = append(l.values, at(i))
		}
	}
	slices.Sort(l.values)
	l.values = slices.Compact(l.values)
	n := len(l.values)
	l.masses, l.atMost, l.above = make([]float64, n), make([]float64, n), make([]float64, n)
	// A power of two rounds nothing, and keeps the sum from overflowing.
	unit := 1.0
	if slices.Max(l.weights) > 0x1p900 {
		unit = 0x1p-30
	}
	j := 0
	for i, w := range l.weights {
		if w > 0 {
			if j++; j >= n || l.values[j] != at(i) {
				j, _ = slices.BinarySearch(l.values, at(i))
			}
			l.masses[j] += w * unit
		}
	}
	var rising, falling runningSum
	for i := range n {
		l.atMost[i] = rising.add(l.masses[i])
		l.above[n-1-i] = falling.add(0)
		falling.add(l.masses[n-1-i])
	}
	l.total = l.atMost[n-1]
}

// runningSum adds numbers without losing the errors of rounding.
type runningSum struct{ sum, lost float64 }

func (s *runningSum) add(x float64) float64 {
	sum, rest := special.TwoSum(s.sum, x)
	s.sum, s.lost = sum, s.lost+rest
	return s.sum + s.lost
}

func (l *categoricalLaw) Support() (lo, hi float64) {
	l.prepare()
	return l.values[0], l.values[len(l.values)-1]
}

func (l *categoricalLaw) weight(x float64) float64 {
	l.prepare()
	if i, found := slices.BinarySearch(l.values, x); found {
		return l.masses[i]
	}
	return 0
}

// logShare is the log of a weight over the total, where that may underflow.
func (l *categoricalLaw) logShare(weight float64) float64 {
	if share := weight / l.total; share > law.FarTail {
		return fast.Log(share)
	}
	return logOver(weight, l.total)
}

func (l *categoricalLaw) PDF(x float64) float64 {
	weight := l.weight(x)
	return weight / l.total
}

func (l *categoricalLaw) LogPDF(x float64) float64 { return l.logShare(l.weight(x)) }

func (l *categoricalLaw) tailWeights(side law.Side) []float64 {
	if side == law.Lower {
		return l.atMost
	}
	return l.above
}

func (l *categoricalLaw) tailAt(index float64, side law.Side) float64 {
	return l.tailWeights(side)[int(index)] / l.total
}

// indexOf is the place of the last value that is at most x.
func (l *categoricalLaw) indexOf(x float64) int {
	l.prepare()
	return numeric.CountUpTo(l.values, x) - 1
}

func (l *categoricalLaw) Tail(x float64, side law.Side) float64 {
	return l.tailAt(float64(l.indexOf(x)), side)
}

func (l *categoricalLaw) LogFarTail(x float64, side law.Side) float64 {
	i := l.indexOf(x)
	return l.logShare(l.tailWeights(side)[i])
}

func (l *categoricalLaw) Inverse(p float64, side law.Side) float64 {
	l.prepare()
	last := float64(len(l.values) - 1)
	return l.values[int(law.SearchWhole(l.tailAt, 0, last, p, side, last/2))]
}

func (l *categoricalLaw) Moments() (mean, variance float64) {
	l.prepare()
	var sum runningSum
	for i, x := range l.values {
		mean = sum.add(l.masses[i] / l.total * x)
	}
	for i, x := range l.values {
		variance += l.masses[i] / l.total * (x - mean) * (x - mean)
	}
	return mean, variance
}
