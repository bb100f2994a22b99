package law

import (
	"math"
	"slices"

	"variate/core/internal/rng"
)

// Values holds a family's numeric parameters in the order of its Params.
type Values [MaxParams]float64

// DrawFunc draws once with no set-up and no allocation. Each value has passed its
// own Param, and one that was left out is the Param's Default. At values that need
// more care, such as a point mass or ends that are out of order, it returns
// Declined before it touches g, and the family's Build deals with them.
type DrawFunc func(g *rng.Gen, v *Values) float64

// Batch holds a value of each parameter for each draw, and room for the draws.
type Batch struct {
	Out    []float64
	Params [BatchParams][]float64
}

// BatchParams is the most parameters that a Batch holds.
const BatchParams = 4

// BatchFunc makes the draws of a DrawFunc for the rows of b from the one given, out
// of the words that g has ready, and returns the first row that it leaves undone. Its
// parameters are unchecked: it stops at any that are invalid or unusual, and at any
// rare branch, and consumes nothing of that draw. It must not panic, and should make
// no call, since each costs Go's wasm about as much as a draw.
type BatchFunc func(g *rng.Gen, b *Batch, from int) int

// Declined is what a DrawFunc returns in place of a draw.
func Declined() float64 { return math.Float64frombits(0x7ff8 << 48) }

// Numeric reports whether f is a named univariate family whose parameters are all
// single numbers.
func (f *Family) Numeric() bool {
	return (f.Group == ContinuousFamily || f.Group == DiscreteFamily) &&
		!slices.ContainsFunc(f.Params, func(p Param) bool { return !p.Kind.Numeric() })
}

// QuickMethod is the method to use where parameters change at every draw.
func (f *Family) QuickMethod() string {
	if f.Varying != "" {
		return f.Varying
	}
	return f.Methods[0]
}

// Drawer draws from a Numeric family whose parameters change from draw to draw.
// It uses the family's Draw where there is one. Otherwise it builds a distribution,
// and keeps it while nothing changes but a Location and a Scale.
type Drawer struct {
	// Values are the parameters of the next draw. The caller writes those that vary.
	Values Values
	// Row is the place of the draw that DrawAll is making, or failed to make.
	Row int

	batch   BatchFunc
	single  Batch // Values and cell, as one row
	cell    [1]float64
	own     bool // draw is not the family's Draw
	draw    DrawFunc
	limits  []limit // of the parameters that vary
	fixed   Args
	built   *Dist
	builtAt Values
	// Where scale is a place in Values, a draw is location + scale·Y, for a Y from
	// the standard law. The location may be −1.
	location, scale int
}

// limit is a parameter's Range with closed ends.
type limit struct {
	index    int
	min, max float64
	whole    bool
}

// Vary readies a for draws between which the parameters at the given places in
// Params change. It picks the method, and refuses a parameter that is missing.
func (a *Args) Vary(varying []int) {
	f := a.Family
	if !a.Chosen && f.Varying != "" {
		a.Set("method", f.Varying)
	}
	for i := range f.Params {
		if f.Params[i].Need == Required && a.given>>i&1 == 0 && !slices.Contains(varying, i) {
			panic(f.missing(&f.Params[i]))
		}
	}
}

// Drawer returns one for the arguments in a, and those that vary, as for Vary.
func (a *Args) Drawer(varying []int) *Drawer {
	f := a.Family
	d := &Drawer{fixed: *a, Values: a.nums, location: f.Playing(Location), scale: f.Playing(Scale)}
	if d.fixed.Vary(varying); d.fixed.Method == f.QuickMethod() {
		d.draw, d.batch = f.Draw, f.Batch
	}
	set := func(i int) bool { return i >= 0 && (a.given>>i&1 == 1 || slices.Contains(varying, i)) }
	shaped, reshaped := false, false
	for i := range f.Params {
		p, shape := &f.Params[i], i != d.location && i != d.scale
		shaped = shaped || shape
		switch {
		case set(i) && set(f.Reciprocal(i)):
			d.draw = nil // Build refuses the two together
		case !set(i):
			d.Values[i] = p.Default
		}
		if slices.Contains(varying, i) {
			d.limits, reshaped = append(d.limits, p.limit(i)), reshaped || shape
		}
	}
	// With its shapes fixed, the standard law has done the set-up that Draw repeats.
	if f.Playing(Rate) >= 0 || f.Draw != nil && (reshaped || !shaped) {
		d.scale = -1
	} else if d.scale >= 0 {
		d.draw = nil
	}
	if d.draw == nil {
		d.batch = nil
	}
	d.single.Out = d.cell[:]
	for i := range d.single.Params {
		d.single.Params[i] = d.Values[i : i+1]
	}
	return d
}

