package fault

import (
	"math"
	"strconv"
	"strings"
)

// Sprintf replaces each %v in format by the next argument: a string, float64,
// int, uint64, []float64 or []string. It stands in for package fmt, whose
// reflection would add a large share to the download.
func Sprintf(format string, args ...any) string {
	var text string
	for _, arg := range args {
		before, after, _ := strings.Cut(format, "%v")
		text += before + show(arg)
		format = after
	}
	return text + format
}

func show(arg any) string {
	switch v := arg.(type) {
	case string:
		return v
	case float64:
		return Number(v)
	case int:
		return strconv.Itoa(v)
	case uint64:
		return strconv.FormatUint(v, 10)
	case []string:
		return strings.Join(v, ", ")
	case []float64:
		const shown = 8
		parts := make([]string, 0, shown+1)
		for _, x := range v[:min(len(v), shown)] {
			parts = append(parts, Number(x))
		}
		if len(v) > shown {
			parts = append(parts, "…")
		}
		return "[" + show(parts) + "]"
	}
	return "?"
}

// Number writes x as JavaScript does, so that it can be pasted back.
func Number(x float64) string {
	switch size := math.Abs(x); {
	case x > math.MaxFloat64:
		return "Infinity"
	case x < -math.MaxFloat64:
		return "-Infinity"
	case size == 0:
		return "0"
	case size >= 1e-6 && size < 1e21:
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strings.Replace(strconv.FormatFloat(x, 'g', -1, 64), "e-0", "e-", 1)
}

// Short writes x to six significant digits, for a figure that is only read.
func Short(x float64) string {
	rounded, err := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 5, 64), 64)
	if err != nil {
		return Number(x)
	}
	return Number(rounded)
}
