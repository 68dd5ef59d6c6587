package neville

import (
	"cmp"
	"context"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/progress"
)

// Det returns the determinant of any square matrix. In an inexact field it fails
// with a [*PivotError] if, before the last column, no pivot is certainly nonzero.
func Det[T any](ctx context.Context, f exact.Field[T], a *exact.Matrix[T]) (det T, err error) {
	if err := checkSquare(f, a); err != nil {
		return det, err
	}
	if q, ok := overQ(f, a); ok {
		det, err := detRational(ctx, q, true)
		return as[T](det), err
	}
	return detPlain(ctx, f, a)
}

// Solve returns the x with a·x = b, for any nonsingular square matrix. It fails
// with a [*SingularError], or with a [*PivotError] if the field cannot tell.
func Solve[T any](ctx context.Context, f exact.Field[T], a *exact.Matrix[T], b []T) ([]T, error) {
	column, err := rightSide(f, a, b)
	if err != nil {
		return nil, err
	}
	x, err := solve(ctx, f, a, column)
	if err != nil {
		return nil, err
	}
	return x.Transpose().Row(0), nil
}

// Inverse returns the inverse of any nonsingular square matrix. It fails as [Solve] does.
func Inverse[T any](ctx context.Context, f exact.Field[T], a *exact.Matrix[T]) (*exact.Matrix[T], error) {
	if err := checkSquare(f, a); err != nil {
		return nil, err
	}
	return solve(ctx, f, a, exact.Identity(f, a.Rows()))
}

func solve[T any](ctx context.Context, f exact.Field[T], a, b *exact.Matrix[T]) (*exact.Matrix[T], error) {
	if q, ok := overQ(f, a); ok {
		x, err := solveRational(ctx, q, as[*ratMatrix](b))
		return as[*exact.Matrix[T]](x), err
	}
	return solvePlain(ctx, f, a, b)
}

// detPlain is the determinant by Gaussian elimination.
func detPlain[T any](ctx context.Context, f exact.Field[T], a *exact.Matrix[T]) (T, error) {
	w := a.Clone()
	// The last pivot is never a divisor, so the field need not judge it.
	odd, err := triangulate(ctx, f, w, w.Rows()-1)
	if isSingular(err) {
		return f.Zero(), nil
	}
	if err != nil {
		return f.Zero(), err
	}
	det, err := diagonalProduct(ctx, f, w)
	if err != nil || !odd {
		return det, err
	}
	return f.Sub(f.Zero(), det)
}

// solvePlain returns a⁻¹·b by Gaussian elimination.
func solvePlain[T any](ctx context.Context, f exact.Field[T], a, b *exact.Matrix[T]) (*exact.Matrix[T], error) {
	n := a.Rows()
	w := augment(a, b)
	if _, err := triangulate(ctx, f, w, n); err != nil {
		return nil, err
	}
	task := progress.Begin(ctx, "substituting", n)
	defer task.End()
	for k := n - 1; k >= 0; k-- {
		task.Step()
		if err := scaleRow(ctx, f, f.Quo, w.Row(k)[n:], w.At(k, k)); err != nil {
			return nil, err
		}
		for i := range k {
			if err := combineRows(ctx, f, f.Sub, w.Row(i)[n:], w.At(i, k), w.Row(k)[n:]); err != nil {
				return nil, err
			}
		}
	}
	return w.Submatrix(span(0, n), span(n, w.Cols())), nil
}

// augment returns [a b].
func augment[T any](a, b *exact.Matrix[T]) *exact.Matrix[T] {
	return exact.Build(a.Rows(), a.Cols()+b.Cols(), func(i, j int) T {
		if j < a.Cols() {
			return a.At(i, j)
		}
		return b.At(i, j-a.Cols())
	})
}

// triangulate eliminates below the diagonal in the first columns of w, and
// reports whether it swapped rows an odd number of times.
func triangulate[T any](ctx context.Context, f exact.Field[T], w *exact.Matrix[T], columns int) (odd bool, err error) {
	task := progress.Begin(ctx, "eliminating", columns)
	defer task.End()
	for k := range columns {
		task.Step()
		found, err := findPivot(f, w, k)
		if err != nil {
			return false, err
		}
		pivotRow := w.Row(k)
		if found != k {
			odd = !odd
			for j, value := range w.Row(found) {
				w.Set(found, j, pivotRow[j])
				pivotRow[j] = value
			}
		}
		for i := k + 1; i < w.Rows(); i++ {
			if _, err := clearEntry(ctx, f, w.Row(i)[k:], pivotRow[k:]); err != nil {
				return false, err
			}
		}
	}
	return odd, nil
}

// findPivot returns the first row from k on that is certainly nonzero in column k.
func findPivot[T any](f exact.Field[T], w *exact.Matrix[T], k int) (int, error) {
	var doubt error
	for i := k; i < w.Rows(); i++ {
		zero, err := isZeroPivot(f, w, i, k)
		if err == nil && !zero {
			return i, nil
		}
		doubt = cmp.Or(doubt, err)
	}
	return 0, cmp.Or(doubt, error(&SingularError{Index: k}))
}
