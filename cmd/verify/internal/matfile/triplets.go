package matfile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tnverify/tnverify/cmd/verify/internal/matfile/internal/lex"
)

// A table in long format has a line for each entry: its row, its column and its value.

var (
	rowName    = lex.Pattern(`^(?i:i|r|rows?[ _]?(i|id|idx|ind|index|no)?|var1|level_0)$`)
	columnName = lex.Pattern(`^(?i:j|c|col(umn)?s?[ _]?(j|id|idx|ind|index|no)?|var2|level_1)$`)
)

// triplet is one line of a long table. Its indices are as written.
type triplet struct {
	i, j  int
	value token
}

// readLong returns the matrix that a header such as row,column,value announces, or nil.
func (r *reader) readLong(rows [][]token) ([][]token, error) {
	for k, header := range rows[:min(len(rows)-1, spare)] {
		named := func(pattern func(string) bool) int {
			return slices.IndexFunc(header, func(cell token) bool { return lex.StartsWithLetter(cell.Text) && pattern(cell.Text) })
		}
		if len(header) == 4 && header[0].Text == "" { // pandas and R add an index
			header = header[1:]
		}
		i, j := named(rowName().MatchString), named(columnName().MatchString)
		// Single letters may head any table.
		isOfR := i >= 0 && strings.EqualFold(header[i].Text, "var1")
		isSure := i >= 0 && j >= 0 && min(len(header[i].Text), len(header[j].Text)) > 1 && !isOfR
		if i < 0 || j < 0 || len(header) != 3 && !isSure || r.Layout.long == no {
			continue
		}
		if len(header) != 3 {
			return nil, r.notTriplet(header)
		}
		body := rows[k+1:]
		if len(body[0]) == 4 && isIndex(body) {
			body = dropFirstColumn(body)
		}
		triplets, bad := asTriplets(body, i, j)
		if bad != nil && !isSure && r.Layout.long != yes {
			return nil, nil
		}
		if bad != nil {
			return nil, r.notTriplet(bad)
		}
		// MATLAB names any table's columns as R names these, and a design matrix starts with a column of ones.
		if _, height, width := extent(triplets); r.Layout.long != yes &&
			(isOfR && height*width != len(triplets) || !isSure && min(height, width) == 1) {
			return nil, nil
		}
		for _, title := range rows[:k] {
			r.noteSkipped("title", title)
		}
		r.skipped = append(r.skipped, header[0].With(joined(header)))
		return r.spread(triplets, header[0])
	}
	return nil, nil
}

// settleLong reads a table without such a header as long if the user says so, and
// refuses it if its first two columns walk through the places of a matrix.
func (r *reader) settleLong(rows [][]token) ([][]token, error) {
	if r.Layout.long == no || r.Layout.long == detect && len(rows) < 4 {
		return rows, nil
	}
	triplets, bad := asTriplets(rows, 0, 1)
	switch {
	case r.Layout.long == yes && bad != nil:
		return nil, r.notTriplet(bad)
	case r.Layout.long == yes:
		return r.spread(triplets, rows[0][0])
	case bad != nil:
		return rows, nil
	}
	base, height, width := extent(triplets)
	places, diagonal := map[[2]int]bool{}, 0
	for _, t := range triplets {
		if places[[2]int{t.i, t.j}] = true; t.i == t.j {
			diagonal++
		}
	}
	if len(places) == len(triplets) && min(height, width) > 1 &&
		(len(places) == height*width || height == width && diagonal == height) {
		return nil, r.Errorf(rows[0][0],
			"ambiguous: each line is a row of a matrix, or a row number from %d, a column number and a value; "+
				"pass %s or %s",
			base, r.flag("no-triplets"), r.flag("triplets"))
	}
	return rows, nil
}

func (r *reader) notTriplet(row []token) error {
	return r.Errorf(row[0], "expected a row number, a column number and a value; for a plain table, pass %s",
		r.flag("no-triplets"))
}

// asTriplets takes the indices from columns i and j. It returns the first row that is no triplet.
func asTriplets(rows [][]token, i, j int) (triplets []triplet, bad []token) {
	index := func(cell token) (int, bool) {
		n, err := strconv.ParseUint(strings.TrimSuffix(cell.Text, ".0"), 10, 30)
		return int(n), err == nil
	}
	for _, row := range rows {
		if len(row) != 3 {
			return nil, row
		}
		down, isRow := index(row[i])
		across, isColumn := index(row[j])
		if !isRow || !isColumn {
			return nil, row
		}
		triplets = append(triplets, triplet{down, across, row[3-i-j]})
	}
	return triplets, nil
}

// extent returns the first index, which is 0 if any index is, and the size that the indices reach.
func extent(triplets []triplet) (base, rows, cols int) {
	base = 1
	for _, t := range triplets {
		base, rows, cols = min(base, t.i, t.j), max(rows, t.i), max(cols, t.j)
	}
	return base, rows + 1 - base, cols + 1 - base
}

// spread puts each value in its place. Gaps may be zeros or the other half of a
// symmetric matrix, and hide the size, so they need the user's word.
func (r *reader) spread(triplets []triplet, at token) ([][]token, error) {
	base, height, width := extent(triplets)
	if err := r.CheckDimensions(at, height, width); err != nil {
		return nil, err
	}
	zero := at.With("0")
	rows := slices.Collect(slices.Chunk(slices.Repeat([]token{zero}, height*width), width))
	for _, t := range triplets {
		if rows[t.i-base][t.j-base] != zero {
			return nil, r.Errorf(t.value, "entry (%d,%d) is given twice", t.i, t.j)
		}
		rows[t.i-base][t.j-base] = t.value
	}
	missing := height*width - len(triplets)
	switch {
	case missing == 0:
		r.Notef(at, "read each line as a row, a column and a value, of a %d×%d matrix", height, width)
	case r.Layout.long == yes:
		r.Notef(at, "read each line as a row, a column and a value, "+
			"of a %d×%d matrix that counts from %d and is zero elsewhere", height, width, base)
	default:
		return nil, r.Errorf(at, "ambiguous: the lines give rows, columns and values, "+
			"but not every entry of a %d×%d matrix; "+
			"if the others are zero pass %s, "+
			"and for a plain table %s", height, width, r.flag("triplets"), r.flag("no-triplets"))
	}
	return rows, nil
}
