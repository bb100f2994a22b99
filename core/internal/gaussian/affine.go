package gaussian

import (
	"math"
	"slices"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/linalg"
	"variate/core/internal/value"
)

// exampleBase is the parent in the examples of the derived Gaussians.
const exampleBase = "base = multivariateNormal(mean = [0, 0, 0], covariance = [[2, 1, 0.5], [1, 2, 0], [0.5, 0, 1]])"

// marginal is some components of a Gaussian vector, in the order listed.
var marginal = law.Family{
	Type: "marginal", Title: "Gaussian marginal", Group: law.Multivariate,
	Doc: "Some components of a Gaussian vector.",
	Params: []law.Param{
		{Name: "base", Doc: "Gaussian vector", Kind: law.Distribution},
		{Name: "indices", Doc: "components to keep, from 0", Kind: law.Numbers},
	},
	Methods: []string{pivoted},
	Example: "marginal(" + exampleBase + ", indices = [0, 2])",
	Build: func(a *law.Args) *law.Dist {
		base := a.Dist("base")
		f, parent := fieldOrGaussian(base, "marginal")
		kept, _ := splitIndices(a, base.Dim)
		if len(kept) == 0 {
			panic(fault.Arg("indices", "indices is empty; list at least one component"))
		}
		if f != nil {
			n := f.marginal(kept)
			return n.dist(pickNames(base, kept), n.showFactor)
		}
		n := parent.mapped(linalg.Selector(kept, base.Dim), linalg.Pick(parent.mean, kept))
		if parent.stated.Data != nil {
			n.stated = parent.stated.Take(kept, kept)
		}
		return n.dist(pickNames(base, kept), n.showFactor)
	},
}

// affine is AX + b for a Gaussian vector X: N(Aμ + b, AΣAᵀ).
var affine = law.Family{
	Type: "affine", Title: "Affine map of a Gaussian", Group: law.Multivariate,
	Doc: "AX + b for a Gaussian vector X.",
	Params: []law.Param{
		{Name: "base", Doc: "Gaussian vector", Kind: law.Distribution},
		{Name: "A", Doc: "matrix of the map", Kind: law.Matrix},
		{Name: "b", Doc: "shift; zeros if left out", Kind: law.Numbers, Need: law.Optional},
		{Name: "names", Doc: "names of the components; x1…xd if left out", Kind: law.Data, Need: law.Optional},
	},
	Methods: []string{pivoted},
	Example: "affine(" + exampleBase + ", A = [[1, 1, 0], [0, 1, -1]], b = [1, 0])",
	Build: func(a *law.Args) *law.Dist {
		parent := gaussianOf(a.Dist("base"), "affine")
		m := parent.readMap(a, "A")
		mean := apply(m, parent.mean)
		linalg.Axpy(mean, 1, vectorFor(a, "b", "A", m.Rows))
		n := parent.mapped(m, mean)
		// Round inputs then give round results. Where the map all but removes the
		// variance, though, this product may cancel to less than 0.
		if parent.stated.Data != nil && !n.factor.Singular() {
			n.stated = m.Times(parent.stated).TimesT(m).Symmetrise()
		}
		return n.dist(readNames(a, m.Rows), n.showFactor)
	},
}

func init() {
	law.Register(&marginal)
	law.Register(&affine)
}

// longestChain is the depth from which a derived Gaussian is restated.
const longestChain = 64

// Restate returns a spec of depth 1 for a Gaussian at the end of a long chain of
// maps and conditionings, and nil for any other distribution. Deriving from that
// keeps the specs, the memory and the draws of a filter from growing with its steps.
// It holds the root and not the covariance, so constraints still hold to rounding.
func Restate(d *law.Dist) any {
	n, ok := d.Vector.(*gaussian)
	if !ok || n.precision || d.Args.Depth < longestChain {
		return nil
	}
	a := n.density().Root()
	if a.Cols == 0 {
		a = linalg.New(d.Dim, 1)
	}
	standard := value.Of("type", "multivariateNormal", "covariance", rows(linalg.Identity(a.Cols)))
	return value.Of("type", "affine", "base", standard, "A", rows(a), "b", n.mean, "names", d.ColumnNames())
}

func readNames(a *law.Args, dim int) (names []string) {
	if !a.Has("names") {
		return nil
	}
	items := value.List("names", a.Value("names"))
	for _, item := range items {
		if name := value.Text("names", item); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if len(names) != dim || len(items) != dim {
		panic(value.Wrong("names", "a different name for each row of A", a.Value("names")))
	}
	return names
}

// mapped is the law of h·X, moved to the given mean.
func (n *gaussian) mapped(h matrix, mean []float64) *gaussian {
	a, scale := n.rootOf(h)
	return factored(mean, refactor(a, scale, n.blur))
}

func apply(m matrix, x []float64) []float64 {
	y := make([]float64, m.Rows)
	for i := range y {
		y[i] = linalg.Dot(m.Row(i), x)
	}
	return y
}

// readMap reads a matrix that is to multiply X.
func (n *gaussian) readMap(a *law.Args, name string) matrix {
	m := matrixOf(a, name)
	if m.Cols != len(n.mean) {
		panic(fault.Arg(name, "the rows of %v have length %v but the vector has dimension %v; make them match", name, m.Cols, len(n.mean)))
	}
	return m
}

// splitIndices reads the parameter indices, and lists the components left over.
func splitIndices(a *law.Args, dim int) (listed, others []int) {
	place := make([]int, dim) // in indices, from 1
	for i, x := range a.Numbers("indices") {
		if x != math.Floor(x) || x < 0 || x >= float64(dim) {
			panic(fault.Arg("indices", "indices[%v] must be a whole number from 0 to %v, not %v", i, dim-1, x))
		}
		if earlier := place[int(x)]; earlier > 0 {
			panic(fault.Arg("indices", "indices[%v] = %v repeats indices[%v]; list each component once", i, x, earlier-1))
		}
		place[int(x)], listed = i+1, append(listed, int(x))
	}
	for i := range place {
		if place[i] == 0 {
			others = append(others, i)
		}
	}
	return listed, others
}

func pickNames(base *law.Dist, indices []int) []string {
	names := make([]string, len(indices))
	for i, j := range indices {
		if names[i] = fault.Sprintf("x%v", j+1); base.Names != nil || base.Dim == 1 {
			names[i] = base.ColumnNames()[j]
		}
	}
	return names
}
