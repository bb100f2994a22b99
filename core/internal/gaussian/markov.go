package gaussian

import (
	"math"
	"slices"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/linalg"
	"variate/core/internal/special"
	"variate/core/internal/value"
)

const (
	banded    = "banded-cholesky"
	dissected = "nested-dissection"

	// narrowBand is the widest band for which banded is the default.
	narrowBand = 64
	// The most entries in a factor, and multiplications to find them.
	maxFactor, maxFactorWork = 1 << 26, 2e10
)

// markovField is the Gaussian with a sparse precision Q = LLᵀ: a draw solves LᵀX = Z.
// See Rue, "Fast sampling of Gaussian Markov random fields" (2001).
var markovField = law.Family{
	Type: "markovField", Title: "Markov field", Group: law.Multivariate,
	Doc: "A large Gaussian from a sparse precision, in which each point depends on a few neighbours.",
	Params: []law.Param{
		{Name: "size", Doc: "number of points", Kind: law.Natural, Slider: [2]float64{1, 20}},
		{Name: "entries", Doc: "the precision, as [i, j, value] with i ≤ j", Kind: law.Data},
		{Name: "mean", Doc: "a number, or one for each point; 0 if left out", Kind: law.Data, Need: law.Optional},
	},
	Methods: []string{banded, dissected},
	Example: "markovField(size = 4, entries = [[0, 0, 1], [0, 1, -0.8], [1, 1, 1.64], [1, 2, -0.8], [2, 2, 1.64], [2, 3, -0.8], [3, 3, 1]])",
	Build: func(a *law.Args) *law.Dist {
		if a.Num("size") > maxField {
			fault.Fail(fault.Limit, "size", "size is %v; the limit is %v", a.Num("size"), maxField)
		}
		n := int(a.Num("size"))
		m := &markov{}
		f := &field{structure: m, mean: oneOrEach(a, "mean", "a draw", n)}
		band := m.read(a.Value("entries"), n)
		if !a.Chosen && (band > narrowBand || n*band > maxFactor/2) {
			a.Method = dissected
		}
		m.factorise(a.Method)
		f.info = func() value.Object { return value.Of("bandwidth", band, "factorEntries", m.factor.Size+n) }
		return f.dist(12*m.factor.Size + 50*len(m.q.Values) + 100*n)
	},
}

func init() { law.Register(&markovField) }

type markov struct {
	q      linalg.Sparse
	factor *linalg.SparseFactor
	work   []float64
}

// triples reads rows of three numbers, or the same in one flat array.
func triples(v any) []float64 {
	if flat, ok := v.([]float64); ok && len(flat)%3 == 0 {
		return flat
	}
	rows := value.List("entries", v)
	flat := make([]float64, 0, 3*len(rows))
	for at, item := range rows {
		row, _ := item.([]float64)
		if len(row) != 3 {
			panic(value.Wrong(fault.Sprintf("entries[%v]", at), "three numbers, [i, j, value]", item).For("entries"))
		}
		flat = append(flat, row...)
	}
	return flat
}

// read checks the entries and lays out the precision. It returns the bandwidth.
func (m *markov) read(entries any, n int) (band int) {
	flat, q := triples(entries), &m.q
	refuse := func(at int, why string) {
		panic(fault.Arg("entries", "entries[%v] = %v "+why, at/3, flat[at:at+3]).With("index", at/3))
	}
	q.Diagonal, q.Start = make([]float64, n), make([]int32, n+2)
	for at := 0; at < len(flat); at += 3 {
		switch i, j, x := flat[at], flat[at+1], flat[at+2]; {
		case i != math.Floor(i) || j != math.Floor(j) || min(i, j) < 0 || max(i, j) >= float64(n):
			refuse(at, fault.Sprintf("is off the field: i and j must be whole numbers from 0 to %v", n-1))
		case i > j:
			refuse(at, "has i > j; give each pair once, with i ≤ j")
		case x-x != 0:
			refuse(at, "must have a finite value")
		case i == j && q.Diagonal[int(i)] != 0:
			refuse(at, "repeats an earlier i and j; give their sum once")
		case i == j:
			q.Diagonal[int(i)] = x
		case x != 0:
			q.Start[int(i)+2]++
			q.Start[int(j)+2]++
			band = max(band, int(j-i))
		}
	}
	for i, x := range q.Diagonal {
		if q.Start[i+2] += q.Start[i+1]; !(x > 0) {
			fault.Fail(fault.NotPositiveSemidefinite, "entries", "the precision is %v at [%v, %v]; every point needs an entry above 0 on the diagonal", x, float64(i), float64(i))
		}
	}
	q.Columns, q.Values = make([]int32, q.Start[n+1]), make([]float64, q.Start[n+1])
	// Each Start[i+1] moves from the start of row i to its end. The values first hold
	// their places in the list, to name a repeat by.
	for at := 0; at < len(flat); at += 3 {
		for side := 0; side < 2 && flat[at] != flat[at+1] && flat[at+2] != 0; side++ {
			next := &q.Start[int(flat[at+side])+1]
			q.Columns[*next], q.Values[*next] = int32(flat[at+1-side]), float64(at)
			*next++
		}
	}
	seenIn := make([]int, n)
	for i := range n {
		for k := q.Start[i]; k < q.Start[i+1]; k++ {
			at, j := int(q.Values[k]), q.Columns[k]
			if seenIn[j] == i+1 {
				refuse(at, "repeats an earlier i and j; give their sum once")
			}
			seenIn[j], q.Values[k] = i+1, flat[at+2]
		}
	}
	return band
}

