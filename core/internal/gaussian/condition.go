package gaussian

import (
	"math"
	"slices"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/linalg"
	"variate/core/internal/value"
)

const (
	schur    = "schur"
	byUpdate = "update"
)

var conditionings = []string{schur, byUpdate}

// given is the other components Y of a Gaussian vector, once the components Z
// are known to be z: the mean is μY + ΣYZ ΣZZ⁻¹ (z − μZ), and the covariance the
// Schur complement ΣYY − ΣYZ ΣZZ⁻¹ ΣZY.
var given = law.Family{
	Type: "given", Title: "Conditional Gaussian", Group: law.Multivariate,
	Doc: "The other components of a Gaussian vector, given the values of some.",
	Params: []law.Param{
		{Name: "base", Doc: "Gaussian vector", Kind: law.Distribution},
		{Name: "indices", Doc: "known components, from 0", Kind: law.Numbers},
		{Name: "values", Doc: "their values", Kind: law.Numbers},
		{Name: "noise", Doc: "variance of the noise in the values, or one for each", Kind: law.Data, Need: law.Optional},
		{Name: "keep", Doc: "keep the known components in a draw", Kind: law.Flag, Need: law.Optional},
	},
	Methods: conditionings,
	Example: "given(" + exampleBase + ", indices = [2], values = [3])",
	Build: func(a *law.Args) *law.Dist {
		base := a.Dist("base")
		f, parent := fieldOrGaussian(base, "given")
		known, kept := splitIndices(a, base.Dim)
		if a.Value("keep") == true {
			kept = linalg.Count(base.Dim)
		}
		if len(kept) == 0 {
			panic(fault.Arg("indices", "indices lists every component, so none is left to draw; leave one out"))
		}
		values, noise := vectorFor(a, "values", "indices", len(known)), readDeviations(a, len(known))
		if f == nil {
			u := newUpdate(parent, linalg.Selector(known, base.Dim), values, independentNoise(noise), kept)
			return u.dist(a, pickNames(base, kept))
		}
		if a.Chosen && a.Method != byUpdate {
			fault.Refuse("method", `a field is conditioned by "update" alone, since "schur" would form its dense covariance; leave method out`)
		}
		a.Method = byUpdate
		return f.given(known, values, noise, kept)
	},
}

// observe is a Gaussian vector X given HX + η = z, for η ~ N(0, Γ). With
// S = HΣHᵀ + Γ and K = ΣHᵀS⁻¹, the mean is μ + K(z − Hμ) and the covariance
// Σ − KHΣ. On drawing by update, see Hoffman and Ribak (1991).
var observe = law.Family{
	Type: "observe", Title: "Observed Gaussian", Group: law.Multivariate,
	Doc: "A Gaussian vector X given linear observations HX + η, with or without noise η.",
	Params: []law.Param{
		{Name: "base", Doc: "Gaussian vector", Kind: law.Distribution},
		{Name: "H", Doc: "one row for each observation", Kind: law.Matrix},
		{Name: "values", Doc: "observed values", Kind: law.Numbers},
		{Name: "noise", Doc: "covariance of the noise, its variances, or one variance", Kind: law.Data, Need: law.Optional},
	},
	Methods: conditionings,
	Example: "observe(" + exampleBase + ", H = [[1, 1, 0]], values = [2], noise = [[0.25]])",
	Build: func(a *law.Args) *law.Dist {
		base := a.Dist("base")
		parent := gaussianOf(base, "observe")
		h := parent.readMap(a, "H")
		values := vectorFor(a, "values", "H", h.Rows)
		noise := independentNoise(make([]float64, h.Rows))
		if a.Has("noise") {
			s := symmetric{matrix: readNoise(a.Value("noise"), h.Rows), name: "noise"}
			noise, _ = s.factor(linalg.Count(h.Rows))
		}
		return newUpdate(parent, h, values, noise, linalg.Count(base.Dim)).dist(a, base.Names)
	},
}

func init() {
	law.Register(&given)
	law.Register(&observe)
}

// readDeviations reads the variances of k independent noises, and gives their roots.
func readDeviations(a *law.Args, k int) []float64 {
	sd := clone(oneOrEach(a, "noise", "indices", k))
	for i, variance := range sd {
		if sd[i] = math.Sqrt(variance); variance < 0 {
			fault.Refuse("noise", "noise is a variance and must be ≥ 0, but is %v for values[%v]", variance, float64(i))
		}
	}
	return sd
}

// independentNoise is the factor of noises with these standard deviations.
func independentNoise(sd []float64) *linalg.Factor {
	var noisy, silent []int
	for i, x := range sd {
		if x > 0 {
			noisy = append(noisy, i)
		} else {
			silent = append(silent, i)
		}
	}
	f := &linalg.Factor{L: linalg.New(len(sd), len(noisy)), Order: append(noisy, silent...), Scale: sd}
	for j, i := range noisy {
		f.L.Row(j)[j] = sd[i]
	}
	return f
}

func readNoise(v any, k int) matrix {
	var variances []float64
	switch v := v.(type) {
	case float64:
		variances = slices.Repeat([]float64{value.Finite("noise", v)}, k)
	case []float64:
		variances = sized("noise", value.Numbers("noise", v, false), "H", k)
	default:
		m := matrix(value.Table("noise", v))
		if m.Rows != k {
			panic(fault.Arg("noise", "noise is %v × %v but H has length %v; give it a row and a column for each observation", m.Rows, m.Cols, k))
		}
		return m
	}
	m := linalg.New(k, k)
	for i, x := range variances {
		m.Row(i)[i] = x
	}
	return m
}

// schurUpTo is the largest dimension at which schur is the default. It draws
// faster, but its set-up grows as the cube of the dimension.
const schurUpTo = 256

// dist is the conditional law, drawn by the method in a, which it resolves.
func (u *update) dist(a *law.Args, names []string) *law.Dist {
	d := u.by(a, names)
	info, warning := d.Info, u.doubt()
	d.Info = func() value.Object { return append(info(), warning...) }
	return d
}

func (u *update) by(a *law.Args, names []string) *law.Dist {
	n := u.posterior
	if !a.Chosen && len(n.mean) > schurUpTo {
		a.Method = byUpdate
	}
	if a.Method == byUpdate {
		d := n.dist(names, u.showGain)
		d.Bytes = 16 * (3*len(u.h.Data) + 2*len(u.q.Data) + 8*u.h.Cols) // the large factor is the parent's
		return d
	}
	n = factored(n.mean, n.density())
	return n.dist(names, func() value.Object { return append(n.showFactor(), u.showGain()...) })
}
