package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/mimic"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
)

// The normal law has density exp(−z²/2)/(sd·√(2π)), with z = (x − mean)/sd. An sd
// of 0 gives the point mass.
//
// The methods are those of Marsaglia and Tsang (2000), Box and Muller (1958),
// Marsaglia and Bray (1964), and R's default, which is inversion.
var normalFamily = law.Family{
	Type: "normal", Title: "Normal", Group: law.ContinuousFamily,
	Doc: "The bell curve, which sums of many small independent effects approach.",
	Params: []law.Param{
		{Name: "mean", Also: "mu loc", Doc: "centre", Role: law.Location, Kind: law.Real, Need: law.Defaulted, Slider: [2]float64{-5, 5}},
		{Name: "sd", Also: "sigma std stdev scale", Doc: "standard deviation", Role: law.Scale, Kind: law.NonNegative, Need: law.Defaulted, Default: 1, Slider: [2]float64{0.1, 5}},
	},
	Methods: []string{"ziggurat", "box-muller", "polar", "r"},
	Example: "normal(mean = 0, sd = 1)",
	Names:   "N Norm Gaussian Gauss",
	Calls: []string{
		"(mean, variance² var sigma2): sd = sqrt(variance)",
		"(mean, *, precision tau): sd = 1/sqrt(precision)",
		"rnorm normrnd stats.norm random.normal(mean, sd)",
	},
	Density: "dnorm(x, mean, sd)",
	R:       "rnorm({N}, {mean}, {sd})",
	SciPy:   "stats.norm(loc={mean}, scale={sd})",
	D3:      "d3.randomNormal({mean}, {sd})",
	Note:    "Takes the standard deviation, not the variance.",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		if v[1] == 0 {
			return law.Declined()
		}
		return v[0] + float64(v[1]*kernel.Normal(g))
	},
	Batch: kernel.BatchNormal,
	DrawR: func(g *rng.Gen, v *law.Values) float64 {
		if v[1] == 0 {
			return law.Declined()
		}
		return v[0] + float64(v[1]*mimic.RNormal(g))
	},
	DrawNumPy: func(g *rng.Gen, v *law.Values) float64 { return v[0] + float64(v[1]*mimic.NumPyNormal(g)) },
	Build:     buildNormal,
}

func init() { law.Register(&normalFamily) }

func buildNormal(a *law.Args) *law.Dist {
	n := &normal{a.Num("mean"), a.Num("sd")}
	if n.sd == 0 {
		return law.PointMass(n.mean)
	}
	d := &law.Dist{Law: n, Structure: n}
	switch a.Method {
	case "ziggurat":
		d.Sampler = n
	case "box-muller":
		d.Sampler = n.fromPairs(boxMuller)
	case "polar":
		d.Sampler = n.fromPairs(polarPair)
	case "r":
		d.Sampler = law.Each(n.asR)
	}
	return d
}

type normal struct{ mean, sd float64 }

func (n *normal) MeanAndSD() (mean, sd float64) { return n.mean, n.sd }

func (n *normal) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	kernel.FillNormal(g, out, n.mean, n.sd, t)
}

func (n *normal) FromWord(w uint64) (float64, bool) {
	z, enough := kernel.NormalFromWord(w)
	return n.mean + n.sd*z, enough
}

// fromPairs uses both normals of each pair. The generator holds the second, so
// that it is saved with the state and never outlives a seed.
func (n *normal) fromPairs(pair func(*rng.Gen, *trace.Log) (z1, z2 float64)) law.Each {
	return func(g *rng.Gen, t *trace.Log) float64 {
		z, spare := g.TakeSpare()
		if !spare {
			var z2 float64
			z, z2 = pair(g, t)
			g.KeepSpare(z2)
		} else if t.Wants() {
			t.Step("spare", true, "z2", z)
		}
		return n.at(z)
	}
}

func boxMuller(g *rng.Gen, t *trace.Log) (z1, z2 float64) {
	u1, u2 := g.Open(), g.Open()
	radius, angle := math.Sqrt(-2*fast.Log(u1)), 2*math.Pi*u2
	z1, z2 = radius*math.Cos(angle), radius*math.Sin(angle)
	if t.Wants() {
		t.Step("u1", u1, "u2", u2, "radius", radius, "angle", angle, "z1", z1, "z2", z2)
	}
	return z1, z2
}

