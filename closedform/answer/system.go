package answer

import (
	"context"
	"errors"
	"math/big"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/internal/residual"
	"github.com/tnverify/tnverify/neville"
)

func (op Op) isOnSystem() bool { return op == Det || op == Inverse || op == Solve }

// system is what a determinant, an inverse or a solution needs, in one field.
type system[T any] struct {
	ctx   context.Context
	field exact.Field[T]
	// array is the matrix, or its BD if that is known. b is a column, or nil.
	array, b *exact.Matrix[T]
	factored bool
}

// system takes the BD where that is known, unless the entries are preferred.
func (s *scope[T]) system(op Op, preferEntries bool) (system[T], error) {
	sys := system[T]{ctx: s.ctx, field: s.field}
	var err error
	if op.NeedsRHS() {
		if sys.b, err = s.table(s.in.RHS); err != nil {
			return sys, err
		}
	}
	var bd *neville.BD[T]
	if !preferEntries {
		bd, err = s.factorsFor(op)
	}
	if sys.factored = bd != nil; sys.factored {
		sys.array = bd.Matrix()
	} else if err == nil {
		sys.array, err = s.matrix()
	}
	return sys, err
}

// eliminate does op by elimination in the field.
func (s system[T]) eliminate(op Op) (*exact.Matrix[T], error) {
	var bd *neville.BD[T]
	if s.factored {
		var err error
		if bd, err = neville.NewBD(s.field, s.array); err != nil {
			return nil, err
		}
	}
	switch {
	case op == Det && s.factored:
		return scalar(bd.Det(s.ctx))
	case op == Det:
		return scalar(neville.Det(s.ctx, s.field, s.array))
	case op == Inverse && s.factored:
		return bd.Inverse(s.ctx)
	case op == Inverse:
		return neville.Inverse(s.ctx, s.field, s.array)
	case s.factored:
		return column(bd.Solve(s.ctx, s.b.Transpose().Row(0)))
	}
	return column(neville.Solve(s.ctx, s.field, s.array, s.b.Transpose().Row(0)))
}

// operations estimates the products that elimination takes, which skips zeros outside a band.
func (s system[T]) operations(op Op) int {
	n, lower, upper := s.array.Rows(), 0, 0
	for i := range n {
		for j, x := range s.array.Row(i) {
			if !s.isKnownZero(x) {
				lower, upper = max(lower, i-j), max(upper, j-i)
			}
		}
	}
	count := n * (1 + lower + upper)
	if op == Inverse {
		count *= n
	}
	if !s.factored {
		count += n * lower * upper / 3
	}
	return count
}

// inBalls returns a system of fractions in f.
func inBalls(s system[*big.Rat], f *ball.Field) (balls system[ball.Ball], err error) {
	balls = system[ball.Ball]{ctx: s.ctx, field: f, factored: s.factored}
	if balls.array, err = exact.Map(s.array, f.FromRat); err == nil && s.b != nil {
		balls.b, err = exact.Map(s.b, f.FromRat)
	}
	return balls, err
}

func countFractions(a *exact.Matrix[ball.Ball]) (count int) {
	for i := range a.Rows() {
		for _, x := range a.Row(i) {
			if x.IsExact() && !x.IsZero() {
				count++
			}
		}
	}
	return count
}

// byResiduals does op by an approximation that is then checked.
func byResiduals(s system[ball.Ball], f *ball.Field, op Op) (x *exact.Matrix[ball.Ball], err error) {
	switch op {
	case Det:
		x, err = scalar(residual.Det(s.ctx, f, s.array))
	case Inverse:
		x, err = residual.Inverse(s.ctx, f, s.array)
	default:
		x, err = residual.Solve(s.ctx, f, s.array, s.b)
	}
	if errors.Is(err, residual.ErrTooManyZeros) {
		return s.eliminate(op)
	}
	return x, err
}

// exactBits estimates the length of the determinant, from three rows and three columns. It stops counting at most.
func exactBits(a *exact.Matrix[*big.Rat], most int) int {
	n := a.Rows()
	bits := func(a *exact.Matrix[*big.Rat]) (total int) {
		for _, i := range []int{n / 6, n / 2, 5 * n / 6} {
			common, longest := big.NewInt(1), 0
			for _, x := range a.Row(i) {
				if longest = max(longest, x.Num().BitLen()-x.Denom().BitLen()); n*common.BitLen() < 3*most {
					shared := new(big.Int).GCD(nil, nil, common, x.Denom())
					common.Mul(common, shared.Quo(x.Denom(), shared))
				}
			}
			total += n * (common.BitLen() + longest) / 3
		}
		return total
	}
	return min(bits(a), bits(a.Transpose()), most)
}
