package render

import (
	"bytes"
	"cmp"
	"context"
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tnverify/tnverify/closedform/answer"
	"github.com/tnverify/tnverify/cmd/verify/internal/app"
	"github.com/tnverify/tnverify/cmd/verify/internal/matfile"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/parallel"
	"github.com/tnverify/tnverify/internal/progress"
)

// shape is what a result is, whatever its dimensions happen to be.
type shape int

const (
	matrix shape = iota
	vector
	scalar
)

func shapeOf(op answer.Op) shape {
	switch {
	case op == answer.Det, op == answer.Rank, op == answer.Cond:
		return scalar
	case op.NeedsRHS(), op == answer.CharPoly, op.IsSpectrum():
		return vector
	}
	return matrix
}

func write(out *bytes.Buffer, result *answer.Result, s style) error {
	if result.Class != nil {
		return writeClass(out, result, s)
	}
	if result.Diagonals != nil {
		return writePair(out, result, s)
	}
	if result.Vectors != nil {
		return writeVectors(out, result, s)
	}
	rows, err := s.mainRows(result)
	if err != nil {
		return err
	}
	switch shape := shapeOf(result.Op); {
	case s.format == app.JSON:
		return app.WriteJSON(out, newDocument(result, s, rows))
	case result.Floats == nil && result.Values.Cols() == 0:
		out.WriteString(map[app.Format]string{
			app.MATLAB: fmt.Sprintf("zeros(%d, 0)\n", len(rows)), app.Mathematica: "{}\n", app.LaTeX: "\\varnothing\n",
		}[s.format])
	case result.Op == answer.CharPoly && s.format == app.LaTeX:
		out.WriteString(s.polynomial(result.Values, rows) + "\n")
	case shape == scalar && s.format != app.CSV:
		markAsEntries(rows, s.format)
		out.WriteString(rows[0][0] + "\n")
	default:
		if result.Op == answer.CharPoly && s.format == app.Text {
			out.WriteString("# " + s.polynomial(result.Values, rows) + "\n")
		}
		markAsEntries(rows, s.format)
		s.writeTable(out, rows, shape)
	}
	return nil
}

func (s style) mainRows(result *answer.Result) ([][]string, error) {
	if result.Floats == nil {
		return s.rows(result.Values)
	}
	count, _ := result.Floats.Dims()
	return spell(s.ctx, count, result.Floats.Row, s.float)
}

func (s style) rows(m *exact.Matrix[answer.Value]) ([][]string, error) {
	return spell(s.ctx, m.Rows(), m.Row, s.value)
}

// spell turns rows of values into text, on all processors.
func spell[T any](ctx context.Context, count int, row func(int) []T, text func(T) (string, error)) ([][]string, error) {
	task := progress.Begin(ctx, "writing rows", count)
	defer task.End()
	rows, faults := make([][]string, count), make([]error, count)
	err := parallel.For(ctx, count, func(i int) {
		defer task.Step()
		rows[i] = make([]string, len(row(i)))
		for j, value := range row(i) {
			var err error
			if rows[i][j], err = text(value); err != nil {
				faults[i] = fmt.Errorf("entry (%d,%d): %w", i+1, j+1, err)
				return
			}
		}
	})
	return rows, cmp.Or(err, cmp.Or(faults...))
}

// table is what writeTable writes.
func (s style) table(rows [][]string, shape shape) string {
	var out bytes.Buffer
	s.writeTable(&out, rows, shape)
	return out.String()
}

// writeTable writes rows in any format but JSON.
func (s style) writeTable(out *bytes.Buffer, rows [][]string, shape shape) {
	const around = 4 // enough for most separators
	size := 0
	for _, row := range rows {
		for _, cell := range row {
			size += len(cell) + around
		}
	}
	switch out.Grow(size); {
	case s.format == app.CSV:
		_ = csv.NewWriter(out).WriteAll(rows) // a buffer takes everything
	case s.format == app.Text:
		writeColumns(out, rows)
	case s.format == app.LaTeX:
		writeLaTeXMatrix(out, rows)
	case s.format == app.MATLAB:
		join(out, rows, "[", ", ", ";\n ", "]\n")
	case shape == vector:
		join(out, rows, "{", "", ",\n ", "}\n")
	default:
		join(out, rows, "{{", ", ", "},\n {", "}}\n")
	}
}

