package matfile

import (
	"slices"
	"strings"

	"github.com/tnverify/tnverify/cmd/verify/internal/matfile/internal/lex"
	"github.com/tnverify/tnverify/cmd/verify/internal/matfile/internal/paste"
	"github.com/tnverify/tnverify/internal/parallel"
)

// spare is the room, beyond the order limit, for titles and labels.
const spare = 100

// readTable reads delimited text, and returns its entries with decimal points.
func (r *reader) readTable(text string) ([][]token, error) {
	content, err := r.contentLines(text)
	if err != nil || len(content) == 0 {
		return nil, err
	}
	if rows, err := r.readBarred(content); rows != nil || err != nil {
		return rows, err
	}
	if r.Column != "" {
		return r.readColumn(text, content)
	}
	if line := content[0]; len(content) == 1 {
		if bareRows().MatchString(line.Text) {
			return nil, r.Errorf(line.Trim(), "rows that end at semicolons need brackets, as in [1 2; 3 4]")
		}
		content[0] = line.From(len(scalarName().FindString(line.Text)))
	}
	content, scale := r.cutScaleFactor(content)
	rows, err := r.readDisplay(content)
	if rows == nil && err == nil {
		rows, err = r.readDelimited(content)
	}
	if err != nil {
		return nil, err
	}
	return rows, r.applyScale(rows, scale)
}

func (r *reader) readDelimited(content []token) ([][]token, error) {
	separator, err := r.findSeparator(content)
	if err != nil {
		return nil, err
	}
	rows, err := r.splitLines(content, separator)
	if err != nil {
		return nil, err
	}
	r.delimited = separator == ',' || separator == ';'
	return r.readGrid(rows, separator)
}

// readGrid returns the entries among the cells of a table.
func (r *reader) readGrid(rows [][]token, separator rune) (_ [][]token, err error) {
	switch r.inTable = true; {
	case len(rows) == 0:
		return nil, nil
	case r.Column != "":
		rows, err = r.pickColumn(rows)
	default:
		rows, err = r.entries(dropMargin(rows))
	}
	if err != nil {
		return nil, err
	}
	return rows, r.normalize(rows, separator)
}

var (
	rule = lex.Pattern(`^\s*([-=]{3}|[-=]{2}\s+[-=]{3}|#{3})[-=#\s]*$`)
	// scalarName matches the start of Octave's display "ans = 5".
	scalarName = lex.Pattern(`^\s*\pL\w* *= *`)
	bareRows   = lex.Pattern(`^[^;]*\d +-?\d[^;]*; *\S`)
)

// contentLines drops comments and rules such as "-----".
func (r *reader) contentLines(text string) ([]token, error) {
	var content []token
	for line := range lex.Lines(text) {
		isRule := rule().MatchString(line.Text)
		if isRule && len(content) > 0 && !lex.StartsWithLetter(content[len(content)-1].Text) {
			// Below a number, it may stand for a missing one.
			r.Notef(line.Trim(), "skipped the rule %s", lex.Quote(line.Trim().Text))
		}
		if isRule || lex.IsComment(line.Text) {
			continue
		}
		// What was typed at a prompt is a title above its display.
		if typed, isPrompt := paste.CutPrompt(line); isPrompt && typed.Text == "" {
			continue
		} else if isPrompt && content == nil && lex.StartsWithLetter(typed.Text) &&
			!strings.HasPrefix(strings.TrimSpace(line.Text), "Out") {
			r.noteSkipped("title", []token{typed})
			continue
		}
		if len(content)-spare > r.Limits.Order {
			return nil, r.TooLarge(line, "the number of rows")
		}
		content = append(content, withoutComment(line))
	}
	return content, nil
}

// split gives up on a line a little past the order limit.
func (r *reader) split(line token, separator rune) []token {
	return split(line, separator, max(r.Limits.Order, r.Limits.Order+spare))
}

func (r *reader) splitLines(content []token, separator rune) ([][]token, error) {
	cut := make([][]token, len(content))
	if err := parallel.For(r.ctx, len(content), func(k int) { cut[k] = r.split(content[k], separator) }); err != nil {
		return nil, err
	}
	var rows [][]token
	for k, line := range content {
		switch row := cut[k]; {
		case separator == blanks && strings.ContainsRune(line.Text, lex.GroupSpace) &&
			spaceInNumber().MatchString(line.Text):
			at := strings.IndexRune(line.Text, lex.GroupSpace)
			return nil, r.Errorf(line.Slice(at, at),
				"ambiguous: a no-break space groups digits, or separates entries; remove it, or use a plain space")
		case len(row)-spare >= r.Limits.Order:
			return nil, r.TooLarge(line, "the number of columns")
		case len(row) == 0:
			r.Notef(line, "skipped a row of empty cells")
		default:
			rows = append(rows, row)
		}
	}
	return rows, nil
}

// dropMargin removes the empty columns to the left of a table in a spreadsheet.
func dropMargin(rows [][]token) [][]token {
	for !slices.ContainsFunc(rows, func(row []token) bool { return len(row) == 1 || row[0].Text != "" }) {
		rows = dropFirstColumn(rows)
	}
	return rows
}

func dropFirstColumn(rows [][]token) [][]token {
	rest := make([][]token, len(rows))
	for i, row := range rows {
		if rest[i] = row[1:]; len(row) == 1 {
			rest[i] = []token{row[0].End()}
		}
	}
	return rest
}

var scaleFactor = lex.Pattern(`^\s*(?:\pL\w* *= *)?1(?:\.0+)?e([-+]?\d{1,3})\s*\*$`)

// cutScaleFactor removes the line "1.0e+03 *" from a MATLAB display, and returns
// its exponent.
func (r *reader) cutScaleFactor(content []token) (rest []token, exponent string) {
	for k, line := range content[:len(content)-1] {
		if match := scaleFactor().FindStringSubmatch(line.Text); match != nil {
			r.Notef(line.Trim(), "multiplied every entry by the scale factor 1e%s; a display keeps few digits",
				match[1])
			return slices.Delete(content, k, k+1), match[1]
		}
		if !lex.StartsWithLetter(line.Text) {
			break
		}
	}
	return content, ""
}

func (r *reader) applyScale(rows [][]token, exponent string) error {
	if exponent == "" {
		return nil
	}
	r.knownPlain = false
	for _, row := range rows {
		for j, cell := range row {
			if _, special := specialValue(cell.Text); special {
				continue
			}
			if row[j].Text += "e" + exponent; !isDecimal(row[j].Text) {
				return r.Errorf(cell, "%s cannot follow a scale factor", lex.Quote(cell.Text))
			}
		}
	}
	return nil
}

func texts(cells []token) []string {
	all := make([]string, len(cells))
	for k, cell := range cells {
		all[k] = cell.Text
	}
	return all
}
