package matfile

import (
	"errors"
	"iter"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/tnverify/tnverify/cmd/verify/internal/matfile/internal/lex"
	"github.com/tnverify/tnverify/exact"
)

const marketBanner = "%%MatrixMarket"

// dataLines yields the lines that are neither blank nor comments.
func dataLines(text string) iter.Seq[token] {
	return func(yield func(token) bool) {
		for line := range lex.Lines(text) {
			if !lex.IsComment(line.Text) && !yield(line) {
				return
			}
		}
	}
}

// sparse is a matrix that is filled one entry at a time.
type sparse struct {
	*reader
	cells *exact.Matrix[*Cell]
	zero  *Cell
}

func (r *reader) newSparse(at token, rows, cols int) (*sparse, error) {
	if err := r.CheckDimensions(at, rows, cols); err != nil {
		return nil, err
	}
	zero := &Cell{Text: "0", Line: at.Line, Column: at.Column, Rat: new(big.Rat)}
	return &sparse{r, exact.Build(rows, cols, func(int, int) *Cell { return zero }), zero}, nil
}

// put stores a number, which Matrix Market writes in two parts if it is complex.
func (s *sparse) put(i, j int, value token) error {
	if s.cells.At(i, j) != s.zero {
		return s.Errorf(value, "entry (%d,%d) is given twice", i+1, j+1)
	}
	cell, err := s.numberCell(value)
	if err == nil && cell == nil {
		err = s.Errorf(value, "%s is not a number", lex.Quote(value.Text))
	}
	s.cells.Set(i, j, cell)
	return errors.Join(err, s.ctx.Err())
}

// position reads a row and a column that count from 1.
func (s *sparse) position(fields []token) (i, j int, err error) {
	at, err := s.integers(fields[:2])
	if err != nil {
		return 0, 0, err
	}
	if at[0] < 1 || at[0] > s.cells.Rows() || at[1] < 1 || at[1] > s.cells.Cols() {
		return 0, 0, s.Errorf(fields[0], "entry (%d,%d) is outside a %d×%d matrix", at[0], at[1], s.cells.Rows(),
			s.cells.Cols())
	}
	return at[0] - 1, at[1] - 1, nil
}

// integers reads sizes and indices. One that overflows is as good as the largest int.
func (r *reader) integers(fields []token) ([]int, error) {
	values := make([]int, len(fields))
	for k, field := range fields {
		value, err := strconv.Atoi(field.Text)
		if err != nil && !errors.Is(err, strconv.ErrRange) || value < 0 {
			return nil, r.Errorf(field, "%s is not a size or an index", lex.Quote(field.Text))
		}
		values[k] = value
	}
	return values, nil
}

// fields splits a line that must hold exactly n words.
func (r *reader) fields(line token, n int) ([]token, error) {
	found := words(line, n+1)
	if len(found) != n {
		return nil, r.Errorf(line.Trim(), "expected %s on this line", lex.Count(n, "number", "numbers"))
	}
	return found, nil
}

// market is a Matrix Market file that is being read.
type market struct {
	*sparse
	coordinate      bool
	field, symmetry string
	// row and col are the place of the next entry of an array.
	row, col int
}

func (r *reader) readMarket(text string) (grid, error) {
	banner := lex.Start(text).Trim().FirstLine()
	kind := texts(words(token{Text: strings.ToLower(banner.Text)}, 6))
	if len(kind) != 5 || kind[1] != "matrix" || kind[2] != "array" && kind[2] != "coordinate" ||
		!slices.Contains([]string{"real", "double", "integer", "pattern", "complex"}, kind[3]) ||
		!slices.Contains([]string{"general", "symmetric", "skew-symmetric"}, kind[4]) {
		return nil, r.Errorf(banner,
			"expected %s matrix array|coordinate real|integer|pattern general|symmetric|skew-symmetric", marketBanner)
	}
	m := &market{coordinate: kind[2] == "coordinate", field: kind[3], symmetry: kind[4]}
	last, stated, found := banner, 0, 0
	for line := range dataLines(text) {
		var err error
		if m.sparse == nil {
			last = line
			stated, err = m.readSize(r, line)
		} else if found++; found > stated {
			err = r.Errorf(line, "more entries than the %d that the header states", stated)
		} else {
			err = m.readEntry(line)
		}
		if err != nil {
			return nil, err
		}
	}
	if m.sparse == nil {
		return nil, r.Errorf(last, "the line with the matrix's size is missing")
	}
	if found < stated {
		return nil, r.Errorf(last, "the header states %s, the file has %d", lex.Count(stated, "entry", "entries"),
			found)
	}
	return m.cells, nil
}

// readSize returns the number of entries that follow.
func (m *market) readSize(r *reader, line token) (int, error) {
	n := 2
	if m.coordinate {
		n++
	}
	fields, err := r.fields(line, n)
	if err != nil {
		return 0, err
	}
	size, err := r.integers(fields)
	if err != nil {
		return 0, err
	}
	if m.sparse, err = r.newSparse(line, size[0], size[1]); err != nil {
		return 0, err
	}
	m.row = m.firstRow()
	switch {
	case m.symmetry != "general" && size[0] != size[1]:
		return 0, r.Errorf(line, "a %s matrix must be square", m.symmetry)
	case m.coordinate:
		return size[2], nil
	case m.symmetry == "general":
		return size[0] * size[1], nil
	}
	side := size[0] - m.row
	return side * (side + 1) / 2, nil
}

// firstRow returns the first row that an array stores of the current column.
func (m *market) firstRow() int {
	return map[string]int{"symmetric": m.col, "skew-symmetric": m.col + 1}[m.symmetry]
}

func (m *market) readEntry(line token) error {
	n := map[string]int{"pattern": -1, "complex": 1}[m.field] + 1
	if m.coordinate {
		n += 2
	}
	fields, err := m.fields(line, n)
	if err != nil {
		return err
	}
	i, j := m.row, m.col
	if m.coordinate {
		if i, j, err = m.position(fields); err != nil {
			return err
		}
	} else if m.row++; m.row == m.cells.Rows() {
		m.col++
		m.row = m.firstRow()
	}
	value := fields[n-1]
	switch m.field {
	case "pattern":
		value.Text = "1"
	case "complex":
		value = fields[n-2]
		value.Text = "(" + value.Text + "," + fields[n-1].Text + ")"
	}
	if err := m.put(i, j, value); err != nil || m.symmetry == "general" {
		return err
	}
	return m.mirror(i, j, value)
}

func (m *market) mirror(i, j int, value token) error {
	if m.symmetry == "symmetric" && i == j {
		return nil
	}
	if m.symmetry == "skew-symmetric" {
		if i == j {
			return m.Errorf(value, "a skew-symmetric matrix has no entries on its diagonal")
		}
		if rest, negative := strings.CutPrefix(value.Text, "-"); negative {
			value.Text = rest
		} else {
			value.Text = "-" + strings.TrimPrefix(rest, "+")
		}
	}
	return m.put(j, i, value)
}
