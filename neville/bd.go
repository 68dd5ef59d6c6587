package neville

import (
	"cmp"
	"context"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/progress"
)

// BD is a matrix held as a product of bidiagonal factors. Get one from
// [Decompose] or [NewBD]. It is immutable and safe for concurrent use.
type BD[T any] struct {
	field exact.Field[T]
	array *exact.Matrix[T]
}

// NewBD returns the product that array describes, in the layout of [BD.Matrix].
// Any array describes one; [BD.CheckCanonical] tells whether elimination would
// give the array back.
func NewBD[T any](f exact.Field[T], array *exact.Matrix[T]) (*BD[T], error) {
	if err := checkMatrix(f, array); err != nil {
		return nil, err
	}
	return &BD[T]{field: f, array: array.Clone()}, nil
}

// Matrix returns a copy of the array: the multipliers of A below the diagonal,
// the diagonal pivots on it, and the multipliers of Aᵀ, transposed, above it.
func (bd *BD[T]) Matrix() *exact.Matrix[T] {
	if bd == nil || bd.array == nil {
		return new(exact.Matrix[T])
	}
	return bd.array.Clone()
}

// String writes the array on one line, as in [1, 2; 3, 4].
func (bd *BD[T]) String() string {
	if f, array := bd.parts(); f != nil {
		return array.Format(f)
	}
	return "[]"
}

// parts returns the field and the array, which are nil if bd was never built.
func (bd *BD[T]) parts() (exact.Field[T], *exact.Matrix[T]) {
	if bd == nil {
		return nil, nil
	}
	return bd.field, bd.array
}

// CheckCanonical returns nil if the array is the one that [Decompose] gives for
// the product. Otherwise it returns a [*SingularError] for a zero on the diagonal,
// a [*PatternError] for a nonzero multiplier after a zero one, or a [*PivotError]
// if the field cannot tell.
func (bd *BD[T]) CheckCanonical() error {
	f, array := bd.parts()
	if err := checkMatrix(f, array); err != nil {
		return err
	}
	if err := checkDiagonal(f, array); err != nil {
		return err
	}
	if err := checkPattern(f, array); err != nil {
		return err
	}
	return transposed(checkPattern(f, array.Transpose()))
}

func checkDiagonal[T any](f exact.Field[T], array *exact.Matrix[T]) error {
	for k := range min(array.Rows(), array.Cols()) {
		zero, err := isZeroPivot(f, array, k, k)
		if err != nil {
			return err
		}
		if zero {
			return &SingularError{Index: k}
		}
	}
	return nil
}

// checkPattern requires only zeros below a zero multiplier.
func checkPattern[T any](f exact.Field[T], array *exact.Matrix[T]) error {
	for k := range array.Cols() {
		afterZero := false
		for i := k + 1; i < array.Rows(); i++ {
			zero, err := isZeroPivot(f, array, i, k)
			if err != nil {
				return err
			}
			if afterZero && !zero {
				return &PatternError{Row: i, Col: k}
			}
			afterZero = zero
		}
	}
	return nil
}

// Expand multiplies the factors out, in O(n³) operations and without subtraction.
func (bd *BD[T]) Expand(ctx context.Context) (*exact.Matrix[T], error) {
	f, array := bd.parts()
	return expand(ctx, f, array, nil)
}

// expand takes the C of a [Pair] as diagonals, or nil for a BD.
func expand[T any](ctx context.Context, f exact.Field[T], array, diagonals *exact.Matrix[T]) (*exact.Matrix[T], error) {
	if err := checkMatrix(f, array); err != nil {
		return nil, err
	}
	if array.Rows() >= array.Cols() {
		return expandTall(ctx, f, array, diagonals)
	}
	if diagonals != nil {
		diagonals = diagonals.Transpose()
	}
	a, err := expandTall(ctx, f, array.Transpose(), diagonals)
	if err != nil {
		return nil, err
	}
	return a.Transpose(), nil
}

