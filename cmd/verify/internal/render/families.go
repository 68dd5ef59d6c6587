package render

import (
	"encoding/csv"
	"fmt"
	"io"
	"strings"

	"github.com/tnverify/tnverify/closedform/answer"
	"github.com/tnverify/tnverify/cmd/verify/internal/app"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/internal/latex"
	"github.com/tnverify/tnverify/internal/tree"
)

// family is a family with its formulas written out.
type family struct {
	ID        string   `json:"id"`
	Title     string   `json:"title"`
	Params    []string `json:"params"`
	Sequences []string `json:"sequences"`
	Optional  []string `json:"optional"`
	Let       []string `json:"let"`
	Matrix    string   `json:"matrix"`
	BD        string   `json:"bd"`
	Assume    []string `json:"assume"`
	Remark    string   `json:"remark,omitempty"`
}

func describe(f *answer.Family, dialect expr.Dialect) family {
	// Empty lists are not nil, so that JSON has [] for them.
	d := family{
		ID: f.ID, Title: f.Title, Remark: f.Remark, Matrix: f.Matrix.Render(dialect), BD: f.BD.Render(dialect),
		Params: append([]string{}, f.Params...), Sequences: append([]string{}, f.Sequences...), Optional: append([]string{}, f.Optional...),
		Let: []string{}, Assume: []string{},
	}
	for _, let := range f.Let {
		d.Let = append(d.Let, tree.Symbol(let.Name).Render(dialect)+" = "+let.Value.Render(dialect))
	}
	for _, own := range f.Functions {
		d.Let = append(d.Let, tree.Head(own.Name, own.Args).Render(dialect)+" = "+own.Body.Render(dialect))
	}
	for _, condition := range f.Assume {
		d.Assume = append(d.Assume, condition.Render(dialect))
	}
	return d
}

// Families writes a list of families as text, JSON, CSV or LaTeX.
func Families(w io.Writer, families []*answer.Family, format app.Format) error {
	dialect, section := expr.Plain, family.text
	if format == app.LaTeX {
		dialect, section = expr.LaTeX, family.latex
	}
	var all []family
	var sections []string
	table := [][]string{{"id", "title", "params", "sequences", "optional", "let", "matrix", "bd", "assume"}}
	for _, f := range families {
		d := describe(f, dialect)
		all, sections = append(all, d), append(sections, section(d))
		row := []string{d.ID, d.Title, strings.Join(d.Params, " "), strings.Join(d.Sequences, " "), strings.Join(d.Optional, " "),
			strings.Join(d.Let, "; "), d.Matrix, d.BD, strings.Join(d.Assume, "; ")}
		for k := range row {
			row[k] = spreadsheetText(row[k])
		}
		table = append(table, row)
	}
	switch format {
	case app.JSON:
		return app.WriteJSON(w, map[string][]family{"families": all})
	case app.CSV:
		return csv.NewWriter(w).WriteAll(table)
	}
	_, err := io.WriteString(w, strings.Join(sections, "\n"))
	return err
}

// spreadsheetText keeps a spreadsheet from running a CSV cell as a formula.
func spreadsheetText(cell string) string {
	if cell != "" && strings.ContainsAny(cell[:1], "=+-@\t\r") {
		return "'" + cell
	}
	return cell
}

func (f family) text() string {
	var out strings.Builder
	fmt.Fprintf(&out, "%s: %s\n", f.ID, f.Title)
	line := func(label string, texts ...string) {
		for _, text := range texts {
			if text != "" {
				fmt.Fprintf(&out, "  %-10s  %s\n", label, text)
			}
		}
	}
	line("parameters", strings.Join(f.Params, ", "))
	line("sequences", strings.Join(f.Sequences, ", "))
	line("optional", strings.Join(f.Optional, ", "))
	line("let", f.Let...)
	line("matrix", f.Matrix)
	line("bd", f.BD)
	line("if", f.Assume...)
	line("note", strings.Split(f.Remark, "\n")...)
	return out.String()
}

func (f family) latex() string {
	var out strings.Builder
	fmt.Fprintf(&out, "\\paragraph{%s} %s.\n", latex.Escape(f.ID), latex.Escape(f.Title))
	for _, let := range f.Let {
		fmt.Fprintf(&out, "\\[ %s \\]\n", let)
	}
	fmt.Fprintf(&out, "\\[ A_{i, j} = %s \\]\n\\[ \\mathrm{BD}_{i, j} = %s \\]\n", f.Matrix, f.BD)
	if len(f.Assume) > 0 {
		fmt.Fprintf(&out, "if $%s$.\n", strings.Join(f.Assume, "$, and $"))
	}
	if f.Remark != "" {
		fmt.Fprintln(&out, latex.Escape(f.Remark))
	}
	return out.String()
}