// Follow makes d serve the own calls of a generator that follows the given program.
func (d *Drawer) Follow(program rng.Program) {
	f := d.fixed.Family
	switch draw := [...]DrawFunc{rng.R: f.DrawR, rng.NumPy: f.DrawNumPy}[program]; {
	case d.draw == nil:
	case draw != nil:
		d.draw, d.batch, d.own = draw, nil, true
	case f.DrawOwn != nil:
		d.draw, d.batch, d.own = f.DrawOwn, f.BatchOwn, true
	}
}

func (p *Param) limit(index int) limit {
	r := p.Range()
	if r.OpenMin {
		r.Min = math.Nextafter(r.Min, r.Max)
	}
	if r.OpenMax {
		r.Max = math.Nextafter(r.Max, r.Min)
	}
	return limit{index, r.Min, r.Max, p.Kind.Whole()}
}

// Set writes the first BatchParams of Values.
func (d *Drawer) Set(first, second, third, fourth float64) {
	d.Values[0], d.Values[1], d.Values[2], d.Values[3] = first, second, third, fourth
}

// Try draws once at Values if that takes only the common path, and cannot panic.
// Drawn then gives the draw. Both are small enough to inline.
func (d *Drawer) Try(g *rng.Gen) bool { return d.batch != nil && d.batch(g, &d.single, 0) > 0 }

// Drawn is the draw that Try has made.
func (d *Drawer) Drawn() float64 { return d.cell[0] }

// Draw draws once at Values, by any path. If they are refused it panics, and has
// not touched g.
func (d *Drawer) Draw(g *rng.Gen) float64 {
	for i := range d.limits {
		l := &d.limits[i]
		if x := d.Values[l.index]; !(x >= l.min && x <= l.max) || l.whole && x != math.Floor(x) {
			d.Build()
		}
	}
	if d.draw != nil {
		if x := d.draw(g, &d.Values); !math.IsNaN(x) {
			return x
		}
	}
	return d.drawBuilt(g)
}

// worthBuilding is the number of draws that repays building a distribution.
const worthBuilding = 64

// DrawAll fills b.Out as Draw would. The parameters whose bits are set in arrays are
// read from b, row by row. The rest are in Values, and b has room for them. Without
// arrays, Values are checked even if there is nothing to draw.
func (d *Drawer) DrawAll(g *rng.Gen, b *Batch, arrays int) {
	out, params := b.Out, b.Params[:len(d.fixed.Family.Params)]
	if arrays == 0 && (len(out) == 0 || len(out) >= worthBuilding && d.draw != nil && !d.own) {
		d.Build().Fill(g, out)
		return
	}
	for j, column := range params {
		if arrays>>j&1 == 0 && len(column) > 0 {
			column[0] = d.Values[j]
			for done := 1; done < len(column); done *= 2 {
				copy(column[done:], column[:done])
			}
		}
	}
	for i := 0; i < len(out); i++ {
		if d.batch != nil {
			if i = d.batch(g, b, i); i == len(out) {
				return
			}
		}
		for j, column := range params {
			d.Values[j] = column[i]
		}
		d.Row = i
		out[i] = d.Draw(g)
	}
}

func (d *Drawer) drawBuilt(g *rng.Gen) float64 {
	at, location, scale := d.Values, 0.0, 0.0
	// Further out, a standard draw might overflow where a scaled one does not.
	if d.scale >= 0 && at[d.scale] > 1e-8 && at[d.scale] < 1e8 {
		scale, at[d.scale] = at[d.scale], 1
		if d.location >= 0 {
			location, at[d.location] = at[d.location], 0
		}
	}
	if n := len(d.fixed.Family.Params); d.built == nil || !slices.Equal(at[:n], d.builtAt[:n]) {
		d.built, d.builtAt = d.buildAt(&at), at
	}
	out := g.Cell()
	if d.built.Sampler.Fill(g, out, nil); scale == 0 {
		return out[0]
	}
	return location + float64(scale*out[0])
}

// Build makes the distribution at Values, or panics if they are refused.
func (d *Drawer) Build() *Dist { return d.buildAt(&d.Values) }

func (d *Drawer) buildAt(v *Values) *Dist {
	a := d.fixed
	for i := range a.Family.Params {
		if a.given>>i&1 == 1 {
			a.SetNum(i, v[i])
		}
	}
	for _, l := range d.limits {
		a.SetNum(l.index, v[l.index])
	}
	return a.Build()
}
