// Package fault holds the one error type that a caller of Variate can meet.
//
// Inside core a failure travels as panic(*Error), because it can arise deep in
// a sampling loop or a quadrature whose signatures carry only numbers. Catch
// turns it back into an error at the edge.
package fault

// Code classifies a failure. The strings are part of the public interface.
type Code string

// The error codes.
const (
	BadArgument             Code = "bad-argument"
	BadFormula              Code = "bad-formula"
	BadData                 Code = "bad-data"
	BoundViolated           Code = "bound-violated"
	NotLogConcave           Code = "not-log-concave"
	NotIntegrable           Code = "not-integrable"
	Unbounded               Code = "unbounded"
	NoAcceptance            Code = "no-acceptance"
	NotPositiveSemidefinite Code = "not-positive-semidefinite"
	Unsupported             Code = "unsupported"
	Limit                   Code = "limit"
)

// Input past these sizes is refused at once with the code Limit.
const (
	MaxNumbers   = 1 << 28 // numbers in one result
	MaxDimension = 4096
	MaxWeights   = 1 << 24
	MaxText      = 64 << 10 // bytes in a formula or model
	MaxNesting   = 200
)

// Error is a failure whose message names the cause and the mend.
type Error struct {
	Code      Code
	Message   string
	Parameter string   // the parameter at fault, or ""
	Position  int      // offset into the user's text in UTF-16 units, from 0; or -1
	Details   []Detail // further properties of the JavaScript error
}

// Detail is a named fact that a program may act on, such as the x at which a
// bound failed.
type Detail struct {
	Name  string
	Value any
}

// New makes an Error; format is as for Sprintf.
func New(code Code, format string, args ...any) *Error {
	return &Error{Code: code, Message: Sprintf(format, args...), Position: -1}
}

// Arg makes a BadArgument error about the named parameter.
func Arg(parameter, format string, args ...any) *Error {
	return New(BadArgument, format, args...).For(parameter)
}

// For sets the parameter at fault.
func (e *Error) For(parameter string) *Error {
	e.Parameter = parameter
	return e
}

// At sets the position in the user's text.
func (e *Error) At(position int) *Error {
	e.Position = position
	return e
}

// With adds a Detail.
func (e *Error) With(name string, value any) *Error {
	e.Details = append(e.Details, Detail{name, value})
	return e
}

func (e *Error) Error() string { return e.Message }

// Catch runs f and returns the *Error that it panicked with, or nil. Any other
// panic, such as an exception from the user's own function, passes through.
func Catch(f func()) (err *Error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *Error:
			err = r
		default:
			panic(r)
		}
	}()
	f()
	return nil
}
