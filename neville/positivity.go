package neville

// The test for total nonnegativity is Neville elimination that may drop a zero
// row or pass over a zero column, but never exchanges rows. It brings A to
// echelon form, and then the transpose of that to diagonal form.
//
// If every pivot is nonnegative, undoing the steps writes A as a product of
// totally nonnegative factors: bidiagonal matrices, insertions of zero rows and
// columns, and a positive diagonal. So A is totally nonnegative.
//
// Conversely, each step keeps a totally nonnegative matrix so (Whitney), and such
// a matrix has neither a negative pivot, nor a zero pivot above a positive one
// unless its whole row is zero. findWitness then exhibits a negative minor of A
// itself, so that no verdict rests on this direction.

import (
	"cmp"
	"context"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/progress"
	"github.com/tnverify/tnverify/neville/internal/margin"
	"github.com/tnverify/tnverify/neville/internal/scaled"
)

// tableau is a working matrix, up to positive factors of its rows and columns.
type tableau interface {
	sign(i, j int) (int, error)
	// clear zeroes the column in each listed row after the first, with the
	// listed row before it. Their entries there are nonzero, and zero to the left.
	clear(ctx context.Context, rows []int, col int) error
	// transpose returns the transpose of the listed rows.
	transpose(ctx context.Context, rows []int) (tableau, error)
}

// finding is what the test learned about a matrix.
type finding struct {
	class Class
	// rank is known only if the test ran to its end.
	rank int
	// suspect is where the class was lost. Its determinant shows that, unless
	// the test had met a zero before.
	suspect window
}

// examine finds the class of a, and stops as soon as that is below least.
func examine[T any](ctx context.Context, f exact.Field[T], a *exact.Matrix[T], least Class) (found finding, err error) {
	for i := range a.Rows() {
		for j, entry := range a.Row(i) {
			if sign, err := f.Sign(entry); err == nil && classOfSign(sign) < least {
				return finding{class: classOfSign(sign), suspect: block(i, j, 1)}, nil
			}
		}
	}
	parts := margin.Widening(a)
	if !isQ(f) { // a margin may raise a doubt that the whole does not
		parts = slices.Values([]*exact.Matrix[T]{a})
	}
	for part := range parts {
		t, err := newTableau(ctx, f, part)
		if err != nil {
			return finding{}, err
		}
		if found, err = examineTableau(ctx, t, part.Rows(), part.Cols(), least); err != nil || found.class < least {
			return found, err
		}
	}
	return found, nil
}

// classOfSign returns the best class of a matrix with a minor of that sign.
func classOfSign(sign int) Class { return TN + Class(sign) }

func examineTableau(ctx context.Context, t tableau, rows, cols int, least Class) (finding, error) {
	lower := reduction{tableau: t, cols: cols, least: least, finding: finding{class: STP}}
	if err := lower.run(ctx, rows); err != nil || lower.class < least || lower.rank == 0 {
		return lower.finding, err
	}
	t, err := t.transpose(ctx, lower.pivotRows)
	if err != nil {
		return finding{}, err
	}
	upper := reduction{tableau: t, cols: lower.rank, least: least, finding: finding{class: STP}}
	if err := upper.run(ctx, cols); err != nil {
		return finding{}, transposed(err)
	}
	if upper.class < lower.class {
		lower.class, lower.suspect = upper.class, window{upper.suspect[1], upper.suspect[0]}
	}
	return lower.finding, nil
}

// reduction brings a tableau to echelon form.
type reduction struct {
	tableau
	finding
	cols      int
	least     Class
	pivotRows []int
}

func (r *reduction) run(ctx context.Context, rows int) error {
	live := span(0, rows)
	task := progress.Begin(ctx, "eliminating", r.cols)
	defer task.End()
	for col := range r.cols {
		task.Step()
		positive, trailing, err := r.readColumn(live, col)
		if err != nil || r.class < r.least {
			return err
		}
		if len(positive) == 0 {
			continue
		}
		if err := r.clear(ctx, positive, col); err != nil {
			return err
		}
		r.pivotRows = append(r.pivotRows, positive[0])
		r.rank++
		live = slices.Concat(positive[1:], trailing)
	}
	return ctx.Err()
}

// readColumn returns the live rows that are positive in col, and those after
// them, which are zero there. It lowers the class to what the column allows.
func (r *reduction) readColumn(live []int, col int) (positive, trailing []int, doubt error) {
	var gaps []int
	for _, i := range live {
		sign, err := r.sign(i, col)
		switch {
		case err != nil:
			doubt = cmp.Or(doubt, error(&PivotError{Row: i, Col: col, Err: err}))
		case sign > 0:
			positive, gaps, trailing = append(positive, i), append(gaps, trailing...), nil
		default:
			trailing = append(trailing, i)
			if r.demote(classOfSign(sign), i, col, r.rank+1); r.class < r.least {
				return nil, nil, nil
			}
		}
	}
	for _, i := range gaps {
		for j := col + 1; j < r.cols; j++ {
			sign, err := r.sign(i, j)
			if err != nil {
				doubt = cmp.Or(doubt, error(&PivotError{Row: i, Col: j, Err: err}))
			} else if sign != 0 {
				r.demote(NotTN, i+1, j, r.rank+2)
				return nil, nil, nil
			}
		}
	}
	return positive, trailing, doubt
}

// demote lowers the class, and blames the block of that order which ends at (i, j).
func (r *reduction) demote(class Class, i, j, order int) {
	if class < r.class {
		r.class, r.suspect = class, block(i, j, order)
	}
}

func newTableau[T any](ctx context.Context, f exact.Field[T], a *exact.Matrix[T]) (tableau, error) {
	if q, ok := overQ(f, a); ok {
		w, err := scaled.New(ctx, q)
		return integerTableau{w}, err
	}
	return fieldTableau[T]{f, a.Clone()}, nil
}

// fieldTableau is the plain tableau, for any field.
type fieldTableau[T any] struct {
	field exact.Field[T]
	w     *exact.Matrix[T]
}

func (t fieldTableau[T]) sign(i, j int) (int, error) { return t.field.Sign(t.w.At(i, j)) }

func (t fieldTableau[T]) clear(ctx context.Context, rows []int, col int) error {
	_, err := clearStage(ctx, t.field, t.w, rows, col)
	return err
}

func (t fieldTableau[T]) transpose(ctx context.Context, rows []int) (tableau, error) {
	return fieldTableau[T]{t.field, t.w.Submatrix(rows, span(0, t.w.Cols())).Transpose()}, ctx.Err()
}
