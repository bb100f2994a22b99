package derive

import (
	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
)

var independentFamily = law.Family{
	Type: "independent", Title: "Independent parts", Group: law.Built,
	Doc:     "A vector whose parts are drawn one after another, each from its own distribution.",
	Params:  []law.Param{{Name: "components", Doc: "the parts, numbers or vectors", Kind: law.Distributions}},
	Methods: []string{"componentwise"},
	Example: "independent(components = [normal(), exponential(rate = 2)])",
	Build: func(a *law.Args) *law.Dist {
		l := &product{parts: a.Value("components").([]*law.Dist)}
		for _, part := range l.parts {
			l.dim += part.Dim
			fault.CheckDimension("components", l.dim)
			l.cost += part.Cost()
		}
		d := &law.Dist{Sampler: l, Dim: l.dim, Nature: law.JointNature(l.parts)}
		if l.dim == 1 {
			d.Law, d.OnlyMoments = l.parts[0].Law, l.parts[0].OnlyMoments
		} else {
			d.Vector = l
		}
		return d
	},
}

func init() { law.Register(&independentFamily) }

type product struct {
	parts []*law.Dist
	dim   int
	cost  float64
}

// Parts lists the components.
func (l *product) Parts() []*law.Dist { return l.parts }

func (l *product) Cost() float64 { return l.cost }

func (l *product) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	for len(out) > 0 {
		for i, part := range l.parts {
			part.Sampler.Fill(g, out[:part.Dim], nil)
			if t.Wants() {
				t.Step("component", i, "x", trace.Point(out[:part.Dim]))
			}
			out = out[part.Dim:]
		}
	}
}

func (l *product) Mean() (mean []float64) {
	for _, part := range l.parts {
		mean = append(mean, part.AsVector().Mean()...)
	}
	return mean
}

func (l *product) Covariance() []float64 {
	covariance, at := make([]float64, l.dim*l.dim), 0
	for _, part := range l.parts {
		for i, c := range part.AsVector().Covariance() {
			covariance[(at+i/part.Dim)*l.dim+at+i%part.Dim] = c
		}
		at += part.Dim
	}
	return covariance
}

func (l *product) LogPDF(x []float64) (sum float64) {
	for _, part := range l.parts {
		term := part.AsVector().LogPDF(x[:part.Dim])
		if term == -infinity {
			return term
		}
		sum, x = sum+term, x[part.Dim:]
	}
	return sum
}
