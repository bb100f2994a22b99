// Package core is Variate for Go programs: the same distributions, methods and
// generators as in JavaScript.
//
// [New] builds a distribution from text, and [Make] from Go values. It draws from a
// [Generator], which is one of Variate's own or wraps any math/rand/v2 Source.
//
// A native build may differ from the WebAssembly one in the last bit of a draw,
// where the processor has its own exp or fuses a multiply and an add. No value
// here is safe for use by several goroutines at once.
package core

import (
	_ "variate/core/internal/catalog" // links in the families
	"variate/core/internal/fault"
)

// Error is the type of every failure.
type Error struct {
	Code      string // as in JavaScript, such as "bad-argument"
	Message   string
	Parameter string // the parameter at fault, or ""
}

func (e *Error) Error() string { return e.Message }

func attempt(f func()) error {
	if e := fault.Catch(f); e != nil {
		return &Error{string(e.Code), e.Message, e.Parameter}
	}
	return nil
}

func result[T any](f func() T) (x T, err error) {
	err = attempt(func() { x = f() })
	return x, err
}
