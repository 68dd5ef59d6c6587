package answer

import (
	"cmp"
	"errors"
	"slices"

	"github.com/tnverify/tnverify/closedform/internal/formal"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/poly"
	"github.com/tnverify/tnverify/internal/progress"
	"github.com/tnverify/tnverify/neville"
)

// errNotZeros means that some value that might have been zero is only small.
var errNotZeros = errors.New("the small values are not all zero")

// mostFormalOrder bounds the elimination of a nonsingular matrix in values such as exp(1), whose work is not counted.
const mostFormalOrder = 64

// complete does op in an exact field: all of it, or only the columns or the rows in which known is open.
func complete[T any](s system[T], op Op, known *partial, value func(T) (Value, error)) (*Result, error) {
	if known == nil || op == Det {
		values, err := whole(s, op, value)
		return &Result{Values: values}, err
	}
	byRows := false
	if op == Inverse {
		// The transpose of a BD is the BD of the transpose.
		other, rows, columns := s, known.transposed().openColumns(), known.openColumns()
		other.array = s.array.Transpose()
		if byRows = !s.hasOrthogonalRow(columns[0]) && (len(rows) < len(columns) || other.hasOrthogonalRow(rows[0])); byRows {
			s, known = other, known.transposed()
		}
	}
	values, err := completeColumns(s, op, known, value)
	if err == nil && byRows {
		values = values.Transpose()
	}
	return &Result{Values: values}, err
}

func completeColumns[T any](s system[T], op Op, known *partial, value func(T) (Value, error)) (*exact.Matrix[Value], error) {
	open, values := known.openColumns(), known.values.Clone()
	task, identity := progress.Begin(s.ctx, "settling zeros and ties", len(open)), exact.Identity(s.field, values.Rows())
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
		if overQ && errors.Is(err, errNotZeros) {
			err = nil
		}
		if x == nil && err == nil && op == Inverse {
			x = s.orthogonalColumn(j)
		}
		if x == nil && err == nil {
			if _, isFormal := any(s.field).(formal.Field); isFormal && values.Rows() > mostFormalOrder {
				return nil, errBeyondAlgebra
			}
			if len(open) > mostWhole {
				return whole(s, op, value)
			}
			x, err = s.eliminate(Solve)
		}
		for i := 0; i < values.Rows() && err == nil; i++ {
			// Only with every column can the result be exact.
			if known.doubts.At(i, j) != nil || len(open) == values.Cols() {
				values.Row(i)[j], err = value(x.At(i, 0))
			}
		}
		if err != nil {
			return nil, err
		}
		task.Step()
	}
	return values, nil
}

// whole does all of op by elimination.
func whole[T any](s system[T], op Op, value func(T) (Value, error)) (*exact.Matrix[Value], error) {
	x, err := s.eliminate(op)
	if err != nil {
		return nil, err
	}
	return valuesOf(s.ctx, x, value)
}

// times returns entry i of A·x.
func (s system[T]) times(c *exact.Calc[T], i int, x []T, support []int) T {
	total := s.field.Zero()
	for _, k := range support {
		total = c.Add(total, c.Mul(s.array.At(i, k), x[k]))
	}
	return total
}

func (s system[T]) isKnownZero(x T) bool {
	zero, err := s.field.IsZero(x)
	return zero && err == nil
}

func (s system[T]) hasOrthogonalRow(j int) bool { return s.orthogonalColumn(j) != nil }

// orthogonalColumn returns column j of the inverse if row j is orthogonal to all others, as in a
// cosine transform: it is that row, over its squared length. Otherwise it returns nil.
func (s system[T]) orthogonalColumn(j int) *exact.Matrix[T] {
	c, row, all := exact.NewCalc(s.field), s.array.Row(j), span(0, s.array.Rows()-1)
	quick := c
	if f, ok := any(s.field).(formal.Field); ok {
		// Its atoms apply their relations once to a sum, and not to every product.
		quick = any(exact.NewCalc[poly.Frac](f.Atoms)).(*exact.Calc[T])
	}
	for _, i := range all {
		if s.factored || s.ctx.Err() != nil || i != j && !quick.IsZero(s.times(quick, i, row, all)) || quick.Err() != nil {
			return nil
		}
	}
	scale := c.Quo(s.field.One(), s.times(c, j, row, all))
	if x := exact.Build(len(row), 1, func(i, _ int) T { return c.Mul(row[i], scale) }); c.Err() == nil {
		return x
	}
	return nil
}

// solveSparse looks for a solution with these zeros, which is the solution as there is only one.
// It returns nil if they are too few to save work.
func (s system[T]) solveSparse(isZero func(i int) bool) (*exact.Matrix[T], error) {
	n := s.array.Rows()
	support := slices.DeleteFunc(span(0, n-1), isZero)
	if s.factored || len(support) == 0 || 3*len(support) > n {
		return nil, nil
	}
	// The equations of the support mostly determine the only candidate, and checking it is cheaper than eliminating.
	null, err := s.relations(support, support)
	if err == nil && (null.Cols() > 1 || s.isKnownZero(null.At(len(support), 0))) {
		null, err = s.relations(span(0, n-1), support)
	}
	if err != nil {
		return nil, err
	}
	if null.Cols() != 1 {
		return nil, errNotZeros
	}
	c := exact.NewCalc(s.field)
	x := exact.Build(1, n, func(_, _ int) T { return s.field.Zero() }).Row(0)
	for k, i := range support {
		x[i] = c.Quo(c.Neg(null.At(k, 0)), null.At(len(support), 0))
	}
	for i := range n {
		if !c.IsZero(c.Sub(s.times(c, i, x, support), s.b.At(i, 0))) || c.Err() != nil {
			return nil, cmp.Or(c.Err(), errNotZeros)
		}
	}
	return column(x, s.ctx.Err())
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
