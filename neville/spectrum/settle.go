package spectrum

import (
	"errors"
	"math/big"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
)

// counter returns a lower bound on how many of some values are exactly t.
type counter func(t *big.Rat) (int, error)

// undecided is an [exact.ErrPrecision] that says what the doubt is.
type undecided string

func (u undecided) Error() string { return string(u) }
func (undecided) Unwrap() error   { return exact.ErrPrecision }

const (
	errZero  undecided = "a value, or a part of one, cannot be told from zero"
	errTie   undecided = "a value may be exactly half way between two roundings"
	errEqual undecided = "two eigenvalues may be equal, or a complex pair"
	errWide  undecided = "a value is not known to enough digits"
)

// doubt is a possible equality. If as many values are in doubt at twice the precision, it
// is likely a true one.
type doubt struct {
	undecided
	// values counts those in doubt, or says which one is.
	values int
}

func (d doubt) Unwrap() error { return d.undecided }

func isSameDoubt(err, last error) bool {
	d, ok := errors.AsType[doubt](err)
	return ok && errors.Is(last, d)
}

// countOpen counts the values of unknown sign.
func countOpen(values []ball.Ball) (open int) {
	for _, value := range values {
		if _, err := value.Sign(); err != nil {
			open++
		}
	}
	return open
}

func noneKnown(*big.Rat) (int, error) { return 0, nil }

// settle makes sure that every value rounds, or fails with [exact.ErrPrecision].
//
// No precision separates a value from a boundary t that it lies on. But if as
// many values are exactly t as there are enclosures of t, it is those values.
func (p *problem) settle(f *ball.Field, values []ball.Ball, count counter) error {
	for _, value := range values {
		// The field refuses exponents at which rounding would take too long.
		if _, err := f.Mul(value, f.One()); err != nil {
			return err
		}
		if p.isHopeless(value) {
			return errWide
		}
	}
	// The smallest values come last, and are the likeliest to fail.
	for k := len(values) - 1; k >= 0 && p.ctx.Err() == nil; k-- {
		t := p.boundary(values[k])
		if t == nil {
			continue
		}
		switch err := pin(f, values, t, count); {
		case err != nil:
			return err
		case values[k].IsExact():
		case t.Sign() == 0:
			return doubt{errZero, countOpen(values)}
		default:
			return doubt{errTie, k}
		}
	}
	return p.ctx.Err()
}

// pin replaces the enclosures of t by t itself, if count shows that they all are.
func pin(f *ball.Field, values []ball.Ball, t *big.Rat, count counter) error {
	point, err := f.FromRat(t)
	if err != nil {
		return err
	}
	var candidates []int
	for k, value := range values {
		if value.Overlaps(point) && value.Contains(t) {
			candidates = append(candidates, k)
		}
	}
	if certain, err := count(t); err != nil || certain < len(candidates) {
		return err
	}
	for _, k := range candidates {
		values[k] = point
	}
	return nil
}

// isHopeless reports whether b is so wide that only more precision can help.
func (p *problem) isHopeless(b ball.Ball) bool {
	const margin = 8
	_, err := b.Sign()
	return err == nil && !b.IsExact() && b.Accuracy() < int(ball.Bits(p.digits()))+margin
}

// boundary returns the number that keeps b from rounding, or nil if b rounds.
// A tie has one digit more than its two roundings.
func (o Options) boundary(b ball.Ball) *big.Rat {
	if b.IsExact() {
		return nil
	}
	if _, err := b.Sign(); err != nil {
		return new(big.Rat)
	}
	if o.Digits > 0 {
		if _, err := b.Decimal(o.Digits); err != nil {
			mid, _ := b.Mid().Rat(nil)
			return ball.Round(mid, o.Digits+1).Rat()
		}
	}
	if o.Float64 {
		if _, err := b.Float64(); err != nil {
			tie, _ := b.Mid().SetPrec(54).Rat(nil)
			return tie
		}
	}
	return nil
}
