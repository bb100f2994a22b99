package reject

import (
	"math"
	"slices"

	"variate/core/internal/density"
	"variate/core/internal/fast"
	"variate/core/internal/fault"
	"variate/core/internal/kernel"
	"variate/core/internal/law"
	"variate/core/internal/numeric"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
	"variate/core/internal/value"
)

// sideNames are the three sides of the box, in the order of ratio.logSides.
var sideNames = [3]string{"a", "bMinus", "bPlus"}

// ratio is the method of Kinderman and Monahan (1977): if (x1, x2) is uniform on
// 0 ≤ x1 ≤ √f(shift + x2/x1), then shift + x2/x1 has the density f. It draws in
// the box divided by a, which is finite even where f overflows.
type ratio struct {
	attempts
	target      *density.Target
	shift       float64
	logSides    [3]float64 // of a, −bMinus and bPlus
	left, right float64    // bMinus and bPlus, over a
	given       bool

	pairs  [2 * block]float64
	at, ys [block]float64
	which  [block]int
}

func buildRatio(a *law.Args) *law.Dist {
	t := density.ReadTarget(a)
	s := &ratio{target: t, shift: a.Num("shift"), given: a.Has("box")}
	s.attempts = attempts{dim: 1, work: 5, try: s.try}
	b := t.Table()
	tops := s.sides(b)
	var box [3]float64
	for k, top := range tops {
		s.logSides[k], box[k] = top.Y, math.Exp(top.Y)
	}
	box[1] = 0 - box[1]
	if s.given {
		given := a.Value("box").(value.Object)
		given.Only("box", sideNames[:]...)
		for k, name := range sideNames {
			side, ok := given.Get(name).(float64)
			if !ok || side == 0 && k == 0 || side != 0 && side < 0 != (k == 1) {
				panic(fault.Arg("box", "box must be { a, bMinus, bPlus } with a > 0, bMinus ≤ 0 and bPlus ≥ 0"))
			}
			logSide := math.Log(math.Abs(side))
			// A side that bounds no mass to speak of may be 0.
			if logSide < tops[k].Y-forgiven-density.Slack(tops[k].Y) && (k == 0 || tops[k].Y > tops[3-k].Y-20) {
				panic(s.violated(k, tops))
			}
			s.logSides[k], box[k] = max(logSide, tops[k].Y), side
		}
	}
	logA := s.logSides[0]
	s.left, s.right = -math.Exp(s.logSides[1]-logA), math.Exp(s.logSides[2]-logA)
	s.rate = math.Exp(b.LogIntegral()-2*logA) / 2 / (s.right - s.left)
	if !(s.rate >= leastAcceptance) {
		panic(tooRare("shift", s.rate, "set shift to the mode, "+fault.Number(b.Mode)+", and leave out the box; or use density"))
	}
	return &law.Dist{Law: t, Sampler: &s.attempts, Bytes: density.TableBytes, Info: func() value.Object {
		return slices.Concat(value.Of("box", boxObject(box), "logA", logA, "acceptance", s.rate), t.Facts())
	}}
}

func boxObject(box [3]float64) value.Object {
	return value.Of(sideNames[0], box[0], sideNames[1], box[1], sideNames[2], box[2])
}

// sides finds the logs of the sides of the least box, and where each is met.
func (s *ratio) sides(b *density.Table) (tops [3]numeric.Point) {
	t := b.Target
	for k, ends := range [3][2]float64{{t.Lo, t.Hi}, {t.Lo, min(s.shift, t.Hi)}, {max(s.shift, t.Lo), t.Hi}} {
		if tops[k].Y = negInf; ends[0] >= ends[1] {
			continue
		}
		top := b.Supremum(func(out, xs []float64) {
			for i := 0; i < len(xs) && k > 0; i++ {
				out[i] = 2 * fast.Log(math.Abs(xs[i]-s.shift))
			}
		}, ends[0], ends[1])
		if top.Y == inf {
			panic(fault.New(fault.Unbounded, "no box exists: the region is unbounded toward x = %v, for the density must be bounded and fall off at least as fast as 1/x²; use density", top.X).For(t.Name).With("x", top.X))
		}
		if top.Y > negInf {
			tops[k] = numeric.Point{X: top.X, Y: margin(top.Y) / 2}
		}
	}
	return tops
}

func (s *ratio) violated(k int, tops [3]numeric.Point) *fault.Error {
	what := "the size of box." + sideNames[k]
	if !s.given {
		what = "the search overlooked a peak (name it in points), and " + what
	}
	box := [3]float64{math.Exp(tops[0].Y), 0 - math.Exp(tops[1].Y), math.Exp(tops[2].Y)}
	return violated("box", what, tops[k].X, tops[k].Y).With("box", boxObject(box))
}

func (s *ratio) try(g *rng.Gen, out []float64, t *trace.Log) int {
	pairs := s.pairs[:2*len(out)]
	kernel.FillOpen(g, pairs)
	lo, hi, width, n := s.target.Lo, s.target.Hi, s.right-s.left, 0
	for i := range out {
		x := s.shift + (s.left+width*pairs[2*i+1])/pairs[2*i]
		if out[i] = x; x >= lo && x <= hi && numeric.Finite(x) {
			s.at[n], s.which[n] = x, i
			n++
		}
	}
	roots := s.ys[:n] // √f over a
	s.target.Eval(roots, s.at[:n])
	t.Evaluated(n)
	logA := s.logSides[0]
	for k, y := range roots {
		roots[k] = y/2 - logA
	}
	fast.ExpAll(roots)
	limit, kept := 1+density.Slack(logA), 0
	left, right := s.left*limit-1e-12*width, s.right*limit+1e-12*width
	for k, root := range roots {
		x := s.at[k]
		if reach := (x - s.shift) * root; root > limit || reach < left || reach > right {
			s.fail(x, root > limit)
		}
		if pairs[2*s.which[k]] <= root {
			out[kept] = x
			kept++
		}
	}
	if t.Wants() {
		a := math.Exp(logA)
		t.Step("u1", pairs[0], "u2", pairs[1], "x1", a*pairs[0], "x2", a*(s.left+width*pairs[1]), "proposal", out[0], "accepted", kept > 0)
	}
	for i, k := 0, 0; t != nil && i < len(out); i++ {
		inside := k < n && s.which[k] == i
		t.Judged(inside && pairs[2*i] <= roots[k])
		if inside {
			k++
		}
	}
	return kept
}

func (s *ratio) fail(x float64, tooHigh bool) {
	k := 2
	if tooHigh {
		k = 0
	} else if x < s.shift {
		k = 1
	}
	panic(s.violated(k, s.sides(s.target.Knowing(x))))
}
