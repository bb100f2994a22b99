package derive

import (
	"math"
	"slices"

	"variate/core/internal/expect"
	"variate/core/internal/fault"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
)

// A mixture draws a component by its weight, and then from that component. Where
// discrete and continuous ones meet, its pdf is the mass at an atom and the
// weighted density elsewhere.
var mixtureFamily = law.Family{
	Type: "mixture", Title: "Mixture", Group: law.Built,
	Doc: "Picks one of several distributions at random, and draws from it.",
	Params: []law.Param{
		{Name: "components", Doc: "the distributions, all of one dimension", Kind: law.Distributions},
		{Name: "weights", Also: "p prob", Doc: "their relative chances, equal if left out", Kind: law.Weights, Need: law.Optional},
	},
	Methods: []string{"composition", law.Inversion},
	Example: "mixture(components = [normal(mean = -2), normal(mean = 2, sd = 0.5)], weights = [0.7, 0.3])",
	Build:   buildMixture,
}

func init() { law.Register(&mixtureFamily) }

// blend holds the components whose weight is not 0.
type blend struct {
	parts    []*law.Dist
	places   []int // among the user's components
	weights  []float64
	total    float64 // of weights; dividing by it last makes a full cdf exactly 1
	nature   law.Nature
	ends     *[2]float64 // of the support, found on first use
	deferred bool
	table    *kernel.Alias

	mean, covariance []float64 // kept, or nested mixtures would take exponential time
}

func buildMixture(a *law.Args) *law.Dist {
	parts, weights := a.Value("components").([]*law.Dist), a.Numbers("weights")
	if weights == nil {
		weights = slices.Repeat([]float64{1}, len(parts))
	}
	if len(weights) != len(parts) {
		fault.Refuse("weights", "there are %v components but %v weights; give one weight for each", float64(len(parts)), float64(len(weights)))
	}
	_, exponent := math.Frexp(slices.Max(weights))
	m, dim, known, cost := &blend{}, parts[0].Dim, true, 0.0
	for i, part := range parts {
		if part.Dim != dim {
			fault.Refuse("components", "components[%v] has dimension %v but components[0] has %v; mix distributions of one dimension",
				float64(i), float64(part.Dim), float64(dim))
		}
		if w := math.Ldexp(weights[i], -exponent); w > 0 {
			m.parts, m.places, m.weights = append(m.parts, part), append(m.places, i), append(m.weights, w)
			m.total, cost = m.total+w, max(cost, part.Cost())
			known, m.deferred = known && part.Law != nil, m.deferred || part.Deferred()
		}
	}
	m.nature, m.table = law.JointNature(m.parts), kernel.NewAlias(m.weights, 0, nil)
	d := &law.Dist{Dim: dim, Nature: m.nature, Names: parts[0].Names, Sampler: law.WithCost(cost+1, m)}
	if slices.ContainsFunc(parts, func(part *law.Dist) bool { return !slices.Equal(part.Names, d.Names) }) {
		d.Names = nil
	}
	switch {
	case known:
		d.Law, d.Structure = m, m
	case dim > 1:
		d.Vector = vectorBlend{m}
	default:
		d.OnlyMoments = m.Moments
	}
	if a.Method == law.Inversion {
		if !known {
			fault.Refuse("method", "inversion needs components that each have a cdf; use the method composition")
		}
		d.Sampler = nil
	}
	return d
}

func (m *blend) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	for dim := m.parts[0].Dim; len(out) > 0; out = out[dim:] {
		i := m.table.Index(g)
		m.parts[i].Sampler.Fill(g, out[:dim], nil)
		if t.Wants() {
			t.Step("component", m.places[i], "weight", m.weights[i]/m.total)
		}
	}
}

// Components lists the parts with their chances.
func (m *blend) Components() (parts []*law.Dist, shares []float64) {
	for _, w := range m.weights {
		shares = append(shares, w/m.total)
	}
	return m.parts, shares
}

// average weighs a quantity of each component.
func (m *blend) average(of func(part *law.Dist) float64) (sum float64) {
	for i, part := range m.parts {
		sum += m.weights[i] * of(part)
	}
	return sum / m.total
}

// Deferred implements law.Deferring.
func (m *blend) Deferred() bool { return m.deferred }

func (m *blend) Support() (lo, hi float64) {
	if m.ends == nil {
		lo, hi = infinity, -infinity
		for _, part := range m.parts {
			first, last := part.Support()
			lo, hi = min(lo, first), max(hi, last)
		}
		m.ends = &[2]float64{lo, hi}
	}
	return m.ends[0], m.ends[1]
}

func (m *blend) Mass(x float64) float64 {
	return m.average(func(part *law.Dist) float64 { return part.Mass(x) })
}

