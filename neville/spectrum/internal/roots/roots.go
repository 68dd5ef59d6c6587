// Package roots isolates the roots of a real polynomial whose coefficients are balls.
//
// Let p have degree n, and let z₁…zₙ be distinct points, from any source. With
//
//	Wᵢ = p(zᵢ) / (pₙ·∏ⱼ≠ᵢ(zᵢ - zⱼ)),
//
// Lagrange interpolation shows that p/pₙ is the characteristic polynomial of
// diag(z) - W·[1 … 1]. By Gershgorin's theorem, if the discs |z - zᵢ| ≤ n|Wᵢ| are
// disjoint then each holds exactly one root. So does each of any disjoint boxes
// around them. A box that is its own mirror image in the real axis holds its
// root's conjugate too, so that root is real. If p is even, the same goes for the
// imaginary axis.
package roots

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/internal/parallel"
)

var errClose = fmt.Errorf("the difference of two eigenvalues: %w", exact.ErrPrecision)

// Finder isolates the roots of one polynomial. It keeps its approximations from
// one precision to the next. The zero value is ready to use.
type Finder struct{ points []*point }

// Isolate encloses the real and imaginary parts of all the roots of a monic
// polynomial, given from the constant term up. An imaginary part is either exactly
// zero or certainly not zero. It fails with [exact.ErrPrecision] if it cannot
// separate the roots, as it never can a repeated one other than an exact zero.
func (r *Finder) Isolate(ctx context.Context, f *ball.Field, coefficients []ball.Ball) (re, im []ball.Ball, err error) {
	zeros := slices.IndexFunc(coefficients, func(b ball.Ball) bool { return !b.IsZero() })
	re, im, coefficients = make([]ball.Ball, zeros), make([]ball.Ball, zeros), coefficients[zeros:]
	switch len(coefficients) {
	case 1:
		return re, im, nil
	case 2:
		return append(re, coefficients[0].Neg()), append(im, ball.Ball{}), nil
	}
	s := newSearch(ctx, f.Precision(), coefficients, r.points)
	r.points = s.points
	if err := s.run(); err != nil {
		return nil, nil, err
	}
	boxes, err := certify(ctx, f.Precision(), coefficients, s.points)
	if err != nil {
		return nil, nil, err
	}
	for _, b := range boxes {
		// Mirroring the upper half makes conjugates agree to the last bit.
		switch sign, _ := b.im.Sign(); sign {
		case 0:
			re, im = append(re, b.re), append(im, b.im)
		case 1:
			re, im = append(re, b.re, b.re), append(im, b.im, b.im.Neg())
		}
	}
	return re, im, nil
}

type box struct{ re, im ball.Ball }

// certify returns a box for each root. One on an axis of symmetry has no width.
func certify(ctx context.Context, prec uint, coefficients []ball.Ball, points []*point) ([]box, error) {
	centres := make([]box, len(points))
	for i, z := range points {
		re, reErr := ball.Between(&z.re, &z.re)
		im, imErr := ball.Between(&z.im, &z.im)
		if err := cmp.Or(reErr, imErr); err != nil {
			return nil, err
		}
		centres[i] = box{re, im}
	}
	boxes, failures := make([]box, len(points)), make([]error, len(points))
	err := parallel.For(ctx, len(points), func(i int) {
		var radius ball.Ball
		radius, failures[i] = discRadius(prec, coefficients, centres, i)
		boxes[i] = box{centres[i].re.Widened(radius), centres[i].im.Widened(radius)}
	})
	if err := cmp.Or(err, cmp.Or(failures...)); err != nil {
		return nil, err
	}
	onAxes := mirror(boxes, isEven(coefficients))
	for i, a := range boxes {
		if slices.ContainsFunc(boxes[:i], func(b box) bool { return a.re.Overlaps(b.re) && a.im.Overlaps(b.im) }) {
			return nil, errClose
		}
	}
	for _, part := range onAxes {
		*part = ball.Ball{}
	}
	return boxes, nil
}

// mirror makes each box that meets an axis of symmetry symmetric about it, and
// returns the parts that it widened.
func mirror(boxes []box, even bool) (onAxes []*ball.Ball) {
	widen := func(part *ball.Ball) {
		if _, err := part.Sign(); err != nil {
			*part, onAxes = ball.Ball{}.Widened(*part), append(onAxes, part)
		}
	}
	for i := range boxes {
		if widen(&boxes[i].im); even {
			widen(&boxes[i].re)
		}
	}
	return onAxes
}

func isEven(coefficients []ball.Ball) bool {
	for k := 1; k < len(coefficients); k += 2 {
		if !coefficients[k].IsZero() {
			return false
		}
	}
	return true
}

// discRadius returns a ball that reaches n|Wᵢ| or further from zero.
func discRadius(prec uint, coefficients []ball.Ball, centres []box, i int) (ball.Ball, error) {
	unlimited := exact.Limits{Exponent: math.MaxInt32}
	fine, rough := exact.NewCalc[ball.Ball](ball.NewField(prec, unlimited)), exact.NewCalc[ball.Ball](ball.NewField(64, unlimited))
	z := centres[i]
	var value box
	for _, c := range slices.Backward(coefficients) {
		value = box{
			fine.Add(fine.Sub(fine.Mul(value.re, z.re), fine.Mul(value.im, z.im)), c),
			fine.Add(fine.Mul(value.re, z.im), fine.Mul(value.im, z.re)),
		}
	}
	squared := func(re, im ball.Ball) ball.Ball { return rough.Add(rough.Mul(re, re), rough.Mul(im, im)) }
	gaps := rough.Int(1)
	for j, other := range centres {
		if j != i {
			gaps = rough.Mul(gaps, squared(rough.Sub(z.re, other.re), rough.Sub(z.im, other.im)))
		}
	}
	if gaps.IsZero() && rough.Err() == nil {
		return ball.Ball{}, errClose
	}
	square := rough.Quo(rough.Mul(rough.Int(len(centres)*len(centres)), squared(value.re, value.im)), gaps)
	if err := cmp.Or(fine.Err(), rough.Err()); err != nil || square.IsZero() {
		return ball.Ball{}, err
	}
	radius := new(big.Float).SetMantExp(big.NewFloat(1), (square.Ceiling()+1)>>1)
	return ball.Between(radius, radius)
}
