package custom

import (
	"math"
	"slices"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
)

const (
	// Masses are summed in runs of runLength, so that a pattern whose period
	// divides it, such as even numbers only, still looks smooth.
	runLength = 60
	minRuns   = 64
	fitNodes  = 13
)

// span is a range of whole numbers that is too long to list: a whole number of
// runs, or else an infinite tail.
type span struct {
	first          float64
	mean, variance float64

	runs float64
	sum  polynomial // of the masses up to a boundary between runs, scaled to [−1, 1]

	// A tail has the mass (distance/edge)^−decay beyond a distance from origin.
	origin, edge, decay float64
	doubt               float64 // in decay
}

// polynomial holds coefficients, from the constant upwards.
type polynomial [fitNodes + 1]float64

func (p *polynomial) at(t float64) (y float64) {
	for i := fitNodes; i >= 0; i-- {
		y = y*t + p[i]
	}
	return y
}

// interpolate goes through the points by Newton's divided differences.
func interpolate(ts, ys *[fitNodes]float64) (p polynomial) {
	for order := 1; order < fitNodes; order++ {
		for i := fitNodes - 1; i >= order; i-- {
			ys[i] = (ys[i] - ys[i-1]) / (ts[i] - ts[i-order])
		}
	}
	for i := fitNodes - 1; i >= 0; i-- {
		for j := fitNodes; j > 0; j-- {
			p[j] = p[j-1] - ts[i]*p[j]
		}
		p[0] = ys[i] - ts[i]*p[0]
	}
	return p
}

// summed is the polynomial whose differences are sums of p over midpoints that
// lie step apart, by the Euler–Maclaurin formula; it is 0 at −1.
func (p polynomial) summed(step float64) (sum polynomial) {
	for j, c := range p[:fitNodes] {
		n := float64(j)
		sum[j+1] += c / (n + 1) / step
		sum[max(j-1, 0)] -= c * n * step / 24
		sum[max(j-3, 0)] += c * n * (n - 1) * (n - 2) * step * step * step * 7 / 5760
	}
	sum[0] -= sum.at(-1)
	return sum
}

// fit enters the given runs as one span and reports true, if their masses are
// smooth enough or too small to matter.
func (c *massTable) fit(first, runs float64) bool {
	var ts [fitNodes]float64
	var sums [3][fitNodes]float64 // of mass times powers of the distance from the centre
	centre := first + runs*runLength/2
	for i := range ts {
		j := math.Round((runs - 1) * (1 - math.Cos(math.Pi*float64(i)/(fitNodes-1))) / 2)
		ts[i] = (2*j+1)/runs - 1
		for k, mass := range c.masses(first+j*runLength, runLength) {
			distance := first + j*runLength + float64(k) - centre
			sums[0][i] += mass
			sums[1][i] += mass * distance
			sums[2][i] += mass * distance * distance
		}
	}
	lowest, highest := slices.Min(sums[0][:]), slices.Max(sums[0][:])
	if c.overlooks(first, runs*runLength, highest) {
		return false
	}
	if highest*runs < 1e-120 {
		return true
	}
	s := &span{first: first, runs: runs}
	var totals [3]float64
	for power := range sums {
		p := interpolate(&ts, &sums[power])
		if power == 0 {
			// The last two Chebyshev coefficients stand for the error.
			doubt := math.Abs(p[fitNodes-1])/2048 + math.Abs(p[fitNodes-2])/1024
			// Over a narrow span it is noise, which will do where the mass is slight.
			narrow := runs*runLength < math.Abs(centre-c.anchor)/8
			if doubt > c.tolerance*lowest && !(narrow && doubt*runs <= c.tolerance/100 && doubt <= 1e-5*lowest) {
				if !narrow || highest*runs > 1e-6*c.tolerance || highest > 10*lowest {
					return false
				}
				p, c.rough = polynomial{lowest/2 + highest/2}, max(c.rough, highest*runs)
				s.sum, s.mean = p.summed(2/runs), centre
				c.entries = append(c.entries, entry{last: first + runs*runLength - 1, mass: s.sum.at(1), span: s})
				return true
			}
			s.sum = p.summed(2 / runs)
		}
		sum := p.summed(2 / runs)
		totals[power] = sum.at(1)
	}
	offset := totals[1] / totals[0]
	s.mean, s.variance = centre+offset, totals[2]/totals[0]-offset*offset
	c.entries = append(c.entries, entry{last: first + runs*runLength - 1, mass: totals[0], span: s})
	return true
}

// overlooks reports whether a span holds a mass that matters, well above the highest
// sum of the runs that a fit has seen. It tries a golden-ratio sequence of places, and
// many more once the masses are known to have several peaks.
func (c *massTable) overlooks(first, width, highest float64) bool {
	ks := make([]float64, 256)
	if c.peaky {
		ks = make([]float64, int(min(width/8, 8192)))
	}
	for i := range ks {
		_, share := math.Modf(float64(i) * math.Phi)
		ks[i] = first + math.Floor(share*width)
	}
	top := math.Exp(slices.Max(c.logs(ks)) - c.peak)
	found := top > 2*highest && top*width > 1e-13
	if c.peaky = c.peaky || found; !found {
		c.budget += len(ks) // a span that passes costs the fits nothing
	}
	return found
}

