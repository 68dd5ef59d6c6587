package spectrum

import (
	"context"
	"fmt"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/neville/spectrum/internal/charpoly"
)

// Options says how tight the enclosures must be. The zero value asks for 20
// digits, within [exact.DefaultLimits].
type Options struct {
	// Digits, if positive, makes [ball.Ball.Decimal] succeed at that many digits.
	Digits int
	// Float64 makes [ball.Ball.Float64] succeed.
	Float64 bool
	// Limits bounds the order, the working precision and the exact algebra. A field
	// left at zero has its default.
	Limits exact.Limits
}

// Complex encloses a complex number.
type Complex struct{ Re, Im ball.Ball }

// IsReal reports whether the imaginary part is exactly zero. A result of
// [Eigenvalues] for which it is false is certainly not real.
func (z Complex) IsReal() bool { return z.Im.IsZero() }

// Eigenvalues encloses the eigenvalues of a square matrix, each as often as its
// algebraic multiplicity. They come by decreasing real part, and by decreasing
// imaginary part where the enclosures of the real parts overlap.
//
// What the limits leave undecided is an [*exact.LimitError].
func Eigenvalues(ctx context.Context, src Source, opts Options) ([]Complex, error) {
	p, err := newProblem(ctx, src, opts, false)
	if err != nil {
		return nil, err
	}
	return p.eigenvalues()
}

// SingularValues encloses the min(m, n) singular values of an m×n matrix, largest
// first. It fails as [Eigenvalues] does.
func SingularValues(ctx context.Context, src Source, opts Options) ([]ball.Ball, error) {
	p, err := newProblem(ctx, src, opts, true)
	if err != nil {
		return nil, err
	}
	return p.singularValues()
}

// CharacteristicPolynomial returns the coefficients of det(xI - a), from the leading 1
// down, over any field. Outside the rationals and the balls it takes n⁴/4 products,
// which limits.Steps bounds.
func CharacteristicPolynomial[T any](ctx context.Context, f exact.Field[T], a *exact.Matrix[T],
	limits exact.Limits,
) ([]T, error) {
	if f == nil || a == nil || a.Rows() == 0 || a.Rows() != a.Cols() {
		return nil, fmt.Errorf("%w: a characteristic polynomial needs a square matrix", exact.ErrShape)
	}
	coefficients, err := charpoly.Coefficients(ctx, f, a, limits.OrDefaults())
	slices.Reverse(coefficients)
	return coefficients, err
}

func (p *problem) singularValues() ([]ball.Ball, error) {
	if !p.isDearToEliminate() {
		if values, found, err := p.byPositiveBD(); found || err != nil {
			return values, err
		}
	}
	p, err := p.expanded()
	if err != nil {
		return nil, err
	}
	return p.byReflections()
}

func (p *problem) eigenvalues() ([]Complex, error) {
	if blocks := p.blocks(); len(blocks) > 1 {
		return p.byBlocks(blocks)
	}
	if p.sample.Rows() == 1 {
		return onRealLine(p.onlyEntry())
	}
	if !p.isBD && p.isSymmetric(-1) {
		return p.bySkewSymmetry()
	}
	symmetric := !p.isBD && p.isSymmetric(1)
	if p.isDearToEliminate() {
		if symmetric {
			return onRealLine(p.byReflections())
		}
		if values, found, err := p.byDiscs(); found || err != nil {
			return values, err
		}
	}
	if values, found, err := p.byPositiveBD(); found || err != nil {
		return onRealLine(values, err)
	}
	switch {
	case p.isBD:
		expanded, err := p.expanded()
		if err != nil {
			return nil, err
		}
		return expanded.eigenvalues()
	case symmetric:
		return onRealLine(p.byReflections())
	}
	if values, found, err := p.byDiscs(); found || err != nil {
		return values, err
	}
	return p.byRoots()
}

func onRealLine(values []ball.Ball, err error) ([]Complex, error) {
	if err != nil {
		return nil, err
	}
	points := make([]Complex, len(values))
	for k, value := range values {
		points[k].Re = value
	}
	return points, nil
}

// arrange puts eigenvalues in the order that [Eigenvalues] promises.
func arrange(values []Complex) {
	slices.SortStableFunc(values, func(a, b Complex) int { return b.Re.Mid().Cmp(a.Re.Mid()) })
	for start, end := 0, 1; end <= len(values); end++ {
		if end == len(values) || !values[end].Re.Overlaps(values[end-1].Re) {
			slices.SortStableFunc(values[start:end], func(a, b Complex) int { return b.Im.Mid().Cmp(a.Im.Mid()) })
			start = end
		}
	}
}
