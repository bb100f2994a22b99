package core_test

import (
	"errors"
	"fmt"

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
