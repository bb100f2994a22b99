//go:build js && wasm

package main

import (
	"unsafe"

	"variate/core/host"
)

//go:wasmexport vary
func vary(gen, form int32, a, b, c, d float64) float64 {
	if g, drawer := host.Ready(int(gen), int(form)); drawer != nil {
		if drawer.Set(a, b, c, d); drawer.Try(g) {
			return drawer.Drawn()
		}
	}
	return host.Vary(int(gen), int(form), a, b, c, d)
}

//go:wasmexport varyAll
func varyAll(gen, form, arrays, done, n int32, a, b, c, d float64) bool {
	return host.VaryAll(int(gen), int(form), int(arrays), int(done), int(n), [host.Numbers]float64{a, b, c, d})
}

//go:wasmexport indices
func indices(gen, n int32, limit float64, step int32, shuffling bool) unsafe.Pointer {
	return address(host.Indices(int(gen), int(n), int64(limit), int64(step), shuffling))
}

//go:wasmexport words
func words(gen int32) unsafe.Pointer { return unsafe.Pointer(host.Words(int(gen))) }
