// Package custom makes a law from the user's own masses, cdf or quantile function.
// Package density does the same for a density.
package custom

import "math"

var infinity = math.Inf(1)
