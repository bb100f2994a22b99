package law

import "slices"

// Role says what changing a parameter does to a draw, with the other parameters
// held still. Models, gradients and checks rely on it, so a role must hold exactly
// and for every value of the others; a test of the catalog holds each family to that.
type Role uint8

// The roles. A family has each at most once, but for Shape.
const (
	Shape    Role = iota // anything else
	Location             // X = location + Y
	Scale                // X = location + scale·Y, where a missing Location is 0
	Rate                 // X = Y/rate. A family with a Scale too takes one or the other
	// ImpureScale is known as a scale, and is mistaken for a rate or a variance as
	// one is, but does more than stretch the law. To all else it is a Shape.
	ImpureScale
	LogLocation // the Location of log X
	LogScale    // the Scale of log X
	LowerEnd    // X = lower + (upper − lower)·Y
	UpperEnd
)

// Playing returns the place in Params of the parameter with a role, or −1.
func (f *Family) Playing(role Role) int {
	return slices.IndexFunc(f.Params, func(p Param) bool { return p.Role == role })
}

// NumPlaying returns the value of the parameter with a role, or 0 if there is none.
func (a *Args) NumPlaying(role Role) float64 {
	if i := a.Family.Playing(role); i >= 0 {
		return a.nums[i]
	}
	return 0
}

// Reciprocal returns the place of the parameter that may be given instead of the
// one at i, as a rate for a scale, or −1.
func (f *Family) Reciprocal(i int) int {
	switch f.Params[i].Role {
	case Scale:
		return f.Playing(Rate)
	case Rate:
		return f.Playing(Scale)
	default:
		return -1
	}
}

// Without returns a copy of a in which the parameter at index i is not set.
func (a *Args) Without(i int) *Args {
	rest := *a
	rest.given &^= 1 << i
	rest.nums[i] = 0
	return &rest
}
