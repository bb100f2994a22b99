package density

import (
	"math"

	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
	"variate/core/internal/value"
)

const (
	// uTolerance is the largest |F(x) − u| that a draw x made from u may have.
	uTolerance = 1e-10
	// fitTolerance is asked at the test points. The rest is left for the places
	// between them, and for quadrature.
	fitTolerance = 0.6 * uTolerance
	degree       = 5
	maxPieces    = 1 << 16
	guideBits    = 13
	guideSize    = 1 << guideBits
)

// piece is the quantile function from u up to the next piece: a polynomial in
// the share of the way there.
type piece struct {
	u, scale float64
	a, b     float64 // the range of x
	c        [degree]float64
	// solved marks a piece whose draws are solved from the table instead: a
	// power law, or a stretch with too little mass for the tolerance to shape.
	solved bool
}

func (p *piece) at(u float64) float64 {
	z := (u - p.u) * p.scale
	zz := z * z
	return p.a + z*(p.c[0]+z*p.c[1]+zz*(p.c[2]+z*p.c[3]+zz*p.c[4]))
}

// inverter draws by polynomial numerical inversion: Derflinger, Hörmann and
// Leydold, "Random variate generation by numerical inversion when only the
// density is known" (2010). Newton's formula interpolates the quantile function
// at Chebyshev points, and an interval is split until the u-error is small
// Midpoint them. No tail is cut off.
type inverter struct {
	table  *Table
	pieces []piece           // and one more, past every u
	guide  *[guideSize]int32 // the piece that holds each of so many equal steps of u
	uError float64

	series []*numeric.Series // of the panels, during set-up
}

func newInverter(b *Table) *inverter {
	s := &inverter{table: b, series: make([]*numeric.Series, len(b.Panels))}
	// A polynomial must not bridge a gap, or draws would fall in it.
	for first := 0; first < len(b.Panels); {
		last := first
		for last < len(b.Panels) && b.Panels[last].Mass > 0 && b.Panels[last].PowerLaw == nil {
			last++
		}
		if last > first {
			s.cover(b.Panels[first].A, b.Panels[last-1].B, first, last-1)
		} else {
			s.solve(b.below[first]/b.Total, b.Panels[first].A, b.Panels[first].B)
		}
		first = max(last, first+1)
	}
	s.series = nil
	s.uError = 1.1*s.uError + b.err + b.overlooked + 8*numeric.Epsilon // a tenth for the places not tested
	s.guide = new([guideSize]int32)
	s.pieces = append(s.pieces, piece{u: inf})
	at := 0
	for i := range s.guide {
		for s.pieces[at+1].u <= float64(i)/guideSize {
			at++
		}
		s.guide[i] = int32(at)
	}
	return s
}

func (s *inverter) solve(u, a, b float64) {
	if n := len(s.pieces); n > 0 && s.pieces[n-1].solved {
		s.pieces[n-1].b = b
		return
	}
	s.pieces = append(s.pieces, piece{u: u, a: a, b: b, solved: true})
}

// cdf is F(x), for an x in the panels from first to last.
func (s *inverter) cdf(x float64, first, last int) float64 {
	b := s.table
	i := first + numeric.CountUpTo(b.starts[first+1:last+1], x)
	p := &b.Panels[i]
	switch {
	case x <= p.A:
		return b.below[i] / b.Total
	case x >= p.B:
		return b.below[i+1] / b.Total
	case s.series[i] == nil:
		s.series[i] = b.Series(p)
	}
	within := s.series[i].At((x-p.A)/(p.B/2-p.A/2) - 1)
	return (b.below[i] + min(max(within, 0), p.Mass)) / b.Total
}

// cover makes the pieces for [a, b], which lies in the panels from first to last.
func (s *inverter) cover(a, b float64, first, last int) {
	from, to := s.cdf(a, first, last), s.cdf(b, first, last)
	mid, left, right := numeric.Midpoint(a, b), first, last
	if first < last {
		right = (first + last + 1) / 2
		mid, left = s.table.starts[right], right-1
	}
	if to-from < 10*uTolerance || mid <= a || mid >= b || len(s.pieces) >= maxPieces {
		s.solve(from, a, b)
		return
	}
	p := piece{u: from, scale: 1 / (to - from), a: a, b: b}
	if err, ok := s.fit(&p, first, last); ok {
		s.pieces, s.uError = append(s.pieces, p), max(s.uError, err)
		return
	}
	s.cover(a, mid, first, left)
	s.cover(mid, b, right, last)
}

// chebyshev holds the nodes of a piece: the Chebyshev points, stretched to [0, 1].
var chebyshev = [degree + 1]float64{0, 0.1339745962155614, 0.3660254037844386, 0.6339745962155614, 0.8660254037844386, 1}

