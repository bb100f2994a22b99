// Package reject draws from the user's density by accepting some proposals and
// refusing others: plain and adaptive rejection, the ratio of uniforms, and regions.
package reject

import "math"

// block is the most proposals that a sampler judges at once.
const block = 256

var (
	inf    = math.Inf(1)
	negInf = math.Inf(-1)
)
