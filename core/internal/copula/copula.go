// Package copula joins any margins by a named dependence: a draw is a vector U of
// dependent uniforms, each put through its margin's quantile function. See Nelsen,
// "An introduction to copulas" (2006).
package copula

import (
	"math"
	"slices"

	_ "variate/core/internal/dist" // the uniform margin, and the t
	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/linalg"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
	"variate/core/internal/value"
)

const (
	byFactor     = "cholesky"
	byFrailty    = "frailty"
	conditionals = "conditionals"
)

var kinds = []string{"gaussian", "t", "clayton", "gumbel", "frank"}

var family = law.Family{
	Type: "copula", Title: "Copula", Group: law.Multivariate,
	Doc: "A vector with any margins, joined by one of five kinds of dependence.",
	Params: []law.Param{
		{Name: "kind", Also: "family", Doc: "gaussian, t, clayton, gumbel or frank", Kind: law.Text},
		{Name: "correlation", Also: "rho corr", Doc: "for gaussian and t: a matrix, or one number for every pair", Kind: law.Data, Need: law.Optional},
		{Name: "theta", Doc: "for clayton, gumbel and frank: the strength", Kind: law.Real, Need: law.Optional, Slider: [2]float64{1, 20}},
		{Name: "df", Also: "nu", Doc: "for t: degrees of freedom", Kind: law.Positive, Need: law.Optional, Slider: [2]float64{0.5, 30}},
		{Name: "dim", Doc: "number of components, if nothing else sets it; 2 if left out", Kind: law.Natural, Need: law.Optional, Slider: [2]float64{2, 10}},
		{Name: "margins", Also: "marginals", Doc: "the law of each component; uniform if left out", Kind: law.Distributions, Need: law.Optional},
	},
	Methods: []string{byFactor, byFrailty, conditionals},
	Example: `copula(kind = "clayton", theta = 2, margins = [normal(), gamma(shape = 3)])`,
	Note:    "correlation is that of the Gaussian or t behind the copula, not of the margins.",
	Build:   build,
}

func init() { law.Register(&family) }

// dependence is the law of U.
type dependence interface {
	// fill writes whole draws. Where t wants a step, it returns what led to the one draw.
	fill(g *rng.Gen, u []float64, t *trace.Log) (step []any)
	// logDensity takes the logarithms of u and of 1 − u, and may overwrite them.
	logDensity(below, above []float64) float64
}

type copula struct {
	dependence
	margins []*law.Dist
	uniform bool // no margins were given
	column  []float64
}

func build(a *law.Args) *law.Dist {
	kind := a.Value("kind").(string)
	if !slices.Contains(kinds, kind) {
		panic(fault.Arg("kind", "there is no copula %v; %v", value.Describe(kind), fault.Suggest(kind, kinds)))
	}
	isElliptical := kind == "gaussian" || kind == "t"
	needs := [...]bool{isElliptical, !isElliptical, kind == "t"}
	for i, name := range [...]string{"correlation", "theta", "df"} {
		if needs[i] && !a.Has(name) {
			fault.Refuse(name, "a "+kind+" copula needs "+name)
		} else if a.Has(name) && !needs[i] {
			fault.Refuse(name, "a "+kind+" copula takes no "+name+"; leave it out")
		}
	}
	c := &copula{uniform: !a.Has("margins")}
	dim := c.readMargins(a)
	if isElliptical {
		choose(a, []string{byFactor})
		c.dependence = newElliptical(a.Value("correlation"), dim, a.Num("df"))
	} else {
		joint, methods := newArchimedean(kind, a.Num("theta"), dim)
		if choose(a, methods); a.Method == byFrailty {
			joint.direct = nil
		}
		c.dependence = joint
	}
	cost := 0.0
	for _, margin := range c.margins {
		cost += 20 + margin.QuantileCost
	}
	if isElliptical {
		cost += float64(dim*dim) / 20
	}
	return &law.Dist{Vector: c, Sampler: law.WithCost(cost, c), Dim: dim, Nature: law.JointNature(c.margins), Bytes: int(200 * cost)}
}

