package numeric

// NelderMead seeks a minimum of f in one or two dimensions by the simplex method
// of Nelder and Mead (1965), from start and with first strides of step. A
// coordinate whose step is 0 stays as it is, and only the second may. f may be
// +Inf, but not NaN. The search ends when the simplex is level to within tolerance.
func NelderMead(f func(x [2]float64) float64, start, step [2]float64, tolerance float64) (at [2]float64, least float64) {
	type vertex struct {
		x [2]float64
		y float64
	}
	// along goes from a towards b, by a share of the way.
	along := func(a, b [2]float64, share float64) vertex {
		x := [2]float64{a[0] + share*(b[0]-a[0]), a[1] + share*(b[1]-a[1])}
		return vertex{x, f(x)}
	}
	simplex := []vertex{{start, f(start)}, along(start, [2]float64{start[0] + step[0], start[1]}, 1)}
	if step[1] != 0 {
		simplex = append(simplex, along(start, [2]float64{start[0], start[1] + step[1]}, 1))
	}
	last := len(simplex) - 1
	for round, level := 0, 0; ; round++ {
		for _, i := range [...]int{1, last, 1} {
			if simplex[i].y < simplex[i-1].y {
				simplex[i], simplex[i-1] = simplex[i-1], simplex[i]
			}
		}
		best, next, worst := simplex[0], simplex[last-1], simplex[last]
		// Once is not enough, since a simplex astride the minimum is level too.
		if !(worst.y-best.y > tolerance) {
			level++
		}
		if level == 2 || round == 50*last {
			return best.x, best.y
		}
		centre := [2]float64{best.x[0]/2 + next.x[0]/2, best.x[1]/2 + next.x[1]/2}
		moved := along(centre, worst.x, -1)
		if moved.y < best.y {
			if further := along(centre, worst.x, -2); further.y < moved.y {
				moved = further
			}
		} else if moved.y >= next.y {
			share := 0.5
			if moved.y < worst.y {
				share = -0.5
			}
			if moved = along(centre, worst.x, share); moved.y >= worst.y && last == 2 {
				simplex[1], moved = along(best.x, next.x, 0.5), along(best.x, worst.x, 0.5)
			}
		}
		simplex[last] = moved
	}
}
