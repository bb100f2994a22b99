package truncate

import (
	"math"
	"slices"

	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/special"
	"variate/core/internal/tilting"
	"variate/core/internal/value"
)

// A truncated law is its base given min ≤ X ≤ max. Unless a method is named, the
// time for a draw does not grow as the kept mass shrinks. law.go has the
// mathematics, and samplers.go the methods.
var truncatedFamily = law.Family{
	Type: "truncated", Title: "Truncated", Group: law.Built,
	Doc: "Another distribution, kept only between two bounds.",
	Params: []law.Param{
		{Name: "base", Doc: "a distribution of single numbers, or a Gaussian vector", Kind: law.Distribution},
		{Name: "min", Also: "low lower a", Doc: "least value kept, or one for each component", Kind: law.Bound, Each: true, Need: law.Optional, Slider: [2]float64{-5, 5}},
		{Name: "max", Also: "high upper b", Doc: "greatest value kept, or one for each component", Kind: law.Bound, Each: true, Need: law.Optional, Slider: [2]float64{-5, 5}},
	},
	Methods: []string{fromBase, fromExponential, fromTable, fromParts, law.Inversion, tilting.Method},
	Varying: law.Inversion,
	Example: "truncated(base = normal(), min = 0.5, max = 3)",
	Note:    "The bounds are inclusive and in the units of the data; those of SciPy's truncnorm are in standard deviations.",
	Build:   buildTruncated,
}

func init() { law.Register(&truncatedFamily) }

const (
	fromBase        = "rejection"
	fromExponential = "exponential-rejection"
	fromTable       = "table"
	fromParts       = "composition"

	// plentyKept is the mass from which rejection is the default.
	plentyKept = 0.25
	// someKept is the mass from which it is still quicker than inversion.
	someKept = 1.0 / 256
)

func buildTruncated(a *law.Args) *law.Dist {
	if d := tilting.Build(a); d != nil {
		return d
	}
	lo, hi := truncationBounds(a)
	if lo > hi {
		fault.Refuse("max", "max must be at least min (%v), not %v", lo, hi)
	}
	base := a.Univariate("base")
	if base.Deferred() && (!a.Chosen || a.Method == fromBase) {
		if d := deferred(base, lo, hi); d != nil {
			return d
		}
		// Where its law cannot be had either, the trial run gives the error.
		if err := fault.Catch(func() { base.Support() }); err != nil && err.Code == fault.Unsupported {
			pilotLogMass(base, lo, hi)
		}
	}
	k := keep(base, lo, hi)
	if k == nil {
		hint := "or too little to compute; widen the interval"
		if lo == hi && !base.Discrete() {
			hint = "as a single point has none; widen the interval"
		}
		code := fault.BadArgument
		if base.Deferred() { // as for any base that is first tried by its draws
			code = fault.NoAcceptance
		}
		fault.Fail(code, "min", "the base has no mass from min = %v to max = %v, "+hint, lo, hi)
	}
	if !a.Chosen {
		a.Method = k.bestMethod()
	}
	d := k.dist(a.Method)
	d.Structure = k
	d.Info = func() value.Object { return k.info(a.Method) }
	return d
}

func (k *kept) info(method string) (info value.Object) {
	if k.base.Law != nil {
		info = value.Of("mass", math.Exp(k.logShare()), "logMass", k.logShare())
	}
	if method == fromBase {
		info = append(info, value.Of("acceptance", math.Exp(k.logMass))...)
	}
	return info
}

// deferred draws by rejection without waiting for the law of the base, or is nil if
// a trial run keeps too little for that.
func deferred(base *law.Dist, lo, hi float64) *law.Dist {
	trial := &kept{base: base, lo: lo, hi: hi}
	if fault.Catch(func() { trial.logMass = pilotLogMass(base, lo, hi) }) != nil {
		return nil
	}
	var k *kept
	l := &law.Lazy{Make: func() *law.Dist {
		if k = keep(base, lo, hi); k == nil {
			fault.Fail(fault.Unsupported, "", "the draws of the base reach the interval only by rounding; widen it")
		}
		return k.dist(fromBase)
	}}
	return &law.Dist{Law: l, Sampler: trial.byRejection(), Nature: base.Nature, Names: base.Names, QuantileCost: 100 + base.QuantileCost, Info: func() value.Object {
		if fault.Catch(func() { l.Dist() }) != nil {
			return value.Of("acceptance", math.Exp(trial.logMass))
		}
		return append(k.info(""), value.Of("acceptance", math.Exp(k.logShare()))...)
	}}
}

func truncationBounds(a *law.Args) (lo, hi float64) {
	lo, hi = -infinity, infinity
	if a.Has("min") {
		lo = a.Num("min")
	}
	if a.Has("max") {
		hi = a.Num("max")
	}
	return lo, hi
}

// kept is the part of a base that lies in [lo, hi].
type kept struct {
	base    *law.Dist
	lo, hi  float64
	logMass float64
	// Where the user's base was itself truncated, base is the one inside it, and
	// this is the log of the mass that the user's had already kept.
	logBefore float64
	// At most one of these is set, and neither where the base has no law.
	conditional *conditional
	rebuilt     *law.Dist // a mixture or a categorical, made again from what is left of it
}

