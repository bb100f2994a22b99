package multi

import (
	"math"
	"slices"

	"variate/core/internal/fault"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/linalg"
	"variate/core/internal/rng"
)

// maxOrder is the most rows in a random matrix.
const maxOrder = 512

func order(name string, rows float64) int {
	if rows > maxOrder {
		fault.Fail(fault.Limit, name, name+" gives a matrix of %v rows; the limit is %v", rows, maxOrder)
	}
	return int(rows)
}

// triangle is what the random matrices share: each is TTᵀ for a lower triangle T, which
// is made from one with standard normals below its diagonal and chi draws on it.
type triangle struct {
	d          int
	squares    []kernel.Gamma // for the columns that are not 0
	normals    []float64
	a, product []float64 // that triangle, and T
	entries    matrixLaw
}

// matrixLaw is a law of symmetric matrices.
type matrixLaw interface {
	drawer
	// covariance is that of the entries (i, j) and (k, l).
	covariance(i, j, k, l int) float64
}

// prepare takes the degrees of freedom of each place on the diagonal. From the first
// that has none, the columns are 0.
func (m *triangle) prepare(d int, degrees func(i float64) float64) {
	m.d, m.a, m.product = d, make([]float64, d*d), make([]float64, d*d)
	count := 0
	for i := range d {
		count += len(m.squares)
		if df := degrees(float64(i)); df > 0 {
			m.squares = append(m.squares, kernel.NewGamma(max(df/2, math.SmallestNonzeroFloat64), 2))
		}
	}
	m.normals = make([]float64, count)
}

func (m *triangle) dist(v matrixLaw) *law.Dist {
	m.entries = v
	d := vectorDist(v, m.d*m.d, law.Continuous, 1+float64(m.d)/20)
	d.Bytes = 80 * d.Dim
	for at := 0; at < d.Dim && m.d > 1; at++ {
		d.Names = append(d.Names, fault.Sprintf("x%v_%v", at/m.d+1, at%m.d+1))
	}
	return d
}

// fill draws the triangle of normals and chi draws.
func (m *triangle) fill(g *rng.Gen) []float64 {
	kernel.FillNormal(g, m.normals, 0, 1, nil)
	a, z, d := m.a, m.normals, m.d
	for j := range m.squares {
		// The addend shows only in a draw that underflowed, which would leave nothing to divide by.
		a[j*d+j] = math.Sqrt(m.squares[j].Draw(g)) + 0x1p-600
		for at := (j+1)*d + j; at < len(a); at += d {
			a[at], z = z[0], z[1:]
		}
	}
	return a
}

// square sets x to TTᵀ, two rows at a time, since a loop costs more than its few products.
func (m *triangle) square(x []float64) {
	d, product := m.d, m.product
	for i := d - 1; i >= 0; i -= 2 {
		above := max(i-1, 0)
		first, second := product[i*d:][:i+1], product[above*d:][:i+1]
		for j := range first {
			var p, q float64
			for k, value := range product[j*d:][:j+1] {
				p, q = p+value*first[k], q+value*second[k]
			}
			x[i*d+j], x[j*d+i], x[above*d+j], x[j*d+above] = p, p, q, q
		}
	}
}

func (m *triangle) Covariance() []float64 {
	dim := m.d * m.d
	c := law.SquareFor(dim)
	for at := range c {
		c[at] = m.entries.covariance(at/dim/m.d, at/dim%m.d, at%dim/m.d, at%m.d)
	}
	return c
}

func (m *triangle) Variances() []float64 {
	variances := make([]float64, m.d*m.d)
	for at := range variances {
		variances[at] = m.entries.covariance(at/m.d, at%m.d, at/m.d, at%m.d)
	}
	return variances
}

// factorPoint factors x if it is symmetric and positive definite, and else gives the
// log density there.
func (m *triangle) factorPoint(x []float64) (*linalg.Factor, float64) {
	if slices.ContainsFunc(x, math.IsNaN) {
		return nil, math.NaN()
	}
	s := linalg.Matrix{Rows: m.d, Cols: m.d, Data: x}
	for at, entry := range x {
		if i, j := at/m.d, at%m.d; !(math.Abs(entry-s.At(j, i)) <= offSurface*math.Sqrt(s.At(i, i))*math.Sqrt(s.At(j, j))) {
			return nil, math.Inf(-1)
		}
	}
	return linalg.Cholesky(s, linalg.Count(m.d)), math.Inf(-1)
}
