package check

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/special"
	"variate/core/internal/value"
)

// sides says which way a cdf may depart: the sample's above the other, or below it.
type sides struct{ above, below bool }

var bothSides = sides{true, true}

// readAlternative reads the option alternative, whose words are R's and SciPy's.
func readAlternative(options value.Object) sides {
	given, ok := options.Lookup("alternative")
	text, _ := given.(string)
	switch {
	case !ok || text == "two-sided" || text == "two.sided":
		return bothSides
	case text == "greater" || text == "less":
		return sides{text == "greater", text == "less"}
	}
	panic(value.Wrong("alternative", `"two-sided", "less" or "greater"`, given))
}

// larger is the larger of two gaps, of those that count.
func (s sides) larger(above, below float64) float64 {
	if !s.below {
		return above
	}
	if !s.above {
		return below
	}
	return max(above, below)
}

// tail is the chance of a gap of d or more among n untied values.
func (s sides) tail(n int, d float64) float64 {
	switch {
	case math.IsNaN(d):
		panic(fault.Arg("distribution", "the cdf is NaN at a value of x; check the distribution's formula and support"))
	case s == bothSides:
		return kolmogorovTail(n, d)
	case d <= 0:
		return 1
	}
	return min(smirnovTail(float64(n), d), 1)
}

// KS is the Kolmogorov–Smirnov test of xs against a law without atoms. Its options
// are alternative and resolution.
func KS(xs []float64, d *law.Dist, options value.Object) Result {
	s := gapSearch{xs: xs, target: newTarget(xs, d, options), sides: readAlternative(options)}
	if hasAtoms(d) {
		panic(fault.New(fault.Unsupported, "this %v puts mass on single values, where the Kolmogorov–Smirnov p-value does not hold; use chiSquaredTest", d.Args.Family.Type).For("distribution"))
	}
	s.roundAll(xs)
	// A first pass finds a gap near the largest, so that most spans are skipped.
	stride := int(math.Sqrt(float64(len(xs)))) * 4
	var cdfs []float64
	for i := 0; i < len(xs)-1+stride; i += stride {
		cdfs = append(cdfs, s.visit(min(i, len(xs)-1)))
	}
	for k := range len(cdfs) - 1 {
		s.search(k*stride, min((k+1)*stride, len(xs)-1), cdfs[k], cdfs[k+1])
	}
	return Result{s.largest, min(s.tail(len(xs), s.largest), s.coarseTail())}
}

// coarseTail is the p-value of a coarsely rounded sample, whose cdf is seen only
// between its cells: there the usual p-value is safe, but too large. It gives 1
// where the limit law that it rests on is not to be trusted, or not needed.
func (s *gapSearch) coarseTail() float64 {
	n := float64(len(s.xs))
	z := (s.largest - 0.5/n) * math.Sqrt(n)
	if s.exact() || n < 100 || z <= 0 || z > 3 {
		return 1
	}
	ends := make([]bool, 2*miniature+1)
	for at, cells := 0, 0; at < len(s.xs); at, cells = atMost(s.xs, s.xs[at]), cells+1 {
		lo, hi := s.cell(s.xs[at])
		left, right := s.CDF(lo), s.CDF(hi)
		if cells > miniature/2 || !(right-left < 0.6) {
			return 1
		}
		ends[int(left*2*miniature+0.5)], ends[int(right*2*miniature+0.5)] = true, true
	}
	return crossingInMiniature(ends, z, s.sides)
}

// hasAtoms looks along the quantiles of a law that may have atoms. One that it
// misses holds under 1/512 of the mass, and can only raise the p-value.
func hasAtoms(d *law.Dist) bool {
	const probes = 512
	for i := 0.5; i < probes && d.Nature == law.Mixed; i++ {
		if d.Mass(d.Quantile(i/probes)) > 1e-9 {
			return true
		}
	}
	return d.Discrete()
}

// gapSearch finds the largest gap between the empirical cdf and the true one.
// Both only rise, so the ends of a span bound every gap inside it, and a million
// draws need only some thousands of values of the cdf.
type gapSearch struct {
	target
	sides
	xs      []float64
	largest float64
}

// visit takes in the gaps on both sides of xs[i], and returns the cdf there.
func (s *gapSearch) visit(i int) float64 {
	x, n := s.xs[i], float64(len(s.xs))
	cdf := s.CDF(x)
	under, upTo, left, right := i, i+1, cdf, cdf
	if !s.exact() || i > 0 && s.xs[i-1] == x || i+1 < len(s.xs) && s.xs[i+1] == x {
		// A tie stands for all that rounds to it: half of gamma(0.001) is exactly 0.
		lo, hi := s.cell(x)
		under, upTo, left, right = 0, atMost(s.xs, x), s.CDF(numeric.NextDown(lo)), s.CDF(numeric.NextUp(hi))
		if s.xs[0] < x {
			under = atMost(s.xs, numeric.NextDown(x))
		}
	}
	s.largest = max(s.largest, s.larger(float64(upTo)/n-right, left-float64(under)/n))
	return cdf
}

