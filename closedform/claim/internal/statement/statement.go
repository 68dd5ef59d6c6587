// Package statement reads claim files, and says what a claim means: which
// matrices it is about at each n, and how its formulas are evaluated.
package statement

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/tnverify/tnverify/closedform/internal/names"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
)

// Statement is a claim whose names all have a meaning. Package claim documents the fields that it shares.
type Statement struct {
	ID, Title, Source string
	Params, Sequences []string
	// Rows and Cols are the same node for a square matrix.
	Rows, Cols *expr.Node
	From       int
	For        []Range
	Let        []Definition
	Functions  []Function
	Assume     []*expr.Node

	Matrix                   *expr.Node
	BD, Equals, Inverse, Det *expr.Node
	Class                    string
	If, Iff                  *expr.Node

	Expect string
	Proof  Certificate
	// Earlier lists the claims above this one in its file.
	Earlier []*Statement
	// Warnings say where the file may not read as its author meant.
	Warnings []string
	Readings []Reading

	file  *file
	table *item
	scope names.Scope
}

// Range is an integer parameter that takes every value from From to To.
type Range struct {
	Name     string
	From, To *expr.Node
}

// Definition is a name that stands for a formula.
type Definition struct {
	Name  string
	Value *expr.Node
}

// Function is a function of the user's own. Its body may call it, and any other.
type Function struct {
	Name string
	Args []string
	Body *expr.Node
}

// free returns the uses of names in the body, but for those of the arguments.
func (f Function) free() []*expr.Node {
	return slices.DeleteFunc(f.Body.Free(), func(use *expr.Node) bool {
		return use.Op == expr.Symbol && slices.Contains(f.Args, use.Name)
	})
}

// Reading is how the LaTeX under a key was read.
type Reading struct{ Key, LaTeX, Formula string }

// The keys that say what a claim asserts.
const (
	KeyBD      = "bd"
	KeyEquals  = "equals"
	KeyInverse = "inverse"
	KeyDet     = "det"
	KeyIf      = "if"
	KeyIff     = "iff"
)

// Assertion returns the key of what the claim asserts, and its formula.
func (s *Statement) Assertion() (string, *expr.Node) {
	switch {
	case s.BD != nil:
		return KeyBD, s.BD
	case s.Equals != nil:
		return KeyEquals, s.Equals
	case s.Inverse != nil:
		return KeyInverse, s.Inverse
	case s.Det != nil:
		return KeyDet, s.Det
	case s.If != nil:
		return KeyIf, s.If
	}
	return KeyIff, s.Iff
}

// Square reports whether the matrix is square by its declaration.
func (s *Statement) Square() bool { return s.Rows == s.Cols }

// Hypotheses returns the conditions that the claim rests on.
func (s *Statement) Hypotheses() []*expr.Node {
	if s.If != nil {
		return append(slices.Clip(s.Assume), s.If)
	}
	return s.Assume
}

// Formulas returns the matrix, what is asserted of it, and the definitions.
func (s *Statement) Formulas() []*expr.Node {
	_, asserted := s.Assertion()
	all := []*expr.Node{s.Matrix, asserted}
	for _, let := range s.Let {
		all = append(all, let.Value)
	}
	for _, f := range s.Functions {
		all = append(all, f.Body)
	}
	return all
}

// Definition returns the formula that a name stands for, or nil.
func (s *Statement) Definition(name string) *expr.Node {
	if k := slices.IndexFunc(s.Let, func(d Definition) bool { return d.Name == name }); k >= 0 {
		return s.Let[k].Value
	}
	return nil
}

// Names returns all that the claim declares.
func (s *Statement) Names() []string {
	return slices.Concat(s.scope.Symbols, s.scope.Sequences, slices.Sorted(maps.Keys(s.scope.Functions)))
}

// ParseFormula reads a formula in the claim's names.
func (s *Statement) ParseFormula(source string, limits exact.Limits) (*expr.Node, error) {
	return s.scope.Declared().Parse(source, limits)
}

// dependencies returns the names that a formula uses, directly or through lets.
func (s *Statement) dependencies(formula *expr.Node) []string {
	var used []string
	for pending := formula.Free(); len(pending) > 0; pending = pending[1:] {
		if name := pending[0].Name; !slices.Contains(used, name) {
			if used = append(used, name); s.Definition(name) != nil {
				pending = append(pending, s.Definition(name).Free()...)
			} else if k := slices.IndexFunc(s.Functions, func(f Function) bool { return f.Name == name }); k >= 0 {
				pending = append(pending, s.Functions[k].free()...)
			}
		}
	}
	return used
}

// DependsOn reports whether a formula uses one of the names, directly or through lets.
func (s *Statement) DependsOn(formula *expr.Node, names ...string) bool {
	return slices.ContainsFunc(s.dependencies(formula), func(name string) bool { return slices.Contains(names, name) })
}

// Lines returns the mathematics of the claim as it is written in its file, one "key = value" to a line.
func (s *Statement) Lines() []string {
	var lines []string
	for _, field := range s.table.members {
		switch field.key {
		case "id", "title", "source", "params", "sequences", "expect", "proof":
		default:
			lines = append(lines, fmt.Sprintf("%-6s = %s", field.key, field.summary()))
		}
	}
	return lines
}

// Place gives an error from a check the line and column of the formula that it arose in.
func (s *Statement) Place(err error) error {
	fault, ok := errors.AsType[*expr.Error](err)
	if !ok {
		return err
	}
	if errors.Is(err, expr.ErrNotInteger) && s.DependsOn(fault.Node, s.Params...) {
		err = fmt.Errorf(`%w; params are real, and an integer parameter goes in for, as in for = { m = "0..n" }`, err)
	}
	return s.file.errorAt(max(s.file.offsetOf(fault.Node), s.table.offset), err)
}

// Error is a fault at a place in a claim file.
type Error struct {
	File         string
	Line, Column int
	Err          error
}

func (e *Error) Error() string { return fmt.Sprintf("%s:%d:%d: %v", e.File, e.Line, e.Column, e.Err) }
