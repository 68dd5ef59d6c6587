package answer

// Where float64 has no bound, an operation is done by its definition, on the entries. It
// becomes the last step of an Input, so that the field is chosen as for any other matrix.

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/float64impl"
	"github.com/tnverify/tnverify/float64impl/wide"
	"github.com/tnverify/tnverify/internal/dense"
	"github.com/tnverify/tnverify/neville"
)

// exactly returns the exact or certified result, rounded.
func (j *operationJob) exactly(why unreliableError) (*Result, error) {
	if slices.Contains([]OperationKind{Tridiagonal, SymmetricTridiagonal, Bidiagonal, Eigenvectors}, j.Kind) {
		return nil, fmt.Errorf("op %s needs a nonnegative BD without a zero pivot: %w", j.Kind, why)
	}
	op := Expand
	if j.resultOp() == BD {
		op = BD
	}
	in := j.derived(j.Kind)
	if j.Kind == LeastSquaresFit && j.isInvertible {
		op, in = Solve, j.in // which takes n² operations from a BD
	}
	numbers, err := j.rounded(op, in)
	var diagonals *wide.Matrix
	if op == BD && hasNoBD(err) {
		var pair *float64impl.Pair
		if pair, err = j.roundedPair(j.derived(j.Kind)); hasNoBD(err) {
			err = fmt.Errorf("%w, and is not TN: %w; its entries can still be had, with Operation.Expand", float64impl.ErrNoBD, err)
		}
		numbers, diagonals = pair.EntriesWide()
	}
	if err == nil && (j.Kind == FactorQ || j.Kind == FactorR) {
		err = j.normalize(numbers)
	}
	if err != nil {
		return nil, err
	}
	j.notes = append(j.notes, why.note())
	if diagonals != nil {
		return j.fromPair(float64impl.NewPairWide(numbers, diagonals))
	}
	if op == BD {
		return j.fromBD(float64impl.NewWide(numbers))
	}
	return j.float64Result(numbers)
}

// derived returns the input after an operation of that kind.
func (j *operationJob) derived(kind OperationKind) *Input {
	in, o := *j.in, j.Operation
	switch o.Kind = kind; kind {
	case Canonical:
	case Transpose: // which keeps a known BD
		in.Transposed = !in.Transposed
	default:
		in.then = &o
	}
	return &in
}

// normalize turns W into Q, or Wᵀ·A or its BD into R, for the W of [orthogonalize].
// Square roots would make the exact work slow, and nothing cancels in a norm.
func (j *operationJob) normalize(m *wide.Matrix) (err error) {
	w := m
	if j.Kind == FactorR {
		if w, err = j.rounded(Expand, j.derived(FactorQ)); err != nil {
			return err
		}
	}
	w = w.T()
	rank, _ := w.Dims()
	if rank < min(j.in.Dims()) {
		j.notes = append(j.notes, fmt.Sprintf("the rank is %d, so Q has that many columns, and R that many rows", rank))
	}
	norms := make([]wide.Float, rank)
	for k := range norms {
		for _, x := range w.Row(k) {
			norms[k] = norms[k].Add(x.Mul(x))
		}
		norms[k] = norms[k].Sqrt()
	}
	rows, _ := m.Dims()
	for i := range rows {
		for k, x := range m.Row(i) {
			if j.Kind == FactorQ {
				m.Set(i, k, x.Quo(norms[k]))
			} else if j.Expand || i == k {
				m.Set(i, k, x.Quo(norms[i]))
			}
		}
	}
	return nil
}

