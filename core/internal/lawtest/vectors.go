package lawtest

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"testing"

	"variate/core/internal/law"
	"variate/core/internal/value"
)

// StoredVector is a law with its true moments and densities, as scripts/truth stores them.
type StoredVector struct {
	Name                                             string
	Spec                                             map[string]any
	Mean, Covariance, Variances, LogPDF, Mahalanobis []float64
	Points                                           [][]float64
	Rank                                             int
}

// plain turns decoded JSON into the values that the bridge would give.
func plain(v any) any {
	switch v := v.(type) {
	case map[string]any:
		var o value.Object
		for key, item := range v {
			o = append(o, value.Field{Key: key, Value: plain(item)})
		}
		return o
	case []any:
		list := make([]any, len(v))
		for i, item := range v {
			list[i] = plain(item)
		}
		if _, numbers := list[0].(float64); numbers {
			return value.Numbers("", list, true)
		}
		return list
	}
	return v
}

// Within checks each number to a tolerance, which is relative above 1.
func Within(t T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Errorf("%s has %d numbers, want %d", what, len(got), len(want))
		return
	}
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= tolerance*max(1, math.Abs(want[i]))) && got[i] != want[i] {
			t.Errorf("%s[%d] = %v, want %v", what, i, got[i], want[i])
			return
		}
	}
}

// Each applies f to every draw.
func Each(xs []float64, dim int, f func(x []float64) float64) (ys []float64) {
	for x := range slices.Chunk(xs, dim) {
		ys = append(ys, f(x))
	}
	return ys
}

// VectorMoments checks the mean and the covariance of row-major draws, as Mean does.
func VectorMoments(t T, xs, mean, covariance []float64) {
	t.Helper()
	dim := len(mean)
	for i := range dim {
		Mean(t, fmt.Sprint("mean ", i), Column(xs, dim, i), mean[i])
		for j := range i + 1 {
			products := Each(xs, dim, func(x []float64) float64 { return (x[i] - mean[i]) * (x[j] - mean[j]) })
			Mean(t, fmt.Sprint("covariance ", i, j), products, covariance[i*dim+j])
		}
	}
}

// Holds checks that f is within tolerance of want on every draw.
func Holds(t T, what string, d *law.Dist, want, tolerance float64, f func(x []float64) float64) {
	t.Helper()
	got := Each(Draws(d, 200, 3), d.Dim, f)
	Within(t, what+" by "+d.Args.Method, got, slices.Repeat([]float64{want}, len(got)), tolerance)
}

// Stored reads a file of JSON.
func Stored[T any](t *testing.T, path string) (data T) {
	t.Helper()
	text, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(text, &data)
	}
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// StoredVectors checks the laws in a file by each of their methods, and passes each
// on to more, if that is not nil, with its draws.
func StoredVectors(t *testing.T, path string, more func(t *testing.T, c *StoredVector, d *law.Dist, xs []float64)) {
	for _, c := range Stored[[]StoredVector](t, path) {
		methods := law.Find(c.Spec["type"].(string)).Methods
		if chosen, ok := c.Spec["method"].(string); ok {
			methods = []string{chosen}
		}
		for _, method := range methods {
			c.Spec["method"] = method
			t.Run(c.Name+"/"+method, func(t *testing.T) {
				d := law.From(plain(c.Spec))
				xs := Draws(d, 20000, 1)
				c.check(t, d, xs)
				if more != nil {
					more(t, &c, d, xs)
				}
			})
		}
	}
}

func (c *StoredVector) check(t *testing.T, d *law.Dist, xs []float64) {
	if len(c.Mean) > 0 {
		Within(t, "mean", d.Vector.Mean(), c.Mean, 1e-10)
		covariance, diagonal := d.Vector.Covariance(), make([]float64, d.Dim)
		for i := range diagonal {
			diagonal[i] = covariance[i*d.Dim+i]
		}
		if Within(t, "variances", d.Variances(), diagonal, 1e-10); c.Variances != nil {
			Within(t, "variances", diagonal, c.Variances, 1e-10)
		} else {
			Within(t, "covariance", covariance, c.Covariance, 1e-10)
		}
		VectorMoments(t, xs, c.Mean, covariance)
	}
	points := slices.Concat(c.Points...)
	Within(t, "logpdf", Each(points, d.Dim, d.Vector.LogPDF), c.LogPDF, 1e-10)
	if d.Dim == 1 {
		Fits(t, d, xs)
	}
	Batching(t, d)
	Traced(t, d)
	Same(t, "draws from the spec", Draws(law.From(d.Args.Spec()), 50, 1), xs[:50*d.Dim])
}
