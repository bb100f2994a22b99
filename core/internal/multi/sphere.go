package multi

import (
	"math"
	"slices"

	"variate/core/internal/fast"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/linalg"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
)

// sphere is uniform on the unit vectors: a standard normal vector over its length
// (Muller, 1959). Its density is one over the area, 2π^(d/2)/Γ(d/2).
var sphere = law.Family{
	Type: "sphere", Title: "Uniform on a sphere", Group: law.Multivariate,
	Doc:     "A random direction: a point on the surface of the unit sphere.",
	Params:  []law.Param{{Name: "dim", Doc: "number of coordinates", Kind: law.Natural, Slider: [2]float64{1, 10}}},
	Methods: []string{"normal-direction"},
	Example: "sphere(dim = 3)",
	SciPy:   "stats.uniform_direction({dim})",
	Build:   func(a *law.Args) *law.Dist { return roundDist(a, false) },
}

// ball is uniform inside the unit sphere: a direction times U^(1/d).
var ball = law.Family{
	Type: "ball", Title: "Uniform in a ball", Group: law.Multivariate,
	Doc:     "A point inside the unit sphere.",
	Params:  []law.Param{{Name: "dim", Doc: "number of coordinates", Kind: law.Natural, Slider: [2]float64{1, 10}}},
	Methods: []string{"normal-direction"},
	Example: "ball(dim = 2)",
	Build:   func(a *law.Args) *law.Dist { return roundDist(a, true) },
}

func init() {
	law.Register(&sphere)
	law.Register(&ball)
}

type round struct {
	dim   int
	solid bool
}

func roundDist(a *law.Args, solid bool) *law.Dist {
	dim := law.Dimension("dim", int(a.Num("dim")))
	d := vectorDist(&round{dim, solid}, dim, law.Continuous, 2)
	if dim == 1 && solid {
		d.Law = law.Make("uniform", "min", -1.0, "max", 1.0).Law
	} else if dim == 1 {
		signs := law.Make("categorical", "weights", []float64{1, 1}, "values", []float64{-1, 1})
		d.Law, d.Nature = signs.Law, signs.Nature
	}
	return d
}

func (v *round) draw(g *rng.Gen, x []float64, t *trace.Log) {
	for range rng.MaxTries {
		kernel.FillNormal(g, x, 0, 1, nil)
		length, radius := math.Sqrt(linalg.Dot(x, x)), 1.0
		if length == 0 {
			continue
		}
		if v.solid {
			radius = fast.Pow(g.Open(), 1/float64(v.dim))
		}
		if t.Wants() {
			t.Step("z", x, "length", length, "radius", radius)
		}
		for i := range x {
			x[i] = x[i] / length * radius
		}
		return
	}
	panic(rng.Stuck())
}

func (v *round) Mean() []float64 { return make([]float64, v.dim) }

func (v *round) Covariance() []float64 {
	inverse := float64(v.dim)
	if v.solid {
		inverse += 2
	}
	return scaled(linalg.Identity(v.dim).Data, 1/inverse)
}

func (v *round) LogPDF(x []float64) float64 {
	if slices.ContainsFunc(x, math.IsNaN) {
		return math.NaN()
	}
	half := float64(v.dim) / 2
	logInverseArea := special.LogGamma(half) - half*math.Log(math.Pi) - math.Ln2
	switch length := linalg.Norm(x); {
	case v.solid && length <= 1+linalg.Resolution:
		return logInverseArea + math.Log(2*half)
	case !v.solid && math.Abs(length-1) <= offSurface:
		return logInverseArea
	}
	return math.Inf(-1)
}
