package notation_test

import (
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"variate/core/internal/fault"
	"variate/core/internal/formula"
	"variate/core/internal/law"
	"variate/core/internal/lawtest"
	"variate/core/internal/notation"
	"variate/core/internal/signature"
	"variate/core/internal/value"
)

func TestCallsAgainstR(t *testing.T) {
	table, err := os.ReadFile("testdata/calls.tsv")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(table)) {
		cells := strings.Split(strings.TrimSpace(line), "\t")
		var want [3]float64
		for i := range want {
			if want[i], err = strconv.ParseFloat(cells[i+1], 64); err != nil {
				t.Fatal(err)
			}
		}
		f, x, tol := formula.Read("formula", cells[0], nil), want[0], 1e-12
		if strings.Contains(cells[0], "ncp") || strings.HasSuffix(cells[0], "7, 2)") || strings.HasSuffix(cells[0], "5, 1)") {
			tol = 1e-9 // as far as R's noncentral laws are right
		}
		lawtest.Close(t, cells[0]+" at "+cells[1], f.At(x), want[1], tol)
		if want[1] > 0 {
			lawtest.Close(t, "exp of the log of "+cells[0], math.Exp(f.Log().At(x)), want[1], tol)
		}
		if !math.IsNaN(want[2]) {
			// The slopes are R's differences, good to some six digits.
			if got := f.Derivative(0).At(x); !(math.Abs(got-want[2]) <= 1e-5*math.Abs(want[2])+1e-8*math.Abs(want[1])) {
				t.Errorf("slope of %s at %v: got %v, want %v", cells[0], x, got, want[2])
			}
		}
	}
	lawtest.Refuses(t, fault.Unsupported, func() { formula.Read("pdf", "pgamma(1, x)", nil).Derivative(0) }, "derivative of pgamma")
}

// What a family declares must be readable, and its Density must be its law's.
func TestDeclarations(t *testing.T) {
	for _, f := range law.Families() {
		d := law.From(f.Example)
		for _, name := range append(strings.Fields(f.Names), f.Type, strings.ToUpper(f.Type)) {
			found := false
			for _, s := range signature.Find(name) {
				found = found || s.Family == f && s.Catalog
			}
			if !found {
				t.Errorf("%s is not a name of %s", name, f.Type)
			}
		}
		if f.Group != law.ContinuousFamily && f.Group != law.DiscreteFamily {
			continue
		}
		var params value.Object
		var positions []string
		for i, p := range f.Params {
			x := p.Default
			if !p.Kind.Numeric() {
				positions = nil
				break
			} else if d.Args.Has(p.Name) {
				x = d.Args.Num(p.Name)
				if len(positions) == i {
					positions = append(positions, fault.Number(x))
				}
			}
			params = append(params, value.Field{Key: p.Name, Value: x})
		}
		if positions != nil {
			// By position it is the same law, or that law is the first choice.
			text := f.Type + "(" + strings.Join(positions, ", ") + ")"
			if err := fault.Catch(func() { notation.Spec(text) }); err != nil && f.Disputed {
				text = detail(err, "choices")[0]
			}
			lawtest.Same(t, text, lawtest.Draws(law.From(text), 5, 1), lawtest.Draws(d, 5, 1))
		}
		if f.Density != "" {
			written := formula.Read("pdf", f.Density, params, "x")
			for _, x := range []float64{-3, d.Quantile(0.1), d.Quantile(0.6), d.Quantile(0.999)} {
				lawtest.Close(t, "Density of "+f.Type, written.At(x), d.PDF(x), 1e-11)
			}
		}
	}
}

func detail(err *fault.Error, name string) []string {
	for _, d := range err.Details {
		if d.Name == name {
			return d.Value.([]string)
		}
	}
	return nil
}

// FuzzNotation checks that any text is read or refused properly as a spec, a model
// and a formula, and that no choice is the text itself.
func FuzzNotation(f *testing.F) {
	for _, seed := range []string{
		"N(0, 4)", "X ~ U[0, 1)", `\chi^2_{4}`, "rgamma(n, 2, scale = 3)", "mixture([N(μ=1, σ²=4), t_5], (1, 2))", "NB(3, .5)",
		"density(f(x) = 3x^2, 0<x<1, support = (0, Inf))", "np.random.normal(0, 2, size = 9)", "Chi-squared(3)", "mixture²", "U{1, ..., 6}",
		"u <- runif(1)\ny ~ N(u, u^2); accept |y| < qt(u, 3)", "dbinom(7, 10, p) pgamma(p, 2, lower.tail = FALSE)",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, read := range []func(string){
			func(text string) { notation.Spec(text) },
			func(text string) { notation.Understand("spec", text, nil).Postfix() },
			func(text string) { notation.Understand("model", text, nil).Postfix() },
			func(text string) { formula.Read("pdf", text, nil).At(0.3) },
		} {
			err := fault.Catch(func() { read(text) })
			if err == nil || err.Code == fault.Limit {
				continue
			}
			if err.Code != fault.BadFormula && err.Code != fault.BadArgument || err.Position < 0 || err.Position > len(text) {
				t.Errorf("%q: %+v", text, *err)
			}
			for _, choice := range detail(err, "choices") {
				if choice == text {
					t.Errorf("%q is offered for itself", text)
				}
			}
		}
	})
}
