package tilting_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	_ "variate/core/internal/catalog"
	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/linalg"
	"variate/core/internal/value"
)

type stored struct {
	Name           string
	Groups         [][4]string // count, loading on the common factor, min, max
	LogProbability float64
	Cuts, Below    []float64 // of the first component
}

func boxed(covariance linalg.Matrix, lo, hi []float64) *law.Dist {
	return law.Make("truncated", "base", law.Make("multivariateNormal", "covariance", value.Rows(covariance.Data, covariance.Cols)), "min", lo, "max", hi)
}

func (c *stored) build(stretch float64) *law.Dist {
	var columns [4][]float64
	for _, group := range c.Groups {
		count, _ := strconv.Atoi(group[0])
		for k, text := range group {
			x, _ := strconv.ParseFloat(text, 64)
			columns[k] = append(columns[k], slices.Repeat([]float64{x}, count)...)
		}
	}
	loads := linalg.AsRow(columns[1])
	s := loads.T().Times(loads)
	linalg.Scale(s.Data, stretch)
	for i := range s.Rows {
		s.Row(i)[i] = 1
	}
	return boxed(s, columns[2], columns[3])
}

func (c *stored) checkDraws(t lawtest.T, d *law.Dist) {
	xs := lawtest.Draws(d, 300000/d.Dim, 1)
	for i, cut := range c.Cuts {
		lawtest.Share(t, fmt.Sprint("draws below ", cut), lawtest.Column(xs, d.Dim, 0), c.Below[i], func(x float64) bool { return x <= cut })
	}
	inBox(t, d, xs)
}

func inBox(t lawtest.T, d *law.Dist, xs []float64) {
	lo, hi := d.Args.Numbers("min"), d.Args.Numbers("max")
	for at, x := range xs {
		if !(x >= lo[at%d.Dim] && x <= hi[at%d.Dim]) {
			t.Errorf("component %d is %v", at%d.Dim, x)
			return
		}
	}
}

func TestStoredBoxes(t *testing.T) {
	for _, c := range lawtest.Stored[[]stored](t, "testdata/boxes.json") {
		t.Run(c.Name, func(t *testing.T) {
			d := c.build(1)
			c.checkDraws(t, d)
			info := d.Info()
			got, doubt := info.Get("logProbability").(float64), info.Get("logProbabilityError").(float64)
			if !(math.Abs(got-c.LogProbability) < 8*doubt+1e-8 && doubt < 0.005) {
				t.Errorf("log probability %v ± %v, want %v", got, doubt, c.LogProbability)
			}
			lawtest.Batching(t, d)
			lawtest.Traced(t, d)
			lawtest.Same(t, "draws from the spec", lawtest.Draws(law.From(d.Args.Spec()), 9, 1), lawtest.Draws(d, 9, 1))
			if c.Name == "free first" {
				lawtest.Fails(t, "a wrong correlation", func(t lawtest.T) { c.checkDraws(t, c.build(1.02)) })
			}
		})
	}
}

// A draw is refused if a proposal ever passes the bound, so this finds a wrong tilt.
func TestAnyBoxIsDrawnFrom(t *testing.T) {
	lawtest.Property(t, 200, func(t *rapid.T) {
		source := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		dim := 2 + source.IntN(11)
		a, lo, hi := linalg.New(dim, dim+2), make([]float64, dim), make([]float64, dim)
		reach := math.Pow(10, 3*source.Float64()-1)
		for i := range dim {
			unit := math.Pow(10, 20*source.Float64()-10)
			for j := range a.Cols {
				a.Row(i)[j] = unit * source.NormFloat64()
			}
			lo[i] = unit * reach * source.NormFloat64()
			hi[i] = lo[i] + unit*math.Pow(10, 10*source.Float64()-8)
			switch source.IntN(4) {
			case 0:
				lo[i] = math.Inf(-1)
			case 1:
				hi[i] = math.Inf(1)
			}
		}
		d := boxed(a.TimesT(a), lo, hi)
		inBox(t, d, lawtest.Draws(d, 100, 1))
	})
}

func TestASingularBase(t *testing.T) {
	d := law.From("truncated(base = multivariateNormal(mean = [0, 1, 5, 0], covariance = [[1, 2, 0, 1], [2, 4, 0, 2], [0, 0, 0, 0], [1, 2, 0, 2]]), min = [1, -Inf, 5, -Inf], max = [Inf, 5, 5, Inf])")
	xs := lawtest.Draws(d, 30000, 1)
	lawtest.Fits(t, law.From("truncated(base = normal(), min = 1, max = 2)"), lawtest.Column(xs, 4, 0))
	lawtest.Fits(t, law.From("normal()"), lawtest.Each(xs, 4, func(x []float64) float64 { return x[3] - x[0] }))
	lawtest.Holds(t, "the constraint", d, 6, 1e-14, func(x []float64) float64 { return x[1] - 2*x[0] + x[2] })
	lawtest.Close(t, "log probability", d.Info().Get("logProbability").(float64), math.Log(0.13590512198327787), 1e-3)
}

func TestBadInputIsNamed(t *testing.T) {
	const pair = "multivariateNormal(covariance = [[1, 0.5], [0.5, 1]]), "
	for _, c := range []struct {
		spec  string
		code  fault.Code
		words string
	}{
		{pair + "min = [0, 2], max = [1, 1]", fault.BadArgument, "min[1] = 2 but max[1] = 1"},
		{pair + "min = [0, 1], max = 1", fault.BadArgument, "min[1] and max[1] are both 1"},
		{pair + "min = [0, Inf]", fault.BadArgument, "empty"},
		{pair + "min = [0, 0, 0]", fault.BadArgument, "min has length 3"},
		{pair + "min = 1e200", fault.Unsupported, "rounding"},
		{pair + `min = 0, method = "table"`, fault.BadArgument, "minimax-tilting"},
		{"multivariateNormal(covariance = [[1, 1], [1, 1]]), min = [1, -Inf], max = [Inf, 0]", fault.NoAcceptance, "singular"},
		{"dirichlet(alpha = [1, 1]), min = 0.1", fault.BadArgument, "Gaussian"},
		{"normal(), min = [0, 1]", fault.BadArgument, "single numbers"},
	} {
		lawtest.Refuses(t, c.code, func() { law.From("truncated(base = " + c.spec + ")") }, c.words)
	}
}
