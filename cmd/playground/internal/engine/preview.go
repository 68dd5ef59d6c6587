package engine

import (
	"context"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/tnverify/tnverify/closedform/answer"
	"github.com/tnverify/tnverify/closedform/claim"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/internal/tree"
)

// Preview shows how a form was read, in LaTeX.
type Preview struct {
	Entries string   `json:"entries"`
	Formula string   `json:"formula,omitempty"`
	Assume  []string `json:"assume,omitempty"`
	// Matrix is a small member of the family, and At the integers that it has.
	Matrix [][]string `json:"matrix,omitempty"`
	At     string     `json:"at,omitempty"`
}

// matrixAlone reads the form without its assertion and hypotheses, which may be unfinished.
func (form Form) matrixAlone() (*claim.Claim, error) {
	c, _, err := Form{Entries: form.Entries, Kind: "tn", More: form.More}.claim()
	return c, err
}

// preview returns as much as can be read, with the first fault.
func preview(ctx context.Context, form Form) (*Preview, error) {
	c, err := form.matrixAlone()
	if err != nil {
		return nil, err
	}
	p := &Preview{Entries: c.Matrix.Render(expr.LaTeX)}
	if err := p.addMember(ctx, c); err != nil {
		return p, &Fault{"entries", err.Error()}
	}
	if strings.TrimSpace(form.Formula) == "" {
		form.Kind = "tn"
	}
	if c, _, err = form.claim(); err != nil {
		return p, err
	}
	for _, formula := range []*expr.Node{c.BD, c.Det, c.Inverse, c.Equals, c.Iff} {
		if formula != nil {
			p.Formula = formula.Render(expr.LaTeX)
		}
	}
	for _, hypothesis := range c.Assume {
		p.Assume = append(p.Assume, hypothesis.Render(expr.LaTeX))
	}
	return p, nil
}

const (
	previewRows   = 3 // at least, if some n has as many
	previewCorner = 6 // at most, of rows and of columns
)

// addMember adds the first member with three rows, with each integer parameter at the end of its range.
func (p *Preview) addMember(ctx context.Context, c *claim.Claim) error {
	rows, cols := c.Rows, c.Cols
	if c.Rows == nil {
		rows, cols = c.Size, c.Size
	}
	var in *answer.Input
	for n := c.From; n < c.From+previewRows && (in == nil || in.Size < previewRows); n++ {
		e, values := expr.NewEvaluator(ctx, exact.Rationals{}, exact.Limits{}), map[string]*expr.Node{}
		for _, let := range c.Let {
			e.Define(let.Name, let.Value)
		}
		var at []string
		for _, r := range append([]claim.Range{{Name: "n", To: tree.Integer(n)}}, c.For...) {
			value, err := e.Int(r.To)
			if err != nil {
				return err
			}
			e.SetInt(r.Name, value)
			values[r.Name], at = tree.Integer(value), append(at, r.Name+" = "+tree.Integer(value).String())
		}
		in, p.At = family(c, values), strings.Join(at, ", ")
		var err error
		if in.Size, err = e.Int(rows); err == nil {
			in.Cols, err = e.Int(cols)
		}
		if err != nil {
			return err
		}
	}
	if max(in.Size, in.Cols) > previewCorner {
		in.Size, in.Cols, p.At = min(in.Size, previewCorner), min(in.Cols, previewCorner), p.At+", its top left corner"
	}
	result, err := answer.Compute(ctx, answer.Expand, in, answer.Want{Digits: 4})
	if err != nil {
		return err
	}
	for i := range result.Values.Rows() {
		var row []string
		for _, value := range result.Values.Row(i) {
			row = append(row, typeset(value, c))
		}
		p.Matrix = append(p.Matrix, row)
	}
	return nil
}

// family returns a claim's matrix, with some of its integers fixed.
func family(c *claim.Claim, values map[string]*expr.Node) *answer.Input {
	f := &answer.Family{ID: "the matrix", Params: c.Params, Sequences: c.Sequences}
	f.Matrix = tree.Substitute(c.Matrix, values)
	for _, let := range c.Let {
		f.Let = append(f.Let, claim.Definition{Name: let.Name, Value: tree.Substitute(let.Value, values)})
	}
	for _, function := range c.Functions {
		outer := maps.Clone(values)
		maps.DeleteFunc(outer, func(name string, _ *expr.Node) bool { return slices.Contains(function.Args, name) })
		function.Body = tree.Substitute(function.Body, outer)
		f.Functions = append(f.Functions, function)
	}
	return &answer.Input{Family: f, Size: 1}
}

func typeset(value answer.Value, c *claim.Claim) string {
	names := expr.Names{Scalars: c.Params, Functions: map[string]int{}}
	for _, name := range c.Sequences {
		names.Functions[name] = 1
	}
	if formula, err := names.Parse(value.String(), exact.Limits{Terms: math.MaxInt32}); err == nil && value.IsExact() {
		return formula.Render(expr.LaTeX)
	}
	return `\text{≈ ` + value.String() + "}"
}
