package matfile

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/tnverify/tnverify/cmd/verify/internal/matfile/internal/lex"
	"github.com/tnverify/tnverify/cmd/verify/internal/matfile/internal/saved"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/parallel"
)

// readSaved reads a binary file, and returns nil for any other.
func (r *reader) readSaved(content []byte) (grid, error) {
	megabytes := cmp.Or(r.Megabytes, DefaultMegabytes)
	// The limit on dimensions words its own place.
	var misfit error
	variables, err := saved.Open(r.ctx, content, saved.Limits{
		Bytes:    min(int64(megabytes), math.MaxInt32) * megabyte,
		TooLarge: &exact.LimitError{Limit: limitMegabytes, Max: megabytes, What: "the unpacked size of the file"},
		Check: func(rows, cols int) error {
			misfit = r.CheckDimensions(token{}, rows, cols)
			return misfit
		},
	})
	if err != nil {
		return nil, r.Errorf(token{}, "%w", err)
	}
	if variables == nil {
		return nil, nil
	}
	variable, err := r.choose(variables)
	if err != nil {
		return nil, err
	}
	if variable.Name != "" {
		r.Name += ":" + strings.Trim(lex.Quote(variable.Name), `"`)
	}
	misfit = nil
	array, err := variable.Read()
	switch {
	case err != nil:
		return nil, cmp.Or(misfit, r.Errorf(token{}, "%w", err))
	case array.Sheet != nil:
		return r.readSheet(array.Sheet)
	case array.Note != "":
		r.Notef(token{}, "%s", array.Note)
	}
	var unusual atomic.Bool
	if err := parallel.Grid(r.ctx, array.Rows, array.Cols, func(i, j int) {
		if n := array.At(i, j); !isFinite(n.Re.Float) || n.Im != (saved.Real{}) {
			unusual.Store(true)
		}
	}); err != nil || !unusual.Load() {
		return &Numbers{stored: array}, err
	}
	return exact.Generate(array.Rows, array.Cols, func(i, j int) (*Cell, error) {
		n := array.At(i, j)
		cell := storedCell(n.Re)
		if n.Im != (saved.Real{}) {
			im := storedCell(n.Im)
			cell = joinParts("("+cell.Text+","+im.Text+")", cell, im)
		}
		if err := r.admit(cell); err != nil {
			return nil, r.Errorf(token{}, "entry (%d,%d): %w", i+1, j+1, err)
		}
		return cell, nil
	})
}

// storedZero is shared, for sparse arrays.
var storedZero = &Cell{Text: "0", Rat: new(big.Rat), Binary: true}

func storedCell(x saved.Real) *Cell {
	switch {
	case x == saved.Real{}:
		return storedZero
	case x.Exact != nil:
		return &Cell{Text: x.Exact.RatString(), Rat: x.Exact, Binary: true}
	}
	cell := &Cell{Text: strconv.FormatFloat(x.Float, 'g', -1, 64), Rat: storedValue(x), Binary: true}
	if cell.Rat == nil {
		cell.Special, _ = specialValue(cell.Text)
	}
	return cell
}

// storedValue returns nil for an infinity or NaN.
func storedValue(x saved.Real) *big.Rat {
	if x.Exact != nil {
		return x.Exact
	}
	return fromFloat64(x.Float)
}

// choose returns the variable that the user named, or else the only one that holds numbers.
func (r *reader) choose(variables []saved.Variable) (saved.Variable, error) {
	wanted := r.Layout.Variable
	if variables[0].Name == "" {
		return variables[0], nil
	}
	r.variableFound = true
	var names []string
	for _, v := range variables {
		names = append(names, lex.Quote(v.Name))
	}
	fit := slices.DeleteFunc(slices.Clone(variables), func(v saved.Variable) bool {
		return wanted != "" && v.Name != wanted || wanted == "" && !v.Numeric && len(variables) > 1
	})
	switch list := strings.Join(names, ", "); {
	case len(fit) > 1:
		return fit[0], r.Errorf(token{}, "ambiguous: the file holds %.300s; choose one with %s", list,
			r.Layout.variableFlag())
	case len(fit) == 0 && wanted != "":
		return variables[0], r.Errorf(token{}, "nothing is named %s; the file holds %.300s", lex.Quote(wanted), list)
	case len(fit) == 0:
		return variables[0], r.Errorf(token{}, "the file holds %.300s, and none of them is a numeric array", list)
	case wanted == "" && len(variables) > 1:
		r.Notef(token{}, "read %s, the only one of %.300s that holds numbers", lex.Quote(fit[0].Name), list)
	}
	return fit[0], nil
}

// readSheet reads a sheet as a table. A cell's line and column are its row and column.
func (r *reader) readSheet(sheet []saved.SheetRow) (grid, error) {
	var rows [][]token
	for k, row := range sheet {
		cells := make([]token, len(row.Cells))
		for j, text := range row.Cells {
			cells[j] = token{Text: strings.TrimSpace(strings.Map(lex.PlainRune, text)), Line: row.Number, Column: j + 1}
		}
		if row.Number <= r.Layout.skip {
			continue
		}
		if len(rows) > 0 && row.Number > sheet[k-1].Number+1 {
			r.Notef(token{Line: row.Number - 1, Column: 1}, "skipped a row of empty cells")
		}
		rows = append(rows, cells)
	}
	rows, err := r.readGrid(rows, '\t')
	if err != nil {
		return nil, err
	}
	return r.convert(rows)
}
