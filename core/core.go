// Package core is Variate for Go programs: the same distributions, methods and
// generators as in JavaScript, named by the text form of a spec.
//
// A native build may differ from the WebAssembly one in the last bit of a draw,
// where the processor has its own exp or fuses a multiply and an add. No value
// here is safe for use by several goroutines at once.
package core

import (
	_ "variate/core/internal/catalog" // links in the families
	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/rng"
)

// Error is the type of every failure.
type Error struct {
	Code      string // as in JavaScript, such as "bad-argument"
	Message   string
	Parameter string // the parameter at fault, or ""
}

func (e *Error) Error() string { return e.Message }

func attempt(f func()) error {
	if e := fault.Catch(f); e != nil {
		return &Error{string(e.Code), e.Message, e.Parameter}
	}
	return nil
}

// Generator is a stream of random bits.
type Generator struct{ gen *rng.Gen }

// NewGenerator returns the default generator, as rng(seed) does in JavaScript.
func NewGenerator(seed uint64) *Generator { return &Generator{rng.Seeded(seed)} }

// Distribution is a distribution with its method.
type Distribution struct{ dist *law.Dist }

// New builds a distribution from text such as "gamma(shape = 2.5, rate = 2)".
func New(spec string) (d *Distribution, err error) {
	err = attempt(func() { d = &Distribution{law.From(spec)} })
	return d, err
}

// Dim is the number of components in a draw.
func (d *Distribution) Dim() int { return d.dist.Dim }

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

func evaluate(f func(float64) float64, x float64) (y float64, err error) {
	err = attempt(func() { y = f(x) })
	return y, err
}

// PDF is the density, or the mass where the law is discrete.
func (d *Distribution) PDF(x float64) (float64, error) { return evaluate(d.dist.PDF, x) }

// CDF is P(X ≤ x).
func (d *Distribution) CDF(x float64) (float64, error) { return evaluate(d.dist.CDF, x) }

// SF is P(X > x).
func (d *Distribution) SF(x float64) (float64, error) { return evaluate(d.dist.SF, x) }

// Quantile is the least x with CDF(x) ≥ u.
func (d *Distribution) Quantile(u float64) (float64, error) { return evaluate(d.dist.Quantile, u) }
