//go:build js && wasm

// Command wasm is the WebAssembly module. It only carries numbers and addresses
// between JavaScript and package host.
//
// Every call is a wasm export over linear memory. Package syscall/js is not
// linked: its calls cost hundreds of times as much, and it adds to the download.
package main

import "variate/core/host"

func main() {
	host.CallOut = func(id int, data []float64, n, dim int) bool {
		return callOut(int32(id), address(data), int32(n), int32(dim)) == 1
	}
	select {} // the exports work for as long as main has not returned
}
