// Package truth checks every family against values computed with mpmath. It is
// all tests.
//
// testdata holds one table a family, written by the scripts in scripts/truth. A
// line is one of these, and belongs to the law above it:
//
//	law SPEC-AS-JSON
//	moments MEAN VARIANCE
//	quantile P X
//	isf P X
//	at X LOGPDF PDF CDF SF
//	logcdf X LOGPDF LOGCDF
//	logsf X LOGPDF LOGSF
package truth
