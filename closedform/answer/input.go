// Package answer gives the exact or certified answer to a question about a matrix.
//
// Name the matrix with [FromFamily], [FromFormula] or [FromRows], and call [Compute]
// with an [Op]. There is no field to choose. Rational entries give fractions, square
// roots give sums of roots, and parameters without a value give rational functions.
// Anything else is enclosed at rising precision until it rounds correctly. A [Result]
// prints as its values do, and every digit printed is right.
//
// What cannot be decided is an error, never a guess. It wraps [exact.ErrPrecision] or
// an [*exact.LimitError]. A question that needs numbers, and got a parameter, wraps
// [exact.ErrSymbolic]. An answer that does not exist is an error of package neville,
// such as [*neville.SingularError].
package answer

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/internal/suggest"
)

// Input is a matrix, given by exactly one of Matrix, BD, Entry and Family.
type Input struct {
	// Matrix has the entries, and BD the bidiagonal decomposition, as [neville.NewBD] takes it.
	Matrix, BD *Table
	// Diagonals, beside BD, makes the two a pair [B, C] of any rank, as [neville.NewPair] takes it.
	Diagonals *Table
	// Entry is a formula in i, j and n.
	Entry  *expr.Node
	Family *Family
	// Size is n, the order of an Entry or a Family.
	Size int
	// Cols, unless it is zero, makes that a Size×Cols matrix. In a Family's own formulas
	// n is then Cols: the number of functions that are collocated.
	Cols int
	// Transposed makes the matrix the transpose of what the fields above give.
	Transposed bool
	// RHS is the right-hand side for Solve and LeastSquares, as one row or column.
	RHS *Table

	// Set gives a parameter one formula, and a sequence a list of its terms or one
	// formula in the index k.
	Set map[string][]*expr.Node
	// Declared names are parameters, though they look like typos or are optional in the Family.
	Declared []string
	// Limits bounds the work. A field left at zero has its default.
	Limits exact.Limits

	// then, if set, makes the matrix the result of an operation on what the fields above give.
	then *Operation
	// enclosed, if set, is what enclosures have settled of the result.
	enclosed *partial
}

// complete returns a copy with the defaults filled in, and the right-hand side as a column.
func (in Input) complete() *Input {
	in.Limits = in.Limits.OrDefaults()
	in.takeCols()
	in.resolve()
	if row := in.RHS; row != nil {
		if rows, cols := row.dims(); rows == 1 && cols > 1 {
			in.RHS = &Table{Entries: exact.Build(cols, 1, func(i, _ int) *expr.Node { return row.at(0, i) })}
		}
	}
	return &in
}

// takeCols reads a whole number for a rectangular family's own name for its columns as Cols.
func (in *Input) takeCols() {
	if in.Family == nil || in.Cols != 0 || len(in.Set[in.Family.cols]) != 1 {
		return
	}
	if cols, err := strconv.Atoi(in.Set[in.Family.cols][0].String()); err == nil && cols > 0 {
		in.Cols, in.Set = cols, maps.Clone(in.Set)
		delete(in.Set, in.Family.cols)
	}
}

// Dims returns the numbers of rows and columns.
func (in *Input) Dims() (rows, cols int) {
	shaped := *in
	shaped.takeCols()
	if rows, cols = shaped.givenDims(); in.Transposed {
		return cols, rows
	}
	return rows, cols
}

func (in *Input) givenDims() (rows, cols int) {
	switch {
	case in.Matrix != nil:
		return in.Matrix.dims()
	case in.BD != nil:
		return in.BD.dims()
	case in.Cols != 0:
		return in.Size, in.Cols
	}
	return in.Size, in.Size
}

// Formula returns the formula in i, j and n for the entries, or nil for a table.
func (in *Input) Formula() *expr.Node {
	if in.Family == nil {
		return in.Entry
	}
	switch full := in.Family.full; {
	case full != nil && in.mentions("a"):
		return full
	case full != nil && in.mentions("y"):
		return unweighted(full)
	}
	return in.Family.Matrix
}

func (in *Input) mentions(name string) bool {
	return in.Set[name] != nil || slices.Contains(in.Declared, name)
}

// Parameter is a name that the matrix depends on.
type Parameter struct {
	Name     string
	Sequence bool
}

