package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
)

// bell is a standard law on the whole line that is symmetric about 0.
type bell struct {
	logPDF, beyond func(z float64) float64 // for z ≥ 0; beyond is P(Z > z)
	reach          func(p float64) float64 // the inverse of beyond, for p ≤ ½
	mean, variance float64
	// far is logPDF and the log of beyond where that underflows; z may overflow too.
	far func(z, logZ float64) (logPDF, logBeyond float64)
}

// placedBell is a bell with a location and a scale.
type placedBell struct {
	*bell
	location, scale float64
}

// dist places b by the arguments. pick gives the sampler of any other method than
// inversion.
func (b *bell) dist(a *law.Args, pick func(location, scale float64) law.Sampler) *law.Dist {
	location, scale := a.Num("location"), a.Num("scale")
	if scale == 0 {
		return law.PointMass(location)
	}
	return tunedUnlessInverted(a, &placedBell{b, location, scale}, pick(location, scale))
}

func (*placedBell) Support() (lo, hi float64) { return math.Inf(-1), math.Inf(1) }

func (l *placedBell) farAt(x float64) (logPDF, logBeyond float64) {
	half := math.Abs(x/2 - l.location/2)
	return l.far(half/l.scale*2, logOver(half, l.scale)+math.Ln2)
}

func (l *placedBell) LogPDF(x float64) float64 {
	if z := math.Abs(x-l.location) / l.scale; z < 1e308 {
		return l.logPDF(z) - fast.Log(l.scale)
	}
	log, _ := l.farAt(x)
	return log - fast.Log(l.scale)
}

func (l *placedBell) LogFarTail(x float64, _ law.Side) float64 {
	_, log := l.farAt(x)
	return log
}

func (l *placedBell) Tail(x float64, side law.Side) float64 {
	p := l.beyond(math.Abs(x-l.location) / l.scale)
	if (x > l.location) == (side == law.Upper) {
		return p
	}
	return 1 - p
}

func (l *placedBell) Inverse(p float64, side law.Side) float64 {
	p, side = smallerTail(p, side)
	return l.location + outward(side)*l.scale*l.reach(p)
}

func (l *placedBell) Moments() (mean, variance float64) {
	return l.location + l.mean, l.variance * l.scale * l.scale
}

// smallerTail restates a probability from the side where it is at most ½, which
// loses nothing to rounding.
func smallerTail(p float64, side law.Side) (float64, law.Side) {
	if p > 0.5 {
		return 1 - p, !side
	}
	return p, side
}

// normalWithRandomSD is the method scale-mixture: location + sd·Z, for an sd
// that is drawn first.
func normalWithRandomSD(location float64, drawSD func(g *rng.Gen) float64) law.Sampler {
	return law.Each(func(g *rng.Gen, t *trace.Log) float64 {
		sd := drawSD(g)
		z := kernel.Normal(g)
		if t.Wants() {
			t.Step("variance", sd*sd, "sd", sd, "z", z)
		}
		if z == 0 { // sd may have overflowed
			return location
		}
		return location + sd*z
	})
}

// outward is the direction of a tail: −1 or 1.
func outward(side law.Side) float64 {
	if side == law.Lower {
		return -1
	}
	return 1
}
