package multi

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/linalg"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
)

// gumbelSoftmax is softmax((logits + G)/τ) for independent standard Gumbel G, or
// with hard the corner that this is nearest. With π = softmax(logits), the soft
// density is (k−1)!·τ^(k−1)·∏ πᵢxᵢ^(−τ−1) / (Σ πᵢxᵢ^(−τ))^k: Maddison and
// others, "The concrete distribution" (2017). A logit of −∞ gives a component of 0.
var gumbelSoftmax = law.Family{
	Type: "gumbelSoftmax", Title: "Gumbel-softmax", Group: law.Multivariate,
	Doc: "A categorical draw relaxed to a point on the simplex.",
	Params: []law.Param{
		{Name: "logits", Doc: "log weights", Kind: law.Bounds},
		{Name: "temperature", Doc: "temperature", Kind: law.Positive, Slider: [2]float64{0.05, 5}},
		{Name: "hard", Doc: "give the nearest corner", Kind: law.Flag, Need: law.Optional},
	},
	Methods: []string{"gumbel-max"},
	Example: "gumbelSoftmax(logits = [1, 0, -1], temperature = 0.5)",
	Build: func(a *law.Args) *law.Dist {
		logits := clone(a.Numbers("logits"))
		dim := law.Dimension("logits", len(logits))
		at := argmax(logits)
		top := logits[at]
		if top > math.MaxFloat64 {
			panic(fault.Arg("logits", "logits[%v] must be finite or -Infinity, not Infinity; to make it certain, give the others -Infinity", at))
		} else if top < -math.MaxFloat64 {
			panic(fault.Arg("logits", "every one of logits is -Infinity; at least one must be finite"))
		}
		for i := range logits {
			logits[i] -= top // or large logits would round the noise away
		}
		v := &relaxed{logits, a.Num("temperature"), a.Value("hard") == true}
		if v.hard {
			return vectorDist(v, dim, law.Integers, 3)
		}
		return vectorDist(v, dim, law.Continuous, 3)
	},
}

func init() { law.Register(&gumbelSoftmax) }

type relaxed struct {
	logits      []float64 // the largest is 0
	temperature float64
	hard        bool
}

func (v *relaxed) draw(g *rng.Gen, x []float64, t *trace.Log) {
	var u, gumbel []float64
	kernel.FillOpen(g, x)
	if t.Wants() {
		u = clone(x)
	}
	for range 2 {
		fast.LogAll(x)
		linalg.Scale(x, -1)
	}
	if t.Wants() {
		gumbel = clone(x)
	}
	linalg.Axpy(x, 1, v.logits)
	winner := argmax(x)
	if !v.hard || t.Wants() {
		softmax(x, v.temperature)
	}
	if t.Wants() {
		t.Step("u", u, "gumbel", gumbel, "argmax", winner, "soft", x)
	}
	if v.hard {
		clear(x)
		x[winner] = 1
	}
}

func (v *relaxed) Mean() []float64 {
	if !v.hard {
		panic(fault.New(fault.Unsupported, "the mean and covariance of a soft gumbelSoftmax have no closed form; estimate them from a sample"))
	}
	p := clone(v.logits)
	softmax(p, 1)
	return p
}

func (v *relaxed) Covariance() []float64 { return shareCovariance(v.Mean(), 1) }

func (v *relaxed) LogPDF(x []float64) float64 {
	if logDensity, is := outside(x, 1, offSurface); is {
		return logDensity
	}
	if v.hard {
		if at := argmax(x); x[at] == 1 && sum(x) == 1 {
			return v.logits[at] - special.LogSumExp(v.logits)
		}
		return math.Inf(-1)
	}
	// The terms are log πx^(−τ). Components at 0 are taken to reach it together,
	// as ε; the density then goes as a power of ε, and only their terms count in
	// the sum.
	var terms, atZero []float64
	var logs float64
	least := 1.0 // x is measured against it, or a large τ would overflow the terms
	for i, logit := range v.logits {
		if logit >= -math.MaxFloat64 {
			least = min(least, x[i])
		}
	}
	if least == 0 {
		least = 1
	}
	for i, logit := range v.logits {
		switch possible := logit >= -math.MaxFloat64; {
		case !possible && x[i] > 0:
			return logit
		case !possible:
		case x[i] == 0:
			terms, atZero = append(terms, logit), append(atZero, logit)
		default:
			logs += math.Log(x[i])
			terms = append(terms, logit-v.temperature*(math.Log(x[i])-math.Log(least)))
		}
	}
	k, zeros := float64(len(terms)), float64(len(atZero))
	logDensity := special.LogGamma(k) + (k-1)*math.Log(v.temperature) + sum(terms) - logs
	if zeros > 0 {
		return zeroWins(logDensity + special.XLogY(v.temperature*(k-zeros)-zeros, 0) - k*special.LogSumExp(atZero))
	}
	return logDensity - k*special.LogSumExp(terms)
}