// Parameters returns the names that the matrix, the right-hand side and the
// formulas in Set depend on, sorted.
func (in *Input) Parameters() []Parameter {
	in = in.complete()
	found, own := map[Parameter]bool{}, map[string]bool{}
	var visit func(formula *expr.Node, bound ...string)
	visit = func(formula *expr.Node, bound ...string) {
		for _, use := range formula.Free() {
			p := Parameter{use.Name, use.Op == expr.Call}
			if found[p] || own[p.Name] || isRecurrence(use) || !p.Sequence && (slices.Contains(bound, p.Name) || p.Name == "n" && in.Size > 0) {
				continue
			}
			found[p] = true
			for _, value := range in.Set[p.Name] {
				visit(value, in.indices(p)...)
			}
		}
	}
	if formula := in.Formula(); formula != nil {
		bound, formulas := []string{"i", "j"}, []*expr.Node{formula}
		if in.Family != nil {
			for _, let := range in.Family.Let {
				bound, formulas = append(bound, let.Name), append(formulas, let.Value)
			}
			for _, f := range in.Family.Functions {
				own[f.Name] = true
			}
			for _, f := range in.Family.Functions {
				visit(f.Body, slices.Concat(bound, f.Args)...)
			}
		}
		for _, formula := range formulas {
			visit(formula, bound...)
		}
	}
	for _, formula := range slices.Concat(in.Matrix.formulas(), in.BD.formulas(), in.Diagonals.formulas(), in.RHS.formulas()) {
		visit(formula)
	}
	return slices.SortedFunc(maps.Keys(found), func(a, b Parameter) int { return strings.Compare(a.Name, b.Name) })
}

func isRecurrence(use *expr.Node) bool { return use.Op == expr.Call && use.Name == "A" }

// indices returns the names that stand for the index in the formula of a sequence.
func (in *Input) indices(p Parameter) []string {
	if p.Sequence && len(in.Set[p.Name]) == 1 {
		return []string{"k", "i", "j"}
	}
	return nil
}

// Symbols returns the parameters that have no value.
func (in *Input) Symbols() []Parameter {
	return slices.DeleteFunc(in.Parameters(), func(p Parameter) bool { return in.Set[p.Name] != nil })
}

func namesOf(parameters []Parameter) []string {
	all := make([]string, len(parameters))
	for k, p := range parameters {
		all[k] = p.Name
	}
	return all
}

// Validate reports a size past the limit, and a name or a value that cannot be meant.
// [Compute] calls it.
func (in *Input) Validate() error {
	in = in.complete()
	rows, cols := in.Dims()
	switch {
	case in.Matrix == nil && in.BD == nil && in.Formula() == nil:
		return errors.New("no matrix is given")
	case in.Diagonals != nil && in.BD == nil:
		return errors.New("Input.Diagonals needs Input.BD")
	case min(rows, cols) < 1:
		return fmt.Errorf("%w: the size must be at least 1", exact.ErrShape)
	case max(rows, cols) > in.Limits.Order:
		return &exact.LimitError{Limit: exact.LimitOrder, Max: in.Limits.Order, What: fmt.Sprintf("the size %d", max(rows, cols))}
	}
	if err := in.checkNames(); err != nil {
		return err
	}
	parameters := in.Parameters()
	for k, p := range parameters {
		if k > 0 && parameters[k-1].Name == p.Name {
			return fmt.Errorf("%s is used both as a number and as a sequence", p.Name)
		}
		if err := in.checkParameter(p); err != nil {
			return err
		}
	}
	known := namesOf(parameters)
	if in.Family != nil {
		known = slices.Compact(slices.Sorted(slices.Values(slices.Concat(known, in.Family.Optional))))
	}
	for _, name := range slices.Sorted(maps.Keys(in.Set)) {
		if len(known) == 0 {
			return fmt.Errorf("Input.Set %s: the matrix has no parameters", name)
		}
		if !slices.Contains(known, name) {
			return fmt.Errorf("Input.Set %s: the matrix has no such parameter, only %s%s",
				name, strings.Join(known, ", "), suggest.Hint(name, known))
		}
	}
	return nil
}

func (in *Input) checkParameter(p Parameter) error {
	values := in.Set[p.Name]
	switch {
	case !p.Sequence && len(values) > 1:
		return fmt.Errorf("Input.Set %s: %[1]s is one number, not a list; decimals take a point", p.Name)
	case !p.Sequence && in.Size > 0 && (p.Name == "i" || p.Name == "j"):
		return fmt.Errorf("%s has a value only in the formula for an entry or a sequence", p.Name)
	case values != nil && in.reaches(p.Name, p.Name, map[string]bool{}):
		return fmt.Errorf("Input.Set %s: %[1]s is defined in terms of itself", p.Name)
	}
	return nil
}

// reaches reports whether the value of from depends on target.
func (in *Input) reaches(from, target string, seen map[string]bool) bool {
	seen[from] = true
	for _, value := range in.Set[from] {
		for _, use := range value.Free() {
			if use.Name == target || !seen[use.Name] && in.reaches(use.Name, target, seen) {
				return true
			}
		}
	}
	return false
}
