// Package truncate restricts a law to an interval.
package truncate

import "math"

var infinity = math.Inf(1)
