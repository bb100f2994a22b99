package expr

import (
	"math"

	"variate/core/internal/fast"
	"variate/core/internal/special"
)

// Op is an operation on up to three numbers, a, b and c, and a constant k.
type Op uint8

// The operations.
const (
	OpConst  Op = iota // k
	OpVar              // the variable of index k
	OpAffine           // k·a + offset; in programs only
	OpCall             // the node's Callee
	OpAdd
	OpSub
	OpMul
	OpDiv
	OpPow
	OpMod
	OpMin
	OpMax
	OpAtan2
	OpChoose
	OpLogChoose
	OpChooseSign
	OpLogBeta
	OpIf // b where a holds, else c

	OpLess // OpLess to OpOr give 0 or 1
	OpLessEqual
	OpEqual
	OpAnd
	OpOr

	OpSign      // −1 where a < 0, else 1
	OpTimes     // a·b, but 0 where a is 0
	OpEither    // a where it is finite, else b
	OpSigned    // the log of a number whose size is e^a and whose sign is b
	OpLogSum    // log|e^a + c·e^b| for c = ±1
	OpSumSign   // the sign of that sum
	OpPolygamma // derivative k+1 of log Γ
	OpSin
	OpCos

	OpExp // from here on, the functions in unary
	OpLog
	OpSqrt
	OpAbs
	OpFloor
	OpCeil
	OpRound
	OpTrunc
	OpLog1p
	OpExpm1
	OpLog2
	OpLog10
	OpTan
	OpAsin
	OpAcos
	OpAtan
	OpSinh
	OpCosh
	OpTanh
	OpAsinh
	OpAcosh
	OpAtanh
	OpGamma
	OpLogGamma
	OpGammaSign
	OpErf
	OpErfc
	OpPnorm
	OpLogPnorm
	OpQnorm

	opCount
)

var unary = [...]func(float64) float64{
	OpExp: fast.Exp, OpLog: fast.Log, OpSqrt: math.Sqrt, OpAbs: math.Abs,
	OpFloor: math.Floor, OpCeil: math.Ceil, OpRound: math.RoundToEven, OpTrunc: math.Trunc,
	OpLog1p: math.Log1p, OpExpm1: math.Expm1, OpLog2: math.Log2, OpLog10: log10,
	OpTan:  math.Tan,
	OpAsin: math.Asin, OpAcos: math.Acos, OpAtan: math.Atan,
	OpSinh: math.Sinh, OpCosh: math.Cosh, OpTanh: math.Tanh,
	OpAsinh: math.Asinh, OpAcosh: math.Acosh, OpAtanh: math.Atanh,
	OpGamma: math.Gamma, OpLogGamma: special.LogGamma, OpGammaSign: gammaSign,
	OpErf: math.Erf, OpErfc: math.Erfc,
	OpPnorm: special.NormalCDF, OpLogPnorm: special.NormalLogCDF, OpQnorm: special.NormalQuantile,
}

// apply defines the operations. The loops in program.go give the same bits.
func apply(o Op, a, b, c, k float64) float64 {
	switch o {
	case OpAdd:
		return a + b
	case OpSub:
		return a - b
	case OpMul:
		return a * b
	case OpDiv:
		return a / b
	case OpPow:
		return pow(a, b)
	case OpMod:
		return mod(a, b)
	case OpMin:
		return min(a, b)
	case OpMax:
		return max(a, b)
	case OpAtan2:
		return math.Atan2(a, b)
	case OpChoose:
		return choose(a, b)
	case OpLogChoose:
		size, _ := logChoose(a, b)
		return size
	case OpChooseSign:
		_, sign := logChoose(a, b)
		return sign
	case OpLogBeta:
		return logBeta(a, b)
	case OpIf:
		return pick(holds(a), b, c)
	case OpLess:
		return pick(a < b, 1, 0)
	case OpLessEqual:
		return pick(a <= b, 1, 0)
	case OpEqual:
		return pick(a == b, 1, 0)
	case OpAnd:
		return pick(holds(a) && holds(b), 1, 0)
	case OpOr:
		return pick(holds(a) || holds(b), 1, 0)
	case OpSign:
		return pick(a < 0, -1, 1)
	case OpTimes:
		return pick(a == 0, 0, a*b)
	case OpEither:
		return pick(finite(a), a, b)
	case OpSigned:
		return signed(a, b)
	case OpLogSum:
		return logSum(a, b, c)
	case OpSumSign:
		return pick(a >= b, 1, c)
	case OpSin, OpCos:
		x := [1]float64{a}
		waves(x[:], o)
		return x[0]
	case OpPolygamma:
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
