package host

// CallOut evaluates the JavaScript function with the given id. data holds n
// points of dim coordinates each, and gets the n values at its start. It
// reports false if the function threw: JavaScript keeps the exception, since
// one that unwound Go's frames would corrupt the runtime.
var CallOut func(id int, data []float64, n, dim int) bool

// thrown is the panic that unwinds Go after the user's function threw.
type thrown struct{}

// callback is a JavaScript function, by its id.
type callback int

// A user's function may call back into the library, so each level of calls has
// buffers of its own.
type frame struct{ block, points []float64 }

var (
	frames = []*frame{{}}
	depth  int
)

func sized(buffer *[]float64, n int) []float64 {
	if n > cap(*buffer) {
		*buffer = make([]float64, n)
	}
	return (*buffer)[:n]
}

// Eval implements value.Function.
func (id callback) Eval(out []float64, vars ...[]float64) {
	dim := len(vars)
	data := sized(&frames[depth].points, len(out)*max(dim, 1))
	for j, column := range vars {
		for i := range out {
			data[i*dim+j] = column[i]
		}
	}
	if depth++; depth == len(frames) {
		frames = append(frames, &frame{})
	}
	ok := CallOut(int(id), data, len(out), dim)
	depth--
	if !ok {
		panic(thrown{})
	}
	copy(out, data)
}
