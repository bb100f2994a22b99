package check

import (
	"math"
	"slices"
	"strconv"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/value"
)

// Finding is one thing that Diagnose has to say about a sample.
type Finding struct {
	Kind, Message string
	Details       value.Object // what a picture of it needs: fits, range, value, lag or step
}

// The chances that a right sampler fails the tests of its law, and of its order.
// Their sum is well below the promised 1 in 100, since some p-values are approximate.
const (
	lawLevel   = 0.003
	orderLevel = 0.0007
)

// fewValues is the size below which a sample shows only gross faults.
const fewValues = 50

// Diagnose says what is wrong with xs as independent draws from d, the likeliest
// cause first. The kinds rounded, sorted and too-few come last, and are no faults.
func Diagnose(xs []float64, d *law.Dist) []Finding {
	auto, sorted := value.Of("resolution", "auto"), slices.Clone(xs)
	t := newTarget(sorted, d, auto)
	var findings, remarks []Finding
	if !t.exact() {
		f := Finding{Kind: "rounded", Message: "The values are rounded to " + t.String() + ", and the tests allow for that."}
		if !t.byDigits {
			f.Details = value.Of("step", t.step)
		}
		remarks = append(remarks, f)
	}

	// The tests of the law need independent values, so they get only those.
	independent := sorted
	tie, logOrders, alone := ties(sorted)
	if isSorted(xs) && logOrders > 7 {
		remarks = append(remarks, Finding{Kind: "sorted", Message: "The values are sorted, so nothing can be said about the order in which they were drawn."})
	} else if len(xs) >= 16 {
		var start, lag, length int
		if alone < len(xs) {
			start, lag, length = findRepeat(xs, tie)
		}
		// A chain that stays put copies its last value, and is better called dependent.
		f, p, stride := findDependence(xs, sorted)
		if length > 0 && (lag > 1 || p >= orderLevel || start+length == len(xs)) {
			findings, independent = append(findings, repeatFinding(len(xs), start, lag, length)), xs[:start]
		} else if p < orderLevel {
			findings, independent = append(findings, f), nil
			for i := 0; i < len(xs); i += stride {
				independent = append(independent, xs[i])
			}
		}
		order("x", independent)
	}

	faults := t.faults(independent, sorted)
	if len(faults) > 0 && len(findings) == 0 && len(xs) > 1 && (tie == 1 && !d.Discrete() || t.Nature == law.Continuous && t.exact() && 4*alone < len(xs) && tie < 0.1) {
		findings = append(findings, Finding{"repeats", "The same values come up again and again, which draws from this target never do. Is the seed set inside the loop, or are they picked from a short list?", value.Of("lag", 1)})
		faults = slices.DeleteFunc(faults, func(f Finding) bool { return f.Kind != "outside-support" })
	}
	if len(xs) < fewValues {
		remarks = append(remarks, Finding{Kind: "too-few", Message: fault.Sprintf("With %v value%v only a gross fault can show. A thousand or more would tell much more.", len(xs), plural(len(xs)))})
	}
	return slices.Concat(findings, faults, remarks)
}

// mostStrays is how many impossible values may be slips of their own, rather than
// the sign of another law.
const mostStrays = 5

// faults says how the law of the sorted xs differs from the target. They are all
// of the sorted sample, or a part of it.
func (t target) faults(xs, sample []float64) []Finding {
	var impossible []Finding
	if x := t.findImpossible(sample); !math.IsNaN(x) {
		impossible = []Finding{t.impossibleFinding(sample, x)}
	}
	rest, strays := xs, 0
	for len(impossible) > 0 && len(rest) > 0 && strays <= mostStrays {
		x := t.findImpossible(rest)
		if math.IsNaN(x) {
			break
		}
		rest = slices.DeleteFunc(slices.Clone(rest), func(y float64) bool { return y == x })
		strays = len(xs) - len(rest)
	}
	if strays > mostStrays || len(rest) == 0 {
		return append(t.explain(xs, false, false), impossible...)
	}
	f := t.fit(rest)
	if f.p >= lawLevel {
		if strays == 0 {
			return impossible
		}
		return append(t.explain(xs, true, false), impossible...)
	}
	centreP := f.centre().p()
	farOnly := f.farP < 0.05 && centreP > 0.002
	if causes := t.explain(xs, false, farOnly); len(causes) > 0 {
		return append(causes, impossible...)
	}
	if farOnly {
		return append(impossible, t.stretchFinding("tails", "The middle of the sample fits, but a tail does not:", f.far))
	}
	tails := t.stretchFinding("tails", "The sample is wrong far from the middle:", f.far)
	if len(f.counts) == 1 {
		return append(impossible, tails)
	}
	shape := t.stretchFinding("shape", "The values do not have the target's shape. The widest gap:", f.worst())
	switch {
	case f.farP >= lawLevel:
		return append(impossible, shape)
	case f.farP < centreP && centreP > 1e-9: // the middle only makes room for what the tails hold
		return append(impossible, tails)
	}
	return append(impossible, shape, tails)
}

func (t target) impossibleFinding(xs []float64, x float64) Finding {
	first, last := t.Support()
	message := fault.Sprintf("The sample holds the value %v, which the target cannot give.", x)
	if t.outside(x) && numeric.Finite(x) {
		count := 0
		for i := 0; i < len(xs) && t.outside(xs[i]); i++ {
			count++
		}
		for i, below := len(xs)-1, count; i >= below && t.outside(xs[i]); i-- {
			count++
		}
		limits := fault.Sprintf("outside %v to %v", fault.Short(first), fault.Short(last))
		if math.IsInf(last, 1) {
			limits = "below " + fault.Short(first)
		} else if math.IsInf(first, -1) {
			limits = "above " + fault.Short(last)
		}
		message = fault.Sprintf("The target gives nothing %v, but the sample has %v value%v there, as far out as %v.",
			limits, count, plural(count), about(x, min(math.Abs(x-first), math.Abs(x-last))/100))
	}
	return Finding{"outside-support", message, value.Of("value", x)}
}

func (t target) stretchFinding(kind, opening string, s stretch) Finding {
	from, to := s.from, s.to
	unit := (t.Quantile(0.9) - t.Quantile(0.1)) / 100
	if t.Nature == law.Integers {
		from, to, unit = math.Floor(from)+1, math.Floor(to), 1
	} else if unit = min(unit, math.Abs(to-from)/10); !t.exact() || t.Discrete() {
		unit = 0
	}
	text := func(x float64) string {
		if unit > 0 {
			return about(x, min(unit, math.Abs(x)/100))
		}
		return fault.Short(x)
	}
	where := "from " + text(from) + " to " + text(to)
	switch {
	case from == to:
		where = "at " + text(to)
	case math.IsInf(from, -1):
		where = "at or below " + text(to)
	case math.IsInf(to, 1):
		where = "at or above " + text(from)
	case from > to:
		where = "outside " + text(to) + " to " + text(from)
	}
	message := fault.Sprintf("%v %v, it has %v value%v, where the target expects %v.", opening, where, s.count, plural(int(s.count)), about(s.expected, min(s.expected/10, 1)))
	return Finding{kind, message, value.Of("range", []float64{from, to})}
}

// about writes x to the decimal place of unit, and with at least one digit.
func about(x, unit float64) string {
	if x != 0 && unit > 0 && numeric.Finite(x) && numeric.Finite(unit) {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', min(max(decade(x)-decade(unit), 0), 16), 64), 64)
	}
	return fault.Number(x)
}
