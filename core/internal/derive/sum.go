package derive

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
)

// A sum adds independent draws: one from each component, or n from a base. With a
// random n it is a compound law, whose variance is E n·Var X + Var n·(E X)².
var sumFamily = law.Family{
	Type: "sum", Title: "Sum", Group: law.Built,
	Doc: "The sum of independent draws: one from each component, or n from a base.",
	Params: []law.Param{
		{Name: "components", Doc: "the terms, all of one dimension", Kind: law.Distributions, Need: law.Optional},
		{Name: "base", Doc: "or else the law of every term", Kind: law.Distribution, Need: law.Optional},
		{Name: "n", Doc: "the count of those terms, or its distribution", Kind: law.Count, Random: true, Need: law.Optional, Slider: [2]float64{0, 30}},
	},
	Methods: []string{"termwise"},
	Example: "sum(base = exponential(), n = 5)",
	Build:   buildSum,
}

func init() { law.Register(&sumFamily) }

// series is count draws from each of the parts, added up.
type series struct {
	parts []*law.Dist
	count *law.Dist
	steps float64 // in one draw from each part
	terms []float64
}

const (
	// termsAtOnce is about the most numbers drawn from a part in one call.
	termsAtOnce = 512
	// shownTerms is the most terms in a step of a trace.
	shownTerms = 100
)

func buildSum(a *law.Args) *law.Dist {
	s := &series{count: law.PointMass(1)}
	if a.OneOf("components", "base") == "components" {
		if s.parts = a.Value("components").([]*law.Dist); a.Has("n") {
			fault.Refuse("n", "n counts the terms from base; with components, leave it out")
		}
	} else {
		s.parts, s.count = []*law.Dist{a.Dist("base")}, readCount(a)
	}
	first := s.parts[0]
	d := &law.Dist{Dim: first.Dim, Names: first.Names, Nature: law.JointNature(s.parts)}
	for i, part := range s.parts {
		if s.steps += part.Cost(); part.Dim != d.Dim {
			fault.Refuse("components", "components[%v] has dimension %v but components[0] has %v; add distributions of one dimension", float64(i), float64(part.Dim), float64(d.Dim))
		}
		if part.Nature == law.Continuous {
			d.Nature = law.Continuous
		}
	}
	typical, least := 1.0, 0.0
	if s.count.Law != nil {
		typical = s.count.Quantile(0.5)
		least, _ = s.count.Support()
	}
	if least == 0 && d.Nature == law.Continuous {
		d.Nature = law.Mixed // no terms add up to 0
	}
	d.Sampler, d.Unknown = law.WithCost(s.count.Cost()+typical*s.steps, s), "a sum knows only its mean and variance; estimate the rest from a sample"
	s.terms = make([]float64, max(termsAtOnce/d.Dim, 1)*d.Dim)
	if d.Dim > 1 {
		d.Vector = s
	} else {
		d.OnlyMoments = s.onlyMoments()
	}
	return d
}

func readCount(a *law.Args) *law.Dist {
	if !a.Has("n") {
		fault.Refuse("n", "sum needs n, the count of terms from base")
	}
	if a.Dist("n") == nil {
		return law.PointMass(a.Num("n"))
	}
	count := a.Univariate("n")
	if count.Law != nil {
		if least, _ := count.Support(); !count.Discrete() || least < 0 || least != math.Floor(least) {
			fault.Refuse("n", "n must be a number, or a distribution on the whole numbers from 0, which this "+count.Args.Family.Type+" is not")
		}
	}
	return count
}

func (s *series) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	dim, terms := s.parts[0].Dim, s.terms
	for clear(out); len(out) > 0; out = out[dim:] {
		s.count.Sampler.Fill(g, terms[:1], nil)
		n := terms[0]
		if !(n >= 0 && n == math.Floor(n)) {
			fault.Refuse("n", "n drew %v, but a count of terms must be a whole number from 0", n)
		}
		if n*s.steps > 1e9 {
			fault.Fail(fault.Limit, "n", "n drew %v, which is too many terms to add; truncate it", n)
		}
		var shown []float64
		for _, part := range s.parts {
			for left := int(n) * dim; left > 0; left -= len(terms) {
				drawn := terms[:min(left, len(terms))]
				part.Sampler.Fill(g, drawn, nil)
				for j := range dim {
					sum := out[j]
					for at := j; at < len(drawn); at += dim {
						sum += drawn[at]
					}
					out[j] = sum
				}
				if t != nil && len(shown) < shownTerms*dim {
					shown = append(shown, drawn...)
				}
			}
		}
		if t.Wants() {
			t.Step("n", n*float64(len(s.parts)), "terms", shown[:min(len(shown), shownTerms*dim)])
		}
	}
}

// times is a product in which 0 wins: a count that is always 0 has no use for a moment
// that does not exist.
func times(a, b float64) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	return a * b
}

// onlyMoments keeps them, or sums of sums would take exponential time.
func (s *series) onlyMoments() func() (mean, variance float64) {
	var known []float64
	return func() (mean, variance float64) {
		if known == nil {
			known = append(s.Mean(), s.Covariance()...)
		}
		return known[0], known[1]
	}
}

func (s *series) Mean() []float64 {
	n, _ := s.count.Moments()
	mean := make([]float64, s.parts[0].Dim)
	for _, part := range s.parts {
		for j, x := range part.AsVector().Mean() {
			if mean[j] += times(n, x); x == 0 && math.IsInf(n, 1) {
				mean[j] = math.NaN() // whether it exists depends on more than these moments
			}
		}
	}
	return mean
}

func (s *series) Covariance() []float64 {
	n, spread := s.count.Moments()
	dim := s.parts[0].Dim
	covariance := law.SquareFor(dim)
	for _, part := range s.parts {
		mean := make([]float64, dim)
		if spread != 0 {
			mean = part.AsVector().Mean()
		}
		for at, x := range part.AsVector().Covariance() {
			covariance[at] += times(n, x) + times(spread, mean[at/dim]*mean[at%dim])
		}
	}
	return covariance
}

func (s *series) LogPDF([]float64) float64 {
	panic(fault.New(fault.Unsupported, "this sum has no density: it knows only its mean and covariance"))
}
