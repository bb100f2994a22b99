package linalg

// A tile of the product is 4 rows of the matrix by 3 vectors. Its 12 sums and 3
// inputs fill the 16 floating-point registers that Go's WebAssembly has, so each
// number loaded serves three or four multiplications.
const (
	tileRows    = 4
	tileVectors = 3
)

// Four columns of a tile's rows, and four entries of its vectors, both column
// by column. Arrays spare the inner loop its bounds checks.
type (
	block = [4 * tileRows]float64
	strip = [4 * tileVectors]float64
)

// panel is tileRows rows, without their leading and trailing blocks of zeros.
// That halves the work for a triangle, and leaves little for a band.
type panel struct {
	first  int
	blocks []block
}

// Packed is a matrix laid out to be applied to many vectors. Each result is
// summed in the order of the columns whatever its place in a tile, so it does
// not depend on how the vectors are batched.
type Packed struct {
	cols   int
	order  []int
	panels []panel
	strips []strip // the vectors in hand
}

// Pack lays out m. Row i gives entry order[i] of a result; nil keeps the order.
func Pack(m Matrix, order []int) *Packed {
	if order == nil {
		order = Count(m.Rows)
	}
	p := &Packed{cols: m.Cols, order: order, strips: make([]strip, (m.Cols+3)/4)}
	for top := 0; top < m.Rows; top += tileRows {
		height := min(tileRows, m.Rows-top)
		first, end := m.Cols, 0
		for i := range height {
			row := m.Row(top + i)
			lo, hi := 0, m.Cols
			for lo < first && row[lo] == 0 {
				lo++
			}
			for hi > end && row[hi-1] == 0 {
				hi--
			}
			first, end = lo, hi
		}
		first = min(first, end) &^ 3
		blocks := make([]block, (end-first+3)/4)
		for i := range height {
			for j, x := range m.Row(top + i)[first:end] {
				blocks[j>>2][(j&3)*tileRows+i] = x
			}
		}
		p.panels = append(p.panels, panel{first / 4, blocks})
	}
	return p
}

// Apply sets each row of out to the matrix times that row of in. Entries of in
// beyond the matrix's width are ignored.
func (p *Packed) Apply(out, in Matrix) {
	if p.cols > 0 && p.cols <= 4 {
		p.applyNarrow(out, in)
		return
	}
	var sums strip
	for top := 0; top < out.Rows; top += tileVectors {
		// Spare places repeat the last vector.
		second, third := min(top+1, out.Rows-1), min(top+2, out.Rows-1)
		p.load(in.row(top), in.row(second), in.row(third))
		x, y, z := out.row(top), out.row(second), out.row(third)
		for i, to := range p.order {
			if i&3 == 0 {
				rows := &p.panels[i>>2]
				tile(&sums, rows.blocks, p.strips[rows.first:])
			}
			at := (i & 3) * tileVectors
			x[to], y[to], z[to] = sums[at], sums[at+1], sums[at+2]
		}
	}
}

// applyNarrow serves a matrix one block wide, for which a tile would cost more
// than it saves. The zeros that pad the block meet the last entry again.
func (p *Packed) applyNarrow(out, in Matrix) {
	second, third, fourth := min(1, p.cols-1), min(2, p.cols-1), p.cols-1
	for i, to := range p.order {
		var a, b, c, d float64
		if blocks := p.panels[i>>2].blocks; len(blocks) > 0 {
			m := blocks[0][i&3:]
			a, b, c, d = m[0], m[tileRows], m[2*tileRows], m[3*tileRows]
		}
		x, y := in.Data, out.Data
		for at := 0; to < len(y); at, to = at+in.Cols, to+out.Cols {
			y[to] = a*x[at] + b*x[at+second] + c*x[at+third] + d*x[at+fourth]
		}
	}
}

