package check

import "variate/core/internal/rng"

// Condition is one of the three conditions of Hull and Dobell.
type Condition struct {
	Name, Text string
	Holds      bool
}

// HullDobell gives the conditions under which, and only under which, a linear
// congruential generator has period m from every seed (Hull and Dobell, 1962).
func HullDobell(k rng.Congruence) (fullPeriod bool, conditions [3]Condition) {
	// Every prime of m divides a − 1 exactly when m divides (a − 1)^64, so m need
	// not be factored.
	less := k.A - 1
	if k.A == 0 {
		less = k.M - 1
	}
	power := less
	for range 6 {
		square := rng.Congruence{A: power, M: k.M}
		power = square.Step(power)
	}
	coprime, primes, four := k.Coprime(k.C), power == 0, k.M%4 != 0 || less%4 == 0
	return coprime && primes && four, [3]Condition{
		{"coprime", "c and m have no common factor", coprime},
		{"prime-factors", "every prime factor of m divides a − 1", primes},
		{"multiple-of-four", "if 4 divides m, then 4 divides a − 1", four},
	}
}
