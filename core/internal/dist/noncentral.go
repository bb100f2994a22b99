package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/rng"
	"variate/core/internal/special"
)

const composition = "composition"

var ncpParam = law.Param{Name: "ncp", Doc: "noncentrality", Kind: law.NonNegative, Slider: [2]float64{0, 30}}

// checkResolved refuses to evaluate a noncentral law whose size is so great that
// doubles cannot place its terms. Drawing has no such limit.
func checkResolved(name string, size float64) {
	if size > 1e20 {
		panic(fault.New(fault.Unsupported, "with %v above 1e20 this law can be drawn from, but its pdf, cdf and quantiles cannot be computed accurately; use a smaller value", name).For(name))
	}
}

// poissonGamma is a gamma law of scale 1 whose shape is a plus a Poisson count of
// the given mean: half a noncentral chi-squared variable.
type poissonGamma struct {
	a, mean float64
	rest    kernel.Gamma // of shape a − ½, where that is positive
}

func newPoissonGamma(df, ncp float64) poissonGamma {
	p := poissonGamma{a: halfOf(df), mean: ncp / 2}
	if p.a > 0.5 {
		p.rest = kernel.NewGamma(p.a-0.5, 1)
	}
	return p
}

// draw puts all the noncentrality in one squared normal, where df allows.
func (p *poissonGamma) draw(g *rng.Gen) float64 {
	if p.a < 0.5 {
		return p.counted(g).Draw(g)
	}
	z := kernel.Normal(g)/math.Sqrt2 + math.Sqrt(p.mean)
	if p.a == 0.5 {
		return z * z
	}
	return z*z + p.rest.Draw(g)
}

func (p *poissonGamma) counted(g *rng.Gen) kernel.Gamma {
	return kernel.NewGamma(p.a+kernel.Poisson(g, p.mean), 1)
}

// logMean is the log of the mean of exp(term(shape)) over the Poisson count. The
// terms form one smooth bump, near the count given, and at least √(count/2) wide. So
// evenly spaced ones, some 50 at any size, add up to the same as all of them.
func (p *poissonGamma) logMean(near float64, term func(shape float64) float64) float64 {
	checkResolved("ncp", 2*p.mean)
	if p.mean == 0 {
		return term(p.a)
	}
	weighted := func(count float64) float64 {
		shape, lost := special.TwoSum(p.a, count)
		log := term(shape)
		if lost != 0 && shape > 1e10 && log > -1e10 { // the rounding of the shape would show
			other := math.Nextafter(shape, lost*math.Inf(1))
			log += (term(other) - log) * (lost / (other - shape))
		}
		return log + special.PoissonLogMass(count, p.mean)
	}
	if !(near < 1e300) {
		near = p.mean
	}
	peak, top := numeric.Peak(weighted, near, math.Sqrt(near)+1, 0, 1e305)
	if top < -1e13 {
		return top // the width is lost in rounding
	}
	_, exponent := math.Frexp(math.Sqrt(peak) / 2)
	stride := 1.0
	if peak > 50 {
		stride = math.Ldexp(1, exponent-1)
	}
	start, sum := stride*math.Floor(peak/stride), math.Inf(-1)
	for _, step := range [2]float64{-stride, stride} {
		count := start + max(step, 0)
		for i := 0; i < 500 && count >= 0; i, count = i+1, count+step {
			log := weighted(count)
			if sum = special.LogAddExp(sum, log); log < sum-32 {
				break
			}
		}
	}
	return sum + fast.Log(stride)
}

// likeliest is the count that contributes most to the density at y.
func (p *poissonGamma) likeliest(y float64) float64 {
	root := math.Sqrt(p.mean) * math.Sqrt(y)
	return root * (root / (p.a/2 + math.Hypot(p.a/2, root) + 1e-300))
}

// logMeanTail is smallTail for a law whose tail at each shape is known. y is the
// likeliest value of the gamma variable, given the point.
func (p *poissonGamma) logMeanTail(y float64, logTail func(shape float64, upper bool) float64) (float64, law.Side) {
	likelier := law.Side(y > p.a+p.mean)
	return eitherTail(func(side law.Side) float64 {
		near := p.mean
		if side == likelier {
			near = p.likeliest(y)
		}
		return p.logMean(near, func(shape float64) float64 { return logTail(shape, side == law.Upper) })
	}, likelier)
}

// patnaik is the shape of the gamma law with the same mean and variance.
func (p *poissonGamma) patnaik() float64 {
	return (p.a + p.mean) / (1 + p.mean/(p.a+p.mean))
}

// roughLogGamma approximates log(G/shape) at the quantile of Φ(z), by the cube root
// of Wilson and Hilferty or by the power law near 0.
func roughLogGamma(shape, z float64) float64 {
	cube := 3 * math.Log1p(max(z/(3*math.Sqrt(shape))-1/(9*shape), -1))
	return max(cube, (special.NormalLogCDF(z)+special.LogGamma(min(shape, 1e300)+1))/shape-fast.Log(shape))
}
