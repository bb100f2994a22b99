package gaussian

import (
	"math"
	"math/bits"
	"slices"

	"variate/core/internal/fault"
	"variate/core/internal/formula"
	"variate/core/internal/law"
	"variate/core/internal/linalg"
	"variate/core/internal/numeric"
	"variate/core/internal/special"
	"variate/core/internal/value"
)

// stationaryField is a Gaussian on a grid whose covariance depends on distance alone.
// The grid is a corner of a torus at least twice as wide, on which the covariance is
// circulant: its eigenvectors are waves, and its eigenvalues the transform of one
// row. If none is negative, a draw is the transform of √λ·Z. See Wood and Chan,
// "Simulation of stationary Gaussian processes in [0, 1]^d" (1994).
var stationaryField = law.Family{
	Type: "stationaryField", Title: "Stationary field", Group: law.Multivariate,
	Doc: "A Gaussian on a large grid, whose covariance depends on distance alone.",
	Params: []law.Param{
		{Name: "shape", Doc: "[points] or [rows, columns]", Kind: law.Numbers},
		{Name: "spacing", Doc: "distance between neighbours", Kind: law.Positive, Need: law.Defaulted, Default: 1, Slider: [2]float64{0.1, 5}},
		{Name: "kernel", Doc: "covariance, in the distance r", Kind: law.Formula},
		{Name: "mean", Doc: "a number, or one for each point; 0 if left out", Kind: law.Data, Need: law.Optional},
		law.ConstantsParam,
	},
	Methods: []string{"circulant-embedding"},
	Example: `stationaryField(shape = [16, 24], kernel = "exp(-r / 4)")`,
	Build: func(a *law.Args) *law.Dist {
		c := &circulant{sides: readShape(a.Numbers("shape"))}
		f := &field{structure: c, mean: oneOrEach(a, "mean", "a draw", c.sides[0]*c.sides[1])}
		c.embed(formula.Arg(a, "kernel", "r"), a.Num("spacing"))
		f.info = func() value.Object { return c.info(a.Numbers("shape")) }
		return f.dist(2*c.width() + 8*c.torus(0)*c.sides[1] + 34*c.torus(1))
	},
}

func init() { law.Register(&stationaryField) }

// readShape gives the rows and the columns. A line is one row.
func readShape(shape []float64) [2]int {
	if len(shape) != 1 && len(shape) != 2 {
		panic(value.Wrong("shape", "[points] or [rows, columns]", shape))
	}
	points := 1.0
	for i, side := range shape {
		if points *= side; side < 1 || side != math.Floor(side) {
			fault.Refuse("shape", "shape[%v] must be a whole number ≥ 1, not %v", float64(i), side)
		}
	}
	if points > maxField {
		fault.Fail(fault.Limit, "shape", "shape gives %v points; the limit is %v", points, maxField)
	}
	return [2]int{int(points / shape[len(shape)-1]), int(shape[len(shape)-1])}
}

// circulant is a covariance on a torus. All that is on the torus is even along each
// axis, so only the quarter from 0 to half way is held.
type circulant struct {
	sides, halves [2]int
	variance      float64
	roots         matrix // √(λ/M) for a variance of 1, on a torus of M points
	bend          int
	clipped       float64 // the sum of the eigenvalues that were below 0, over M

	transforms [2]*numeric.Hartley
	table      matrix // the covariance at each lag, with the columns from −(n − 1) to n − 1
	between    scratch
}

func (c *circulant) torus(axis int) int { return max(2*c.halves[axis], 1) }
func (c *circulant) width() int         { return c.torus(0) * c.torus(1) }

// Beyond the grid the kernel is ours to choose. Left straight, it meets its mirror
// image half way round at an angle, and that crease gives negative eigenvalues unless
// the torus is many times the kernel's range. So the lags beyond the grid may be bent
// to level off there: evenly, which suits a rough kernel, or with no corner in any
// derivative, which suits a smooth one.
const (
	straight = iota
	even
	gradual
)

var bends = [...]string{"none", "even", "smooth"}

// rounding is the most, as a share of the variance, that setting the negative
// eigenvalues to 0 may change a covariance.
const rounding = 1e-12

