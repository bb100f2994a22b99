package numeric

import (
	"math"
	"testing"
)

func TestNelderMead(t *testing.T) {
	valley := func(x [2]float64) float64 { return 30*(x[0]+x[1]-1)*(x[0]+x[1]-1) + (x[0]-3)*(x[0]-3) }
	if at, _ := NelderMead(valley, [2]float64{}, [2]float64{0.1, 0.1}, 1e-10); math.Hypot(at[0]-3, at[1]+2) > 1e-3 {
		t.Errorf("the valley's floor is found at %v", at)
	}
	walled := func(x [2]float64) float64 {
		if x[0] > 5 {
			return math.Inf(1)
		}
		return -x[0]
	}
	if at, least := NelderMead(walled, [2]float64{0, 7}, [2]float64{0.01}, 1e-6); least > -4.9999 || at[1] != 7 {
		t.Errorf("the wall is found at %v", at)
	}
}
