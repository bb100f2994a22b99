package linalg

// Dissect orders the rows of s so that its Cholesky factor stays small, by the
// nested dissection of George and Liu ("An automatic nested dissection algorithm for
// irregular finite element problems", 1978). A set of rows that parts the rest in
// two goes last, and each part is treated alike. On a k × k grid the factor then has
// of the order of k² log k entries, where the band has k³.
func (s *Sparse) Dissect() []int32 {
	n := len(s.Diagonal)
	d := &dissection{Sparse: s, order: make([]int32, n), left: n, level: make([]int32, n)}
	for row := range n {
		if d.level[row] != placed {
			d.part(int32(row), 0)
		}
	}
	return d.order
}

type dissection struct {
	*Sparse
	order []int32 // filled from its end
	left  int
	level []int32 // of each row in the search under way, from 1; else 0, or placed
	found []int32
}

const placed = -1

// search lists, breadth first, the rows not yet placed that can be reached from root.
func (d *dissection) search(root int32) []int32 {
	for _, row := range d.found {
		d.level[row] = min(d.level[row], 0)
	}
	found, level := d.found[:0], d.level
	level[root], found = 1, append(found, root)
	for at := 0; at < len(found); at++ {
		row := found[at]
		for _, other := range d.Columns[d.Start[row]:d.Start[row+1]] {
			if level[other] == 0 {
				level[other], found = level[row]+1, append(found, other)
			}
		}
	}
	d.found = found
	return found
}

// part places every row that can be reached from root.
func (d *dissection) part(root int32, depth int) {
	rows := d.search(root)
	// From the farthest row, the levels are many and so each is short.
	rows = d.search(rows[len(rows)-1])
	levels := d.level[rows[len(rows)-1]]
	middle := min(d.level[rows[len(rows)/2]], levels-1)
	var rest []int32
	for _, row := range rows {
		parts := levels < 3 || depth > 60
		if d.level[row] == middle {
			for _, other := range d.Columns[d.Start[row]:d.Start[row+1]] {
				parts = parts || d.level[other] > middle
			}
		}
		if parts {
			d.left--
			d.order[d.left], d.level[row] = row, placed
		} else {
			rest = append(rest, row)
		}
	}
	for _, row := range rest {
		if d.level[row] != placed {
			d.part(row, depth+1)
		}
	}
}
