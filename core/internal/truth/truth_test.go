package truth

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	_ "variate/core/internal/catalog"
	"variate/core/internal/law"
)

var report = flag.String("report", "", "rewrite the table of worst errors in this Markdown file")

// promise is the largest relative error allowed, and the tail probability down to
// which a table must reach.
func promise(family string) (tolerance, least float64) {
	if family == "stable" || strings.HasPrefix(family, "noncentral") {
		return 1e-8, 1e-12
	}
	return 1e-10, 1e-100
}

// stored lists the families that have a table.
func stored(t *testing.T) []string {
	t.Helper()
	names, err := filepath.Glob("testdata/*.txt")
	if err != nil {
		t.Fatal(err)
	}
	for i, path := range names {
		names[i] = strings.TrimSuffix(filepath.Base(path), ".txt")
	}
	return names
}

func TestEveryFamilyHasATable(t *testing.T) {
	names := stored(t)
	for _, f := range law.Families() {
		if (f.Group == law.ContinuousFamily || f.Group == law.DiscreteFamily) && !slices.Contains(names, f.Type) {
			t.Errorf("%s has no table: add it to a script in scripts/truth", f.Type)
		}
	}
}

// neverFar lists the families whose tails do not underflow at any point of their tables.
var neverFar = []string{"arcsine", "bernoulli", "discreteUniform", "logUniform"}

func TestTables(t *testing.T) {
	for _, family := range stored(t) {
		t.Run(family, func(t *testing.T) {
			result := measure(t, "testdata/"+family+".txt")
			tolerance, least := promise(family)
			if result.least > least {
				t.Errorf("the table stops at a probability of %g, short of %g", result.least, least)
			}
			if named := law.Find(family).Group != law.Built; named && result.far == 0 && !slices.Contains(neverFar, family) {
				t.Error("the table has no row where a tail underflows")
			}
			for _, c := range result.comparisons {
				if c.err > tolerance || c.exact && c.err > 0 {
					t.Errorf("%s = %v, want %v (error %.2g)", c.where, c.got, c.want, c.err)
				}
			}
		})
	}
}

func TestASlightlyWrongLawIsCaught(t *testing.T) {
	text, err := os.ReadFile("testdata/gamma.txt")
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "gamma.txt")
	wrong := strings.Replace(string(text), `"shape": 2.5,`, `"shape": 2.500000001,`, 1)
	if err := os.WriteFile(path, []byte(wrong), 0o600); err != nil {
		t.Fatal(err)
	}
	result := measure(t, path)
	for _, column := range columns {
		if tolerance, _ := promise("gamma"); result.worst(column) <= tolerance {
			t.Errorf("an error of 4e-10 in the shape does not show in %v", column)
		}
	}
}

// columns groups the functions as the report shows them.
var columns = [][]string{{"pdf", "logpdf"}, {"cdf"}, {"sf"}, {"logcdf", "logsf"}, {"quantile"}, {"isf"}, {"mean", "variance"}}

func (r *table) worst(functions []string) (worst float64) {
	for _, c := range r.comparisons {
		if slices.Contains(functions, c.function) {
			worst = max(worst, c.err)
		}
	}
	return worst
}

// TestReport is what scripts/accuracy.sh runs.
func TestReport(t *testing.T) {
	if *report == "" {
		t.Skip("needs -report")
	}
	const start, end = "<!-- errors -->\n", "<!-- /errors -->\n"
	page, err := os.ReadFile(*report)
	if err != nil {
		t.Fatal(err)
	}
	before, rest, _ := strings.Cut(string(page), start)
	_, after, found := strings.Cut(rest, end)
	if !found {
		t.Fatalf("%s lacks the lines %q and %q", *report, start, end)
	}
	var rows strings.Builder
	rows.WriteString("| family | laws | values | pdf | cdf | sf | logcdf, logsf | quantile | isf | moments |\n")
	rows.WriteString("| --- |" + strings.Repeat(" ---: |", 2+len(columns)) + "\n")
	for _, family := range stored(t) {
		result := measure(t, "testdata/"+family+".txt")
		fmt.Fprintf(&rows, "| `%s` | %d | %d |", family, result.laws, len(result.comparisons))
		for _, column := range columns {
			rows.WriteString(" " + strings.NewReplacer("0e+00", "0", "e-0", "e-").Replace(fmt.Sprintf("%.0e", result.worst(column))) + " |")
		}
		rows.WriteString("\n")
	}
	if err := os.WriteFile(*report, []byte(before+start+rows.String()+end+after), 0o600); err != nil {
		t.Fatal(err)
	}
}
