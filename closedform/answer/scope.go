package answer

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/neville"
)

// Matrix returns the entries of in over f. The function symbol supplies what has
// no value, under a name such as "alpha" or "t(3)"; it may be nil if all have one.
func Matrix[T any](ctx context.Context, f exact.Field[T], in *Input, symbol func(name string) (T, error)) (*exact.Matrix[T], error) {
	s, err := newScope(ctx, f, in.complete(), symbol)
	if err != nil {
		return nil, err
	}
	return s.matrix()
}

// scope is an Input with its parameters evaluated in one field.
type scope[T any] struct {
	ctx    context.Context
	field  exact.Field[T]
	in     *Input
	symbol func(name string) (T, error)
	// settled are the scalar parameters that have their values.
	settled, sequences []string
	// values holds the parameters, and the terms of sequences under names such as "t(3)".
	values map[string]T
}

func newScope[T any](ctx context.Context, f exact.Field[T], in *Input, symbol func(string) (T, error)) (*scope[T], error) {
	s := &scope[T]{ctx: ctx, field: f, in: in, symbol: symbol, values: map[string]T{}}
	if symbol == nil {
		s.symbol = func(name string) (T, error) {
			return f.Zero(), fmt.Errorf("%s has no value: %w", name, exact.ErrSymbolic)
		}
	}
	var scalars []string
	for _, p := range in.Parameters() {
		if p.Sequence {
			s.sequences = append(s.sequences, p.Name)
		} else {
			scalars = append(scalars, p.Name)
		}
	}
	// Each round settles the values that wait only on those settled before.
	for len(scalars) > 0 {
		var waiting []string
		var cause error
		for _, name := range scalars {
			_, err := s.remember(name, func() (T, error) { return s.evaluate(name, in.Set[name][0], s.evaluator()) }, in.Set[name] == nil)
			if _, unknown := errors.AsType[*expr.UnknownNameError](err); unknown {
				waiting, cause = append(waiting, name), err
			} else if err != nil {
				return nil, err
			} else {
				s.settled = append(s.settled, name)
			}
		}
		if len(waiting) == len(scalars) {
			return nil, cause
		}
		scalars = waiting
	}
	return s, nil
}

// remember returns the value of name: a symbol if it is unset, else computed once.
func (s *scope[T]) remember(name string, compute func() (T, error), unset bool) (T, error) {
	if value, known := s.values[name]; known {
		return value, nil
	}
	if unset {
		compute = func() (T, error) { return s.symbol(name) }
	}
	value, err := compute()
	if err == nil {
		s.values[name] = value
	}
	return value, err
}

func (s *scope[T]) evaluate(name string, formula *expr.Node, e *expr.Evaluator[T]) (T, error) {
	value, err := e.Eval(formula)
	if err != nil {
		err = fmt.Errorf("the value of %s: %w", name, err)
	}
	return value, err
}

func (s *scope[T]) term(sequence string, index int) (T, error) {
	name, terms := fmt.Sprintf("%s(%d)", sequence, index), s.in.Set[sequence]
	return s.remember(name, func() (T, error) {
		e := s.evaluator()
		if len(terms) == 1 {
			for _, name := range s.in.indices(Parameter{sequence, true}) {
				e.SetInt(name, index)
			}
			return s.evaluate(name, terms[0], e)
		}
		first := 1
		if s.in.Family != nil && s.in.Family.full != nil && sequence == "a" {
			first = 0
		}
		if index < first || index-first >= len(terms) {
			return s.field.Zero(), fmt.Errorf("%s is needed, but Input.Set gives only %s(%d) to %[2]s(%[4]d)", name, sequence, first, first+len(terms)-1)
		}
		return s.evaluate(name, terms[index-first], e)
	}, terms == nil)
}

func (s *scope[T]) evaluator() *expr.Evaluator[T] {
	e := expr.NewEvaluator(s.ctx, s.field, s.in.Limits)
	if s.in.Size > 0 {
		e.SetInt("n", s.in.Size)
	}
	for _, name := range s.settled {
		// As a formula, pi/6 is known to be that, and its sine is exact in any field.
		if given := s.in.Set[name]; given != nil && s.in.Cols == 0 && isConstant(given[0]) {
			e.Define(name, given[0])
		} else {
			e.Set(name, s.values[name])
		}
	}
	for _, name := range s.sequences {
		e.SetSequence(name, func(index int) (T, error) { return s.term(name, index) })
	}
	if s.in.Family != nil {
		for _, let := range s.in.Family.Let {
			e.Define(let.Name, let.Value)
		}
		for _, f := range s.in.Family.Functions {
			e.DefineFunction(f.Name, f.Args, f.Body)
		}
	}
	return e
}

