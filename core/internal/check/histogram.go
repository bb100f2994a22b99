package check

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/numeric"
	"variate/core/internal/value"
)

// Histogram counts a sample in bins that hold their left edge; the last holds
// both. Density is a share of all the values, those outside included, so that it
// compares with the true density.
type Histogram struct {
	Edges, Counts, Density []float64
	Below, Above           int
}

const (
	mostBins        = 1 << 20
	mostDefaultBins = 200
)

// Bin makes a histogram of xs. The option bins is their number or their edges,
// and range is [min, max].
func Bin(xs []float64, options value.Object) Histogram {
	admit("x", xs)
	h := Histogram{Edges: edges(xs, options)}
	bins := len(h.Edges) - 1
	h.Counts, h.Density = make([]float64, bins), make([]float64, bins)
	lo, hi := h.Edges[0], h.Edges[bins]
	scale := float64(bins) / (hi - lo)
	for _, x := range xs {
		switch {
		case x < lo:
			h.Below++
		case x > hi:
			h.Above++
		default:
			// The guess is right for equal bins, unless x is on an edge.
			i := int((x - lo) * scale)
			if uint(i) >= uint(bins) || x < h.Edges[i] || x >= h.Edges[i+1] {
				i = min(atMost(h.Edges, x), bins) - 1
			}
			h.Counts[i]++
		}
	}
	for i, count := range h.Counts {
		h.Density[i] = count / float64(len(xs)) / (h.Edges[i+1] - h.Edges[i])
	}
	return h
}

func edges(xs []float64, options value.Object) []float64 {
	span, hasRange := options.Lookup("range")
	given, hasBins := options.Lookup("bins")
	var bins int
	switch given.(type) {
	case []float64, []any:
		list := value.Numbers("bins", given, false)
		if len(list) < 2 || !rising(list) || hasRange {
			panic(fault.Arg("bins", "bins as an array must be two or more rising edges, with no range beside them"))
		}
		return list
	}
	if hasBins {
		if x, _ := given.(float64); x > mostBins && x-x == 0 {
			panic(fault.New(fault.Limit, "bins is %v; the limit is %v", x, mostBins).For("bins"))
		}
		bins = value.Whole("bins", given, 1, mostBins)
	}
	if !hasRange || !hasBins {
		order("x", xs)
		xs = finite(xs)
	}
	var lo, hi float64
	if hasRange {
		ends := value.Numbers("range", span, false)
		if len(ends) != 2 || ends[0] >= ends[1] {
			panic(value.Wrong("range", "[min, max] with min < max", span))
		}
		lo, hi = ends[0], ends[1]
	} else {
		lo, hi = window(xs)
	}
	switch {
	case lo == hi:
		half := max(0.5, math.Abs(lo)*0x1p-20)
		lo, hi, bins = max(lo-half, -math.MaxFloat64), min(hi+half, math.MaxFloat64), max(bins, 1)
	case hasBins:
	case !hasRange && whole(xs) && max(-lo, hi) < 0x1p50:
		// Bins of one whole width, cut between the integers, leave no false teeth.
		lo, hi = math.Floor(lo)-0.5, math.Ceil(hi)+0.5
		width := math.Ceil((hi - lo) / max(defaultBins(xs, lo, hi), 50))
		bins = int(math.Ceil((hi - lo) / width))
		hi = lo + float64(bins)*width
	default:
		bins = int(defaultBins(xs[atMost(xs, numeric.NextDown(lo)):atMost(xs, hi)], lo, hi))
	}
	list := evenly(lo, hi, bins)
	for ; !rising(list); list = evenly(lo, hi, bins) {
		if hasBins {
			panic(fault.Arg("bins", "too few numbers lie from %v to %v to make %v bins; use fewer bins or a wider range", lo, hi, bins))
		}
		bins /= 2
	}
	return list
}

// window spans the sorted finite values, but cuts short a tail so long that it
// would crush the rest into a few bins.
func window(xs []float64) (lo, hi float64) {
	if len(xs) == 0 {
		return 0, 0
	}
	lo, hi = xs[0], xs[len(xs)-1]
	low, high := quantile(xs, 0.05), quantile(xs, 0.95)
	if body := high - low; body > 0 {
		if lo < low-6*body {
			lo = low - body
		}
		if hi > high+6*body {
			hi = high + body
		}
	}
	return lo, hi
}

func defaultBins(xs []float64, lo, hi float64) float64 {
	if len(xs) == 0 {
		return 1
	}
	return DefaultBins(float64(len(xs)), quantile(xs, 0.25), quantile(xs, 0.75), lo, hi)
}

// DefaultBins is the rule of Freedman and Diaconis, but never below Sturges's, for
// n values from lo to hi with the given first and third quartiles.
func DefaultBins(n, first, third, lo, hi float64) float64 {
	bins := math.Log2(n) + 1
	if halfSpread := third/2 - first/2; halfSpread > 0 {
		bins = max(bins, (hi/2-lo/2)/halfSpread*math.Cbrt(n)/2)
	}
	return math.Ceil(min(bins, mostDefaultBins))
}

func whole(xs []float64) bool {
	for _, x := range xs {
		if x != math.Floor(x) {
			return false
		}
	}
	return true
}

func evenly(lo, hi float64, bins int) []float64 {
	list := make([]float64, bins+1)
	width := (hi - lo) / float64(bins)
	for i := range list {
		list[i] = lo + float64(float64(i)*width)
		if share := float64(i) / float64(bins); math.IsInf(width, 0) {
			list[i] = (1-share)*lo + share*hi
		}
	}
	list[bins] = hi
	return list
}

func rising(xs []float64) bool {
	for i := 1; i < len(xs); i++ {
		if xs[i] <= xs[i-1] {
			return false
		}
	}
	return true
}
