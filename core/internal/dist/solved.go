package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/special"
)

// unsolved is a continuous law whose quantile has no closed form.
type unsolved interface {
	Support() (lo, hi float64)
	LogPDF(x float64) float64
	Moments() (mean, variance float64)
	// smallTail is the log of the mass on one side of an x inside the support: a
	// side whose mass is not so near 1 as to hide the other's.
	smallTail(x float64) (log float64, side law.Side)
	// rough approximates the quantile of Φ(z), to start a search.
	rough(z float64) float64
}

// solved is the law of location + scale·X, with quantiles found by search.
type solved struct {
	of              unsolved
	location, scale float64
}

// solvedDist pairs such a law with a sampler. Inversion is declared to take the
// given number of steps a draw.
func solvedDist(a *law.Args, l law.Law, steps float64, tuned law.Sampler) *law.Dist {
	d := &law.Dist{Law: l, Sampler: tuned, QuantileCost: steps}
	if a.Method == law.Inversion {
		d.Sampler = law.WithCost(steps, law.ByInversion(d))
	}
	return d
}

func (l *solved) Support() (lo, hi float64) {
	lo, hi = l.of.Support()
	return l.location + l.scale*lo, l.location + l.scale*hi
}

func (l *solved) standard(x float64) float64 {
	if math.IsInf(x-l.location, 0) {
		return (x/2 - l.location/2) / l.scale * 2
	}
	return (x - l.location) / l.scale
}

func (l *solved) LogPDF(x float64) float64 {
	lo, hi := l.of.Support()
	if x = min(max(l.standard(x), lo), hi); math.IsInf(x, 0) {
		return math.Inf(-1)
	}
	return l.of.LogPDF(x) - fast.Log(l.scale)
}

// smallTail takes any standard x.
func (l *solved) smallTail(x float64) (log float64, side law.Side) {
	if lo, hi := l.of.Support(); x <= lo || x >= hi {
		return math.Inf(-1), x >= hi
	}
	log, side = l.of.smallTail(x)
	return min(log, 0), side
}

func (l *solved) LogTail(x float64, side law.Side) float64 {
	log, known := l.smallTail(l.standard(x))
	if known != side {
		return special.Log1mExp(log)
	}
	return log
}

func (l *solved) Tail(x float64, side law.Side) float64 { return math.Exp(l.LogTail(x, side)) }

func (l *solved) Inverse(p float64, side law.Side) float64 {
	lo, hi := l.of.Support()
	x := numeric.Quantile(func(x float64) float64 {
		log, side := l.smallTail(x)
		return -outward(side) * special.NormalLogQuantile(log)
	}, l.of.rough, -outward(side)*special.NormalQuantile(p), lo, hi)
	if of, ok := l.of.(leaning); ok && math.Abs(p-0.5) < 0.1 {
		x = l.polished(x, -outward(side)*(p-0.5)-of.lean())
	}
	return l.location + l.scale*x
}

// leaning is a law whose median may be near 0.
type leaning interface {
	// lean is F(0) − ½ to full relative accuracy, or NaN if that is not known.
	lean() float64
}

// polished restores the digits of a quantile x so near 0 that the cdf cannot
// resolve them, from the signed mass between 0 and the true one.
func (l *solved) polished(x, mass float64) float64 {
	if !(math.Abs(mass) < 1e-4) {
		return x
	}
	first, middle, last := l.of.LogPDF(0), l.of.LogPDF(x/2), l.of.LogPDF(x)
	if !(math.Abs(last-first) < 1e-4) || first < -700 {
		return x
	}
	return mass * math.Exp(-middle) * 6 / (math.Exp(first-middle) + 4 + math.Exp(last-middle)) // Simpson's rule
}

func (l *solved) Moments() (mean, variance float64) {
	mean, variance = l.of.Moments()
	return l.location + l.scale*mean, l.scale * variance * l.scale
}

// eitherTail is smallTail for a law that can compute both. It tries the likelier
// side first.
func eitherTail(logTail func(side law.Side) float64, side law.Side) (float64, law.Side) {
	if log := logTail(side); log < -0.1 {
		return log, side
	}
	return logTail(!side), !side
}

// wholeLine is the support of a law without bounds.
type wholeLine struct{}

func (wholeLine) Support() (lo, hi float64) { return math.Inf(-1), math.Inf(1) }
