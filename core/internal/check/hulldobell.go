package check

import "variate/core/internal/rng"

// HullDobell reports which of these hold: c and m are coprime; every prime of m
// divides a − 1; and 4 divides a − 1 if it divides m. The generator has period m
// exactly when all do (Hull and Dobell, 1962).
func HullDobell(k rng.Congruence) [3]bool {
	less := k.A - 1
	if k.A == 0 {
		less = k.M - 1
	}
	// Every prime of m divides a − 1 exactly when m divides (a − 1)^64, so m need
	// not be factored.
	power := less
	for range 6 {
		square := rng.Congruence{A: power, M: k.M}
		power = square.Step(power)
	}
	return [3]bool{k.Coprime(k.C), power == 0, k.M%4 != 0 || less%4 == 0}
}