// markAsEntries respells the first entry, as +0 or (x), where it would make the
// first row or column read as labels.
func markAsEntries(rows [][]string, format app.Format) {
	switch first := rows[0][0]; {
	case format != app.Text && format != app.CSV, !matfile.LooksLabelled(rows):
	case strings.Trim(first, "0123456789.") == "":
		rows[0][0] = "+" + first
	default:
		rows[0][0] = "(" + first + ")"
	}
}

func join(out *bytes.Buffer, rows [][]string, open, betweenCells, betweenRows, shut string) {
	out.WriteString(open)
	for i, row := range rows {
		if i > 0 {
			out.WriteString(betweenRows)
		}
		out.WriteString(strings.Join(row, betweenCells))
	}
	out.WriteString(shut)
}

// writeLaTeXMatrix uses array, since amsmath's matrices stop at ten columns.
func writeLaTeXMatrix(out *bytes.Buffer, rows [][]string) {
	open := `\left(\begin{array}{` + strings.Repeat("c", len(rows[0])) + "}\n"
	join(out, rows, open, " & ", " \\\\\n", "\n\\end{array}\\right)\n")
}

// writeColumns aligns a matrix to the right. A vector, or a matrix too wide for
// any screen, is not padded.
func writeColumns(out *bytes.Buffer, rows [][]string) {
	const widest = 200
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for j, cell := range row {
			if width := utf8.RuneCountInString(cell); len(row) > 1 && width <= widest {
				widths[j] = max(widths[j], width)
			}
		}
	}
	for _, row := range rows {
		for j, cell := range row {
			if j > 0 {
				out.WriteString("  ")
			}
			out.WriteString(strings.Repeat(" ", max(widths[j]-utf8.RuneCountInString(cell), 0)))
			out.WriteString(cell)
		}
		out.WriteByte('\n')
	}
}

// document is a result in JSON. It has one of Matrix, Values and Value.
type document struct {
	Op answer.Op `json:"op"`
	// Kind is "exact", "rounded" (correctly, to Digits), "float64" or "decimal".
	Kind       string     `json:"kind"`
	Digits     int        `json:"digits,omitempty"`
	Symbols    []string   `json:"symbols,omitempty"`
	Warnings   []string   `json:"warnings,omitempty"`
	Matrix     [][]string `json:"matrix,omitempty"`
	Values     []string   `json:"values,omitempty"`
	Value      string     `json:"value,omitempty"`
	Vectors    [][]string `json:"vectors,omitempty"`
	U          [][]string `json:"u,omitempty"`
	V          [][]string `json:"v,omitempty"`
	Repeats    []repeat   `json:"repeated,omitempty"`
	DigitsLost *float64   `json:"digits_lost,omitempty"`
	// A pair has these in place of Matrix.
	Factors   [][]string `json:"factors,omitempty"`
	Diagonals [][]string `json:"diagonals,omitempty"`

	ZeroJordanBlocks []int `json:"zero_jordan_blocks,omitzero"`
}

func newDocument(result *answer.Result, s style, rows [][]string) document {
	doc := document{Op: result.Op, Kind: "exact", Digits: s.digits, Symbols: result.Symbols, Warnings: result.Warnings}
	switch {
	case s.approximate:
		doc.Kind = "float64"
	case result.Want.Form == answer.RoundedSteps:
		doc.Kind, doc.DigitsLost = "decimal", &result.DigitsLost
	case s.digits > 0:
		doc.Kind = "rounded"
	}
	switch shapeOf(result.Op) {
	case scalar:
		doc.Value = rows[0][0]
	case vector:
		doc.Values = slices.Concat(rows...)
	default:
		doc.Matrix = rows
	}
	doc.ZeroJordanBlocks = result.ZeroJordanBlocks
	return doc
}
