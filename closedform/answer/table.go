package answer

import (
	"context"
	"fmt"
	"math/big"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/float64impl/wide"
	"github.com/tnverify/tnverify/internal/parallel"
)

// Table is a matrix of formulas, or of plain numbers. It has one of Entries and Numbers.
type Table struct {
	Entries *exact.Matrix[*expr.Node]
	// Place says where an entry was written, for errors. It may be nil.
	Place func(i, j int) string
	// Numbers spares a large table the cost of a formula for each entry.
	Numbers Numbers
}

// Numbers is a matrix of rational numbers, held in any form. It must be safe for concurrent use.
type Numbers interface {
	Rows() int
	Cols() int
	// Rat returns an entry. The caller does not change it.
	Rat(i, j int) *big.Rat
	// Float64 returns an entry rounded to 53 bits, to nearest even. It may decline, and Rat is then rounded.
	Float64(i, j int) (x float64, ok bool)
}

func (t *Table) dims() (rows, cols int) {
	if t.Numbers != nil {
		return t.Numbers.Rows(), t.Numbers.Cols()
	}
	return t.Entries.Rows(), t.Entries.Cols()
}

func (t *Table) isVector(length int) bool {
	if t == nil {
		return false
	}
	rows, cols := t.dims()
	return min(rows, cols) == 1 && rows*cols == length
}

// at returns an entry as a formula.
func (t *Table) at(i, j int) *expr.Node {
	if t.Numbers != nil {
		return &expr.Node{Op: expr.Number, Number: t.Numbers.Rat(i, j)}
	}
	return t.Entries.At(i, j)
}

// formulas returns the entries that are not plain numbers. The table may be nil.
func (t *Table) formulas() []*expr.Node {
	var found []*expr.Node
	for i := 0; t != nil && t.Numbers == nil && i < t.Entries.Rows(); i++ {
		for _, entry := range t.Entries.Row(i) {
			if entry.Op != expr.Number {
				found = append(found, entry)
			}
		}
	}
	return found
}

func (s *scope[T]) table(t *Table) (*exact.Matrix[T], error) {
	rows, cols := t.dims()
	e := s.evaluator()
	entry := func(i, j int) (T, error) { return e.Eval(t.at(i, j)) }
	if t.Numbers != nil {
		numbers := exact.Build(rows, cols, func(int, int) *big.Rat { return nil })
		if err := parallel.Grid(s.ctx, rows, cols, func(i, j int) { numbers.Set(i, j, t.Numbers.Rat(i, j)) }); err != nil {
			return nil, err
		}
		entry = func(i, j int) (T, error) { return s.field.FromRat(numbers.At(i, j)) }
	}
	return exact.Generate(rows, cols, func(i, j int) (T, error) {
		value, err := entry(i, j)
		switch {
		case err != nil && t.Place != nil:
			return value, fmt.Errorf("%s: %w", t.Place(i, j), err)
		case err != nil:
			return value, fmt.Errorf("entry (%d,%d): %w", i+1, j+1, err)
		case j == 0:
			return value, s.ctx.Err()
		}
		return value, nil
	})
}

// roundNumbers rounds each entry to 53 bits.
func roundNumbers(ctx context.Context, numbers Numbers) (*wide.Matrix, error) {
	m := wide.NewMatrix(numbers.Rows(), numbers.Cols())
	return m, parallel.For(ctx, numbers.Rows(), func(i int) {
		row := m.Row(i)
		for j := range row {
			if x, ok := numbers.Float64(i, j); ok {
				row[j] = wide.Of(x)
			} else {
				row[j] = wide.FromRat(numbers.Rat(i, j))
			}
		}
	})
}
