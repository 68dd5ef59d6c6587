package matfile

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/tnverify/tnverify/cmd/verify/internal/matfile/internal/lex"
	"github.com/tnverify/tnverify/exact"
)

// entries returns the matrix that a table holds.
func (r *reader) entries(rows [][]token) ([][]token, error) {
	if matrix, err := r.readLong(rows); matrix != nil || err != nil {
		return matrix, err
	}
	rows, err := r.dropLabels(rows)
	if err != nil {
		return nil, err
	}
	return r.settleLong(rows)
}

// dropLabels removes titles, a header row and an index column, with a note for each.
func (r *reader) dropLabels(rows [][]token) ([][]token, error) {
	width := bodyWidth(rows)
	var header []token
	for len(rows) > 1 && r.isText(rows, width) {
		if header != nil {
			r.noteSkipped("title", header)
		}
		header, rows = rows[0], rows[1:]
		if r.Layout.header == yes && len(header) == width {
			break
		}
	}
	if len(rows) > 1 && (r.Layout.header != yes || len(header) != width) {
		isHeader, err := r.isHeader(rows, width)
		if err != nil {
			return nil, err
		}
		if isHeader && header != nil {
			// The words above may be the header that the user means: names with blanks, or R's.
			if last := rows[0][len(rows[0])-1]; r.Layout.header == yes && len(header) >= max(width-1, 2) &&
				isDecimal(last.Text) && !counts(rows[0], 0) {
				return nil, r.Errorf(rows[0][0],
					"ambiguous: the header is this line, or the one above; pass %s or %s instead",
					r.flag("skip="+strconv.Itoa(last.Line)), r.flag("skip="+strconv.Itoa(header[0].Line)))
			}
			r.noteSkipped("title", header)
		}
		if isHeader {
			header, rows = rows[0], rows[1:]
		}
	}
	if line := rows[0][0].With(joined(rows[0])); len(rows[0]) != width && wordyNumber().MatchString(line.Text) {
		return nil, r.withSkipHint(r.Errorf(line, "%s is not a number, and too like one to skip", lex.Quote(line.Text)),
			line)
	}
	rows, width = dropMargin(rows), bodyWidth(dropMargin(rows))
	hasIndex, err := r.hasIndex(header, rows, width)
	if err != nil {
		return nil, err
	}
	switch {
	case header == nil:
	case len(header) == width, hasIndex && len(header) == width-1:
		r.noteSkipped("header", header)
	default:
		r.noteSkipped("title", header)
	}
	if hasIndex {
		r.Notef(rows[0][0], "skipped the first column as an index")
		rows = dropFirstColumn(rows)
	}
	return rows, nil
}

// LooksLabelled reports whether a table of these entries might be read as having
// a header or an index column, or as a list of triplets, or be refused as ambiguous.
func LooksLabelled(entries [][]string) bool {
	// Under a first row of numbers, only a count from 0 or a list of triplets can be mistaken.
	plain := newReader(context.Background(), "", Options{Limits: exact.DefaultLimits()}).isPlain
	if entries[0][0] != "0" && len(entries[0]) != 3 && !slices.ContainsFunc(entries[:min(len(entries), spare)],
		func(row []string) bool {
			return slices.ContainsFunc(row, func(text string) bool { return !plain(text) })
		}) {
		return false
	}
	rows := make([][]token, len(entries))
	for i, row := range entries {
		for _, text := range row {
			rows[i] = append(rows[i], token{Text: text})
		}
	}
	shapes := []Shape{AnyMatrix}
	if len(rows) == len(rows[0]) {
		shapes = append(shapes, Square)
	} else if len(rows[0]) == 1 {
		shapes = append(shapes, Vector)
	}
	return slices.ContainsFunc(shapes, func(shape Shape) bool {
		r := newReader(context.Background(), "",
			Options{Limits: exact.DefaultLimits(), Symbolic: true, Shape: shape, Length: len(rows)})
		kept, err := r.entries(rows)
		return err != nil || len(kept) != len(rows) || len(kept[0]) != len(rows[0])
	})
}

// mayBeLabel reports whether a faulty cell has letters, in a table's first row without numbers.
func (r *reader) mayBeLabel(at token, rows [][]token) bool {
	return r.inTable && len(rows) > 1 && at.Line == rows[0][0].Line && r.tally(rows[0])[number] == 0 &&
		strings.ContainsFunc(at.Text, unicode.IsLetter) && !missing().MatchString(at.Text)
}

