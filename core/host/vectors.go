package host

import (
	"variate/core/internal/formula"
	"variate/core/internal/gaussian"
	"variate/core/internal/gradient"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/value"
)

func init() {
	register("mahalanobis", func(args []any) any {
		d := args[0].(*law.Dist)
		return gaussian.Mahalanobis(d)(point(d, args[1]))
	})
	register("restate", func(args []any) any { return gaussian.Restate(args[0].(*law.Dist)) })
	register("gradient", estimateGradient)
}

// estimateGradient replies with bare lists, which web/lib/gradient.js names.
func estimateGradient(args []any) any {
	options := args[0].(value.Object)
	params := options.Get("params")
	if params != nil {
		params = (&law.Param{Name: "params", Kind: law.Constants}).Read(params)
	}
	of := (&law.Param{Name: "of", Kind: law.Formula}).Read(options.Get("of"))
	d := (&law.Param{Name: "distribution", Kind: law.Distribution}).Read(options.Get("distribution")).(*law.Dist)
	r := gradient.Estimate(formula.Read("of", of, params), d, value.Text("wrt", options.Get("wrt")), whole(args[1]), args[2].(*rng.Gen))
	reply := []any{r.Warning}
	for _, e := range []*gradient.Estimator{&r.Pathwise, &r.Score} {
		reply = append(reply, []any{e.Reason, e.Estimate, e.Variance, value.Floats(e.Terms)})
	}
	return reply
}
