package numeric

import (
	"math"
	"math/bits"
)

// Hartley is the discrete Hartley transform of one length, a power of two:
// H[k] = Σ x[j]·(cos + sin)(2πjk/n). It is Fourier's transform kept real, its own
// inverse but for a factor n, and the same as Fourier's on an even sequence.
//
// Two sequences go through one complex transform of radix 4. gonum's takes about
// five times as long in WebAssembly, and adds 7 KB to the download.
type Hartley struct {
	line  []float64
	work  []complex128
	turns [][]complex128 // for each stage of length m, e^(−2πij/m) for j < m/4
	place []int32        // where the stages leave each frequency
}

// NewHartley prepares for the length n.
func NewHartley(n int) *Hartley {
	h := &Hartley{line: make([]float64, n), work: make([]complex128, n), place: make([]int32, n)}
	for k := range h.place {
		h.place[k] = int32(bits.Reverse64(uint64(k)) >> (65 - bits.Len(uint(n))))
	}
	for m := n; m > 4; m /= 4 {
		turns := make([]complex128, m/4)
		for j := range turns {
			angle := 2 * math.Pi * float64(j) / float64(m)
			turns[j] = complex(math.Cos(angle), -math.Sin(angle))
		}
		h.turns = append(h.turns, turns)
	}
	return h
}

// Lines transforms count sequences, which load writes in turn. It keeps the first
// terms of each: term k of sequence i goes to out[i·between + k·within].
func (h *Hartley) Lines(count int, load func(i int, x []float64), terms int, out []float64, between, within int) {
	line, work := h.line, h.work[:len(h.line)]
	for i := 0; i < count; i += 2 {
		load(i, line)
		for j, x := range line {
			work[j] = complex(x, 0)
		}
		second := out[i*between:] // with no partner, it is written and then overwritten
		if i+1 < count {
			second = out[(i+1)*between:]
			load(i+1, line)
			for j, x := range line {
				work[j] = complex(real(work[j]), x)
			}
		}
		m := len(work)
		for _, turns := range h.turns {
			butterflies(work, turns)
			m /= 4
		}
		lastButterflies(work, m)
		h.separate(out[i*between:], second, terms, within)
	}
}

// separate reads the transforms of the real and the imaginary part off F[k] and F[−k].
func (h *Hartley) separate(first, second []float64, terms, within int) {
	work, place, last := h.work, h.place, len(h.place)-1
	for k, at := range place[:terms] {
		f, g := work[at], work[place[-k&last]]
		p, q := real(f)+imag(g), real(g)-imag(f)
		second[k*within] = (p - q) * 0.5
		first[k*within] = (p + q) * 0.5
	}
}

// butterflies is two stages of decimation in frequency, on every block of 4·len(turns).
func butterflies(x, turns []complex128) {
	for n := len(turns); len(x) > 0; x = x[4*n:] {
		a, b, c, d := x[:n], x[n:][:n], x[2*n:][:n], x[3*n:][:n]
		for j, w := range turns {
			p, q, r, s := a[j]+c[j], a[j]-c[j], b[j]+d[j], b[j]-d[j]
			s = complex(imag(s), -real(s))
			square := w * w
			a[j], b[j] = p+r, (p-r)*square
			c[j], d[j] = (q+s)*w, (q-s)*(square*w)
		}
	}
}

// lastButterflies finishes blocks of length m ≤ 4, which need no multiplication.
func lastButterflies(x []complex128, m int) {
	for ; m == 4 && len(x) >= 4; x = x[4:] {
		p, q, r, s := x[0]+x[2], x[0]-x[2], x[1]+x[3], x[1]-x[3]
		s = complex(imag(s), -real(s))
		x[0], x[1], x[2], x[3] = p+r, p-r, q+s, q-s
	}
	for ; m == 2 && len(x) >= 2; x = x[2:] {
		x[0], x[1] = x[0]+x[1], x[0]-x[1]
	}
}
