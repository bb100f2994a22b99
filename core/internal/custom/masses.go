package custom

import (
	"math"
	"slices"

	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/formula"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/value"
)

// massTable adds up a user's masses. A short support is listed whole. A long one is
// listed near its ends, 0 and its modes; the rest is halved into spans until each
// is smooth enough to sum by a polynomial, and beyond the last of them the mass
// is taken to follow a power law.
type massTable struct {
	name       string // of the parameter
	given, log *formula.Formula
	lo, hi     float64 // the support
	// first and last bound the part of it that was searched.
	first, last float64
	marks       []float64 // near which spans stay short
	anchor      float64   // the point of the support nearest 0

	peak      float64 // the highest log mass; the masses here are relative to it
	tolerance float64
	budget    int // evaluations left
	entries   []entry
	total     float64
	rough     float64 // the greatest mass of a span that was too noisy to fit
	peaky     bool    // the masses have several peaks or gaps

	cachedRun float64 // the start of the run whose masses cached holds
	cached    []float64
}

const (
	maxListed = 1 << 20 // a support of up to this many numbers is listed whole
	listed    = 1 << 13 // else this many on each side of the anchor
	farthest  = 1 << 52
	maxPoints = 32
	maxWork   = 1 << 21 // evaluations for one attempt
)

func newMassTable(a *law.Args) *massTable {
	ends := a.Numbers("support")
	c := &massTable{name: a.OneOf("pmf", "logpmf"), lo: math.Ceil(ends[0]), hi: math.Floor(ends[1]), cachedRun: math.NaN()}
	c.first, c.last, c.anchor = c.lo, c.hi, min(max(0, c.lo), c.hi)
	if c.lo > c.hi || math.Abs(c.anchor) > farthest/2 || numeric.Finite(c.lo) && -c.lo > value.MaxWhole || numeric.Finite(c.hi) && c.hi > value.MaxWhole {
		fault.Refuse("support", "support [%v, %v] must hold a whole number within ±2^51, and each end must be infinite or within ±2^53", ends[0], ends[1])
	}
	if n := len(a.Numbers("points")); n > maxPoints {
		fault.Fail(fault.Limit, "points", "points has %v entries; the limit is %v, so use categorical", float64(n), maxPoints)
	}
	c.given = formula.Arg(a, c.name)
	if c.log = c.given; c.name == "pmf" {
		c.log = c.given.Log()
	}
	c.survey(a.Numbers("points"))
	// Masses made of huge terms that cancel carry noise, which no fit can beat.
	for _, c.tolerance = range [...]float64{1e-10, 1e-7, 1e-4} {
		if c.count(); c.budget > 0 {
			return c
		}
	}
	fault.Fail(fault.Limit, c.name, "the masses are too irregular, over too many numbers, to add up; narrow the support to %v numbers or fewer", maxListed)
	return nil
}

// logs replaces each k by its log mass.
func (c *massTable) logs(ks []float64) []float64 {
	logs := make([]float64, len(ks))
	c.log.Eval(logs, ks)
	c.budget -= len(ks)
	for i, y := range logs {
		if !(y < infinity) {
			fault.Refuse(c.name, c.name+"(%v) is %v; every mass must be finite and ≥ 0, so mend it or narrow the support", ks[i], c.given.At(ks[i]))
		}
	}
	return logs
}

// masses gives those of n whole numbers from first on, relative to the peak.
func (c *massTable) masses(first float64, n int) []float64 {
	masses := c.logs(numeric.Integers(first, n))
	for i, y := range masses {
		if masses[i] = y - c.peak; masses[i] > 600 {
			fault.Refuse("points", "there is far more mass at %v than the search found; name that place in points", first+float64(i))
		}
	}
	fast.ExpAll(masses)
	return masses
}

// height is the highest log mass in the run that starts at k, or as near as fits.
func (c *massTable) height(k float64) float64 {
	return slices.Max(c.logs(numeric.Integers(max(min(k, c.last-runLength+1), c.first), int(min(runLength, c.last-c.first+1)))))
}

// listedPart is the range whose masses are all listed.
func (c *massTable) listedPart() (from, to float64) {
	if c.last-c.first < maxListed {
		return c.first, c.last
	}
	return max(c.first, c.anchor-listed), min(c.last, c.anchor+listed)
}

