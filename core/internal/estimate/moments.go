package estimate

import (
	"math"
	"slices"
)

// moments is a running mean and spread. The squares are held in units of the largest
// value, so that terms of 1e-200 or 1e200 have a standard error too.
type moments struct {
	n, mean, least, most float64
	unit, squares        float64
}

// add merges in a block, as Chan, Golub and LeVeque do (1983).
func (m *moments) add(xs []float64) {
	if m.n == 0 {
		m.least, m.most, m.unit = xs[0], xs[0], 0x1p-1000
	}
	k := float64(len(xs))
	least, most, first, share, sum := m.least, m.most, xs[0], 1/k, 0.0
	for _, x := range xs {
		if sum += (x - first) * share; x < least {
			least = x
		} else if x > most {
			most = x
		}
	}
	unit := max(m.unit, -least, most)
	mean, scale, squares := first+sum, 1/unit, 0.0
	for _, x := range xs {
		gap := (x - mean) * scale
		squares += gap * gap
	}
	gap, shrink := (mean-m.mean)*scale, m.unit*scale
	m.squares = m.squares*shrink*shrink + squares + gap*gap*m.n*k/(m.n+k)
	m.mean += (mean - m.mean) * (k / (m.n + k))
	m.n, m.least, m.most, m.unit = m.n+k, least, most, unit
}

// deviation is the root of the mean square about the mean.
func (m *moments) deviation() float64 { return m.unit * math.Sqrt(m.squares/m.n) }

func (m *moments) standardError() float64 { return m.deviation() / math.Sqrt(m.n-1) }

// tail keeps the largest distances of the terms from the median of the first few.
type tail struct {
	size          int
	centre, floor float64
	largest       []float64
	started       bool
}

func (t *tail) add(terms []float64) {
	if !t.started {
		first := slices.Clone(terms)
		slices.Sort(first)
		t.centre, t.started = first[len(first)/2], true
	}
	centre, floor := t.centre, t.floor
	for _, x := range terms {
		if gap := math.Abs(x - centre); gap > floor {
			t.largest = append(t.largest, gap)
		}
	}
	if len(t.largest) > 10*t.size {
		slices.Sort(t.largest)
		t.largest = append(t.largest[:0], t.largest[len(t.largest)-5*t.size:]...)
		t.floor = t.largest[0]
	}
}

// index estimates the ξ for which P(distance > x) falls as x^(−1/ξ), less one standard
// error. The variance is infinite from ξ = ½ on. Unlike Hill's, this estimator, of
// Dekkers, Einmahl and de Haan (1989), does not take a light tail for a heavy one.
func (t *tail) index() float64 {
	slices.Sort(t.largest)
	k := min(t.size, len(t.largest)/5)
	if k < 15 {
		return 0
	}
	top := t.largest[len(t.largest)-k-1:]
	var first, second float64
	for _, x := range top[1:] {
		excess := math.Log(x / top[0])
		first, second = first+excess/float64(k), second+excess*excess/float64(k)
	}
	return first + 1 - 0.5/max(1-first*first/second, 0) - 1.1/math.Sqrt(float64(k))
}
