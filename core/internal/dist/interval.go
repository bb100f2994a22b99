package dist

import (
	"math"

	"variate/core/internal/law"
)

// interval is the support of a bounded law. Places in it are measured from either
// end, so that both tails keep their accuracy.
type interval struct{ lo, hi float64 }

func (v interval) Support() (lo, hi float64) { return v.lo, v.hi }
func (v interval) width() float64            { return v.hi - v.lo }
func (v interval) middle() float64           { return v.lo/2 + v.hi/2 }

// proper reports whether the ends are in order, apart, and a finite width apart.
func (v interval) proper() bool { return v.lo < v.hi && v.hi-v.lo <= math.MaxFloat64 }

// share is the part of the interval on the given side of x.
func (v interval) share(x float64, side law.Side) float64 { return v.room(x, side) / v.width() }

// room is the distance from x to the end on the given side.
func (v interval) room(x float64, side law.Side) float64 {
	if side == law.Lower {
		return x - v.lo
	}
	return v.hi - x
}

// logShare is the logarithm of share, which may underflow.
func (v interval) logShare(x float64, side law.Side) float64 {
	return logOver(v.room(x, side), v.width())
}

// inward is the inverse of share.
func (v interval) inward(share float64, side law.Side) float64 {
	if side == law.Lower {
		return v.lo + v.width()*share
	}
	return v.hi - v.width()*share
}

// placeAll replaces each share from the lower end by its place, which rounding
// must not carry past the upper end.
func (v interval) placeAll(shares []float64) {
	lo, hi, width := v.lo, v.hi, v.width()
	for i, share := range shares {
		if shares[i] = lo + width*share; shares[i] > hi {
			shares[i] = hi
		}
	}
}
