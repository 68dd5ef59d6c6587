package neville

import (
	"context"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/neville/internal/scaled"
)

// Decompose returns BD(a), which has the shape of a. It exists when neither a
// nor its transpose needs a row exchange and no diagonal pivot is zero; a need
// not be totally nonnegative.
//
// Otherwise the error is the first obstacle that the elimination meets, a
// [*SingularError] or an [*ExchangeError], or a [*PivotError] that wraps
// [exact.ErrPrecision] if the field cannot tell. Over symbolic values the result
// holds for all parameters at which none of the nonzero pivots vanishes.
func Decompose[T any](ctx context.Context, f exact.Field[T], a *exact.Matrix[T]) (*BD[T], error) {
	if err := checkMatrix(f, a); err != nil {
		return nil, err
	}
	if a.Rows() < a.Cols() {
		// Only in a tall matrix does a column without a pivot prove a loss of rank.
		bd, err := Decompose(ctx, f, a.Transpose())
		if err != nil {
			return nil, transposed(err)
		}
		return &BD[T]{field: f, array: bd.array.Transpose()}, nil
	}
	array, err := decomposeTall(ctx, f, a)
	if err != nil {
		return nil, err
	}
	return &BD[T]{field: f, array: array}, nil
}

func decomposeTall[T any](ctx context.Context, f exact.Field[T], a *exact.Matrix[T]) (*exact.Matrix[T], error) {
	if q, ok := overQ(f, a); ok {
		z, err := scaled.New(ctx, q)
		if err != nil {
			return nil, err
		}
		array, err := decomposeRational(ctx, q, z, cheapestHalf)
		return as[*exact.Matrix[T]](array), err
	}
	return decomposePlain(ctx, f, a)
}

// decomposePlain returns the BD of a square or tall matrix as the package
// documentation defines it. It is the reference for every faster method.
func decomposePlain[T any](ctx context.Context, f exact.Field[T], a *exact.Matrix[T]) (*exact.Matrix[T], error) {
	lower, err := eliminate(ctx, f, a.Clone(), true)
	if err != nil {
		return nil, err
	}
	// Uᵀ would take half the operations, but its symbolic or inexact entries are
	// often far longer or vaguer than those of Aᵀ.
	square := span(0, a.Cols())
	upper, err := eliminate(ctx, f, a.Submatrix(square, square).Transpose(), true)
	if err != nil {
		return nil, transposed(err)
	}
	return exact.Build(a.Rows(), a.Cols(), func(i, j int) T {
		switch {
		case i > j:
			return lower.Multipliers.At(i, j)
		case i < j:
			return upper.Multipliers.At(j, i)
		}
		return lower.Pivots.At(i, i)
	}), nil
}
