package expect

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/formula"
	"variate/core/internal/numeric"
)

// Function is what a mean is taken of.
type Function struct {
	Name string // the parameter to blame where it is not a number
	// At gives the value and the log of its size, which is right even where the value
	// overflows or underflows. It takes its argument in the same way.
	At       func(x, logX float64) (y, logY float64)
	Switches []numeric.Switch
}

// Identity is the function whose moments are those of the law itself.
var Identity = Function{At: func(x, logX float64) (y, logY float64) { return x, logX }}

// One is the function whose mean is the total mass.
var One = Function{At: func(_, _ float64) (y, logY float64) { return 1, 0 }}

func logAbs(x float64) float64 { return fast.Log(math.Abs(x)) }

// Value is g(x).
func (g Function) Value(x float64) float64 {
	y, _ := g.At(x, logAbs(x))
	return y
}

// Formula is the user's formula or function of one variable.
func Formula(name string, f *formula.Formula) Function {
	inLogs := f.LogAbs()
	at := func(x float64) (y, logY float64) {
		y = f.At(x)
		if logY = logAbs(y); math.Abs(logY) > 700 && f.Symbolic() {
			if log := inLogs.At(x); math.Abs(log) > 690 {
				logY = log
			}
		}
		return y, logY
	}
	return Function{Name: name, Switches: f.Switches(), At: func(x, logX float64) (y, logY float64) {
		if x != 0 && numeric.Finite(x) || !numeric.Finite(logX) {
			return at(x)
		}
		// The argument is itself out of range. A power of it can still be followed.
		step := math.Copysign(100, logX)
		y, logY = at(math.Copysign(math.Exp(3*step), x))
		_, middle := at(math.Copysign(math.Exp(2*step), x))
		_, inner := at(math.Copysign(math.Exp(step), x))
		if !(math.Abs(logY-2*middle+inner) < 1e-10) {
			return at(x)
		}
		logY += (logY - middle) * (logX/step - 3)
		return math.Copysign(math.Exp(logY), y), logY
	}}
}

// After is g(h(x)).
func (g Function) After(h Function) Function {
	switches := h.Switches[:len(h.Switches):len(h.Switches)]
	for _, s := range g.Switches {
		switches = append(switches, numeric.Switch{Kind: s.Kind, F: func(x float64) float64 { return s.F(h.Value(x)) }})
	}
	if g.Name == "" {
		g.Name = h.Name
	}
	return Function{Name: g.Name, Switches: switches, At: func(x, logX float64) (y, logY float64) {
		if y, logY = h.At(x, logX); math.IsNaN(y) {
			return y, y
		}
		return g.At(y, logY)
	}}
}

// Within is g on [lo, hi], and 0 outside.
func (g Function) Within(lo, hi float64) Function {
	ends := []numeric.Switch{{F: func(x float64) float64 { return x - lo }}, {F: func(x float64) float64 { return x - hi }}}
	return Function{Name: g.Name, Switches: append(ends, g.Switches...), At: func(x, logX float64) (y, logY float64) {
		if x < lo || x > hi {
			return 0, -infinity
		}
		return g.At(x, logX)
	}}
}

// squareAbout is (x − centre)².
func squareAbout(centre float64) Function {
	return Function{At: func(x, logX float64) (y, logY float64) {
		if numeric.Finite(x) && centre != 0 {
			x -= centre
			logX = logAbs(x)
		}
		return x * x, 2 * logX
	}}
}
