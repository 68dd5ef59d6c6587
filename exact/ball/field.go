package ball

import (
	"fmt"
	"math/big"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/internal/radical"
)

// Field is ball arithmetic at one precision. It accepts balls of any precision.
type Field struct {
	prec   uint
	limits exact.Limits
	// reach bounds the binary exponents of midpoints and radii.
	reach int
}

var (
	_ exact.Field[Ball]           = (*Field)(nil)
	_ exact.Radicals[Ball]        = (*Field)(nil)
	_ exact.Transcendentals[Ball] = (*Field)(nil)
)

// NewField returns the field whose midpoints have the given number of bits, or
// 32 if that is more.
//
// Exp and Pow fail with an [exact.LimitError] beyond 10^±limits.Exponent. The
// other operations, which must also hold the determinants of such numbers, fail
// only at 16 times that exponent, or 16 times the default if that is more.
func NewField(bits uint, limits exact.Limits) *Field {
	// Three times the cap still fits big.Float's exponent, so no operation overflows.
	const reachCap = 1 << 29
	limits = limits.OrDefaults()
	decimal := max(limits.Exponent, exact.DefaultLimits().Exponent)
	return &Field{prec: max(bits, 32), limits: limits, reach: int(min(16*log2of10*float64(decimal), reachCap))}
}

// Precision returns the number of bits of a midpoint.
func (f *Field) Precision() uint { return f.prec }

// finer returns f with more bits.
func (f *Field) finer(extra int) *Field {
	return &Field{prec: f.prec + uint(max(extra, 0)), limits: f.limits, reach: f.reach}
}

// Zero returns 0.
func (*Field) Zero() Ball { return Ball{} }

// One returns 1.
func (*Field) One() Ball { return integer(1) }

func integer(n int) Ball { return Ball{mid: new(big.Float).SetInt64(int64(n))} }

// FromRat returns r, which stays known exactly.
func (f *Field) FromRat(r *big.Rat) (Ball, error) {
	if r == nil {
		return Ball{}, fmt.Errorf("a nil fraction: %w", exact.ErrDomain)
	}
	mid := newFloat(f.prec)
	if twos := r.Denom().TrailingZeroBits(); int(twos)+1 == r.Denom().BitLen() && mid.SetInt(r.Num()).Acc() == big.Exact {
		// A fraction from a float needs no division.
		return f.checked(Ball{mid: mid.SetMantExp(mid, -int(twos))})
	}
	mid.SetRat(r)
	b := Ball{mid: mid, rad: roundingError(mid)}
	if !b.rad.isZero() {
		b.rat = r
	}
	return f.checked(b)
}

// Rat is [Ball.Rat].
func (*Field) Rat(a Ball) (*big.Rat, bool) { return a.Rat() }

// checked keeps b within reach.
func (f *Field) checked(b Ball) (Ball, error) {
	exp := exponent(b.center())
	outside := exp > f.reach || exp < -f.reach
	switch _, err := b.Sign(); {
	case outside && err == nil:
		return Ball{}, f.exponentError(fmt.Sprintf("a number near 10^%.0f", float64(exp)/log2of10))
	case exp > f.reach || b.rad.exp > f.reach:
		return Ball{}, exact.ErrPrecision
	case outside:
		b = Ball{rad: b.size()}
	}
	if b.rad.exp < -2*f.reach {
		b.rad = powerOfTwo(-2 * f.reach)
	}
	return b, nil
}

func (f *Field) exponentError(what string) error {
	return &exact.LimitError{Limit: exact.LimitExponent, Max: f.limits.Exponent, What: what}
}

// isShort reports whether a is exact, and short enough to calculate with as a fraction.
func (f *Field) isShort(a Ball) bool {
	most := 2 * int(f.prec)
	if a.rat != nil {
		return a.rat.Num().BitLen()+a.rat.Denom().BitLen() <= most
	}
	exp := exponent(a.center())
	return a.rad.isZero() && max(exp, -exp)+int(a.center().MinPrec()) <= most
}

