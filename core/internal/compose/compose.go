// Package compose builds distributions from other distributions, and from a
// user's cdf, quantile function or masses.
package compose

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/formula"
	"variate/core/internal/law"
)

var (
	infinity = math.Inf(1)

	constantsParam = law.Param{Name: "params", Doc: "constants of the formulas", Kind: law.Constants, Need: law.Optional}
)

// refuse raises bad-argument, with numbers for each %v in format.
func refuse(parameter, format string, numbers ...float64) {
	fail(fault.BadArgument, parameter, format, numbers...)
}

func fail(code fault.Code, parameter, format string, numbers ...float64) {
	args := make([]any, len(numbers))
	for i, x := range numbers {
		args[i] = x
	}
	panic(fault.New(code, format, args...).For(parameter))
}

// function reads a parameter that is a formula or a function.
func function(a *law.Args, name string, variables ...string) *formula.Formula {
	return formula.Read(name, a.Value(name), a.Value("params"), variables...)
}

// univariate returns a parameter that must be a law of single numbers.
func univariate(a *law.Args, name string) *law.Dist {
	d := a.Dist(name)
	if d.Dim != 1 {
		refuse(name, name+" must be a distribution of single numbers, not of vectors of %v", float64(d.Dim))
	}
	return d
}

// jointNature is the nature of a mixture or a vector of the parts.
func jointNature(parts []*law.Dist) law.Nature {
	nature := parts[0].Nature
	for _, part := range parts {
		switch {
		case part.Nature == nature:
		case part.Discrete() && (nature == law.Integers || nature == law.Atoms):
			nature = law.Atoms
		default:
			nature = law.Mixed
		}
	}
	return nature
}

func finite(x float64) bool { return x-x == 0 }

// ordinal numbers the float64s in order, and atOrdinal is its inverse.
func ordinal(x float64) int64 {
	n := int64(math.Float64bits(math.Abs(x)))
	if x < 0 {
		return -n
	}
	return n
}

func atOrdinal(n int64) float64 {
	if n < 0 {
		return -math.Float64frombits(uint64(-n))
	}
	return math.Float64frombits(uint64(n))
}

func before(x float64) float64 { return math.Nextafter(x, -infinity) }
func after(x float64) float64  { return math.Nextafter(x, infinity) }

// least returns the least float64 in [lo, hi] at which the rising function gap
// is ≥ 0, or hi if there is none. Jumps and flat parts are met exactly.
//
// It takes secant steps by the Illinois rule, each at least a growing stride
// from the ends, and bisects the count of numbers left whenever three steps have
// not halved it. A smooth gap costs some 10 calls, and none more than 260.
func least(gap func(x float64) float64, lo, hi float64) float64 {
	short := gap(lo)
	if short >= 0 {
		return lo
	}
	a, b, long := ordinal(lo), ordinal(hi), gap(hi)
	stride, mark, wasEnough := uint64(1), uint64(b-a), false
	for step := 1; long >= 0 && uint64(b-a) > 1; step++ {
		width := uint64(b - a)
		offset := width / 2
		if x := lo + (hi-lo)*(short/(short-long)); finite(x) && (step%4 != 0 || width <= mark/2) {
			secant, margin := uint64(min(max(ordinal(x), a), b)-a), min(stride, offset)
			if offset = min(max(secant, margin), width-margin); offset != secant && stride < 1<<60 {
				stride *= 4
			}
		}
		if step%4 == 0 {
			mark = width
		}
		x := atOrdinal(a + int64(offset))
		y := gap(x)
		if y >= 0 {
			b, hi, long = a+int64(offset), x, y
			if wasEnough {
				short /= 2
			}
		} else {
			a, lo, short = a+int64(offset), x, y
			if !wasEnough {
				long /= 2
			}
		}
		wasEnough = y >= 0
	}
	return hi
}

// excess is how far a tail has gone past p as x rises: ≥ 0 from the quantile on.
func excess(tail, p float64, side law.Side) float64 {
	if side == law.Upper {
		return p - tail
	}
	return tail - p
}

// derivative returns f′ on [lo, hi]: exact for a formula, else by differences.
func derivative(f *formula.Formula, lo, hi, scale float64) func(x float64) float64 {
	if slope := f.Derivative(0); slope != nil {
		return func(x float64) float64 { return slope.At(x) }
	}
	return func(x float64) float64 {
		h := 0x1p-12 * scale
		if room := min(x-lo, hi-x); room > 0 {
			h = min(h, 0x1p-9*room)
		}
		return difference(f, x, max(h, 0x1p-44*math.Abs(x)), lo, hi)
	}
}

// difference estimates f′(x) by Richardson's extrapolation from the steps h and
// 2h, shrinking h while they disagree, as they do near a kink.
func difference(f *formula.Formula, x, h, lo, hi float64) float64 {
	chord := func(h float64) float64 {
		a, b := max(x-h, lo), min(x+h, hi)
		return (f.At(b) - f.At(a)) / (b - a)
	}
	best, leastDoubt := 0.0, infinity
	for range 6 {
		near, far := chord(h), chord(2*h)
		doubt := math.Abs(near-far) + 0x1p-52*math.Abs(f.At(x))/h
		if doubt < leastDoubt {
			best, leastDoubt = near+(near-far)/3, doubt
		}
		if h /= 16; doubt <= 1e-5*math.Abs(near) {
			break
		}
	}
	return best
}
