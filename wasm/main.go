//go:build js && wasm

// Command wasm is the WebAssembly module. It only carries numbers and addresses
// between JavaScript and package host.
//
// Every call from web/lib is a wasm export over linear memory, since a call
// through syscall/js costs hundreds of times as much. That serves only
// variateSample, for pages with Go's own loader.
package main

import (
	"syscall/js"

	"variate/core/host"
)

// outOfRange is what the optimiser makes every failed range check call.
func outOfRange() { panic("an index is out of range") }

// linked keeps it in the module.
var linked func()

func main() {
	host.CallOut = func(id int, data []float64, n, dim int) bool {
		return callOut(int32(id), address(data), int32(n), int32(dim)) == 1
	}
	linked = outOfRange
	// web/lib gives Go a global object of its own, so this does not reach its page.
	js.Global().Set("variateSample", js.FuncOf(variateSample))
	select {} // the exports work for as long as main has not returned
}
