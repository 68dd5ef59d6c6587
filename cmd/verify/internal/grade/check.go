// Package grade connects files and programs to the grading in package proptest,
// and writes the reports of verify check and verify conform.
package grade

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tnverify/tnverify/closedform/answer"
	"github.com/tnverify/tnverify/cmd/verify/internal/matfile"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/internal/tree"
	"github.com/tnverify/tnverify/proptest"
	"github.com/tnverify/tnverify/proptest/oracle"
)

// Check is one result to grade.
type Check struct {
	K float64

	op      answer.Op
	input   *answer.Input
	layout  oracle.Layout
	vectors bool
}

// NewCheck returns the check of op at the default K. Smallest and largest narrow a
// spectrum to one value.
func NewCheck(op answer.Op, input *answer.Input, smallest, largest bool) *Check {
	c := &Check{op: op, input: input}
	c.K = proptest.DefaultBound(proptest.Op(op), c.order())
	if op == answer.Rank {
		c.K = 0
	}
	switch {
	case smallest:
		c.layout = oracle.Smallest
	case largest:
		c.layout = oracle.Largest
	case op.IsSpectrum():
		c.layout = oracle.Spectrum
	case op.NeedsRHS() || op == answer.CharPoly || c.isScalar():
		c.layout = oracle.Vector
	}
	return c
}

func (c *Check) isScalar() bool {
	return c.op == answer.Det || c.op == answer.Rank || c.op == answer.Cond
}

func (c *Check) order() int { return max(c.input.Dims()) }

// FileOptions adds what is expected of the result's file to the user's options.
func (c *Check) FileOptions(options matfile.Options) matfile.Options {
	rows, cols := c.input.Dims()
	options.Results = true
	extreme := c.layout == oracle.Smallest || c.layout == oracle.Largest
	switch {
	case extreme && min(rows, cols) == 2: // two cells may be a label and a value, or the whole spectrum
		options.Shape = matfile.Vector
	case extreme || c.isScalar():
		options.Shape, options.Length = matfile.Vector, 1
	case c.op == answer.CharPoly:
		options.Shape, options.Length = matfile.Vector, rows+1
	case c.op == answer.LeastSquares:
		options.Shape, options.Length = matfile.Vector, cols
	case c.layout != oracle.Matrix:
		options.Shape, options.Length = matfile.Vector, min(rows, cols)
	case rows == cols:
		options.Shape = matfile.Square
	}
	return options
}

// Checked is the outcome of a [Check].
type Checked struct {
	Report *oracle.Report
	// Notes are for standard error.
	Notes []string

	check *Check
}

// Run grades the table against the true answer.
func (c *Check) Run(ctx context.Context, got *matfile.Table) (*Checked, error) {
	if err := cmp.Or(c.needsNumbers(), c.missingFlag(got)); err != nil {
		return nil, err
	}
	outcome := &Checked{check: c}
	check := oracle.Check{
		Layout: c.layout, K: c.K, MaxDigits: c.input.Limits.Digits,
		Got:  fileValues(got, c.input.Limits),
		Want: computed(c.op, c.input, &outcome.Notes),
	}
	if c.op == answer.Solve {
		transposed := *c.input
		transposed.Transposed = true
		check.Transposed = computed(c.op, &transposed, new([]string))
	}
	var err error
	if outcome.Report, err = check.Run(ctx); err != nil {
		return nil, err
	}
	return outcome, nil
}

func (c *Check) needsNumbers() error {
	if symbols := c.input.Symbols(); len(symbols) > 0 {
		return fmt.Errorf("check needs numbers: give %s a value with --set", symbols[0].Name)
	}
	return nil
}

// missingFlag refuses a file that may well be right, and only needs saying how to read it.
func (c *Check) missingFlag(got *matfile.Table) error {
	switch rows, cols := got.Cells.Rows(), got.Cells.Cols(); {
	case c.layout == oracle.Spectrum && rows*cols == 1 && min(c.input.Dims()) > 1:
		return fmt.Errorf("%s has one value, and the spectrum has %d; to grade one value, pass --smallest or --largest", got.Name, min(c.input.Dims()))
	case c.layout == oracle.Spectrum && cols == min(c.input.Dims()) && rows > cols && cols > 1:
		return fmt.Errorf("%s is %d×%d, and the result of %s is one row or column; to grade vectors, pass --vectors, "+
			"and to grade a column of a table, pass --column NAME", got.Name, rows, cols, c.op)
	case c.layout != oracle.Matrix && min(rows, cols) > 1:
		return fmt.Errorf("%s is %d×%d, and the result of %s is one row or column; to grade a column of a table, pass --column NAME", got.Name, rows, cols, c.op)
	}
	return nil
}

// computed encloses the result of op, and keeps the notes on it.
func computed(op answer.Op, input *answer.Input, notes *[]string) oracle.Enclose {
	return func(ctx context.Context, digits int) (*exact.Matrix[oracle.Value], error) {
		result, err := answer.Compute(ctx, op, input, answer.Want{Form: answer.Decimal, Digits: digits})
		if err != nil {
			return nil, err
		}
		*notes = slices.Concat(result.Notes, result.Warnings)
		return trueValues(result.Values), nil
	}
}

func trueValues(m *exact.Matrix[answer.Value]) *exact.Matrix[oracle.Value] {
	if m == nil {
		return nil
	}
	return exact.Build(m.Rows(), m.Cols(), func(i, j int) oracle.Value {
		switch v := m.At(i, j); {
		case v.Infinite:
			return oracle.Infinite()
		case v.Rat != nil:
			return oracle.Rat(v.Rat)
		default:
			return oracle.Complex(oracle.Ball(v.Re), oracle.Ball(v.Im))
		}
	})
}

// fileValues encloses the cells of a table, some of which may be formulas.
func fileValues(table *matfile.Table, limits exact.Limits) oracle.Enclose {
	cells := table.Cells
	formulas, anyFormula := &answer.Table{Place: func(i, j int) string { return table.Place(cells.At(i, j)) }}, false
	zero := tree.Integer(0)
	formulas.Entries = exact.Build(cells.Rows(), cells.Cols(), func(i, j int) *expr.Node {
		anyFormula = anyFormula || cells.At(i, j).Formula != nil
		return cmp.Or(cells.At(i, j).Formula, zero)
	})
	return func(ctx context.Context, digits int) (evaluated *exact.Matrix[oracle.Value], err error) {
		if anyFormula {
			if evaluated, err = computed(answer.Expand, &answer.Input{Matrix: formulas, Limits: limits}, new([]string))(ctx, digits); err != nil {
				return nil, err
			}
		}
		return exact.Build(cells.Rows(), cells.Cols(), func(i, j int) oracle.Value {
			if cells.At(i, j).Formula != nil {
				return evaluated.At(i, j)
			}
			return numberValue(cells.At(i, j))
		}), nil
	}
}

var specials = map[matfile.Special]float64{matfile.NaN: math.NaN(), matfile.PosInf: math.Inf(1), matfile.NegInf: math.Inf(-1)}

func numberValue(cell *matfile.Cell) oracle.Value {
	if cell.Special != matfile.Finite {
		return oracle.Float(specials[cell.Special])
	}
	value := oracle.Rat(cell.Rat)
	// Only a fixed number of decimal places rounds to zero; 0.000e+00 was zero.
	if !cell.Binary && (cell.Digits != 0 || cell.LastPlace != 0 && !strings.ContainsAny(cell.Text, "eEdD")) {
		value = value.Printed(cell.LastPlace)
	}
	return oracle.Complex(value, oracle.Rat(cell.Imag))
}
