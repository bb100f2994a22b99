package mimic

import (
	"math"

	"variate/core/internal/rng"
)

// Both programs follow Kachitvichyanukul and Schmeiser, "Binomial random variate
// generation" (1988): BINV for a mean up to about 30, and BTPE beyond. They count
// the rarer outcome.

// RBinomial is for 0 < p < 1 and 0 < n < RMostTrials.
func RBinomial(g *rng.Gen, n, p float64) float64 {
	switch {
	case p > 0.5:
		return n - RBinomial(g, n, 1-p)
	case n*p < 30:
		return binv(g, n, p, math.Pow(1-p, n), 111)
	}
	return btpe(g, n, p)
}

// RMostTrials is the n from which R inverts the upper tail instead.
const RMostTrials = math.MaxInt32

// NumPyBinomial is for any n and p.
func NumPyBinomial(g *rng.Gen, n, p float64) float64 {
	switch mean := n * p; {
	case n == 0 || p == 0:
		return 0
	case p == 1:
		g.Float()
		return n
	case p > 0.5:
		return n - NumPyBinomial(g, n, 1-p)
	case mean <= 30:
		return binv(g, n, p, math.Exp(n*math.Log1p(-p)), math.Floor(mean+10*math.Sqrt(mean*(1-p)+1)))
	}
	return btpe(g, n, p)
}

// binv searches upward from 0, whose mass is first, and starts again past last.
func binv(g *rng.Gen, n, p, first, last float64) float64 {
	odds := p / (1 - p)
	for range rng.MaxTries {
		u, mass := g.Float(), first
		for k := 0.0; k <= min(last, n); k++ {
			if u < mass {
				return k
			}
			u -= mass
			mass *= (n - k) / (k + 1) * odds
		}
	}
	panic(rng.Stuck())
}

// btpe rejects from a triangle, two parallelograms and two exponential tails.
func btpe(g *rng.Gen, n, p float64) float64 {
	q, peak := 1-p, n*p+p
	mode, p1 := math.Floor(peak), math.Floor(2.195*math.Sqrt(n*p*q)-4.6*q)+0.5
	middle, c := mode+0.5, 0.134+20.5/(15.3+mode)
	left, right := middle-p1, middle+p1
	leftRate, rightRate := (peak-left)/(peak-left*p), (right-peak)/(right*q)
	leftRate, rightRate = leftRate*(1+leftRate/2), rightRate*(1+rightRate/2)
	p2 := p1 * (1 + 2*c)
	p3 := p2 + c/leftRate
	for range rng.MaxTries {
		var x float64
		u, v := g.Float()*(p3+c/rightRate), g.Float()
		switch {
		case u <= p1:
			return math.Floor(middle - p1*v + u)
		case u <= p2:
			x = left + (u-p1)/c
			v = v*c + 1 - math.Abs(middle-x)/p1
		case u <= p3:
			x, v = left+math.Log(v)/leftRate, v*(u-p2)*leftRate
		default:
			x, v = right-math.Log(v)/rightRate, v*(u-p3)*rightRate
		}
		if k := math.Floor(x); k >= 0 && k <= n && v <= 1 && underBinomial(v, k, mode, n, p) {
			return k
		}
	}
	panic(rng.Stuck())
}

// underBinomial reports whether v is at most the mass at k over that at the mode.
func underBinomial(v, k, mode, n, p float64) bool {
	q, gap := 1-p, math.Abs(k-mode)
	variance := n * p * q
	if gap <= 20 || gap >= variance/2-1 {
		ratio := 1.0
		for j := min(k, mode) + 1; j <= max(k, mode) && ratio > 0 && ratio <= math.MaxFloat64; j++ {
			ratio *= (n + 1 - j) / j * p / q
		}
		if k < mode {
			ratio = 1 / ratio
		}
		return v <= ratio
	}
	excess := math.Log(v) + gap*gap/(2*variance)
	if slack := gap / variance * ((gap*(gap/3+0.625)+1./6)/variance + 0.5); math.Abs(excess) > slack {
		return excess < 0
	}
	// The paper adds all four of Stirling's corrections, and so do the programs.
	bound := (mode+0.5)*math.Log((mode+1)/(k+1)) + (n-mode+0.5)*math.Log((n-mode+1)/(n-k+1)) + (k-mode)*math.Log((n-k+1)*p/((k+1)*q))
	for _, x := range [...]float64{mode + 1, n - mode + 1, k + 1, n - k + 1} {
		bound += polynomial(1/(x*x), 1./12, -1./360, 1./1260) / x
	}
	return math.Log(v) <= bound
}
