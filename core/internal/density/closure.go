package density

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/law"
)

// closure stands for the density where quadrature cannot go: between a pole and
// the nearest doubles that resolve it, or beyond the last finite number of a
// heavy tail. There the mass on the far side of a distance d from the anchor is
// taken to vary as d^power, with a first-order correction.
type closure struct {
	anchor, direction float64
	distance          float64 // where quadrature takes over
	power             float64 // above 0 at a pole, below 0 in a tail
	bend              float64 // the correction, at distance
	doubt             float64 // of power
	logMass           float64
}

func (c *closure) panel(shift float64) panel {
	limit := c.anchor
	if c.power < 0 {
		limit = c.direction * inf
	}
	start := c.anchor + c.direction*c.distance
	mass := math.Exp(c.logMass - shift)
	return panel{a: min(start, limit), b: max(start, limit), mass: mass, err: mass * min(1, c.doubt/math.Abs(c.power)), closure: c}
}

// outward reports whether the side lies toward the pole or infinity.
func (c *closure) outward(side law.Side) bool {
	return ((c.direction > 0) == (c.power < 0)) == (side == law.Upper)
}

// share is the part of the closure's mass that lies on one side of x.
func (c *closure) share(x float64, side law.Side) float64 {
	d := math.Abs(x - c.anchor)
	logShare := c.power * (fast.Log(d) - fast.Log(c.distance))
	if c.bend != 0 {
		logShare += c.bend * (d/c.distance - 1)
	}
	if c.outward(side) {
		return math.Exp(logShare)
	}
	return -math.Expm1(logShare)
}

// inverse is the x with the given share.
func (c *closure) inverse(share float64, side law.Side) float64 {
	logShare := math.Log(share)
	if !c.outward(side) {
		logShare = math.Log1p(-share)
	}
	ratio := math.Exp(logShare / c.power)
	for i := 0; i < 3 && c.bend != 0; i++ {
		ratio = math.Exp((logShare - c.bend*(ratio-1)) / c.power)
	}
	return c.anchor + c.direction*c.distance*ratio
}

// fitPower fits log f = c + (power − 1)·log d + β·d at the distances d, d·ratio
// and d·ratio² from the anchor, and measures its doubt against the next three. It
// also returns the four values of log f.
func fitPower(f curve, anchor, direction, d, ratio float64) (closure, []float64) {
	step := direction * d
	ys := f.all([]float64{anchor + step, anchor + step*ratio, anchor + step*ratio*ratio, anchor + step*ratio*ratio*ratio})
	fit := func(ys []float64) (power, beta float64) {
		beta = (ys[2] - 2*ys[1] + ys[0]) / ((ratio - 1) * (ratio - 1))
		return 1 + (ys[1]-ys[0]-beta*(ratio-1))/math.Log(ratio), beta
	}
	power, beta := fit(ys)
	next, _ := fit(ys[1:])
	return closure{
		anchor: anchor, direction: direction, distance: d, power: power,
		bend: beta * power / (power + 1), doubt: math.Abs(next-power) + power*power*beta*beta,
		logMass: ys[0] + math.Log(d) - math.Log(power) - beta/(power+1),
	}, ys
}

// pole returns the closure of f beside x if f grows without bound there, or nil.
// f is defined for a distance room in that direction.
func pole(f curve, x, direction, room float64) *closure {
	d, ratio := 64*ulp(x), 2.0
	if x == 0 {
		d, ratio = 0x1p-960, 0x1p32
	}
	for ; d*ratio*ratio*ratio < min(room, max(math.Abs(x), 1)); d *= ratio {
		c, ys := fitPower(f, x, direction, d, ratio)
		if ys[0] == inf {
			continue // too close for the arithmetic
		}
		near, far := ys[0]-ys[1], ys[1]-ys[2]
		if !(near > 1e-3 && far > 0.7*near && far < 1.4*near && finite(ys[3])) {
			return nil
		}
		// Noise can mimic that over three steps, but does not keep it up over twelve.
		if farther := d * math.Pow(ratio, 12); farther < min(room, 1e-3) && !(ys[0]-f.at(x+direction*farther) > 8*near) {
			return nil
		}
		if x != 0 && c.power > 0 {
			c = widen(f, c, room)
		}
		return &c
	}
	return nil
}

// widen moves the start of a closure out to where the error of the fit balances
// that of quadrature on nodes that are rounded to doubles, most of which unround
// removes.
func widen(f curve, best closure, room float64) closure {
	logError := func(c closure) float64 {
		return c.logMass + math.Log(c.doubt/c.power+c.power*ulp(c.anchor)/c.distance/300)
	}
	for d := 2 * best.distance; 8*d < room; d *= 2 {
		c, _ := fitPower(f, best.anchor, best.direction, d, 2)
		if gain := logError(best) - logError(c); gain > 0 {
			best = c
		} else if !(gain > -5) || d > 1e3*best.distance {
			break
		}
	}
	return best
}

// heavyTail returns the closure of a tail that is still above 0 at an enormous
// distance, or nil. It refuses a tail whose integral diverges.
func (b *table) heavyTail(f curve, direction float64) *closure {
	const (
		enormous = 1e40
		baseline = 0x1p24
	)
	xs, ys := b.probes, b.values
	reach := 0.0             // of the finite values, until what lies beyond is far too small to count
	var height, drop float64 // there, and on to the next probe
	for i := range xs {
		if direction < 0 {
			i = len(xs) - 1 - i
		}
		switch d := xs[i] * direction; {
		case d <= enormous || !finite(ys[i]):
		case reach == 0 || ys[i]+math.Log(d) > b.shift-600:
			reach, height, drop = d, ys[i], 0
		case drop == 0:
			drop = height - ys[i]
		}
	}
	if reach == 0 || drop > 200 { // a light tail, on whatever scale
		return nil
	}
	d := reach / baseline
	at := f.all([]float64{direction * d, direction * d / baseline, direction * d / baseline / baseline})
	power := 1 + (at[0]-at[2])/(2*math.Log(baseline))
	if power > -1e-9 && at[0] > negInf {
		panic(b.target.diverges(": toward %v it falls off no faster than 1/|x|; mend it, or give a support", direction*inf))
	}
	if !(at[0]+3*math.Log(d) > b.shift-750) {
		return nil
	}
	return &closure{
		direction: direction, distance: d, power: power,
		doubt:   math.Abs(at[0]-2*at[1]+at[2]) / math.Log(baseline),
		logMass: at[0] + math.Log(d) - math.Log(-power),
	}
}

func (t *target) diverges(cause string, x float64) *fault.Error {
	return fault.New(fault.NotIntegrable, "%v has no finite integral"+cause, t.name, x).For(t.name)
}

// moment is the integral of (x − centre)^k over the closure, over its mass.
func (c *closure) moment(k int, centre float64) float64 {
	if c.power < 0 && c.power+float64(k) > -min(1e-9+100*c.doubt, 0.3) {
		return math.Pow(c.direction, float64(k)) * inf
	}
	offset := c.anchor - centre
	first := c.direction * c.distance * c.power / (c.power + 1)
	if k == 1 {
		return offset + first
	}
	return offset*offset + 2*offset*first + c.distance*c.distance*c.power/(c.power+2)
}
