// Package gaussian holds the Gaussian vectors and fields, with their marginals,
// maps and conditionals, and the multivariate t, which stretches one.
package gaussian

import (
	"math"
	"slices"

	_ "variate/core/internal/dist" // a vector of one component borrows a univariate law
	"variate/core/internal/fault"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/linalg"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
	"variate/core/internal/value"
)

// gaussian is the law of mean + A·Z. Everything derived from it works on the
// root A and not on the covariance, where differences cancel: so a derived
// covariance is never indefinite, and a constraint holds to rounding.
type gaussian struct {
	mean []float64
	root root
	rank int
	// Rounding leaves row i of the root uncertain by blur·scale[i].
	scale []float64
	blur  float64

	stated    matrix         // the covariance, where it is known without the root
	factor    *linalg.Factor // of the covariance or the precision; made on first use
	precision bool           // which of the two

	logVolume float64 // log √det of the covariance, on its subspace
	hasVolume bool

	// record writes the steps of the draw x, which the normals z gave.
	record  func(t *trace.Log, z, x []float64)
	normals scratch
}

// factored returns the Gaussian whose covariance has the factor f.
func factored(mean []float64, f *linalg.Factor) *gaussian {
	return &gaussian{mean: mean, root: newProduct(f.L, f.Order), rank: f.Rank(), scale: f.Scale, blur: f.Blur, factor: f}
}

// refactor makes the factor of a·aᵀ, overwriting a, whose rows are uncertain by
// blur·scale.
func refactor(a matrix, scale []float64, blur float64) *linalg.Factor {
	f, _ := linalg.LQ(a, scale, blur, linalg.ByLength)
	// The scales must follow the lengths, or along a chain of maps they would
	// outgrow them. At full rank nothing was judged to be 0, so the past is moot.
	room := 0x1p20
	if !f.Singular() {
		room, f.Blur = 1, linalg.Resolution
	}
	f.Scale = clone(scale)
	for i, row := range f.Order {
		if length := linalg.Norm(f.L.Row(i)); length > 0 {
			f.Scale[row] = min(scale[row], room*length)
		}
	}
	return f
}

// rootOf returns a root for h·X, and the scale of each of its rows.
func (n *gaussian) rootOf(h matrix) (a matrix, scale []float64) {
	a, scale = n.root.pull(h), make([]float64, h.Rows)
	terms := make([]float64, h.Cols)
	for i := range scale {
		for j, x := range h.Row(i) {
			terms[j] = x * n.scale[j]
		}
		scale[i] = max(linalg.Norm(terms), linalg.Norm(a.Row(i)))
	}
	return a, scale
}

//go:noinline
func (n *gaussian) dense() (a matrix, scale []float64) {
	return n.rootOf(linalg.Identity(len(n.mean)))
}

func (n *gaussian) density() *linalg.Factor {
	if n.factor == nil {
		a, scale := n.dense()
		n.factor = refactor(a, scale, n.blur)
	}
	return n.factor
}

func (n *gaussian) Mean() []float64 { return n.mean }

func (n *gaussian) Covariance() []float64 {
	if n.stated.Data != nil {
		return n.stated.Data
	}
	a, scale := n.dense()
	for i, size := range scale {
		if linalg.Norm(a.Row(i)) <= linalg.Resolution*size {
			clear(a.Row(i))
		}
	}
	return a.TimesT(a).Data
}

// whiten returns a vector whose square is (x − μ)ᵀΣ⁻¹(x − μ). That is infinite
// off the subspace.
func (n *gaussian) whiten(x []float64) []float64 {
	if slices.ContainsFunc(x, math.IsNaN) {
		return []float64{math.NaN()}
	}
	f, w, off := n.density(), clone(x), -1
	if n.precision {
		linalg.Axpy(w, -1, n.mean)
		w = linalg.AsRow(linalg.Pick(w, f.Order)).Times(f.L).Data
	} else {
		w, off, _ = f.Whiten(x, n.mean)
	}
	if off >= 0 || !finite(x) || !finite(w) {
		return []float64{math.Inf(1)}
	}
	return w
}

func (n *gaussian) mahalanobis(x []float64) float64 {
	w := n.whiten(x)
	return linalg.Dot(w, w)
}

// logNormaliser is log √det(2πΣ), where a singular Σ has the product of its
// eigenvalues above 0 for a determinant.
func (n *gaussian) logNormaliser() float64 {
	f := n.density()
	if !n.hasVolume {
		square := f
		if f.Singular() {
			least := make([]float64, f.Rank())
			for i := range least {
				least[i] = f.L.At(i, i)
			}
			square, _ = linalg.LQ(f.L.T(), least, 0, linalg.InOrder)
		}
		if n.logVolume, n.hasVolume = square.LogDiagonal(), true; n.precision {
			n.logVolume = -n.logVolume
		}
	}
	return n.logVolume + float64(f.Rank())*special.LogSqrt2Pi
}

