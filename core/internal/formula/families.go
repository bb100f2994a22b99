package formula

import (
	"strings"

	"variate/core/internal/builtin"
	"variate/core/internal/expr"
	"variate/core/internal/fault"
	"variate/core/internal/signature"
)

// The density, cdf and quantile of a family as functions in a formula: R's
// dbeta(x, 2, 5), SciPy's beta.pdf(x, 2, 5), MATLAB's betapdf(x, 2, 5).

// use is one of a family's functions, with the ways to give its parameters.
type use struct {
	builtin.Use
	signatures []signature.Signature
}

// familyFunction finds what a name means, or returns nil.
func familyFunction(name string) *use {
	u := &use{}
	name = fault.Fold(name)
	words := strings.Split(name, ".")
	last := words[len(words)-1]
	if len(words) > 1 {
		last, u.Log = strings.CutPrefix(last, "log")
		u.Upper = strings.HasSuffix(last, "sf")
		if _, what := paired("pdf d pmf d cdf p sf p ppf q isf q", last, true); what != "" {
			u.What, u.signatures = what[0], signature.Find("stats."+words[len(words)-2])
		}
	} else if _, what := paired("pdf d cdf p inv q", name[max(len(name)-3, 0):], true); what != "" {
		u.What, u.signatures = what[0], signature.Find(name[:len(name)-3]+"rnd")
	} else if len(name) > 1 && strings.ContainsAny(name[:1], "dpq") {
		u.What, u.signatures = name[0], signature.OfR(name[1:])
	}
	if len(u.signatures) == 0 {
		return nil
	}
	return u
}

func isOption(arg argument) bool { return fault.Among(arg.key, "log log.p lower.tail lower") }

func (p *Parser) familyCall(name Token, u *use, given []argument) *Term {
	var x *Term
	var keys []string
	var args, options []*Term
	for _, arg := range given {
		switch k, constant := arg.value.node.Number(); {
		case isOption(arg) && !constant:
			panic(p.Fault(arg.at, "%v must be TRUE or FALSE", arg.key))
		case isOption(arg):
			if options = append(options, term("named", arg.key, nil, arg.value)); arg.key[2] == 'g' {
				u.Log = k != 0
			} else {
				u.Upper = k == 0
			}
		case x == nil && (fault.Among(arg.key, " x q") || arg.key == "p" && u.What == 'q'):
			x = arg.value
		default:
			keys, args = append(keys, Canonical(arg.key)), append(args, arg.value)
		}
	}
	for _, s := range u.signatures {
		slots, misfit := s.Bind(keys)
		if misfit >= 0 || x == nil || !s.Complete(slots) {
			continue
		}
		shown, bound := []*Term{x}, map[string]*expr.Node{}
		for i, arg := range s.Args {
			if slots[i] >= 0 {
				bound[arg.Name] = args[slots[i]].node
				shown = append(shown, term("named", arg.Name, nil, args[slots[i]]))
			} else if arg.Default != "" {
				bound[arg.Name] = expand(p.g, arg.Default, nil)
			}
		}
		m := &builtin.Member{Graph: p.g, Name: name.Text, Family: s.Family, Params: map[string]*expr.Node{}, Expand: expand}
		for _, pair := range s.Parameters(slots) {
			m.Params[pair[0]] = expand(p.g, pair[1], bound)
		}
		n := term("call", name.Text, nil, append(shown, options...)...)
		if err := fault.Catch(func() { n.node = m.Apply(u.Use, x.node) }); err != nil {
			err.Code = fault.BadFormula
			panic(p.Locate(name, err))
		}
		return n
	}
	panic(p.Fault(name, "these arguments do not fit; write %v(x, %v), with a point in each decimal", name.Text, u.signatures[0].Usage()))
}
