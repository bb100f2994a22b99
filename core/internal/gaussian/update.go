package gaussian

import (
	"math"
	"slices"

	"variate/core/internal/fault"
	"variate/core/internal/linalg"
	"variate/core/internal/trace"
	"variate/core/internal/value"
)

// update is the root of X + K(z − HX + η), a draw of X given HX + η = z.
//
// With X − μ = A·e and η = N·f for normals e and f, HX − η has the root
// B = [HA, −N]. Factored as B = RQ, it gives the Cholesky factor R of the small
// matrix S = HΣHᵀ + Γ, and K = WR⁻¹ with W = [A, 0]·Qᵀ. A centred draw is then
// A·e − W·Q·(e, f), in which no term is larger than the draw: forming S or K
// would magnify rounding where observations nearly repeat each other.
type update struct {
	prior, posterior *gaussian
	kept             []int // the components of X that the result has
	pinned           []int // those of the result that are observed alone, with no noise

	h, noise matrix // H and N
	values   []float64
	r        *linalg.Factor
	q, w     matrix // w has the kept rows only

	packedQ, packedW *linalg.Packed
	draws, surprise  scratch
}

func newUpdate(prior *gaussian, h matrix, values []float64, noise *linalg.Factor, kept []int) *update {
	u := &update{prior: prior, kept: kept, h: h, noise: noise.Root(), values: values}
	ha, scale := prior.rootOf(h)
	b := linalg.New(h.Rows, u.width())
	for i := range h.Rows {
		copy(b.Row(i), ha.Row(i))
		linalg.Axpy(b.Row(i)[ha.Cols:], -1, u.noise.Row(i))
		scale[i] = math.Hypot(scale[i], noise.Scale[i])
	}
	expected := apply(h, prior.mean)
	if !finite(scale) || !finite(expected) {
		panic(fault.Arg("H", "H·X overflows; rescale H and values"))
	}
	blur := max(prior.blur, noise.Blur)
	r, q := linalg.LQ(b, scale, blur, linalg.ByLength)
	u.r, u.q = r, q.Matrix()
	surprise := u.reconcile(expected)

	wt := linalg.New(r.Rank(), h.Cols)
	prior.root.push(wt, u.q)
	u.w = wt.Take(linalg.Count(wt.Rows), kept).T()
	u.packedQ, u.packedW = linalg.Pack(u.q, nil), linalg.Pack(u.w, nil)

	// Each independent observation that noise does not account for removes a dimension.
	rank := prior.rank - max(r.Rank()-noise.Rank(), 0)
	n := &gaussian{mean: linalg.Pick(prior.mean, kept), root: u, rank: max(min(rank, len(kept)), 0),
		scale: linalg.Pick(prior.scale, kept), blur: blur, record: u.record}
	for i := range kept {
		n.mean[i] += linalg.Dot(u.w.Row(i), surprise)
		n.scale[i] = max(n.scale[i], linalg.Norm(u.w.Row(i)))
	}
	if u.posterior = n; len(kept) == h.Cols {
		u.pin()
	}
	return u
}

// pin sets each component that is observed alone, with no noise, to its value.
// Where other observations all but fix it, as on a smooth kernel, the update alone
// would meet it only as closely as the prior's rank was judged.
func (u *update) pin() {
	mean := u.posterior.mean
	for i, z := range u.values {
		row := u.h.Row(i)
		j := slices.IndexFunc(row, func(x float64) bool { return x != 0 })
		if j < 0 || linalg.Norm(row[j+1:]) > 0 || linalg.Norm(u.noise.Row(i)) > 0 {
			continue
		}
		if x := z / row[j]; !slices.Contains(u.pinned, j) {
			mean[j], u.pinned = x, append(u.pinned, j)
		} else if math.Abs(x-mean[j]) > 8*linalg.Resolution*(math.Abs(x)+u.prior.scale[j]) {
			panic(contradiction(fault.Sprintf("values[%v]", i), z, mean[j]*row[j]).With("index", i))
		}
	}
}

func contradiction(name string, x, implied float64) *fault.Error {
	return fault.Arg("values", "%v = %v contradicts the distribution and the other values, which fix it at %v; correct it, leave it out, or observe with noise", name, x, implied)
}

// lostToRounding refuses a value that the distribution may well allow, but by less
// variance than doubles can hold. Noise of the given variance would serve.
func lostToRounding(name string, x, implied, variance float64) *fault.Error {
	noise := math.Pow10(int(math.Ceil(math.Log10(variance) - 0.01)))
	return fault.Arg("values", "%v = %v cannot be met because of rounding: the other values leave it less variance than double precision can hold, and put it at %v. Add noise: %v, or more if the values are not exact",
		name, x, implied, fault.Short(noise)).With("noise", noise)
}

