package core_test

import (
	"testing"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/blas/gonum"

	_ "variate/core"
)

func TestImportingLeavesTheProgramsBLASAlone(t *testing.T) {
	if _, own := blas64.Implementation().(gonum.Implementation); !own {
		t.Errorf("the program's BLAS is a %T", blas64.Implementation())
	}
}
