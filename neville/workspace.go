package neville

import (
	"context"
	"math/big"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/parallel"
	"github.com/tnverify/tnverify/neville/internal/scaled"
)

// workspace is a matrix to which the factors of a BD are applied, as row operations.
type workspace[T any] interface {
	// add adds m times row src to row dst.
	add(ctx context.Context, dst int, m T, src int) error
	// subtract takes multipliers[p] times the old rows[p-1] from rows[p], for each p > 0.
	subtract(ctx context.Context, rows []int, multipliers []T) error
	multiply(ctx context.Context, row int, factor T) error
	divide(ctx context.Context, row int, divisor T) error
	result(ctx context.Context) (*exact.Matrix[T], error)
}

// newWorkspace starts from a, which it may overwrite.
func newWorkspace[T any](ctx context.Context, f exact.Field[T], a *exact.Matrix[T]) (workspace[T], error) {
	if q, ok := overQ(f, a); ok {
		w, err := scaled.New(ctx, q)
		return as[workspace[T]](&integerWorkspace{w}), err
	}
	return &fieldWorkspace[T]{f, a}, nil
}

// fieldWorkspace is the plain workspace, for any field.
type fieldWorkspace[T any] struct {
	field exact.Field[T]
	w     *exact.Matrix[T]
}

func (s *fieldWorkspace[T]) add(ctx context.Context, dst int, m T, src int) error {
	return combineRows(ctx, s.field, s.field.Add, s.w.Row(dst), m, s.w.Row(src))
}

func (s *fieldWorkspace[T]) subtract(ctx context.Context, rows []int, multipliers []T) (err error) {
	for p := len(rows) - 1; p > 0 && err == nil; p-- {
		err = combineRows(ctx, s.field, s.field.Sub, s.w.Row(rows[p]), multipliers[p], s.w.Row(rows[p-1]))
	}
	return err
}

func (s *fieldWorkspace[T]) multiply(ctx context.Context, row int, factor T) error {
	return scaleRow(ctx, s.field, s.field.Mul, s.w.Row(row), factor)
}

func (s *fieldWorkspace[T]) divide(ctx context.Context, row int, divisor T) error {
	return scaleRow(ctx, s.field, s.field.Quo, s.w.Row(row), divisor)
}

func (s *fieldWorkspace[T]) result(context.Context) (*exact.Matrix[T], error) { return s.w, nil }

// integerWorkspace is the workspace on integer rows.
type integerWorkspace struct{ w *scaled.Matrix }

func (s *integerWorkspace) add(ctx context.Context, dst int, m *big.Rat, src int) error {
	return s.w.AddMultiple(ctx, dst, m, src)
}

func (s *integerWorkspace) subtract(ctx context.Context, rows []int, multipliers []*big.Rat) error {
	return s.w.Subtract(ctx, rows, multipliers)
}

func (s *integerWorkspace) multiply(ctx context.Context, row int, factor *big.Rat) error {
	s.w.Multiply(row, factor)
	return ctx.Err()
}

func (s *integerWorkspace) divide(ctx context.Context, row int, divisor *big.Rat) error {
	return s.multiply(ctx, row, new(big.Rat).Inv(divisor))
}

func (s *integerWorkspace) result(ctx context.Context) (*ratMatrix, error) {
	a := zeros(exact.Q, s.w.Rows(), s.w.Cols())
	if err := parallel.Grid(ctx, a.Rows(), a.Cols(), func(i, j int) { a.Set(i, j, s.w.At(i, j)) }); err != nil {
		return nil, err
	}
	return a, nil
}
