package numeric

import (
	"math"

	"variate/core/internal/fast"
)

// approach is the way to a pole or to an infinite end. It is measured by t, which
// grows by 1 as the distance to a pole halves, or the distance travelled doubles.
type approach struct {
	*adaptive
	start, end, outward float64
	first, last         float64 // the range of t over which F can be evaluated
	coarse              bool    // the doubles thin out beside the end, as they do not beside 0
	cutShort            bool    // last is where F overflows
}

func (w *approach) at(t float64) float64 {
	x := w.end - w.outward*math.Exp2(-t)
	if !Finite(w.end) {
		x = w.start + w.outward*math.Exp2(t)
	}
	return x
}

// logTerm is the log of the integrand with respect to t·log 2.
func (w *approach) logTerm(t float64) float64 {
	x := w.at(t)
	if Finite(w.end) {
		return w.log(x) + fast.Log(math.Abs(x-w.end))
	}
	return w.log(x) + t*math.Ln2
}

// grain is the spacing of the numbers that F tells apart beside x, on one side. It
// is that of the doubles at 1 where F takes a tiny x only as 1 − x or the like.
func (s *adaptive) grain(x, side float64) float64 {
	if x == 0 {
		if far, near := s.log(side*0x1p-62), s.log(side*0x1p-1000); near != far && !math.IsNaN(far) || s.Unit < 0x1p-20 {
			return 0
		}
		return 0x1p-53
	}
	return ULP(x)
}

// singular reports whether F grows without bound towards x from one side, or cannot
// be evaluated there, or oscillates without end.
func (s *adaptive) singular(x, side float64) bool {
	step, ratio := 16*s.grain(x, side), 4.0
	if step == 0 {
		step, ratio = 0x1p-1000, 0x1p40
	}
	log := s.log(x + side*step)
	if math.IsNaN(log) {
		return x == 0 || x == s.Lo || x == s.Hi || !math.IsNaN(s.log(x+side*0x1p20*step))
	}
	if x == 0 && s.oscillates(side*0x1p-30*min(s.Unit, 1)) {
		return true
	}
	// Its rises keep in proportion, as those of noise or of a fast wave do not.
	var fall, pace float64
	for i := range 6 {
		step *= ratio
		next := s.log(x + side*step)
		now := fall / (log - next)
		if !(log-next > 1e-4) || i > 0 && now < 0.7 || i > 1 && !(math.Abs(now/pace-1) < 0.3) {
			return false
		}
		log, fall, pace = next, log-next, now
	}
	return true
}

// oscillates reports whether F turns round again and again between x and 2x.
func (s *adaptive) oscillates(x float64) bool {
	turns, log, rise := 0, s.log(x), 0.0
	for range 12 {
		x *= 1.0573
		next := s.log(x)
		if (next-log)*rise < -1e-6 {
			turns++
		}
		log, rise = next, next-log
	}
	return turns > 2
}

// towards is the integral between start and an end, at which it may be improper.
func (s *adaptive) towards(start, end float64) float64 {
	w := &approach{adaptive: s, start: start, end: end, outward: math.Copysign(1, end-start), first: math.Log2(s.Unit), last: 1000}
	if Finite(end) {
		if grain := s.grain(end, -w.outward); grain > 0 {
			w.last, w.coarse = -math.Log2(512*grain), true
		}
		if w.first = -math.Log2(math.Abs(end - start)); s.Whole || w.last < w.first+4 || !s.singular(end, -w.outward) {
			sum, _ := s.walk(start, end, false)
			return sum
		}
	}
	if usable := func(t float64) bool { return !math.IsNaN(w.logTerm(t)) }; !usable(w.last) {
		start := w.first - 8*float64(bit(!Finite(end)))
		w.last, _ = Bisect(usable, start, w.last)
		w.last, w.cutShort = start+(w.last-start)*(1-0x1p-14), true
		if w.coarse {
			w.last = math.Floor(w.last)
		}
	}
	steady, rising := w.trend()
	if steady != 0 {
		return steady * inf
	}
	stop := w.place(w.last)
	if !Finite(end) {
		s.panels = max(s.panels, s.allowance()/2)
	}
	sum, reached := s.walk(start, stop, true)
	switch {
	case s.swamped():
		return 0
	case reached != stop:
		w.last = math.Log2(math.Abs(reached - start))
		if Finite(end) {
			w.last = -math.Log2(math.Abs(reached - end))
		}
		return sum + w.smoothedRest(reached)
	case !rising && !(w.logTerm(w.last) > s.shift+fast.Log(max(s.size, 1))-45):
		return sum
	}
	return sum + w.rest()
}

// place is the point at t, as the end of a cell.
func (w *approach) place(t float64) float64 {
	if w.Whole {
		return math.Floor(w.at(t))
	}
	return w.at(t)
}

