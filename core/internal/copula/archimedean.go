package copula

import (
	"math"
	"slices"

	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/kernel"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
)

// An Archimedean copula is C(u) = ψ(Σ ψ⁻¹(uᵢ)). Where ψ is the Laplace transform of a
// "frailty" V > 0, a draw is Uᵢ = ψ(Eᵢ/V) for independent exponentials (Marshall and
// Olkin, "Families of multivariate distributions", 1988). Strong dependence puts V far
// outside the range of doubles, so it is held as a logarithm.
type generator interface {
	logFrailty(g *rng.Gen) float64
	// psi replaces each log t by ψ(t).
	psi(logs []float64)
	logDensity(below, above []float64) float64
}

// conditional is a generator that can turn independent uniforms into a draw, each by
// the quantile of its law given those before it. That serves for θ < 0 too.
type conditional interface {
	condition(w []float64, dim int)
}

type archimedean struct {
	generator
	dim       int
	direct    conditional // or nil, to draw by the frailty
	frailties []float64
}

// newArchimedean also lists the methods that serve, the default first.
func newArchimedean(kind string, theta float64, dim int) (*archimedean, []string) {
	least, c := 0.0, &archimedean{dim: dim}
	// Beyond these sizes, doubles cannot tell a copula from its limit.
	strength := min(max(math.Abs(theta), 1e-100), 1e100)
	if theta < 0 {
		strength = -strength
	}
	switch kind {
	case "clayton":
		k := &clayton{theta: strength, gamma: kernel.NewGamma(1/math.Abs(strength), 1)}
		c.generator, c.direct, least = k, k, -1/float64(dim-1)
	case "gumbel":
		c.generator, least = &gumbel{alpha: 1 / strength}, 1
	default:
		k := newFrank(strength)
		if c.generator = k; dim == 2 {
			c.direct, least = k, math.Inf(-1)
		}
	}
	if theta < least {
		fault.Refuse("theta", "theta must be ≥ %v for a "+kind+" copula of %v components, not %v", least, float64(dim), theta)
	}
	switch {
	case c.direct == nil:
		return c, []string{byFrailty}
	case theta < 0:
		return c, []string{conditionals}
	}
	return c, []string{conditionals, byFrailty}
}

func (c *archimedean) fill(g *rng.Gen, u []float64, t *trace.Log) (step []any) {
	if c.direct != nil {
		if kernel.FillOpen(g, u); t.Wants() {
			step = []any{"w", append([]float64{}, u...)}
		}
		c.direct.condition(u, c.dim)
		return step
	}
	c.frailties = c.frailties[:0]
	for rest := u; len(rest) > 0; rest = rest[c.dim:] {
		c.frailties = append(c.frailties, c.logFrailty(g))
		for j := range rest[:c.dim] {
			rest[j] = kernel.Exponential(g)
		}
	}
	if t.Wants() {
		step = []any{"logFrailty", c.frailties[0], "e", append([]float64{}, u...)}
	}
	fast.LogAll(u)
	for i, frailty := range c.frailties {
		row := u[i*c.dim:][:c.dim]
		for j := range row {
			row[j] -= frailty
		}
	}
	c.psi(u)
	return step
}

// clayton has ψ(t) = (1 + t)^(−1/θ), and a gamma frailty of shape 1/θ.
type clayton struct {
	theta float64
	gamma kernel.Gamma
	room  []float64
}

func (k *clayton) logFrailty(g *rng.Gen) float64 { return k.gamma.LogDraw(g) }

func (k *clayton) psi(logs []float64) {
	for i, x := range logs {
		if x < 40 {
			x = fast.Log1p(fast.Exp(x))
		}
		logs[i] = -x / k.theta
	}
	fast.ExpAll(logs)
}

// With s = 1 + Σ (uᵢ^−θ − 1) over the j components before, the next has
// u^−θ = 1 + s·(w^(−θ/(1+jθ)) − 1).
func (k *clayton) condition(w []float64, dim int) {
	theta, by := k.theta, -1/k.theta
	fast.LogAll(w)
	// Each step is taken for all rows at once, so that none waits for the one before.
	n := len(w) / dim
	k.room = slices.Grow(k.room[:0], 3*n)
	logS, powers, s := k.room[:n], k.room[n:2*n], k.room[2*n:3*n]
	for i := range logS {
		logS[i] = -theta * w[i*dim]
	}
	for j := 1; j < dim; j++ {
		// At the least θ the divisor is 0 for the last component, which the others then fix.
		divisor := math.Abs(1+float64(j)*theta) + 0x1p-100
		for i := range powers {
			x := -theta * w[i*dim+j] / divisor
			w[i*dim+j], powers[i], s[i] = x, x, logS[i]
		}
		fast.ExpAll(k.room[n : 3*n])
		for i := range powers {
			if x := w[i*dim+j]; math.Abs(x) < 0x1p-8 {
				powers[i] = x * (1 + x*(1./2+x*(1./6+x*(1./24+x*(1./120)))))
			} else {
				powers[i]--
			}
			s[i] *= powers[i]
		}
		fast.Log1pAll(s)
		for i, y := range s {
			if logS[i] > 600 {
				y = logS[i] + fast.Log(powers[i])
			}
			logS[i], w[i*dim+j] = logS[i]+w[i*dim+j], by*y
		}
	}
	fast.ExpAll(w)
}