// fit sets the polynomial of p, and reports its u-error and whether that will do.
func (s *inverter) fit(p *piece, first, last int) (worst float64, ok bool) {
	var xs, zs, c [degree + 1]float64
	for i := 1; i <= degree; i++ {
		xs[i] = min(p.a+chebyshev[i]*(p.b-p.a), p.b)
		zs[i], c[i] = (s.cdf(xs[i], first, last)-p.u)*p.scale, xs[i]-p.a
		if !(zs[i] > zs[i-1]) {
			return 0, false
		}
	}
	xs[0] = p.a
	for k := 1; k <= degree; k++ { // divided differences
		for i := degree; i >= k; i-- {
			c[i] = (c[i] - c[i-1]) / (zs[i] - zs[i-k])
		}
	}
	for k := degree - 1; k > 0; k-- { // to powers of z
		for i := k; i < degree; i++ {
			c[i] -= zs[k] * c[i+1]
		}
	}
	copy(p.c[:], c[1:])

	b := s.table
	// A panel that quadrature left in doubt cannot be fitted more closely than that.
	tolerance := fitTolerance
	if b.err < uTolerance {
		tolerance = min(tolerance, max(0.9*(uTolerance-b.err), uTolerance/100))
	}
	if first == last {
		tolerance = max(tolerance, b.Panels[first].Err/b.Total)
	}
	passes := func(u, lo, hi float64) bool {
		x := p.at(u)
		if !(x >= lo && x <= hi) {
			return false
		}
		got := s.cdf(x, first, last)
		err := math.Abs(got - u)
		if err > tolerance/8 { // x is a double, and can be no nearer than the next one
			err = max(0, err-math.Abs(s.cdf(x+math.Copysign(numeric.ULP(x), u-got), first, last)-got))
		}
		worst = max(worst, err)
		return err <= tolerance
	}
	for i := range degree {
		if !passes(p.u+worstPlace(&zs, i)/p.scale, xs[i], xs[i+1]) {
			return 0, false
		}
	}
	// Panels crowd round a jump, a kink or a bump that the test points may straddle.
	for i := first + 1; i <= last; i++ {
		u, before, next := b.below[i]/b.Total, &b.Panels[i-1], &b.Panels[i]
		height := max(before.Mass/(before.B-before.A), next.Mass/(next.B-next.A)) / b.Total
		if rough := math.Abs(p.at(u)-next.A) * height; !(rough <= worst) && !passes(u, p.a, p.b) {
			return 0, false
		}
	}
	return worst, true
}

// worstPlace finds where ∏(z − zs[k]), and so the error of interpolation, is
// largest between nodes i and i + 1.
func worstPlace(zs *[degree + 1]float64, i int) float64 {
	z := (zs[i] + zs[i+1]) / 2
	for range 2 {
		var sum, squares float64
		for _, node := range zs {
			sum += 1 / (z - node)
			squares += 1 / ((z - node) * (z - node))
		}
		z += sum / squares
	}
	return z
}

// Fill implements law.Sampler.
func (s *inverter) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	for len(out) > 0 {
		out[0] = s.quantile(g.Open(), t)
		n := s.quick(g.Ahead(), out[1:])
		g.Skip(n)
		out = out[n+1:]
	}
}

func (s *inverter) quantile(u float64, t *trace.Log) float64 {
	i := int(s.guide[int(u*guideSize)])
	for s.pieces[i+1].u <= u {
		i++
	}
	p := &s.pieces[i]
	if t.Wants() {
		t.Step("u", u, "interval", i, "from", p.a, "to", p.b, "uFrom", p.u, "uTo", min(s.pieces[i+1].u, 1))
	}
	if p.solved {
		return min(max(s.table.Inverse(u, law.Lower), s.table.lo), s.table.hi)
	}
	return min(max(p.at(u), p.a), p.b)
}

// quick is quantile for the generator's words, up to the first that needs more than
// a polynomial. It returns the number of draws, and makes no call.
func (s *inverter) quick(words []uint64, out []float64) int {
	n := min(len(words), len(out))
	words, out = words[:n], out[:n]
	pieces, guide := s.pieces, s.guide
	for i, word := range words {
		u, at := rng.Unit(word), int(guide[word>>(64-guideBits)])
		for pieces[at+1].u <= u {
			at++
		}
		p := &pieces[at]
		x := p.at(u)
		if !(x > p.a && x < p.b) { // a solved piece, or u = 0, gives p.a
			return i
		}
		out[i] = x
	}
	return n
}

// New returns the law whose density on [lo, hi] is proportional to exp(logPDF),
// with a sampler by numerical inversion. points may name places where mass or a
// kink lies. Set-up takes some 25,000 values of logPDF; an error from it blames
// the named parameter.
func New(parameter string, logPDF func(x float64) float64, lo, hi float64, points ...float64) *law.Dist {
	return invert(&Target{Name: parameter, Lo: lo, Hi: hi, Points: points, Raw: func(out, xs []float64) {
		for i, x := range xs {
			out[i] = logPDF(x)
		}
	}})
}

// TableBytes is about the memory of a survey with both its tables.
const TableBytes = 600 << 10

func invert(t *Target) *law.Dist {
	s := newInverter(t.Checked())
	return &law.Dist{Law: t, Sampler: s, Bytes: TableBytes + 144*len(s.pieces) + 200*len(s.table.Panels), Info: func() value.Object {
		return append(value.Of("uError", s.uError, "intervals", len(s.pieces)-1), t.Facts()...)
	}}
}
