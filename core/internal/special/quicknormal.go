package special

import "math"

// The quick normal tail is a Taylor polynomial about the nearest of some nodes.
const (
	nodesPerUnit = 16
	taylorReach  = 6
)

// normalTaylor holds the coefficients of Φ(−z), lowest power first. A row is
// filled when it is first needed.
var normalTaylor [taylorReach*nodesPerUnit + 1][11]float64

func fillNormalTaylor(c *[11]float64, z float64) {
	c[0], c[1] = NormalCDF(-z), -math.Exp(-z*z/2)/(math.Sqrt2*math.SqrtPi)
	for i := 2; i < len(c); i++ { // from Q″ = −z·Q′
		n := float64(i)
		c[i] = -(z*c[i-1] + (n-2)/(n-1)*c[i-2]) / n
	}
}

// QuickNormalCDF is NormalCDF, to a unit or two in the last place.
func QuickNormalCDF(z float64) float64 {
	size := math.Abs(z)
	if !(size < taylorReach) {
		return NormalCDF(z)
	}
	const rounder = 0x1.8p52 // adding it leaves the nearest whole number in the low bits
	nearest := size*nodesPerUnit + rounder
	c, node := &normalTaylor[uint8(math.Float64bits(nearest))], (nearest-rounder)*(1./nodesPerUnit)
	if c[0] == 0 {
		fillNormalTaylor(c, node)
	}
	h := size - node
	h2 := h * h
	beyond := c[0] + h*(c[1]+h*c[2]+h2*(c[3]+h*c[4]+h2*(c[5]+h*c[6]+h2*(c[7]+h*c[8]+h2*(c[9]+h*c[10])))))
	// No branch on the sign, since either is as likely.
	return 0.5 + math.Copysign(0.5, z) - math.Copysign(beyond, z)
}
