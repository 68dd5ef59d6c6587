// Package claim checks statements about a family of matrices given by a formula.
// They come from claim files, in TOML, or are written in Go as a [Claim].
//
//	[[claim]]
//	id     = "min"
//	matrix = "min(i, j)"
//	bd     = "if(i == j || i == 1 || j == 1, 1, 0)"
//
// [Parse] reads a file and [Claim.Check] gives a [Verdict]. Parameters stay
// symbolic, so a pass covers all their real values. docs/claims.md describes
// the format and the method.
package claim

import (
	"cmp"
	"errors"

	"github.com/tnverify/tnverify/closedform/claim/internal/statement"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
)

// Claim is one statement. It has a Matrix and one of BD, Equals, Inverse, Det and Class.
//
// The fields of one from [Parse] are for reading. In one written in Go, a field
// that is left out has the default of its key in a file.
type Claim struct {
	ID, Title, Source string

	// Params are the real parameters, and Sequences the sequences of them.
	Params, Sequences []string
	// Size is the order of the matrix, in terms of n; n starts at From.
	Size *expr.Node
	From int
	// Rows and Cols take the place of Size for a matrix that need not be square. [Parse] then sets Size to Rows.
	Rows, Cols *expr.Node
	// For lists the integer parameters, outermost first.
	For       []Range
	Let       []Definition
	Functions []Function
	// Assume lists the hypotheses. One that mentions i or j holds for all of them.
	Assume []*expr.Node

	Matrix                   *expr.Node
	BD, Equals, Inverse, Det *expr.Node
	// Class is "tn" or "stp"; the matrix is in it if, or exactly if, a condition holds.
	Class   string
	If, Iff *expr.Node

	// Expect is the verdict that the author expects; empty for any pass.
	Expect Verdict

	// parsed is nil for a claim written in Go.
	parsed *statement.Statement
}

// Range, Definition, Function and Error repeat types of package statement, which cannot import this one.
// As aliases they would fail the comparison with the released API, and hide their fields from the reader.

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

// Parse reads the claims in a file's content; name is used in errors, which are
// of type [*Error].
func Parse(name string, content []byte, limits exact.Limits) ([]*Claim, error) {
	all, err := statement.Parse(name, content, limits)
	return each(all, func(s *statement.Statement) *Claim {
		c := &Claim{
			ID: s.ID, Title: s.Title, Source: s.Source, Params: s.Params, Sequences: s.Sequences,
			Size: s.Rows, From: s.From, Assume: s.Assume, Expect: Verdict(s.Expect), parsed: s,
			For:    each(s.For, func(r statement.Range) Range { return Range(r) }),
			Let:    each(s.Let, func(d statement.Definition) Definition { return Definition(d) }),
			Matrix: s.Matrix, BD: s.BD, Equals: s.Equals, Inverse: s.Inverse, Det: s.Det,
			Class: s.Class, If: s.If, Iff: s.Iff,
			Functions: each(s.Functions, func(f statement.Function) Function { return Function(f) }),
		}
		if !s.Square() {
			c.Rows, c.Cols = s.Rows, s.Cols
		}
		return c
	}), exported(err)
}

// statement returns what the claim's fields say.
func (c *Claim) statement(limits exact.Limits) (*statement.Statement, error) {
	if c == nil {
		return nil, errors.New("the claim is nil")
	}
	var s statement.Statement
	if c.parsed != nil {
		s = *c.parsed
	}
	s.ID, s.Title, s.Source, s.Params, s.Sequences = c.ID, c.Title, c.Source, c.Params, c.Sequences
	s.Rows, s.Cols, s.From, s.Assume, s.Expect = c.Rows, c.Cols, c.From, c.Assume, string(c.Expect)
	s.For = each(c.For, func(r Range) statement.Range { return statement.Range(r) })
	s.Let = each(c.Let, func(d Definition) statement.Definition { return statement.Definition(d) })
	s.Functions = each(c.Functions, func(f Function) statement.Function { return statement.Function(f) })
	s.Matrix, s.BD, s.Equals, s.Inverse, s.Det = c.Matrix, c.BD, c.Equals, c.Inverse, c.Det
	s.Class, s.If, s.Iff = c.Class, c.If, c.Iff
	if c.parsed == nil && c.Size == c.Rows {
		return statement.Build(s, nil, limits)
	} else if c.parsed == nil {
		return statement.Build(s, c.Size, limits)
	}
	s.Rows, s.Cols = cmp.Or(c.Rows, c.Size), cmp.Or(c.Cols, c.Size)
	return &s, nil
}

func each[A, B any](all []A, convert func(A) B) (converted []B) {
	for _, a := range all {
		converted = append(converted, convert(a))
	}
	return converted
}

// Validate returns the fault that [Parse] would find in a claim written in Go. [Claim.Check] does so too.
func (c *Claim) Validate() error {
	_, err := c.statement(exact.Limits{})
	return err
}

// Statement returns the mathematics of the claim as it is written in its file,
// one "key = value" to a line. It is empty if the claim is not valid.
func (c *Claim) Statement() []string {
	s, err := c.statement(exact.Limits{})
	if err != nil {
		return nil
	}
	return s.Lines()
}

// Error is a fault at a place in a claim file. Lines and columns count from 1.
type Error struct {
	File         string
	Line, Column int
	Err          error
}

func (e *Error) Error() string { return (*statement.Error)(e).Error() }

func (e *Error) Unwrap() error { return e.Err }

func exported(err error) error {
	if placed, ok := errors.AsType[*statement.Error](err); ok {
		return (*Error)(placed)
	}
	return err
}
