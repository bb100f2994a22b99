package fault

// Refuse raises bad-argument, with numbers for each %v in format.
func Refuse(parameter, format string, numbers ...float64) {
	Fail(BadArgument, parameter, format, numbers...)
}

// Fail is Refuse with another code. Both compile to far less than a call of New.
func Fail(code Code, parameter, format string, numbers ...float64) {
	args := make([]any, len(numbers))
	for i, x := range numbers {
		args[i] = x
	}
	panic(New(code, format, args...).For(parameter))
}

// CheckDimension refuses a draw of too many components.
func CheckDimension(parameter string, dim int) {
	if dim > MaxDimension {
		Fail(Limit, parameter, "a draw would have %v components; the limit is %v", float64(dim), MaxDimension)
	}
}
