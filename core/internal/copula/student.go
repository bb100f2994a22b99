package copula

import (
	"math"

	"variate/core/internal/law"
)

// studentTails holds Taylor series of the upper tail of a t with df ≥ 1, about the
// middles of short cells. They give the body's cdf to 12 digits in a tenth of the time
// of the incomplete beta function, which is most of the cost of a t copula.
type studentTails [8 * cellsPerUnit][11]float64

const cellsPerUnit = 16

// The density f has (df + x²)·f′ = −(df + 1)·x·f, which gives each term from the two before.
func newStudentTails(d *law.Dist, df float64) *studentTails {
	s := &studentTails{}
	for i := range s {
		x := (float64(i) + 0.5) / cellsPerUnit
		s[i][0] = d.SF(x)
		term, before := d.PDF(x), 0.0
		for j := 1; j < len(s[i]); j++ {
			k := float64(j)
			s[i][j] = -term / k
			term, before = -((df+2*k-1)*x*term+(df+k-1)*before)/((df+x*x)*k), term
		}
	}
	return s
}

// cdfs replaces each y by d's cdf at stretch·y. With no series, d gives them all.
func (s *studentTails) cdfs(d *law.Dist, ys []float64, stretch float64) {
	for i, y := range ys {
		x := math.Abs(y * stretch)
		if s == nil || !(x < float64(len(s))/cellsPerUnit) {
			ys[i] = d.CDF(y * stretch)
			continue
		}
		cell := int(x * cellsPerUnit)
		c, h := &s[cell], x-(float64(cell)+0.5)/cellsPerUnit
		tail := c[0] + h*(c[1]+h*(c[2]+h*(c[3]+h*(c[4]+h*(c[5]+h*(c[6]+h*(c[7]+h*(c[8]+h*(c[9]+h*c[10])))))))))
		if ys[i] = tail; y > 0 {
			ys[i] = 1 - tail
		}
	}
}
