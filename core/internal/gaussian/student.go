package gaussian

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/linalg"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
)

// multivariateT is μ + Y·√(ν/W), for Y ~ N(0, S) and a chi-squared W with ν
// degrees. Its density is in proportion to (1 + (x−μ)ᵀS⁻¹(x−μ)/ν)^(−(ν+d)/2), with
// the rank for d where S is singular. See Kotz and Nadarajah, "Multivariate t
// distributions and their applications" (2004).
var multivariateT = law.Family{
	Type: "multivariateT", Title: "Multivariate t", Group: law.Multivariate,
	Doc: "A Gaussian vector with a random scale, which gives it heavy tails.",
	Params: []law.Param{
		{Name: "df", Also: "nu", Doc: "degrees of freedom", Kind: law.Positive, Slider: [2]float64{0.5, 30}},
		{Name: "location", Also: "mu loc", Doc: "centre; zeros if left out", Kind: law.Numbers, Need: law.Optional},
		{Name: "scale", Also: "sigma", Doc: "scale matrix", Kind: law.Matrix},
	},
	Methods: []string{"scale-mixture"},
	Example: "multivariateT(df = 5, location = [0, 0], scale = [[2, 1], [1, 1]])",
	R:       "mvtnorm::rmvt({N}, sigma = {scale}, df = {df}, delta = {location})",
	SciPy:   "stats.multivariate_t({location}, {scale}, df={df}, allow_singular=True)",
	Note:    "scale is not the covariance, which is scale · df/(df − 2).",
	Build: func(a *law.Args) *law.Dist {
		s := symmetric{matrix: matrixOf(a, "scale"), name: "scale"}
		location := vectorFor(a, "location", "scale", s.Rows)
		f, _ := s.factor(linalg.Count(s.Rows))
		half := max(a.Num("df")/2, math.SmallestNonzeroFloat64)
		v := &student{normal: factored(location, f), half: half, gamma: kernel.NewGamma(half, 1)}
		v.normal.stated = s.matrix
		d := v.normal.dist(nil, v.normal.showFactor)
		d.Vector, d.Sampler = v, law.WithCost(v.normal.Cost(), v)
		if d.Dim == 1 && f.Rank() == 1 {
			d.Law = law.Make("studentT", "df", a.Num("df"), "location", location[0], "scale", f.Scale[0]).Law
		}
		return d
	},
}

func init() { law.Register(&multivariateT) }

type student struct {
	normal    *gaussian
	half      float64 // of the degrees of freedom
	gamma     kernel.Gamma
	stretches scratch
}

func (v *student) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	n := v.normal
	n.normals.batches(out, len(n.mean), n.rank, func(out, z matrix) {
		stretches := v.stretches.matrix(1, z.Rows).Data
		for i := range stretches {
			kernel.FillNormal(g, z.Row(i), 0, 1, nil)
			if v.half >= 1 {
				stretches[i] = math.Sqrt(v.half / v.gamma.Draw(g))
			} else {
				stretches[i] = fast.Exp((fast.Log(v.half) - v.gamma.LogDraw(g)) / 2)
			}
		}
		n.root.push(out, z)
		for i, stretch := range stretches {
			row := out.Row(i)
			for j, y := range row {
				if row[j] = n.mean[j]; y != 0 { // the stretch may be infinite
					row[j] += y * stretch
				}
			}
		}
		if t.Wants() {
			t.Step("z", z.Data, "stretch", stretches[0])
		}
	})
}

func (v *student) Mean() []float64 {
	mean := clone(v.normal.mean)
	for i, sd := range v.normal.scale {
		if v.half <= 0.5 && sd > 0 {
			mean[i] = math.NaN()
		}
	}
	return mean
}

func (v *student) Covariance() []float64 {
	s, sd := v.normal.stated.T(), v.normal.scale
	for i := range s.Rows {
		for j := range s.Cols {
			switch x := &s.Row(i)[j]; {
			case v.half > 1:
				*x *= v.half / (v.half - 1)
			case sd[i] == 0 || sd[j] == 0:
			case v.half > 0.5 && i == j:
				*x = math.Inf(1)
			default:
				*x = math.NaN()
			}
		}
	}
	return s.Data
}

func (v *student) LogPDF(x []float64) float64 {
	n, halfRank := v.normal, float64(v.normal.rank)/2
	distance := linalg.Norm(n.whiten(x))
	falls := math.Log1p(distance / 2 * distance / v.half)
	if math.IsInf(falls, 1) { // the square overflows in a tail that still has mass
		falls = special.Log1pExp(2*math.Log(distance) - math.Ln2 - math.Log(v.half))
	}
	return special.LogGammaRatio(v.half, halfRank) - halfRank*math.Log(v.half) - n.logNormaliser() - (v.half+halfRank)*falls
}
