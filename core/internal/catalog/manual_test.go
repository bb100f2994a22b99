package catalog_test

import (
	"os"
	"strings"
	"testing"

	"variate/core/internal/law"
	"variate/core/internal/rng"
)

func TestTheManualListsEveryMethodAndItsStepKeys(t *testing.T) {
	page, err := os.ReadFile("../../../docs/methods.md")
	if err != nil {
		t.Fatal(err)
	}
	eachMethod(t, func(t *testing.T, d *law.Dist) {
		for line := range strings.Lines(string(page)) {
			cells := strings.Split(line, "|")
			if len(cells) != 6 || cells[1] != " `"+d.Args.Method+"` " ||
				cells[2] != " all " && !strings.Contains(cells[2], "`"+d.Args.Family.Type+"`") {
				continue
			}
			for _, step := range d.Trace(rng.Seeded(1), make([]float64, 50), 200).Steps {
				for _, field := range step {
					if field.Key != "draw" && field.Key != "value" && !strings.Contains(cells[4], "`"+field.Key+"`") {
						t.Fatalf("docs/methods.md lacks the step key %s", field.Key)
					}
				}
			}
			return
		}
		t.Error("docs/methods.md has no row for this family and method")
	})
}