// polarPair takes the angle and the radius from a point of the unit disc, which
// saves the sine and the cosine.
func polarPair(g *rng.Gen, t *trace.Log) (z1, z2 float64) {
	for range rng.MaxTries {
		u1, u2 := g.Open(), g.Open()
		v1, v2 := 2*u1-1, 2*u2-1
		s := v1*v1 + v2*v2
		if s > 0 && s < 1 {
			stretch := math.Sqrt(-2 * fast.Log(s) / s)
			z1, z2 = v1*stretch, v2*stretch
			if t.Wants() {
				t.Step("u1", u1, "u2", u2, "v1", v1, "v2", v2, "s", s, "accepted", true, "z1", z1, "z2", z2)
			}
			return z1, z2
		}
		if t.Wants() {
			t.Step("u1", u1, "u2", u2, "v1", v1, "v2", v2, "s", s, "accepted", false)
		}
		t.Reject()
	}
	panic(rng.Stuck())
}

// asR is mimic.RNormal, step by step.
func (n *normal) asR(g *rng.Gen, t *trace.Log) float64 {
	u1, u2 := g.Open(), g.Open()
	u := mimic.RFineUniform(u1, u2)
	z := special.NormalQuantileAsR(u)
	if t.Wants() {
		t.Step("u1", u1, "u2", u2, "u", u, "z", z)
	}
	return n.at(z)
}

// at is the value whose standard score is z; the conversion keeps it unfused.
func (n *normal) at(z float64) float64 { return n.mean + float64(n.sd*z) }

func (n *normal) score(x float64) float64 {
	if gap := x - n.mean; !math.IsInf(gap, 0) {
		return gap / n.sd
	}
	return x/n.sd - n.mean/n.sd
}

func (*normal) Support() (lo, hi float64) { return math.Inf(-1), math.Inf(1) }

func (n *normal) LogPDF(x float64) float64 { return special.NormalLogPDF(n.score(x)) - fast.Log(n.sd) }

// PDF avoids the logarithm of sd, unless the bell would underflow without it.
func (n *normal) PDF(x float64) float64 {
	if z := n.score(x); math.Abs(z) < 37 {
		return math.Exp(-z*z/2) * (1 / (math.Sqrt2 * math.SqrtPi)) / n.sd
	}
	return math.Exp(n.LogPDF(x))
}

func (n *normal) Tail(x float64, side law.Side) float64 {
	return special.NormalCDF(-outward(side) * n.score(x))
}

func (n *normal) LogTail(x float64, side law.Side) float64 {
	return special.NormalLogCDF(-outward(side) * n.score(x))
}

func (n *normal) Inverse(p float64, side law.Side) float64 {
	return n.at(-outward(side) * special.NormalQuantile(p))
}

func (n *normal) Moments() (mean, variance float64) { return n.mean, n.sd * n.sd }

func (n *normal) Quickly(f law.Function, xs []float64) int {
	if !special.Ordinary(n.sd) {
		return 0
	}
	const reach = 30 // within which the density is an ordinary number
	mean, sd, sign := n.mean, n.sd, 1.0
	if f == law.SF || f == law.ISF {
		sign = -1
	}
	switch f {
	case law.PDF:
		peak := 1 / (math.Sqrt2 * math.SqrtPi) / sd
		for i, x := range xs {
			z := (x - mean) / sd
			if !(math.Abs(z) < reach) {
				return i
			}
			xs[i] = peak * fast.Grow(fast.Reduce(-0.5*z*z))
		}
	case law.LogPDF:
		logSD := fast.Log(sd)
		for i, x := range xs {
			xs[i] = special.NormalLogPDF((x-mean)/sd) - logSD
		}
	case law.CDF, law.SF:
		for i, x := range xs {
			xs[i] = special.QuickNormalCDF(sign * (x - mean) / sd)
		}
	case law.Quantile, law.ISF:
		for i, p := range xs {
			if !(p > 0 && p < 1) {
				return i
			}
			xs[i] = n.at(sign * special.NormalQuantile(p))
		}
	default:
		return 0
	}
	return len(xs)
}
