package gaussian

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/linalg"
)

// symmetric is a matrix from the user that must be positive semidefinite.
type symmetric struct {
	matrix
	name   string
	points []float64 // for a kernel, the arguments behind its rows
}

// asymmetry is the most that mirrored entries may differ by, as correlations.
// Inverting an ill-conditioned matrix leaves that much.
const asymmetry = 1e-8

func (s *symmetric) entry(i, j int) string {
	if s.points != nil {
		return fault.Sprintf("%v(s = %v, t = %v) = %v", s.name, s.points[i], s.points[j], s.At(i, j))
	}
	return fault.Sprintf("%v[%v][%v] = %v", s.name, i, j, s.At(i, j))
}

func (s *symmetric) refuse(code fault.Code, i, j int, format string, args ...any) {
	panic(fault.New(code, format, args...).For(s.name).With("entry", []any{i, j}))
}

func (s *symmetric) indefinite(i, j int, why string) {
	s.refuse(fault.NotPositiveSemidefinite, i, j, "%v is not positive semidefinite: %v %v", s.name, s.entry(i, j), why)
}

// check refuses what single entries show to be wrong, and averages away an
// asymmetry that rounding explains.
func (s *symmetric) check() {
	if s.Rows != s.Cols {
		panic(fault.Arg(s.name, "%v must be square, not %v × %v", s.name, s.Rows, s.Cols))
	}
	for i := range s.Rows {
		if s.At(i, i) < 0 {
			s.indefinite(i, i, "is on the diagonal, which must be ≥ 0")
		}
	}
	sd, uneven := s.Deviations(), false
	for i := range s.Rows {
		for j, x := range s.Row(i)[:i] {
			mirror, most := s.Data[j*s.Cols+i], sd[i]*sd[j]
			if math.Abs(x-mirror) > asymmetry*most {
				s.refuse(fault.BadArgument, j, i, "%v is not symmetric: %v but %v; make them equal", s.name, s.entry(j, i), s.entry(i, j))
			}
			if math.Abs(x) > most*(1+asymmetry) {
				s.indefinite(j, i, "implies a correlation beyond ±1; its size can be at most "+fault.Short(most))
			}
			uneven = uneven || x != mirror
		}
	}
	if uneven {
		s.matrix = s.T().Symmetrise()
	}
}

// factor checks s and factors it. It takes the rows in the given order, unless
// that is nil or s is singular; then it pivots, and says so.
func (s *symmetric) factor(order []int) (f *linalg.Factor, pivoted bool) {
	s.check()
	var plain *linalg.Factor
	if order != nil {
		if plain = linalg.Cholesky(s.matrix, order); plain != nil && plain.Definite() {
			return plain, false
		}
	}
	f, i, j := linalg.PivotedCholesky(s.matrix)
	if f == nil {
		s.indefinite(i, j, "cannot hold together with the other entries"+s.leastEigenvalue()+"; correct them, or give them with more digits")
	}
	if plain != nil && !f.Singular() {
		return plain, false
	}
	return f, true
}

// leastEigenvalue words it, where it is quick to find and clear of rounding.
func (s *symmetric) leastEigenvalue() string {
	if s.Rows > 200 {
		return ""
	}
	scaled := s.T()
	unit := normalise(scaled.Data)
	values, _ := linalg.Eigen(scaled)
	if values[0] > -1e-11 {
		return ""
	}
	return ", for the matrix has the eigenvalue " + fault.Short(values[0]*unit)
}

// normalise divides xs by the size of the largest, which it returns.
func normalise(xs []float64) (unit float64) {
	unit = math.SmallestNonzeroFloat64
	for _, x := range xs {
		unit = max(unit, math.Abs(x))
	}
	for i := range xs {
		xs[i] /= unit
	}
	return unit
}

// Factor checks that a parameter is a positive semidefinite matrix, and factors it.
// The rows keep their order unless it is singular.
func Factor(name string, m linalg.Matrix) *linalg.Factor {
	f, _ := (&symmetric{matrix: m, name: name}).factor(linalg.Count(m.Rows))
	return f
}
