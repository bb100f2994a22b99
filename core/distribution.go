package core

import (
	"slices"

	"variate/core/internal/expect"
	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/value"
)

// Distribution is a distribution with its method. Asked for what it does not know,
// such as the cdf of a vector, it gives an error with the code "unsupported".
type Distribution struct{ dist *law.Dist }

// New builds a distribution from text such as "gamma(shape = 2.5, rate = 2)".
func New(spec string) (d *Distribution, err error) {
	return result(func() *Distribution { return &Distribution{law.From(spec)} })
}

// Make builds a distribution of the named type, as v.from does in JavaScript.
func Make(kind string, params Params) (*Distribution, error) {
	return result(func() *Distribution {
		return &Distribution{law.From(append(value.Of("type", kind), plain("params", params, 0).(value.Object)...))}
	})
}

// Dim is the number of components in a draw.
func (d *Distribution) Dim() int { return d.dist.Dim }

// Warning says what is in doubt about d, or is "".
func (d *Distribution) Warning() string {
	text, err := result(d.dist.Warning)
	if err != nil {
		return err.Error()
	}
	return text
}

// Sample fills out with draws, row-major. Its length must be a multiple of Dim.
func (d *Distribution) Sample(g *Generator, out []float64) error {
	return attempt(func() {
		if len(out)%d.Dim() != 0 {
			panic(fault.Arg("out", "out holds %v numbers, which is no multiple of the dimension %v", len(out), d.Dim()))
		}
		d.dist.Afford(float64(len(out) / d.Dim()))
		d.dist.Fill(g.gen, out)
	})
}

// Rand makes one draw from a law of single numbers.
func (d *Distribution) Rand(g *Generator) (float64, error) {
	var x [1]float64
	err := d.Sample(g, x[:])
	return x[0], err
}

func evaluate(f func(float64) float64, x float64) (float64, error) {
	return result(func() float64 { return f(x) })
}

// PDF is the density, or the mass where the law is discrete.
func (d *Distribution) PDF(x float64) (float64, error) { return evaluate(d.dist.PDF, x) }

// LogPDF is the logarithm of PDF, right also where that underflows.
func (d *Distribution) LogPDF(x float64) (float64, error) { return evaluate(d.dist.LogPDF, x) }

// CDF is P(X ≤ x).
func (d *Distribution) CDF(x float64) (float64, error) { return evaluate(d.dist.CDF, x) }

// LogCDF is the logarithm of CDF, right also where that underflows.
func (d *Distribution) LogCDF(x float64) (float64, error) { return evaluate(d.dist.LogCDF, x) }

// SF is P(X > x).
func (d *Distribution) SF(x float64) (float64, error) { return evaluate(d.dist.SF, x) }

// LogSF is the logarithm of SF, right also where that underflows.
func (d *Distribution) LogSF(x float64) (float64, error) { return evaluate(d.dist.LogSF, x) }

// Quantile is the least x with CDF(x) ≥ u.
func (d *Distribution) Quantile(u float64) (float64, error) { return evaluate(d.dist.Quantile, u) }

// ISF is the least x with SF(x) ≤ u.
func (d *Distribution) ISF(u float64) (float64, error) { return evaluate(d.dist.ISF, u) }

// Support is the smallest closed interval that holds all the mass.
func (d *Distribution) Support() (lo, hi float64, err error) {
	err = attempt(func() { lo, hi = d.dist.Support() })
	return lo, hi, err
}

// Mean is NaN where it does not exist, and infinite where it diverges.
func (d *Distribution) Mean() (float64, error) { return result(d.dist.Mean) }

// Variance is NaN where it does not exist, and infinite where it diverges.
func (d *Distribution) Variance() (variance float64, err error) {
	err = attempt(func() { _, variance = d.dist.Moments() })
	return variance, err
}

// Expect is the mean of a formula of the draw, such as "max(x - 1, 0)".
func (d *Distribution) Expect(formula string) (float64, error) {
	return result(func() float64 { return expect.Typed(d.dist, formula, nil) })
}

// MeanVector is the mean of each of the Dim components.
func (d *Distribution) MeanVector() ([]float64, error) {
	return result(func() []float64 { return slices.Clone(d.dist.AsVector().Mean()) })
}

// Covariance is the Dim × Dim matrix, row-major.
func (d *Distribution) Covariance() ([]float64, error) {
	return result(func() []float64 { return slices.Clone(d.dist.AsVector().Covariance()) })
}

// LogPDFVector is LogPDF at a point of Dim components.
func (d *Distribution) LogPDFVector(x []float64) (float64, error) {
	return result(func() float64 {
		if len(x) != d.Dim() {
			panic(fault.Arg("x", "x has %v components, but a draw has %v", len(x), d.Dim()))
		}
		return d.dist.AsVector().LogPDF(x)
	})
}
