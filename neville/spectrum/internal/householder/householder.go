// Package householder encloses the singular values of any real matrix, and the eigenvalues of a
// symmetric one.
//
// It works in fixed point. The reflection I - 2vvᵀ/vᵀv is exactly orthogonal for
// any integer vector v, so only the roundings in applying it change the
// values, and by Weyl's inequality by no more than their norm. The error is
// absolute: the precision must grow with the condition number, but clusters and
// repeated values cost nothing.
package householder

import (
	"context"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/internal/progress"
	"github.com/tnverify/tnverify/neville/spectrum/internal/fixed"
	"github.com/tnverify/tnverify/neville/spectrum/internal/positive"
)

// SingularValues encloses the singular values, largest first, to about f's
// precision relative to the largest, and to no more than about so many bits of
// their own. Those that rows or columns of zeros account for are exactly zero.
func SingularValues(ctx context.Context, f *ball.Field, a *exact.Matrix[ball.Ball], bits int) ([]ball.Ball, error) {
	values := make([]ball.Ball, min(a.Rows(), a.Cols()))
	if a = a.Submatrix(nonzeroRows(a), nonzeroRows(a.Transpose())); a.Rows() == 0 {
		return values, nil
	}
	if a.Rows() < a.Cols() {
		a = a.Transpose()
	}
	m := newGrid(a, int(f.Precision()))
	bd, err := m.bidiagonal(ctx, f)
	if err != nil {
		return nil, err
	}
	nonzero, err := positive.Values(ctx, bd, true, bits)
	for k, value := range nonzero {
		values[k] = value.Widened(fixed.Point(&m.slack, m.unit))
	}
	return values, err
}

func nonzeroRows(a *exact.Matrix[ball.Ball]) (rows []int) {
	for i := range a.Rows() {
		if slices.ContainsFunc(a.Row(i), func(b ball.Ball) bool { return !b.IsZero() }) {
			rows = append(rows, i)
		}
	}
	return rows
}

// bidiagonal returns the BD of what the reflections leave, without its signs, which
// do not affect singular values. It raises a zero on the diagonal to one unit. It
// drops entries beside it that are mere noise, which would make repeated values a
// slow cluster.
func (m *grid) bidiagonal(ctx context.Context, f *ball.Field) (*exact.Matrix[ball.Ball], error) {
	c, n := exact.NewCalc[ball.Ball](f), m.cols
	task := progress.Begin(ctx, "reflecting", n)
	defer task.End()
	bd := exact.Build(n, n, func(int, int) ball.Ball { return ball.Ball{} })
	for k := range n {
		m.shorten(k)
		beside := new(big.Int)
		corner, err := m.reflect(ctx, lines{first: k*n + k, count: n - k, across: 1, length: m.rows - k, along: n})
		if err == nil && k+1 < n {
			beside, err = m.reflect(ctx, lines{first: k*n + k + 1, count: m.rows - k, across: n, length: n - k - 1, along: 1})
		}
		if err != nil {
			return nil, err
		}
		if corner.Sign() == 0 {
			corner.SetInt64(1)
		}
		bd.Set(k, k, fixed.Point(corner, m.unit))
		if beside.CmpAbs(&m.slack) > 0 {
			bd.Set(k, k+1, c.Quo(fixed.Point(beside, m.unit), bd.At(k, k)))
		}
		task.Step()
	}
	m.slack.Add(m.slack.Lsh(&m.slack, 1), big.NewInt(1))
	return bd, c.Err()
}