// logShare is the log of the part kept of the user's base.
func (k *kept) logShare() float64 { return min(k.logMass-k.logBefore, 0) }

// keep returns nil where the interval holds no mass.
func keep(base *law.Dist, lo, hi float64) *kept {
	k := &kept{base: base, lo: lo, hi: hi}
	if base.Law == nil {
		k.logMass = pilotLogMass(base, lo, hi)
		return k
	}
	switch structure := base.Structure.(type) {
	case *kept:
		if k = keep(structure.base, max(lo, structure.lo), min(hi, structure.hi)); k == nil {
			return nil
		}
		k.logBefore = structure.logBefore + structure.logShare()
	case law.Blended:
		k.keepComponents(structure.Components())
	case law.Listed:
		k.keepCategories(structure.List())
	default:
		if k.conditional = newConditional(base, lo, hi); k.conditional == nil {
			return nil
		}
		k.logMass = min(k.conditional.logTotal+k.conditional.shift, 0)
		return k
	}
	if k.logMass == -infinity {
		return nil
	}
	return k
}

// keepComponents truncates each component and weighs it by the mass that it
// keeps, which stays right in a valley between components and in tails that
// underflow.
func (k *kept) keepComponents(components []*law.Dist, shares []float64) {
	var parts []any
	var logs []float64
	for i, component := range components {
		if part := keep(component, k.lo, k.hi); part != nil {
			d := part.dist(part.bestMethod())
			d.Args = component.Args // only to count its depth: this mixture's spec is never shown
			parts, logs = append(parts, d), append(logs, part.logShare()+fast.Log(shares[i]))
		}
	}
	if k.logMass = special.LogSumExp(logs); k.logMass > -infinity {
		for i := range logs {
			logs[i] = math.Exp(logs[i] - k.logMass)
		}
		k.rebuilt = law.Make("mixture", "components", parts, "weights", logs)
	}
}

func (k *kept) keepCategories(weights, values []float64) {
	if weights = slices.Clone(weights); values == nil {
		values = numeric.Integers(0, len(weights))
	}
	top, inside, all := slices.Max(weights), 0.0, 0.0
	for i, x := range values {
		if all += weights[i] / top; x < k.lo || x > k.hi {
			weights[i] = 0
		}
		inside += weights[i] / top
	}
	if k.logMass = fast.Log(inside / all); inside > 0 {
		k.rebuilt = law.Make("categorical", "weights", weights, "values", values)
	}
}

func (k *kept) listed() bool {
	_, ok := k.base.Structure.(law.Listed)
	return ok
}

func (k *kept) bestMethod() string {
	w := k.conditional
	switch {
	case k.rebuilt != nil && k.listed():
		return fromTable
	case k.base.Law == nil || k.logMass >= math.Log(plentyKept) && !k.compounds():
		return fromBase
	case w == nil:
		return fromParts
	case w.normal != nil:
		return fromExponential
	case w.hasTable():
		return fromTable
	case k.logMass >= math.Log(someKept) && !k.compounds():
		return fromBase
	}
	return law.Inversion
}

// compounds reports a built base so slow that it may well reject in its turn. The
// waits of nested rejections multiply.
func (k *kept) compounds() bool {
	return k.base.Args.Family.Group == law.Built && k.base.Cost() > 256
}

// inversionCost allows for a quantile of the base and a few of its tails.
func (k *kept) inversionCost() float64 {
	if slow, ok := k.base.Law.(law.Costly); ok {
		return 100 + 2*slow.Cost()
	}
	return 100 + k.base.QuantileCost
}

func (k *kept) dist(method string) *law.Dist {
	d := &law.Dist{Dim: 1, Nature: k.base.Nature, Names: k.base.Names, Unknown: "its base can only be drawn from; estimate that from a sample"}
	w, ownMethod := k.conditional, fromParts
	if k.listed() {
		ownMethod = fromTable
	}
	if w != nil {
		d.Law = w
	} else if k.rebuilt != nil {
		d.Law, d.Nature, d.Bytes = k.rebuilt.Law, k.rebuilt.Nature, k.rebuilt.Bytes
	}
	switch {
	case method == fromBase:
		d.Sampler = k.byRejection()
	case method == law.Inversion && d.Law != nil:
		d.Sampler = law.WithCost(k.inversionCost(), law.ByInversion(d))
	case method == ownMethod && k.rebuilt != nil:
		d.Sampler = k.rebuilt.Sampler
	case method == fromExponential && w != nil && w.normal != nil:
		d.Sampler = w.normal
	case method == fromTable && w != nil && w.hasTable():
		d.Sampler, d.Bytes = w.byTable(d), 1<<20
	default:
		panic(fault.Arg("method", "the method %v does not suit this base on this interval; use %v, or leave method out", method, k.bestMethod()))
	}
	return d
}
