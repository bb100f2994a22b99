// Package design spreads a run of draws more evenly than chance would. Each draw
// still has its law, but the draws are not independent of each other.
package design

import (
	"math/bits"
	"slices"

	"variate/core/internal/fault"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/value"
)

// Kind names a design.
type Kind string

// The designs.
const (
	Antithetic Kind = "antithetic" // in pairs, from U and 1 − U
	Latin      Kind = "latin"      // each coordinate has one point in each of n equal strata
	Sobol      Kind = "sobol"      // Sobol's sequence, scrambled
)

// Read checks the name of a design.
func Read(v any) Kind {
	name, _ := v.(string)
	if kind := Kind(name); kind == Antithetic || kind == Latin || kind == Sobol {
		return kind
	}
	panic(value.Wrong("design", `"antithetic", "latin" or "sobol"`, v))
}

// Points is one run of a design in the unit cube. Nothing is held for each point, so
// a run of any length is made a stretch at a time.
type Points struct {
	Kind  Kind
	N     int    // the length of the run, below 2^32
	Width int    // the coordinates of a point
	Key   uint64 // picks the permutations or the scrambling
}

// Fill writes the points from first on, row-major. Stretches must be taken in turn,
// and start at an even place.
func (p *Points) Fill(g *rng.Gen, u []float64, first int) {
	if p.Kind == Antithetic {
		for w := p.Width; len(u) > 0; u = u[min(2*w, len(u)):] {
			for j := range w {
				if u[j] = g.Float(); u[j] == 0 {
					u[j] = 0x1p-53
				}
				if len(u) > w {
					u[w+j] = 1 - u[j]
				}
			}
		}
		return
	}
	if p.Kind == Latin {
		kernel.FillOpen(g, u)
	}
	for j := 0; j < p.Width && j < len(u); j++ {
		if key := mix(p.Key + mix(uint64(j))); p.Kind == Latin {
			latinColumn(u[j:], p.Width, first, uint64(p.N), key)
		} else {
			sobolColumn(u[j:], p.Width, first, j, key)
		}
	}
}

// mix is a step of SplitMix64.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// latinColumn moves every stride-th uniform into its point's stratum. The permutation
// is a keyed one of a power of two, followed round its cycle until it is back below n,
// and then turned by a random amount, which alone makes each point uniform.
func latinColumn(u []float64, stride, first int, n, key uint64) {
	size := max(bits.Len64(n-1), 5)
	mask, half := uint64(1)<<size-1, uint(size+1)/2&31
	a := mix(key)
	b := mix(a)
	c := mix(b)
	d := mix(c)
	turn := key % n
	for at, i := 0, uint64(first); at < len(u); at, i = at+stride, i+1 {
		x := i
		for again := true; again; again = x >= n { // a cycle must return to i
			x = (x*(a|1) + a>>32) & mask
			x = ((x^x>>half)*(b|1) + b>>32) & mask
			x = ((x^x>>half)*(c|1) + c>>32) & mask
			x = ((x^x>>half)*(d|1) + d>>32) & mask
			x ^= x >> half
		}
		if x += turn; x >= n {
			x -= n
		}
		if u[at] = (float64(int64(x)) + u[at]) / float64(int64(n)); u[at] >= 1 {
			u[at] = 1 - 0x1p-53
		}
	}
}

// Run makes draws of a distribution from the points of a design.
type Run struct {
	Points
	d        *law.Dist
	u, space []float64
}

// NewRun prepares for n draws in all, or refuses. N and Key are left for the caller to set.
func NewRun(kind Kind, d *law.Dist, n int) *Run {
	r := &Run{Points: Points{Kind: kind, Width: uniforms(d)}, d: d}
	if kind == Sobol && r.Width > SobolDimensions {
		fault.Fail(fault.Limit, "design", `a draw takes %v uniforms, and "sobol" serves up to %v; use "latin"`, float64(r.Width), SobolDimensions)
	}
	if steps := float64(n) * (d.Cost() + d.QuantileCost + 3*float64(r.Width)); steps > 5e9 {
		fault.Fail(fault.Limit, "n", "%v draws by this design would take about %v steps, and the limit is 5e9; draw fewer", float64(n), steps)
	}
	return r
}

// Draw writes the draws from first on; see Points.Fill.
func (r *Run) Draw(g *rng.Gen, out []float64, first int) {
	for most := 2 + 2048/r.Width*2; len(out) > 0; first += most {
		n := min(most, len(out)/r.d.Dim)
		r.u = slices.Grow(r.u[:0], n*r.Width)[:n*r.Width]
		r.Fill(g, r.u, first)
		r.fromUniforms(r.d, out[:n*r.d.Dim], r.u)
		out = out[n*r.d.Dim:]
	}
}

// joined is a VectorLaw of independent parts, side by side.
type joined interface{ Parts() []*law.Dist }

// uniforms counts those in one draw of d.
func uniforms(d *law.Dist) (n int) {
	if d.Law != nil {
		return 1
	}
	switch v := d.Vector.(type) {
	case law.Mapped:
		n = v.Uniforms()
	case joined:
		for _, part := range v.Parts() {
			n += uniforms(part)
		}
	}
	if n == 0 {
		fault.Fail(fault.Unsupported, "design", "this "+d.Args.Family.Type+" cannot be drawn by a design, which needs a law with a quantile, a Gaussian, a Gaussian copula, or independent parts of those; leave design out")
	}
	return n
}

func (r *Run) fromUniforms(d *law.Dist, out, u []float64) {
	if d.Law != nil {
		copy(out, u)
		d.Apply(law.Quantile, out)
		return
	}
	if v, ok := d.Vector.(law.Mapped); ok {
		v.FromUniforms(out, u)
		return
	}
	n, at, from := len(out)/d.Dim, 0, 0
	for _, part := range d.Vector.(joined).Parts() {
		width := uniforms(part)
		own := slices.Grow(r.space, n*(width+part.Dim))[:n*(width+part.Dim)]
		r.space = nil // a part may have parts
		copyRows(own, width, u[from:], len(u)/n, n, width)
		r.fromUniforms(part, own[n*width:], own[:n*width])
		copyRows(out[at:], d.Dim, own[n*width:], part.Dim, n, part.Dim)
		r.space, at, from = own[:0], at+part.Dim, from+width
	}
}

// copyRows copies n rows of some width, between arrays with the given strides.
func copyRows(to []float64, toStride int, from []float64, fromStride, n, width int) {
	for j := range width {
		for i := range n {
			to[i*toStride+j] = from[i*fromStride+j]
		}
	}
}
