package neville

// A singular matrix has no BD, because a zero row can stand above one that is not zero. Let a
// factor have the block [c 0; b 1] in place of [1 0; b 1]. With b = 1 and c = 0 it moves a
// row down into a zero row, so elimination may move the row up.
//
// That is the only obstacle in a totally nonnegative matrix: if a zero stands above a nonzero
// entry, its whole row is zero (see positivity.go). So stage k takes the first column that
// is not zero from row k down, and clears it below row k. That leaves an echelon form. The
// same stages make its transpose diagonal, since a row changes only by earlier ones.

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/progress"
	"github.com/tnverify/tnverify/neville/internal/scaled"
)

// Pair is the decomposition [B, C] of a matrix of any rank (P. Koev, Numer. Math. 141
// (2019)). B is laid out as a [BD] is, and may have zero pivots. C has the diagonals of the
// bidiagonal factors: its entry (i, j) stands just above the multiplier (i, j) in that one's
// factor, or just to its left if i < j. So a BD is a pair whose C is all ones. C's own
// diagonal is not used. A Pair is immutable and safe for concurrent use.
type Pair[T any] struct {
	field exact.Field[T]
	b, c  *exact.Matrix[T]
}

// NewPair returns the product that b and c describe. C has the shape of B, or else one more
// row and column, which hold the last diagonal entry of each factor in the same way
// (arXiv:2210.10148). Those are moved into B.
func NewPair[T any](f exact.Field[T], b, c *exact.Matrix[T]) (*Pair[T], error) {
	for _, m := range []*exact.Matrix[T]{b, c} {
		if err := checkMatrix(f, m); err != nil {
			return nil, err
		}
	}
	rows, cols := b.Rows(), b.Cols()
	border := c.Rows() - rows
	if border < 0 || border > 1 || c.Cols() != cols+border {
		return nil, fmt.Errorf("%w: B is %d×%d, so C must be that or %d×%d, and it is %d×%d",
			exact.ErrShape, rows, cols, rows+1, cols+1, c.Rows(), c.Cols())
	}
	b, calc := b.Clone(), exact.NewCalc(f)
	for range 2 * border {
		// A factor on the last row passes on to the right, through the later multipliers there.
		last, scale := b.Rows()-1, f.One()
		for j := 1; j <= last && j < b.Cols(); j++ {
			scale = calc.Mul(scale, c.At(last+1, j))
			b.Set(last, j, calc.Mul(scale, b.At(last, j)))
		}
		b, c = b.Transpose(), c.Transpose()
	}
	return &Pair[T]{f, b, c.Submatrix(span(0, rows), span(0, cols))}, calc.Err()
}

// Matrices returns copies of B and C, which have the shape of the matrix.
func (p *Pair[T]) Matrices() (b, c *exact.Matrix[T]) {
	if p == nil || p.b == nil {
		return new(exact.Matrix[T]), new(exact.Matrix[T])
	}
	return p.b.Clone(), p.c.Clone()
}

// String writes B and C on one line.
func (p *Pair[T]) String() string {
	b, c := p.Matrices()
	return fmt.Sprintf("B = %v, C = %v", b, c)
}

// Expand multiplies the factors out, in O(n³) operations and without subtraction.
func (p *Pair[T]) Expand(ctx context.Context) (*exact.Matrix[T], error) {
	if p == nil {
		p = new(Pair[T])
	}
	return expand(ctx, p.field, p.b, p.c)
}

// DecomposePair returns a pair for a, whose C holds only zeros and ones. For a totally
// nonnegative matrix of any shape and rank there is one, and no entry is negative. Where
// a has a BD, that is B.
//
// Any other matrix gives a negative entry, or an [*ExchangeError]. A [*PivotError] means
// that the field cannot tell.
func DecomposePair[T any](ctx context.Context, f exact.Field[T], a *exact.Matrix[T]) (*Pair[T], error) {
	if err := checkMatrix(f, a); err != nil {
		return nil, err
	}
	var w rowSet[T] = fieldRows[T]{f, a.Clone()}
	if q, ok := overQ(f, a); ok {
		integers, err := scaled.New(ctx, q)
		if err != nil {
			return nil, err
		}
		w = as[rowSet[T]](integerRows{integers})
	}
	ones := exact.Build(a.Rows(), a.Cols(), func(int, int) T { return f.One() })
	p := &Pair[T]{f, zeros(f, a.Rows(), a.Cols()), ones}
	pivotRows, err := p.echelon(ctx, w, a.Cols())
	if err != nil {
		return nil, err
	}
	if len(pivotRows) == 0 {
		return p, nil
	}
	if w, err = w.transpose(ctx, pivotRows); err != nil {
		return nil, err
	}
	p.b, p.c = p.b.Transpose(), p.c.Transpose()
	if pivotRows, err = p.echelon(ctx, w, len(pivotRows)); err != nil {
		return nil, transposed(err)
	}
	for k, row := range pivotRows {
		p.b.Set(k, k, w.at(row, k))
	}
	return &Pair[T]{f, p.b.Transpose(), p.c.Transpose()}, nil
}

