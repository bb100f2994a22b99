package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/special"
)

// logLogisticFamily has the cdf 1/(1 + (x/scale)^−shape) for x > 0. Its moments of
// order shape and above are infinite.
var logLogisticFamily = law.Family{
	Type: "logLogistic", Title: "Log-logistic", Group: law.ContinuousFamily,
	Doc:     "A lifetime or an income whose logarithm is logistic; also called Fisk's law.",
	Params:  []law.Param{shapeParam, scaleParam},
	Methods: []string{blockInversion},
	Example: "logLogistic(shape = 5, scale = 1)",
	Names:   "Fisk",
	Calls:   []string{"(scale, shape)"},
	R:       "{scale} * exp(rlogis({N}) / {shape})", SciPy: "stats.fisk({shape}, scale={scale})",
	Note: "The scale is the median.",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		if v[1] == 0 {
			return law.Declined()
		}
		(&logLogisticLaw{shape: v[0], scale: v[1]}).convert(g.Cell(), []uint64{g.Word()})
		return g.Cell()[0]
	},
	Build: func(a *law.Args) *law.Dist {
		l := &logLogisticLaw{shape: a.Num("shape"), scale: a.Num("scale")}
		if l.scale == 0 {
			return law.PointMass(0)
		}
		return tunedUnlessInverted(a, l, fromWords(1, l.convert))
	},
}

func init() { law.Register(&logLogisticFamily) }

type logLogisticLaw struct {
	halfLine
	shape, scale float64
}

func (l *logLogisticLaw) convert(out []float64, words []uint64) {
	power, scale := 1/l.shape, l.scale
	for i, w := range words {
		v := aboutZero(w)
		out[i] = fast.Join(fast.Split(math.Float64bits((0.5 + v) / (0.5 - v))))
	}
	if l.shape < leastQuickShape {
		exactlyAt(l.at, out)
		return
	}
	for i, logOdds := range out {
		out[i] = scale * fast.Grow(fast.Reduce(power*logOdds))
	}
}

// logOdds is that of the cdf, and at is its inverse.
func (l *logLogisticLaw) logOdds(x float64) float64  { return l.shape * logOver(x, l.scale) }
func (l *logLogisticLaw) at(logOdds float64) float64 { return timesExp(l.scale, logOdds/l.shape) }

func (l *logLogisticLaw) LogPDF(x float64) float64 {
	if x == 0 {
		return logPDFAtEdge(l.shape, -fast.Log(l.scale))
	}
	return logOver(l.shape, x) + logisticBell.logPDF(math.Abs(l.logOdds(x)))
}

func (l *logLogisticLaw) Tail(x float64, side law.Side) float64 {
	return 1 / (1 + math.Exp(outward(side)*l.logOdds(x)))
}

func (l *logLogisticLaw) LogTail(x float64, side law.Side) float64 {
	return -special.Log1pExp(outward(side) * l.logOdds(x))
}

func (l *logLogisticLaw) Inverse(p float64, side law.Side) float64 {
	p, side = smallerTail(p, side)
	return l.at(outward(side) * logisticBell.reach(p))
}

// Moments are those of a power of the ratio of two exponentials.
func (l *logLogisticLaw) Moments() (mean, variance float64) {
	if l.shape <= 1 {
		return math.Inf(1), math.Inf(1)
	}
	t, bend := 1/l.shape, math.Inf(1)
	if l.shape > 4 {
		bend = logGammaBend(1, t) + logGammaBend(1, -t)
	} else if l.shape > 2 { // tan πt over πt, which keeps its digits near the pole
		bend = fast.Log(sinPi(t) / sinPi((l.shape-2)*t/2) / (math.Pi * t))
	}
	return momentsFromLogs(l.scale, fast.Log(math.Pi*t/sinPi(min(1, l.shape-1)*t)), bend)
}
