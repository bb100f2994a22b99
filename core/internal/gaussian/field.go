package gaussian

import (
	"math"
	"slices"

	"variate/core/internal/fault"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/linalg"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
	"variate/core/internal/value"
)

const (
	maxField = 1 << 20 // points
	// tracedUpTo is the most numbers in an array that only a trace or info shows.
	tracedUpTo = 1 << 16
)

// structure is the covariance Σ of a field, in a form that is cheap to draw from and
// to multiply by.
type structure interface {
	// width is the number of normals in one draw.
	width() int
	// push writes a centred draw, from the normals that next gives in turn.
	push(x []float64, next func(z []float64))
	// spread adds to x the columns of Σ at some points, each times its weight.
	spread(x []float64, at []int, weights []float64)
	// block is Σ among some points.
	block(at []int) matrix
	variances() []float64
	// costs are the steps in a push, and in a spread and a block of k points.
	costs(k float64) (push, spread, block float64)
}

// field is a Gaussian whose covariance is too large to form, and what is known of it.
//
// Given the values z at the points Z, a draw is X + Σ[·,Z]·S⁻¹(z − X[Z] + η), for a
// draw X of the prior, noise η, and S = Σ[Z,Z] + Var η. Only S is factored, since
// the conditional covariance has neither a circulant nor a sparse form.
type field struct {
	structure
	mean []float64 // of the prior
	info func() value.Object

	at            []int
	values, noise []float64 // the noise is a standard deviation
	r             *linalg.Factor
	kept          []int // the points that the result has, or nil for all

	whole scratch
}

func (f *field) size() int {
	if f.kept != nil {
		return len(f.kept)
	}
	return len(f.mean)
}

func (f *field) dist(bytes int) *law.Dist {
	push, spread, _ := f.costs(float64(len(f.at)))
	if f.at != nil {
		push += spread + float64(len(f.at)*len(f.at))/10
	}
	d := &law.Dist{Vector: f, Sampler: law.WithCost(push, f), Dim: f.size(), Info: f.info, Bytes: bytes + 24*len(f.mean)}
	if d.Dim == 1 {
		d.Law = law.Make("normal", "mean", f.Mean()[0], "sd", math.Sqrt(f.Variances()[0])).Law
	}
	return d
}

func (f *field) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	var normals []float64
	show := t.Wants() && f.at == nil && f.width() <= tracedUpTo
	f.draws(out, t, func(z []float64) {
		if kernel.FillNormal(g, z, 0, 1, nil); show {
			normals = append(normals, z...)
		}
	})
	if show {
		t.Step("z", normals)
	}
}

// Uniforms implements law.Mapped.
func (f *field) Uniforms() int { return f.width() + len(f.at) }

// FromUniforms implements law.Mapped.
func (f *field) FromUniforms(out, u []float64) {
	toNormals(u)
	f.draws(out, nil, func(z []float64) { u = u[copy(z, u):] })
}

func (f *field) draws(out []float64, t *trace.Log, next func(z []float64)) {
	for dim := f.size(); len(out) > 0; out = out[dim:] {
		x := out[:dim]
		if f.kept != nil {
			x = f.whole.matrix(1, len(f.mean)).Data
		}
		f.push(x, next)
		linalg.Axpy(x, 1, f.mean)
		if f.at != nil {
			noise := make([]float64, len(f.at))
			next(noise)
			f.correct(x, noise, t)
		}
		for i, point := range f.kept {
			out[i] = x[point]
		}
	}
}

// correct applies the update to x, with standard normals for the noise.
func (f *field) correct(x, noise []float64, t *trace.Log) {
	residual := clone(f.values)
	for i, point := range f.at {
		noise[i] *= f.noise[i]
		residual[i] += noise[i] - x[point]
	}
	weights := f.unwhiten(f.r.Forward(residual))
	if t.Wants() {
		t.Step("prior", x, "noise", noise, "residual", residual, "weights", weights)
	}
	f.spread(x, f.at, weights)
	f.pin(x, f.values)
}

// unwhiten turns R⁻¹b into S⁻¹b, overwriting it.
func (f *field) unwhiten(w []float64) []float64 {
	f.r.Backward(w)
	weights := make([]float64, len(f.at))
	for i, x := range w {
		weights[f.r.Order[i]] = x
	}
	return weights
}

// pin sets x at the points that are known with no noise.
func (f *field) pin(x, to []float64) {
	for i, point := range f.at {
		if f.noise[i] == 0 {
			x[point] = to[i]
		}
	}
}

// pick returns the part of the whole field that the result has.
func (f *field) pick(x []float64) []float64 {
	if f.kept == nil {
		return x
	}
	return linalg.Pick(x, f.kept)
}

