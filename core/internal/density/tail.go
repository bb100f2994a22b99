package density

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/numeric"
)

// heavyTail returns the power law of a tail that is still above 0 at an enormous
// distance, or nil. It refuses a tail whose integral diverges.
func (b *Table) heavyTail(f numeric.Curve, direction float64) *numeric.PowerLaw {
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
		case d <= enormous || !numeric.Finite(ys[i]):
		case reach == 0 || ys[i]+math.Log(d) > b.Shift-600:
			reach, height, drop = d, ys[i], 0
		case drop == 0:
			drop = height - ys[i]
		}
	}
	if reach == 0 || drop > 200 { // a light tail, on whatever scale
		return nil
	}
	d := reach / baseline
	at := f.All([]float64{direction * d, direction * d / baseline, direction * d / baseline / baseline})
	power := 1 + (at[0]-at[2])/(2*math.Log(baseline))
	if power > -1e-9 && at[0] > negInf {
		panic(b.Target.Diverges(": toward %v it falls off no faster than 1/|x|; mend it, or give a support", direction*inf))
	}
	if !(at[0]+3*math.Log(d) > b.Shift-750) {
		return nil
	}
	return &numeric.PowerLaw{
		Direction: direction, Distance: d, Power: power,
		Doubt:   math.Abs(at[0]-2*at[1]+at[2]) / math.Log(baseline),
		LogMass: at[0] + math.Log(d) - math.Log(-power),
	}
}

// Diverges is the error for an infinite integral; cause holds a %v for x.
func (t *Target) Diverges(cause string, x float64) *fault.Error {
	return fault.New(fault.NotIntegrable, "%v has no finite integral"+cause, t.Name, x).For(t.Name)
}