func (m *markov) factorise(method string) {
	n := len(m.q.Diagonal)
	order, mend := make([]int32, n), "number the points so that neighbours are close, or use the method "+dissected
	for i := range order {
		order[i] = int32(i)
	}
	if method == dissected {
		order, mend = m.q.Dissect(), "use fewer points or fewer neighbours"
	}
	f := m.q.Plan(order, maxFactor)
	if f.Size > maxFactor || f.Work > maxFactorWork {
		fault.Fail(fault.Limit, "entries", "the factor of this precision is past the limit of %v entries or %v multiplications; "+mend, maxFactor, maxFactorWork)
	}
	const improper = "some direction has no finite variance; correct the entries, or if it is an intrinsic field, add a little to the diagonal"
	if row := f.Eliminate(); row >= 0 {
		fault.Fail(fault.NotPositiveSemidefinite, "entries", "the precision is not positive definite, as shows at point %v: "+improper, float64(row))
	}
	if !(f.LeastEigenvalue() > 4e-15) {
		fault.Fail(fault.NotPositiveSemidefinite, "entries", "the precision is singular to rounding: "+improper)
	}
	m.factor, m.work = f, make([]float64, n)
}

func (m *markov) width() int { return len(m.work) }

func (m *markov) push(x []float64, next func(z []float64)) {
	next(m.work)
	m.factor.Backward(m.work)
	for i, j := range m.factor.Place {
		x[i] = m.work[j]
	}
}

// solve leaves Q⁻¹ times the weights at the points in work, in the factor's order.
func (m *markov) solve(at []int, weights []float64) {
	clear(m.work)
	for i, point := range at {
		m.work[m.factor.Place[point]] += weights[i]
	}
	m.factor.Forward(m.work)
	m.factor.Backward(m.work)
}

func (m *markov) spread(x []float64, at []int, weights []float64) {
	m.solve(at, weights)
	for i, j := range m.factor.Place {
		x[i] += m.work[j]
	}
}

func (m *markov) block(at []int) matrix {
	s := linalg.New(len(at), len(at))
	for i := range at {
		m.solve(at[i:i+1], []float64{1})
		for j, point := range at {
			s.Data[i*len(at)+j] = m.work[m.factor.Place[point]]
		}
	}
	return s.Symmetrise()
}

func (m *markov) variances() []float64 {
	afford(float64(m.factor.Work), "the variance at every point")
	return m.factor.InverseDiagonal()
}

func (m *markov) costs(k float64) (push, spread, block float64) {
	push = float64(len(m.work) + m.factor.Size/8)
	return push, 2 * push, 2 * push * k
}

func (m *markov) logPDF(x, mean []float64) float64 {
	if slices.ContainsFunc(x, math.IsNaN) {
		return math.NaN()
	}
	q, gap, sum := &m.q, clone(x), 0.0
	linalg.Axpy(gap, -1, mean)
	for i, own := range gap {
		row := q.Diagonal[i] * own
		for k := q.Start[i]; k < q.Start[i+1]; k++ {
			row += q.Values[k] * gap[q.Columns[k]]
		}
		sum -= row*own/2 + math.Log(m.factor.Inverse[i]) + special.LogSqrt2Pi
	}
	if sum-sum != 0 {
		return math.Inf(-1)
	}
	return sum
}
