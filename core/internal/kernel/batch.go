package kernel

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/law"
	"variate/core/internal/rng"
)

// These are law.BatchFuncs: the quick loops for parameters that change at every draw.
// Each names the parameters that it expects, in order.

// ordinary reports whether x is positive, and far from overflow and underflow.
func ordinary(x float64) bool { return x > 1e-100 && x < 1e100 }

// BatchUniform takes the two ends.
func BatchUniform(g *rng.Gen, b *law.Batch, from int) int {
	words, out, los, his := g.Ahead(), b.Out, b.Params[0], b.Params[1]
	i, end := from, min(len(out), from+len(words))
	for ; i < end && ordinary(his[i]-los[i]); i++ {
		out[i] = los[i] + (his[i]-los[i])*rng.Unit(words[i-from])
	}
	g.Skip(i - from)
	return i
}

// BatchBernoulli takes the chance.
func BatchBernoulli(g *rng.Gen, b *law.Batch, from int) int {
	words, out, ps := g.Ahead(), b.Out, b.Params[0]
	i, end := from, min(len(out), from+len(words))
	for ; i < end && ps[i] > 0 && ps[i] < 1; i++ {
		out[i] = float64(int64((words[i-from]>>1 - uint64(int64(ps[i]*0x1p63))) >> 63))
	}
	g.Skip(i - from)
	return i
}

// BatchNormal takes the mean and the standard deviation.
func BatchNormal(g *rng.Gen, b *law.Batch, from int) int {
	words, out, means, sds := g.Ahead(), b.Out, b.Params[0], b.Params[1]
	i, end := from, min(len(out), from+len(words))
	for ; i < end; i++ {
		z, inner := normalPoint(words[i-from])
		x := means[i] + float64(sds[i]*z)
		if math.Abs(z) >= inner || !(sds[i] > 0 && math.Abs(x) <= math.MaxFloat64) {
			break
		}
		out[i] = x
	}
	g.Skip(i - from)
	return i
}

// Layers lists each layer's step and inner width, in the normal's ziggurat and then the
// exponential's. web/lib/shortcuts.js repeats the common path of some samplers with it.
func Layers() (table []float64) {
	for _, z := range []*ziggurat{&normals, &exponentials} {
		for _, l := range &z.layers {
			table = append(table, l.step, l.inner)
		}
	}
	return table
}

// BatchExponential takes the rate.
func BatchExponential(g *rng.Gen, b *law.Batch, from int) int {
	words, out, rates := g.Ahead(), b.Out, b.Params[0]
	i, end := from, min(len(out), from+len(words))
	for ; i < end; i++ {
		e, inner := exponentialPoint(words[i-from])
		if e >= inner || !ordinary(rates[i]) {
			break
		}
		out[i] = 1 / rates[i] * e
	}
	g.Skip(i - from)
	return i
}

// BatchGamma takes the shape, the rate and the scale.
func BatchGamma(g *rng.Gen, b *law.Batch, from int) int {
	words, out, shapes, rates, scales := g.Ahead(), b.Out, b.Params[0], b.Params[1], b.Params[2]
	i, used := from, 0
	for ; i < len(out) && used+3 <= len(words); i++ {
		w := (*[3]uint64)(words[used:])
		shape, scale := shapes[i], scales[i]/rates[i]
		raised := shape
		if shape < 1 {
			raised++
		}
		m := newCube(raised)
		z, inner := normalPoint(w[0])
		x, margin := try(z, m.c, m.squeeze, w[1])
		if math.Abs(z) >= inner || !(margin > 0 && ordinary(shape) && ordinary(scale) && rates[i] > 0) {
			break
		}
		if x *= m.d; shape < 1 {
			e, inner := exponentialPoint(w[2])
			power := -e / shape
			if e >= inner || power < leastPower {
				break
			}
			x *= fast.Grow(fast.Reduce(power))
			used++
		}
		out[i] = x * scale
		used += 2
	}
	g.Skip(used)
	return i
}

// BatchBeta takes the two shapes, and leaves those below 1 to DrawBeta.
func BatchBeta(g *rng.Gen, b *law.Batch, from int) int {
	words, out, alphas, betas := g.Ahead(), b.Out, b.Params[0], b.Params[1]
	i, end := from, min(len(out), from+len(words)/4)
	for ; i < end && alphas[i] >= 1 && betas[i] >= 1 && alphas[i]+betas[i] < 1e100; i++ {
		w := (*[4]uint64)(words[4*(i-from):])
		ma, mb := newCube(alphas[i]), newCube(betas[i])
		za, innerA := normalPoint(w[0])
		x, marginA := try(za, ma.c, ma.squeeze, w[1])
		zb, innerB := normalPoint(w[2])
		y, marginB := try(zb, mb.c, mb.squeeze, w[3])
		if math.Abs(za) >= innerA || marginA <= 0 || math.Abs(zb) >= innerB || marginB <= 0 {
			break
		}
		// Positive doubles are in the order of their bits, and max on those takes no branch.
		larger := math.Float64frombits(max(math.Float64bits(ma.d), math.Float64bits(mb.d)))
		x, y = ma.d/larger*x, mb.d/larger*y
		out[i] = x / (x + y)
	}
	g.Skip(4 * (i - from))
	return i
}

// BatchPoisson takes the mean, and leaves those that need PTRS to Poisson.
func BatchPoisson(g *rng.Gen, b *law.Batch, from int) int {
	words, out, means := g.Ahead(), b.Out, b.Params[0]
	i, end := from, min(len(out), from+len(words))
	for ; i < end && means[i] > 0 && means[i] < searchBelow; i++ {
		k := lookUp(means[i], words[i-from])
		if k < 0 {
			k = searchUp(Centred(words[i-from]), fast.Grow(fast.Reduce(-means[i])), means[i], 0, longestSearch)
		}
		if k < 0 {
			break
		}
		out[i] = k
	}
	g.Skip(i - from)
	return i
}
