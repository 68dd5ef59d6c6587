package float64impl

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/tnverify/tnverify/float64impl/internal/row"
	"github.com/tnverify/tnverify/float64impl/wide"
	"github.com/tnverify/tnverify/internal/parallel"
	"github.com/tnverify/tnverify/internal/progress"
)

// Expand returns the matrix that b decomposes, in O(mn·min(m, n)) operations.
//
// For a nonnegative BD, every entry is within 2(m+n-2) roundings of the truth,
// and a true zero is 0. With negative entries there is no bound.
func (b *BD) Expand(ctx context.Context) (*mat.Dense, error) { return dense(b.ExpandWide(ctx)) }

// ExpandWide is [BD.Expand] without float64's limits on range.
func (b *BD) ExpandWide(ctx context.Context) (*wide.Matrix, error) {
	if err := b.checkNotEmpty(); err != nil {
		return nil, err
	}
	return expand(ctx, b.entries, nil)
}

// expand takes the C of a [Pair] as diagonals, or nil for a BD.
func expand(ctx context.Context, bd, diagonals *wide.Matrix) (*wide.Matrix, error) {
	rows, cols := bd.Dims()
	a := wide.NewMatrix(rows, cols)
	for i := range min(rows, cols) {
		a.Set(i, i, bd.At(i, i))
	}
	for range 2 { // Uᵀ·Dᵀ, and then L times its transpose
		if a, bd = a.T(), bd.T(); diagonals != nil {
			diagonals = diagonals.T()
		}
		if err := applyLower(ctx, bd, diagonals, a); err != nil {
			return nil, err
		}
	}
	return checkExponents(a)
}

// applyLower replaces the upper triangular a by L·a.
func applyLower(ctx context.Context, bd, diagonals, a *wide.Matrix) error {
	rows, cols := bd.Dims()
	return inStrips(ctx, "multiplying the factors", a, func(from, to int) {
		for j := min(rows, cols, to) - 1; j >= 0 && ctx.Err() == nil; j-- {
			from := max(from, j)
			for i := j + 1; i < rows; i++ {
				above := a.Row(i - 1)[from:to]
				row.AddMultiple(a.Row(i)[from:to], bd.At(i, j), above)
				if diagonals != nil && diagonals.At(i, j) != one {
					for k, x := range above {
						above[k] = x.Mul(diagonals.At(i, j))
					}
				}
			}
		}
	})
}

// stripWidth is a number of columns small enough to stay in the cache.
const stripWidth = 64

// inStrips shares the columns of a among the processors. Operations on rows treat
// each column alone, so the result does not depend on how.
func inStrips(ctx context.Context, what string, a *wide.Matrix, work func(from, to int)) error {
	_, cols := a.Dims()
	strips := (cols + stripWidth - 1) / stripWidth
	task := progress.Begin(ctx, what, strips)
	defer task.End()
	return parallel.For(ctx, strips, func(k int) {
		work(k*stripWidth, min((k+1)*stripWidth, cols))
		task.Step()
	})
}

// checkExponents passes on a result that no division by zero can have spoiled.
func checkExponents(m *wide.Matrix) (*wide.Matrix, error) {
	if _, _, found := find(m, wide.Float.IsNaN); found {
		return nil, ErrExponent
	}
	return m, nil
}

// Det returns the determinant, which is the product of the pivots. It is within n-1
// roundings of the truth, whatever the signs.
func (b *BD) Det() (float64, error) {
	det, err := b.DetWide()
	if err != nil {
		return 0, err
	}
	value, exact := det.Float64()
	if !exact {
		return 0, &wide.RangeError{Value: det}
	}
	return value, nil
}

// DetWide is [BD.Det] without float64's limits on range.
func (b *BD) DetWide() (wide.Float, error) {
	n, err := b.order()
	if err != nil {
		return wide.Float{}, err
	}
	det := one
	for i := range n {
		det = det.Mul(b.entries.At(i, i))
	}
	if det.IsNaN() {
		return wide.Float{}, ErrExponent
	}
	return det, nil
}

// Solve returns the x with A·x = rhs, in O(n²) operations. The BD must be square,
// with no zero pivot.
//
// For a nonnegative BD and an rhs whose signs alternate, every component is within
// 4n-3 roundings of the truth, and a true zero is 0. Otherwise terms may cancel, and
// there is no bound on the relative error; [BD.SolveGuarantee] tells which it is.
func (b *BD) Solve(rhs []float64) ([]float64, error) { return float64s(b.SolveWide(wide.Slice(rhs))) }

// SolveWide is [BD.Solve] without float64's limits on range.
func (b *BD) SolveWide(rhs []wide.Float) ([]wide.Float, error) {
	n, err := b.invertibleOrder()
	if err != nil {
		return nil, err
	}
	if err := b.checkRHS(rhs); err != nil {
		return nil, err
	}
	x := slices.Clone(rhs)
	for j := range n {
		for i := n - 1; i > j; i-- {
			x[i] = x[i].Sub(b.entries.At(i, j).Mul(x[i-1]))
		}
	}
	for k := n - 1; k >= 0; k-- {
		upper := b.entries.Row(k)
		x[k] = x[k].Quo(upper[k])
		for i := k + 1; i < n; i++ {
			x[i-1] = x[i-1].Sub(upper[i].Mul(x[i]))
		}
	}
	if slices.ContainsFunc(x, wide.Float.IsNaN) {
		return nil, ErrExponent
	}
	return x, nil
}

// invertibleOrder returns the order of a square BD with no zero pivot.
func (b *BD) invertibleOrder() (int, error) {
	n, err := b.order()
	if err != nil {
		return 0, err
	}
	return n, b.checkPivots()
}

// Inverse returns the inverse of the matrix, in O(n³) operations: each of the O(n²)
// multipliers updates a whole row or column. The BD must be square, with no zero pivot.
//
// For a nonnegative BD, every entry is within 4n-3 roundings of the truth, and a
// true zero is 0. With negative entries there is no bound.
func (b *BD) Inverse(ctx context.Context) (*mat.Dense, error) { return dense(b.InverseWide(ctx)) }

// InverseWide is [BD.Inverse] without float64's limits on range.
func (b *BD) InverseWide(ctx context.Context) (*wide.Matrix, error) {
	n, err := b.invertibleOrder()
	if err != nil {
		return nil, err
	}
	a := wide.NewMatrix(n, n)
	for i := range n {
		a.Set(i, i, one)
	}
	if err := inStrips(ctx, "inverting", a, func(from, to int) { b.solveColumns(ctx, a, from, to) }); err != nil {
		return nil, err
	}
	return checkExponents(a)
}

// solveColumns makes the steps of SolveWide on some columns of the identity a at once.
func (b *BD) solveColumns(ctx context.Context, a *wide.Matrix, from, to int) {
	n, _ := b.Dims()
	part := func(i int) []wide.Float { return a.Row(i)[from:to] }
	for j := 0; j < n && ctx.Err() == nil; j++ {
		for i := min(n-1, to+j); i > max(j, from); i-- { // the other rows add zeros
			row.AddMultiple(part(i), b.entries.At(i, j).Neg(), part(i-1))
		}
	}
	for k := n - 1; k >= 0 && ctx.Err() == nil; k-- {
		for c, x := range part(k) {
			part(k)[c] = x.Quo(b.entries.At(k, k))
		}
		for i := k + 1; i < n; i++ {
			row.AddMultiple(part(i-1), b.entries.At(k, i).Neg(), part(i))
		}
	}
}
