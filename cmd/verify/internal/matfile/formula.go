package matfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/tnverify/tnverify/cmd/verify/internal/matfile/internal/lex"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
)

// convert turns rows of text into cells.
func (r *reader) convert(rows [][]token) (grid, error) {
	if r.knownPlain || r.allPlain(rows) {
		return &Numbers{written: rows, asFloat64: r.AsFloat64}, r.CheckRectangle(rows)
	}
	// A typo explains more than the ragged row that it may cause.
	cells := make([][]*Cell, len(rows))
	for i, row := range rows {
		if err := r.ctx.Err(); err != nil {
			return nil, err
		}
		cells[i] = make([]*Cell, len(row))
		for j, at := range row {
			var err error
			if cells[i][j], err = r.cell(at); err != nil {
				if r.mayBeLabel(at, rows) {
					err = r.withSkipHint(err, at)
				}
				return nil, err
			}
		}
	}
	if err := r.CheckRectangle(rows); err != nil {
		return nil, err
	}
	return exact.FromRows(cells)
}

func (r *reader) cell(at token) (*Cell, error) {
	if !isDecimal(at.Text) {
		at.Text = respell(at.Text)
	}
	if cell, err := r.numberCell(at); cell != nil || err != nil {
		return cell, err
	}
	if at.Text == "" {
		return nil, r.Errorf(at, "empty cell")
	}
	if missing().MatchString(at.Text) {
		return nil, r.Errorf(at, "%s is not a number: the value is missing", lex.Quote(at.Text))
	}
	if doubleSign().MatchString(at.Text) {
		return nil, r.Errorf(at, "%s is not a number: it has two signs", lex.Quote(at.Text))
	}
	node, err := expr.Parse(at.Text, r.Limits)
	if limit, ok := errors.AsType[*exact.LimitError](err); ok {
		return nil, r.Errorf(at, "%w", limit)
	}
	if err != nil {
		return nil, r.Errorf(at, "%s is not a number or a formula: %w", lex.Quote(at.Text), errors.Unwrap(err))
	}
	if err := node.CheckValue(); err != nil {
		return nil, r.Errorf(at, "%s: %w", lex.Quote(at.Text), err)
	}
	return &Cell{Text: at.Text, Line: at.Line, Column: at.Column, Formula: node}, nil
}

var (
	missing    = lex.Pattern(`(?i)^(n/?a|<na>|n\.a\.|null|none|nil|missing|true|false|err:\d+|#.*|[-.?…]+)$`)
	doubleSign = lex.Pattern(`^[-+]{2}[\d.]`)
	// lookalike matches the names that are likelier to be slips: l0, O, e-3, and
	// Mathematica's E and I.
	lookalike = lex.Pattern(`^([lIOo\d]+|E|[eE][-+]?\d+)$`)
	// wordyNumber matches what holds a value rather than names one: about 5, ca. 0.5,
	// EUR1.5, 0.5 volts, sqr(2). "Run 1" and "Example 4.1" are titles.
	wordyNumber = lex.Pattern(`^(?i:about|approx\w*|around|ca|circa|nearly|roughly|minus|plus)\.? ?[-+]?\.?\d` +
		`|^((\p{Ll}+\.? |\pL+)[-+]?\d*[.,]\d[-+\deE]*|[-+]?\d*[.,]\d[-+\deE]* \pL+)$` +
		`|^(?i:sqr|exp|log|ln|sin|cos|tan|abs)\w?[(\[][-+]?[\d.][^ ]*$`)
	// powerOfE matches the e^ that LaTeX reads as exp.
	powerOfE  = lex.Pattern(`^\$([^\\]|\\[a-zA-Z]+[^a-zA-Z]|\\[^a-zA-Z])*?e\s*\^`)
	shortName = lex.Pattern(`^(\pL+?)(\d*|_\w+)$`)
)

func (r *reader) isDeclared(name string) bool {
	return slices.Contains(r.Symbols, expr.CanonicalName(name))
}

// isUsual reports whether a free name looks like a parameter: x, a11, alpha_2, t(3).
func (r *reader) isUsual(use *expr.Node) bool {
	if r.isDeclared(use.Name) {
		return use.Op == expr.Symbol || len(use.Args) == 1
	}
	parts := shortName().FindStringSubmatch(use.Name)
	if parts == nil || lookalike().MatchString(use.Name) {
		return false
	}
	if use.Op == expr.Call {
		return len(use.Name) == 1 && len(use.Args) == 1
	}
	return len(parts[1]) == 1 || greekNames[parts[1]]
}

