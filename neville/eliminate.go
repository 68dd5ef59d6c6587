package neville

import (
	"context"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/progress"
)

// Elimination is the record of the Neville elimination of an m×n matrix. Its
// three matrices are m×n, and zero where nothing else is said.
type Elimination[T any] struct {
	// Pivots holds p(i,k) on and below the diagonal.
	Pivots *exact.Matrix[T]
	// Multipliers holds m(i,k) below the diagonal.
	Multipliers *exact.Matrix[T]
	// Upper is the upper triangular matrix that the elimination ends with.
	Upper *exact.Matrix[T]
	// Exchanges lists the stages that moved rows, in order.
	Exchanges []Exchange
}

// Exchange is a reordering of rows at the start of a stage.
type Exchange struct {
	// Stage is the column about to be cleared.
	Stage int
	// Order[i] is the row that became row i.
	Order []int
}

// Eliminate runs Neville elimination on any matrix, singular or rectangular,
// exchanging rows where it must. A pivot that the field cannot tell from zero
// gives a [*PivotError].
func Eliminate[T any](ctx context.Context, f exact.Field[T], a *exact.Matrix[T]) (*Elimination[T], error) {
	if err := checkMatrix(f, a); err != nil {
		return nil, err
	}
	return eliminate(ctx, f, a.Clone(), false)
}

// eliminate reduces w, which it may overwrite. If strict, it stops with an error
// at the first exchange or zero diagonal pivot.
func eliminate[T any](ctx context.Context, f exact.Field[T], w *exact.Matrix[T], strict bool) (*Elimination[T], error) {
	rows, cols := w.Rows(), w.Cols()
	e := &Elimination[T]{Pivots: zeros(f, rows, cols), Multipliers: zeros(f, rows, cols), Upper: w}
	task := progress.Begin(ctx, "eliminating", min(rows, cols))
	defer task.End()
	for k := range min(rows, cols) {
		task.Step()
		nonzero, zero, err := partition(f, e.Upper, k)
		if err != nil {
			return nil, err
		}
		if err := obstacle(nonzero, k); strict && err != nil {
			return nil, err
		}
		end := k + len(nonzero)
		if len(zero) > 0 && zero[0] < end {
			order := slices.Concat(span(0, k), nonzero, zero)
			e.Upper = e.Upper.Submatrix(order, span(0, cols))
			e.Exchanges = append(e.Exchanges, Exchange{Stage: k, Order: order})
		}
		if err := e.clearColumn(ctx, f, k, end); err != nil {
			return nil, err
		}
	}
	return e, ctx.Err()
}

// obstacle returns what keeps stage k from being one of a bidiagonal
// decomposition, given the rows of its nonzero pivots.
func obstacle(nonzero []int, k int) error {
	if len(nonzero) == 0 {
		return &SingularError{Index: k}
	}
	for p, i := range nonzero {
		if i != k+p {
			return &ExchangeError{Row: k + p, Col: k}
		}
	}
	return nil
}

// partition splits the rows from k on by whether their entry in column k is zero.
func partition[T any](f exact.Field[T], w *exact.Matrix[T], k int) (nonzero, zero []int, err error) {
	for i := k; i < w.Rows(); i++ {
		isZero, err := isZeroPivot(f, w, i, k)
		switch {
		case err != nil:
			return nil, nil, err
		case isZero:
			zero = append(zero, i)
		default:
			nonzero = append(nonzero, i)
		}
	}
	return nonzero, zero, nil
}

// clearColumn is stage k, whose nonzero pivots are in rows k to end-1.
func (e *Elimination[T]) clearColumn(ctx context.Context, f exact.Field[T], k, end int) error {
	w := e.Upper
	for i := k; i < end; i++ {
		e.Pivots.Set(i, k, w.At(i, k))
	}
	multipliers, err := clearStage(ctx, f, w, span(k, end), k)
	for p := 1; p < len(multipliers); p++ {
		e.Multipliers.Set(k+p, k, multipliers[p])
	}
	return err
}
