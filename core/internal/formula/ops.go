package formula

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/special"
)

// op is an operation on up to three numbers, a, b and c, and a constant k.
type op uint8

const (
	opConst  op = iota // k
	opVar              // the variable of index k
	opAffine           // k·a + offset; in programs only
	opAdd
	opSub
	opMul
	opDiv
	opPow
	opMod
	opMin
	opMax
	opAtan2
	opChoose
	opLogChoose
	opChooseSign
	opLogBeta
	opIf // b where a holds, else c

	opLess // opLess to opOr give 0 or 1
	opLessEqual
	opEqual
	opAnd
	opOr

	opSign      // −1 where a < 0, else 1
	opTimes     // a·b, but 0 where a is 0
	opEither    // a where it is finite, else b
	opSigned    // the log of a number whose size is e^a and whose sign is b
	opLogSum    // log|e^a + c·e^b| for c = ±1
	opSumSign   // the sign of that sum
	opPolygamma // derivative k+1 of log Γ
	opSin
	opCos

	opExp // from here on, the functions in unary
	opLog
	opSqrt
	opAbs
	opFloor
	opCeil
	opRound
	opTrunc
	opLog1p
	opExpm1
	opLog2
	opLog10
	opTan
	opAsin
	opAcos
	opAtan
	opSinh
	opCosh
	opTanh
	opAsinh
	opAcosh
	opAtanh
	opGamma
	opLogGamma
	opGammaSign
	opErf
	opErfc
	opPnorm
	opLogPnorm
	opQnorm
)

var unary = [...]func(float64) float64{
	opExp: fast.Exp, opLog: fast.Log, opSqrt: math.Sqrt, opAbs: math.Abs,
	opFloor: math.Floor, opCeil: math.Ceil, opRound: math.RoundToEven, opTrunc: math.Trunc,
	opLog1p: math.Log1p, opExpm1: math.Expm1, opLog2: math.Log2, opLog10: log10,
	opTan:  math.Tan,
	opAsin: math.Asin, opAcos: math.Acos, opAtan: math.Atan,
	opSinh: math.Sinh, opCosh: math.Cosh, opTanh: math.Tanh,
	opAsinh: math.Asinh, opAcosh: math.Acosh, opAtanh: math.Atanh,
	opGamma: math.Gamma, opLogGamma: special.LogGamma, opGammaSign: gammaSign,
	opErf: math.Erf, opErfc: math.Erfc,
	opPnorm: special.NormalCDF, opLogPnorm: special.NormalLogCDF, opQnorm: special.NormalQuantile,
}

// apply defines the operations. The loops in program.go give the same bits.
func apply(o op, a, b, c, k float64) float64 {
	switch o {
	case opAdd:
		return a + b
	case opSub:
		return a - b
	case opMul:
		return a * b
	case opDiv:
		return a / b
	case opPow:
		return pow(a, b)
	case opMod:
		return mod(a, b)
	case opMin:
		return min(a, b)
	case opMax:
		return max(a, b)
	case opAtan2:
		return math.Atan2(a, b)
	case opChoose:
		return choose(a, b)
	case opLogChoose:
		size, _ := logChoose(a, b)
		return size
	case opChooseSign:
		_, sign := logChoose(a, b)
		return sign
	case opLogBeta:
		return logBeta(a, b)
	case opIf:
		return pick(holds(a), b, c)
	case opLess:
		return pick(a < b, 1, 0)
	case opLessEqual:
		return pick(a <= b, 1, 0)
	case opEqual:
		return pick(a == b, 1, 0)
	case opAnd:
		return pick(holds(a) && holds(b), 1, 0)
	case opOr:
		return pick(holds(a) || holds(b), 1, 0)
	case opSign:
		return pick(a < 0, -1, 1)
	case opTimes:
		return pick(a == 0, 0, a*b)
	case opEither:
		return pick(finite(a), a, b)
	case opSigned:
		return signed(a, b)
	case opLogSum:
		return logSum(a, b, c)
	case opSumSign:
		return pick(a >= b, 1, c)
	case opSin, opCos:
		x := [1]float64{a}
		waves(x[:], o)
		return x[0]
	case opPolygamma:
		return polygamma(k, a)
	default:
		return unary[o](a)
	}
}

func pick(first bool, a, b float64) float64 {
	if first {
		return a
	}
	return b
}

// holds is the truth of a number: neither 0 nor NaN.
func holds(x float64) bool { return math.Abs(x) > 0 }

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func whole(x float64) bool { return x == math.Floor(x) && finite(x) }

func signed(size, sign float64) float64 {
	if sign > 0 || size < -math.MaxFloat64 {
		return size
	}
	return math.NaN()
}

func logSum(a, b, sign float64) float64 {
	if a < b {
		a, b = b, a
	}
	switch gap := b - a; {
	case b < -math.MaxFloat64, a == b && sign > 0 && !finite(a):
		return a
	case sign > 0:
		return a + fast.Log(1+fast.Exp(gap))
	case finite(a) && -gap <= 0x1p-50*math.Abs(a):
		// The terms differ by no more than the rounding of their logs, which
		// must not make a density negative at the end of its support.
		return math.Inf(-1)
	default:
		return a + fast.Log(sign*math.Expm1(gap))
	}
}
