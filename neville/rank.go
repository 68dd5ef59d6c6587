package neville

// Rank, null space and least squares all start from a largest nonsingular submatrix.
// Its columns are the leftmost that will do, so that the null space comes out as
// the reduced echelon form gives it.
//
// Over Q, one modular image proposes the submatrix. That is nonsingular for certain,
// and largest once lifting has written the other columns in terms of its own.

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/parallel"
	"github.com/tnverify/tnverify/internal/progress"
	"github.com/tnverify/tnverify/neville/internal/modular"
	"github.com/tnverify/tnverify/neville/internal/scaled"
)

// Rank returns the rank of any matrix. It fails with a [*PivotError] if the field
// cannot tell a pivot from zero. Over symbolic values it is the rank for all
// parameters at which none of the nonzero pivots vanishes.
func Rank[T any](ctx context.Context, f exact.Field[T], a *exact.Matrix[T]) (int, error) {
	if isQ(f) && checkMatrix(f, a) == nil && a.Rows() < a.Cols() {
		a = a.Transpose() // which has fewer dependent columns to account for
	}
	found, err := findCore(ctx, f, a, false)
	return len(found.rows), err
}

// Nullspace returns a basis of the x with a·x = 0, as columns; there are none if the
// columns of a are independent. Each has a 1 for one column of a that depends on
// those before it, and a 0 for the other such columns. It fails as [Rank] does.
func Nullspace[T any](ctx context.Context, f exact.Field[T], a *exact.Matrix[T]) (*exact.Matrix[T], error) {
	found, err := findCore(ctx, f, a, true)
	return found.null, err
}

// core is a largest nonsingular submatrix, and the null space if that was asked for.
type core[T any] struct {
	rows, cols []int
	null       *exact.Matrix[T]
}

func findCore[T any](ctx context.Context, f exact.Field[T], a *exact.Matrix[T], withNull bool) (core[T], error) {
	if err := checkMatrix(f, a); err != nil {
		return core[T]{}, err
	}
	if q, ok := overQ(f, a); ok {
		found, err := coreRational(ctx, q, withNull)
		return as[core[T]](found), err
	}
	found, err := corePlain(ctx, f, a)
	if err == nil && withNull {
		err = found.solve(ctx, f, a)
	}
	return found, err
}

func corePlain[T any](ctx context.Context, f exact.Field[T], a *exact.Matrix[T]) (found core[T], err error) {
	w, live := a.Clone(), span(0, a.Rows())
	task := progress.Begin(ctx, "eliminating", w.Cols())
	defer task.End()
	for col := range w.Cols() {
		task.Step()
		var doubt error
		p := slices.IndexFunc(live, func(i int) bool {
			zero, err := isZeroPivot(f, w, i, col)
			doubt = cmp.Or(doubt, err)
			return err == nil && !zero
		})
		if p < 0 && doubt != nil {
			return core[T]{}, doubt
		} else if p < 0 {
			continue
		}
		pivot := live[p]
		found.rows, found.cols, live = append(found.rows, pivot), append(found.cols, col), slices.Delete(live, p, p+1)
		for _, i := range live {
			if _, err := clearEntry(ctx, f, w.Row(i)[col:], w.Row(pivot)[col:]); err != nil {
				return core[T]{}, err
			}
		}
	}
	return found, nil
}

// free returns the columns outside the core.
func (k *core[T]) free(cols int) []int {
	return slices.DeleteFunc(span(0, cols), func(j int) bool { return slices.Contains(k.cols, j) })
}

// solve sets the null space. A free column is a combination of the columns before it alone.
func (k *core[T]) solve(ctx context.Context, f exact.Field[T], a *exact.Matrix[T]) error {
	free, c := k.free(a.Cols()), exact.NewCalc(f)
	k.null = zeros(f, a.Cols(), len(free))
	for q, j := range free {
		k.null.Set(j, q, f.One())
	}
	if len(free) == 0 || len(k.cols) == 0 {
		return nil
	}
	x, err := solve(ctx, f, a.Submatrix(k.rows, k.cols), a.Submatrix(k.rows, free))
	if err != nil {
		return err
	}
	for q, j := range free {
		for p := 0; p < len(k.cols) && k.cols[p] < j; p++ {
			k.null.Set(k.cols[p], q, c.Neg(x.At(p, q)))
		}
	}
	return c.Err()
}

// coreRational is corePlain, and its solve, over Q.
func coreRational(ctx context.Context, a *ratMatrix, withNull bool) (core[*big.Rat], error) {
	z, err := scaled.New(ctx, a)
	if err != nil {
		return core[*big.Rat]{}, err
	}
	image, err := modular.FindCore(ctx, z, withNull)
	if err != nil {
		return core[*big.Rat]{}, err
	}
	found := core[*big.Rat]{rows: image.Rows, cols: image.Cols}
	if !withNull {
		return found, nil
	}
	found.null = zeros(exact.Q, a.Cols(), len(image.Free))
	return found, parallel.For(ctx, len(image.Free), func(q int) {
		j := image.Free[q]
		found.null.Set(j, q, big.NewRat(1, 1))
		for p, weight := range unscaled(ctx, z, image.Cols, image.Weights[q], new(big.Rat).Neg(z.ColScale(j))) {
			found.null.Set(image.Cols[p], q, weight)
		}
	})
}
