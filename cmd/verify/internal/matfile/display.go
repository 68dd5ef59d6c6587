package matfile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tnverify/tnverify/cmd/verify/internal/matfile/internal/lex"
	"github.com/tnverify/tnverify/cmd/verify/internal/matfile/internal/paste"
)

var (
	// columnBlock matches the heading of MATLAB's and Octave's "Columns 1 through 6".
	columnBlock = lex.Pattern(`^\s*Columns? (\d+)(?: (?:through|and) (\d+))?:?$`)
	// rHeader, rRow and rVector match how R starts the lines of a matrix and of a vector.
	rHeader = lex.Pattern(`^\s*\[,(\d+)\](?:(?:\s+\[,\d+\])*\s+\[,(\d+)\])?$`)
	rRow    = lex.Pattern(`^\s*\[\d+,\]\s`)
	rVector = lex.Pattern(`^\s*\[\d+\]\s`)
)

// block is some of the columns of a display. From and to are zero if its heading only names them.
type block struct {
	heading  token
	from, to int
	lines    []token
}

// readDisplay reads a matrix that is printed in blocks of columns, or a vector as R
// prints it. It returns nil for other text.
func (r *reader) readDisplay(content []token) (rows [][]token, err error) {
	var blocks []block
	first := slices.IndexFunc(content, func(line token) bool { return !lex.StartsWithLetter(line.Text) })
	if first >= 0 && strings.Contains(content[first].Text, "[") && rVector().MatchString(content[first].Text) {
		r.skipTitles(content[:first])
		return r.readVectorOfR(content[first:])
	}
	for k, line := range content {
		match := columnBlock().FindStringSubmatch(line.Text)
		if match == nil {
			match = rHeader().FindStringSubmatch(line.Text)
		}
		switch {
		case match != nil:
			from, _ := strconv.Atoi(match[1])
			to, _ := strconv.Atoi(match[2])
			blocks = append(blocks, block{heading: line.Trim(), from: from, to: max(from, to)})
		case k+1 < len(content) && strings.HasPrefix(strings.TrimSpace(content[k+1].Text), "[1,] "):
			r.noteSkipped("header", words(line, r.MaxOrder))
			blocks = append(blocks, block{heading: line.Trim()})
		case blocks != nil:
			blocks[len(blocks)-1].lines = append(blocks[len(blocks)-1].lines, line)
		case rRow().MatchString(line.Text):
			blocks = []block{{heading: line.Trim(), lines: []token{line}}}
		case k == first:
			return nil, nil
		}
	}
	if blocks == nil {
		return nil, nil
	}
	r.skipTitles(content[:slices.IndexFunc(content,
		func(line token) bool { return line.Line == blocks[0].heading.Line })])
	if heading := blocks[0].heading; len(blocks) == 1 && heading.At("C") && blocks[0].from > 0 {
		return nil, r.Errorf(heading, "this display is wrapped into blocks of columns, and only one is here")
	}
	for _, b := range blocks {
		if rows, err = r.appendBlock(rows, b); err != nil {
			return nil, err
		}
	}
	return rows, nil
}

func (r *reader) skipTitles(lines []token) {
	for _, line := range lines {
		r.noteSkipped("title", []token{line.Trim()})
	}
}

// appendBlock puts a block to the right of rows, checking the numbers of its rows and columns.
func (r *reader) appendBlock(rows [][]token, b block) ([][]token, error) {
	if rows == nil {
		rows = make([][]token, len(b.lines))
	}
	if len(b.lines) != len(rows) || len(rows) == 0 {
		return nil, r.Errorf(b.heading, "this block of columns has %s, the first has %d",
			lex.Count(len(b.lines), "row", "rows"), len(rows))
	}
	if b.from > 0 && b.from != len(rows[0])+1 {
		return nil, r.Errorf(b.heading, "expected column %d here", len(rows[0])+1)
	}
	for i, line := range b.lines {
		cells := r.split(line, blanks)
		isNumbered := rRow().MatchString(line.Text)
		if label := "[" + strconv.Itoa(i+1) + ",]"; isNumbered && cells[0].Text != label {
			return nil, r.Errorf(cells[0], "expected the row %s here", label)
		}
		if len(cells) > 1 && (isNumbered || b.heading.At("[") && len(cells) == b.to-b.from+2) {
			cells = cells[1:]
		}
		if rows[i] = append(rows[i], cells...); len(cells) == 0 || b.to > 0 && len(rows[i]) != b.to {
			return nil, r.Errorf(line.Trim(), "ragged row: it has %s under %s",
				lex.Count(len(cells), "entry", "entries"), lex.Quote(b.heading.Text))
		}
	}
	return rows, r.ctx.Err()
}

