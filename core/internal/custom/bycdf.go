package custom

import (
	"math"
	"slices"

	"variate/core/internal/fault"
	"variate/core/internal/numeric"
)

// byCDF is a law given by its distribution function.
type byCDF struct {
	*inverted
	// The cdf is taken as 0 below first, and as 1 from where it reaches top, which
	// rounding may leave a little short of 1. Far beyond, a formula may overflow.
	first, last, top float64
	nodes, heights   [cells + 1]float64 // quantiles of the levels, and the cdf there
	slope            func(x float64) float64
	leftContinuous   bool // some jump comes one double late
}

const supportHint = "; a cdf rises from 0 to 1, so mend it, or give the support on which the formula holds"

func newByCDF(l *inverted, leftContinuous bool) *byCDF {
	c := &byCDF{inverted: l, leftContinuous: leftContinuous}
	start := min(max(0, l.lo), l.hi)
	c.first, c.last = c.reach(start, l.lo, 0), c.reach(start, l.hi, 1)
	if c.top = c.read(c.last, 0, 1); c.top < 1-1e-9 {
		if !leftContinuous && c.jumpsLate(c.last) {
			return newByCDF(l, true)
		}
		fault.Refuse("cdf", "cdf only reaches %v, at x = %v"+supportHint, c.top, c.last)
	}
	// Seen alone, a formula may well rise to 1, fall back, and rise again.
	for i, height := 0, 0.0; i <= cells; i++ {
		share := float64(i) / cells
		height = c.read(min(c.first*(1-share)+c.last*share, c.last), height, c.top)
	}
	from, height := c.first, 0.0
	for i := range c.nodes {
		c.nodes[i] = c.search(level(i), from, c.last, height, c.top)
		c.heights[i] = c.read(c.nodes[i], height, c.top)
		from, height = c.nodes[i], c.heights[i]
		if !leftContinuous && c.jumpsLate(numeric.NextDown(from)) {
			return newByCDF(l, true)
		}
	}
	// The support ends where the cdf does, unless it is only rounding that ends it.
	median := c.nodes[cells/2]
	for i, end := range [2]*float64{&l.lo, &l.hi} {
		x := c.search(max(float64(i), 5e-324), c.first, c.last, 0, c.top)
		if i == 0 && x > c.first && c.read(x, 0, 1) < slack {
			x = numeric.NextDown(x)
		}
		if math.Abs(x) < 1e-15*math.Abs(median) && i == 0 {
			x = min(x, 0) // x² underflows a little above 0
		}
		if x != *end && math.Abs(x-c.nodes[i*cells]) <= 1e-2*math.Abs(x-c.nodes[1+i*(cells-2)]) && math.Abs(x-*end) > 1e-7*math.Abs(x-median) {
			*end = x
		}
	}
	c.slope = l.given.Slope(l.lo, l.hi, c.nodes[3*cells/4]-c.nodes[cells/4]+1e-3*(c.nodes[cells-1]-c.nodes[1]))
	return c
}

// reach strides from start towards end, and returns where the cdf has settled at
// its limit, 0 or 1. A finite end is returned as it is.
func (c *byCDF) reach(start, end, limit float64) float64 {
	if numeric.Finite(end) {
		return end
	}
	const confirmations = 6
	x, height, settled := start, c.read(start, 0, 1), 0
	found := x
	for stride := math.Copysign(max(0x1p-10, 0x1p-40*math.Abs(start)), end); settled < confirmations; stride *= 2 {
		if x = start + stride; !numeric.Finite(x) {
			if math.Abs(height-limit) > 1e-9 {
				fault.Refuse("cdf", "cdf tends to %v towards %v"+supportHint, height, end)
			}
			return found
		}
		if settled > 0 && math.IsNaN(c.given.At(x)) {
			break
		}
		next := c.read(x, min(height, limit), max(height, limit))
		if math.Abs(next-height) > 0 || math.Abs(next-limit) > slack {
			found, settled = x, 0
		} else if math.Abs(stride) >= 1 {
			settled++
		}
		height = next
	}
	return found
}

// read evaluates the cdf at x, where its other values put it between lo and hi.
func (c *byCDF) read(x, lo, hi float64) float64 {
	if c.leftContinuous && c.jumpsLate(x) {
		x = numeric.NextUp(x)
	}
	y := c.given.At(x)
	if !(y >= -slack && y <= 1+slack) {
		fault.Refuse("cdf", "cdf(%v) is %v"+supportHint, x, y)
	}
	if y < lo-slack || y > hi+slack {
		fault.Refuse("cdf", "cdf is not increasing near x = %v, where it is %v"+supportHint, x, y)
	}
	return min(max(y, 0), 1)
}

// jumpsLate reports whether the formula jumps just after x, which is plainly the
// number that was meant, as where "x <= 1" stands for "x < 1".
func (c *byCDF) jumpsLate(x float64) bool {
	next := numeric.NextUp(x)
	after := c.given.At(next)
	jump := after - c.given.At(x)
	return x >= c.lo && jump > slack && c.given.At(x+max(1e-100, 1e-13*math.Abs(x)))-after < 1e-3*jump &&
		(len(fault.Number(x))+3 < len(fault.Number(next)) || slices.Contains(c.given.Constants(), x))
}

// search finds the quantile of u between two points whose heights are known.
func (c *byCDF) search(u, from, to, lo, hi float64) float64 {
	u = min(u, c.top)
	return numeric.Illinois(func(x float64) float64 {
		y := c.read(x, lo, hi)
		if y >= u {
			hi = y
		} else {
			lo = y
		}
		return y - u
	}, from, to)
}

func (c *byCDF) quantile(u float64) float64 {
	i := min(int(math.Ceil(u*cells))-1, cells-1)
	switch {
	case u <= level(0):
		return c.search(u, c.first, c.nodes[0], 0, c.heights[0])
	case u <= c.heights[i]:
		return c.nodes[i] // within a jump
	case u > level(cells):
		return c.search(u, c.nodes[cells], c.last, 0, c.top)
	}
	return c.search(u, c.nodes[i], c.nodes[i+1], c.heights[i], c.heights[i+1])
}

func (c *byCDF) cdf(x float64) float64 {
	if x < c.first {
		return 0
	}
	if y := c.read(min(x, c.last), 0, 1); y < c.top {
		return y
	}
	return 1
}

func (c *byCDF) density(x float64) float64 { return c.slope(x) }

func (c *byCDF) atomic(i int) (x float64, maybe bool) {
	return c.nodes[i], c.heights[i]-c.cdf(numeric.NextDown(c.nodes[i])) > slack
}