func (p *Packed) load(x, y, z []float64) {
	strips := p.strips
	for j := range p.cols {
		s, at := &strips[j>>2], (j&3)*tileVectors
		s[at], s[at+1], s[at+2] = x[j], y[j], z[j]
	}
}

// Solve is Apply for the inverse of an upper triangle with no 0 on its diagonal,
// by back substitution. Entry i of a solution goes to place order[i].
func (p *Packed) Solve(out, in Matrix) {
	var sums strip
	for top := 0; top < out.Rows; top += tileVectors {
		second, third := min(top+1, out.Rows-1), min(top+2, out.Rows-1)
		p.load(in.row(top), in.row(second), in.row(third))
		outX, outY, outZ := out.row(top), out.row(second), out.row(third)
		for k := len(p.panels) - 1; k >= 0; k-- {
			blocks, s := p.panels[k].blocks, &p.strips[k]
			tile(&sums, blocks[1:], p.strips[k+1:])
			corner, height := &blocks[0], min(tileRows, p.cols-k*tileRows)
			for i := height - 1; i >= 0; i-- {
				at := i * tileVectors
				x, y, z := s[at]-sums[at], s[at+1]-sums[at+1], s[at+2]-sums[at+2]
				for j := i + 1; j < height; j++ {
					a, known := corner[j*tileRows+i], j*tileVectors
					x, y, z = x-a*s[known], y-a*s[known+1], z-a*s[known+2]
				}
				pivot, to := corner[i*tileRows+i], p.order[k*tileRows+i]
				x, y, z = x/pivot, y/pivot, z/pivot
				s[at], s[at+1], s[at+2] = x, y, z
				outX[to], outY[to], outZ[to] = x, y, z
			}
		}
	}
}

// tile multiplies one panel by the vectors in hand. It is unrolled because a
// turn of the loop costs as much as a column's arithmetic.
func tile(sums *strip, blocks []block, strips []strip) {
	var ax, ay, az, bx, by, bz, cx, cy, cz, dx, dy, dz float64
	strips = strips[:len(blocks)]
	for k := range blocks {
		m, s := &blocks[k], &strips[k]
		x, y, z := s[0], s[1], s[2]
		ax, ay, az = ax+m[0]*x, ay+m[0]*y, az+m[0]*z
		bx, by, bz = bx+m[1]*x, by+m[1]*y, bz+m[1]*z
		cx, cy, cz = cx+m[2]*x, cy+m[2]*y, cz+m[2]*z
		dx, dy, dz = dx+m[3]*x, dy+m[3]*y, dz+m[3]*z
		x, y, z = s[3], s[4], s[5]
		ax, ay, az = ax+m[4]*x, ay+m[4]*y, az+m[4]*z
		bx, by, bz = bx+m[5]*x, by+m[5]*y, bz+m[5]*z
		cx, cy, cz = cx+m[6]*x, cy+m[6]*y, cz+m[6]*z
		dx, dy, dz = dx+m[7]*x, dy+m[7]*y, dz+m[7]*z
		x, y, z = s[6], s[7], s[8]
		ax, ay, az = ax+m[8]*x, ay+m[8]*y, az+m[8]*z
		bx, by, bz = bx+m[9]*x, by+m[9]*y, bz+m[9]*z
		cx, cy, cz = cx+m[10]*x, cy+m[10]*y, cz+m[10]*z
		dx, dy, dz = dx+m[11]*x, dy+m[11]*y, dz+m[11]*z
		x, y, z = s[9], s[10], s[11]
		ax, ay, az = ax+m[12]*x, ay+m[12]*y, az+m[12]*z
		bx, by, bz = bx+m[13]*x, by+m[13]*y, bz+m[13]*z
		cx, cy, cz = cx+m[14]*x, cy+m[14]*y, cz+m[14]*z
		dx, dy, dz = dx+m[15]*x, dy+m[15]*y, dz+m[15]*z
	}
	*sums = strip{ax, ay, az, bx, by, bz, cx, cy, cz, dx, dy, dz}
}