func (n *gaussian) LogPDF(x []float64) float64 { return -n.mahalanobis(x)/2 - n.logNormaliser() }

// Mahalanobis returns the squared form (x − μ)ᵀΣ⁻¹(x − μ) of a Gaussian vector.
func Mahalanobis(d *law.Dist) func(x []float64) float64 {
	return gaussianOf(d, "mahalanobis").mahalanobis
}

// Dense reports whether d is a Gaussian vector that is not a field.
func Dense(d *law.Dist) bool {
	_, is := d.Vector.(*gaussian)
	return is
}

// fieldOrGaussian gives d as the one that it is, and nil for the other.
func fieldOrGaussian(d *law.Dist, operation string) (*field, *gaussian) {
	if f, isField := d.Vector.(*field); isField {
		return f, nil
	}
	return nil, gaussianOf(d, operation)
}

func gaussianOf(d *law.Dist, operation string) *gaussian {
	n, ok := d.Vector.(*gaussian)
	if _, isField := d.Vector.(*field); isField {
		fault.Fail(fault.Unsupported, "", operation+" needs the dense covariance, which a field does not form; take a marginal of up to %v points first", fault.MaxDimension)
	}
	if !ok {
		panic(fault.New(fault.Unsupported, "%v needs a Gaussian vector, such as a multivariateNormal, not a %v", operation, d.Args.Family.Type))
	}
	return n
}

func (n *gaussian) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	n.normals.batches(out, len(n.mean), n.root.width(), func(out, z matrix) {
		kernel.FillNormal(g, z.Data, 0, 1, nil)
		n.push(out, z)
		if n.record == nil && t.Wants() {
			t.Step("z", z.Data)
		} else if t.Wants() {
			n.record(t, z.Data, out.Data)
		}
	})
}

// push writes the draws that the normals z give.
func (n *gaussian) push(out, z matrix) {
	n.root.push(out, z)
	j, mean := 0, n.mean
	for i := range out.Data {
		out.Data[i] += mean[j]
		if j++; j == len(mean) {
			j = 0
		}
	}
}

// Uniforms implements law.Mapped. A constant ignores the one that it asks for.
func (n *gaussian) Uniforms() int { return max(n.root.width(), 1) }

// FromUniforms implements law.Mapped.
func (n *gaussian) FromUniforms(out, u []float64) {
	toNormals(u)
	count := len(out) / len(n.mean)
	n.push(matrix{Rows: count, Cols: len(n.mean), Data: out}, matrix{Rows: count, Cols: n.Uniforms(), Data: u})
}

func toNormals(u []float64) {
	for i, p := range u {
		u[i] = special.NormalQuantile(p)
	}
}

func (n *gaussian) Cost() float64 { return float64(len(n.mean)+20) * float64(n.root.width()+20) / 20 }

// shownUpTo is the largest dimension at which info holds matrices.
const shownUpTo = 32

// dist completes a distribution. The extra fields of its info are made on demand.
func (n *gaussian) dist(names []string, extra func() value.Object) *law.Dist {
	dim := len(n.mean)
	if !finite(n.mean) || !finite(n.scale) {
		panic(fault.New(fault.BadArgument, "the mean or the spread of the result overflows; rescale the inputs"))
	}
	d := &law.Dist{Vector: n, Sampler: n, Dim: dim, Names: names, Bytes: 12 * dim * n.root.width()}
	d.Info = func() value.Object {
		info := value.Of("rank", n.rank)
		if dim <= shownUpTo {
			info = append(info, extra()...)
		}
		return info
	}
	if n.rank == 0 {
		d.Nature = law.Atoms
	}
	if dim == 1 {
		a, _ := n.dense()
		d.Law = law.Make("normal", "mean", n.mean[0], "sd", float64(n.rank)*linalg.Norm(a.Data)).Law
	}
	return d
}

//go:noinline
func rows(m matrix) []any {
	list := make([]any, m.Rows)
	for i := range list {
		list[i] = m.Row(i)
	}
	return list
}

// showFactor gives the matrix that a draw multiplies by, or solves with.
func (n *gaussian) showFactor() value.Object {
	if s, ok := n.root.(*solution); ok {
		return value.Of("factor", rows(s.factor.Root()))
	}
	a, _ := n.dense()
	return value.Of("factor", rows(a))
}
