package density

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/fault"
)

// Panels are integrated by the Clenshaw–Curtis rule. A Gauss rule would be of
// higher order, but it has no node at the ends, and so overlooks a jump or a
// narrow peak that lies just inside one.
const (
	order = 16
	nodes = order + 1
)

// panel is a stretch of the line with its mass.
type panel struct {
	a, b      float64
	mass, err float64
	noise     float64  // the relative error that rounding alone explains
	noisy     bool     // splitting it no longer helps
	closure   *closure // nil for quadrature
}

// rule holds the nodes on [−1, 1], their weights, and the matrix that takes the
// values there to Chebyshev coefficients.
type rule struct {
	node, weight [nodes]float64
	transform    [nodes][nodes]float64
}

var madeRule *rule

func clenshawCurtis() *rule {
	if madeRule != nil {
		return madeRule
	}
	r := new(rule)
	halved := func(i int) float64 {
		if i%order == 0 {
			return 0.5
		}
		return 1
	}
	for j := range nodes {
		r.node[j] = math.Sin(math.Pi * float64(j-order/2) / order)
		for k := range nodes {
			entry := 2.0 / order * halved(j) * halved(k) * math.Cos(math.Pi*float64(k*(order-j)%(2*order))/order)
			r.transform[k][j] = entry
			if k%2 == 0 {
				r.weight[j] += entry * 2 / float64(1-k*k)
			}
		}
	}
	madeRule = r
	return r
}

func dot(a, b *[nodes]float64) (sum float64) {
	for j := range a {
		sum += a[j] * b[j]
	}
	return sum
}

// integrator measures panels of exp(f − shift).
type integrator struct {
	f     curve
	shift float64
	rule  *rule
	// xs and ys hold the nodes of the last panel measured, and the integrand there
	// times half its width.
	xs, ys [nodes]float64
}

func (q *integrator) measure(a, b float64) panel {
	xs, ys := &q.xs, &q.ys
	mid, half := a/2+b/2, b/2-a/2
	for j := range xs {
		xs[j] = mid + half*q.rule.node[j]
	}
	// A jump or a pole at an end belongs to neither side.
	xs[0], xs[order] = math.Nextafter(a, b), math.Nextafter(b, a)
	q.f(ys[:], xs[:])
	if steps := half / (epsilon * math.Abs(mid)); steps < 1e12 && steps > 1e3 {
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
		ys[j] = y - q.shift + logHalf
	}
	fast.ExpAll(ys[:])
	p := panel{a: a, b: b, mass: dot(&q.rule.weight, ys)}
	if p.mass > math.MaxFloat64 {
		panic(fault.Arg("points", "the search for mass overlooked a high peak between %v and %v; name it in points, or give a narrower support", a, b))
	}
	if p.mass > 0 {
		p.err = math.Abs(dot(&q.rule.transform[order], ys)) + math.Abs(dot(&q.rule.transform[order-1], ys))
		p.noise = 8 * epsilon * (math.Abs(high) + math.Abs(mid)/half*min(high-low, 1))
		if denormal(high) {
			p.noise += fast.Exp(-744 - high)
		}
	}
	return p
}

// unround moves the log densities from the doubles at which they were taken to the
// true nodes. In a narrow panel far from 0 that rounding is the largest error.
func (q *integrator) unround(a, half float64) {
	xs, ys := &q.xs, &q.ys
	var chords [order]float64
	for j := range chords {
		if chords[j] = (ys[j+1] - ys[j]) / (xs[j+1] - xs[j]); !finite(chords[j]) {
			return
		}
	}
	for j, x := range xs {
		k := min(max(j, 1), order-1) // the slope is that of the parabola round node k
		slope := chords[k-1] + (chords[k]-chords[k-1])*(x-xs[k-1]+(x-xs[k]))/(xs[k+1]-xs[k-1])
		ys[j] += slope * (a - x + half*(1+q.rule.node[j]))
	}
}

// refiner splits panels until they meet a tolerance or its budget is spent.
type refiner struct {
	*integrator
	budget             int
	absolute, relative float64
	negligible         float64 // a mass in which any noise is put up with
	done               []panel
}

func (r *refiner) refine(p panel) {
	mid := between(p.a, p.b)
	if p.err <= r.absolute+r.relative*p.mass || p.noisy || p.closure != nil || r.budget <= 0 || mid <= p.a || mid >= p.b {
		r.done = append(r.done, p)
		return
	}
	r.budget--
	left, right := r.measure(p.a, mid), r.measure(mid, p.b)
	// A jump or a kink leaves one half clean, and a smooth density both. Rounding
	// leaves neither.
	noise := 1e-9 + p.noise
	if p.mass < r.negligible {
		noise += 1e-3
	}
	if p.err < noise*p.mass && min(left.err, right.err) > p.err/32 {
		left.noisy, right.noisy = true, true
	}
	r.refine(left)
	r.refine(right)
}

// series is the integral of a panel's interpolant from its left end, as
// Chebyshev coefficients.
type series [nodes + 1]float64

func (q *integrator) series(p *panel) *series {
	q.measure(p.a, p.b)
	var c [nodes + 2]float64
	for k := range nodes {
		c[k] = dot(&q.rule.transform[k], &q.ys)
	}
	c[0] *= 2
	s := new(series)
	for k := 1; k < len(s); k++ {
		s[k] = (c[k-1] - c[k+1]) / float64(2*k)
	}
	s[0] = -s.at(-1)
	return s
}

// at sums the series at z in [−1, 1] by Clenshaw's recurrence.
func (s *series) at(z float64) float64 {
	var next, after float64
	for k := len(s) - 1; k > 0; k-- {
		next, after = s[k]+2*z*next-after, next
	}
	return s[0] + z*next - after
}
