// Package special holds the special functions behind densities, tails and
// quantiles. Each keeps its relative accuracy far into both tails, and runs in
// bounded time whatever its parameters.
//
// gonum's mathext is not used, because it is wrong where this library must be
// right. At v0.17.0 its GammaIncReg(1e7, 9.98e6) is out by 1.4%, its
// GammaIncRegInv(5, 1e-100) by 70 orders of magnitude, its incomplete beta takes
// x alone and so loses an upper tail that depends on a tiny 1 − x, and none of
// its tails comes as a logarithm, which truncation needs. The error functions
// and the log-gamma function are those of package math.
package special
