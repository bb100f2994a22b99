package gaussian

import (
	"math"
	"slices"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/linalg"
	"variate/core/internal/trace"
	"variate/core/internal/value"
)

const (
	cholesky     = "cholesky"
	pivoted      = "pivoted-cholesky"
	spectral     = "spectral"
	conditionals = "conditionals"
)

var factorisations = []string{cholesky, pivoted, spectral, conditionals}

// multivariateNormal has the density exp(−(x−μ)ᵀΣ⁻¹(x−μ)/2)/√det(2πΣ). A singular
// Σ gives that law on its subspace, with the pseudo-inverse and the product of
// the eigenvalues above 0. A precision Σ⁻¹ must be positive definite. On pivoting,
// see Higham, "Analysis of the Cholesky decomposition of a semi-definite
// matrix" (1990).
var multivariateNormal = law.Family{
	Type: "multivariateNormal", Title: "Multivariate normal", Group: law.Multivariate,
	Doc: "A Gaussian vector, from its covariance or its precision.",
	Params: []law.Param{
		{Name: "mean", Also: "mu loc", Doc: "mean vector; zeros if left out", Kind: law.Numbers, Need: law.Optional},
		{Name: "covariance", Also: "sigma cov", Doc: "covariance matrix", Kind: law.Matrix, Need: law.Optional},
		{Name: "precision", Doc: "inverse of the covariance", Kind: law.Matrix, Need: law.Optional},
	},
	Methods: factorisations,
	Example: "multivariateNormal(mean = [0, 0], covariance = [[2, 1], [1, 1]])",
	Names:   "MVN MvNormal N Normal",
	R:       "MASS::mvrnorm({N}, {mean}, {covariance})",
	SciPy:   "stats.multivariate_normal({mean}, {covariance}, allow_singular=True)",
	Build: func(a *law.Args) *law.Dist {
		name := a.OneOf("covariance", "precision")
		s := &symmetric{matrix: matrixOf(a, name), name: name}
		return normalDist(a, vectorFor(a, "mean", name, s.Rows), s)
	},
}

func init() { law.Register(&multivariateNormal) }

func matrixOf(a *law.Args, name string) matrix { return matrix(a.Value(name).(value.Matrix)) }

// vectorFor reads a vector with an entry for each of the n rows of another
// parameter. Left out, it is zeros.
func vectorFor(a *law.Args, name, other string, n int) []float64 {
	if !a.Has(name) {
		return make([]float64, n)
	}
	return sized(name, a.Numbers(name), other, n)
}

// oneOrEach is vectorFor where one number may stand for all.
func oneOrEach(a *law.Args, name, other string, n int) []float64 {
	switch v := a.Value(name).(type) {
	case nil:
		return make([]float64, n)
	case float64:
		return slices.Repeat([]float64{value.Finite(name, v)}, n)
	default:
		return sized(name, value.Numbers(name, v, false), other, n)
	}
}

func sized(name string, xs []float64, other string, n int) []float64 {
	if len(xs) != n {
		panic(fault.Arg(name, "%v has length %v but %v has length %v; make them match", name, len(xs), other, n))
	}
	return xs
}

// normalDist builds a Gaussian by the method in a, which it resolves.
func normalDist(a *law.Args, mean []float64, s *symmetric) *law.Dist {
	precision, order := s.name == "precision", linalg.Count(s.Rows)
	switch {
	case a.Method == pivoted:
		order = nil
	case a.Method == conditionals && precision:
		slices.Reverse(order) // back substitution then starts at the first component
	}
	f, didPivot := s.factor(order)
	if didPivot && !a.Chosen {
		a.Method = pivoted
	}
	var n *gaussian
	if precision {
		n = fromPrecision(mean, f, didPivot && a.Method == conditionals)
	} else {
		n = factored(mean, f)
		n.stated = s.matrix
		if didPivot && (a.Method == cholesky || a.Method == conditionals) {
			f, _ = linalg.LQ(f.Root(), f.Scale, linalg.Resolution, linalg.InOrder)
			n.root = newProduct(f.L, f.Order)
		}
	}
	switch a.Method {
	case spectral:
		eigenvalues := n.toPrincipalAxes()
		return n.dist(nil, func() value.Object { return append(n.showFactor(), value.Of("eigenvalues", eigenvalues)...) })
	case conditionals:
		n.record = conditionalSteps(f, precision)
	}
	return n.dist(nil, n.showFactor)
}

func fromPrecision(mean []float64, f *linalg.Factor, outOfOrder bool) *gaussian {
	if f.Singular() || outOfOrder {
		row := f.Order[min(f.Rank(), len(mean)-1)]
		panic(fault.New(fault.NotPositiveSemidefinite, "precision is singular: row %v depends on the others, so some direction has infinite variance; a precision must be positive definite", row).For("precision"))
	}
	// The sd of each component given all the others stands in for its own.
	scale := make([]float64, len(mean))
	for i := range scale {
		scale[i] = 1 / f.Scale[i]
	}
	return &gaussian{mean: mean, root: newSolution(f), rank: len(mean), scale: scale, blur: f.Blur, factor: f, precision: true}
}

// maxSpectral bounds the rank for the spectral method, whose set-up takes tens
// of times as long as Cholesky's.
const maxSpectral = 1024

// toPrincipalAxes makes the root U·√Λ, and returns Λ falling. It turns the
// triangular root by the eigenvectors of LᵀL. Those of Σ itself would give the
// same, but lose every variance below 1e-16 of the largest.
func (n *gaussian) toPrincipalAxes() []float64 {
	if n.rank > maxSpectral {
		panic(fault.New(fault.Limit, `the spectral method takes a rank up to %v, not %v; use "cholesky", which gives the same law`, maxSpectral, n.rank).For("method"))
	}
	lt := n.factor.L.T()
	normalise(lt.Data)
	_, turn := linalg.Eigen(lt.TimesT(lt))
	axes, order := linalg.New(n.rank, len(n.mean)), linalg.Count(n.rank)
	n.root.push(axes, turn)
	if !n.precision {
		slices.Reverse(order)
	}
	eigenvalues := make([]float64, len(n.mean))
	for i, from := range order {
		axis := axes.Row(from)
		eigenvalues[i] = linalg.Dot(axis, axis)
		// The sign is free. Fix it by the first large entry, which rounding cannot change.
		large := math.Sqrt(eigenvalues[i]/float64(len(axis))) * 0.618
		if at := slices.IndexFunc(axis, func(x float64) bool { return math.Abs(x) >= large }); at >= 0 {
			linalg.Scale(axis, math.Copysign(1, axis[at]))
		}
	}
	all := linalg.Count(len(n.mean))
	n.root = newProduct(axes.T().Take(all, order), all)
	return eigenvalues
}

// conditionalSteps records each component with its law given those before it.
// A triangular root is that very sequence: its diagonal holds the conditional
// standard deviations, and the rest of a row gives the conditional mean.
func conditionalSteps(f *linalg.Factor, precision bool) func(t *trace.Log, z, x []float64) {
	return func(t *trace.Log, z, x []float64) {
		for i := 0; i < len(x) && t.Wants(); i++ {
			var sd, own float64
			if j := slices.Index(f.Order, i); j < len(z) {
				if sd, own = f.L.At(j, j), z[j]; precision {
					sd = 1 / sd
				}
			}
			t.Step("index", i, "mean", x[i]-sd*own, "sd", sd, "z", own, "x", x[i])
		}
	}
}
