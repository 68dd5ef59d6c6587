// Package matfile reads matrices and vectors from files as people save them.
//
// A misread is worse than a refusal. So whatever is skipped is reported in
// [Table.Notes], and a file with two plausible readings is refused with its
// place, the cause and the flag that settles it.
package matfile

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/tnverify/tnverify/cmd/verify/internal/matfile/internal/lex"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
)

// ErrEmpty is wrapped by the error for a file that is well formed, and holds no entries.
var ErrEmpty = lex.ErrEmpty

// Shape is what the caller needs. It tells a header from a row of entries; it is
// not enforced.
type Shape int

// The shapes.
const (
	AnyMatrix Shape = iota
	Square
	Vector
)

// Options say what a file may hold and how it is laid out.
type Options struct {
	Limits exact.Limits
	// Megabytes is the largest file; zero means DefaultMegabytes.
	Megabytes int
	Shape     Shape
	// Length is the number of values expected of a Vector, or zero if unknown.
	Length int
	// Results admits NaN, infinities and complex numbers.
	Results bool
	// Symbolic admits parameters that are not in Symbols.
	Symbolic bool
	// Symbols are names known to be parameters, however they look.
	Symbols []string
	// AsFloat64 reads each decimal as the nearest double.
	AsFloat64 bool
	// Rounded means that the caller rounds to 53 bits anyway, so printed doubles need no note.
	Rounded bool
	// Lean means that the caller takes [Table.Numbers] for a matrix.
	Lean bool
	// Column selects one column of a table by its header.
	Column string
	Layout Layout
}

// Special marks the results that are not numbers.
type Special int

// The values of [Cell.Special].
const (
	Finite Special = iota
	NaN
	PosInf
	NegInf
)

// Cell is one entry. It has one of Rat, Formula and Special.
type Cell struct {
	// Text is the entry as written.
	Text string
	// Line and Column count from 1. Line is 0 in a binary file.
	Line, Column int
	// Rat is the value of a plain number, or the real part of a complex one.
	Rat *big.Rat
	// Imag is the imaginary part, or nil for a real number.
	Imag    *big.Rat
	Formula *expr.Node
	Special Special
	// Digits counts the significant digits of a decimal, trailing zeros included,
	// and LastPlace is the power of ten of the last one: 0.0120 has 3 and -4, and
	// 0.000 has 0 and -3. Both are zero for other cells.
	Digits, LastPlace int
	// Binary marks a value stored as bits, which lost nothing in being saved.
	Binary bool
}

func (c *Cell) token() token { return token{Text: c.Text, Line: c.Line, Column: c.Column} }

// Node returns a finite real entry as a formula.
func (c *Cell) Node() *expr.Node {
	if c.Formula != nil {
		return c.Formula
	}
	return &expr.Node{Op: expr.Number, Number: c.Rat}
}

// Table is the content of a file. A vector is one row or one column.
type Table struct {
	// Name is the file's name in messages.
	Name  string
	Cells *exact.Matrix[*Cell]
	// Numbers is set in place of Cells if [Options.Lean] allows, and all entries are plain numbers.
	Numbers *Numbers
	// Notes say what was skipped or assumed, and are for standard error.
	Notes []string
	// Beside reads another member of a JSON object whose "values" these are. Otherwise it is nil.
	Beside func(key string) (*Table, error)
}

// Place returns file:line:column.
func (t *Table) Place(c *Cell) string { return lex.Place(t.Name, c.Line, c.Column) }

// Vector returns the cells of a table with one row or one column.
func (t *Table) Vector() ([]*Cell, error) {
	switch {
	case t.Cells.Rows() == 1:
		return t.Cells.Row(0), nil
	case t.Cells.Cols() == 1:
		return t.Cells.Transpose().Row(0), nil
	}
	return nil, fmt.Errorf("%s: expected one row or one column, found %d rows and %d columns",
		t.Place(t.Cells.At(1, 1)), t.Cells.Rows(), t.Cells.Cols())
}

// Read reads the file that an argument names, standard input if it is "-", or else
// the matrix that it spells out. FILE:NAME chooses a variable or a sheet.
func Read(ctx context.Context, argument string, stdin io.Reader, options Options) (*Table, error) {
	name, content, err := fetch(ctx, argument, stdin, &options)
	if err != nil {
		return nil, err
	}
	return Parse(ctx, name, content, options)
}