func (r *reader) withSkipHint(err error, at token) error {
	return fmt.Errorf("%w; if this line is a title or a header, pass %s", err, r.flag("skip="+strconv.Itoa(at.Line)))
}

func joined(row []token) string { return strings.TrimSpace(strings.Join(texts(row), " ")) }

// bodyWidth is the usual length of a row, with ties going to the last rows.
func bodyWidth(rows [][]token) int {
	reversed := slices.Clone(rows)
	slices.Reverse(reversed)
	return lex.UsualWidth(reversed)
}

// fits reports whether a table of this size is what the caller needs. For
// AnyMatrix that is a square one, as the likeliest.
func (r *reader) fits(rows, cols int) bool {
	if r.Shape == Vector {
		return min(rows, cols) == 1 && (r.Length == 0 || rows*cols == r.Length)
	}
	return rows == cols
}

func (r *reader) tally(row []token) map[kind]int {
	kinds := map[kind]int{}
	for _, cell := range row {
		kinds[r.kindOf(cell.Text)]++
	}
	return kinds
}

func (r *reader) hasSymbols(rows [][]token) bool {
	return slices.ContainsFunc(rows, func(row []token) bool {
		return slices.ContainsFunc(row, func(cell token) bool {
			kind := r.kindOf(cell.Text)
			return kind == symbol || kind == formula
		})
	})
}

// isText reports whether the first row is prose, which no typo could have made
// of a row of entries.
func (r *reader) isText(rows [][]token, width int) bool {
	row, rest := rows[0], rows[1:]
	kinds, line := r.tally(row), joined(row)
	numbers := kinds[number] + kinds[damaged]
	restFits := r.fits(len(rest), width) || r.fits(len(rest), width-1) && isIndex(rest)
	switch {
	case caption().MatchString(line), width == 1 && nameWithUnit().MatchString(line),
		assignment().MatchString(line) && (restFits || numbers < width-1):
		return true
	case wordyNumber().MatchString(line), len(row) == width &&
		slices.ContainsFunc(texts(row), wordyNumber().MatchString):
		return false
	case len(row) != width && kinds[word] == 0:
		return len(row) == 1 && kinds[symbol] == 1 && !r.hasSymbols(rest)
	case len(row) != width:
		return 2*numbers <= len(row) || numbers < width-1 && r.kindOf(row[0].Text) == word
	case kinds[word] == 0, r.Layout.header == no:
		return false
	case numbers > 0:
		isPhrase := strings.Contains(row[0].Text, " ") && !strings.ContainsFunc(row[0].Text, unicode.IsDigit)
		return restFits && (kinds[word] > numbers || r.kindOf(row[0].Text) == word && isPhrase)
	}
	return restFits || !r.hasSymbols(dropFirstColumn(rest))
}

var (
	// assignment matches the title "n = 3".
	assignment = lex.Pattern(`^\pL\w* ?=[^=]`)
	// caption matches "A =" and Julia's "2×2 Matrix{Float64}:".
	caption      = lex.Pattern(`^\pL\w* ?=$|\pL.*:$`)
	nameWithUnit = lex.Pattern(`^\pL\w* \(\pL[\pL /]*\)$`)
)

// isHeader decides on a first row that could be entries: a, b, c or 0, 1, 2.
func (r *reader) isHeader(rows [][]token, width int) (bool, error) {
	if r.Layout.header != detect {
		return r.Layout.header == yes, nil
	}
	row, rest := rows[0], rows[1:]
	switch {
	case len(row) == width && len(row) > 1 && r.isCorner(row[0].Text, rest) && r.labelsIndexed(row[1:], rest):
		if r.Symbolic && len(row[0].Text) == 1 && isInteger(row[1].Text) && r.fits(len(rows), width) {
			return false, r.headerOrSymbols(row[0])
		}
		return true, nil
	case len(row) == width-1 && r.labelsIndexed(row, rest) && (row[0].Text != "1" || r.kindOf(rest[0][0].Text) == word):
		return true, nil
	case len(row) != width:
		return false, nil
	case row[0].Text == "":
		return len(rest) > 1 && r.fits(len(rest), width-1) && r.areNames(row[1:]), nil
	case counts(row, 0):
		return r.settleCounting(row, slices.Concat(rest...), r.fits(len(rows), width), r.fits(len(rest), width),
			"header")
	case !r.areNames(row) || r.hasSymbols(rest):
		return false, nil
	case r.Symbolic && r.fits(len(rows), width) && !r.fits(len(rest), width) &&
		(!r.isCorner(row[0].Text, rest) || !isIndex(rest)):
		return false, r.headerOrSymbols(row[0])
	}
	return true, nil
}

