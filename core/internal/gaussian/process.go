package gaussian

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/formula"
	"variate/core/internal/law"
	"variate/core/internal/linalg"
	"variate/core/internal/value"
)

// gaussianProcess is the multivariate normal with the covariance kernel(s, t)
// between the points s and t. A smooth kernel on close points gives a singular
// matrix, which is sampled on its subspace with nothing added to the diagonal.
var gaussianProcess = law.Family{
	Type: "gaussianProcess", Title: "Gaussian process", Group: law.Multivariate,
	Doc: "A random function, at the given points.",
	Params: []law.Param{
		{Name: "points", Doc: "where the function is drawn", Kind: law.Numbers},
		{Name: "kernel", Doc: "covariance, in s and t", Kind: law.Formula},
		{Name: "mean", Also: "mu loc", Doc: "a number, one for each point, or a formula in t", Kind: law.Data, Need: law.Optional},
		{Name: "params", Doc: "constants of the formulas", Kind: law.Constants, Need: law.Optional},
	},
	Methods: factorisations,
	Example: `gaussianProcess(points = [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1], kernel = "exp(-(s - t)^2 / 0.08)")`,
	Build: func(a *law.Args) *law.Dist {
		points := a.Numbers("points")
		dim := law.Dimension("points", len(points))
		mean := processMean(a, points)
		kernel := formula.Read("kernel", a.Value("kernel"), a.Value("params"), "s", "t")
		s, first := &symmetric{linalg.New(dim, dim), "kernel", points}, make([]float64, dim)
		for i, point := range points {
			for j := range first {
				first[j] = point
			}
			kernel.Eval(s.Row(i), first, points)
			if j := notFinite(s.Row(i)); j >= 0 {
				s.refuse(fault.BadArgument, i, j, "%v, but a covariance must be finite", s.entry(i, j))
			}
		}
		clearFixedPoints(s.matrix)
		d := normalDist(a, mean, s)
		d.Bytes += 8 * dim * dim
		return d
	},
}

func init() { law.Register(&gaussianProcess) }

// clearFixedPoints sets to 0 the rows and columns where a kernel has cancelled to no
// variance and left only rounding, as at the end of a Brownian bridge. The
// components of a process share one unit, so the largest variance shows what that is.
func clearFixedPoints(m matrix) {
	rounding := 0.0
	for i := range m.Rows {
		rounding = max(rounding, 0x1p-46*m.At(i, i))
	}
	for i := range m.Rows {
		fixed := m.At(i, i) <= 0
		for j := 0; fixed && j < m.Cols; j++ {
			fixed = max(math.Abs(m.At(i, j)), math.Abs(m.At(j, i))) <= rounding
		}
		for j := 0; fixed && j < m.Cols; j++ {
			m.Row(i)[j], m.Row(j)[i] = 0, 0
		}
	}
}

func processMean(a *law.Args, points []float64) []float64 {
	switch a.Value("mean").(type) {
	case string, value.Function:
		mean := make([]float64, len(points))
		formula.Arg(a, "mean").Eval(mean, points)
		if i := notFinite(mean); i >= 0 {
			panic(fault.Arg("mean", "mean is %v at %v, but must be finite", mean[i], points[i]))
		}
		return mean
	}
	return oneOrEach(a, "mean", "points", len(points))
}
