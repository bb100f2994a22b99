//go:build js && wasm

package main

import (
	"syscall/js"
	"unsafe"

	"variate/core/host"
)

// variateSample serves a page that has Go's own wasm_exec.js and none of
// web/lib. It takes a text spec, a count and a seed, and gives a Float64Array
// or an Error.
func variateSample(_ js.Value, args []js.Value) any {
	global := js.Global()
	var given [3]any
	for i, arg := range args[:min(len(args), len(given))] {
		given[i] = plain(arg)
	}
	if given[2] == nil {
		given[2] = float64(uint64(global.Get("Math").Call("random").Float() * (1 << 53)))
	}
	var draws js.Value
	code, message := host.Sample(given[0], given[1], given[2],
		func(length int) { draws = global.Get("Float64Array").New(length) },
		func(at int, block []float64) {
			bytes := unsafe.Slice((*byte)(address(block)), 8*len(block))
			js.CopyBytesToJS(global.Get("Uint8Array").New(draws.Get("buffer"), 8*at, len(bytes)), bytes)
		})
	if code == "" {
		return draws
	}
	failure := global.Get("Error").New(message)
	failure.Set("name", "VariateError")
	failure.Set("code", code)
	return failure
}

// plain reads a JavaScript value as package host takes it. Value.Type would
// panic on a BigInt, so JavaScript is asked what the value is.
func plain(v js.Value) any {
	object := js.Global().Get("Object")
	if v.IsUndefined() {
		return nil
	}
	if v.Equal(object.Invoke(v)) { // an object, which boxing leaves as it is
		return struct{}{}
	}
	switch object.Get("prototype").Get("toString").Call("call", v).String() {
	case "[object Number]":
		return v.Float()
	case "[object String]":
		return v.String()
	case "[object BigInt]":
		return host.BigInt(js.Global().Get("String").Invoke(v).String())
	}
	return struct{}{}
}
