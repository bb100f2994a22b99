// Package expect finds the mean of a function under a law.
package expect

import "math"

var infinity = math.Inf(1)
