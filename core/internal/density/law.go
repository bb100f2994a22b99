package density

import (
	"math"
	"slices"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/value"
)

// maxError is the share of the integral that may be in doubt before a table is
// refused. Above uTolerance, info carries a warning.
const maxError = 1e-4

// Checked returns the table, if its integral is known well enough to stand behind.
func (t *Target) Checked() *Table {
	b := t.Table()
	if b.err+b.overlooked > maxError {
		panic(fault.New(fault.NotIntegrable, "%v is too rough or too narrow to integrate, with %v of its mass in doubt; give a narrower support, or shift and rescale the variable", t.Name, fault.Short(b.err+b.overlooked)).For(t.Name))
	}
	return b
}

func (t *Target) sharp() *Table {
	if t.fine == nil {
		t.fine = t.Checked().sharpened()
	}
	return t.fine
}

// Facts is what info says of any density that has been surveyed.
func (t *Target) Facts() value.Object {
	b := t.Table()
	facts := value.Of("mode", b.Mode, "logIntegral", b.LogIntegral())
	if warning := t.warning(); warning != "" {
		facts = append(facts, value.Field{Key: "warning", Value: warning})
	}
	return facts
}

func (t *Target) warning() string {
	switch b := t.Table(); {
	case b.err+b.overlooked > uTolerance:
		return "the density is too rough or too narrow to integrate fully: probabilities may be out by " + fault.Short(b.err+b.overlooked)
	case t.death != 0:
		return "the density's arithmetic overflows or cancels from about " + fault.Short(t.death) + " on, where it had died away, so it is taken as 0 there"
	case b.heavy() && !t.Whole:
		return t.sums().Warning()
	}
	return ""
}

// Landmarks lists the ends of the panels, which crowd round every peak and edge.
func (t *Target) Landmarks() []float64 { return t.Table().starts }

// Support implements law.Law.
func (t *Target) Support() (lo, hi float64) { return t.Table().lo, t.Table().hi }

// LogPDF implements law.Law.
func (t *Target) LogPDF(x float64) float64 {
	b := t.Checked()
	if slices.Contains(b.poles, x) && !numeric.Finite(t.Raw.At(x)) {
		return inf
	}
	return numeric.Curve(t.Eval).At(x) - b.Shift - math.Log(b.Total)
}

// Tail implements law.Law.
func (t *Target) Tail(x float64, side law.Side) float64 {
	b := t.sharp()
	i := max(numeric.CountUpTo(b.starts, x)-1, 0)
	outside := b.below[i]
	if side == law.Upper {
		outside = b.above[i+1]
	}
	return (outside + b.Part(&b.Panels[i], x, side)) / b.Total
}

// Part is the mass of p on one side of x.
func (b *Table) Part(p *numeric.Panel, x float64, side law.Side) float64 {
	from, to := p.A, min(x, p.B)
	if side == law.Upper {
		from, to = max(x, p.A), p.B
	}
	switch {
	case p.Mass == 0 || from >= to:
		return 0
	case p.PowerLaw != nil:
		return p.Mass * p.PowerLaw.Share(x, bool(side))
	}
	return min(b.Measure(from, to).Mass, p.Mass)
}

// LogFarTail implements law.FarTailer.
func (t *Target) LogFarTail(x float64, side law.Side) float64 {
	end, hi := t.Support()
	if side == law.Upper {
		end = hi
	}
	if t.Pdf != nil && !t.Pdf.Symbolic() && !(t.Raw.At(x) > -680) {
		fault.Fail(fault.Unsupported, "pdf", "the function underflows near %v, so this tail has no known logarithm; give it as logpdf", x)
	}
	return law.LogIntegralFrom(t.LogPDF, x, end)
}

// Inverse implements law.Law.
func (t *Target) Inverse(p float64, side law.Side) float64 { return t.sharp().Inverse(p, side) }

// Inverse is the point with the given share of the mass on one side.
func (b *Table) Inverse(share float64, side law.Side) float64 {
	// Where the share falls on a gap, rounding must not carry it across.
	const slack = 32 * numeric.Epsilon
	if share > 0.5 {
		share, side = 1-share, !side
	}
	mass := share * b.Total
	i := b.holding(mass * (1 - slack))
	rest, sign := mass-b.below[i], 1.0
	if side == law.Upper {
		lo, hi := 0, len(b.Panels)-1
		for lo < hi {
			if mid := (lo + hi) / 2; b.above[mid+1] <= mass*(1+slack) {
				hi = mid
			} else {
				lo = mid + 1
			}
		}
		i, rest, sign = lo, mass-b.above[lo+1], -1
	}
	p := &b.Panels[i]
	fraction := min(max(rest/p.Mass, 0), 1)
	if p.PowerLaw != nil {
		return p.PowerLaw.Inverse(fraction, bool(side))
	}
	// Newton's method on the log of the mass.
	lo, hi, from := p.A, p.B, p.A
	if side == law.Upper {
		from = p.B
	}
	if !(fraction > 0) {
		return from
	}
	return numeric.Newton(func(x float64) (next float64, above bool) {
		got := b.Part(p, x, side)
		if math.Abs(got-rest) <= 4*numeric.Epsilon*mass {
			return x, false
		}
		// The mass is taken to vary as a power of the distance, as it does at an edge.
		distance := math.Abs(x - from)
		power := math.Exp(b.F.At(x) - b.Shift + math.Log(distance/got))
		return x + sign*distance*math.Expm1(math.Log(rest/got)/power), (got < rest) == (side == law.Lower)
	}, from+sign*fraction*(hi-lo), lo, hi)
}
