package check

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/special"
)

// KS is the two-sided Kolmogorov–Smirnov test of xs against a law without atoms.
func KS(xs []float64, d *law.Dist) Result {
	if d.Law == nil {
		panic(d.Lacks("cdf to test against"))
	}
	order("x", xs)
	if hasAtoms(d) {
		panic(fault.New(fault.Unsupported, "this %v puts mass on single values, where the Kolmogorov–Smirnov p-value does not hold; use chiSquaredTest", d.Args.Family.Type).For("distribution"))
	}
	s := gapSearch{xs: xs, d: d}
	// A first pass finds a gap near the largest, so that most spans are skipped.
	stride := int(math.Sqrt(float64(len(xs)))) * 4
	var cdfs []float64
	for i := 0; i < len(xs)-1+stride; i += stride {
		cdfs = append(cdfs, s.visit(min(i, len(xs)-1)))
	}
	for k := range len(cdfs) - 1 {
		s.between(k*stride, min((k+1)*stride, len(xs)-1), cdfs[k], cdfs[k+1])
	}
	return Result{s.largest, kolmogorovTail(len(xs), s.largest)}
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
	xs      []float64
	d       *law.Dist
	largest float64
}

// visit takes in the gaps on both sides of xs[i], and returns the cdf there.
func (s *gapSearch) visit(i int) float64 {
	x, n := s.xs[i], float64(len(s.xs))
	cdf := s.d.CDF(x)
	under, upTo, left, right := i, i+1, cdf, cdf
	if i > 0 && s.xs[i-1] == x || i+1 < len(s.xs) && s.xs[i+1] == x {
		// A tie stands for all that rounds to it: half of gamma(0.001) is exactly 0.
		under, upTo, left, right = 0, atMost(s.xs, x), s.d.CDF(before(x)), s.d.CDF(after(x))
		if s.xs[0] < x {
			under = atMost(s.xs, before(x))
		}
	}
	s.largest = max(s.largest, float64(upTo)/n-right, left-float64(under)/n)
	return cdf
}

// between searches the values strictly between two that have been visited.
func (s *gapSearch) between(i, j int, cdfI, cdfJ float64) {
	n := float64(len(s.xs))
	if j-i < 2 || s.xs[i] == s.xs[j] || !(max(float64(j)/n-cdfI, cdfJ-float64(i+1)/n) > s.largest) {
		return
	}
	mid := (i + j) / 2
	cdf := s.visit(mid)
	s.between(i, mid, cdfI, cdf)
	s.between(mid, j, cdf, cdfJ)
}

// exactUpTo is the largest sample whose p-value comes from Durbin's matrix.
const exactUpTo = 1000

// kolmogorovTail is P(D ≥ d) for n values. The regions are after Simard and
// L'Ecuyer (2011).
func kolmogorovTail(size int, d float64) float64 {
	n := float64(size)
	zz := n * d * d
	switch {
	case math.IsNaN(d):
		panic(fault.Arg("distribution", "the cdf is NaN at a value of x; check the distribution's formula and support"))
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
// to rounding.
func smirnovTail(n, d float64) (sum float64) {
	stride := 1 + math.Floor(n/1024)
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
