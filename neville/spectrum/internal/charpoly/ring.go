// Package charpoly computes characteristic polynomials, exactly or in balls, and
// answers exact questions about their roots. Polynomials are those of package upoly.
package charpoly

import (
	"context"
	"math/big"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/exact/surd"
)

// Ring is the polynomials over one exact field.
type Ring[T any] struct {
	Field exact.Field[T]
	// Encloser returns the embedding of Field in f, for one goroutine.
	Encloser func(f *ball.Field) func(T) (ball.Ball, error)

	ctx context.Context
	// admit refuses an order that is too high for characteristic.
	admit          func(order int) error
	characteristic func(a *exact.Matrix[T]) ([]T, error)
	// gcd returns a greatest common divisor of two polynomials that are not zero.
	gcd func(p, q []T) ([]T, error)
}

// OverRationals returns Q[x].
func OverRationals(ctx context.Context, limits exact.Limits) *Ring[*big.Rat] {
	return &Ring[*big.Rat]{
		Field:          exact.Q,
		Encloser:       func(f *ball.Field) func(*big.Rat) (ball.Ball, error) { return f.FromRat },
		ctx:            ctx,
		admit:          func(int) error { return nil },
		characteristic: func(a *exact.Matrix[*big.Rat]) ([]*big.Rat, error) { return byImages(ctx, a) },
		gcd:            func(p, q []*big.Rat) ([]*big.Rat, error) { return rationalGCD(ctx, p, q, limits) },
	}
}

// Over returns the polynomials over any exact field of real numbers.
func Over[T any](ctx context.Context, limits exact.Limits, f exact.Field[T], encloser func(*ball.Field) func(T) (ball.Ball, error)) *Ring[T] {
	r := &Ring[T]{Field: f, Encloser: encloser, ctx: ctx}
	r.characteristic = func(a *exact.Matrix[T]) ([]T, error) { return berkowitz(ctx, f, a, limits) }
	r.admit = func(order int) error { return admit(order, limits) }
	r.gcd = r.euclid
	return r
}

type surdNumber = surd.Number[*big.Rat]

// OverSurds returns the polynomials whose coefficients are sums of square roots.
func OverSurds(ctx context.Context, limits exact.Limits) *Ring[surdNumber] {
	return Over(ctx, limits, surd.Over(exact.Q).Within(ctx, limits), surdEncloser)
}

// surdEncloser is [surd.Enclose] with each root taken once, which halves BenchmarkLatticeEigenvalues.
func surdEncloser(f *ball.Field) func(surdNumber) (ball.Ball, error) {
	roots, one := map[string]ball.Ball{}, big.NewInt(1)
	return func(x surdNumber) (sum ball.Ball, err error) {
		c := exact.NewCalc[ball.Ball](f)
		for _, term := range x.Terms() {
			key := string(term.Radicand.Bytes())
			root, seen := roots[key]
			if !seen {
				if root, err = f.Sqrt(c.Rat(new(big.Rat).SetInt(term.Radicand))); err != nil {
					return sum, err
				}
				roots[key] = root
			}
			if !term.Coefficient.IsInt() || term.Coefficient.Num().Cmp(one) != 0 {
				root = c.Mul(c.Rat(term.Coefficient), root)
			}
			sum = c.Add(sum, root)
		}
		return sum, c.Err()
	}
}

// Gram returns the smaller of AᵀA and AAᵀ, unless its polynomial would be refused.
func (r *Ring[T]) Gram(a *exact.Matrix[T]) (*exact.Matrix[T], error) {
	if a.Rows() > a.Cols() {
		a = a.Transpose()
	}
	if err := r.admit(a.Rows()); err != nil {
		return nil, err
	}
	return exact.Product(r.ctx, r.Field, a, a.Transpose())
}

// Characteristic returns det(xI - a).
func (r *Ring[T]) Characteristic(a *exact.Matrix[T]) (Exact, error) {
	coefficients, err := r.characteristic(a)
	if err != nil {
		return nil, err
	}
	return polynomial[T]{r, coefficients}, nil
}

// Coefficients returns det(xI - a) over any field, by the method that suits it.
func Coefficients[T any](ctx context.Context, f exact.Field[T], a *exact.Matrix[T], limits exact.Limits) ([]T, error) {
	var coefficients any
	var err error
	switch field := any(f).(type) {
	case exact.Rationals:
		coefficients, err = byImages(ctx, any(a).(*exact.Matrix[*big.Rat]))
	case *ball.Field:
		coefficients, err = Enclosed(ctx, field, any(a).(*exact.Matrix[ball.Ball]), limits)
	default:
		return berkowitz(ctx, f, a, limits)
	}
	return coefficients.([]T), err
}
