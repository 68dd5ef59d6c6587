package neville

import (
	"cmp"
	"context"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/parallel"
)

// knownZero reports whether a is certainly zero. It only ever spares work, so a
// value that the field cannot judge counts as nonzero.
func knownZero[T any](f exact.Field[T], a T) bool {
	if slow, ok := f.(interface{ IsKnownZero(T) bool }); ok {
		return slow.IsKnownZero(a)
	}
	zero, err := f.IsZero(a)
	return zero && err == nil
}

// combineRows sets dst[j] = op(dst[j], m·src[j]), where op is f.Add or f.Sub.
func combineRows[T any](ctx context.Context, f exact.Field[T], op func(a, b T) (T, error), dst []T, m T, src []T) error {
	if knownZero(f, m) {
		return ctx.Err()
	}
	for j, value := range src {
		if knownZero(f, value) {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		term, err := f.Mul(m, value)
		if err != nil {
			return err
		}
		if dst[j], err = op(dst[j], term); err != nil {
			return err
		}
	}
	return nil
}

// clearEntry subtracts from dst the multiple of src that zeroes dst[0], and
// returns the multiplier.
func clearEntry[T any](ctx context.Context, f exact.Field[T], dst, src []T) (T, error) {
	m, err := f.Quo(dst[0], src[0])
	if err != nil {
		return m, err
	}
	// Computed in an inexact field, this zero would be rounding noise.
	dst[0] = f.Zero()
	return m, combineRows(ctx, f, f.Sub, dst[1:], m, src[1:])
}

// clearStage zeroes the column in each listed row after the first, with the listed row before it as
// that was, and returns the multiple taken from each.
func clearStage[T any](ctx context.Context, f exact.Field[T], w *exact.Matrix[T], rows []int, col int) (multipliers []T, err error) {
	multipliers = make([]T, len(rows))
	for p := len(rows) - 1; p > 0; p-- {
		if multipliers[p], err = clearEntry(ctx, f, w.Row(rows[p])[col:col+1], w.Row(rows[p-1])[col:col+1]); err != nil {
			return nil, err
		}
	}
	// Columns do not depend on one another. Only enclosures come in such numbers as to repay sharing them out.
	const share = 16
	left, pieces := w.Cols()-col-1, 1
	if _, enclosed := f.(interface{ Precision() uint }); enclosed {
		pieces = max(left/share, 1)
	}
	errs := make([]error, pieces)
	err = parallel.For(ctx, pieces, func(k int) {
		from, to := col+1+left*k/pieces, col+1+left*(k+1)/pieces
		for p := len(rows) - 1; p > 0 && errs[k] == nil; p-- {
			errs[k] = combineRows(ctx, f, f.Sub, w.Row(rows[p])[from:to], multipliers[p], w.Row(rows[p-1])[from:to])
		}
	})
	return multipliers, cmp.Or(append(errs, err)...)
}

// scaleRow sets row[j] = op(row[j], by), where op is f.Mul or f.Quo.
func scaleRow[T any](ctx context.Context, f exact.Field[T], op func(a, b T) (T, error), row []T, by T) error {
	for j, value := range row {
		err := ctx.Err()
		if err == nil && !knownZero(f, value) {
			row[j], err = op(value, by)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// isZeroPivot reports whether w's entry (i, k) is zero; an error names the position.
func isZeroPivot[T any](f exact.Field[T], w *exact.Matrix[T], i, k int) (bool, error) {
	zero, err := f.IsZero(w.At(i, k))
	if err != nil {
		return false, &PivotError{Row: i, Col: k, Err: err}
	}
	return zero, nil
}

// diagonalProduct multiplies the diagonal entries of a square or tall matrix.
func diagonalProduct[T any](ctx context.Context, f exact.Field[T], w *exact.Matrix[T]) (T, error) {
	c := exact.NewCalc(f)
	product := f.One()
	for k := range w.Cols() {
		if err := ctx.Err(); err != nil {
			return f.Zero(), err
		}
		product = c.Mul(product, w.At(k, k))
	}
	return product, c.Err()
}

func zeros[T any](f exact.Field[T], rows, cols int) *exact.Matrix[T] {
	zero := f.Zero()
	return exact.Build(rows, cols, func(int, int) T { return zero })
}

// span returns from, from+1, …, to-1.
func span(from, to int) []int {
	indices := make([]int, 0, max(to-from, 0))
	for i := from; i < to; i++ {
		indices = append(indices, i)
	}
	return indices
}
