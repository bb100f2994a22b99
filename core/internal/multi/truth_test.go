package multi

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"testing"

	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/notation"
	"variate/core/internal/value"
)

func init() { law.ParseText = notation.Spec }

type stored struct {
	Name                                  string
	Spec                                  map[string]any
	Mean, Covariance, LogPDF, Mahalanobis []float64
	Points                                [][]float64
	Rank                                  int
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
			return value.Numbers("", list, false)
		}
		return list
	}
	return v
}

func within(t lawtest.T, what string, got, want []float64, tolerance float64) {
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

// each applies f to every draw.
func each(xs []float64, dim int, f func(x []float64) float64) (ys []float64) {
	for x := range slices.Chunk(xs, dim) {
		ys = append(ys, f(x))
	}
	return ys
}

func checkMoments(t lawtest.T, xs, mean, covariance []float64) {
	t.Helper()
	dim := len(mean)
	for i := range dim {
		lawtest.Mean(t, fmt.Sprint("mean ", i), lawtest.Column(xs, dim, i), mean[i])
		for j := range i + 1 {
			products := each(xs, dim, func(x []float64) float64 { return (x[i] - mean[i]) * (x[j] - mean[j]) })
			lawtest.Mean(t, fmt.Sprint("covariance ", i, j), products, covariance[i*dim+j])
		}
	}
}

// checkForm tests the chi-squared law of the quadratic form.
func checkForm(t lawtest.T, d *law.Dist, xs []float64, rank int) {
	t.Helper()
	forms := each(xs, d.Dim, Mahalanobis(d))
	lawtest.Fits(t, law.Make("chiSquared", "df", float64(rank)), forms)
	lawtest.Mean(t, "quadratic form", forms, float64(rank))
}

func TestStoredValues(t *testing.T) {
	text, err := os.ReadFile("testdata/vectors.json")
	if err != nil {
		t.Fatal(err)
	}
	var cases []stored
	if err := json.Unmarshal(text, &cases); err != nil {
		t.Fatal(err)
	}
	for _, c := range cases {
		methods := law.Find(c.Spec["type"].(string)).Methods
		if chosen, ok := c.Spec["method"].(string); ok {
			methods = []string{chosen}
		}
		for _, method := range methods {
			c.Spec["method"] = method
			t.Run(c.Name+"/"+method, func(t *testing.T) { c.check(t, law.From(plain(c.Spec))) })
		}
	}
}

func (c *stored) check(t *testing.T, d *law.Dist) {
	xs := lawtest.Draws(d, 20000, 1)
	if len(c.Mean) > 0 {
		within(t, "mean", d.Vector.Mean(), c.Mean, 1e-10)
		within(t, "covariance", d.Vector.Covariance(), c.Covariance, 1e-10)
		checkMoments(t, xs, c.Mean, c.Covariance)
	}
	points := slices.Concat(c.Points...)
	within(t, "logpdf", each(points, d.Dim, d.Vector.LogPDF), c.LogPDF, 1e-10)
	if c.Mahalanobis != nil {
		within(t, "mahalanobis", each(points, d.Dim, Mahalanobis(d)), c.Mahalanobis, 1e-10)
		if rank := d.Info().Get("rank"); rank != c.Rank {
			t.Errorf("rank %v, want %v", rank, c.Rank)
		}
		checkForm(t, d, xs, c.Rank)
	}
	if d.Dim == 1 {
		lawtest.Fits(t, d, xs)
	}
	lawtest.Batching(t, d)
	lawtest.Traced(t, d)
	lawtest.Same(t, "draws from the spec", lawtest.Draws(law.From(d.Args.Spec()), 50, 1), xs[:50*d.Dim])
}

func TestASlightlyWrongSamplerIsCaught(t *testing.T) {
	right := law.From("multivariateNormal(covariance = [[1, 0.5], [0.5, 1]])")
	tilted := lawtest.Draws(law.From("multivariateNormal(covariance = [[1, 0.42], [0.42, 1]])"), 20000, 1)
	lawtest.Fails(t, "a wrong correlation", func(t lawtest.T) { checkMoments(t, tilted, right.Vector.Mean(), right.Vector.Covariance()) })
	wide := lawtest.Draws(law.From("multivariateNormal(covariance = [[1.06, 0.53], [0.53, 1.06]])"), 20000, 1)
	lawtest.Fails(t, "a wrong scale", func(t lawtest.T) { checkForm(t, right, wide, 2) })
}