// choose settles the method, among those that serve.
func choose(a *law.Args, methods []string) {
	if !a.Chosen {
		a.Method = methods[0]
	} else if !slices.Contains(methods, a.Method) {
		fault.Refuse("method", `this copula is drawn by "`+methods[0]+`"; leave method out`)
	}
}

// readMargins settles the dimension, on which all that give one must agree.
func (c *copula) readMargins(a *law.Args) int {
	c.margins, _ = a.Value("margins").([]*law.Dist)
	rows, _ := a.Value("correlation").([]any)
	dim, source := 2, ""
	sizes := [...]int{len(rows), len(c.margins), int(a.Num("dim"))}
	for i, name := range [...]string{"correlation", "margins", "dim"} {
		switch n := sizes[i]; {
		case n == 0:
		case n == 1:
			fault.Refuse(name, name+" gives 1 component, but a copula joins at least 2")
		case source != "" && n != dim:
			fault.Refuse(name, name+" gives %v components but "+source+" gives %v; make them match", float64(n), float64(dim))
		default:
			dim, source = law.Dimension(name, n), name
		}
	}
	for i, margin := range c.margins {
		if margin.Dim != 1 {
			fault.Refuse("margins", "margins[%v] must be a distribution of single numbers, not of vectors of %v", float64(i), float64(margin.Dim))
		}
		if margin.Law == nil {
			panic(fault.New(fault.Unsupported, "margins[%v] needs a quantile, but %v", i, margin.Lacks("quantile").Message).For("margins"))
		}
	}
	if c.uniform {
		c.margins = slices.Repeat([]*law.Dist{law.Make("uniform")}, dim)
	}
	return dim
}

func (c *copula) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	step := c.fill(g, out, t)
	inside(out)
	if t.Wants() {
		t.Step(append(step, "u", out)...)
	}
	c.toMargins(out)
}

// inside moves a uniform that has rounded to an end, where a quantile may be infinite.
func inside(u []float64) {
	for i, p := range u {
		if p >= 1 {
			u[i] = 1 - 0x1p-53
		} else if p <= 0 {
			u[i] = 0x1p-1022
		}
	}
}

func (c *copula) toMargins(u []float64) {
	for j := 0; j < len(c.margins) && j < len(u) && !c.uniform; j++ {
		c.column = c.margins[j].ApplyEvery(law.Quantile, u[j:], len(c.margins), c.column)
	}
}

// Uniforms implements law.Mapped, for the Gaussian copula.
func (c *copula) Uniforms() int {
	if e, ok := c.dependence.(*elliptical); ok && e.df == 0 {
		return e.factor.Rank()
	}
	return 0
}

// FromUniforms implements law.Mapped.
func (c *copula) FromUniforms(out, u []float64) {
	c.dependence.(*elliptical).fromUniforms(out, u)
	inside(out)
	c.toMargins(out)
}

func (c *copula) moments() (means, variances []float64) {
	for _, margin := range c.margins {
		mean, variance := margin.Moments()
		means, variances = append(means, mean), append(variances, variance)
	}
	return means, variances
}

func (c *copula) Mean() []float64 {
	means, _ := c.moments()
	return means
}

func (c *copula) Variances() []float64 {
	_, variances := c.moments()
	return variances
}

func (c *copula) Covariance() []float64 { return law.NoMoments{}.Covariance() }

func (c *copula) LogPDF(x []float64) (sum float64) {
	below, above := make([]float64, len(x)), make([]float64, len(x))
	for j, margin := range c.margins {
		if margin.Nature != law.Continuous {
			fault.Fail(fault.Unsupported, "", "this copula has no density, since margins[%v] has mass on single points", float64(j))
		}
		sum, below[j], above[j] = sum+margin.LogPDF(x[j]), margin.LogCDF(x[j]), margin.LogSF(x[j])
		if math.IsInf(below[j]+above[j], -1) {
			return math.Inf(-1) // the edge, where a copula's density has no one limit
		}
	}
	if !(sum > math.Inf(-1)) {
		return sum
	}
	return sum + c.logDensity(below, above)
}

// asRows views whole draws as a matrix.
func asRows(xs []float64, width int) linalg.Matrix {
	return linalg.Matrix{Rows: len(xs) / width, Cols: width, Data: xs}
}
