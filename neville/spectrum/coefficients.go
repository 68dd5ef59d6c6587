package spectrum

import (
	"context"
	"errors"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/internal/upoly"
	"github.com/tnverify/tnverify/neville/spectrum/internal/charpoly"
)

// Coefficients encloses those of det(xI - A), from the leading 1 down, so that each rounds.
// It fails as [Eigenvalues] does, and on a zero or a tie that neither the pattern of zeros,
// the rank nor a skew symmetry forces. [CharacteristicPolynomial] is exact.
func Coefficients(ctx context.Context, src Source, opts Options) ([]ball.Ball, error) {
	given, err := newProblem(ctx, src, opts, false)
	if err != nil {
		return nil, err
	}
	p, err := given.expanded()
	if err != nil {
		return nil, err
	}
	// A Hessenberg form keeps the zeros of a sparse matrix, but is slow for a dense one, and
	// breaks down at a repeated eigenvalue.
	byValues := p.sample.Rows() >= leastDiagonalized && p.isDense()
	return refine(p, func(f *ball.Field) (coefficients []ball.Ball, err error) {
		a, err := p.enclose(f)
		if err != nil {
			return nil, err
		}
		if byValues {
			coefficients, err = given.fromValues(f, a)
			byValues = !errors.Is(err, exact.ErrPrecision)
		}
		if !byValues {
			coefficients, err = charpoly.Enclosed(ctx, f, a, p.Limits)
		}
		if err != nil {
			return nil, err
		}
		slices.Reverse(coefficients)
		return coefficients, p.settle(f, coefficients, noneKnown)
	})
}

// fromValues multiplies out the linear factors. It takes the trace, which is often zero, from a.
func (p *problem) fromValues(f *ball.Field, a *exact.Matrix[ball.Ball]) ([]ball.Ball, error) {
	values, err := p.unrounded(f).eigenvalues()
	if err != nil {
		return nil, err
	}
	c := newPlane(f)
	polys, product, trace := upoly.Over(c.Calc, c.Err), []ball.Ball{f.One()}, ball.Ball{}
	for k, z := range values {
		trace = c.Add(trace, a.At(k, k))
		switch side, _ := z.Im.Sign(); side {
		case 0:
			product = polys.AddTerm(polys.AddTerm(nil, f.One(), 1, product), z.Re.Neg(), 0, product)
		case 1:
			higher := polys.AddTerm(polys.AddTerm(nil, f.One(), 2, product), c.Mul(c.Int(-2), z.Re), 1, product)
			product = polys.AddTerm(higher, c.squaredNorm(z), 0, product)
		}
	}
	if c.Err() != nil {
		return nil, c.Err()
	}
	product[len(values)-1] = trace.Neg()
	return product, nil
}
