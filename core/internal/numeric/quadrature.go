package numeric

import (
	"math"
	"sync"

	"variate/core/internal/fast"
	"variate/core/internal/fault"
)

// Released draws pass through Quadrature, LogSum and Integral, so they cannot be
// merged. New code uses Quadrature.
//
// Panels are integrated by the Clenshaw–Curtis rule. A Gauss rule would be of
// higher order, but it has no node at the ends, and so overlooks a jump or a
// narrow peak that lies just inside one.
const (
	panelOrder = 16
	nodes      = panelOrder + 1
)

// Panel is a stretch of the line with its mass.
type Panel struct {
	A, B      float64
	Mass, Err float64
	noise     float64   // the relative error that rounding alone explains
	Noisy     bool      // splitting it no longer helps
	PowerLaw  *PowerLaw // nil for quadrature
}

// chebyshevRule holds the nodes on [−1, 1], their weights, and the matrix that takes the
// values there to Chebyshev coefficients.
type chebyshevRule struct {
	node, weight [nodes]float64
	transform    [nodes][nodes]float64
}

var clenshawCurtis = sync.OnceValue(func() *chebyshevRule {
	r := new(chebyshevRule)
	halved := func(i int) float64 {
		if i%panelOrder == 0 {
			return 0.5
		}
		return 1
	}
	for j := range nodes {
		r.node[j] = math.Sin(math.Pi * float64(j-panelOrder/2) / panelOrder)
		for k := range nodes {
			entry := 2.0 / panelOrder * halved(j) * halved(k) * math.Cos(math.Pi*float64(k*(panelOrder-j)%(2*panelOrder))/panelOrder)
			r.transform[k][j] = entry
			if k%2 == 0 {
				r.weight[j] += entry * 2 / float64(1-k*k)
			}
		}
	}
	return r
})

func dot(a, b *[nodes]float64) (sum float64) {
	for j := range a {
		sum += a[j] * b[j]
	}
	return sum
}

// Quadrature measures panels of exp(f − shift).
type Quadrature struct {
	F     Curve
	Shift float64
	rule  *chebyshevRule
	// overflow is the error for a panel whose mass is past the largest double.
	overflow func(a, b float64) *fault.Error
	// xs and ys hold the nodes of the last panel measured, and the integrand there
	// times half its width.
	xs, ys [nodes]float64
}

// NewQuadrature integrates the exponential of logF.
func NewQuadrature(logF Curve, overflow func(a, b float64) *fault.Error) *Quadrature {
	return &Quadrature{F: logF, rule: clenshawCurtis(), overflow: overflow}
}

// AddMoments adds the panel's first and second moments about centre to sums[1:].
func (q *Quadrature) AddMoments(sums *[3]float64, p *Panel, centre float64) {
	q.Measure(p.A, p.B)
	for j, node := range q.rule.node {
		offset := p.A - centre + (p.B/2-p.A/2)*(1+node)
		term := q.rule.weight[j] * q.ys[j] * offset
		sums[1] += term
		sums[2] += term * offset
	}
}

// Measure integrates from a to b by one application of the rule.
func (q *Quadrature) Measure(a, b float64) Panel {
	xs, ys := &q.xs, &q.ys
	mid, half := a/2+b/2, b/2-a/2
	for j := range xs {
		xs[j] = mid + half*q.rule.node[j]
	}
	// A jump or a pole at an end belongs to neither side.
	xs[0], xs[panelOrder] = math.Nextafter(a, b), math.Nextafter(b, a)
	q.F(ys[:], xs[:])
	if steps := half / (Epsilon * math.Abs(mid)); steps < 1e12 && steps > 1e3 {
		q.unround(a, half)
	}
	low, high, logHalf := inf, negInf, fast.Log(half)
	for j, y := range ys {
		if y == inf {
			y = negInf
		}
		if y > high {
			high = y
		}
		if y < low {
			low = y
		}
		ys[j] = y - q.Shift + logHalf
	}
	fast.ExpAll(ys[:])
	p := Panel{A: a, B: b, Mass: dot(&q.rule.weight, ys)}
	if p.Mass > math.MaxFloat64 {
		panic(q.overflow(a, b))
	}
	if p.Mass > 0 {
		p.Err = math.Abs(dot(&q.rule.transform[panelOrder], ys)) + math.Abs(dot(&q.rule.transform[panelOrder-1], ys))
		p.noise = 8 * Epsilon * (math.Abs(high) + math.Abs(mid)/half*min(high-low, 1))
		if Denormal(high) {
			p.noise += fast.Exp(-744 - high)
		}
	}
	return p
}

// unround moves the log densities from the doubles at which they were taken to the
// true nodes. In a narrow panel far from 0 that rounding is the largest error.
func (q *Quadrature) unround(a, half float64) {
	xs, ys := &q.xs, &q.ys
	var chords [panelOrder]float64
	for j := range chords {
		if chords[j] = (ys[j+1] - ys[j]) / (xs[j+1] - xs[j]); !Finite(chords[j]) {
			return
		}
	}
	for j, x := range xs {
		k := min(max(j, 1), panelOrder-1) // the slope is that of the parabola round node k
		slope := chords[k-1] + (chords[k]-chords[k-1])*(x-xs[k-1]+(x-xs[k]))/(xs[k+1]-xs[k-1])
		ys[j] += slope * (a - x + half*(1+q.rule.node[j]))
	}
}

// Refiner splits panels until they meet a tolerance or its budget is spent.
type Refiner struct {
	*Quadrature
	Budget             int
	Absolute, Relative float64
	Negligible         float64 // a mass in which any noise is put up with
	Done               []Panel
}

// Refine appends p, or the parts that it splits it into, to Done.
func (r *Refiner) Refine(p Panel) {
	mid := Midpoint(p.A, p.B)
	if p.Err <= r.Absolute+r.Relative*p.Mass || p.Noisy || p.PowerLaw != nil || r.Budget <= 0 || mid <= p.A || mid >= p.B {
		r.Done = append(r.Done, p)
		return
	}
	r.Budget--
	left, right := r.Measure(p.A, mid), r.Measure(mid, p.B)
	// A jump or a kink leaves one half clean, and a smooth density both. Rounding
	// leaves neither.
	noise := 1e-9 + p.noise
	if p.Mass < r.Negligible {
		noise += 1e-3
	}
	if p.Err < noise*p.Mass && min(left.Err, right.Err) > p.Err/32 {
		left.Noisy, right.Noisy = true, true
	}
	r.Refine(left)
	r.Refine(right)
}

// Series is the integral of a panel's interpolant from its left end, as
// Chebyshev coefficients.
type Series [nodes + 1]float64

// Series is the integral over p as a function of its upper limit.
func (q *Quadrature) Series(p *Panel) *Series {
	q.Measure(p.A, p.B)
	var c [nodes + 2]float64
	for k := range nodes {
		c[k] = dot(&q.rule.transform[k], &q.ys)
	}
	c[0] *= 2
	s := new(Series)
	for k := 1; k < len(s); k++ {
		s[k] = (c[k-1] - c[k+1]) / float64(2*k)
	}
	s[0] = -s.At(-1)
	return s
}

// At sums the series at z in [−1, 1] by Clenshaw's recurrence.
func (s *Series) At(z float64) float64 {
	var next, after float64
	for k := len(s) - 1; k > 0; k-- {
		next, after = s[k]+2*z*next-after, next
	}
	return s[0] + z*next - after
}