// logRun is the log of the mean mass in the run centred on k.
func (c *massTable) logRun(k float64) float64 {
	sum := 0.0
	for _, mass := range c.masses(k-runLength/2, runLength) {
		sum += mass
	}
	return math.Log(sum / runLength)
}

// remainder is the log of an infinite tail's k-th moment, with its doubt.
func (c *massTable) remainder(tail *span, k int) (log, doubt float64) {
	to := math.Log(math.Abs(tail.edge))
	return numeric.Remainder(func(t float64) float64 {
		// A run is centred half a step before its middle number.
		at := math.Round(math.Copysign(math.Exp(t), tail.edge))
		return c.logRun(tail.origin+at) + float64(k+1)*math.Log(math.Abs(at-0.5))
	}, max(0.55*to, 9), to)
}

// horizon returns how far towards end the masses are to be counted, and an entry
// for any that lie beyond. It lies at 2^52, or where rounding in the user's
// formula begins to show.
func (c *massTable) horizon(end float64) (float64, []entry) {
	if numeric.Finite(end) {
		return end, nil
	}
	outward, least := math.Copysign(1, end), float64(4*listed)
	for _, k := range c.marks {
		least = max(least, 4*(k-c.anchor)*outward)
	}
	logRun := func(distance float64) float64 { return c.logRun(c.anchor + outward*distance) }
	distance := float64(4 * listed)
	for ; distance < farthest; distance *= 2 {
		y := logRun(distance)
		if distance >= least && y > -600 && math.Abs(logRun(distance-runLength)+logRun(distance+runLength)-2*y) > 1e-7+1e6/(distance*distance) {
			break
		}
	}
	edge, y, half := c.anchor+outward*distance, logRun(distance), logRun(distance/2)
	if y < -600 {
		return edge, nil
	}
	power, earlier := (half-y)/math.Ln2, (logRun(distance/4)-half)/math.Ln2
	// A power within its own doubt of 1, 2 or 3 must not decide what converges.
	doubt := math.Abs(power-earlier) + 1e-9
	if math.Abs(power-math.Round(power)) < min(2*doubt, 1e-3) {
		power = math.Round(power)
	}
	s := &span{origin: c.anchor, edge: outward * (distance + 0.5), decay: power - 1, doubt: doubt}
	e := entry{last: edge - 1, mass: math.Exp(y) * distance / s.decay, span: s}
	if s.decay <= 0 {
		c.diverge(edge)
	}
	if e.mass*min(doubt/s.decay, 1) > max(c.tolerance, 1e-8) {
		fault.Fail(fault.Limit, c.name, "too much mass lies beyond %v, where it cannot be added up; bound the support", edge)
	}
	if s.first = end; outward > 0 {
		s.first, e.last = edge+1, end
	}
	s.mean, s.variance = end, infinity
	if s.decay > 1 {
		s.mean = s.origin + s.edge*s.decay/(s.decay-1)
	}
	if s.decay > 2 {
		s.variance = s.edge * s.edge * s.decay / ((s.decay - 1) * (s.decay - 1) * (s.decay - 2))
	}
	return edge, []entry{e}
}

// massBeside is the mass of e's span at or below k, or above it.
func (c *massTable) massBeside(e *entry, k float64, side law.Side) float64 {
	s := e.span
	if s.runs == 0 {
		beyond := e.mass * math.Pow((k+0.5-s.origin)/s.edge, -s.decay)
		if (s.edge > 0) == (side == law.Upper) {
			return beyond
		}
		return e.mass - beyond
	}
	j := math.Floor((k - s.first) / runLength)
	start := s.first + j*runLength
	if start != c.cachedRun {
		c.cached, c.cachedRun = c.masses(start, runLength), start
	}
	var part, all float64
	for i, mass := range c.cached {
		if all += mass; start+float64(i) == k {
			part = all
		}
	}
	from, to := s.sum.at(2*j/s.runs-1), s.sum.at(2*(j+1)/s.runs-1)
	below := to
	if part < all {
		below = min(from+(to-from)*(part/all), to)
	}
	if side == law.Upper {
		return max(e.mass-below, 0)
	}
	return max(below, 0)
}

// guess is near the point of e's span that has the given mass of it above.
func (e *entry) guess(above float64) float64 {
	s := e.span
	if s.runs == 0 {
		if s.edge < 0 {
			above = e.mass - above
		}
		return s.origin + s.edge*math.Pow(above/e.mass, -1/s.decay)
	}
	t := numeric.Illinois(func(t float64) float64 { return s.sum.at(t-3) - (e.mass - above) }, 2, 4)
	return s.first + (t-2)/2*s.runs*runLength
}
