// Package host is the half of the JavaScript bridge that needs no WebAssembly:
// the tables of live objects, the message format and the operations.
//
// It is exported only because the wasm command lies outside core. It changes in
// step with web/lib and is no interface for other programs, which use package
// core. It serves one thread.
package host

import (
	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/value"
)

// JavaScript assigns the slots, and decides what to drop from them.
var (
	dists []*law.Dist
	gens  []*rng.Gen
)

func store[T any](table *[]*T, slot int, item *T) {
	for len(*table) <= slot {
		*table = append(*table, nil)
	}
	(*table)[slot] = item
}

// An operation answers one request. Among its arguments, a JavaScript
// distribution arrives as a *law.Dist and a generator as a *rng.Gen.
type operation func(args []any) any

var operations = map[string]operation{}

func register(name string, op operation) { operations[name] = op }

// whole reads a count or slot that web/lib has checked.
func whole(v any) int { return int(v.(float64)) }

// Call answers the request in Request's buffer, and returns the reply; or nil
// after a failure.
func Call() (reply []float64) {
	defer guard()
	message := takeRequest().([]any)
	return encode(operations[message[0].(string)](message[1:]))
}

// failure is the error of the last call, until Failure takes it.
var failure any

// guard is deferred by every entry point: a panic that left an export would
// end the Go runtime.
func guard() {
	if r := recover(); r != nil {
		failure = r
	}
}

// Failure returns the last error as a reply, which is null if there is none,
// and true if the user's own function threw.
func Failure() []float64 {
	r := failure
	failure = nil
	switch r.(type) {
	case nil:
		return encode(nil)
	case thrown:
		return encode(true)
	}
	return encode(describeError(asFault(r)))
}

// asFault gives the error to report for a recovered panic.
func asFault(r any) *fault.Error {
	switch r := r.(type) {
	case *fault.Error:
		return r
	case error:
		return internal(r.Error())
	case string:
		return internal(r)
	}
	return internal("unknown")
}

func internal(cause string) *fault.Error {
	return fault.New(fault.Unsupported, "Variate met a fault of its own (%v); please report it with this input", cause)
}

func describeError(e *fault.Error) value.Object {
	var details value.Object
	if e.Parameter != "" {
		details = append(details, value.Field{Key: "parameter", Value: e.Parameter})
	}
	if e.Position >= 0 {
		details = append(details, value.Field{Key: "position", Value: e.Position})
	}
	for _, d := range e.Details {
		details = append(details, value.Field{Key: d.Name, Value: d.Value})
	}
	return value.Of("code", string(e.Code), "message", e.Message, "details", details)
}

func init() {
	// only refuses an unknown option on behalf of web/lib, with a suggestion.
	register("only", func(args []any) any {
		var allowed []string
		for _, name := range value.List("", args[2]) {
			allowed = append(allowed, name.(string))
		}
		value.Of(args[1], nil).Only(args[0].(string), allowed...)
		return nil
	})
}