// echelon brings w to echelon form, and records the steps below the diagonal of p. It
// returns the rows of w that are not zero, in their new order.
func (p *Pair[T]) echelon(ctx context.Context, w rowSet[T], cols int) ([]int, error) {
	order, k := span(0, p.b.Rows()), 0 // the row of w in each place, and the stage
	task := progress.Begin(ctx, "eliminating", cols)
	defer task.End()
	for col := range cols {
		task.Step()
		places, err := nonzeroPlaces(w, order, k, col, cols)
		if err != nil {
			return nil, err
		}
		if len(places) == 0 {
			continue
		}
		rows := make([]int, len(places))
		for s, place := range places {
			rows[s] = order[place]
		}
		multipliers, err := w.clear(ctx, rows, col)
		if err != nil {
			return nil, err
		}
		for i := places[len(places)-1]; i > k; i-- {
			if s, nonzero := slices.BinarySearch(places, i-1); nonzero {
				p.b.Set(i, k, multipliers[s+1])
				continue
			}
			p.b.Set(i, k, p.field.One())
			p.c.Set(i, k, p.field.Zero())
			order[i-1], order[i] = order[i], order[i-1]
		}
		k++
	}
	return order[:k], nil
}

// nonzeroPlaces lists the places from k on whose rows are not zero in col. The rows that
// they pass over must be zero throughout.
func nonzeroPlaces[T any](w rowSet[T], order []int, k, col, cols int) (places []int, err error) {
	passed := k
	for i := k; i < len(order); i++ {
		zero, err := w.isZero(order[i], col)
		if err != nil {
			return nil, err
		}
		if zero {
			continue
		}
		for ; passed < i; passed++ {
			for j := col + 1; j < cols; j++ {
				if zero, err := w.isZero(order[passed], j); err != nil || !zero {
					return nil, cmp.Or(err, error(&ExchangeError{Row: passed, Col: col}))
				}
			}
		}
		places, passed = append(places, i), i+1
	}
	return places, nil
}

// rowSet is a working matrix. Unlike a [tableau] it needs no signs, and keeps true values.
type rowSet[T any] interface {
	at(i, j int) T
	isZero(i, j int) (bool, error)
	// clear is as for a tableau, and returns the multiple taken from each row.
	clear(ctx context.Context, rows []int, col int) ([]T, error)
	transpose(ctx context.Context, rows []int) (rowSet[T], error)
}

type fieldRows[T any] struct {
	field exact.Field[T]
	w     *exact.Matrix[T]
}

func (r fieldRows[T]) at(i, j int) T { return r.w.At(i, j) }

func (r fieldRows[T]) isZero(i, j int) (bool, error) { return isZeroPivot(r.field, r.w, i, j) }

func (r fieldRows[T]) clear(ctx context.Context, rows []int, col int) ([]T, error) {
	return clearStage(ctx, r.field, r.w, rows, col)
}

func (r fieldRows[T]) transpose(ctx context.Context, rows []int) (rowSet[T], error) {
	return fieldRows[T]{r.field, r.w.Submatrix(rows, span(0, r.w.Cols())).Transpose()}, ctx.Err()
}

type integerRows struct{ w *scaled.Matrix }

func (r integerRows) at(i, j int) *big.Rat { return r.w.At(i, j) }

func (r integerRows) isZero(i, j int) (bool, error) { return r.w.Int(i, j).Sign() == 0, nil }

func (r integerRows) clear(ctx context.Context, rows []int, col int) ([]*big.Rat, error) {
	multipliers := make([]*big.Rat, len(rows))
	return multipliers, r.w.Clear(ctx, rows, col, multipliers)
}

func (r integerRows) transpose(ctx context.Context, rows []int) (rowSet[*big.Rat], error) {
	w, err := r.w.Transpose(ctx, rows)
	return integerRows{w}, err
}
