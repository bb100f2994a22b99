package copula

import (
	"math"
	"slices"

	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/gaussian"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/linalg"
	"variate/core/internal/rng"
	"variate/core/internal/special"
	"variate/core/internal/trace"
	"variate/core/internal/value"
)

// elliptical is U = F(Y), for a Gaussian or t vector Y and the cdf F of a component.
type elliptical struct {
	dim    int
	factor *linalg.Factor
	packed *linalg.Packed
	df     float64   // 0 for the Gaussian
	single *law.Dist // a component of Y
	gamma  kernel.Gamma
	tails  *studentTails

	normals, logStretches []float64 // for a batch of draws
}

// Each batch of draws is one product by the factor.
const batch = 24

func newElliptical(correlation any, dim int, df float64) *elliptical {
	var m linalg.Matrix
	if rho, ok := correlation.(float64); ok {
		if least := -1 / float64(dim-1); !(rho >= least && rho <= 1) {
			fault.Refuse("correlation", "a correlation shared by %v components must be from %v to 1, not %v", float64(dim), least, rho)
		}
		m = asRows(slices.Repeat([]float64{rho}, dim*dim), dim)
		for i := range dim {
			m.Row(i)[i] = 1
		}
	} else {
		m = linalg.Matrix(value.Table("correlation", correlation))
	}
	for i := range min(m.Rows, m.Cols) {
		if x := m.At(i, i); math.Abs(x-1) > 1e-12 {
			panic(fault.Arg("correlation", "correlation[%v][%v] must be 1, not %v; divide a covariance by its standard deviations", i, i, x).With("entry", []any{i, i}))
		}
	}
	e := &elliptical{dim: dim, factor: gaussian.Factor("correlation", m), single: law.Make("normal")}
	e.packed = linalg.Pack(e.factor.L, e.factor.Order)
	e.normals, e.logStretches = make([]float64, batch*e.factor.Rank()), make([]float64, batch)
	if df > 0 {
		e.df = max(df, 1e-100) // doubles tell no smaller from this
		e.single, e.gamma = law.Make("studentT", "df", e.df), kernel.NewGamma(e.df/2, 1)
	}
	if df >= 1 {
		e.tails = newStudentTails(e.single, df)
	}
	return e
}

func (e *elliptical) fill(g *rng.Gen, u []float64, t *trace.Log) (step []any) {
	for rank := e.factor.Rank(); len(u) > 0; {
		n := min(batch, len(u)/e.dim)
		y, z := asRows(u[:n*e.dim], e.dim), asRows(e.normals[:n*rank], rank)
		if e.df == 0 {
			kernel.FillNormal(g, z.Data, 0, 1, nil)
		}
		for i := 0; i < n && e.df > 0; i++ {
			kernel.FillNormal(g, z.Row(i), 0, 1, nil)
			e.logStretches[i] = (fast.Log(e.df/2) - e.gamma.LogDraw(g)) / 2
		}
		e.packed.Apply(y, z)
		if t.Wants() {
			if step = []any{"z", z.Data, "y", slices.Clone(y.Data)}; e.df > 0 {
				step = append(step, "stretch", math.Exp(e.logStretches[0]))
			}
		}
		e.toUniforms(y.Data)
		u = u[len(y.Data):]
	}
	return step
}

// Past this, the tail of a t is a pure power. Few degrees of freedom put much of the
// mass beyond the range of doubles.
const logFar = 200

func (e *elliptical) toUniforms(ys []float64) {
	if e.df == 0 {
		e.single.Apply(law.CDF, ys)
		return
	}
	for i, stretch := range e.logStretches[:len(ys)/e.dim] {
		row := ys[i*e.dim:][:e.dim]
		if stretch < 2*logFar {
			e.tails.cdfs(e.single, row, fast.Exp(stretch))
			continue
		}
		for j, y := range row {
			if row[j] = min(e.single.SF(math.Exp(logFar))*math.Exp(e.df*(logFar-stretch-math.Log(math.Abs(y)))), 0.5); y > 0 {
				row[j] = 1 - row[j]
			}
		}
	}
}

func (e *elliptical) fromUniforms(out, u []float64) {
	for i, p := range u {
		u[i] = special.NormalQuantile(p)
	}
	e.packed.Apply(asRows(out, e.dim), asRows(u, e.factor.Rank()))
	e.toUniforms(out)
}

func (e *elliptical) logDensity(u, above []float64) float64 {
	sum := -e.factor.LogDiagonal() - float64(e.dim)*special.LogSqrt2Pi
	for j, p := range u {
		if u[j] = special.NormalLogQuantile(min(p, above[j])); e.df > 0 {
			u[j] = e.single.Quantile(math.Exp(min(p, above[j])))
		}
		u[j] = math.Copysign(u[j], p-above[j])
		sum -= e.single.LogPDF(u[j])
	}
	if e.factor.Singular() || sum-sum != 0 {
		fault.Fail(fault.Unsupported, "", "this copula has no density here: its correlation is singular, or the point is beyond the range of numbers")
	}
	distance := linalg.Norm(e.factor.Forward(u))
	if e.df == 0 {
		return sum - distance*distance/2
	}
	half, halfDim := e.df/2, float64(e.dim)/2
	return sum + special.LogGammaRatio(half, halfDim) - halfDim*math.Log(half) - (half+halfDim)*special.Log1pExp(2*math.Log(distance)-math.Log(e.df))
}
