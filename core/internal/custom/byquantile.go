package custom

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/kernel"
	"variate/core/internal/numeric"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
)

// byQuantile is a law given by its quantile function.
type byQuantile struct {
	*inverted
	nodes [cells + 1]float64
	slope func(u float64) float64
	room  []float64 // for the uniforms in Fill
}

const lastUniform = 1 - 0x1p-53

func newByQuantile(l *inverted) *byQuantile {
	q := &byQuantile{inverted: l, slope: l.given.Slope(0, 1, 1)}
	for i := range q.nodes {
		q.nodes[i] = level(i)
	}
	l.given.Eval(q.nodes[:], q.nodes[:])
	for i, x := range q.nodes {
		if q.nodes[i] = q.checked(level(i), x, l.lo, l.hi); i > 0 {
			q.checked(level(i), x, q.nodes[i-1], l.hi)
		}
	}
	// A step function may jump again at 0 or 1, which no draw reaches.
	for i, end := range [2]*float64{&l.lo, &l.hi} {
		x, node := l.given.At(float64(i)), q.nodes[i*cells]
		switch {
		case l.given.At(float64(i)+(0.5-float64(i))*0x1p-50) == node && !(math.Abs(x-node) <= 1e-9*math.Abs(node)):
			*end = node
		case math.Abs(x) > 1e5*(math.Abs(node)+math.Abs(q.nodes[cells/2])): // a pole, as tan(π/2) is
		case x >= l.lo && x <= l.hi && (x == node || x > node == (i == 1)):
			*end = x
		}
	}
	return q
}

// checked returns the value x of the quantile function at u, which the values
// at other points put between lo and hi.
func (q *byQuantile) checked(u, x, lo, hi float64) float64 {
	if x >= lo && x <= hi {
		return x
	}
	switch near := min(max(x, lo), hi); {
	case math.IsNaN(x):
		fault.Refuse("quantile", "quantile(%v) is NaN; it must be a number for every u between 0 and 1", u)
	case math.Abs(x-near) <= slack*max(math.Abs(x), math.Abs(q.nodes[cells/4]), math.Abs(q.nodes[3*cells/4])) && numeric.Finite(x):
		return near
	case x < q.lo || x > q.hi:
		fault.Refuse("quantile", "quantile(%v) is %v, outside the support [%v, %v]; mend one of them", u, x, q.lo, q.hi)
	}
	fault.Refuse("quantile", "quantile is not increasing near u = %v, where it is %v; if it falls throughout, write 1 - u for u", u, x)
	return x
}

// placed checks the value x at u against the nodes on both sides of it.
func (q *byQuantile) placed(u, x float64) float64 {
	if u < 1e-15 { // too small to change 1 − u, so the formula may give its value at 0
		x = max(x, q.lo)
	}
	if i := int(u * cells); i > 0 && i < cells-1 {
		return q.checked(u, x, q.nodes[i], q.nodes[i+1])
	} else if i == 0 {
		return q.checked(u, x, q.lo, q.nodes[1])
	}
	return q.checked(u, x, q.nodes[cells-1], q.hi)
}

func (q *byQuantile) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	// The user's function may draw from q in its turn.
	room := q.room
	if q.room = nil; room == nil {
		room = make([]float64, 256)
	}
	us := room
	for len(out) > 0 {
		us = us[:min(len(us), len(out))]
		kernel.FillOpen(g, us)
		q.given.Eval(out[:len(us)], us)
		for j, u := range us {
			if i := int(u*cells) & (cells - 1); !(out[j] >= q.nodes[i] && out[j] <= q.nodes[i+1]) {
				out[j] = q.placed(u, out[j])
			}
		}
		if out = out[len(us):]; t.Wants() {
			t.Step("u", us[0])
		}
	}
	q.room = room
}

func (q *byQuantile) quantile(u float64) float64 {
	if u >= 1 {
		return q.hi
	}
	// At a jump the quantile is the value below, whichever the formula gives.
	x, below := q.given.At(u), numeric.NextDown(u)
	if left := q.given.At(below); x-left > 1e-9*math.Abs(x) && x-left > 1e6*(left-q.given.At(below*(1-1e-15))) && min(u, 1-u) > 1e-9 {
		return left
	}
	return q.placed(u, x)
}

// cdf is the greatest u whose quantile is at most x.
func (q *byQuantile) cdf(x float64) float64 {
	from, to := 0x1p-1022, lastUniform
	for i := cells / 2; i > 0; i /= 2 {
		if middle := math.Floor(from*cells) + float64(i); q.nodes[int(middle)] > x {
			to = middle / cells
		} else {
			from = middle / cells
		}
	}
	u := numeric.Illinois(func(u float64) float64 {
		if y := q.given.At(u); y > x || y < x {
			return y - x
		}
		return -1e-300 // equal, or lost to rounding at the very end
	}, from, numeric.NextUp(to))
	switch {
	case u == 0x1p-1022:
		return 0
	case u >= lastUniform:
		return 1
	case q.given.At(u)-q.given.At(numeric.NextDown(u)) > 1e-9*math.Abs(x) && numeric.Ordinal(u)&0xfff == 0:
		return u // floor(4u) jumps at 0.25 itself, which reads better than the number before
	}
	return numeric.NextDown(u)
}

func (q *byQuantile) density(x float64) float64 {
	u := q.cdf(x)
	slope, left, right := q.slope(u), q.given.At(u*(1-1e-15)), q.given.At(min(u*(1+1e-15), 1))
	if x > left && x < right && right-left > 1e-12*slope+1e-9*math.Abs(x) {
		return 0 // the quantile jumps over x
	}
	return 1 / slope
}

func (q *byQuantile) atomic(i int) (x float64, maybe bool) {
	u := level(i)
	return q.nodes[i], q.given.At(u+2e-11) == q.nodes[i] || q.given.At(u-2e-11) == q.nodes[i]
}
