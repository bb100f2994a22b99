package notation_test

import (
	"math"
	"reflect"
	"strings"
	"testing"

	_ "variate/core/internal/catalog"
	"variate/core/internal/fault"
	"variate/core/internal/lawtest"
	"variate/core/internal/notation"
	"variate/core/internal/value"
)

func TestSpec(t *testing.T) {
	of, normal := value.Of, value.Of("type", "normal")
	for text, want := range map[string]value.Object{
		"truncated(normal, c(0, 0), [1])":      of("type", "truncated", "base", normal, "min", []float64{0, 0}, "max", []float64{1}),
		"sum(base = normal, n = poisson(3))":   of("type", "sum", "base", normal, "n", of("type", "poisson", "lambda", 3.0)),
		"sum(base = normal, n = gamma(4))":     of("type", "sum", "base", normal, "n", 6.0),
		" normal ":                             normal,
		"gamma(shape = 2.5,\n rate = 1/2,)":    of("type", "gamma", "shape", 2.5, "rate", 0.5),
		"poisson(λ: 2^3, method = “arrivals”)": of("type", "poisson", "lambda", 8.0, "method", "arrivals"),
		"mixture(components = [normal(), {type: 'normal'}], weights = c(1, 2))": of(
			"type", "mixture", "components", []any{normal, normal}, "weights", []float64{1, 2}),
		"multivariateNormal(covariance = [[1, 0], [0, gamma(3)]], mean = [])": of(
			"type", "multivariateNormal", "mean", []float64{}, "covariance", []any{[]float64{1, 0}, []float64{0, 2}}),
		"gumbelSoftmax(hard = TRUE, logits = [-Inf])": of("type", "gumbelSoftmax", "logits", []float64{math.Inf(-1)}, "hard", true),
		"gumbelSoftmax(hard = false)":                 of("type", "gumbelSoftmax", "hard", false),
		`density(pdf = max(a, x) x^2, logpdf = "-x", params = {a = 1, "b": -2})`: of(
			"type", "density", "pdf", "max(a, x) x^2", "logpdf", "-x", "params", of("a", 1.0, "b", -2.0)),
	} {
		if got := notation.Spec(text); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}

func TestErrors(t *testing.T) {
	for _, c := range []struct {
		text     string
		code     fault.Code
		position int
		words    string
	}{
		{"", fault.BadFormula, 0, "a distribution"}, {"gama(shape = 1)", fault.BadArgument, 0, `"gamma"`},
		{"normal(men = 1)", fault.BadArgument, 7, `"mean"`}, {"normal(0, 1, 5)", fault.BadFormula, 13, "too many"},
		{"normal(sd = 1,5)", fault.BadFormula, 14, "1.5"}, {"normal(sd = 1, sd = 2)", fault.BadFormula, 15, "twice"},
		{"normal(sd = 1", fault.BadFormula, 6, "never closed"}, {"normal(method = 'polar)", fault.BadFormula, 16, "quote"},
		{"normal(method = polar)", fault.BadFormula, 16, "in quotes"}, {"normal() + 1", fault.BadFormula, 9, "the end"},
		{"normal() | x > 0", fault.BadFormula, 9, "truncated("},
		{strings.Repeat("scaleMixture(variance=", 300), fault.Limit, 4412, "nested"},
	} {
		if err := lawtest.Refuses(t, c.code, func() { notation.Spec(c.text) }, c.words); err.Position != c.position {
			t.Errorf("%.40q: position %d, want %d", c.text, err.Position, c.position)
		}
	}
}