func (m *blend) PDF(x float64) float64 {
	if m.nature == law.Mixed && m.Mass(x) > 0 {
		return m.Mass(x)
	}
	return m.average(func(part *law.Dist) float64 { return part.PDF(x) })
}

func (m *blend) LogPDF(x float64) float64 {
	if m.nature == law.Mixed && m.Mass(x) > 0 {
		return math.Log(m.Mass(x))
	}
	return vectorBlend{m}.LogPDF([]float64{x})
}

func (m *blend) Tail(x float64, side law.Side) float64 {
	return m.average(func(part *law.Dist) float64 { return part.Tail(x, side) })
}

// LeastTail implements law.Coarse.
func (m *blend) LeastTail(side law.Side) (least float64) {
	for i, part := range m.parts {
		least += m.weights[i] / m.total * leastTail(part, side)
	}
	return least
}

// LogFarTail implements law.FarTailer.
func (m *blend) LogFarTail(x float64, side law.Side) float64 {
	sum := -infinity
	for i, part := range m.parts {
		sum = special.LogAddExp(sum, math.Log(m.weights[i]/m.total)+part.LogTail(x, side))
	}
	return sum
}

// Expect implements expect.Composite. A host of like components, as in a kernel
// density estimate, is quicker taken as one density.
func (m *blend) Expect(g expect.Function) (e numeric.Estimate, ok bool) {
	if len(m.parts) > 1000 && m.nature == law.Continuous {
		return e, false
	}
	for i, part := range m.parts {
		e = e.Plus(math.Log(m.weights[i]/m.total), expect.Of(part, g))
	}
	return e, true
}

// Mean implements law.MeanOnly.
func (m *blend) Mean() float64 { return vectorBlend{m}.Mean()[0] }

// Inverse searches between the components' own quantiles, which must enclose it.
func (m *blend) Inverse(p float64, side law.Side) float64 {
	lo, hi := infinity, -infinity
	for _, part := range m.parts {
		x := part.Inverse(p, side)
		lo, hi = min(lo, x), max(hi, x)
	}
	if m.nature == law.Integers {
		first, last := m.Support()
		return law.SearchWhole(m.Tail, first, last, p, side, lo/2+hi/2)
	}
	return numeric.Illinois(func(x float64) float64 {
		if m.nature != law.Continuous {
			return law.Excess(m.Tail(x, side), p, side)
		}
		// Each component enters by its smaller tail, so that the far tails still
		// decide a quantile in the valley between two of them.
		var whole, small float64
		for i, part := range m.parts {
			if tail := part.Tail(x, side); tail <= 0.5 {
				small += m.weights[i] * tail
			} else {
				whole, small = whole+m.weights[i], small-m.weights[i]*part.Tail(x, !side)
			}
		}
		return law.Excess(small/m.total, p-whole/m.total, side)
	}, lo, hi)
}

func (m *blend) Moments() (mean, variance float64) {
	mean, variance = vectorBlend{m}.Mean()[0], vectorBlend{m}.Covariance()[0]
	if math.IsInf(mean, 0) {
		variance = infinity
	}
	return mean, variance
}

type vectorBlend struct{ *blend }

func (m vectorBlend) Mean() []float64 {
	if m.mean != nil {
		return m.mean
	}
	mean := make([]float64, m.parts[0].Dim)
	for i, part := range m.parts {
		for j, x := range part.AsVector().Mean() {
			mean[j] += m.weights[i] / m.total * x
		}
	}
	m.mean = mean
	return mean
}

func (m vectorBlend) Covariance() []float64 {
	if m.covariance != nil {
		return m.covariance
	}
	mean, dim := m.Mean(), m.parts[0].Dim
	covariance := make([]float64, dim*dim)
	for i, part := range m.parts {
		own := part.AsVector().Mean()
		for at, c := range part.AsVector().Covariance() {
			j, k := at/dim, at%dim
			covariance[at] += m.weights[i] / m.total * (c + (own[j]-mean[j])*(own[k]-mean[k]))
		}
	}
	m.covariance = covariance
	return covariance
}

func (m vectorBlend) LogPDF(x []float64) float64 {
	dense, atomic := -infinity, -infinity
	for i, part := range m.parts {
		term := math.Log(m.weights[i]/m.total) + part.AsVector().LogPDF(x)
		if part.Discrete() {
			atomic = special.LogAddExp(atomic, term)
		} else {
			dense = special.LogAddExp(dense, term)
		}
	}
	// As in the pdf, an atom whose mass underflows does not hide a density that does not.
	if atomic > -infinity && (math.Exp(atomic) > 0 || math.Exp(dense) == 0) {
		return atomic
	}
	return dense
}
