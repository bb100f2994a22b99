package numeric

import (
	"math"

	"variate/core/internal/fast"
)

// Remainder extrapolates the integral of exp(logTerm(t)) from to to infinity, from
// the values between from > 0 and to. Where t is the log of a distance, it follows
// a power tail with any power of a logarithm beside it.
//
// It returns the logarithm of the integral, which is +Inf only for a clear
// divergence, and its relative doubt, which is 1 or more where only its order is
// known and +Inf where nothing is.
func Remainder(logTerm func(t float64) float64, from, to float64) (log, doubt float64) {
	const n = 6
	var ts, ys [n]float64
	for i := range ts {
		ts[i] = to - (to-from)*float64(i)/(n-1)
		ys[i] = logTerm(ts[i])
	}
	if ys[0] == negInf {
		return negInf, 0
	}
	// Three fits, to ever nearer points, show how far the first can be trusted.
	outer, middle, inner := fitTail(ts[:], ys[:], false), fitTail(ts[1:], ys[1:], false), fitTail(ts[2:], ys[2:], false)
	if !(math.Abs(outer.at(ts[4])-ys[4]) < 1e-3) {
		return RoughRemainder(logTerm, from, to)
	}
	if math.Abs(outer.slope) < 5*max(math.Abs(outer.slope-middle.slope), math.Abs(middle.slope-inner.slope))+1e-13 {
		outer, middle = fitTail(ts[:], ys[:], true), fitTail(ts[1:], ys[1:], true)
		if !(math.Abs(outer.power-middle.power) < 0.1*math.Abs(outer.power+1)+1e-5) {
			return 0, inf
		}
	}
	if log = outer.integral(to); log == inf {
		return inf, 0
	}
	return log, 10*math.Abs(math.Expm1(middle.integral(to)-log)) + 1e-11
}

// tailFit is level + slope·t + power·log t + first/t + second/t².
type tailFit struct{ level, slope, power, first, second float64 }

func (f *tailFit) at(t float64) float64 {
	return f.level + f.slope*t + f.power*fast.Log(t) + (f.first+f.second/t)/t
}

// fitTail passes through four points, with second = 0, or if flat with slope = 0.
func fitTail(ts, ys []float64, flat bool) *tailFit {
	var rows [4][5]float64
	for i := range rows {
		t := ts[i]
		if rows[i] = [5]float64{1, fast.Log(t), 1 / t, t, ys[i]}; flat {
			rows[i][3] = 1 / (t * t)
		}
	}
	for i := range rows { // Gauss–Jordan; a Chebyshev system has no zero pivot
		for k := range rows {
			if factor := rows[k][i] / rows[i][i]; k != i {
				for j := range rows[k] {
					rows[k][j] -= factor * rows[i][j]
				}
			}
		}
	}
	f := &tailFit{level: rows[0][4] / rows[0][0], power: rows[1][4] / rows[1][1], first: rows[2][4] / rows[2][2]}
	if last := rows[3][4] / rows[3][3]; flat {
		f.second = last
	} else {
		f.slope = last
	}
	return f
}

// integral is the log of that of exp(f) from t on.
func (f *tailFit) integral(t float64) float64 {
	const end = 1e17
	if f.slope > 0 || f.slope == 0 && f.power > -1-1e-4 {
		return inf
	}
	sum := NewIntegral(f.at, 1e-11)
	if f.slope == 0 {
		sum.Log = f.at(end) + fast.Log(end/(-1-f.power))
	}
	sum.Add(t, end, 1)
	return sum.Log
}

// RoughRemainder is Remainder for a term that oscillates, bends or is noisy. It goes
// by the chords of the envelope.
func RoughRemainder(logTerm func(t float64) float64, from, to float64) (log, doubt float64) {
	step := 0.4 * (to - from)
	envelope := func(t float64) float64 {
		top := negInf
		for i := range 64 {
			top = max(top, logTerm(t-step*float64(i)/128))
		}
		return top
	}
	outer, middle, inner := envelope(to), envelope(to-step), envelope(to-2*step)
	rise, bend := outer-middle, outer-2*middle+inner
	switch {
	case rise > -0.03 && bend > -0.06-0.05*rise:
		return inf, 0
	case rise < -1 && bend < -0.5*rise:
		return outer + fast.Log(step/-rise), 1
	}
	return 0, inf
}
