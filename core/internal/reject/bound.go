package reject

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/numeric"
)

const (
	// forgiven is the shortfall in a user's bound that is put down to its having
	// been rounded to seven digits, and is made good.
	forgiven = 1e-6
	// leastAcceptance is the rate below which a sampler is refused.
	leastAcceptance = 1e-6
)

// margin raises a supremum that was found to a bound that is safe.
func margin(logSup float64) float64 { return logSup + 1e-10 + 8*numeric.Epsilon*math.Abs(logSup) }

// violated is the error for a bound that the density exceeds at x. what names the
// bound; logBound would do.
func violated(parameter, what string, x any, logBound float64) *fault.Error {
	bound := math.Exp(logBound)
	mend := fault.Number(roundUp(bound))
	if !(bound > 1e-300 && bound < 1e300) || parameter == "logBound" {
		mend = "exp(" + fault.Number(roundUp(logBound)) + ")"
	}
	return fault.New(fault.BoundViolated, "%v is too small at %v, so the draws would be biased; %v would do", what, x, mend).
		For(parameter).With("x", x).With("bound", bound).With("logBound", logBound)
}

// roundUp is a short number that is no less than x.
func roundUp(x float64) float64 {
	scale := math.Pow(10, 6-math.Floor(math.Log10(math.Abs(x))))
	if !(scale >= 1 && scale < 1e22) {
		return x
	}
	return math.Ceil(x*scale) / scale
}

// tooRare is the error for a sampler that would hardly ever accept.
func tooRare(parameter string, acceptance float64, mend string) *fault.Error {
	return fault.New(fault.NoAcceptance, "a proposal would be accepted with chance %v, too seldom to draw; %v", fault.Short(acceptance), mend).For(parameter)
}
