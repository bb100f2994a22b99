package law

import "variate/core/internal/fault"

// Dimension checks the count of components that the named parameter sets.
func Dimension(name string, n int) int {
	if n == 0 {
		fault.Refuse(name, name+" is empty; give at least one number")
	}
	if n > fault.MaxDimension {
		fault.Fail(fault.Limit, name, name+" gives %v components; the limit is %v", float64(n), fault.MaxDimension)
	}
	return n
}

// DirectVariances is a VectorLaw that knows its variances without its covariance,
// which may be too large to form or have no closed form.
type DirectVariances interface {
	Variances() []float64
}

// Variances is the diagonal of the covariance of a vector with a VectorLaw.
func (d *Dist) Variances() []float64 {
	if direct, ok := d.Vector.(DirectVariances); ok {
		return direct.Variances()
	}
	covariance, diagonal := d.Vector.Covariance(), make([]float64, d.Dim)
	for i := range diagonal {
		diagonal[i] = covariance[i*d.Dim+i]
	}
	return diagonal
}

// SquareFor returns room for the covariance of dim components, or refuses so many.
func SquareFor(dim int) []float64 {
	if dim > fault.MaxDimension {
		fault.Fail(fault.Limit, "", "a covariance is formed for up to %v components, not %v; variance has no such limit", fault.MaxDimension, float64(dim))
	}
	return make([]float64, dim*dim)
}

// Mapped is a VectorLaw whose draw can be made as a function of a fixed number of
// independent uniforms, so that a design can supply them.
type Mapped interface {
	// Uniforms is the number in one draw, or 0 where it cannot be made so.
	Uniforms() int
	// FromUniforms writes whole draws, row-major, from as many rows of u, which it
	// may overwrite. No uniform is 0 or 1.
	FromUniforms(out, u []float64)
}

// ApplyEvery is Apply on every stride-th of xs, which is a column of row-major draws.
// It returns its working space, for the next call.
func (d *Dist) ApplyEvery(f Function, xs []float64, stride int, space []float64) []float64 {
	space = space[:0]
	for at := 0; at < len(xs); at += stride {
		space = append(space, xs[at])
	}
	d.Apply(f, space)
	for i, x := range space {
		xs[i*stride] = x
	}
	return space
}
