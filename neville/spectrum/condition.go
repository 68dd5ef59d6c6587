package spectrum

import (
	"cmp"
	"context"
	"math/big"

	"github.com/tnverify/tnverify/exact/ball"
)

// Condition encloses the condition number in the 2-norm: the largest of the min(m, n)
// singular values over the smallest. It is not finite if that is zero. It fails as
// [Eigenvalues] does.
func Condition(ctx context.Context, src Source, opts Options) (ratio ball.Ball, finite bool, err error) {
	p, err := newProblem(ctx, src, opts, true)
	if err != nil {
		return ratio, false, err
	}
	ratio, err = refine(p, func(f *ball.Field) (ball.Ball, error) {
		values, err := p.unrounded(f).singularValues()
		if err != nil || values[len(values)-1].IsZero() {
			return ball.Ball{}, err
		}
		quotient, err := f.Quo(values[0], values[len(values)-1])
		settled := []ball.Ball{quotient}
		if err == nil {
			err = p.settle(f, settled, func(t *big.Rat) (int, error) { return p.isRatio(f, values, t) })
		}
		return settled[0], err
	})
	return ratio, !ratio.IsZero(), err
}

// isRatio is the [counter] of the condition number. If t times the smallest value is a
// value at all, it is the largest, provided that each run of overlapping enclosures is one value.
func (p *problem) isRatio(f *ball.Field, values []ball.Ball, t *big.Rat) (int, error) {
	if !p.affordsAlgebra(f) {
		return 0, nil
	}
	polynomial, err := p.characteristic()
	if err != nil {
		return 0, err
	}
	distinct, unless, err := polynomial.Ratios(new(big.Rat).Mul(t, t))
	if err != nil {
		return 0, err
	}
	c, least := newPlane(f), values[len(values)-1]
	image, runs, onlyLargest := c.Mul(c.Rat(t), least), 1, true
	for k := 1; k < len(values); k++ {
		if !values[k].Overlaps(values[k-1]) {
			runs++
		}
		onlyLargest = onlyLargest && (runs == 1 || !values[k].Overlaps(image))
	}
	isValue, err := isNonzeroAt(f, unless, Complex{Re: c.Mul(least, least)})
	if err = cmp.Or(err, c.Err()); err != nil || !isValue || !onlyLargest || runs != distinct {
		return 0, err
	}
	return 1, nil
}
