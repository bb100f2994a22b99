package tilting

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/special"
)

// interval is a standard normal kept between two ends. It is turned over if need be,
// so that its nearer end is the lower, where its tail keeps its digits.
type interval struct {
	a, b  float64
	width float64 // held apart, since b − a may have rounded
	sign  float64
}

const (
	// Across a narrow interval the log density is straight to 1e-11.
	narrow = 1e-5
	// Beyond far the tail is about to underflow.
	far = 30
)

func newInterval(a, b, width float64) interval {
	if a+b < 0 {
		return interval{-b, -a, width, -1}
	}
	return interval{a, b, width, 1}
}

// share is 1 − Q(b)/Q(a) for the upper tail Q, for a > 0, and Mills's ratio at a.
func (s *interval) share() (share, mills float64) {
	mills = special.Mills(s.a)
	if s.width > 40 {
		return 1, mills
	}
	return -math.Expm1(fast.Log(special.Mills(s.b)/mills) - s.width*(s.a+s.width/2)), mills
}

// invert returns the log of the interval's mass, and a draw made from the uniform u.
func (s *interval) invert(u float64) (logMass, z float64) {
	switch {
	case s.width < narrow:
		rate := max(s.a+s.width/2, 1e-100)
		share := -math.Expm1(-rate * s.width)
		logMass, z = special.NormalLogPDF(s.a)+fast.Log(share/rate), s.a-math.Log1p(-u*share)/rate
	case s.a > far:
		share, mills := s.share()
		logTail := special.NormalLogPDF(s.a) + fast.Log(mills)
		logMass, z = logTail+fast.Log(share), -special.NormalLogQuantile(logTail+math.Log1p(-u*share))
	default:
		beyond := 0.0
		if s.b < 40 {
			beyond = special.NormalCDF(-s.b)
		}
		mass := special.NormalCDF(-s.a) - beyond
		logMass, z = fast.Log(mass), -special.NormalQuantile(min(beyond+(1-u)*mass, 1-0x1p-53))
	}
	if z < s.a {
		z = s.a
	} else if z > s.b {
		z = s.b
	}
	return logMass, s.sign * z
}

// moments returns the mean, and the variance well enough for Newton's method.
func (s *interval) moments() (mean, variance float64) {
	a, w := s.a, s.width
	if a < -40 {
		return 0, 1
	}
	// The density at each end, over the mass.
	var atA float64
	fall := w * (a + w/2)
	if a > 0 {
		share, mills := s.share()
		atA = 1 / (mills * share)
	} else {
		atA = math.Exp(special.NormalLogPDF(a)) / (special.NormalCDF(-a) - special.NormalCDF(-s.b))
	}
	mean = -atA * math.Expm1(-fall)
	if variance = 1 + (a-mean)*mean; fall < 700 {
		variance -= w * atA * math.Exp(-fall)
	}
	// Where that cancels, the law is all but an exponential one.
	if rate := a + min(w/2, 1/math.Abs(a)); w < 1e-3 || a > 300 {
		offset := w/2 - rate*w*w/12
		variance = w * w / 12
		if t := rate * w; t > 700 {
			offset, variance = 1/rate, 1/(rate*rate)
		} else if t > 1e-3 {
			offset, variance = 1/rate-w/math.Expm1(t), (1-t*t/(math.Expm1(t)*-math.Expm1(-t)))/(rate*rate)
		}
		if w < 1e-3 || a > 1e4 {
			mean = a + offset
		}
	}
	return s.sign * mean, min(max(variance, 0), 1)
}
