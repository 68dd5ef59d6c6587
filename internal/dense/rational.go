package dense

import (
	"context"
	"math/big"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/fraction"
	"github.com/tnverify/tnverify/internal/parallel"
)

// Product is [exact.Product]. Over the rationals it clears the denominators and multiplies integers.
func Product[T any](ctx context.Context, f exact.Field[T], a, b *exact.Matrix[T]) (*exact.Matrix[T], error) {
	if _, overQ := any(f).(exact.Rationals); !overQ || a.Cols() != b.Rows() || min(a.Rows(), a.Cols(), b.Cols()) == 0 {
		return exact.Product(ctx, f, a, b)
	}
	left, rowDens := wholeRows(ctx, any(a).(*exact.Matrix[*big.Rat]))
	right, colDens := wholeRows(ctx, any(b.Transpose()).(*exact.Matrix[*big.Rat]))
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	columns, err := Mul(ctx, right, left.Transpose())
	if err != nil {
		return nil, err
	}
	c := exact.Build(a.Rows(), b.Cols(), func(_, _ int) *big.Rat { return nil })
	err = parallel.For(ctx, c.Cols(), func(j int) {
		for i, entry := range (fraction.Vector{Num: columns.Row(j), Den: colDens[j]}).Rats(ctx) {
			c.Set(i, j, fraction.Quo(entry, new(big.Rat).SetInt(rowDens[i])))
		}
	})
	if err != nil {
		return nil, err
	}
	return any(c).(*exact.Matrix[T]), nil
}

// wholeRows writes each row as integers over a denominator, unless ctx ends.
func wholeRows(ctx context.Context, a *exact.Matrix[*big.Rat]) (*Matrix, []*big.Int) {
	nums, dens := exact.Build(a.Rows(), a.Cols(), func(_, _ int) *big.Int { return nil }), make([]*big.Int, a.Rows())
	_ = parallel.For(ctx, a.Rows(), func(i int) {
		row := fraction.Whole(ctx, a.Row(i))
		copy(nums.Row(i), row.Num)
		dens[i] = row.Den
	})
	return nums, dens
}
