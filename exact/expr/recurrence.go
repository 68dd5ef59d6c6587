package expr

import (
	"errors"
	"fmt"

	"github.com/tnverify/tnverify/exact"
)

// Matrix evaluates a formula at i = 1..rows and j = 1..cols. A(i, j) in the
// formula refers to the formula's own value there. An error names the entry.
func (e *Evaluator[T]) Matrix(formula *Node, rows, cols int) (*exact.Matrix[T], error) {
	if order := max(rows, cols); order > e.limits.Order {
		return nil, &exact.LimitError{Limit: exact.LimitOrder, Max: e.limits.Order, What: fmt.Sprintf("a matrix of order %d", order)}
	}
	matrix, converted := &task[T]{formula: formula}, map[int]T{}
	return exact.Generate(rows, cols, func(i, j int) (T, error) {
		if err := e.ctx.Err(); err != nil {
			return e.field.Zero(), err
		}
		e.steps = 0
		v, err := e.entryAt(matrix, i+1, j+1)
		element, known := converted[v.origin]
		if err == nil && !known {
			if element, err = e.element(v); v.origin != 0 && v.size() > 64 {
				converted[v.origin] = element // a long fraction that may come again
			}
		}
		if err != nil {
			return e.field.Zero(), fmt.Errorf("entry (%d,%d): %w", i+1, j+1, locate(formula, err))
		}
		return element, nil
	})
}

func (e *Evaluator[T]) entryAt(m *task[T], i, j int) (value[T], error) {
	place := [2]int{i, j}
	if cached, started := m.known[place]; cached != nil {
		return *cached, nil
	} else if started {
		return value[T]{}, fmt.Errorf("the recurrence refers to itself: A(%d,%d) depends on A(%d,%d)", i, j, i, j)
	}
	if m.known != nil {
		m.known[place] = nil
	}
	v, err := e.eval(m.formula, scope[T]{entry: &entry[T]{task: m, i: i, j: j}})
	if m.known != nil {
		m.known[place] = &v
	}
	return v, err
}

// reference evaluates A(i, j).
func (e *Evaluator[T]) reference(args []*Node, s scope[T]) (value[T], error) {
	if s.formula == nil {
		return value[T]{}, errors.New("A(i, j) has a meaning only in the formula of a matrix")
	}
	i, j, err := e.integers(args, s)
	if err == nil {
		err = e.descend(func() string { return fmt.Sprintf("A(%d,%d)", i, j) })
	}
	if err != nil {
		return value[T]{}, err
	}
	defer func() { e.chain-- }()
	if e.placeReads++; s.known == nil {
		s.known = map[[2]int]*value[T]{{s.i, s.j}: nil}
	}
	return e.entryAt(s.task, i, j)
}