// derive returns the result of an operation on a, which it may overwrite.
func (s *scope[T]) derive(o *Operation, a *exact.Matrix[T]) (*exact.Matrix[T], error) {
	rows, cols, c := a.Rows(), a.Cols(), exact.NewCalc(s.field)
	var entry func(i, j int) T
	switch o.Kind {
	case Converse:
		entry = func(i, j int) T { return a.At(rows-1-i, cols-1-j) }
	case Submatrix:
		return a.Submatrix(orAll(o.Rows, rows), orAll(o.Cols, cols)), nil
	case JInverse:
		inverse, err := neville.Inverse(s.ctx, s.field, a)
		if hasNoBD(err) { // which would be taken to speak of the result
			return nil, fmt.Errorf("no inverse exists: %w", float64impl.ErrSingular)
		}
		if err != nil {
			return nil, err
		}
		entry = func(i, j int) T { return c.Mul(c.Int(1-2*((i+j)%2)), inverse.At(i, j)) }
	case AddRow:
		for j, x := range a.Row(o.From) {
			a.Set(o.To, j, c.Add(a.At(o.To, j), c.Mul(c.Rat(o.Multiple), x)))
		}
		return a, c.Err()
	case Scale:
		left, leftErr := s.vector(o.Left, rows)
		right, rightErr := s.vector(o.Right, cols)
		if err := errors.Join(leftErr, rightErr); err != nil {
			return nil, err
		}
		entry = func(i, j int) T { return c.Mul(c.Mul(left[i], a.At(i, j)), right[j]) }
	case Product:
		b, err := Matrix(s.ctx, s.field, o.Times, s.symbol)
		if err != nil {
			return nil, err
		}
		return dense.Product(s.ctx, s.field, a, b)
	case Schur:
		return s.schur(a, o.Block)
	case LeastSquaresFit:
		b, err := s.vector(s.in.RHS, rows)
		if err != nil {
			return nil, err
		}
		return column(neville.LeastSquares(s.ctx, s.field, a, b))
	case FactorQ, FactorR:
		return s.orthogonalize(a, o.Kind)
	default:
		return nil, fmt.Errorf("unknown operation %q", o.Kind)
	}
	return exact.Build(rows, cols, entry), c.Err()
}

// vector evaluates a row or a column. A nil one is all ones.
func (s *scope[T]) vector(t *Table, length int) ([]T, error) {
	if t == nil {
		return slices.Repeat([]T{s.field.One()}, length), nil
	}
	m, err := s.table(t)
	if err != nil {
		return nil, err
	}
	if m.Rows() > 1 {
		m = m.Transpose()
	}
	return m.Row(0), nil
}

func orAll(indices []int, count int) []int {
	if indices == nil {
		for k := range count {
			indices = append(indices, k)
		}
	}
	return indices
}

// schur returns A₂₂ - A₂₁·A₁₁⁻¹·A₁₂, for A₁₁ of order k.
func (s *scope[T]) schur(a *exact.Matrix[T], k int) (*exact.Matrix[T], error) {
	if k == 0 {
		return a, nil
	}
	head, rows, cols := orAll(nil, k), orAll(nil, a.Rows())[k:], orAll(nil, a.Cols())[k:]
	m, err := neville.Inverse(s.ctx, s.field, a.Submatrix(head, head))
	if hasNoBD(err) {
		return nil, fmt.Errorf("the leading %d×%[1]d block is singular, so it has no Schur complement", k)
	}
	if err == nil {
		m, err = dense.Product(s.ctx, s.field, a.Submatrix(rows, head), m)
	}
	if err == nil {
		m, err = dense.Product(s.ctx, s.field, m, a.Submatrix(head, cols))
	}
	if err != nil {
		return nil, err
	}
	c := exact.NewCalc(s.field)
	return exact.Build(len(rows), len(cols), func(i, j int) T { return c.Sub(a.At(k+i, k+j), m.At(i, j)) }), c.Err()
}

// orthogonalize runs Gram–Schmidt without normalizing, and drops the columns that vanish.
// It returns those that remain, W, for Q, and Wᵀ·A for R.
func (s *scope[T]) orthogonalize(a *exact.Matrix[T], factor OperationKind) (*exact.Matrix[T], error) {
	c, columns := exact.NewCalc(s.field), a.Transpose()
	var w, r [][]T
	for k := 0; k < a.Cols() && len(w) < a.Rows() && c.Err() == nil; k++ {
		if err := s.ctx.Err(); err != nil {
			return nil, err
		}
		pivot, products := columns.Row(k), slices.Repeat([]T{s.field.Zero()}, a.Cols())
		for j := k; j < a.Cols(); j++ {
			for i, x := range columns.Row(j) {
				products[j] = c.Add(products[j], c.Mul(pivot[i], x))
			}
		}
		if c.IsZero(products[k]) {
			continue
		}
		for j := k + 1; j < a.Cols(); j++ {
			multiple := c.Quo(products[j], products[k])
			for i, x := range columns.Row(j) {
				columns.Set(j, i, c.Sub(x, c.Mul(multiple, pivot[i])))
			}
		}
		w, r = append(w, pivot), append(r, products)
	}
	switch {
	case c.Err() != nil:
		return nil, c.Err()
	case len(w) == 0:
		return nil, errors.New("the matrix is zero, so Q and R are empty")
	case factor == FactorR:
		return exact.FromRows(r)
	}
	return exact.Build(a.Rows(), len(w), func(i, k int) T { return w[k][i] }), nil
}
