package dist

import (
	"variate/core/internal/fast"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
)

// uniformFamily has the density 1/(max − min). Its default scales the
// generator's own uniform, so on [0, 1) the two agree bit for bit.
var uniformFamily = law.Family{
	Type: "uniform", Title: "Uniform", Group: law.ContinuousFamily,
	Doc:     "Every value from min to max is equally likely.",
	Params:  endsParams,
	Methods: []string{"direct"},
	Example: "uniform(min = 0, max = 1)",
	Names:   "U Unif Uni",
	Calls: []string{
		"(min a, max b)",
		"runif unifrnd random.uniform(min, max)",
		"stats.uniform(loc = 0, scale = 1): min = loc, max = loc + scale",
	},
	Density: "(min <= x <= max)/(max - min)",
	R:       "runif({N}, {min}, {max})", SciPy: "stats.uniform(loc={min}, scale={max} - {min})", D3: "d3.randomUniform({min}, {max})",
	Note: "SciPy takes the width, not the upper end.",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		if !(interval{v[0], v[1]}).proper() {
			return law.Declined()
		}
		return v[0] + (v[1]-v[0])*g.Float()
	},
	Batch: kernel.BatchUniform,
	DrawNumPy: func(g *rng.Gen, v *law.Values) float64 {
		if v[0] != v[1] && !(interval{v[0], v[1]}).proper() {
			return law.Declined()
		}
		return v[0] + (v[1]-v[0])*g.Float()
	},
	Build: func(a *law.Args) *law.Dist {
		lo, hi := minAndMax(a)
		if lo == hi {
			return law.PointMass(lo)
		}
		l := &uniformLaw{interval{lo, hi}}
		d := tunedUnlessInverted(a, l, l)
		d.Structure = l
		return d
	},
}

func init() { law.Register(&uniformFamily) }

type uniformLaw struct{ interval }

func (*uniformLaw) IsFlat() {}

func (l *uniformLaw) PDF(float64) float64    { return 1 / l.width() }
func (l *uniformLaw) LogPDF(float64) float64 { return -fast.Log(l.width()) }

func (l *uniformLaw) Tail(x float64, side law.Side) float64 { return l.share(x, side) }

func (l *uniformLaw) LogFarTail(x float64, side law.Side) float64 { return l.logShare(x, side) }

func (l *uniformLaw) Inverse(p float64, side law.Side) float64 { return l.inward(p, side) }

func (l *uniformLaw) Moments() (mean, variance float64) {
	return l.middle(), l.width() / 12 * l.width()
}

func (l *uniformLaw) FromWord(w uint64) (float64, bool) { return l.lo + l.width()*rng.Unit(w), true }

func (l *uniformLaw) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	if t.Wants() {
		u := g.Float()
		t.Step("u", u)
		out[0] = l.lo + l.width()*u
		return
	}
	kernel.FillUniform(g, out, l.lo, l.width())
}
