package neville

import (
	"context"
	"fmt"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/dense"
)

// LeastSquares returns the shortest x that minimizes ‖a·x - b‖₂, for a real matrix of
// any shape and rank. It fails as [Rank] does.
func LeastSquares[T any](ctx context.Context, f exact.Field[T], a *exact.Matrix[T], b []T) ([]T, error) {
	found, err := findCore(ctx, f, a, false)
	switch rank := len(found.rows); {
	case err != nil:
		return nil, err
	case len(b) != a.Rows() || firstNil(b) >= 0:
		return nil, fmt.Errorf("%w: the right-hand side needs %d entries", exact.ErrShape, a.Rows())
	case rank == 0:
		return zeros(f, 1, a.Cols()).Row(0), nil
	case rank == a.Rows() && rank == a.Cols():
		return Solve(ctx, f, a, b)
	}
	// The shortest x is basisᵀ·y, and a·basisᵀ has full column rank.
	basis, deficient := a.Submatrix(found.rows, span(0, a.Cols())), len(found.rows) < a.Cols()
	if deficient {
		if a, err = dense.Product(ctx, f, a, basis.Transpose()); err != nil {
			return nil, err
		}
	}
	normal := augment(a, exact.Build(len(b), 1, func(i, _ int) T { return b[i] }))
	if a.Rows() > a.Cols() {
		if normal, err = dense.Product(ctx, f, a.Transpose(), normal); err != nil {
			return nil, err
		}
	}
	all := span(0, a.Cols())
	x, err := solve(ctx, f, normal.Submatrix(all, all), normal.Submatrix(all, []int{a.Cols()}))
	if err == nil && deficient {
		x, err = dense.Product(ctx, f, basis.Transpose(), x)
	}
	if err != nil {
		return nil, err
	}
	return x.Transpose().Row(0), nil
}
