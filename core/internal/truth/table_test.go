package truth

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"variate/core/internal/law"
	"variate/core/internal/value"
)

// comparison is one value of the library beside the true one.
type comparison struct {
	function string
	where    string
	got      float64
	want     float64
	err      float64
	exact    bool // no error at all is allowed
}

// table is the outcome of one family's stored rows.
type table struct {
	comparisons []comparison
	laws        int
	far         int     // the rows where a tail underflows
	least       float64 // the smallest probability whose quantile was checked
}

// floor is the size below which an error is measured absolutely, since doubles
// lose digits as they underflow.
const floor = 1e-300

// relative is the error of got as a share of want, or of least if that is larger.
func relative(got, want, least float64) float64 {
	if got == want || math.IsNaN(got) && math.IsNaN(want) {
		return 0
	}
	if err := math.Abs(got-want) / max(math.Abs(want), least); !math.IsNaN(err) {
		return err
	}
	return math.Inf(1)
}

// plain turns decoded JSON into the values that a spec is made of.
func plain(v any) any {
	switch v := v.(type) {
	case map[string]any:
		var object value.Object
		for key, item := range v {
			object = append(object, value.Field{Key: key, Value: plain(item)})
		}
		return object
	case []any:
		for i := range v {
			v[i] = plain(v[i])
		}
	}
	return v
}

func measure(t *testing.T, path string) table {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	result := table{least: 1}
	var d *law.Dist
	var spec string
	for line := range strings.Lines(string(text)) {
		kind, rest, _ := strings.Cut(strings.TrimSpace(line), " ")
		if kind == "law" {
			var decoded any
			if err := json.Unmarshal([]byte(rest), &decoded); err != nil {
				t.Fatalf("%s: %v", line, err)
			}
			d, spec = law.From(plain(decoded)), rest
			result.laws++
			continue
		}
		var row []float64
		for field := range strings.FieldsSeq(rest) {
			x, err := strconv.ParseFloat(field, 64)
			if err != nil {
				t.Fatalf("%s: %v", line, err)
			}
			row = append(row, x)
		}
		result.compare(d, spec, kind, row)
	}
	return result
}

var functions = map[string]law.Function{
	"pdf": law.PDF, "logpdf": law.LogPDF, "cdf": law.CDF, "sf": law.SF,
	"logcdf": law.LogCDF, "logsf": law.LogSF, "quantile": law.Quantile, "isf": law.ISF,
}

func (r *table) compare(d *law.Dist, spec, kind string, row []float64) {
	x := row[0]
	add := func(function string, got, want, least float64) *comparison {
		where := fmt.Sprintf("%s(%v) of %s", function, x, spec)
		if kind == "moments" {
			where = function + " of " + spec
		}
		err := relative(got, want, least)
		if f, ok := functions[function]; ok { // the callers' path is judged too, and the worse counts
			asCalled := []float64{x}
			if d.Apply(f, asCalled); relative(asCalled[0], want, least) > err {
				got, err = asCalled[0], relative(asCalled[0], want, least)
			}
		}
		r.comparisons = append(r.comparisons, comparison{function, where, got, want, err, false})
		return &r.comparisons[len(r.comparisons)-1]
	}
	switch kind {
	case "moments":
		mean, variance := d.Moments()
		least := floor
		if x == 0 && row[1] < math.Inf(1) {
			least = max(math.Sqrt(row[1]), floor) // a true 0 is judged on the scale of the law
		}
		add("mean", mean, x, least)
		add("variance", variance, row[1], floor)
	case "quantile", "isf":
		least := floor
		if lo, hi := d.Support(); row[1] == 0 && lo < 0 && hi > 0 && !d.Discrete() {
			least = max(x/d.PDF(0), floor)
		}
		c := add(kind, d.Inverse(x, kind == "isf"), row[1], least)
		c.exact = d.Discrete() && math.Abs(c.want) < exactBelow(d, x, c.want)
		r.least = min(r.least, x)
	case "at":
		add("logpdf", d.LogPDF(x), row[1], 1)
		add("pdf", d.PDF(x), row[2], floor)
		add("cdf", d.CDF(x), row[3], floor)
		add("sf", d.SF(x), row[4], floor)
		if cdf, sf := row[3], row[4]; min(cdf, sf) > floor {
			add("logcdf", d.LogCDF(x), logOf(cdf, sf), 0)
			add("logsf", d.LogSF(x), logOf(sf, cdf), 0)
		}
	case "logcdf", "logsf":
		add("logpdf", d.LogPDF(x), row[1], 1)
		add(kind, d.LogTail(x, kind == "logsf"), row[2], 0)
		r.far++
	default:
		panic("unknown row " + kind)
	}
}

// logOf is log p, given also q = 1 − p.
func logOf(p, q float64) float64 {
	if p > 0.5 {
		return math.Log1p(-q)
	}
	return math.Log(p)
}

// exactBelow is the size up to which the quantile k of p must be exact: 2^53,
// unless the mass at k is so small a part of p that rounding the tail hides it.
func exactBelow(d *law.Dist, p, k float64) float64 {
	if mass := d.PDF(k); mass > 0 && mass < 1e-13*p {
		return 0
	}
	return 0x1p53
}
