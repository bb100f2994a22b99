package multi

import (
	"fmt"
	"testing"

	"variate/core/internal/fault"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/notation"
)

func init() { law.ParseText = notation.Spec }

func from(format string, args ...any) *law.Dist { return law.From(fmt.Sprintf(format, args...)) }

func TestStoredValues(t *testing.T) { lawtest.StoredVectors(t, "testdata/vectors.json", nil) }

func TestBadInputIsNamed(t *testing.T) {
	bad := fault.BadArgument
	for _, c := range []struct {
		spec  string
		code  fault.Code
		words string
	}{
		{"dirichlet(alpha = [1, -1])", bad, "alpha[1]"},
		{"gumbelSoftmax(logits = [0, Inf], temperature = 1)", bad, "logits[1]"},
		{"gumbelSoftmax(logits = [-Inf], temperature = 1)", bad, "at least one"},
		{"stickBreaking(alpha = 0, sticks = 3)", bad, "alpha must be > 0"},
		{"stickBreaking(alpha = 1, sticks = 4096)", fault.Limit, "4097"},
		{"sphere(dim = 1e15)", fault.Limit, "4096"},
		{"multivariateHypergeometric(counts = [1, 2.5], draws = 1)", bad, "counts[1]"},
		{"multivariateHypergeometric(counts = [1, 2], draws = 4)", bad, "at most"},
	} {
		lawtest.Refuses(t, c.code, func() { law.From(c.spec) }, c.words)
	}
}
