// Package ball is rigorous approximate arithmetic. A [Ball] is a midpoint and a
// radius, and every operation of a [Field] returns a ball that contains the true
// result for all values in its operands.
//
// A question that a ball is too wide to answer, such as its sign or its first
// twenty digits, fails with [exact.ErrPrecision]. [Refine] repeats a computation
// at rising precision until that stops happening.
//
// Exact values stay exact for as long as they are no more than a few times longer
// than the precision, fractions such as 1/3 included. So 3·(1/3) - 1 is known to
// be zero, and 0.15 is known to be a tie when rounded to one digit.
package ball

import (
	"fmt"
	"math"
	"math/big"

	"github.com/tnverify/tnverify/exact"
)

// Ball is an enclosure of one real number. It is immutable, and its zero value
// is exactly 0.
type Ball struct {
	mid *big.Float // nil is 0
	rad magnitude
	// rat is the number itself, where that is known and mid is not it.
	rat *big.Rat
}

var floatZero = new(big.Float)

// Between returns a ball that contains every number from lo to hi, and is exact
// if they are equal. It fails with [exact.ErrDomain] unless lo ≤ hi, both finite.
func Between(lo, hi *big.Float) (Ball, error) {
	if lo == nil || hi == nil || lo.IsInf() || hi.IsInf() || lo.Cmp(hi) > 0 {
		return Ball{}, fmt.Errorf("the interval from %v to %v: %w", lo, hi, exact.ErrDomain)
	}
	if lo.Sign() != 0 && lo.Cmp(hi) == 0 {
		return Ball{mid: newFloat(lo.MinPrec() + 64).Set(lo)}, nil
	}
	prec := max(lo.MinPrec(), hi.MinPrec()) + 64
	mid, slack := sum(lo, hi, prec)
	width, widthSlack := sum(hi, negated(lo), 64)
	rad := above(width).add(widthSlack).add(slack).scale(-1)
	return Ball{mid: mid.SetMantExp(mid, -1), rad: rad}, nil
}

func (b Ball) center() *big.Float {
	if b.mid == nil {
		return floatZero
	}
	return b.mid
}

// Mid returns the midpoint.
func (b Ball) Mid() *big.Float { return new(big.Float).Copy(b.center()) }

// Radius returns a bound on the distance from [Ball.Mid] to the number. It is 0
// only if the midpoint is the number.
func (b Ball) Radius() *big.Float { return b.rad.float() }

// Bounds returns numbers with lo ≤ x ≤ hi for every x in b.
func (b Ball) Bounds() (lo, hi *big.Float) {
	mid := b.center()
	if b.rad.isZero() {
		return b.Mid(), b.Mid()
	}
	prec, rad := mid.Prec()+64, b.rad
	if mid.Sign() != 0 {
		// A radius far below the last bit of mid would make the sums needlessly long.
		rad = rad.add(powerOfTwo(exponent(mid) - int(prec)))
	}
	if above(mid).exp < rad.exp-int(prec) {
		mid, rad = floatZero, rad.add(above(mid))
	}
	lo = newFloat(prec).SetMode(big.ToNegativeInf).Sub(mid, rad.float())
	hi = newFloat(prec).SetMode(big.ToPositiveInf).Add(mid, rad.float())
	return lo.SetMode(big.ToNearestEven), hi.SetMode(big.ToNearestEven)
}

// Accuracy returns a k such that the radius is at most 2^-k times the midpoint's
// absolute value. It is [math.MaxInt32] for a radius of 0, and 0 where no
// positive k is known to do.
func (b Ball) Accuracy() int {
	switch mid := b.center(); {
	case b.rad.isZero():
		return math.MaxInt32
	case mid.Sign() == 0:
		return 0
	default:
		return max(exponent(mid)-1-b.rad.exp, 0)
	}
}

// IsExact reports whether b is a single, known number.
func (b Ball) IsExact() bool { return b.rat != nil || b.rad.isZero() }