func (r *reader) headerOrSymbols(at token) error {
	return r.Errorf(at, "ambiguous: the first row is a header, or symbolic entries; pass %s or %s", r.flag("header"),
		r.flag("no-header"))
}

// isCorner reports whether text heads an index column. A letter such as k does so
// only above several rows of numbers; otherwise it is an entry.
func (r *reader) isCorner(text string, rest [][]token) bool {
	if len(text) == 1 && (len(rest) < 2 || r.isDeclared(text) || r.hasSymbols(rest)) {
		return false
	}
	return text == "" || isIndexName(text)
}

// labelsIndexed reports whether labels name the columns of rows that start with an index.
func (r *reader) labelsIndexed(labels []token, rows [][]token) bool {
	if counts(labels, 0) || counts(labels, 1) && len(rows) > 1 {
		return isIndex(rows) || r.areRowNames(rows)
	}
	return r.areNames(labels) && (isIndex(rows) || r.areRowNames(rows)) && !r.hasSymbols(dropFirstColumn(rows))
}

// areNames reports whether cells are distinct names, none of them a declared parameter.
func (r *reader) areNames(cells []token) bool {
	seen := map[string]bool{}
	for _, cell := range cells {
		if kind := r.kindOf(cell.Text); kind != symbol && kind != word || seen[cell.Text] || r.isDeclared(cell.Text) {
			return false
		}
		seen[cell.Text] = true
	}
	return true
}

// settleCounting decides whether the line 0, 1, 2, … beside body is the header or
// index of a pandas table.
func (r *reader) settleCounting(line, body []token, fitsWith, fitsWithout bool, word string) (bool, error) {
	// pandas prints a point in every float, so its labels stand out from them.
	standsOut := !slices.ContainsFunc(body, func(cell token) bool { return isInteger(cell.Text) })
	switch {
	case fitsWith, len(line) == 1 && (!standsOut || r.Shape != Vector):
		return false, nil
	case r.Shape != AnyMatrix:
		return fitsWithout || standsOut && len(line) > 1, nil
	case fitsWithout && standsOut:
		return true, nil
	case fitsWithout, standsOut:
		return false, r.Errorf(line[0], "ambiguous: 0, 1, … are entries, or the %s of a pandas table; pass %s or %s",
			word, r.flag(word), r.flag("no-"+word))
	}
	r.Notef(line[0], "read 0, 1, … as entries; if they are labels, pass %s", r.flag(word))
	return false, nil
}

func (r *reader) hasIndex(header []token, rows [][]token, width int) (bool, error) {
	if r.Layout.index != detect || width == 1 {
		return r.Layout.index == yes, nil
	}
	labelled := len(header) == width
	switch {
	case labelled && header[0].Text == "":
		return true, nil
	case r.areRowNames(rows) && !r.hasSymbols(dropFirstColumn(rows)) && (labelled || len(rows) > 1):
		// Without a header, a column of symbols is an index only if the shape says so.
		return len(header) >= width-1 || !r.Symbolic || r.fits(len(rows), width-1) ||
			r.tally(firstColumn(rows))[symbol] == 0, nil
	case labelled:
		return isIndexName(header[0].Text) && isIndex(rows) && !r.fits(len(rows), width), nil
	case len(header) == width-1 && isIndex(rows) && !r.fits(len(rows), width) && (len(header) > 1 || r.Shape == Vector):
		return true, nil
	case counts(firstColumn(rows), 0):
		return r.settleCounting(firstColumn(rows), slices.Concat(dropFirstColumn(rows)...), r.fits(len(rows), width),
			r.fits(len(rows), width-1), "index")
	}
	return false, nil
}

func (r *reader) areRowNames(rows [][]token) bool { return r.areNames(firstColumn(rows)) }

func isIndex(rows [][]token) bool {
	return len(rows) > 0 && (counts(firstColumn(rows), 0) || counts(firstColumn(rows), 1))
}

func isIndexName(name string) bool {
	return slices.Contains([]string{"unnamed: 0", "index", "idx", "id", "row", "i", "k", "n", "no", "mode"},
		strings.ToLower(name))
}

func firstColumn(rows [][]token) []token {
	column := make([]token, len(rows))
	for i, row := range rows {
		column[i] = row[0]
	}
	return column
}

// counts reports whether cells are from, from+1, …, written as integers.
func counts(cells []token, from int) bool {
	for k, cell := range cells {
		if cell.Text != strconv.Itoa(from+k) {
			return false
		}
	}
	return len(cells) > 0
}
