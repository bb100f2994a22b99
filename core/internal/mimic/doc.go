// Package mimic draws as R and as NumPy's Generator do, so that a seed gives
// those programs' own numbers. Each sampler follows its paper, with the choices
// of constants and of the order of uniforms that the program makes; they are held
// to stored output by scripts/truth/programs.py. None is tuned: package kernel has
// faster samplers of the same laws.
package mimic

// polynomial is c[0] + c[1]·x + c[2]·x² + …
func polynomial(x float64, c ...float64) (sum float64) {
	for i := len(c) - 1; i >= 0; i-- {
		sum = sum*x + c[i]
	}
	return sum
}
