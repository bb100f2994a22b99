package derive

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
)

// A piecewise law is a histogram: it picks a bin by its weight, and a uniform point in it.
var piecewiseFamily = law.Family{
	Type: "piecewise", Title: "Piecewise uniform", Group: law.Built,
	Doc: "A histogram as a distribution: uniform within each bin.",
	Params: []law.Param{
		{Name: "edges", Also: "breaks bins", Doc: "the ends of the bins, rising", Kind: law.Numbers},
		{Name: "weights", Also: "counts p prob", Doc: "the relative mass of each bin", Kind: law.Weights},
	},
	Methods: []string{"composition", law.Inversion},
	Varying: law.Inversion,
	Example: "piecewise(edges = [0, 1, 2, 4, 8], weights = [1, 4, 3, 2])",
	SciPy:   "stats.rv_histogram(({weights}, {edges}), density=False)",
	Note:    "weights are the bins' masses, not their heights.",
	Build: func(a *law.Args) *law.Dist {
		edges, weights := a.Numbers("edges"), a.Numbers("weights")
		if len(edges) != len(weights)+1 {
			fault.Refuse("edges", "there are %v weights, so edges needs %v numbers, not %v", float64(len(weights)), float64(len(weights)+1), float64(len(edges)))
		}
		for i, right := range edges[1:] {
			if width := right - edges[i]; !(width > 0 && width <= math.MaxFloat64) {
				fault.Refuse("edges", "edges must rise by finite steps, but edges[%v] = %v follows %v", float64(i+1), right, edges[i])
			}
		}
		h := &histogram{edges: edges, bins: law.Make("categorical", "weights", weights, "method", law.Inversion)}
		d := &law.Dist{Law: h, Bytes: 64 * len(weights)}
		if a.Method != law.Inversion {
			h.table, d.Sampler = kernel.NewAlias(weights, 0, nil), h
		}
		return d
	},
}

func init() { law.Register(&piecewiseFamily) }

type histogram struct {
	edges []float64
	bins  *law.Dist // of a bin's place, from 0
	table *kernel.Alias
}

func (h *histogram) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	for i := range out {
		bin := h.table.Index(g)
		u, left := g.Float(), h.edges[bin]
		if out[i] = left + u*(h.edges[bin+1]-left); out[i] >= h.edges[bin+1] {
			out[i] = left // rounding must not carry it into the next bin, which may be empty
		}
		if t.Wants() {
			t.Step("bin", bin, "u", u)
		}
	}
}

func (h *histogram) Support() (lo, hi float64) {
	first, last := h.bins.Support()
	return h.edges[int(first)], h.edges[int(last)+1]
}

// Landmarks are where the density jumps.
func (h *histogram) Landmarks() []float64 { return h.edges }

// bin gives the place and the ends of the bin that holds x. A bin has its left end, and
// the last with any mass has both.
func (h *histogram) bin(x float64) (place, left, right float64) {
	_, last := h.bins.Support()
	i := min(numeric.CountUpTo(h.edges, x)-1, int(last))
	return float64(i), h.edges[i], h.edges[i+1]
}

func (h *histogram) PDF(x float64) float64 {
	i, left, right := h.bin(x)
	return h.bins.PDF(i) / (right - left)
}

func (h *histogram) LogPDF(x float64) float64 {
	i, left, right := h.bin(x)
	return h.bins.LogPDF(i) - math.Log(right-left)
}

func (h *histogram) Tail(x float64, side law.Side) float64 {
	i, left, right := h.bin(x)
	if side == law.Upper {
		return h.bins.SF(i) + h.bins.PDF(i)*((right-x)/(right-left))
	}
	return h.bins.CDF(i-1) + h.bins.PDF(i)*((x-left)/(right-left))
}

func (h *histogram) Inverse(p float64, side law.Side) float64 {
	i := h.bins.Inverse(p, side)
	from, to, beyond := h.edges[int(i)], h.edges[int(i)+1], h.bins.CDF(i-1)
	if side == law.Upper {
		from, to, beyond = to, from, h.bins.SF(i)
	}
	if share := (p - beyond) / h.bins.PDF(i); share < 1 {
		return from + share*(to-from)
	}
	return to
}

// Moments are taken about the median, so that bins far from 0 keep their digits.
func (h *histogram) Moments() (mean, variance float64) {
	centre, shift := h.Inverse(0.5, law.Lower), 0.0
	for pass := range 2 {
		for i, right := range h.edges[1:] {
			mass, width := h.bins.PDF(float64(i)), right-h.edges[i]
			if middle := h.edges[i] - centre + width/2; pass == 0 {
				shift += mass * middle
			} else {
				variance += mass*(middle-shift)*(middle-shift) + mass*width*width/12
			}
		}
	}
	return centre + shift, variance
}