// fetch returns what an argument stands for. It moves the name of a variable to the options.
func fetch(ctx context.Context, argument string, stdin io.Reader, options *Options) (string, []byte, error) {
	if text, isInline := inline(argument); isInline {
		return inlineName, []byte(text), nil
	}
	path, variable := cutVariable(argument)
	if variable != "" && options.Layout.Variable != "" {
		return "", nil, fmt.Errorf("%s: the variable is named twice; drop %s", argument, options.Layout.variableFlag())
	}
	options.Layout.Variable = cmp.Or(options.Layout.Variable, variable)
	content, err := load(ctx, path, stdin, options.Megabytes)
	if err != nil {
		return "", nil, fmt.Errorf("%s: %w", Name(path), err)
	}
	return Name(path), content, nil
}

// Parse is [Read] for content in memory. The content decides the format, never the name.
func Parse(ctx context.Context, name string, content []byte, options Options) (*Table, error) {
	r := newReader(ctx, name, options)
	cells, err := r.parse(content)
	switch {
	case err != nil:
		return nil, err
	case r.Column != "" && !r.columnFound:
		return nil, fmt.Errorf("%s: --column needs a table with a header row", name)
	case r.Layout.Variable != "" && !r.variableFound:
		return nil, fmt.Errorf("%s: the file has no variables or sheets to choose %s from", name,
			lex.Quote(r.Layout.Variable))
	}
	if err := cmp.Or(r.checkSkipped(cells), r.checkSymbols(cells)); err != nil {
		return nil, err
	}
	r.notePrintedDoubles(cells)
	table := &Table{Name: r.Name, Notes: r.Notes}
	if numbers, plain := cells.(*Numbers); plain && r.Lean && r.Shape != Vector {
		table.Numbers = numbers
	} else {
		table.Cells = exact.Build(cells.Rows(), cells.Cols(), cells.At)
	}
	if r.member == "values" {
		table.Beside = func(key string) (*Table, error) {
			options.Column, options.Layout.Variable = "", key
			return Parse(ctx, name, content, options)
		}
	}
	return table, nil
}

// reader is the state of one call of Parse.
type reader struct {
	Options
	*lex.Report
	ctx context.Context
	// skipped holds the titles and headers.
	skipped                    []token
	columnFound, variableFound bool
	member                     string // of a JSON object, that holds the entries
	// delimited means that commas or semicolons separate the cells, as in no display.
	inTable, delimited bool
	pastRange          bool // a note has said so
	knownPlain         bool // normalize has found the entries so, and they have not changed
}

func newReader(ctx context.Context, name string, options Options) *reader {
	return &reader{Options: options, Report: &lex.Report{Name: name, MaxOrder: options.Limits.Order}, ctx: ctx}
}

func (r *reader) parse(content []byte) (grid, error) {
	if cells, err := r.readSaved(content); cells != nil || err != nil {
		return cells, err
	}
	text, err := decode(content)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", r.Name, err)
	}
	text = r.skipLines(text)
	if start := strings.TrimSpace(text); hasPrefixFold(start, marketBanner) {
		return r.readMarket(text)
	}
	if isOctaveSave(text) {
		return r.readOctave(text)
	}
	if object, ok := findJSONObject(text); ok {
		return r.readJSONObject(object)
	}
	cells, err := r.readText(text)
	if err == nil && r.Name != inlineName {
		r.noteRounded(cells)
	}
	return cells, err
}

// noColumns matches how MATLAB and Octave write an empty matrix of some height.
var noColumns = lex.Pattern(`^\s*(\w+ *= *)?(zeros\(\d+, *0\)|\[\]\(\d+x0\));?\s*$`)

// readText reads an expression or a table.
func (r *reader) readText(text string) (grid, error) {
	if noColumns().MatchString(text) {
		return nil, r.CheckRectangle(nil)
	}
	if cells, err := r.readExpression(text); cells != nil || err != nil {
		return cells, err
	}
	r.inTable = true
	rows, err := r.readTable(text)
	if err != nil {
		return nil, err
	}
	return r.convert(rows)
}

type token = lex.Token

func hasPrefixFold(text, prefix string) bool {
	return len(text) >= len(prefix) && strings.EqualFold(text[:len(prefix)], prefix)
}
