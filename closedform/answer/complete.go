package answer

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/internal/progress"
	"github.com/tnverify/tnverify/neville"
)

// partial is a determinant, or an inverse or a solution for a matrix that is proved to be nonsingular.
type partial struct {
	values *exact.Matrix[Value]
	// doubts is nil where a value is settled.
	doubts *exact.Matrix[error]
}

// open counts the values that are not settled, and names the first.
func (e *partial) open() (count int, first error) {
	for i := range e.doubts.Rows() {
		for j, doubt := range e.doubts.Row(i) {
			if doubt == nil {
				continue
			}
			if count++; count == 1 && e.mayBeZero(i, j) {
				first = fmt.Errorf("entry (%d,%d) of the result may be zero: %w", i+1, j+1, doubt)
			} else if count == 1 {
				first = fmt.Errorf("entry (%d,%d) of the result: %w", i+1, j+1, doubt)
			}
		}
	}
	return count, first
}

func (e *partial) mayBeZero(i, j int) bool {
	v := e.values.At(i, j)
	if v.Rat != nil {
		return v.Rat.Sign() == 0
	}
	_, err := v.Re.Sign()
	return err != nil
}

// hasOnlyTies reports whether every open value is known to many more digits than it is rounded to.
func (e *partial) hasOnlyTies(digits int) bool {
	const margin = 128
	for i := range e.doubts.Rows() {
		for j, doubt := range e.doubts.Row(i) {
			if doubt != nil && e.values.At(i, j).Re.Accuracy() < int(ball.Bits(digits))+margin {
				return false
			}
		}
	}
	return true
}

func (e *partial) transposed() *partial {
	return &partial{e.values.Transpose(), e.doubts.Transpose()}
}

func (e *partial) openColumns() (columns []int) {
	doubts := e.doubts.Transpose()
	for j := range doubts.Rows() {
		if slices.ContainsFunc(doubts.Row(j), func(doubt error) bool { return doubt != nil }) {
			columns = append(columns, j)
		}
	}
	return columns
}

// errNotZeros means that some value that might have been zero is only small.
var errNotZeros = errors.New("the small values are not all zero")

// complete does op in an exact field: all of it, or only the columns or the rows in which known is open.
func complete[T any](s system[T], op Op, known *partial, value func(T) (Value, error)) (*Result, error) {
	if known == nil || op == Det {
		x, err := s.eliminate(op)
		if err != nil {
			return nil, err
		}
		values, err := valuesOf(s.ctx, x, value)
		return &Result{Values: values}, err
	}
	if byRows := known.transposed(); op == Inverse && len(byRows.openColumns()) < len(known.openColumns()) {
		s.array = s.array.Transpose() // which is also the BD of the transpose
		result, err := complete(s, op, byRows, value)
		if err == nil {
			result.Values = result.Values.Transpose()
		}
		return result, err
	}
	open, values := known.openColumns(), known.values.Clone()
	task, identity := progress.Begin(s.ctx, "settling columns exactly", len(open)), exact.Identity(s.field, values.Rows())
	defer task.End()
	// Over the rationals any column can be had, and a few of them cost far less than all.
	overQ, mostWhole := any(s.field) == any(exact.Q), 2
	if overQ || s.factored {
		mostWhole = max(values.Rows()/4, mostWhole)
	}
	for _, j := range open {
		if op == Inverse {
			s.b, _ = column(identity.Row(j), nil)
		}
		x, err := s.solveSparse(func(i int) bool { return known.mayBeZero(i, j) })
		switch {
		case errors.Is(err, errNotZeros) && !overQ:
			return nil, err
		case x == nil && (err == nil || errors.Is(err, errNotZeros)) && len(open) > mostWhole:
			return complete(s, op, nil, value)
		case x == nil && (err == nil || errors.Is(err, errNotZeros)):
			x, err = s.eliminate(Solve)
		}
		for i := 0; i < values.Rows() && err == nil; i++ {
			values.Row(i)[j], err = value(x.At(i, 0))
		}
		if err != nil {
			return nil, err
		}
		task.Step()
	}
	return &Result{Values: values}, nil
}

// solveSparse looks for a solution with these zeros, which is the solution as there is only one.
// It returns nil if they are too few to save work.
func (s system[T]) solveSparse(isZero func(i int) bool) (*exact.Matrix[T], error) {
	n := s.array.Rows()
	var support []int
	for i := range n {
		if !isZero(i) {
			support = append(support, i)
		}
	}
	if s.factored || 3*len(support) > n {
		return nil, nil
	}
	// A few equations mostly determine the only candidate, and checking it is cheaper than eliminating.
	var few, all []int
	for i := range n {
		if zero, _ := s.field.IsZero(s.b.At(i, 0)); !zero && len(few) <= len(support) || !isZero(i) {
			few = append(few, i)
		}
		all = append(all, i)
	}
	if len(few) == 0 {
		few = all
	}
	null, err := s.relations(few, support)
	if err == nil && null.Cols() > 1 {
		null, err = s.relations(all, support)
	}
	if err != nil {
		return nil, err
	}
	c := exact.NewCalc(s.field)
	if null.Cols() != 1 || c.IsZero(null.At(len(support), 0)) {
		return nil, cmp.Or(c.Err(), errNotZeros)
	}
	x := exact.Build(n, 1, func(_, _ int) T { return s.field.Zero() })
	for k, i := range support {
		x.Set(i, 0, c.Quo(c.Neg(null.At(k, 0)), null.At(len(support), 0)))
	}
	for i := range n {
		rest := s.b.At(i, 0)
		for _, k := range support {
			rest = c.Sub(rest, c.Mul(s.array.At(i, k), x.At(k, 0)))
		}
		if !c.IsZero(rest) || c.Err() != nil {
			return nil, cmp.Or(c.Err(), errNotZeros)
		}
	}
	return x, s.ctx.Err()
}

// relations returns the null space of some rows and columns of the matrix, with the right side as a last column.
func (s system[T]) relations(rows, cols []int) (*exact.Matrix[T], error) {
	return neville.Nullspace(s.ctx, s.field, exact.Build(len(rows), len(cols)+1, func(i, k int) T {
		if k < len(cols) {
			return s.array.At(rows[i], cols[k])
		}
		return s.b.At(rows[i], 0)
	}))
}
