package derive

import (
	"math"

	"variate/core/internal/expect"
	"variate/core/internal/fault"
	"variate/core/internal/formula"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
	"variate/core/internal/value"
)

// Y = map(X). On each piece where the map is monotone, with the inverse ψ, Y has the
// density f(ψ(y))·|ψ′(y)|, and a stretch where it is flat gives an atom. pieces.go
// finds the pieces on first use, image.go has the tails, and jacobian.go the density.
var transformedFamily = law.Family{
	Type: "transformed", Title: "Transformed", Group: law.Built,
	Doc: "A function of a draw from another distribution.",
	Params: []law.Param{
		{Name: "base", Doc: "distribution to draw from", Kind: law.Distribution},
		{Name: "map", Doc: "function applied to each draw", Kind: law.Formula},
		{Name: "inverse", Doc: "its inverse, which a formula does not need", Kind: law.Formula, Need: law.Optional},
		law.ConstantsParam,
	},
	Methods: []string{"transformation"},
	Example: `transformed(base = normal(sd = 0.5), map = "exp(x)", inverse = "log(y)")`,
	Build:   buildTransformed,
}

func init() { law.Register(&transformedFamily) }

type image struct {
	base    *law.Dist
	forward *formula.Formula
	nature  law.Nature
	given   *givenInverse   // or nil
	found   *survey         // made on first use
	mapped  expect.Function // forward, made on first use
	moments expect.Cached

	draws   []float64 // scratch for Fill: rows, then columns
	columns [][]float64
}

func buildTransformed(a *law.Args) *law.Dist {
	l := &image{base: a.Dist("base")}
	var variables []string
	if l.base.Dim > 1 {
		fault.CheckDimension("base", l.base.Dim)
		variables = l.base.ColumnNames()
	}
	l.forward = formula.Arg(a, "map", variables...)
	if l.nature = l.base.Nature; l.base.Discrete() {
		l.nature = law.Atoms
	}
	d := &law.Dist{Sampler: law.WithCost(l.base.Cost()+1, l)}
	switch {
	case a.Has("inverse"):
		if a.Univariate("base").Law == nil {
			panic(l.base.Lacks("cdf for inverse to act on").For("inverse"))
		}
		d.Law = l
		l.checkInverse(formula.Arg(a, "inverse"))
	case l.base.Law == nil || l.base.Dim > 1:
		d.Unknown = "that needs a base of single numbers that has a cdf; estimate it from a sample"
	case !l.forward.Symbolic():
		d.Unknown, d.OnlyMoments = "write map as a formula, or give its inverse", l.Moments
	default:
		d.Law, d.QuantileCost = l, 3000+l.base.QuantileCost
	}
	if d.Law != nil {
		d.Info = l.info
		if l.forward.Symbolic() && l.nature != law.Atoms {
			l.findFlats()
		}
	}
	d.Nature = l.nature
	return d
}

// Deferred implements law.Deferring.
func (l *image) Deferred() bool { return l.given == nil || l.base.Deferred() }

// findFlats settles the nature, which a formula changes where it has the slope 0.
// It looks at each branch, and asks the base for no quantile.
func (l *image) findFlats() {
	branches := l.forward.Branches()
	if len(branches) == 0 && !l.forward.Constant() {
		return
	}
	var slope *formula.Formula
	if fault.Catch(func() { slope = l.forward.Derivative(0) }) != nil {
		l.nature = law.Mixed
		return
	}
	if slope.Constant() && slope.At(0) == 0 {
		l.nature = law.Atoms
		return
	}
	lo, hi := -infinity, infinity
	if !l.base.Deferred() {
		lo, hi = l.base.Support()
	}
	grid := []float64{lo, hi, lo/2 + hi/2, 0}
	for _, x := range append(l.forward.Constants(), 0.01, 0.3, 1, 3, 100, 1e12) {
		grid = append(grid, x, -x)
	}
	grid = numeric.Sorted(grid, lo, hi)
	grid = numeric.Crossings(grid, branches, numeric.Periodic{Lo: lo, Centre: min(max(0, lo), hi), Hi: hi, Steps: 16})
	for i := 1; i < len(grid); i++ {
		a, b := grid[i-1], grid[i]
		x, other := a+0.382*(b-a), a+0.618*(b-a)
		if other-x > 1e-14*math.Abs(x) && slope.At(x) == 0 && l.forward.At(x) == l.forward.At(other) && slope.LogAbs().At(x) == -infinity &&
			(l.given == nil || l.between(a, b, false) > expect.Negligible) {
			l.nature = law.Mixed
			return
		}
	}
}

func (l *image) info() value.Object {
	var warning string
	// A law that is refused says so when it is asked for.
	if fault.Catch(func() { warning = l.survey().warning() }) != nil || warning == "" {
		return nil
	}
	return value.Of("warning", warning)
}

func (l *image) undefined(x any) {
	panic(fault.Arg("map", "map is not a number at %v, which the base can draw; mend the map or truncate the base", x))
}

func (l *image) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	dim := l.base.Dim
	most := min(len(out), max(512/dim, 16))
	// The map may be the user's function, which may draw from l in its turn.
	draws, columns := l.draws, l.columns
	if l.draws = nil; len(draws) < 2*most*dim {
		draws, columns = make([]float64, 2*most*dim), make([][]float64, dim)
	}
	for n := most; len(out) > 0; out = out[n:] {
		n = min(n, len(out))
		l.base.Fill(g, draws[:n*dim])
		columns[0] = draws[:n]
		for j := 0; j < dim && dim > 1; j++ {
			columns[j] = draws[(most*dim + j*n):][:n]
			for i := range n {
				columns[j][i] = draws[i*dim+j]
			}
		}
		l.forward.Eval(out[:n], columns...)
		for i, y := range out[:n] {
			if math.IsNaN(y) {
				l.undefined(trace.Point(draws[i*dim:][:dim]))
			}
		}
		if t.Wants() {
			t.Step("base", trace.Point(draws[:dim]))
		}
	}
	l.draws, l.columns = draws, columns
}
