package dist

import (
	"variate/core/internal/fast"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
)

// pertFamily is a beta law on [min, max] whose shapes add up to 6 and put its peak
// at mode, so that its mean is (min + 4·mode + max)/6 (Clark, 1962).
var pertFamily = law.Family{
	Type: "pert", Title: "PERT", Group: law.ContinuousFamily,
	Doc:     "A smooth law from an expert's least, likeliest and greatest value.",
	Params:  []law.Param{minParam, modeParam, maxParam},
	Methods: []string{marsagliaTsang},
	Example: "pert(min = -2, mode = 0, max = 4)",
	R:       "mc2d::rpert({N}, {min}, {mode}, {max})",
	SciPy:   "stats.beta(1 + 4 * ({mode} - {min}) / ({max} - {min}), 1 + 4 * ({max} - {mode}) / ({max} - {min}), loc={min}, scale={max} - {min})",
	Note:    "The mode has the usual weight, 4.",
	Draw: func(g *rng.Gen, v *law.Values) float64 {
		l := newPERT(v[0], v[1], v[2])
		if !l.proper() || l.mode < l.lo || l.mode > l.hi {
			return law.Declined()
		}
		return min(l.inward(kernel.DrawBeta(g, l.a, l.b), law.Lower), l.hi)
	},
	Build: func(a *law.Args) *law.Dist {
		l := newPERT(minModeAndMax(a))
		if l.lo == l.hi {
			return law.PointMass(l.lo)
		}
		return tunedUnlessInverted(a, &l, &l)
	},
}

func init() { law.Register(&pertFamily) }

type pertLaw struct {
	interval
	mode, a, b float64
}

func newPERT(lo, mode, hi float64) pertLaw {
	v := interval{lo, hi}
	return pertLaw{v, mode, 1 + 4*v.share(mode, law.Lower), 1 + 4*v.share(mode, law.Upper)}
}

func (l *pertLaw) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	if kernel.NewBeta(l.a, l.b).Fill(g, out, nil); t.Wants() {
		t.Step("beta", out[0])
	}
	l.placeAll(out)
}

func (l *pertLaw) LogPDF(x float64) float64 {
	return logPower(l.logShare(x, law.Lower), 4*l.share(l.mode, law.Lower)) +
		logPower(l.logShare(x, law.Upper), 4*l.share(l.mode, law.Upper)) - special.LogBeta(l.a, l.b) - fast.Log(l.width())
}

func (l *pertLaw) at(x float64) special.Beta {
	return special.BetaAtOdds(l.a, l.b, special.Ratio(x-l.lo, 1, l.hi-x))
}

func (l *pertLaw) Tail(x float64, side law.Side) float64 { return l.at(x).Tail(side == law.Upper) }

func (l *pertLaw) LogTail(x float64, side law.Side) float64 {
	return l.at(x).LogTail(side == law.Upper)
}

func (l *pertLaw) Inverse(p float64, side law.Side) float64 {
	below, above := special.BetaInverse(l.a, l.b, p, side == law.Upper)
	return l.inward(min(below, above), below > above)
}

func (l *pertLaw) Moments() (mean, variance float64) {
	return l.mode + ((l.hi-l.mode)-(l.mode-l.lo))/6, l.a * l.b / 252 * l.width() * l.width()
}