// isConstant reports whether a formula is arithmetic on numbers, pi and n alone.
func isConstant(formula *expr.Node) bool {
	return formula.Op != expr.Call && (formula.Op != expr.Symbol || formula.Name == "pi" || formula.Name == "n") &&
		!slices.ContainsFunc(formula.Args, func(arg *expr.Node) bool { return !isConstant(arg) })
}

func (s *scope[T]) matrix() (*exact.Matrix[T], error) {
	a, err := s.givenMatrix()
	if err == nil && s.in.Transposed {
		a = a.Transpose()
	}
	if err == nil && s.in.then != nil {
		return s.derive(s.in.then, a)
	}
	return a, err
}

func (s *scope[T]) givenMatrix() (*exact.Matrix[T], error) {
	switch in := s.in; {
	case in.Matrix != nil:
		return s.table(in.Matrix)
	case in.Diagonals != nil:
		return s.expandPair()
	case in.BD != nil:
		bd, err := s.givenFactors()
		if err != nil {
			return nil, err
		}
		return bd.Expand(s.ctx)
	case in.Family != nil && in.Cols != 0 && in.Cols != in.Size:
		e := s.evaluator()
		e.SetInt("n", in.Cols)
		return e.Matrix(in.Formula(), in.Size, in.Cols)
	case in.Family != nil && in.Family.inPaper:
		family, err := s.closedForm()
		if err != nil {
			return nil, err
		}
		return family.Matrix(s.ctx, in.Size)
	}
	rows, cols := s.in.givenDims()
	return s.evaluator().Matrix(s.in.Formula(), rows, cols)
}

// factors returns the bidiagonal factorization that is known without elimination,
// or nil. It need not be the canonical one.
func (s *scope[T]) factors() (*neville.BD[T], error) {
	if s.in.then != nil || s.in.Diagonals != nil {
		return nil, nil
	}
	bd, err := s.givenFactors()
	if bd == nil || !s.in.Transposed {
		return bd, err
	}
	return neville.NewBD(s.field, bd.Matrix().Transpose())
}

// factorsFor is factors, but spares op what it can of a family's BD. It returns nil where the entries
// serve sooner, and for a determinant it may leave out the multipliers.
func (s *scope[T]) factorsFor(op Op) (*neville.BD[T], error) {
	f, overQ := s.in.Family, any(s.field) == any(exact.Q)
	switch {
	case f == nil:
		return s.factors()
	case overQ && op != Det && (f.hasSlowBD() || f.hasShortEntries() && op != BD && op != Classify && !op.usesSpectrum()):
		return nil, nil
	case op != Det || !f.hasSlowBD() || slices.ContainsFunc(f.BD.Free(), isRecurrence):
		return s.factors()
	}
	diagonal, err := expr.Parse("if(i == j, 1, 0)", exact.DefaultLimits())
	if err != nil {
		return nil, err
	}
	pivots, in, family := *s, *s.in, *s.in.Family
	diagonal.Args[1], family.BD, in.Family, pivots.in = family.BD, diagonal, &family, &in
	return pivots.factors()
}

func (s *scope[T]) givenFactors() (*neville.BD[T], error) {
	switch in := s.in; {
	case in.BD != nil:
		array, err := s.table(in.BD)
		if err != nil {
			return nil, err
		}
		return neville.NewBD(s.field, array)
	case in.Family == nil, in.Cols != 0 && in.Cols != in.Size:
		return nil, nil
	case in.Family.inPaper:
		family, err := s.closedForm()
		if err != nil {
			return nil, err
		}
		bd, err := family.BD(s.ctx, in.Size)
		if _, singular := errors.AsType[*neville.SingularError](err); singular {
			return nil, nil
		}
		return bd, err
	}
	byMinors := false // elimination finds those far sooner
	s.in.Family.BD.Walk(func(n *expr.Node) { byMinors = byMinors || n.Builtin() == "det" })
	if byMinors || !s.meetsAssumptions() {
		return nil, s.ctx.Err()
	}
	array, err := s.evaluator().Matrix(s.in.Family.BD, s.in.Size, s.in.Size)
	if errors.Is(err, exact.ErrDivisionByZero) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return neville.NewBD(s.field, array)
}

// meetsAssumptions reports whether the family's BD is known to hold. Symbols are
// generic: they meet whatever is not false identically.
func (s *scope[T]) meetsAssumptions() bool {
	e := s.evaluator()
	for _, condition := range s.in.Family.Assume {
		for k := range s.in.Size * s.in.Size {
			e.SetInt("i", k/s.in.Size+1)
			e.SetInt("j", k%s.in.Size+1)
			holds, err := e.Holds(condition)
			if !holds && !errors.Is(err, exact.ErrSymbolic) || s.ctx.Err() != nil {
				return false
			}
		}
	}
	return true
}
