//go:build js && wasm

package main

import (
	"unsafe"

	"variate/core/host"
)

// address is 0 for nil, which is how an export reports a failure. Package host
// keeps every buffer that it hands out alive.
func address(words []float64) unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(words)) }

// callOut borrows a spare name from Go's own loader, which refuses a module with
// an import that it does not have. web/lib puts its function there.
//
//go:wasmimport _gotest add
func callOut(id int32, data unsafe.Pointer, n, dim int32) int32

//go:wasmexport request
func request(n int32) unsafe.Pointer { return address(host.Request(int(n))) }

//go:wasmexport call
func call() unsafe.Pointer { return address(host.Call()) }

//go:wasmexport failure
func failure() unsafe.Pointer { return address(host.Failure()) }

//go:wasmexport block
func block(n int32) unsafe.Pointer { return address(host.Block(int(n))) }

//go:wasmexport fill
func fill(dist, gen, n int32, total float64) unsafe.Pointer {
	return address(host.Fill(int(dist), int(gen), int(n), total))
}

//go:wasmexport draw
func draw(dist, gen int32) float64 { return host.Draw(int(dist), int(gen)) }

//go:wasmexport random
func random(gen int32) float64 { return host.Random(int(gen)) }

//go:wasmexport seed
func seed(gen int32, whole float64) { host.Seed(int(gen), uint64(whole)) }

//go:wasmexport make
func makeFamily(dist, family, method, given int32, a, b, c, d float64) int32 {
	return int32(host.Make(int(dist), int(family), int(method), int(given), [4]float64{a, b, c, d}))
}

//go:wasmexport apply
func apply(dist, function, n int32) bool { return host.Apply(int(dist), int(function), int(n)) }

//go:wasmexport evaluate
func evaluate(dist, function int32, x float64) float64 {
	return host.Evaluate(int(dist), int(function), x)
}