var greekNames = func() map[string]bool {
	names := map[string]bool{}
	for letter := 'Α'; letter <= 'ω'; letter++ {
		names[expr.CanonicalName(string(letter))] = true
	}
	return names
}()

// kind is what a cell looks like, for telling labels from entries.
type kind int

const (
	empty   kind = iota
	number       // or a formula without parameters
	damaged      // a number with a typo, or a missing value
	symbol
	formula
	word
)

func (r *reader) kindOf(text string) kind {
	if text == "" {
		return empty
	}
	if _, special := specialValue(text); special || isDecimal(text) || r.isPlain(text) {
		return number
	}
	if missing().MatchString(text) && text != "#" || lookalike().MatchString(text) && !r.isDeclared(text) {
		return damaged
	}
	node, err := expr.Parse(respell(text), r.Limits)
	startsLikeNumber := strings.IndexByte("0123456789+-.(", text[0]) >= 0 || strings.HasPrefix(text, "sqrt(")
	switch {
	case err == nil && len(node.Free()) == 0:
		return number
	case err == nil && !slices.ContainsFunc(node.Free(), func(use *expr.Node) bool { return !r.isUsual(use) }):
		if node.Free()[0] == node && text[0] != '(' {
			return symbol
		}
		return formula
	case err == nil && strings.ContainsAny(text, "*^"):
		return formula
	case wordyNumber().MatchString(text), startsLikeNumber &&
		(!longWord().MatchString(text) || !strings.Contains(text, " ")):
		return damaged
	case len(text) > 1 && strings.IndexByte("lIOo", text[0]) >= 0 && strings.IndexByte(".,/", text[1]) >= 0,
		!strings.ContainsFunc(text, unicode.IsLetter) && text != "#":
		return damaged
	}
	return word
}

// checkSymbols keeps a slip of the keyboard from becoming a parameter. An unusual
// name counts as one if the file multiplies it or raises it to a power.
func (r *reader) checkSymbols(cells grid) error {
	used := map[string]bool{}
	for _, cell := range formulas(cells) {
		markFactors(cell.Formula, used)
	}
	var unset []string
	var first token
	hasE := r.isDeclared("e") || uses(cells, "e")
	for _, cell := range formulas(cells) {
		at := cell.token()
		if hasE && powerOfE().MatchString(cell.Text) {
			return r.Errorf(at, "ambiguous: e is a parameter here, and %s has Euler's number; "+
				`write {e}^, or \mathrm{e} in every entry`, lex.Quote(cell.Text))
		}
		for _, use := range cell.Formula.Free() {
			if err := r.checkName(at, use, used[use.Name]); err != nil {
				return err
			}
			if !r.Symbolic && !r.isDeclared(use.Name) && !slices.Contains(unset, use.Name) {
				if unset = append(unset, use.Name); len(unset) == 1 {
					first = at
				}
			}
		}
	}
	if len(unset) > 0 {
		return r.Errorf(first, "%s is not a number, and this command needs numbers: give %.200s a value with --set",
			lex.Quote(first.Text), strings.Join(unset, ", "))
	}
	return nil
}

func markFactors(formula *expr.Node, used map[string]bool) {
	formula.Walk(func(n *expr.Node) {
		if n.Op == expr.Mul || n.Op == expr.Pow {
			for _, name := range n.Symbols() {
				used[name] = name != "I" && name != "E"
			}
		}
	})
}

func (r *reader) checkName(at token, use *expr.Node, isFactor bool) error {
	cause := ""
	switch usual := r.isUsual(use) && !lookalike().MatchString(at.Text) || r.isDeclared(at.Text); {
	case r.Results:
	case usual, isFactor && use.Op == expr.Symbol:
		return nil
	case use.Op == expr.Call:
		cause = fmt.Sprintf(": %s is not a function%s", use.Name, expr.Names{}.Hint(use))
	default:
		cause = fmt.Sprintf("; if %s is a parameter, pass --symbols %[1]s or give it a value with --set", use.Name)
	}
	return r.Errorf(at, "%s is not a number%s", lex.Quote(at.Text), cause)
}