// Rat returns the number, if it is known exactly.
func (b Ball) Rat() (*big.Rat, bool) {
	switch {
	case b.rat != nil:
		return b.rat, true
	case b.rad.isZero():
		r, _ := b.center().Rat(nil)
		return r, true
	}
	return nil, false
}

// Contains reports whether the number may be r.
func (b Ball) Contains(r *big.Rat) bool {
	lo, hi := b.rationalBounds()
	return r != nil && lo.Cmp(r) <= 0 && r.Cmp(hi) <= 0
}

func (b Ball) rationalBounds() (lo, hi *big.Rat) {
	if r, ok := b.Rat(); ok {
		return r, r
	}
	low, high := b.Bounds()
	lo, _ = low.Rat(nil)
	hi, _ = high.Rat(nil)
	return lo, hi
}

// Sign returns -1, 0 or 1. It fails with [exact.ErrPrecision] if b contains zero
// and other numbers too.
func (b Ball) Sign() (int, error) {
	mid := b.center()
	if b.IsExact() || b.Accuracy() > 0 || b.rad.less(below(mid)) {
		return mid.Sign(), nil
	}
	return 0, exact.ErrPrecision
}

// Neg returns -b, without rounding.
func (b Ball) Neg() Ball {
	b.mid = negated(b.center())
	if b.rat != nil {
		b.rat = new(big.Rat).Neg(b.rat)
	}
	return b
}

// Abs returns a ball that holds the absolute value of the number.
func (b Ball) Abs() Ball {
	if b.center().Sign() < 0 {
		return b.Neg()
	}
	return b
}

// Ceiling returns an e, near the least, such that |x| < 2^e for every x in b. It is
// [math.MinInt32] for exactly 0.
func (b Ball) Ceiling() int {
	if b.IsZero() {
		return math.MinInt32
	}
	return b.size().exp
}

// IsZero reports whether b is known to be exactly 0.
func (b Ball) IsZero() bool { return b.rad.isZero() && b.center().Sign() == 0 }

// Overlaps reports whether b and c may be the same number.
func (b Ball) Overlaps(c Ball) bool {
	gap, slack := sum(b.center(), negated(c.center()), 64)
	return !slack.add(b.rad).add(c.rad).less(below(gap))
}

// Widened returns a ball that holds every number within |r| of a number in b.
func (b Ball) Widened(r Ball) Ball { return b.widened(r.size()) }

// size bounds the absolute value of every number in b.
func (b Ball) size() magnitude { return above(b.center()).add(b.rad) }

// widened returns b with r added to its radius.
func (b Ball) widened(r magnitude) Ball {
	if r.isZero() {
		return b
	}
	return Ball{mid: b.mid, rad: b.rad.add(r)}
}

// scaled returns b·2^k.
func (b Ball) scaled(k int) Ball {
	return Ball{mid: new(big.Float).SetMantExp(b.center(), k), rad: b.rad.scale(k)}
}

func newFloat(prec uint) *big.Float { return new(big.Float).SetPrec(prec) }

func exponent(x *big.Float) int { return x.MantExp(nil) }

// negated returns -x, and never a negative zero.
func negated(x *big.Float) *big.Float {
	if x.Sign() == 0 {
		return floatZero
	}
	return new(big.Float).Neg(x)
}

// roundingError bounds the error of the operation that produced z.
func roundingError(z *big.Float) magnitude {
	if z.Acc() == big.Exact {
		return magnitude{}
	}
	return powerOfTwo(exponent(z) - int(z.Prec()) - 1)
}

// sum returns x + y and a bound on its error. big.Float would spend time and
// memory on the whole gap between the exponents.
func sum(x, y *big.Float, prec uint) (*big.Float, magnitude) {
	z := newFloat(prec)
	if x.Sign() != 0 && y.Sign() != 0 {
		if exponent(x) < exponent(y) {
			x, y = y, x
		}
		if exponent(x)-exponent(y) > int(prec)+2 {
			return z, roundingError(z.Set(x)).add(above(y))
		}
	}
	return z, roundingError(z.Add(x, y))
}
