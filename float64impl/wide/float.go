// Package wide provides floating-point numbers with the 53-bit mantissa of a
// float64 and an exponent that reaches about 10^±161000000.
//
// Every operation rounds once, to nearest, exactly as float64 arithmetic does
// within its normal range, so its relative error is at most u = 2^-53. There
// are no subnormal numbers, infinities or negative zero. A result that does not
// exist, or whose exponent passes [MaxExp], is NaN, and NaN spreads to every
// result computed from it.
package wide

import (
	"cmp"
	"math"
	"math/big"
)

// MaxExp bounds the magnitude of a Float's binary exponent.
const MaxExp = 1 << 29

const (
	fracBits = 52
	expMask  = 0x7ff
	halfBias = 1022 // the exponent field of a float64 in [0.5, 1)
)

// Float is the number frac × 2^exp. The zero value is 0, and each number has one
// representation, so == compares values.
type Float struct {
	frac float64 // 0, NaN, or of magnitude in [0.5, 1)
	exp  int
}

// Of returns x as a Float. An infinity becomes NaN.
func Of(x float64) Float { return New(x, 0) }

// New returns mantissa × 2^exp, for a mantissa of any size.
func New(mantissa float64, exp int) Float {
	exp = min(max(exp, -2*MaxExp), 2*MaxExp)
	if math.Abs(mantissa) < 0x1p-1022 {
		mantissa, exp = mantissa*0x1p64, exp-64
	}
	return normalize(mantissa, exp)
}

// FromBig returns the Float nearest to x.
func FromBig(x *big.Float) Float {
	var mantissa big.Float
	exp := x.MantExp(&mantissa)
	frac, _ := mantissa.Float64()
	return New(frac, exp)
}

// FromRat returns the Float nearest to x.
func FromRat(x *big.Rat) Float {
	if p, q := x.Num(), x.Denom(); max(p.BitLen(), q.BitLen()) <= fracBits+1 {
		return Of(float64(p.Int64()) / float64(q.Int64()))
	}
	return FromBig(new(big.Float).SetPrec(fracBits + 1).SetRat(x))
}

func nan() Float { return Float{frac: math.NaN()} }

// normalize returns x × 2^exp, for an x that is not subnormal.
func normalize(x float64, exp int) Float {
	bits := math.Float64bits(x)
	field := int(bits >> fracBits & expMask)
	exp += field - halfBias
	switch {
	case field == 0:
		return Float{}
	case field == expMask || exp > MaxExp || exp < -MaxExp:
		return nan()
	}
	return Float{math.Float64frombits(bits&^(expMask<<fracBits) | halfBias<<fracBits), exp}
}

// powerOfTwo returns 2^exp, for an exp in float64's normal range.
func powerOfTwo(exp int) float64 {
	return math.Float64frombits(uint64(exp+halfBias+1) << fracBits)
}

// Frexp returns the mantissa and the exponent: x = frac × 2^exp, with |frac| in
// [0.5, 1), or both 0.
func (x Float) Frexp() (frac float64, exp int) { return x.frac, x.exp }

// Float64 returns the float64 nearest to x, and whether it equals x. It does not
// when x is NaN, overflows, or loses digits to underflow.
func (x Float) Float64() (value float64, exact bool) {
	if x.exp > -halfBias && x.exp <= halfBias {
		return x.frac * powerOfTwo(x.exp), !x.IsNaN()
	}
	value = math.Ldexp(x.frac, x.exp)
	return value, Of(value) == x
}

// Big returns x exactly, or nil if x is NaN.
func (x Float) Big() *big.Float {
	if x.IsNaN() {
		return nil
	}
	z := big.NewFloat(x.frac)
	return z.SetMantExp(z, x.exp)
}

// IsNaN reports whether x is not a number.
func (x Float) IsNaN() bool { return math.IsNaN(x.frac) }

// IsZero reports whether x is 0.
func (x Float) IsZero() bool { return x.frac == 0 }

// Sign returns -1, 0 or 1. The sign of NaN is 0.
func (x Float) Sign() int {
	switch {
	case x.frac > 0:
		return 1
	case x.frac < 0:
		return -1
	}
	return 0
}

// Cmp returns -1, 0 or 1 as x is less than, equal to or greater than y. As in
// [cmp.Compare], NaN is less than every number.
func (x Float) Cmp(y Float) int {
	if x.exp != y.exp && x.frac*y.frac > 0 {
		return x.Sign() * cmp.Compare(x.exp, y.exp)
	}
	return cmp.Compare(x.frac, y.frac)
}

// Neg returns -x.
func (x Float) Neg() Float { return Float{0 - x.frac, x.exp} }

// Abs returns |x|.
func (x Float) Abs() Float { return Float{math.Abs(x.frac), x.exp} }

// Ldexp returns x × 2^exp.
func (x Float) Ldexp(exp int) Float {
	return normalize(x.frac, x.exp+min(max(exp, -2*MaxExp-1), 2*MaxExp+1))
}

// Mul returns x × y.
func (x Float) Mul(y Float) Float { return normalize(x.frac*y.frac, x.exp+y.exp) }

// Quo returns x / y, which is NaN when y is 0.
func (x Float) Quo(y Float) Float { return normalize(x.frac/y.frac, x.exp-y.exp) }

// Add returns x + y.
func (x Float) Add(y Float) Float {
	if x.frac == 0 {
		return y
	}
	if y.frac == 0 {
		return x
	}
	if x.exp < y.exp {
		x, y = y, x
	}
	// A term 2^64 times smaller than the other rounds away like any smaller one.
	// The product is exact, so fusing it with the sum changes nothing.
	return normalize(x.frac+y.frac*powerOfTwo(max(y.exp-x.exp, -64)), x.exp)
}

// Sub returns x - y.
func (x Float) Sub(y Float) Float { return x.Add(y.Neg()) }

// Sqrt returns the square root of x, which is NaN when x is negative.
func (x Float) Sqrt() Float {
	return normalize(math.Sqrt(x.frac*float64(1+x.exp&1)), x.exp>>1)
}
