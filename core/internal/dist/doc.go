// Package dist holds the named univariate families, one to a file.
//
// Each file declares a law.Family and registers it. Build checks what ties the
// parameters together, picks the method and precomputes, cheaply, because a model
// builds afresh at every draw. Drawing checks nothing again. The tuned loops that
// several families share are in package kernel, and the functions behind their
// tails in package special. Package truth checks every family against mpmath.
package dist
