package dist

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/special"
)

// mostAlternated is the n up to which the alternating sum keeps 12 digits.
const mostAlternated = 24

// logUniformSum is the log density of the sum of n uniforms, or its log cdf, at
// x ≤ n/2. gap is n/2 − x, which is the more exact of the two near the middle.
func logUniformSum(n, x, gap float64, cumulative bool) float64 {
	if n > mostAlternated && x > 1 {
		return logByContour(n, x, gap, cumulative)
	}
	power := n - 1
	if cumulative {
		power = n
	}
	sum, choose := 1.0, 1.0
	for k := 1.0; k < x; k++ {
		choose = -choose * (n - k + 1) / k
		sum += choose * math.Pow((x-k)/x, power)
	}
	return special.XLogY(power, x) - special.LogGamma(power+1) + fast.Log(sum)
}

// logByContour inverts the Laplace transform along the vertical line through its
// saddle point, where nothing cancels. The integrand is an analytic bell, so some
// 25 steps of the trapezoid rule give it to rounding, whatever n is.
func logByContour(n, x, gap float64, cumulative bool) float64 {
	// exponent is n·log(sinh z/z) − 2z·gap, at z = re + i·im.
	exponent := func(re, im float64) (size, phase float64) {
		z := complex(re, im)
		if re*re+im*im > 1 {
			sin, cos := math.Sincos(2 * im)
			decay := fast.Exp(-2 * re)
			w := complex(1-decay*cos, decay*sin) * complex(re, -im)
			size = fast.Log(math.Hypot(real(w), imag(w)) / (2 * (re*re + im*im)))
			return n*size + 2*re*x, n*math.Atan2(imag(w), real(w)) + 2*im*x
		}
		var u complex128 // sinh z/z − 1
		for k := 18.0; k > 0; k -= 2 {
			u = (1 + u) * z * z * complex(1/(k*(k+1)), 0)
		}
		size = math.Log1p(real(u)*(2+real(u))+imag(u)*imag(u)) / 2
		return n*size - 2*re*gap, n*math.Atan2(imag(u), 1+real(u)) - 2*im*gap
	}
	bend := func(z float64) float64 {
		if z < 0.01 {
			return n * (1./3 - z*z/15)
		}
		sinh := math.Sinh(z)
		return n * (1/(z*z) - 1/(sinh*sinh))
	}
	r := 2 * gap / n
	z := r * (3 - r*r) / (1 + r) * n / (2 * x)
	for range 3 {
		_, slope := exponent(z, 1e-30) // a derivative by a complex step
		z -= slope * 1e30 / bend(z)
	}
	if cumulative {
		z = max(z, 2.6/math.Sqrt(n/3)) // clear of the pole at 0
	}
	const spacing = 0.4 // in standard deviations of the bell
	top, _ := exponent(z, 0)
	step, sum := spacing/math.Sqrt(bend(z)), 0.5
	if top < -1e7 { // rounding scrambles the phases, and the bell is Gauss's
		sum = math.SqrtPi / math.Sqrt2 / spacing
	}
	for k, height := 1.0, 1.0; top >= -1e7 && height > 1e-16 && k < 80; k++ {
		size, phase := exponent(z, k*step)
		sin, cos := math.Sincos(phase)
		if t := k * step / z; cumulative {
			cos = (cos + t*sin) / (1 + t*t)
		}
		height = fast.Exp(size - top)
		sum += height * cos
	}
	if cumulative {
		sum /= 2 * z
	}
	return top + fast.Log(2/math.Pi*step*sum)
}
