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
)

// Y = map(X). With a monotone map and its inverse ψ, Y has the density
// f(ψ(y))·|ψ′(y)|, and its tails and quantiles are those of X.
var transformedFamily = law.Family{
	Type: "transformed", Title: "Transformed", Group: law.Built,
	Doc: "A function of a draw from another distribution.",
	Params: []law.Param{
		{Name: "base", Doc: "distribution to draw from", Kind: law.Distribution},
		{Name: "map", Doc: "function applied to each draw", Kind: law.Formula},
		{Name: "inverse", Doc: "its inverse, which gives a density and a cdf", Kind: law.Formula, Need: law.Optional},
		law.ConstantsParam,
	},
	Methods: []string{"transformation"},
	Example: `transformed(base = normal(sd = 0.5), map = "exp(x)", inverse = "log(y)")`,
	Build:   buildTransformed,
}

func init() { law.Register(&transformedFamily) }

type image struct {
	base             *law.Dist
	forward, inverse *formula.Formula
	falling          bool
	lo, hi, median   float64
	slope            func(y float64) float64 // of inverse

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
	d := &law.Dist{Sampler: law.WithCost(l.base.Cost()+1, l), Nature: l.base.Nature}
	if d.Discrete() {
		d.Nature = law.Atoms
	}
	if !a.Has("inverse") {
		d.Unknown = "that needs a monotone map of single numbers, and its inverse"
		return d
	}
	if a.Univariate("base").Law == nil {
		panic(l.base.Lacks("cdf for inverse to act on").For("inverse"))
	}
	l.inverse = formula.Arg(a, "inverse")
	l.survey()
	d.Law = l
	return d
}

// survey checks the map and its inverse at quantiles of the base, from far in
// one tail to far in the other, and finds the support.
func (l *image) survey() {
	const reach = 32
	var xs, ys [2*reach + 1]float64
	for i := range xs {
		z := float64(i - reach)
		odds := math.Exp(z/12 + z*z*z/1200)
		xs[i] = l.base.QuantileOf(odds/(1+odds), 1/(1+odds))
	}
	l.forward.Eval(ys[:], xs[:])
	l.median, l.falling = ys[reach], ys[0] > ys[2*reach]
	width, spread := xs[reach+12]-xs[reach-12], math.Abs(ys[reach+12]-ys[reach-12])
	first, last := l.base.Support()
	for i, y := range ys {
		x := xs[i]
		if math.IsNaN(y) {
			l.undefined(x)
		}
		if i > 0 && y != ys[i-1] && y < ys[i-1] != l.falling && math.Abs(y-ys[i-1]) > 1e-13*math.Abs(y) {
			fault.Refuse("map", "map turns round before x = %v, so it has no inverse; leave inverse out, or truncate the base", x)
		}
		if i > 0 && y == ys[i-1] && x > xs[i-1]+1e-9*math.Abs(x) && numeric.Finite(y) && (i-reach)*(i-reach) < 20*20 {
			fault.Refuse("map", "map gives %v at both %v and %v, so it has no inverse; leave inverse out", y, xs[i-1], x)
		}
		// Far out, where the map has rounded to its limit, no inverse can undo it.
		back := l.inverse.At(y)
		undone := math.Abs(back-x) <= 1e-6*width+1e-12*math.Abs(x)
		rounded := back >= first && back <= last && math.Abs(l.forward.At(back)-y) <= 1e-14*math.Abs(y)
		if !undone && (i-reach)*(i-reach) < 24*24 && numeric.Finite(y) && (!rounded || spread == 0) {
			fault.Refuse("inverse", "inverse does not undo map: map(%v) is %v, but inverse(%v) is %v", x, y, y, back)
		}
	}
	if l.lo, l.hi = l.limit(first, ys[0]), l.limit(last, ys[2*reach]); l.falling {
		l.lo, l.hi = l.hi, l.lo
	}
	l.slope = l.inverse.Slope(l.lo, l.hi, spread)
}

// limit is the map at an end of the base's support, near which it is y.
func (l *image) limit(end, y float64) float64 {
	outward := y - l.median
	for _, x := range [2]float64{end, min(max(end, -1e150), 1e150)} {
		if limit := l.forward.At(x); limit == y || (limit-y)*outward >= 0 && (numeric.Finite(x) || limit != l.median) {
			return limit
		}
	}
	return math.Copysign(infinity, outward)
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

func (l *image) Support() (lo, hi float64) { return l.lo, l.hi }

// border returns the x at or below which lie the draws that map to y or less
// or, if the map falls, to more than y.
func (l *image) border(y float64) float64 {
	lo, hi := l.base.Support()
	if x := l.inverse.At(y); l.base.Nature == law.Continuous && !math.IsNaN(x) {
		return x
	}
	// Rounding could put inverse(y) on the wrong side of an atom, so ask the map.
	beyond := func(x float64) float64 {
		mapped := l.forward.At(x)
		if math.IsNaN(mapped) {
			return x - l.base.Quantile(0.5)
		} else if mapped > y != l.falling {
			return 1
		}
		return -1
	}
	return numeric.NextDown(numeric.Illinois(beyond, lo, numeric.NextUp(hi)))
}

func (l *image) Tail(y float64, side law.Side) float64 {
	return l.base.Tail(l.border(y), side != law.Side(l.falling))
}

// atom returns the atom of the base that maps to y, if there is one.
func (l *image) atom(y float64) (x float64, ok bool) {
	if l.base.Nature == law.Continuous {
		return 0, false
	}
	if x = math.Round(l.inverse.At(y)); l.base.Nature != law.Integers {
		a, b := l.border(numeric.NextDown(y)), l.border(y)
		x = l.base.QuantileOf((l.base.CDF(a)+l.base.CDF(b))/2, (l.base.SF(a)+l.base.SF(b))/2)
	}
	return x, l.forward.At(x) == y && (l.base.Discrete() || l.base.Mass(x) > 0)
}

func (l *image) Mass(y float64) float64 {
	if x, ok := l.atom(y); ok {
		return l.base.Mass(x)
	}
	return 0
}

func (l *image) LogPDF(y float64) float64 {
	if x, ok := l.atom(y); ok {
		return l.base.LogPDF(x)
	}
	density := l.base.LogPDF(l.inverse.At(y))
	if l.base.Discrete() || !(density > -infinity) {
		return -infinity
	}
	if density += math.Log(math.Abs(l.slope(y))); math.IsNaN(density) && (y == l.lo || y == l.hi) {
		return l.LogPDF(y + math.Copysign(max(1e-100, 1e-15*math.Abs(y)), l.median-y)) // the limit of 0·∞
	}
	return density
}

func (l *image) Inverse(p float64, side law.Side) float64 {
	if l.falling {
		// At a tie the least y comes from the greatest x.
		if side = !side; l.base.Nature != law.Continuous {
			p = math.Nextafter(p, law.Excess(1, 0, side))
		}
	}
	x := l.base.Inverse(p, side)
	y := l.forward.At(x)
	if math.IsNaN(y) {
		l.undefined(x)
	}
	return y
}

func (l *image) Moments() (mean, variance float64) {
	return expect.Moments(l.base, func(x float64) float64 {
		if y := l.forward.At(x); !math.IsNaN(y) {
			return y
		}
		return l.median // beyond the survey, where there is no mass to speak of
	})
}