// trend gives the sign of a clear divergence, in which the terms keep their sign and
// grow at a rate that is not falling; or 0. However small they are so far, that
// decides. It also reports whether they have yet to fall.
func (w *approach) trend() (sign float64, rising bool) {
	step, noise := min(max((w.last-w.first)/8, 0.05), 100), 1e-11
	if w.coarse {
		step, noise = min(math.Ceil(step), 3), 1e-7
	}
	var rises [3]float64
	for i := range rises {
		t := w.last - float64(i)*step
		rises[i] = (w.logTerm(t) - w.logTerm(t-step)) / step
	}
	rising, sign = rises[0] > -0.01, w.sign(step)
	if w.cutShort {
		noise = 1e-5 // huge logarithms may have cancelled
	}
	noise *= 1 + math.Abs(rises[0])
	change, before := rises[0]-rises[1], rises[1]-rises[2]
	// A weaker power beside the leading one moves the rate, by less at each step.
	if fade := change / before; fade > 0 && fade < 0.7 && !w.cutShort && math.Abs(change) < 1e-3 {
		rises[0], noise = rises[0]+change*fade/(1-fade), noise+0.01*math.Abs(change)
	} else if !(change > -noise && before > -noise) {
		return 0, rising
	}
	if rises[0] > -noise && Finite(change+before) {
		return sign, rising
	}
	return 0, rising
}

