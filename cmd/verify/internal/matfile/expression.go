package matfile

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tnverify/tnverify/cmd/verify/internal/matfile/internal/lex"
	"github.com/tnverify/tnverify/cmd/verify/internal/matfile/internal/paste"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
)

// readExpression reads a matrix in the syntax of some language, and returns nil for other text.
func (r *reader) readExpression(text string) (grid, error) {
	m, err := paste.Read(r.ctx, r.Report, text, paste.Options{
		Vector: r.Shape == Vector, Square: r.Shape == Square, DeclaresE: r.isDeclared("E"),
		Wrapped: r.Layout.wrapped == yes, WrappedFlag: r.flag("wrapped"),
		NotWrapped: r.Layout.wrapped == no, NotWrappedFlag: r.flag("no-wrapped"),
	})
	if m == nil || err != nil {
		return nil, err
	}
	for _, title := range m.Titles {
		r.noteSkipped("title", []token{title})
	}
	if m.Tabular {
		if m.Rows, err = r.readGrid(m.Rows, '&'); err != nil {
			return nil, err
		}
	}
	cells, err := r.convert(m.Rows)
	if err == nil && m.Factors != nil {
		// Afterwards every name is multiplied, which would excuse a typo.
		err = cmp.Or(r.checkSkipped(cells), r.checkSymbols(cells))
	}
	for _, factor := range m.Factors {
		if err == nil {
			cells, err = r.multiply(cells, factor)
		}
	}
	if err != nil {
		return nil, err
	}
	if m.Conjugate && r.Results {
		for cell := range each(cells) {
			if cell.Imag != nil {
				cell.Imag = new(big.Rat).Neg(cell.Imag)
			}
		}
	}
	if m.Echo.Text != "" && !r.isEcho(m.Echo.Text, cells) {
		return nil, paste.Unexpected(r.Report, m.Echo)
	}
	return cells, nil
}

// multiply applies a scalar factor exactly, or under AsFloat64 as a program would.
func (r *reader) multiply(cells grid, factor paste.Factor) (grid, error) {
	by, err := r.cell(factor.Value)
	if err != nil {
		return nil, err
	}
	if by.Special != Finite || by.Imag != nil || factor.Divides && by.Formula == nil && by.Rat.Sign() == 0 {
		return nil, r.Errorf(factor.Value, "cannot multiply or divide a matrix by %s", lex.Quote(by.Text))
	}
	for _, use := range by.Node().Free() {
		first, _ := utf8.DecodeRuneInString(use.Name)
		if !r.isDeclared(use.Name) && (use.Op == expr.Call || !r.isUsual(use) || !unicode.IsLower(first)) {
			return nil, r.Errorf(factor.Value,
				"%s may be a matrix or a function; if it is a number, "+
					"pass --symbols %[1]s or give it a value with --set", use.Name)
		}
	}
	verb, op, ratio := "multiplied", expr.Mul, by.Rat
	if factor.Divides {
		if verb, op = "divided", expr.Quo; ratio != nil {
			ratio = new(big.Rat).Inv(ratio)
		}
	}
	r.Notef(factor.Value, "%s every entry by %s", verb, lex.Quote(by.Text))
	return exact.Map(exact.Build(cells.Rows(), cells.Cols(), cells.At), func(cell *Cell) (*Cell, error) {
		scaled := *cell
		switch {
		case cell.Special != Finite, cell.Imag != nil && ratio == nil:
			return nil, r.Errorf(cell.token(), "%s cannot follow a scale factor", lex.Quote(cell.Text))
		case cell.Formula != nil || ratio == nil:
			scaled = Cell{Text: cell.Text, Line: cell.Line, Column: cell.Column,
				Formula: &expr.Node{Op: op, Args: []*expr.Node{cell.Node(), by.Node()}}}
			return &scaled, r.ctx.Err()
		case cell.Imag != nil:
			scaled.Imag = new(big.Rat).Mul(cell.Imag, ratio)
		}
		scaled.Rat = new(big.Rat).Mul(cell.Rat, ratio)
		if size, _ := ratio.Float64(); size != 0 && !math.IsInf(size, 0) && (cell.Digits > 0 || cell.LastPlace != 0) {
			scaled.LastPlace += int(math.Round(math.Log10(math.Abs(size))))
		}
		if r.AsFloat64 && cell.Digits > 0 {
			scaled.Rat, _ = new(big.Float).SetPrec(53).SetRat(scaled.Rat).Rat(nil)
		}
		if (scaled.Rat.Num().BitLen()+scaled.Rat.Denom().BitLen())/8 > r.Limits.Exponent {
			return nil, r.Errorf(factor.Value, "%w",
				&exact.LimitError{Limit: exact.LimitExponent, Max: r.Limits.Exponent, What: "the product"})
		}
		return &scaled, r.ctx.Err()
	})
}

// isEcho reports whether text is just a display of cells, as a prompt prints after a statement.
func (r *reader) isEcho(text string, cells grid) bool {
	echo := newReader(r.ctx, r.Name, r.Options)
	echo.Layout = Layout{}
	shown, err := echo.readText(text)
	if err != nil || echo.checkSkipped(shown) != nil ||
		slices.ContainsFunc(echo.skipped,
			func(line token) bool { return strings.ContainsAny(strings.TrimSuffix(line.Text, "="), "=(") }) {
		return false
	}
	if min(cells.Rows(), cells.Cols()) > 1 && shown.Rows() != cells.Rows() {
		return false
	}
	return slices.EqualFunc(slices.Collect(each(cells)), slices.Collect(each(shown)), func(cell, display *Cell) bool {
		if cell.Rat == nil || display.Rat == nil {
			// A display rounds sqrt(2), and rearranges a sum.
			return cell.Formula != nil
		}
		d, rest, isDecimal := scanDecimal(display.Text)
		return cell.Rat.Cmp(display.Rat) == 0 ||
			isDecimal && rest == "" && !isInteger(display.Text) && d.couldPrint(cell.Rat)
	})
}