func (k *clayton) logDensity(u, _ []float64) (sum float64) {
	// The largest power is taken out of the sum, so that none overflows.
	top, rest := 0.0, 0.0
	for j, p := range u {
		x := -k.theta * p
		sum += math.Log1p(float64(j)*k.theta) + x - p
		if u[j] = x; x > top {
			top = x
		}
	}
	if top < 500 {
		for _, x := range u {
			rest += math.Expm1(x)
		}
		if top = math.Log1p(rest); !(rest > -1) {
			return math.Inf(-1)
		}
	} else {
		top = special.LogSumExp(u)
	}
	return sum - (float64(len(u))+1/k.theta)*top
}

// gumbel has ψ(t) = exp(−t^α) for α = 1/θ, and a positive stable frailty.
type gumbel struct {
	alpha        float64
	coefficients []float64
}

// logFrailty is Kanter's representation ("Stable densities under change of scale and
// total variation inequalities", 1975).
func (k *gumbel) logFrailty(g *rng.Gen) float64 {
	if k.alpha == 1 {
		return 0
	}
	u, e := g.Open(), kernel.Exponential(g)
	whole := sine(folded(u))
	first, second := sine(folded(k.alpha*u))/whole, sine(folded((1-k.alpha)*u))/(whole*e)
	return fast.Join(fast.Split(math.Float64bits(first))) + (1/k.alpha-1)*fast.Join(fast.Split(math.Float64bits(second)))
}

// folded is the x ≤ π/6 at which sin 3x = sin πu, for 0 < u < 1. It and sine are small
// enough to inline, and have no branch.
func folded(u float64) float64 {
	return math.Abs(float64(int64(math.Float64bits(0.5-u)>>63))-u) * (math.Pi / 3)
}

// sine is sin 3x, from the series of sin x.
func sine(x float64) float64 {
	q := x * x
	s := x * (1 - q*(1./6-q*(1./120-q*(1./5040-q*(1./362880-q*(1./39916800-q*(1./6227020800)))))))
	return s * (3 - 4*s*s)
}

func (k *gumbel) psi(logs []float64) {
	for _, by := range [...]float64{k.alpha, -1} {
		for i := range logs {
			logs[i] *= by
		}
		fast.ExpAll(logs)
	}
}

// logDensity is |ψ⁽ᵈ⁾(t)|·∏|ψ⁻¹′(uᵢ)|, where |ψ⁽ᵈ⁾(t)| = ψ(t)·t⁻ᵈ·Σ aₖ·t^(αk).
func (k *gumbel) logDensity(u, above []float64) (sum float64) {
	if k.coefficients == nil {
		k.coefficients = triangle(len(u), k.alpha, func(n, j float64) (same, before float64) { return n - k.alpha*j, k.alpha })
	}
	for j, p := range u {
		logX := math.Log(-p)
		if above[j] < -40 {
			logX = above[j]
		}
		u[j] = logX / k.alpha
		sum -= p + logX + math.Log(k.alpha)
	}
	logT := special.LogSumExp(u)
	for _, x := range u {
		sum += x - logT
	}
	return sum - math.Exp(k.alpha*logT) + logPolynomial(k.coefficients, k.alpha*logT)
}

// triangle gives the logarithms of a[d][1…d], where a[1][1] is first and
// a[n+1][j] = same·a[n][j] + before·a[n][j−1]. No term is negative, so nothing cancels.
func triangle(d int, first float64, weights func(n, j float64) (same, before float64)) []float64 {
	logs := []float64{math.Inf(-1), math.Log(first)}
	for n := 1; n < d; n++ {
		logs = append(logs, math.Inf(-1))
		for j := n + 1; j > 0; j-- {
			same, before := weights(float64(n), float64(j))
			logs[j] = special.LogAddExp(logs[j]+math.Log(max(same, 0)), logs[j-1]+math.Log(before))
		}
	}
	return logs[1:]
}

// logPolynomial is log Σ aₖ·xᵏ from k = 1, given the logarithms.
func logPolynomial(coefficients []float64, logX float64) float64 {
	sum := math.Inf(-1)
	for k, a := range coefficients {
		sum = special.LogAddExp(sum, a+float64(k+1)*logX)
	}
	return sum
}
