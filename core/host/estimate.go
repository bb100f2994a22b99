package host

import (
	"variate/core/internal/design"
	"variate/core/internal/estimate"
	"variate/core/internal/formula"
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/value"
)

func init() {
	register("estimate", estimateMean)
	register("design", drawByDesign)
}

// option checks one as a parameter would be, if it is there or is needed.
func option(options value.Object, name string, kind law.Kind, needed bool) any {
	v := options.Get(name)
	if v == nil && !needed {
		return nil
	}
	return (&law.Param{Name: name, Kind: kind}).Read(v)
}

// estimateMean replies with a bare list, which web/lib/estimate.js names.
func estimateMean(args []any) any {
	options := args[0].(value.Object)
	p := &estimate.Problem{Target: option(options, "distribution", law.Distribution, true).(*law.Dist)}
	p.Proposal, _ = option(options, "proposal", law.Distribution, false).(*law.Dist)
	if name := options.Get("design"); name != nil {
		p.Design = design.Read(name)
	}
	var variables []string
	if law.Dimension("distribution", p.Target.Dim) > 1 {
		variables = p.Target.ColumnNames()
	}
	p.Of = formula.Read("of", option(options, "of", law.Formula, true), option(options, "params", law.Constants, false), variables...)
	r := p.Estimate(whole(args[1]), args[2].(*rng.Gen))
	return []any{r.Estimate, r.StandardError, r.EffectiveSize, r.Warning}
}

// drawByDesign gives a stretch of a run of draws, with the key of the run. The first
// stretch draws the key, and the later ones bring it back.
func drawByDesign(args []any) any {
	d, g, n, first := args[0].(*law.Dist), args[2].(*rng.Gen), whole(args[3]), whole(args[4])
	run := design.NewRun(design.Read(args[1]), d, n)
	if run.N, run.Key = n, uint64(args[6].(float64)); first == 0 {
		run.Key = g.Word() >> 11
	}
	out := Block(whole(args[5]) * d.Dim)
	run.Draw(g, out, first)
	return []any{float64(run.Key), value.Floats(out)}
}
