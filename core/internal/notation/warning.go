package notation

import (
	"variate/core/internal/fault"
	"variate/core/internal/formula"
	"variate/core/internal/law"
)

// Warning says where a formula of d, or of a part of d, may have been read as
// something other than was meant; or it is "".
func Warning(d *law.Dist) (warning string) {
	seen := map[*law.Dist]bool{}
	for pending := []*law.Dist{d}; len(pending) > 0 && warning == ""; pending = pending[1:] {
		d := pending[0]
		if seen[d] || d.Args == nil {
			continue
		}
		seen[d] = true
		var params any
		for _, param := range d.Args.Family.Params {
			if param.Kind == law.Constants && param.Name == law.ConstantsParam.Name {
				params = d.Args.Value(param.Name)
			}
		}
		for _, param := range d.Args.Family.Params {
			switch v := d.Args.Value(param.Name).(type) {
			case *law.Dist:
				pending = append(pending, v)
			case []*law.Dist:
				pending = append(pending, v...)
			case string:
				// A vector's formulas have fixed names, such as x2.
				if param.Kind == law.Formula && d.Dim == 1 && warning == "" {
					_ = fault.Catch(func() { warning = formula.Understand(param.Name, v, params).Warning })
				}
			}
		}
	}
	return warning
}
