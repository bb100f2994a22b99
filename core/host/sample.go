package host

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/value"
)

// BigInt is a JavaScript BigInt, by its digits.
type BigInt = value.BigInt

const (
	maxNumbers = 1 << 28 // in one result, as in web/lib
	blockSize  = 1 << 15
)

// Sample makes n draws in one call, with nothing kept between calls. It tells
// start how many numbers there will be, and gives them to emit a block at a
// time. The code of the error is "" if there is none.
func Sample(spec, n, seed any, start func(length int), emit func(at int, block []float64)) (code, message string) {
	defer func() {
		if r := recover(); r != nil {
			e := asFault(r)
			code, message = string(e.Code), e.Message
		}
	}()
	d := law.From(value.Text("spec", spec))
	count, ok := n.(float64)
	if !ok || count < 0 || count != math.Floor(count) {
		panic(fault.Arg("n", "n must be a whole number ≥ 0, not %v", value.Describe(n)))
	}
	if count*float64(d.Dim) > maxNumbers {
		panic(fault.New(fault.Limit, "n is %v, and the limit here is %v; ask for fewer", count, maxNumbers/d.Dim).For("n"))
	}
	d.Afford(count)
	g, length := rng.Open(seed, nil), int(count)*d.Dim
	start(length)
	block := make([]float64, min(length, max(1, blockSize/d.Dim)*d.Dim))
	for at := 0; at < length; at += len(block) {
		block = block[:min(len(block), length-at)]
		d.Fill(g, block)
		emit(at, block)
	}
	return "", ""
}