// survey finds the peak and the marks.
func (c *massTable) survey(points []float64) {
	for _, end := range [2]*float64{&c.first, &c.last} {
		if !numeric.Finite(*end) && !c.given.Symbolic() && points == nil {
			c.trim(end)
		}
	}
	from, to := c.listedPart()
	logs := c.logs(numeric.Integers(from, int(to-from+1)))
	c.peak = slices.Max(logs)
	last := -1
	for i, y := range logs {
		if y > c.peak-30 {
			c.peaky, last = c.peaky || last >= 0 && i-last > runLength, i
		}
	}
	c.marks = []float64{c.anchor}
	const most = 24
	var places []float64
	for _, k := range c.given.Constants() {
		if math.Abs(k) > listed/2 && len(places) < most {
			places = append(places, k, -k)
		}
	}
	places = append(append(c.modes(to, c.last, most), c.modes(from, c.first, most)...), places...)
	places = append(append(places, c.first, c.last), points...)
	places = slices.DeleteFunc(places, func(k float64) bool {
		return k < c.first || k > c.last || k >= from && k <= to || math.Abs(k) > farthest
	})
	heights := make([]float64, len(places))
	for i, k := range places {
		heights[i] = c.height(math.Floor(k) - runLength/2)
		c.peak = max(c.peak, heights[i])
	}
	for _, end := range [2]float64{c.first, c.last} {
		if k := math.Copysign(farthest, end); !numeric.Finite(end) && c.height(k) > c.peak {
			c.diverge(k)
		}
	}
	for i, k := range places {
		if heights[i] > c.peak-35 {
			c.marks = append(c.marks, math.Floor(k))
		}
	}
	c.peaky = c.peaky || len(c.marks) > 4
	if c.peak == -infinity {
		fault.Refuse(c.name, "no mass was found in the support; check "+c.name+" and support, or say in points where the mass lies")
	}
}

func (c *massTable) diverge(near float64) {
	fault.Fail(fault.NotIntegrable, c.name, "the masses have no finite sum: near %v they fall no faster than 1/k; mend "+c.name+" or bound the support", near)
}

// trim ends an infinite support where the user's function has died away near the
// anchor. Such code often loops k times, or overflows to NaN once its true value is
// negligible, so it is probed only sparsely, and not to 1e15.
func (c *massTable) trim(end *float64) {
	outward, ks := math.Copysign(1, *end), numeric.Integers(0, listed)
	for k := float64(listed); k < 2e6; k = math.Floor(1.01 * k) {
		ks = append(ks, k)
	}
	top, alive, previous := -infinity, 0.0, infinity
	for _, distance := range ks {
		k := c.anchor + outward*distance
		y := c.log.At(k)
		if !(y < infinity) {
			if previous > top-50 || c.log != c.given && c.given.At(k) < 0 {
				return // a true fault, which the listing reports
			}
			break
		}
		if top, previous = max(top, y), y; y > top-700 {
			alive = distance
		}
		if alive > listed/2 {
			return
		}
	}
	if top > -infinity {
		*end = c.anchor + outward*alive
	}
}

// modes climbs to the local maxima between from and end that a geometric grid
// shows. In logs a distant mode shows even where its masses underflow.
func (c *massTable) modes(from, end float64, most int) (modes []float64) {
	end = min(max(end, -farthest), farthest)
	var at, heights [3]float64
	for i := range at {
		at[i], heights[i] = from, -infinity
	}
	for stride := math.Copysign(listed/8, end-from); at[1] != end && len(modes) < most; stride *= 1.125 {
		k, height := from+math.Floor(stride), -infinity
		if math.Abs(stride) >= math.Abs(end-from) {
			k = end
		}
		if k != at[2] {
			height = c.height(k)
		}
		at, heights = [3]float64{at[1], at[2], k}, [3]float64{heights[1], heights[2], height}
		if heights[1] > heights[0] && heights[1] >= heights[2] {
			modes = append(modes, numeric.GoldenSection(c.height, at[0], at[1], at[2], heights[1], runLength)+runLength/2)
		}
	}
	return modes
}

// count fills entries, unless the budget runs out.
func (c *massTable) count() {
	c.entries, c.budget = nil, maxWork
	from, to := c.listedPart()
	first, low := c.horizon(c.first)
	last, high := c.horizon(c.last)
	c.entries = append(c.entries, low...)
	c.cover(first, from-1)
	c.list(from, to)
	c.cover(to+1, last)
	c.entries = append(c.entries, high...)
	// Where every mass was seen, the support ends with the last that is not 0.
	if c.budget > 0 && to-from == c.hi-c.lo {
		for ; c.logs([]float64{c.lo})[0] == -infinity; c.lo++ {
		}
		for ; c.logs([]float64{c.hi})[0] == -infinity; c.hi-- {
		}
		c.budget = 1
	}
}

func (c *massTable) list(from, to float64) {
	for i, mass := range c.masses(from, int(to-from+1)) {
		if mass > 0 {
			c.entries = append(c.entries, entry{last: from + float64(i), mass: mass})
		}
	}
}

// cover enters the numbers from one to another.
func (c *massTable) cover(from, to float64) {
	if from > to || c.budget <= 0 {
		return
	}
	runs := math.Floor((to - from + 1) / runLength)
	if runs < minRuns {
		c.list(from, to)
		return
	}
	nearMark := slices.ContainsFunc(c.marks, func(k float64) bool { return max(from-k, k-to) < (to-from)/2 })
	if !nearMark && c.fit(from, runs) {
		c.cover(from+runs*runLength, to)
		return
	}
	middle := from + math.Floor(runs/2)*runLength
	c.cover(from, middle-1)
	c.cover(middle, to)
}