// search looks at the values strictly between two that have been visited.
func (s *gapSearch) search(i, j int, cdfI, cdfJ float64) {
	n := float64(len(s.xs))
	if j-i < 2 || s.xs[i] == s.xs[j] || !(s.larger(float64(j)/n-cdfI, cdfJ-float64(i+1)/n) > s.largest) {
		return
	}
	mid := (i + j) / 2
	cdf := s.visit(mid)
	s.search(i, mid, cdfI, cdf)
	s.search(mid, j, cdf, cdfJ)
}

// exactUpTo is the largest sample whose p-value comes from Durbin's matrix.
const exactUpTo = 1000

// kolmogorovTail is P(D ≥ d) for n values. The regions are after Simard and
// L'Ecuyer (2011).
func kolmogorovTail(size int, d float64) float64 {
	n := float64(size)
	zz := n * d * d
	switch {
	case n*d <= 0.5:
		return 1
	case d >= 0.5 || zz >= 4 || zz >= 2.5 && size > exactUpTo:
		// The chance of crossing on both sides is 0, or a share near exp(−6nd²).
		return min(2*smirnovTail(n, d), 1)
	case size <= exactUpTo:
		return 1 - durbin(size, d)
	}
	return 1 - pelzGood(n, math.Sqrt(zz))
}

// smirnovTail is the one-sided tail, by the sum of Birnbaum and Tingey (1951).
// For large n its terms form a smooth bump, which a thousand of them integrate
// to rounding. Below nd² = 1 its flanks steepen, and need more.
func smirnovTail(n, d float64) (sum float64) {
	stride := 1 + math.Floor(n*min(n*d*d, 1)/1024)
	for j := 0.0; j < n*(1-d); j += stride {
		p := d + j/n
		sum += d / p * math.Exp(special.BinomialLogMass(j, n, min(p, 1), max((n-j)/n-d, 0)))
	}
	return sum * stride
}

// durbin is P(D < d): an entry of the n-th power of Durbin's matrix (1973), in
// the form of Marsaglia, Tsang and Wang (2003). The matrix is nearly banded, so
// it is applied to a vector; it is symmetric about its antidiagonal, so half of
// the steps serve for both ends.
func durbin(n int, d float64) float64 {
	k := int(float64(n)*d) + 1
	m, h := 2*k-1, float64(k)-float64(n)*d
	const band = 20 // 1/20! is below rounding
	// Dividing by e at each step keeps the entries near 1.
	var inner, edge [band + 1]float64
	inner[0] = 1 / math.E
	for j, power := 1, h; j <= band; j, power = j+1, power*h {
		inner[j] = inner[j-1] / float64(j)
		edge[j] = inner[j] * (1 - power)
	}
	corner := 0.0
	if m <= band {
		corner = 2*edge[m] + inner[m]*(math.Pow(max(2*h-1, 0), float64(m))-1)
	}
	v, last := make([]float64, m+1), make([]float64, m+1)
	v[k-1] = 1
	for range (n + 1) / 2 {
		v, last = last, v
		for i := range m {
			weights, first := &inner, edge[min(i+1, band)]
			if i == m-1 {
				weights, first = &edge, corner
			}
			sum := 0.0
			if i < band {
				sum = first * last[0]
			}
			for j := range min(i, band) + 1 {
				sum += weights[j] * last[i+1-j]
			}
			v[i] = sum
		}
	}
	if n%2 == 0 {
		last = v
	}
	sum := 0.0
	for i := range m {
		sum += v[i] * last[m-1-i]
	}
	return min(sum/math.Exp(special.PoissonLogMass(float64(n), float64(n))), 1)
}

// pelzGood is P(√n·D < z) by the series of Pelz and Good (1976), whose error is
// of order 1/n².
func pelzGood(n, z float64) float64 {
	zz, root := z*z, math.Sqrt(n)
	z4, z6 := zz*zz, zz*zz*zz
	var k0, k1, k2, k3 float64
	for k := 1.0; k < 12; k++ {
		a, b := math.Pi*math.Pi*(k-0.5)*(k-0.5), math.Pi*math.Pi*k*k
		ea, eb := math.Exp(-a/(2*zz)), math.Exp(-b/(2*zz))
		k0 += ea
		k1 += ea * (a - zz)
		k2 += ea*(6*z6+2*z4+a*(2*z4-5*zz+a*(1-2*zz))) - 2*z4*b*eb
		k3 += ea*(a*(135*z4-96*z6+a*(212*z4-60*zz+a*(5-30*zz)))-30*z6-90*z4*z4) + 30*z4*(3*zz-b)*b*eb
	}
	sum := k0/z + (k1/(6*z4)+(k2/(72*z6*z)+k3/(6480*z6*z4)/root)/root)/root
	return min(max(math.Sqrt(2*math.Pi)*sum, 0), 1)
}
