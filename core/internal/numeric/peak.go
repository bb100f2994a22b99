package numeric

import (
	"math"
	"slices"
)

// Released draws pass through each of the three searches here, so they cannot be
// merged. New code uses Maxima, or Peak where there is known to be one mode.

// Peak climbs from x, by strides that start at step, to near the top of a log
// function that has one mode in [lo, hi]: to where it is within 1 of the top at a
// place on either side, or as near as numbers go.
func Peak(logF func(x float64) float64, x, step, lo, hi float64) (at, top float64) {
	top = logF(x)
	ends, heights := [2]float64{lo, hi}, [2]float64{top, top}
	step = max(step, 1e-15*math.Abs(x), 1e-300)
	// try moves the peak to next if that is higher, and otherwise one end.
	try := func(side int, next float64) bool {
		height := logF(next)
		if height > top {
			ends[1-side], heights[1-side], x, top = x, top, next, height
			return true
		}
		ends[side], heights[side] = next, height
		return false
	}
	for side, sign := range [2]float64{-1, 1} {
		start := x
		for stride := step; try(side, min(max(x+sign*stride, lo), hi)); {
			stride *= 3
		}
		if x != start {
			break
		}
	}
	for range 200 {
		side := 0
		if ends[1]-x > x-ends[0] {
			side = 1
		}
		next := x + 0.382*(ends[side]-x)
		if !(top-min(heights[0], heights[1]) > 1+1e-14*math.Abs(top)) || next == x {
			break
		}
		try(side, next)
	}
	return x, top
}

// Point is a place and the height of a function there.
type Point struct{ X, Y float64 }

// MaxMaxima bounds the local maxima that are climbed; the highest go first.
const MaxMaxima = 200

// Maxima finds the local maxima of f, highest first, from its values ys at the
// sorted xs. Rises as small as rounding are passed over.
func Maxima(f Curve, xs, ys []float64) []Point { return HighestMaxima(f, xs, ys, MaxMaxima) }

// HighestMaxima is Maxima with another bound on their number.
func HighestMaxima(f Curve, xs, ys []float64, most int) []Point {
	lower := func(y, than float64) bool { return y < than && !(than-y <= 1e-10+1e-14*math.Abs(than) && than < inf) }
	var tops, heights []float64
	top, low, rising := 0, 0, true
	for i := 0; i <= len(ys); i++ {
		switch {
		case rising && (i == len(ys) || lower(ys[i], ys[top])):
			if ys[top] > negInf {
				tops, heights = append(tops, float64(top)), append(heights, ys[top])
			}
			low, rising = i, false
		case i == len(ys):
		case rising && (ys[i] > ys[top] || ys[i] == ys[top] && math.Abs(xs[i]) < math.Abs(xs[top])):
			top = i
		case !rising && ys[i] < ys[low]:
			low = i
		case !rising && lower(ys[low], ys[i]):
			top, rising = i, true
		}
	}
	slices.Sort(heights)
	var found []Point
	for _, index := range tops {
		i := int(index)
		if ys[i] < heights[max(len(heights)-most, 0)] || len(found) == 2*most {
			continue
		}
		left, right := i, i
		for left > 0 && !lower(ys[left], ys[i]) {
			left--
		}
		for right < len(xs)-1 && !lower(ys[right], ys[i]) {
			right++
		}
		p := gridSearch(f, xs[left], Point{xs[i], ys[i]}, xs[right])
		at := 0
		for at < len(found) && found[at].Y >= p.Y {
			at++
		}
		found = slices.Insert(found, at, p)
	}
	return found
}

// gridSearch closes in on the maximum of f in [a, b] from p, the best point so far. It
// tries a block of points at a time, and asks for no smoothness.
func gridSearch(f Curve, a float64, p Point, b float64) Point {
	const side = 8
	xs, ys := make([]float64, 2*side+1), make([]float64, 2*side+1)
	for range 40 {
		for i := range side + 1 {
			share := float64(i) / side
			xs[side-i], xs[side+i] = max(p.X-share*(p.X-a), a), min(p.X+share*(b-p.X), b)
		}
		f(ys, xs)
		best := side
		for i, y := range ys {
			if y > p.Y {
				best, p = i, Point{xs[i], y}
			}
		}
		left, right := max(best-1, 0), min(best+1, 2*side)
		flat := p.Y-min(ys[left], ys[right]) <= Epsilon*max(1, math.Abs(p.Y))
		if flat || p.Y == inf || b-a <= side*ULP(p.X) {
			break
		}
		a, b = xs[left], xs[right]
	}
	return p
}

// GoldenSection narrows in on a maximum of f over the whole numbers, until it is
// bracketed within width, from a point b whose height is no lower than at a and far.
func GoldenSection(f func(k float64) float64, a, b, far, height, width float64) float64 {
	for math.Abs(far-a) > width {
		if math.Abs(a-b) > math.Abs(far-b) {
			a, far = far, a
		}
		k := math.Round(b + 0.382*(far-b))
		if y := f(k); y > height {
			a, b, height = b, k, y
		} else {
			far = k
		}
	}
	return b
}