// embed pads the torus until the eigenvalues are non-negative.
func (c *circulant) embed(kernel *formula.Formula, spacing float64) {
	for axis, side := range c.sides {
		if side > 1 {
			c.halves[axis] = 1 << bits.Len(uint(side-2))
		}
	}
	c.variance = kernel.At(0)
	for most := min(max(1<<24, 16*c.width()), 1<<26); ; {
		c.roots = linalg.New(c.halves[0]+1, c.halves[1]+1)
		c.transforms = [2]*numeric.Hartley{numeric.NewHartley(c.torus(0)), numeric.NewHartley(c.torus(1))}
		for c.bend = straight; c.bend <= gradual; c.bend++ {
			edge := c.correlate(kernel, spacing)
			c.transformEven(c.roots)
			least := c.takeRoots()
			if c.clipped <= rounding {
				return
			}
			if edge < 1e-20 && c.bend == straight {
				c.refuse(least, "though the kernel has died away, so no padding will help: it is no covariance on a large grid of this spacing")
			}
			if c.bend == gradual && (2*c.width() > most || max(c.torus(0), c.torus(1)) >= 1<<22) {
				c.refuse(least, "and can be padded no further. The kernel is no covariance, or is too smooth for so long a range; shorten the range, add a little at r = 0, or use a dense Gaussian")
			}
		}
		shortest := min(uint(c.halves[0]-1), uint(c.halves[1]-1)) + 1 // of those above 0
		for axis, half := range c.halves {
			if uint(half) == shortest {
				c.halves[axis] *= 2
			}
		}
	}
}

func (c *circulant) refuse(least float64, why string) {
	panic(fault.New(fault.NotPositiveSemidefinite, "the circulant embedding of kernel has the negative eigenvalue %v on a torus of %v × %v points, %v",
		fault.Short(least*c.variance), c.torus(0), c.torus(1), why).For("kernel"))
}

// lags gives the squared lags along an axis, from 0 to half way round.
func (c *circulant) lags(axis int) []float64 {
	last, half := c.sides[axis]-1, c.halves[axis]
	squares, lag := make([]float64, half+1), 0.0
	for i := 1; i <= half; i++ {
		switch t := (float64(i-last) - 0.5) / float64(half-last); {
		case i <= last || c.bend == straight:
			lag++
		case c.bend == even:
			lag += 1 - t
		default:
			lag += special.NormalCDF(7 - 14*t)
		}
		squares[i] = lag * lag
	}
	return squares
}

// correlate puts the correlations in roots, and returns their largest size in the
// outer half of the torus.
func (c *circulant) correlate(kernel *formula.Formula, spacing float64) (edge float64) {
	across, distances := c.lags(1), make([]float64, c.roots.Cols)
	for i, down := range c.lags(0) {
		for j, square := range across {
			distances[j] = spacing * math.Sqrt(down+square)
		}
		row := c.roots.Row(i)
		kernel.Eval(row, distances)
		for j, x := range row {
			if x-x != 0 {
				fault.Refuse("kernel", "kernel is %v at r = %v, but a covariance must be finite", x, distances[j])
			}
			if math.Abs(x) > c.variance*(1+asymmetry) && i < c.sides[0] && j < c.sides[1] {
				fault.Fail(fault.NotPositiveSemidefinite, "kernel", "kernel is %v at r = %v, but a covariance is ≥ 0 at r = 0 and never larger in size than there (%v)", x, distances[j], c.variance)
			}
			if x != 0 {
				row[j] = x / c.variance
			}
			if 2*i > c.halves[0] || 2*j > c.halves[1] {
				edge = max(edge, math.Abs(row[j]))
			}
		}
	}
	return edge
}

// transformEven replaces a quarter of the torus by that of its transform.
func (c *circulant) transformEven(m matrix) {
	count, terms, between, within := m.Rows, m.Cols, m.Cols, 1
	for axis := 1; axis >= 0; axis-- {
		if terms > 1 {
			c.transforms[axis].Lines(count, func(i int, x []float64) {
				for j := range terms {
					x[j] = m.Data[i*between+j*within]
					x[-j&(len(x)-1)] = x[j]
				}
			}, terms, m.Data, between, within)
		}
		count, terms, between, within = terms, count, within, between
	}
}

