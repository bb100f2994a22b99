package law

import (
	"slices"
	"strings"

	"variate/core/internal/fault"
	"variate/core/internal/value"
)

// Group is the part of the catalog that a family is listed in.
type Group string

// The groups. ContinuousFamily and DiscreteFamily hold the named univariate
// families, each of which has the method Inversion whether it lists it or not.
const (
	ContinuousFamily Group = "continuous"
	DiscreteFamily   Group = "discrete"
	Built            Group = "built"
	OwnDensity       Group = "own"
	Multivariate     Group = "multivariate"
)

// Family is the one declaration of a type of distribution. Validation, the
// catalog, the TypeScript types, the reference table and the page's controls
// all derive from it. Written as a plain literal it is data in the module, not
// start-up code.
type Family struct {
	Type   string // the name in JavaScript
	Title  string // the name in prose
	Group  Group
	Doc    string // one sentence for the user
	Params []Param
	// Methods lists the algorithms, the default first. A released name keeps its
	// draws for good.
	Methods []string
	// Varying names the method to use where parameters change at every draw, if
	// the default would build a table each time.
	Varying string
	// Draw gives the draws of QuickMethod, to the bit, with nothing built. Models
	// and the generator's own calls use it. Without it they build the distribution
	// again whenever a parameter changes that is no Location or Scale.
	Draw DrawFunc
	// Batch is a tuned loop for the common path of Draw. Few families need one.
	Batch BatchFunc
	// The rest take the place of those two in a generator's own calls, and not in
	// models: DrawOwn where a quicker algorithm came after models were released, and
	// DrawR and DrawNumPy to give that program's numbers under its generator.
	DrawOwn, DrawR, DrawNumPy DrawFunc
	BatchOwn                  BatchFunc
	// Example is a typical instance in the text form. The page starts from it,
	// and the tests that walk the catalog draw from it.
	Example string
	// R, SciPy and D3 give the same law elsewhere, or are "". {name} stands for
	// a parameter and {N} for the number of draws: "rnorm({N}, {mean}, {sd})",
	// "stats.norm(loc={mean}, scale={sd})", "d3.randomNormal({mean}, {sd})".
	// Alternatives are separated by " | "; the first whose parameters are all in
	// the spec applies.
	R, SciPy, D3 string
	// Names holds the short names that text may use, parted by spaces. These and
	// Type are read in any letter case, with the parameters in the order of Params.
	Names string
	// Calls lists other ways to give the parameters in text, each as
	//
	//	heads(arguments): parameter = formula, …
	//
	// The heads are other programs' functions that draw: R's rnorm, which also gives
	// dnorm, pnorm and qnorm; MATLAB's normrnd; stats.norm; random.normal. With no
	// head it is a rival reading of the family's own names, and text that fits
	// several is refused with each as a choice. An argument is a name, any other
	// names for it, and any " = default"; those after * must be named, and ² marks
	// one that a written square settles. An argument that is a parameter needs no
	// formula. For a law outside the family, " is what: spec" follows the bracket.
	Calls []string
	// Disputed says that programs disagree even where Type is written as it is.
	// Otherwise that spelling settles on the order of Params.
	Disputed bool
	// Density is the density or mass as a formula in x and the parameters. It gives
	// derivatives to dNAME, pNAME and qNAME in a formula, and speed where their
	// parameters vary.
	Density string
	// Note warns of a difference in convention, such as rate against scale.
	Note string
	// Build makes the distribution from arguments that have each passed their own
	// Param. It checks what ties them together, and panics with a *fault.Error.
	Build func(a *Args) *Dist
}

var families []*Family

// Register adds f to the catalog; a family's file calls it from init.
func Register(f *Family) {
	named := f.Group == ContinuousFamily || f.Group == DiscreteFamily
	if named && !slices.Contains(f.Methods, Inversion) {
		f.Methods = append(f.Methods, Inversion)
	}
	at := 0
	for at < len(families) && families[at].Type < f.Type {
		at++
	}
	families = slices.Insert(families, at, f)
}

// Families lists the registered families in order of Type.
func Families() []*Family { return families }

// Find returns the family of the given type.
func Find(name string) *Family {
	for _, f := range families {
		if f.Type == name {
			return f
		}
	}
	names, mend := make([]string, len(families)), "the reference lists the types"
	for i, f := range families {
		if names[i] = f.Type; fault.HasWord(f.Names, name) {
			mend = fault.Suggest(f.Type, names[i:i+1])
		}
	}
	if near := fault.Slip(name, names); near != "" {
		mend = fault.Suggest(near, names)
	}
	panic(fault.Arg("type", "there is no distribution %v; %v", value.Describe(name), mend))
}

// Index returns the place of the named parameter in Params, or panics with a
// suggestion.
func (f *Family) Index(name string) int {
	for i := range f.Params {
		if f.Params[i].Name == name {
			return i
		}
	}
	names := make([]string, 0, len(f.Params)+1)
	for i := range f.Params {
		names = append(names, f.Params[i].Name)
	}
	names = append(names, "method")
	meant := name
	for _, p := range slices.Backward(f.Params) {
		if strings.Contains(" "+p.Also+" ", " "+name+" ") {
			meant = p.Name
		}
	}
	panic(fault.Arg(name, "%v has no parameter %v; %v", f.Type, value.Describe(name), fault.Suggest(meant, names)))
}

// ParseText reads the text form of a spec. The catalog sets it, since the parser
// needs formulas, which nothing else here does.
var ParseText func(text string) value.Object

// From builds the distribution that spec describes: an Object with a type, the
// text form, or a *Dist, which is returned as it is.
func From(spec any) *Dist { return from("spec", spec, 0) }

func from(name string, spec any, depth int) *Dist {
	if depth > fault.MaxNesting {
		panic(tooDeep(name))
	}
	switch spec := spec.(type) {
	case *Dist:
		return spec
	case string:
		return from(name, ParseText(spec), depth)
	case value.Object:
		kind, ok := spec.Get("type").(string)
		if !ok {
			panic(fault.Arg(name, `%v needs a type, as in { type: "normal", sd: 2 }`, name))
		}
		a := Find(kind).NewArgs()
		for _, f := range spec {
			if f.Key != "type" {
				a.set(f.Key, f.Value, depth)
			}
		}
		return a.Build()
	}
	panic(value.Wrong(name, "a distribution or its spec", spec))
}

func tooDeep(name string) *fault.Error {
	return fault.New(fault.Limit, "distributions are nested more than %v deep; flatten the spec", fault.MaxNesting).For(name)
}

// Make builds a distribution from keys and values in turn, as in
// Make("gamma", "shape", 2.5).
func Make(kind string, pairs ...any) *Dist {
	return From(append(value.Of("type", kind), value.Of(pairs...)...))
}
