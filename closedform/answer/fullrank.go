package answer

import (
	"errors"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/internal/residual"
)

// ofFullRank gives the rank, an empty null space or a least squares solution for a large matrix of balls, if
// residuals prove that it has full rank. It returns nil where that is left to elimination.
func (s *scope[T]) ofFullRank(op Op, entries *exact.Matrix[T], rhs []T) (*exact.Matrix[T], error) {
	// From this precision on, the rank is likely not full, and elimination may find exact zeros.
	const mostBits = 3000
	f, inBalls := any(s.field).(*ball.Field)
	rows, cols := entries.Rows(), entries.Cols()
	least := min(rows, cols)
	if !inBalls || least < leastLargeOrder || max(rows, cols) > 3*least || op == CharPoly || op == Nullspace && rows < cols {
		return nil, nil
	}
	a, given := any(entries).(*residual.Matrix), any(rhs).([]ball.Ball)
	b, first := make([]ball.Ball, rows), 0
	copy(b, given)
	// Either system is nonsingular just if the rank is full. The first has r + A·x = b and Aᵀ·r = 0, so that
	// the residual r is least. The second has x + Aᵀ·y = 0 and A·x = b, so that x is shortest.
	if rows > cols {
		a, b, first = bordered(f, a), append(b, make([]ball.Ball, cols)...), rows
	} else if rows < cols {
		a, b = bordered(f, a.Transpose()), slices.Concat(make([]ball.Ball, cols), b)
	}
	right, _ := column(b, nil)
	// Only elimination sees where exact entries cancel. With a right side, one column of them is enough.
	mayCancel := countFractions(any(entries).(*residual.Matrix))+min(countFractions(right), 1) > least
	x, err := residual.Solve(s.ctx, f, a, right)
	switch {
	case errors.Is(err, residual.ErrTooManyZeros), errors.Is(err, exact.ErrPrecision) && (mayCancel || f.Precision() > mostBits):
		return nil, nil
	case err != nil:
		return nil, err
	case op == Rank:
		return s.whole(least, nil)
	case op == Nullspace:
		return exact.Build[T](cols, 0, nil), nil
	}
	solution := x.Transpose().Row(0)[first : first+cols]
	mayBeZero := slices.ContainsFunc(solution, func(x ball.Ball) bool { return !x.IsZero() && x.Accuracy() == 0 })
	if mayCancel && (mayBeZero || f.Precision() > mostBits) {
		return nil, nil
	}
	return column(any(solution).([]T), nil)
}

// bordered returns [I A; Aᵀ 0].
func bordered(f *ball.Field, a *residual.Matrix) *residual.Matrix {
	m := a.Rows()
	return exact.Build(m+a.Cols(), m+a.Cols(), func(i, j int) ball.Ball {
		switch i, j = min(i, j), max(i, j); {
		case i == j && j < m:
			return f.One()
		case i < m && j >= m:
			return a.At(i, j-m)
		}
		return f.Zero()
	})
}