// takeRoots turns the eigenvalues into roots, and returns the least of them.
func (c *circulant) takeRoots() (least float64) {
	share := 1 / float64(c.width())
	c.clipped = 0
	for at, x := range c.roots.Data {
		if !(x >= 0) {
			copies := share
			for axis, k := range [2]int{at / c.roots.Cols, at % c.roots.Cols} {
				if k > 0 && k < c.halves[axis] {
					copies *= 2
				}
			}
			c.clipped, least, x = c.clipped-copies*x, min(least, x), 0
		}
		c.roots.Data[at] = math.Sqrt(x * share)
	}
	return least
}

// eigenvalues gives them times scale/M, for a variance of 1.
func (c *circulant) eigenvalues(scale float64) matrix {
	m := linalg.New(c.roots.Rows, c.roots.Cols)
	for i, root := range c.roots.Data {
		m.Data[i] = root * root * scale
	}
	return m
}

func (c *circulant) info(shape []float64) value.Object {
	torus := []float64{float64(c.torus(0)), float64(c.torus(1))}
	info := value.Of("shape", shape, "embedding", torus[2-len(shape):], "bend", bends[c.bend], "covarianceError", c.clipped*c.variance)
	if len(c.roots.Data) <= tracedUpTo {
		info = append(info, value.Of("eigenvalues", rows(c.eigenvalues(c.variance*float64(c.width()))))...)
	}
	return info
}

// push transforms the rows of √λ·Z and then the columns, keeping only the grid.
func (c *circulant) push(x []float64, next func(z []float64)) {
	height, cols, sd := c.torus(0), c.sides[1], math.Sqrt(c.variance)
	between := x
	if height > 1 {
		between = c.between.matrix(height, cols+1).Data // a power of two would crowd the cache
	}
	c.transforms[1].Lines(height, func(i int, z []float64) {
		next(z)
		roots := c.roots.Row(min(i, height-i))
		for j := range z {
			z[j] *= sd * roots[min(j, len(z)-j)]
		}
	}, cols, between, cols+1, 1)
	if height > 1 {
		c.transforms[0].Lines(cols, func(j int, column []float64) {
			for i := range column {
				column[i] = between[i*(cols+1)+j]
			}
		}, c.sides[0], x, 1, cols)
	}
}

// lagged returns the covariances of a point with a row of the grid. They come back
// from the roots and not from the kernel, so that they are those of the draws to the
// last digit, which conditioning on close points would otherwise magnify.
func (c *circulant) lagged(point, row int) []float64 {
	cols := c.sides[1]
	if c.table.Data == nil {
		quarter := c.eigenvalues(c.variance)
		c.transformEven(quarter)
		c.table = linalg.New(c.sides[0], 2*cols-1)
		for i := range c.table.Rows {
			both := c.table.Row(i)
			for j, x := range quarter.Row(i)[:cols] {
				both[cols-1-j], both[cols-1+j] = x, x
			}
		}
	}
	down := row - point/cols
	return c.table.Data[max(down, -down)*c.table.Cols+cols-1-point%cols:][:cols]
}

func (c *circulant) spread(x []float64, at []int, weights []float64) {
	for row := range c.sides[0] {
		for i, point := range at {
			linalg.Axpy(x[row*c.sides[1]:], weights[i], c.lagged(point, row))
		}
	}
}

func (c *circulant) block(at []int) matrix {
	s := linalg.New(len(at), len(at))
	for i := range s.Data {
		other := at[i%len(at)]
		s.Data[i] = c.lagged(at[i/len(at)], other/c.sides[1])[other%c.sides[1]]
	}
	return s
}

func (c *circulant) variances() []float64 {
	return slices.Repeat([]float64{c.variance}, c.sides[0]*c.sides[1])
}

func (c *circulant) costs(k float64) (push, spread, block float64) {
	return min(2*float64(c.width()), 9e7), k * float64(c.sides[0]) * (2 + float64(c.sides[1])/20), 2 * k * k
}
