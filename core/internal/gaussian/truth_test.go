package gaussian

import (
	"slices"
	"testing"

	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/notation"
)

func init() { law.ParseText = notation.Spec }

// checkForm tests the chi-squared law of the quadratic form.
func checkForm(t lawtest.T, d *law.Dist, xs []float64, rank int) {
	t.Helper()
	forms := lawtest.Each(xs, d.Dim, Mahalanobis(d))
	lawtest.Fits(t, law.Make("chiSquared", "df", float64(rank)), forms)
	lawtest.Mean(t, "quadratic form", forms, float64(rank))
}

func TestStoredValues(t *testing.T) {
	lawtest.StoredVectors(t, "testdata/vectors.json", func(t *testing.T, c *lawtest.StoredVector, d *law.Dist, xs []float64) {
		if c.Mahalanobis == nil {
			return
		}
		lawtest.Within(t, "mahalanobis", lawtest.Each(slices.Concat(c.Points...), d.Dim, Mahalanobis(d)), c.Mahalanobis, 1e-10)
		wantRank(t, d, c.Rank)
		checkForm(t, d, xs, c.Rank)
	})
}

func TestASlightlyWrongSamplerIsCaught(t *testing.T) {
	right := law.From("multivariateNormal(covariance = [[1, 0.5], [0.5, 1]])")
	tilted := lawtest.Draws(law.From("multivariateNormal(covariance = [[1, 0.42], [0.42, 1]])"), 20000, 1)
	lawtest.Fails(t, "a wrong correlation", func(t lawtest.T) { lawtest.VectorMoments(t, tilted, right.Vector.Mean(), right.Vector.Covariance()) })
	wide := lawtest.Draws(law.From("multivariateNormal(covariance = [[1.06, 0.53], [0.53, 1.06]])"), 20000, 1)
	lawtest.Fails(t, "a wrong scale", func(t lawtest.T) { checkForm(t, right, wide, 2) })
}