// sign is that of F near the end, or 0 if it changes.
func (w *approach) sign(step float64) float64 {
	sum := 0.0
	for i := range 32 {
		_, negative := w.F(w.place(w.last-float64(i)*step/11) + float64(i%2)*signOf(w.outward > 0)*float64(bit(w.Whole)))
		sum += signOf(negative)
	}
	return math.Trunc(sum / 32)
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// shell is the integral, and that of the absolute value, over a stretch of t. It adds
// to the totals only its doubt.
func (w *approach) shell(from, to float64) (value, size float64) {
	before := *w.adaptive
	w.panels, w.size = w.allowance(), 0
	value, _ = w.walk(w.place(from), w.place(to), false)
	size, before.squares = w.size, w.squares
	*w.adaptive = before
	return value, size
}

const shells = 14

// rest extrapolates past the last t, from the integrals over the shells before it.
func (w *approach) rest() float64 {
	width := min((w.last-w.first)/24, 40)
	if w.coarse {
		width = min(math.Ceil(width), 2) // so that the shells end on doubles
	}
	var sums [shells + 1]float64 // less the last, so that no digit is spent on them
	for i := shells; i > 0 && width > 0; i-- {
		t := w.last - float64(shells-i)*width
		part, _ := w.shell(t-width, t)
		sums[i-1] = sums[i] - part
	}
	rest, doubt := Wynn(sums[:], w.coarse)
	whole := max(w.size, 1) + math.Abs(rest)
	if !(rest*sums[shells-1] < 0) && !(math.Abs(rest)+math.Abs(sums[shells-1]) < 1e-12*whole && sums[shells-1] != 0) {
		rest, doubt = 0, inf // the antilimit of a series that diverges, or nothing
	}
	if sign := w.sign(width); !(doubt < 1e-11*whole) && sign != 0 && !w.cutShort {
		if other, otherDoubt := w.fittedRest(); otherDoubt < doubt {
			rest, doubt = sign*other, otherDoubt
		}
		if !(doubt < 1e-6*whole) && w.coarse && w.divergesCoarsely() {
			rest = sign * inf
		}
	}
	return w.charge(rest, math.Abs(rest), doubt)
}

// fittedRest is the size of the rest where the terms are a power of the distance times
// any power of its logarithm, which defeats Wynn's algorithm if they fall slowly.
func (w *approach) fittedRest() (rest, doubt float64) {
	from, step := w.last, 100.0
	if w.coarse {
		from, step = w.last+9, 5 // the last doubles, at which F is exact
	}
	a, b := w.fit(from, step), w.fit(from-0.6*step, step)
	drift := math.Abs(a.rate - b.rate)
	if from-4*step < w.first {
		return 0, inf
	}
	if math.Abs(a.rate) < 10*drift+1e-13 && drift < 1e-8 {
		a.rate, b.rate = 0, 0
	}
	if (a.rate > 100*drift || a.rate == 0 && a.power > -1-1e-6) && math.Abs(a.power-b.power) < 1e-3 {
		return inf, 0
	}
	rest = a.integral(w.last)
	return rest, 10*math.Abs(b.integral(w.last)-rest) + 1e-11*rest
}

// logPower is level + rate·(t − at) + power·log((t − origin)/(at − origin)).
type logPower struct{ at, level, rate, power, origin float64 }

// fit passes through the terms at four points, from t back.
func (w *approach) fit(t, step float64) logPower {
	var ys [4]float64
	for i := range ys {
		ys[i] = w.logTerm(t-float64(i)*step) - w.shift
	}
	// The second differences are power·log(1 − 1/n²), at n steps from the origin.
	bend := func(n float64) float64 { return math.Log1p(-1 / (n * n)) }
	outer, inner := ys[0]-2*ys[1]+ys[2], ys[1]-2*ys[2]+ys[3]
	n := Illinois(func(n float64) float64 { return inner/outer - bend(n-1)/bend(n) }, 2.001, 1e3)
	if !(n > 2.001 && n < 1e3) {
		return logPower{rate: math.NaN()}
	}
	power := outer / bend(n)
	return logPower{t, ys[0], (ys[0] - ys[1] - power*math.Log1p(1/n)) / step, power, t - (n+1)*step}
}

// integral is that of the exponential of f from t on, by t·log 2.
func (f logPower) integral(t float64) float64 {
	at := func(t float64) float64 {
		return f.level + f.rate*(t-f.at) + f.power*fast.Log((t-f.origin)/(f.at-f.origin))
	}
	switch {
	case f.rate == 0 && f.power < -1:
		return math.Ln2 * math.Exp(at(t)) * (t - f.origin) / (-1 - f.power)
	case !(f.rate < 0):
		return math.NaN()
	}
	sum := NewIntegral(at, 1e-11)
	sum.Add(t, 1e17, 1)
	return math.Ln2 * math.Exp(sum.Log)
}

// divergesCoarsely judges a pole that may lie between two doubles, from a distance
// at which that hardly shows.
func (w *approach) divergesCoarsely() bool {
	near, middle, far := w.logTerm(w.last-8), w.logTerm(w.last-14), w.logTerm(w.last-20)
	bend := near - 2*middle + far
	return near-middle > -1e-4 && math.Abs(bend) < 1e-4 || near-middle > 10*math.Abs(bend)
}

func (w *approach) charge(rest, size, doubt float64) float64 {
	if Finite(rest) {
		w.size, w.squares = w.size+size, w.squares+doubt*doubt
	}
	return rest
}

// smoothedRest is rest for a function that oscillates ever faster in t. Each partial
// sum is faded out over its last shell, which cancels the oscillation to any order
// and leaves the smooth part, whose tail is a series of powers.
func (w *approach) smoothedRest(reached float64) float64 {
	const n = 8
	var sums, sizes [n]float64
	var passed, outermost float64
	for i := n - 1; i >= 0 && w.last > w.first+2; i-- {
		t := w.last - float64(n-1-i)
		a, b := w.at(t-1), w.at(t)
		part, size := w.shell(t-1, t)
		if i == n-1 {
			outermost = part
			gap, _ := w.walk(reached, w.place(t), false) // rounding
			passed = -gap * math.Copysign(1, (w.place(t)-reached)*w.outward)
		}
		w.window = func(x float64) float64 { return math.Erfc(10*((x-a)/(b-a)-0.5)) / 2 }
		faded, _ := w.shell(t-1, t)
		w.window, passed = nil, passed+part
		sums[i], sizes[i] = faded-passed, size
	}
	ratio := sizes[n-1] / sizes[n-2]
	switch {
	case ratio > 0.995 && sizes[n-2] > 0.99*sizes[n-3] && ratio > 0.98*sizes[n-2]/sizes[n-3] && w.last > w.first+6:
		if math.Abs(outermost) > 0.999*sizes[n-1] {
			return outermost * inf
		}
		return math.NaN()
	case !(ratio < 0.98):
		return w.charge(0, 0, inf)
	}
	rest, doubt := Wynn(sums[:], false)
	return w.charge(rest, sizes[n-1]*ratio/(1-ratio), doubt)
}

// Wynn extrapolates partial sums by the epsilon algorithm (Wynn, 1956), which is
// exact where the terms are sums of geometric series times polynomials. The doubt is
// from how well three neighbours in the table agree: the last three of a column, or
// any where the last terms may be the noisiest.
func Wynn(sums []float64, noisy bool) (limit, doubt float64) {
	column, before := append([]float64(nil), sums...), make([]float64, len(sums))
	doubt = inf
	for order := 0; len(column) >= 3; order++ {
		for i := len(column) - 1; order%2 == 0 && i >= 2 && (noisy || i == len(column)-1); i-- {
			if spread := 5 * (math.Abs(column[i]-column[i-1]) + math.Abs(column[i-1]-column[i-2])); spread < doubt {
				limit, doubt = column[i], spread
			}
		}
		for i := range len(column) - 1 {
			before[i] = before[i+1] + 1/(column[i+1]-column[i])
		}
		column, before = before[:len(column)-1], column
	}
	return limit, doubt
}
