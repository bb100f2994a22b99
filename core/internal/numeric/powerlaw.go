package numeric

import (
	"math"

	"variate/core/internal/fast"
)

// PowerLaw stands for the density where quadrature cannot go: between a pole and
// the nearest doubles that resolve it, or beyond the last finite number of a
// heavy tail. There the mass on the far side of a distance d from the anchor is
// taken to vary as d^power, with a first-order correction.
type PowerLaw struct {
	Anchor, Direction float64
	Distance          float64 // where quadrature takes over
	Power             float64 // above 0 at a pole, below 0 in a tail
	bend              float64 // the correction, at distance
	Doubt             float64 // of power
	LogMass           float64
}

// Panel is the stretch that c stands for, with its mass over exp(shift).
func (c *PowerLaw) Panel(shift float64) Panel {
	limit := c.Anchor
	if c.Power < 0 {
		limit = c.Direction * inf
	}
	start := c.Anchor + c.Direction*c.Distance
	mass := math.Exp(c.LogMass - shift)
	return Panel{A: min(start, limit), B: max(start, limit), Mass: mass, Err: mass * min(1, c.Doubt/math.Abs(c.Power)), PowerLaw: c}
}

// outward reports whether the side lies toward the pole or infinity.
func (c *PowerLaw) outward(upper bool) bool {
	return ((c.Direction > 0) == (c.Power < 0)) == upper
}

// Share is the part of the mass that lies on one side of x.
func (c *PowerLaw) Share(x float64, upper bool) float64 {
	d := math.Abs(x - c.Anchor)
	logShare := c.Power * (fast.Log(d) - fast.Log(c.Distance))
	if c.bend != 0 {
		logShare += c.bend * (d/c.Distance - 1)
	}
	if c.outward(upper) {
		return math.Exp(logShare)
	}
	return -math.Expm1(logShare)
}

// Inverse is the x with the given share.
func (c *PowerLaw) Inverse(share float64, upper bool) float64 {
	logShare := math.Log(share)
	if !c.outward(upper) {
		logShare = math.Log1p(-share)
	}
	ratio := math.Exp(logShare / c.Power)
	for i := 0; i < 3 && c.bend != 0; i++ {
		ratio = math.Exp((logShare - c.bend*(ratio-1)) / c.Power)
	}
	return c.Anchor + c.Direction*c.Distance*ratio
}

// fitPower fits log f = c + (power − 1)·log d + β·d at the distances d, d·ratio
// and d·ratio² from the anchor, and measures its doubt against the next three. It
// also returns the four values of log f.
func fitPower(f Curve, anchor, direction, d, ratio float64) (PowerLaw, []float64) {
	step := direction * d
	ys := f.All([]float64{anchor + step, anchor + step*ratio, anchor + step*ratio*ratio, anchor + step*ratio*ratio*ratio})
	fit := func(ys []float64) (power, beta float64) {
		beta = (ys[2] - 2*ys[1] + ys[0]) / ((ratio - 1) * (ratio - 1))
		return 1 + (ys[1]-ys[0]-beta*(ratio-1))/math.Log(ratio), beta
	}
	power, beta := fit(ys)
	next, _ := fit(ys[1:])
	return PowerLaw{
		Anchor: anchor, Direction: direction, Distance: d, Power: power,
		bend: beta * power / (power + 1), Doubt: math.Abs(next-power) + power*power*beta*beta,
		LogMass: ys[0] + math.Log(d) - math.Log(power) - beta/(power+1),
	}, ys
}

// Pole returns the power law of f beside x if f grows without bound there, or nil.
// f is defined for a distance room in that direction.
func Pole(f Curve, x, direction, room float64) *PowerLaw {
	d, ratio := 64*ULP(x), 2.0
	if x == 0 {
		d, ratio = 0x1p-960, 0x1p32
	}
	for ; d*ratio*ratio*ratio < min(room, max(math.Abs(x), 1)); d *= ratio {
		c, ys := fitPower(f, x, direction, d, ratio)
		if ys[0] == inf {
			continue // too close for the arithmetic
		}
		near, far := ys[0]-ys[1], ys[1]-ys[2]
		if !(near > 1e-3 && far > 0.7*near && far < 1.4*near && Finite(ys[3])) {
			return nil
		}
		// Noise can mimic that over three steps, but does not keep it up over twelve.
		if farther := d * math.Pow(ratio, 12); farther < min(room, 1e-3) && !(ys[0]-f.At(x+direction*farther) > 8*near) {
			return nil
		}
		if x != 0 && c.Power > 0 {
			c = widen(f, c, room)
		}
		return &c
	}
	return nil
}

// widen moves the start of a power law out to where the error of the fit balances
// that of quadrature on nodes that are rounded to doubles, most of which unround
// removes.
func widen(f Curve, best PowerLaw, room float64) PowerLaw {
	logError := func(c PowerLaw) float64 {
		return c.LogMass + math.Log(c.Doubt/c.Power+c.Power*ULP(c.Anchor)/c.Distance/300)
	}
	for d := 2 * best.Distance; 8*d < room; d *= 2 {
		c, _ := fitPower(f, best.Anchor, best.Direction, d, 2)
		if gain := logError(best) - logError(c); gain > 0 {
			best = c
		} else if !(gain > -5) || d > 1e3*best.Distance {
			break
		}
	}
	return best
}

// Moment is the integral of (x − centre)^k over its stretch, over its mass.
func (c *PowerLaw) Moment(k int, centre float64) float64 {
	if c.Power < 0 && c.Power+float64(k) > 0 {
		return math.Pow(c.Direction, float64(k)) * inf
	}
	offset := c.Anchor - centre
	first := c.Direction * c.Distance * c.Power / (c.Power + 1)
	if k == 1 {
		return offset + first
	}
	return offset*offset + 2*offset*first + c.Distance*c.Distance*c.Power/(c.Power+2)
}
