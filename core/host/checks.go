package host

import (
	"variate/core/internal/check"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/value"
)

// The replies are bare lists, which web/lib/checks.js names. The samples are the
// request's own copies, so the checks are free to sort them.
func init() {
	register("ks", func(args []any) any {
		r := check.KS(value.Numbers("x", args[0], true), law.From(args[1]), value.Record("options", args[2]))
		return []float64{r.Statistic, r.PValue}
	})
	register("ks2", func(args []any) any {
		r := check.KS2(value.Numbers("x", args[0], true), value.Numbers("y", args[1], true), value.Record("options", args[2]))
		return []float64{r.Statistic, r.PValue}
	})
	register("chiSquared", func(args []any) any {
		r := check.ChiSquared(value.Numbers("x", args[0], true), law.From(args[1]), value.Record("options", args[2]))
		return []float64{r.Statistic, r.PValue, float64(r.DF), r.Impossible}
	})
	register("diagnose", func(args []any) any {
		var reply []any
		for _, f := range check.Diagnose(value.Numbers("x", args[0], true), law.From(args[1])) {
			reply = append(reply, append(value.Of("kind", f.Kind, "message", f.Message), f.Details...))
		}
		return reply
	})
	register("histogram", func(args []any) any {
		h := check.Bin(value.Numbers("x", args[0], true), value.Record("options", args[1]))
		return []any{value.Floats(h.Edges), value.Floats(h.Counts), value.Floats(h.Density), h.Below, h.Above}
	})
	register("defaultBins", func(args []any) any {
		x := value.Numbers("", args, false)
		return check.DefaultBins(x[0], x[1], x[2], x[3], x[4])
	})
	register("summary", func(args []any) any {
		s := check.Summarise(value.Numbers("x", args[0], true))
		reply := []float64{float64(s.N), s.Mean, s.SD, s.StandardError}
		for _, p := range args[1].([]float64) {
			reply = append(reply, s.Quantile(p))
		}
		return reply
	})
	register("hullDobell", func(args []any) any {
		holds := check.HullDobell(rng.ReadCongruence(value.Record("options", args[0])))
		return []any{holds[0], holds[1], holds[2]}
	})
	register("battery", func(args []any) any {
		var reply []any
		for _, test := range check.Battery(args[0].(*rng.Gen)) {
			reply = append(reply, []any{test.Name, test.Statistic, test.PValue})
		}
		return reply
	})
}
