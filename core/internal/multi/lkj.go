package multi

import (
	"math"

	"variate/core/internal/law"
	"variate/core/internal/linalg"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
)

// lkjFamily has a density in proportion to det(R)^(η − 1) on the correlation matrices
// (Lewandowski, Kurowicka and Joe, 2009). Their onion method adds a row to the Cholesky
// factor at a time: a random direction, times the root of a beta draw. That is i normals
// and a chi draw with 2η + d − 1 − i degrees, divided by their length.
var lkjFamily = law.Family{
	Type: "lkj", Title: "LKJ correlation", Group: law.Multivariate,
	Doc: "A random correlation matrix, row-major. With eta = 1 all are equally likely.",
	Params: []law.Param{
		{Name: "dim", Doc: "number of rows", Kind: law.Natural, Slider: [2]float64{2, 10}},
		{Name: "eta", Also: "shape concentration", Doc: "larger keeps it nearer the identity", Kind: law.Positive, Need: law.Defaulted, Default: 1, Slider: [2]float64{0.1, 10}},
	},
	Methods: []string{"onion"},
	Example: "lkj(dim = 3, eta = 2)",
	Build: func(a *law.Args) *law.Dist {
		d := order("dim", a.Num("dim"))
		v := &lkj{eta: min(a.Num("eta"), 1e300)}
		v.prepare(d, func(i float64) float64 { return 2*v.eta + (float64(d-1) - i) })
		dist := v.dist(v)
		if d == 1 {
			dist.Law, dist.Nature = law.PointMass(1).Law, law.Atoms
		}
		return dist
	},
}

func init() { law.Register(&lkjFamily) }

type lkj struct {
	triangle
	eta float64
}

func (v *lkj) draw(g *rng.Gen, x []float64, t *trace.Log) {
	d, a, product := v.d, v.fill(g), v.product
	for i := range d {
		row := a[i*d:][:i+1]
		square := 0.0
		for _, z := range row {
			square += z * z
		}
		by := 1 / math.Sqrt(square)
		for j, z := range row {
			product[i*d+j] = z * by
		}
	}
	v.square(x)
	for at, r := range x {
		if r > 1 || r < -1 {
			x[at] = math.Copysign(1, r)
		}
	}
	for at := 0; at < len(x); at += d + 1 {
		x[at] = 1
	}
	if t.Wants() {
		t.Step("triangle", a, "factor", product)
	}
}

func (v *lkj) Mean() []float64 { return linalg.Identity(v.d).Data }

func (v *lkj) covariance(i, j, k, l int) float64 {
	if i != j && (i == k && j == l || i == l && j == k) {
		return 1 / (2*v.eta + float64(v.d-1))
	}
	return 0
}

func (v *lkj) LogPDF(x []float64) float64 {
	f, logDensity := v.factorPoint(x)
	if f == nil {
		return logDensity
	}
	logDensity = 2 * (v.eta - 1) * f.LogDiagonal()
	for i := range v.d {
		if math.Abs(x[i*v.d+i]-1) > offSurface {
			return math.Inf(-1)
		}
		half := float64(i) / 2
		logDensity += special.LogGammaRatio(v.eta+float64(v.d-1-i)/2, half) - half*math.Log(math.Pi)
	}
	return logDensity
}
