package law

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/numeric"
	"variate/core/internal/special"
)

// LogTailer is a Law that gives the logarithm of Tail, right also where Tail
// underflows or rounds to 1. Truncation works from it, so a released law that
// gained it would change its truncated draws: such a law is a FarTailer.
type LogTailer interface {
	LogTail(x float64, side Side) float64
}

// FarTailer is a Law that gives the logarithm of a Tail that is below FarTail.
// Only Dist.LogTail asks for it.
type FarTailer interface {
	LogFarTail(x float64, side Side) float64
}

// Coarse is a Law whose Tail loses its digits long before it underflows.
type Coarse interface {
	// LeastTail takes the place of FarTail.
	LeastTail(side Side) float64
}

func (d *Dist) leastTail(side Side) float64 {
	if coarse, ok := d.Law.(Coarse); ok {
		return coarse.LeastTail(side)
	}
	return FarTail
}

// FarTail is the size below which a tail may have lost digits to underflow.
const FarTail = 1e-280

// LogTail is the logarithm of Tail. It keeps its relative accuracy where Tail
// underflows, and where Tail rounds to 1. For a law that is neither a LogTailer
// nor a FarTailer, a far tail is added up from LogPDF.
func (d *Dist) LogTail(x float64, side Side) float64 {
	x, p, settled := d.trivialTail(x, side)
	if settled {
		return math.Log(p)
	}
	if direct, ok := d.Law.(LogTailer); ok {
		return min(direct.LogTail(x, side), 0)
	}
	switch p = d.Tail(x, side); {
	case p > 0.5:
		other := d.Tail(x, !side)
		if least := d.leastTail(!side); least > FarTail && other < least {
			_ = fault.Catch(func() { other = math.Exp(d.LogTail(x, !side)) }) // else it is right in absolute terms
		}
		return math.Log1p(0 - other)
	case !(p < d.leastTail(side)):
		return fast.Log(p)
	}
	if far, ok := d.Law.(FarTailer); ok {
		return far.LogFarTail(x, side)
	}
	lo, hi := d.Support()
	switch {
	case d.Nature == Continuous && side == Lower:
		return LogIntegralFrom(d.LogPDF, x, lo)
	case d.Nature == Continuous:
		return LogIntegralFrom(d.LogPDF, x, hi)
	case d.Nature == Integers:
		return LogSumBeside(d.Law, x, side)
	}
	return fast.Log(p)
}

// LogCDF is log P(X ≤ x).
func (d *Dist) LogCDF(x float64) float64 { return d.LogTail(x, Lower) }

// LogSF is log P(X > x).
func (d *Dist) LogSF(x float64) float64 { return d.LogTail(x, Upper) }

// swamping is the size of a log density beside which the log of any width is
// under 1e-11.
const swamping = 1e14

// LogIntegralFrom is the log of the integral of exp(logF) from x to end, for a
// function that falls away from x.
func LogIntegralFrom(logF func(float64) float64, x, end float64) float64 {
	top := logF(x)
	if top < -swamping && !math.IsInf(top, 0) {
		return top
	}
	last := min(max(end, -math.MaxFloat64), math.MaxFloat64)
	room, outward := math.Abs(last-x), math.Copysign(1, last-x)
	width := max(0x1p-52*math.Abs(x), 1e-300)
	for 8*width < room && top-logF(x+outward*8*width) < 1 {
		width *= 8
	}
	sum := numeric.NewIntegral(logF, 1e-11+1e-13*math.Abs(max(top, -swamping)))
	sum.Add(x, last, 8*width)
	if last != end {
		// What lies past the largest double is taken to follow a power law.
		atLast := logF(last)
		if power := (logF(last/2) - atLast) / math.Ln2; power > 1 {
			return special.LogAddExp(sum.Log, atLast+fast.Log(math.MaxFloat64)-fast.Log(power-1))
		}
	}
	return sum.Log
}

// LogSumBeside is the log of a tail of a law on the integers, whose masses fall
// away from k.
func LogSumBeside(l Law, k float64, side Side) float64 {
	lo, hi := l.Support()
	from, to, nearest := lo-1, k, k
	if side == Upper {
		from, to, nearest = k, hi, k+1
	}
	if top := l.LogPDF(nearest); top < -swamping && !math.IsInf(top, 0) {
		return top
	}
	sum := numeric.LogSum{LogF: func(x, offset float64) float64 { return l.LogPDF(max(x+offset, lo)) }, Whole: true}
	log := sum.Interval(from, to, side == Upper, true)
	if !sum.Sound() {
		panic(fault.New(fault.Unsupported, "this tail underflows, and its masses are too irregular for its logarithm to be added up"))
	}
	return log
}
