package multi

import (
	"math"
	"slices"

	"variate/core/internal/fault"
	"variate/core/internal/gaussian"
	"variate/core/internal/law"
	"variate/core/internal/linalg"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
	"variate/core/internal/value"
)

var wishartParams = []law.Param{
	{Name: "df", Also: "nu n", Doc: "degrees of freedom", Kind: law.Positive, Slider: [2]float64{2, 30}},
	{Name: "scale", Also: "sigma V S psi", Doc: "scale matrix", Kind: law.Matrix},
}

// wishartFamily is the law of Σ xᵢxᵢᵀ over df Gaussian vectors of covariance S = LLᵀ. A
// draw is (LA)(LA)ᵀ, where the lower triangle A has standard normals below its diagonal
// and on it chi draws with df, df − 1, … degrees (Bartlett, 1933).
var wishartFamily = law.Family{
	Type: "wishart", Title: "Wishart", Group: law.Multivariate,
	Doc:     "A random covariance matrix, row-major: the scatter of df Gaussian vectors.",
	Params:  wishartParams,
	Methods: []string{"bartlett"},
	Example: "wishart(df = 5, scale = [[2, 1], [1, 1]])",
	Build:   func(a *law.Args) *law.Dist { return wishartDist(a, false) },
}

// inverseWishartFamily is the inverse of a Wishart draw of scale S⁻¹. With the degrees
// on A's diagonal in rising order, AᵀA is a standard Wishart draw, and so the draw is
// (LA⁻¹)(LA⁻¹)ᵀ, by one triangular solve.
var inverseWishartFamily = law.Family{
	Type: "inverseWishart", Title: "Inverse Wishart", Group: law.Multivariate,
	Doc:     "A random covariance matrix, row-major, whose inverse is Wishart: the conjugate prior of a Gaussian's covariance.",
	Params:  wishartParams,
	Methods: []string{"bartlett"},
	Example: "inverseWishart(df = 8, scale = [[2, 1], [1, 1]])",
	Note:    "The mean is scale/(df − d − 1) for a d × d matrix, as in SciPy and Stan.",
	Build:   func(a *law.Args) *law.Dist { return wishartDist(a, true) },
}

func init() {
	law.Register(&wishartFamily)
	law.Register(&inverseWishartFamily)
}

type wishart struct {
	triangle
	df      float64
	scale   linalg.Matrix
	factor  *linalg.Factor
	root    linalg.Matrix // L
	inverse bool
}

func wishartDist(a *law.Args, inverse bool) *law.Dist {
	v := &wishart{df: a.Num("df"), scale: linalg.Matrix(a.Value("scale").(value.Matrix)), inverse: inverse}
	d := order("scale", float64(v.scale.Rows))
	v.factor = gaussian.Factor("scale", v.scale)
	if v.factor.Singular() {
		fault.Fail(fault.NotPositiveSemidefinite, "scale", "scale is singular: row %v depends on the others; it must be positive definite", float64(v.factor.Order[v.factor.Rank()]))
	}
	if least := float64(d - 1); v.df <= least && inverse {
		fault.Refuse("df", "df must be > %v for a scale of %v rows, not %v", least, least+1, v.df)
	} else if v.df <= least && v.df != math.Floor(v.df) {
		fault.Refuse("df", "df must be > %v for a scale of %v rows, or a whole number, not %v", least, least+1, v.df)
	}
	v.root = v.factor.L
	v.prepare(d, func(i float64) float64 {
		if inverse {
			return v.df - (float64(d-1) - i)
		}
		return v.df - i
	})
	dist := v.dist(v)
	if inverse {
		dist.Info = v.overflow
	}
	if d == 1 && inverse {
		dist.Law = law.Make("inverseGamma", "shape", v.df/2, "scale", v.scale.Data[0]/2).Law
	} else if d == 1 {
		dist.Law = law.Make("gamma", "shape", v.df/2, "scale", 2*v.scale.Data[0]).Law
	}
	return dist
}

// overflow warns if more than 1e-9 of the inverses pass the largest number. Entry i of
// the diagonal is scale[i][i] over a χ² with df − d + 1 degrees.
func (v *wishart) overflow() value.Object {
	least := float64(v.d - 1)
	shape, largest := (v.df-least)/2, slices.Max(v.scale.Data)
	share := math.Exp(shape*(math.Log(largest)-math.Ln2-math.Log(math.MaxFloat64)) - special.LogGamma(1+shape))
	if share <= 1e-9 {
		return nil
	}
	return value.Of("warning", fault.Sprintf("a share of about %v of the draws have entries beyond the largest number, which are infinite; take df further above %v, or a smaller scale",
		fault.Short(min(share, 1)), least))
}

func (v *wishart) draw(g *rng.Gen, x []float64, t *trace.Log) {
	d, a, l, product := v.d, v.fill(g), v.root.Data, v.product
	for i := range d {
		row, own := product[i*d:][:i+1], l[i*d:][:i+1]
		for j := i; j >= 0; j-- {
			// T = LA, or T·A = L, where the entries of T to the right are known.
			weights, sum, at := own, 0.0, j*d+j
			if v.inverse {
				weights = row
			}
			for _, weight := range weights[j+1:] {
				at += d
				sum += weight * a[at]
			}
			if row[j] = sum + own[j]*a[j*d+j]; v.inverse {
				row[j] = (own[j] - sum) / a[j*d+j]
			}
		}
	}
	if v.square(x); t.Wants() {
		t.Step("triangle", a, "factor", product)
	}
}

func (v *wishart) Mean() []float64 {
	if !v.inverse {
		return scaled(v.scale.Data, v.df)
	}
	room := v.df - float64(v.d) - 1
	mean := scaled(v.scale.Data, 1/room)
	for at := 0; at < len(mean) && room <= 0; at++ {
		if mean[at] = math.NaN(); at%(v.d+1) == 0 {
			mean[at] = math.Inf(1)
		}
	}
	return mean
}

func (v *wishart) covariance(i, j, k, l int) float64 {
	s := v.scale
	crossed := s.At(i, k)*s.At(j, l) + s.At(i, l)*s.At(j, k)
	switch n := v.df - float64(v.d); {
	case !v.inverse:
		return v.df * crossed
	case n > 3:
		return (2*s.At(i, j)*s.At(k, l)/(n-1) + crossed) / (n * (n - 1) * (n - 3))
	case n > 1 && (i == k && j == l || i == l && j == k):
		return math.Inf(1)
	}
	return math.NaN()
}

func (v *wishart) LogPDF(x []float64) float64 {
	d := float64(v.d)
	if v.df <= d-1 {
		fault.Fail(fault.Unsupported, "", "with df ≤ %v every draw is singular, and there is no density", d-1)
	}
	f, logDensity := v.factorPoint(x)
	if f == nil {
		return logDensity
	}
	// With the roles exchanged, the two densities have one form.
	inner, outer, extra := f, v.factor, -(d+1)*f.LogDiagonal()
	if v.inverse {
		inner, outer = outer, inner
	}
	logDensity = extra + v.df*(inner.LogDiagonal()-outer.LogDiagonal()) - v.df*d/2*math.Ln2 - d*(d-1)/4*math.Log(math.Pi)
	for j, columns := 0, inner.L.T(); j < v.d; j++ {
		w := outer.Forward(columns.Row(j))
		logDensity -= linalg.Dot(w, w)/2 + special.LogGamma((v.df-float64(j))/2)
	}
	return logDensity
}