// reconcile returns R⁻¹(z − Hμ), and refuses values that cannot all hold.
func (u *update) reconcile(expected []float64) []float64 {
	// Hμ may have cancelled, and so be less exact than its own size suggests.
	r := *u.r
	r.Scale = clone(r.Scale)
	for _, i := range r.Order[r.Rank():] {
		for j, x := range u.h.Row(i) {
			r.Scale[i] += math.Abs(x*u.prior.mean[j]) * (0x1p-52 / r.Blur)
		}
	}
	surprise, off, implied := r.Whiten(u.values, expected)
	if off < 0 {
		return surprise
	}
	// Rounding, and not the law, made the prior singular if the pivots fade away before
	// they stop, as a smooth kernel's do. It may have if the miss is within the square
	// root of rounding.
	doubtful := math.Abs(u.values[off]-implied) < 1e-5*r.Scale[off]
	for i, row := range r.Order[:r.Rank()] {
		doubtful = doubtful || r.L.At(i, i) < 1e-3*r.Scale[row]
	}
	name := fault.Sprintf("values[%v]", off)
	refusal := contradiction(name, u.values[off], implied)
	if scale := slices.Max(r.Scale); doubtful && u.prior.rank < u.h.Cols {
		refusal = lostToRounding(name, u.values[off], implied, max(1e-12, 16*r.Blur*r.Blur)*scale*scale)
	}
	panic(refusal.With("index", off))
}

// doubt warns of a value that is met, but by so little variance that the rounding in a
// nearly singular covariance shows in the result.
func (u *update) doubt() value.Object {
	for i, row := range u.r.Order[:u.r.Rank()] {
		if f := u.prior.factor; u.r.L.At(i, i) < 3e-7*u.r.Scale[row] && u.prior.stated.Data != nil && f != nil && (f.Singular() || !f.Definite()) {
			return value.Of("warning", fault.Sprintf("the other values leave values[%v] less than 1e-13 of its variance, so rounding may spoil the result; add noise of 1e-12 of that variance or more", row))
		}
	}
	return nil
}

func (u *update) width() int { return u.prior.root.width() + u.noise.Cols }

func (u *update) push(out, z matrix) {
	x, surprise := u.draws.matrix(z.Rows, u.h.Cols), u.surprise.matrix(z.Rows, u.q.Rows)
	u.prior.root.push(x, z)
	u.packedQ.Apply(surprise, z)
	u.packedW.Apply(out, surprise)
	for i := range z.Rows {
		from, to := x.Row(i), out.Row(i)
		for j, component := range u.kept {
			to[j] = from[component] - to[j]
		}
		for _, j := range u.pinned {
			to[j] = 0
		}
	}
}

func (u *update) pull(h matrix) matrix {
	if u.pinned != nil {
		h.Data = clone(h.Data)
	}
	whole := linalg.New(h.Rows, u.h.Cols)
	for i := range h.Rows {
		for _, j := range u.pinned {
			h.Row(i)[j] = 0
		}
		to := whole.Row(i)
		for j, x := range h.Row(i) {
			to[u.kept[j]] = x
		}
	}
	hw := h.Times(u.w) // first, so that h can be freed while a long chain is followed
	ha, pulled := u.prior.root.pull(whole), hw.TimesT(u.q.T())
	linalg.Scale(pulled.Data, -1)
	for i := range ha.Rows {
		linalg.Axpy(pulled.Row(i), 1, ha.Row(i))
	}
	return pulled
}

// record shows a draw as the textbook has it: value = prior + K·residual.
func (u *update) record(t *trace.Log, z, _ []float64) {
	x := clone(u.prior.mean)
	centred := linalg.New(1, len(x))
	u.prior.root.push(centred, linalg.AsRow(z))
	linalg.Axpy(x, 1, centred.Data)
	noise := apply(u.noise, z[u.prior.root.width():])
	residual := clone(u.values)
	linalg.Axpy(residual, -1, apply(u.h, x))
	linalg.Axpy(residual, 1, noise)
	t.Step("z", z, "prior", x, "noise", noise, "residual", residual)
}

// showGain gives K. An observation that repeats others has a column of zeros.
func (u *update) showGain() value.Object {
	gain := linalg.New(u.w.Rows, u.h.Rows)
	for i := range gain.Rows {
		row := clone(u.w.Row(i))
		u.r.Backward(row)
		for j, x := range row {
			gain.Row(i)[u.r.Order[j]] = x
		}
	}
	return value.Of("gain", rows(gain))
}
