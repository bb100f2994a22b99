package dist

import (
	"variate/core/internal/law"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
)

// blockInversion names a quantile function applied to a block of words at once.
const blockInversion = "block-inversion"

// wordwise is a sampler that makes each draw from the same number of words, at
// most mostAdded, and so can read them straight from the generator's block.
type wordwise struct {
	each    int
	convert func(out []float64, words []uint64)
	// seam holds the words of a draw that the block cannot supply.
	seam [mostAdded]uint64
}

func fromWords(each int, convert func(out []float64, words []uint64)) law.Sampler {
	return &wordwise{each: each, convert: convert}
}

func (s *wordwise) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	for len(out) > 0 {
		words := g.Ahead()
		n := min(len(words)/s.each, len(out))
		if g.Skip(n * s.each); n == 0 {
			n, words = 1, s.seam[:s.each]
			for i := range words {
				words[i] = g.Word()
			}
		}
		s.convert(out[:n], words[:n*s.each])
		out = out[n:]
		switch {
		case t == nil:
		case s.each == 1:
			t.Step("u", rng.Unit(words[0]))
		default:
			t.Step("u1", rng.Unit(words[0]), "u2", rng.Unit(words[1]))
		}
	}
}

// aboutZero is U − ½ for the uniform in a word, moved half a step so that it is
// symmetric and is never 0 or ±½.
func aboutZero(w uint64) float64 { return float64(int64(w^1<<63)>>10|1) * 0x1p-54 }

// sinPi is sin πx for |x| ≤ ½, to a few units in the last place, by a polynomial
// that is short enough to inline.
func sinPi(x float64) float64 {
	t := x * x
	return x * (3.141592653589793 + t*(-5.167712780049969+t*(2.5501640398773007+t*(-0.5992645293189447+
		t*(0.0821458865731029+t*(-0.007370430505916944+t*(0.0004662998161898394+
			t*(-2.1903497074626018e-05+t*7.697826768224191e-07))))))))
}

// stretchAll replaces each x by location + scale·x.
func stretchAll(xs []float64, location, scale float64) {
	for i, x := range xs {
		xs[i] = location + scale*x
	}
}