// points returns the places in the whole field of some components of the result.
func (f *field) points(indices []int) []int {
	points := append([]int{}, indices...)
	for i := 0; f.kept != nil && i < len(points); i++ {
		points[i] = f.kept[points[i]]
	}
	return points
}

// afford refuses work of over a minute or so.
func afford(steps float64, what string) {
	if steps > 5e9 {
		fault.Fail(fault.Limit, "", what+" would take about %v steps, and the limit is 5e9; use fewer points", math.Round(steps))
	}
}

// among is the prior's covariance among some points.
func (f *field) among(points []int) matrix {
	_, _, steps := f.costs(float64(law.Dimension("indices", len(points))))
	afford(steps, "the covariance among these points of the field")
	return f.block(points)
}

// given conditions on more values, and keeps the listed components.
func (f *field) given(indices []int, values, noise []float64, kept []int) *law.Dist {
	c := *f
	if c.whole = nil; len(kept) < f.size() {
		c.kept = f.points(kept)
	}
	if len(indices) == 0 {
		return c.dist(0)
	}
	c.at, c.values, c.noise = slices.Concat(f.at, f.points(indices)), slices.Concat(f.values, values), slices.Concat(f.noise, noise)
	s := c.among(c.at)
	for i, sd := range c.noise {
		s.Row(i)[i] += sd * sd
	}
	r, off, _ := linalg.PivotedCholesky(s)
	expected := linalg.Pick(c.mean, c.at)
	implied := expected[off]
	if r != nil {
		var surprise []float64
		surprise, off, implied = r.Whiten(c.values, expected)
		// S was formed, so a pivot this small is mostly rounding. No value may rest on it.
		for i, w := range surprise {
			if row, pivot := r.Order[i], r.L.At(i, i); off < 0 && pivot < 9e-7*r.Scale[row] && math.Abs(w) > 30 {
				off, implied = row, c.values[row]-w*pivot
			}
		}
	}
	if off >= 0 {
		name := fault.Sprintf("values[%v]", off-len(f.at))
		if off < len(f.at) {
			name = "an earlier value"
		}
		refusal := lostToRounding(name, c.values[off], implied, max(1e-12, 7e-15*float64(s.Rows))*slices.Max(s.Data))
		if s.At(off, off) == 0 || slices.Index(c.at, c.at[off]) < off {
			refusal = contradiction(name, c.values[off], implied)
		}
		panic(refusal.With("index", max(off-len(f.at), 0)))
	}
	c.r = r
	return c.dist(8 * len(s.Data))
}

// marginal is the dense law of some components.
func (f *field) marginal(indices []int) *gaussian {
	law.Dimension("indices", len(indices))
	points, rows := f.points(indices), make([]int, len(f.at))
	for i, point := range f.at {
		if rows[i] = slices.Index(points, point); rows[i] < 0 {
			rows[i], points = len(points), append(points, point)
		}
	}
	s := symmetric{matrix: f.among(points), name: "the field's covariance"}
	factor, _ := s.factor(nil)
	n := factored(linalg.Pick(f.mean, points), factor)
	if n.stated = s.matrix; f.at == nil {
		return n
	}
	n = newUpdate(n, linalg.Selector(rows, len(points)), f.values, independentNoise(f.noise), linalg.Count(len(points))).posterior
	return n.mapped(linalg.Selector(linalg.Count(len(indices)), len(points)), n.mean[:len(indices)])
}

func (f *field) Mean() []float64 {
	mean := clone(f.mean)
	if f.at != nil {
		f.correct(mean, make([]float64, len(f.at)), nil)
	}
	return f.pick(mean)
}

func (f *field) Covariance() []float64 {
	law.SquareFor(f.size())
	all := linalg.Count(f.size())
	if f.at == nil {
		return f.among(all).Data
	}
	return f.marginal(all).Covariance()
}

// Variances takes from the prior's the square of each column of Σ[·,Z]·R⁻ᵀ.
func (f *field) Variances() []float64 {
	if f.at == nil {
		return f.variances()
	}
	_, steps, _ := f.costs(float64(len(f.at)))
	afford(steps*float64(f.r.Rank()), "the conditional variance at every point")
	variances, column := f.variances(), make([]float64, len(f.mean))
	for j := range f.r.Rank() {
		clear(column)
		f.spread(column, f.at, f.unwhiten(linalg.Selector([]int{j}, f.r.Rank()).Data))
		for i, x := range column {
			variances[i] = max(variances[i]-x*x, 0)
		}
	}
	f.pin(variances, make([]float64, len(f.at)))
	return f.pick(variances)
}

func (f *field) LogPDF(x []float64) float64 {
	m, ok := f.structure.(*markov)
	if !ok || f.at != nil {
		fault.Fail(fault.Unsupported, "", "the density of this field needs its dense covariance; take a marginal of up to %v points first", fault.MaxDimension)
	}
	return m.logPDF(x, f.mean)
}
