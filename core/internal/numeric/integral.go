// Package numeric integrates, maximises and inverts the functions of laws that
// have no closed form. It works in logarithms, so results keep their relative
// accuracy far into a tail, and every routine does a bounded amount of work.
package numeric

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/special"
)

const (
	order         = 24 // of the Clenshaw–Curtis rule on a panel
	maxSplits     = 4000
	logNegligible = -36
)

// The rule on [−1, 1]. The two checks give the last Chebyshev coefficients of the
// polynomial through the nodes.
var rule [order + 1]struct{ node, weight, evenCheck, oddCheck float64 }

func init() {
	for j := range rule {
		angle, share := math.Pi*float64(j)/order, float64(1+min(j%order, 1))/order
		r := &rule[j]
		r.node, r.weight = math.Cos(angle), Curtis(j, order)
		r.evenCheck = share * float64(1-j%2*2)
		r.oddCheck = r.evenCheck * r.node
	}
}

// curtisWeights is filled at start-up, so that goroutines may share it.
var curtisWeights = func() (weights [order/8 + 1][order + 1]float64) {
	for n := 8; n <= order; n += 8 {
		for j := range n + 1 {
			sum := 1.0
			for k := 2; k <= n; k += 2 {
				sum -= float64(2-k/n) / float64(k*k-1) * math.Cos(math.Pi*float64(j)/float64(n)*float64(k))
			}
			weights[n/8][j] = sum * (float64(1+min(j%n, 1)) / float64(n))
		}
	}
	return weights
}()

// Curtis is the weight of the node cos(πj/n) in the Clenshaw–Curtis rule on
// [−1, 1], for an n of 8, 16 or 24.
func Curtis(j, n int) float64 { return curtisWeights[n/8][j] }

// Integral adds up exp(LogF) over stretches that each start where it is large.
//
// Its rule has a node at both ends of a panel, unlike Gauss's, so that a cliff
// beside an end cannot go unseen.
type Integral struct {
	logF      func(x float64) float64
	tolerance float64
	splits    int
	// Log is the logarithm of the integral so far.
	Log float64
}

// NewIntegral starts a sum at 0. A panel is split until a polynomial matches the
// integrand to the given share of the sum, which must exceed the integrand's own
// rounding noise. Where that is smooth, the integral is some 1,000 times better.
func NewIntegral(logF func(x float64) float64, tolerance float64) *Integral {
	return &Integral{logF: logF, tolerance: tolerance, Log: math.Inf(-1)}
}

// Add takes in the stretch between from and to, which are finite and in either
// order. Panels grow from the given width, so the work is logarithmic in the
// length. A panel that is negligible at both ends is taken to be so throughout.
func (s *Integral) Add(from, to, width float64) {
	left := s.logF(from)
	for width = max(width, 1e-300); from != to; width *= 3 {
		next := min(max(to, from-width), from+width)
		right := s.logF(next)
		if next != from && !(max(left, right)+fast.Log(width) <= s.Log+logNegligible) {
			s.panel(from, next, left, right)
		}
		from, left = next, right
	}
}

// panel integrates from a to b, where the integrand's logarithms are known.
func (s *Integral) panel(a, b, atA, atB float64) {
	middle, half := a/2+b/2, b/2-a/2
	var values [order + 1]float64
	values[0], values[order] = atB, atA
	top := max(atA, atB)
	for j := 1; j < order; j++ {
		values[j] = s.logF(middle + half*rule[j].node)
		top = max(top, values[j])
	}
	var sum, even, odd float64
	for j, v := range values {
		f, r := fast.Exp(v-top), &rule[j]
		sum, even, odd = sum+f*r.weight, even+f*r.evenCheck, odd+f*r.oddCheck
	}
	unit := top + fast.Log(math.Abs(half))
	if unit < -math.MaxFloat64 {
		return
	}
	total := special.LogAddExp(s.Log, unit+fast.Log(sum))
	doubt := (math.Abs(even) + math.Abs(odd)) * fast.Exp(unit-total)
	if doubt <= s.tolerance+2e-15*math.Abs(top) || middle == a || middle == b {
		s.Log = total
		return
	}
	if s.splits++; s.splits > maxSplits || math.IsNaN(doubt) {
		panic(fault.New(fault.Unsupported, "the integral behind this value cannot be computed accurately; use less extreme parameters"))
	}
	s.panel(a, middle, atA, values[order/2])
	s.panel(middle, b, values[order/2], atB)
}
