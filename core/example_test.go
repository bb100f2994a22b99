package core_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"variate/core"
)

func Example() {
	d, _ := core.New("exponential(rate = 2)")
	x := make([]float64, 1e6)
	if err := d.Sample(core.NewGenerator(42), x); err != nil {
		fmt.Println(err)
	}
	sum := 0.0
	for _, draw := range x {
		sum += draw
	}
	pdf, _ := d.PDF(1)
	cdf, _ := d.CDF(1)
	sf, _ := d.SF(1)
	median, _ := d.Quantile(0.5)
	fmt.Printf("%.2f %.6f %.6f %.6f %.6f\n", sum/1e6, pdf, cdf, sf, median)
	// Output: 0.50 0.270671 0.864665 0.135335 0.346574
}

func ExampleError() {
	_, err := core.New("normal(sd = -1)")
	if e, ok := errors.AsType[*core.Error](err); ok {
		fmt.Println(e.Code, e.Parameter)
	}
	d, _ := core.New("sphere(dim = 3)")
	fmt.Println(d.Sample(core.NewGenerator(1), make([]float64, 4)))
	// Output:
	// bad-argument sd
	// out holds 4 numbers, which is no multiple of the dimension 3
}

func ExampleMake() {
	prior, _ := core.Make("gamma", core.Params{"shape": 3, "rate": 2})
	d, _ := core.Make("truncated", core.Params{"base": prior, "max": 1})
	lo, hi, _ := d.Support()
	mean, _ := prior.Mean()
	variance, _ := prior.Variance()
	fmt.Println(lo, hi, mean, variance)
	// Output: 0 1 1.5 0.75
}

func ExampleMake_density() {
	d, _ := core.Make("density", core.Params{
		"pdf":     func(x float64) float64 { return x * math.Pow(1-x, 4) },
		"support": []int{0, 1},
	})
	mean, _ := d.Mean()
	fmt.Printf("%.6f %q\n", mean, d.Warning())
	// Output: 0.285714 ""
}

func ExampleDistribution_LogCDF() {
	d, _ := core.New("normal()")
	logPDF, _ := d.LogPDF(-40)
	logCDF, _ := d.LogCDF(-40)
	logSF, _ := d.LogSF(40)
	top, _ := d.ISF(0.025)
	fmt.Printf("%.6f %.6f %.6f %.6f\n", logPDF, logCDF, logSF, top)
	// Output: -800.918939 -804.608442 -804.608442 1.959964
}

func ExampleDistribution_Covariance() {
	d, _ := core.Make("multivariateNormal", core.Params{"mean": []float64{1, 2}, "covariance": [][]float64{{4, 0}, {0, 1}}})
	mean, _ := d.MeanVector()
	covariance, _ := d.Covariance()
	logPDF, _ := d.LogPDFVector(mean)
	fmt.Printf("%v %v %.6f\n", mean, covariance, logPDF)
	// Output: [1 2] [4 0 0 1] -2.531024
}

// These are the numbers of set.seed(42); rnorm(2) in R.
func ExampleOpenGenerator() {
	g, _ := core.OpenGenerator("r", 42)
	d, _ := core.New(`normal(method = "r")`)
	first, _ := d.Rand(g)
	second, _ := d.Rand(g)
	fmt.Printf("%.8f %.8f\n", first, second)
	// Output: 1.37095845 -0.56469817
}

func ExampleNewLCG() {
	randu, _ := core.NewLCG(1, 65539, 0, 1<<31)
	fmt.Printf("%.0f %.0f\n", randu.Float64()*(1<<31), randu.Float64()*(1<<31))
	// Output: 65539 393225
}

func ExampleFromSource() {
	g := core.FromSource(rand.NewPCG(1, 2))
	d, _ := core.New("poisson(lambda = 4)")
	x := make([]float64, 1e5)
	if err := d.Sample(g, x); err != nil {
		fmt.Println(err)
	}
	fmt.Printf("%.1f\n", floats.Sum(x)/1e5)
	// Output: 4.0
}

// A Generator serves wherever a math/rand/v2 Source does.
func ExampleGenerator_Uint64() {
	order := rand.New(core.NewGenerator(7)).Perm(5)
	slices.Sort(order)
	fmt.Println(order)
	// Output: [0 1 2 3 4]
}

func ExampleGenerator_MarshalJSON() {
	g := core.NewGenerator(7)
	state, _ := json.Marshal(g)
	var resumed core.Generator
	err := json.Unmarshal(state, &resumed)
	fmt.Println(err, resumed.Uint64() == g.Uint64())
	// Output: <nil> true
}