// readVectorOfR reads lines that each start with the position of their first entry.
func (r *reader) readVectorOfR(content []token) ([][]token, error) {
	var vector []token
	for _, line := range content {
		cells := r.split(line, blanks)
		if label := "[" + strconv.Itoa(len(vector)+1) + "]"; len(cells) < 2 || cells[0].Text != label {
			return nil, r.Errorf(line.Trim(), "expected %s and then entries on this line", label)
		}
		if vector = append(vector, cells[1:]...); len(vector) > r.MaxOrder {
			return nil, r.TooLarge(line, "the number of entries")
		}
	}
	return [][]token{vector}, nil
}

// barRule matches the lines of a table in Markdown, Org or ASCII art that hold no cells.
var barRule = lex.Pattern(`^[\s|+:]*[-=][-=\s|+:]*$`)

// readBarred splits a table whose cells are between bars, and returns nil for other text.
func (r *reader) readBarred(content []token) (rows [][]token, err error) {
	isRule := func(line token) bool {
		return strings.ContainsAny(line.Text, "|+") && barRule().MatchString(line.Text) &&
			(len(rows) < 2 || strings.Contains(line.Text, "--"))
	}
	if last := content[len(content)-1]; !strings.Contains(last.Text, "|") && !isRule(last) ||
		strings.Contains(last.Text, ",") && !last.Trim().At("|") {
		return nil, nil
	}
	ruled := false
	for _, line := range content {
		if line = line.Trim(); isRule(line) {
			ruled = ruled || len(rows) == 1
			continue
		}
		if !strings.Contains(line.Text, "|") && rows == nil && lex.StartsWithLetter(line.Text) {
			r.noteSkipped("title", []token{line})
			continue
		}
		row := r.split(line.From(len(line.Text)-len(strings.TrimPrefix(line.Text, "|"))), '|')
		for j, cell := range row {
			row[j] = paste.LaTeXCell(cell.With(emphasis().ReplaceAllString(cell.Text, "$1$2")), false)
		}
		if len(row) > 0 {
			rows = append(rows, row)
		} else if rows != nil {
			r.Notef(line, "skipped a row of empty cells")
		}
	}
	if rows == nil {
		return nil, r.CheckRectangle(nil)
	}
	// Markdown needs a header, so people put the first row of a matrix there, or number the columns.
	if width := bodyWidth(rows); ruled && len(rows) > 1 && r.Layout.header == detect && rows[0][0].Text != "" &&
		!r.fits(len(rows), width) {
		if counts(rows[0], 1) && r.Shape == AnyMatrix && !r.fits(len(rows)-1, width) {
			return nil, r.Errorf(rows[0][0], "ambiguous: the first row is a header, or entries; pass %s or %s",
				r.flag("header"), r.flag("no-header"))
		}
		if counts(rows[0], 1) || r.areNames(rows[0]) {
			r.Layout.header = yes
		}
	}
	return r.readGrid(rows, '|')
}

var emphasis = lex.Pattern("^(?:\\*\\*(.+)\\*\\*|`(.+)`)$")

// noteRounded warns when the decimals are as short as a display's: they have one
// length, or 4 to 8 digits that no binary fraction would end at.
func (r *reader) noteRounded(cells grid) {
	const shortest, longest = 4, 8
	var example Cell
	count, places, digits, uniform, uneven := 0, 0, 0, true, false
	for cell := range decimals(cells) {
		point := strings.IndexByte(cell.Text, '.')
		if point < 0 {
			continue
		}
		fraction, _ := leadingDigits(cell.Text[point+1:])
		if cell.Digits > longest+1 {
			return
		}
		uniform = uniform && (count == 0 || len(fraction) == places)
		count, places, digits = count+1, len(fraction), max(digits, cell.Digits)
		if count == 1 || (!uneven || cell.Digits > example.Digits) && endsUnevenly(cell.Text) {
			example, uneven = cell, endsUnevenly(cell.Text)
		}
	}
	if count == 0 || r.Results {
		return
	}
	fraction, _ := leadingDigits(example.Text[strings.IndexByte(example.Text, '.')+1:])
	isShort := uneven && example.Digits >= shortest && len(fraction) >= shortest
	isPadded := uniform && count > 1 &&
		(places == shortest || uneven && places >= 2 && digits+places >= 7)
	if r.delimited && isShort && example.Digits <= shortest+1 || !r.delimited && (isShort || isPadded) {
		r.Notef(example.token(), "numbers such as %s look rounded, as in a display, "+
			"and are read exactly as written; for the true matrix save 17 digits",
			lex.Quote(example.Text))
	}
}

// endsUnevenly reports whether a decimal's last digit is one that no binary fraction ends in.
func endsUnevenly(text string) bool {
	d, _, _ := scanDecimal(text)
	below := d.rat().Denom()
	return !strings.HasSuffix(d.whole+d.fraction, "0") &&
		(d.lastPlace >= 0 || uint(below.BitLen()-1) != below.TrailingZeroBits())
}