// expandTall returns E(0)⁻¹·E(1)⁻¹···D···Ẽ(1)⁻ᵀ·Ẽ(0)⁻ᵀ. It uses row operations
// alone, because each row on the way is then minors of the product over one denominator.
func expandTall[T any](
	ctx context.Context, f exact.Field[T], array, diagonals *exact.Matrix[T],
) (*exact.Matrix[T], error) {
	rows, cols := array.Rows(), array.Cols()
	identity := zeros(f, rows, cols)
	for k := range cols {
		identity.Set(k, k, f.One())
	}
	w, err := newWorkspace(ctx, f, identity)
	if err != nil {
		return nil, err
	}
	scale := func(row, i, j int) error {
		if diagonals == nil {
			return nil
		}
		return w.multiply(ctx, row, diagonals.At(i, j))
	}
	task := progress.Begin(ctx, "multiplying the factors", 2*cols)
	defer task.End()
	for k := range cols {
		task.Step()
		for i := cols - 1; i > k; i-- {
			if err := cmp.Or(scale(i-1, k, i), w.add(ctx, i-1, array.At(k, i), i)); err != nil {
				return nil, err
			}
		}
		if err := w.multiply(ctx, k, array.At(k, k)); err != nil {
			return nil, err
		}
	}
	for k := cols - 1; k >= 0; k-- {
		task.Step()
		for i := k + 1; i < rows; i++ {
			if err := cmp.Or(w.add(ctx, i, array.At(i, k), i-1), scale(i-1, i, k)); err != nil {
				return nil, err
			}
		}
	}
	return w.result(ctx)
}

// Det returns the determinant, the product of the diagonal pivots.
func (bd *BD[T]) Det(ctx context.Context) (det T, err error) {
	f, array := bd.parts()
	if err := checkSquare(f, array); err != nil {
		return det, err
	}
	return diagonalProduct(ctx, f, array)
}

// Solve returns the x with A·x = b, in O(n²) operations. A zero diagonal pivot
// gives a [*SingularError].
func (bd *BD[T]) Solve(ctx context.Context, b []T) ([]T, error) {
	f, array := bd.parts()
	column, err := rightSide(f, array, b)
	if err != nil {
		return nil, err
	}
	x, err := applyInverse(ctx, f, array, column)
	if err != nil {
		return nil, err
	}
	return x.Transpose().Row(0), nil
}

// Inverse returns A⁻¹, in O(n³) operations. A zero diagonal pivot gives a
// [*SingularError].
func (bd *BD[T]) Inverse(ctx context.Context) (*exact.Matrix[T], error) {
	f, array := bd.parts()
	if err := checkSquare(f, array); err != nil {
		return nil, err
	}
	return applyInverse(ctx, f, array, exact.Identity(f, array.Rows()))
}

// applyInverse returns A⁻¹·b = Ẽ(0)ᵀ·Ẽ(1)ᵀ···D⁻¹···E(1)·E(0)·b, and may overwrite b.
func applyInverse[T any](ctx context.Context, f exact.Field[T], array, b *exact.Matrix[T]) (*exact.Matrix[T], error) {
	if err := checkDiagonal(f, array); err != nil {
		return nil, err
	}
	if q, ok := overQ(f, array); ok && b.Cols() == 1 && sharesDenominators(ctx, q) {
		x, err := substituteRational(ctx, q, as[*ratMatrix](b).Transpose().Row(0))
		return exact.Build(len(x), 1, func(i, _ int) T { return as[T](x[i]) }), err
	}
	w, err := newWorkspace(ctx, f, b)
	if err != nil {
		return nil, err
	}
	n, transpose := array.Rows(), array.Transpose()
	task := progress.Begin(ctx, "applying the factors", 2*n-1)
	defer task.End()
	for k := range n {
		task.Step()
		if err := w.subtract(ctx, span(k, n), transpose.Row(k)[k:]); err != nil {
			return nil, err
		}
		if err := w.divide(ctx, k, array.At(k, k)); err != nil {
			return nil, err
		}
	}
	for k := n - 2; k >= 0; k-- {
		task.Step()
		// Row i-1 loses a multiple of row i, so the lists run upward.
		rows, multipliers := span(k, n), append(slices.Clone(array.Row(k)[k+1:]), f.Zero())
		slices.Reverse(rows)
		slices.Reverse(multipliers)
		if err := w.subtract(ctx, rows, multipliers); err != nil {
			return nil, err
		}
	}
	return w.result(ctx)
}
