// Package derive makes one law from others: mixtures, images under a map, and
// vectors of their draws.
package derive

import "math"

var infinity = math.Inf(1)