// binary applies an operation to the balls, and to the fractions instead if that
// saves a rounding.
func (f *Field) binary(a, b Ball, onBalls func(a, b Ball) Ball, onRats func(z, x, y *big.Rat) *big.Rat) (Ball, error) {
	z := onBalls(a, b)
	if !z.rad.isZero() && f.isShort(a) && f.isShort(b) {
		x, _ := a.Rat()
		y, _ := b.Rat()
		return f.FromRat(onRats(new(big.Rat), x, y))
	}
	return f.checked(z)
}

// Add returns a + b.
func (f *Field) Add(a, b Ball) (Ball, error) {
	switch {
	case b.IsZero():
		return a, nil
	case a.IsZero():
		return b, nil
	}
	return f.binary(a, b, f.add, (*big.Rat).Add)
}

// Sub returns a - b.
func (f *Field) Sub(a, b Ball) (Ball, error) { return f.Add(a, b.Neg()) }

// Mul returns a·b.
func (f *Field) Mul(a, b Ball) (Ball, error) { return f.binary(a, b, f.mul, (*big.Rat).Mul) }

// Quo returns a/b.
func (f *Field) Quo(a, b Ball) (Ball, error) {
	switch sign, err := b.Sign(); {
	case err != nil:
		return Ball{}, err
	case sign == 0:
		return Ball{}, exact.ErrDivisionByZero
	}
	return f.binary(a, b, f.quo, (*big.Rat).Quo)
}

func (f *Field) add(a, b Ball) Ball {
	mid, slack := sum(a.center(), b.center(), f.prec)
	return Ball{mid: mid, rad: slack.add(a.rad).add(b.rad)}
}

func (f *Field) mul(a, b Ball) Ball {
	if a.IsZero() || b.IsZero() {
		return Ball{}
	}
	mid := newFloat(f.prec).Mul(a.center(), b.center())
	rad := roundingError(mid)
	// xy - ab = (x-a)·y + a·(y-b).
	if !a.rad.isZero() {
		rad = rad.add(a.rad.mul(b.size()))
	}
	if !b.rad.isZero() {
		rad = rad.add(b.rad.mul(above(a.center())))
	}
	return Ball{mid: mid, rad: rad}
}

// quo requires that b has a known sign other than 0.
func (f *Field) quo(a, b Ball) Ball {
	if a.IsZero() {
		return Ball{}
	}
	mid := newFloat(f.prec).Quo(a.center(), b.center())
	slack := roundingError(mid)
	// x/y - a/b = ((x-a) - (a/b)·(y-b)) / y.
	spread := a.rad.add(above(mid).add(slack).mul(b.rad))
	return Ball{mid: mid, rad: slack.add(spread.quo(below(b.center()).subDown(b.rad)))}
}

// rounded returns a with a midpoint of f's precision.
func (f *Field) rounded(a Ball) Ball { return f.add(a, Ball{}) }

// Sqrt returns the nonnegative square root of a.
func (f *Field) Sqrt(a Ball) (Ball, error) {
	switch sign, err := a.Sign(); {
	case err != nil || sign == 0:
		return Ball{}, err
	case sign < 0:
		return Ball{}, fmt.Errorf("square root of a negative number: %w", exact.ErrDomain)
	}
	if root, ok := f.exactRoot(a, 2); ok {
		return f.FromRat(root)
	}
	// big.Float's Sqrt promises no accuracy, so the residual decides:
	// |√x - s| = |x - s²| / (√x + s) ≤ |x - s²| / s.
	s := newFloat(f.prec).Sqrt(a.center())
	wide := f.finer(int(f.prec))
	residual := wide.add(a, wide.mul(Ball{mid: s}, Ball{mid: s}).Neg())
	return Ball{mid: s, rad: residual.size().quo(below(s))}, nil
}

// exactRoot returns the nth root of a positive a, if both are short fractions.
func (f *Field) exactRoot(a Ball, n int) (*big.Rat, bool) {
	if !f.isShort(a) {
		return nil, false
	}
	r, _ := a.Rat()
	return radical.Rat(r, n)
}

// IsZero reports whether a is 0.
func (*Field) IsZero(a Ball) (bool, error) {
	sign, err := a.Sign()
	return err == nil && sign == 0, err
}

// Sign is [Ball.Sign].
func (*Field) Sign(a Ball) (int, error) { return a.Sign() }

// Format is [Ball.String].
func (*Field) Format(a Ball) string { return a.String() }
