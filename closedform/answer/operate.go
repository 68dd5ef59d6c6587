package answer

import (
	"context"
	"errors"
	"fmt"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/neville"
	"github.com/tnverify/tnverify/neville/spectrum"
)

// operate runs an operation in the field of s.
func operate[T any](s *scope[T], op Op, want Want, value func(T) (Value, error)) (*Result, error) {
	result := &Result{}
	var values *exact.Matrix[T]
	var err error
	switch op {
	case Expand:
		values, err = s.matrix()
	case BD:
		values, result.Notes, err = s.decompose()
	case Pair:
		return decomposePair(s, value)
	case Classify:
		return classify(s, value)
	case Eig, SVD, Cond:
		return exactSpectrum(s, op, want)
	case Det, Inverse, Solve:
		given, err := s.system(op, false)
		if err != nil {
			return nil, err
		}
		return complete(given, op, s.in.enclosed, value)
	case Rank, Nullspace, LeastSquares, CharPoly:
		values, err = s.linear(op)
	default:
		err = fmt.Errorf("unknown operation %q", op)
	}
	if err != nil {
		return nil, err
	}
	if (op == Rank || op == Nullspace || op == LeastSquares) && len(s.in.Symbols()) > 0 {
		result.Notes = append(result.Notes, "this holds for generic parameters; at special values the rank can be lower")
	}
	if values.Cols() == 0 {
		result.Notes = append(result.Notes,
			"the columns are independent, so the null space holds only zero, and its basis is empty")
	}
	result.Values, err = valuesOf(s.ctx, values, value)
	return result, err
}

func valuesOf[T any](ctx context.Context, m *exact.Matrix[T], value func(T) (Value, error)) (*exact.Matrix[Value], error) {
	return exact.Map(m, func(x T) (Value, error) {
		if err := ctx.Err(); err != nil {
			return Value{}, err
		}
		return value(x)
	})
}

// decompose returns the array that elimination gives.
func (s *scope[T]) decompose() (array *exact.Matrix[T], notes []string, err error) {
	bd, err := s.factorsFor(BD)
	if err != nil {
		return nil, nil, err
	}
	if bd != nil {
		fault := bd.CheckCanonical()
		if fault == nil {
			return bd.Matrix(), nil, nil
		}
		if _, undecided := errors.AsType[*neville.PivotError](fault); undecided {
			return nil, nil, fault
		}
		if s.in.BD != nil {
			notes = append(notes, fmt.Sprintf("the given array is not what elimination gives for its product (%v); this one is", fault))
		}
	}
	a, err := s.matrix()
	if err != nil {
		return nil, nil, err
	}
	if bd, err = neville.Decompose(s.ctx, s.field, a); err != nil {
		return nil, nil, err
	}
	return bd.Matrix(), notes, nil
}

// linear does the other operations that stay in the field.
func (s *scope[T]) linear(op Op) (*exact.Matrix[T], error) {
	var b []T
	if op.NeedsRHS() {
		rhs, err := s.table(s.in.RHS)
		if err != nil {
			return nil, err
		}
		b = rhs.Transpose().Row(0)
	}
	bd, err := s.factorsFor(op)
	if err != nil {
		return nil, err
	}
	rows, cols := s.in.Dims()
	switch {
	case bd == nil:
	case op == LeastSquares && rows == cols && s.hasFullRank(bd):
		return column(bd.Solve(s.ctx, b))
	case op == Rank && s.hasFullRank(bd):
		return s.whole(min(rows, cols), nil)
	case op == Nullspace && rows >= cols && s.hasFullRank(bd):
		return exact.Build[T](cols, 0, nil), nil
	}
	a, err := s.matrix()
	if err != nil {
		return nil, err
	}
	switch x, err := s.ofFullRank(op, a, b); {
	case x != nil || err != nil:
		return x, err
	case op == Rank:
		return s.whole(neville.Rank(s.ctx, s.field, a))
	case op == Nullspace:
		return neville.Nullspace(s.ctx, s.field, a)
	case op == LeastSquares:
		return column(neville.LeastSquares(s.ctx, s.field, a, b))
	}
	return column(spectrum.CharacteristicPolynomial(s.ctx, s.field, a, s.in.Limits))
}

// hasFullRank reports whether every pivot is certainly nonzero.
func (s *scope[T]) hasFullRank(bd *neville.BD[T]) bool {
	array := bd.Matrix()
	for k := range min(array.Rows(), array.Cols()) {
		if zero, err := s.field.IsZero(array.At(k, k)); zero || err != nil {
			return false
		}
	}
	return true
}

func (s *scope[T]) whole(n int, err error) (*exact.Matrix[T], error) {
	return scalar(exact.NewCalc(s.field).Int(n), err)
}

func scalar[T any](x T, err error) (*exact.Matrix[T], error) { return column([]T{x}, err) }

func column[T any](xs []T, err error) (*exact.Matrix[T], error) {
	return exact.Build(len(xs), 1, func(i, _ int) T { return xs[i] }), err
}
