package expr

import (
	"math"
	"testing"

	"variate/core/internal/fault"
	"variate/core/internal/lawtest"
)

// An operation added without its derivative fails here.
func TestEveryOperationHasItsSlope(t *testing.T) {
	for o := OpAdd; o < opCount; o++ {
		if o == OpEither { // of careful forms alone, which are not differentiated
			continue
		}
		g := &Graph{}
		x := 0.3
		a, b, c := g.Variable(0), g.Shift(0.4, g.Scale(0.5, g.Variable(0))), g.Num(1)
		if o >= OpPolygamma || o == OpSign {
			b, c = nil, nil
		}
		if o == OpAcosh {
			x = 1.3
		}
		f := g.Formula(g.Tern(o, a, b, c), []string{"x"})
		const h = 1e-6
		if got, want := f.Derivative(0).At(x), (f.At(x+h)-f.At(x-h))/(2*h); !(math.Abs(got-want) < 1e-7) {
			t.Errorf("operation %d: slope %v, want %v", o, got, want)
		}
	}
}

func TestMissingSlopeIsRefused(t *testing.T) {
	g := &Graph{}
	odd := &Callee{Name: "odd", Value: func(a, _, _ float64) float64 { return a }}
	for _, root := range []*Node{g.Un(opCount, g.Variable(0)), g.Call(odd, g.Variable(0), nil, nil)} {
		lawtest.Refuses(t, fault.Unsupported, func() { g.Formula(root, nil).Derivative(0) }, "derivative")
	}
}
