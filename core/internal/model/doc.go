// Package model is the model language: quantities drawn in order, each given those
// before it.
package model

import "math"

var infinity = math.Inf(1)
