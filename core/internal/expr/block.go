package expr

import "math"

// The loops of the commonest operations. Each turn of a loop is costly in Go's
// WebAssembly, so they take eight numbers a turn, and may run past n into the
// unused part of the block.

// lane is eight numbers of a block.
type lane = [8]float64

func (x *block) lane(i int) *lane { return (*lane)(x[i&(blockSize-8):][:8]) }

func (x *block) fill(n int, k float64) {
	for i := 0; i < n; i += 8 {
		z := x.lane(i)
		z[0], z[1], z[2], z[3] = k, k, k, k
		z[4], z[5], z[6], z[7] = k, k, k, k
	}
}

func (x *block) affine(n int, a *block, k, c float64) {
	for i := 0; i < n; i += 8 {
		z, u := x.lane(i), a.lane(i)
		z[0], z[1], z[2], z[3] = float64(k*u[0])+c, float64(k*u[1])+c, float64(k*u[2])+c, float64(k*u[3])+c
		z[4], z[5], z[6], z[7] = float64(k*u[4])+c, float64(k*u[5])+c, float64(k*u[6])+c, float64(k*u[7])+c
	}
}

func (x *block) add(n int, a, b *block) {
	for i := 0; i < n; i += 8 {
		z, u, v := x.lane(i), a.lane(i), b.lane(i)
		z[0], z[1], z[2], z[3] = u[0]+v[0], u[1]+v[1], u[2]+v[2], u[3]+v[3]
		z[4], z[5], z[6], z[7] = u[4]+v[4], u[5]+v[5], u[6]+v[6], u[7]+v[7]
	}
}

func (x *block) sub(n int, a, b *block) {
	for i := 0; i < n; i += 8 {
		z, u, v := x.lane(i), a.lane(i), b.lane(i)
		z[0], z[1], z[2], z[3] = u[0]-v[0], u[1]-v[1], u[2]-v[2], u[3]-v[3]
		z[4], z[5], z[6], z[7] = u[4]-v[4], u[5]-v[5], u[6]-v[6], u[7]-v[7]
	}
}

func (x *block) mul(n int, a, b *block) {
	for i := 0; i < n; i += 8 {
		z, u, v := x.lane(i), a.lane(i), b.lane(i)
		z[0], z[1], z[2], z[3] = u[0]*v[0], u[1]*v[1], u[2]*v[2], u[3]*v[3]
		z[4], z[5], z[6], z[7] = u[4]*v[4], u[5]*v[5], u[6]*v[6], u[7]*v[7]
	}
}

func (x *block) div(n int, a, b *block) {
	for i := 0; i < n; i += 8 {
		z, u, v := x.lane(i), a.lane(i), b.lane(i)
		z[0], z[1], z[2], z[3] = u[0]/v[0], u[1]/v[1], u[2]/v[2], u[3]/v[3]
		z[4], z[5], z[6], z[7] = u[4]/v[4], u[5]/v[5], u[6]/v[6], u[7]/v[7]
	}
}

func (x *block) abs(n int, a *block) {
	for i := 0; i < n; i += 8 {
		z, u := x.lane(i), a.lane(i)
		z[0], z[1], z[2], z[3] = math.Abs(u[0]), math.Abs(u[1]), math.Abs(u[2]), math.Abs(u[3])
		z[4], z[5], z[6], z[7] = math.Abs(u[4]), math.Abs(u[5]), math.Abs(u[6]), math.Abs(u[7])
	}
}

func (x *block) sqrt(n int, a *block) {
	for i := 0; i < n; i += 8 {
		z, u := x.lane(i), a.lane(i)
		z[0], z[1], z[2], z[3] = math.Sqrt(u[0]), math.Sqrt(u[1]), math.Sqrt(u[2]), math.Sqrt(u[3])
		z[4], z[5], z[6], z[7] = math.Sqrt(u[4]), math.Sqrt(u[5]), math.Sqrt(u[6]), math.Sqrt(u[7])
	}
}

// holding returns the first n numbers of x, after copying them from a.
func (x *block) holding(n int, a *block) []float64 {
	if x != a {
		copy(x[:n], a[:n])
	}
	return x[:n]
}

// bit is 1 for true. Indexing by it chooses without a branch, which random
// arguments would mispredict half the time.
func bit(b bool) (i int) {
	if b {
		i = 1
	}
	return i
}

// decide applies an operation that compares or chooses. It makes no call, since
// a call anywhere in a function slows its loops.
func (x *block) decide(n int, o Op, a, b, c *block) {
	z, truth := x[:n], [2]float64{0, 1}
	switch o {
	case OpSign:
		for i := range z {
			z[i] = 1 - 2*truth[bit(a[i] < 0)]
		}
	case OpSigned:
		spoil := [2]float64{math.NaN(), negativeZero}
		for i := range z {
			z[i] = a[i] + spoil[bit(b[i] > 0)|bit(a[i] < -math.MaxFloat64)]
		}
	case OpLess:
		for i := range z {
			z[i] = truth[bit(a[i] < b[i])]
		}
	case OpLessEqual:
		for i := range z {
			z[i] = truth[bit(a[i] <= b[i])]
		}
	case OpAnd:
		for i := range z {
			z[i] = truth[bit(holds(a[i]))&bit(holds(b[i]))]
		}
	default:
		choices := [2]*block{c, b}
		for i := range z {
			z[i] = choices[bit(holds(a[i]))][i]
		}
	}
}

// each applies any other operation.
func (x *block) each(n int, in *instruction, a, b, c *block) {
	for i := range x[:n] {
		x[i] = apply(in.op, a[i], b[i], c[i], in.k)
	}
}

// size adds up the sizes of the first n numbers.
func (x *block) size(n int) float64 {
	sum, i := 0.0, 0
	for ; i+8 <= n; i += 8 {
		z := x.lane(i)
		sum += (math.Abs(z[0]) + math.Abs(z[1])) + (math.Abs(z[2]) + math.Abs(z[3])) +
			((math.Abs(z[4]) + math.Abs(z[5])) + (math.Abs(z[6]) + math.Abs(z[7])))
	}
	for _, z := range x[i:n] {
		sum += math.Abs(z)
	}
	return sum
}
